// Runs a page. A view is a function that sets itself up, and returns what draws the state.

import { followState } from "./stream.js";

/** What the person has picked on this page, such as a tab or a robot. */
export const chosen = {};

let redraw = () => {};

export function choose(choices) {
  Object.assign(chosen, choices);
  redraw();
}

export function run(views) {
  history.replaceState(null, "", location.pathname + location.hash); // the token is a cookie now
  const drawers = views.map((view) => view());

  function draw(state, changes) {
    redraw = () => draw(state, {});
    for (const [name, colour] of Object.entries(changes.setup?.colours ?? {})) {
      document.documentElement.style.setProperty(`--${name}`, colour);
    }
    for (const drawer of drawers) {
      try {
        drawer(state, changes);
      } catch (error) {
        reportError(error);
      }
    }
  }

  draw({}, {});
  followState(draw);
}
