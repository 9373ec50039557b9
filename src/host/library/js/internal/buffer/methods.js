// Adds to `Buffer.prototype` all its methods but those for numbers, which are native. They work on any `Uint8Array`.

const native = require("native/buffer");
const { namedKeys } = require("native/types");
const { typedArrayName } = require("internal/kinds");
const { validateInteger, validateString } = require("internal/validators");

const errors = () => require("internal/errors");

const { prototype } = native;
const typedArrayPrototype = Object.getPrototypeOf(Uint8Array.prototype);
const { fill: fillWithByte, subarray } = typedArrayPrototype;

const limits = { inspectedBytes: 50 };

const isBytes = (value) => typedArrayName.call(value) === "Uint8Array";

function validateBytes(value, name) {
  if (!isBytes(value)) throw errors().invalidArgType(name, ["Buffer", "Uint8Array"], value);
}

function validateIndex(value, name, max = Number.MAX_SAFE_INTEGER) {
  if (!Number.isInteger(value) || value < 0 || value > max) validateInteger(value, name, 0, max);
}

/** An argument of `copy`, which takes anything for a number. */
function looseIndex(value, name, max = Infinity) {
  const index = Number.isFinite(+value) ? Math.floor(value) : 0;
  if (index >= 0 && index <= max) return index;
  throw errors().outOfRange(name, max === Infinity ? ">= 0" : `>= 0 && <= ${max}`, index);
}

/** What `indexOf` and `lastIndexOf` share. `search` is the native function for the direction. */
function find(buffer, value, offset, encoding, search) {
  const isForward = search === native.search;
  if (typeof offset === "string") {
    encoding = offset;
    offset = undefined;
  }
  let start = Math.trunc(offset);
  if (Number.isNaN(start)) start = isForward ? 0 : buffer.length;
  if (start < 0) start += buffer.length;
  if (typeof value === "number") return start < 0 && !isForward ? -1 : search(buffer, value & 255, start, 1);
  if (typeof value !== "string" && !isBytes(value)) {
    throw errors().invalidArgType("value", ["number", "string", "Buffer", "Uint8Array"], value);
  }
  const needle = typeof value === "string" ? native.encode(value, encoding) : value;
  if (needle.length === 0) return Math.min(Math.max(start, 0), buffer.length);
  if (start < 0 && !isForward) return -1;
  return search(buffer, needle, start, native.encodingNamed(encoding) === "utf16le" ? 2 : 1);
}

function swap(buffer, size) {
  if (buffer.length % size !== 0) {
    const message = `Buffer size must be a multiple of ${8 * size}-bits`;
    throw errors().codedError(RangeError, "ERR_INVALID_BUFFER_SIZE", message);
  }
  native.swap(buffer, size);
  return buffer;
}

Object.assign(prototype, {
  toString(encoding, start, end) {
    if (start === undefined && end === undefined) return native.decode(this, encoding);
    return native.decode(this, encoding, +start, end === undefined ? end : +end);
  },

  write(string, offset, length, encoding) {
    if (typeof offset === "string" && length === undefined) {
      encoding = offset;
      offset = undefined;
    } else if (typeof length === "string") {
      encoding = length;
      length = undefined;
    }
    if (offset !== undefined) validateIndex(offset, "offset", this.length);
    if (length !== undefined) validateIndex(length, "length", this.length);
    if (typeof string !== "string") {
      throw errors().codedError(TypeError, "ERR_INVALID_ARG_TYPE", "argument must be a string");
    }
    return native.write(this, string, encoding, offset, length === undefined ? length : (offset ?? 0) + length);
  },

  toJSON() {
    return { type: "Buffer", data: Array.from(this) };
  },

  equals(otherBuffer) {
    validateBytes(otherBuffer, "otherBuffer");
    return this.length === otherBuffer.length && native.compare(this, otherBuffer) === 0;
  },

  compare(target, targetStart = 0, targetEnd = target?.length, sourceStart = 0, sourceEnd = this.length) {
    validateBytes(target, "target");
    if (arguments.length === 1) return native.compare(this, target);
    validateIndex(targetStart, "targetStart");
    validateIndex(targetEnd, "targetEnd", target.length);
    validateIndex(sourceStart, "sourceStart");
    validateIndex(sourceEnd, "sourceEnd", this.length);
    return native.compare(subarray.call(this, sourceStart, sourceEnd), subarray.call(target, targetStart, targetEnd));
  },

  copy(target, targetStart, sourceStart, sourceEnd) {
    if (!ArrayBuffer.isView(target)) validateBytes(target, "target");
    if (targetStart !== undefined) targetStart = looseIndex(targetStart, "targetStart");
    if (sourceStart !== undefined) sourceStart = looseIndex(sourceStart, "sourceStart", this.byteLength);
    if (sourceEnd !== undefined) sourceEnd = looseIndex(sourceEnd, "sourceEnd");
    return native.copy(this, target, targetStart, sourceStart, sourceEnd);
  },

  fill(value, offset, end, encoding) {
    if (typeof value === "string") {
      if (typeof offset === "string") {
        encoding = offset;
        offset = undefined;
      } else if (typeof end === "string") {
        encoding = end;
        end = undefined;
      }
      if (encoding !== undefined && encoding !== null) validateString(encoding, "encoding");
    }
    if (offset === undefined) end = undefined;
    else validateIndex(offset, "offset");
    if (end !== undefined) validateIndex(end, "end", this.length);
    const pattern = typeof value === "string" && value !== "" ? native.encode(value, encoding) : value;
    if (!ArrayBuffer.isView(pattern)) return fillWithByte.call(this, pattern, offset, end);
    if (pattern.byteLength === 0 && (offset ?? 0) < (end ?? this.length)) {
      throw errors().invalidArgValue("value", value);
    }
    native.fill(this, pattern, offset, end);
    return this;
  },

  indexOf(value, offset, encoding) {
    return find(this, value, offset, encoding, native.search);
  },

  lastIndexOf(value, offset, encoding) {
    return find(this, value, offset, encoding, native.searchBackwards);
  },

  includes(value, offset, encoding) {
    return find(this, value, offset, encoding, native.search) !== -1;
  },

  subarray,

  slice(start, end) {
    return subarray.call(this, start, end);
  },

  swap16() {
    return swap(this, 2);
  },

  swap32() {
    return swap(this, 4);
  },

  swap64() {
    return swap(this, 8);
  },

  inspect(depth, options) {
    const shown = Math.min(limits.inspectedBytes, this.length);
    const parts = shown > 0 ? [native.decode(this, "hex", 0, shown).replace(/..(?!$)/g, "$& ")] : [];
    const rest = this.length - shown;
    if (rest > 0) parts.push(`... ${rest} more byte${rest > 1 ? "s" : ""}`);
    const entries = parts.length > 0 ? [parts.join(" ")] : [];
    const keys = options ? namedKeys(this) : [];
    if (keys.length > 0) {
      const properties = { __proto__: null };
      for (const key of keys) properties[key] = this[key];
      const text = require("native/inspect").inspect(properties, { ...options, breakLength: Infinity, compact: true });
      entries.push(text.slice("[Object: null prototype] { ".length, -" }".length));
    }
    return `<${this.constructor?.name || "Buffer"} ${entries.join(", ")}>`;
  },
});

prototype[Symbol.for("nodejs.util.inspect.custom")] = prototype.inspect;
prototype.toLocaleString = prototype.toString;

for (const name of Object.keys(prototype)) {
  if (name.includes("UInt")) prototype[name.replace("UInt", "Uint")] = prototype[name];
}

// Node does not document these, but fast serialisers call them.
for (const encoding of ["ascii", "base64", "base64url", "latin1", "hex", "ucs2", "utf8"]) {
  prototype[`${encoding}Slice`] = function (start, end) {
    return native.decode(this, encoding, start, end);
  };
  prototype[`${encoding}Write`] = function (string, offset = 0, length = Infinity) {
    return native.write(this, string, encoding, offset, offset + length);
  };
}

for (const [old, current] of [
  ["parent", "buffer"],
  ["offset", "byteOffset"],
]) {
  Object.defineProperty(prototype, old, {
    enumerable: true,
    get() {
      return isBytes(this) ? this[current] : undefined;
    },
  });
}

module.exports = { isBytes, limits, validateBytes, validateIndex };
