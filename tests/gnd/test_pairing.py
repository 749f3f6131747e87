"""Pairing the fields of two versions."""

from random import Random

from gndedit.gnd import pairing
from gndedit.gnd.record import Field, Link

FIELDS = [
    Field(tag, (("a", value),), link)
    for tag in ("002", "100", "548", "550", "670")
    for value in "xy"
    for link in ([None, Link(idn="1"), Link(idn="2")] if tag in ("100", "550") else [None])
]


def test_the_short_cut_gives_the_pairs_of_the_criteria(monkeypatch):
    random, versions = Random(1), []
    for _ in range(1500):
        old = random.choices(FIELDS, k=random.randrange(7))
        new = [one if random.random() < 0.7 else random.choice(FIELDS) for one in old]
        versions.append((old, new + random.choices(FIELDS, k=random.randrange(2))))
    quick = [pairing.pairing(*both) for both in versions]
    monkeypatch.setattr(pairing, "_plain_pairs", lambda known, new: {})
    assert quick == [pairing.pairing(*both) for both in versions]
