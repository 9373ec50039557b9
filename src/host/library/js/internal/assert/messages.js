// What a failed assertion says.

const { IN_BOTH, ONLY_ACTUAL, diff } = require("internal/util/diff");
const { inspect } = require("native/inspect");

const HEADINGS = {
  __proto__: null,
  strictEqual: "Expected values to be strictly equal:",
  deepStrictEqual: "Expected values to be strictly deep-equal:",
  partialDeepStrictEqual: "Expected values to be partially and strictly deep-equal:",
  notStrictEqual: 'Expected "actual" to be strictly unequal to:',
  notDeepStrictEqual: 'Expected "actual" not to be strictly deep-equal to:',
};

/** Two values that are no longer than this together are shown on one line. */
const SHORT = 12;
/** How many lines are shown at the start of a run that both values have. */
const CONTEXT = 5;

const isReference = (value) => Object(value) === value;

/** A value with each property on a line of its own, and in order, so that two can be compared line by line. */
function show(value) {
  const whole = { depth: 1000, maxArrayLength: Infinity, showHidden: false, showProxy: false };
  return inspect(value, { ...whole, compact: false, customInspect: false, sorted: true, getters: true });
}

const shortened = (text, length) => (text.length > length ? `${text.slice(0, length - 3)}...` : text);

function describeLines(actualLines, expectedLines) {
  const areSame = (left, right) => left === right || left === `${right},` || right === `${left},`;
  const steps = diff(actualLines, expectedLines, areSame, (left, right) => (left.length > right.length ? left : right));
  const lines = [];
  let hasSkipped = false;
  let common = [];
  for (const [marker, line] of steps) {
    if (marker === IN_BOTH) {
      common.push(`  ${line}`);
      continue;
    }
    if (common.length > CONTEXT + 2) {
      common = [...common.slice(0, CONTEXT), "...", common.at(-1)];
      hasSkipped = true;
    }
    lines.push(...common.splice(0), `${marker === ONLY_ACTUAL ? "+" : "-"} ${line}`);
  }
  lines.push(...common.slice(0, CONTEXT));
  return `+ actual - expected${hasSkipped ? "\n... Skipped lines" : ""}\n\n${lines.join("\n")}`;
}

function describeSingleLines(actual, expected, left, right) {
  const quotes = 2 * [actual, expected].filter((value) => typeof value === "string").length;
  if (left.length + right.length - quotes <= SHORT && !(actual === 0 && expected === 0))
    return `\n${left} !== ${right}`;
  const stacked = `+ actual - expected\n\n+ ${left}\n- ${right}`;
  const position = left.split("").findIndex((character, index) => character !== right[index]);
  return position > 2 && left.length + right.length <= 80 ? `${stacked}\n${" ".repeat(position + 2)}^` : stacked;
}

/** The message for values that should have been equal. A `heading` of the caller's replaces the usual one. */
function describeDifference(actual, expected, operator, heading) {
  const left = show(actual);
  const right = show(expected);
  const areReferences = isReference(actual) && isReference(expected);
  const usual =
    operator === "strictEqual" && areReferences
      ? 'Expected "actual" to be reference-equal to "expected":'
      : HEADINGS[operator];
  const areSingleLines = !left.includes("\n") && !right.includes("\n");
  if (areSingleLines && !(typeof actual === "object" && typeof expected === "object" && areReferences)) {
    return `${heading ?? usual}\n${describeSingleLines(actual, expected, left, right)}\n`;
  }
  if (left === right) return `${heading ?? "Values have same structure but are not reference-equal:"}\n\n${left}\n`;
  return `${heading ?? usual}\n${describeLines(left.split("\n"), right.split("\n"))}\n`;
}

/** The message for values that should not have been equal. */
function describeSameness(value, operator) {
  const isIdentity = operator === "notStrictEqual" && isReference(value);
  const heading = isIdentity ? 'Expected "actual" not to be reference-equal to "expected":' : HEADINGS[operator];
  const lines = show(value).split("\n");
  if (lines.length === 1) return `${heading}${lines[0].length > 5 ? "\n\n" : " "}${lines[0]}`;
  return `${heading}\n\n${(lines.length > 50 ? [...lines.slice(0, 46), "..."] : lines).join("\n")}\n`;
}

/** The message of an `AssertionError`, where the caller's own is `given` unless that is `undefined`. */
function describeFailure(actual, expected, operator, given) {
  if (["strictEqual", "deepStrictEqual", "partialDeepStrictEqual"].includes(operator)) {
    return describeDifference(actual, expected, operator, given);
  }
  if (given !== undefined) return given;
  if (operator in HEADINGS) return describeSameness(actual, operator);
  const left = shortened(show(actual), 512);
  const right = shortened(show(expected), 512);
  if (operator === "deepEqual") {
    return `Expected values to be loosely deep-equal:\n\n${left}\n\nshould loosely deep-equal\n\n${right}`;
  }
  if (operator !== "notDeepEqual") return `${left} ${operator} ${right}`;
  if (left === right) return `Expected "actual" not to be loosely deep-equal to:\n\n${left}`;
  return `Expected values not to be loosely deep-equal:\n\n${left}\n\nshould not loosely deep-equal\n\n${right}`;
}

/** The message for a falsy value. It quotes the user's call, as far as that is on one line. */
function describeFalsyCall() {
  const { before, after } = require("native/callers").callingLine();
  let depth = 0;
  let end = after.length;
  for (const { 0: token, index } of after.matchAll(/"(?:\\.|[^"])*"|'(?:\\.|[^'])*'|`(?:\\.|[^`])*`|[()]/g)) {
    if (token === "(") depth++;
    if (token === ")" && --depth === 0) {
      end = index + 1;
      break;
    }
  }
  const owner = /[\w$.]*$/.exec(before)[0];
  return `The expression evaluated to a falsy value:\n\n  ${owner}${after.slice(0, end)}\n`;
}

module.exports = { describeFailure, describeFalsyCall };
