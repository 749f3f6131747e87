from dataclasses import replace

import pytest

from gndedit.formats.pica3 import parse_record
from gndedit.gnd.order import fields_in_order, with_field, with_values
from gndedit.gnd.record import Field, Notation

RECORD = parse_record("005 Tp1\n100 Arendt, Hannah\n400 Stern, Hannah\n670 M")


def tags(fields):
    return " ".join(field.tag for field in fields)


def test_a_new_field_follows_its_like():
    new = Field("400", (("P", "Anna"),))
    assert with_field(RECORD, new).fields[3] is new


def test_a_first_field_stands_where_its_notation_sorts_it():
    assert tags(with_field(RECORD, Field("548")).fields) == "005 100 400 548 670"
    pica = replace(RECORD, fields=fields_in_order(RECORD, Notation.PICA), notation=Notation.PICA)
    assert tags(with_field(pica, Field("548")).fields) == "005 400 100 670 548"


@pytest.mark.parametrize(
    ("code", "values", "codes"),
    [("c", ["von"], "dca4v"), ("v", ["x", "y"], "da4vv"), ("4", [], "dav")],
)
def test_setting_a_subfield_leaves_the_others_in_order(code, values, codes):
    field = Field("400", (("d", "Hannah"), ("a", "Stern"), ("4", "nafr"), ("v", "ADB")))
    changed = with_values(field, code, values)
    assert "".join(own for own, _ in changed.subfields) == codes
    assert changed.values(code) == values


def test_numbering_of_name_and_title_stay_apart():
    field = Field("400", (("P", "Friedrich"), ("n", "II."), ("t", "Sonaten"), ("n", "1")))
    assert with_values(field, "n", ["2"], in_title=True).values("n") == ["II.", "2"]
    assert with_values(field, "n", ["I."]).values("n") == ["I.", "1"]
