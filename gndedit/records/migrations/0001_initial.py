import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("jobs", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Identifier",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.TextField(db_index=True)),
                ("name", models.TextField()),
            ],
        ),
        migrations.CreateModel(
            name="IndexedName",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("preferred", models.BooleanField()),
                ("label", models.TextField()),
                ("words", models.TextField()),
                ("filing", models.BinaryField(default=b"")),
            ],
        ),
        migrations.CreateModel(
            name="StoredRecord",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=0)),
                ("notation", models.CharField(max_length=16)),
                ("imported", models.JSONField(null=True)),
                ("alias", models.TextField(blank=True)),
                ("changed_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("edited_at", models.DateTimeField(null=True)),
                ("type", models.CharField(max_length=1)),
                ("level", models.CharField(max_length=1)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("active", "Active"),
                            ("redirect", "Redirect"),
                            ("deleted", "Deleted"),
                        ],
                        default="active",
                        max_length=8,
                    ),
                ),
                ("gnd", models.TextField(blank=True, null=True, unique=True)),
                ("idn", models.TextField(blank=True, null=True, unique=True)),
                ("heading", models.TextField()),
                ("dates", models.TextField()),
                ("description", models.TextField()),
                ("summary", models.JSONField(default=dict)),
            ],
        ),
        migrations.CreateModel(
            name="KnownWord",
            fields=[
                ("word", models.TextField(primary_key=True, serialize=False)),
                ("sound", models.TextField()),
            ],
        ),
        migrations.CreateModel(
            name="OtherField",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveIntegerField()),
                ("key", models.SlugField(db_index=False, max_length=32)),
                ("tag", models.TextField()),
                ("subfields", models.JSONField()),
                ("link", models.JSONField(null=True)),
                ("spelling", models.JSONField(null=True)),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Purge",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("made_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("reference", models.CharField(blank=True, max_length=200)),
                ("digest", models.CharField(max_length=64)),
                ("words", models.PositiveIntegerField()),
                ("own_records", models.JSONField()),
                ("ids", models.JSONField()),
            ],
            options={
                "verbose_name_plural": "Removal on request",
            },
        ),
        migrations.CreateModel(
            name="Relation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveIntegerField()),
                ("key", models.SlugField(db_index=False, max_length=32)),
                ("tag", models.TextField()),
                ("subfields", models.JSONField()),
                ("link", models.JSONField(null=True)),
                ("spelling", models.JSONField(null=True)),
                ("target", models.TextField(db_index=True)),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="RemovedName",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("fingerprint", models.CharField(max_length=32)),
            ],
        ),
        migrations.CreateModel(
            name="Revision",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField()),
                (
                    "action",
                    models.CharField(
                        choices=[
                            ("edit", "edited"),
                            ("import", "imported"),
                            ("restore", "restored"),
                            ("merge", "merged"),
                            ("unmerge", "merge undone"),
                            ("relink", "links moved for a merge"),
                            ("delete", "deleted"),
                            ("undelete", "deletion undone"),
                            ("review", "decided in review"),
                            ("reopen", "decision taken back"),
                            ("batch", "batch change"),
                            ("unbatch", "batch change undone"),
                            ("purge", "removal on request"),
                        ],
                        max_length=16,
                    ),
                ),
                ("made_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("comment", models.TextField(blank=True)),
                ("content", models.JSONField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name="SyncState",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("scope", models.TextField(unique=True)),
                ("since", models.DateTimeField()),
                ("until", models.DateTimeField(null=True)),
                ("token", models.TextField(blank=True)),
                ("last_record", models.BigIntegerField(default=0)),
            ],
        ),
        migrations.CreateModel(
            name="VariantName",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveIntegerField()),
                ("key", models.SlugField(db_index=False, max_length=32)),
                ("tag", models.TextField()),
                ("subfields", models.JSONField()),
                ("link", models.JSONField(null=True)),
                ("spelling", models.JSONField(null=True)),
                ("name_type", models.CharField(blank=True, max_length=100)),
                ("automated", models.BooleanField(default=False)),
                ("protected", models.BooleanField(default=False)),
                ("sources", models.JSONField(default=list)),
                ("notes", models.JSONField(default=list)),
                ("period", models.TextField(blank=True)),
                ("temporary", models.TextField(blank=True)),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Flag",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "reason",
                    models.CharField(
                        choices=[
                            ("note", "Note from a colleague"),
                            ("finding", "Finding"),
                            ("imported", "Finding in an imported record"),
                            ("conflict", "Update conflict"),
                            ("name", "Automated name"),
                            ("proposal", "Proposal"),
                            ("duplicate", "Likely duplicate"),
                        ],
                        max_length=16,
                    ),
                ),
                ("note", models.TextField(blank=True)),
                ("rule", models.CharField(blank=True, max_length=64)),
                ("level", models.CharField(blank=True, max_length=8)),
                ("tag", models.TextField(blank=True)),
                ("field_key", models.CharField(blank=True, max_length=32)),
                ("fingerprint", models.CharField(blank=True, max_length=32)),
                ("message", models.JSONField(null=True)),
                ("versions", models.JSONField(null=True)),
                ("raised_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("cleared_at", models.DateTimeField(null=True)),
                ("answer", models.TextField(blank=True)),
                (
                    "outcome",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("accepted", "accepted"),
                            ("fixed", "fixed"),
                            ("rejected", "rejected"),
                            ("withdrawn", "withdrawn"),
                            ("returned", "returned"),
                        ],
                        db_default="",
                        default="",
                        max_length=16,
                    ),
                ),
                ("unread", models.BooleanField(db_default=False, default=False)),
                ("lapsed", models.BooleanField(db_default=False, default=False)),
                ("thread", models.JSONField(null=True)),
                ("proposal", models.JSONField(null=True)),
                (
                    "cleared_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "raised_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="IndexedTerms",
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
                ("terms", models.TextField()),
            ],
        ),
        migrations.AddIndex(
            model_name="storedrecord",
            index=models.Index(
                condition=models.Q(("edited_at__isnull", False)),
                fields=["edited_at"],
                name="edited",
            ),
        ),
        migrations.AddIndex(
            model_name="storedrecord",
            index=models.Index(fields=["heading", "type"], name="by_heading"),
        ),
        migrations.AddField(
            model_name="indexedname",
            name="record",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="names",
                to="records.storedrecord",
            ),
        ),
        migrations.AddField(
            model_name="identifier",
            name="record",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="identifiers",
                to="records.storedrecord",
            ),
        ),
        migrations.AddField(
            model_name="flag",
            name="other",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to="records.storedrecord",
            ),
        ),
        migrations.AddField(
            model_name="flag",
            name="record",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="flags",
                to="records.storedrecord",
            ),
        ),
        migrations.AddIndex(
            model_name="knownword",
            index=models.Index(fields=["sound", "word"], name="by_sound"),
        ),
        migrations.AddField(
            model_name="otherfield",
            name="record",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, to="records.storedrecord"
            ),
        ),
        migrations.AddField(
            model_name="purge",
            name="job",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="jobs.job",
            ),
        ),
        migrations.AddField(
            model_name="purge",
            name="record",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="records.storedrecord",
            ),
        ),
        migrations.AddField(
            model_name="purge",
            name="user",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="relation",
            name="record",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, to="records.storedrecord"
            ),
        ),
        migrations.AddField(
            model_name="removedname",
            name="record",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="removed_names",
                to="records.storedrecord",
            ),
        ),
        migrations.AddField(
            model_name="revision",
            name="record",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="revisions",
                to="records.storedrecord",
            ),
        ),
        migrations.AddField(
            model_name="revision",
            name="user",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="variantname",
            name="record",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, to="records.storedrecord"
            ),
        ),
        migrations.AddIndex(
            model_name="indexedname",
            index=models.Index(fields=["filing", "record"], name="filed"),
        ),
        migrations.AddIndex(
            model_name="flag",
            index=models.Index(
                condition=models.Q(("cleared_at", None)),
                fields=["reason", "record"],
                name="flagged",
            ),
        ),
        migrations.AddIndex(
            model_name="flag",
            index=models.Index(
                condition=models.Q(("cleared_at", None)), fields=["reason", "id"], name="open_flags"
            ),
        ),
        migrations.AddIndex(
            model_name="flag",
            index=models.Index(
                condition=models.Q(("cleared_at", None)),
                fields=["reason", "rule", "id"],
                name="open_by_rule",
            ),
        ),
        migrations.AddIndex(
            model_name="flag",
            index=models.Index(
                condition=models.Q(("cleared_at", None)),
                fields=["reason", "raised_at"],
                name="open_by_age",
            ),
        ),
        migrations.AddIndex(
            model_name="flag",
            index=models.Index(
                condition=models.Q(("unread", True)), fields=["raised_by"], name="unread"
            ),
        ),
        migrations.AddConstraint(
            model_name="flag",
            constraint=models.UniqueConstraint(
                condition=models.Q(("other__isnull", False)),
                fields=("other", "record"),
                name="one_pair",
            ),
        ),
        migrations.AddConstraint(
            model_name="revision",
            constraint=models.UniqueConstraint(fields=("record", "version"), name="one_version"),
        ),
    ]
