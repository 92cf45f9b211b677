"""Describes a brain's exception, beginning at the line that its author wrote."""

from collections.abc import Collection
from pathlib import Path
from traceback import FrameSummary, StackSummary, TracebackException

_PLANNER = Path(__file__).parents[1]
_HIDDEN_FILES = frozenset(
    str(_PLANNER / name)
    for name in ("planner.py", "time_limit.py", "loading/loader.py", "loading/modules.py")
)


def describe_failure(error: BaseException, own: Collection[str], fallback: FrameSummary) -> str:
    """Returns a line with the place and the cause, then the traceback from the `own` files on.

    `fallback` is the place to name if none of their code was running.
    """
    report = TracebackException.from_exception(error)
    link: TracebackException | None = report
    while link:
        link.stack = _from_own_code(link.stack, own)
        link = link.__cause__ or link.__context__
    own_frames = [frame for frame in report.stack if frame.filename in own]
    cause = str(error)
    if isinstance(error, SyntaxError) and error.filename in own:
        file, line, cause = error.filename, error.lineno, error.msg
    elif own_frames:
        file, line = own_frames[-1].filename, own_frames[-1].lineno
    else:
        file, line = fallback.filename, fallback.lineno
        report.stack[:0] = [fallback] if line else []
    place = f"{file}, line {line}" if line else file
    headline = ": ".join(filter(None, (place, type(error).__name__, cause.partition("\n")[0])))
    return f"{headline}\n{''.join(report.format())}".rstrip()


def _from_own_code(stack: StackSummary, own: Collection[str]) -> StackSummary:
    first = next((index for index, frame in enumerate(stack) if frame.filename in own), 0)
    return StackSummary(frame for frame in stack[first:] if not _is_hidden(frame.filename))


def _is_hidden(file: str) -> bool:
    return file in _HIDDEN_FILES or file.startswith("<frozen importlib")
