// Why the chosen robot does what it does: what it weighed, and what was in the way.

import { chosen } from "./app.js";
import { byId, html, rebuildOn, write } from "./dom.js";
import { robotName } from "./figures.js";
import { activity } from "./robots.js";

export function whyView() {
  return (live) => {
    const [state, id] = [{ ...live, ...chosen.past }, chosen.robot];
    if (chosen.tab !== "why" || !id || !state.setup) return;
    const decision = state.decisions?.find((each) => each.id === id);
    const { utilities = [], failed = [], goal } = decision ?? {};
    byId("why").className = state.setup.bodies[id].team;
    write(byId("who"), robotName(id));
    write(byId("verdict"), activity(decision) || "No planner speaks for it");
    list("obstacles", obstacles(state, id));
    list("failed", failed.map(ruledOut));
    drawBars(utilities, goal);
    write(byId("link"), linkFacts(state.links?.[id]));
  };
}

const list = (id, lines) =>
  rebuildOn(byId(id), lines, () => lines.map((line) => html("li", {}, line)));

function ruledOut(failure) {
  const [, action, precondition] = failure.match(/^(.*?): (.*)$/s) ?? [];
  return action ? `Not ${action}, which needs “${precondition}”` : failure;
}

/** Returns what keeps the robot from carrying out its decision. */
function obstacles({ stopped, links, world, problems }, id) {
  const planners = Object.entries(problems ?? {}).filter(([node]) => node.startsWith("planner"));
  return [
    stopped && "The emergency stop is latched.",
    links?.[id]?.connected === false && "It does not answer on its link.",
    world && !world.robots.some((robot) => robot.id === id) && "The camera does not see it.",
    ...planners.map(([node, trace]) => `${node} has stopped: ${trace.trim().split("\n").pop()}`),
  ].filter(Boolean);
}

function drawBars(utilities, goal) {
  const rows = byId("utilities");
  const newBar = (name) => html("progress", { "aria-label": name });
  const newRow = (name) => html("p", {}, html("span", {}, name), newBar(name), html("span", {}));
  const names = utilities.map(([name]) => name);
  rebuildOn(rows, names, () => names.map(newRow));
  const top = Math.max(1, ...utilities.map(([, utility]) => utility ?? 0));
  utilities.forEach(([name, utility], index) => {
    const row = rows.children[index];
    row.classList.toggle("winner", name === goal);
    row.children[1].value = (utility ?? 0) / top;
    write(row.children[2], utility?.toFixed(2) ?? "–");
  });
}

function linkFacts(link) {
  if (!link?.connected) return "";
  const facts = [
    link.round_trip !== null && `Round trip ${Math.round(1000 * link.round_trip)} ms`,
    `${Math.round(100 * link.loss)}% lost`,
    link.battery !== null && `${link.battery.toFixed(1)} V`,
    link.has_ball && "feels the ball",
  ];
  return facts.filter(Boolean).join(" · ");
}
