import pytest

from tests.durability.conftest import filled, install, original  # noqa: F401
from tests.durability.installation import SERVER


@pytest.fixture(scope="session", autouse=True)
def _needs_server():
    if not SERVER:
        pytest.skip("runs in the PostgreSQL pass: scripts/postgresql.py pytest tests/postgresql")
