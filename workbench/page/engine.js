// Gets answers, from a thread of `foresee play` or from WebAssembly in a worker. Neither can freeze the
// page, and both can be stopped.
import { newId } from "./drafts.js";
import { MOST_BYTES, TOO_LARGE, haveSameGrammar } from "./question.js";

/**
 * @typedef {import("./question.js").Question & { view: string }} Request
 * @typedef {import("./results.js").Answer | string} Reply An answer, or why there is none.
 * @typedef {{ ask: (request: Request) => Promise<Reply>, stop: () => void }} Engine
 */

/**
 * Half a surrogate pair is no Unicode, and Rust would refuse the whole question for it.
 * @param {object} request
 */
const toJson = (request) => JSON.stringify(request, (_, it) => (typeof it === "string" ? it.replace(/\p{Surrogate}/gu, "\ufffd") : it));

/** @returns {Engine} */
export function serverEngine() {
  let [worker, abort] = [newId(), new AbortController()];
  return {
    async ask(request) {
      try {
        const response = await fetch("answer", { method: "POST", body: toJson({ ...request, worker }), signal: abort.signal });
        return await (response.ok ? response.json() : response.text());
      } catch {
        return "The server does not answer. Run `foresee play` again; your text is kept.";
      }
    },
    stop() {
      abort.abort();
      fetch("stop", { method: "POST", body: JSON.stringify({ worker }), keepalive: true }).catch(() => {});
      [worker, abort] = [newId(), new AbortController()];
    },
  };
}

/** @returns {Engine} */
export function wasmEngine() {
  /** Compiled once for all workers. Not every host gives it the type that streaming needs. @type {Promise<WebAssembly.Module> | null} */
  let compiled = null;
  /** @type {Worker | null} */
  let worker = null;
  const stop = () => {
    worker?.terminate();
    worker = null;
  };
  return {
    stop,
    ask(request) {
      const own = (worker ??= new Worker("worker.js"));
      compiled ??= fetch("foresee.wasm").then(async (response) => WebAssembly.compile(await response.arrayBuffer()));
      return new Promise((resolve) => {
        /** @param {string} reason */
        const fail = (reason) => {
          if (worker === own) stop();
          resolve(reason);
        };
        own.onmessage = ({ data }) => (data ? resolve(data) : fail("This is too large or too deep for the browser. The command takes more."));
        own.onerror = () => fail("The page cannot load worker.js.");
        compiled?.then(
          (module) => own.postMessage({ module, request: toJson(request) }),
          () => {
            compiled = null;
            fail("The page cannot load foresee.wasm.");
          },
        );
      });
    },
  };
}

/** Milliseconds that a question has before a newer one takes its place. To stop loses the compiled grammar. */
const PATIENCE = { newGrammar: 250, sameGrammar: 3000 };

/** Asks one question at a time, and passes on the reply to the newest alone. */
export class Scheduler {
  #engine;
  #show;
  /** @type {Request | null} */
  #newest = null;
  /** @type {{ request: Request, since: number } | null} */
  #pending = null;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;
  /** @type {(() => void)[]} */
  #waiting = [];

  /**
   * @param {Engine} engine
   * @param {(reply: Reply | null) => void} show gets `null` after a stop
   */
  constructor(engine, show) {
    this.#engine = engine;
    this.#show = show;
  }

  /** @param {Request} request */
  ask(request) {
    this.#newest = request;
    clearTimeout(this.#timer);
    if (!this.#pending) return void this.#run(request);
    const patience = haveSameGrammar(this.#pending.request, request) ? PATIENCE.sameGrammar : PATIENCE.newGrammar;
    const replace = () => {
      this.#engine.stop();
      void this.#run(request);
    };
    this.#timer = setTimeout(replace, this.#pending.since + patience - performance.now());
  }

  stop() {
    if (!this.#pending) return;
    this.#engine.stop();
    this.#finish(null);
  }

  /** Waits until no question is open. */
  async settled() {
    if (this.#pending) await new Promise((resolve) => this.#waiting.push(() => resolve(null)));
  }

  /** @param {Request} request */
  async #run(request) {
    clearTimeout(this.#timer);
    const own = (this.#pending = { request, since: performance.now() });
    const isTooLarge = new Blob([request.text, request.input]).size > MOST_BYTES;
    const reply = await (isTooLarge ? TOO_LARGE : this.#engine.ask(request));
    if (this.#pending !== own) return;
    if (this.#newest && this.#newest !== request) void this.#run(this.#newest);
    else this.#finish(reply);
  }

  /** @param {Reply | null} reply */
  #finish(reply) {
    clearTimeout(this.#timer);
    this.#pending = null;
    this.#show(reply);
    for (const resume of this.#waiting.splice(0)) resume();
  }
}
