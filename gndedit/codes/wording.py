"""The edge at which a `Text` from the plain-Python layers gets the user's language."""

from django import template
from django.utils.functional import lazy
from django.utils.translation import get_language

from gndedit.gnd.messages import Text

register = template.Library()


@register.filter
def say(text: Text) -> str:
    return text.render(get_language() or "de")


say_lazily = lazy(say, str)
