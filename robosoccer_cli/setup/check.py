"""One line of the doctor's report."""

import re
from enum import Enum
from typing import NamedTuple


class Verdict(str, Enum):
    OK = "ok"
    WARNING = "warning"  # a match can still be played
    FAILED = "failed"
    SKIPPED = "skipped"  # because of an earlier failure


class Check(NamedTuple):
    name: str
    verdict: Verdict
    detail: str
    remedy: str = ""

    def __str__(self) -> str:
        line = f"{self.verdict.value:8} {self.name}: {self.detail}"
        return f"{line}\n{'':8} -> {self.remedy}" if self.remedy else line

    @classmethod
    def of_error(cls, name: str, error: object, verdict: Verdict = Verdict.FAILED) -> "Check":
        """Splits an error into its cause and its remedy, at a semicolon or a full stop."""
        detail, *remedy = re.split(r"[;.] ", str(error), maxsplit=1)
        return cls(name, verdict, detail, "".join(remedy))
