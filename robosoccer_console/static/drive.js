// Driving the chosen robot by hand. Each request is one command, so silence stops the robot.

import { choose, chosen } from "./app.js";
import { byId, html, write } from "./dom.js";
import { robotName } from "./figures.js";
import { act, newestOnly } from "./stream.js";

const RENEW_MS = 60; // well within the time for which the firmware follows a command

// In the order of the pad. Keys go by their place on the keyboard, whatever its language.
const CONTROLS = [
  ["turn left", "KeyQ", "ArrowLeft"],
  ["forward", "KeyW", "ArrowUp"],
  ["turn right", "KeyE", "ArrowRight"],
  ["left", "KeyA"],
  ["back", "KeyS", "ArrowDown"],
  ["right", "KeyD"],
  ["open", "KeyO"],
  ["kick", "KeyK"],
  ["close", "KeyC"],
];

export function driveView() {
  const held = new Set();
  const tapped = new Set(); // so that a quick press is not lost between two requests
  const pad = new Map(CONTROLS.map(([name, key]) => [name, newKey(name, key)]));
  let [robot, timer] = [null, null];

  const send = newestOnly(async (driven, moving) => {
    const { ok, text } = await act("drive", { robot: driven, ...(moving ? command() : {}) });
    if (ok || !robot) return;
    releaseControl();
    write(byId("drive-trouble"), `Control is lost: ${text}.`);
  });

  function command() {
    const speed = Number(byId("throttle").value);
    const axis = (more, less) => speed * (held.has(more) - held.has(less));
    const asked = (name) => tapped.delete(name) || held.has(name);
    return {
      forward: axis("forward", "back"),
      left: axis("left", "right"),
      turn: axis("turn left", "turn right"),
      kick: asked("kick"),
      grabber: ["open", "close"].find(asked) ?? "keep",
    };
  }

  function hold(name, down) {
    if (!robot || held.has(name) === down) return;
    if (down) for (const set of [held, tapped]) set.add(name);
    else held.delete(name);
    pad.get(name).classList.toggle("held", down);
    send(robot, true);
  }

  function releaseKeys() {
    tapped.clear();
    for (const name of held) hold(name, false);
  }

  function takeControl() {
    robot = chosen.robot;
    timer = setInterval(() => send(robot, true), RENEW_MS);
    write(byId("drive-trouble"), "");
  }

  function releaseControl() {
    releaseKeys();
    clearInterval(timer);
    if (robot) send(robot, false);
    robot = null;
  }

  function newKey(name, key) {
    const face = html("button", { "data-control": name }, name, html("kbd", {}, key.at(-1)));
    face.onpointerdown = () => hold(name, true);
    face.onpointerup = face.onpointerleave = face.onpointercancel = () => hold(name, false);
    face.oncontextmenu = (event) => event.preventDefault();
    return face;
  }

  function onKey(event) {
    const [name] = CONTROLS.find((control) => control.includes(event.code)) ?? [];
    if (event.ctrlKey || event.metaKey || event.altKey) return releaseKeys(); // its keyup may never come
    if (!robot || !name) return;
    event.preventDefault();
    if (!event.repeat) hold(name, event.type === "keydown");
  }

  byId("pad").append(...pad.values());
  byId("take").onclick = () => {
    (robot ? releaseControl : takeControl)();
    choose({ past: null });
  };
  for (const type of ["keydown", "keyup"]) addEventListener(type, onKey);
  for (const type of ["blur", "contextmenu"]) addEventListener(type, releaseKeys);
  document.addEventListener("visibilitychange", releaseControl);

  return ({ connected, stopped, setup, links, replay }) => {
    const able =
      connected && !stopped && !replay && chosen.tab === "drive" && links?.[chosen.robot];
    if (robot && (!able || robot !== chosen.robot)) releaseControl();
    if (chosen.tab !== "drive") return;
    const body = setup?.bodies[chosen.robot];
    write(byId("driven"), robotName(chosen.robot ?? ""));
    write(byId("take"), robot ? "Give back" : "Take control");
    byId("driven").className = body?.team ?? "";
    byId("take").disabled = !able;
    for (const [name, key] of pad) {
      key.disabled = !robot || (["left", "right"].includes(name) && !body.holonomic);
    }
  };
}
