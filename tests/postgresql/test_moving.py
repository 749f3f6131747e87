from tests.durability import inspection, sample
from tests.durability.test_backup import one_more


def test_an_installation_moves_to_postgresql_and_back(install, tmp_path):
    small, large, back = install(postgresql=False), install(), install(postgresql=False)
    small.call(sample.fill)
    rows = small.call(inspection.every_row)
    for source, target in ((small, large), (large, back)):
        source.run("backup", tmp_path / "moving")
        target.run("restore", tmp_path / "moving")
        assert target.call(inspection.every_row) == rows
    assert not (large.home / "gndedit.sqlite3").exists()
    for query in ("Quastenberg", "von", "Квастенберг", "118999990", "Kuastenberk"):
        assert large.run("search", query) == small.run("search", query)
    assert large.call(one_more) == len(rows["records.StoredRecord"]) + 1


def test_a_server_that_is_away_is_named(install):
    lost = install()
    lost.environment["DATABASE_URL"] += "?port=1"
    assert "The database cannot be reached" in lost.run("search", "x", status=2)
