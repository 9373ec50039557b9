// `WritableStream`, its controller and its writer.

const { AbortController } = require("internal/abort");
const { markAsInterface } = require("internal/objects");
const { Queue } = require("internal/queue");
const { validateObject } = require("internal/validators");
const common = require("internal/web_streams/common");

const { PERMIT, SizedQueue, checkPermit, deferred, invalidState, methodOf, rejected } = common;

const errors = () => require("internal/errors");

/** The `Sink` of a stream. It is `undefined` for any other value. */
let sinkOf;

/** The state that a stream, its controller and its writer share. */
class Sink {
  /** A stream is "erroring" from its failure until the call that is in progress has ended. */
  state = "writable";
  storedError;
  isLocked = false;
  closed = deferred();
  ready = deferred();
  aborter = new AbortController();
  closeRequest;
  #abortRequest;
  #writeRequests = new Queue();
  #isBusy = true;
  #isFull = true;
  #methods = {};
  #controller = new WritableStreamDefaultController(PERMIT, this);

  constructor(underlying, strategy) {
    if (underlying.type !== undefined)
      throw errors().invalidArgValue("type", underlying.type, "is invalid", RangeError);
    this.queue = new SizedQueue(strategy, 1);
    for (const name of ["abort", "close", "start", "write"]) this.#methods[name] = methodOf(underlying, "sink", name);
    this.#updateReady();
    Promise.resolve(this.#methods.start(this.#controller)).then(
      () => this.#resume(),
      (error) => this.#resumeAfter(error),
    );
  }

  get desiredSize() {
    if (this.state === "closed") return 0;
    return this.state === "writable" ? this.queue.desiredSize : null;
  }

  #updateReady() {
    if (this.state !== "writable") return;
    const isFull = this.closeRequest === undefined && this.queue.desiredSize <= 0;
    if (isFull && !this.#isFull) this.ready = deferred();
    if (!isFull) this.ready.resolve();
    this.#isFull = isFull;
  }

  #resume() {
    this.#isBusy = false;
    this.#advance();
  }

  #resumeAfter(error) {
    this.fail(error);
    this.#resume();
  }

  #advance() {
    if (this.#isBusy) return;
    if (this.state === "erroring") this.#finishFailing();
    else if (this.state === "writable" && this.queue.length > 0) this.#writeFirst();
    else if (this.state === "writable" && this.closeRequest !== undefined) this.#finishClosing();
  }

  async #writeFirst() {
    this.#isBusy = true;
    const request = this.#writeRequests.shift();
    try {
      await Promise.try(this.#methods.write, this.queue.first, this.#controller);
    } catch (error) {
      request.reject(error);
      this.#resumeAfter(error);
      return;
    }
    request.resolve();
    this.queue.shift();
    this.#updateReady();
    this.#resume();
  }

  async #finishClosing() {
    this.#isBusy = true;
    try {
      await Promise.try(this.#methods.close);
    } catch (error) {
      this.closeRequest.reject(error);
      this.#abortRequest?.reject(error);
      this.#abortRequest = undefined;
      this.#resumeAfter(error);
      return;
    }
    this.state = "closed";
    this.closeRequest.resolve();
    this.#abortRequest?.resolve();
    this.closed.resolve();
  }

  async #finishFailing() {
    this.state = "errored";
    this.queue.clear();
    for (const request of this.#writeRequests.drain()) request.reject(this.storedError);
    const request = this.#abortRequest;
    if (request?.comesLate) request.reject(this.storedError);
    else if (request)
      await Promise.try(this.#methods.abort, this.storedError).then(() => request.resolve(), request.reject);
    this.closeRequest?.reject(this.storedError);
    this.closed.reject(this.storedError);
  }

  fail(error) {
    if (this.state !== "writable") return;
    this.state = "erroring";
    this.storedError = error;
    this.ready.reject(error);
    this.ready = rejected(error);
    this.#advance();
  }

  write(chunk) {
    if (this.state === "errored" || this.state === "erroring") return Promise.reject(this.storedError);
    if (this.closeRequest !== undefined) return Promise.reject(invalidState("WritableStream is closed"));
    try {
      this.queue.push(chunk);
    } catch (error) {
      this.fail(error);
      return Promise.reject(error);
    }
    const request = Promise.withResolvers();
    this.#writeRequests.push(request);
    this.#updateReady();
    this.#advance();
    return request.promise;
  }

  close() {
    if (this.state === "errored" || this.closeRequest !== undefined) {
      return Promise.reject(invalidState("WritableStream is closed"));
    }
    this.closeRequest = Promise.withResolvers();
    this.#updateReady();
    this.#advance();
    return this.closeRequest.promise;
  }

  abort(reason) {
    const hasEnded = () => this.state === "closed" || this.state === "errored";
    if (!hasEnded()) this.aborter.abort(reason);
    // A listener of the signal may have ended the stream.
    if (hasEnded()) return Promise.resolve();
    this.#abortRequest ??= { ...Promise.withResolvers(), comesLate: this.state === "erroring" };
    this.fail(reason);
    return this.#abortRequest.promise;
  }
}

class WritableStreamDefaultController {
  #sink;

  constructor(permit = undefined, sink = undefined) {
    checkPermit(permit);
    this.#sink = sink;
  }

  get signal() {
    return this.#sink.aborter.signal;
  }

  error(error = undefined) {
    this.#sink.fail(error);
  }
}

const unbound = () => invalidState("Writer is not bound to a WritableStream");

class WritableStreamDefaultWriter {
  #sink;
  #closed = deferred();

  constructor(stream) {
    const sink = sinkOf(stream);
    if (sink === undefined) throw errors().invalidArgType("stream", "WritableStream", stream);
    if (sink.isLocked) throw invalidState("WritableStream is locked");
    sink.isLocked = true;
    sink.closed.promise.then(this.#closed.resolve, this.#closed.reject);
    this.#sink = sink;
  }

  get closed() {
    return this.#closed.promise;
  }

  get ready() {
    return (this.#sink?.ready ?? this.#closed).promise;
  }

  get desiredSize() {
    if (this.#sink === undefined) throw unbound();
    return this.#sink.desiredSize;
  }

  abort(reason = undefined) {
    return this.#sink?.abort(reason) ?? Promise.reject(unbound());
  }

  close() {
    return this.#sink?.close() ?? Promise.reject(unbound());
  }

  write(chunk = undefined) {
    return this.#sink?.write(chunk) ?? Promise.reject(unbound());
  }

  releaseLock() {
    if (this.#sink === undefined) return;
    const error = invalidState("Writer has been released");
    this.#closed.reject(error);
    this.#closed = rejected(error);
    this.#sink.isLocked = false;
    this.#sink = undefined;
  }
}

class WritableStream {
  #sink;

  static {
    sinkOf = (value) => (Object(value) === value && #sink in value ? value.#sink : undefined);
  }

  constructor(sink = {}, strategy = undefined) {
    validateObject(sink, "sink");
    this.#sink = new Sink(sink, strategy);
  }

  get locked() {
    return this.#sink.isLocked;
  }

  abort(reason = undefined) {
    return this.locked ? Promise.reject(invalidState("WritableStream is locked")) : this.#sink.abort(reason);
  }

  close() {
    return this.locked ? Promise.reject(invalidState("WritableStream is locked")) : this.#sink.close();
  }

  getWriter() {
    return new WritableStreamDefaultWriter(this);
  }
}

markAsInterface(WritableStream, ["locked"]);
markAsInterface(WritableStreamDefaultController, []);
markAsInterface(WritableStreamDefaultWriter, []);

module.exports = { WritableStream, WritableStreamDefaultController, WritableStreamDefaultWriter, sinkOf };
