// Runs before every test in this folder. A test fails by throwing, or by leaving a rejection unhandled.

var assert = (() => {
  class AssertionError extends Error {
    name = "AssertionError";
  }

  function fail(problem, note) {
    throw new AssertionError(note === undefined ? problem : `${note}: ${problem}`);
  }

  const isObject = (value) => Object(value) === value;

  function show(value) {
    if (typeof value === "string") return `"${value}"`;
    if (typeof value === "bigint") return `${value}n`;
    if (Array.isArray(value)) return `[${value.map(show).join(", ")}]`;
    if (isObject(value) && !(value instanceof Error)) return Object.prototype.toString.call(value);
    return Object.is(value, -0) ? "-0" : String(value);
  }

  // Where two values first differ, or `undefined` if they do not.
  function difference(actual, expected, path) {
    if (Object.is(actual, expected)) return undefined;
    const comparable = isObject(actual) && isObject(expected) && Array.isArray(actual) === Array.isArray(expected);
    if (!comparable || typeof expected === "function") return `${path} is ${show(actual)}, not ${show(expected)}`;
    const keys = Object.keys(actual);
    const wanted = Object.keys(expected);
    if (keys.length !== wanted.length || !wanted.every((key) => Object.hasOwn(actual, key))) {
      return `${path} has the keys ${show(keys)}, not ${show(wanted)}`;
    }
    for (const key of Array.isArray(expected) ? ["length", ...wanted] : wanted) {
      const found = difference(actual[key], expected[key], `${path}.${key}`);
      if (found) return found;
    }
  }

  function checkThrown(error, Type, note) {
    if (error?.constructor !== Type) fail(`threw ${show(error)}, not a ${Type.name}`, note);
    return error;
  }

  function assert(condition, note) {
    if (!condition) fail(`${show(condition)} is not truthy`, note);
  }

  // By SameValue.
  assert.equal = (actual, expected, note) => {
    if (!Object.is(actual, expected)) fail(`got ${show(actual)}, not ${show(expected)}`, note);
  };

  // By own enumerable properties, in any order, and by SameValue for primitives and functions.
  assert.deepEqual = (actual, expected, note) => {
    const found = difference(actual, expected, "value");
    if (found) fail(found, note);
  };

  // Gives the error, whose constructor must be `Type` itself.
  assert.throws = (Type, action, note) => {
    try {
      action();
    } catch (error) {
      return checkThrown(error, Type, note);
    }
    fail(`threw nothing, not a ${Type.name}`, note);
  };

  // The same for a promise.
  assert.rejects = (Type, promise, note) =>
    promise.then(
      () => fail(`was fulfilled, not rejected with a ${Type.name}`, note),
      (error) => checkThrown(error, Type, note),
    );

  return assert;
})();
