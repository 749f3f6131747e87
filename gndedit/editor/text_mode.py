"""The whole record as text, and edited text back into the record.

An unchanged line stands for its field as it is. A changed one is matched with the line that it
most likely was, so that the field keeps its key and all that text cannot show.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count, islice
from typing import NamedTuple

import regex
from rapidfuzz import fuzz

from gndedit.editor.plain_lines import CERL_VARIANT, UNREAD, completed, line_of, read_typed, unread
from gndedit.formats import aleph
from gndedit.formats.base import BrokenRecord
from gndedit.gnd.catalogue import Catalogue, with_current_links
from gndedit.gnd.dates import IMPLIED_TAGS, STAMP_TAGS
from gndedit.gnd.fields import FIELDS
from gndedit.gnd.limits import check_typed
from gndedit.gnd.merge import by_key, in_order_of
from gndedit.gnd.order import with_field
from gndedit.gnd.record import Field, Record
from gndedit.records.serialization import fingerprint

NOTATIONS = {"pica3": "PICA3", "aleph": "Aleph"}
_STAMPS = (*STAMP_TAGS, *IMPLIED_TAGS)
# How alike, in percent, two lines of a repeatable field must be to count as one field.
_ALIKE = 60
# Lines are taken in order, so a former one is among the first that are left.
_CANDIDATES = 200
# A left-to-right mark keeps the `$4` behind a Hebrew name from being drawn as part of it.
_AFTER_RIGHT_TO_LEFT = regex.compile(r"(?<=[\p{Bidi_Class=R}\p{Bidi_Class=AL}][^$]{0,4})\$")
_MARKED = "\u200e$"
# What WinIBW prints above a record.
_HEADER = regex.compile(r"SET:|Eingabe:")


class Line(NamedTuple):
    #: Empty for a line that is no field of its own.
    key: str
    text: str


def lines_of(record: Record, notation: str, catalogue: Catalogue) -> list[Line]:
    current = with_current_links(record, catalogue)
    fields = [field for field in current.fields if field.tag not in (*_STAMPS, UNREAD)]
    if notation == "aleph":
        placed = aleph.format_lines(current.with_fields(fields), catalogue)
        lines = [Line("" if at is None else fields[at].key, text) for at, text in placed]
    else:
        lines = [Line(field.key, line_of(field) or "") for field in fields]
        lines = sorted((line for line in lines if line.text), key=lambda line: line.text[:3])
    return lines + [Line(field.key, field.get("a")) for field in record.all(UNREAD)]


def text_of(lines: Sequence[Line]) -> str:
    return _AFTER_RIGHT_TO_LEFT.sub(_MARKED, "\n".join(line.text for line in lines))


def read_lines(texts: Sequence[str], notation: str, catalogue: Catalogue) -> list[list[Field]]:
    """The fields of each line. A wrong line is a field too, which holds the text and the fault."""
    if notation == "aleph":
        own = aleph.parse_lines(["" if CERL_VARIANT.match(text) else text for text in texts])
        results = [
            read or _read_cerl(text, catalogue) for text, read in zip(texts, own, strict=True)
        ]
    else:
        results = [_read_alone(text, catalogue) for text in texts]
    return [
        [unread(text, result.text)] if isinstance(result, BrokenRecord) else result
        for text, result in zip(texts, results, strict=True)
    ]


def _read_cerl(text: str, catalogue: Catalogue) -> list[Field] | BrokenRecord:
    return _read_alone(text, catalogue) if CERL_VARIANT.match(text) else []


def _read_alone(text: str, catalogue: Catalogue) -> list[Field] | BrokenRecord:
    try:
        return [read_typed(text, catalogue)] if text.strip() and not _HEADER.match(text) else []
    except BrokenRecord as broken:
        return broken


def with_text(
    record: Record, text: str, notation: str, catalogue: Catalogue
) -> tuple[Record, dict[str, int]]:
    """The record as the text has it, and the line of each field, counted from 0."""
    texts = regex.split(r"\r\n|\r|\n", text.replace(_MARKED, "$"))
    check_typed(texts)
    old, shown = by_key(record), lines_of(record, notation, catalogue)
    waiting: dict[str, list[str]] = defaultdict(list)
    for line in shown:
        waiting[line.text.replace(_MARKED, "$")].append(line.key)
    same = {at: waiting[one].pop(0) for at, one in enumerate(texts) if waiting[one]}
    gone = {key: one for one, keys in waiting.items() for key in keys if key}
    kept = old.keys() - gone.keys()
    fields = {key: old[key] for key in kept}
    numbers = {key: at for at, key in same.items() if key}

    new_keys: dict[str, Iterator[str]] = {}
    # A line of PICA3 says all by itself, so the unchanged ones need no reading.
    wanted = [one if notation == "aleph" or at not in same else "" for at, one in enumerate(texts)]
    for at, typed in enumerate(read_lines(wanted, notation, catalogue)):
        if at in same:
            # Aleph has the level in a line of its own, which may have changed.
            if typed and typed[0].tag == "005" and same[at]:
                fields[same[at]] = old[same[at]].with_subfields(typed[0].subfields)
            continue
        for field in typed:
            new_keys.setdefault(texts[at], _new_keys(texts[at]))
            former = _take_former(field, texts[at], gone, old)
            former = former or Field("", key=next(k for k in new_keys[texts[at]] if k not in old))
            fields[former.key] = completed(field, former, catalogue)
            numbers[former.key] = at
    changed = record.with_fields(fields[key] for key in old if key in fields)
    changed = with_added(changed, [field for key, field in fields.items() if key not in old])
    return _in_typed_order(changed, sorted(numbers, key=numbers.__getitem__), shown), numbers


def _in_typed_order(record: Record, typed: list[str], shown: Sequence[Line]) -> Record:
    """Only for the tags whose lines were moved or added to: Aleph has an order of its own."""
    tags = {field.key: field.tag for field in record.fields}
    before: dict[str, list[str]] = defaultdict(list)
    after: dict[str, list[str]] = defaultdict(list)
    for keys, by_tag in (([line.key for line in shown], before), (typed, after)):
        for key in filter(tags.__contains__, keys):
            by_tag[tags[key]].append(key)
    moved = [key for tag, keys in after.items() if keys != before[tag] for key in keys]
    return in_order_of(moved, record)


def with_added(record: Record, fields: Sequence[Field]) -> Record:
    """Adds many fields with one search for each tag's place."""
    by_tag: dict[str, list[Field]] = defaultdict(list)
    for field in fields:
        by_tag[field.tag].append(field)
    for first, *others in by_tag.values():
        record = with_field(record, first)
        at = next(at for at, field in enumerate(record.fields) if field is first)
        record = record.replacing(at, first, *others)
    return record


def _take_former(
    field: Field, text: str, gone: dict[str, str], old: dict[str, Field]
) -> Field | None:
    def likeness(key: str) -> float:
        if old[key].tag != field.tag and UNREAD not in (old[key].tag, field.tag):
            return 0
        is_single = old[key].tag == field.tag in FIELDS and not FIELDS[field.tag].repeatable
        return 100 if is_single else fuzz.partial_ratio(gone[key][3:200], text[3:200])

    best = max(islice(gone, _CANDIDATES), key=likeness, default=None)
    if best is None or likeness(best) < _ALIKE:
        return None
    del gone[best]
    return old[best]


def _new_keys(text: str) -> Iterator[str]:
    """The same for the same text, because a fix finds its field by key in a later request."""
    return (f"t{fingerprint(text, number)[:12]}" for number in count())
