"""Which of some records is the person in a row of a list, and whether anybody needs to look.

`score.compare` says how alike two records are. A `match` is taken unseen, so it asks for more: a
date or an identifier beside the name, no contradiction, and no close second. How common the name
is counts too, and so do professions and places that differ.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from gndedit.gnd.catalogue import Catalogue
from gndedit.gnd.codes import PROFESSION_CODES
from gndedit.gnd.messages import Text, in_both_languages
from gndedit.gnd.names import field_label
from gndedit.gnd.record import Record
from gndedit.matching.dates import SAME_YEAR
from gndedit.matching.name_fit import NameFit
from gndedit.matching.names import NameMatch
from gndedit.matching.person import Person
from gndedit.matching.reasons import Aspect, MatchReason
from gndedit.matching.score import POSSIBLE, Likeness, compare, is_comparable
from gndedit.matching.vocabulary import FREQUENT_SURNAMES

#: The points that a match needs, and by how many it must lead.
SURE, LEAD = 5, 2.5
#: From these points on, before the cautions, a candidate is worth a look.
_WORTH_A_LOOK = 1.5
_CLAIMED = 6
# Names with nothing in common. Half a name, as after a marriage, has more.
_UNLIKE = -3.5
# The least that a date or a rare fact must give to carry a match.
_FIRM = 1.5
_MANY_NAMESAKES = 3
_SHORTEST_RARE = 5
_PROFESSIONS = (*PROFESSION_CODES, "")

_NUMBER_FITS = Text("the row gives its number {number}", "die Zeile nennt seine Nummer {number}")
_OTHER_NAME = Text(
    "the names differ: “{ours}” and “{theirs}”", "die Namen weichen ab: „{ours}“ und „{theirs}“"
)
_OTHER_NUMBER = Text(
    "the row gives another GND number, {number}", "die Zeile nennt eine andere GND-Nummer, {number}"
)
_NO_PERSON = Text(
    "this is no current record of a person", "dies ist kein gültiger Datensatz einer Person"
)
_FREQUENT = Text("the surname is very common", "der Nachname ist sehr häufig")
_RARE = Text(
    "the surname is not a common one, and no namesake was found",
    "der Nachname ist nicht häufig, und niemand sonst wurde unter dem Namen gefunden",
)
_NAMESAKES = Text(
    "other persons found under this name: {count}", "weitere Personen mit diesem Namen: {count}"
)
_NOT_TELLING = Text("no forename is written out", "kein Vorname ist ausgeschrieben")
_OTHER_PROFESSION = Text(
    "the professions differ: {ours} and {theirs}", "die Berufe weichen ab: {ours} und {theirs}"
)
_OTHER_PLACES = {
    "ortg": Text(
        "the places of birth differ: {ours} and {theirs}",
        "die Geburtsorte weichen ab: {ours} und {theirs}",
    ),
    "orts": Text(
        "the places of death differ: {ours} and {theirs}",
        "die Sterbeorte weichen ab: {ours} und {theirs}",
    ),
}
_OTHER_GENDER = Text("the gender differs", "das Geschlecht weicht ab")

_WRONG_NUMBER = Text(
    "The number {number} belongs to “{heading}”, which does not fit this row.",
    "Die Nummer {number} gehört zu „{heading}“, was nicht zu dieser Zeile passt.",
)
_UNKNOWN_NUMBER = Text(
    "No record with the number {number} was found, so it could not be checked.",
    "Zur Nummer {number} wurde kein Datensatz gefunden; sie ist daher ungeprüft.",
)
_CLOSE_SECOND = Text(
    "A second record fits nearly as well.", "Ein zweiter Datensatz passt fast ebenso gut."
)
_NAME_ALONE = Text(
    "No year of birth or death and no identifier confirms the name.",
    "Weder ein Geburts- oder Sterbejahr noch eine Standardnummer bestätigt den Namen.",
)
_NO_NAME = Text("The row names nobody.", "Die Zeile nennt keinen Namen.")


class Verdict(StrEnum):
    #: The first candidate is the person, and nobody needs to look.
    MATCH = "match"
    DOUBT = "doubt"
    NONE = "none"


class Claim(StrEnum):
    """Says what became of the GND number that a row gives."""

    NONE = "none"
    CONFIRMED = "confirmed"
    CONTRADICTED = "contradicted"
    UNKNOWN = "unknown"


@dataclass(frozen=True, slots=True)
class Candidate:
    """Holds a record that may be the person, with the reasons for and against."""

    record: Record
    reasons: tuple[MatchReason, ...]

    @property
    def id(self) -> int | None:
        """The id in the store; None for a record that only the DNB has."""
        return self.record.id

    @property
    def gnd(self) -> str:
        return self.record.gnd_number

    @property
    def heading(self) -> str:
        return field_label(self.record.heading) if self.record.heading else ""

    @property
    def dates(self) -> str:
        return Person(self.record).dates

    @property
    def description(self) -> str:
        """The first professions and places."""
        fields = (*self.record.all("550")[:3], *self.record.all("551")[:2])
        return ", ".join(dict.fromkeys(filter(None, map(field_label, fields))))

    @property
    def points(self) -> float:
        return sum(reason.points for reason in self.reasons)

    @property
    def score(self) -> int:
        """The points on a scale from 0 to 100, on which a match needs 80. It is no probability."""
        if self.points <= SURE:
            return max(0, round(80 * self.points / SURE))
        return min(100, round(80 + 2 * (self.points - SURE)))

    def as_json(self) -> dict[str, Any]:
        facts = ("id", "gnd", "heading", "dates", "description", "score")
        reasons = [
            {"aspect": one.aspect.value, "agrees": one.agrees, **in_both_languages(one.text)}
            for one in self.reasons
        ]
        return {**{name: getattr(self, name) for name in facts}, "reasons": reasons}


@dataclass(frozen=True, slots=True)
class Outcome:
    """Holds the verdict on a row and its candidates, the best first."""

    verdict: Verdict
    #: With the verdict `none`, these are namesakes that were ruled out.
    candidates: tuple[Candidate, ...] = ()
    claim: Claim = Claim.NONE
    #: What concerns the row as a whole, such as why it is no match.
    notes: tuple[Text, ...] = ()

    def as_json(self) -> dict[str, Any]:
        return {
            "verdict": self.verdict.value,
            "claim": self.claim.value,
            "notes": list(map(in_both_languages, self.notes)),
            "candidates": [one.as_json() for one in self.candidates],
        }


def as_candidate(row: Record, record: Record, catalogue: Catalogue) -> Candidate:
    """Compare a row with a record that a user chose, however unlike they are."""
    person, other = Person(row), Person(record)
    likeness = compare(person, other, catalogue, is_vouched=True)
    return Candidate(record, (*_with_name(person, other, likeness), *_cautions(person, other)))


def judge(
    row: Record,
    others: Iterable[Record],
    catalogue: Catalogue,
    *,
    number: str = "",
    numbered: Record | None = None,
    limit: int = 5,
) -> Outcome:
    """Rank the records that may be the row's person, and give the verdict.

    `number` is the GND number that the row gives, and `numbered` the record that has it, if known.
    It is not among `others`.
    """
    person = Person(row)
    persons = (Person(one) for one in others if is_comparable(one))
    alike = [(one, found) for one in persons if (found := compare(person, one, catalogue)).reasons]
    named = [found.name.points for _, found in alike if found.name]
    candidates = []
    for other, found in alike:
        reasons = [*_with_name(person, other, found), *_cautions(person, other)]
        if found.name:
            # Those whose name fits less well are no namesakes of this one.
            namesakes = sum(points >= found.name.points - 0.5 for points in named) - 1
            reasons += _commonness(found.name, namesakes)
        if number and other.record.gnd_number:
            reasons.append(MatchReason(-1, _OTHER_NUMBER(number=number), Aspect.IDENTIFIER))
        candidates.append(Candidate(other.record, tuple(reasons)))
    # Of equals, the very same spelling comes first.
    grades = [found.name.match if found.name else NameMatch.PARTLY for _, found in alike]
    order = sorted(zip(candidates, grades, strict=True), key=lambda one: (-one[0].points, -one[1]))
    ranked = [candidate for candidate, _ in order]
    if numbered:
        return _with_claim(_claimed(person, numbered, number, catalogue), ranked, number, limit)
    best = tuple(ranked[:limit])
    if number:
        return Outcome(Verdict.DOUBT, best, Claim.UNKNOWN, (_UNKNOWN_NUMBER(number=number),))
    if not any(_is_worth_a_look(person, found) for _, found in alike):
        return Outcome(Verdict.NONE, best, notes=() if person.names else (_NO_NAME,))
    if not _is_sure(ranked[0]):
        return Outcome(Verdict.DOUBT, best, notes=() if _is_firm(ranked[0]) else (_NAME_ALONE,))
    if ranked[1:] and _is_close(ranked[0], ranked[1]):
        return Outcome(Verdict.DOUBT, best, notes=(_CLOSE_SECOND,))
    return Outcome(Verdict.MATCH, best)


def _with_name(person: Person, other: Person, likeness: Likeness) -> list[MatchReason]:
    """Return the reasons, and say so if the names have nothing in common."""
    if any(reason.aspect is Aspect.NAME for reason in likeness.reasons) or not person.names:
        return list(likeness.reasons)
    theirs = field_label(other.record.heading) if other.record.heading else ""
    text = _OTHER_NAME(ours=person.names[0].label, theirs=theirs)
    return [MatchReason(_UNLIKE, text, Aspect.NAME), *likeness.reasons]


def _cautions(person: Person, other: Person) -> Iterator[MatchReason]:
    """Yield differences that may be a matter of wording, and so only keep a pair from a match."""
    ours, theirs = (_labels(one, "550", _PROFESSIONS) for one in (person, other))
    if ours and theirs and not _share_a_profession(person, other):
        text = _OTHER_PROFESSION(ours=ours[0], theirs=theirs[0])
        yield MatchReason(-1, text, Aspect.PROFESSION)
    for code, text in _OTHER_PLACES.items():
        ours, theirs = (_labels(one, "551", (code,)) for one in (person, other))
        if ours and theirs and _place_words(person).isdisjoint(_place_words(other)):
            yield MatchReason(-1, text(ours=ours[0], theirs=theirs[0]), Aspect.PLACE)
            break
    genders = [set(one.record.values("375")) for one in (person, other)]
    if all(genders) and genders[0].isdisjoint(genders[1]):
        yield MatchReason(-2, _OTHER_GENDER)


def _labels(person: Person, tag: str, codes: Sequence[str]) -> list[str]:
    return [field_label(one) for one in person.record.all(tag) if one.get("4") in codes]


def _share_a_profession(person: Person, other: Person) -> bool:
    """Also take a `Landschaftsmaler` for a `Maler`."""
    return any(
        word.endswith(key[-1])
        for of, to in ((person, other), (other, person))
        for key, fact in of.facts.items()
        if fact.aspect is Aspect.PROFESSION
        for word in to.described_as
    )


def _place_words(person: Person) -> set[str]:
    return {key[0] for key, fact in person.facts.items() if fact.aspect is Aspect.PLACE}


def _commonness(fit: NameFit, namesakes: int) -> Iterator[MatchReason]:
    """Weigh how many bear the name. Finding no namesake counts little: the store may be small."""
    names = (fit.ours, fit.theirs)
    is_frequent = any(one.surnames[0] in FREQUENT_SURNAMES for one in names)
    is_telling = any(one.is_telling for one in names)
    if not is_telling and fit.points >= POSSIBLE:
        yield MatchReason(-1, _NOT_TELLING, Aspect.NAME)
    if is_frequent:
        yield MatchReason(-1, _FREQUENT, Aspect.NAMESAKES)
    if namesakes:
        points = 0 if namesakes < _MANY_NAMESAKES else -0.5 if is_frequent else -1
        yield MatchReason(points, _NAMESAKES(count=namesakes), Aspect.NAMESAKES)
    elif not is_frequent and len(fit.theirs.surnames[0]) >= _SHORTEST_RARE:
        yield MatchReason(0.5, _RARE, Aspect.NAMESAKES)


def _is_worth_a_look(person: Person, likeness: Likeness) -> bool:
    # A bare surname cannot earn more.
    is_bare = bool(person.names) and not person.names[0].forenames
    return likeness.points >= _WORTH_A_LOOK - 0.5 * is_bare


def _points(candidate: Candidate, *aspects: Aspect) -> list[float]:
    return [reason.points for reason in candidate.reasons if reason.aspect in aspects]


def _is_vouched(candidate: Candidate) -> bool:
    return sum(_points(candidate, Aspect.IDENTIFIER)) > 0


def _is_firm(candidate: Candidate) -> bool:
    """Return whether more agrees than father and son would share: name, profession and place."""
    best = max(_points(candidate, Aspect.DATES, Aspect.IDENTIFIER, Aspect.OTHER), default=0)
    return best >= _FIRM or sum(_points(candidate, Aspect.DATES)) >= SAME_YEAR


def _is_sure(candidate: Candidate) -> bool:
    hard = _points(candidate, Aspect.DATES, Aspect.IDENTIFIER)
    least_name, least_hard = (_UNLIKE, -1.5) if _is_vouched(candidate) else (0, 0)
    return (
        candidate.points >= SURE
        and _is_firm(candidate)
        and max(_points(candidate, Aspect.NAME), default=_UNLIKE) > least_name
        and min(hard, default=0) >= least_hard
    )


def _is_close(best: Candidate, second: Candidate) -> bool:
    if _is_vouched(best) and not _is_vouched(second):
        return best.points - second.points < LEAD
    return best.points - second.points < LEAD or _is_sure(second)


def _claimed(person: Person, record: Record, number: str, catalogue: Catalogue) -> Candidate:
    """Check the record that a row names by number. The number counts only if the rest fits."""
    found = as_candidate(person.record, record, catalogue)
    reasons = list(found.reasons)
    if not is_comparable(record):
        reasons.append(MatchReason(-_CLAIMED, _NO_PERSON))
    text = _NUMBER_FITS(number=number)
    trusted = Candidate(record, (MatchReason(_CLAIMED, text, Aspect.IDENTIFIER), *reasons))
    if is_comparable(record) and _is_sure(trusted):
        return trusted
    return Candidate(record, (MatchReason(1, text, Aspect.IDENTIFIER), *reasons))


def _with_claim(claimed: Candidate, ranked: list[Candidate], number: str, limit: int) -> Outcome:
    if claimed.reasons[0].points == _CLAIMED:
        best = (claimed, *ranked)[:limit]
        # A namesake who fits much better suggests that the wrong one's number was copied.
        rivals = filter(_is_sure, map(_unclaimed, ranked))
        if any(rival.points - (claimed.points - _CLAIMED) >= _FIRM for rival in rivals):
            return Outcome(Verdict.DOUBT, best, Claim.CONFIRMED, (_CLOSE_SECOND,))
        return Outcome(Verdict.MATCH, best, Claim.CONFIRMED)
    shown = sorted((*ranked[: limit - 1], claimed), key=lambda one: -one.points)
    note = _WRONG_NUMBER(number=number, heading=claimed.heading)
    return Outcome(Verdict.DOUBT, tuple(shown), Claim.CONTRADICTED, (note,))


def _unclaimed(candidate: Candidate) -> Candidate:
    """Return the candidate as it would stand if the row gave no number."""
    kept = (one for one in candidate.reasons if one.text.en != _OTHER_NUMBER.en)
    return Candidate(candidate.record, tuple(kept))
