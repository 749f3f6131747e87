"""Fills the queue, the duplicates list, sign-off and deliveries of an open store, and empties them.

What a page reads in full is made by the product's own functions, and the rest is written in bulk.
"""

from datetime import timedelta
from random import Random
from typing import Any

from django.db import connection, transaction
from django.utils import timezone

from benchmarks import names
from gndedit.accounts.models import User
from gndedit.deliveries.models import Content, Delivery, Grade, Item, ItemStatus, Kind
from gndedit.formats.pica3 import parse_record
from gndedit.lists.models import PersonList
from gndedit.records.models import Flag, Reason, SignOff, Status, StoredRecord, Work
from gndedit.records.storage.bulk import insert_rows, json_text
from gndedit.records.storage.rows import load_records
from gndedit.records.storage.serialization import record_to_json
from gndedit.records.write.save import Change, save
from gndedit.rules.relations.duplicates import POSSIBLE_DUPLICATE

#: Who owns all that is filled in.
USER = "bench-filler"
# The benchmark's users edit the first records.
_SPARED = 60
_ON_A_SHEET = 100
_DAYS = 60
_PERSON = "005 Tp3\n008 piz\n011 f\n043 XA-DE\n100 {}\n548 {}$b{}$4datl\n670 Nachlass\n"
_MESSAGE = json_text({"en": "same name, same life dates", "de": "gleicher Name, gleiche Daten"})


def filler() -> User:
    known = User.objects.filter(username=USER).first()
    return known or User.objects.create_user(USER, role="cataloguer", level=3)


@transaction.atomic
def fill(waiting: int, made: int) -> dict[str, Any]:
    """Has so many wait in each place, or a third of the persons. `made` of them are new records."""
    user, last = filler(), StoredRecord.objects.order_by("-pk").values_list("pk", flat=True)[0]
    # From all over the store, as real work is.
    drawn = Random(1).sample(range(_SPARED + 1, last + 1), min(4 * waiting, last - _SPARED))
    found = StoredRecord.objects.filter(pk__among=drawn, type="p", work=None).exclude(gnd=None)
    persons = list(found.order_by("pk").values_list("pk", "version", "heading"))
    count = min(waiting, len(persons) // 3)
    unsigned, signed, sent = (persons[at::3][:count] for at in range(3))
    first = min(_new_person(user) for _ in range(made))
    _work(unsigned, Status.IN_PROGRESS, user)
    _work(signed, Status.SIGNED_OFF, user)
    _work(sent, Status.DELIVERED, user)
    _flags([pk for pk, *_ in signed], [pk for pk, *_ in sent], user)
    ours = Flag.objects.filter(raised_by=user).order_by("pk")
    return {
        "waiting": count,
        "unsigned": first,
        "draft": _delivery(signed, user, None),
        "delivery": _delivery(sent, user, 1),
        "note": ours.filter(reason=Reason.NOTE)[0].pk,
        "pair": ours.filter(reason=Reason.DUPLICATE).values_list("other", "record")[0],
    }


@transaction.atomic
def empty() -> None:
    """Leaves only the new records, so that no other part meets what was filled in."""
    user = filler()
    for person_list in PersonList.objects.filter(user=user):
        person_list.discard()
    # Django's own deletion would load every row.
    for rows in (
        Content.objects.filter(item__delivery__user=user),
        Item.objects.filter(delivery__user=user),
        Delivery.objects.filter(user=user),
        Work.all_rows.filter(author=user),
        SignOff.objects.filter(user__username="bench"),
        Flag.objects.filter(raised_by=user),
    ):
        rows._raw_delete(connection.alias)


def _new_person(user: User) -> int:
    # Each run differs, or it would make duplicates of the last run's persons.
    random = Random()
    name, born = f"{names.surname(random)}, {names.forename(random)}", random.randint(1700, 1930)
    return save(Change(parse_record(_PERSON.format(name, born, born + 70))), by=user).stored.pk


def _work(persons: list[tuple[int, int, str]], status: Status, user: User) -> None:
    now, adapt = timezone.now(), connection.ops.adapt_datetimefield_value
    is_signed, is_sent = status != Status.IN_PROGRESS, status == Status.DELIVERED
    columns = ["record_id", "changed_at", "since", "signed_version", "delivered_version"]
    rows = [
        (
            pk,
            adapt(now + timedelta(microseconds=at)),
            version - 1,
            version if is_signed else None,
            version if is_sent else None,
        )
        for at, (pk, version, _) in enumerate(persons)
    ]
    insert_rows(Work, columns, rows, status=status, author_id=user.pk)


def _flags(some: list[int], others: list[int], user: User) -> None:
    """A note on each of `some`, and a pair of each with one of the `others`, of any age."""
    now, adapt = timezone.now(), connection.ops.adapt_datetimefield_value
    times = [adapt(now - timedelta(_DAYS * (1 - at / len(some)))) for at in range(len(some))]
    notes = list(zip(some, times, strict=True))
    note = {"reason": Reason.NOTE, "note": "Stimmt das Jahr?", "raised_by_id": user.pk}
    insert_rows(Flag, ["record_id", "raised_at"], notes, **note)
    known = set(Flag.objects.exclude(other=None).values_list("record", "other"))
    pairs = [
        (newer, older, moment, _MESSAGE)
        for newer, older, moment in zip(others, some, times, strict=True)
        if (newer, older) not in known
    ]
    pair = {"reason": Reason.DUPLICATE, "rule": POSSIBLE_DUPLICATE, "level": "warning"}
    columns = ["record_id", "other_id", "raised_at", "message"]
    insert_rows(Flag, columns, pairs, raised_by_id=user.pk, **pair)


def _delivery(persons: list[tuple[int, int, str]], user: User, number: int | None) -> int:
    sizes = {Kind.CHANGED: len(persons)} if number else {}
    delivery = Delivery.objects.create(user=user, number=number, is_checked=True, sizes=sizes)
    status = ItemStatus.OPEN if number else ItemStatus.DRAFT
    shared = {"delivery_id": delivery.pk, "kind": Kind.CHANGED, "grade": Grade.CLEAN}
    insert_rows(Item, ["record_id", "version", "heading"], persons, status=status, **shared)
    items = list(delivery.items.select_related("record").order_by("pk")[:_ON_A_SHEET])
    Content.objects.bulk_create(
        Content(
            item=item,
            sent=record_to_json(record),
            before=record_to_json(record.with_fields(record.fields[:-1])),
        )
        for item, record in zip(items, load_records([one.record for one in items]), strict=True)
    )
    return delivery.pk
