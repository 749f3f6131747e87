"""A person's relations as a drawing: the person in the middle, the others at the sides."""

from dataclasses import dataclass, field
from itertools import zip_longest
from unicodedata import east_asian_width

from django.utils.http import urlencode
from django.utils.translation import gettext as _

from gndedit.gnd.catalogue import Catalogue, with_current_links
from gndedit.gnd.codes import Table
from gndedit.gnd.identities import PSEUDONYM, REAL_NAME
from gndedit.gnd.names import field_label
from gndedit.gnd.record import Record
from gndedit.i18n import say
from gndedit.records.backlinks import Incoming
from gndedit.records.models import StoredRecord

MOST_NODES = 20
#: With fewer records to go on to, a drawing only repeats the lists above it.
_LEAST_RECORDS = 3
# Professions and dates describe the person rather than connect them.
_DRAWN = ("500", "510", "511", "530", "551")
_WIDTH, _NODE_WIDTH, _NODE_HEIGHT, _ROW, _CENTRE_WIDTH = 800, 230, 36, 42, 180


@dataclass
class Node:
    name: str
    address: str
    stored: bool
    #: Related otherwise than as a place or as an identity, which the page lists by itself.
    connects: bool = False
    #: What the other is to this person, and what this person is to the other.
    outgoing: list[str] = field(default_factory=list)
    incoming: list[str] = field(default_factory=list)
    x: int = 0
    y: int = 0
    #: The SVG path from the middle to the node.
    edge: str = ""

    @property
    def label(self) -> str:
        return _cut(self.name, 31)

    @property
    def caption(self) -> str:
        return _cut(_listed(self.outgoing) or self._from_there, 38)

    @property
    def description(self) -> str:
        parts = (self.name, _listed(self.outgoing), self._from_there if self.incoming else "")
        return " · ".join(filter(None, (*parts, "" if self.stored else _("no record here"))))

    @property
    def _from_there(self) -> str:
        return (
            _("links here: %(codes)s") % {"codes": _listed(self.incoming)} if self.incoming else ""
        )


@dataclass(frozen=True)
class Graph:
    label: str
    nodes: list[Node]
    #: Whether there are relations that found no room.
    partial: bool
    height: int
    width: int = _WIDTH
    node_width: int = _NODE_WIDTH
    node_height: int = _NODE_HEIGHT
    centre_width: int = _CENTRE_WIDTH

    @property
    def centre(self) -> tuple[int, int]:
        return (self.width - self.centre_width) // 2, (self.height - self.node_height) // 2


def relation_label(code: str, catalogue: Catalogue) -> str:
    found = catalogue.codes.get(Table.RELATION, code)
    return say(found.label) if found else code


def graph_of(
    stored: StoredRecord, record: Record, incoming: list[Incoming], catalogue: Catalogue
) -> Graph | None:
    """Return the drawing, or nothing if the person is connected with few records here."""
    nodes = _nodes(record, incoming, catalogue)
    if sum(one.stored and one.connects for one in nodes) < _LEAST_RECORDS:
        return None
    for node in nodes:
        # The person's own works would all read alike.
        node.name = node.name.removeprefix(f"{stored}: ")
    # Neither direction may crowd out the other.
    own = sorted((one for one in nodes if one.outgoing), key=lambda one: not one.stored)
    foreign = [one for one in nodes if not one.outgoing]
    turns = [one for pair in zip_longest(own, foreign) for one in pair if one][:MOST_NODES]
    drawn = [one for one in (*foreign, *own) if any(one is other for other in turns)]
    left, right = drawn[: len(drawn) // 2], drawn[len(drawn) // 2 :]
    height = len(right) * _ROW
    _place(left, height, -1)
    _place(right, height, 1)
    return Graph(_cut(str(stored), 24), drawn, len(drawn) < len(nodes), height)


def _nodes(record: Record, incoming: list[Incoming], catalogue: Catalogue) -> list[Node]:
    nodes: dict[str, Node] = {}
    for one in with_current_links(record, catalogue).all(*_DRAWN):
        target = one.link and catalogue.resolve(one.link)
        number = (one.link.gnd or one.link.idn) if one.link else ""
        if not (name := field_label(one) or number):
            continue
        if target:
            address = StoredRecord(pk=target.link.local).get_absolute_url()
        else:
            address = f"/?{urlencode({'q': number or name})}"
        node = nodes.setdefault(address, Node(name, address, bool(target)))
        node.connects |= one.tag != "551" and one.get("4") not in (REAL_NAME, PSEUDONYM)
        node.outgoing.append(one.get("v") or relation_label(one.get("4"), catalogue))
    for link in incoming:
        address = link.source.get_absolute_url()
        node = nodes.setdefault(address, Node(str(link.source), address, True))
        node.connects |= link.code not in (REAL_NAME, PSEUDONYM)
        node.incoming.append(link.remark or relation_label(link.code, catalogue))
    return list(nodes.values())


def _place(nodes: list[Node], height: int, side: int) -> None:
    top = (height - len(nodes) * _ROW + _ROW - _NODE_HEIGHT) // 2
    start = (_WIDTH + side * (_CENTRE_WIDTH + 4)) // 2
    end = _WIDTH // 2 + side * (_WIDTH // 2 - _NODE_WIDTH - 4)
    bend = (start + end) // 2
    for row, node in enumerate(nodes):
        node.x, node.y = (2 if side < 0 else _WIDTH - _NODE_WIDTH - 2), top + row * _ROW
        level = node.y + _NODE_HEIGHT // 2
        node.edge = (
            f"M{start} {height // 2} C{bend} {height // 2} {bend - side * 12} {level} "
            f"{end - side * 10} {level} H{end}"
        )


def _listed(words: list[str]) -> str:
    return ", ".join(dict.fromkeys(filter(None, words)))


def _cut(text: str, room: int) -> str:
    """SVG does not wrap. Capitals and the characters of East Asia take more room."""
    left = float(room)
    for at, letter in enumerate(text):
        left -= 1.9 if east_asian_width(letter) in "WF" else 1.25 if letter.isupper() else 0.95
        if left < 0:
            return f"{text[: at - 1].rstrip()}…"
    return text
