// A view is a function that sets itself up, and returns what draws the state from then on.

import { cameraView } from "./camera.js";
import { controlsView } from "./controls.js";
import { pitchView } from "./pitch.js";
import { robotsView } from "./robots.js";
import { scoreboardView } from "./scoreboard.js";
import { followState } from "./stream.js";

// Controls come first, so that the stop works whatever befalls another view.
const views = [controlsView, scoreboardView, pitchView, robotsView, cameraView].map((view) => view());

followState((state, changes) => {
  for (const [name, colour] of Object.entries(changes.setup?.colours ?? {})) {
    document.documentElement.style.setProperty(`--${name}`, colour);
  }
  for (const draw of views) draw(state, changes);
});
