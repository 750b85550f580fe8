// Sends the pasted text or the file after each edit, and shows what the server read. Nothing is stored until Save.
import { discardFigures, drawFigures } from "../figures.js";

const PAUSE_MS = 250;
const [form, text, file, dropFile, found, preview] = ["import", "text", "file", "drop-file", "found", "preview"].map(
  (id) => document.getElementById(id),
);
const saveButton = form.querySelector("button.primary");
let timer;
let latest = 0;
let isTableStale = false;

function fail(message) {
  discardFigures(preview);
  preview.replaceChildren(Object.assign(document.createElement("p"), { className: "notice error", textContent: message }));
  preview.removeAttribute("aria-busy");
}

async function show(html) {
  const parts = new DOMParser().parseFromString(html, "text/html");
  const partFor = (id) => parts.querySelector(`[data-for=${id}]`).childNodes;
  if (isTableStale) {
    const focused = found.contains(document.activeElement) && document.activeElement.name;
    found.replaceChildren(...partFor("found"));
    if (focused) form.elements[focused]?.focus?.();
    isTableStale = false;
  }
  discardFigures(preview);
  preview.replaceChildren(...partFor("preview"));
  await drawFigures(preview);
}

async function send({ save = false } = {}) {
  const mine = ++latest;
  if (file.files[0]?.size > Number(file.dataset.maxBytes)) return fail(gettext("The file is too large."));
  const body = new FormData(form);
  if (save) body.set("save", "1");
  const response = await fetch(location.href, { method: "POST", body }).catch(() => null);
  if (response?.status === 201) {
    location.assign((await response.json()).next);
    return true;
  }
  const html = [200, 422].includes(response?.status) && !response.redirected ? await response.text() : null;
  if (mine !== latest) return;
  if (html === null) return fail(gettext("No preview: the server cannot be reached, or you are signed out."));
  await show(html);
  if (mine === latest) preview.removeAttribute("aria-busy");
}

function schedule() {
  latest++;
  preview.setAttribute("aria-busy", "true");
  clearTimeout(timer);
  timer = setTimeout(send, PAUSE_MS);
}

// Answers about one table must not carry over to another.
function startAfresh() {
  text.disabled = file.files.length > 0;
  dropFile.hidden = !text.disabled;
  found.replaceChildren();
  isTableStale = true;
}

form.addEventListener("input", ({ target }) => {
  if (target === file) startAfresh();
  isTableStale ||= !target.closest("#tests"); // it is not redrawn under the user's fingers
  schedule();
});

text.addEventListener("paste", () => {
  if (text.selectionEnd - text.selectionStart === text.value.length) startAfresh();
});

dropFile.addEventListener("click", () => {
  file.value = "";
  startAfresh();
  text.focus();
  schedule();
});

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  clearTimeout(timer);
  saveButton.disabled = isTableStale = true;
  if (await send({ save: true })) return;
  saveButton.disabled = false;
  found.querySelector("[role=alert]")?.scrollIntoView({ block: "center" });
});

startAfresh();
schedule();
