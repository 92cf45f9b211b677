// The score, the clock, and what the referee says.

import { byId, write } from "./dom.js";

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
  return ({ game }) => {
    write(byId("blue-score"), String(game?.blue_score ?? "–"));
    write(byId("yellow-score"), String(game?.yellow_score ?? "–"));
    write(byId("clock"), game ? minutes(game.clock) : "–:––");
    write(byId("half"), game ? `Half ${game.half}` : "");
    write(byId("phase"), game ? phase(game) : "No referee");
    write(byId("reason"), game?.reason ? `Last call: ${game.reason}` : "");
    byId("phase").dataset.phase = game?.phase ?? "";
  };
}

function phase(game) {
  const taker = game.phase.match(/kickoff|penalty/) && game.awarded;
  return PHASES[game.phase] + (taker ? `: ${taker}` : "");
}

function minutes(seconds) {
  return `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;
}
