// Unsaved work, kept in the browser. Each tab has its own copy, and the latest also outlives its tab.

export class Draft {
  #text = null;

  constructor(key) {
    this.key = key;
  }

  load() {
    try {
      this.#text = sessionStorage.getItem(this.key) ?? localStorage.getItem(this.key);
      return JSON.parse(this.#text);
    } catch {
      return null;
    }
  }

  /** False where the browser has no room, or allows no storage. */
  keep(draft) {
    try {
      this.#text = JSON.stringify(draft);
      for (const storage of [sessionStorage, localStorage]) storage.setItem(this.key, this.#text);
      return true;
    } catch {
      return false;
    }
  }

  discard() {
    try {
      sessionStorage.removeItem(this.key);
      if (localStorage.getItem(this.key) === this.#text) localStorage.removeItem(this.key); // else another tab's
    } catch {
      // Nothing could be kept either.
    }
  }
}
