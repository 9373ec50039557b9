// `node:stream/web`, which is not provided.

const absent = require("internal/absent").refusal("node:stream/web");

module.exports = {
  ByteLengthQueuingStrategy: absent,
  CompressionStream: absent,
  CountQueuingStrategy: absent,
  DecompressionStream: absent,
  ReadableStream: absent,
  ReadableStreamBYOBReader: absent,
  ReadableStreamDefaultController: absent,
  ReadableStreamDefaultReader: absent,
  TextDecoderStream: absent,
  TextEncoderStream: absent,
  TransformStream: absent,
  WritableStream: absent,
  WritableStreamDefaultWriter: absent,
};
