from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class BackofficeConfig(AppConfig):
    name = "gndedit.backoffice"
    verbose_name = _("Code and word lists")
