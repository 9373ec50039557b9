// Waiting for events, on an emitter or an event target: as a promise, or as an async iterator.

const { Queue } = require("internal/queue");
const { ASYNC_ITERATOR_PROTOTYPE } = require("internal/objects");
const { validateAbortSignal, validateFunction, validateInteger, validateObject } = require("internal/validators");

const errors = () => require("internal/errors");

/** Listeners that are all taken off together. */
class Subscriptions {
  #removers = [];

  add(source, name, listener) {
    if (typeof source?.on === "function") {
      source.on(name, listener);
      this.#removers.push(() => source.removeListener(name, listener));
    } else if (typeof source?.addEventListener === "function") {
      source.addEventListener(name, listener);
      this.#removers.push(() => source.removeEventListener(name, listener));
    } else {
      throw errors().invalidArgType("emitter", "EventEmitter", source);
    }
  }

  /** Has `fail` called with an `AbortError` when `signal`, which may be `undefined`, is aborted. */
  addSignal(signal, fail) {
    if (signal === undefined) return;
    const { whenAborted } = require("internal/event_target");
    this.#removers.push(whenAborted(signal, () => fail(errors().abortedBy(signal))));
  }

  removeAll() {
    for (const remove of this.#removers.splice(0)) remove();
  }
}

/** The `signal` among `options`. It throws if that has been aborted already. */
function liveSignal(options) {
  validateObject(options, "options");
  const { signal } = options;
  validateAbortSignal(signal, "options.signal");
  if (signal?.aborted) throw errors().abortedBy(signal);
  return signal;
}

/** `events.once`: a promise of the arguments of the next such event. An "error" event rejects it. */
function once(source, name, options = {}) {
  return new Promise((resolve, reject) => {
    const signal = liveSignal(options);
    const subscriptions = new Subscriptions();
    function fail(error) {
      subscriptions.removeAll();
      reject(error);
    }
    subscriptions.add(source, name, (...args) => {
      subscriptions.removeAll();
      resolve(args);
    });
    if (name !== "error" && typeof source.on === "function") subscriptions.add(source, "error", fail);
    subscriptions.addSignal(signal, fail);
  });
}

/** `events.on`: an async iterator over the arguments of each such event. */
function on(source, name, options = {}) {
  return iterate(
    source,
    name,
    options,
    (deliver) =>
      (...args) =>
        deliver(args),
  );
}

/** An async iterator over events. `makeListener` is given the function that takes each value, and gives the listener. */
function iterate(source, name, options, makeListener) {
  const signal = liveSignal(options);
  const highWaterMark = options.highWaterMark ?? options.highWatermark ?? Number.MAX_SAFE_INTEGER;
  const lowWaterMark = options.lowWaterMark ?? options.lowWatermark ?? 1;
  validateInteger(highWaterMark, "options.highWaterMark", 1);
  validateInteger(lowWaterMark, "options.lowWaterMark", 1);

  const values = new Queue();
  /** The resolvers of the calls of `next` that are waiting. There are some only while there are no values. */
  const requests = new Queue();
  const subscriptions = new Subscriptions();
  let isPaused = false;
  let isFinished = false;
  /** It holds an `error` that no call of `next` has had yet. */
  let failure;

  function deliver(value) {
    if (requests.length > 0) {
      requests.shift().resolve({ value, done: false });
      return;
    }
    values.push(value);
    if (!isPaused && values.length > highWaterMark) {
      isPaused = true;
      source.pause();
    }
  }

  function finish() {
    subscriptions.removeAll();
    isFinished = true;
    for (const request of requests.drain()) request.resolve({ value: undefined, done: true });
  }

  function fail(error) {
    if (requests.length > 0) requests.shift().reject(error);
    else failure = { error };
    finish();
  }

  subscriptions.add(source, name, makeListener(deliver));
  if (name !== "error" && typeof source.on === "function") subscriptions.add(source, "error", fail);
  for (const closing of options.close ?? []) subscriptions.add(source, closing, finish);
  subscriptions.addSignal(signal, fail);

  return {
    __proto__: ASYNC_ITERATOR_PROTOTYPE,

    next() {
      if (values.length > 0) {
        const value = values.shift();
        if (values.length < lowWaterMark && isPaused && !isFinished) {
          isPaused = false;
          source.resume();
        }
        return Promise.resolve({ value, done: false });
      }
      if (failure !== undefined) {
        const { error } = failure;
        failure = undefined;
        return Promise.reject(error);
      }
      if (isFinished) return Promise.resolve({ value: undefined, done: true });
      const request = Promise.withResolvers();
      requests.push(request);
      return request.promise;
    },

    return() {
      finish();
      return Promise.resolve({ value: undefined, done: true });
    },

    throw(error) {
      if (!(error instanceof Error)) throw errors().invalidArgType("EventEmitter.AsyncIterator", "Error", error);
      fail(error);
    },
  };
}

function addAbortListener(signal, listener) {
  validateAbortSignal(signal ?? null, "signal");
  validateFunction(listener, "listener");
  if (signal.aborted) {
    require("native/timers").queueMicrotask(() => listener());
    return { [Symbol.dispose]() {} };
  }
  return { [Symbol.dispose]: require("internal/event_target").whenAborted(signal, listener) };
}

module.exports = { Subscriptions, addAbortListener, iterate, liveSignal, on, once };
