// The referee's calls, the home team's colour and side, and each team's brain and strategies.

import { button, byId, html, rebuildOn } from "./dom.js";
import { attempt, releaseButton } from "./stop.js";

const BRAIN_CHANGE_MS = 500; // for which decisions may still be the previous brain's

export function matchView() {
  const strategies = new Map(); // those that each bench's brain has been seen to weigh
  let now = {};

  const drawStart = releaseButton(byId("start"), "Could not start", "start");
  byId("halt").onclick = () => attempt("Could not halt", "halt");
  for (const each of byId("calls").querySelectorAll("button"))
    each.onclick = () => call(each.dataset);
  for (const name of ["colour", "side"]) {
    byId(name).onchange = async ({ target }) => {
      const sides = { ...now.setup.sides, [name]: target.value };
      await attempt("Could not change sides", "sides", sides);
      target.blur();
    };
  }

  function call({ restart, team, goals }) {
    if (restart) return attempt("Could not award it", "award", { restart, team });
    const score = { blue: now.game.blue_score, yellow: now.game.yellow_score };
    score[team] = Math.max(0, score[team] + Number(goals));
    return attempt("Could not set the score", "score", score);
  }

  function describe([bench, { brain, disallowed }]) {
    const team = (bench === "home") === (now.setup.sides.colour === "blue") ? "blue" : "yellow";
    const key = `${bench} ${brain}`;
    const ours = now.decisions?.filter(({ id }) => id.startsWith(team)) ?? [];
    const weighed = ours.flatMap(({ utilities }) => utilities.map(([name]) => name));
    if (!strategies.has(key))
      strategies.set(key, { names: new Set(), from: performance.now() + BRAIN_CHANGE_MS });
    const { names, from } = strategies.get(key);
    for (const name of performance.now() > from ? weighed : []) names.add(name);
    const listed = [...new Set([...names, ...disallowed])].sort();
    return { bench, team, brain, disallowed, names: listed };
  }

  return (state) => {
    const { connected, refereed, game, setup, brains } = (now = state);
    const ready = connected && refereed && game;
    const idle = ["halted", "finished"].includes(game?.phase);
    drawStart(state.halt, ready && idle);
    byId("halt").disabled = !ready || idle;
    byId("start").hidden = byId("halt").hidden = Boolean(state.replay);
    byId("calls").disabled = !ready;
    byId("sides").disabled = !ready || !idle;
    byId("halt-first").hidden = !ready || idle;
    if (!setup) return;
    for (const [name, value] of Object.entries(setup.sides)) {
      if (document.activeElement !== byId(name)) byId(name).value = value;
    }
    const benches = Object.entries(state.benches ?? {}).map(describe);
    for (const key of strategies.keys()) {
      if (!benches.some(({ bench, brain }) => key === `${bench} ${brain}`)) strategies.delete(key);
    }
    if (byId("benches").contains(document.activeElement?.closest("select"))) return;
    rebuildOn(byId("benches"), benches, () => benches.map((bench) => newBench(bench, brains)));
  };
}

function newBench({ bench, team, brain, disallowed, names }, brains) {
  const options = [...new Set([...brains, brain])].map(
    (name) => new Option(name.split("/").pop(), name, false, name === brain),
  );
  const attributes = { id: `${bench}-brain`, "aria-label": `${bench} brain` };
  const choice = html("select", attributes, ...options);
  choice.onchange = async () => {
    choice.blur();
    const values = { bench, brain: choice.value };
    const { ok } = await attempt("Could not change the brain", "brain", values);
    if (!ok) choice.value = brain;
  };
  const chips = names.map((strategy) => {
    const allowed = disallowed.includes(strategy);
    const toggle = () => attempt("Could not change that", "allow", { bench, strategy, allowed });
    return button({ "aria-pressed": !allowed, title: "Allow or forbid it" }, toggle, strategy);
  });
  const none = html("span", { class: "hint" }, "Strategies appear once this brain weighs some.");
  return html(
    "div",
    { id: `${bench}-bench`, class: `bench ${team}` },
    html("p", { class: "row" }, html("b", {}, `${bench} brain`), choice),
    html("div", { class: "chips" }, ...(chips.length ? chips : [none])),
  );
}
