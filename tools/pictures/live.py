"""Pictures of a running graph: its nodes and topics, and its console in a real browser."""

import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

import cv2
import numpy as np
from playwright.sync_api import Locator, Page
from std_srvs.srv import SetBool, Trigger

from robosoccer_core.geometry import Vec
from robosoccer_core.ros import topics
from robosoccer_core.world import Ball
from tools.pictures import ROOT
from tools.pictures.diagrams import SHADED, digraph, laid_out
from tools.pictures.scenes import POSITION, small_png

sys.path.append(str(ROOT / "test"))  # the tests start graphs and browsers in just this way

from support.browser import chromium, visit
from support.graph import Running, Watcher

_MAIN_TOPICS = (
    *(topics.DETECTIONS, topics.WORLD, topics.GAME_STATE),
    *(topics.commands("home"), topics.commands("away"), topics.COMMANDS_SENT, topics.ROBOT_STATUS),
)
_STAGES = re.compile("camera|detector|world|referee|planner|bridge")

_STEPS, _STEP_MS = 9, 200  # frames to step, and the time that the page gets to draw each
_LABELS = {
    "#pace": ("Frame rate; median and worst latency", 330, 62, False),
    "#pitch .path": ("The ball's predicted path", 770, 152, True),
    "#pitch .halo:not(.ball)": ("The chosen robot", 220, 205, True),
    "#pitch .target": ("A robot's target", 420, 165, True),
    "#pitch .goal": ("Blue's goal", 75, 520, True),
    "#robots": ("Click to choose", 125, 678, False),
    "#picture": ("What vision found", 1152, 297, False),
    "#utilities": ("Utilities", 1085, 385, False),
    "#history": ("Earlier decisions", 1265, 720, False),
}
"""For each element: a label, its place on the page in px, and whether a line joins the two."""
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
def _console(*arguments: str) -> Iterator[tuple[Page, Watcher]]:
    with Running(*arguments) as running, chromium() as browser:
        address = re.findall(r"http://[\d.:]+", running.line("http://127.0.0.1:"))[0]
        with visit(browser, address) as page:
            yield page, running.watcher


def _screenshot(part: Page | Locator) -> bytes:
    return small_png(cv2.imdecode(np.frombuffer(part.screenshot(), np.uint8), cv2.IMREAD_COLOR))


def _stage(page: Page, watcher: Watcher, ball: Ball) -> None:
    """Pauses open play in a known position, and steps until the tracker has followed it there."""
    page.locator("#history > *").nth(7).wait_for()  # the kick-off is over by then
    page.locator("#phase", has_text="In play").wait_for()
    watcher.call(SetBool, topics.PAUSE, data=True)
    watcher.publish(topics.PLACE, POSITION._replace(ball=ball))
    for _ in range(_STEPS):
        watcher.call(Trigger, topics.STEP)
        page.wait_for_timeout(_STEP_MS)


def console() -> bytes:
    with _console("match") as (page, watcher):
        page.get_by_role("button", name="Detections").click()
        _stage(page, watcher, Ball(Vec(0.2, 0.2), Vec(0.5, 1.1)))
        for selector, label in _LABELS.items():
            page.evaluate(_ADD_LABEL, [selector, *label])
        return _screenshot(page)


def potential_field() -> bytes:
    with _console("match", "--home", "fields", "--away", "idle") as (page, watcher):
        _stage(page, watcher, Ball(Vec(0.7, 0.8)))
        return _screenshot(page.locator("#pitch"))


def swarm() -> bytes:
    with _console("swarm") as (page, _):
        page.get_by_text(re.compile("^wait", re.IGNORECASE)).first.wait_for(timeout=180_000)
        return _screenshot(page)


CAPTURES = {
    "graph.svg": graph,
    "console.png": console,
    "field.png": potential_field,
    "swarm.png": swarm,
}
