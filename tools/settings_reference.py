"""Rewrites the tables of docs/reference/settings.md from the settings' own descriptions."""

import itertools
import json
from pathlib import Path

from robosoccer_core.settings import load_settings
from robosoccer_core.settings.listing import ListedSetting, list_settings

PAGE = Path(__file__).resolve().parents[1] / "docs/reference/settings.md"
MARK = "<!-- tools/settings_reference.py writes the rest. -->\n"

_EXAMPLE_ROBOT = "robots.blue_0."


def page() -> str:
    settings = [
        setting
        for setting in list_settings(load_settings())
        if "." in setting.name
        and (setting.name.startswith(_EXAMPLE_ROBOT) or not setting.name.startswith("robots."))
    ]
    lines = []
    for section, members in itertools.groupby(settings, lambda each: each.name.split(".")[0]):
        prefix = _EXAMPLE_ROBOT if section == "robots" else f"{section}."
        lines += ["", f"## {prefix[:-1].replace('blue_0', 'NAME')}", ""]
        lines += ["| Setting | Default | Values | Meaning |", "|---|---|---|---|"]
        lines += [_row(setting, prefix) for setting in members]
    return PAGE.read_text().partition(MARK)[0] + MARK + "\n".join(lines) + "\n"


def _row(setting: ListedSetting, prefix: str) -> str:
    bounded = setting.low is not None and setting.high is not None
    values = f"{setting.low:.10g} to {setting.high:.10g}" if bounded else ", ".join(setting.choices)
    name = f"`{setting.name.removeprefix(prefix)}`{' (live)' if setting.live else ''}"
    default = json.dumps(setting.value).replace('"', "")
    return f"| {name} | {default} | {values} | {setting.description} |"


if __name__ == "__main__":
    PAGE.write_text(page())
