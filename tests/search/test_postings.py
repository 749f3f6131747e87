"""Each way to the lowest ids gives what reading every record would."""

import random
from itertools import product

import pytest

from gndedit.formats.pica3 import parse_record
from gndedit.records.models import Action
from gndedit.records.write.save import Change, save_all
from gndedit.search import inverted, postings
from gndedit.search.query import of_types
from tests.records.edits import edit, variant

SURNAMES = ["Peters"] * 12 + ["Petri"] * 6 + ["Petzold", "Adler", "Adlon"]
FORENAMES = ["Johann"] * 8 + ["Johanna", "Jonas", "Ida"]
WORDS = ["wpeters", "wpeter*", "w_pet", "wpetz*", "wadl*", "wnobody*"]
OTHERS = [None, ("wjohann*",), ("wida",), ("wjona*", "wida"), ("wjohanna", "wjonas")]


def has(name, clause):
    words = [f"w{word}" for word in name.lower().split(", ")]
    return any(
        word.startswith(term.replace("_", "").strip("*"))
        if "*" in term or "_" in term
        else word == term
        for term in clause
        for word in words
    )


@pytest.mark.parametrize("sifted", [1, 3])
def test_the_lowest_ids_are_found_however_dense_they_lie(db, monkeypatch, sifted):
    monkeypatch.setattr(postings, "_SIFTED", sifted)
    monkeypatch.setattr(postings, "_MOST_HELD", 20)
    monkeypatch.setattr(inverted, "_FIRST_STRETCH", 8)
    monkeypatch.setattr(inverted, "_ROWS_A_HIT", 1)
    lot = random.Random(1)
    names = [f"{lot.choice(SURNAMES)}, {lot.choice(FORENAMES)}" for _ in range(120)]
    types = [lot.choice("ppn") for _ in names]
    texts = (f"005 T{letter}3\n100 {name}" for letter, name in zip(types, names, strict=True))
    changes = [Change(parse_record(text)) for text in texts]
    saved = save_all(changes, by=None, action=Action.IMPORT)
    # On PostgreSQL, an edited record's row lies behind all others.
    for one in saved[:20:3]:
        edit(one.stored, variant("Zander"), by=None)
    ids = [one.stored.pk for one in saved]

    for word, other, limit, after in product(WORDS, OTHERS, (3, 50), (0, ids[0] - 1, ids[70])):
        clauses = [(word,), *([other] if other else [])]
        matching = [
            pk
            for pk, name in zip(ids, names, strict=True)
            if pk > after and all(has(name, clause) for clause in clauses)
        ]
        assert postings.first_ids(clauses, limit, after) == matching[:limit], (clauses, after)
        persons = [pk for pk in matching if types[ids.index(pk)] == "p"]
        assert postings.first_ids([*clauses, of_types("p")], limit, after) == persons[:limit]
        if not after:
            subset = postings.Subset((word,))
            assert subset.first_ids([*clauses, of_types("p")], limit) == persons[:limit], clauses
