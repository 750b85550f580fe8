// A form with `data-preview="URL"` redraws `#preview` as the user types. Nothing is stored.
import { discardFigures, drawFigures } from "./figures.js";

const PAUSE_MS = 250;

function markControls(form, preview) {
  form.querySelectorAll(".field-error, .notice.error:has(.complaints)").forEach((error) => error.remove());
  form.querySelectorAll("[aria-invalid]").forEach((control) => control.removeAttribute("aria-invalid"));
  for (const complaint of preview.querySelectorAll("[data-control]")) {
    const control = document.getElementById(complaint.dataset.control);
    if (!control?.value) continue; // a field that is still to be filled in is no mistake yet
    const error = Object.assign(document.createElement("p"), { className: "field-error", id: `${control.id}:error` });
    error.textContent = complaint.querySelector("[data-message]").textContent;
    control.setAttribute("aria-invalid", "true");
    control.setAttribute("aria-describedby", error.id);
    control.after(error);
  }
}

function watch(form, preview) {
  let timer;
  let latest = 0;

  async function refresh(isEdit) {
    const mine = ++latest;
    const answer = await fetch(form.dataset.preview, { method: "POST", body: new URLSearchParams(new FormData(form)) })
      .then((response) => (response.ok && !response.redirected ? response.text() : null))
      .catch(() => null);
    if (mine !== latest) return;
    discardFigures(preview);
    // An old picture beside new input would look right and be wrong.
    if (answer === null) preview.textContent = gettext("No preview: the server cannot be reached, or you are signed out.");
    else preview.innerHTML = answer;
    if (isEdit) markControls(form, preview);
    await drawFigures(preview);
    if (mine === latest) preview.removeAttribute("aria-busy");
  }

  function schedule() {
    latest++;
    preview.setAttribute("aria-busy", "true");
    clearTimeout(timer);
    timer = setTimeout(refresh, PAUSE_MS, true);
  }

  form.addEventListener("input", schedule);
  // The boring may have been edited in another tab meanwhile.
  document.addEventListener("visibilitychange", () => document.hidden || schedule());
  preview.setAttribute("aria-busy", "true");
  refresh(false);
}

export function watchPreviews() {
  const form = document.querySelector("form[data-preview]");
  if (form) watch(form, document.getElementById("preview"));
}
