"""Proposals and conflicts of a record that is merged away, and redirects that an import brought."""

import pytest

from gndedit.duplicates import deleting, merging
from gndedit.formats.pica3 import parse_line
from gndedit.gnd.messages import GndeditError
from gndedit.gnd.order import with_field
from gndedit.records.models import Outcome, Reason, State
from tests.duplicates.test_merging import A, B, C, fresh, merge, numbered
from tests.review.office import at_level, outcome, setting, update
from tests.stored import ARENDT, edit, lines, store


@pytest.fixture(autouse=True)
def english(client):
    client.defaults["HTTP_ACCEPT_LANGUAGE"] = "en"


def test_a_proposal_is_named_before_a_merge_and_waits_for_its_undo(
    desk, client, cataloguer, editor
):
    survivor, loser = at_level(1), at_level(1, "Stern, Hanna")
    flag = edit(loser, setting("100 Stern, Johanna"), cataloguer).proposal
    address, onward = f"/review/items/{flag.pk}/", f'remains: <a href="/records/{survivor.pk}/"'
    assert address in client.get(f"/duplicates/{survivor.pk}/{loser.pk}/?keep").text
    done = merge(survivor, loser, editor)
    page = client.get(address).text
    assert onward in page
    assert "Johanna" in page
    assert "Which version should apply?" not in page
    client.force_login(cataloguer)
    assert onward in client.get("/review/mine/").text
    merging.undo(done.pk, by=editor)
    assert "cannot be applied" not in client.get("/review/mine/").text
    client.force_login(editor)
    desk(flag, outcome="accepted")
    assert lines(loser, "100") == ["100 Stern, Johanna"]


@pytest.mark.parametrize("is_undone", [False, True])
def test_a_proposal_that_fits_follows_a_merge_and_its_undo(
    is_undone, desk, client, cataloguer, editor
):
    def change(record):
        kept = record.with_fields(one for one in record.fields if one.tag != "550")
        return with_field(setting("670 Brockhaus")(kept), parse_line("400 Anders, Hanna"))

    survivor, loser = at_level(1), at_level(1, "Stern, Hanna")
    edit(loser, lambda record: with_field(record, parse_line("550 Köchin$4beru")))
    flag = edit(loser, change, cataloguer).proposal
    compared = client.get(f"/duplicates/{survivor.pk}/{loser.pk}/?keep").text
    assert f"/review/items/{flag.pk}/" not in compared
    done = merge(survivor, loser, editor)
    if is_undone:
        merging.undo(done.pk, by=editor)
    flag.refresh_from_db()
    target = loser if is_undone else survivor
    assert (flag.record, flag.raised_by) == (target, cataloguer)
    names = lines(fresh(target), "100", "400")
    desk(flag, outcome="accepted", edition=flag.edition)
    assert lines(fresh(target), "550", "670") == ["670 Brockhaus"]
    assert lines(fresh(target), "100", "400") == [*names, "400 Anders, Hanna"]


def test_an_undone_merge_gives_a_proposal_back_what_the_survivor_had(desk, cataloguer, editor):
    def cook(record):
        return with_field(record, parse_line("550 Köchin$4beru"))

    survivor, loser = at_level(1), at_level(1, "Stern, Hanna")
    edit(survivor, cook)
    flag = edit(loser, cook, cataloguer).proposal
    merging.undo(merge(survivor, loser, editor).pk, by=editor)
    flag.refresh_from_db()
    desk(flag, outcome="accepted", edition=flag.edition)
    assert lines(fresh(loser), "550").count("550 Köchin$4beru") == 1


def test_no_side_of_a_conflict_is_chosen_after_a_merge(desk, client, editor):
    loser = update(20, "548 1815$b1852$4datl")
    edit(loser, setting("548 1816$b1852$4datl"), editor)
    update(21, "548 1814$b1852$4datl")
    flag = loser.flags.get(reason=Reason.CONFLICT)
    merge(numbered(ARENDT, B), loser, editor)
    assert 'value="obsolete"' in client.get(f"/review/items/{flag.pk}/").text
    assert "Keep ours" not in client.get(loser.get_absolute_url()).text
    for side in ("accepted", "rejected"):
        desk(flag, outcome=side)
        assert outcome(flag) == ""
    desk(flag, outcome="obsolete")
    assert outcome(flag) == Outcome.OBSOLETE
    assert client.get("/review/").status_code == 200


def test_the_target_of_an_imported_redirect_cannot_be_deleted(editor):
    target, other = numbered(ARENDT, A), numbered(ARENDT, C)
    numbered(f"005 Tp3\n010 zu\n682 !{A}!\n", B)
    with pytest.raises(GndeditError, match=f"imported redirect {B} leads here"):
        deleting.delete(target, by=editor)
    for one in (other, store()):
        deleting.delete(one, by=editor)
        assert fresh(one).state == State.DELETED
