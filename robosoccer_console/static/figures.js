// Pieces of drawing. The pitch has y up, in metres; SVG has y down, and here is in millimetres.

import { svg } from "./dom.js";

export const mm = (metres) => Math.round(metres * 1000);
const place = ([x, y]) => `${mm(x)},${-mm(y)}`;

export const line = (points, kind) =>
  svg("polyline", { points: points.map(place).join(" "), class: kind });

export const disc = ([x, y], radius, kind) =>
  svg("circle", { cx: mm(x), cy: -mm(y), r: mm(radius), class: kind });

export function box([x, y], length, width, kind) {
  const corner = { x: mm(x - length / 2), y: -mm(y + width / 2) };
  return svg("rect", { ...corner, width: mm(length), height: mm(width), class: kind });
}

export const label = ([x, y], text, kind) =>
  svg("text", { x: mm(x), y: -mm(y), class: kind }, text);

export function placed(position, heading, kind, ...parts) {
  const transform = `translate(${place(position)}) rotate(${(-heading * 180) / Math.PI})`;
  return svg("g", { transform, class: kind }, ...parts);
}

export const robotName = (id) => id.replace("_", " ");

/** A robot at the origin, facing along x. */
export function robotFigure({ radius, plate }) {
  const nose = [
    [0.9, 0.45],
    [1.5, 0],
    [0.9, -0.45],
  ].map(([x, y]) => [x * radius, y * radius]);
  function paint({ colour, centre, radius: dot, length, width }) {
    const shape = dot ? disc(centre, dot, "solid") : box(centre, length, width, "solid");
    shape.style.color = `var(--${colour})`; // a pattern may have inks of its own
    return shape;
  }
  return [line(nose, "solid"), disc([0, 0], radius, "body"), ...plate.map(paint)];
}
