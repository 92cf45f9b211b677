// Each robot's changes of decision while this page was open. Clicking one shows that moment.

import { choose, chosen } from "./app.js";
import { button, byId, html, minutes, rebuildOn, write } from "./dom.js";
import { activity } from "./robots.js";

const MAX_ENTRIES = 60; // for each robot

export function historyView() {
  const changesOf = new Map();
  const rows = byId("history");
  let count = 0;
  byId("now").onclick = () => choose({ past: null });

  function note({ world, game, decisions, links, stopped, problems }) {
    for (const decision of decisions) {
      const earlier = changesOf.get(decision.id) ?? [];
      if (earlier[0]?.what === activity(decision)) continue;
      const when = game ? `${minutes(game.clock)}.${Math.floor((10 * game.clock) % 10)}` : "";
      const past = { world, game, decisions, links, stopped, problems, when, seeing: true };
      const change = { number: count++, what: activity(decision), past };
      changesOf.set(decision.id, [change, ...earlier.slice(0, MAX_ENTRIES - 1)]);
    }
  }

  function newRow({ what, past }) {
    const attributes = { "aria-current": past === chosen.past };
    const row = button(attributes, () => choose({ past }), html("time", {}, past.when), what);
    return Object.assign(row, { past });
  }

  return (state, changes) => {
    if (changes.decisions) note(state);
    byId("past").hidden = !chosen.past;
    write(byId("past-when"), `Looking back at ${chosen.past?.when}. The match goes on.`);
    // The list stands still under a pointer, and while one of its moments is shown.
    if (rows.dataset.robot !== chosen.robot || !(chosen.past || rows.matches(":hover"))) {
      const list = changesOf.get(chosen.robot) ?? [];
      rows.dataset.robot = chosen.robot;
      rebuildOn(rows, list[0]?.number, () => list.map(newRow));
    }
    for (const row of rows.children) row.setAttribute("aria-current", row.past === chosen.past);
  };
}
