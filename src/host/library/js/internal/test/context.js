// What the function of a test, a suite or a hook is given.

const { failure } = require("internal/test/tree");
const { validateFunction, validateInteger } = require("internal/validators");
const { clearTimeout, setTimeout } = require("native/timers");
const { performance } = require("native/web");

/** A promise of a test to make so many assertions and children. */
class Plan {
  #expected;
  #actual = 0;
  /** How many milliseconds to wait for the rest, once the test's function has finished. */
  #patience;
  #fulfilment = Promise.withResolvers();

  constructor(expected, wait) {
    validateInteger(expected, "count", 0);
    this.#expected = expected;
    this.#patience = wait === true ? Infinity : wait || 0;
  }

  count() {
    if (++this.#actual === this.#expected) this.#fulfilment.resolve();
  }

  async check() {
    if (this.#actual < this.#expected && this.#patience > 0) {
      const timer = this.#patience === Infinity ? undefined : setTimeout(this.#fulfilment.resolve, this.#patience);
      await this.#fulfilment.promise;
      clearTimeout(timer);
    }
    if (this.#actual === this.#expected) return;
    throw failure("testCodeFailure", `plan expected ${this.#expected} assertions but received ${this.#actual}`);
  }
}

class SuiteContext {
  #test;

  constructor(test) {
    this.#test = test;
  }

  get name() {
    return this.#test.name;
  }

  get fullName() {
    return this.#test.path.map((test) => test.name).join(" > ");
  }

  get filePath() {
    return this.#test.location?.scriptName;
  }

  get signal() {
    return this.#test.signal;
  }

  get passed() {
    return this.#test.fault === undefined;
  }

  get error() {
    return this.#test.fault?.error ?? null;
  }

  diagnostic(message) {
    this.#test.diagnostics.push(`${message}`);
  }
}

class TestContext extends SuiteContext {
  #test;
  #assertions;
  #mocks;

  constructor(test) {
    super(test);
    this.#test = test;
  }

  /** The functions of `node:assert`, each of which counts towards the plan. */
  get assert() {
    const isAssertion = ([name]) => name !== "AssertionError" && name !== "strict";
    const counted = ([name, assertion]) => {
      const countedAssertion = (...args) => {
        this.#test.plan?.count();
        return assertion(...args);
      };
      return [name, countedAssertion];
    };
    this.#assertions ??= Object.fromEntries(Object.entries(require("assert")).filter(isAssertion).map(counted));
    return this.#assertions;
  }

  /** Mocks that are undone when the test is over. */
  get mock() {
    if (this.#mocks === undefined) {
      this.#mocks = new (require("internal/test/mock").MockTracker)();
      this.#test.signal.addEventListener("abort", () => this.#mocks.reset());
    }
    return this.#mocks;
  }

  test(...args) {
    this.#test.plan?.count();
    return this.#test.harness.declare(this.#test, "test", args).completion;
  }

  runOnly(isOn) {
    this.#test.runsOnlyFocused = Boolean(isOn) && this.#test.harness.honoursOnly;
  }

  skip(reason) {
    this.#test.skip = reason || true;
  }

  todo(reason) {
    this.#test.todo = reason || true;
  }

  plan(count, options = undefined) {
    if (this.#test.plan !== undefined) throw failure("testCodeFailure", "cannot set plan more than once");
    this.#test.plan = new Plan(count, options?.wait);
  }

  async waitFor(condition, { interval = 50, timeout = 1000 } = {}) {
    validateFunction(condition, "condition");
    const deadline = performance.now() + timeout;
    for (;;) {
      try {
        return await condition();
      } catch (cause) {
        if (performance.now() >= deadline) throw new Error("waitFor() timed out", { cause });
      }
      await new Promise((resolve) => setTimeout(resolve, interval));
    }
  }

  before(body, options) {
    this.#test.addHook("before", body, options);
  }

  after(body, options) {
    this.#test.addHook("after", body, options);
  }

  beforeEach(body, options) {
    this.#test.addHook("beforeEach", body, options);
  }

  afterEach(body, options) {
    this.#test.addHook("afterEach", body, options);
  }
}

module.exports = { SuiteContext, TestContext };
