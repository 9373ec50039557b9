// Runs before every file of this folder, and gives it `test` and `assert`:
//
//     stampede -I tests/js/harness.js tests/js/FILE.js
//
// `test(name, body)` declares a case, which fails if `body` throws or gives a promise that is rejected. The cases run in
// order, one at a time, after the file's top level. Each failure is written to standard error with its name, and the
// remaining cases still run. If any has failed, the process then ends with an uncaught error.

var test = (() => {
  // A case may replace built-ins. So these are taken now, and promises are only awaited, which calls no `then`.
  const { Promise, String, clearTimeout, setTimeout } = globalThis;
  const writeError = console.error;

  // How many turns of the event loop an async case may take. Without a limit, a case that never settles would let the
  // process end in silence. A slow machine does not use the turns up any sooner.
  const MAX_TURNS = 1000;

  const cases = [];
  let finished = 0;
  let failed = 0;

  // Gives a promise that settles as `promise` does, or is rejected when the turns run out.
  function withTurnLimit(promise) {
    return new Promise(async (resolve, reject) => {
      let turns = 0;
      let timer = setTimeout(countTurn, 1);
      function countTurn() {
        if (++turns < MAX_TURNS) timer = setTimeout(countTurn, 1);
        else reject("the case's promise never settled");
      }
      try {
        resolve(await promise);
      } catch (error) {
        reject(error);
      }
      clearTimeout(timer);
    });
  }

  function describe(error) {
    try {
      return String(error?.stack ?? error);
    } catch {
      return "a value that cannot be shown";
    }
  }

  async function runCases() {
    // This lets the file's top level finish first.
    await undefined;
    while (finished < cases.length) {
      const { name, body } = cases[finished];
      try {
        const result = body();
        if (result instanceof Promise) await withTurnLimit(result);
      } catch (error) {
        failed++;
        writeError(`FAILED: ${name}\n${describe(error)}\n`);
      }
      finished++;
    }
    if (failed > 0) setTimeout(throwSummary, 0);
  }

  function throwSummary() {
    // A module that awaits at its top level may have declared more cases since. Their run will end here too.
    if (finished === cases.length) throw `${failed} of ${cases.length} cases failed`;
  }

  return function test(name, body) {
    const isIdle = finished === cases.length;
    cases.push({ name, body });
    if (isIdle) runCases();
  };
})();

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
