"""Reads a request's arguments, and reads and writes resumption tokens."""

import re
from datetime import UTC, datetime, timedelta

from django.http import QueryDict

from gndedit.api.oai.items import SETS, Listing
from gndedit.api.oai.metadata import FORMATS
from gndedit.api.oai.protocol import OaiError, datestamp
from gndedit.i18n import translatable
from gndedit.records.paging import Place

TOKEN = "resumptionToken"
_OF_LISTS = ({"metadataPrefix"}, {"from", "until", "set", TOKEN})
#: For each verb, the required and the optional arguments.
_ARGUMENTS: dict[str, tuple[set[str], set[str]]] = {
    "Identify": (set(), set()),
    "ListMetadataFormats": (set(), {"identifier"}),
    "ListSets": (set(), {TOKEN}),
    "ListIdentifiers": _OF_LISTS,
    "ListRecords": _OF_LISTS,
    "GetRecord": ({"identifier", "metadataPrefix"}, set()),
}
_WORD = r"[\w\-.!~*'()]+"
# A scheme, perhaps with a host, or else no colon. Then anything but what a URI reserves.
_URI = r"([A-Za-z][A-Za-z0-9+.-]*:(//[\w.-]+(:\d+)?/|(?!//))|(?!.*:))([^%#\[\]]|%[0-9A-Fa-f]{2})*"
_TIME = re.compile(r"\d{4}-\d\d-\d\d(T\d\d:\d\d:\d\dZ)?", re.A)
#: An answer repeats the arguments, so they must be what the protocol's schema allows there.
_FORMS = {
    "identifier": re.compile(_URI, re.A),
    "metadataPrefix": re.compile(_WORD, re.A),
    "set": re.compile(f"{_WORD}(:{_WORD})*", re.A),
    "from": _TIME,
    "until": _TIME,
}
# The calendar's ends leave no room to add a day, and no record was changed outside these.
_FIRST, _LAST = datetime(1971, 1, 1, tzinfo=UTC), datetime(5000, 1, 1, tzinfo=UTC)

_BAD_VERB = translatable("Give one verb of these: {verbs}.")
_UNKNOWN = translatable("{verb} takes no argument “{name}”.")
_REPEATED = translatable("The argument “{name}” is given more than once.")
_MISSING = translatable("{verb} needs the argument “{name}”.")
_NOT_ALONE = translatable("A resumption token takes no other argument than the verb.")
_MALFORMED = translatable("The argument “{name}” cannot be “{value}”.")
_BAD_PERIOD = translatable("“from” and “until” must both be days or both times, in that order.")
_BAD_FORMAT = translatable("The formats are {names}.")
_BAD_SET = translatable("There is no set “{name}”.")
BAD_TOKEN = translatable("This resumption token was not given out here.")


def checked(given: QueryDict) -> dict[str, str]:
    """Return the arguments if they suit their verb, or raise `OaiError`."""
    if len(verbs := given.getlist("verb")) != 1 or (verb := verbs[0]) not in _ARGUMENTS:
        raise OaiError("badVerb", _BAD_VERB(verbs=", ".join(_ARGUMENTS)))
    required, optional = _ARGUMENTS[verb]
    for name, (value, *more) in given.lists():
        if name not in {"verb", *required, *optional}:
            raise OaiError("badArgument", _UNKNOWN(verb=verb, name=name))
        if more:
            raise OaiError("badArgument", _REPEATED(name=name))
        if not value or (name in _FORMS and not _FORMS[name].fullmatch(value)):
            raise OaiError("badArgument", _MALFORMED(name=name, value=value))
    if TOKEN in given and len(given) > 2:
        raise OaiError("badArgument", _NOT_ALONE)
    if TOKEN not in given and (missing := required - given.keys()):
        raise OaiError("badArgument", _MISSING(verb=verb, name=min(missing)))
    return {name: values[0] for name, values in given.lists()}


def known_format(prefix: str) -> str:
    if prefix not in FORMATS:
        raise OaiError("cannotDisseminateFormat", _BAD_FORMAT(names=", ".join(FORMATS)))
    return prefix


def listing_of(arguments: dict[str, str]) -> Listing:
    """Read what a list is to hold from checked arguments, or raise `OaiError`."""
    if TOKEN in arguments:
        return _resumed(arguments[TOKEN])
    first, last = arguments.get("from", ""), arguments.get("until", "")
    after = Place(_moment("from", first), 0) if first else None
    unit = timedelta(seconds=1) if "T" in last else timedelta(days=1)
    before = _moment("until", last) + unit if last else None
    if first and last and (len(first) != len(last) or first > last):
        raise OaiError("badArgument", _BAD_PERIOD)
    prefix, subset = known_format(arguments["metadataPrefix"]), arguments.get("set", "")
    if subset and subset not in SETS:
        raise OaiError("noRecordsMatch", _BAD_SET(name=subset))
    return Listing(prefix, subset, after, before)


def _moment(name: str, text: str) -> datetime:
    try:
        return min(max(datetime.fromisoformat(text).replace(tzinfo=UTC), _FIRST), _LAST)
    except ValueError:
        raise OaiError("badArgument", _MALFORMED(name=name, value=text)) from None


def token_of(listing: Listing) -> str:
    """Spell out the whole state, so that a token needs no storage and never expires."""
    before = datestamp(listing.before) if listing.before else ""
    return f"{listing.prefix}~{listing.subset}~{before}~{listing.after}"


def _resumed(token: str) -> Listing:
    try:
        prefix, subset, before, after = token.split("~")
        end = datetime.fromisoformat(before).replace(tzinfo=UTC) if before else None
    except ValueError:
        raise OaiError("badResumptionToken", BAD_TOKEN) from None
    listing = Listing(prefix, subset, Place.parse(after), end)
    is_known = prefix in FORMATS and subset in ("", *SETS)
    if not (is_known and listing.after and token_of(listing) == token):
        raise OaiError("badResumptionToken", BAD_TOKEN)
    return listing
