"""Code lists, and the tables of them that ship with the package."""

import csv
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from functools import cache
from pathlib import Path

from gndedit.gnd.messages import Text

SHIPPED = Path(__file__).parent / "data"
#: The relation codes of a 550 that names a profession, the characteristic one first.
PROFESSION_CODES = ("berc", "beru")


class Table(StrEnum):
    """Names the code lists."""

    RELATION = "relation"
    RECORD_TYPE = "record-type"
    LEVEL = "level"
    ENTITY = "entity"
    CHANGE = "change"
    SUBSET = "subset"
    USAGE = "usage"
    CONVENTION = "convention"
    COUNTRY = "country"
    SUBJECT_CATEGORY = "subject-category"
    GENDER = "gender"
    LANGUAGE = "language"
    SCRIPT = "script"
    IDENTIFIER_SOURCE = "identifier-source"
    PREFIX_FIRST = "prefix-first"
    PREFIX_AFTER = "prefix-after"
    PREFIX_OTHER = "prefix-other"
    KINSHIP_TERM = "kinship-term"
    COUNTRY_LANGUAGE = "country-language"
    NAME_TYPE = "name-type"
    NOBLE_RANK = "noble-rank"
    RULER_TITLE = "ruler-title"
    CHURCH_TITLE = "church-title"
    RELIGIOUS_TITLE = "religious-title"
    RELIGIOUS_ORDER = "religious-order"
    SAINT_TERM = "saint-term"
    RELATIVE_PHRASE = "relative-phrase"
    FORM_OF_ADDRESS = "form-of-address"
    TERRITORY = "territory"
    PERSONAL_NAME = "personal-name"
    FEATURE_GROUP_1 = "feature-group-1"
    FEATURE_GROUP_2 = "feature-group-2"


@dataclass(frozen=True, slots=True)
class Code:
    """Holds one entry of a code list."""

    table: Table
    code: str
    label: Text
    #: Pairs of tag and record type, spelt `400:p`. A code that names none is allowed anywhere.
    allowed: frozenset[str] = frozenset()
    retired: bool = False
    successor: str = ""
    note: Text = Text("", "")  # noqa: RUF009
    #: MARC's word for it: the `$i` phrase of a relation, the digit of a gender.
    marc: str = ""
    #: Names in the GND ontology; one that holds for a single tag is spelt `530=relatedWork`.
    ontology: str = ""
    #: The languages in which a word of a word list holds, or those of a country.
    languages: tuple[str, ...] = ()
    #: The `$4` codes that mean the same as a CERL type of name.
    equivalents: tuple[str, ...] = ()

    def allows(self, tag: str, record_type: str) -> bool:
        """Return whether the code may stand in this field of this type of record."""
        return not self.allowed or f"{tag}:{record_type}" in self.allowed

    def ontology_name(self, tag: str) -> str:
        """Return the code's name in the GND ontology when it stands in this field."""
        names = {own: name for own, _, name in (n.rpartition("=") for n in self.ontology.split())}
        return names.get(tag) or names.get("", "")


class CodeLists:
    """All code tables, each in the order in which it is offered."""

    def __init__(self, codes: Iterable[Code]) -> None:
        self._tables: dict[Table, dict[str, Code]] = {table: {} for table in Table}
        for code in codes:
            self._tables[code.table][code.code] = code

    def get(self, table: Table, code: str) -> Code | None:
        return self._tables[table].get(code)

    def all(self, table: Table) -> list[Code]:
        return list(self._tables[table].values())

    def offered(self, table: Table, tag: str, record_type: str) -> list[Code]:
        """Return the picklist for a field.

        A `$4` that names no fields is accepted but not offered.
        """
        return [
            code
            for code in self._tables[table].values()
            if not code.retired
            and code.allows(tag, record_type)
            and (code.allowed or table is not Table.RELATION)
        ]


def _read(table: Table) -> Iterable[Code]:
    with (SHIPPED / f"{table}.tsv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE, restval=""):
            yield Code(
                table,
                row["code"],
                Text(row.get("label_en") or row.get("label_de", ""), row.get("label_de", "")),
                allowed=frozenset(
                    f"{entry[:3]}:{letter}"
                    for entry in row.get("allowed", "").split()
                    for letter in entry[4:]
                ),
                retired=bool(row.get("retired")),
                successor=row.get("successor", ""),
                note=Text(row.get("note_en", ""), row.get("note_de", "")),
                marc=row.get("marc", ""),
                ontology=row.get("ontology", ""),
                languages=tuple(row.get("languages", "").split()),
                equivalents=tuple(row.get("equivalents", "").split()),
            )


@cache
def shipped_codes() -> CodeLists:
    """Load the code lists that come with the package, without an admin's changes."""
    return CodeLists(code for table in Table for code in _read(table))
