"""MkDocs hooks that add what only the site has, so that the Markdown still reads on a git host.

They make pages of the README and CONTRIBUTING.md, add every command's `--help` to the commands
page, and turn the list of stable Python names into the API reference.
"""

import posixpath
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import typer.main
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

from robosoccer_cli.main import build_app

ROOT = Path(__file__).resolve().parents[1]
TOP_LEVEL_PAGES = {"README.md": "index.md", "CONTRIBUTING.md": "contributing.md"}

_LINK = re.compile(r"\[([^\]]*)\]\((?!https?:|#)([^)#]+)(#[^)]*)?\)")
_API_LINE = re.compile(r"^- \[`([\w.]+)`\]\(.*?\):(.*(?:\n  .*)*)", re.MULTILINE)


def on_files(files: Files, config: MkDocsConfig) -> Files:
    for source, name in TOP_LEVEL_PAGES.items():
        text = _LINK.sub(r"[\1](../\2\3)", (ROOT / source).read_text())
        files.append(File.generated(config, name, content=text))
    return files


def on_page_markdown(markdown: str, page: Page, **_: Any) -> str:
    name = page.file.src_uri
    if name == "commands.md":
        flags = _flags(typer.main.get_command(build_app([])), "robosoccer")
        markdown += "\n".join(["\n## Flags\n", *flags])
    if name == "reference/python.md":
        markdown = _API_LINE.sub(_api_entries, markdown)
    return _LINK.sub(lambda link: _within_site(link, posixpath.dirname(name)), markdown)


def stable_names(markdown: str) -> list[str]:
    """Returns the dotted names that lines of the Python API page list."""
    return [
        f"{module}.{name}"
        for module, names in _API_LINE.findall(markdown)
        for name in re.findall(r"`(\w+)`", names)
    ]


def _api_entries(line: re.Match[str]) -> str:
    return "".join(f"::: {name}\n\n" for name in stable_names(line[0]))


def _within_site(link: re.Match[str], folder: str) -> str:
    """Returns the link as the site needs it. One to a source file becomes text with its path."""
    text, target, anchor = link.groups("")
    path = posixpath.normpath(f"docs/{folder}/{target}")
    if path in TOP_LEVEL_PAGES:
        path = f"docs/{TOP_LEVEL_PAGES[path]}"
    if path.startswith("docs/"):
        return f"[{text}]({posixpath.relpath(path, f'docs/{folder}')}{anchor})"
    return text if path in text else f"{text} (`{path}`)"


def _flags(command: Any, name: str) -> Iterator[str]:
    yield f"### {name}\n\n{command.help or ''}\n"
    for parameter in command.params:
        default = getattr(parameter.default, "value", parameter.default)
        note = f" Default: `{default}`." if default else ""
        names = ", ".join(f"`{each}`" for each in [*parameter.opts, *parameter.secondary_opts])
        yield f"- {names} {parameter.help or ''}{note}"
    for child_name, child in getattr(command, "commands", {}).items():
        yield ""
        yield from _flags(child, f"{name} {child_name}")
