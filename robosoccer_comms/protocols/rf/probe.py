"""Powers single motors over `rf`. The firmware ends each probe after 200 ms."""

from random import Random

from robosoccer_comms.protocols.framing import HOST, Deframer, Packet
from robosoccer_comms.protocols.rf import codec
from robosoccer_core.errors import UserError
from robosoccer_core.identity import RobotId


class RfProbe:
    def __init__(self, robot: RobotId, address: str) -> None:
        self._robot, self._address = robot, address
        self._nonce = codec.new_nonce(address, Random())
        self._deframer = Deframer()
        self._session: int | None = None
        self._sequence = 0

    def request(self, motor: int, power: float) -> bytes:
        if self._session is None:
            return codec.hello(self._address, self._nonce).encode()
        self._sequence = (self._sequence + 1) % codec.SEQUENCES
        probe = codec.probe(motor, power)
        return codec.orders(self._address, self._session, self._sequence, probe).encode()

    def feed(self, data: bytes) -> tuple[int, ...]:
        counts: tuple[int, ...] = ()
        for found in self._deframer.feed(data):
            if isinstance(found, Packet) and (found.target, found.source) == (HOST, self._address):
                reply = codec.decode_reply(found)
                if isinstance(reply, codec.Welcome) and reply.nonce == self._nonce:
                    self._session = reply.session
                elif isinstance(reply, codec.Report) and reply.session == self._session:
                    counts = self._counts_in(reply)
        return counts

    def _counts_in(self, report: codec.Report) -> tuple[int, ...]:
        if report.outcome == codec.Outcome.NO_SESSION:
            raise UserError(f"{self._robot} restarted; charge its battery and try again")
        if report.outcome != codec.Outcome.DONE or not report.counts:
            raise UserError(
                f"{self._robot}'s firmware does not match the settings; run `robosoccer flash`"
            )
        return report.counts
