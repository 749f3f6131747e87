"""Which records wait for a delivery, and each as it would go out."""

from dataclasses import replace
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet

from gndedit.deliveries.models import SENT, Item, ItemStatus, Kind, TextLink
from gndedit.formats.marc.control import CHANGED
from gndedit.gnd.catalogue import Catalogue, with_current_links
from gndedit.gnd.order import with_field
from gndedit.gnd.record import Field, Record
from gndedit.gnd.source import Source, with_source
from gndedit.records.models import State, Status, StoredRecord, Work
from gndedit.records.storage.queries import built_once
from gndedit.records.work.content import is_numbered
from gndedit.records.work.tracking import last_imported
from gndedit.search.numbers import survivor


def with_links_to_complete() -> set[int]:
    """Return the ids of the records whose links went out as text and now have a number to give."""
    links = _text_links_at_rest()
    merged = {target for _, target, state in links if state == State.REDIRECT}
    redirects = StoredRecord.objects.filter(pk__among=merged) if merged else ()
    numbered = {one.pk for one in redirects if survivor(one).gnd}
    return {pk for pk, target, state in links if state == State.ACTIVE or target in numbered}


@built_once
def _text_links_at_rest() -> QuerySet[Any, Any]:
    """Select the text links of numbered records' last deliveries whose target may have a number."""
    later = Item.objects.filter(
        record=OuterRef("item__record"), pk__gt=OuterRef("item"), status__in=SENT
    )
    # As a join, it would lead the database through all work that was ever delivered.
    at_rest = Item.objects.filter(
        pk=OuterRef("item"),
        status__in=(ItemStatus.OPEN, ItemStatus.ACCEPTED),
        record__gnd__isnull=False,
        record__work__status__in=(Status.DELIVERED, Status.IN_GND),
    )
    has_number = Q(target__gnd__isnull=False) | Q(target__state=State.REDIRECT)
    links = TextLink.objects.filter(has_number, Exists(at_rest)).exclude(Exists(later))
    return links.values_list("item__record", "target", "target__state")


def waiting_ids(author: int | None = None) -> list[int]:
    """List the records that a delivery would gather, of one author or of all."""
    works = Work.objects.filter(author=author) if author else Work.objects.all()
    signed = works.filter(status=Status.SIGNED_OFF).values_list("pk", flat=True)
    again = works.filter(pk__among=with_links_to_complete()).values_list("pk", flat=True)
    return sorted({*signed, *again})


def kind_of(record: Record) -> Kind:
    if record.is_redirect_or_deleted:
        return Kind.MERGE if record.is_redirect else Kind.DELETION
    return Kind.CHANGED if is_numbered(record) else Kind.NEW


def received(work: Work, record: Record) -> Record | None:
    """Return the GND's version that was last imported, if there ever was one."""
    theirs = last_imported(work.record, record)
    return theirs if is_numbered(theirs) else None


def outgoing(work: Work, record: Record, catalogue: Catalogue, source: Source) -> Record:
    """Return the record as it goes out, complete in itself.

    The GND replaces whole records and compares their 005, so that is the one we received.
    """
    record = with_source(with_current_links(record, catalogue), source)
    if theirs := received(work, record):
        record = record.with_fields(f for f in record.fields if f.tag not in ("002", CHANGED))
        for stamp in theirs.all("002", CHANGED):
            record = with_field(record, stamp)
    known = {field.content for field in theirs.fields} if theirs else None
    return record.with_fields(
        _with_numbers(field, catalogue)
        for field in record.fields
        # Nobody has looked at a name that another source added.
        if not (field.details.automated and known is not None and field.content not in known)
    )


def _with_numbers(field: Field, catalogue: Catalogue) -> Field:
    link = field.link
    if not link or (link.idn and link.gnd) or not (target := catalogue.resolve(link)):
        return field
    known = target.link
    whole = replace(
        link,
        idn=link.idn or known.idn,
        gnd=link.gnd or known.gnd,
        local=known.local,
        type=link.type or known.type,
        entity=link.entity or known.entity,
        heading=link.heading or known.heading,
        dates=link.dates or known.dates,
        creator=link.creator or known.creator,
    )
    return replace(field, link=whole)


def links_without_number(record: Record) -> list[tuple[str, int]]:
    """List the key and target of each link to a record of ours that has no number."""
    return [
        (field.key, field.link.local)
        for field in record.fields
        if field.link and field.link.local and not (field.link.gnd or field.link.idn)
    ]
