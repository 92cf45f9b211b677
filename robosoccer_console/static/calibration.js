// Calibrating: click colours, trim their ranges against the live mask, drag the corners, save.

import { choose, chosen } from "./app.js";
import { button, byId, html, pointIn, rebuildOn, svg, write } from "./dom.js";
import { followPicture } from "./pictures.js";
import { attempt } from "./stop.js";

const CHANNELS = [
  ["Hue", 179],
  ["Saturation", 255],
  ["Value", 255],
];
const FULL_RANGE = [0, 0, 0, 179, 255, 255];
const RING_RADIUS = 1 / 40; // of the picture's longer side
const FAILURES = {
  sample: "Could not sample that",
  range: "Could not set the range",
  forget: "Could not forget the colour",
  corners: "Could not move the corner",
  locate: "Could not find the pitch",
  undo: "Could not undo",
  discard: "Could not discard",
  save: "Could not save",
};

const waiting = []; // steps that have not been answered; the first has been sent
let revision = 0; // of the draft that the last answered step left

/** Steps are sent in order, one at a time. Of a slider's waiting moves, only the newest is kept. */
async function step(name, values) {
  const last = waiting.slice(1).at(-1);
  if (name === "range" && last?.name === name && last.values.colour === values.colour) waiting.pop();
  if (waiting.push({ name, values }) > 1) return;
  while (waiting.length) {
    const [next] = waiting;
    const { ok, text } = await attempt(FAILURES[next.name], `calibration-${next.name}`, next.values);
    if (ok) revision = Number(text);
    waiting.shift();
  }
  choose({});
}

export function calibrationView() {
  const open = () => chosen.tab === "calibrate";
  const tab = document.querySelector("[aria-controls=calibrate]");
  const [drawRanges, drawCorners] = [rangeSliders(), cornerRings()];
  chosen.colour = "ball";
  followPicture(byId("sampler-picture"), () => open() && "camera");
  followPicture(byId("mask-picture"), () => open() && "draft");
  for (const name of ["locate", "undo", "discard", "save"]) {
    byId(`calibration-${name}`).onclick = () => step(name);
  }
  byId("calibration-forget").onclick = () => step("forget", { colour: chosen.colour });
  // The draft is the server's, so leaving loses only what has not been sent yet.
  addEventListener("beforeunload", (event) => waiting.length > 1 && event.preventDefault());

  return ({ connected, calibration: draft = { problem: "waiting for a picture" } }) => {
    if (!connected) revision = 0; // a restarted console counts afresh
    tab.classList.toggle("unsaved", Boolean(draft.unsaved));
    if (!open()) return;
    byId("calibration-problem").hidden = !draft.problem;
    byId("calibration-tools").hidden = Boolean(draft.problem);
    byId("calibration-tools").disabled = !connected;
    write(byId("calibration-problem"), `Nothing to calibrate: ${draft.problem}.`);
    write(byId("calibration-file"), draft.file ? fileNote(draft) : "");
    byId("calibration-undo").disabled = !connected || !draft.undoable;
    for (const name of ["discard", "save"])
      byId(`calibration-${name}`).disabled = !connected || !draft.unsaved;
    if (draft.problem) return;
    rebuildOn(byId("colours"), [draft.colours, chosen.colour], () => draft.colours.map(newChip));
    // Until the draft holds every step, it would put sliders and rings back where they were.
    const current = !waiting.length && draft.revision >= revision;
    drawRanges(draft.ranges[chosen.colour], current);
    drawCorners(draft, current);
    write(byId("colour-note"), colourNote(draft, chosen.colour));
    write(byId("corner-note"), cornerNote(draft));
  };
}

function newChip(colour) {
  const attributes = { class: colour, "aria-pressed": colour === chosen.colour };
  const chip = button(attributes, () => choose({ colour }), colour);
  chip.style.setProperty("--ink", `var(--${colour})`);
  return chip;
}

function cornerNote({ located, loose }) {
  if (loose) return "The rings do not outline the pitch yet. Keep them in their order round it.";
  return located ? "" : "The pitch is not found, so the rings are a guess.";
}

function colourNote({ ranges, overruled }, colour) {
  if (overruled.includes(colour))
    return `The setting detector.hsv.${colour} overrules this; empty it first.`;
  return ranges[colour]
    ? ""
    : `The detector judges ${colour} by itself. Click it to set it by hand.`;
}

function fileNote({ file, in_use, unsaved }) {
  if (in_use)
    return unsaved
      ? `Save replaces ${file}.`
      : `In use: ${file}. Name it as detector.calibration to keep it.`;
  return `Save writes the new file ${file}, and the detector takes it up.`;
}

function rangeSliders() {
  const sliders = [];
  let shownColour = null;
  const readings = CHANNELS.map(([name, max], channel) => {
    const reading = html("span", {});
    const pair = ["lowest", "highest"].map((end, upper) => {
      const slider = html("input", { type: "range", max, "aria-label": `${name}, ${end}` });
      slider.oninput = () => {
        const [low, high] = pair.map((each) => Number(each.value));
        if (channel && low > high) pair[1 - upper].value = slider.value; // only hue may wrap
        step("range", { colour: chosen.colour, ends: sliders.map((each) => Number(each.value)) });
      };
      return (sliders[channel + 3 * upper] = slider);
    });
    byId("ranges").append(html("span", {}, name), ...pair, reading);
    return reading;
  });

  return (ends = FULL_RANGE, current) => {
    const held = !current || sliders.some((slider) => slider.matches(":active"));
    if (!held || shownColour !== chosen.colour) {
      sliders.forEach((slider, index) => (slider.value = ends[index]));
    }
    shownColour = chosen.colour;
    readings.forEach((reading, index) => write(reading, `${ends[index]}–${ends[index + 3]}`));
  };
}

function cornerRings() {
  const drawing = byId("corners");
  const outline = svg("polygon", {});
  const rings = [0, 1, 2, 3].map(() => svg("circle", {}));
  let [drawn, dragged] = [false, null];
  drawing.append(outline, ...rings);

  function pixelOf(event) {
    const { x, y } = pointIn(drawing, event);
    return [x, y];
  }

  function move(ring, [x, y]) {
    ring.setAttribute("cx", x);
    ring.setAttribute("cy", y);
  }

  drawing.onclick = (event) => {
    if (!drawn || rings.includes(event.target)) return;
    step("sample", {
      colour: chosen.colour,
      pixel: pixelOf(event),
      any_hue: byId("any-hue").checked,
    });
  };
  rings.forEach((ring, corner) => {
    ring.onpointerdown = ({ pointerId }) => ring.setPointerCapture(pointerId);
    ring.onpointermove = (event) => {
      if (ring.hasPointerCapture(event.pointerId)) move((dragged = ring), pixelOf(event));
    };
    ring.onpointerup = (event) => {
      if (dragged) step("corners", { corners: Array(4).fill(null).with(corner, pixelOf(event)) });
      dragged = null;
    };
    ring.onpointercancel = () => (dragged = null);
    ring.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });
  });

  return (draft, current) => {
    drawn = true;
    drawing.setAttribute("viewBox", `-0.5 -0.5 ${draft.size.join(" ")}`);
    drawing.classList.toggle("guessed", !draft.located);
    outline.setAttribute("points", draft.outline.join(" "));
    const radius = RING_RADIUS * Math.max(...draft.size);
    rings.forEach((ring, corner) => {
      ring.setAttribute("r", radius);
      if (current && ring !== dragged) move(ring, draft.corners[corner]);
    });
    if (current && !dragged) drawing.parentNode.style.setProperty("--zoom", zoom(draft, radius));
  };
}

/** The picture shrinks until every ring is in view, even those of corners that lie outside it. */
function zoom({ corners, size }, radius) {
  const reach = (place, axis) => (2 * (Math.abs(place - size[axis] / 2) + radius)) / size[axis];
  return 1 / Math.max(1, ...corners.flatMap((corner) => corner.map(reach)));
}
