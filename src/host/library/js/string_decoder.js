// `node:string_decoder`: bytes to text, a chunk at a time, without splitting a character.

const { Buffer } = require("buffer");
const { decode, encodingNamed } = require("native/buffer");

const errors = () => require("internal/errors");

/** The bytes at the end of the input so far that cannot be decoded yet, or null. */
const HELD = Symbol("held");

/** The length of the UTF-8 sequence that starts with this byte. */
function sequenceLength(lead) {
  if (lead < 0xc0 || lead >= 0xf8) return 1;
  if (lead < 0xe0) return 2;
  return lead < 0xf0 ? 3 : 4;
}

/** How many of the last bytes must wait for more. */
function unfinishedLength(bytes, encoding) {
  const { length } = bytes;
  switch (encoding) {
    case "utf8":
      for (let count = 1; count <= 3 && count <= length; count++) {
        const byte = bytes[length - count];
        if ((byte & 0xc0) !== 0x80) return count < sequenceLength(byte) ? count : 0;
      }
      return 0;
    case "utf16le": {
      const odd = length % 2;
      const endsWithLead = length >= 2 && (bytes[length - odd - 1] & 0xfc) === 0xd8;
      return endsWithLead ? odd + 2 : odd;
    }
    case "base64":
    case "base64url":
      return length % 3;
    default:
      return 0;
  }
}

/** It is not a class, since packages inherit from it with `StringDecoder.call(this)`. */
function StringDecoder(encoding) {
  this.encoding = encodingNamed(encoding === undefined || encoding === null || encoding === "" ? "utf8" : encoding);
  if (this.encoding === undefined) throw errors().unknownEncoding(encoding);
  Object.defineProperty(this, HELD, { value: null, writable: true, configurable: true });
}

StringDecoder.prototype.write = function write(chunk) {
  if (typeof chunk === "string") return chunk;
  if (!ArrayBuffer.isView(chunk)) throw errors().invalidArgType("buf", ["Buffer", "TypedArray", "DataView"], chunk);
  let bytes = chunk instanceof Uint8Array ? chunk : new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength);
  if (this[HELD] !== null) bytes = Buffer.concat([this[HELD], bytes]);
  const end = bytes.length - unfinishedLength(bytes, this.encoding);
  this[HELD] = end < bytes.length ? Buffer.copyBytesFrom(bytes, end) : null;
  return decode(bytes, this.encoding, 0, end);
};

StringDecoder.prototype.end = function end(chunk) {
  const text = chunk === undefined ? "" : this.write(chunk);
  const held = this[HELD];
  this[HELD] = null;
  return held === null ? text : text + decode(held, this.encoding);
};

StringDecoder.prototype.text = function text(chunk, offset) {
  this[HELD] = null;
  return this.write(chunk.slice(offset));
};

Object.defineProperties(StringDecoder.prototype, {
  lastChar: {
    configurable: true,
    enumerable: true,
    get() {
      return this[HELD] === null ? Buffer.alloc(4) : Buffer.concat([this[HELD]], 4);
    },
  },
  lastNeed: {
    configurable: true,
    enumerable: true,
    get() {
      return this.lastTotal - (this[HELD]?.length ?? 0);
    },
  },
  lastTotal: {
    configurable: true,
    enumerable: true,
    get() {
      const held = this[HELD];
      if (held === null) return 0;
      if (this.encoding === "utf8") return sequenceLength(held[0]);
      if (this.encoding === "utf16le") return held.length === 1 ? 2 : 4;
      return 3;
    },
  },
});

module.exports = { StringDecoder };
