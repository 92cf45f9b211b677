"""The one error that is shown without a traceback."""

from collections.abc import Iterator
from contextlib import contextmanager

USER_ERROR_CODE = 2
"""The exit code after a UserError, which starting again would not mend."""


class UserError(Exception):
    """A mistake that the user can fix. The message names the cause and the remedy."""


@contextmanager
def explaining_os_errors(problem: str, remedy: str) -> Iterator[None]:
    """Turns an OSError into a UserError that reads `problem: cause; remedy`."""
    try:
        yield
    except OSError as error:
        raise UserError(f"{problem}: {error.strerror}; {remedy}") from None
