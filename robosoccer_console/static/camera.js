// The camera's picture. The next is fetched only once the last is on the screen.

import { byId } from "./dom.js";

const RETRY_MS = 500;
const SILENCE_MS = 4000;

export function cameraView() {
  const image = byId("picture");
  const choices = document.querySelectorAll("[data-picture]");
  let name = "camera";
  let seen = "";

  for (const choice of choices) {
    choice.onclick = () => {
      name = choice.dataset.picture;
      for (const each of choices) each.setAttribute("aria-pressed", each === choice);
    };
  }

  async function showNext() {
    const signal = AbortSignal.timeout(SILENCE_MS);
    const response = await fetch(`pictures/${name}?seen=${seen}`, { signal });
    if (!response.ok) throw new Error(response.statusText);
    if (response.status === 204) return false;
    seen = response.headers.get("Picture-Serial");
    const picture = await response.blob();
    URL.revokeObjectURL(image.src);
    image.src = URL.createObjectURL(picture);
    await image.decode();
    image.hidden = false;
    return true;
  }

  async function keepShowing() {
    try {
      byId("no-picture").hidden = await showNext();
      requestAnimationFrame(keepShowing); // which waits while the tab is hidden
    } catch {
      byId("no-picture").hidden = false;
      setTimeout(() => requestAnimationFrame(keepShowing), RETRY_MS);
    }
  }

  keepShowing();
  return () => {};
}
