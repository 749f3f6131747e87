"""The distinct professions, places and institutions of the new rows, and what each links to."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from gndedit.gnd import targets
from gndedit.gnd.catalogue import link_label, wanted_name
from gndedit.gnd.names import field_label
from gndedit.gnd.record import Field, Link
from gndedit.lists.making.common import Common
from gndedit.lists.models import Decision, LinkChoice, PersonList
from gndedit.records.catalogue import StoreCatalogue
from gndedit.records.storage.serialization import field_from_json, link_from_json, link_to_json

#: In the order of the page.
TAGS = ("550", "551", "510")


@dataclass(frozen=True)
class Term:
    tag: str
    text: str
    #: How many rows have it.
    count: int


def terms(person_list: PersonList) -> list[Term]:
    """List what the rows that wait for their record name, the most frequent of each kind first."""
    counts: Counter[tuple[str, str]] = Counter()
    for_all = _named(Common.of(person_list).more_fields())
    contents = person_list.rows.filter(decision=Decision.NEW, record=None).values_list("content")
    for (content,) in contents.iterator():
        fields = (one for one in (content or {}).get("fields", ()) if one["tag"] in TAGS)
        counts.update(for_all | _named(map(field_from_json, fields)))
    found = [Term(tag, text, count) for (tag, text), count in counts.items()]
    return sorted(found, key=lambda one: (TAGS.index(one.tag), -one.count, one.text))


def _named(fields: Iterable[Field]) -> set[tuple[str, str]]:
    # An academic degree from the name, such as `Dr.`, is no profession to look up.
    wanted = (one for one in fields if one.tag in TAGS and one.get("4") != "akad")
    return {(one.tag, field_label(one)) for one in wanted if wanted_name(one)}


class Linker:
    """Links by the user's choices, and where there is none, to the only target of that name."""

    def __init__(self, person_list: PersonList, catalogue: StoreCatalogue) -> None:
        self._catalogue = catalogue
        self._chosen = {(one.tag, one.text): one for one in person_list.link_choices.all()}

    def is_left_out(self, tag: str, text: str) -> bool:
        return (tag, text) in self._chosen and self._chosen[tag, text].left_out

    def target(self, tag: str, text: str) -> Link | None:
        """Return what the text links to, or None if it stays text."""
        if choice := self._chosen.get((tag, text)):
            return link_from_json(choice.link)
        number = targets.link_for_number(self._catalogue, text)
        return number or targets.only_target(self._catalogue, tag, text)

    def linked(self, field: Field, *, feminine: bool) -> Field | None:
        """Return the field as it goes into the record, or None if it is left out."""
        if field.tag not in TAGS or not wanted_name(field):
            return field
        if self.is_left_out(field.tag, text := field_label(field)):
            return None
        link = self.target(field.tag, text)
        if link and feminine and field.tag == "550":
            link = targets.feminine_target(self._catalogue, link_label(link)) or link
        return targets.with_link(field, link) if link else field


def choose(person_list: PersonList, term: Term, link: Link | None, *, left_out: bool) -> None:
    """Note what a term becomes in all rows. The caller holds the list's lock."""
    values = {"link": link_to_json(link), "left_out": left_out}
    LinkChoice.objects.update_or_create(
        person_list=person_list, tag=term.tag, text=term.text, defaults=values
    )
