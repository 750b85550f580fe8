// The import page. It keeps the files, and sends them to be previewed and again to be saved.
import { discardFigures, draw, drawFigures } from "../figures.js";
import { SendError, send, signInLink } from "./send.js";

const MEGABYTE = 1024 * 1024;
const [form, picker, fileList, trouble, progress, reading] = ["import", "files", "file-list", "trouble", "progress", "reading"].map(
  (id) => document.getElementById(id),
);
const limits = JSON.parse(document.getElementById("limits").textContent);
let files = [];
let latest = 0;
let isPreviewed = false; // false while the page shows other files or answers than it would send

const whenSeen = new IntersectionObserver((entries) => {
  for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
    whenSeen.unobserve(target);
    const figure = JSON.parse(target.textContent);
    target.replaceChildren();
    draw(target, figure);
  }
});

function complain(...parts) {
  trouble.replaceChildren(...parts);
  trouble.hidden = !parts.length;
}

function causeToRefuse(file) {
  const say = (message, limit) => interpolate(message, { name: file.name, limit }, true);
  if (file.size > limits.file_bytes) return say(gettext("%(name)s is larger than %(limit)s MB."), limits.file_bytes / MEGABYTE);
  if (files.length >= limits.files) return say(gettext("%(name)s is left out. Put more than %(limit)s files in a zip."), limits.files);
  if (files.reduce((sum, other) => sum + other.size, file.size) > limits.total_bytes) {
    return say(gettext("%(name)s is left out, as the files come to more than %(limit)s MB."), limits.total_bytes / MEGABYTE);
  }
}

/** A copy, so that what is saved is what was previewed even if the file changes on disk. */
async function copyOf(file) {
  return new File([await file.arrayBuffer()], file.name, { lastModified: file.lastModified });
}

async function addFiles(added) {
  const causes = [];
  for (const file of added) {
    const cause = causeToRefuse(file);
    const copy = cause ? null : await copyOf(file).catch(() => null);
    if (!copy) {
      causes.push(cause ?? interpolate(gettext("%(name)s cannot be opened. If it is a folder, zip it."), { name: file.name }, true));
    } else if (!files.some((other) => ["name", "size", "lastModified"].every((key) => other[key] === copy[key]))) {
      files.push(copy);
    }
  }
  listFiles();
  complain(...causes.map((cause) => `${cause}\n`));
  await read();
}

function listFiles() {
  fileList.replaceChildren(
    ...files.map((file) => {
      const remove = Object.assign(document.createElement("button"), { type: "button", className: "link", textContent: "×" });
      remove.ariaLabel = interpolate(gettext("Remove %(name)s"), { name: file.name }, true);
      remove.addEventListener("click", () => {
        files = files.filter((other) => other !== file);
        picker.focus();
        addFiles([]);
      });
      const item = document.createElement("li");
      item.append(file.name, remove);
      return item;
    }),
  );
}

function show(html) {
  discardFigures(reading);
  whenSeen.disconnect();
  reading.innerHTML = html;
  isPreviewed = true;
  reading.querySelectorAll("[data-later]").forEach((figure) => whenSeen.observe(figure));
  reading.querySelector("[tabindex='-1']")?.focus();
  countChosen();
  drawFigures(reading);
}

async function read({ save = false } = {}) {
  const mine = ++latest;
  const body = new FormData(form);
  body.delete("csrfmiddlewaretoken");
  files.forEach((file) => body.append("files", file));
  if (save) {
    body.append("save", "1");
    // An answer that has not been previewed could change a hole that has.
    reading.querySelectorAll(".question select").forEach((question) => body.delete(question.name));
  } else isPreviewed = false;
  setBusy(save ? gettext("Importing…") : gettext("Reading…"));
  try {
    const response = files.length ? await send(location.href, body) : new Response("");
    if (response.status === 201) return location.assign((await response.json()).next);
    const html = await response.text();
    if (mine === latest) show(html);
  } catch (error) {
    if (!(error instanceof SendError)) throw error;
    const retry = Object.assign(document.createElement("button"), { type: "button", className: "small" });
    retry.textContent = gettext("Try again");
    retry.addEventListener("click", () => addFiles([]));
    complain(error.message, " ", error.signedOut ? signInLink() : "", " ", retry);
  }
  if (mine === latest) setBusy("");
}

function setBusy(message) {
  progress.textContent = message;
  reading.ariaBusy = message ? "true" : null;
  countChosen();
}

function countChosen() {
  const save = form.elements.save;
  const count = reading.querySelectorAll("[name=hole]:checked").length;
  if (!save) return;
  save.disabled = !count || !isPreviewed || Boolean(reading.ariaBusy);
  save.querySelector("span").textContent = `(${count})`;
}

picker.addEventListener("change", () => {
  const chosen = [...picker.files];
  picker.value = "";
  addFiles(chosen);
});
document.addEventListener("dragover", (event) => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  form.classList.add("dragging");
});
document.addEventListener("dragleave", (event) => event.relatedTarget || form.classList.remove("dragging"));
document.addEventListener("drop", (event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  form.classList.remove("dragging");
  addFiles([...event.dataTransfer.files]);
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  complain();
  read({ save: true });
});
reading.addEventListener("change", countChosen);
reading.addEventListener("click", ({ target }) => {
  if (target.matches("[data-ask-again]")) reading.querySelectorAll("[name^='answer:']").forEach((answer) => answer.remove());
  if (target.matches("[data-read], [data-ask-again]")) read();
  if (target.matches("[data-choose]")) {
    reading.querySelectorAll("[name=hole]").forEach((box) => (box.checked = target.dataset.choose === "all"));
    countChosen();
  }
});
