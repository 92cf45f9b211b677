import socket

import pytest


class FakeGameController:
    """Its bytes are laid out by hand, at the offsets that the league's C header gives."""

    def __init__(self, connection):
        self._socket = connection
        self.reply_port = connection.getsockname()[1]

    def packet(self, state, teams=(1, 2), kicking=1, penalised=(), score=0, version=18):
        data = bytearray(118)
        data[:5], data[6], data[10], data[13] = b"RGme" + bytes([version]), 5, state, kicking
        data[18], data[68], data[22] = *teams, score
        for player in penalised:  # of the first team
            data[28 + 2 * (player - 1)] = 2
        return bytes(data)

    def send(self, data, port):
        self._socket.sendto(data, ("127.0.0.1", port))

    def reply(self):
        return self._socket.recv(100)


@pytest.fixture
def controller():
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as connection:
        connection.bind(("127.0.0.1", 0))
        connection.settimeout(60)
        yield FakeGameController(connection)
