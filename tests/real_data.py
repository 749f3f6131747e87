"""The real records beside the checkout. Tests that need them skip where they are absent."""

from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"
DATA = SHARED / "data"
SPEC = SHARED / "spec"

needs_real_data = pytest.mark.skipif(not DATA.is_dir(), reason="../shared/data is absent")
needs_spec = pytest.mark.skipif(not SPEC.is_dir(), reason="../shared/spec is absent")
