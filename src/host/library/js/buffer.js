// `node:buffer`: the ways to make a `Buffer`. Its methods are in `internal/buffer/methods`.

const native = require("native/buffer");
const { classOf } = require("native/types");
const { isAnyArrayBuffer } = require("internal/kinds");
const { isBytes, limits, validateBytes, validateIndex } = require("internal/buffer/methods");
const { validateArray, validateInteger, validateNumber, validateString } = require("internal/validators");

const errors = () => require("internal/errors");

const kMaxLength = Number.MAX_SAFE_INTEGER;
const kStringMaxLength = native.maxStringLength;
const constants = Object.freeze({ MAX_LENGTH: kMaxLength, MAX_STRING_LENGTH: kStringMaxLength });

function Buffer(value, encodingOrOffset, length) {
  if (typeof value !== "number") return from(value, encodingOrOffset, length);
  if (typeof encodingOrOffset === "string") throw errors().invalidArgType("string", "string", value);
  return allocUnsafe(value);
}

Buffer.prototype = native.prototype;
Object.defineProperty(Buffer.prototype, "constructor", { value: Buffer, writable: true, configurable: true });
Object.setPrototypeOf(Buffer, Uint8Array);

function from(value, encodingOrOffset, length) {
  if (typeof value === "string") {
    return native.encode(value, typeof encodingOrOffset === "string" ? encodingOrOffset : undefined);
  }
  if (typeof value === "object" && value !== null) {
    if (isAnyArrayBuffer(value)) return fromArrayBuffer(value, encodingOrOffset, length);
    const inner = value.valueOf?.();
    if (inner !== value && inner !== null && (typeof inner === "string" || typeof inner === "object")) {
      return from(inner, encodingOrOffset, length);
    }
    if (value.length !== undefined || isAnyArrayBuffer(value.buffer)) return fromArrayLike(value);
    if (value.type === "Buffer" && Array.isArray(value.data)) return fromArrayLike(value.data);
    const primitive = value[Symbol.toPrimitive]?.("string");
    if (typeof primitive === "string") return from(primitive, encodingOrOffset);
  }
  const expected = ["string", "Buffer", "ArrayBuffer", "Array", "an Array-like Object"];
  throw errors().invalidArgType("first argument", expected, value);
}

function fromArrayLike(items) {
  if (typeof items.length !== "number" || !(items.length > 0)) return native.allocate(0);
  const buffer = native.allocate(items.length);
  buffer.set(items);
  return buffer;
}

function fromArrayBuffer(arrayBuffer, offset, length) {
  const outOfBounds = (name) =>
    errors().codedError(RangeError, "ERR_BUFFER_OUT_OF_BOUNDS", `"${name}" is outside of buffer bounds`);
  offset = +offset || 0;
  const room = arrayBuffer.byteLength - offset;
  if (room < 0) throw outOfBounds("offset");
  if (length !== undefined) length = Math.max(+length || 0, 0);
  if (length > room) throw outOfBounds("length");
  return Reflect.construct(Uint8Array, [arrayBuffer, offset, length], Buffer);
}

function copyBytesFrom(view, offset = 0, length = undefined) {
  if (classOf(view) !== "TypedArray") throw errors().invalidArgType("view", "TypedArray", view);
  validateInteger(offset, "offset", 0);
  if (length !== undefined) validateInteger(length, "length", 0);
  const count = Math.min(length ?? Infinity, view.length - offset);
  const buffer = native.allocate(count * view.BYTES_PER_ELEMENT);
  native.copy(view, buffer, 0, offset * view.BYTES_PER_ELEMENT);
  return buffer;
}

function of(...bytes) {
  return fromArrayLike(bytes);
}

/** There is no pool, so even this memory starts as zeros. */
function allocUnsafe(size) {
  validateNumber(size, "size", 0, kMaxLength);
  return native.allocate(size);
}

function allocUnsafeSlow(size) {
  return allocUnsafe(size);
}

function alloc(size, fill, encoding) {
  const buffer = allocUnsafe(size);
  if (fill === undefined || fill === 0 || buffer.length === 0) return buffer;
  return buffer.fill(fill, 0, buffer.length, encoding);
}

function isBuffer(value) {
  return value instanceof Buffer;
}

function compare(buf1, buf2) {
  validateBytes(buf1, "buf1");
  validateBytes(buf2, "buf2");
  return native.compare(buf1, buf2);
}

function isEncoding(encoding) {
  return native.encodingNamed(encoding) !== undefined;
}

function concat(list, length) {
  validateArray(list, "list");
  if (list.length === 0) return native.allocate(0);
  if (length !== undefined) validateIndex(length, "length");
  let total = 0;
  for (let index = 0; index < list.length; index++) {
    if (!isBytes(list[index])) validateBytes(list[index], `list[${index}]`);
    total += list[index].length;
  }
  const buffer = native.allocate(length ?? total);
  let position = 0;
  for (let index = 0; index < list.length; index++) position += native.copy(list[index], buffer, position);
  return buffer;
}

function byteLength(value, encoding) {
  if (typeof value === "string") return native.byteLength(value, encoding && native.encodingNamed(encoding));
  if (ArrayBuffer.isView(value) || isAnyArrayBuffer(value)) return value.byteLength;
  throw errors().invalidArgType("string", ["string", "Buffer", "ArrayBuffer"], value);
}

function stringLength(input, encoding) {
  validateInput(input);
  return native.decode(input, encoding && native.encodingNamed(encoding)).length;
}

// These are enumerable, since packages copy them with `for…in`.
Object.assign(Buffer, {
  poolSize: 65536,
  from,
  copyBytesFrom,
  of,
  alloc,
  allocUnsafe,
  allocUnsafeSlow,
  isBuffer,
  compare,
  isEncoding,
  concat,
  byteLength,
  stringLength,
});

function validateInput(input) {
  if (classOf(input) !== "TypedArray" && !isAnyArrayBuffer(input)) {
    throw errors().invalidArgType("input", ["ArrayBuffer", "Buffer", "TypedArray"], input);
  }
}

function isUtf8(input) {
  validateInput(input);
  return native.isUtf8(input);
}

function isAscii(input) {
  validateInput(input);
  return native.isAscii(input);
}

/** Whether every character of a string has a byte in Latin-1. */
function isLatin1(input) {
  validateString(input, "input");
  return !/[^\0-\xff]/.test(input);
}

/** A character that the new encoding lacks becomes a question mark. */
function transcode(source, fromEncoding, toEncoding) {
  validateBytes(source, "source");
  if (source.length === 0) return native.allocate(0);
  const old = native.encodingNamed(fromEncoding);
  const wanted = native.encodingNamed(toEncoding);
  const known = ["ascii", "latin1", "utf8", "utf16le"];
  if (!known.includes(old) || !known.includes(wanted)) {
    const error = new Error("Unable to transcode Buffer [U_ILLEGAL_ARGUMENT_ERROR]");
    throw Object.assign(error, { code: "U_ILLEGAL_ARGUMENT_ERROR", errno: 1 });
  }
  let text = native.decode(source, old === "ascii" ? "latin1" : old);
  if (wanted === "ascii") text = text.replace(/[^\0-\x7f]/gu, "?");
  if (wanted === "latin1") text = text.replace(/[^\0-\xff]/gu, "?");
  return native.encode(text, wanted);
}

module.exports = {
  Buffer,
  transcode,
  isUtf8,
  isAscii,
  isLatin1,
  kMaxLength,
  kStringMaxLength,
  constants,
  get Blob() {
    return require("internal/blob").Blob;
  },
  get File() {
    return require("internal/blob").File;
  },
  resolveObjectURL() {
    throw errors().notProvided("buffer.resolveObjectURL");
  },
  get atob() {
    return require("native/web").atob;
  },
  get btoa() {
    return require("native/web").btoa;
  },
  get INSPECT_MAX_BYTES() {
    return limits.inspectedBytes;
  },
  set INSPECT_MAX_BYTES(count) {
    validateNumber(count, "INSPECT_MAX_BYTES", 0);
    limits.inspectedBytes = count;
  },
};
