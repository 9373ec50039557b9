// `mock.timers` of `node:test`: a clock that moves only when the test moves it.

const { abortedBy, codedError } = require("internal/errors");
const { validateNumber, validateOneOf } = require("internal/validators");

const APIS = ["setTimeout", "setInterval", "setImmediate", "Date"];

class MockTimers {
  #now = 0;
  /** The timers that have yet to fire, oldest first. */
  #pending = new Set();
  /** What undoes each replacement. It is `undefined` while the real timers are in place. */
  #restorers;

  enable({ apis = APIS, now = 0 } = {}) {
    if (this.#restorers !== undefined)
      throw codedError(Error, "ERR_INVALID_STATE", "Invalid state: MockTimers is already enabled!");
    for (const api of apis) validateOneOf(api, "options.apis", [...APIS, "scheduler.wait"]);
    this.#now = Number(now);
    validateNumber(this.#now, "options.now", 0);
    this.#restorers = [];
    const promises = require("timers/promises");
    if (apis.includes("Date")) this.#replace(globalThis, "Date", this.#makeDate());
    if (apis.includes("setTimeout")) {
      this.#replaceTimer("Timeout", (callback, delay, ...args) => this.#add(callback, args, delay));
      this.#replace(promises, "setTimeout", (delay, value, options) => this.#sleep(delay, value, options));
    }
    if (apis.includes("setInterval")) {
      this.#replaceTimer("Interval", (callback, delay, ...args) =>
        this.#add(callback, args, delay, Math.max(1, delay || 0)),
      );
      this.#replace(promises, "setInterval", (delay, value, options) => this.#repeat(delay, value, options));
    }
    if (apis.includes("setImmediate")) {
      this.#replaceTimer("Immediate", (callback, ...args) => this.#add(callback, args, -1));
      this.#replace(promises, "setImmediate", (value, options) => this.#sleep(-1, value, options));
    }
    if (apis.includes("scheduler.wait")) {
      this.#replace(promises.scheduler, "wait", (delay, options) => this.#sleep(delay, undefined, options));
    }
  }

  #replace(holder, name, replacement) {
    const original = holder[name];
    holder[name] = replacement;
    this.#restorers.push(() => (holder[name] = original));
  }

  #replaceTimer(kind, set) {
    for (const holder of [globalThis, require("timers")]) {
      this.#replace(holder, `set${kind}`, set);
      this.#replace(holder, `clear${kind}`, (timer) => void this.#pending.delete(timer));
    }
  }

  #makeDate() {
    const now = () => this.#now;
    return new Proxy(Date, {
      apply: () => new Date(now()).toString(),
      construct: (_, args, newTarget) => Reflect.construct(Date, args.length === 0 ? [now()] : args, newTarget),
      get: (_, name) => (name === "now" ? now : Date[name]),
    });
  }

  #add(callback, args, delay, period = undefined) {
    const timer = { time: this.#now + (delay || 0), period, fire: () => callback(...args) };
    const itself = () => timer;
    this.#pending.add(Object.assign(timer, { ref: itself, unref: itself, refresh: itself, hasRef: () => true }));
    return timer;
  }

  #sleep(delay, value, { signal } = {}) {
    return new Promise((resolve, reject) => {
      const timer = this.#add(resolve, [value], delay);
      if (signal === undefined) return;
      require("events").addAbortListener(signal, () => this.#pending.delete(timer) && reject(abortedBy(signal)));
    });
  }

  async *#repeat(delay, value, options) {
    for (;;) yield await this.#sleep(delay, value, options);
  }

  #requireEnabled() {
    if (this.#restorers !== undefined) return;
    throw codedError(
      Error,
      "ERR_INVALID_STATE",
      "Invalid state: You should enable MockTimers first by calling the .enable function",
    );
  }

  /** The timer that is first to fire, if that is due by `time`. */
  #firstDue(time) {
    let first;
    for (const timer of this.#pending) {
      if (timer.time <= time && (first === undefined || timer.time < first.time)) first = timer;
    }
    return first;
  }

  tick(milliseconds = 1) {
    this.#requireEnabled();
    validateNumber(milliseconds, "time", 0);
    const end = this.#now + milliseconds;
    for (let timer = this.#firstDue(end); timer !== undefined; timer = this.#firstDue(end)) {
      this.#now = Math.max(this.#now, timer.time);
      if (timer.period === undefined) this.#pending.delete(timer);
      else timer.time += timer.period;
      timer.fire();
    }
    this.#now = end;
  }

  runAll() {
    const last = [...this.#pending].reduce((latest, timer) => Math.max(latest, timer.time), this.#now);
    this.tick(last - this.#now);
  }

  setTime(time) {
    this.#requireEnabled();
    validateNumber(time, "time", 0);
    this.#now = time;
  }

  reset() {
    for (const restore of this.#restorers ?? []) restore();
    this.#restorers = undefined;
    this.#pending.clear();
  }

  [Symbol.dispose]() {
    this.reset();
  }
}

module.exports = { MockTimers };
