"""Why a text that was given as a person's name should be looked at before it is used."""

import re
from collections.abc import Iterable, Iterator
from enum import StrEnum
from typing import NamedTuple

from gndedit.gnd.messages import Text
from gndedit.gnd.names.degrees import split_degrees
from gndedit.gnd.names.word_roles import is_forename, is_only_forename
from gndedit.gnd.record import Field

_BODY = re.compile(
    r"(?<!\w)(?:GmbH|AG|KG|OHG|e\. ?V\.|Co\.|Cie\.?|Inc\.?|Ltd\.?|LLC|Corp\.|S\.p\.A\.|Söhne|Sons"
    r"|Firma|Fa\.|Comp(?:any|agnie|\.)|Corporation|Galerie|Galleria|Galler(?:y|ies)|Studios?|Atelier"
    r"|Muse(?:um|o)|Musée|Universi(?:tät|ty|té|tà|dad)|College|Institut\w*|A[ck]ad[eé]m(?:ie|y)"
    r"|Library|Bibliothèque|Society|Société|Association|Foundation|Fondation|Fund|Trust|Collection"
    r"|Editions?|Éditions?|Publish\w+|Workshop|Factory|Manufactory|Department|Committee|Council"
    r"|School|Orchestra|Ensemble|Club|Fine Arts?|Auctions?|\w+ Press"
    r"|Associates|Limited|Bros\.?|B\.V\.|Hospital|Convent|Palazzo|Church of|Auktionen|Graphics"
    r"|Estate|Group|Cent(?:er|re)|(?:Bank|Handels|Auktions|Kauf)haus|Nachla(?:ss|ß)"
    r"|\w*(?i:verlag|verein|gesellschaft|stiftung|bibliothek|archiv|handlung|(?<=\w)handel|druckerei"
    r"|anstalt|schule|fabrik|manufaktur|orchester|theater|quartett|ministerium|verband|werkstatt"
    r"|museum|gemeinde|redaktion|sammlung|gruppe|kollektiv))(?!\w)"
    r"|^(?:Kloster|Stift|Abtei|Stadt) [^,]+$"
)
_SEVERAL = re.compile(
    r"(?<!\w)(?:Gebrüder|Gebr\.|Brüder|Geschwister|Familie|Fam\.|Ehepaar|Eheleute|Brothers"
    r"|[Ff]amily|Frères|Erben (?:von|des|der)|[Hh]eirs of|et al\.?|u\. ?a\.)(?!\w)|;"
    r"|^Erben \w+ \w+$"
)
_AND = frozenset({"und", "u.", "and", "&", "et", "/", "+", "oder", "or"})
_NOBODY = re.compile(
    r"(?i:\b(?:anonym\w*|anon\.|unbekannte?r?|unknown|unidentified|inconnu|diverse|various)(?!\w))"
    r"|\bN\. ?N\b|^NN\b|\.\.\.|…"
)
_FAMILIAR = re.compile(
    r"(?:Tante|Onkel|Oma|Opa|Omi|Mama|Mutti|Vati|Gro(?:ß|ss)(?:mutter|vater|mama|papa)|Vetter|Base"
    r"|Cousine?|Nichte|Neffe|Schwager|Schwägerin|Aunt|Uncle|Grandma|Grandpa) "
)
_STANDING = re.compile(
    r"Priester|Prediger|Pfarrer|Mönch|Nonne|Stadtschreiber|Bürgermeister|Wirtin|Diener(?:in)?|Magd"
    r"|der|die"
)
_REFERENCE = re.compile(r" (?:siehe|s\.(?: ?[au]\.)?|see|vgl\.|→|->) (?=\w)| [Ss]iehe$|\. Siehe ")


class DoubtKind(StrEnum):
    #: Another reading is likely too.
    SPLIT = "split"
    #: The source itself has a question mark.
    QUERIED = "queried"
    BODY = "body"
    #: The name is too little to tell a person by.
    INCOMPLETE = "incomplete"
    SEVERAL = "several"
    #: Words found no field.
    LEFT_OUT = "left-out"


class Doubt(NamedTuple):
    kind: DoubtKind
    message: Text


QUERIED = Doubt(
    DoubtKind.QUERIED,
    Text(
        "The source marks the name as uncertain.", "Die Quelle kennzeichnet den Namen als unsicher."
    ),
)
INCOMPLETE = Doubt(
    DoubtKind.INCOMPLETE,
    Text(
        "The name is incomplete, and may not be enough to identify a person.",
        "Der Name ist unvollständig und reicht vielleicht nicht, um eine Person zu bestimmen.",
    ),
)
_IS_BODY = Doubt(
    DoubtKind.BODY,
    Text(
        "This looks like a firm or an institution, not a person.",
        "Das sieht nach einer Firma oder Einrichtung aus, nicht nach einer Person.",
    ),
)
_ARE_SEVERAL = Doubt(
    DoubtKind.SEVERAL,
    Text("This seems to name several persons.", "Hier sind anscheinend mehrere Personen genannt."),
)
_REFERS = Doubt(
    DoubtKind.SEVERAL,
    Text(
        "This seems to be a reference to another entry.",
        "Das ist anscheinend eine Verweisung auf einen anderen Eintrag.",
    ),
)
_EITHER = Text(
    "The name may be “{first}” or “{second}”.", "Der Name kann „{first}“ oder „{second}“ lauten."
)
_NO_FIELD = Text("No field was found for “{text}”.", "Für „{text}“ wurde kein Feld gefunden.")
_NOT_UNDERSTOOD = Text(
    "“{text}” was not understood, and stays in the name.",
    "„{text}“ wurde nicht erkannt und bleibt im Namen stehen.",
)


def either(first: str, second: str) -> Doubt:
    """Say that two headings are likely."""
    return Doubt(DoubtKind.SPLIT, _EITHER(first=first, second=second))


def unplaced(text: str, *, is_kept: bool = False) -> Doubt:
    """Say that words were left out, or kept in the heading, for want of a better place."""
    return Doubt(DoubtKind.LEFT_OUT, (_NOT_UNDERSTOOD if is_kept else _NO_FIELD)(text=text))


def is_described(heading: Field) -> bool:
    """Detect `Prediger von Bamberg` and `Nürnberger Pfarrer`, who have no forename."""
    forename = heading.get("d")
    is_from_town = forename.endswith("er") and not is_forename(forename)
    if is_from_town and _STANDING.fullmatch(heading.get("a")):
        return True
    is_office = " " not in forename and split_degrees(f"{forename} Anna Muster").offices
    return bool(_STANDING.fullmatch(forename) or (is_office and not is_forename(forename)))


def doubts_about(name: str) -> Iterator[Doubt]:
    """Yield the signs that a name, free of its asides, is not that of one known person."""
    if _BODY.search(name):
        yield _IS_BODY
    elif _REFERENCE.search(name):
        yield _REFERS
    elif _SEVERAL.search(name):
        yield _ARE_SEVERAL
    else:
        yield from _joined(name)
    if _NOBODY.search(name) or _FAMILIAR.match(name):
        yield INCOMPLETE


def doubts_beside(asides: Iterable[str]) -> Iterator[Doubt]:
    """Yield a doubt for a word such as `Familie`, which was taken for a profession."""
    if any(_SEVERAL.fullmatch(text.strip(" ()")) for text in asides):
        yield _ARE_SEVERAL


def _joined(name: str) -> Iterator[Doubt]:
    """Judge an `and`, which is harmless within a surname such as `von Thurn und Taxis`."""
    words = name.replace("/", " / ").split()
    at = next((at for at, word in enumerate(words[:-1]) if at and word in _AND), 0)
    if not at:
        return
    before, after = words[:at], words[at + 1 :]
    opens_name = len(after) > 1 and is_forename(after[0]) and not after[0].endswith(",")
    if opens_name or is_only_forename(before[-1]) or is_only_forename(after[0]):
        is_title = any(word.islower() for word in before) and not opens_name
        yield from () if is_title else (_ARE_SEVERAL,)
    elif words[at] in ("und", "and", "et") and any(word.islower() for word in before):
        return
    elif words[at] != "und" or name.count(",") != 1 or before[-1].endswith(","):
        yield _IS_BODY if at == 1 else _ARE_SEVERAL
    elif any(word.endswith(",") for word in before):
        yield _ARE_SEVERAL
