// Keeps an <img> live. The next picture is fetched only once the last is on the screen.

const RETRY_MS = 500;
const TIMEOUT_MS = 4000;

/** `name()` returns the picture to show, if any. `onStatus` is told whether pictures arrive. */
export function followPicture(image, name, onStatus = () => {}) {
  let seen = "";

  async function showNext() {
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    const response = await fetch(`pictures/${name()}?seen=${seen}`, { signal });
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
      if (name()) onStatus(await showNext());
      requestAnimationFrame(keepShowing); // which waits while the tab is hidden
    } catch {
      onStatus(false);
      setTimeout(() => requestAnimationFrame(keepShowing), RETRY_MS);
    }
  }

  keepShowing();
}
