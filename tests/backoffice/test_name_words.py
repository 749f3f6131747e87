import pytest

from gndedit.records.catalogue import StoreCatalogue
from gndedit.rules import check
from tests.rules.examples import stored

pytestmark = pytest.mark.usefixtures("signed_in")


@pytest.fixture
def signed_in(client, admin):
    client.force_login(admin)


def test_a_new_prefix_holds_for_the_next_check(client):
    def fired():
        record = stored("043 XA-DE\n100 Fon Berg, Max")
        return {finding.rule for finding in check(record, StoreCatalogue())}

    assert "prefix-position" not in fired()
    client.post("/admin/backoffice/afterprefix/add/", {"code": "fon", "languages": "GER, dut"})
    assert "prefix-position" in fired()


@pytest.mark.parametrize(
    ("page", "code", "languages", "faulty"),
    [
        ("afterprefix", "fon", "deutsch", "languages"),
        ("afterprefix", "fon", "", "languages"),
        ("countrylanguage", "DE", "ger", "code"),
    ],
)
def test_an_unknown_language_or_country_is_refused(client, page, code, languages, faulty):
    answer = client.post(f"/admin/backoffice/{page}/add/", {"code": code, "languages": languages})
    assert list(answer.context["adminform"].form.errors) == [faulty]
