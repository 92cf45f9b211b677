// Keeps an <img> live. The next picture is fetched only once the last is on the screen.

const RETRY_MS = 500;
const SILENCE_MS = 4000;

/** `name()` says which picture, or nothing while none is wanted. `tell` hears if they arrive. */
export function followPicture(image, name, tell = () => {}) {
  let seen = "";

  async function showNext() {
    const signal = AbortSignal.timeout(SILENCE_MS);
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
      if (name()) tell(await showNext());
      requestAnimationFrame(keepShowing); // which waits while the tab is hidden
    } catch {
      tell(false);
      setTimeout(() => requestAnimationFrame(keepShowing), RETRY_MS);
    }
  }

  keepShowing();
}
