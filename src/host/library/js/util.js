// `node:util`. Most of it is loaded when it is first used.

const { lazily } = require("internal/objects");
const { validateFunction, validateObject, validateString } = require("internal/validators");
const { format, formatWithOptions, inspect, setDefaultOptions } = require("native/inspect");
const { TextDecoder, TextEncoder } = require("native/web");

const errors = () => require("internal/errors");
const colors = () => require("internal/util/colors");
const systemErrors = () => require("internal/system_errors");

const PROMISIFIED = Symbol.for("nodejs.util.promisify.custom");

function promisify(original) {
  validateFunction(original, "original");
  const custom = original[PROMISIFIED];
  if (custom) {
    validateFunction(custom, "util.promisify.custom");
    return Object.defineProperty(custom, PROMISIFIED, { value: custom, configurable: true });
  }
  function promisified(...args) {
    return new Promise((resolve, reject) => {
      original.call(this, ...args, (error, value) => (error ? reject(error) : resolve(value)));
    });
  }
  Object.setPrototypeOf(promisified, Object.getPrototypeOf(original));
  Object.defineProperty(promisified, PROMISIFIED, { value: promisified, configurable: true });
  const { prototype, arguments: _arguments, caller, ...properties } = Object.getOwnPropertyDescriptors(original);
  return Object.defineProperties(promisified, properties);
}

promisify.custom = PROMISIFIED;

function callbackify(original) {
  validateFunction(original, "original");
  const { nextTick } = require("process");
  function falsyRejection(reason) {
    const error = errors().codedError(Error, "ERR_FALSY_VALUE_REJECTION", "Promise was rejected with falsy value");
    return Object.assign(error, { reason });
  }
  function callbackified(...args) {
    const callback = args.pop();
    validateFunction(callback, "last argument");
    original.apply(this, args).then(
      (value) => nextTick(() => callback.call(this, null, value)),
      (reason) => nextTick(() => callback.call(this, reason || falsyRejection(reason))),
    );
  }
  return Object.defineProperties(callbackified, {
    length: { value: original.length + 1 },
    name: { value: `${original.name}Callbackified` },
  });
}

function inherits(constructor, parent) {
  if (constructor === undefined || constructor === null) throw errors().invalidArgType("ctor", "function", constructor);
  if (parent === undefined || parent === null) throw errors().invalidArgType("superCtor", "function", parent);
  if (parent.prototype === undefined) throw errors().invalidArgType("superCtor.prototype", "object", undefined);
  Object.defineProperty(constructor, "super_", { value: parent, writable: true, configurable: true });
  Object.setPrototypeOf(constructor.prototype, parent.prototype);
}

/** The codes of the deprecations that have been warned of. */
const warnedCodes = new Set();

function deprecate(original, message, code = undefined, options = undefined) {
  if (code !== undefined) validateString(code, "code");
  let hasWarned = false;
  function deprecated(...args) {
    const process = require("process");
    if (!hasWarned && !process.noDeprecation && !warnedCodes.has(code)) {
      process.emitWarning(message, "DeprecationWarning", code);
      if (code !== undefined) warnedCodes.add(code);
      hasWarned = true;
    }
    return new.target ? Reflect.construct(original, args, new.target) : original.apply(this, args);
  }
  if (options?.modifyPrototype !== false) {
    Object.setPrototypeOf(deprecated, original);
    if (original.prototype) deprecated.prototype = original.prototype;
    Object.defineProperty(deprecated, "length", { value: original.length });
  }
  return deprecated;
}

/** A function that writes to the standard error if `NODE_DEBUG` names `section`. */
function debuglog(section, onFirstUse = undefined) {
  const process = require("process");
  const name = section.toUpperCase();
  const matches = (pattern) => new RegExp(`^${pattern.split("*").map(RegExp.escape).join(".*")}$`).test(name);
  const enabled = (process.env.NODE_DEBUG ?? "").toUpperCase().split(",").some(matches);
  let isUsed = false;
  function log(...args) {
    const isFirstUse = !isUsed;
    isUsed = true;
    if (isFirstUse) onFirstUse?.(log);
    if (enabled) process.stderr.write(`${name} ${process.pid}: ${format(...args)}\n`);
  }
  return Object.assign(log, { enabled });
}

async function aborted(signal, resource) {
  require("internal/validators").validateAbortSignal(signal ?? null, "signal");
  if (Object(resource) !== resource) throw errors().invalidArgType("resource", "object", resource);
  await new Promise((resolve) => require("internal/event_waiting").addAbortListener(signal, resolve));
}

function getCallSites(count = 10) {
  const frameCount = typeof count === "object" ? 10 : count;
  require("internal/validators").validateInteger(frameCount, "frameCount", 1, 200);
  return require("native/callers").callSites(frameCount);
}

function diff(actual, expected) {
  if (actual === expected) return [];
  const itemsOf = (value, name) => {
    const items = typeof value === "string" ? value.split("") : value;
    if (!Array.isArray(items)) throw errors().invalidArgType(name, "string", value);
    items.forEach((item, index) => validateString(item, `${name}[${index}]`));
    return items;
  };
  return require("internal/util/diff").diff(itemsOf(actual, "actual"), itemsOf(expected, "expected"));
}

/** The object whose properties are the defaults of `inspect` and the console. */
function makeDefaultOptions() {
  let current = setDefaultOptions({});
  const defaults = {};
  for (const name of Object.keys(current).filter((each) => each !== "stylize")) {
    Object.defineProperty(defaults, name, {
      enumerable: true,
      get: () => current[name],
      set: (value) => (current = setDefaultOptions({ [name]: value })),
    });
  }
  return Object.seal(defaults);
}

const defaultOptions = lazily(makeDefaultOptions);

Object.defineProperties(inspect, {
  colors: lazily(() => colors().COLORS),
  styles: lazily(() => colors().STYLES),
  defaultOptions: {
    get: defaultOptions.get,
    set(options) {
      validateObject(options, "options");
      Object.assign(defaultOptions.get(), options);
    },
  },
});

exports = module.exports = {
  TextDecoder,
  TextEncoder,
  _extend: (target, source) => Object.assign(target, source),
  aborted,
  callbackify,
  debug: debuglog,
  debuglog,
  deprecate,
  diff,
  format,
  formatWithOptions(options, ...args) {
    validateObject(options, "inspectOptions");
    return formatWithOptions(options, ...args);
  },
  getCallSites,
  getSystemErrorMap: () => systemErrors().getSystemErrorMap(),
  getSystemErrorMessage: (number) => systemErrors().getSystemErrorMessage(number),
  getSystemErrorName: (number) => systemErrors().getSystemErrorName(number),
  inherits,
  inspect,
  isArray: Array.isArray,
  isDeepStrictEqual(left, right, skipsPrototype = false) {
    return require("internal/assert/equality").isDeepEqual(left, right, skipsPrototype ? "structural" : "strict");
  },
  parseArgs: (config) => require("internal/util/parse_args").parseArgs(config),
  parseEnv: (text) => require("internal/util/parse_env").parseEnv(text),
  promisify,
  stripVTControlCharacters: (text) => colors().stripControls(text),
  styleText: (formats, text, options) => colors().styleText(formats, text, options),
  toUSVString: (text) => `${text}`.toWellFormed(),
};

Object.defineProperty(
  exports,
  "types",
  lazily(() => require("internal/types")),
);
