"""One line at the foot of the terminal that keeps changing, with the log scrolling above it."""

import math
import time
from collections.abc import Callable

from rich.console import Console
from rich.live import Live
from rich.text import Text

_PERIOD = 0.5  # s
_PERIOD_IN_A_FILE = 10.0  # s; there each is a line of its own


class StatusLine(Live):
    def __init__(self, console: Console) -> None:
        super().__init__(console=console, auto_refresh=False, transient=True, redirect_stdout=False)
        self._shown_at = -math.inf

    def show(self, status: Callable[[], str]) -> None:
        now, terminal = time.monotonic(), self.console.is_terminal
        if now - self._shown_at < (_PERIOD if terminal else _PERIOD_IN_A_FILE):
            return
        self._shown_at = now
        if terminal:
            self.update(Text(status(), style="bold", no_wrap=True), refresh=True)
        else:
            self.console.print(status())
