// One compression or decompression in progress, which all the forms of `node:zlib` share.

const { Buffer, kMaxLength } = require("buffer");
const { isAnyArrayBuffer } = require("internal/kinds");
const native = require("native/zlib");
const { constants } = require("internal/zlib/constants");
const { validateBoolean, validateNumber } = require("internal/validators");

const errors = () => require("internal/errors");

/** `Unzip` has no format until it has seen a byte. */
const FORMATS = {
  Deflate: "zlib",
  DeflateRaw: "raw",
  Gunzip: "gzip",
  Gzip: "gzip",
  Inflate: "zlib",
  InflateRaw: "raw",
  Unzip: null,
};
const GZIP_FIRST_BYTE = 0x1f;

function inputBytes(input) {
  if (typeof input === "string" || isAnyArrayBuffer(input)) return Buffer.from(input);
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  throw errors().invalidArgType("buffer", ["string", "Buffer", "TypedArray", "DataView", "ArrayBuffer"], input);
}

function numberInRange(value, name, min, max, fallback) {
  if (value === undefined || Number.isNaN(value)) return fallback;
  validateNumber(value, name);
  if (!Number.isFinite(value)) throw errors().outOfRange(name, "a finite number", value);
  if (value >= min && value <= max) return Math.trunc(value);
  throw errors().outOfRange(name, max === Infinity ? `>= ${min}` : `>= ${min} and <= ${max}`, value);
}

function unexpectedEnd() {
  return Object.assign(new Error("unexpected end of file"), { errno: constants.Z_BUF_ERROR, code: "Z_BUF_ERROR" });
}

class Engine {
  /** How many bytes of input have been used. */
  bytesRead = 0;
  /** Whether the compressed data has ended, and other input has come after it. */
  hasSurplus = false;
  #mode;
  #format;
  #handle;
  #hasEnded;

  constructor(mode, options) {
    const option = (name, min, max, fallback) => numberInRange(options?.[name], `options.${name}`, min, max, fallback);
    this.#mode = mode;
    this.compresses = mode === "Gzip" || mode.startsWith("Deflate");
    // To decompress, a window of no size asks for whichever the header names.
    const takesAnyWindow = !this.compresses && mode !== "InflateRaw" && !options?.windowBits;
    this.windowBits = takesAnyWindow ? 15 : option("windowBits", mode === "Gzip" ? 9 : 8, 15, 15);
    this.level = option("level", -1, 9, constants.Z_DEFAULT_LEVEL);
    this.memLevel = option("memLevel", 1, 9, constants.Z_DEFAULT_MEMLEVEL);
    this.strategy = option("strategy", 0, 4, constants.Z_DEFAULT_STRATEGY);
    this.chunkSize = option("chunkSize", constants.Z_MIN_CHUNK, Infinity, constants.Z_DEFAULT_CHUNK);
    this.flush = option("flush", 0, 5, constants.Z_NO_FLUSH);
    this.finishFlush = option("finishFlush", 0, 5, constants.Z_FINISH);
    this.maxOutputLength = option("maxOutputLength", 1, kMaxLength, kMaxLength);
    this.rejectsSurplus = options?.rejectGarbageAfterEnd ?? false;
    validateBoolean(this.rejectsSurplus, "options.rejectGarbageAfterEnd");
    this.dictionary = options?.dictionary;
    if (this.dictionary !== undefined && !ArrayBuffer.isView(this.dictionary) && !isAnyArrayBuffer(this.dictionary)) {
      const expected = ["Buffer", "TypedArray", "DataView", "ArrayBuffer"];
      throw errors().invalidArgType("options.dictionary", expected, this.dictionary);
    }
    this.reset();
  }

  reset() {
    this.#start(FORMATS[this.#mode]);
  }

  #start(format) {
    const create = this.compresses ? native.deflater : native.inflater;
    this.#format = format;
    this.#handle = create(format, this.windowBits, this.dictionary, this.level, this.memLevel, this.strategy);
    this.#hasEnded = false;
  }

  close() {
    this.#handle = undefined;
  }

  setLevel(level) {
    this.level = level;
    native.setLevel(this.#handle, level);
  }

  /** Gives the output for `input` piece by piece, and does no more work than has been asked for. */
  *pieces(input, flush) {
    if (this.#format === null && input.length > 0) this.#start(input[0] === GZIP_FIRST_BYTE ? "gzip" : "zlib");
    let offset = 0;
    for (;;) {
      if (this.#hasEnded && (offset === input.length || !this.#startNextMember(input[offset]))) return;
      const { read, output, hasEnded, hasMore } = native.step(this.#handle, flush, input, offset, this.chunkSize);
      offset += read;
      this.bytesRead += read;
      this.#hasEnded = hasEnded;
      if (output.length > 0) yield output;
      if (!hasEnded && !hasMore) break;
    }
    if (flush === constants.Z_FINISH) throw unexpectedEnd();
  }

  /** Deals with a byte that follows the end. In a gzip file it starts another member, unless it is padding. */
  #startNextMember(byte) {
    if (this.rejectsSurplus) {
      const message = "Trailing junk found after the end of the compressed stream";
      throw errors().codedError(TypeError, "ERR_TRAILING_JUNK_AFTER_STREAM_END", message);
    }
    this.hasSurplus ||= this.compresses || this.#format !== "gzip" || byte === 0;
    if (!this.hasSurplus) this.#start("gzip");
    return !this.hasSurplus;
  }

  /** The method of node's own handle, which `pngjs` calls. It gives the room that is left, and the input that is. */
  writeSync(flush, input, inputStart, inputLength, target, targetStart, room) {
    const part = input.subarray(inputStart, inputStart + inputLength);
    let offset = 0;
    let written = 0;
    while (written < room) {
      const { read, output, hasEnded, hasMore } = native.step(this.#handle, flush, part, offset, room - written);
      offset += read;
      target.set(output, targetStart + written);
      written += output.length;
      if (hasEnded || (!hasMore && flush !== constants.Z_FINISH)) break;
      if (!hasMore) throw unexpectedEnd();
    }
    return [room - written, part.length - offset];
  }

  /** All the output for `input`. */
  convert(input, flush) {
    const pieces = [];
    let length = 0;
    for (const piece of this.pieces(input, flush)) {
      pieces.push(piece);
      length += piece.length;
      if (length > this.maxOutputLength) {
        const message = `Cannot create a Buffer larger than ${this.maxOutputLength} bytes`;
        throw errors().codedError(RangeError, "ERR_BUFFER_TOO_LARGE", message);
      }
    }
    return pieces.length === 1 ? pieces[0] : Buffer.concat(pieces, length);
  }
}

module.exports = { Engine, inputBytes, numberInRange };
