"""Invented names, with the GND's few frequent ones and its long tail."""

from random import Random

_listed = str.split
#: With their share of all persons: 4,000 of a million are called Müller.
_FREQUENT = {
    "Müller": 0.0045, "Schmidt": 0.004, "Meyer": 0.0022, "Schneider": 0.002, "Fischer": 0.002,
    "Weber": 0.0018, "Wagner": 0.0016, "Becker": 0.0014, "Smith": 0.0014, "Wang": 0.0012,
    "Schröder": 0.001, "García": 0.0008, "Kim": 0.0008, "Nowak": 0.0005, "Rossi": 0.0005,
}  # fmt: skip
_BY_THE_TEN_THOUSAND = [name for name, share in _FREQUENT.items() for _ in range(int(share * 1e4))]
_STARTS = _listed("""
    Al An Bach Bal Ber Böh Bran Cas Cor Dal Dür Eck Eng Fal Fer Gar Gold Grün Hal Her Hof Iva
    Jan Kal Kö Kra Lam Lin Mar Mor Neu Nor Ol Pal Pet Ram Ros San Schön Stein Tan Tor Ul Val Wal
    Zim
""")
_MIDDLES = ["", *_listed("a an ar be de den el en er ge i in ke la li ma mer ne o ri sen ta ten u")]
_ENDS = _listed("""
    bach berg bert burg by cke dorf eau er ez feld hardt haus heim hoff ini ius ke ler lin mann
    meier ner ov quist rath sen ski son stein ter ton wald witz ová
""")
_FORENAMES = _listed("""
    Johann Hans Peter Michael Karl Thomas Maria Friedrich Wolfgang Heinrich Andreas Anna Georg
    Christian Wilhelm Paul Klaus Martin Jürgen John David Elisabeth Walter Franz Hermann Ernst
    Barbara Josef Robert Stefan Ursula Otto Günter Susanne Jean Richard Werner Claudia Ludwig
    Sabine José François Giovanni Katharina Monika Rudolf Eva Jan Birgit Helmut Petra Ingrid
    Luise Agnieszka Mehmet Yuki Olga Søren Chiara Ahmad
""")
_TRADES = _listed("""
    Arzt Jurist Lehrer Maler Pfarrer Forscher Ingenieur Historiker Musiker Händler
""")
_WORDS = _listed("""
    Geschichte Untersuchungen über Beiträge zur Entwicklung der des und Theorie Praxis Studien
    Recht Sprache Wirkung Gedichte Briefe Grundlagen Einführung Universität Fakultät
    Gesellschaft
""")
_SCRIPTS = (("Cyrl", 0x430, 32), ("Hebr", 0x5D0, 27), ("Arab", 0x627, 20), ("Hans", 0x4E00, 3000))
#: The place to which every eighth person links.
BIG_PLACE = "Berlin"


def skewed(random: Random, count: int) -> int:
    """A number below `count`. The n-th is drawn about 1/n as often as the first."""
    return int((count + 1) ** random.random()) - 1


def word(number: int) -> str:
    number, start = divmod(number, len(_STARTS))
    number, end = divmod(number, len(_ENDS))
    middle = ""
    while number:
        number, at = divmod(number, len(_MIDDLES))
        middle += _MIDDLES[at]
    return _STARTS[start] + middle + _ENDS[end]


def surname(random: Random) -> str:
    lot = int(random.random() * 10_000)
    if lot < len(_BY_THE_TEN_THOUSAND):
        return _BY_THE_TEN_THOUSAND[lot]
    return word(int(random.random() ** 3 * 1_000_000))


def forename(random: Random) -> str:
    first = _FORENAMES[int(random.random() ** 2 * len(_FORENAMES))]
    return f"{first} {random.choice(_FORENAMES)}" if random.random() < 0.3 else first


def place(number: int) -> str:
    return word(number) if number else BIG_PLACE


def subject(number: int) -> str:
    number, trade = divmod(number, len(_TRADES))
    return word(number) + _TRADES[trade].lower() if number else _TRADES[trade]


def phrase(random: Random, words: int) -> str:
    return " ".join([word(random.randrange(40_000)), *random.choices(_WORDS, k=words)])


def in_other_script(random: Random) -> tuple[str, str]:
    """A script's code, and a name in it."""
    code, first, count = random.choice(_SCRIPTS)
    length = 2 if code == "Hans" else 6
    letters = "".join(chr(first + random.randrange(count)) for _ in range(2 * length))
    return code, f"{letters[:length]}, {letters[length:]}"
