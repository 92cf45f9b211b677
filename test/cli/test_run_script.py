"""`./run`, in a copy that has nothing to install."""

import fcntl
import subprocess
import sys
import time
from pathlib import Path

from support.clone import bound_by_modes, installed_clone
from support.graph import eventually

INSTALL = 1.0  # s


def test_the_start_up_time_leaves_out_the_install(tmp_path):
    run = installed_clone(tmp_path)
    program = tmp_path / ".venv" / "bin" / "robosoccer"
    program.unlink()
    program.write_text(
        f"#!{sys.executable}\nfrom robosoccer_bringup.profiling import seconds_since_launch\n"
        "print(seconds_since_launch())"
    )
    program.chmod(0o755)
    with (tmp_path / ".venv" / "setup.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)  # as another `./run` does while it installs
        process = subprocess.Popen([run], stdout=subprocess.PIPE)
        waiting = f"-> FLOCK  ADVISORY  WRITE {process.pid} "
        eventually(lambda: waiting in Path("/proc/locks").read_text(), "./run to wait")
        time.sleep(INSTALL)
        installed_at = time.monotonic()
    startup = float(process.communicate()[0])
    assert 0 < startup < time.monotonic() - installed_at


def test_a_clone_that_cannot_be_set_up_says_so(tmp_path):
    run = installed_clone(tmp_path)
    (tmp_path / ".venv" / "installed-base").write_text("of an older release")
    (tmp_path / ".venv").chmod(0o555)
    done = subprocess.run([*bound_by_modes(), run, "match"], capture_output=True, text=True)
    assert done.returncode == 2 and "cannot be written" in done.stderr
