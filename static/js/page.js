// What every page runs.
import { applyConditions } from "./conditions.js";
import { drawFigures } from "./figures.js";
import { watchPreviews } from "./preview.js";
import "./rows.js";

const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
document.cookie = `time_zone=${encodeURIComponent(zone)}; path=/; max-age=31536000; samesite=lax`;

document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm ?? event.target.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

document.addEventListener("change", ({ target }) => {
  if (target.matches("[data-submit-on-change]")) target.form.requestSubmit();
  if (target.matches("[data-tick-all]")) {
    for (const box of target.closest("table").querySelectorAll("tbody input[type=checkbox]:enabled")) {
      box.checked = target.checked;
    }
  }
});

document.addEventListener("htmx:afterSettle", () => drawFigures(document));
addEventListener("beforeprint", () => document.querySelectorAll("details").forEach((part) => (part.open = true)));

document.querySelectorAll("form").forEach(applyConditions);
drawFigures(document);
watchPreviews();
