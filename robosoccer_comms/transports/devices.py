"""Finds a USB serial device again when it comes back under another name."""

import threading
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, NamedTuple

from serial.tools import list_ports

from robosoccer_core.errors import UserError


class _Device(NamedTuple):
    kind: tuple[int, int, str]  # vendor, product and interface
    serial_number: str | None
    socket: str

    def is_like(self, other: "_Device") -> bool:
        return (self.kind, self.serial_number) == (other.kind, other.serial_number)


class UsbDevices:
    """Remembers which device each port's name first stood for. Any thread may call it.

    A device is known by its serial number. One that has none, or whose number has been seen on two
    at once, is known by its USB socket. Links, such as those in /dev/serial/by-id, and URLs are
    stable names already, and are left alone.
    """

    def __init__(self, scan: Callable[[], Iterable[Any]] = list_ports.comports) -> None:
        self._scan = scan
        self._lock = threading.Lock()
        self._known: dict[str, _Device] = {}
        self._duplicates: set[_Device] = set()

    def locate(self, name: str) -> str:
        """Returns what to open for `name`. Raises a UserError if that would be another device."""
        if name not in self._known and ("://" in name or Path(name).is_symlink()):
            return name
        with self._lock:
            present = self._present()
            for device in present.values():
                if sum(map(device.is_like, present.values())) > 1:
                    self._duplicates.add(device)
            if name in self._known:
                return self._find_again(name, present)
            if name in present:
                for owner, known in self._known.items():
                    if self._is_same(known, present[name]):
                        raise UserError(f"it is the device that was {owner}; plug the other in")
                self._known[name] = present[name]
            return name

    def _find_again(self, name: str, present: dict[str, _Device]) -> str:
        known = self._known[name]
        for path, device in present.items():
            if self._is_same(known, device):
                self._known[name] = device
                return path
        raise UserError("its device is not there; plug the radio into the socket that it was in")

    def _is_same(self, known: _Device, device: _Device) -> bool:
        unique = bool(known.serial_number) and not any(map(known.is_like, self._duplicates))
        return known.is_like(device) and (unique or known.socket == device.socket)

    def _present(self) -> dict[str, _Device]:
        try:
            ports = [port for port in self._scan() if port.vid is not None]
        except (OSError, TypeError, ValueError):  # pyserial trips on a device that leaves mid-scan
            raise UserError("the USB devices could not be listed; plug the radio in") from None
        present = {}
        for port in ports:
            socket, _, interface = (port.location or "").partition(":")
            kind = (port.vid, port.pid, interface)
            present[port.device] = _Device(kind, port.serial_number, socket)
        return present
