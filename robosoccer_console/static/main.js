// The football page. The stop comes first, so that it works even if another view fails.

import { run } from "./app.js";
import { calibrationView } from "./calibration.js";
import { cameraView } from "./camera.js";
import { driveView } from "./drive.js";
import { historyView } from "./history.js";
import { logView } from "./log.js";
import { matchView } from "./match.js";
import { pitchView } from "./pitch.js";
import { robotsView } from "./robots.js";
import { scoreboardView } from "./scoreboard.js";
import { simulatorView } from "./simulator.js";
import { stopView } from "./stop.js";
import { tabsView } from "./tabs.js";
import { timelineView } from "./timeline.js";
import { whyView } from "./why.js";

run([
  stopView,
  tabsView,
  scoreboardView,
  robotsView,
  pitchView,
  simulatorView,
  timelineView,
  cameraView,
  whyView,
  historyView,
  matchView,
  driveView,
  calibrationView,
  logView,
]);
