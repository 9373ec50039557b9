// `Writable`: it hands chunks to `_write` one at a time, and keeps those that come meanwhile.

const { defineMembers, inherit } = require("internal/objects");
const { Queue } = require("internal/queue");
const base = require("internal/stream/base");
const { begin, destroy, fail, noteError, sharedMembers, statesOf } = require("internal/stream/lifetime");
const { nextTick } = require("process");

const { SharedState, Stream, streamError } = base;

function ignore() {}

class WritableState extends SharedState {
  /** The writes that have not begun, each with its `chunk`, `encoding` and `callback`. */
  buffered = new Queue();
  corked = 0;
  /** Whether `_write` has a chunk, of which `writelen` is the size and `writecb` the callback. */
  writing = false;
  writelen = 0;
  writecb = null;
  bufferProcessing = false;
  /** How many callbacks have yet to be called before the stream can finish. */
  pendingcb = 0;
  /** The writes that have been done at once and wait for the next tick: their one `callback`, and their `count`. */
  settled = null;
  needDrain = false;
  /** Whether `end` has been called. `ended` is set once that call has done its work. */
  ending = false;
  ended = false;
  finalCalled = false;
  prefinished = false;
  finished = false;
  /** The callbacks that `end` was given. */
  endCallbacks = [];

  constructor(options, stream, side = undefined) {
    super(options, side);
    this.decodeStrings = options?.decodeStrings !== false;
    this.onwrite = (error) => onWritten(stream, this, error);
  }

  get bufferedRequestCount() {
    return this.buffered.length;
  }

  getBuffer() {
    return [...this.buffered];
  }
}

function Writable(options) {
  if (!(this instanceof Writable)) return new Writable(options);
  this._writableState = new WritableState(options, this);
  base.adoptMethods(this, options, ["write", "writev", "destroy", "final", "construct"]);
  Stream.call(this, options);
  begin(this, options, () => startWriting(this));
}

inherit(Writable, Stream);

// A duplex inherits from `Readable`, and counts as a `Writable` all the same.
Object.defineProperty(Writable, Symbol.hasInstance, {
  value(object) {
    if (Function.prototype[Symbol.hasInstance].call(this, object)) return true;
    return this === Writable && object?._writableState instanceof WritableState;
  },
});

/** Does the writes that were asked for while the stream was being constructed. */
function startWriting(stream) {
  const state = stream._writableState;
  if (!state.writing) writeBuffered(stream, state);
  finishIfDue(stream, state, false);
}

const sizeOf = (state, chunk) => (state.objectMode ? 1 : chunk.length);

/** Gives an error, or else whether the stream has room for more. */
function write(stream, given, givenEncoding, callback) {
  const state = stream._writableState;
  if (given === null) throw streamError("ERR_STREAM_NULL_VALUES");
  let chunk = given;
  let encoding = givenEncoding || state.defaultEncoding;
  if (!state.objectMode) {
    if (givenEncoding && givenEncoding !== "buffer") base.validateEncoding(givenEncoding);
    if (typeof given !== "string" && !ArrayBuffer.isView(given)) throw base.invalidChunk(given);
    if (typeof given !== "string" || state.decodeStrings) {
      chunk = typeof given === "string" ? base.bufferClass().from(given, encoding) : base.asBuffer(given);
      encoding = "buffer";
    }
  }
  if (state.ending || state.destroyed) {
    const error = streamError(state.ending ? "ERR_STREAM_WRITE_AFTER_END" : "ERR_STREAM_DESTROYED", "write");
    nextTick(callback, error);
    fail(stream, error, true);
    return error;
  }
  state.pendingcb++;
  state.length += sizeOf(state, chunk);
  if (state.writing || state.corked > 0 || state.errored || !state.constructed) {
    state.buffered.push({ chunk, encoding, callback });
  } else {
    beginWrite(state, sizeOf(state, chunk), callback);
    stream._write(chunk, encoding, state.onwrite);
    state.sync = false;
  }
  const hasRoom = state.length < state.highWaterMark || state.length === 0;
  if (!hasRoom) state.needDrain = true;
  return hasRoom && !state.errored && !state.destroyed;
}

function beginWrite(state, size, callback) {
  state.writelen = size;
  state.writecb = callback;
  state.writing = true;
  state.sync = true;
}

/** The callback of `_write` and `_writev`. */
function onWritten(stream, state, error) {
  const callback = state.writecb;
  if (callback === null) {
    fail(stream, streamError("ERR_MULTIPLE_CALLBACK"));
    return;
  }
  const wasAtOnce = state.sync;
  state.writing = false;
  state.writecb = null;
  state.length -= state.writelen;
  state.writelen = 0;
  if (error) {
    noteError(statesOf(stream), error);
    if (wasAtOnce) nextTick(afterFailure, stream, state, callback, error);
    else afterFailure(stream, state, callback, error);
    return;
  }
  if (state.buffered.length > 0) writeBuffered(stream, state);
  if (!wasAtOnce) {
    afterWrites(stream, state, { callback, count: 1 });
  } else if (state.settled?.callback === callback) {
    // A loop of writes takes one tick, and no more memory as it goes on.
    state.settled.count++;
  } else {
    state.settled = { callback, count: 1 };
    nextTick(afterWrites, stream, state, state.settled);
  }
}

function afterFailure(stream, state, callback, error) {
  state.pendingcb--;
  callback(error);
  failBuffered(state);
  fail(stream, error);
}

function afterWrites(stream, state, writes) {
  if (state.settled === writes) state.settled = null;
  if (state.needDrain && state.length === 0 && !state.ending && !state.destroyed) {
    state.needDrain = false;
    stream.emit("drain");
  }
  for (let index = 0; index < writes.count; index++) {
    state.pendingcb--;
    writes.callback(null);
  }
  if (state.destroyed) failBuffered(state);
  finishIfDue(stream, state, false);
}

/** Tells all who wait on a stream that has failed or been destroyed. */
function failBuffered(state) {
  if (state.writing) return;
  for (const { chunk, callback } of state.buffered.drain()) {
    state.length -= sizeOf(state, chunk);
    callback(state.errored ?? streamError("ERR_STREAM_DESTROYED", "write"));
  }
  for (const callback of state.endCallbacks.splice(0)) {
    callback(state.errored ?? streamError("ERR_STREAM_DESTROYED", "end"));
  }
}

function writeBuffered(stream, state) {
  if (state.corked > 0 || state.bufferProcessing || state.destroyed || !state.constructed) return;
  state.bufferProcessing = true;
  if (state.buffered.length > 1 && stream._writev) {
    const writes = state.buffered.drain();
    writes.allBuffers = writes.every(({ encoding }) => encoding === "buffer");
    state.pendingcb -= writes.length - 1;
    beginWrite(state, state.length, (error) => writes.forEach(({ callback }) => callback(error)));
    stream._writev(writes, state.onwrite);
    state.sync = false;
  }
  while (state.buffered.length > 0 && !state.writing && !state.destroyed && !state.errored) {
    const { chunk, encoding, callback } = state.buffered.shift();
    beginWrite(state, sizeOf(state, chunk), callback);
    stream._write(chunk, encoding, state.onwrite);
    state.sync = false;
  }
  state.bufferProcessing = false;
}

function isDueToFinish(state) {
  const isAlive = state.constructed && !state.destroyed && !state.errored && !state.errorEmitted && !state.closeEmitted;
  return (
    state.ending && isAlive && !state.finished && !state.writing && state.length === 0 && state.buffered.length === 0
  );
}

/** Once the stream has been ended and all is written, calls `_final` and then emits "finish". */
function finishIfDue(stream, state, isDeferred) {
  if (!isDueToFinish(state)) return;
  if (!state.prefinished && !state.finalCalled) {
    if (typeof stream._final === "function") callFinal(stream, state);
    else prefinish(stream, state);
  }
  if (state.pendingcb > 0) return;
  state.pendingcb++;
  const conclude = () => {
    state.pendingcb--;
    if (isDueToFinish(state)) finish(stream, state);
  };
  if (isDeferred) nextTick(conclude);
  else conclude();
}

function prefinish(stream, state) {
  state.prefinished = true;
  stream.emit("prefinish");
}

function callFinal(stream, state) {
  let isDone = false;
  function done(error) {
    if (isDone) {
      fail(stream, error ?? streamError("ERR_MULTIPLE_CALLBACK"));
      return;
    }
    isDone = true;
    if (error) {
      state.pendingcb--;
      for (const callback of state.endCallbacks.splice(0)) callback(error);
      fail(stream, error, state.sync);
    } else if (isDueToFinish(state)) {
      prefinish(stream, state);
      nextTick(() => {
        state.pendingcb--;
        finish(stream, state);
      });
    } else {
      state.pendingcb--;
    }
  }
  state.finalCalled = true;
  state.pendingcb++;
  state.sync = true;
  try {
    stream._final(done);
  } catch (error) {
    done(error);
  }
  state.sync = false;
}

function finish(stream, state) {
  state.finished = true;
  for (const callback of state.endCallbacks.splice(0)) callback(null);
  stream.emit("finish");
  const reading = stream._readableState;
  if (state.autoDestroy && (!reading || (reading.autoDestroy && (reading.endEmitted || reading.readable === false)))) {
    stream.destroy();
  }
}

/** The members that a duplex has too. */
const writableMembers = {
  _writev: null,

  _write(chunk, encoding, callback) {
    if (!this._writev) throw streamError("ERR_METHOD_NOT_IMPLEMENTED", "_write");
    this._writev([{ chunk, encoding }], callback);
  },

  write(chunk, encoding, callback) {
    if (typeof encoding === "function") return write(this, chunk, undefined, encoding) === true;
    return write(this, chunk, encoding, typeof callback === "function" ? callback : ignore) === true;
  },

  end(...args) {
    const state = this._writableState;
    const position = args.findIndex((argument) => typeof argument === "function");
    const [chunk, encoding] = position < 0 ? args : args.slice(0, position);
    const written = chunk === null || chunk === undefined || write(this, chunk, encoding, ignore);
    let error = typeof written === "boolean" ? undefined : written;
    if (state.corked > 0) {
      state.corked = 1;
      this.uncork();
    }
    if (error === undefined) {
      if (!state.errored && !state.ending) {
        state.ending = true;
        finishIfDue(this, state, true);
        state.ended = true;
      } else if (position >= 0 && (state.finished || state.destroyed)) {
        error = streamError(state.finished ? "ERR_STREAM_ALREADY_FINISHED" : "ERR_STREAM_DESTROYED", "end");
      }
    }
    if (position < 0) return this;
    error ??= state.errored;
    if (error || state.finished) nextTick(args[position], error);
    else state.endCallbacks.push(args[position]);
    return this;
  },

  cork() {
    this._writableState.corked++;
  },

  uncork() {
    const state = this._writableState;
    if (state.corked === 0) return;
    state.corked--;
    if (!state.writing) writeBuffered(this, state);
  },

  setDefaultEncoding(given) {
    const encoding = typeof given === "string" ? given.toLowerCase() : given;
    base.validateEncoding(encoding);
    this._writableState.defaultEncoding = encoding;
    return this;
  },

  destroy(error, callback) {
    const state = this._writableState;
    if (!state.destroyed && (state.buffered.length > 0 || state.endCallbacks.length > 0)) nextTick(failBuffered, state);
    return destroy.call(this, error, callback);
  },

  get writable() {
    const state = this._writableState;
    return Boolean(state) && state.writable !== false && !state.destroyed && !state.errored && !state.ending;
  },

  set writable(value) {
    if (this._writableState) this._writableState.writable = Boolean(value);
  },

  get writableAborted() {
    const state = this._writableState;
    return state.writable !== false && Boolean(state.destroyed || state.errored) && !state.finished;
  },

  get writableBuffer() {
    return this._writableState?.getBuffer();
  },

  get writableNeedDrain() {
    const state = this._writableState;
    return Boolean(state?.needDrain) && !state.destroyed && !state.ending;
  },
};

function addWritableMembers(prototype) {
  defineMembers(prototype, writableMembers);
  base.exposeState(prototype, "_writableState", {
    writableCorked: "corked",
    writableEnded: "ending",
    writableFinished: "finished",
    writableHighWaterMark: "highWaterMark",
    writableLength: "length",
    writableObjectMode: "objectMode",
  });
}

defineMembers(Writable.prototype, sharedMembers);
addWritableMembers(Writable.prototype);

Writable.prototype.pipe = function pipe() {
  fail(this, streamError("ERR_STREAM_CANNOT_PIPE"));
};

Object.assign(Writable, { WritableState, ...base.webAdapters("writable") });

module.exports = { Writable, WritableState, addWritableMembers, startWriting };
