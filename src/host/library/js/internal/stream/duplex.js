// The streams that have both sides: `Duplex`, `Transform` and `PassThrough`.

const { inherit } = require("internal/objects");
const { Stream, adoptMethods, streamError, webAdapters } = require("internal/stream/base");
const { begin } = require("internal/stream/lifetime");
const { Readable, ReadableState, startReading } = require("internal/stream/readable");
const { WritableState, addWritableMembers, startWriting } = require("internal/stream/writable");
const { nextTick } = require("process");

/** The callback of a transform's write that is held back until the output is read. */
const HELD_CALLBACK = Symbol("kCallback");

function Duplex(options) {
  if (!(this instanceof Duplex)) return new Duplex(options);
  this._readableState = new ReadableState(options, "readable");
  this._writableState = new WritableState(options, this, "writable");
  this.allowHalfOpen = options?.allowHalfOpen !== false;
  if (options?.readable === false)
    Object.assign(this._readableState, { readable: false, ended: true, endEmitted: true });
  if (options?.writable === false) {
    Object.assign(this._writableState, { writable: false, ending: true, ended: true, finished: true });
  }
  adoptMethods(this, options, ["read", "write", "writev", "destroy", "final", "construct"]);
  Stream.call(this, options);
  begin(this, options, () => {
    startReading(this);
    startWriting(this);
  });
}

inherit(Duplex, Readable);
addWritableMembers(Duplex.prototype);

Object.assign(Duplex, {
  from: (source) => require("internal/stream/compose").duplexFrom(source, "body"),
  ...webAdapters("duplex"),
});

function Transform(options) {
  if (!(this instanceof Transform)) return new Transform(options);
  Duplex.call(this, options);
  // Nothing is pushed from inside `_read`, so a chunk can go straight to the listeners.
  this._readableState.sync = false;
  this[HELD_CALLBACK] = null;
  adoptMethods(this, options, ["transform", "flush"]);
  // A subclass may have a `_final` of its own, and must be flushed all the same.
  this.on("prefinish", () => {
    if (this._final !== Transform.prototype._final) Transform.prototype._final.call(this);
  });
}

inherit(Transform, Duplex);

Object.assign(Transform.prototype, {
  _transform() {
    throw streamError("ERR_METHOD_NOT_IMPLEMENTED", "_transform");
  },

  _write(chunk, encoding, callback) {
    const reading = this._readableState;
    const lengthBefore = reading.length;
    this._transform(chunk, encoding, (error, output) => {
      if (error) {
        callback(error);
        return;
      }
      if (output !== undefined && output !== null) this.push(output);
      const hasRoom = reading.length === lengthBefore || reading.length < reading.highWaterMark;
      if (reading.ended) nextTick(callback);
      else if (hasRoom || this._writableState.ended) callback();
      else this[HELD_CALLBACK] = callback;
    });
  },

  _read() {
    const callback = this[HELD_CALLBACK];
    this[HELD_CALLBACK] = null;
    callback?.();
  },

  _final(callback) {
    const done = (error, output) => {
      if (error) {
        if (callback) callback(error);
        else this.destroy(error);
        return;
      }
      if (output !== undefined && output !== null) this.push(output);
      this.push(null);
      callback?.();
    };
    if (typeof this._flush === "function" && !this.destroyed) this._flush(done);
    else done();
  },
});

function PassThrough(options) {
  if (!(this instanceof PassThrough)) return new PassThrough(options);
  Transform.call(this, options);
}

inherit(PassThrough, Transform);

PassThrough.prototype._transform = function _transform(chunk, encoding, callback) {
  callback(null, chunk);
};

/** Two duplexes, each of which gives what is written to the other. */
function duplexPair(options) {
  const heldCallbacks = [];
  const makeSide = (own, other) =>
    Object.assign(new Duplex(options), {
      _read() {
        const callback = heldCallbacks[own];
        heldCallbacks[own] = undefined;
        callback?.();
      },
      _write(chunk, encoding, callback) {
        if (chunk.length === 0) {
          nextTick(callback);
          return;
        }
        heldCallbacks[other] = callback;
        sides[other].push(chunk);
      },
      _final(callback) {
        sides[other].once("end", callback).push(null);
      },
    });
  const sides = [makeSide(0, 1), makeSide(1, 0)];
  return sides;
}

module.exports = { Duplex, PassThrough, Transform, duplexPair };
