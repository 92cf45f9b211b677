// The emergency stop, the state of the connection, and a banner for any action that fails.

import { button, byId, html, write } from "./dom.js";
import { act } from "./stream.js";

const REACTION_MS = 500;

const refusal = html("span", {});
const refusalBanner = html("p", { id: "refusal", class: "danger", hidden: "" }, refusal);
let stopUnconfirmed = false;

/** Does an action. If it fails, a banner says `failure` and why. */
export async function attempt(failure, name, values) {
  const answer = await act(name, values);
  if (name === "stop") stopUnconfirmed = !answer.ok;
  else if (stopUnconfirmed && answer.ok) return answer; // that banner must stay
  write(refusal, answer.ok ? "" : `${failure}: ${answer.text.replace(/\.$/, "")}.`);
  refusalBanner.hidden = answer.ok;
  return answer;
}

/**
 * Makes a button release a latch, naming the presses that the page has shown. Returns what keeps it
 * up to date. After each new press it is disabled for a moment, so that none is released unseen.
 */
export function releaseButton(element, failure, name) {
  let [ids, shown, timer] = [undefined, "", 0];
  element.onclick = () => attempt(failure, name, { ids });

  return (latch, offered) => {
    const showing = JSON.stringify([latch?.ids, Boolean(offered)]);
    if (showing === shown) return;
    [ids, shown, element.disabled] = [latch?.ids, showing, true];
    clearTimeout(timer);
    if (offered) timer = setTimeout(() => (element.disabled = false), REACTION_MS);
  };
}

export function stopView() {
  const stop = () => attempt("The emergency stop is not confirmed", "stop");
  const [release, warning] = [html("button", { id: "release" }, "Release"), html("span", {})];
  const drawRelease = releaseButton(release, "The stop is not released", "release");
  const dismiss = () => ([refusalBanner.hidden, stopUnconfirmed] = [true, false]);
  refusalBanner.append(button({}, dismiss, "Dismiss"));
  const notice = [html("b", {}, "Emergency stop."), " No robot moves until it is released."];
  byId("alerts").append(
    html("p", { id: "lost" }, "Connection lost. What you see is out of date. Reconnecting…"),
    html("p", { id: "stopped", class: "danger" }, html("span", {}, ...notice, warning), release),
    refusalBanner,
  );
  byId("stop").onclick = stop;

  // Space would also press the button in focus as it comes up, and that may be Release.
  for (const type of ["keydown", "keyup"]) {
    const onKey = (event) => {
      if (event.key !== " ") return;
      event.preventDefault();
      if (type === "keydown" && !event.repeat) stop();
    };
    addEventListener(type, onKey, { capture: true });
  }

  return ({ connected, stopped, stop: latch }) => {
    document.body.classList.toggle("connected", Boolean(connected));
    write(byId("connection"), connected ? "Live" : "Offline");
    byId("lost").hidden = connected !== false;
    byId("stopped").hidden = !stopped;
    write(warning, latch?.warning ? ` But ${latch.warning}.` : "");
    drawRelease(latch, stopped);
  };
}
