"""A copy of `./run` that has nothing left to install, so that a test never starts pip."""

import os
import runpy
import shutil
import sys
from pathlib import Path

from support.tools import needs

ROOT = Path(__file__).parents[2]


def installed_clone(folder):
    """Its `run`. The `robosoccer` in its `.venv` is the one under test."""
    files = ("run", "tools/run.py", "setup.py", "pyproject.toml", "constraints.txt")
    for name in (*files, "robosoccer_bringup/executables.py"):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, folder / name)
    venv = folder / ".venv"
    (venv / "bin").mkdir(parents=True)
    (venv / "bin" / "robosoccer").symlink_to(Path(sys.executable).with_name("robosoccer"))
    fingerprint = runpy.run_path(str(folder / "tools" / "run.py"))["fingerprint"]()
    for extra in ("base", "humanoid"):
        (venv / f"installed-{extra}").write_text(fingerprint)
    return folder / "run"


def bound_by_modes():
    """What to put before a command, so that a read-only folder is that for root too."""
    return [] if os.getuid() else [needs("setpriv", "util-linux"), "--bounding-set=-dac_override"]
