"""Puts the OpenAPI description into the language of the request.

Pydantic and ninja take only plain strings. So the operations and shapes are described in English,
marked with `gettext_noop`, and the finished description is translated.
"""

from collections.abc import Callable
from typing import Any

from django.utils import translation

_composed: dict[str, Callable[[], str]] = {}


def composed(make: Callable[[], str]) -> str:
    """Return the English of a text that is no single message, and note how to translate it."""
    with translation.override("en"):
        english = make()
    _composed[english] = make
    return english


def translated(part: Any) -> Any:
    """Return a copy of a part of the description, with its texts in the active language."""
    if isinstance(part, list):
        return [translated(one) for one in part]
    if not isinstance(part, dict):
        return part
    copy = {key: translated(value) for key, value in part.items()}
    for key in ("summary", "description"):
        # A member of an answer may have such a name too.
        if isinstance(text := part.get(key), str):
            copy[key] = _composed[text]() if text in _composed else translation.gettext(text)
    return copy
