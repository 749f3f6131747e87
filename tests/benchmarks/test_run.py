"""The benchmark at a tiny size. Its times mean nothing here, and none is looked at."""

import io
import json

import pytest
from click.testing import CliRunner

from benchmarks import records
from benchmarks.__main__ import PARTS, main
from benchmarks.turns import serial_shares
from gndedit import rules
from gndedit.formats import registry
from gndedit.gnd.catalogue import FileCatalogue


def test_a_larger_set_continues_a_smaller_one():
    whole = list(records.records(0, 1100, seed=1))
    assert whole == [*records.records(0, 70, seed=1), *records.records(70, 1100, seed=1)]
    assert whole[:70] != list(records.records(0, 70, seed=2))
    assert 3700 < len("".join(whole).encode()) / 1100 < 4500


def test_the_records_are_sound_and_their_links_lead_somewhere():
    text = f"<collection>{''.join(records.records(0, 200, seed=1))}</collection>"
    read = [item.record for item in registry.read(io.BytesIO(text.encode()))]
    catalogue = FileCatalogue(read)
    assert len(read[records.BIG_PERSON].all("400")) == records.MANY_NAMES
    assert [f for one in read for f in rules.check(one, catalogue) if f.level == "error"] == []
    links = [field.link for one in read for field in one.fields if field.link]
    assert links
    assert all(map(catalogue.resolve, links))


def test_a_file_is_the_same_however_many_processes_write_it(tmp_path, monkeypatch):
    monkeypatch.setattr(records, "_BLOCKS_ALONE", 1)
    records.write(tmp_path / "records.xml", 970, 1030, seed=1)
    text = (tmp_path / "records.xml").read_text("utf-8")
    assert text.split("\n", 2)[2] == "".join(records.records(970, 1030, seed=1)) + "</collection>\n"


def test_the_serial_share_is_the_turns_and_what_follows_them(tmp_path):
    keys = ("process", "ended", "seconds", "processor", "processor_so_far")
    turns = [(1, 5, 1, 0.5, 4.5), (2, 6, 1, 1, 5), (1, 10, 1, 0.5, 9)]
    log = tmp_path / "turns.jsonl"
    log.write_text("\n".join(json.dumps(dict(zip(keys, turn, strict=True))) for turn in turns))
    assert serial_shares(log, ended=11) == (4 / (4 + 8 + 4), 2 / 14)


@pytest.mark.slow
def test_every_request_of_the_benchmark_still_fits_the_server(tmp_path):
    options = ["--size=100", "--seconds=0.5", "--samples=1", "--cataloguers=2", "--rows=6"]
    parts = [f"--part={part}" for part in PARTS if part not in ("convert", "export", "peers")]
    run = CliRunner().invoke(main, [*options, *parts, "--work", tmp_path], catch_exceptions=False)
    results = json.loads((tmp_path / "results-sqlite.json").read_text("utf-8"))["sizes"]["100"]
    for part in ("import", "unchanged", "update", "upload", "sync", "harvest"):
        assert results[part]["records"] == 100
    assert 0 < results["import"]["serial_share"] < 1
    assert results["update"]["growth"] > 1
    assert results["list"]["parts"]["sure"] + results["list"]["parts"]["doubtful"] >= 3
    assert results["latency"]["waiting"] > 5
    assert [row["failed"] for row in results["latency"]["rows"].values() if "failed" in row] == []
    load = results["load"]
    assert (load["failures"], load["lost_saves"]) == ([], 0)
    assert load["saves"] >= 2
    assert "| Rename the much-linked place | 50 B |" in run.output


def test_a_size_that_would_not_be_measured_is_refused(tmp_path):
    run = CliRunner().invoke(main, ["--only", "2000", "--work", tmp_path])
    assert (run.exit_code, "not one of the sizes" in run.output) == (2, True)
