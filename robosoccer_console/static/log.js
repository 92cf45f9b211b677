// What is wrong now, by /diagnostics, and what the nodes have logged, newest first.

import { choose, chosen } from "./app.js";
import { byId, html, rebuildOn } from "./dom.js";

export function logView() {
  const tab = document.querySelector("[aria-controls=log]");
  byId("log-filter").oninput = ({ target }) => choose({ filter: target.value.toLowerCase() });

  return ({ log = [], problems = {} }) => {
    const [troubles, filter] = [Object.entries(problems), chosen.filter ?? ""];
    tab.dataset.count = troubles.length || "";
    if (chosen.tab !== "log") return;
    rebuildOn(byId("problems"), troubles, () =>
      troubles.map(([name, text]) => html("li", {}, `${name}: ${text}`)),
    );
    const fits = ({ level, node, text }) =>
      `${level} ${node} ${text}`.toLowerCase().includes(filter);
    rebuildOn(byId("lines"), [log.at(-1), filter], () => log.filter(fits).reverse().map(newLine));
  };
}

function newLine({ time, level, node, text }) {
  const clock = new Date(1000 * time).toTimeString().slice(0, 8);
  return html("li", { class: level }, html("time", {}, clock), html("b", {}, node), text);
}
