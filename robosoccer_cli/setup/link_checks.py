"""Whether a port opens, and its radio and robots answer. No robot is ever told to move."""

import contextlib
import select
import time
from collections.abc import Iterator, Mapping

from robosoccer_cli.setup.check import Check, Verdict
from robosoccer_cli.setup.devices import stabler_name
from robosoccer_comms import srf
from robosoccer_comms.bridge import Bridge
from robosoccer_comms.driver import Log, Severity
from robosoccer_comms.serial_port import SerialPort
from robosoccer_core.commands import RobotStatus
from robosoccer_core.errors import UserError
from robosoccer_core.identity import RobotId
from robosoccer_core.settings import Settings
from robosoccer_core.settings.robots import RobotSettings

PATIENCE = 4.0  # s for a first answer; opening a port can reset a board
LISTENING = 2.2  # s after that, in which a robot's lasting faults come round once
_TURN = 0.005  # s
_LOW_BATTERY = 6.5  # V; an Uno's regulator and an NXT both give up soon after
_SLOW = 0.15  # s
_LOSSY = 0.15  # the running mean that about one loss in four reaches while we listen
_DRIVES_ON = "no encoder board"
# An NXT's own command, which needs no program. Starting ours would arm its bumpers' reflex.
_ASK_BATTERY, _BATTERY_REPLY = b"\x02\x00\x00\x0b", b"\x05\x00\x02\x0b\x00"


def check_link(settings: Settings, name: str) -> Iterator[Check]:
    robots = {robot: entry for robot, entry in settings.driven().items() if entry.port == name}
    first = next(iter(robots.values()))
    is_nxt = first.protocol == "nxt"
    Bridge(robots)  # refuses robots that cannot share a port
    try:
        port = SerialPort(name, first.baud)
    except UserError as error:
        yield Check.of_error(f"port {name}", error)
        yield from (Check(str(robot), Verdict.SKIPPED, "it needs its port") for robot in robots)
        return
    with contextlib.closing(port):
        if stable := stabler_name(name):
            remedy = f"its number can change; set the port to {stable}"
            yield Check(f"port {name}", Verdict.WARNING, "open", remedy)
        else:
            yield Check(f"port {name}", Verdict.OK, "open")
        try:
            statuses, logs = (
                (_ask_brick(port, robots), []) if is_nxt else _listen(port, name, robots)
            )
        except OSError:
            raise UserError("the port has gone; check its cable, and try again") from None
    if not is_nxt:
        yield _radio(first, any(status.connected for status in statuses))
    errors = [log for log in logs if log.severity >= Severity.ERROR]
    for status in statuses:
        yield _robot(status, robots[status.id], errors)


def _listen(
    port: SerialPort, name: str, robots: Mapping[RobotId, RobotSettings]
) -> tuple[list[RobotStatus], list[Log]]:
    """The second bridge does the measuring, so that a board's start-up does not count as loss."""
    statuses = _idle(port, name, Bridge(robots), PATIENCE, until_connected=True)
    if not any(status.connected for status in statuses):
        return statuses, []
    bridge = Bridge(robots)
    return _idle(port, name, bridge, LISTENING), bridge.take_logs()


def _idle(
    port: SerialPort, name: str, bridge: Bridge, seconds: float, until_connected: bool = False
) -> list[RobotStatus]:
    """A bridge with no commands only greets its robots, or tells them to stay braked."""
    end = time.monotonic() + seconds
    while (now := time.monotonic()) < end:
        if until_connected and all(status.connected for status in bridge.statuses(now)):
            break
        if data := bridge.poll(now).get(name):
            port.write(data)
        if select.select([port], [], [], _TURN)[0]:
            bridge.receive(name, port.read(), time.monotonic())
    return bridge.statuses(now)


def _ask_brick(port: SerialPort, robots: Mapping[RobotId, RobotSettings]) -> list[RobotStatus]:
    began, received = time.monotonic(), b""
    port.write(_ASK_BATTERY)
    while (waited := time.monotonic() - began) < PATIENCE:
        if len(millivolts := received.partition(_BATTERY_REPLY)[2][:2]) == 2:
            volts = int.from_bytes(millivolts, "little") / 1000
            return [RobotStatus(robot, True, None, volts, waited) for robot in robots]
        if select.select([port], [], [], PATIENCE - waited)[0]:
            received += port.read()
    return [RobotStatus(robot) for robot in robots]


def _radio(robot: RobotSettings, carries_answers: bool) -> Check:
    """Command mode takes seconds, so it is tried only to tell a silent radio from silent robots."""
    if carries_answers:
        return Check("radio", Verdict.OK, "it carries answers")
    try:
        setup, baud = srf.read_setup(robot.port, (robot.baud, srf.FACTORY_BAUD))
    except srf.NoRadioError:
        remedy = "if the link is an SRF radio, check that this is its port"
        return Check("radio", Verdict.WARNING, "no SRF answers +++", remedy)
    except UserError as error:
        return Check.of_error("radio", error)
    if baud != robot.baud:
        remedy = f"run `robosoccer radio --baud {robot.baud}` on it"
        return Check("radio", Verdict.FAILED, f"it runs at {baud} baud", remedy)
    return Check("radio", Verdict.OK, str(setup))


def _robot(status: RobotStatus, robot: RobotSettings, errors: list[Log]) -> Check:
    name = str(status.id)
    if not status.connected:
        remedy = (
            "switch it on, pair it, and bind its port with `sudo rfcomm bind`"
            if robot.protocol == "nxt"
            else f"switch it on, flash it with these settings ({robot.protocol}, address "
            f"{robot.address}), and give both radios the same channel, PAN and key"
        )
        return Check(name, Verdict.FAILED, "no answer", remedy)
    facts = ["answers"]
    if status.round_trip is not None:
        facts.append(f"round trip {1000 * status.round_trip:.0f} ms")
    facts.append("battery unknown" if status.battery is None else f"battery {status.battery:.1f} V")
    detail = ", ".join(facts)
    if faults := dict.fromkeys(log.text for log in errors if log.source == name):
        remedy = "check that board's power, and its cables to A4 and A5"
        verdict = Verdict.WARNING if list(faults) == [_DRIVES_ON] else Verdict.FAILED
        return Check(name, verdict, f"{detail}, but says: {', '.join(faults)}", remedy)
    if status.battery is not None and status.battery < _LOW_BATTERY:
        remedy = "charge it, or check wiring.battery_pin and wiring.battery_divider"
        return Check(
            name, Verdict.WARNING, detail, "charge it" if robot.protocol == "nxt" else remedy
        )
    if status.loss > _LOSSY or (status.round_trip or 0.0) > _SLOW:
        remedy = "bring the radio nearer, or try another channel"
        return Check(name, Verdict.WARNING, f"{detail}; the link is slow or loses packets", remedy)
    return Check(name, Verdict.OK, detail)
