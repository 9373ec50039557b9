// One run of tests: declaring them, watching the process for their sake, and counting their results.

const { AsyncLocalStorage } = require("async_hooks");
const { SuiteContext, TestContext } = require("internal/test/context");
const { Test, failure } = require("internal/test/tree");
const { callSites } = require("native/callers");
const process = require("process");

/** The test or the suite to which the running code belongs. */
const owners = new AsyncLocalStorage();

/** The name, the options and the function of a test, any of which may be left out. */
function sortArguments(args) {
  const body = args.find((argument) => typeof argument === "function");
  const options = args.find((argument) => typeof argument === "object" && argument !== null) ?? {};
  const name = typeof args[0] === "string" && args[0] !== "" ? args[0] : body?.name || "<anonymous>";
  return { name, options, body: body ?? (() => {}) };
}

class Harness {
  counts = { tests: 0, suites: 0, pass: 0, fail: 0, cancelled: 0, skipped: 0, todo: 0 };
  root;
  /** Whether tests that are marked `only` keep the others from running. */
  honoursOnly = true;
  #listener;
  /** The tests that have started and not finished, innermost last. */
  #running = new Set();
  #isClosed = false;
  #closing = Promise.withResolvers();

  /** `listener` has `onStart(test)`, `onFinish(test)` and `onEnd(harness)`. */
  constructor(listener) {
    this.#listener = listener;
    this.root = this.#make(undefined, "root", "<root>", {}, () => this.#closing.promise);
    const listeners = {
      beforeExit: () => this.#onIdle(),
      uncaughtException: (error) => this.#onUncaught(error),
      unhandledRejection: (error) => this.#onUncaught(error),
    };
    for (const [name, onEvent] of Object.entries(listeners)) process.on(name, onEvent);
    this.root.run().then(() => {
      for (const [name, onEvent] of Object.entries(listeners)) process.removeListener(name, onEvent);
      this.#listener.onEnd(this);
    });
  }

  /** The test or the suite to which a declaration made now belongs. */
  get owner() {
    const owner = owners.getStore();
    return owner === undefined || owner.harness !== this ? this.root : owner;
  }

  #make(parent, type, name, options, body) {
    // The wrapper has as many parameters as the function, since a second one asks for a callback.
    const owned = (...args) => owners.run(test, () => body.apply(test.context, args));
    const test = new Test(
      this,
      parent,
      type,
      name,
      options,
      Object.defineProperty(owned, "length", { value: body.length }),
    );
    test.context = type === "suite" ? new SuiteContext(test) : new TestContext(test);
    return test;
  }

  /** `args` are those of `test` or `describe`, and `overrides` what a variant such as `test.skip` adds to its options. */
  declare(parent, type, args, overrides = {}) {
    const { name, options: given, body } = sortArguments(args);
    const options = { ...given, ...overrides };
    let declaration;
    const test = this.#make(
      parent.isFinished ? this.root : parent,
      type,
      name,
      options,
      type === "suite" ? () => declaration : body,
    );
    [test.location] = callSites(1);
    if (options.plan !== undefined) test.context.plan(options.plan);
    if (options.only && this.honoursOnly) test.focus();
    else if (options.only) test.diagnostics.push("'only' counts when its file is run alone, so every test has run.");
    if (parent.isFinished) {
      test.skip = undefined;
      test.interrupt(failure("parentAlreadyFinished", "test could not be started because its parent finished"));
    }
    test.parent.addChild(test);
    if (type === "suite" && !options.skip) {
      declaration = Promise.try(() => owners.run(test, () => body.call(test.context, test.context)));
      // The suite reports the error when its turn comes.
      declaration.catch(() => {});
    }
    return test;
  }

  /** Says that no more tests will be declared. */
  close() {
    this.#isClosed = true;
    this.#closing.resolve();
  }

  onStart(test) {
    this.#running.add(test);
    if (test !== this.root) this.#listener.onStart(test);
  }

  onFinish(test) {
    this.#running.delete(test);
    if (test === this.root) return;
    this.counts[test.type === "suite" ? "suites" : "tests"]++;
    if (test.type === "test") this.counts[resultOf(test)]++;
    this.#listener.onFinish(test);
  }

  /** Nothing is left that could make a test go on, so the innermost that is waiting never will. */
  #onIdle() {
    const stuck = [...this.#running].at(-1);
    if (stuck === this.root && !this.#isClosed) this.close();
    else
      stuck.interrupt(
        failure("cancelledByParent", "Promise resolution is still pending but the event loop has already resolved"),
      );
    // This keeps the process for one more turn, and so brings another "beforeExit" if that is needed.
    require("native/timers").setImmediate(() => {});
  }

  #onUncaught(error) {
    const owner = owners.getStore() ?? [...this.#running].at(-1);
    if (owner !== this.root && !owner.isFinished) {
      owner.interrupt(error);
      return;
    }
    function rethrow() {
      throw error;
    }
    const name = owner === this.root ? "An error outside any test" : `An error after the end of "${owner.name}"`;
    this.declare(this.root, "test", [name, rethrow], { only: this.root.runsOnlyFocused });
  }
}

/** The name of the count that a finished test adds to. */
function resultOf(test) {
  if (test.skip) return "skipped";
  if (test.todo) return "todo";
  if (test.isCancelled) return "cancelled";
  return test.fault === undefined ? "pass" : "fail";
}

module.exports = { Harness };
