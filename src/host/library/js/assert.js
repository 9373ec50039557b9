// `node:assert`

const { AssertionError, failWith, givenMessage } = require("internal/assert/error");

const errors = () => require("internal/errors");
const exceptions = () => require("internal/assert/exceptions");

const deeply = (mode) => (actual, expected) => require("internal/assert/equality").isDeepEqual(actual, expected, mode);
const loosely = (actual, expected) => actual == expected || (Number.isNaN(actual) && Number.isNaN(expected));
const not = (holds) => (actual, expected) => !holds(actual, expected);

/** The assertion that `holds` is true of two values. */
function comparison(name, holds, operator = name) {
  function assertion(actual, expected, ...messageArguments) {
    if (arguments.length < 2) throw errors().missingArgs("actual", "expected");
    if (holds(actual, expected)) return;
    const message = givenMessage(messageArguments, actual, expected);
    throw new AssertionError({ actual, expected, operator, message, stackStartFn: assertion });
  }
  return Object.defineProperty(assertion, "name", { value: name });
}

/** The assertion that a value is truthy. Each module needs one of its own, to hang the others on. */
function truthiness(name) {
  function assertion(...args) {
    if (args[0]) return;
    const details = { actual: args[0], expected: true, operator: "==", stackStartFn: assertion };
    failWith(details, givenMessage(args.slice(1), args[0], true), () => {
      if (args.length === 0) return "No value argument passed to `assert.ok()`";
      return require("internal/assert/messages").describeFalsyCall();
    });
  }
  return Object.defineProperty(assertion, "name", { value: name });
}

/** The assertion that a regular expression matches a string, or that it does not. */
function matching(name, isMatchWanted) {
  function assertion(text, pattern, ...messageArguments) {
    if (!require("internal/types").isRegExp(pattern)) throw errors().invalidArgType("regexp", "RegExp", pattern);
    if (typeof text === "string" && pattern.test(text) === isMatchWanted) return;
    const { inspect } = require("native/inspect");
    const details = { actual: text, expected: pattern, operator: name, stackStartFn: assertion };
    failWith(details, givenMessage(messageArguments, text, pattern), () => {
      if (typeof text !== "string") {
        return `The "string" argument must be of type string. Received type ${typeof text} (${inspect(text)})`;
      }
      const complaint = isMatchWanted ? "did not match" : "was expected to not match";
      return `The input ${complaint} the regular expression ${inspect(pattern)}. Input:\n\n${inspect(text)}\n`;
    });
  }
  return Object.defineProperty(assertion, "name", { value: name });
}

function fail(...messageArguments) {
  failWith({ operator: "fail", stackStartFn: fail }, givenMessage(messageArguments), () => "Failed");
}

function throws(block, ...args) {
  exceptions().expectException(throws, exceptions().outcomeOfCall(block), args);
}

function doesNotThrow(block, ...args) {
  exceptions().expectNoException(doesNotThrow, exceptions().outcomeOfCall(block), args);
}

async function rejects(source, ...args) {
  exceptions().expectException(rejects, await exceptions().outcomeOfPromise(source), args);
}

async function doesNotReject(source, ...args) {
  exceptions().expectNoException(doesNotReject, await exceptions().outcomeOfPromise(source), args);
}

function ifError(value) {
  if (value === undefined || value === null) return;
  const hasMessage = typeof value === "object" && typeof value.message === "string";
  const shown = hasMessage ? value.message || value.constructor?.name : require("native/inspect").inspect(value);
  const message = `ifError got unwanted exception: ${shown}`;
  throw new AssertionError({ actual: value, expected: null, operator: "ifError", message, stackStartFn: ifError });
}

const ok = truthiness("ok");
const strict = truthiness("strict");

module.exports = Object.assign(ok, {
  AssertionError,
  deepEqual: comparison("deepEqual", deeply("loose")),
  deepStrictEqual: comparison("deepStrictEqual", deeply("strict")),
  doesNotMatch: matching("doesNotMatch", false),
  doesNotReject,
  doesNotThrow,
  equal: comparison("equal", loosely, "=="),
  fail,
  ifError,
  match: matching("match", true),
  notDeepEqual: comparison("notDeepEqual", not(deeply("loose"))),
  notDeepStrictEqual: comparison("notDeepStrictEqual", not(deeply("strict"))),
  notEqual: comparison("notEqual", not(loosely), "!="),
  notStrictEqual: comparison("notStrictEqual", not(Object.is)),
  ok,
  partialDeepStrictEqual: comparison("partialDeepStrictEqual", deeply("partial")),
  rejects,
  strict,
  strictEqual: comparison("strictEqual", Object.is),
  throws,
});

Object.assign(strict, ok, {
  deepEqual: ok.deepStrictEqual,
  equal: ok.strictEqual,
  notDeepEqual: ok.notDeepStrictEqual,
  notEqual: ok.notStrictEqual,
});
