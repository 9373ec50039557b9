// `node:stream/web`, without compression, and without reading into a buffer of the caller's.

const { refusal } = require("internal/absent");
const { ByteLengthQueuingStrategy, CountQueuingStrategy } = require("internal/web_streams/common");
const readable = require("internal/web_streams/readable");
const writable = require("internal/web_streams/writable");

module.exports = {
  ...require("internal/web_streams/transform"),
  ByteLengthQueuingStrategy,
  CompressionStream: refusal("CompressionStream"),
  CountQueuingStrategy,
  DecompressionStream: refusal("DecompressionStream"),
  ReadableByteStreamController: refusal("ReadableByteStreamController"),
  ReadableStream: readable.ReadableStream,
  ReadableStreamBYOBReader: refusal("ReadableStreamBYOBReader"),
  ReadableStreamBYOBRequest: refusal("ReadableStreamBYOBRequest"),
  ReadableStreamDefaultController: readable.ReadableStreamDefaultController,
  ReadableStreamDefaultReader: readable.ReadableStreamDefaultReader,
  WritableStream: writable.WritableStream,
  WritableStreamDefaultController: writable.WritableStreamDefaultController,
  WritableStreamDefaultWriter: writable.WritableStreamDefaultWriter,
};
