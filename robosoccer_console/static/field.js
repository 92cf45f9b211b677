// The chosen robot's potential field, as light and shade on the floor.

import { chosen } from "./app.js";
import { byId, html, svg } from "./dom.js";
import { mm } from "./figures.js";
import { act } from "./stream.js";

const RENEW_MS = 1000;

export function fieldLayer() {
  const canvas = html("canvas", { id: "field" });
  const element = svg("foreignObject", {}, canvas);
  let [asked, askedAt, painted] = [null, 0, null];

  function draw({ setup, fields }) {
    const wanted = byId("show-field").checked && setup.driven.includes(chosen.robot);
    if (wanted && (asked !== chosen.robot || performance.now() - askedAt > RENEW_MS)) {
      [asked, askedAt] = [chosen.robot, performance.now()];
      act("watch-field", { robot: chosen.robot });
    }
    const grid = wanted && !chosen.past && fields?.[chosen.robot];
    byId("field-choice").hidden = !grid && byId("show-field").checked;
    canvas.hidden = !grid;
    if (!grid || grid === painted) return;
    const { length, width } = setup.pitch;
    const frame = { x: -length / 2, y: -width / 2, width: length, height: width };
    for (const [name, metres] of Object.entries(frame)) element.setAttribute(name, mm(metres));
    paint(canvas, (painted = grid));
  }

  return { element, draw };
}

function paint(canvas, grid) {
  [canvas.width, canvas.height] = [grid[0].length, grid.length];
  const shade = (rank) =>
    rank < 128 ? [190, 255, 230, (128 - rank) ** 2 / 120] : [8, 4, 32, 1.5 * (rank - 128)];
  const pixels = new Uint8ClampedArray(grid.flat().flatMap(shade));
  canvas.getContext("2d").putImageData(new ImageData(pixels, canvas.width), 0, 0);
}
