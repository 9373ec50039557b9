// Judging what a function has thrown, or a promise has been rejected with. An *outcome* is `undefined` if there was no
// exception, and otherwise holds it as `error`. `assertion` is the function that the user called.

const { isDeepEqual } = require("internal/assert/equality");
const { AssertionError, failWith, givenMessage } = require("internal/assert/error");
const { codedError, invalidArgType, invalidArgValue, invalidReturnValue } = require("internal/errors");
const { isRegExp } = require("internal/types");
const { validateFunction } = require("internal/validators");
const { inspect } = require("native/inspect");

function outcomeOfCall(block) {
  validateFunction(block, "fn");
  try {
    block();
  } catch (error) {
    return { error };
  }
  return undefined;
}

async function outcomeOfPromise(source) {
  const promise = typeof source === "function" ? source() : source;
  if (typeof promise?.then !== "function" || typeof promise.catch !== "function") {
    if (typeof source === "function") throw invalidReturnValue("instance of Promise", "promiseFn", promise);
    throw invalidArgType("promiseFn", ["function", "Promise"], source);
  }
  try {
    await promise;
  } catch (error) {
    return { error };
  }
  return undefined;
}

const isErrorClass = (value) => value === Error || Error.isPrototypeOf(value);

const nounOf = (assertion) => (/throw/i.test(assertion.name) ? "exception" : "rejection");

const fieldMatches = (actual, expected) =>
  (typeof actual === "string" && isRegExp(expected) && expected.test(actual)) ||
  isDeepEqual(actual, expected, "strict");

/** The message shows only the properties that were compared, in objects of this class. */
class Comparison {}

function complaintAboutFields(error, expected) {
  const { describeFailure } = require("internal/assert/messages");
  if (typeof error !== "object" || error === null) return describeFailure(error, expected, "deepStrictEqual");
  const names = [...Object.keys(expected), ...(expected instanceof Error ? ["name", "message"] : [])];
  if (names.length === 0) throw invalidArgValue("error", expected, "may not be an empty object");
  if (names.every((name) => name in error && fieldMatches(error[name], expected[name]))) return undefined;
  const found = new Comparison();
  const wanted = new Comparison();
  for (const name of names) {
    if (name in error) found[name] = error[name];
    wanted[name] = fieldMatches(error[name], expected[name]) ? error[name] : expected[name];
  }
  return describeFailure(found, wanted, "deepStrictEqual");
}

function complaintAboutClass(error, Class) {
  const start = `The error is expected to be an instance of "${Class.name}". Received`;
  if (!(error instanceof Error)) return `${start} "${inspect(error, { depth: -1 })}"`;
  const name = error.constructor?.name ?? error.name;
  const received = name === Class.name ? "an error with identical name but a different prototype." : `"${name}"`;
  return `${start} ${received}${error.message ? `\n\nError message:\n\n${error.message}` : ""}`;
}

/** Why `error` is not what was `expected`. It is `undefined` if it is. */
function complaintAbout(error, expected) {
  if (isRegExp(expected)) {
    if (expected.test(String(error))) return undefined;
    return `The input did not match the regular expression ${inspect(expected)}. Input:\n\n${inspect(String(error))}\n`;
  }
  if (typeof expected !== "function") return complaintAboutFields(error, expected);
  if (expected.prototype !== undefined && error instanceof expected) return undefined;
  if (isErrorClass(expected)) return complaintAboutClass(error, expected);
  const verdict = expected.call({}, error);
  if (verdict === true) return undefined;
  const name = expected.name ? `"${expected.name}" ` : "";
  const caught = error instanceof Error ? `\n\nCaught error:\n\n${error}` : "";
  return `The ${name}validation function is expected to return "true". Received ${inspect(verdict)}${caught}`;
}

/** A string in the place of the expectation is the message. */
const sortArguments = (args) => (typeof args[0] === "string" ? [undefined, ...args] : args);

function expectException(assertion, outcome, args) {
  const [expected, ...messageArguments] = sortArguments(args);
  const isPrimitive = expected !== undefined && expected !== null && Object(expected) !== expected;
  if (isPrimitive || (typeof args[0] === "string" && args.length > 1)) {
    throw invalidArgType("error", ["object", "Error", "function", "RegExp"], args[0]);
  }
  const details = { actual: outcome?.error, expected, operator: assertion.name, stackStartFn: assertion };
  if (outcome === undefined) {
    const given = givenMessage(messageArguments);
    const name = expected?.name ? ` (${expected.name})` : "";
    throw new AssertionError({
      ...details,
      message: `Missing expected ${nounOf(assertion)}${name}${given ? `: ${given}` : "."}`,
    });
  }
  const { error } = outcome;
  if (typeof args[0] === "string" && (error?.message ?? error) === args[0]) {
    const complaint = `The error message "${args[0]}" is identical to the message.`;
    throw codedError(TypeError, "ERR_AMBIGUOUS_ARGUMENT", `The "error/message" argument is ambiguous. ${complaint}`);
  }
  const complaint = expected ? complaintAbout(error, expected) : undefined;
  if (complaint !== undefined) failWith(details, givenMessage(messageArguments, error, expected), () => complaint);
}

/** An exception that is not the one named goes on as it is. */
function expectNoException(assertion, outcome, args) {
  if (outcome === undefined) return;
  const [expected, ...messageArguments] = sortArguments(args);
  if (expected && typeof expected !== "function" && !isRegExp(expected)) {
    throw invalidArgType("expected", ["function", "RegExp"], expected);
  }
  const { error } = outcome;
  if (expected && complaintAbout(error, expected) !== undefined) throw error;
  const given = givenMessage(messageArguments, error, expected);
  const message = `Got unwanted ${nounOf(assertion)}${given ? `: ${given}` : "."}\nActual message: "${error?.message}"`;
  throw new AssertionError({ actual: error, expected, operator: assertion.name, stackStartFn: assertion, message });
}

module.exports = { expectException, expectNoException, outcomeOfCall, outcomeOfPromise };
