from contextlib import ExitStack

import pytest

from tests.durability import sample
from tests.durability.installation import Installation


@pytest.fixture(scope="session")
def original(tmp_path_factory):
    """The sample store, to be copied and never changed."""
    with Installation(tmp_path_factory.mktemp("original")) as installation:
        installation.call(sample.fill)
        yield installation


@pytest.fixture
def install(tmp_path_factory):
    with ExitStack() as stack:
        yield lambda **options: stack.enter_context(
            Installation(tmp_path_factory.mktemp("installation"), **options)
        )


@pytest.fixture
def filled(install, original):
    return install(copy_of=original)
