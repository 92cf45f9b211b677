// The emergency stop, Start and Halt, and the state of the connection.

import { byId, write } from "./dom.js";
import { act } from "./stream.js";

const FAILURES = {
  stop: "The emergency stop is not confirmed",
  release: "The stop is not released",
  start: "Could not start",
  halt: "Could not halt",
};

export function controlsView() {
  async function press(action) {
    const why = await act(action);
    write(byId("refusal"), why && `${FAILURES[action]}: ${why}.`);
    byId("refusal").hidden = !why;
  }

  for (const action of Object.keys(FAILURES)) byId(action).onclick = () => press(action);

  // Space would also press the button in focus as it comes up, and that may be Release.
  for (const type of ["keydown", "keyup"]) {
    const onKey = (event) => {
      if (event.key !== " ") return;
      event.preventDefault();
      if (type === "keydown" && !event.repeat) press("stop");
    };
    addEventListener(type, onKey, { capture: true });
  }

  return ({ connected, stopped, graph, game }) => {
    document.body.classList.toggle("connected", connected);
    write(byId("connection"), connected ? "Live" : "Offline");
    byId("lost").hidden = connected;
    byId("stopped").hidden = !stopped;
    const refereed = connected && graph?.referee;
    const idle = ["halted", "finished"].includes(game?.phase);
    byId("start").disabled = !refereed || !idle;
    byId("halt").disabled = !refereed || idle;
  };
}
