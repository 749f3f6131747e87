"""Makes a list from a file, without reading its rows yet."""

import io
from typing import BinaryIO

from gndedit.accounts.models import User
from gndedit.codes.current import current_codes
from gndedit.formats import registry
from gndedit.formats.base import UnusableInput
from gndedit.formats.registers import tei_reader
from gndedit.formats.tables import TABLE_FORMATS
from gndedit.formats.tables.table import open_table
from gndedit.formats.unreadable import UnreadableKind
from gndedit.i18n import translatable
from gndedit.jobs.files import store_file
from gndedit.lists.models import TEI, PersonList
from gndedit.lists.tasks import NO_ROWS

_NO_LIST = translatable(
    "This is {format}, which is neither a table nor TEI. An editor can import its records."
)


def list_format(content: bytes) -> str:
    """Return `TEI` or the format of a table, or raise `UnusableInput` for anything else."""
    try:
        found = registry.format_of(io.BytesIO(content))
    except UnreadableKind:
        raise
    except UnusableInput:
        # Bare names have no sign by which a format could be told.
        found = None
    if found and found.name == TEI:
        next(tei_reader.persons(io.BytesIO(content)))
        return TEI
    if found and found.name not in TABLE_FORMATS:
        raise UnusableInput(_NO_LIST(format=found.label))
    table = open_table(content, codes=current_codes())
    if not table.layout.columns:
        raise UnusableInput(NO_ROWS)
    return table.format


def create_list(name: str, stream: BinaryIO, *, by: User) -> PersonList:
    """Keep the file as a new list, or raise `UnusableInput` if it is neither a table nor TEI."""
    content = stream.read()
    kind = list_format(content)
    file = store_file(name, io.BytesIO(content))
    return PersonList.objects.create(name=name, user=by, file=file, format=kind)
