// The camera's picture: bare, with detections and rejected candidates, or as masks.

import { chosen } from "./app.js";
import { byId, html, write } from "./dom.js";
import { followPicture } from "./pictures.js";

export function cameraView() {
  const choices = document.querySelectorAll("[data-picture]");
  let [name, paused] = ["camera", false];
  const trouble = html("p", { id: "vision-trouble", class: "danger", hidden: "" });
  byId("alerts").append(trouble);

  for (const choice of choices) {
    choice.onclick = () => {
      name = choice.dataset.picture;
      for (const each of choices) each.setAttribute("aria-pressed", each === choice);
    };
  }
  byId("enlarge").onclick = () =>
    byId("enlarge").setAttribute("aria-pressed", document.body.classList.toggle("enlarged"));

  followPicture(
    byId("picture"),
    () => chosen.tab !== "calibrate" && name,
    (arriving) => (byId("no-picture").hidden = arriving || (paused && !byId("picture").hidden)),
  );
  return ({ replay, problems }) => {
    paused = Boolean(replay?.paused);
    trouble.hidden = !problems?.detector;
    write(trouble, `Vision: ${problems?.detector ?? ""}`);
  };
}
