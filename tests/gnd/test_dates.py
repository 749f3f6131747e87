from datetime import datetime

import pytest

from gndedit.formats.pica3 import parse_record
from gndedit.gnd.dates import life_dates, parse_period, period_text, stamp, stamp_agency, stamp_time
from gndedit.gnd.record import Field


@pytest.mark.parametrize(
    ("pica3", "text"),
    [
        ("1749$b1832", "1749-1832"),
        ("1962", "1962-"),
        ("$b1580", "-1580"),
        ("$c1781", "1781"),
        ("$d16. Jh.", "ca. 16. Jh."),
    ],
)
def test_life_dates_as_text_and_back(pica3, text):
    dates = life_dates(parse_record(f"548 1800$4datw\n548 {pica3}$4datl$vADB"))
    assert period_text(dates) == text
    assert parse_period(text) == dates


def test_a_stamp_gives_back_agency_and_moment():
    moment = datetime(2024, 2, 29, 13, 19, 49)
    field = stamp("002", "1250", moment)
    assert field.subfields == (("0", "1250:29-02-24"), ("t", "13:19:49.000"))
    assert (stamp_agency(field), stamp_time(field)) == ("1250", moment)


@pytest.mark.parametrize(
    ("value", "moment"),
    [("1250:01-07-88", datetime(1988, 7, 1)), ("9999:99-99-99", None), ("", None)],
)
def test_the_day_of_a_stamp(value, moment):
    assert stamp_time(Field("001", (("0", value),))) == moment
