// Checks of arguments. Each throws node's error, which calls the argument by `name`.

// Most programs pass good arguments, and never need the errors.
const errors = () => require("internal/errors");

function validateString(value, name) {
  if (typeof value !== "string") throw errors().invalidArgType(name, "string", value);
}

function validateBoolean(value, name) {
  if (typeof value !== "boolean") throw errors().invalidArgType(name, "boolean", value);
}

function validateFunction(value, name) {
  if (typeof value !== "function") throw errors().invalidArgType(name, "function", value);
}

/** Neither an array nor a function counts. */
function validateObject(value, name) {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    throw errors().invalidArgType(name, "object", value);
  }
}

function validateArray(value, name) {
  if (!Array.isArray(value)) throw errors().invalidArgType(name, "Array", value);
}

function validateNumber(value, name, min = undefined, max = undefined) {
  if (typeof value !== "number") throw errors().invalidArgType(name, "number", value);
  if ((min === undefined || value >= min) && (max === undefined || value <= max)) return;
  const bounds = [];
  if (min !== undefined) bounds.push(`>= ${min}`);
  if (max !== undefined) bounds.push(`<= ${max}`);
  throw errors().outOfRange(name, bounds.join(" && "), value);
}

function validateInteger(value, name, min = Number.MIN_SAFE_INTEGER, max = Number.MAX_SAFE_INTEGER) {
  validateNumber(value, name);
  if (!Number.isInteger(value)) throw errors().outOfRange(name, "an integer", value);
  validateNumber(value, name, min, max);
}

function validateOneOf(value, name, choices) {
  if (choices.includes(value)) return;
  const list = choices.map((choice) => (typeof choice === "string" ? `'${choice}'` : String(choice))).join(", ");
  throw errors().invalidArgValue(name, value, `must be one of: ${list}`);
}

/** A signal is always optional, so `undefined` passes. */
function validateAbortSignal(signal, name) {
  if (signal !== undefined && (typeof signal !== "object" || signal === null || !("aborted" in signal))) {
    throw errors().invalidArgType(name, "AbortSignal", signal);
  }
}

module.exports = {
  validateAbortSignal,
  validateArray,
  validateBoolean,
  validateFunction,
  validateInteger,
  validateNumber,
  validateObject,
  validateOneOf,
  validateString,
};
