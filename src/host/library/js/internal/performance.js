// Marks, measures and their observers (W3C, "User Timing" and "Performance Timeline").

const { codedError, illegalConstructor, invalidArgValue, missingArgs } = require("internal/errors");
const { markAsInterface } = require("internal/objects");
const { validateFunction, validateNumber, validateObject, validateString } = require("internal/validators");
const { setImmediate } = require("native/timers");
const { performance, structuredClone } = require("native/web");

/** Only code that has this can make an entry, other than a mark. */
const KEY = Symbol();

const ENTRY_TYPES = Object.freeze(["function", "mark", "measure"]);

/** The marks and measures that have not been cleared. */
let timeline = [];
/** For each observer that is connected, the function that gives it an entry. */
const observers = new Map();

const select = (entries, name, type) =>
  entries
    .filter(
      (entry) => (name === undefined || entry.name === `${name}`) && (type === undefined || entry.entryType === type),
    )
    .sort((left, right) => left.startTime - right.startTime);

class PerformanceEntry {
  #fields;

  constructor(key = undefined, fields = undefined) {
    if (key !== KEY) throw illegalConstructor();
    this.#fields = fields;
  }

  get name() {
    return this.#fields.name;
  }

  get entryType() {
    return this.#fields.entryType;
  }

  get startTime() {
    return this.#fields.startTime;
  }

  get duration() {
    return this.#fields.duration;
  }

  get detail() {
    return this.#fields.detail;
  }

  toJSON() {
    return { ...this.#fields };
  }
}

function validateTime(time) {
  validateNumber(time, "startTime");
  if (time < 0) throw codedError(TypeError, "ERR_PERFORMANCE_INVALID_TIMESTAMP", `${time} is not a valid timestamp`);
  return time;
}

const detailOf = (options) => structuredClone(options?.detail ?? null);

class PerformanceMark extends PerformanceEntry {
  constructor(name, options = undefined) {
    if (arguments.length === 0) throw missingArgs("name");
    if (options !== undefined && options !== null) validateObject(options, "options");
    const startTime = validateTime(options?.startTime ?? performance.now());
    super(KEY, { name: `${name}`, entryType: "mark", startTime, duration: 0, detail: detailOf(options) });
  }
}

class PerformanceMeasure extends PerformanceEntry {}

class PerformanceObserverEntryList {
  #entries;

  constructor(key = undefined, entries = undefined) {
    if (key !== KEY) throw illegalConstructor();
    this.#entries = entries;
  }

  getEntries() {
    return select(this.#entries);
  }

  getEntriesByName(name, type = undefined) {
    return select(this.#entries, `${name}`, type);
  }

  getEntriesByType(type) {
    return select(this.#entries, undefined, `${type}`);
  }
}

class PerformanceObserver {
  #callback;
  #types = [];
  #undelivered = [];

  static get supportedEntryTypes() {
    return ENTRY_TYPES;
  }

  constructor(callback) {
    validateFunction(callback, "callback");
    this.#callback = callback;
  }

  observe(options = {}) {
    validateObject(options, "options");
    const { entryTypes, type, buffered } = options;
    if (entryTypes === undefined && type === undefined) throw missingArgs("options.entryTypes", "options.type");
    if (entryTypes !== undefined && type !== undefined) {
      throw invalidArgValue("options.entryTypes", entryTypes, "can not be set with options.type together");
    }
    this.#types = type === undefined ? [...entryTypes] : [...this.#types, type];
    observers.set(this, (entry) => this.#receive(entry));
    if (buffered && type !== undefined) select(timeline, undefined, type).forEach(observers.get(this));
  }

  disconnect() {
    observers.delete(this);
    this.#types = [];
    this.#undelivered = [];
  }

  takeRecords() {
    return this.#undelivered.splice(0);
  }

  #receive(entry) {
    if (!this.#types.includes(entry.entryType) || this.#undelivered.push(entry) > 1) return;
    setImmediate(() => {
      const entries = this.#undelivered.splice(0);
      if (entries.length > 0) this.#callback(new PerformanceObserverEntryList(KEY, entries), this);
    });
  }
}

function publish(entry) {
  if (entry.entryType !== "function") timeline.push(entry);
  for (const receive of observers.values()) receive(entry);
  return entry;
}

/** The time that a number or the name of a mark stands for. */
function timeOf(point) {
  if (typeof point === "number") return validateTime(point);
  const found = timeline.findLast((entry) => entry.entryType === "mark" && entry.name === `${point}`);
  if (found !== undefined) return found.startTime;
  const { DOMException } = require("internal/dom_exception");
  throw new DOMException(`The "${point}" performance mark has not been set`, "SyntaxError");
}

function measure(name, startOrOptions = undefined, endMark = undefined) {
  validateString(name, "name");
  const hasOptions = typeof startOrOptions === "object" && startOrOptions !== null;
  const { start, end = endMark, duration } = hasOptions ? startOrOptions : { start: startOrOptions };
  if (start !== undefined && end !== undefined && duration !== undefined) {
    const message = "Must not have options.start, options.end, and options.duration specified";
    throw codedError(TypeError, "ERR_PERFORMANCE_MEASURE_INVALID_OPTIONS", message);
  }
  let startTime = start === undefined ? 0 : timeOf(start);
  let endTime = end === undefined ? performance.now() : timeOf(end);
  if (duration !== undefined && start !== undefined) endTime = startTime + duration;
  else if (duration !== undefined && end !== undefined) startTime = endTime - duration;
  const detail = detailOf(hasOptions ? startOrOptions : undefined);
  return publish(
    new PerformanceMeasure(KEY, { name, entryType: "measure", startTime, duration: endTime - startTime, detail }),
  );
}

function timerify(original, options = undefined) {
  validateFunction(original, "fn");
  if (options?.histogram !== undefined) throw require("internal/errors").notProvided("The option 'histogram'");
  function timerified(...args) {
    const startTime = performance.now();
    function record() {
      const duration = performance.now() - startTime;
      publish(
        new PerformanceEntry(KEY, { name: original.name, entryType: "function", startTime, duration, detail: args }),
      );
    }
    const result = new.target ? Reflect.construct(original, args) : original.apply(this, args);
    if (!new.target && typeof result?.finally === "function") return result.finally(record);
    record();
    return result;
  }
  return Object.defineProperties(timerified, {
    length: { value: original.length },
    name: { value: `timerified ${original.name}` },
  });
}

function clear(type, name) {
  timeline = timeline.filter((entry) => entry.entryType !== type || (name !== undefined && entry.name !== `${name}`));
}

markAsInterface(PerformanceEntry, ["name", "entryType", "startTime", "duration", "detail"]);
for (const Class of [PerformanceMark, PerformanceMeasure, PerformanceObserver, PerformanceObserverEntryList]) {
  markAsInterface(Class);
}

module.exports = {
  PerformanceEntry,
  PerformanceMark,
  PerformanceMeasure,
  PerformanceObserver,
  PerformanceObserverEntryList,
  clearMarks: (name = undefined) => clear("mark", name),
  clearMeasures: (name = undefined) => clear("measure", name),
  getEntries: () => select(timeline),
  getEntriesByName: (name, type = undefined) => select(timeline, `${name}`, type),
  getEntriesByType: (type) => select(timeline, undefined, `${type}`),
  mark: (...args) => publish(new PerformanceMark(...args)),
  measure,
  timerify,
};
