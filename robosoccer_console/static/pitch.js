// The pitch from above: robots, the ball, and where each is going.

import { chosen } from "./app.js";
import { byId, svg } from "./dom.js";
import { fieldLayer } from "./field.js";
import { box, disc, label, line, mm, placed, robotFigure } from "./figures.js";

const MARGIN = 0.06; // m around the walls and goals
const STRIPES = 12;
const UNSEEN = 0.3; // s out of sight, after which a body is drawn faint
const LABEL_GAP = 0.11; // m from a robot's edge to its role

export function pitchView() {
  const [ground, play] = [svg("g", {}), svg("g", {})];
  const field = fieldLayer();
  byId("pitch").append(ground, field.element, play);

  return (state, changes) => {
    const { setup, world, game, decisions = [], seeing, replay } = { ...state, ...chosen.past };
    if (changes.setup) {
      byId("pitch").setAttribute("viewBox", frame(setup.pitch));
      ground.replaceChildren(...markings(setup));
    }
    if (!setup) return;
    byId("blind").hidden = (seeing ?? true) || Boolean(replay);
    field.draw(state);
    play.replaceChildren(...goals(setup, game), ...(world ? bodies(setup, world, decisions) : []));
  };
}

function frame({ length, width, goal_depth }) {
  const [x, y] = [length / 2 + goal_depth + MARGIN, width / 2 + MARGIN];
  return [-x, -y, 2 * x, 2 * y].map(mm).join(" ");
}

function* markings({ pitch: { length, width }, lines, spots, kickoff_distance }) {
  const [outline] = lines;
  yield line(outline, "solid floor");
  const stripe = length / STRIPES;
  const stripes = svg("g", { "clip-path": "url(#outline)" });
  for (let each = 0; each < STRIPES; each += 2) {
    stripes.append(box([(each + 0.5) * stripe - length / 2, 0], stripe, width, "stripe"));
  }
  yield svg("clipPath", { id: "outline" }, line(outline, ""));
  yield stripes;
  for (const points of lines) yield line(points, "marking");
  for (const spot of spots) yield disc(spot, 0.012, "spot");
  yield disc([0, 0], Math.min(kickoff_distance, width / 2), "marking");
}

function* goals(setup, game) {
  const defenders = game?.left_team === "yellow" ? ["yellow", "blue"] : ["blue", "yellow"];
  yield* setup.goals.map((points, side) => line(points, `goal ${game ? defenders[side] : ""}`));
  if (game?.ball_spot) yield disc(game.ball_spot, 3 * setup.ball_radius, "route ball");
}

function bodies(setup, { robots, ball }, decisions) {
  const [below, figures, above] = [[], [], []];
  for (const { id, position, heading, age } of robots) {
    const body = setup.bodies[id];
    if (!body) continue;
    figures.push(
      placed(position, heading, `robot ${body.team} ${faint(age)}`, ...robotFigure(body)),
    );
    if (id === chosen.robot) below.push(disc(position, 1.7 * body.radius, `halo ${body.team}`));
    const { target, role } = decisions.find((decision) => decision.id === id) ?? {};
    if (target) {
      below.push(line([position, target], `route ${body.team}`));
      below.push(disc(target, 0.03, `target ${body.team}`));
    }
    if (role) above.push(label(beside(position, body, setup.pitch), role, `role ${body.team}`));
  }
  if (ball) {
    below.push(line([ball.position, ...ball.path], "path ball"));
    above.push(disc(ball.position, 2.2 * setup.ball_radius, "halo ball"));
    above.push(disc(ball.position, setup.ball_radius, `football ball ${faint(ball.age)}`));
  }
  return [...below, ...figures, ...above];
}

/** Under the robot, or over it where that would be off the pitch. */
function beside([x, y], { radius }, { width }) {
  const gap = radius + LABEL_GAP;
  return [x, y - gap > -width / 2 ? y - gap : y + gap];
}

const faint = (age) => (age > UNSEEN ? "faint" : "");
