"""The web console."""

from robosoccer_core.settings.section import Section, setting


class Console(Section):
    port: int = setting(8765, "TCP port on loopback; 0, or one that is taken, picks any", 0, 65535)
