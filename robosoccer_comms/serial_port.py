"""A serial port that never makes its caller wait, and says what to do when it cannot be opened."""

import contextlib
import errno
import io
import os
import termios

import serial

from robosoccer_core.errors import UserError

_READ_SIZE = 4096
_IN_USE = "another program is using it; close that program"
_REMEDIES = {
    errno.ENOENT: "it is not there; plug the radio in, or choose a port from /dev/serial/by-id",
    errno.EACCES: "permission denied; run `sudo usermod -aG dialout $USER` and log in again",
    errno.EBUSY: _IN_USE,
    errno.EAGAIN: _IN_USE,
}
_FAILURES = (OSError, ValueError, termios.error)


class SerialPort:
    """pyserial opens it. Reads and writes go to its descriptor, because pyserial's own
    non-blocking write spins for as long as the port is full.

    Opening raises DTR, which restarts a USB Arduino, and a socket may take 5 s to connect. The
    lock is advisory: it keeps out other robosoccers, but not every terminal program.
    """

    def __init__(self, name: str, baud: int) -> None:
        try:
            self._serial = serial.serial_for_url(name, baud, timeout=0, exclusive=True)
        except _FAILURES as error:
            otherwise = f"{error}; check the robot's port and baud in the settings"
            if os.path.isdir(name) or os.path.isfile(name):  # noqa: PTH112, PTH113 (Path can raise)
                otherwise = "it is not a serial device; choose one from /dev/serial/by-id"
            remedy = _REMEDIES.get(getattr(error, "errno", 0), otherwise)
            raise UserError(f"cannot open the port: {remedy}") from None
        try:
            self._descriptor = self._serial.fileno()
        except io.UnsupportedOperation:
            self.close()
            raise UserError("this kind of URL cannot be used; give a device or socket://") from None
        os.set_blocking(self._descriptor, False)

    def fileno(self) -> int:
        return self._descriptor

    def read(self) -> bytes:
        """What has arrived, once select has found it readable. An OSError means it is gone."""
        try:
            data = os.read(self._descriptor, _READ_SIZE)
        except BlockingIOError:
            return b""
        if not data:
            raise OSError(errno.EIO, "the other end has closed")
        return data

    def write(self, data: bytes) -> bool:
        """False if it is full; what it held is then dropped. An OSError means it is gone."""
        with contextlib.suppress(BlockingIOError):
            if os.write(self._descriptor, data) == len(data):
                return True
        self._drop_output()
        return False

    def close(self) -> None:
        """Drops what a stuck port holds, since the kernel would wait half a minute for it."""
        with contextlib.suppress(*_FAILURES):
            if getattr(self._serial, "out_waiting", 0):
                self._drop_output()
        with contextlib.suppress(*_FAILURES):
            self._serial.close()

    def _drop_output(self) -> None:
        with contextlib.suppress(*_FAILURES):
            self._serial.reset_output_buffer()
