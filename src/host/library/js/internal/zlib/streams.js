// The stream classes of `node:zlib`. They make output only as fast as it is read, however much a chunk expands to.

const { Buffer } = require("buffer");
const process = require("process");
const { finished, Transform } = require("stream");
const { inherit } = require("internal/objects");
const { constants } = require("internal/zlib/constants");
const { Engine, inputBytes, numberInRange } = require("internal/zlib/engine");

/** On an empty chunk, the kind of flush that it stands for. */
const FLUSH = Symbol("flush");
/** What goes on with a chunk once the reader wants more, or null. */
const RESUME = Symbol("resume");
const ENGINE = Symbol("engine");

function Zlib(mode, options) {
  const engine = new Engine(mode, options);
  // The option `flush` means something else to a `Transform`.
  const ofBytes = { flush: undefined, encoding: null, objectMode: false, writableObjectMode: false };
  Transform.call(this, { ...options, ...ofBytes });
  this[ENGINE] = engine;
  this[RESUME] = null;
  // Node does not document these, but packages that decompress synchronously through a stream read them.
  this._handle = engine;
  this._chunkSize = engine.chunkSize;
  this._outBuffer = Buffer.allocUnsafe(engine.chunkSize);
  this._outOffset = 0;
  this._finishFlushFlag = engine.finishFlush;
}
inherit(Zlib, Transform);

/** Pushes pieces until there are no more, or the reader has enough. */
function pump(stream, pieces, callback) {
  while (!stream.destroyed) {
    let step;
    try {
      step = pieces.next();
    } catch (error) {
      callback(error);
      return;
    }
    if (step.done) break;
    if (!stream.push(step.value)) {
      stream[RESUME] = () => pump(stream, pieces, callback);
      return;
    }
  }
  if (stream[ENGINE].hasSurplus) stream.push(null);
  callback();
}

Object.assign(Zlib.prototype, {
  _transform(chunk, encoding, callback) {
    const engine = this[ENGINE];
    // As on node, no output comes during the call of `write`.
    process.nextTick(pump, this, engine.pieces(inputBytes(chunk), chunk[FLUSH] ?? engine.flush), callback);
  },

  _flush(callback) {
    const engine = this[ENGINE];
    process.nextTick(pump, this, engine.pieces(Buffer.alloc(0), engine.finishFlush), callback);
  },

  _read(size) {
    const resume = this[RESUME];
    this[RESUME] = null;
    if (resume === null) Transform.prototype._read.call(this, size);
    else process.nextTick(resume);
  },

  _destroy(error, callback) {
    this[ENGINE].close();
    this._handle = null;
    callback(error);
  },

  /** Node does not document this, but `tar` compresses through it. */
  _processChunk(chunk, flush) {
    return this[ENGINE].convert(inputBytes(chunk), flush);
  },

  flush(kind, callback) {
    if (typeof kind === "function") [kind, callback] = [undefined, kind];
    const marker = Buffer.alloc(0);
    marker[FLUSH] = numberInRange(kind, "kind", 0, 5, constants.Z_FULL_FLUSH);
    if (!this.writableEnded) this.write(marker, callback);
    else if (callback && this.writableFinished) process.nextTick(callback);
    else if (callback) this.once("end", callback);
  },

  params(level, strategy, callback) {
    const engine = this[ENGINE];
    const newLevel = numberInRange(level, "level", -1, 9, engine.level);
    const newStrategy = numberInRange(strategy, "strategy", 0, 4, engine.strategy);
    if (engine.compresses && (newStrategy !== constants.Z_DEFAULT_STRATEGY || engine.strategy !== newStrategy)) {
      throw require("internal/errors").notProvided("A strategy other than the default, with params(),");
    }
    this.flush(constants.Z_SYNC_FLUSH, () => {
      if (!this.destroyed) engine.setLevel(newLevel);
      callback?.();
    });
  },

  reset() {
    this[ENGINE].reset();
  },

  close(callback) {
    if (callback) finished(this, callback);
    this.destroy();
  },
});

Object.defineProperty(Zlib.prototype, "bytesWritten", {
  configurable: true,
  get() {
    return this[ENGINE].bytesRead;
  },
});

/** The constructor for a mode. It can be called without `new`, as node's always could. */
function classFor(mode) {
  function Class(options) {
    if (!(this instanceof Class)) return new Class(options);
    Zlib.call(this, mode, options);
  }
  Object.defineProperty(Class, "name", { value: mode });
  inherit(Class, Zlib);
  return Class;
}

for (const mode of ["Deflate", "DeflateRaw", "Gunzip", "Gzip", "Inflate", "InflateRaw", "Unzip"]) {
  exports[mode] = classFor(mode);
}
