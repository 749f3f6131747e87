import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Edition",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("mark", models.UUIDField()),
            ],
        ),
        migrations.CreateModel(
            name="RecordTemplate",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "code",
                    models.SlugField(
                        help_text="For the address: /records/new/?type=code",
                        unique=True,
                        verbose_name="code",
                    ),
                ),
                ("label_de", models.CharField(max_length=60, verbose_name="German label")),
                ("label_en", models.CharField(max_length=60, verbose_name="English label")),
                (
                    "position",
                    models.IntegerField(
                        default=0,
                        help_text="A new record starts with the lowest number’s template.",
                        verbose_name="order",
                    ),
                ),
                (
                    "text",
                    models.TextField(
                        help_text="One field a line. Write 005 without a level: the author’s is filled in.",
                        verbose_name="fields in PICA3",
                    ),
                ),
            ],
            options={
                "verbose_name": "template",
                "verbose_name_plural": "Templates for new records",
                "ordering": ["position", "code"],
            },
        ),
        migrations.CreateModel(
            name="RuleSetting",
            fields=[
                ("rule", models.CharField(max_length=64, primary_key=True, serialize=False)),
                ("level", models.CharField(max_length=8)),
            ],
            options={
                "verbose_name_plural": "Levels of the rules",
            },
        ),
        migrations.CreateModel(
            name="ShippedTable",
            fields=[
                ("table", models.CharField(max_length=32, primary_key=True, serialize=False)),
                ("codes", models.JSONField()),
            ],
        ),
        migrations.CreateModel(
            name="CodeChange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "made_at",
                    models.DateTimeField(default=django.utils.timezone.now, verbose_name="when"),
                ),
                ("table", models.CharField(max_length=32)),
                ("code", models.CharField(max_length=100, verbose_name="code")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("added", "added"),
                            ("changed", "changed"),
                            ("deleted", "deleted"),
                        ],
                        max_length=8,
                        verbose_name="what",
                    ),
                ),
                ("changes", models.JSONField()),
                (
                    "file",
                    models.CharField(blank=True, max_length=200, verbose_name="from the file"),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="who",
                    ),
                ),
            ],
            options={
                "verbose_name": "change to a list",
                "verbose_name_plural": "Changes to the lists",
            },
        ),
        migrations.CreateModel(
            name="CodeEntry",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("table", models.CharField(max_length=32)),
                ("code", models.CharField(max_length=100, verbose_name="code")),
                ("label_de", models.CharField(max_length=300, verbose_name="German label")),
                ("label_en", models.CharField(max_length=300, verbose_name="English label")),
                ("allowed", models.JSONField(blank=True, default=list, verbose_name="allowed in")),
                (
                    "position",
                    models.IntegerField(
                        default=0,
                        help_text="Lower numbers come first in the picklist.",
                        verbose_name="order",
                    ),
                ),
                (
                    "retired",
                    models.BooleanField(
                        default=False,
                        help_text="A retired code is no longer offered, and raises a warning where it stands.",
                        verbose_name="retired",
                    ),
                ),
                (
                    "successor",
                    models.CharField(
                        blank=True,
                        help_text="The code to use instead.",
                        max_length=100,
                        verbose_name="successor",
                    ),
                ),
                (
                    "note_de",
                    models.CharField(blank=True, max_length=500, verbose_name="German note"),
                ),
                (
                    "note_en",
                    models.CharField(blank=True, max_length=500, verbose_name="English note"),
                ),
                (
                    "marc",
                    models.CharField(
                        blank=True,
                        help_text="The $i phrase of a relation, or the digit of a gender.",
                        max_length=200,
                        verbose_name="word in MARC",
                    ),
                ),
                (
                    "ontology",
                    models.CharField(
                        blank=True,
                        help_text="A name that holds for one field alone is written 530=relatedWork.",
                        max_length=500,
                        verbose_name="name in the GND ontology",
                    ),
                ),
                (
                    "equivalents",
                    models.CharField(
                        blank=True,
                        help_text="Separated by spaces. The first that is allowed in the field is used; if none is, the German label goes out to GND formats as a remark.",
                        max_length=200,
                        verbose_name="equivalent $4 codes",
                    ),
                ),
                (
                    "languages",
                    models.CharField(
                        blank=True,
                        help_text="Codes as in 377, separated by spaces: ger dut.",
                        max_length=200,
                        verbose_name="languages",
                    ),
                ),
            ],
            options={
                "ordering": ["position", "code"],
                "constraints": [
                    models.UniqueConstraint(fields=("table", "code"), name="one_code_a_table")
                ],
            },
        ),
    ]
