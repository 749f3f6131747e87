"""Deciding rows, alone and with a colleague, and taking decisions back."""

from datetime import timedelta

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from gndedit.accounts.models import User
from gndedit.duplicates.deleting import delete
from gndedit.jobs.models import StoredFile
from gndedit.jobs.worker import run_pending
from gndedit.lists.making.composing import to_make
from gndedit.lists.models import PersonList, Row
from gndedit.records.models import Revision, StoredRecord
from gndedit.records.write.withdrawing import withdraw
from tests.lists.sample import HEADER, choose, decisions, make_list, parts
from tests.stored import store

HTMX = {"HX-Request": "true"}


def accept(client, person_list, part, seen_at=None):
    seen_at = seen_at or client.get(f"/lists/{person_list.pk}/?part={part}").context["seen_at"]
    address = f"/lists/{person_list.pk}/accept/?part={part}"
    return client.post(address, {"seen_at": seen_at.isoformat()}, follow=True)


def undo(client, person_list, step=None):
    step = step or client.get(f"/lists/{person_list.pk}/").context["last_step"].pk
    return client.post(f"/lists/{person_list.pk}/undo/", {"step": step}, headers=HTMX)


def as_editor(editor):
    (client := Client()).force_login(editor)
    return client


def test_a_choice_shows_the_next_open_row_and_changes_no_record(client, estate, stored):
    revisions = Revision.objects.count()
    answer = choose(client, estate, 2, f"record:{stored['Jaspers'].pk}")
    assert answer.context["row"].number == 3
    assert choose(client, estate, 4, "skip").context["row"].number == 1
    assert choose(client, estate, 1, "skip").context["row"].number == 3
    assert "All rows are decided." in choose(client, estate, 3, "new").text
    assert decisions(estate) == ["skip", "record", "new", "skip"]
    assert Revision.objects.count() == revisions


def test_the_card_has_all_cells_and_the_candidates_facts_and_reasons(client, estate):
    page = client.get(f"/lists/{estate.pk}/rows/1/")
    assert "A 1" in page.text
    assert "<mark><bdi>Philosophin</bdi></mark>" in page.text
    assert "Stern, Hannah" in page.text
    assert page.context["cards"][0].marks["dates"] == "agrees"


def test_work_in_one_part_stays_in_it(client, estate):
    assert choose(client, estate, 1, "skip", part="sure").context["row"].number == 4
    assert "No row is left in this part." in choose(client, estate, 4, "skip", part="sure").text
    table = client.get(f"/lists/{estate.pk}/?part=done")
    assert [row.number for row in table.context["rows"]] == [1, 4]


def test_sure_matches_are_accepted_and_undone_in_one_step(client, estate, stored):
    assert "2 sure matches are accepted." in accept(client, estate, "sure").text
    assert estate.rows.get(number=4).target == stored["Dominik"]
    assert "none was left" in accept(client, estate, "sure").text
    assert "2 decisions are undone." in undo(client, estate).text
    assert parts(estate) == ["sure", "doubtful", "new", "sure"]


def test_a_match_that_came_after_the_look_is_not_accepted(client, estate):
    estate.rows.filter(number=4).update(matched_at=timezone.now() + timedelta(minutes=1))
    accept(client, estate, "sure")
    assert decisions(estate) == ["record", "", "", ""]


def test_undo_brings_back_the_decision_before_and_only_once(client, estate, stored):
    choose(client, estate, 2, f"record:{stored['Jaspers'].pk}")
    choose(client, estate, 2, "skip")
    step = estate.steps.latest("pk").pk
    assert undo(client, estate, step).context["row"].target == stored["Jaspers"]
    assert "undone already" in undo(client, estate, step).text
    assert decisions(estate)[1] == "record"
    undo(client, estate)
    assert decisions(estate) == [""] * 4


def test_a_repeated_key_makes_one_step(client, estate):
    state = estate.rows.get(number=3).state
    assert [choose(client, estate, 3, "new", state).status_code for _ in range(2)] == [200, 200]
    assert estate.steps.count() == 1


def test_a_page_left_open_does_not_overrule_a_colleague(client, colleague, estate):
    state = estate.rows.get(number=3).state
    choose(colleague, estate, 3, "skip")
    answer = choose(client, estate, 3, "new", state)
    assert answer.status_code == 409
    assert "by colleague" in answer.text
    assert decisions(estate)[2] == "skip"


def test_undo_leaves_what_a_colleague_decided_since(client, colleague, estate):
    accept(client, estate, "sure")
    choose(colleague, estate, 1, "skip")
    assert "1 decision is undone." in undo(client, estate).text
    assert decisions(estate) == ["skip", "", "", ""]


def test_a_row_whose_record_was_made_stays_decided(client, estate, stored):
    choose(client, estate, 3, "new")
    estate.rows.filter(number=3).update(record=stored["Jaspers"], made_version=1)
    assert choose(client, estate, 3, "skip").status_code == 409
    assert "their records were made: 1" in undo(client, estate).text
    assert decisions(estate)[2] == "new"


def test_decisions_and_candidates_follow_a_merge(client, estate, stored, editor):
    loser, survivor = (
        stored["Dominik"],
        store("005 Tp3\n100 Dominik, Hans J.\n548 1872$b1945$4datl"),
    )
    choose(client, estate, 2, f"record:{loser.pk}")
    versions = {"survivor_version": 1, "loser_version": 1}
    as_editor(editor).post(f"/duplicates/{survivor.pk}/{loser.pk}/merge/", versions)
    assert estate.rows.get(number=2).target == survivor
    assert client.get(f"/lists/{estate.pk}/rows/4/").context["cards"][0].stored == survivor
    accept(client, estate, "sure")
    assert estate.rows.get(number=4).record == survivor


def test_a_deleted_record_and_a_place_cannot_be_chosen(client, estate, stored, editor):
    gone = stored["Dominik"]
    as_editor(editor).post(f"/records/{gone.pk}/delete/", {"version": 1, "comment": "Irrtum"})
    for record in (gone, store("005 Tg1\n151 Minden")):
        assert choose(client, estate, 4, f"record:{record.pk}").status_code == 409
    assert "1 row is matched again" in accept(client, estate, "sure").text
    assert decisions(estate) == ["record", "", "", ""]


def test_rows_of_one_person_stand_together_and_can_share_a_record(client, estate, cataloguer):
    rows = "Quandel, Berta;1870-1931;;;\nZeisig, Ernst;1801-1850;;;\nBerta Quandel;1870-1931;;;\n"
    twice = make_list(cataloguer, HEADER + rows)
    assert [row.number for row in client.get(twice.get_absolute_url()).context["rows"]] == [1, 3, 2]
    accept(client, twice, "new")
    assert decisions(twice) == ["", "new", ""]
    first = choose(client, twice, 1, "new").context["model_row"]
    choose(client, twice, 3, f"like:{first.pk}")
    assert twice.rows.get(number=3).same_as == first
    choose(client, twice, 1, "skip")
    assert decisions(twice) == ["skip", "new", ""]
    undo(client, twice)
    assert twice.rows.get(number=3).same_as == first


def test_a_search_by_hand_offers_its_hits_with_reasons(client, estate, stored):
    found = client.get(f"/lists/{estate.pk}/rows/3/search/?q=jaspers", headers=HTMX)
    (card,) = found.context["cards"]
    assert not all(agrees for _, agrees in card.reasons)
    choose(client, estate, 3, card.choice)
    assert (
        client.get(f"/lists/{estate.pk}/rows/3/").context["cards"][-1].stored == stored["Jaspers"]
    )


def test_the_dialog_ticks_those_who_share_the_list(client, colleague, estate, editor):
    users = client.get(estate.get_absolute_url()).context["users"]
    assert {name: is_shared for _, name, is_shared in users} == {"colleague": True, "editor": False}


def test_only_the_owner_shares_and_deletes(client, colleague, estate):
    (stranger := Client()).force_login(User.objects.create_user("stranger", "-"))
    address = estate.get_absolute_url()
    for page in ("", "columns/", "bar/", "job/", "decide/", "rows/1/", "rows/1/search/", "facts/"):
        assert stranger.get(address + page).status_code == 404
    assert choose(stranger, estate, 1, "skip").status_code == 404
    assert "nachlass.csv" in colleague.get("/lists/").text
    assert [colleague.post(address + one).status_code for one in ("share/", "delete/")] == [403] * 2
    client.post(f"{address}share/")
    assert colleague.get(address).status_code == 404
    accept(client, estate, "sure")
    client.post(f"{address}delete/")
    assert [one.objects.count() for one in (PersonList, Row, StoredFile)] == [0, 0, 0]
    assert StoredRecord.objects.count() == 3


@pytest.mark.skipif(connection.vendor != "sqlite", reason="It reads the plans of SQLite.")
def test_the_next_row_is_found_without_sorting_or_reading_the_list(client, estate):
    with CaptureQueriesContext(connection) as queries:
        choose(client, estate, 1, "skip")
    asked = [one["sql"] for one in queries if "lists_row" in one["sql"].partition("FROM")[2]]
    assert asked
    for query in asked:
        plan = str(connection.cursor().execute(f"EXPLAIN QUERY PLAN {query}").fetchall())
        assert not any(sign in plan for sign in ("SCAN lists", "TEMP", "(person_list_id=?)")), query


@pytest.mark.skipif(connection.vendor != "sqlite", reason="It reads the plans of SQLite.")
def test_the_records_to_make_are_counted_from_an_index_alone(estate):
    assert "COVERING INDEX" in to_make(estate).values("number").explain()


def test_sure_rows_whose_record_is_gone_are_matched_again(estate, stored, editor, client):
    delete(stored["Arendt"], by=editor)
    withdraw({stored["Dominik"].pk: 1})
    page = accept(client, estate, "sure").text
    assert "2 rows are matched again" in page
    assert "none was left" not in page
    run_pending()
    assert parts(estate) == ["new", "doubtful", "new", "new"]


def test_a_family_finds_its_record(cataloguer):
    family = store("005 Tp1\n008 pif\n100 $PArnim$lFamilie : 1204-\n")
    names = ("Familie von Arnim", "Arnim, Familie", "Arnim (Familie)", "Fam. Arnim", "Arnim family")
    person_list = make_list(cataloguer, HEADER + "".join(f"{one};;;;A 1\n" for one in names))
    for row in person_list.rows.all():
        assert (row.as_record.values("008"), row.candidates[0]["id"]) == (["pif"], family.pk)


def test_a_household_or_a_house_is_not_taken_for_its_head(cataloguer):
    words = ("Familie", "Fam.", "Erben", "Bankhaus", "Nachlass")
    names = [*(f"{word} Karl Müller" for word in words), "Müller, Karl (Familie)", "Erben, Karel"]
    person_list = make_list(cataloguer, HEADER + "".join(f"{one};;;;A 1\n" for one in names))
    doubted = [bool(row.problems) for row in person_list.rows.order_by("number")]
    assert doubted == [True] * 6 + [False]
