"""The other machines of a match, and the vision stream for programs that do not speak ROS."""

from robosoccer_core.settings.section import Section, setting


class Network(Section):
    peers: tuple[str, ...] = setting((), "The other machines' addresses; none keeps to loopback")


class Stream(Section):
    enabled: bool = setting(False, "Serve the tracked world over TCP")
    host: str = setting("127.0.0.1", "The address to listen on; anybody who reaches it may read")
    port: int = setting(31410, "The TCP port; 0 picks any", 0, 65535)
