// The errors that node gives a `code`. Each function here makes one, for its caller to throw.

const { inspect } = require("native/inspect");

const PRIMITIVE_TYPES = ["string", "function", "number", "object", "boolean", "bigint", "symbol", "undefined"];

/** An error of the class `Base` with a `code`. Its stack trace starts at the caller of `maker`. */
function codedError(Base, code, message, maker = codedError) {
  const error = new Base(message);
  // The first line of the trace is fixed when it is first read, and node's has the code after the name.
  Object.defineProperty(error, "name", { value: `${error.name} [${code}]`, configurable: true });
  Error.captureStackTrace(error, maker);
  void error.stack;
  delete error.name;
  error.code = code;
  return error;
}

/** `a`, `a or b`, or `a, b, or c`. */
function alternatives(words) {
  if (words.length <= 2) return words.join(" or ");
  return `${words.slice(0, -1).join(", ")}, or ${words.at(-1)}`;
}

/** What a message says of a value that has the wrong type. */
function describeType(value) {
  if (value === null || value === undefined) return String(value);
  if (typeof value === "function") return `function ${value.name}`;
  if (typeof value === "object") {
    const name = value.constructor?.name;
    return name ? `an instance of ${name}` : inspect(value, { depth: -1 });
  }
  const shown = typeof value === "string" && value.length > 28 ? `${value.slice(0, 25)}...` : value;
  return `type ${typeof value} (${inspect(shown)})`;
}

/** `expected` is a list of `typeof` results, names of classes and phrases. */
function describeExpected(expected) {
  const types = expected.filter((word) => PRIMITIVE_TYPES.includes(word));
  const classes = expected.filter((word) => /^([A-Z][a-z0-9]*)+$/.test(word));
  const phrases = expected.filter((word) => !types.includes(word) && !classes.includes(word));
  if (classes.length > 0 && types.includes("object")) {
    types.splice(types.indexOf("object"), 1);
    classes.push("Object");
  }
  const parts = [];
  if (types.length > 0) parts.push(`${types.length > 1 ? "one " : ""}of type ${alternatives(types)}`);
  if (classes.length > 0) parts.push(`an instance of ${alternatives(classes)}`);
  if (phrases.length > 0) parts.push(`${phrases.length > 1 ? "one of " : ""}${alternatives(phrases)}`);
  return parts.join(" or ");
}

const roleOf = (name) => (name.includes(".") ? "property" : "argument");

/** `expected` is one word for `describeExpected`, or a list of them. */
function invalidArgType(name, expected, value) {
  const subject = name.endsWith(" argument") ? name : `"${name}" ${roleOf(name)}`;
  const message = `The ${subject} must be ${describeExpected([expected].flat())}. Received ${describeType(value)}`;
  return codedError(TypeError, "ERR_INVALID_ARG_TYPE", message, invalidArgType);
}

function invalidArgValue(name, value, complaint = "is invalid", Base = TypeError) {
  const shown = inspect(value);
  const received = shown.length > 128 ? `${shown.slice(0, 128)}...` : shown;
  const message = `The ${roleOf(name)} '${name}' ${complaint}. Received ${received}`;
  return codedError(Base, "ERR_INVALID_ARG_VALUE", message, invalidArgValue);
}

function invalidReturnValue(expected, name, value) {
  const message = `Expected ${expected} to be returned from the "${name}" function but got ${describeType(value)}.`;
  return codedError(TypeError, "ERR_INVALID_RETURN_VALUE", message, invalidReturnValue);
}

/** `range` is a phrase such as ">= 0". */
function outOfRange(name, range, value) {
  const isLarge = (Number.isInteger(value) || typeof value === "bigint") && (value > 2 ** 32 || value < -(2 ** 32));
  const received = inspect(value, { numericSeparator: isLarge });
  const message = `The value of "${name}" is out of range. It must be ${range}. Received ${received}`;
  return codedError(RangeError, "ERR_OUT_OF_RANGE", message, outOfRange);
}

function missingArgs(...names) {
  const quoted = names.map((name) => `"${name}"`);
  const list = quoted.length > 2 ? `${quoted.slice(0, -1).join(", ")}, and ${quoted.at(-1)}` : quoted.join(" and ");
  const message = `The ${list} argument${names.length > 1 ? "s" : ""} must be specified`;
  return codedError(TypeError, "ERR_MISSING_ARGS", message, missingArgs);
}

function unknownEncoding(encoding) {
  return codedError(TypeError, "ERR_UNKNOWN_ENCODING", `Unknown encoding: ${encoding}`, unknownEncoding);
}

function illegalConstructor() {
  return codedError(TypeError, "ERR_ILLEGAL_CONSTRUCTOR", "Illegal constructor", illegalConstructor);
}

/** For what node has and Stampede lacks. `what` is a phrase such as "node:http" or "The option 'fd'". */
function notProvided(what) {
  return codedError(Error, "ERR_NOT_PROVIDED", `${what} is not provided by Stampede`, notProvided);
}

class AbortError extends Error {
  constructor(message = "The operation was aborted", options = undefined) {
    super(message, options);
    this.code = "ABORT_ERR";
    this.name = "AbortError";
  }
}

/** The error of an operation that `signal` has aborted. */
const abortedBy = (signal) => new AbortError(undefined, { cause: signal.reason });

module.exports = {
  AbortError,
  abortedBy,
  codedError,
  illegalConstructor,
  invalidArgType,
  invalidArgValue,
  invalidReturnValue,
  missingArgs,
  notProvided,
  outOfRange,
  unknownEncoding,
};
