// The tests of binary data that `Buffer` shares with `util.types`, which is too much to load for them.

const { classOf } = require("native/types");

const isAnyArrayBuffer = (value) => classOf(value) === "ArrayBuffer" || classOf(value) === "SharedArrayBuffer";

/** Called on a typed array it gives the name of its type, and on any other value `undefined`. */
const typedArrayName = Object.getOwnPropertyDescriptor(
  Object.getPrototypeOf(Uint8Array.prototype),
  Symbol.toStringTag,
).get;

module.exports = { isAnyArrayBuffer, typedArrayName };
