"""Lucide's template tag, with a memory: it builds each icon anew from an XML tree."""

from functools import lru_cache

from django import template
from lucide.templatetags.lucide import lucide as drawn

register = template.Library()
_remembered = lru_cache(maxsize=512)(drawn)


@register.simple_tag
def lucide(name: str, **attributes: object) -> str:
    return str(_remembered(name, **attributes))
