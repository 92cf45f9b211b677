"""The manual agrees with the code."""

import re
import runpy
from pathlib import Path

import pytest

from robosoccer_core.ros import topics

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def test_the_settings_reference_is_current():
    tool = runpy.run_path(str(ROOT / "tools" / "settings_reference.py"))
    assert tool["PAGE"].read_text() == tool["page"](), "run tools/settings_reference.py"


def test_every_topic_is_listed():
    page = (ROOT / "docs/reference/topics.md").read_text()
    names = [value.name for value in vars(topics).values() if isinstance(value, topics.Topic)]
    assert [name for name in names if f"`{name}`" not in page] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text()
    assert [page.name for page in PAGES[1:] if f"/{page.name}" not in readme] == []
