// The states of a log, for undo and redo. States share the rows that did not change.

const MOST_STEPS = 500;

export function isSameLog(a, b) {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object") return false;
  return Object.keys(a).length === Object.keys(b).length && Object.keys(a).every((key) => isSameLog(a[key], b[key]));
}

export class History {
  past = [];
  future = [];
  #run = null;

  constructor(log) {
    this.log = log;
  }

  /** Changes of one `run` that follow each other are one step. */
  change(log, run) {
    if (!run || run !== this.#run) this.past = [...this.past.slice(-MOST_STEPS), this.log];
    this.#run = run;
    this.log = log;
    this.future = [];
    if (this.past.length && isSameLog(log, this.past.at(-1))) {
      this.past.pop();
      this.#run = null;
    }
  }

  undo() {
    this.#step(this.past, this.future);
  }

  redo() {
    this.#step(this.future, this.past);
  }

  #step(from, to) {
    if (!from.length) return;
    to.push(this.log);
    this.log = from.pop();
    this.#run = null;
  }
}
