// The page's connection to the server: one stream of state in, and actions out.

const RETRY_MS = 500;
const TIMEOUT_MS = 4000; // the server answers within a second, even if nothing has changed
const ACTION_MS = 8000;

/** Calls `draw(state, changes)` on every message, and reconnects for ever. */
export function followState(draw) {
  let state = {};

  function connect() {
    const socket = new WebSocket(`ws://${location.host}/stream`);
    let watchdog = setTimeout(lose, TIMEOUT_MS);
    let lost = false;

    function ask() {
      if (lost) return;
      clearTimeout(watchdog);
      watchdog = setTimeout(lose, TIMEOUT_MS);
      socket.send("next");
    }

    function lose() {
      lost = true;
      clearTimeout(watchdog);
      socket.onclose = socket.onmessage = null;
      socket.close();
      setTimeout(connect, RETRY_MS);
      state.connected = false;
      draw(state, {});
    }

    socket.onopen = () => {
      state = {};
      ask();
    };
    socket.onclose = lose;
    socket.onmessage = ({ data }) => {
      clearTimeout(watchdog);
      requestAnimationFrame(ask); // so a hidden or busy tab asks for nothing
      const changes = JSON.parse(data);
      draw(Object.assign(state, changes, { connected: true }), changes);
    };
  }

  connect();
}

/** Resolves to `{ ok, text }`: the action's answer, or why it failed. */
export async function act(name, values = {}) {
  try {
    const request = { method: "POST", body: JSON.stringify(values) };
    const signal = AbortSignal.timeout(ACTION_MS);
    const response = await fetch(`actions/${name}`, { ...request, signal });
    return { ok: response.ok, text: await response.text() };
  } catch {
    return { ok: false, text: "the console does not answer" };
  }
}

/** Wraps `send` so that one call runs at a time, and of those that wait only the newest. */
export function newestOnly(send) {
  let [busy, waiting] = [false, null];
  return async (...values) => {
    waiting = values;
    if (busy) return;
    busy = true;
    while (waiting) {
      const next = waiting;
      waiting = null;
      await send(...next);
    }
    busy = false;
  };
}
