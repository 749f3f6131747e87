"""The folder that holds an installation's data."""

import os
import secrets
import tempfile
from pathlib import Path

import platformdirs


def home() -> Path:
    folder = Path(os.environ.get("GNDEDIT_HOME") or platformdirs.user_data_dir("gndedit", False))
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder.resolve()


def secret_key(folder: Path) -> str:
    """The installation's own key, made on first use and readable by its owner alone."""
    path = folder / "secret-key"
    if not path.exists():
        # Written aside first, so that a second process never reads half a key.
        handle, draft = tempfile.mkstemp(dir=folder)
        with os.fdopen(handle, "w") as file:
            file.write(secrets.token_urlsafe(50))
        Path(draft).replace(path)
    return path.read_text().strip()
