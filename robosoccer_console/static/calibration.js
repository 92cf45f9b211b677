// Calibrating: click colours, trim their ranges against the live mask, drag the corners, save.

import { choose, chosen } from "./app.js";
import { button, byId, html, keep, pointIn, svg, write } from "./dom.js";
import { followPicture } from "./pictures.js";
import { attempt } from "./stop.js";
import { newestOnly } from "./stream.js";

const CHANNELS = [
  ["Hue", 179],
  ["Saturation", 255],
  ["Value", 255],
];
const EVERYTHING = [0, 0, 0, 179, 255, 255];
const RING = 1 / 40; // of the picture's width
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

const step = (name, values) => attempt(FAILURES[name], `calibration-${name}`, values);

export function calibrationView() {
  const open = () => chosen.tab === "calibrate";
  const [drawRanges, drawCorners] = [rangeSliders(), cornerRings()];
  chosen.colour = "ball";
  followPicture(byId("easel-picture"), () => open() && "camera");
  followPicture(byId("mask-picture"), () => open() && "draft");
  for (const name of ["locate", "undo", "discard", "save"]) {
    byId(`calibration-${name}`).onclick = () => step(name);
  }
  byId("calibration-forget").onclick = () => step("forget", { colour: chosen.colour });

  return ({ calibration: draft = { problem: "waiting for a picture" } }) => {
    if (!open()) return;
    byId("calibration-problem").hidden = !draft.problem;
    byId("calibration-tools").hidden = Boolean(draft.problem);
    write(byId("calibration-problem"), `Nothing to calibrate: ${draft.problem}.`);
    if (draft.problem) return;
    const chip = (colour) =>
      button(
        { class: colour, "aria-pressed": colour === chosen.colour },
        () => choose({ colour }),
        colour,
      );
    keep(byId("colours"), [draft.colours, chosen.colour], () => draft.colours.map(chip));
    drawRanges(draft.ranges[chosen.colour]);
    drawCorners(draft);
    write(byId("colour-note"), colourNote(draft, chosen.colour));
    write(byId("calibration-file"), fileNote(draft));
    for (const name of ["undo", "discard", "save"])
      byId(`calibration-${name}`).disabled = !draft.unsaved;
  };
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
  const send = newestOnly((colour, ends) => step("range", { colour, ends }));
  const sliders = [];
  const readings = CHANNELS.map(([name, max], channel) => {
    const reading = html("span", {});
    const pair = ["lowest", "highest"].map((end, upper) => {
      const slider = html("input", { type: "range", max, "aria-label": `${name}, ${end}` });
      slider.oninput = () => {
        const [low, high] = pair.map((each) => Number(each.value));
        if (channel && low > high) pair[1 - upper].value = slider.value; // only hue may wrap
        send(
          chosen.colour,
          sliders.map((each) => Number(each.value)),
        );
      };
      return (sliders[channel + 3 * upper] = slider);
    });
    byId("ranges").append(html("span", {}, name), ...pair, reading);
    return reading;
  });

  return (ends = EVERYTHING) => {
    if (!sliders.some((slider) => slider.matches(":active"))) {
      sliders.forEach((slider, index) => (slider.value = ends[index]));
    }
    readings.forEach((reading, index) => write(reading, `${ends[index]}–${ends[index + 3]}`));
  };
}

function cornerRings() {
  const drawing = byId("corners");
  const outline = svg("polygon", {});
  const rings = [0, 1, 2, 3].map(() => svg("circle", {}));
  let [draft, dragged] = [null, null];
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
    if (!draft || rings.includes(event.target)) return;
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
    ring.onpointerup = async (event) => {
      if (dragged) await step("corners", { corners: draft.corners.with(corner, pixelOf(event)) });
      dragged = null;
    };
    ring.onpointercancel = () => (dragged = null);
    ring.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });
  });

  return (newest) => {
    draft = newest;
    drawing.setAttribute("viewBox", `-0.5 -0.5 ${draft.size.join(" ")}`);
    drawing.classList.toggle("guessed", !draft.located);
    outline.setAttribute("points", draft.outline.join(" "));
    rings.forEach((ring, corner) => {
      ring.setAttribute("r", RING * draft.size[0]);
      if (ring !== dragged) move(ring, draft.corners[corner]);
    });
  };
}
