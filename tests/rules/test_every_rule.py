"""What must hold for each rule and each fix."""

from collections import Counter
from dataclasses import replace
from string import Formatter

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from gndedit.formats.pica3 import parse_record
from gndedit.gnd.catalogue import Catalogue, FileCatalogue
from gndedit.gnd.fields import FIELDS
from gndedit.gnd.messages import Text
from gndedit.gnd.record import Field, Record
from gndedit.rules import RULES, Finding, Fix, Level, Rule, blocking, check
from gndedit.rules.context import Case
from tests.rules.examples import CATALOGUE, NEW, PERSON, stored

every_rule = pytest.mark.parametrize("rule", RULES.values(), ids=RULES)


def assert_bilingual(text: Text) -> None:
    english, german = (
        {name for _, name, _, _ in Formatter().parse(form) if name} for form in (text.en, text.de)
    )
    assert english == german <= set(text.values)
    assert text.render("en")
    assert text.render("de") != text.render("en")


def assert_fixes_work(
    record: Record, finding: Finding, saved: Record | None, catalogue: Catalogue = CATALOGUE
) -> None:
    before = check(record, catalogue, saved) if finding.fixes else []
    for fix in finding.fixes:
        assert_bilingual(fix.label)
        fixed = fix.apply(record)
        after = check(fixed, _after(fix, catalogue), saved)
        assert sum(f.rule == finding.rule for f in after) < sum(
            f.rule == finding.rule for f in before
        )
        assert not _errors(after) - _errors(before)
        assert fix.apply(fixed) == fixed
        # A key goes only with its field.
        keys = {field.key for field in fixed.fields}
        lost = Counter(field.tag for field in record.fields if field.key and field.key not in keys)
        assert lost <= _tags(record) - _tags(fixed)


def _after(fix: Fix, catalogue: Catalogue) -> Catalogue:
    """The catalogue once the fix has changed the other records that it concerns."""
    if not fix.others:
        return catalogue
    changed = [other.apply(other.record) for other in fix.others]
    assert [other.apply(one) for other, one in zip(fix.others, changed, strict=True)] == changed
    return FileCatalogue([*getattr(catalogue, "held", ()), *changed])


def _errors(findings: list[Finding]) -> Counter[tuple[str, str]]:
    return Counter((f.rule, f.tag) for f in findings if f.level is Level.ERROR)


def _tags(record: Record) -> Counter[str]:
    return Counter(field.tag for field in record.fields)


def example_of(rule: Rule, *, good: bool = False) -> Record:
    fields = parse_record(rule.good if good else rule.bad).fields
    return Record((*fields, rule.beyond_pica3[good]) if rule.beyond_pica3 else fields)


def with_keys(record: Record) -> Record:
    return record.with_fields(replace(one, key=f"k{at}") for at, one in enumerate(record.fields))


class ExampleCatalogue(FileCatalogue):
    def __init__(self, rule: Rule) -> None:
        self.held = [parse_record(text) for text in rule.others]
        super().__init__(self.held)


def findings_of(rule: Rule, record: Record) -> list[Finding]:
    return [each for each in check(record, ExampleCatalogue(rule), NEW) if each.rule == rule.id]


@every_rule
def test_fires_on_its_bad_example_and_its_fixes_work(rule: Rule):
    for record in (example_of(rule), with_keys(example_of(rule))):
        findings = findings_of(rule, record)
        assert findings
        for finding in findings:
            assert finding.level is rule.level
            assert finding.position is None or record.fields[finding.position].tag == finding.tag
            assert_bilingual(finding.message)
            assert_fixes_work(record, finding, NEW, ExampleCatalogue(rule))


@every_rule
def test_is_silent_on_its_good_example(rule: Rule):
    assert findings_of(rule, with_keys(example_of(rule, good=True))) == []


# Each rule's example meets the fields of all other examples, right and wrong.
NEIGHBOURS = list(
    dict.fromkeys(
        field
        for rule in RULES.values()
        for good in (False, True)
        for field in example_of(rule, good=good).fields
        if field.tag in FIELDS and FIELDS[field.tag].repeatable
    )
)
WITH_FIXES = {
    name: rule
    for name, rule in RULES.items()
    if any(finding.fixes for finding in findings_of(rule, example_of(rule)))
}


@pytest.mark.parametrize("rule", WITH_FIXES.values(), ids=WITH_FIXES)
@settings(derandomize=True, deadline=None, max_examples=10)
@given(st.lists(st.sampled_from(NEIGHBOURS), min_size=1, max_size=6), st.booleans(), st.booleans())
def test_a_fix_removes_its_finding_brings_no_error_and_works_once(rule, more, is_whole, has_keys):
    record = example_of(rule)
    frame = [one for one in parse_record(PERSON).fields if is_whole and not record.first(one.tag)]
    record = record.with_fields((*frame, *record.fields, *more))
    record = with_keys(record) if has_keys else record
    for finding in findings_of(rule, record):
        assert_fixes_work(record, finding, NEW, ExampleCatalogue(rule))


@every_rule
def test_speaks_both_languages(rule: Rule):
    assert_bilingual(rule.title)
    assert_bilingual(rule.explanation)


values = st.text("aBЖ1X-, <>{}\t\xa0\u200b\x98\x9c", max_size=8) | st.sampled_from(
    ["Tp1", "Tnu", "Tu", "tp1", "piz", "s", "gnd", "isni", "nafr", "dat1", "ortg", "DE"]
)
fields = st.builds(
    Field,
    st.sampled_from([*FIELDS, "123", "marc:999"]),
    st.lists(st.tuples(st.sampled_from("aPdcnltx045SuUq"), values), max_size=5).map(tuple),
)


@settings(derandomize=True, deadline=None)
@given(st.lists(fields, max_size=8))
def test_no_record_breaks_a_rule_and_an_unchanged_one_always_saves(some: list[Field]):
    record = Record(tuple(some))
    for finding in check(record, CATALOGUE, NEW):
        assert_bilingual(finding.message)
        for fix in finding.fixes:
            assert fix.apply(fix.apply(record)) == fix.apply(record)
    if some:
        assert blocking(check(record, CATALOGUE, record), record, record, CATALOGUE) == []


def assert_needs_hide_nothing(record: Record, catalogue: Catalogue = CATALOGUE) -> None:
    for saved in (None, NEW):
        case = Case(record, catalogue, saved)
        unmet = [rule for rule in RULES.values() if rule.needs and not rule.needs(case)]
        assert [rule.id for rule in unmet if list(rule.search(case))] == []


@every_rule
def test_no_need_hides_a_finding_in_an_example_or_any_part_of_it(rule: Rule):
    catalogue = ExampleCatalogue(rule)
    for record in (example_of(rule), example_of(rule, good=True)):
        assert_needs_hide_nothing(record, catalogue)
        for at, field in enumerate(record.fields):
            for code, _ in field.subfields:
                assert_needs_hide_nothing(record.replacing(at, field.without(code)), catalogue)


name_words = st.sampled_from(
    ["Anna", "von", "Van", "dʼ", "Mc", "Jr.", "père", "IX", "König", "Heiliger", "Pseudo-", "Ж"]
) | st.sampled_from([" ", ",", ", ", "-", "…", ". . .", "|"])
names = st.builds(
    Field,
    st.sampled_from(["100", "400"]),
    st.dictionaries(
        st.sampled_from("aadPcnlU"), st.lists(name_words, max_size=3).map("".join), max_size=3
    ).map(lambda parts: tuple(parts.items())),
)


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.lists(names, max_size=2), st.lists(fields | st.sampled_from(NEIGHBOURS), max_size=3))
def test_no_need_hides_a_finding_in_any_record(own: list[Field], more: list[Field]):
    assert_needs_hide_nothing(Record((*own, *more)))


@settings(derandomize=True, deadline=None)
@example("\xa0,Ж", "a")
@example("a\xa0b,Ж", "a")
@example("\t,a", "a")
@example("\x98,a\x98", "P")
@example("\x98a,b\x9c", "P")
@example("a\t,a\t", "a")
@given(st.text("abЖ, \xa0\u200b\t\x98\x9c", min_size=1, max_size=10), st.sampled_from("aPl"))
def test_fixes_work_on_any_spelling_of_a_name(text: str, code: str):
    subfields = (("P", "Anna"), (code, text)) if code == "l" else ((code, text),)
    record = stored(PERSON, Field("400", subfields))
    for finding in check(record, CATALOGUE):
        assert_fixes_work(record, finding, None)
