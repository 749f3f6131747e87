"""Finding the records' tags in XML."""

from random import Random

from gndedit.formats import xml_input

PARTS = [
    *(b"<record>", b"</record>", b"<record/>", b'<m:record a="record">', b"</record:record >"),
    *(b"<records>", b"<recordData>", b"record", b"<", b">", b"</", b" ", b"!", b"<!--", b"-->"),
]


def test_the_short_cut_finds_the_tags_that_the_pattern_finds():
    random = Random(1)
    for _ in range(5000):
        data, start = b"".join(random.choices(PARTS, k=8)), random.randrange(2)
        expected = [found.span() for found in xml_input._RECORD_TAGS.finditer(data, start)]
        assert [found.span() for found in xml_input._record_tags(data, start)] == expected
