import os
import signal
from pathlib import Path

import pytest

for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
    os.environ.setdefault(name, "1")

# A job in a shell's background ignores Ctrl-C, and so would every program that a test starts.
if signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
    signal.signal(signal.SIGINT, signal.default_int_handler)


# Graphs that wait for every frame, or that are only listed, suit either worker.
UNHURRIED = ("test_replay", "test_released_graphs")
# These bound a reaction time, so they run last, when the other worker has finished.
TIMED = ("test_faults", "test_machines", "test_releasing")

TESTS = Path(__file__).parent
SLOW = [
    TESTS / name
    for line in (TESTS / "slow.txt").read_text().splitlines()
    for name in line.partition("#")[0].split()
]


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="leave out what test/slow.txt lists")


def pytest_ignore_collect(collection_path, config):
    return (config.getoption("quick") and collection_path in SLOW) or None


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Tests that play in real time share one worker, so that no two matches fight for the CPU."""
    for item in items:
        name = item.path.stem
        real_time = item.path.parent.name in ("system", "console") and name not in UNHURRIED
        item.add_marker(pytest.mark.xdist_group("real_time" if real_time else name))
    items.sort(key=lambda item: item.path.stem in TIMED)


@pytest.fixture
def footage():
    from support.footage import real_footage  # only now, as NumPy reads the variables above

    return real_footage()
