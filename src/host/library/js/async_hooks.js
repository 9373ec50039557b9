// `node:async_hooks`. The engine carries one async context from each piece of work to those that it starts. Here that
// context is a `Map` from each storage to its store, which is never changed once it is in use.

const { validateFunction, validateObject, validateString } = require("internal/validators");
const { context, enterContext, swapContext } = require("native/loop");

function runInContext(chosen, callback, thisArg, args) {
  const outer = swapContext(chosen);
  try {
    return Reflect.apply(callback, thisArg, args);
  } finally {
    swapContext(outer);
  }
}

const contextWith = (storage, store) => new Map(context()).set(storage, store);

let lastId = 1;
const topResource = {};
let running = { id: 0, triggerId: 0, resource: topResource };

class AsyncResource {
  #context = context();
  #identity;

  constructor(type, options = {}) {
    validateString(type, "type");
    const triggerId = typeof options === "number" ? options : (options.triggerAsyncId ?? running.id);
    this.#identity = { id: ++lastId, triggerId, resource: this };
  }

  runInAsyncScope(callback, thisArg, ...args) {
    const outer = running;
    running = this.#identity;
    try {
      return runInContext(this.#context, callback, thisArg, args);
    } finally {
      running = outer;
    }
  }

  /** No hook can be listening for this. */
  emitDestroy() {
    return this;
  }

  asyncId() {
    return this.#identity.id;
  }

  triggerAsyncId() {
    return this.#identity.triggerId;
  }

  bind(callback, thisArg = undefined) {
    validateFunction(callback, "fn");
    const resource = this;
    function bound(...args) {
      return resource.runInAsyncScope(callback, thisArg === undefined ? this : thisArg, ...args);
    }
    return Object.defineProperty(bound, "length", { value: callback.length });
  }

  static bind(callback, type = undefined, thisArg = undefined) {
    validateFunction(callback, "fn");
    return new AsyncResource(type || callback.name || "bound-anonymous-fn").bind(callback, thisArg);
  }
}

class AsyncLocalStorage {
  #defaultValue;
  #name;

  constructor(options = {}) {
    validateObject(options, "options");
    this.#defaultValue = options.defaultValue;
    this.#name = options.name === undefined ? "" : `${options.name}`;
  }

  get name() {
    return this.#name;
  }

  static bind(callback) {
    return AsyncResource.bind(callback);
  }

  static snapshot() {
    return AsyncResource.bind((callback, ...args) => callback(...args));
  }

  getStore() {
    const stores = context();
    return stores?.has(this) ? stores.get(this) : this.#defaultValue;
  }

  run(store, callback, ...args) {
    return runInContext(contextWith(this, store), callback, undefined, args);
  }

  exit(callback, ...args) {
    return this.run(undefined, callback, ...args);
  }

  enterWith(store) {
    enterContext(contextWith(this, store));
  }

  disable() {
    const stores = new Map(context());
    stores.delete(this);
    enterContext(stores);
  }

  /** `enterWith`, until the result is disposed of. */
  withScope(store) {
    const outer = this.getStore();
    let isDisposed = false;
    const dispose = () => {
      if (!isDisposed) this.enterWith(outer);
      isDisposed = true;
    };
    this.enterWith(store);
    return { dispose, [Symbol.dispose]: dispose };
  }
}

/** Packages make a hook as they load, and enable it only on request. */
function createHook() {
  return {
    enable() {
      throw require("internal/errors").notProvided("A hook of node:async_hooks");
    },
    disable() {
      return this;
    },
  };
}

module.exports = {
  AsyncLocalStorage,
  AsyncResource,
  createHook,
  executionAsyncId: () => running.id,
  executionAsyncResource: () => running.resource,
  triggerAsyncId: () => running.triggerId,
};
