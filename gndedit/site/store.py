"""Starts Django and brings the store up to date, for the commands that need one."""

import os

import django
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.utils import translation


def open_store(language: str) -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "gndedit.site.settings")
    django.setup()
    translation.activate(language)
    from gndedit.codes.shipping import add_shipped_codes

    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        call_command("migrate", verbosity=0, interactive=False)
    add_shipped_codes()
