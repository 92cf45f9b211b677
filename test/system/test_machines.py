"""One match on five machines: network namespaces on a switch, each with its own clock."""

import contextlib
import re
import subprocess
import sys
import time

from support import lossy_switch
from support.graph import PATIENCE, ROBOSOCCER, eventually
from support.pty_robot import PtyRobot, one_real_robot
from support.shifted_clock import ShiftedClock
from support.tools import lacking, needs

CLOCKS = {"vision": 0, "home": 4000, "away": -50, "bridge": -7000, "console": 300}
ADDRESSES = {role: f"10.77.0.{number}" for number, role in enumerate(CLOCKS, start=1)}


class Network:
    """Nothing in it is joined to this machine's own network."""

    def __init__(self, folder, stack):
        self._folder, self._stack, self._holders = folder, stack, {}
        cupboard = self._namespace()
        for role, address in ADDRESSES.items():
            host = self._holders[role] = self._namespace()
            cable = ("type", "veth", "peer", "name", "eth0", "netns", str(host))
            self._in(cupboard, "ip", "link", "add", role, "up", *cable)
            self._in(host, "ip", "address", "add", f"{address}/24", "dev", "eth0")
            self._in(host, "ip", "link", "set", "eth0", "up")
            self._in(host, "ip", "link", "set", "lo", "up")
            self._in(host, "mount", "-t", "tmpfs", "own", "/dev/shm")
        switch = _entering(cupboard, sys.executable, lossy_switch.__file__, *ADDRESSES)
        self._switch = subprocess.Popen(
            switch, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        )
        stack.enter_context(self._switch).stdout.readline()

    def command(self, role, *words):
        return _entering(self._holders[role], *words)

    def start(self, role, config):
        clock = ShiftedClock(self._folder / f"clock-{role}", CLOCKS[role])
        shifted = [f"{name}={value}" for name, value in clock.environment.items()]
        match = (ROBOSOCCER, "match", "--config", config, "--only", role)
        log = self._stack.enter_context((self._folder / f"{role}.log").open("w"))
        process = subprocess.Popen(
            self.command(role, "env", *shifted, *match), stdout=log, stderr=log
        )
        self._stack.callback(process.wait, 30)
        self._stack.callback(process.terminate)

    def robosoccer(self, role, *words):
        return subprocess.run(self.command(role, ROBOSOCCER, *words), timeout=PATIENCE).returncode

    def press(self, action):
        """On the console's page. False until that is up, and the node concerned has answered."""
        if not (page := re.search(r"http://[\d.:]+", (self._folder / "console.log").read_text())):
            return False
        curl = ("curl", "-sf", "--noproxy", "*", "-d", "{}", "-H", f"Origin: {page[0]}")
        return not subprocess.call(self.command("console", *curl, f"{page[0]}/actions/{action}"))

    def lose(self, role, share):
        print(role, share, file=self._switch.stdin, flush=True)
        assert self._switch.stdout.readline()

    def multicast_packets(self, role):
        counters = subprocess.check_output(
            self.command(role, "cat", "/proc/net/netstat"), text=True
        )
        names, values = (line.split() for line in counters.splitlines() if line.startswith("IpExt"))
        return sum(int(values[names.index(name)]) for name in ("OutMcastPkts", "OutBcastPkts"))

    def _namespace(self):
        """Lasts as long as a process that waits on a pipe from this one."""
        command = ["unshare", "--net", "--mount", "sh", "-c", "echo; exec cat"]
        holder = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self._stack.enter_context(holder)
        if not holder.stdout.readline():
            lacking("making network namespaces needs root")
        return holder.pid

    def _in(self, holder, *words):
        subprocess.run(_entering(holder, *words), check=True)


def _entering(holder, *words):
    return ["nsenter", "--target", str(holder), "--net", "--mount", *map(str, words)]


def test_a_match_survives_foreign_clocks_loss_and_a_partition(tmp_path, monkeypatch):
    needs("ip", "iproute2")
    needs("curl", "curl")
    for name in ("ROS_DOMAIN_ID", "FASTRTPS_DEFAULT_PROFILES_FILE"):
        monkeypatch.delenv(name, raising=False)
    with contextlib.ExitStack() as stack:
        robot = stack.enter_context(PtyRobot(tmp_path / "radio"))
        network = Network(tmp_path, stack)
        config = one_real_robot(robot, f"network: {{peers: [{', '.join(ADDRESSES.values())}]}}")
        for role in ADDRESSES:
            network.start(role, config)
        eventually(lambda: "frames/s" in (tmp_path / "console.log").read_text(), "the first frame")
        eventually(lambda: network.press("release"), "the console to find the bridge")
        assert robot.powered_at is None
        assert network.robosoccer("console", "start") == 0
        robot.drives_after(0)

        for role in ADDRESSES:
            network.lose(role, 0.1)
        since = robot.drives_after(time.monotonic() + 2)
        assert len([at for at, _ in robot.packets() if at > since - 2]) > 20

        for role in ("vision", "home", "bridge"):
            network.lose(role, 1.0)
            assert robot.seconds_to_stand() < 0.5
            network.lose(role, 0.1)
            robot.drives_after(time.monotonic())

        assert network.press("stop")
        assert robot.seconds_to_stand() < 0.5
        assert [network.multicast_packets(role) for role in ADDRESSES] == [0] * 5
