// `ReadableStream`, its controller and its reader. A stream of bytes cannot read into a buffer of the caller's.

const { ASYNC_ITERATOR_PROTOTYPE, markAsInterface } = require("internal/objects");
const { Queue } = require("internal/queue");
const { validateObject } = require("internal/validators");
const common = require("internal/web_streams/common");

const { PERMIT, SizedQueue, checkPermit, countBytes, deferred, ignore, invalidState, methodOf, rejected } = common;

const errors = () => require("internal/errors");

/** The `Source` of a stream. It is `undefined` for any other value. */
let sourceOf;

/** The state that a stream, its controller and its reader share. */
class Source {
  state = "readable";
  storedError;
  isLocked = false;
  isClosing = false;
  closed = deferred();
  /** The reads that wait for a chunk. */
  requests = new Queue();
  #isBusy = true;
  #pullsAgain = false;
  #pull;
  #cancel;
  #controller = new ReadableStreamDefaultController(PERMIT, this);

  constructor(underlying, strategy) {
    const { type, autoAllocateChunkSize } = underlying;
    if (type !== undefined && type !== "bytes") throw errors().invalidArgValue("source.type", type);
    this.isOfBytes = type === "bytes";
    if (this.isOfBytes && autoAllocateChunkSize !== undefined) throw errors().notProvided("autoAllocateChunkSize");
    this.queue = new SizedQueue(strategy, this.isOfBytes ? 0 : 1);
    if (this.isOfBytes) this.queue.measure = countBytes;
    this.#pull = methodOf(underlying, "source", "pull");
    this.#cancel = methodOf(underlying, "source", "cancel");
    this.#pullsAgain = true;
    this.#waitFor(methodOf(underlying, "source", "start")(this.#controller));
  }

  get isOpen() {
    return this.state === "readable" && !this.isClosing;
  }

  get wantsChunk() {
    return this.isOpen && (this.requests.length > 0 || this.queue.desiredSize > 0);
  }

  get desiredSize() {
    if (this.state === "errored") return null;
    return this.state === "closed" ? 0 : this.queue.desiredSize;
  }

  #waitFor(work) {
    const resume = () => {
      this.#isBusy = false;
      if (this.#pullsAgain) this.#pullIfWanted();
    };
    Promise.resolve(work).then(resume, (error) => this.fail(error));
  }

  #pullIfWanted() {
    if (!this.wantsChunk) return;
    this.#pullsAgain = this.#isBusy;
    if (this.#isBusy) return;
    this.#isBusy = true;
    this.#waitFor(Promise.try(this.#pull, this.#controller));
  }

  enqueue(chunk) {
    if (this.isOfBytes && !ArrayBuffer.isView(chunk)) {
      throw errors().invalidArgType("buffer", ["Buffer", "TypedArray", "DataView"], chunk);
    }
    if (!this.isOpen) throw invalidState("Controller is already closed");
    if (this.isOfBytes) {
      const { buffer, byteOffset, byteLength } = chunk;
      chunk = new Uint8Array(buffer.transfer(), byteOffset, byteLength);
    }
    try {
      if (this.requests.length > 0) this.requests.shift().resolve({ value: chunk, done: false });
      else this.queue.push(chunk);
    } catch (error) {
      this.fail(error);
      throw error;
    }
    this.#pullIfWanted();
  }

  close() {
    if (!this.isOpen) return;
    this.isClosing = true;
    if (this.queue.length === 0) this.#finish();
  }

  #finish() {
    this.state = "closed";
    this.closed.resolve();
    for (const request of this.requests.drain()) request.resolve({ value: undefined, done: true });
  }

  fail(error) {
    if (this.state !== "readable") return;
    this.state = "errored";
    this.storedError = error;
    this.queue.clear();
    this.closed.reject(error);
    for (const request of this.requests.drain()) request.reject(error);
  }

  read() {
    if (this.state === "closed") return Promise.resolve({ value: undefined, done: true });
    if (this.state === "errored") return Promise.reject(this.storedError);
    const request = Promise.withResolvers();
    if (this.queue.length > 0) request.resolve({ value: this.queue.shift(), done: false });
    else this.requests.push(request);
    if (this.isClosing && this.queue.length === 0) this.#finish();
    else this.#pullIfWanted();
    return request.promise;
  }

  async cancel(reason) {
    if (this.state === "errored") throw this.storedError;
    if (this.state === "closed") return;
    this.queue.clear();
    this.#finish();
    await this.#cancel(reason);
  }
}

class ReadableStreamDefaultController {
  #source;

  constructor(permit = undefined, source = undefined) {
    checkPermit(permit);
    this.#source = source;
  }

  get desiredSize() {
    return this.#source.desiredSize;
  }

  close() {
    if (!this.#source.isOpen) throw invalidState("Controller is already closed");
    this.#source.close();
  }

  enqueue(chunk = undefined) {
    this.#source.enqueue(chunk);
  }

  error(error = undefined) {
    this.#source.fail(error);
  }
}

class ReadableStreamDefaultReader {
  #source;
  #closed = deferred();

  constructor(stream) {
    const source = sourceOf(stream);
    if (source === undefined) throw errors().invalidArgType("stream", "ReadableStream", stream);
    if (source.isLocked) throw invalidState("ReadableStream is locked");
    source.isLocked = true;
    source.closed.promise.then(this.#closed.resolve, this.#closed.reject);
    this.#source = source;
  }

  get closed() {
    return this.#closed.promise;
  }

  read() {
    return this.#source?.read() ?? Promise.reject(invalidState("The reader is not attached to a stream"));
  }

  cancel(reason = undefined) {
    return this.#source?.cancel(reason) ?? Promise.reject(invalidState("The reader is not attached to a stream"));
  }

  releaseLock() {
    const source = this.#source;
    if (source === undefined) return;
    const error = invalidState("Reader released");
    if (source.state === "readable") this.#closed.reject(error);
    else this.#closed = rejected(error);
    for (const request of source.requests.drain()) request.reject(error);
    source.isLocked = false;
    this.#source = undefined;
  }
}

class ReadableStream {
  #source;

  static {
    sourceOf = (value) => (Object(value) === value && #source in value ? value.#source : undefined);
  }

  constructor(source = {}, strategy = undefined) {
    validateObject(source, "source");
    this.#source = new Source(source, strategy);
  }

  static from(iterable) {
    const isAsync = iterable?.[Symbol.asyncIterator] !== undefined;
    const iterate = iterable?.[isAsync ? Symbol.asyncIterator : Symbol.iterator];
    if (typeof iterate !== "function") {
      throw errors().codedError(TypeError, "ERR_ARG_NOT_ITERABLE", `${String(iterable)} must be iterable`);
    }
    const iterator = iterate.call(iterable);
    async function pull(controller) {
      const { done, value } = await iterator.next();
      if (done) controller.close();
      else controller.enqueue(isAsync ? value : await value);
    }
    return new ReadableStream({ pull, cancel: (reason) => iterator.return?.(reason) }, { highWaterMark: 0 });
  }

  get locked() {
    return this.#source.isLocked;
  }

  cancel(reason = undefined) {
    return this.locked ? Promise.reject(invalidState("ReadableStream is locked")) : this.#source.cancel(reason);
  }

  getReader(options = undefined) {
    if (options?.mode === "byob") throw errors().notProvided("A reader that brings its own buffer");
    if (options?.mode !== undefined) throw errors().invalidArgValue("options.mode", options.mode);
    return new ReadableStreamDefaultReader(this);
  }

  pipeThrough(transform, options = undefined) {
    const { readable, writable } = transform ?? {};
    if (sourceOf(readable) === undefined) {
      throw errors().invalidArgType("transform.readable", "ReadableStream", readable);
    }
    require("internal/web_streams/pipe").pipe(this, writable, options).catch(ignore);
    return readable;
  }

  async pipeTo(destination, options = undefined) {
    await require("internal/web_streams/pipe").pipe(this, destination, options);
  }

  tee() {
    return require("internal/web_streams/pipe").tee(this);
  }

  values(options = undefined) {
    const reader = new ReadableStreamDefaultReader(this);
    let isDone = false;
    let previous = Promise.resolve();

    /** Each call of the iterator waits for the one before it. */
    function inTurn(step, value = undefined) {
      const result = previous.then(() => (isDone ? { value, done: true } : step()));
      previous = result.catch(ignore);
      return result;
    }

    function finish() {
      isDone = true;
      reader.releaseLock();
    }

    async function next() {
      let result;
      try {
        result = await reader.read();
        return result;
      } finally {
        if (result?.done !== false) finish();
      }
    }

    async function stop(value) {
      const cancelled = options?.preventCancel ? undefined : reader.cancel(value);
      finish();
      await cancelled;
      return { value, done: true };
    }

    return {
      __proto__: ASYNC_ITERATOR_PROTOTYPE,
      next: () => inTurn(next),
      return: (value) => inTurn(() => stop(value), value),
    };
  }
}

Object.defineProperty(ReadableStream.prototype, Symbol.asyncIterator, {
  value: ReadableStream.prototype.values,
  configurable: true,
  writable: true,
});
markAsInterface(ReadableStream, ["locked"]);
markAsInterface(ReadableStreamDefaultController, []);
markAsInterface(ReadableStreamDefaultReader, []);

module.exports = { ReadableStream, ReadableStreamDefaultController, ReadableStreamDefaultReader, sourceOf };
