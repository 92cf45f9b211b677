// Shows one panel at a time. The address remembers which, and the body's `data-tab` tells the CSS.

import { choose, chosen } from "./app.js";
import { byId } from "./dom.js";

export function tabsView() {
  const buttons = [...document.querySelectorAll("[role=tab]")];
  const tabs = new Map(buttons.map((tab) => [tab.getAttribute("aria-controls"), tab]));
  const named = location.hash.slice(1);
  chosen.tab = tabs.has(named) ? named : [...tabs.keys()][0];
  for (const [name, tab] of tabs) {
    tab.onclick = () => {
      history.replaceState(null, "", `#${name}`);
      choose({ tab: name });
    };
  }

  return () => {
    if (document.body.dataset.tab === chosen.tab) return;
    document.body.dataset.tab = chosen.tab;
    for (const [name, tab] of tabs) {
      tab.setAttribute("aria-selected", name === chosen.tab);
      byId(name).hidden = name !== chosen.tab;
    }
  };
}
