"""What a new record starts with."""

from gndedit.formats.pica3 import parse_record
from gndedit.gnd.messages import Text
from gndedit.gnd.record import Record

STARTERS = {
    "p": (Text("Person", "Person"), "008 piz\n011 f\n040 $erda"),
    "n": (Text("Name", "Name"), "011 f"),
    "u": (Text("Work", "Werk"), "008 wit\n011 f\n040 $erda"),
}


def starter(record_type: str, level: int) -> Record:
    return parse_record(f"005 T{record_type}{level}\n{STARTERS[record_type][1]}")
