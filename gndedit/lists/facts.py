"""Facts that a row has and its chosen record lacks, and adding them through the write path."""

from collections.abc import Collection
from functools import reduce
from typing import NamedTuple

from django.utils.translation import pgettext

from gndedit.accounts.models import User
from gndedit.codes.current import current_codes
from gndedit.gnd.dates import date_subfields
from gndedit.gnd.fields import FIELDS
from gndedit.gnd.names import field_label
from gndedit.gnd.names.folding import fold
from gndedit.gnd.order import with_field, with_keyed_field, with_values
from gndedit.gnd.record import Field, Record
from gndedit.gnd.targets import linked
from gndedit.i18n import say
from gndedit.lists.cards import field_text, relation_text
from gndedit.records.catalogue import StoreCatalogue
from gndedit.records.storage.serialization import fingerprint
from gndedit.records.write.save import Change, Saved, save

#: A record has one of each, so a second would contradict it rather than add to it.
_SINGLE_PLACES = ("ortg", "orts")
_IF_ABSENT = ("043", "375", "377", "678")


class Fact(NamedTuple):
    #: With a key, it takes the place of that field of the record.
    field: Field

    @property
    def id(self) -> str:
        return fingerprint(self.field.tag, self.field.subfields, self.field.key)

    @property
    def label(self) -> str:
        relation = relation_text(self.field, current_codes())
        if self.field.tag == "550" and not relation:
            return pgettext("agrees", "Profession")
        return relation or say(FIELDS[self.field.tag].label)

    @property
    def text(self) -> str:
        return field_text(self.field)


def missing_facts(row: Record, record: Record) -> list[Fact]:
    """List what the row adds. What contradicts the record is left out, as is the row's own name.

    A list spells names in its own way, and its notes and shelf marks are not the GND's business.
    """
    found = (_addition(field, record) for field in row.fields)
    return list({fact.id: fact for fact in map(Fact, filter(None, found))}.values())


def _addition(field: Field, record: Record) -> Field | None:
    field, tag, relation = field.with_key(""), field.tag, field.get("4")
    present = record.all(tag)
    if tag == "548":
        return _dates(field, record)
    if tag in _IF_ABSENT:
        return None if present else field
    if tag == "024":
        return (
            None
            if any(one.get("S").lower() == field.get("S").lower() for one in present)
            else field
        )
    if tag == "400":
        return None if _is_among(field, record.all("100", "400")) else field
    if tag == "551":
        present = [one for one in present if one.get("4") == relation]
        return (
            None if _is_among(field, present) or (present and relation in _SINGLE_PLACES) else field
        )
    if tag not in ("510", "550") or _is_among(field, present):
        return None
    if relation == "berc" and any(one.get("4") == "berc" for one in present):
        return with_values(field, "4", ["beru"])
    return field


def _is_among(field: Field, others: list[Field]) -> bool:
    """Tell whether another field has all of its words, in the masculine or the feminine."""

    def words(one: Field) -> set[str]:
        ending = "in" if one.tag == "550" else ""
        return {word.removesuffix(ending) for word in fold(field_label(one))}

    return any(words(field) <= words(other) for other in others)


def _dates(field: Field, record: Record) -> Field | None:
    """Return dates of a kind that the record lacks, or its own with the missing end filled in."""
    own = next((one for one in record.all("548") if one.get("4") == field.get("4")), None)
    years = next((one for one in record.all("548") if one.get("4") == "datl"), None)
    if field.get("4") == "datx" and years:
        ends = ((field.get(code), years.get(code)) for code in "ab")
        if any(exact and year and not exact.endswith(year) for exact, year in ends):
            return None
    if not own:
        return field
    ours, theirs = dict(date_subfields(own)), dict(date_subfields(field))
    if not ours or not ours.items() < theirs.items():
        return None
    return reduce(lambda grown, code: with_values(grown, code, [theirs[code]]), theirs, own)


def add_facts(
    row: Record, record: Record, version: int, chosen: Collection[str], *, source: str, by: User
) -> Saved:
    """Save the record with the chosen facts and their source. Raise as the write path does."""
    catalogue, changed = StoreCatalogue(), record
    for field in (fact.field for fact in missing_facts(row, record) if fact.id in chosen):
        if field.key:
            changed = with_keyed_field(changed, field.key, field)
        else:
            is_relation = field.tag in ("510", "550", "551")
            changed = with_field(changed, linked(catalogue, field) if is_relation else field)
    if changed != record and source and source not in record.values("670"):
        changed = with_field(changed, Field("670", (("a", source),)))
    return save(Change(changed, version), by=by)
