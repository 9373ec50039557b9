// What every stream has: the class `Stream`, the part of its state that both directions share, and the errors.

const EventEmitter = require("events");
const { inherit } = require("internal/objects");
const { validateInteger } = require("internal/validators");

const errors = () => require("internal/errors");

const defaultHighWaterMarks = { bytes: 64 * 1024, objects: 16 };

function Stream(options) {
  EventEmitter.call(this, options);
}

inherit(Stream, EventEmitter);

/** The `pipe` of streams in the old style, which have only "data" events, `pause` and `resume`. */
Stream.prototype.pipe = function pipe(destination, options) {
  const source = this;
  let hasEnded = false;
  const endingOnce = (end) => () => {
    if (hasEnded) return;
    hasEnded = true;
    end();
  };
  function onData(chunk) {
    if (destination.writable && destination.write(chunk) === false) source.pause?.();
  }
  function onDrain() {
    if (source.readable) source.resume?.();
  }
  function onError(error) {
    removeAll();
    if (this.listenerCount("error") === 0) this.emit("error", error);
  }
  function removeAll() {
    for (const [emitter, name, listener] of listeners) emitter.removeListener(name, listener);
  }
  const listeners = [
    [source, "data", onData],
    [destination, "drain", onDrain],
  ];
  if (!destination._isStdio && options?.end !== false) {
    listeners.push([source, "end", endingOnce(() => destination.end())]);
    listeners.push([source, "close", endingOnce(() => destination.destroy?.())]);
  }
  listeners.push([source, "end", removeAll], [source, "close", removeAll], [destination, "close", removeAll]);
  listeners.push([source, "error", onError], [destination, "error", onError]);
  for (const [emitter, name, listener] of listeners) {
    if (name === "error") listenFirst(emitter, name, listener);
    else emitter.on(name, listener);
  }
  destination.emit("pipe", source);
  return destination;
};

/** A package's own emitter may lack `prependListener`. */
function listenFirst(emitter, name, listener) {
  if (typeof emitter.prependListener === "function") emitter.prependListener(name, listener);
  else emitter.on(name, listener);
}

const getDefaultHighWaterMark = (objectMode) => defaultHighWaterMarks[objectMode ? "objects" : "bytes"];

function setDefaultHighWaterMark(objectMode, value) {
  validateInteger(value, "value", 0);
  defaultHighWaterMarks[objectMode ? "objects" : "bytes"] = value;
}

/** The fields of `_readableState` and `_writableState` have node's names, since many packages read them. */
class SharedState {
  destroyed = false;
  /** Whether `_destroy` has finished. */
  closed = false;
  closeEmitted = false;
  errored = null;
  errorEmitted = false;
  /** It is false while `_construct` is at work. */
  constructed = true;
  /** How many bytes, characters or objects are buffered. */
  length = 0;
  /** Whether `_read` or `_write` has yet to return. What happens meanwhile is told to listeners a tick later. */
  sync = true;

  /** For one side of a duplex, `side` is "readable" or "writable", with which the names of that side's options start. */
  constructor(options, side) {
    this.objectMode = Boolean(options?.objectMode || (side && options?.[`${side}ObjectMode`]));
    this.highWaterMark = highWaterMarkOf(options, side) ?? getDefaultHighWaterMark(this.objectMode);
    this.emitClose = options?.emitClose !== false;
    this.autoDestroy = options?.autoDestroy !== false;
    this.defaultEncoding = options?.defaultEncoding ?? "utf8";
    if (this.defaultEncoding !== "utf8") validateEncoding(this.defaultEncoding);
  }
}

function highWaterMarkOf(options, side) {
  const isShared = !side || (options?.highWaterMark ?? null) !== null;
  const name = isShared ? "highWaterMark" : `${side}HighWaterMark`;
  const value = options?.[name] ?? undefined;
  if (value !== undefined && !(Number.isInteger(value) && value >= 0)) {
    throw errors().invalidArgValue(`options.${name}`, value);
  }
  return value;
}

/** Takes from `options` the implementation of each method in `names`: `read` becomes `_read`. */
function adoptMethods(stream, options, names) {
  for (const name of names) {
    if (typeof options?.[name] === "function") stream[`_${name}`] = options[name];
  }
}

/** Gives `prototype` a getter for each entry of `fields`, which maps its name to that of a field of the state. */
function exposeState(prototype, stateName, fields) {
  for (const [name, field] of Object.entries(fields)) {
    function get() {
      return this[stateName]?.[field];
    }
    Object.defineProperty(prototype, name, { get, configurable: true });
  }
}

let BufferClass;

/** `Buffer`. A stream of strings or objects never loads it. */
const bufferClass = () => (BufferClass ??= require("buffer").Buffer);

function validateEncoding(encoding) {
  if (!bufferClass().isEncoding(encoding)) throw errors().unknownEncoding(encoding);
}

/** A `Buffer` over the bytes of a typed array or a `DataView`. */
function asBuffer(view) {
  const Buffer = bufferClass();
  return view instanceof Buffer ? view : Buffer.from(view.buffer, view.byteOffset, view.byteLength);
}

const invalidChunk = (chunk) => errors().invalidArgType("chunk", ["string", "Buffer", "TypedArray", "DataView"], chunk);

const MESSAGES = {
  ERR_METHOD_NOT_IMPLEMENTED: (method) => `The ${method}() method is not implemented`,
  ERR_MULTIPLE_CALLBACK: () => "Callback called multiple times",
  ERR_STREAM_ALREADY_FINISHED: (method) => `Cannot call ${method} after a stream was finished`,
  ERR_STREAM_CANNOT_PIPE: () => "Cannot pipe, not readable",
  ERR_STREAM_DESTROYED: (method) => `Cannot call ${method} after a stream was destroyed`,
  ERR_STREAM_NULL_VALUES: () => "May not write null values to stream",
  ERR_STREAM_PREMATURE_CLOSE: () => "Premature close",
  ERR_STREAM_PUSH_AFTER_EOF: () => "stream.push() after EOF",
  ERR_STREAM_UNABLE_TO_PIPE: () => "Cannot pipe to a closed or destroyed stream",
  ERR_STREAM_UNSHIFT_AFTER_END_EVENT: () => "stream.unshift() after end event",
  ERR_STREAM_WRITE_AFTER_END: () => "write after end",
};

function streamError(code, method = undefined) {
  const Base = code === "ERR_STREAM_NULL_VALUES" ? TypeError : Error;
  return errors().codedError(Base, code, MESSAGES[code](method), streamError);
}

/** The static methods `fromWeb` and `toWeb` of a class. `kind` is its name in lower case. */
const webAdapters = (kind) => ({
  fromWeb: (stream, options) => require("internal/stream/web")[`${kind}FromWeb`](stream, options),
  toWeb: (stream, options) => require("internal/stream/web")[`${kind}ToWeb`](stream, options),
});

module.exports = {
  SharedState,
  Stream,
  adoptMethods,
  asBuffer,
  bufferClass,
  exposeState,
  getDefaultHighWaterMark,
  invalidChunk,
  listenFirst,
  setDefaultHighWaterMark,
  streamError,
  validateEncoding,
  webAdapters,
};
