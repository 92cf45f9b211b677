"""Pictures of a running graph: its nodes and topics, and its console in a real browser."""

import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

import cv2
import numpy as np
from playwright.sync_api import Locator, Page

from robosoccer_core.ros import topics
from tools.pictures import ROOT
from tools.pictures.diagrams import SHADED, digraph, laid_out
from tools.pictures.scenes import small_png

sys.path.append(str(ROOT / "test"))  # the tests start graphs and browsers in just this way

from support.browser import chromium, visit
from support.graph import Running, eventually

_MAIN_TOPICS = (
    *(topics.DETECTIONS, topics.WORLD, topics.GAME_STATE),
    *(topics.commands("home"), topics.commands("away"), topics.COMMANDS_SENT, topics.ROBOT_STATUS),
)
_STAGES = re.compile("camera|detector|world|referee|planner|bridge")

_LABELS = {
    "#pace": ("Frame rate; median and worst latency", 330, 62, False),
    "#pitch .path": ("The ball's predicted path", 250, 152, True),
    "#pitch .halo:not(.ball)": ("The chosen robot", 720, 152, True),
    "#pitch .target": ("A robot's target", 700, 638, True),
    "#pitch .goal": ("Blue's goal", 75, 520, True),
    "#robots": ("Click to choose", 125, 678, False),
    "#picture": ("What vision found", 1152, 297, False),
    "#utilities": ("Each goal's utility", 1130, 385, False),
    "#history": ("Earlier decisions", 1265, 720, False),
}
"""For each element: a label, its place on the page in px, and whether a line joins the two."""
_LONG_PATH = 250  # px
_PATH_WIDTH = "document.querySelector('#pitch .path')?.getBoundingClientRect().width ?? 0"
_ADD_LABEL = """([selector, text, x, y, joined]) => {
  const element = document.querySelector(selector), add = (style) => {
    const added = document.body.appendChild(document.createElement("div"));
    added.style.cssText = `position: fixed; left: ${x}px; top: ${y}px; background: white; ${style}`;
    return added;
  };
  if (joined) {
    const to = element.getPointAtLength(element.getTotalLength() / 2)
      .matrixTransform(element.getScreenCTM());
    add(`height: 1px; width: ${Math.hypot(to.x - x, to.y - y)}px; transform-origin: 0 0;
      rotate: ${Math.atan2(to.y - y, to.x - x)}rad`);
  }
  add(`translate: -50% -50%; white-space: nowrap; color: black; font-size: 17px;
    padding: 1px 7px; border-radius: 4px`).textContent = text;
}"""


def graph() -> bytes:
    """Asks a running match which of its stages publish and subscribe to the main topics."""
    carried = defaultdict(list)
    with Running("match", "--headless") as match:
        for topic in _MAIN_TOPICS:
            match.watcher.next(topic)
        node = match.watcher.node
        for topic in _MAIN_TOPICS:
            for source in node.get_publishers_info_by_topic(topic.name):
                for sink in node.get_subscriptions_info_by_topic(topic.name):
                    if _STAGES.match(sink.node_name):
                        carried[source.node_name, sink.node_name].append(topic.name)
    lines = [f"{stage} [{SHADED}]" for stage in ("camera", *sorted({a for a, _ in carried}))]
    for (source, sink), names in sorted(carried.items()):
        label = "\\n ".join(names)
        forward = source != "bridge"
        lines.append(f'{source} -> {sink} [label=" {label}" constraint={forward}]')
    lines += [
        "edge [style=dashed]",  # these are not topics
        'simulator [label="simulator, or\\nthe real pitch"]',
        'simulator -> camera [label=" pixels"] camera -> detector [label=" frames"]',
        'bridge -> simulator [label=" radio bytes" constraint=false]',
    ]
    return laid_out(lambda: digraph(lines))


@contextmanager
def _console(*arguments: str) -> Iterator[Page]:
    with Running(*arguments) as running, chromium() as browser:
        address = re.findall(r"http://[\d.:]+", running.line("http://127.0.0.1:"))[0]
        with visit(browser, address) as page:
            yield page


def _screenshot(part: Page | Locator) -> bytes:
    return small_png(cv2.imdecode(np.frombuffer(part.screenshot(), np.uint8), cv2.IMREAD_COLOR))


def _press(page: Page, button: str, becomes: str) -> None:
    page.get_by_role("button", name=button).dispatch_event("click")
    page.get_by_role("button", name=becomes).wait_for()


def console() -> bytes:
    with _console("match") as page:
        page.get_by_role("button", name="Detections").click()
        page.locator("#history > *").nth(7).wait_for()
        while True:
            eventually(lambda: page.evaluate(_PATH_WIDTH) > _LONG_PATH, "a long kick")
            _press(page, "Pause", "Resume")
            if page.evaluate(_PATH_WIDTH) > _LONG_PATH and page.locator("#pitch .target").count():
                break
            _press(page, "Resume", "Pause")
        for selector, label in _LABELS.items():
            page.evaluate(_ADD_LABEL, [selector, *label])
        return _screenshot(page)


def potential_field() -> bytes:
    with _console("match", "--home", "fields", "--away", "idle") as page:
        page.locator("#robots > *").nth(1).click()
        page.locator("#verdict", has_text="KeepGoal").wait_for()
        _press(page, "Pause", "Resume")
        return _screenshot(page.locator("#pitch"))


def swarm() -> bytes:
    with _console("swarm") as page:
        page.get_by_text(re.compile("^wait", re.IGNORECASE)).first.wait_for(timeout=180_000)
        return _screenshot(page)


CAPTURES = {
    "graph.svg": graph,
    "console.png": console,
    "field.png": potential_field,
    "swarm.png": swarm,
}
