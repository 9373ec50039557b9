// `node:zlib`: gzip and deflate. Only the stream forms load `stream`.

const { Buffer } = require("buffer");
const native = require("native/zlib");
const { validateFunction, validateInteger } = require("internal/validators");
const { codes, constants } = require("internal/zlib/constants");
const { Engine, inputBytes } = require("internal/zlib/engine");

const errors = () => require("internal/errors");
const streams = () => require("internal/zlib/streams");

/** Checks the arguments, and gives the function that converts the whole of the input. */
function prepare(mode, input, options) {
  const bytes = inputBytes(input);
  const stream = options?.info ? new (streams()[mode])(options) : undefined;
  const engine = stream?._handle ?? new Engine(mode, options);
  return () => {
    const buffer = engine.convert(bytes, engine.finishFlush);
    return stream ? { buffer, engine: stream } : buffer;
  };
}

const atOnce = (mode) => (input, options) => prepare(mode, input, options)();

const withCallback = (mode) => (input, options, callback) => {
  if (typeof options === "function") [options, callback] = [undefined, options];
  validateFunction(callback, "callback");
  const work = prepare(mode, input, options);
  require("native/timers").setImmediate(() => {
    let result;
    try {
      result = work();
    } catch (error) {
      callback(error);
      return;
    }
    callback(null, result);
  });
};

const creator = (mode) => (options) => new (streams()[mode])(options);

const absent = (name) => require("internal/absent").refusal(`zlib.${name}`);

function crc32(data, value = 0) {
  if (typeof data !== "string" && !ArrayBuffer.isView(data)) {
    throw errors().invalidArgType("data", ["Buffer", "TypedArray", "DataView", "string"], data);
  }
  validateInteger(value, "value", 0, 2 ** 32 - 1);
  return native.crc32(typeof data === "string" ? Buffer.from(data) : data, value);
}

module.exports = {
  codes,
  constants,
  crc32,
  deflate: withCallback("Deflate"),
  deflateSync: atOnce("Deflate"),
  createDeflate: creator("Deflate"),
  get Deflate() {
    return streams().Deflate;
  },
  deflateRaw: withCallback("DeflateRaw"),
  deflateRawSync: atOnce("DeflateRaw"),
  createDeflateRaw: creator("DeflateRaw"),
  get DeflateRaw() {
    return streams().DeflateRaw;
  },
  gunzip: withCallback("Gunzip"),
  gunzipSync: atOnce("Gunzip"),
  createGunzip: creator("Gunzip"),
  get Gunzip() {
    return streams().Gunzip;
  },
  gzip: withCallback("Gzip"),
  gzipSync: atOnce("Gzip"),
  createGzip: creator("Gzip"),
  get Gzip() {
    return streams().Gzip;
  },
  inflate: withCallback("Inflate"),
  inflateSync: atOnce("Inflate"),
  createInflate: creator("Inflate"),
  get Inflate() {
    return streams().Inflate;
  },
  inflateRaw: withCallback("InflateRaw"),
  inflateRawSync: atOnce("InflateRaw"),
  createInflateRaw: creator("InflateRaw"),
  get InflateRaw() {
    return streams().InflateRaw;
  },
  unzip: withCallback("Unzip"),
  unzipSync: atOnce("Unzip"),
  createUnzip: creator("Unzip"),
  get Unzip() {
    return streams().Unzip;
  },
  brotliCompress: absent("brotliCompress"),
  brotliCompressSync: absent("brotliCompressSync"),
  createBrotliCompress: absent("createBrotliCompress"),
  BrotliCompress: absent("BrotliCompress"),
  brotliDecompress: absent("brotliDecompress"),
  brotliDecompressSync: absent("brotliDecompressSync"),
  createBrotliDecompress: absent("createBrotliDecompress"),
  BrotliDecompress: absent("BrotliDecompress"),
  zstdCompress: absent("zstdCompress"),
  zstdCompressSync: absent("zstdCompressSync"),
  createZstdCompress: absent("createZstdCompress"),
  ZstdCompress: absent("ZstdCompress"),
  zstdDecompress: absent("zstdDecompress"),
  zstdDecompressSync: absent("zstdDecompressSync"),
  createZstdDecompress: absent("createZstdDecompress"),
  ZstdDecompress: absent("ZstdDecompress"),
};

// Older code reads the constants from the module itself.
for (const [name, value] of Object.entries(constants)) Object.defineProperty(module.exports, name, { value });
