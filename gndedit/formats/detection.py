"""Which format a file is in, judged by its first block."""

import re

from gndedit.formats.cerl.signs import is_cerl
from gndedit.formats.tables.delimited import looks_like_csv

_PICA_TAG = r"[0-2]\d\d[A-Z@](?:/\d{2,3})?"
_PICA_XML = re.compile(r"""picaXML|ppxml|\btag=["'][0-2]\d\d[A-Z@]["']""")
_MARC_XML = re.compile(r"MARC21/slim|<(?:[\w.-]+:)?(?:leader|controlfield)\b")
# The second pattern finds a leader behind a damaged first record.
_MARC = re.compile(r"\A\s*\d{5}(?:.{5}22\d{5}|.{15}4500)|\x1e\x1d\s*\d{5}[a-z]{2}")
_NORMALIZED = re.compile(rf"{_PICA_TAG} \x1f")
_JSON = re.compile(r'\s*(?:\[\s*)?\{\s*["}]|\s*\[\s*\]\s*\Z')
_JSON_LD = re.compile(r'[\s\[]*\{\s*"@(?:context|graph|id)"')
_LINES = {
    "pica3": re.compile(r"\s*(?:(?:\d{3,4}|00[AU])\s+\S|Eingabe: )"),
    "aleph-seq": re.compile(r"\s*\d{9}\s\w{3}..\s[A-Z]\s"),
    "pica-plain": re.compile(rf"\s*{_PICA_TAG} *\$"),
    "pica-winibw": re.compile(rf"\s*{_PICA_TAG} *ƒ"),
}


def detect(sample: str) -> str | None:
    """The name of the format that the start of a file is in, if it is in any."""
    if sample.startswith("PK\x03\x04"):
        return "xlsx"
    if _JSON.match(sample):
        return "jsonld" if _JSON_LD.match(sample) else "cerl-json"
    if sample.lstrip().startswith("@prefix "):
        return "turtle"
    if sample.lstrip().startswith("<"):
        pica, marc = _PICA_XML.search(sample), _MARC_XML.search(sample)
        return "pica-xml" if pica and not (marc and marc.start() < pica.start()) else "marcxml"
    if _MARC.search(sample):
        return "marc"
    if _NORMALIZED.search(sample):
        return "pica"
    if is_cerl(sample):
        return "cerl"
    lines = [line for line in re.split("[\r\n]", sample) if line.strip() and line[:4] != "SET:"]
    hits = {name: sum(1 for line in lines if shape.match(line)) for name, shape in _LINES.items()}
    best = max(hits, key=hits.__getitem__)
    # Prose has the odd line that begins with a number; a file of records has few others.
    if hits[best] and hits[best] * 3 >= len(lines):
        # A title such as `300 Personen` above a short table looks like PICA3.
        return "csv" if hits[best] < 3 and looks_like_csv(sample) else best
    return "csv" if looks_like_csv(sample) else None
