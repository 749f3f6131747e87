"""Short ways through the registry, for tests."""

import io
from collections.abc import Iterable

from gndedit.formats import registry
from gndedit.formats.base import Item, Output, Read
from gndedit.gnd.record import Record


def items(data: bytes | str, name: str | None = None) -> list[Item]:
    return list(registry.read(io.BytesIO(data.encode() if isinstance(data, str) else data), name))


def records(data: bytes | str, name: str | None = None) -> list[Record]:
    found = items(data, name)
    assert [item for item in found if not isinstance(item, Read)] == []
    return [item.record for item in found if isinstance(item, Read)]


def delivered(found: Iterable[Record], name: str, output: Output | None = None) -> bytes:
    """In the format's own normal form."""
    return b"".join(registry.write(found, name, output or Output()))


def written(found: Iterable[Record], name: str, output: Output | None = None) -> str:
    return delivered(found, name, output or Output(normal_form="NFC")).decode()


def losses(output: Output) -> dict[str, int]:
    return {str(what): count for what, count in output.losses.items()}
