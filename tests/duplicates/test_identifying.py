import pytest

from gndedit.dnb.candidates import CandidateLookup
from gndedit.dnb.service import DnbError
from gndedit.duplicates.identifying import alike_rows, identify
from tests.dnb.server import dnb, idn, stub  # noqa: F401
from tests.dnb.server import person as at_dnb
from tests.duplicates.test_finding import imported
from tests.matching.test_verdict import person

pytestmark = pytest.mark.django_db
BARLACH = "Barlach, Ernst | 1870-1938"


def stored(*texts):
    return imported([person(f"{text} | | 005 Tp3") for text in texts])


def test_the_store_is_searched_under_other_spellings():
    wanted = {
        "Chekhov, Anton": "Čechov, Anton Pavlovič",
        "Tschaikowski, Peter": "Čajkovskij, Pëtr Ilʹič",
        "Čechonte, Antoša": "Tschechonte, Antoscha",
        "Шостакович, Дмитрий": "Šostakovič, Dmitrij",
        "Kokoschak, O.": "Kokoschka, Oskar",
        "Lefort, Gertrud": "Le Fort, Gertrud$cvon",
        "Van Gogh, Vincent": "Gogh, Vincent$cvan",
        "Simberg-Bremer, Anni": "Simberg, Anni",
        "$PFriedrich$nII.": "$PFriedrich$nII.$lPreußen, König",
    }
    ids = stored(*wanted.values())
    found = [identify(person(name)) for name in wanted]
    assert [[one.id for one in each.candidates] for each in found] == [[pk] for pk in ids]
    assert {each.verdict for each in found} == {"doubt"}


def test_years_find_one_of_many_namesakes_in_few_queries(django_assert_max_num_queries):
    crowd = [f"Müller, {name} | {year}" for name in ("Hans", "Otto") for year in range(1830, 1900)]
    *_, wanted = stored(
        *crowd, *["Müller, Otto | 1901-1970"] * 25, "Müller, Hans Georg | 1901-1970"
    )
    for row in ("Müller, Hans | 1901-1970", "Mülller, H. G. | 1902-1970"):
        with django_assert_max_num_queries(25):
            assert identify(person(row)).candidates[0].id == wanted


def test_a_variant_name_is_found_behind_relatives_with_other_forenames():
    relatives = [f"Barlach, Otto | | 400 Barlach, Otto {letter}." for letter in "ABCDFGHKLM"]
    *_, wanted = imported(
        [person(text) for text in (*relatives, "Vogt, Elise | | 400 Barlach, Elise Marie")]
    )
    assert [one.id for one in identify(person("Barlach, Elise")).candidates] == [wanted]


def test_a_claimed_number_may_be_an_address_or_a_former_number():
    (pk,) = stored(f"{BARLACH} | 035 gnd/{idn(1)} | 039 gnd/{idn(2)}")
    for claimed in (f"https://d-nb.info/gnd/{idn(1)}", idn(2)):
        found = identify(person("Barlach, E."), claimed=claimed)
        assert (found.verdict, [one.id for one in found.candidates]) == ("match", [pk])


def test_a_record_of_both_the_store_and_the_dnb_is_one_candidate():
    (pk,) = stored(f"{BARLACH} | 035 gnd/{idn(1)}")
    found = identify(person(BARLACH), extra=[person(f"{BARLACH} | 035 gnd/{idn(1)}")])
    assert (found.verdict, [one.id for one in found.candidates]) == ("match", [pk])
    second = identify(person(BARLACH), extra=[person(f"{BARLACH} | 035 gnd/{idn(2)}")])
    assert (second.verdict, [one.id for one in second.candidates]) == ("doubt", [pk, None])


def test_rows_of_one_person_are_grouped_and_mere_namesakes_are_not():
    rows = [BARLACH, "Weber, Hans", "Barlach, E. | 1870", "Weber, Hans", "Barlach, Ernst | 1950"]
    assert alike_rows(enumerate(map(person, rows))) == [[0, 2]]


def test_the_dnb_is_asked_by_name_then_by_year_and_at_a_pace(dnb):  # noqa: F811
    for count in range(40):
        dnb.hold(at_dnb(idn(count), "Müller, Hans", more=f"548 {1860 + count}$b1950$4datl\n"))
    pauses = []
    row = person("Müller, Dr. Hans G. | 1899")
    extra = CandidateLookup(dnb.sru, pauses.append).candidates(row)
    assert identify(row, extra=extra).candidates[0].gnd == idn(39)
    assert (len(dnb.requests), len(pauses)) == (2, 1)


def test_a_claimed_number_is_fetched_past_a_redirect(dnb):  # noqa: F811
    dnb.hold(stub(idn(1), idn(2)))
    dnb.hold(at_dnb(idn(2), "Barlach, Ernst"))
    extra = CandidateLookup(dnb.sru, lambda seconds: None).candidates(person(BARLACH), idn(1))
    found = identify(person(BARLACH), claimed=idn(1), extra=extra)
    assert (found.verdict, [one.gnd for one in found.candidates]) == ("match", [idn(2)])


def test_a_busy_dnb_is_asked_again_and_a_failure_is_raised(dnb):  # noqa: F811
    dnb.hold(at_dnb(idn(1), "Barlach, Ernst"))
    lookup = CandidateLookup(dnb.sru, lambda seconds: None)
    dnb.script = [503]
    assert len(lookup.candidates(person("Barlach, Ernst"))) == 1
    dnb.script = [503] * 3
    with pytest.raises(DnbError):
        lookup.candidates(person("Barlach, Ernst"))
