"""A signed-in browser, as far as a server can tell."""

from contextlib import closing
from http.client import HTTPConnection
from urllib.parse import urlencode, urlsplit

from tests.durability.installation import PATIENCE

_TOKEN = "t" * 32


def visit(address, session, path, form=None, **headers):
    """The status and the text of the answer. A redirect is not followed."""
    headers = {name.replace("_", "-"): value for name, value in headers.items()} | {
        "Cookie": f"sessionid={session}; csrftoken={_TOKEN}",
        "X-CSRFToken": _TOKEN,
        "Accept-Language": "en",
        "Content-Type": "application/x-www-form-urlencoded",
    }
    body = None if form is None else urlencode(form, doseq=True)
    with closing(HTTPConnection(urlsplit(address).netloc, timeout=PATIENCE)) as connection:
        connection.request("GET" if form is None else "POST", path, body, headers)
        answer = connection.getresponse()
        return answer.status, answer.read().decode()
