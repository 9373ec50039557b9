// `AbortController` and `AbortSignal` (DOM, "Aborting ongoing activities").

const { EventTarget, fire } = require("internal/event_target");
const { markAsInterface } = require("internal/objects");
const { validateInteger } = require("internal/validators");
const { setTimeout } = require("native/timers");

const errors = () => require("internal/errors");

/** Only code that has this can make a signal. */
const KEY = Symbol();

let abort;

function domException(message, name) {
  const { DOMException } = require("internal/dom_exception");
  return new DOMException(message, name);
}

const defaultReason = () => domException("This operation was aborted", "AbortError");

class AbortSignal extends EventTarget {
  #isAborted = false;
  #reason;
  /** The value of `onabort`. It is `undefined` until the listener that calls it has been added. */
  #handler;
  /** The signals that `AbortSignal.any` has made from this one. */
  #dependents = new Set();
  /** For a signal that `AbortSignal.any` has made, those that it follows, none of which follows others. */
  #sources;

  static {
    abort = (signal, reason) => {
      if (signal.#isAborted) return;
      // All are marked before any listener runs.
      const signals = [signal, ...signal.#dependents];
      for (const each of signals) {
        each.#isAborted = true;
        each.#reason = reason;
        for (const source of each.#sources ?? []) source.#dependents.delete(each);
      }
      for (const each of signals) fire(each, "abort");
    };
  }

  constructor(key = undefined) {
    if (key !== KEY) throw errors().illegalConstructor();
    super();
  }

  static abort(reason = defaultReason()) {
    const signal = new AbortSignal(KEY);
    abort(signal, reason);
    return signal;
  }

  static timeout(delay) {
    validateInteger(delay, "delay", 0, 2 ** 32 - 1);
    const signal = new AbortSignal(KEY);
    const expire = () => abort(signal, domException("The operation was aborted due to timeout", "TimeoutError"));
    setTimeout(expire, Math.min(delay, 2 ** 31 - 1)).unref();
    return signal;
  }

  static any(iterable) {
    const signals = [...iterable];
    for (const [index, signal] of signals.entries()) {
      if (Object(signal) !== signal || !(#isAborted in signal)) {
        throw errors().invalidArgType(`signals[${index}]`, "AbortSignal", signal);
      }
    }
    const aborted = signals.find((signal) => signal.#isAborted);
    if (aborted !== undefined) return AbortSignal.abort(aborted.#reason);
    const dependent = new AbortSignal(KEY);
    dependent.#sources = signals.flatMap((signal) => signal.#sources ?? [signal]);
    for (const source of dependent.#sources) source.#dependents.add(dependent);
    return dependent;
  }

  get aborted() {
    return this.#isAborted;
  }

  get reason() {
    return this.#reason;
  }

  get onabort() {
    return this.#handler ?? null;
  }

  set onabort(handler) {
    if (this.#handler === undefined) super.addEventListener("abort", (event) => this.#handler?.(event));
    this.#handler = typeof handler === "function" ? handler : null;
  }

  throwIfAborted() {
    if (this.#isAborted) throw this.#reason;
  }
}

class AbortController {
  #signal = new AbortSignal(KEY);

  get signal() {
    return this.#signal;
  }

  abort(reason = defaultReason()) {
    abort(this.#signal, reason);
  }
}

markAsInterface(AbortSignal, ["aborted"]);
markAsInterface(AbortController, ["signal"]);

module.exports = { AbortController, AbortSignal };
