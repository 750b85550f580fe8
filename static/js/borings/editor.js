// The log being edited: its history, its draft, and the server's checks and saves. The server does all the parsing.
import { Grid, withCells } from "../grid/grid.js";
import { Draft } from "./draft.js";
import { History, isSameLog } from "./history.js";
import { pasteInto } from "./paste.js";
import { button, showConflict, showPicture, showRemarks, tell } from "./remarks.js";
import { SendError, send, signInLink } from "./send.js";

const PAUSE_MS = 200;
const byId = (id) => document.getElementById(id);

export class Editor {
  grids = {};
  isDraftKept = true;
  #checked = null; // the latest answer, with the log that it is about
  #timer = null;
  #latest = 0;
  #isSaving = false;
  #wasSaveTried = false;
  #troubleNotice = null;
  #refusalNotice = null;

  constructor(setup) {
    this.setup = setup;
    this.saved = { version: setup.version, log: setup.log };
    this.version = setup.version; // the one that the typing started from
    this.history = new History(setup.log);
    this.draft = new Draft(setup.draftKey);
    this.fields = [...document.querySelectorAll("[data-hole]")];
    for (const [table, columns] of Object.entries(setup.columns)) {
      const container = byId(`${table}-grid`);
      this.grids[table] = new Grid(container, {
        label: container.dataset.label,
        columns,
        onChange: (rows, run) => this.change({ ...this.log, [table]: rows }, run),
        onPaste: (block, text) => pasteInto(this, table, block, text),
      });
      container.addEventListener("focusin", () => this.#showRemarks());
    }
    for (const field of this.fields) {
      const typed = () => ({ ...this.log, hole: withCells(this.log.hole, { [field.name]: field.value }) });
      field.addEventListener("input", () => this.change(typed(), field));
    }
    this.#restoreDraft();
    this.#show();
  }

  get log() {
    return this.history.log;
  }

  get isChanged() {
    return !isSameLog(this.log, this.saved.log);
  }

  change(log, run) {
    this.history.change(log, run);
    this.#show();
  }

  /** `direction` is "undo" or "redo". The cursor goes to the first cell that it changes. */
  step(direction) {
    const before = this.log;
    for (const grid of Object.values(this.grids)) grid.moveTo(grid.active.row, grid.active.column, { focus: grid.hasFocus });
    this.history[direction]();
    this.#show();
    const table = Object.keys(this.grids).find((each) => !isSameLog(before[each], this.log[each]));
    if (!table || !Object.values(this.grids).some((grid) => grid.hasFocus)) return;
    const [old, rows, grid] = [before[table], this.log[table], this.grids[table]];
    const row = (old.length > rows.length ? old : rows).findIndex((_, index) => !isSameLog(old[index] ?? {}, rows[index] ?? {}));
    grid.moveTo(row, grid.columns.findIndex(({ key }) => old[row]?.[key] !== rows[row]?.[key]));
  }

  /** The server's answer on the log as it is now, or nothing if there is none to be had. */
  async checked() {
    return this.#checked?.log === this.log ? this.#checked.answer : this.#ask();
  }

  /** True once the log is stored. */
  async save({ version = this.version, address = location.pathname } = {}) {
    if (this.#isSaving) return false;
    const log = this.log;
    this.#isSaving = this.#wasSaveTried = true;
    this.#showState();
    const answer = await this.#ask({ save: true, version }, address);
    this.#isSaving = false;
    if (answer?.saved) this.#noteSaved(answer.saved, log);
    else if (answer) this.#pointAtRefusal(answer);
    this.#showState();
    return Boolean(answer?.saved);
  }

  saveOverTheirs() {
    return this.save({ version: this.conflict.version });
  }

  takeTheirs() {
    const { version, log } = this.conflict;
    this.saved = { version, log };
    this.version = version;
    this.#showConflict(null);
    this.#showName(log.hole.name);
    this.change(log);
    tell("", gettext("This is their version. Undo brings yours back."));
  }

  #restoreDraft() {
    const draft = this.draft.load();
    if (!draft || isSameLog(draft.log, this.log)) return;
    // The draft keeps its own version, so that it cannot pass for an edit of a newer log.
    this.history = new History(draft.log);
    this.version = draft.version;
    const discard = () => {
      this.draft.discard();
      location.reload();
    };
    tell("", gettext("Your unsaved changes are back."), " ", button(gettext("Discard them"), discard));
  }

  #noteSaved({ version, name, address, is_new: isNew }, log) {
    this.saved = { version, log };
    this.version = version;
    this.#wasSaveTried = false;
    tell("");
    this.#showName(name);
    if (isNew) {
      // What was typed while the request was on its way goes along to the new boring's page.
      if (this.isChanged) new Draft(this.setup.draftKey.replace(/[^:]+$/, address.match(/\d+/g).at(-1))).keep({ version, log: this.log });
      this.draft.discard();
      this.#isSaving = this.isDraftKept = true;
      location.replace(address);
    } else if (this.isChanged) this.#show();
    else this.draft.discard();
  }

  #pointAtRefusal({ conflict, notes }) {
    const error = notes.find((note) => note.level === "error");
    if (!error) return conflict && byId("conflict").focus();
    this.#refusalNotice = tell("error", gettext("Not saved. Correct what is marked, and save again."));
    const grid = this.grids[error.table] ?? this.grids[error.key];
    grid?.view.table.closest("details")?.setAttribute("open", "");
    if (error.table !== "hole") grid.goTo(error.row, error.key);
    else (grid?.input ?? byId(error.key))?.focus();
  }

  #show() {
    for (const [table, grid] of Object.entries(this.grids)) grid.setRows(this.log[table]);
    for (const field of this.fields) {
      const text = this.log.hole[field.name] ?? "";
      if (field.value !== text) field.value = text;
    }
    if (this.isChanged) this.isDraftKept = this.draft.keep({ version: this.version, log: this.log });
    else this.draft.discard();
    this.#showState();
    this.#latest++;
    byId("picture").ariaBusy = "true";
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#isSaving || this.#ask(), PAUSE_MS);
  }

  get #state() {
    if (this.#isSaving) return ["info", gettext("Saving…")];
    if (this.conflict) return ["bad", gettext("Changed by someone else")];
    if (!this.isChanged) return ["good", this.version ? gettext("Saved") : ""];
    return ["warn", this.isDraftKept ? gettext("Unsaved changes") : gettext("Unsaved changes, which this browser cannot keep")];
  }

  #showState() {
    const [tone, state] = this.#state;
    if (byId("state").textContent !== state) byId("state").textContent = state;
    byId("state").className = state && `badge ${tone}`;
    byId("undo").disabled = !this.history.past.length;
    byId("redo").disabled = !this.history.future.length;
    document.querySelectorAll("input[name=version]").forEach((input) => (input.value = this.version));
  }

  #showName(name) {
    document.querySelector("h1").textContent = name;
  }

  #showConflict(conflict) {
    this.conflict = conflict;
    showConflict(conflict);
    this.#showState();
  }

  #showRemarks() {
    if (this.#checked?.log === this.log) showRemarks(this.#checked.answer, this.log, this.grids, this.#wasSaveTried);
  }

  async #ask(request = {}, address = location.pathname) {
    const [mine, log] = [++this.#latest, this.log];
    clearTimeout(this.#timer);
    let answer;
    try {
      answer = await (await send(address, JSON.stringify({ log, version: this.version, ...request }))).json();
    } catch (error) {
      if (!(error instanceof SendError)) throw error;
      if (mine === this.#latest || request.save) this.#showTrouble(error);
      return null;
    }
    if (mine !== this.#latest) {
      if (request.save) this.#show();
      return answer;
    }
    this.#troubleNotice?.withdraw();
    if (!answer.notes.some((note) => note.level === "error")) this.#refusalNotice?.withdraw();
    this.#checked = { log, answer };
    this.#showRemarks();
    this.#showConflict(answer.conflict);
    showPicture(answer.figure).then(() => mine === this.#latest && (byId("picture").ariaBusy = null));
    return answer;
  }

  #showTrouble(error) {
    const saveAsNew = button(gettext("Save as a new boring"), () => this.save({ address: this.setup.newAddress }));
    const remedy = error.signedOut ? signInLink() : error.isGone && this.version ? saveAsNew : "";
    // An old picture beside new input would look right and be wrong.
    Object.assign(byId("picture"), { hidden: true, ariaBusy: null });
    this.#troubleNotice = tell("error", error.message, " ", gettext("What you typed is still here."), " ", remedy);
  }
}
