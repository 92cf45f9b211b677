// Pointer input on the pitch: choosing a robot and, in the simulator, dragging it or the ball.

import { choose, chosen } from "./app.js";
import { byId, html, pointIn, svg, write } from "./dom.js";
import { disc, line, placed, robotFigure } from "./figures.js";
import { attempt } from "./stop.js";

const BALL_REACH = 0.09; // m from its centre
const NOSE_REACH = 1.9; // radii from a robot's centre
const BODY_REACH = 1.05; // radii, beyond which a drag turns the robot
const VELOCITY_ARROW = 0.25; // s of a paused ball's motion that is drawn
const CLICK = 0.02; // m; a shorter drag only chooses
const FLICK_MS = 100; // the end of a drag that gives the ball its velocity

const minus = ([x, y], [u, v]) => [x - u, y - v];
const distance = (one, other) => Math.hypot(...minus(one, other));

export function simulatorView() {
  const [pitch, ghost] = [byId("pitch"), svg("g", { class: "ghost" })];
  let [now, drag] = [{}, null];
  pitch.append(ghost);

  function onPitch(event) {
    const { x, y } = pointIn(pitch, event);
    return [x / 1000, -y / 1000];
  }

  /** Returns what is at this point: the ball, a robot's body or a robot's nose. */
  function hitTest(point) {
    const { world, setup } = { ...now, ...chosen.past };
    if (!world) return null;
    const ball = now.simulator?.ball ?? world.ball;
    if (ball && distance(point, ball.position) < BALL_REACH) return { ball };
    const away = (robot) => distance(point, robot.position) / setup.bodies[robot.id]?.radius;
    const [robot] = world.robots
      .filter((each) => away(each) < NOSE_REACH)
      .sort((a, b) => away(a) - away(b));
    return robot ? { robot, turning: away(robot) > BODY_REACH } : null;
  }

  function pose({ robot, turning, trail }) {
    const [first, last] = [trail[0].point, trail.at(-1).point];
    const [x, y] = turning ? robot.position : minus(last, minus(first, robot.position));
    const [across, up] = minus(last, robot.position);
    return { x, y, heading: turning ? Math.atan2(up, across) : robot.heading };
  }

  function flick({ trail }) {
    const last = trail.at(-1);
    const from = trail.find(({ time }) => last.time - time <= FLICK_MS);
    const seconds = Math.max(last.time - from.time, FLICK_MS / 4) / 1000;
    const [x, y] = last.point;
    const [vx, vy] = minus(last.point, from.point).map((way) => way / seconds);
    return { x, y, vx, vy };
  }

  const mark = (event) => ({ point: onPitch(event), time: event.timeStamp });
  const movable = () => now.simulator && !chosen.past;

  pitch.onpointerdown = (event) => {
    const hit = event.button === 0 && hitTest(onPitch(event));
    if (hit?.robot) choose({ robot: hit.robot.id });
    if (!hit || !movable()) return;
    drag = { ...hit, trail: [mark(event)] };
    pitch.setPointerCapture(event.pointerId);
  };
  pitch.onpointermove = (event) => {
    pitch.classList.toggle("draggable", Boolean(drag || (movable() && hitTest(onPitch(event)))));
    if (!drag) return;
    drag.trail.push(mark(event));
    if (drag.ball)
      return ghost.replaceChildren(disc(onPitch(event), now.setup.ball_radius, "solid ball"));
    const [{ x, y, heading }, body] = [pose(drag), now.setup.bodies[drag.robot.id]];
    ghost.replaceChildren(placed([x, y], heading, body.team, ...robotFigure(body)));
  };
  pitch.onpointerup = (event) => {
    drag?.trail.push(mark(event));
    if (!drag || distance(drag.trail[0].point, onPitch(event)) < CLICK) return;
    if (drag.ball) attempt("Could not move the ball", "place-ball", flick(drag));
    else
      attempt("Could not move the robot", "place-robot", { robot: drag.robot.id, ...pose(drag) });
  };
  pitch.onlostpointercapture = () => {
    drag = null;
    ghost.replaceChildren();
  };
  // A finger on a robot drags it, and one on the bare floor scrolls the page.
  pitch.addEventListener("touchstart", (event) => drag && event.preventDefault(), {
    passive: false,
  });

  byId("pause").onclick = () =>
    attempt("Could not pause", "pause", { paused: !now.simulator.paused });
  byId("step").onclick = () => attempt("Could not step", "step");
  byId("save-position").onclick = async () => {
    const { ok, text } = await attempt("Could not save the position", "scenario");
    if (!ok) return;
    const href = URL.createObjectURL(new Blob([text], { type: "application/yaml" }));
    html("a", { href, download: "scenario.yaml" }).click();
  };

  return (state) => {
    const { simulator, world } = (now = state);
    byId("pause").hidden = byId("step").hidden = !simulator;
    write(byId("pause"), simulator?.paused ? "Resume" : "Pause");
    byId("save-position").disabled = !world || Boolean(chosen.past);
    // The tracker cannot see how a paused ball is moving.
    const ball = simulator?.paused && !chosen.past && simulator.ball;
    if (drag) return;
    const ahead = ball && ball.position.map((place, axis) => place + VELOCITY_ARROW * ball.velocity[axis]);
    ghost.replaceChildren(...(ball ? [line([ball.position, ahead], "target ball")] : []));
  };
}
