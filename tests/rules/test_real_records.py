"""A false alarm costs more than a miss."""

import pytest

from gndedit.formats import registry
from gndedit.formats.base import Read
from gndedit.gnd.record import Record
from gndedit.rules import Level, blocking, check
from tests.real_data import DATA, needs_real_data
from tests.rules.examples import CATALOGUE
from tests.rules.test_every_rule import assert_fixes_work

pytestmark = needs_real_data


def records(name: str) -> list[Record]:
    with (DATA / name).open("rb") as file:
        return [item.record for item in registry.read(file) if isinstance(item, Read)]


def has_error(record: Record) -> bool:
    return any(finding.level is Level.ERROR for finding in check(record, CATALOGUE))


@pytest.mark.parametrize(
    "name", ["goethe.dat", "lovelace.dat", "lovelace.mrc", "mixed-12.dat.gz", "dnb-2025.mrc.gz"]
)
def test_todays_persons_have_no_error(name):
    persons = [record for record in records(name) if record.type == "p"]
    assert persons
    assert [person.gnd_number for person in persons if has_error(person)] == []


def test_todays_file_has_goethe_schiller_lessing_and_wieland():
    surnames = {record.value("100", "a") for record in records("dnb-2025.mrc.gz")}
    assert {"Goethe", "Schiller", "Lessing", "Wieland"} <= surnames


def test_few_persons_have_an_error():
    persons = records("persons-1000.dat")
    assert sum(map(has_error, persons)) < 0.02 * len(persons)


@pytest.mark.parametrize("name", ["persons-1000.dat", "winibw-197.pica3.txt", "k10plus-545.mrc"])
def test_an_unchanged_record_saves_and_its_fixes_work(name):
    for record in records(name):
        findings = check(record, CATALOGUE, record)
        assert blocking(findings, record, record, CATALOGUE) == []
        for finding in findings:
            assert_fixes_work(record, finding, None)
