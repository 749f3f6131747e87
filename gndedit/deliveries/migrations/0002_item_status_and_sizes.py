from typing import Any

from django.db import migrations, models


def _count_items(apps: Any, schema_editor: Any) -> None:
    for delivery in apps.get_model("deliveries", "Delivery").objects.exclude(number=None):
        delivery.sizes = dict(delivery.items.values_list("kind").annotate(models.Count("pk")))
        delivery.save()


class Migration(migrations.Migration):
    dependencies = [("deliveries", "0001_initial")]

    operations = [
        migrations.RemoveIndex("item", "items_by_stand"),
        migrations.RemoveIndex("item", "items_unanswered"),
        migrations.RenameField("item", "stand", "status"),
        migrations.AddIndex(
            "item", models.Index(fields=["delivery", "status", "record"], name="items_by_status")
        ),
        migrations.AddIndex(
            "item", models.Index(fields=["delivery", "kind", "id"], name="items_by_kind")
        ),
        migrations.AddField("delivery", "sizes", models.JSONField(default=dict)),
        migrations.RunPython(_count_items, migrations.RunPython.noop),
    ]
