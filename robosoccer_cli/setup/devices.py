"""The cameras and serial ports that are plugged in. Nothing here opens one."""

from pathlib import Path

DEVICES = Path("/dev")


def cameras() -> list[str]:
    # A webcam's second index carries only metadata.
    stable = _by_stable_name(["v4l/by-id/*index0", "v4l/by-path/*index0"])
    return stable or _by_stable_name(["video*"])


def serial_ports() -> list[str]:
    """Returns the USB serial ports. An Arduino is last, as it is probably there to be flashed."""
    ports = _by_stable_name(["serial/by-id/*", "ttyACM*", "ttyUSB*"])
    return sorted(ports, key=lambda port: "arduino" in port.lower())


def bluetooth_ports() -> list[str]:
    return _by_stable_name(["rfcomm*"])


def stabler_name(device: str) -> str | None:
    """Returns another name for `device` that survives replugging."""
    path = Path(device)
    if path.is_symlink():
        return None
    links = (link for link in sorted(DEVICES.glob("*/by-id/*")) if link.resolve() == path)
    return next(map(str, links), None)


def _by_stable_name(patterns: list[str]) -> list[str]:
    """Returns each device once, by the earliest pattern that finds it."""
    names: dict[Path, str] = {}
    for pattern in patterns:
        for path in sorted(DEVICES.glob(pattern)):
            names.setdefault(path.resolve(), str(path))
    return list(names.values())
