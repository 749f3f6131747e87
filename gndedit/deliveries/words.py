"""A delivered record's change in words, for the cover sheet."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from gndedit.deliveries.models import Item, Kind
from gndedit.gnd.codes import CodeLists
from gndedit.gnd.dates import DATE_CODES, period_text
from gndedit.gnd.fields import FIELDS, subfield_specs
from gndedit.gnd.merge import Difference
from gndedit.gnd.names import field_label, is_name_part
from gndedit.gnd.record import Field, Record
from gndedit.i18n import say
from gndedit.records.history import changes
from gndedit.records.storage.serialization import Json, record_from_json
from gndedit.records.work.content import NO_CONTENT, content

# They are the same in nearly all records, and would bury what tells a new person apart.
_ROUTINE = ("008", "011", "012", "040", "903")
_AT_ONCE = 50


class Entry(NamedTuple):
    """What the cover sheet says of one record."""

    record: int
    heading: str
    gnd: str
    sentences: list[str]


def entries(items: QuerySet[Item], codes: CodeLists) -> Iterator[Entry]:
    # An item and its content refer to each other, and would wait for the garbage collector.
    rows = items.values_list("record", "heading", "kind", "content__before", "content__sent")
    for record, heading, kind, *sides in rows.order_by("pk").iterator(_AT_ONCE):
        before, sent = map(record_from_json, _differing(*sides) if kind == Kind.CHANGED else sides)
        said = _sentences(kind, before, sent, codes)
        yield Entry(record, heading or f"#{record}", sent.gnd_number, said)


def _differing(before: Json, sent: Json) -> list[Json]:
    """Keep the tags in which two versions differ, and the GND number. The rest is most of them."""
    old, new = _by_tag(before), _by_tag(sent)
    same = {tag for tag in old if old[tag] == new.get(tag)} - {"035"}
    return [
        one | {"fields": [field for field in one["fields"] if field["tag"] not in same]}
        for one in (before, sent)
    ]


def _by_tag(record: Json) -> dict[str, list[Json]]:
    fields = defaultdict(list)
    for field in record["fields"]:
        fields[field["tag"]].append(field)
    return fields


def _sentences(kind: str, before: Record, sent: Record, codes: CodeLists) -> list[str]:
    """Say what a new record holds, what a change changes, or what is asked for."""
    if kind == Kind.DELETION:
        return [_("Please delete this record.")]
    if kind == Kind.MERGE:
        return [_("Please redirect this record to %s.") % _value(sent.first("682"), codes)]
    if kind == Kind.NEW:
        fields = (f for f in content(sent) if f.tag in FIELDS and f.tag not in _ROUTINE)
        return [f"{_label(field)}: {_value(field, codes)}" for field in fields]
    found = (one for one in changes(before, sent) if one.field.tag not in NO_CONTENT)
    ordered = sorted(found, key=lambda one: one.field.tag)
    return [sentence for one in ordered for sentence in _of_change(one, codes)]


def _of_change(change: Difference, codes: CodeLists) -> Iterator[str]:
    old, new = _value(change.before, codes), _value(change.after, codes)
    parts = {"field": _label(change.field), "old": old, "new": new}
    if not change.before:
        yield _("%(field)s added: %(new)s") % parts
    elif not change.after:
        yield _("%(field)s removed: %(old)s") % parts
    elif old != new and not _is_same_link(change.before, change.after):
        yield _("%(field)s changed from “%(old)s” to “%(new)s”") % parts
    if change.moved:
        yield _("%(field)s moved to place %(place)s: %(new)s") % (
            parts | {"place": change.moved[1]}
        )


def _is_same_link(old: Field, new: Field) -> bool:
    """A delivery completes the numbers of links that nobody has touched."""
    if not (old.link and new.link) or old.subfields != new.subfields:
        return False
    numbers = ((old.link.gnd, new.link.gnd), (old.link.idn, new.link.idn))
    return any(was and was == now for was, now in numbers)


def _label(field: Field) -> str:
    spec, tag = FIELDS.get(field.tag), field.tag.rpartition(":")[2]
    return f"{say(spec.label)} ({tag})" if spec else _("Field %s") % tag


def _value(field: Field | None, codes: CodeLists) -> str:
    if not field:
        return ""
    spec = FIELDS.get(field.tag)
    is_name = bool(field.link or (spec and spec.names))
    parts = [field_label(field) if is_name else ""]
    if field.tag == "548":
        parts = [period_text(field.subfields)]
    if link := field.link:
        number = link.gnd or link.idn
        parts += [
            period_text(link.dates),
            f"{'GND' if link.gnd else 'IDN'} {number}" * bool(number),
        ]
    for code, value, sub in subfield_specs(field):
        if (is_name and is_name_part(code)) or (field.tag == "548" and code in DATE_CODES):
            continue
        if sub and sub.table:
            entry = codes.get(sub.table, value)
            parts.append(f"{say(entry.label)} ({value})" if entry else value)
        elif sub and any(parts) and code != "a":
            parts.append(f"{say(sub.label)}: {value}")
        else:
            parts.append(value)
    return " · ".join(filter(None, parts))
