// The random numbers of `node:crypto`. All come straight from the operating system, with no cache.

const { Buffer } = require("buffer");
const { fillRandomly } = require("native/crypto");
const { crypto } = require("native/web");
const { isBinary } = require("internal/crypto/hash");
const { validateBoolean, validateFunction, validateNumber, validateObject } = require("internal/validators");

const MAX_SIZE = 2 ** 31 - 1;
const RANGE_LIMIT = 2 ** 48;

const errors = () => require("internal/errors");

/** Gives the result, unless there is a callback to give it to later. */
function deliver(result, callback) {
  if (callback === undefined) return result;
  validateFunction(callback, "callback");
  require("native/timers").setImmediate(callback, null, result);
}

function randomBytes(size, callback) {
  validateNumber(size, "size", 0, MAX_SIZE);
  return deliver(fillRandomly(Buffer.allocUnsafe(size)), callback);
}

/** The offset and the size count elements. */
function randomFillSync(buf, offset = 0, size = undefined) {
  if (!isBinary(buf)) throw errors().invalidArgType("buf", ["ArrayBuffer", "ArrayBufferView"], buf);
  const unit = buf.BYTES_PER_ELEMENT ?? 1;
  validateNumber(offset, "offset");
  validateNumber(offset * unit, "offset", 0, buf.byteLength);
  const start = Math.trunc(offset * unit);
  if (size !== undefined) validateNumber(size, "size", 0, MAX_SIZE);
  const length = size === undefined ? buf.byteLength - start : Math.trunc(size * unit);
  if (start + length > buf.byteLength) {
    throw errors().outOfRange("size + offset", `<= ${buf.byteLength}`, start + length);
  }
  fillRandomly(new Uint8Array(buf.buffer ?? buf, (buf.byteOffset ?? 0) + start, length));
  return buf;
}

function randomFill(buf, ...rest) {
  const callback = rest.pop();
  validateFunction(callback, "callback");
  deliver(randomFillSync(buf, ...rest), callback);
}

function randomInt(min, max, callback) {
  if (max === undefined || typeof max === "function") return randomInt(0, min ?? NaN, max);
  if (!Number.isSafeInteger(min)) throw errors().invalidArgType("min", "a safe integer", min);
  if (!Number.isSafeInteger(max)) throw errors().invalidArgType("max", "a safe integer", max);
  if (max <= min) throw errors().outOfRange("max", `greater than the value of "min" (${min})`, max);
  const range = max - min;
  if (range >= RANGE_LIMIT) throw errors().outOfRange(min === 0 ? "max" : "max - min", `<= ${RANGE_LIMIT - 1}`, range);
  // A draw from the last, incomplete run of `range` numbers would favour the low ones.
  const fairLimit = RANGE_LIMIT - (RANGE_LIMIT % range);
  let draw;
  do draw = randomBytes(6).readUIntBE(0, 6);
  while (draw >= fairLimit);
  return deliver(min + (draw % range), callback);
}

function randomUUID(options = {}) {
  validateObject(options, "options");
  validateBoolean(options.disableEntropyCache ?? false, "options.disableEntropyCache");
  return crypto.randomUUID();
}

/** RFC 9562: the time in milliseconds takes the place of the first 48 bits. */
function randomUUIDv7(options) {
  const time = Date.now().toString(16).padStart(12, "0");
  return `${time.slice(0, 8)}-${time.slice(8)}-7${randomUUID(options).slice(15)}`;
}

module.exports = { randomBytes, randomFill, randomFillSync, randomInt, randomUUID, randomUUIDv7 };
