import pytest

from gndedit.search.engine import search
from tests.stored import store

GOETHE = """\
005 Tp1
024 isni: 0000 0001 2099 9104
035 gnd/118540238
039 gnd/1131918517
100 Goethe, Johann Wolfgang$cvon
400 $T01$UCyrl$Lrus%%Гёте, Иоганн Вольфганг
400 Möller, Johann Philipp$4pseu
"""


@pytest.mark.parametrize(
    "query",
    ["goethe", "Wolfgang Göthe", "moeller joh", "гёте", "118540238", "(DE-588)1131918517"],
)
def test_any_name_or_number_finds_the_record(db, query):
    goethe = store(GOETHE)
    store()
    assert [hit.record for hit in search(query)] == [goethe]


def test_a_preferred_name_comes_before_a_variant(db):
    goethe, moeller = store(GOETHE), store("005 Tp1\n100 Möller, Johann Philipp")
    hits = search("Johann Philipp Möller")
    assert [(hit.record, hit.variant) for hit in hits] == [
        (moeller, ""),
        (goethe, "Möller, Johann Philipp"),
    ]


def test_an_old_number_leads_to_the_record(client, cataloguer):
    client.force_login(cataloguer)
    goethe = store(GOETHE)
    assert client.get("/gnd/1131918517").url == goethe.get_absolute_url()
    assert client.get("/gnd/1").status_code == 404
