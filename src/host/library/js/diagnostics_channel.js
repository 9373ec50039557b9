// `node:diagnostics_channel`. Packages publish through it. The built-in modules do not.

const { invalidArgType } = require("internal/errors");
const { validateFunction } = require("internal/validators");
const { nextTick } = require("process");

const TRACE_EVENTS = ["start", "end", "asyncStart", "asyncEnd", "error"];

const channels = new Map();

/** What a subscriber throws must not reach the publisher, so it becomes an uncaught error. */
function report(error) {
  nextTick(() => {
    throw error;
  });
}

class Channel {
  #subscribers = [];
  /** For each bound `AsyncLocalStorage`, the function that makes its store from a message. */
  #stores = new Map();

  constructor(name) {
    this.name = name;
  }

  get hasSubscribers() {
    return this.#subscribers.length > 0 || this.#stores.size > 0;
  }

  subscribe(subscriber) {
    validateFunction(subscriber, "subscription");
    this.#subscribers = [...this.#subscribers, subscriber];
  }

  unsubscribe(subscriber) {
    const index = this.#subscribers.indexOf(subscriber);
    if (index >= 0) this.#subscribers = this.#subscribers.toSpliced(index, 1);
    return index >= 0;
  }

  bindStore(storage, transform = (message) => message) {
    this.#stores.set(storage, transform);
  }

  unbindStore(storage) {
    return this.#stores.delete(storage);
  }

  publish(message) {
    for (const subscriber of this.#subscribers) {
      try {
        subscriber(message, this.name);
      } catch (error) {
        report(error);
      }
    }
  }

  runStores(message, callback, receiver, ...args) {
    let run = () => {
      this.publish(message);
      return callback.apply(receiver, args);
    };
    for (const [storage, transform] of this.#stores) {
      const inner = run;
      try {
        const store = transform(message);
        run = () => storage.run(store, inner);
      } catch (error) {
        report(error);
      }
    }
    return run();
  }
}

function channel(name) {
  if (typeof name !== "string" && typeof name !== "symbol") throw invalidArgType("channel", ["string", "symbol"], name);
  if (!channels.has(name)) channels.set(name, new Channel(name));
  return channels.get(name);
}

class TracingChannel {
  /** `source` is a name, or an object with a channel for each event. */
  constructor(source) {
    for (const event of TRACE_EVENTS) {
      this[event] = typeof source === "string" ? channel(`tracing:${source}:${event}`) : source[event];
      if (!(this[event] instanceof Channel)) throw invalidArgType(`nameOrChannels.${event}`, "Channel", this[event]);
    }
  }

  get hasSubscribers() {
    return TRACE_EVENTS.some((event) => this[event].hasSubscribers);
  }

  subscribe(subscribers) {
    for (const event of TRACE_EVENTS) {
      if (subscribers[event]) this[event].subscribe(subscribers[event]);
    }
  }

  unsubscribe(subscribers) {
    const given = TRACE_EVENTS.filter((event) => subscribers[event]);
    return given.map((event) => this[event].unsubscribe(subscribers[event])).every(Boolean);
  }

  #fail(context, error) {
    context.error = error;
    this.error.publish(context);
  }

  /** Runs the part of a call that comes before it returns, between `start` and `end`. */
  #trace(context, call) {
    return this.start.runStores(context, () => {
      try {
        return call();
      } catch (error) {
        this.#fail(context, error);
        throw error;
      } finally {
        this.end.publish(context);
      }
    });
  }

  traceSync(traced, context = {}, receiver = undefined, ...args) {
    if (!this.hasSubscribers) return traced.apply(receiver, args);
    return this.#trace(context, () => (context.result = traced.apply(receiver, args)));
  }

  tracePromise(traced, context = {}, receiver = undefined, ...args) {
    if (!this.hasSubscribers) return traced.apply(receiver, args);
    const follow = async (promise) => {
      try {
        context.result = await promise;
        return context.result;
      } catch (error) {
        this.#fail(context, error);
        throw error;
      } finally {
        this.asyncStart.publish(context);
        this.asyncEnd.publish(context);
      }
    };
    return this.#trace(context, () => follow(traced.apply(receiver, args)));
  }

  traceCallback(traced, position = -1, context = {}, receiver = undefined, ...args) {
    if (!this.hasSubscribers) return traced.apply(receiver, args);
    const callback = args.at(position);
    validateFunction(callback, "callback");
    const tracing = this;
    function tracedCallback(...outcome) {
      if (outcome[0]) tracing.#fail(context, outcome[0]);
      else context.result = outcome[1];
      try {
        return tracing.asyncStart.runStores(context, callback, this, ...outcome);
      } finally {
        tracing.asyncEnd.publish(context);
      }
    }
    return this.#trace(context, () => traced.apply(receiver, args.with(position, tracedCallback)));
  }
}

module.exports = {
  Channel,
  channel,
  hasSubscribers: (name) => channels.get(name)?.hasSubscribers ?? false,
  subscribe: (name, subscriber) => channel(name).subscribe(subscriber),
  tracingChannel: (source) => new TracingChannel(source),
  unsubscribe: (name, subscriber) => channel(name).unsubscribe(subscriber),
};
