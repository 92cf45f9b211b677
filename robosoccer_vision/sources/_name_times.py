"""The times in the names of frame files."""

import itertools
import re
import statistics
import time
from datetime import datetime, timezone
from typing import NamedTuple

_DATE = re.compile(
    r"(?<!\d)((?:19|20)\d\d)[-_.]?(\d\d)[-_.]?(\d\d)(?:[-_ T.]{0,3}| at )"
    r"(\d\d)[-_.:h]?(\d\d)[-_.:m]?(\d\d)(?:s?(?P<mark>[-_.,:]?)(?P<fraction>\d{1,9}))?(?!\d)",
    re.IGNORECASE,
)
# From 2004 on, so that no counter is taken for it; in s, ms, us or ns.
_EPOCH = re.compile(
    r"(?<!\d)(1[1-9]\d{8}|2\d{9})"
    r"(?:(?P<mark>[-_.,]|(?=(?:\d{3}){1,3}(?!\d)))(?P<fraction>\d{1,9}))?(?!\d)"
)
_CLOCK = r"([01]\d|2[0-3])[-_.:]([0-5]\d)[-_.:]([0-5]\d)"
_PART = r"(?:([-_.,:])((?<=[.,])\d{1,9}|(?:\d{3}){1,3}))"
# With the year last, there is no telling the day from the month, so only the time counts.
_AFTER_YEAR = re.compile(
    rf"(?<!\d)[0-3]\d[-_.][0-3]\d[-_.]20\d\d[-_ ]{{1,3}}{_CLOCK}{_PART}?(?![-_]?\d)"
)
# With no date: 14-03-22.125, or seconds from the start, as in 12.125 and 12125ms.
_TIME_OF_DAY = re.compile(rf"(?<!\d){_CLOCK}{_PART}(?!\d)")
_SECONDS = re.compile(r"(?<![\d.])(\d{1,9})\.(\d{1,20})(s?)\.\w+$")
_WITH_UNIT = re.compile(r"(?<![\d.])(\d{1,18})_?(ms|us|ns)(?![a-z])", re.IGNORECASE)
_DECIMALS = {"ms": 3, "us": 6, "ns": 9}
_FRACTION_LENGTHS = ({3}, {6}, {9})
_LEAST_STEP = 1 / 250  # s; digits that would put frames closer than this are a counter
_DAY = 86400  # s
_FIRST_DATE = 10**9  # s; what is earlier has no date
_FUTURE = 1000 * _DAY  # s ahead of today; a later "time" is a date and a counter, as in 2016020501


class NamedTime(NamedTuple):
    second: int  # of Unix time, of the day, or of the recording
    mark: str  # between the second and the digits after it
    digits: str  # a fraction of a second, or a counter


def time_in(name: str) -> NamedTime | None:
    """Returns the last date and time in a name, else Unix time, else a time with no date."""
    if clock := _AFTER_YEAR.search(name):
        return _time_of_day(clock)
    for date in reversed(list(_DATE.finditer(name))):
        year, month, day, hour, minute, second = map(int, date.groups()[:6])
        try:
            moment = datetime(year, month, day, hour, minute, second, tzinfo=timezone.utc)
        except ValueError:
            continue
        return NamedTime(round(moment.timestamp()), date["mark"] or "", date["fraction"] or "")
    for epoch in reversed(list(_EPOCH.finditer(name))):
        if int(epoch[1]) < time.time() + _FUTURE:
            return NamedTime(int(epoch[1]), epoch["mark"] or "", epoch["fraction"] or "")
    return _time_without_date(name)


def _time_of_day(clock: re.Match[str]) -> NamedTime:
    hour, minute, second = map(int, clock.groups()[:3])
    return NamedTime(3600 * hour + 60 * minute + second, clock[4] or "", clock[5] or "")


def _time_without_date(name: str) -> NamedTime | None:
    if clock := _TIME_OF_DAY.search(name):
        return _time_of_day(clock)
    if seconds := _SECONDS.search(name):
        whole, digits, unit = seconds.groups()
        return NamedTime(int(whole), ".", digits.ljust(_DECIMALS["ms"], "0") if unit else digits)
    if count := _WITH_UNIT.search(name):
        decimals = _DECIMALS[count[2].lower()]
        second, fraction = divmod(int(count[1]), 10**decimals)
        return NamedTime(second, ".", f"{fraction:0{decimals}}")
    return None


def seconds_from(times: list[NamedTime]) -> list[float] | None:
    """Returns each time's seconds from the earliest, or None if they are not capture times."""
    times = _past_midnight(times)
    first = min(each.second for each in times)
    if first < _FIRST_DATE and _are_counters(times):
        return None
    seconds = [float(each.second - first) for each in times]
    stamps = [second + part for second, part in zip(seconds, _fractions(times), strict=True)]
    if len(times) < 2 or statistics.median(_steps(stamps)) < _LEAST_STEP:
        if first < _FIRST_DATE:
            return None
        stamps = seconds
        # One time for a whole recording is when it began.
        if min(filter(None, _steps(stamps)), default=None) != 1:
            return None
    if first >= _FIRST_DATE and first % _DAY <= 1 and set(_steps(stamps)) == {1}:
        return None  # a date, then 000001, 000002...
    shared = _spread_equal_stamps(sorted(stamps))
    order = sorted(range(len(stamps)), key=stamps.__getitem__)
    for index, stamp in zip(order, shared, strict=True):
        stamps[index] = round(stamp - shared[0], 9)
    return stamps


def _past_midnight(times: list[NamedTime]) -> list[NamedTime]:
    """Returns times of day that run over midnight, with those after it a day later."""
    seconds = [float(each.second) for each in times]
    if max(seconds) >= _DAY or max(_steps(seconds), default=0) <= _DAY / 2:
        return times
    return [each._replace(second=each.second + _DAY * (each.second < _DAY / 2)) for each in times]


def _are_counters(times: list[NamedTime]) -> bool:
    """Returns whether times with no date are counters, as in clip2.1 or 23-03-01_010."""
    if 0 < max(len(each.digits) for each in times) < _DECIMALS["ms"]:
        return True
    return len({each.second for each in times}) == 1 and times[0].mark in ("-", "_")


def _steps(stamps: list[float]) -> list[float]:
    return [later - earlier for earlier, later in itertools.pairwise(sorted(stamps))]


def _fractions(times: list[NamedTime]) -> list[float]:
    digits = [each.digits for each in times]
    lengths = set(map(len, digits))
    decimal = {each.mark for each in times if each.digits} <= {".", ",", ""}
    if decimal or lengths in _FRACTION_LENGTHS:
        return [float(f"0.{each}") for each in digits]
    if max(lengths) in (6, 9):  # as in SEC_NANOSEC, with no leading zeros
        return [int(each or 0) / 10 ** max(lengths) for each in digits]
    return [0.0] * len(times)


def _spread_equal_stamps(stamps: list[float]) -> list[float]:
    """Spreads the frames that have one stamp, as when names give only whole seconds."""
    groups = [(stamp, len(list(same))) for stamp, same in itertools.groupby(stamps)]
    tick = min(1.0, *_steps([stamp for stamp, _ in groups]))
    fullest = max(count for _, count in groups)
    shared: list[float] = []
    for index, (stamp, count) in enumerate(groups):
        # The first and last seconds are only partly filled.
        step = tick / (count if 0 < index < len(groups) - 1 else fullest)
        start = stamp + (tick - count * step if index == 0 else 0.0)
        shared += [start + place * step for place in range(count)]
    return shared
