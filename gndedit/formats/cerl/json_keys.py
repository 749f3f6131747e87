"""The names that CERL's JSON gives to fields and subfields."""

from gndedit.formats.cerl.dates import ACTIVITY, LIFE
from gndedit.formats.cerl.line import CARRIED

PART_KEYS = {"a": "entry", "b": "firstname", "e": "nonsort", "r": "addition"}
SOURCE_KEYS = {"a": "country", "b": "auth", "n": "id", "c": "date"}
DATES_KEYS = {LIFE: "bioDates", ACTIVITY: "actDates"}
#: The tag under which a record carries any other key of `data`: `$a` the key, `$b` its JSON.
OTHER_KEY = f"{CARRIED}JSON"
