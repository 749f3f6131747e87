from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("records", "0013_reworded_labels")]

    operations = [
        # Of the work that is there already, nobody knows whether it is shared.
        migrations.AddField("work", "is_shared", models.BooleanField(default=True)),
        migrations.AlterField("work", "is_shared", models.BooleanField(default=False)),
        migrations.AddIndex(
            "work",
            models.Index(
                fields=["status", "changed_at"],
                name="shared_work",
                condition=models.Q(is_shared=True),
            ),
        ),
    ]
