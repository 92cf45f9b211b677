"""An Ethernet switch between the interfaces named, for kernels without netem.

A line `INTERFACE SHARE` on standard input sets how much of that cable's traffic is lost, each way.
"""

import contextlib
import os
import random
import select
import socket
import sys

_ALL_PROTOCOLS, _SOL_PACKET, _PACKET_VNET_HDR = 3, 263, 15
_OFFLOAD_HEADER = 10  # bytes before each frame, which say that its checksum is still to be made
_SO_RCVBUFFORCE, _QUEUE = 33, 1 << 21  # bytes; discovery comes in bursts


def main(names):
    with contextlib.suppress(OSError):  # a real switch does not wait for its hosts' cores
        os.sched_setscheduler(0, os.SCHED_FIFO, os.sched_param(1))
    cables = {}
    for name in names:
        cable = socket.socket(socket.AF_PACKET, socket.SOCK_RAW, socket.htons(_ALL_PROTOCOLS))
        cable.setsockopt(_SOL_PACKET, _PACKET_VNET_HDR, 1)
        cable.setsockopt(socket.SOL_SOCKET, _SO_RCVBUFFORCE, _QUEUE)
        cable.bind((name, 0))
        cables[cable] = name
    loss, owners, chance = dict.fromkeys(names, 0.0), {}, random.Random(0).random
    print(flush=True)
    while True:
        for source in select.select([sys.stdin, *cables], [], [])[0]:
            if source is sys.stdin:
                if not (words := sys.stdin.readline().split()):
                    return
                loss[words[0]] = float(words[1])
                print(flush=True)
                continue
            packet = source.recv(1 << 17)
            frame = packet[_OFFLOAD_HEADER:]
            owners[frame[6:12]] = source
            for target in [owners[frame[:6]]] if frame[:6] in owners else set(cables) - {source}:
                if chance() >= max(loss[cables[source]], loss[cables[target]]):
                    target.send(packet)


if __name__ == "__main__":
    main(sys.argv[1:])
