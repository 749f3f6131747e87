"""Removal on request: erases the value from lists, and discards a list's file that holds it."""

from typing import Any

from django.dispatch import receiver
from django.utils.translation import gettext as _

from gndedit.gnd.names.folding import fold
from gndedit.lists.models import LinkChoice, PersonList, Row, Step
from gndedit.records.purging.copies import Copies, looking_for_copies
from gndedit.records.purging.erasing import GAP
from gndedit.records.purging.registry import covers, leaves_out

_FROM_THE_FILE = ("key", "cells", "original_cells", "name", "content", "problems")

covers(PersonList, "layout", "settings")
covers(Row, *_FROM_THE_FILE, "candidates", "notes")
covers(LinkChoice, "text", "link")
leaves_out(LinkChoice, "tag", why="A field's tag.")
leaves_out(PersonList, "name", "sheet", why="A file's name, which the manual names as a limit.")
leaves_out(PersonList, "format", why="A format's name.")
leaves_out(Row, "claimed", why="A GND number, which stays in the record too.")
leaves_out(Row, "part", "position", "is_routine", why="Derived from choices and from numbers.")
leaves_out(Step, "before", why="Ids and the kind of a decision.")


@receiver(looking_for_copies)
def in_lists(copies: Copies, **kwargs: Any) -> None:
    """Erase the value from the person's rows, and from the candidates of all rows."""
    for person_list in PersonList.objects.select_related("file", "job"):
        # Rows that are not read yet cannot be searched.
        in_file = not person_list.rows.exists() or person_list.is_being_read
        for row in person_list.rows_in_order():
            own = _own_columns(row, copies) if _is_about_the_person(row, copies) else {}
            in_file |= any(value != getattr(row, name) for name, value in own.items())
            copies.change(row, _("Rows of lists"), **own, **_found_columns(row, copies, bool(own)))
        # The value may have reached the person's record from what holds for all rows.
        if in_file or person_list.rows.filter(record__in=copies.own).exists():
            copies.erase([person_list], _("Rows of lists"), "layout", "settings")
            _drop_link_choices(person_list, copies)
        if in_file:
            _discard_file(person_list, copies)


def _is_about_the_person(row: Row, copies: Copies) -> bool:
    if row.record_id in copies.own or row.proposed_id in copies.own:
        return True
    return copies.names_the_person(
        " ".join([row.name, row.claimed, *row.cells, *(row.original_cells or ())])
    )


def _own_columns(row: Row, copies: Copies) -> dict[str, Any]:
    values = {name: copies.erased(getattr(row, name)) for name in _FROM_THE_FILE}
    if values["name"] != row.name:
        # Surname and forename may stand in cells of their own.
        gone = set(fold(row.name)) - set(fold(values["name"]))
        for name in ("cells", "original_cells"):
            values[name] = values[name] and [
                GAP if (words := set(fold(cell))) and words <= gone else cell
                for cell in values[name]
            ]
    return values


def _found_columns(row: Row, copies: Copies, is_own: bool) -> dict[str, Any]:
    """Erase the value from the person as a candidate, and from links in the DNB's records."""
    about = [
        is_own
        or one["id"] in copies.own
        or (one["id"] is None and copies.names_the_person(f"{one['heading']} {one['gnd']}"))
        for one in row.candidates
    ]
    pairs = zip(row.candidates, about, strict=True)
    return {
        "candidates": [copies.erased(one, own=own) for one, own in pairs],
        "notes": copies.erased(row.notes, own=is_own or any(about)),
    }


def _drop_link_choices(person_list: PersonList, copies: Copies) -> None:
    for choice in person_list.link_choices.all():
        if copies.erased([choice.text, choice.link]) != [choice.text, choice.link]:
            copies.note(_("Rows of lists"))
            if copies.erasing:
                choice.delete()


def _discard_file(person_list: PersonList, copies: Copies) -> None:
    if person_list.file:
        copies.note(_("Uploaded file that may hold it, and is discarded: %s") % person_list)
        if copies.erasing:
            person_list.file.delete()
