import gzip
import io

import pytest

import gndedit
from tests.real_data import DATA, needs_real_data
from tests.stored import ARENDT

RECORD = gndedit.parse_record(ARENDT)
WITH_A_BROKEN_ONE = f"{ARENDT}\n005 Tp3\nHeidegger\n\n005 Tp3\n100 Jaspers, Karl\n".encode()


def stop(problem):
    raise problem


def test_a_broken_record_is_a_warning_at_the_callers_line_and_reading_goes_on(tmp_path):
    (path := tmp_path / "three.gz").write_bytes(gzip.compress(WITH_A_BROKEN_ONE))
    with pytest.warns(gndedit.UnreadableRecord, match="three.gz: record 2, line 13") as caught:
        names = [record.value("100", "a") for record in gndedit.read(path)]
    assert names == ["Arendt", "Jaspers"]
    (warning,) = caught
    assert warning.filename == __file__
    assert b"Heidegger" in warning.message.item.raw


def test_a_file_in_no_format_is_an_error():
    with pytest.raises(gndedit.GndeditError, match="none of the formats"):
        list(gndedit.read(io.BytesIO(b"\x00\x01\x02")))


@needs_real_data
def test_a_skipped_title_record_is_told():
    with pytest.warns(gndedit.DataWarning, match="Title records skipped: 1"):
        assert len(list(gndedit.read(DATA / "dnb-2025.mrc.gz"))) == 7


def test_a_loss_is_told_and_stopping_at_it_keeps_the_old_file(tmp_path):
    (path := tmp_path / "out.txt").write_text("old")
    path.chmod(0o600)
    with pytest.raises(gndedit.DataWarning, match="No place in cerl"):
        gndedit.write([RECORD], path, "cerl", on_problem=stop)
    assert [one.read_text() for one in tmp_path.iterdir()] == ["old"]
    assert gndedit.write(RECORD, path, "pica3", on_problem=stop) == 1
    assert list(gndedit.read(path)) == [RECORD]
    assert path.stat().st_mode & 0o077 == 0


def test_a_replaced_file_keeps_the_permissions_that_the_umask_would_take(tmp_path):
    (path := tmp_path / "shared.txt").write_text("old")
    path.chmod(0o666)
    gndedit.write(RECORD, path, "pica3")
    assert path.stat().st_mode & 0o777 == 0o666


def test_a_wrong_call_says_what_is_wrong(tmp_path):
    with pytest.raises(gndedit.GndeditError, match="no format “xml”"):
        gndedit.write([RECORD], tmp_path / "out", "xml")
    with pytest.raises(TypeError, match="not str"):
        gndedit.check("persons.xml")
    with pytest.raises(gndedit.GndeditError, match="no rule “spelling”"):
        gndedit.fix(RECORD, rules="spelling")
    assert list(tmp_path.iterdir()) == []
