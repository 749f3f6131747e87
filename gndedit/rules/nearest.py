"""The codes that someone most likely meant."""

from collections.abc import Sequence

from rapidfuzz.distance import OSA

from gndedit.gnd.codes import Code

_MOST = 3
# What scanning and hasty reading confuse: `dat1`, `autl`.
_LOOK_ALIKES = str.maketrans("10", "lo", " ")


def _fold(text: str) -> str:
    return text.strip().casefold().translate(_LOOK_ALIKES)


def nearest_codes(value: str, candidates: Sequence[Code]) -> list[Code]:
    """The best guesses, in the order of the list. A sure one stands alone."""
    typed = _fold(value)
    for spellings in (_own_spelling, _other_spellings):
        if same := [code for code in candidates if typed in map(_fold, spellings(code))]:
            return same[:_MOST]
    # Any code of one or two letters is one slip away from many others.
    reach = min(2, (len(typed) - 1) // 2)
    distances = [OSA.distance(typed, _fold(code.code)) for code in candidates]
    best = min([*distances, reach])
    return [code for code, far in zip(candidates, distances, strict=True) if far == best][:_MOST]


def _own_spelling(code: Code) -> tuple[str, ...]:
    return (code.code,)


def _other_spellings(code: Code) -> tuple[str, ...]:
    """A country without its continent, or the label in place of the code."""
    return code.code.partition("-")[2] or code.code, code.label.en, code.label.de
