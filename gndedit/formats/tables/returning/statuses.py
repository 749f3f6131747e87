"""The words of the status column, by which a download without headers is also known."""

from gndedit.gnd.messages import Text

# Of a list.
IN_GND = Text("in the GND", "in der GND")
NO_NUMBER = Text("no GND number yet", "noch ohne GND-Nummer")
DELETED = Text("record deleted", "Datensatz gelöscht")
LEFT_OUT = Text("left out", "ausgelassen")
NEW = Text("new: {state}", "neu: {state}")
OPEN = Text("open: {state}", "offen: {state}")

# Of `gndedit match`.
MATCH = Text("match", "sicher")
MATCH_WITHOUT_NUMBER = Text("match, no GND number yet", "sicher, noch ohne GND-Nummer")
DOUBTFUL = Text("doubtful", "unsicher")
NOT_FOUND = Text("not found", "nicht gefunden")

_ALL = (IN_GND, NO_NUMBER, DELETED, LEFT_OUT, NEW, OPEN)
_ALL_OF_MATCH = (MATCH, MATCH_WITHOUT_NUMBER, DOUBTFUL, NOT_FOUND)
_STARTS = {text.partition(" {")[0] for one in (*_ALL, *_ALL_OF_MATCH) for text in (one.en, one.de)}


def is_status(cell: str) -> bool:
    """Tell whether a cell holds one of these, in either language."""
    return "".join(cell.partition(":")[:2]) in _STARTS
