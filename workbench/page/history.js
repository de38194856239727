// Undo and redo. A browser's own history goes wrong once a script sets a field, and knows nothing of
// the flags or of which text is open.

const MOST_STATES = 500;
/** Milliseconds after which a key starts a new step. */
const PAUSE = 1000;

/** @template State */
export class UndoHistory {
  /** @type {State[]} */
  #states = [];
  #index = -1;
  #last = { kind: "", time: 0 };

  /** @param {(state: State) => void} restore */
  constructor(restore) {
    /** @type {(event: Event, by: number) => void} */
    const move = (event, by) => {
      event.preventDefault();
      const state = this.#states[this.#index + by];
      if (!state) return;
      this.#index += by;
      this.#last.kind = "";
      restore(state);
    };
    addEventListener("keydown", (event) => {
      // On a keyboard that is not Latin, the key's place counts.
      const key = /^[a-z]$/i.test(event.key) ? event.key.toLowerCase() : event.code.replace("Key", "").toLowerCase();
      const by = { z: event.shiftKey ? 1 : -1, y: event.ctrlKey ? 1 : 0 }[key];
      if (by && (event.ctrlKey || event.metaKey) && !event.altKey) move(event, by);
    });
    addEventListener("beforeinput", (event) => {
      const by = { historyUndo: -1, historyRedo: 1 }[event.inputType];
      if (by) move(event, by);
    });
  }

  /**
   * A run of edits of one `kind` is one step.
   * @param {State} state
   */
  record(state, kind = "") {
    const continues = kind && kind === this.#last.kind && performance.now() - this.#last.time < PAUSE;
    this.#states = [...this.#states.slice(0, this.#index + Number(!continues)), state].slice(-MOST_STATES);
    this.#index = this.#states.length - 1;
    this.#last = { kind, time: performance.now() };
  }
}
