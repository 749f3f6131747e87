"""Checking before the transaction changes no finding, and a batch's queries do not multiply."""

import io

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from benchmarks import records
from gndedit import rules
from gndedit.codes.models import Installation
from gndedit.exchange.exports.select import all_stored, outgoing
from gndedit.exchange.imports.batch import import_batch
from gndedit.exchange.imports.foreseeing import precheck_batch
from gndedit.formats import registry
from gndedit.gnd.record import Field
from gndedit.records.catalogue import StoreCatalogue
from gndedit.records.models import Flag, StoredRecord

pytestmark = pytest.mark.django_db

PERSON = "005 Tp1\n008 piz\n011 f\n100 Arendt, Hannah\n551 !040233499!Hannover$4ortg"
NO_PLACE = "005 Ts1\n150 Hannover\n797 040233499"


def parsed(*texts):
    return [item.record for text in texts for item in registry.parse_text(text)]


def generated(start, stop):
    text = f"<collection>{''.join(records.records(start, stop, seed=1))}</collection>"
    return [item.record for item in registry.read(io.BytesIO(text.encode()))]


def test_a_target_that_arrives_after_the_forecast_still_counts():
    person = parsed(PERSON)
    foreseen = precheck_batch(person)
    import_batch(parsed(NO_PLACE))
    import_batch(person, foreseen=foreseen)
    assert Flag.objects.filter(rule="link-type").count() == 1


def test_flags_are_the_same_with_and_without_forecasts():
    batch = [*generated(0, 100), *parsed(PERSON, NO_PLACE)]

    def flags(foreseen):
        with transaction.atomic():
            import_batch(batch, foreseen=foreseen)
            found = sorted(Flag.objects.values_list("record__heading", "rule", "fingerprint"))
            transaction.set_rollback(True)
        return found

    assert flags(precheck_batch(batch)) == flags(None) != []


def test_a_forecast_that_holds_spares_the_second_check(monkeypatch):
    person = parsed(PERSON.replace("011 f\n", ""))
    foreseen = precheck_batch(person)
    monkeypatch.setattr(rules, "check", None)
    import_batch(person, foreseen=foreseen)
    assert Flag.objects.filter(rule="field-missing", tag="011").exists()


def test_no_query_is_made_for_each_record():
    import_batch(generated(0, 40))
    batch = generated(40, 190)
    with CaptureQueriesContext(connection) as importing:
        import_batch(batch, foreseen=precheck_batch(batch))
    with CaptureQueriesContext(connection) as exporting:
        assert len(list(outgoing(all_stored(), StoreCatalogue()))) == 190
    assert len(importing) <= 50
    assert len(exporting) <= 10


def test_a_forecast_made_under_other_settings_is_dropped():
    import_batch(parsed(NO_PLACE))
    place = StoredRecord.objects.get()
    own_id = Field("marc:035", (("a", f"(DE-Ha1){place.pk}"),))
    (incoming,) = parsed("005 Ts1\n150 Hannover\n670 Atlas")
    batch = [incoming.with_fields((*incoming.fields, own_id))]
    foreseen = precheck_batch(batch)
    Installation.objects.update_or_create(defaults={"isil": "DE-Ha1"})
    import_batch(batch, foreseen=foreseen)
    assert StoredRecord.objects.get() == place
