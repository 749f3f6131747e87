from gndedit.editor.findings import findings_on
from gndedit.editor.state import load_state
from gndedit.formats.pica3 import parse_record
from tests.stored import store


def test_the_hint_on_a_name_in_natural_order_stands_before_the_errors(db):
    state = load_state(store("005 Tp1\n008 piz\n011 f\n100 Arendt, Hannah"))
    at, _ = next(state.record.positions("100"))
    typed = parse_record("100 Hannah Arendt\n548 1906$b1975").fields
    state = state.with_record(state.record.replacing(at, *typed))
    first, second, *_ = findings_on(state)
    assert (first.finding.rule, first.finding.subfield, first.blocks) == (
        "natural-order",
        "a",
        False,
    )
    assert second.blocks


def test_only_a_typed_name_gets_the_hint_on_a_code_that_stayed_text(db):
    state = load_state(store("005 Tp1\n100 $PKe$$ha"))
    typed = parse_record("400 Gerard$$bJacobus\n670 Preis in US$$5").fields
    state = state.with_record(state.record.with_fields([*state.record.fields, *typed]))
    found = [one for one in findings_on(state) if one.finding.rule == "code-in-text"]
    assert [(one.tag, one.input, one.blocks) for one in found] == [("400", "sub_a", False)]
