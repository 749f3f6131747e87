"""What someone typed, read as names, years, numbers and filters."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from unicodedata import normalize

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from gndedit.assistants.book_name.reader import DoubtKind, read_name
from gndedit.codes.current import current_codes
from gndedit.gnd.catalogue import FileCatalogue
from gndedit.gnd.codes import Table
from gndedit.gnd.limits import QUERY_CHARACTERS, UNSTORABLE
from gndedit.gnd.names import field_label, name_label
from gndedit.gnd.names.degrees import split_degrees
from gndedit.gnd.names.folding import fold, fold_apart, prefixes
from gndedit.records.index import terms
from gndedit.records.index.terms import Kind
from gndedit.records.models.index import IndexedName
from gndedit.search.postings import Clause, first_ids, words_beginning
from gndedit.search.record_filters import ANY_NUMBER, NO_NUMBER, alive
from gndedit.search.registry import FILTERS, BadValue, Filter, Rows
from gndedit.search.spellings import dates_as_years, initials_apart, is_labelled_number

_MOST_WORDS = 16
_MOST_FILTERS = 16
_FILTER = r'(?<!\S)({words}):(?:["„“]([^"“”]*)["“”]?|(\S*))'
# With a number after it, `gnd:` is that number's label.
_GND_AS_FILTER = re.compile(rf"(?<!\S)gnd:(?=(?:{'|'.join(NO_NUMBER + ANY_NUMBER)})(?!\S))", re.I)
_LIKE_A_FILTER = re.compile(r"(?<!\S)([^\s:/]*[^\W\d]):(?!/)(\S+)")
_NAMES_WITH_COLON = 20
_BEFORE_CHRIST = re.compile(r"\b([0-9]{1,4}) ?(?:v\. ?Chr\b\.?|BCE?\b)", re.I)
_YEAR = re.compile(r"v[0-9]{1,4}|[0-9]{3,4}")
_NOT_ONE_NAME = (DoubtKind.BODY, DoubtKind.SEVERAL, DoubtKind.LEFT_OUT)


@dataclass
class Query:
    """A parsed query: its words, its filters, and what could not be read."""

    #: The text without its filters.
    text: str = ""
    #: Its folded words, years included.
    words: list[str] = field(default_factory=list)
    filters: list[Clause] = field(default_factory=list)
    #: A hit has an open flag for one of these reasons. A typed `flag:` goes into `rows`.
    reasons: frozenset[str] = frozenset()
    #: Filters that could not be read. A query that has any finds nothing.
    problems: list[str] = field(default_factory=list)
    #: The years among the words that were typed with a day. A hit was born or died in them.
    dated: frozenset[str] = frozenset()
    #: The letters of the record types that a filter names.
    types: str = ""
    #: The filters that other tables answer, and not the index.
    rows: list[Rows] = field(default_factory=list)
    #: It has a filter that is not for visitors. They must see neither hits nor `problems`.
    private: bool = False
    _begun: dict[str, Clause] = field(default_factory=dict)

    @property
    def surname(self) -> str:
        """Return the first word if a comma marks it as the surname."""
        before, comma, _after = self.text.partition(",")
        return next(iter(fold(before)), "") if comma else ""

    def readings(self, *, initials: bool = False) -> list[list[str]]:
        """List the words as typed, then parted at apostrophes, then without prefixes (`von`).

        With `initials`, the same follow with `JW` as two words.
        """
        text = dates_as_years(self.text)[0]
        found = [self.words]
        for spelt in (text, initials_apart(text)) if initials else (text,):
            apart = fold_apart(spelt)[:_MOST_WORDS]
            for words in (apart, [word for word in apart if word not in prefixes()]):
                if name_words(words) and words not in found:
                    found.append(words)
        return found

    def printed_names(self) -> Iterator[list[str]]:
        """Yield the words of each name that the name reader finds among titles and additions.

        The years stay. A query with words that the reader cannot place yields nothing.
        """
        if len(self.words) < 2:
            return
        read = read_name(self.text, FileCatalogue(codes=current_codes()))
        if not read.best or any(doubt.kind in _NOT_ONE_NAME for doubt in read.doubts):
            return
        years = [word for word in self.words if year_of(word) is not None]
        # A birth name beside the name tells namesakes apart, if the record has it.
        own = [field_label(field) for field in read.fields if field.tag in ("100", "400")]
        labels = [" ".join(own), *(name_label("p", name) for name in read.names)]
        tried = [set(self.words)]
        for label in (*labels, split_degrees(self.text).name):
            every = list(dict.fromkeys([*fold(label), *years]))[:_MOST_WORDS]
            for words in (every, [word for word in every if word not in prefixes()]):
                if name_words(words) and set(words) not in tried:
                    tried.append(set(words))
                    yield words

    def begun(self, word: str) -> Clause:
        """Return the clause for the words with this beginning, cached for the query."""
        if word not in self._begun:
            self._begun[word] = words_beginning(word)
        return self._begun[word]

    def clauses(self, words: list[str]) -> list[Clause]:
        """Return the clauses for the filters and these words. A year matches a lifetime."""
        found = list(self.filters)
        for word in words:
            if (year := year_of(word)) is None:
                found.append(self.begun(word))
            elif word in self.dated:
                found.append((terms.whole(Kind.WORD, word), terms.stated_year(year)))
            else:
                # It may as well be a word of the name: `1860 München`.
                found += [(terms.whole(Kind.WORD, word), *side) for side in alive(year, year)]
        return found


def read_query(text: str, types: str = "") -> Query:
    """Parse a typed query. `types` limits it to the record types with these letters."""
    text, rest = UNSTORABLE.sub(" ", text[:QUERY_CHARACTERS]), text[QUERY_CHARACTERS:]
    text = _GND_AS_FILTER.sub("number:", normalize("NFC", text))
    known = {_without_umlauts(word): one for word, one in FILTERS.items()} | FILTERS
    pattern = re.compile(_FILTER.format(words="|".join(map(re.escape, known))), re.I)
    query = Query(_BEFORE_CHRIST.sub(r"v\1", pattern.sub(" ", text)).strip())
    with_years, query.dated = dates_as_years(query.text)
    query.words = fold(with_years)[:_MOST_WORDS]
    for at, found in enumerate(pattern.finditer(text)):
        chosen, value = known.get(found[1].casefold()), (found[2] or found[3] or "").strip()
        query.private |= bool(chosen and not chosen.public)
        if not value:
            query.problems.append(_("The filter “%s” needs a value after the colon.") % found[0])
            continue
        try:
            if at >= _MOST_FILTERS or not chosen:
                raise BadValue
            _add(query, chosen, value)
        except BadValue as error:
            problem = _("The filter “%s” is not understood.") % found[0]
            query.problems.append(f"{problem} {error}".strip())
    if unknown := _unknown_filter(query):
        query.problems.append(_("There is no filter “%s:”.") % unknown)
    if ":" in rest:
        query.problems.append(_("The query is too long for its filters to be read."))
    if types and (query.words or query.filters or query.rows):
        query.filters.append(of_types(types))
    return query


def _without_umlauts(word: str) -> str:
    return word.replace("ä", "ae").replace("ö", "oe").replace("ü", "ue")


def validate_query(text: str) -> None:
    """Raise `ValidationError` if a filter is unknown or unreadable. It suits a form field."""
    if problems := read_query(text).problems:
        raise ValidationError(" ".join(problems), code="filter")


def _unknown_filter(query: Query) -> str:
    """Return the first word before a colon that neither labels a number nor is part of a name."""
    for found in list(_LIKE_A_FILTER.finditer(query.text))[:_MOST_FILTERS]:
        if not is_labelled_number(found[1], found[2]) and not _is_in_a_name(query, found[0]):
            return found[1]
    return ""


def _is_in_a_name(query: Query, text: str) -> bool:
    """Tell whether a stored name is spelt so, colon and all: `re:publica`."""
    clauses = [query.begun(word) for word in fold(text)[:_MOST_WORDS]]
    names = IndexedName.objects.filter(record__in=first_ids(clauses, _NAMES_WITH_COLON))
    return any(text.casefold() in one.casefold() for one in names.values_list("label", flat=True))


def of_types(types: str) -> Clause:
    """Return the clause for records of any of the types with these letters."""
    return tuple(terms.code(Table.RECORD_TYPE, letter) for letter in types)


def year_of(word: str) -> int | None:
    """Read a word as a year, `v44` as -44. Return None if it is no year."""
    return int(word.replace("v", "-")) if _YEAR.fullmatch(word) else None


def name_words(words: list[str]) -> list[str]:
    """Return the words that are not years."""
    return [word for word in words if year_of(word) is None]


def _add(query: Query, chosen: Filter, value: str) -> None:
    """Add a filter to the query. Raise `BadValue` if its value cannot be read."""
    if not (conditions := chosen.read(value)):
        raise BadValue
    query.filters += [one for one in conditions if not isinstance(one, Rows)]
    query.rows += [one for one in conditions if isinstance(one, Rows)]
    if chosen.name == "type":
        query.types = "".join(one.strip()[-1:] for one in value.lower().split(","))
