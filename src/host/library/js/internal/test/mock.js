// `mock` of `node:test`: functions and properties that record their use.

const { invalidArgValue, notProvided } = require("internal/errors");
const { validateFunction, validateInteger } = require("internal/validators");

class MockFunctionContext {
  #calls = [];
  #implementation;
  /** The implementations for single calls, by the number of the call. */
  #exceptions = new Map();
  #remaining;
  #original;
  #onRestore;

  constructor(original, implementation, times, onRestore) {
    this.#original = original;
    this.#implementation = implementation;
    this.#remaining = times;
    this.#onRestore = onRestore;
  }

  /** A function that looks like `original`, and has a context as its property `mock`. */
  static wrap(original, implementation, options, onRestore = undefined) {
    validateFunction(original, "original");
    validateFunction(implementation, "implementation");
    const { times = Infinity } = options;
    if (times !== Infinity) validateInteger(times, "options.times", 1);
    const context = new MockFunctionContext(original, implementation, times, onRestore);
    return new Proxy(original, {
      apply(_, receiver, args) {
        return context.#record({ arguments: args, target: undefined, this: receiver }, (body) =>
          body.apply(receiver, args),
        );
      },
      construct(target, args, newTarget) {
        const call = { arguments: args, target, this: undefined };
        return context.#record(call, (body) => (call.this = Reflect.construct(body, args, newTarget)));
      },
      get: (target, name, receiver) => (name === "mock" ? context : Reflect.get(target, name, receiver)),
    });
  }

  #record(call, run) {
    const number = this.#calls.length;
    const body = this.#exceptions.get(number) ?? this.#implementation;
    this.#exceptions.delete(number);
    if (--this.#remaining === 0) this.restore();
    Object.assign(call, { error: undefined, result: undefined, stack: new Error() });
    try {
      call.result = run(body);
      return call.result;
    } catch (error) {
      call.error = error;
      throw error;
    } finally {
      this.#calls.push(call);
    }
  }

  get calls() {
    return this.#calls.slice();
  }

  callCount() {
    return this.#calls.length;
  }

  mockImplementation(implementation) {
    validateFunction(implementation, "implementation");
    this.#implementation = implementation;
  }

  mockImplementationOnce(implementation, number = this.#calls.length) {
    validateFunction(implementation, "implementation");
    validateInteger(number, "onCall", this.#calls.length);
    this.#exceptions.set(number, implementation);
  }

  resetCalls() {
    this.#calls = [];
  }

  restore() {
    this.#implementation = this.#original;
    this.#onRestore?.();
  }
}

/** Finds a property of `object` or its prototypes. `restore` undoes a redefinition of it on `object`. */
function findProperty(object, name) {
  let holder = object;
  while (holder !== null && !Object.hasOwn(holder, name)) holder = Object.getPrototypeOf(holder);
  const descriptor = holder === null ? undefined : Object.getOwnPropertyDescriptor(holder, name);
  const restore = () => (holder === object ? Object.defineProperty(object, name, descriptor) : delete object[name]);
  return { descriptor, restore };
}

/** The implementation and the options, either of which may be left out. */
function sortArguments(args) {
  const implementation = typeof args[0] === "object" && args[0] !== null ? undefined : args.shift();
  return { implementation, options: args[0] ?? {} };
}

class MockTracker {
  #contexts = [];
  #timers;

  get timers() {
    this.#timers ??= new (require("internal/test/mock_timers").MockTimers)();
    return this.#timers;
  }

  fn(...args) {
    const original = (typeof args[0] === "object" ? undefined : args.shift()) ?? function () {};
    const { implementation = original, options } = sortArguments(args);
    const mocked = MockFunctionContext.wrap(original, implementation, options);
    this.#contexts.push(mocked.mock);
    return mocked;
  }

  method(object, name, ...args) {
    const { implementation, options } = sortArguments(args);
    if (options.getter && options.setter)
      throw invalidArgValue("options.setter", true, "cannot be used with 'options.getter'");
    const part = (options.getter && "get") || (options.setter && "set") || "value";
    const { descriptor, restore } = findProperty(object, name);
    const original = descriptor?.[part];
    if (typeof original !== "function") throw invalidArgValue("methodName", original, "must be a method");
    const mocked = MockFunctionContext.wrap(original, implementation ?? original, options, restore);
    Object.defineProperty(object, name, { ...descriptor, configurable: true, [part]: mocked });
    this.#contexts.push(mocked.mock);
    return mocked;
  }

  getter(object, name, ...args) {
    const { implementation, options } = sortArguments(args);
    return this.method(object, name, implementation, { ...options, getter: true });
  }

  setter(object, name, ...args) {
    const { implementation, options } = sortArguments(args);
    return this.method(object, name, implementation, { ...options, setter: true });
  }

  module() {
    throw notProvided("mock.module of node:test");
  }

  property() {
    throw notProvided("mock.property of node:test");
  }

  restoreAll() {
    for (const context of this.#contexts.toReversed()) context.restore();
  }

  reset() {
    this.restoreAll();
    this.#timers?.reset();
    this.#contexts = [];
  }
}

module.exports = { MockTracker };
