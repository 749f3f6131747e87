"""The Reconciliation Service API, as OpenRefine and a Python client use it."""

import json

import jsonschema_rs
import pytest

from gndedit.accounts import tokens
from gndedit.accounts.models import VisitorAccess
from gndedit.records.models import StoredRecord
from tests.real_data import DATA, needs_real_data
from tests.stored import store

GOETHE, WEIMAR, SON = "118540238", "4065105-8", "11854022X"
_RECORDS = f"""\
005 Tg1
035 gnd/{WEIMAR}
797 040651053
151 Weimar
451 Vimaria

005 Tp1
008 piz
024 wikidata: Q5879
035 gnd/{GOETHE}
043 XA-DE
100 Goethe, Johann Wolfgang$cvon
375 m
400 Göthe, Wolfgang
400 Gete, Iogann
548 1749$b1832$4datl
548 28.08.1749$b22.03.1832$4datx
550 Schriftsteller$4berc
551 Frankfurt am Main$4ortg
551 !040651053!Weimar$4orts

005 Tp1
035 gnd/{SON}
100 Goethe, August$cvon
548 1789$b1830$4datl

005 Tp1
008 pif
100 $PGoethe$lFamilie

005 Tp3
100 Eck, Eva
548 1900$b1980$4datl
678 $b<script>x</script>
"""
NAME = "Johann Wolfgang von Goethe"


@pytest.fixture
def base(editor):
    for text in _RECORDS.split("\n\n"):
        store(text)
    return f"/reconcile/{tokens.issue(editor)[1]}/"


@pytest.fixture
def eck(base):
    return StoredRecord.objects.get(heading="Eck, Eva")


@pytest.fixture
def ask(client, base):
    def ask(query=None, type=None, **properties):
        values = [{"pid": pid, "v": value} for pid, value in properties.items()]
        sent = {"query": query, "type": type, "properties": values}
        return client.post(base, {"queries": json.dumps({"q0": sent})}).json()["q0"]

    return ask


@pytest.fixture
def extend(client, base):
    def extend(ids, *names, **settings):
        sent = {"ids": ids, "properties": [{"id": one, "settings": settings} for one in names]}
        return client.post(base, {"extend": json.dumps(sent)}).json()

    return extend


def first(answer):
    return next(((one["id"], one["match"]) for one in answer["result"]), None)


def test_a_property_beside_a_bare_id_is_said_to_be_left_out(ask):
    (note,) = ask(GOETHE, dateOfBirth=1950)["notes"]
    assert "dateOfBirth" in note


def test_a_person_is_matched_on_more_than_the_name(ask):
    assert first(ask(NAME)) == (GOETHE, False)
    for year in ("1749", 1749, 1749.0, "1749*", "1749-08-28T00:00Z", ["28.8.1749", None]):
        assert first(ask(NAME, dateOfBirth=year)) == (GOETHE, True), year
    for query, properties in (
        (f"{NAME} (1749–1832)", {}),
        (NAME, {"sameAs": "http://www.wikidata.org/entity/Q5879"}),
        (NAME, {"gndIdentifier": f"https://d-nb.info/gnd/{GOETHE}"}),
        ("Goethe", {"forename": "Johann Wolfgang", "dateOfDeath": "1832"}),
        (None, {"preferredName": NAME, "gndo:dateOfBirthAndDeath": "1749-1832"}),
        (GOETHE, {}),
    ):
        assert first(ask(query, "DifferentiatedPerson", **properties)) == (GOETHE, True), query


def test_a_reconciled_cell_counts_by_its_name_or_id(ask):
    plain = ask(NAME)["result"][0]["score"]
    for place in ({"id": WEIMAR, "name": "Weimar"}, {"id": WEIMAR}):
        assert ask(NAME, placeOfDeath=place)["result"][0]["score"] > plain


def test_what_contradicts_or_cannot_be_read_is_no_match(ask, eck):
    for kind in (None, "Person"):
        assert GOETHE not in str(ask(NAME, kind, dateOfBirth="1901", dateOfDeath="1970")["result"])
    for name, value in (
        ("dateOfDeath", "3/4/1832"),
        ("dateOfDeath", ["1832", "1900"]),
        ("gndIdentifier", SON),
        ("gndIdentifier", "118540239"),
        ("gndIdentifier", f"local:{eck.pk}"),
        ("sameAs", "somewhere"),
    ):
        answer = ask(NAME, dateOfBirth="1749", **{name: value})
        assert (first(answer), bool(answer["notes"])) == ((GOETHE, False), True), value
    answer = ask(NAME, dateOfBirth="1749", shoeSize=42)
    assert first(answer) == (GOETHE, True)
    assert "„shoeSize“" in answer["notes"][0]


def test_other_types_are_found_by_name_and_matched_only_by_number(ask):
    for kind in (None, "PlaceOrGeographicName", ["Work", "PlaceOrGeographicName"]):
        assert first(ask("Vimaria", kind)) == (WEIMAR, False)
        assert first(ask("Weimar", kind, gndIdentifier=WEIMAR)) == (WEIMAR, True)
        assert first(ask("Jena", kind, gndIdentifier=WEIMAR)) == (WEIMAR, False)
    assert first(ask("Weimar", "DifferentiatedPerson")) is None
    assert first(ask(WEIMAR, "Work")) is None
    assert [one["type"][0]["id"] for one in ask("Goethe", "Family")["result"]] == ["Family"]
    assert first(ask(None, sameAs="https://www.wikidata.org/wiki/Q5879")) == (GOETHE, False)


def test_a_local_id_still_resolves_after_the_number_has_come(
    client, base, ask, extend, eck, editor
):
    local = f"local:{eck.pk}"
    assert first(ask("Eva Eck", dateOfBirth=1900)) == (local, True)
    assert extend([local], "gndIdentifier")["rows"] == {local: {"gndIdentifier": []}}
    client.force_login(editor)
    client.post(f"/records/{eck.pk}/number/", {"number": "118607626", "version": eck.version})
    assert first(ask(local)) == first(ask("Eva Eck", dateOfBirth=1900)) == ("118607626", True)
    assert extend([local], "gndIdentifier")["rows"][local]["gndIdentifier"] == [
        {"str": "118607626"}
    ]
    assert "118607626" in client.get(f"{base}preview", {"id": local}).text
    assert client.get(f"/reconcile/view/{local}").url == eck.get_absolute_url()


def test_a_merged_number_leads_to_its_survivor(ask, extend):
    store("005 Tp1\n010 u\n035 gnd/118607626\n100 Alt, Ada\n682 !040651053!Weimar")
    assert extend(["118607626"], "gndIdentifier")["rows"]["118607626"] == {
        "gndIdentifier": [{"str": WEIMAR}]
    }
    assert first(ask("Alt, Ada")) is None


def test_data_extension_gives_lobids_shapes(extend):
    expected = {
        "preferredName": [{"str": "Goethe, Johann Wolfgang von"}],
        "surname": [{"str": "Goethe"}],
        "variantName": [{"str": "Göthe, Wolfgang"}, {"str": "Gete, Iogann"}],
        "dateOfBirth": [{"str": "1749-08-28"}],
        "placeOfBirth": [{"str": "Frankfurt am Main"}],
        "placeOfDeath": [{"id": WEIMAR, "name": "Weimar"}],
        "gender": [{"str": "männlich"}],
        "geographicAreaCode": [{"str": "Deutschland"}],
        "sameAs": [{"str": "http://www.wikidata.org/entity/Q5879"}],
        "placeOfExile": [],
    }
    rows = extend([GOETHE, "local:999"], *expected)["rows"]
    assert rows == {GOETHE: expected, "local:999": {name: [] for name in expected}}
    row = extend([GOETHE], "placeOfDeath", "variantName", content="id", limit="1")["rows"][GOETHE]
    assert row == {"placeOfDeath": [{"str": WEIMAR}], "variantName": expected["variantName"][:1]}


def test_suggestions_come_in_pages_and_take_openrefines_leftovers(client, base):
    def suggested(kind, prefix, **more):
        sent = {"prefix": prefix, "spell": "always", "exact": "false", **more}
        return client.get(f"{base}suggest/{kind}", sent).json()

    def ids(*args, **more):
        return [one["id"] for one in suggested(*args, **more)["result"]]

    assert set(ids("entity", "goet", type="DifferentiatedPerson")) == {GOETHE, SON}
    assert ids("entity", f"https://d-nb.info/gnd/{WEIMAR}") == [WEIMAR]
    assert ids("type", "körp") == ["CorporateBody"]
    assert ids("property", "geburtsd") == ids("property", "dateofbirth")[:1] == ["dateOfBirth"]
    for number in range(12):
        store(f"005 Tp1\n100 Zett, Ida{number}")
    page = suggested("entity", "zett")
    rest = suggested("entity", "zett", cursor=page["cursor"])
    assert len({one["id"] for one in page["result"] + rest["result"]}) == 12
    assert "cursor" not in rest


def test_a_page_of_suggestions_is_filled_from_behind_those_of_another_type(client, base):
    for number in range(12):
        store(f"005 Tp1\n100 Zett, Ida{number}")
    family = store("005 Tp1\n008 pif\n100 $PZettel$lFamilie")
    found = client.get(f"{base}suggest/entity", {"prefix": "zett", "type": "Family"}).json()
    assert [(one["id"], one["notable"][0]["id"]) for one in found["result"]] == [
        (f"local:{family.pk}", "Family")
    ]


def test_a_cell_is_never_a_filter(client, base):
    VisitorAccess.objects.create(may_read=True)
    assert client.get("/reconcile/suggest/entity", {"prefix": "number:none"}).json() == {
        "result": []
    }


def test_the_manifest_repeats_the_token_except_in_a_records_address(client, base):
    manifest = client.get(base).json()
    assert manifest["preview"]["url"] == f"http://testserver{base}preview?id={{{{id}}}}"
    assert manifest["view"]["url"] == "http://testserver/reconcile/view/{{id}}"
    for kind, name, label in ("type", "Work", "Werk"), ("property", "gender", "Geschlecht"):
        service = manifest["suggest"][kind]
        address = service["flyout_service_url"] + service["flyout_service_path"]
        assert label in client.get(address.replace("${id}", name)).json()["html"]


def test_a_preview_may_be_framed_and_shows_text_as_text(client, base, eck):
    response = client.get(f"{base}preview", {"id": f"local:{eck.pk}"})
    assert "X-Frame-Options" not in response
    assert "frame-ancestors" not in response["Content-Security-Policy"]
    flyout = client.get(f"{base}flyout/entity", {"id": f"local:{eck.pk}"}).json()["html"]
    for page in (response.text, flyout):
        assert "&lt;script&gt;" in page
    missing = client.get(f"{base}preview", {"id": "<b>"})
    assert (missing.status_code, "<b>" in missing.text) == (404, False)


def test_a_bad_request_names_its_place(client, base):
    too_many = json.dumps({f"q{at}": {"query": "a"} for at in range(101)})
    for sent, place in (
        ("{", "queries"),
        ("[" * 100_000, "queries"),
        (too_many, "queries"),
        ('{"a": {}}', "queries.a"),
        ('{"a": {"query": []}}', "queries.a.query"),
        ('{"a": {"query": "x", "limit": 1e999}}', "queries.a.limit"),
        ('{"a": {"query": "x", "type": "Q5"}}', "queries.a.type"),
        ('{"a": {"properties": [{"v": 1}]}}', "queries.a.properties.0.pid"),
        ('{"ids": [1], "properties": []}', "extend.ids.0"),
        ('{"ids": [], "properties": [{"id": "P569"}]}', "extend.properties.0.id"),
    ):
        response = client.post(base, {place.partition(".")[0]: sent})
        assert (response.status_code, response.json()["errors"][0]["field"]) == (400, place)


def test_an_odd_cell_does_not_fail_its_batch(ask):
    for text in ("", "\0\ud800", "x" * 5000, "?", "local:" + "9" * 30, '"*:(', "1749"):
        answer = ask(text, dateOfBirth=text, sameAs=text, publication=text)
        assert not any(one["match"] for one in answer["result"])


@needs_real_data
def test_every_answer_follows_its_schema(client, base, ask, extend):
    schemas = {one.name: json.loads(one.read_text()) for one in DATA.glob("reconciliation-0.2/*")}

    def check(name, answer):
        # The other reference is to Swagger's schema of `authentication`, which we do not send.
        schema = json.loads(json.dumps(schemas[f"{name}.json"]))
        schema.get("properties", {}).pop("authentication", None)
        schema["$schema"] = "http://json-schema.org/draft-07/schema#"
        jsonschema_rs.validate(schema, answer, retriever=lambda uri: schemas[uri.split("/")[-1]])

    check("manifest", client.get(base).json())
    check("reconciliation-result-batch", {"a": ask(NAME, dateOfBirth=1749), "b": ask("Weimar")})
    for kind, name in ("entity", "entities"), ("type", "types"), ("property", "properties"):
        answer = client.get(f"{base}suggest/{kind}", {"prefix": "g"}).json()
        assert answer["result"]
        check(f"suggest-{name}-response", answer)
    proposed = client.get(f"{base}properties", {"limit": 100}).json()
    check("data-extension-property-proposal", proposed)
    names = [one["id"] for one in proposed["properties"]]
    check("data-extension-response", extend([GOETHE, WEIMAR, "none"], *names))
    with pytest.raises(jsonschema_rs.ValidationError):
        check("manifest", client.get(base).json() | {"defaultTypes": [{"id": "nameless"}]})


@pytest.mark.slow
def test_a_python_client_reconciles_a_column(live_server, base):
    reconciler, pandas = pytest.importorskip("reconciler"), pytest.importorskip("pandas")
    table = pandas.DataFrame({"name": [NAME, "August Goethe"], "born": ["1749", "1789"]})
    found = reconciler.reconcile(
        table["name"],
        type_id="DifferentiatedPerson",
        property_mapping={"dateOfBirth": table["born"]},
        reconciliation_endpoint=live_server.url + base,
    )
    assert found[["id", "match"]].values.tolist() == [[GOETHE, True], [SON, True]]
