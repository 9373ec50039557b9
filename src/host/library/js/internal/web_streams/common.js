// What the web's streams share (Streams Standard): strategies, the queue of chunks, and deferred promises.

const { markAsInterface } = require("internal/objects");
const { Queue } = require("internal/queue");
const { validateFunction, validateObject } = require("internal/validators");

const errors = () => require("internal/errors");

/** The first argument of a constructor that only the library may call. */
const PERMIT = Symbol("permit");

function checkPermit(permit) {
  if (permit !== PERMIT) throw errors().illegalConstructor();
}

const invalidState = (why) => errors().codedError(TypeError, "ERR_INVALID_STATE", `Invalid state: ${why}`);

function ignore() {}

/** A promise with its two functions. Nobody need handle its rejection. */
function deferred() {
  const result = Promise.withResolvers();
  result.promise.catch(ignore);
  return result;
}

function rejected(reason) {
  const result = deferred();
  result.reject(reason);
  return result;
}

/** A method of a source, a sink or a transformer, bound to it. One that is left out does nothing. */
function methodOf(owner, ownerName, name) {
  const method = owner[name];
  if (method === undefined) return ignore;
  validateFunction(method, `${ownerName}.${name}`);
  return (...args) => Reflect.apply(method, owner, args);
}

const countChunk = () => 1;
const countBytes = (chunk) => chunk.byteLength;

/** Chunks, with the sizes that a strategy gives them. */
class SizedQueue {
  #entries = new Queue();
  #total = 0;

  constructor(strategy, defaultMark) {
    if (strategy !== undefined && strategy !== null) validateObject(strategy, "strategy");
    const { highWaterMark = defaultMark, size = countChunk } = strategy ?? {};
    validateFunction(size, "strategy.size");
    this.highWaterMark = +highWaterMark;
    if (!(this.highWaterMark >= 0)) {
      throw errors().invalidArgValue("strategy.highWaterMark", highWaterMark, "is invalid", RangeError);
    }
    this.measure = size;
  }

  get length() {
    return this.#entries.length;
  }

  get first() {
    return this.#entries.first.chunk;
  }

  get desiredSize() {
    return this.highWaterMark - this.#total;
  }

  push(chunk) {
    const size = +this.measure.call(undefined, chunk);
    if (!(size >= 0 && size < Infinity)) throw errors().invalidArgValue("size", size, "is invalid", RangeError);
    this.#entries.push({ chunk, size });
    this.#total += size;
  }

  shift() {
    const { chunk, size } = this.#entries.shift();
    this.#total = Math.max(this.#total - size, 0);
    return chunk;
  }

  clear() {
    this.#entries.drain();
    this.#total = 0;
  }
}

function markOf(init) {
  validateObject(init, "init");
  if (init.highWaterMark !== undefined) return +init.highWaterMark;
  throw errors().codedError(TypeError, "ERR_MISSING_OPTION", "init.highWaterMark is required");
}

function strategyClass(name, size) {
  class Strategy {
    #highWaterMark;

    constructor(init) {
      this.#highWaterMark = markOf(init);
    }

    get highWaterMark() {
      return this.#highWaterMark;
    }

    get size() {
      return size;
    }
  }
  Object.defineProperty(Strategy, "name", { value: name });
  markAsInterface(Strategy, ["highWaterMark"]);
  return Strategy;
}

module.exports = {
  ByteLengthQueuingStrategy: strategyClass("ByteLengthQueuingStrategy", countBytes),
  CountQueuingStrategy: strategyClass("CountQueuingStrategy", countChunk),
  PERMIT,
  SizedQueue,
  checkPermit,
  countBytes,
  deferred,
  ignore,
  invalidState,
  methodOf,
  rejected,
};
