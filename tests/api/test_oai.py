"""The OAI-PMH provider: its protocol, a real harvester, and one installation following another."""

import io
import urllib.request
from collections import Counter
from datetime import UTC, datetime, timedelta
from urllib.parse import parse_qsl, urlencode

import pytest
from django.db import OperationalError, connection
from django.test.utils import CaptureQueriesContext
from lxml import etree
from oaipmh_scythe import HTTPConfig, Scythe

from gndedit.accounts import tokens
from gndedit.accounts.models import VisitorAccess
from gndedit.api.oai import items, verbs
from gndedit.dnb.oai import Repository
from gndedit.dnb.service import DnbError
from gndedit.duplicates import deleting, merging
from gndedit.exchange.imports.batch import import_batch
from gndedit.formats.pica3 import parse_record
from gndedit.formats.registry import read
from gndedit.gnd.record import Field, Record
from gndedit.records.models import StoredRecord
from gndedit.records.storage.rows import load_record
from gndedit.records.work import status
from gndedit.records.write.withdrawing import withdraw
from tests.deliveries.agency import add, fresh, from_gnd, gnd, numbered, person
from tests.durability.conftest import install  # noqa: F401
from tests.stored import store

pytestmark = pytest.mark.django_db
NAMES = ("Weber, Anna", "Kolbe, Otto", "Lindner, Ruth", "Zander, Emil", "Imhof, Clara")
MARC, DC = "metadataPrefix=MARC21-xml", "metadataPrefix=oai_dc"


@pytest.fixture
def secret(cataloguer):
    return tokens.issue(cataloguer)[1]


@pytest.fixture
def ask(client, secret):
    def ask(query, token=secret):
        response = client.get(f"/oai/?{query}", headers={"Authorization": f"Bearer {token}"})
        assert response.status_code == 200
        return etree.fromstring(response.content)

    return ask


@pytest.fixture
def small_pages(monkeypatch):
    monkeypatch.setattr(verbs, "RECORDS_A_PAGE", 2)
    monkeypatch.setattr(verbs, "HEADERS_A_PAGE", 2)


def texts(answer, name):
    return [one.text for one in answer.iter(f"{{*}}{name}")]


def pages(ask, query, verb="ListRecords"):
    while query:
        yield (answer := ask(f"verb={verb}&{query}"))
        token = answer.findtext(".//{*}resumptionToken")
        query = token and urlencode({"resumptionToken": token})


def ids_in(answer):
    names = answer.iterfind(".//{*}header/{*}identifier")
    return [int(one.text.rpartition("/")[2]) for one in names]


def harvest(ask, query, verb="ListRecords"):
    return [pk for answer in pages(ask, query, verb) for pk in ids_in(answer)]


def several():
    return [from_gnd(name, serial) for serial, name in enumerate(NAMES)]


def dated(stored, moment):
    StoredRecord.objects.filter(pk=stored.pk).update(changed_at=datetime.fromisoformat(moment))


@pytest.mark.parametrize("verb", ["ListRecords", "ListIdentifiers"])
def test_a_harvest_misses_nothing_while_people_edit(ask, small_pages, cataloguer, verb):
    records, seen = several(), []
    StoredRecord.objects.update(changed_at=datetime(2020, 1, 1, tzinfo=UTC))
    for answer in pages(ask, MARC, verb):
        if not seen:
            add(records[0], "680 Schon geerntet")
            add(records[2], "680 Noch nicht geerntet")
            records.append(person(cataloguer, "Neu, Nora"))
        seen += ids_in(answer)
    assert seen == [records[at].pk for at in (0, 1, 3, 4, 0, 2, 5)]
    assert texts(answer, "resumptionToken") == [None]


def test_a_save_that_commits_late_is_not_passed(ask, small_pages, monkeypatch):
    first, *_, late = several()
    # The save becomes visible while the harvest waits, with a time from before.
    earlier = (first.changed_at - timedelta(seconds=1)).isoformat()
    monkeypatch.setattr(items, "wait_for_writers", lambda: dated(late, earlier))
    assert harvest(ask, MARC)[:2] == [late.pk, first.pk]


def test_a_busy_store_says_when_to_come_again(client, secret, monkeypatch):
    def busy():
        raise OperationalError

    monkeypatch.setattr(items, "wait_for_writers", busy)
    headers = {"Authorization": f"Bearer {secret}"}
    response = client.get(f"/oai/?verb=ListRecords&{DC}", headers=headers)
    assert (response.status_code, response["Retry-After"]) == (503, "10")


def test_periods_include_both_ends_and_hold_on_later_pages(ask, small_pages):
    records = several()
    times = ("01T23:59:59.9", "02T00:00:00", "02T12:00:00.5", "02T23:59:59.9", "03T00:00:00")
    for stored, time in zip(records, times, strict=True):
        dated(stored, f"2024-03-{time}Z")
    for period, expected in {
        "from=2024-03-02&until=2024-03-02": records[1:4],
        "from=2024-03-02T12:00:00Z&until=2024-03-02T12:00:00Z": records[2:3],
        "until=2024-03-02T23:59:58Z": records[:3],
        "from=0001-01-01&until=9999-12-31": records,
        "from=9999-12-31": [],
    }.items():
        assert harvest(ask, f"{DC}&{period}") == [one.pk for one in expected], period
    assert texts(ask("verb=Identify"), "earliestDatestamp") == ["2024-03-01T23:59:59Z"]


def test_sets_and_a_later_sign_off(ask, cataloguer, editor):
    place = store("005 Tg1\n151 Weimar\n")
    signed, waiting = (person(cataloguer, name) for name in NAMES[:2])
    StoredRecord.objects.update(changed_at=datetime(2020, 1, 1, tzinfo=UTC))
    status.sign_off(signed.pk, 1, by=editor)
    assert harvest(ask, f"{DC}&set=authorities:geografikum") == [place.pk]
    assert harvest(ask, f"{DC}&set=authorities:person") == [waiting.pk, signed.pk]
    assert len(harvest(ask, f"{DC}&set=authorities")) == 3
    answer = ask(f"verb=ListRecords&{DC}&set=signed-off&from=2021-01-01")
    assert texts(answer, "setSpec") == ["authorities:person", "signed-off"]

    VisitorAccess.objects.create(may_read=True)
    assert "signed-off" in texts(ask("verb=ListSets"), "setSpec")
    for query in ("verb=ListSets", f"verb=ListIdentifiers&{DC}"):
        assert "signed-off" not in texts(ask(query, token=""), "setSpec")

    add(signed, "680 Ungeprüft", cataloguer)
    assert harvest(ask, f"{DC}&set=signed-off") == []
    for stored in (signed, waiting):
        deleting.delete(fresh(stored), by=editor)
    answer = ask(f"verb=ListRecords&{DC}&set=signed-off")
    assert (ids_in(answer), texts(answer, "metadata")) == ([signed.pk], [])


def test_deletions_and_redirects(ask, editor):
    survivor, loser, gone, *_ = several()
    merging.merge(survivor, loser, by=editor)
    deleting.delete(gone, by=editor)

    def get(stored, prefix):
        answer = ask(f"verb=GetRecord&{prefix}&identifier={items.identifier(stored.pk)}")
        if answer.find(".//{*}header").get("status") == "deleted":
            assert answer.find(".//{*}metadata") is None
            return None
        (item,) = read(io.BytesIO(etree.tostring(answer)), "marcxml")
        return item.record

    assert get(loser, MARC).first("682").link.gnd == survivor.gnd
    assert [get(loser, DC), get(gone, DC), get(gone, MARC)] == [None] * 3
    assert get(gone, f"{MARC}-with-deleted").is_deletion


def test_a_record_whose_making_was_undone_is_reported_as_deleted(ask, small_pages, editor):
    made, (imported, *others) = person(editor), several()
    assert withdraw({made.pk: 1, imported.pk: 1}) == {}
    *first, one, other = harvest(ask, f"{MARC}&set=authorities:person")
    assert (first, {one, other}) == ([stored.pk for stored in others], {made.pk, imported.pk})
    for prefix, count in {DC: 2, MARC: 2, f"{MARC}-with-deleted": 1}.items():
        *_, last = pages(ask, prefix)
        assert len(last.findall(".//{*}header[@status='deleted']")) == count


def test_text_stays_text_and_a_page_is_never_empty(ask, small_pages):
    names = [Field("100", (("a", f"Nul{at}"), ("d", "A\x01<b>&"))) for at in range(3)]
    broken = [import_batch([Record((name,))])[0].stored for name in names]
    sound = from_gnd("Müller & <Söhne>, Jörg")
    (answer,) = pages(ask, MARC)
    assert ids_in(answer) == [sound.pk]
    assert [title for one in pages(ask, DC) for title in texts(one, "title")][2:] == [
        "Nul2, A\ufffd<b>&",
        "Müller & <Söhne>, Jörg",
    ]
    answer = ask(f"verb=GetRecord&{MARC}&identifier={items.identifier(broken[0].pk)}")
    assert answer.find("{*}error").get("code") == "cannotDisseminateFormat"


def test_each_mistake_gets_the_protocols_code(ask):
    lists, one = "verb=ListRecords", f"verb=GetRecord&{DC}&identifier="
    mistakes = {
        "badVerb": ["", "verb=identify", "verb=Identify&verb=Identify"],
        "badArgument": [
            *("verb=Identify&set=a", "verb=Identify&%01<=1", lists, f"verb=GetRecord&{DC}", one),
            *(f"{lists}&{DC}&{DC}", f"{lists}&{DC}&resumptionToken=a", f"{lists}&{DC}&set=a b"),
            *(f"{lists}&{DC}&from={day}" for day in ("2024", "2024-02-30", "2024-01-01T10:00:00")),
            *(f"{one}{no_uri}" for no_uri in ("%25zz", "a%23b%23c", "http://[x", ":", "1:a")),
            f"{lists}&{DC}&from=2024-01-02&until=2024-01-01",
            f"{lists}&{DC}&from=2024-01-01&until=2024-01-02T00:00:00Z",
        ],
        "badResumptionToken": [
            "verb=ListSets&resumptionToken=a",
            *(
                f"{lists}&resumptionToken={token}"
                for token in ('"<%00', "x~~~1-1", "oai_dc~x~~1-1", "oai_dc~~x~1-1", "oai_dc~~~1-x")
            ),
        ],
        "cannotDisseminateFormat": [f"{lists}&metadataPrefix=mods"],
        "idDoesNotExist": [
            *(f"{one}{name}" for name in ("1", items.identifier(7), items.identifier("9" * 30))),
            f"{one}https://d-nb.info/gnd/118540238",
            "verb=ListMetadataFormats&identifier=oai:dnb.de/authorities/",
        ],
        "noRecordsMatch": [f"{lists}&{DC}", f"{lists}&{DC}&set=nothing"],
    }
    for code, queries in mistakes.items():
        for query in queries:
            answer = ask(query)
            assert answer.find("{*}error").get("code") == code, query
            repeated = set() if code in ("badVerb", "badArgument") else dict(parse_qsl(query))
            assert set(answer.find("{*}request").attrib) == set(repeated), query


def test_a_page_costs_the_same_queries_however_many_records(ask):
    cost = []
    for serials in (range(2), range(0), range(2, 8)):
        for serial in serials:
            from_gnd(f"Jonas{serial}, Hans", serial)
        with CaptureQueriesContext(connection) as queries:
            ask(f"verb=ListRecords&{MARC}")
        cost.append(len(queries))
    assert cost[1] == cost[2]


@pytest.mark.slow
@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("method", ["GET", "POST"])
def test_a_real_harvester(live_server, secret, editor, small_pages, method):
    *records, gone = several()
    deleting.delete(gone, by=editor)
    config = HTTPConfig(http_method=method, auth=("harvester", secret))
    with Scythe(f"{live_server.url}/oai", http_config=config) as scythe:
        assert scythe.identify().protocolVersion == "2.0"
        assert "oai_dc" in [one.metadataPrefix for one in scythe.list_metadata_formats()]
        assert "authorities:person" in [one.setSpec for one in scythe.list_sets()]
        found = list(scythe.list_records(metadata_prefix="MARC21-xml", set_="authorities:person"))
        assert [one.deleted for one in found] == [False] * 4 + [True]
        assert [one.metadata["controlfield"][0] for one in found[:4]] == [r.idn for r in records]
        headers = list(scythe.list_identifiers(ignore_deleted=True))
        assert len(headers) == 4
        first = scythe.get_record(headers[0].identifier, "oai_dc").metadata
    assert (first["title"], first["identifier"][0]) == (
        ["Weber, Anna"],
        f"https://d-nb.info/gnd/{records[0].gnd}",
    )


@pytest.mark.slow
@pytest.mark.django_db(transaction=True)
def test_one_installation_follows_another(live_server, install, secret, editor, small_pages):  # noqa: F811
    def state():
        return Counter(follower.sql("SELECT gnd, state FROM records_storedrecord"))

    def expected():
        return Counter(StoredRecord.objects.values_list("gnd", "state"))

    survivor, loser, gone, renamed, _ = several()
    local, local_gone = person(editor, "Neu, Nora"), person(editor, "Irrtum, Ida")
    undone = person(editor, "Doppelt, Dora")
    follower = install()
    with pytest.raises(DnbError, match="wants a valid token"):
        Repository(f"{live_server.url}/oai/").record(survivor.idn)
    address = live_server.url.replace("//", f"//sync:{secret}@")
    (item,) = Repository(f"{address}/oai/").record(survivor.idn)
    assert item.record.gnd_number == survivor.gnd
    follower.environment["GNDEDIT_DNB_OAI"] = f"{address}/oai/"
    assert "8 new" in follower.run("sync", "--all", "--since", "2024-01-01")
    assert state() == expected()

    merging.merge(survivor, loser, by=editor)
    for stored in (gone, local_gone):
        deleting.delete(stored, by=editor)
    add(renamed, "400 Sander, Emil", editor)
    import_batch([numbered(load_record(local), 77)])
    import_batch([parse_record(f"005 Tp3\n100 Später, Sina\n035 gnd/{gnd(78)}\n")])
    assert withdraw({undone.pk: 1}) == {}
    assert "1 new, 7 updated" in follower.run("sync", "--all")
    assert state() == expected() + Counter([(None, "deleted")])
    assert "Sander" in str(follower.sql("SELECT subfields FROM records_variantname"))
    assert "0 new, 0 updated" in follower.run("sync", "--all")


@pytest.mark.slow
def test_a_harvester_that_waits_to_be_asked_for_its_password(live_server, secret, client):
    passwords = urllib.request.HTTPPasswordMgrWithDefaultRealm()
    passwords.add_password(None, live_server.url, "harvester", secret)
    opener = urllib.request.build_opener(
        urllib.request.ProxyHandler({}), urllib.request.HTTPBasicAuthHandler(passwords)
    )
    with opener.open(f"{live_server.url}/oai/?verb=Identify") as answer:
        assert b"<repositoryName>" in answer.read()
    # A browser would then send the token to every address, also for another site's form.
    assert "Basic" not in client.get("/oai")["WWW-Authenticate"]
