"""The check before a delivery: what the GND would refuse, and what is in doubt."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from django.conf import settings
from django.db import transaction
from django.db.models import Max, Q
from django.urls import reverse

from gndedit import rules
from gndedit.accounts.models import User
from gndedit.codes.current import installation
from gndedit.deliveries import gathering
from gndedit.deliveries.models import (
    SENT,
    Content,
    Delivery,
    Grade,
    Item,
    ItemStatus,
    Kind,
    TextLink,
)
from gndedit.deliveries.progress import AT_ONCE, Progress, WhileWaiting
from gndedit.dnb import sru
from gndedit.dnb.service import DnbError
from gndedit.duplicates.deleting import former_name
from gndedit.formats.base import Output
from gndedit.formats.registry import write
from gndedit.gnd.catalogue import FileCatalogue, with_current_links
from gndedit.gnd.dates import stamp_time
from gndedit.gnd.messages import Text, in_both_languages
from gndedit.gnd.record import Record
from gndedit.gnd.source import Source
from gndedit.i18n import translatable
from gndedit.jobs.models import Job
from gndedit.jobs.running import start
from gndedit.records.catalogue import StoreCatalogue
from gndedit.records.models import Action, Flag, Reason, Revision, Status, Work
from gndedit.records.storage.bulk import insert_instances
from gndedit.records.storage.rows import load_records
from gndedit.records.storage.serialization import record_to_json
from gndedit.records.work.content import content
from gndedit.records.work.tracking import gnd_version
from gndedit.rules.agency.demands import still_needed

KIND = "check-delivery"
_ERROR = translatable("Error in {tag}: {message}")
_OLD_ERROR = translatable("Error in {tag}, which the GND’s version has too: {message}")
_LEVEL = translatable("Too few features for its level: {advice}")
_DUPLICATE = translatable("It may be a duplicate of {name}.")
_CONFLICT = translatable("An update of the GND conflicts with our change, and nobody has decided.")
_UPDATED = translatable(
    "The GND’s version is newer than the one that was edited here. The two were merged; see "
    "whether our change still fits."
)
_DATE = translatable("{year}-{month}-{day}")
_NEWER = translatable(
    "The GND has a newer version, of {day}. Update the record first, so that its changes are kept."
)
_UNASKED = translatable("The DNB could not be asked for a newer version: {cause}")
_NEVER_RECEIVED = translatable(
    "We have never received the GND’s version of this record, and would replace it unseen. Import "
    "it first if you can."
)
_WAITS = translatable("It was delivered as new in {delivery} and still waits for its number.")
_UNANSWERED = translatable("Its earlier change in {delivery} is still unanswered.")
_UNCHANGED = translatable("It has not changed since it went out in {delivery}.")
_UNWRITABLE = translatable("It cannot be written as MARC: {cause}")
_DELIVERY = translatable("delivery {number}")


class Objection(NamedTuple):
    text: Text
    #: Where it can be looked at or mended.
    address: str
    refused: bool = False

    def as_json(self) -> dict[str, Any]:
        return self._asdict() | {"text": in_both_languages(self.text)}


def begin(by: User, *, author: User | None = None, asks_dnb: bool = False) -> Delivery:
    """Start a check, in the place of the editor's earlier one."""
    with transaction.atomic():
        for earlier in Delivery.objects.filter(number=None, user=by):
            discard(earlier)
        source = installation().source
        draft = Delivery.objects.create(
            user=by,
            author=author,
            asks_dnb=asks_dnb,
            isil=source.isil,
            editorial_office=source.editorial_office,
        )
        if asks_dnb or len(gathering.waiting_ids(draft.author_id)) > AT_ONCE:
            draft.job = start(KIND, by=by, delivery=draft.pk)
            draft.save()
        else:
            check(draft, WhileWaiting())
    return draft


def discard(draft: Delivery) -> None:
    Job.objects.filter(pk=draft.job_id or 0).delete()
    Delivery.objects.filter(pk=draft.pk, number=None).delete()


def check(draft: Delivery, progress: Progress) -> None:
    """Add the waiting records to a draft, each with what speaks against it."""
    last = draft.items.aggregate(last=Max("record"))["last"] or 0
    ids = [pk for pk in gathering.waiting_ids(draft.author_id) if pk > last]
    progress.total = progress.done + len(ids)
    checker = _Checker(draft)
    for start_at in range(0, len(ids), AT_ONCE):
        page = ids[start_at : start_at + AT_ONCE]
        checked = checker.checked(page)
        with progress.step():
            insert_instances([item for item, *_ in checked])
            Content.objects.bulk_create(
                Content(item=item, sent=record_to_json(sent), before=record_to_json(before))
                for item, sent, before in checked
            )
            TextLink.objects.bulk_create(
                TextLink(item=item, key=key, target_id=target)
                for item, sent, _ in checked
                for key, target in gathering.links_without_number(sent)
            )
            progress.done += len(page)
    with progress.step():
        draft.is_checked = True
        Delivery.objects.filter(pk=draft.pk).update(is_checked=True)
        grade_links(draft)


def grade_links(draft: Delivery) -> None:
    """Put the records in doubt whose links lead to one without a number that stays behind."""
    going = draft.items.filter(status=ItemStatus.DRAFT).values("record")
    loose = TextLink.objects.filter(item__delivery=draft).exclude(target__in=going)
    linking = draft.items.filter(pk__in=TextLink.objects.values("item"), objections=[])
    linking.update(grade=Grade.CLEAN)
    linking.filter(pk__in=loose.values("item")).update(grade=Grade.DOUBT)


class _Checker:
    def __init__(self, draft: Delivery) -> None:
        self._draft = draft
        self._source = Source(draft.isil, draft.editorial_office)
        #: After one failure the DNB is not asked again.
        self._failure: Text | None = None

    def checked(self, ids: Sequence[int]) -> list[tuple[Item, Record, Record]]:
        """Return for each record its item, what would be sent, and what the GND has."""
        works = list(Work.objects.filter(pk__among=ids).select_related("record").order_by("pk"))
        records = load_records([work.record for work in works])
        catalogue = StoreCatalogue(records)
        flagged, updated = _flagged(ids), _updated(works)
        sent_before = Item.objects.filter(record__among=ids, status__in=SENT).order_by("pk")
        earlier = {one.record_id: one for one in sent_before.select_related("delivery", "content")}
        results = []
        for work, record in zip(works, records, strict=True):
            kind, last = gathering.kind_of(record), earlier.get(work.pk)
            sent = gathering.outgoing(work, record, catalogue, self._source)
            known = gnd_version(work, record) if kind is not Kind.NEW else Record()
            found = [*_of_content(work, record, known, sent, catalogue), *flagged[work.pk]]
            found += _of_earlier(last, kind, sent) if last else ()
            if kind is Kind.CHANGED:
                found += self._of_gnd_version(work, record, work.pk in updated)
            is_refused = any(one.refused for one in found)
            item = Item(
                delivery=self._draft,
                record=work.record,
                version=work.record.version,
                kind=kind,
                grade=Grade.REFUSED if is_refused else Grade.DOUBT if found else Grade.CLEAN,
                status=ItemStatus.LEFT_OUT if is_refused else ItemStatus.DRAFT,
                heading=work.record.heading or former_name(work.record),
                objections=[one.as_json() for one in sorted(found, key=lambda o: not o.refused)],
            )
            # Here only links get their numbers, which the earlier delivery shows best.
            if last and work.status != Status.SIGNED_OFF:
                known = last.content.records()[1]
            else:
                known = with_current_links(known, catalogue)
            results.append((item, sent, known))
        return results

    def _of_gnd_version(self, work: Work, record: Record, updated: bool) -> Iterator[Objection]:
        page, theirs = work.record.get_absolute_url(), gathering.received(work, record)
        if not theirs:
            yield Objection(_NEVER_RECEIVED, page)
        elif updated:
            yield Objection(_UPDATED, reverse("history", args=[work.pk]))
        if not (theirs and self._draft.asks_dnb and settings.GNDEDIT_DNB_SRU):
            return
        try:
            number = record.gnd_number or record.idn
            latest = None if self._failure else sru.numbered(settings.GNDEDIT_DNB_SRU, number)
        except DnbError as error:
            self._failure, latest = error.text, None
        if self._failure:
            yield Objection(_UNASKED(cause=self._failure), page)
        now, ours = (stamp_time(one.first("002")) for one in (latest or Record(), theirs))
        if now and ours and now > ours:
            address = reverse("search", query={"q": number})
            day = _DATE(year=now.year, month=f"{now:%m}", day=f"{now:%d}")
            yield Objection(_NEWER(day=day), address, refused=True)


def _of_content(
    work: Work, record: Record, known: Record, sent: Record, catalogue: StoreCatalogue
) -> Iterator[Objection]:
    address = reverse("edit", args=[work.pk])
    errors = [one for one in rules.check(record, catalogue) if one.level is rules.Level.ERROR]
    new = rules.blocking(errors, record, known, catalogue)
    for error in errors:
        text = _ERROR if error in new else _OLD_ERROR
        yield Objection(text(tag=error.tag, message=error.message), address, error in new)
    # What the GND's own version lacks is no fault of this change.
    lacking = still_needed(known, codes=catalogue.codes) if known.fields else []
    for advice in still_needed(record, codes=catalogue.codes):
        if advice not in lacking:
            yield Objection(_LEVEL(advice=advice), address)
    output = Output(FileCatalogue(codes=catalogue.codes))
    b"".join(write([sent], "marc", output))
    for _, cause in output.refused:
        yield Objection(_UNWRITABLE(cause=cause), address)


def _of_earlier(last: Item, kind: Kind, sent: Record) -> Iterator[Objection]:
    delivery, address = _DELIVERY(number=last.delivery.number), last.delivery.get_absolute_url()
    versions = (last.content.records()[1], sent)
    if kind is Kind.NEW and last.status in (ItemStatus.OPEN, ItemStatus.EXISTS):
        yield Objection(_WAITS(delivery=delivery), address, refused=True)
    elif len({tuple(field.content for field in content(one)) for one in versions}) == 1:
        yield Objection(_UNCHANGED(delivery=delivery), address, refused=True)
    elif last.status == ItemStatus.OPEN and last.kind != Kind.NEW:
        yield Objection(_UNANSWERED(delivery=delivery), address)


def _flagged(ids: Sequence[int]) -> dict[int, list[Objection]]:
    """Find the open duplicates and conflicts. A filter on the reason would read all open flags."""
    found = defaultdict(list)
    flags = Flag.objects.filter(Q(record__among=ids) | Q(other__among=ids))
    for flag in flags.select_related("record", "other").order_by("pk"):
        if flag.cleared_at:
            continue
        if flag.other:
            for one, other in ((flag.record, flag.other), (flag.other, flag.record)):
                found[one.pk].append(Objection(_DUPLICATE(name=str(other)), flag.pair_address))
        elif flag.reason == Reason.CONFLICT:
            found[flag.record_id].append(Objection(_CONFLICT, flag.record.get_absolute_url(), True))
    return found


def _updated(works: Sequence[Work]) -> set[int]:
    """Return the ids of the records that an import has changed since their work began."""
    since = {work.pk: work.since for work in works if work.status == Status.SIGNED_OFF}
    imports = Revision.objects.filter(record__among=since, action=Action.IMPORT, version__gt=1)
    return {pk for pk, version in imports.values_list("record", "version") if version > since[pk]}
