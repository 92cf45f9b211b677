// One card for each robot: who it is, what it is doing, and how its link is. A click chooses it.

import { choose, chosen } from "./app.js";
import { button, byId, html, rebuildOn, svg, write } from "./dom.js";
import { mm, robotFigure, robotName } from "./figures.js";

const POOR_LOSS = 0.1; // share of packets lost, above which a link is shown as poor

export const activity = ({ goal, action } = {}) =>
  [...new Set([goal, action])].filter(Boolean).join(" › ");

export function robotsView() {
  return (state) => {
    const { setup, world, decisions, links } = { ...state, ...chosen.past };
    if (!setup) return;
    const seen = world?.robots.map((robot) => robot.id) ?? [];
    const ids = [...new Set([...setup.driven, ...seen])].filter((id) => setup.bodies[id]).sort();
    if (!ids.includes(chosen.robot)) chosen.robot = setup.driven[0] ?? ids[0];
    rebuildOn(byId("robots"), ids, () => ids.map((id) => newCard(id, setup.bodies[id])));

    for (const card of byId("robots").children) {
      const id = card.dataset.robot;
      const decision = decisions?.find((each) => each.id === id);
      const [health, words] = linkHealth(links?.[id]);
      card.setAttribute("aria-current", id === chosen.robot);
      write(card.querySelector(".part"), decision?.role ?? "");
      write(
        card.querySelector(".doing"),
        seen.includes(id) ? activity(decision) || "in sight" : "not in sight",
      );
      write(card.querySelector(".link"), words);
      card.querySelector(".link").dataset.health = health;
    }
  };
}

function linkHealth(link) {
  if (!link) return ["", ""];
  if (!link.connected) return ["bad", "no link"];
  if (link.loss > POOR_LOSS) return ["poor", `${Math.round(100 * link.loss)}% lost`];
  return ["good", link.round_trip === null ? "linked" : `${Math.round(1000 * link.round_trip)} ms`];
}

function newCard(id, body) {
  const viewBox = [-1.2, -1.4, 2.8, 2.8].map((share) => mm(share * body.radius)).join(" ");
  return button(
    { class: body.team, "data-robot": id },
    () => choose({ robot: id }),
    svg("svg", { viewBox, "aria-hidden": true }, ...robotFigure(body)),
    html("b", {}, robotName(id)),
    ...["link", "part", "doing"].map((kind) => html("span", { class: kind })),
  );
}
