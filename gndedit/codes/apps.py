from typing import Any

from django.apps import AppConfig
from django.db.models.signals import post_migrate
from django.utils.translation import gettext_lazy as _


def _fill_tables(**kwargs: Any) -> None:
    from gndedit.codes.shipping import add_shipped_codes, add_shipped_templates

    add_shipped_codes()
    add_shipped_templates()


class CodesConfig(AppConfig):
    name = "gndedit.codes"
    verbose_name = _("Rule book")

    def ready(self) -> None:
        post_migrate.connect(_fill_tables, sender=self)
