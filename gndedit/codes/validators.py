"""Checks of the installation's settings."""

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.utils.translation import gettext_lazy as _

from gndedit.gnd.identifiers import DNB_ISIL, FILE_ISILS

validate_isil = RegexValidator(
    r"\A[A-Z]{1,4}-[A-Za-z0-9/:-]{1,11}\Z", _("Enter an ISIL, such as DE-188 or AT-OBV.")
)


def validate_not_the_gnds(isil: str) -> None:
    """Refuse an ISIL under which local ids would be taken for the GND's numbers."""
    if isil in (DNB_ISIL, *FILE_ISILS.values()):
        raise ValidationError(_("The GND's own numbers stand under this ISIL. Enter yours."))
