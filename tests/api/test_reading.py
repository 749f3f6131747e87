"""Search, records and history in the JSON API, and checking and converting."""

import errno
from io import BytesIO

import pymarc
import pytest

from gndedit.accounts.models import VisitorAccess
from gndedit.gnd.order import with_field
from gndedit.gnd.record import Field
from gndedit.records.flags.findings import raise_flag
from gndedit.records.models import StoredRecord
from gndedit.search.registry import FILTERS
from tests.api.calling import GOETHE, WEIMAR, Api, end, faults
from tests.stored import ARENDT, edit, store


@pytest.fixture
def api(cataloguer):
    return Api(cataloguer, may_write=False)


def noted(text):
    return lambda record: with_field(record, Field("667", (("a", text),)))


def test_a_record_reads_without_knowing_pica(api):
    weimar, goethe = store(WEIMAR), store(GOETHE)
    record = api.get(f"records/{goethe.pk}").json()
    assert record["name"] == "Goethe, Johann Wolfgang von"
    assert record["uri"] == "https://d-nb.info/gnd/118540238"
    assert record["name_parts"]["prefix"] == "von"
    assert record["birth"] == {"date": "1749-08-28", "text": "28.08.1749", "place": None}
    assert record["death"]["place"] == {"name": "Weimar", "id": weimar.pk, "gnd": "4065105-8"}
    assert record["professions"] == [{"name": "Schriftsteller", "id": None, "gnd": None}]
    assert record["countries"] == [{"code": "XA-DE", "label": "Germany"}]
    russian, pseudonym = record["variant_names"]
    assert (russian["script"], pseudonym["kind"]["code"]) == ("Cyrl", "pseu")
    assert record["identifiers"][0]["url"] == "https://www.wikidata.org/wiki/Q5879"
    assert record["publications"][0]["title"] == "Die Leiden des jungen Werthers"
    assert record["sources"] == [{"text": "ADB", "details": None, "url": None}]
    assert api.get("gnd/118540238").json() == record


@pytest.mark.parametrize(
    ("dates", "date", "text"),
    [
        ("548 17XX$b1832$4datl", None, "17XX"),
        ("548 1749$4datl\n548 28.08.17XX$4datx", "1749", "28.08.17XX"),
        ("548 XX.08.1749$4datx", "1749-08", "XX.08.1749"),
    ],
)
def test_a_vague_date_is_no_more_exact_in_iso(api, dates, date, text):
    stored = store(f"005 Tp3\n100 Alt, Anna\n{dates}\n")
    birth = api.get(f"records/{stored.pk}").json()["birth"]
    assert (birth["date"], birth["text"]) == (date, text)


def test_the_etag_changes_with_a_linked_name(api):
    weimar, address = store(WEIMAR), f"/api/v1/records/{store(GOETHE).pk}"
    known = {"If-None-Match": api.client.get(address)["ETag"]}
    assert api.client.get(address, headers=known).status_code == 304
    edit(weimar, lambda r: r.replacing(next(r.positions("151"))[0], Field("151", (("a", "W."),))))
    assert api.client.get(address, headers=known).json()["death"]["place"]["name"] == "W."


def test_a_merged_record_names_its_survivor(api):
    goethe, twin = store(GOETHE), store(f"{ARENDT}035 gnd/11850391X\n")
    end(twin, "010 u\n682 !118540238!Goethe")
    record = api.get(f"records/{twin.pk}").json()
    assert (record["state"], record["merged_into"]["id"]) == ("redirect", goethe.pk)
    assert api.get("gnd/11850391X").json()["id"] == goethe.pk
    assert api.get("suggestions", q="arendt").json() == {"suggestions": []}


def test_only_a_token_shows_the_offices_work(api, editor):
    VisitorAccess.objects.create(may_read=True)
    stored = store()
    raise_flag(stored, "Born in Linden?", by=editor)
    flags = api.get(f"records/{stored.pk}").json()["work"]["flags"]
    assert "Born in Linden?" in [flag["message"] for flag in flags]
    assert Api().get(f"records/{stored.pk}").json()["work"] is None


@pytest.mark.parametrize("asked", [{}, {"q": "arendt"}, {"country": "DE", "years": "1950"}])
def test_following_next_gives_each_hit_once(api, asked):
    wanted = [store().pk for _ in range(5)]
    page = api.get("records", limit=2, **asked).json()
    assert (page["total"], page["total_is_exact"]) == (5, True)
    found = [hit["id"] for hit in page["records"]]
    while page["next"]:
        page = api.client.get(page["next"]).json()
        found += [hit["id"] for hit in page["records"]]
    assert sorted(found) == wanted


def test_the_description_is_the_same_in_both_languages_but_for_every_text(client):
    def leaves(part, path=()):
        if isinstance(part, dict | list):
            for key, value in part.items() if isinstance(part, dict) else enumerate(part):
                yield from leaves(value, (*path, key))
        else:
            yield path, part

    english, german = (
        dict(leaves(client.get("/api/v1/openapi.json", headers={"Accept-Language": one}).json()))
        for one in ("en", "de")
    )
    texts = {path for path in english if path[-1] in ("summary", "description")}
    assert english.keys() == german.keys()
    assert {path for path in english if english[path] != german[path]} <= texts
    alike = {english[path] for path in texts if english[path] == german[path]}
    # Such as the column “ORCID”.
    assert {text for text in alike if " " in text} == set()
    assert german["paths", "/api/v1/records", "get", "parameters", 0, "description"][:5] == "Namen"


def test_every_filter_is_a_parameter(api):
    store(), store(GOETHE)
    described = api.get("openapi.json").json()["paths"]["/api/v1/records"]["get"]["parameters"]
    assert {one.name for one in FILTERS.values()} < {one["name"] for one in described}
    hits = api.get("records", profession="Schrift", place="Weimar", q='"johann').json()
    assert [hit["gnd"] for hit in hits["records"]] == ["118540238"]


def test_a_suggestion_says_which_name_matched(api):
    store()
    (suggestion,) = api.get("suggestions", q="stern, ha", type="p").json()["suggestions"]
    assert suggestion["label"] == "Arendt, Hannah (1906-1975), Philosophin"
    assert suggestion["matched"] == "Stern, Hannah"


def test_the_history_is_paged_and_shows_each_change(api, editor):
    stored = store()
    for text in ("one", "two"):
        edit(stored, noted(text), editor)
    page = api.get(f"records/{stored.pk}/history", limit=2).json()
    assert [(one["version"], one["user"]) for one in page["versions"]] == [
        (3, "editor"),
        (2, "editor"),
    ]
    (change,) = page["versions"][0]["changes"]
    assert (change["before"], change["after"]["pica3"]) == (None, "667 two")
    rest = api.client.get(page["next"]).json()
    assert ([one["action"]["code"] for one in rest["versions"]], rest["next"]) == (["import"], None)


@pytest.mark.parametrize(
    ("address", "status", "code", "fields"),
    [
        ("records?contry=DE", 422, "request-invalid", ["contry"]),
        ("records?type=p&type=g", 422, "request-invalid", ["type"]),
        ("records?limit=0&offset=x", 422, "request-invalid", ["offset", "limit"]),
        ("records?q=a&country=Atlantis", 422, "query-invalid", ["country"]),
        ("records?q=farbe:rot", 422, "query-invalid", ["q"]),
        ("records?place=a%22+flag:open", 422, "query-invalid", ["place"]),
        pytest.param("records?q=" + "a" * 1001, 422, "query-invalid", ["q"], id="long"),
        ("records/7", 404, "not-found", ["id"]),
        ("records/99999999999999999999999", 422, "request-invalid", ["id"]),
        ("gnd/%7Bname%7D", 404, "not-found", ["number"]),
        ("nothing", 404, "not-found", []),
        ("check", 405, "method-not-allowed", []),
    ],
)
def test_an_error_is_json_and_names_the_field(api, address, status, code, fields):
    assert faults(api.client.get(f"/api/v1/{address}")) == (status, code, fields)


def test_errors_are_german_unless_english_is_asked_for(api):
    german = api.client.get("/api/v1/records?limit=0", headers={"Accept-Language": ""})
    assert german.json()["message"] == "limit: Der Wert muss mindestens 1 sein."
    assert api.get("records", limit=0).json()["message"] == "limit: This must be at least 1."


@pytest.mark.parametrize(
    ("failure", "status"), [(OSError(errno.ENOSPC, "full"), 507), (KeyError(), 500)]
)
def test_a_failure_of_the_server_is_json_too(api, monkeypatch, failure, status):
    def fail(*args, **kwargs):
        raise failure

    monkeypatch.setattr("gndedit.api.v1.searching.page_of_hits", fail)
    api.client.raise_request_exception = False
    assert faults(api.get("records"))[0] == status


def test_check_reports_findings_and_broken_records_and_stores_nothing(api):
    text = ARENDT.replace("XA-DE", "XA-QQ") + "\n005 Tp3\n100 Alt, Anna\nno field\n"
    checked = api.send("post", "check", {"text": text}).json()
    assert (checked["valid"], checked["format"]) == (False, "pica3")
    (record,) = checked["records"]
    assert [one["pica3"] for one in record["findings"] if one["level"] == "error"] == ["043 XA-QQ"]
    assert [(one["number"], one["line"]) for one in checked["unread"]] == [(2, 14)]
    assert api.send("post", "check", {"text": ARENDT}).json()["valid"]
    assert not StoredRecord.objects.exists()


def test_convert_gives_what_another_reader_takes_and_names_losses(api):
    converted = api.send("post", "convert", {"text": ARENDT, "to": "marc"}).json()
    (record,) = pymarc.MARCReader(BytesIO(converted["text"].encode()))
    assert record["100"]["a"] == "Arendt, Hannah"
    assert api.send("post", "convert", {"text": ARENDT, "to": "turtle"}).json()["losses"]


@pytest.mark.parametrize(
    ("body", "status", "code", "field"),
    [
        ({"text": "Dear Sir"}, 422, "text-unreadable", "text"),
        ({"text": ARENDT, "format": "marcxml"}, 422, "text-unreadable", "text"),
        ({"text": ARENDT, "format": "xlsx"}, 422, "request-invalid", "format"),
        ({"text": "100 A\ud800"}, 422, "request-invalid", "text"),
        ({"text": "005 Tp3\n100 Alt, Anna\n\n" * 101}, 413, "too-large", "text"),
        ('{"text": ', 400, "body-not-json", "body"),
    ],
)
def test_unusable_input_is_refused(api, body, status, code, field):
    assert faults(api.send("post", "check", body)) == (status, code, [field])


def test_an_uploaded_file_is_no_json(api):
    assert faults(api.client.post("/api/v1/check", {"text": ARENDT}))[1] == "body-not-json"
