"""The name columns of a row as a 100 and 400s."""

import html
import re
from collections.abc import Iterator
from functools import lru_cache

from gndedit.assistants.book_name.doubts import either
from gndedit.assistants.book_name.reader import DoubtKind, Holds, ReadName, read_name
from gndedit.formats.tables import names
from gndedit.formats.tables.cells import is_address_or_id
from gndedit.formats.tables.columns import COLUMNS, WHOLE_NAME_KEYS
from gndedit.formats.tables.guess.contents import has_forename
from gndedit.formats.tables.problems import KeyedRow
from gndedit.gnd.catalogue import Catalogue, FileCatalogue
from gndedit.gnd.codes import CodeLists
from gndedit.gnd.messages import Text
from gndedit.gnd.names import field_label
from gndedit.gnd.names.degrees import split_degrees
from gndedit.gnd.names.folding import fold, prefixes
from gndedit.gnd.names.word_roles import Role, is_forename, is_only_forename, roles_of
from gndedit.gnd.record import Field, Subfields

#: How the cells of a column of titles begin.
TITLES = re.compile(
    r"(?i)(?:the )?(?:lic|cand|rt|very|dr|prof\w*|dipl|mag|ing|mrs?|ms|miss|mme|mlle|herr"
    r"|frau|frl|fräulein|sir|dame|lady|lord"
    r"|rev|hon|pater|pfarrer|gr[aä]f\w*|frei(?:herr|frau|in)|baron\w*|fürst\w*|prinz\w*|ritter|edle\w*"
    r"|count\w*|capt\w*|col|gen|phd|pd)\b"
)
_PERSONS = "person individual personal human mensch persname p individuum natürliche_person"
_OTHERS = (
    "corporate corporation organization organisation org körperschaft institution firma company "
    "couple family familie group gruppe anonymous purchase_fund ort place fictional fiktiv region "
    "land werk work event ereignis"
)
#: The words of a column that says what kind of thing a row is, and whether that is a person.
KINDS = {
    word.replace("_", " "): words is _PERSONS
    for words in (_PERSONS, _OTHERS)
    for word in words.split()
} | {"purchase_fund": False}
_SUMMARY = re.compile(
    r"(?i)(?:summe|gesamt|insgesamt|total|anzahl)\W*[0-9]*|(?:stand|quelle|source):.*"
)
_NO_PERSON = Text(
    "says that this is not one person.", "besagt, dass dies keine einzelne Person ist."
)
_NOT_A_NAME = Text("is not a name.", "ist kein Name.")
_DOUBTFUL = Text("is doubtful: {why}", "ist unsicher: {why}")
_NOT_IN_NAME = Text("is not part of the name “{name}”.", "kommt im Namen „{name}“ nicht vor.")
_NO_TITLE = Text(
    "is not a known title or suffix, and is left out.",
    "ist kein bekannter Titel oder Zusatz und entfällt.",
)
_OTHERWISE = Text(
    "is entered as “{name}”, which is not how the list has it.",
    "wird als „{name}“ angesetzt, also anders als in der Liste.",
)
_COMMA = Text(
    "is read as a surname and a forename, but the comma may as well begin an addition.",
    "wird als Nachname und Vorname gelesen; nach dem Komma kann aber auch ein Zusatz stehen.",
)
_FAMILY_WORD = r"(?:[Ff]amil(?:ie|y)|Fam\.)"
_FAMILY_NAME = r"(?:(?P<prefix>[a-z][a-z ]*) )?(?P<name>[^\W\d_][\w'’-]+)"
_FAMILIES = (
    re.compile(rf"{_FAMILY_WORD} {_FAMILY_NAME}(?P<more>)"),
    re.compile(rf"{_FAMILY_NAME},? [(<]?{_FAMILY_WORD}(?: ?[:,] (?P<more>[^()<>;]+))?[)>]?"),
)
FAMILY_ADDITION = "Familie"
_VARIANT_KEYS = ("variants", "pseudonyms", "former_names", "real_names")


@lru_cache(maxsize=4)
def _catalogue(codes: CodeLists) -> Catalogue:
    return FileCatalogue(codes=codes)


def _without_markup(text: str) -> str:
    """Remove the markup that comes with a cell from a web page, or from Markdown."""
    text = re.sub(r"\*\*([^*]+)\*\*", r"\1", text)
    text = re.sub(r"(?i)</?(?:[biu]|em|strong|su[bp]|span|br|a)(?: [^<>]*=[^<>]*| ?/)?>", "", text)
    return re.sub(r"&#?\w{2,8};", lambda entity: html.unescape(entity[0]), text)


def _cell(row: KeyedRow, key: str) -> str:
    text = " ".join((row[key] if row["type"] else _without_markup(row[key])).split()).strip(",; ")
    if text and (is_address_or_id(text) or _SUMMARY.fullmatch(text)):
        row.report(key, _NOT_A_NAME, unreadable=True)
        return ""
    return text


def _words(text: str) -> set[str]:
    return set(fold(text))


class _Reader:
    """Reads names with what the row knows of the person."""

    def __init__(self, row: KeyedRow, codes: CodeLists, dates: Subfields) -> None:
        self._row, self._catalogue, self._dates = row, _catalogue(codes), dates

    def __call__(self, text: str, holds: Holds = Holds.NAME, forename: str = "") -> ReadName:
        country = re.split("[|;\n]", self._row["countries"])[0].strip()
        return read_name(
            text,
            self._catalogue,
            country=country,
            holds=holds,
            forename=forename,
            dates=self._dates,
        )


def name_fields(row: KeyedRow, codes: CodeLists, dates: Subfields) -> list[Field]:
    """Return the 100, followed by all else that the name columns give. Nothing, without a name."""
    read = _Reader(row, codes, dates)
    key = next((key for key in WHOLE_NAME_KEYS if row[key]), "name")
    whole, surname, forename = (_cell(row, one) for one in (key, "surname", "forename"))
    if row["type"] or _marks_prefix(whole):
        fields = _as_exported(whole, surname, forename, row["prefix"])
    elif family := _family(", ".join(filter(None, (surname, forename))) or whole):
        fields = [family]
    else:
        forename = forename or ("" if _has_forenames(whole) else _cell(row, "initials"))
        surname, forename = _in_order(surname, forename)
        if TITLES.match(row["prefix"]) and not row["title"]:
            row = row.moved("prefix", "title")
        for part in ("title", "suffix"):
            if row[part] and not _is_understood(row[part], part, read):
                row.report(part, _NO_TITLE)
                row = row.without(part)
        fields = _read(row, read, key, (whole, surname, forename))
    if not fields:
        return []
    if not KINDS.get(row["kind"].lower(), True):
        row.report("kind", _NO_PERSON)
    heading = fields[0]
    for code, text in (("n", row["numbering"]), ("l", row["addition"])):
        if text and text not in heading.values(code):
            heading = Field(
                "100", (*heading.without(code).subfields, (code, " ".join(text.split())))
            )
    return list(dict.fromkeys([heading, *fields[1:], *_variants(row, read, heading)]))


def names_family(row: KeyedRow) -> bool:
    """Tell whether the row's name is that of a family, without reporting anything."""
    whole = next((row[key] for key in WHOLE_NAME_KEYS if row[key]), "")
    text = ", ".join(filter(None, (row["surname"], row["forename"]))) or whole
    return row["addition"].startswith(FAMILY_ADDITION) or bool(_family(" ".join(text.split())))


def _family(text: str) -> Field | None:
    """Read `Familie von Arnim` or `Mendelssohn (Familie)` as the GND enters a family."""
    found = next(filter(None, (pattern.fullmatch(text) for pattern in _FAMILIES)), None)
    if not found or (found["prefix"] and not _is_prefix(found["prefix"])):
        return None
    addition = " : ".join(filter(None, (FAMILY_ADDITION, found["more"])))
    parts = (("P", found["name"]), ("c", found["prefix"]), ("l", addition))
    return Field("100", tuple(part for part in parts if part[1]))


def _marks_prefix(text: str) -> bool:
    found = names.MARKED_PREFIX.fullmatch(text)
    return bool(found and (found[2].islower() or _words(found[2]) <= prefixes()))


def _has_forenames(whole: str) -> bool:
    return "," in whole or any(word[0].isupper() for word in whole.split()[:-1])


def _in_order(surname: str, forename: str) -> tuple[str, str]:
    """Put back what was moved for sorting, as in `Balzac (de)` and `Henry Sir`."""
    found = re.fullmatch(r"(.+?)(?: \((.+)\)|, (.+))", surname)
    if found and forename and _is_prefix(found[2] or found[3]):
        surname, forename = found[1], f"{forename} {found[2] or found[3]}"
    return surname, re.sub(r"^(.+?),? \(?(Sir|Dame|Lady)\)?$", r"\2 \1", forename)


def _is_prefix(text: str) -> bool:
    return text.islower() and bool(words := _words(text)) and words <= prefixes()


def _is_understood(text: str, part: str, read: _Reader) -> bool:
    """Return whether the name reader keeps a title or a suffix out of forename and surname."""
    text = " ".join(text.split())
    if part == "title":
        name = read("Muster", Holds.SURNAME, f"{text} Anna")
    else:
        name = read(f"Muster, {text}", Holds.SURNAME, "Anna")
    heading = name.best.heading if name.best else Field("100")
    return heading.get("d") == "Anna" and heading.get("a").endswith("Muster")


def _as_exported(whole: str, surname: str, forename: str, prefix: str) -> list[Field]:
    """Take a name as it stands, because the row has a record type and so comes from a catalogue."""
    if surname or (forename and not whole):
        name = names.from_parts(surname, forename, prefix)
    else:
        name = names.from_inverted(whole, prefix)
    has_letters = any(letter.isalnum() for code, value in name if code != "c" for letter in value)
    return [Field("100", name)] if has_letters else []


def _read(row: KeyedRow, read: _Reader, key: str, cells: tuple[str, str, str]) -> list[Field]:
    whole, surname, forename = cells
    if key == "surname_first" and not surname and "," not in whole:
        surname, forename, other = _surname_first(whole)
        if other:
            row.report(key, _DOUBTFUL(why=either(f"{surname}, {forename}", other).message))
        whole = ""
    elif whole and surname and not forename:
        forename = _rest(whole, surname)
    elif whole and forename and not surname and not _words(forename) & _words(whole):
        surname, whole = ("", whole) if "," in whole else (whole, "")
    title, prefix, suffix = (" ".join(row[one].split()) for one in ("title", "prefix", "suffix"))
    if surname and (forename or not whole) and (forename or "," not in surname):
        key = "surname" if row["surname"] else key
        prefix = "" if _words(prefix) <= _words(f"{surname} {forename}") else prefix
        given = " ".join(filter(None, (title, forename, prefix)))
        text = f"{surname}, {suffix}" if suffix else surname
        if given and (_is_prefix(given) or not split_degrees(f"{given} Muster").name.count(" ")):
            # `Herr` and `von` are no forenames.
            name = read(f"{given} {text}")
            whole = "" if _words(whole) <= _words(f"{given} {text}") else whole
        else:
            name = read(text, Holds.SURNAME, given)
    else:
        key = key if whole else "surname" if surname else "forename"
        text = whole or surname or forename
        name = read(_with_parts(text, title, prefix, suffix) if text else "")
    if not name.best:
        return []
    shown = ", ".join(filter(None, (row[key], row["forename"] if key == "surname" else "")))
    for doubt in name.doubts:
        # A column of surnames has settled where the name is split.
        if doubt.kind is not DoubtKind.SPLIT or _words(surname) != _words(
            name.best.heading.get("a")
        ):
            row.report(key, _DOUBTFUL(why=doubt.message), value=shown)
    if not name.doubts and _is_split_otherwise(name.best.heading, whole, surname, forename):
        row.report(key, _OTHERWISE(name=field_label(name.best.heading)), value=shown)
    elif not name.doubts and key == "natural_name" and _is_two_names(name.best.heading, whole):
        row.report(key, _COMMA, value=shown)
    return [*name.fields, *_other_columns(row, read, name, whole if key == "surname" else "")]


def _is_split_otherwise(heading: Field, whole: str, surname: str, forename: str) -> bool:
    """Return whether a heading goes against the comma or the columns that the list has."""
    if not (surname and forename):
        surname, _, forename = whole.partition(",")
    additions = [part.split()[0] for part in heading.get("l").split(",") if part.strip()]
    if heading.get("d").partition(" ")[0] == "The" and heading.get("l"):
        return True
    if forename and heading.get("P") and any(map(is_only_forename, additions)):
        return True
    if not has_forename(forename.partition(",")[0]):
        # A peer is entered under the title, and a ruler under the German form of the name.
        return bool(forename) and not _words(surname) & _words(heading.get("a") or heading.get("P"))
    first = next((word for word in fold(surname) if word not in prefixes()), "")
    return bool(first) and first not in _words(heading.get("a"))


def _is_two_names(heading: Field, whole: str) -> bool:
    """Return whether a whole name was taken for a surname, because a comma follows it."""
    first, comma, rest = whole.partition(",")
    words = first.split()
    is_surname = bool(comma) and len(words) > 1 and heading.get("a") == first
    return is_surname and (has_forename(words[0]) or not has_forename(rest))


def _with_parts(text: str, title: str, prefix: str, suffix: str) -> str:
    """Add to a whole name what stands in columns of its own."""
    title, prefix, suffix = (
        "" if _words(one) <= _words(text) else one for one in (title, prefix, suffix)
    )
    first, comma, rest = text.partition(",")
    if comma:
        text = f"{first}, {title} {rest} {prefix}"
    else:
        *forenames, last = text.split()
        text = " ".join([title, *forenames, prefix, last])
    return f"{text.strip()}, {suffix}" if suffix else text


def _surname_first(text: str) -> tuple[str, str, str]:
    """Split `Kafka Franz`, `Du Breul Jacques` and `Eckher von Kapfing Johann Franz`.

    The third value is another likely reading, if only a guess about a word has decided.
    """
    words = text.split()
    size, rival = 1, 0
    while size < len(words) - 1:
        last, word = words[size - 1 : size + 1]
        is_joined = last.islower() or (size == 1 and _words(last) <= prefixes())
        is_link = word.islower() and sum(one[0].isupper() for one in words[size:]) > 1
        if not (is_joined or is_link):
            roles = roles_of(word)
            if Role.SURNAME not in roles or Role.FORENAME in roles:
                # Spaniards have two surnames, of which the second may also be a forename.
                has_two = Role.SPANISH in roles_of(last) and not is_only_forename(word)
                is_known = is_forename(word) or Role.PATRONYMIC in roles or word.islower()
                is_suffix = re.fullmatch(r"[IVX]+|[JS]r\.?", word)
                if (has_two or is_suffix or not is_known) and words[size + 1][0].isupper():
                    rival = size + 1
                break
            rival = size
        size += 1
    other = f"{' '.join(words[:rival])}, {' '.join(words[rival:])}" if rival else ""
    return " ".join(words[:size]), " ".join(words[size:]), other


def _rest(whole: str, surname: str) -> str:
    """Return the forenames of a name that ends or begins with this surname."""
    if "," in whole:
        return ""
    if whole.endswith(f" {surname}"):
        return whole.removesuffix(surname).strip()
    return whole.removeprefix(surname).strip() if whole.startswith(f"{surname} ") else ""


def _other_columns(row: KeyedRow, read: _Reader, name: ReadName, whole: str) -> Iterator[Field]:
    """Keep what a full name says beyond its parts, and report parts that a full name lacks."""
    said = _words(" ".join(value for field in name.fields for _, value in field.subfields))
    if whole:
        for field in read(whole).fields:
            if field.tag not in ("100", "400"):
                yield field
            elif not _words(field_label(field)) <= said:
                yield Field("400", field.subfields)
        return
    written = said.union(*(_words(row[key]) for key in WHOLE_NAME_KEYS))
    for key in ("surname", "forename") if any(row[key] for key in WHOLE_NAME_KEYS) else ():
        if not _words(row[key]) <= written:
            row.report(key, _NOT_IN_NAME(name=field_label(name.fields[0])))


def _unbracketed(text: str) -> str:
    return text[1:-1] if re.fullmatch(r"\([^()]+\)", text) else text


def _variants(row: KeyedRow, read: _Reader, heading: Field) -> Iterator[Field]:
    forename = heading.get("d")
    for key in _VARIANT_KEYS:
        marker = COLUMNS[key].marker
        holds = Holds.NAME_OR_SURNAME if key in ("former_names", "real_names") else Holds.NAME
        cells = re.split("[\n|]" if "|" in row[key] or row["type"] else "[\n;]", row[key])
        for text in filter(None, map(str.strip, cells)):
            if row["type"] or _marks_prefix(text):
                name = names.from_inverted(text)
            elif not is_address_or_id(text) and (
                best := read(_unbracketed(text), holds, forename).best
            ):
                name = best.heading.subfields
            else:
                row.report(key, _NOT_A_NAME, value=text)
                continue
            if name and (row["type"] or name != heading.subfields):
                yield Field("400", (*name, *([marker] if marker else [])))
