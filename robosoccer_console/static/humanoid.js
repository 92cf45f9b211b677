// The humanoid match: the field, each player's states and role, and the chosen one's pictures.

import { choose, chosen, run } from "./app.js";
import { button, byId, html, minutes, rebuildOn, svg, write } from "./dom.js";
import { logView } from "./log.js";
import { followPicture } from "./pictures.js";
import { stopView } from "./stop.js";
import { tabsView } from "./tabs.js";

const PANES = ["top", "top_labels", "bottom", "bottom_labels"];
const teamOf = (name) => name.split("_")[0];
const spaced = (name) => name.replace("_", " ");
const disc = (kind, [cx, cy], r) => svg("circle", { class: kind, cx, cy, r });
const path = (kind, d) => svg("path", { class: kind, d });
const segment = ([start, end]) => `M${start}L${end}`;
const ahead = ([x, y, heading], far) => [x + far * Math.cos(heading), y + far * Math.sin(heading)];
const ray = (pose, far) => segment([pose.slice(0, 2), ahead(pose, far)]);
const at = ([x, y, heading], ...children) =>
  svg("g", { transform: `translate(${x} ${y}) rotate(${(heading * 180) / Math.PI})` }, ...children);

chosen.player = "blue_2";

function scoreView() {
  return ({ game }) => {
    if (!game) return;
    write(byId("blue-score"), `${game.blue_score}`);
    write(byId("yellow-score"), `${game.yellow_score}`);
    write(byId("clock"), minutes(game.clock));
    write(byId("stage"), game.reason);
  };
}

function fieldView() {
  const [markings, play] = [svg("g", {}), svg("g", {})];
  byId("field").append(svg("g", { transform: "scale(1 -1)" }, markings, play));

  return (state) => {
    const { field, players = {}, ball } = state;
    if (!field) return;
    const [x, y] = field.carpet;
    byId("field").setAttribute("viewBox", `${-x} ${-y} ${2 * x} ${2 * y}`);
    rebuildOn(markings, field, () => [
      path("marking", field.lines.map(segment).join("")),
      disc("marking", [0, 0], field.circle),
      ...field.spots.map((spot) => disc("marking", spot, 0.025)),
      ...field.posts.map((post) => disc("post", post, 0.06)),
    ]);
    const particles = state[`particles_${chosen.player}`] ?? [];
    play.replaceChildren(
      ...(players[chosen.player] ? sightings(players[chosen.player], field.view) : []),
      ...Object.entries(players).map(newPlayer),
      path("particles", particles.map((pose) => ray(pose, 0.35)).join("")),
      ...(ball ? [disc("ball", ball, 0.065)] : []),
    );
  };
}

function newPlayer([name, player]) {
  const pose = player.true ?? player.believed;
  const label = { transform: `translate(${pose[0]} ${pose[1] - 0.38}) scale(1 -1)` };
  return svg(
    "g",
    { class: `${teamOf(name)} ${player.posture === "fallen" ? "down" : ""}` },
    disc("body", pose, 0.13),
    path("nose", ray(pose, 0.13)),
    disc("belief", player.believed, 0.18),
    path("belief", segment([pose.slice(0, 2), player.believed.slice(0, 2)])),
    svg("text", label, `${name.split("_")[1]} ${player.role}`),
  );
}

/** What a player sees, drawn from where it believes it is. */
function sightings({ believed, head, percepts, ball }, view) {
  const edges = [-1, 1].map((side) => ahead([0, 0, head + (side * view) / 2], 3));
  const { posts = [], corners = [], robots = [], lines = [], spot, ball: seen } = percepts ?? {};
  const points = [...posts, ...corners, ...robots, spot, seen].filter(Boolean);
  return [
    at(
      believed,
      path("view", `M0,0L${edges.join("L")}Z`),
      path("seen", lines.map(segment).join("")),
      ...points.map((point) => disc("seen", point, 0.09)),
    ),
    ...(ball ? [disc("own-ball", ball, 0.12)] : []),
  ];
}

function playersView() {
  const newRow = (name) =>
    html(
      "tr",
      { class: teamOf(name), "data-player": name },
      html("td", {}, button({}, () => choose({ player: name }), spaced(name))),
      ...Array.from({ length: 5 }, () => html("td", {})),
    );

  return ({ players = {} }) => {
    rebuildOn(byId("rows"), Object.keys(players), () => Object.keys(players).map(newRow));
    for (const row of byId("rows").rows) {
      const { role, states, confused, believed, true: truth } = players[row.dataset.player];
      const error = truth ? `${Math.hypot(truth[0] - believed[0], truth[1] - believed[1]).toFixed(2)} m` : "–";
      const texts = [role, ...states, confused ? `${error} confused` : error];
      texts.forEach((text, index) => write(row.cells[index + 1], text));
      row.querySelector("button").setAttribute("aria-pressed", row.dataset.player === chosen.player);
    }
  };
}

function picturesView() {
  const panes = PANES.map((pane) => {
    const image = html("img", { alt: "" });
    const figure = html("figure", { hidden: "" }, image, html("figcaption", { class: "hint" }, spaced(pane)));
    followPicture(image, () => !figure.hidden && `${chosen.player}_${pane}`);
    return figure;
  });
  byId("pictures").append(...panes);

  return ({ pictures = [] }) => {
    PANES.forEach((pane, index) => (panes[index].hidden = !pictures.includes(`${chosen.player}_${pane}`)));
    byId("pictures").hidden = panes.every((figure) => figure.hidden);
  };
}

run([stopView, tabsView, scoreView, fieldView, playersView, picturesView, logView]);
