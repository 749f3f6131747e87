"""The rows of a list's table as HTML, and the parts of them that other pages show too.

A template takes several times as long over a hundred rows as all the rest of the page.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from html import escape
from typing import Any

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.safestring import SafeString
from django.utils.translation import get_language, gettext, pgettext_lazy

from gndedit.lists.models import Decision, PersonList, Row, RowVerdict, dates_in
from gndedit.matching.reasons import Aspect
from gndedit.records.models import State, StoredRecord
from gndedit.records.templatetags.work import status_badge
from gndedit.search.numbers import survivor

_COLUMNS = (
    *("number", "position", "group", "name", "content", "problems", "notes", "part", "verdict"),
    *("candidates__0", "decision", "record", "same_as__number"),
)
_OF_A_RECORD = ("state", "heading", "gnd", "idn", "dates", "description", "work__status")
_ASPECTS = {
    Aspect.NAME: pgettext_lazy("agrees", "Name"),
    Aspect.DATES: pgettext_lazy("agrees", "Dates"),
    Aspect.IDENTIFIER: pgettext_lazy("agrees", "Number"),
    Aspect.PROFESSION: pgettext_lazy("agrees", "Profession"),
    Aspect.PLACE: pgettext_lazy("agrees", "Place"),
}


def for_table(rows: QuerySet[Row]) -> QuerySet[Row, Any]:
    """Select what `table_body` needs of these rows, in the order of the pages."""
    return rows.order_by("position").values_list(*_COLUMNS, named=True)


def status_chip(decision: str, verdict: str, part: str) -> SafeString:
    """Draw a row's decision, or else its verdict."""
    if not decision:
        return _chip(f"part-{part}", RowVerdict(verdict).label)
    return _chip("" if decision == Decision.SKIP else "part-done", Decision(decision).label)


def outcome(target: StoredRecord | None, same_as: int | None, address: str = "") -> SafeString:
    """Draw the record that a row stands for, or else name the row whose record it will share."""
    if not target:
        said = same_as and gettext("the same as in row %(number)s") % {"number": same_as}
        return SafeString(_span("quiet", said) if said else "")
    is_living = target.state == State.ACTIVE
    badge = status_badge(target) if is_living else _chip("error", gettext("The record is deleted"))
    link = f'<a href="{escape(address or target.get_absolute_url())}">{_name(str(target))}</a>'
    return SafeString(f"{link} {_span('quiet', target.dates)} {badge}")


def table_body(person_list: PersonList, rows: Sequence[Any], query: str) -> SafeString:
    """Draw rows of `for_table`. Their links end in the `query`."""
    drawer = _Drawer(person_list, query, {row.record for row in rows} - {None})
    return SafeString("\n".join(map(drawer.row, rows)))


class _Drawer:
    """Looks up once what the rows of a page share: words, addresses and records."""

    def __init__(self, person_list: PersonList, query: str, records: set[int]) -> None:
        self._language = "en" if get_language() == "en" else "de"
        self._aspects = {one: _span("for", f"✓ {label}") for one, label in _ASPECTS.items()}
        self._status = cache(status_chip)
        self._row_address = _pattern(reverse("list_row", args=[person_list.pk, 0])) + escape(query)
        self._record_address = _pattern(reverse("record", args=[0]))
        found = StoredRecord.objects.select_related("work").only(*_OF_A_RECORD)
        self._targets = {
            one.pk: survivor(one) if one.state == State.REDIRECT else one
            for one in (found.filter(pk__among=records) if records else ())
        }

    def row(self, row: Any) -> str:
        follows = row.group not in (0, row.number)
        kind = f' class="grouped{" follows" * follows}"' if row.group else ""
        name = _name(row.name or gettext("Row %d") % row.number)
        person = f'<a href="{self._row_address.format(row.number)}" data-stop>{name}</a>'
        person += f" {_span('quiet', dates_in(row.content))}"
        if follows:
            person += " " + _chip("hint", gettext("like row %(number)s") % {"number": row.group})
        status = str(self._status(row.decision, row.verdict, row.part))
        if any(one["unreadable"] for one in row.problems):
            status += " " + _chip("error", gettext("Unreadable cell"))
        rest = self._decided(row) if row.decision else self._open(row)
        return (
            f'<tr{kind}><td class="number">{row.number}</td><th scope="row">{person}</th>'
            f"<td>{status}</td>{rest}</tr>"
        )

    def _decided(self, row: Any) -> str:
        target = self._targets.get(row.record)
        address = self._record_address.format(target.pk) if target else ""
        return (
            f"<td>{outcome(target, row.same_as__number, address)}</td>"
            f'<td class="why quiet line">{escape(target.description) if target else ""}</td>'
        )

    def _open(self, row: Any) -> str:
        # Of a row that was not found, all candidates are ruled out.
        best = row.candidates__0 if row.verdict != RowVerdict.NONE else None
        about = " · ".join(filter(None, (best["dates"], best["description"]))) if best else ""
        candidate = f"{_name(best['heading'])} {_span('quiet', about)}" if best else ""
        grounds = " ".join(self._grounds(best["reasons"] if best else [], row))
        return f'<td class="line">{candidate}</td><td class="why reasons">{grounds}</td>'

    def _grounds(self, reasons: list[dict[str, Any]], row: Any) -> Iterator[str]:
        """Yield what agrees in a word, and objections and remarks in full."""
        against = [one for one in reasons if not one["agrees"]]
        agreeing = {one["aspect"] for one in reasons} - {one["aspect"] for one in against}
        yield from (word for aspect, word in self._aspects.items() if aspect in agreeing)
        yield from (_span("against", f"✗ {one[self._language]}") for one in against)
        for remark in (*(one["text"] for one in row.problems), *row.notes):
            yield _span("remark", remark[self._language])


def _pattern(address: str) -> str:
    """Turn an address that ends in `/0/` into one for `str.format`."""
    return escape(address).removesuffix("0/") + "{}/"


def _name(text: str) -> str:
    return f"<bdi>{escape(text)}</bdi>"


def _span(kind: str, text: object) -> str:
    return f'<span class="{kind}">{escape(str(text))}</span>'


def _chip(kind: str, text: object) -> SafeString:
    return SafeString(_span(f"chip {kind}".strip(), text))
