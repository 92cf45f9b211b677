// A replay's timeline, with its goals and the places where today's decisions differ.

import { button, byId, minutes, rebuildOn, write } from "./dom.js";
import { attempt } from "./stop.js";
import { newestOnly } from "./stream.js";

const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 4];
const RUN_UP = { goal: 3, difference: 1 }; // s before a mark that a click on it goes to
const SLOTS = 200; // along the track; differences that share one share a mark

const call = (name, value = 0) => attempt(`Could not ${name}`, "replay", { call: name, value });

export function timelineView() {
  const [slider, seek] = [byId("seek"), newestOnly((seconds) => call("seek", seconds))];
  let [paused, dragging] = [false, false];

  byId("replay-play").onclick = () => call(paused ? "play" : "pause");
  byId("replay-step").onclick = () => call("step");
  byId("speed").onchange = ({ target }) => call("speed", Number(target.value));
  byId("loop").onchange = ({ target }) => call("loop", Number(target.checked));
  slider.oninput = () => seek(Number(slider.value));
  slider.onpointerdown = () => (dragging = true);
  for (const type of ["pointerup", "pointercancel"])
    addEventListener(type, () => (dragging = false));

  function newMark(kind, seconds, duration) {
    const title = `${kind} at ${minutes(seconds)}`;
    const go = () => seek(Math.max(0, seconds - RUN_UP[kind]));
    const mark = button({ class: kind, title, "aria-label": title }, go);
    mark.style.left = `${(100 * seconds) / duration}%`;
    return mark;
  }

  return ({ replay, marks }, changes) => {
    byId("timeline").hidden = !replay;
    if (!changes.replay && !changes.marks) return;
    const { position, duration, speed, looping, difference } = replay;
    paused = replay.paused;
    write(byId("replay-play"), paused ? "Play" : "Pause");
    write(byId("replay-time"), minutes(position) + (duration ? ` / ${minutes(duration)}` : ""));
    write(byId("difference"), difference && `Differs from the recording: ${difference}`);
    [slider.max, slider.disabled] = [duration, !duration];
    if (!dragging) slider.value = position;
    byId("loop").checked = looping;
    const speeds = [...new Set([...SPEEDS, speed])].sort((a, b) => a - b);
    rebuildOn(byId("speed"), speed, () =>
      speeds.map((each) => new Option(`${each}×`, each, false, each === speed)),
    );
    if (!duration) return;
    const slotted = marks.differences
      .toReversed()
      .map((at) => [Math.floor((SLOTS * at) / duration), at]);
    const differences = [...new Map(slotted).values()];
    rebuildOn(byId("marks"), [marks.goals, differences], () => [
      ...differences.map((seconds) => newMark("difference", seconds, duration)),
      ...marks.goals.map((seconds) => newMark("goal", seconds, duration)),
    ]);
  };
}
