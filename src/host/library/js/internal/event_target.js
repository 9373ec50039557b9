// `Event`, `CustomEvent` and `EventTarget` (DOM, "Events"). There is no tree, so an event reaches only its target.

const { defineConstants, markAsInterface } = require("internal/objects");
const { validateAbortSignal, validateObject } = require("internal/validators");
const { queueMicrotask } = require("native/timers");
const { performance } = require("native/web");

const errors = () => require("internal/errors");

const PHASES = { NONE: 0, CAPTURING_PHASE: 1, AT_TARGET: 2, BUBBLING_PHASE: 3 };

/** The flags and the target of an event, which dispatching changes. It is `undefined` for any other value. */
let stateOf;
/** The lists of a target's listeners by their type. It is `undefined` for any other value. */
let listenersOf;

const isObject = (value) => typeof value === "object" && value !== null;

class Event {
  #type;
  #bubbles;
  #cancelable;
  #composed;
  #timeStamp = performance.now();
  #state = {
    target: null,
    isTrusted: false,
    isDispatching: false,
    isCanceled: false,
    isInPassiveListener: false,
    stopsPropagation: false,
    stopsImmediately: false,
  };

  static {
    stateOf = (value) => (isObject(value) && #state in value ? value.#state : undefined);
  }

  constructor(type, options = undefined) {
    if (arguments.length === 0) throw errors().missingArgs("type");
    if (options !== undefined && options !== null) validateObject(options, "options");
    this.#type = `${type}`;
    this.#bubbles = Boolean(options?.bubbles);
    this.#cancelable = Boolean(options?.cancelable);
    this.#composed = Boolean(options?.composed);
  }

  initEvent(type, bubbles = false, cancelable = false) {
    if (arguments.length === 0) throw errors().missingArgs("type");
    if (this.#state.isDispatching) return;
    this.#type = `${type}`;
    this.#bubbles = Boolean(bubbles);
    this.#cancelable = Boolean(cancelable);
    Object.assign(this.#state, { target: null, isCanceled: false, stopsPropagation: false, stopsImmediately: false });
  }

  get type() {
    return this.#type;
  }

  get bubbles() {
    return this.#bubbles;
  }

  get cancelable() {
    return this.#cancelable;
  }

  get composed() {
    return this.#composed;
  }

  get timeStamp() {
    return this.#timeStamp;
  }

  get isTrusted() {
    return this.#state.isTrusted;
  }

  get target() {
    return this.#state.target;
  }

  get srcElement() {
    return this.#state.target;
  }

  get currentTarget() {
    return this.#state.isDispatching ? this.#state.target : null;
  }

  get eventPhase() {
    return this.#state.isDispatching ? PHASES.AT_TARGET : PHASES.NONE;
  }

  get defaultPrevented() {
    return this.#state.isCanceled;
  }

  get returnValue() {
    return !this.#state.isCanceled;
  }

  get cancelBubble() {
    return this.#state.stopsPropagation;
  }

  set cancelBubble(value) {
    if (value) this.#state.stopsPropagation = true;
  }

  composedPath() {
    return this.#state.isDispatching ? [this.#state.target] : [];
  }

  preventDefault() {
    if (this.#cancelable && !this.#state.isInPassiveListener) this.#state.isCanceled = true;
  }

  stopPropagation() {
    this.#state.stopsPropagation = true;
  }

  stopImmediatePropagation() {
    this.#state.stopsPropagation = true;
    this.#state.stopsImmediately = true;
  }
}

class CustomEvent extends Event {
  #detail;

  constructor(type, options = undefined) {
    if (arguments.length === 0) throw errors().missingArgs("type");
    super(type, options);
    this.#detail = options?.detail ?? null;
  }

  get detail() {
    return this.#detail;
  }
}

class EventTarget {
  /** A list is replaced and never changed, so that a dispatch can go through it while listeners come and go. */
  #listeners = new Map();

  static {
    listenersOf = (value) => (isObject(value) && #listeners in value ? value.#listeners : undefined);
  }

  addEventListener(type, callback, options = undefined) {
    if (arguments.length < 2) throw errors().missingArgs("type", "listener");
    const { capture, once, passive, signal } = isObject(options) ? options : { capture: options };
    validateAbortSignal(signal, "options.signal");
    if (callback === null || callback === undefined) return;
    if (typeof callback !== "function" && !isObject(callback)) {
      throw errors().invalidArgType("listener", "EventListener", callback);
    }
    const name = `${type}`;
    if (signal?.aborted || findListener(this, name, callback, capture) !== undefined) return;
    const listener = { callback, capture: Boolean(capture), once: Boolean(once), passive: Boolean(passive) };
    addListener(this, name, listener);
    if (signal !== undefined) listener.forgetSignal = whenAborted(signal, () => removeListener(this, name, listener));
  }

  removeEventListener(type, callback, options = undefined) {
    if (arguments.length < 2) throw errors().missingArgs("type", "listener");
    const name = `${type}`;
    const listener = findListener(this, name, callback, isObject(options) ? options.capture : options);
    if (listener !== undefined) removeListener(this, name, listener);
  }

  dispatchEvent(event) {
    if (arguments.length === 0) throw errors().missingArgs("event");
    const state = stateOf(event);
    if (state === undefined) throw errors().invalidArgType("event", "Event", event);
    if (state.isDispatching) {
      const message = `The event "${event.type}" is already being dispatched`;
      throw errors().codedError(Error, "ERR_EVENT_RECURSION", message);
    }
    state.isTrusted = false;
    dispatch(this, event);
    return !state.isCanceled;
  }
}

function listenersOfType(target, type) {
  const listeners = listenersOf(target);
  if (listeners === undefined) {
    throw errors().codedError(TypeError, "ERR_INVALID_THIS", 'Value of "this" must be of type EventTarget');
  }
  return listeners.get(type) ?? [];
}

function findListener(target, type, callback, capture) {
  return listenersOfType(target, type).find((each) => each.callback === callback && each.capture === Boolean(capture));
}

function addListener(target, type, listener) {
  listenersOf(target).set(type, [...listenersOfType(target, type), listener]);
}

function removeListener(target, type, listener) {
  listener.isRemoved = true;
  listener.forgetSignal?.();
  const rest = listenersOfType(target, type).filter((each) => each !== listener);
  if (rest.length > 0) listenersOf(target).set(type, rest);
  else listenersOf(target).delete(type);
}

/** Makes `error` an uncaught one, without stopping the code that is running. */
function report(error) {
  queueMicrotask(() => {
    throw error;
  });
}

function dispatch(target, event) {
  const state = stateOf(event);
  const listeners = listenersOfType(target, event.type);
  state.target = target;
  state.isDispatching = true;
  for (const listener of listeners) {
    if (listener.isRemoved || (state.stopsImmediately && !listener.isUnstoppable)) continue;
    if (listener.once) removeListener(target, event.type, listener);
    state.isInPassiveListener = listener.passive;
    const { callback } = listener;
    try {
      if (typeof callback === "function") callback.call(target, event);
      else callback.handleEvent?.(event);
    } catch (error) {
      report(error);
    }
  }
  state.isInPassiveListener = false;
  state.isDispatching = false;
}

/** Dispatches an event of the host's own making. */
function fire(target, type) {
  const event = new Event(type);
  stateOf(event).isTrusted = true;
  dispatch(target, event);
}

/**
 * Has `callback` called when `signal` is aborted, whatever its other listeners do to the event, and gives a function
 * that takes it off again. The signal may be a package's imitation of one.
 */
function whenAborted(signal, callback) {
  if (!isEventTarget(signal)) {
    signal.addEventListener("abort", callback, { once: true });
    return () => signal.removeEventListener("abort", callback);
  }
  const listener = { callback, capture: false, once: true, passive: false, isUnstoppable: true };
  addListener(signal, "abort", listener);
  return () => removeListener(signal, "abort", listener);
}

const isEventTarget = (value) => listenersOf(value) !== undefined;

const callbacksOf = (target, type) => listenersOfType(target, type).map((listener) => listener.callback);

markAsInterface(Event, ["type", "defaultPrevented", "cancelable", "timeStamp"]);
markAsInterface(CustomEvent);
markAsInterface(EventTarget, []);
defineConstants(Event, PHASES);

module.exports = { CustomEvent, Event, EventTarget, callbacksOf, fire, isEventTarget, whenAborted };
