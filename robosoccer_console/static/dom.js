// Elements are built here and never from HTML text, so text from the graph cannot become markup.

export const byId = (id) => document.getElementById(id);

export const html = (tag, attributes, ...children) =>
  fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** Sets the text if it has changed, so that it can be selected and is not read aloud again. */
export function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/** Rebuilds an element only when `key` changes, so that what is in it can be clicked. */
export function rebuildOn(element, key, build) {
  const text = JSON.stringify(key ?? null);
  if (element.builtFor === text) return;
  element.builtFor = text;
  element.replaceChildren(...build());
}

export { rebuildOn as keep }; // its released name

export function button(attributes, onclick, ...children) {
  return Object.assign(html("button", attributes, ...children), { onclick });
}

/** Where a pointer is, in the units of an SVG's viewBox. */
export const pointIn = (drawing, { clientX, clientY }) =>
  new DOMPoint(clientX, clientY).matrixTransform(drawing.getScreenCTM().inverse());

export function minutes(seconds) {
  return `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;
}
