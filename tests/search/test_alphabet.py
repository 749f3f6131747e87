from gndedit.search import alphabet
from tests.stored import store


def labels(page):
    return [name.label for name in page.names]


def test_names_and_variants_are_filed_together_without_non_sorting_parts(db):
    for lines in (
        "005 Tp1\n100 Müller-Brandt, Anna\n400 Bauer, Anna",
        "005 Tp1\n100 Müller, Zoe\n400 Baum, Zoe\n400 Muller, Zoe",
        "005 Tp1\n100 Müller, Hans Peter",
        "005 Tp1\n100 Müller, Hans$cvon",
        "005 Tu1\n130 Die @Räuber",
    ):
        store(lines)
    assert labels(alphabet.page_at("")) == [
        "Bauer, Anna",
        "Baum, Zoe",
        "Müller, Hans von",
        "Müller, Hans Peter",
        "Müller, Zoe",
        "Müller-Brandt, Anna",
        "Muller, Zoe",
        "Die Räuber",
    ]
    assert alphabet.page_at("mueller, z").found.label == "Müller, Zoe"


def test_paging_passes_each_namesake_once_in_both_directions(db, monkeypatch):
    monkeypatch.setattr(alphabet, "PAGE", 3)
    for _ in range(4):
        store("005 Tp1\n100 Müller, Hans\n400 Müller, Hans$cvon")
    pages = [alphabet.page_at("")]
    while pages[-1].later:
        pages.append(alphabet.page_from(pages[-1].later))
    assert [len(page.names) for page in pages] == [3, 3, 2]
    assert len({name.pk for page in pages for name in page.names}) == 8
    assert [alphabet.page_before(page.earlier) for page in pages[1:]] == pages[:-1]
    assert not pages[0].earlier


def test_a_broken_cursor_is_not_found(client, cataloguer):
    client.force_login(cataloguer)
    assert client.get("/index/?from=zz").status_code == 404
    assert client.get("/index/?before=00.1").status_code == 200
