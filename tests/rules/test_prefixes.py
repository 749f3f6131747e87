import pytest

from tests.rules.names import findings, names_after_fix


@pytest.mark.parametrize(
    ("facts", "wrong", "right"),
    [
        ("043 XA-DE", "Von Kleist, Heinrich", "Kleist, Heinrich$cvon"),
        ("043 XA-DE;XA-AT", "Mühlen, Heinrich$cvon zur", "Zur Mühlen, Heinrich$cvon"),
        ("043 XA-DE", "De Boor, Hans Otto", "Boor, Hans Otto$cde"),
        ("043 XA-DE", "Fabio, Udo$cdi", "Di Fabio, Udo"),
        ("043 XD-US", "Braun, Wernher$cvon", "Von Braun, Wernher"),
        ("043 XD-US", "Braun, Wernher von", "Von Braun, Wernher"),
        ("043 XA-DE\n377 fre", "De la Fontaine, Jean", "La Fontaine, Jean$cde"),
        ("043 XA-FR", "D'Alembert, Jean", "Alembert, Jean$cd'"),
        ("043 XA-NL", "Le Long, Isaäc", "Long, Isaäc$cle"),
        ("043 XA-IT\n548 1901$b1974$4datl", "Sica, Vittorio$cde", "De Sica, Vittorio"),
        ("043 XA-SE", "Gardie, Magnus$cde la", "De la Gardie, Magnus"),
        ("043 ZZ", "Dougall, Joyce$cMc", "McDougall, Joyce"),
    ],
)
def test_the_prefix_moves_and_the_old_form_stays_as_a_variant(facts, wrong, right):
    assert names_after_fix(f"{facts}\n100 {wrong}", "prefix-position") == [right, wrong]


def test_a_variant_that_becomes_the_heading_changes_places_with_it():
    text = "043 XD-US\n100 Braun, Wernher$cvon\n400 Von Braun, Wernher"
    assert names_after_fix(text, "prefix-position") == ["Von Braun, Wernher", "Braun, Wernher$cvon"]


def test_a_prefix_leaves_the_forename_without_a_variant():
    assert names_after_fix("100 Hagen, Theodor von", "prefix-position") == ["Hagen, Theodor$cvon"]


@pytest.mark.parametrize(
    "text",
    [
        "043 XA-DE;XD-US\n100 Von Braun, Wernher",
        "043 XA-DE;XD-US\n100 Braun, Wernher$cvon",
        "043 XA-DE;XA-RU\n100 Von Kleist, Heinrich",
        "100 Von Kleist, Heinrich",
        "043 XA-BE\n377 dut\n100 Du Jardin, Thomas",
        "043 XA-DE\n100 Cate, Maria$cten",
        "043 XA-IT\n548 1452$b1519$4datl\n100 Vinci, Leonardo$cda",
        "043 XA-GB\n100 Lovelace, Ada King$cof",
        "043 XB-VN\n100 Van Thieu, Nguyen",
    ],
)
def test_silent_in_any_doubt(text):
    assert findings(text, "prefix-position") == []


def test_one_fix_adds_all_obligatory_forms():
    assert names_after_fix("100 La Fontaine, Jean$cde", "prefix-variant")[1:] == [
        "Fontaine, Jean$cde la",
        "De la Fontaine, Jean",
    ]
