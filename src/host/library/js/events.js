// `node:events`
//
// An emitter's `_events` has, for each name, its one listener or an array of several. Packages read it, and some copy the
// methods onto objects that the constructor has never seen. An array is replaced and never changed in the middle, so that
// `emit` can go through it while listeners are removed.

const { lazily } = require("internal/objects");
const { validateBoolean, validateFunction, validateNumber } = require("internal/validators");

const errors = () => require("internal/errors");
const waiting = () => require("internal/event_waiting");
const eventTargets = () => require("internal/event_target");

const CAPTURES_REJECTIONS = Symbol("kCapture");
const errorMonitor = Symbol("events.errorMonitor");
const captureRejectionSymbol = Symbol.for("nodejs.rejection");

let defaultMaxListeners = 10;

/** The limits that have been set for event targets. They are only reported. */
const targetLimits = new WeakMap();

function EventEmitter(options) {
  EventEmitter.init.call(this, options);
}

function init(options) {
  if (this._events === undefined || this._events === Object.getPrototypeOf(this)._events) clearListeners(this);
  this._maxListeners ||= undefined;
  if (options?.captureRejections) validateBoolean(options.captureRejections, "options.captureRejections");
  this[CAPTURES_REJECTIONS] = Boolean(options?.captureRejections) || EventEmitter.prototype[CAPTURES_REJECTIONS];
}

function clearListeners(emitter) {
  emitter._events = { __proto__: null };
  emitter._eventsCount = 0;
}

/** A new array of the listeners as they are stored, with those of `once` still wrapped. */
function storedListeners(emitter, name) {
  const stored = emitter._events?.[name];
  if (stored === undefined) return [];
  return typeof stored === "function" ? [stored] : stored.slice();
}

const unwrapped = (listener) => listener.listener ?? listener;

function add(emitter, name, listener, position) {
  validateFunction(listener, "listener");
  if (emitter._events === undefined) clearListeners(emitter);
  if (emitter._events.newListener !== undefined) emitter.emit("newListener", name, unwrapped(listener));
  const events = emitter._events;
  const stored = events[name];
  if (stored === undefined) {
    events[name] = listener;
    emitter._eventsCount++;
    return emitter;
  }
  let listeners = typeof stored === "function" ? [stored] : stored;
  if (position === "first") listeners = keepingWarning([listener, ...listeners], stored);
  else listeners.push(listener);
  events[name] = listeners;
  const limit = emitter._maxListeners ?? defaultMaxListeners;
  if (limit > 0 && listeners.length > limit && !listeners.warned) warnOfLeak(emitter, name, listeners, limit);
  return emitter;
}

function keepingWarning(listeners, former) {
  if (former.warned) listeners.warned = true;
  return listeners;
}

function warnOfLeak(emitter, name, listeners, limit) {
  listeners.warned = true;
  const owner = require("native/inspect").inspect(emitter, { depth: -1 });
  const warning = new Error(
    `Possible EventEmitter memory leak detected. ${listeners.length} ${String(name)} listeners added to ${owner}. ` +
      `MaxListeners is ${limit}. Use emitter.setMaxListeners() to increase limit`,
  );
  Object.assign(warning, { name: "MaxListenersExceededWarning", emitter, type: name, count: listeners.length });
  require("process").emitWarning(warning);
}

function wrapForOnce(emitter, name, listener) {
  validateFunction(listener, "listener");
  let hasFired = false;
  function onceWrapper(...args) {
    if (hasFired) return undefined;
    hasFired = true;
    emitter.removeListener(name, onceWrapper);
    return listener.apply(emitter, args);
  }
  onceWrapper.listener = listener;
  return onceWrapper;
}

function unhandled(reason) {
  if (reason instanceof Error) return reason;
  const message = `Unhandled error. (${require("native/inspect").inspect(reason)})`;
  return Object.assign(errors().codedError(Error, "ERR_UNHANDLED_ERROR", message), { context: reason });
}

/** If a listener's `result` is a promise, passes its rejection on to an emitter that has asked for that. */
function captureRejection(emitter, result, name, args) {
  if (emitter[CAPTURES_REJECTIONS] && result !== null) forwardRejection(emitter, result, name, args);
}

function forwardRejection(emitter, result, name, args) {
  function forward(error) {
    if (typeof emitter[captureRejectionSymbol] === "function") {
      emitter[captureRejectionSymbol](error, name, ...args);
      return;
    }
    // A listener for "error" that rejects in turn must not start a loop.
    emitter[CAPTURES_REJECTIONS] = false;
    try {
      emitter.emit("error", error);
    } finally {
      emitter[CAPTURES_REJECTIONS] = true;
    }
  }
  try {
    if (typeof result.then === "function")
      result.then(undefined, (error) => require("process").nextTick(forward, error));
  } catch (error) {
    emitter.emit("error", error);
  }
}

Object.defineProperty(EventEmitter.prototype, CAPTURES_REJECTIONS, { value: false, writable: true });

Object.assign(EventEmitter.prototype, {
  _events: undefined,
  _eventsCount: 0,
  _maxListeners: undefined,

  setMaxListeners(limit) {
    validateNumber(limit, "setMaxListeners", 0);
    this._maxListeners = limit;
    return this;
  },

  getMaxListeners() {
    return this._maxListeners ?? defaultMaxListeners;
  },

  emit(name, ...args) {
    if (name === "error") {
      if (this._events?.[errorMonitor] !== undefined) this.emit(errorMonitor, ...args);
      if (this._events?.error === undefined) throw unhandled(args[0]);
    }
    const stored = this._events?.[name];
    if (stored === undefined) return false;
    if (typeof stored === "function") {
      const result = stored.apply(this, args);
      if (result !== undefined) captureRejection(this, result, name, args);
      return true;
    }
    const count = stored.length;
    for (let index = 0; index < count; index++) {
      const result = stored[index].apply(this, args);
      if (result !== undefined) captureRejection(this, result, name, args);
    }
    return true;
  },

  addListener(name, listener) {
    return add(this, name, listener, "last");
  },

  prependListener(name, listener) {
    return add(this, name, listener, "first");
  },

  once(name, listener) {
    this.on(name, wrapForOnce(this, name, listener));
    return this;
  },

  prependOnceListener(name, listener) {
    this.prependListener(name, wrapForOnce(this, name, listener));
    return this;
  },

  removeListener(name, listener) {
    validateFunction(listener, "listener");
    const listeners = storedListeners(this, name);
    const index = listeners.findLastIndex((each) => each === listener || each.listener === listener);
    if (index < 0) return this;
    const [removed] = listeners.splice(index, 1);
    const events = this._events;
    if (listeners.length === 0) {
      delete events[name];
      this._eventsCount--;
    } else {
      events[name] = listeners.length === 1 ? listeners[0] : keepingWarning(listeners, events[name]);
    }
    if (events.removeListener !== undefined) this.emit("removeListener", name, unwrapped(removed));
    return this;
  },

  removeAllListeners(name) {
    if (this._events === undefined) return this;
    const isWatched = this._events.removeListener !== undefined;
    if (arguments.length === 0) {
      if (isWatched) {
        const others = Reflect.ownKeys(this._events).filter((each) => each !== "removeListener");
        for (const each of [...others, "removeListener"]) this.removeAllListeners(each);
      }
      clearListeners(this);
    } else if (isWatched) {
      for (const listener of storedListeners(this, name).reverse()) this.removeListener(name, listener);
    } else if (this._events[name] !== undefined) {
      delete this._events[name];
      this._eventsCount--;
    }
    return this;
  },

  listeners(name) {
    return storedListeners(this, name).map(unwrapped);
  },

  rawListeners(name) {
    return storedListeners(this, name);
  },

  listenerCount(name, listener) {
    if (listener !== undefined && listener !== null) {
      return storedListeners(this, name).filter((each) => each === listener || each.listener === listener).length;
    }
    const stored = this._events?.[name];
    if (stored === undefined) return 0;
    return typeof stored === "function" ? 1 : stored.length;
  },

  eventNames() {
    return this._events === undefined ? [] : Reflect.ownKeys(this._events);
  },
});

EventEmitter.prototype.on = EventEmitter.prototype.addListener;
EventEmitter.prototype.off = EventEmitter.prototype.removeListener;

function requireEventTarget(target, name) {
  if (!eventTargets().isEventTarget(target))
    throw errors().invalidArgType(name, ["EventEmitter", "EventTarget"], target);
}

function getEventListeners(emitter, name) {
  if (typeof emitter?.listeners === "function") return emitter.listeners(name);
  requireEventTarget(emitter, "emitter");
  return eventTargets().callbacksOf(emitter, name);
}

function listenerCount(emitter, name) {
  if (typeof emitter?.listenerCount === "function") return emitter.listenerCount(name);
  return getEventListeners(emitter, name).length;
}

function getMaxListeners(emitter) {
  if (typeof emitter?.getMaxListeners === "function") return emitter.getMaxListeners();
  requireEventTarget(emitter, "emitter");
  return targetLimits.get(emitter) ?? ("aborted" in emitter ? 0 : defaultMaxListeners);
}

function setMaxListeners(limit = defaultMaxListeners, ...emitters) {
  validateNumber(limit, "setMaxListeners", 0);
  if (emitters.length === 0) defaultMaxListeners = limit;
  for (const emitter of emitters) {
    if (typeof emitter?.setMaxListeners === "function") {
      emitter.setMaxListeners(limit);
    } else {
      requireEventTarget(emitter, "eventTargets");
      targetLimits.set(emitter, limit);
    }
  }
}

/** An emitter whose listeners run in the asynchronous context in which it was made. */
function makeAsyncResourceClass() {
  const { AsyncResource } = require("async_hooks");
  return class EventEmitterAsyncResource extends EventEmitter {
    #resource;

    constructor(options = undefined) {
      const { name = new.target.name, ...rest } = typeof options === "string" ? { name: options } : (options ?? {});
      super(rest);
      this.#resource = Object.assign(new AsyncResource(name, rest), { eventEmitter: this });
    }

    get asyncResource() {
      return this.#resource;
    }

    get asyncId() {
      return this.#resource.asyncId();
    }

    get triggerAsyncId() {
      return this.#resource.triggerAsyncId();
    }

    emit(name, ...args) {
      return this.#resource.runInAsyncScope(super.emit, this, name, ...args);
    }

    emitDestroy() {
      this.#resource.emitDestroy();
    }
  };
}

exports = module.exports = Object.assign(EventEmitter, {
  EventEmitter,
  addAbortListener: (signal, listener) => waiting().addAbortListener(signal, listener),
  captureRejectionSymbol,
  errorMonitor,
  getEventListeners,
  getMaxListeners,
  init,
  listenerCount,
  on: (emitter, name, options = undefined) => waiting().on(emitter, name, options),
  once: (emitter, name, options = undefined) => waiting().once(emitter, name, options),
  setMaxListeners,
  usingDomains: false,
});

Object.defineProperty(exports, "EventEmitterAsyncResource", lazily(makeAsyncResourceClass));

Object.defineProperty(exports, "captureRejections", {
  enumerable: true,
  get: () => EventEmitter.prototype[CAPTURES_REJECTIONS],
  set(value) {
    validateBoolean(value, "EventEmitter.captureRejections");
    EventEmitter.prototype[CAPTURES_REJECTIONS] = value;
  },
});

Object.defineProperty(exports, "defaultMaxListeners", {
  enumerable: true,
  get: () => defaultMaxListeners,
  set(limit) {
    validateNumber(limit, "defaultMaxListeners", 0);
    defaultMaxListeners = limit;
  },
});
