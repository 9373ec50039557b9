// The tree of tests, and the running of it.
//
// A suite's function only declares its children, which run when the suite does. A test's function is the test, and its
// children start as they are declared. The root is a test that stays open until the program has nothing left to do.

const { AbortController } = require("internal/abort");
const { codedError } = require("internal/errors");
const { Queue } = require("internal/queue");
const { validateAbortSignal, validateInteger, validateNumber } = require("internal/validators");
const { clearTimeout, setTimeout } = require("native/timers");
const { performance } = require("native/web");

/** Why a test failed, when it threw nothing itself. With one of the `CANCELLATIONS`, it did not get to its end. */
const failure = (failureType, message) =>
  Object.assign(codedError(Error, "ERR_TEST_FAILURE", message), { failureType });

const CANCELLATIONS = ["cancelledByParent", "testAborted", "testTimeoutFailure"];

/** Calls the function of a test or a hook. One that has a second parameter calls that when it has done. */
async function invoke(body, context) {
  if (body.length < 2) return body.call(context, context);
  const { promise, resolve, reject } = Promise.withResolvers();
  const result = body.call(context, context, (error) => (error ? reject(error) : resolve()));
  if (typeof result?.then !== "function") return promise;
  throw failure("callbackAndPromisePresent", "passed a callback but also returned a Promise");
}

class Test {
  children = [];
  hooks = { before: [], after: [], beforeEach: [], afterEach: [] };
  diagnostics = [];
  /** The first `error` of the test, in an object since any value can be thrown. */
  fault;
  duration = 0;
  isFinished = false;
  /** What the test's function and hooks are given. */
  context;
  /** How many assertions and children the test has said that it will have, if it has. */
  plan;
  /** Whether only those of its children run that are marked `only`, or have such a test in them. */
  runsOnlyFocused = false;

  #isFocused = false;
  /** Whether the test around it had called `runOnly` when this one was declared. */
  #needsFocus;
  #body;
  #timeout;
  #concurrency;
  #outerSignal;
  #controller = new AbortController();
  /** Children that have yet to start, and how many have started and not finished. */
  #waiting = new Queue();
  #runningCount = 0;
  /** Whether children may start. */
  #isOpen = false;
  /** It is fulfilled once the `before` hooks that have been started are over. */
  #preparation = Promise.resolve();
  #interruption = Promise.withResolvers();
  #completion = Promise.withResolvers();

  /** `harness` is told when a test starts and finishes. `type` is "test", "suite" or "root". */
  constructor(harness, parent, type, name, options, body) {
    const { timeout = parent?.#timeout ?? Infinity, concurrency = parent?.#concurrency ?? 1, signal } = options;
    validateNumber(timeout, "options.timeout", 0);
    if (typeof concurrency !== "boolean" && concurrency !== Infinity)
      validateInteger(concurrency, "options.concurrency", 1);
    validateAbortSignal(signal, "options.signal");
    Object.assign(this, { harness, parent, type, name, skip: options.skip, todo: options.todo ?? parent?.todo });
    this.expectsFailure = Boolean(options.expectFailure);
    this.#needsFocus = parent?.type === "test" && parent.runsOnlyFocused;
    this.#body = body;
    this.#timeout = timeout;
    this.#concurrency = concurrency === true ? Infinity : concurrency || 1;
    this.#outerSignal = signal;
  }

  get signal() {
    return this.#controller.signal;
  }

  /** The test and those around it, outermost first, without the root. */
  get path() {
    return this.parent === undefined ? [] : [...this.parent.path, this];
  }

  get isCancelled() {
    return CANCELLATIONS.includes(this.fault?.error?.failureType);
  }

  /** Whether it makes what is around it fail. */
  get hasFailed() {
    return this.fault !== undefined && !this.todo && !this.skip;
  }

  get completion() {
    return this.#completion.promise;
  }

  fail(error) {
    this.fault ??= { error };
  }

  /** Fails the test, and stops waiting for its function. */
  interrupt(error) {
    this.fail(error);
    this.#interruption.resolve();
  }

  /** Marks the test as `only`, and with it the suites around it. */
  focus() {
    this.#isFocused = true;
    if (this.parent === undefined || this.parent.type === "test") return;
    this.parent.runsOnlyFocused = true;
    this.parent.focus();
  }

  get #isLeftOut() {
    return !this.#isFocused && (this.parent?.type === "test" ? this.#needsFocus : this.parent?.runsOnlyFocused);
  }

  addChild(child) {
    this.children.push(child);
    this.#waiting.push(child);
    // A child starts once the code that declares it has come to a pause, so that hooks below it count.
    Promise.resolve().then(() => this.#startChildren());
  }

  addHook(name, body, options) {
    const hook = { body, timeout: options?.timeout ?? Infinity };
    if (name === "before" && this.#isOpen) this.#prepare([hook]);
    else this.hooks[name].push(hook);
  }

  #prepare(hooks) {
    const running = this.#runHooks(hooks, this.context);
    this.#preparation = Promise.all([this.#preparation, running.catch((error) => this.fail(error))]);
  }

  #startChildren() {
    while (this.#isOpen && this.#runningCount < this.#concurrency && this.#waiting.length > 0) {
      this.#runningCount++;
      const running = this.#waiting.shift().run();
      running.then(() => {
        this.#runningCount--;
        this.#startChildren();
      });
    }
  }

  async #runHooks(hooks, context) {
    for (const { body, timeout } of hooks) {
      const { promise: expiry, reject } = Promise.withResolvers();
      const timer = startTimer(timeout, reject);
      await Promise.race([invoke(body, context), expiry]).finally(() => clearTimeout(timer));
    }
  }

  /** The hooks of this name that all the tests around this one have, outermost first. */
  #inheritedHooks(name) {
    const outer = this.parent;
    return outer === undefined ? [] : [...outer.#inheritedHooks(name), ...outer.hooks[name]];
  }

  /** Runs one step of the test, until it is over or the test is interrupted. */
  async #attempt(step) {
    try {
      await Promise.race([step(), this.#interruption.promise]);
    } catch (error) {
      this.fail(error);
    }
  }

  async #awaitChildren() {
    for (const child of this.children) await child.completion;
  }

  async #runBody() {
    if (this.type === "test") await this.#runHooks(this.#inheritedHooks("beforeEach"), this.context);
    if (this.type === "suite") await this.#body();
    this.#isOpen = true;
    this.#prepare(this.hooks.before.splice(0));
    this.#startChildren();
    if (this.type !== "suite") await invoke(this.#body, this.context);
    await this.#awaitChildren();
    await this.plan?.check();
  }

  async #runAfterHooks() {
    this.#interruption = Promise.withResolvers();
    if (this.type === "test") {
      const outerHooks = [];
      for (let outer = this.parent; outer !== undefined; outer = outer.parent)
        outerHooks.push(...outer.hooks.afterEach);
      await this.#attempt(() => this.#runHooks(outerHooks, this.context));
    }
    await this.#attempt(() => this.#runHooks(this.hooks.after, this.context));
  }

  async run() {
    if (this.parent !== undefined) await this.parent.#preparation;
    if (this.isFinished) return;
    if (this.#isLeftOut) {
      this.isFinished = true;
      return this.#completion.resolve();
    }
    const start = performance.now();
    this.harness.onStart(this);
    if (this.parent?.#isOpen && this.parent.type !== "test" && this.parent.fault !== undefined) {
      this.fail(failure("cancelledByParent", "test did not finish before its parent and was cancelled"));
    } else if (!this.skip) {
      const timer = startTimer(this.#timeout, (error) => this.interrupt(error));
      const onAbort = () => this.interrupt(failure("testAborted", "The test was aborted"));
      const subscription = this.#outerSignal && require("events").addAbortListener(this.#outerSignal, onAbort);
      await this.#attempt(() => this.#runBody());
      clearTimeout(timer);
      subscription?.[Symbol.dispose]();
      this.#cancelChildren();
      await this.#runAfterHooks();
    }
    this.duration = performance.now() - start;
    this.#finish();
  }

  #cancelChildren() {
    this.#isOpen = false;
    for (const child of this.children.filter((each) => !each.isFinished)) {
      child.interrupt(failure("cancelledByParent", "test did not finish before its parent and was cancelled"));
      child.#finish();
    }
  }

  #finish() {
    if (this.isFinished) return;
    this.#cancelChildren();
    this.isFinished = true;
    const failedCount = this.children.filter((child) => child.hasFailed).length;
    if (failedCount > 0)
      this.fail(failure("subtestsFailed", `${failedCount} subtest${failedCount > 1 ? "s" : ""} failed`));
    if (this.expectsFailure && !this.skip) {
      this.fault = this.fault
        ? undefined
        : { error: failure("expectedFailure", "test was expected to fail but passed") };
    }
    this.#controller.abort();
    this.harness.onFinish(this);
    this.#completion.resolve();
  }
}

function startTimer(timeout, onExpiry) {
  if (timeout === Infinity) return undefined;
  return setTimeout(() => onExpiry(failure("testTimeoutFailure", `test timed out after ${timeout}ms`)), timeout);
}

module.exports = { Test, failure };
