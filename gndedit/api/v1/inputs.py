"""The shapes of the bodies that the API takes."""

from functools import partial
from typing import TYPE_CHECKING, Annotated, Literal

from django.utils.translation import gettext_noop as _
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, create_model
from pydantic_core import PydanticCustomError

from gndedit.api.v1.texts import composed
from gndedit.formats.registry import FORMATS, WRITABLE
from gndedit.formats.tables import ODS, XLS, XLSX
from gndedit.formats.tables.columns import COLUMNS
from gndedit.gnd import limits
from gndedit.gnd.limits import UNSTORABLE
from gndedit.i18n import say

_NOT_TEXT = (XLSX.name, XLS.name, ODS.name)
# A new record gets its numbers from the GND, and its type and level from us.
_NOT_ENTERED = ("gnd", "idn", "local", "type")
# A table has one column for each, with a list in its cell.
_LISTED = ("countries", "languages")
_MOST_LINES = 1000
_COMMENT_CHARACTERS = 500


def _usable(value: object) -> object:
    if isinstance(value, str) and UNSTORABLE.search(value):
        raise PydanticCustomError("string_unicode", "NUL or half a surrogate pair")
    return value


def _as_list(value: object) -> object:
    return [value] if isinstance(value, str) else value


_USABLE = BeforeValidator(_usable)
Line = Annotated[str, Field(min_length=1, max_length=limits.FIELD_CHARACTERS), _USABLE]
Whole = Annotated[str, Field(min_length=1, max_length=limits.RECORD_CHARACTERS), _USABLE]
Cell = Annotated[str, Field(max_length=limits.FIELD_CHARACTERS), _USABLE]
_List = Annotated[list[Cell], Field(max_length=_MOST_LINES)]
Cells = Annotated[_List, BeforeValidator(_as_list, json_schema_input_type=Cell | _List)]
Comment = Annotated[str, Field(max_length=_COMMENT_CHARACTERS), _USABLE]


class Body(BaseModel):
    # A member that is misspelt must not be dropped in silence.
    model_config = ConfigDict(extra="forbid", strict=True)


if TYPE_CHECKING:
    Person = Body
    Readable = str
    Writable = str
else:
    Readable = Literal[*(n for n, one in FORMATS.items() if one.read and n not in _NOT_TEXT)]
    Writable = Literal[*(name for name in WRITABLE if name not in _NOT_TEXT)]
    Person = create_model(
        "Person",
        __base__=Body,
        __doc__=_(
            "A person in everyday words. The members are read as the columns of a table are."
        ),
        **{
            key: (Cells, Field([], description=composed(partial(say, column.label))))
            if column.repeatable or key in _LISTED
            else (Cell, Field("", description=composed(partial(say, column.label))))
            for key, column in COLUMNS.items()
            if key not in _NOT_ENTERED
        },
    )


class NewRecord(Body):
    __doc__ = _("Either `person` or `pica3`.")

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "person": {
                        "name": "Kaléko, Mascha",
                        "born": "1907-06-07",
                        "died": "1975-01-21",
                        "professions": ["Lyrikerin"],
                        "countries": ["Deutschland"],
                        "sources": ["Lexikon"],
                    }
                }
            ]
        }
    )

    person: Person | None = None
    accept_doubts: bool = Field(
        False, description=_("Store a `person` that can be read in two ways.")
    )
    pica3: Whole | None = Field(None, description=_("A record of any type, a field a line."))
    comment: Comment = Field("", description=_("For the history."))


class WholeRecord(Body):
    pica3: Whole = Field(description=_("The record's `pica3`, with your changes."))
    comment: Comment = Field("", description=_("For the history, or for the editor of a proposal."))


class Changes(Body):
    __doc__ = _("Fields are lines of PICA3, in which a `$` of the text is written `$$`.")

    model_config = ConfigDict(
        json_schema_extra={"examples": [{"add": ["400 Engel, Golda Malka$4nafr"]}]}
    )

    add: list[Line] = Field([], max_length=_MOST_LINES)
    change: dict[str, Line] = Field(
        {}, max_length=_MOST_LINES, description=_("By the field's key.")
    )
    remove: list[Line] = Field([], max_length=_MOST_LINES, description=_("The keys of fields."))
    comment: Comment = Field("", description=_("For the history, or for the editor of a proposal."))


class ToCheck(Body):
    text: Whole = Field(examples=["005 Tp3\n100 Arendt, Hannah\n548 1906$b1975$4datl"])
    format: Readable | None = Field(None, description=_("It is recognised if you name none."))


class ToConvert(ToCheck):
    to: Writable = Field(examples=["marcxml"])
