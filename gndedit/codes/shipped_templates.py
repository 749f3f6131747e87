"""The templates for new records with which an installation starts."""

from gndedit.gnd.messages import Text

#: By code: the label, and the PICA3 text. The codes `p`, `n` and `u` are the record types'.
TEMPLATES = {
    "p": (Text("Person", "Person"), "005 Tp\n008 piz\n011 f\n040 $erda"),
    "pseudonym": (Text("Pseudonym", "Pseudonym"), "005 Tp\n008 pip\n011 f\n040 $erda"),
    "family": (Text("Family", "Familie"), "005 Tp\n008 pif\n011 f\n040 $erda\n100 $lFamilie"),
    "n": (Text("Name", "Name"), "005 Tn\n011 f"),
    "u": (Text("Work", "Werk"), "005 Tu\n008 wit\n011 f\n040 $erda"),
}
