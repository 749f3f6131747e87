"""A MARC record as a `Record`."""

from dataclasses import replace
from functools import lru_cache
from typing import Literal

from gndedit.formats.base import BrokenRecord, Position, Read, Skipped
from gndedit.formats.marc import control
from gndedit.formats.marc.cataloguing_source import SOURCE_TAGS, read_source, write_source
from gndedit.formats.marc.context import OWN_NAME, Context
from gndedit.formats.marc.field_reader import read_field
from gndedit.formats.marc.record_codes import RecordCodes
from gndedit.formats.marc.relations import GND_PREFIX, IDN_PREFIX
from gndedit.formats.marc.spelling import with_spelling
from gndedit.formats.marc.structure import BLANKS, MarcField, MarcRecord, carry, check
from gndedit.formats.marc.table import DELETION, REDIRECT, SOURCES, SPLITS
from gndedit.gnd import works
from gndedit.gnd.codes import shipped_codes
from gndedit.gnd.dates import UNKNOWN_AGENCY, life_dates, parse_period, stamp_agency
from gndedit.gnd.identifiers import DNB_ISIL
from gndedit.gnd.messages import Text
from gndedit.gnd.names import is_name_part, split_title
from gndedit.gnd.order import with_field
from gndedit.gnd.record import DATES, HEADING_TYPES, Field, Notation, Record, Subfields

_Kind = Literal["title", "classification", "holdings", "other"]
_OTHER_KINDS: dict[str, _Kind] = {"w": "classification", "q": "other"}
_OTHER_KINDS |= dict.fromkeys("uvxy", "holdings")
_OTHER_KINDS |= dict.fromkeys("acdefgijkmoprt", "title")
_CHANGES = {REDIRECT: "u", DELETION: "d"} | {phrase: code for code, phrase in SPLITS.items()}
_GATHERED = frozenset(["001", "003", "005", "008", "035", "040", "042", "065", "075", "079", "682"])
_ONCE = ("001", "003", "005", "008")

_EMPTY = Text("The record has no MARC data fields.", "Der Datensatz hat keine MARC-Datenfelder.")
_TWICE = Text(
    "Control field {tag} occurs twice; two records may have run together.",
    "Kontrollfeld {tag} kommt doppelt vor; vielleicht sind zwei Datensätze zusammengeraten.",
)


def read_record(
    source: MarcRecord, position: Position, *, sound: bool = False, spellings: bool = True
) -> Read | Skipped:
    """Raises `BrokenRecord`. `sound` vouches that each field would pass `check`."""
    letter = source.leader[6:7]
    if letter in _OTHER_KINDS:
        return Skipped(position, _OTHER_KINDS[letter])
    if letter != "z" and any(field.tag == "245" for field in source.fields):
        return Skipped(position, "title")
    if not sound:
        for one in source.fields:
            check(one)
    _check(source)
    punctuated = _is_punctuated(source)
    pairs = _fields(source, punctuated)
    record = Record(tuple([field for field, _ in pairs]), Notation.MARC)
    implied = implied_relation(record)
    context = Context.of(with_field(record, implied) if implied else record, shipped_codes())
    fields = []
    for field, origin in pairs:
        if origin and field.tag.startswith(OWN_NAME):
            field = context.without_derived(field)
        if origin and spellings:
            field = with_spelling(field, origin, context, punctuated=punctuated)
        fields.append(field)
    record = record.with_fields(fields)
    if implied:
        record = with_field(record, implied)
    carried = [*control.differences(source, record), *_source_pattern(source, record)]
    return Read(position, record.with_fields((*record.fields, *carried)) if carried else record)


def _check(source: MarcRecord) -> None:
    tags = [field.tag for field in source.fields if not field.indicators]
    for tag in _ONCE:
        if tags.count(tag) > 1:
            raise BrokenRecord(_TWICE(tag=tag))
    # A deletion may be no more than its number.
    if len(tags) == len(source.fields) and not (tags and source.leader[5:6] in ("d", "x")):
        raise BrokenRecord(_EMPTY)


def _is_punctuated(source: MarcRecord) -> bool:
    """The GND never puts punctuation between subfields, whatever its leader says."""
    return source.leader[18:19] not in ("c", "n") and not any(
        field.tag == "079" or field.data.startswith(("DE-", "(DE-")) or GND_PREFIX in field.get("a")
        for field in source.fields
    )


def _fields(source: MarcRecord, punctuated: bool) -> list[tuple[Field, MarcField | None]]:
    """Our fields in the source's order, each with its origin if it has exactly one."""
    number = source.control("001")
    idn = number if source.control("003") == DNB_ISIL else ""
    is_dnb = bool(idn)
    change = _change(source)
    first_040 = next((field for field in source.fields if field.tag == "040"), None)
    rules, agency = read_source(first_040) if first_040 else ((), UNKNOWN_AGENCY)
    codes = RecordCodes()
    pairs: list[tuple[Field, MarcField | None]] = []
    categories: list[tuple[str, str]] = []
    categories_at = 0
    idn_at = None
    for field in source.fields:
        if field.tag not in _GATHERED:
            pairs.append((read_field(field, punctuated=punctuated), field))
            continue
        match field:
            case ("005" | "008" | "040", *_):
                pass
            case ("001" | "003", *_) if is_dnb:
                pass
            case ("042" | "075" | "079", *_) if codes.take(field):
                pass
            case ("035", "  ", [("a", text)], _) if idn_at is None and _is_idn(text, idn):
                idn, idn_at = text.removeprefix(IDN_PREFIX), len(pairs)
                pairs.append((Field("797", (("0", idn),)), None))
            case ("065", "  ", [("a", text), ("2", name)], _) if name == SOURCES["065"]:
                if not categories:
                    categories_at = len(pairs)
                    pairs.append((Field("065"), None))
                categories.append(("a", text))
                pairs[categories_at] = (Field("065", tuple(categories)), None)
            case _ if change == "d" and field == MarcField("682", BLANKS, (("i", DELETION),)):
                pass
            case _:
                pairs.append((read_field(field, punctuated=punctuated), field))

    fixed = source.control("008")
    lead = [control.read_created(fixed), control.read_changed(source.control("005"), agency)]
    lead += codes.fields(_heading_type(source), is_reference=fixed[9:10] == "b")
    if change:
        lead.append(Field("010", (("a", change),)))
    if idn and idn_at is None:
        lead.append(Field("797", (("0", idn),)))
    # The hbz has the GND number in 001.
    if number.startswith(GND_PREFIX) and not any(field.tag == "035" for field, _ in pairs):
        lead.append(Field("035", (("a", "gnd"), ("0", number.removeprefix(GND_PREFIX)))))
    lead += rules
    return [*((field, None) for field in lead if field), *pairs]


def _is_idn(text: str, known: str) -> bool:
    if known:
        return text == IDN_PREFIX + known
    return text.startswith(IDN_PREFIX) and text != IDN_PREFIX


def _change(source: MarcRecord) -> str:
    """Our 010, from the leader and the phrase in 682."""
    phrase = next((field.get("i") for field in source.fields if field.tag == "682"), "")
    return {"x": "zu", "d": "zd"}.get(source.leader[5:6]) or _CHANGES.get(phrase, "")


def _heading_type(source: MarcRecord) -> str:
    for field in source.fields:
        if field.tag.startswith("1"):
            # Headings that the GND lacks, such as genre terms, come closest to subjects.
            return "u" if field.get("t") else HEADING_TYPES.get(field.tag, "s")
    return ""


def implied_relation(record: Record) -> Field | None:
    """The life dates or the creator, where only the heading has them."""
    heading = record.heading
    if heading is None:
        return None
    name, title = split_title(heading.subfields)
    if record.type == "p" and not title and heading.get(DATES) and not life_dates(record):
        return Field("548", (*parse_period(heading.get(DATES)), ("4", "datl")))
    if record.type == "u" and title and works.creator(record) is None:
        parts = tuple(pair for pair in name if is_name_part(pair[0]) or pair[0] == DATES)
        if any(is_name_part(code) for code, _ in parts):
            return replace(heading, tag=f"5{heading.tag[1:]}", subfields=(*parts, ("4", "aut1")))
    return None


def _source_pattern(source: MarcRecord, record: Record) -> list[Field]:
    theirs = [field for field in source.fields if field.tag == "040"]
    own = tuple([(one.tag, one.subfields) for one in record.fields if one.tag in SOURCE_TAGS])
    ours = _written_source(own, stamp_agency(record.first("002")))
    return [] if theirs == [ours] else [carry(field) for field in theirs]


@lru_cache(maxsize=1024)
def _written_source(own: tuple[tuple[str, Subfields], ...], agency: str) -> MarcField | None:
    stamps = [Field("002", (("0", f"{agency}:"),))] if agency else []
    return write_source(Record((*stamps, *(Field(*one) for one in own))))
