"""The fields that are neither 4XX nor 5XX move into one row for each record."""

import json
from itertools import groupby
from operator import itemgetter
from typing import Any

import django.db.models.deletion
from django.db import migrations, models

_RECORDS_AT_ONCE = 1000


def _pack(apps: Any, schema_editor: Any) -> None:
    single, packed = (apps.get_model("records", name) for name in ("OtherField", "OtherFields"))
    rows = single.objects.order_by("record_id", "position").values_list(
        "record_id", "position", "key", "tag", "subfields", "link", "spelling"
    )
    last = single.objects.aggregate(last=models.Max("record_id"))["last"] or 0
    for after in range(0, last, _RECORDS_AT_ONCE):
        some = rows.filter(record__gt=after, record__lte=after + _RECORDS_AT_ONCE)
        packed.objects.bulk_create(
            packed(record_id=pk, fields=_text(own)) for pk, own in groupby(some, itemgetter(0))
        )


def _text(rows: Any) -> str:
    fields = [row[1:] if any(row[5:]) else row[1:5] for row in rows]
    return json.dumps(fields, separators=(",", ":"))


class Migration(migrations.Migration):
    dependencies = [("records", "0002_postings")]
    operations = [
        migrations.CreateModel(
            name="OtherFields",
            fields=[
                (
                    "record",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        serialize=False,
                        to="records.storedrecord",
                    ),
                ),
                ("fields", models.TextField()),
            ],
        ),
        migrations.RunPython(_pack),
        migrations.DeleteModel(name="OtherField"),
    ]
