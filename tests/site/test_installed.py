"""The built wheel, installed and run away from the checkout."""

import os
import re
import site
import subprocess
import sys
import sysconfig
import urllib.request
import venv
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def program(tmp_path):
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, ROOT)
    folder = tmp_path / "venv"
    venv.create(folder, symlinks=os.name != "nt")
    paths = sysconfig.get_paths("venv", {"base": folder, "platbase": folder})
    pip = (sys.executable, "-m", "pip", "--python", folder)
    run(*pip, "install", "--no-deps", "--no-index", *tmp_path.glob("*.whl"))
    # Lends the dependencies. The link to the checkout is itself a .pth file, and is not followed.
    Path(paths["purelib"], "lent.pth").write_text("\n".join(site.getsitepackages()))
    return Path(paths["scripts"], "gndedit")


def fetch(address):
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with opener.open(address, timeout=60) as response:
        return response.read().decode()


def test_the_wheel_serves_templates_styles_german_and_the_demo(program, tmp_path):
    ours = ("DJANGO_", "GNDEDIT_", "DATABASE_URL", "PYTHONPATH")
    env = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
    env |= {"GNDEDIT_HOME": str(tmp_path / "home"), "GNDEDIT_LANGUAGE": "en"}
    options = {"cwd": tmp_path, "env": env}
    command = [program, "serve", "--demo", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **options) as server:
        try:
            said = "".join(server.stdout.readline() for _ in range(3))
            (address, port), _ = re.findall(r"(http://127\.0\.0\.1:(\d+))/", said)

            second = subprocess.run(
                [program, "serve", "--port", port], capture_output=True, **options
            )
            assert (second.returncode, second.stderr[:13]) == (2, b"Cannot listen")
            assert 'type="password"' in fetch(said.split()[-1])

            page = fetch(address)
            assert '<html lang="de"' in page
            assert "Anmelden" in page
            # Django has no German for this label, so it comes from our own catalogue.
            assert "Benutzername" in page
            files = re.findall(r'(?:href|src)="(/static/[^"]+)"', page)
            assert any(name.endswith("gndedit/base.css") for name in files)
            assert all(fetch(address + name) for name in files)
        finally:
            server.terminate()
    assert "Goethe, Johann Wolfgang von" in run(program, "search", "göthe", **options)
