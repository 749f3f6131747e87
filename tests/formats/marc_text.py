"""MARC fixtures as lines of text. pymarc makes the bytes, so they owe nothing to our writer."""

import pymarc

from tests.formats.conversions import delivered
from tests.formats.lossless import marc_records

LEADER = "00000nz  a2200000nc 4500"


def marc(text, format_name="marc", leader=LEADER):
    """`100 1# $aMöwe, Ida <<von>>`, where the brackets stand for the non-sorting marks."""
    record = pymarc.Record(leader=leader, force_utf8=True)
    for line in text.replace("<<", "\x98").replace(">>", "\x9c").strip().splitlines():
        tag = line[:3]
        if tag.startswith("00"):
            record.add_field(pymarc.Field(tag, data=line[4:]))
        else:
            subfields = [pymarc.Subfield(part[0], part[1:]) for part in line[8:].split("$")]
            indicators = pymarc.Indicators(*line[4:6].replace("#", " "))
            record.add_field(pymarc.Field(tag, indicators, subfields))
    return record.as_marc() if format_name == "marc" else pymarc.record_to_xml(record)


def marc_lines(record, output=None):
    """What we write, as pymarc reads it."""
    (lines,) = marc_records(delivered([record], "marc", output))
    return [str(line).replace("\x98", "<<").replace("\x9c", ">>") for line in lines[1:]]
