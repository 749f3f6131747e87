import pytest

from gndedit.formats.pica3 import parse_record
from gndedit.gnd.record import DATES, Field
from gndedit.gnd.works import creator, with_creator, without_creator

WORK = parse_record("005 Tu1\n130 Salome\n430 Salomé$4nafr\n500 Wilde, Oscar$4aut1")
WILDE = (("d", "Oscar"), ("a", "Wilde"))


def test_a_variant_title_is_shown_under_its_creator_and_held_without():
    held = WORK.first("430")
    shown = with_creator(held, creator(WORK))
    assert shown == Field("400", (*WILDE, ("t", "Salomé"), ("4", "nafr")))
    assert without_creator(shown, creator(WORK)) == held


@pytest.mark.parametrize(
    "name", [(("P", "Melmoth"),), (*WILDE, ("x", "Drama")), (*WILDE, (DATES, "1900-"))]
)
def test_a_title_under_another_name_stays_a_400(name):
    field = Field("400", (*name, ("t", "Salomé")))
    assert without_creator(field, creator(WORK)) == field


def test_only_the_first_creator_of_a_work_counts():
    assert creator(parse_record("005 Tu1\n130 Salome\n500 Wilde, Oscar$4auta")) is None
    assert creator(parse_record("005 Tp1\n100 $PAnna\n500 Wilde, Oscar$4aut1")) is None


def test_a_place_creates_as_a_body():
    law = parse_record("005 Tu1\n130 Verfassung\n551 Bayern$4aut1")
    assert with_creator(law.heading, creator(law)).tag == "110"
