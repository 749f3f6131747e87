"""Removal on request: erases the value from frozen deliveries and from the agency's answers."""

from typing import Any

from django.db.models import Q, TextField
from django.db.models.functions import Cast
from django.dispatch import receiver
from django.utils.translation import gettext as _

from gndedit.deliveries.answers.previewing import discard
from gndedit.deliveries.models import Answer, Content, Delivery, Item, Line, TextLink
from gndedit.records.paging import each_row
from gndedit.records.purging.copies import Copies, looking_for_copies
from gndedit.records.purging.registry import covers, leaves_out

covers(Delivery, "note")
covers(Item, "heading", "objections", "remark")
covers(Content, "sent", "before")
covers(Answer, "fault")
covers(Line, "label", "remark", "content", "cause")
leaves_out(Delivery, "isil", "editorial_office", why="The ISILs of institutions.")
leaves_out(Delivery, "sizes", why="Counts.")
leaves_out(Item, "gnd", why="A GND number.")
leaves_out(TextLink, "key", why="A field's key.")
leaves_out(Answer, "name", why="A file's name, which the manual names as a limit.")
leaves_out(Line, "gnd", "candidates", why="A GND number, and ids of records.")


@receiver(looking_for_copies)
def in_deliveries(copies: Copies, **kwargs: Any) -> None:
    place = _("Deliveries")
    own = Item.objects.filter(record__in=copies.own)
    copies.erase(own, place, "heading", "objections", "remark")
    copies.erase(Content.objects.filter(item__in=own), place, "sent", "before")
    # A frozen record may have a link that the record itself has lost since.
    linking = Q(pk__in=[])
    for name in copies.eraser.ids:
        source, _bracket, number = name.rpartition(")")
        mention = f'"local": {number}' if source == "(local" else number
        linking |= Q(sent_text__contains=mention) | Q(before_text__contains=mention)
    others = Content.objects.exclude(item__in=own).alias(
        sent_text=Cast("sent", TextField()), before_text=Cast("before", TextField())
    )
    copies.erase(others.filter(linking).iterator(), place, "sent", "before", own=False)
    worded = Item.objects.exclude(objections=[], remark="").exclude(record__in=copies.own)
    naming = [one for one in worded if copies.names_the_person(f"{one.objections} {one.remark}")]
    copies.erase(naming, place, "objections", "remark")
    noted = Delivery.objects.exclude(note="")
    carrying = set(own.values_list("delivery", flat=True))
    about = [one for one in noted if one.pk in carrying or copies.names_the_person(one.note)]
    copies.erase(about, place, "note")


@receiver(looking_for_copies)
def in_answers(copies: Copies, **kwargs: Any) -> None:
    place = _("Answers to deliveries")
    for line in each_row(Line.objects.all()):
        words = f"{line.label} {line.gnd} {line.remark} {line.cause}"
        is_about = {line.record_id, *line.candidates} & set(copies.own)
        own = bool(is_about) or copies.names_the_person(words)
        copies.erase([line], place, "label", "remark", "content", "cause", own=own)
    for answer in Answer.objects.exclude(fault=None, is_read=True):
        copies.erase([answer], place, "fault")
        if not answer.is_read:
            copies.note(_("Uploaded file that may hold it, and is discarded: %s") % answer)
            if copies.erasing:
                discard(answer)
