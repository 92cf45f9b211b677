// The score, the clock, and what the referee says.

import { chosen } from "./app.js";
import { byId, minutes, write } from "./dom.js";

const PHASES = {
  halted: "Halted",
  prepare_kickoff: "Lining up for kick-off",
  kickoff: "Kick-off",
  prepare_penalty: "Lining up for a penalty",
  penalty: "Penalty",
  play: "In play",
  finished: "Full time",
};

export function scoreboardView() {
  return (state) => {
    const { game, pace, simulator } = { ...state, ...chosen.past };
    const timing = pace && `${pace.fps} fps · ${pace.median_ms} ms, worst ${pace.worst_ms}`;
    write(byId("pace"), timing ?? "");
    write(byId("blue-score"), String(game?.blue_score ?? "–"));
    write(byId("yellow-score"), String(game?.yellow_score ?? "–"));
    write(byId("clock"), game ? minutes(game.clock) : "–:––");
    write(byId("half"), game ? `Half ${game.half}` : "");
    const paused = simulator?.paused && !chosen.past;
    write(byId("phase"), (game ? phase(game) : "No referee") + (paused ? ", paused" : ""));
    write(byId("reason"), game?.reason ? `Last call: ${game.reason}` : "");
    byId("phase").dataset.phase = paused ? "paused" : (game?.phase ?? "");
  };
}

function phase(game) {
  const taker = game.phase.match(/kickoff|penalty/) && game.awarded;
  return PHASES[game.phase] + (taker ? `: ${taker}` : "");
}
