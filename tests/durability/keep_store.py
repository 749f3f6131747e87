"""Keeps a store made by this release, for every later one to open.

python -m tests.durability.keep_store
"""

import json
import lzma
import os
import tempfile
from importlib.metadata import version
from pathlib import Path

import django

from tests.durability.installation import Installation

STORES = Path(__file__).with_name("stores")
_KEY = "the key of a store that is kept for tests"


def _prepare(home):
    home.mkdir()
    (home / "secret-key").write_text(_KEY)


def _contents_of(store):
    return store.with_name(store.name.replace(".sqlite3.xz", ".json.xz"))


def unpack(store, home):
    """Makes the home of a kept store, and gives the contents that it had."""
    _prepare(home)
    (home / "gndedit.sqlite3").write_bytes(lzma.decompress(store.read_bytes()))
    return json.loads(lzma.decompress(_contents_of(store).read_bytes()))


def keep():
    from tests.durability import sample

    store = STORES / f"{version('gndedit')}.sqlite3.xz"
    with Installation(tempfile.mkdtemp(), postgresql=False) as installation:
        _prepare(installation.home)
        installation.call(sample.fill)
        contents = json.dumps(installation.call(sample.contents), ensure_ascii=False, indent=1)
        packed = installation.folder / "packed"
        installation.sql(f"VACUUM INTO '{packed}'")
        STORES.mkdir(exist_ok=True)
        store.write_bytes(lzma.compress(packed.read_bytes()))
        _contents_of(store).write_bytes(lzma.compress(contents.encode()))
    print(store)


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    keep()
