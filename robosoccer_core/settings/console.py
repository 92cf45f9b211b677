"""The web console."""

from robosoccer_core.settings.section import Section, setting


class Console(Section):
    host: str = setting("127.0.0.1", "The address to listen on; any other needs a token")
    port: int = setting(8765, "TCP port; 0, or one that is taken, picks any", 0, 65535)
