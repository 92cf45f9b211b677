// One row for each robot: who it is, and what it is doing.

import { byId, html, svg, write } from "./dom.js";
import { mm, robotFigure } from "./figures.js";

export function robotsView() {
  let rows = new Map();

  return ({ setup, world, decisions }, changes) => {
    if (!setup) return;
    const seen = world?.robots.map((robot) => robot.id) ?? [];
    const ids = [...new Set([...setup.driven, ...seen])].filter((id) => setup.bodies[id]).sort();
    if (changes.setup || String(ids) !== String([...rows.keys()])) {
      rows = new Map(ids.map((id) => [id, newRow(setup.bodies[id])]));
      byId("robots").replaceChildren(...rows.values());
    }
    for (const [id, row] of rows) {
      const { role = "", goal, action } = decisions?.find((each) => each.id === id) ?? {};
      const doing = [...new Set([goal, action])].filter(Boolean).join(" › ");
      write(row.querySelector(".part"), role);
      write(row.querySelector(".doing"), seen.includes(id) ? doing || "in sight" : "not in sight");
    }
  };
}

function newRow(body) {
  const viewBox = [-1.2, -1.4, 2.8, 2.8].map((share) => mm(share * body.radius)).join(" ");
  return html(
    "li",
    { class: body.team },
    svg("svg", { viewBox, "aria-hidden": true }, ...robotFigure(body)),
    html("b", {}, `${body.team} ${body.number}`),
    html("span", { class: "part" }),
    html("span", { class: "doing" }),
  );
}
