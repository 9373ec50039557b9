// `node:stream`

const { lazily } = require("internal/objects");
const { Stream, asBuffer, getDefaultHighWaterMark, setDefaultHighWaterMark } = require("internal/stream/base");
const { Duplex, PassThrough, Transform, duplexPair } = require("internal/stream/duplex");
const { addAbortSignal, destroyAny } = require("internal/stream/lifetime");
const { Readable } = require("internal/stream/readable");
const status = require("internal/stream/status");
const { Writable } = require("internal/stream/writable");

const PROMISIFIED = Symbol.for("nodejs.util.promisify.custom");

function pipeline(...stages) {
  return require("internal/stream/pipeline").pipeline(...stages);
}

function compose(...stages) {
  return require("internal/stream/compose").compose(...stages);
}

Object.defineProperty(pipeline, PROMISIFIED, { get: () => require("stream/promises").pipeline });
Object.defineProperty(status.finished, PROMISIFIED, { value: status.whenFinished });

exports = module.exports = Object.assign(Stream, {
  Duplex,
  PassThrough,
  Readable,
  Stream,
  Transform,
  Writable,
  _isArrayBufferView: ArrayBuffer.isView,
  _isUint8Array: (value) => require("internal/types").isUint8Array(value),
  _uint8ArrayToBuffer: asBuffer,
  addAbortSignal,
  compose,
  destroy: destroyAny,
  duplexPair,
  finished: status.finished,
  getDefaultHighWaterMark,
  isDestroyed: status.isDestroyed,
  isDisturbed: status.isDisturbed,
  isErrored: status.isErrored,
  isReadable: status.isReadable,
  isWritable: status.isWritable,
  pipeline,
  setDefaultHighWaterMark,
});

Object.defineProperty(
  exports,
  "promises",
  lazily(() => require("stream/promises")),
);
