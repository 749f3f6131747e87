"""Looks at a whole store, in a process of its installation."""

import json
from collections import defaultdict
from copy import copy

from django.apps import apps
from django.conf import settings
from django.db import connection, transaction
from django.test import Client

from gndedit.accounts.models import User
from gndedit.deliveries.models import Delivery, Item, Line
from gndedit.formats.pica3 import format_line
from gndedit.gnd.dates import STAMP_TAGS
from gndedit.lists.models import Row
from gndedit.records.index import build
from gndedit.records.models import Identifier, Revision, State, StoredRecord, Work
from gndedit.records.models.index import IndexedName, IndexedTerms
from gndedit.records.storage.rows import load_records
from gndedit.records.storage.serialization import record_from_json
from gndedit.search.engine import matching_ids
from tests.editor.posting import form_data, page_rows


def _spelt(row):
    return json.dumps(
        row, sort_keys=True, default=lambda v: v.hex() if type(v) is bytes else str(v)
    )


def every_row():
    """Through Django's models, and so by another way than a backup takes."""
    rows = {
        model._meta.label: sorted(map(_spelt, model._base_manager.values_list()))
        for model in apps.get_models(include_auto_created=True)
        if model._meta.managed and not model._meta.proxy
    }
    rows[IndexedTerms._meta.label] = _terms()
    return rows | {"identity": [settings.SECRET_KEY, settings.GNDEDIT_ISIL]}


def _terms():
    """PostgreSQL sorts and quotes them."""
    return {one.pk: set(one.terms.replace("'", "").split()) for one in IndexedTerms.objects.all()}


def _index_rows():
    return [
        sorted(Identifier.objects.values_list("record", "number", "name")),
        sorted(IndexedName.objects.values_list("record", "preferred", "label", "words")),
        _terms(),
    ]


def _columns(stored):
    return _spelt([getattr(stored, field.attname) for field in stored._meta.concrete_fields])


@transaction.atomic
def whole_histories():
    """Each record's versions, without stamps. Fails unless rows, history and index agree."""
    stored = list(StoredRecord.objects.order_by("pk"))
    pairs = list(zip(stored, load_records(stored), strict=True))
    revisions, histories = defaultdict(list), []
    for revision in Revision.objects.order_by("version"):
        revisions[revision.record_id].append(revision)
    for one, record in pairs:
        *earlier, present = revisions[one.pk]
        assert [r.version for r in revisions[one.pk]] == list(range(1, one.version + 1)), one
        assert present.content is None, one
        build.summarise(derived := copy(one), record)
        assert _columns(derived) == _columns(one), one
        versions = [*(record_from_json(revision.content) for revision in earlier), record]
        histories.append(
            [[format_line(f) for f in v.fields if f.tag not in STAMP_TAGS] for v in versions]
        )
    for one in stored[-3:]:
        assert one.state != State.ACTIVE or one.pk in matching_ids(one.heading), one

    connection.check_constraints()
    if connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            assert cursor.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
            postings = "records_postings(records_postings, rank)"
            cursor.execute(f"INSERT INTO {postings} VALUES ('integrity-check', 1)")
    found = _index_rows()
    build.remove_entries([one.pk for one in stored])
    build.add_entries([(s, build.entries_of(record, s.heading, s.dates)) for s, record in pairs])
    assert found == _index_rows()
    transaction.set_rollback(True)
    return histories


def lists_and_deliveries():
    """Without times, and without ids, since a step that starts again may give others."""
    item = ("delivery__number", "heading", "version", "kind", "grade", "status", "gnd")
    row = ("person_list", "number", "name", "verdict", "group", "decision", "record__heading")
    tables = [
        Row.objects.values_list(*row, "proposed__heading", "made_version", "held"),
        Delivery.objects.values_list("pk", "number", "is_checked"),
        Item.objects.values_list(*item, "objections", "content__sent"),
        Line.objects.values_list("answer", "position", "effect", "is_applied"),
        Work.all_rows.values_list(
            "record__heading", "status", "signed_version", "delivered_version"
        ),
    ]
    return [sorted(map(_spelt, rows)) for rows in tables]


def session_of(username):
    client = Client()
    client.force_login(User.objects.get(username=username))
    return client.cookies[settings.SESSION_COOKIE_NAME].value


def typing(stored, tag, changes, at=0):
    """The address and the form that save a change to one row."""
    row = [row for row in page_rows(stored) if row.tag == tag][at]
    opened = (row.key, row.kind, json.loads(row.values) | changes)
    return f"/records/{stored.pk}/edit/", form_data(stored, opened)
