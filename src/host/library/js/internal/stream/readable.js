// `Readable`: a buffer that `_read` fills through `push`, and that `read` or the "data" event empties.

const { defineMembers, inherit } = require("internal/objects");
const { Queue } = require("internal/queue");
const base = require("internal/stream/base");
const { begin, destroy, fail, sharedMembers } = require("internal/stream/lifetime");
const { nextTick } = require("process");

const { SharedState, Stream, bufferClass, streamError } = base;

const piping = () => require("internal/stream/pipe");
const iteration = () => require("internal/stream/iteration");

const LARGEST_READ = 2 ** 30;

class ReadableState extends SharedState {
  buffer = new Queue();
  pipes = [];
  /** The destinations that have to drain before the flow goes on. */
  awaitedDrains = new Set();
  /** It is `null` until something has chosen between events and `read`. */
  flowing = null;
  /** Whether `pause` was called later than `resume`. It is `null` before either. */
  paused = null;
  /** Whether `null` has been pushed. */
  ended = false;
  endEmitted = false;
  dataEmitted = false;
  /** Whether `_read` has been called, and has pushed nothing yet. */
  reading = false;
  readingMore = false;
  /** Whether a reader has found too little, and so is owed a "readable" event. */
  needReadable = false;
  emittedReadable = false;
  readableListening = false;
  resumeScheduled = false;
  decoder = null;
  encoding = null;

  constructor(options, side = undefined) {
    super(options, side);
    if (options?.encoding) useEncoding(this, options.encoding);
  }

  get pipesCount() {
    return this.pipes.length;
  }
}

function useEncoding(state, encoding) {
  const { StringDecoder } = require("string_decoder");
  state.decoder = new StringDecoder(encoding);
  state.encoding = state.decoder.encoding;
}

function Readable(options) {
  if (!(this instanceof Readable)) return new Readable(options);
  this._readableState = new ReadableState(options);
  base.adoptMethods(this, options, ["read", "destroy", "construct"]);
  Stream.call(this, options);
  begin(this, options, () => startReading(this));
}

inherit(Readable, Stream);

/** Makes up for the reads that were asked for while the stream was being constructed. */
function startReading(stream) {
  if (stream._readableState.needReadable) readAheadSoon(stream, stream._readableState);
}

const hasRoom = (state) => !state.ended && (state.length < state.highWaterMark || state.length === 0);

/** What a stream of bytes or text keeps of `chunk`. It is `undefined` if the chunk is of the wrong type. */
function normalised(state, chunk, encoding) {
  if (typeof chunk === "string") return state.encoding === encoding ? chunk : bufferClass().from(chunk, encoding);
  return ArrayBuffer.isView(chunk) ? base.asBuffer(chunk) : undefined;
}

function emitData(stream, state, chunk) {
  if (state.pipes.length > 0) state.awaitedDrains.clear();
  state.dataEmitted = true;
  stream.emit("data", chunk);
}

/** Hands a chunk to the listeners if they are waiting for it, and otherwise puts it at this `end` of the buffer. */
function accept(stream, state, chunk, end) {
  if (state.flowing && state.length === 0 && !state.sync && stream.listenerCount("data") > 0) {
    emitData(stream, state, chunk);
  } else {
    state.length += state.objectMode ? 1 : chunk.length;
    if (end === "front") state.buffer.unshift(chunk);
    else state.buffer.push(chunk);
    if (state.needReadable) emitReadableSoon(stream, state);
  }
  readAheadSoon(stream, state);
}

function acceptEnd(stream, state) {
  state.reading = false;
  if (state.ended) return;
  const rest = state.decoder?.end();
  if (rest) {
    state.buffer.push(rest);
    state.length += state.objectMode ? 1 : rest.length;
  }
  state.ended = true;
  if (state.sync) {
    emitReadableSoon(stream, state);
  } else {
    state.needReadable = false;
    state.emittedReadable = true;
    emitReadable(stream, state);
  }
}

function emitReadableSoon(stream, state) {
  state.needReadable = false;
  if (state.emittedReadable) return;
  state.emittedReadable = true;
  nextTick(emitReadable, stream, state);
}

function emitReadable(stream, state) {
  if (!state.destroyed && !state.errored && (state.length > 0 || state.ended)) {
    stream.emit("readable");
    state.emittedReadable = false;
  }
  state.needReadable ||= !state.flowing && !state.ended && state.length <= state.highWaterMark;
  flow(stream);
}

/** Emits what is buffered for as long as the stream flows. */
function flow(stream) {
  const state = stream._readableState;
  let chunk;
  while (state.flowing && chunk !== null) chunk = stream.read();
}

function readAheadSoon(stream, state) {
  if (state.readingMore || state.reading || !state.constructed) return;
  state.readingMore = true;
  nextTick(readAhead, stream, state);
}

/** Fills the buffer for as long as `_read` answers at once. */
function readAhead(stream, state) {
  while (!state.ended && !state.reading) {
    const { length } = state;
    if (length >= state.highWaterMark && !(state.flowing && length === 0)) break;
    stream.read(0);
    if (state.length === length) break;
  }
  state.readingMore = false;
}

/** How much a read of `size` would give now. NaN asks for whatever there is. */
function available(state, size) {
  if (size <= 0 || (state.length === 0 && state.ended)) return 0;
  if (state.objectMode) return 1;
  if (Number.isNaN(size)) {
    // Text is joined, but bytes are not copied for a reader that has asked for no size.
    const takesOneChunk = state.length > 0 && (state.flowing || state.decoder === null);
    return takesOneChunk ? state.buffer.first.length : state.length;
  }
  if (size <= state.length) return size;
  return state.ended ? state.length : 0;
}

/** Takes from the buffer `size` bytes or characters, which it has, or one object. */
function take(state, size) {
  const { buffer } = state;
  if (state.objectMode || buffer.first.length === size) return buffer.shift();
  const isText = typeof buffer.first === "string";
  const part = (chunk, start, end) => (isText ? chunk.slice(start, end) : chunk.subarray(start, end));
  const parts = [];
  for (let missing = size; missing > 0;) {
    const chunk = buffer.shift();
    if (chunk.length > missing) buffer.unshift(part(chunk, missing, chunk.length));
    parts.push(chunk.length > missing ? part(chunk, 0, missing) : chunk);
    missing -= chunk.length;
  }
  if (parts.length === 1) return parts[0];
  return isText ? parts.join("") : bufferClass().concat(parts, size);
}

/** Calls `_read`, unless the buffer will be full enough after `taken` has gone, or the stream cannot be read now. */
function refill(stream, state, taken) {
  const isWanted = state.needReadable || state.length === 0 || state.length - taken < state.highWaterMark;
  if (!isWanted || state.ended || state.reading || state.destroyed || state.errored || !state.constructed) return;
  state.reading = true;
  state.sync = true;
  if (state.length === 0) state.needReadable = true;
  try {
    stream._read(state.highWaterMark);
  } catch (error) {
    fail(stream, error);
  }
  state.sync = false;
}

function endSoon(stream, state) {
  if (!state.endEmitted) nextTick(emitEnd, stream, state);
}

function emitEnd(stream, state) {
  // Something may have been put back meanwhile.
  if (state.errored || state.closeEmitted || state.endEmitted || state.length > 0) return;
  state.endEmitted = true;
  stream.emit("end");
  const writing = stream._writableState;
  if (stream.writable && stream.allowHalfOpen === false) {
    nextTick(() => stream.writable && stream.end());
  } else if (
    state.autoDestroy &&
    (!writing || (writing.autoDestroy && (writing.finished || writing.writable === false)))
  ) {
    stream.destroy();
  }
}

function startListeningForReadable(stream, state) {
  if (state.endEmitted || state.readableListening) return;
  state.readableListening = true;
  state.needReadable = true;
  state.flowing = false;
  state.emittedReadable = false;
  if (state.length > 0) emitReadableSoon(stream, state);
  else if (!state.reading) nextTick(() => stream.read(0));
}

/** Goes back to flowing, or to having no mode, if the last listener for "readable" has gone. */
function reviewListeners(stream) {
  const state = stream._readableState;
  state.readableListening = stream.listenerCount("readable") > 0;
  if (state.resumeScheduled && state.paused === false) state.flowing = true;
  else if (stream.listenerCount("data") > 0) stream.resume();
  else if (!state.readableListening) state.flowing = null;
}

function startFlowing(stream, state) {
  if (!state.reading) stream.read(0);
  state.resumeScheduled = false;
  stream.emit("resume");
  flow(stream);
  if (state.flowing && !state.reading) stream.read(0);
}

defineMembers(Readable.prototype, sharedMembers);

defineMembers(Readable.prototype, {
  destroy,

  _read() {
    throw streamError("ERR_METHOD_NOT_IMPLEMENTED", "_read");
  },

  push(given, encoding) {
    const state = this._readableState;
    if (given === null) {
      acceptEnd(this, state);
      return false;
    }
    let chunk = given;
    if (!state.objectMode && given !== undefined) {
      chunk = normalised(state, given, encoding || state.defaultEncoding);
      if (chunk === undefined) {
        fail(this, base.invalidChunk(given));
        return false;
      }
    }
    if (state.objectMode || chunk?.length > 0) {
      if (state.ended) fail(this, streamError("ERR_STREAM_PUSH_AFTER_EOF"));
      if (state.ended || state.destroyed || state.errored) return false;
      if (state.decoder !== null && typeof chunk !== "string") chunk = state.decoder.write(chunk);
    }
    state.reading = false;
    if (state.objectMode || chunk?.length > 0) accept(this, state, chunk, "back");
    else readAheadSoon(this, state);
    return hasRoom(state);
  },

  unshift(given, encoding) {
    const state = this._readableState;
    if (given === null) {
      acceptEnd(this, state);
      return false;
    }
    let chunk = given;
    if (!state.objectMode) {
      chunk = given === undefined ? "" : normalised(state, given, encoding || state.defaultEncoding);
      if (chunk === undefined) fail(this, base.invalidChunk(given));
      if (!chunk?.length) return chunk !== undefined && hasRoom(state);
      if (state.encoding !== null && typeof chunk !== "string") chunk = chunk.toString(state.encoding);
    }
    if (state.endEmitted) fail(this, streamError("ERR_STREAM_UNSHIFT_AFTER_END_EVENT"));
    if (state.endEmitted || state.destroyed || state.errored) return false;
    accept(this, state, chunk, "front");
    return hasRoom(state);
  },

  read(given) {
    const state = this._readableState;
    const asked = given === undefined ? NaN : Number.parseInt(given, 10);
    if (asked > state.highWaterMark) {
      if (asked > LARGEST_READ) throw require("internal/errors").outOfRange("size", "<= 1GiB", asked);
      state.highWaterMark = 2 ** Math.ceil(Math.log2(asked));
    }
    if (asked !== 0) state.emittedReadable = false;

    const isFull = state.length > 0 && state.length >= state.highWaterMark;
    if (asked === 0 && state.needReadable && (isFull || state.ended)) {
      if (state.length === 0) endSoon(this, state);
      else emitReadableSoon(this, state);
      return null;
    }
    if (state.ended && available(state, asked) === 0) {
      if (state.length === 0) endSoon(this, state);
      return null;
    }

    refill(this, state, available(state, asked));
    const size = state.length === 0 ? 0 : available(state, asked);
    const chunk = size > 0 ? take(state, size) : null;
    state.length -= size;
    if (size === 0) state.needReadable ||= state.length <= state.highWaterMark;
    if (state.length === 0) {
      if (!state.ended) state.needReadable = true;
      else if (asked !== size) endSoon(this, state);
    }
    if (size > 0 && !state.errorEmitted && !state.closeEmitted) emitData(this, state, chunk);
    return chunk;
  },

  setEncoding(encoding) {
    const state = this._readableState;
    useEncoding(state, encoding);
    if (state.objectMode) return this;
    const text = state.buffer
      .drain()
      .map((chunk) => state.decoder.write(chunk))
      .join("");
    if (text !== "") state.buffer.push(text);
    state.length = text.length;
    return this;
  },

  on(name, listener) {
    Stream.prototype.on.call(this, name, listener);
    const state = this._readableState;
    if (name === "data") {
      state.readableListening = this.listenerCount("readable") > 0;
      if (state.flowing !== false) this.resume();
    } else if (name === "readable") {
      startListeningForReadable(this, state);
    }
    return this;
  },

  removeListener(name, listener) {
    Stream.prototype.removeListener.call(this, name, listener);
    // Waiting a tick lets a listener that was added with `once` add itself again.
    if (name === "readable") nextTick(reviewListeners, this);
    return this;
  },

  removeAllListeners(...args) {
    Stream.prototype.removeAllListeners.apply(this, args);
    if (args[0] === "readable" || args[0] === undefined) nextTick(reviewListeners, this);
    return this;
  },

  resume() {
    const state = this._readableState;
    if (!state.flowing) {
      state.flowing = !state.readableListening;
      if (!state.resumeScheduled) nextTick(startFlowing, this, state);
      state.resumeScheduled = true;
    }
    state.paused = false;
    return this;
  },

  pause() {
    const state = this._readableState;
    if (state.flowing !== false) {
      state.flowing = false;
      this.emit("pause");
    }
    state.paused = true;
    return this;
  },

  isPaused() {
    return this._readableState.paused === true || this._readableState.flowing === false;
  },

  pipe(destination, options) {
    return piping().pipe(this, destination, options);
  },

  unpipe(destination) {
    return piping().unpipe(this, destination);
  },

  wrap(old) {
    return piping().wrap(this, old);
  },

  compose(stream, options) {
    const composed = require("internal/stream/compose").compose(this, stream);
    return options?.signal ? require("internal/stream/lifetime").addAbortSignal(options.signal, composed) : composed;
  },

  iterator(options) {
    return iteration().chunksOf(this, options);
  },

  [Symbol.asyncIterator]() {
    return iteration().chunksOf(this);
  },

  get readable() {
    const state = this._readableState;
    return Boolean(state) && state.readable !== false && !state.destroyed && !state.errorEmitted && !state.endEmitted;
  },

  set readable(value) {
    if (this._readableState) this._readableState.readable = Boolean(value);
  },

  get readableAborted() {
    const state = this._readableState;
    return state.readable !== false && Boolean(state.destroyed || state.errored) && !state.endEmitted;
  },

  get readableFlowing() {
    return this._readableState.flowing;
  },

  set readableFlowing(value) {
    if (this._readableState) this._readableState.flowing = value;
  },
});

Readable.prototype.addListener = Readable.prototype.on;
Readable.prototype.off = Readable.prototype.removeListener;

base.exposeState(Readable.prototype, "_readableState", {
  readableBuffer: "buffer",
  readableDidRead: "dataEmitted",
  readableEncoding: "encoding",
  readableEnded: "endEmitted",
  readableHighWaterMark: "highWaterMark",
  readableLength: "length",
  readableObjectMode: "objectMode",
});

const OPERATORS = ["drop", "every", "filter", "find", "flatMap", "forEach", "map", "reduce", "some", "take", "toArray"];

for (const name of OPERATORS) {
  function operate(...args) {
    return require("internal/stream/operators")[name](this, ...args);
  }
  Object.defineProperty(operate, "name", { value: name });
  Object.defineProperty(Readable.prototype, name, { value: operate, configurable: true, writable: true });
}

Object.assign(Readable, {
  ReadableState,
  from: (iterable, options) => iteration().from(Readable, iterable, options),
  ...base.webAdapters("readable"),
  wrap(old, options) {
    const objectMode = old.readableObjectMode ?? old.objectMode ?? true;
    function destroyBoth(error, callback) {
      require("internal/stream/lifetime").destroyAny(old, error);
      callback(error);
    }
    return new Readable({ objectMode, ...options, destroy: destroyBoth }).wrap(old);
  },
});

module.exports = { Readable, ReadableState, flow, startReading };
