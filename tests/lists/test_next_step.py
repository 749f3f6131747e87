from gndedit.records.work import status
from tests.deliveries.agency import person
from tests.lists.sample import choose


def test_a_record_that_was_sent_back_does_not_wait_for_a_sign_off(
    estate, cataloguer, editor, client
):
    made = person(cataloguer, "Quandel, Berta")
    choose(client, estate, 3, "new")
    estate.rows.filter(number=3).update(record=made)
    for number in (1, 2, 4):
        choose(client, estate, number, "skip")
    assert "waits for an editor’s sign-off" in client.get(estate.get_absolute_url()).text
    status.send_back(made.pk, made.version, by=editor, comment="Quelle?")
    page = client.get(estate.get_absolute_url()).text
    assert "was sent back, and waits for its author" in page
    assert "waits for an editor’s sign-off" not in page
