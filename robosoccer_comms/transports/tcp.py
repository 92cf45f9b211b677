"""`socket://HOST:PORT`: a serial line over TCP."""

from robosoccer_comms.transports.serial_port import SerialPort


class TcpSocket(SerialPort):
    """pyserial's socket, which may take 5 s to connect."""

    _remedy = "check the robot's port, socket://HOST:PORT, and that its server is listening"
