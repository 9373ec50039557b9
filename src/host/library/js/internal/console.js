// `console.Console`: a console that writes to streams of the caller's choosing.

const { codedError, invalidArgValue } = require("internal/errors");
const { validateInteger, validateObject } = require("internal/validators");
const native = require("native/console");
const { format, formatWithOptions, inspect } = require("native/inspect");
const { performance } = require("native/web");
const process = require("process");

const stateKey = Symbol("state");

function ignore() {}

function requireWritable(stream, name) {
  if (typeof stream?.write === "function") return;
  throw codedError(TypeError, "ERR_CONSOLE_WRITABLE_STREAM", `Console expects a writable stream instance for ${name}`);
}

/** `new Console(options)` or `new Console(stdout, stderr, ignoreErrors)` */
function Console(...args) {
  if (!(this instanceof Console)) return new Console(...args);
  const hasOptions = args[0] && typeof args[0].write !== "function";
  const options = hasOptions ? args[0] : { stdout: args[0], stderr: args[1], ignoreErrors: args[2] };
  const { stdout, stderr = stdout, ignoreErrors = true, colorMode = "auto", groupIndentation = 2 } = options;
  requireWritable(stdout, "stdout");
  requireWritable(stderr, "stderr");
  if (typeof colorMode !== "boolean" && colorMode !== "auto") throw invalidArgValue("colorMode", colorMode);
  validateInteger(groupIndentation, "groupIndentation", 0, 1000);
  const { inspectOptions = {} } = options;
  validateObject(inspectOptions, "options.inspectOptions");
  const state = { stdout, stderr, ignoreErrors, colorMode, groupIndentation, inspectOptions };
  Object.defineProperty(this, stateKey, { value: { ...state, indent: "", counts: new Map(), stopwatches: new Map() } });
  // A subclass's methods are the ones that are bound.
  for (const name of Object.keys(Console.prototype)) this[name] = this[name].bind(this);
}

Object.defineProperty(Console, Symbol.hasInstance, {
  value(object) {
    return (
      (this === Console && object === native.console) || Object.prototype.isPrototypeOf.call(this.prototype, object)
    );
  },
});

function optionsFor(state, stream) {
  const colors = state.colorMode === "auto" ? stream.isTTY && (stream.getColorDepth?.() ?? 4) > 2 : state.colorMode;
  return { colors: Boolean(colors), ...state.inspectOptions };
}

function writeLine(state, stream, text) {
  const line = `${state.indent}${state.indent ? text.replaceAll("\n", `\n${state.indent}`) : text}\n`;
  if (!state.ignoreErrors) {
    stream.write(line);
    return;
  }
  try {
    stream.write(line, (error) => error && stream.once?.("error", ignore));
  } catch (error) {
    // A full stack is not the stream's failure.
    if (error instanceof RangeError) throw error;
  }
}

function print(console, streamName, values) {
  const state = console[stateKey];
  writeLine(state, state[streamName], formatWithOptions(optionsFor(state, state[streamName]), ...values));
}

/** Writes the time on a stopwatch, and says whether there is one with this label. */
function reportTime(console, method, label, details) {
  const start = console[stateKey].stopwatches.get(label);
  if (start === undefined) {
    process.emitWarning(`No such label '${label}' for console.${method}()`);
    return false;
  }
  const elapsed = performance.now() - start;
  const shown = elapsed >= 1000 ? `${(elapsed / 1000).toFixed(3)}s` : `${Number(elapsed.toFixed(3))}ms`;
  console.log("%s: %s", label, shown, ...details);
  return true;
}

const methods = {
  log(...values) {
    print(this, "stdout", values);
  },

  warn(...values) {
    print(this, "stderr", values);
  },

  dir(value, options) {
    const state = this[stateKey];
    writeLine(
      state,
      state.stdout,
      inspect(value, { customInspect: false, ...optionsFor(state, state.stdout), ...options }),
    );
  },

  time(label = "default") {
    const { stopwatches } = this[stateKey];
    if (stopwatches.has(`${label}`)) process.emitWarning(`Label '${label}' already exists for console.time()`);
    else stopwatches.set(`${label}`, performance.now());
  },

  timeEnd(label = "default") {
    if (reportTime(this, "timeEnd", `${label}`, [])) this[stateKey].stopwatches.delete(`${label}`);
  },

  timeLog(label = "default", ...details) {
    reportTime(this, "timeLog", `${label}`, details);
  },

  trace(...values) {
    const report = { name: "Trace", message: format(...values) };
    Error.captureStackTrace(report, methods.trace);
    this.error(report.stack);
  },

  assert(condition, ...values) {
    if (condition) return;
    if (typeof values[0] === "string") this.warn(`Assertion failed: ${values[0]}`, ...values.slice(1));
    else this.warn("Assertion failed", ...values);
  },

  clear() {
    const { stdout } = this[stateKey];
    if (stdout.isTTY && process.env.TERM !== "dumb") stdout.write("\x1b[1;1H\x1b[0J");
  },

  count(label = "default") {
    const { counts } = this[stateKey];
    const count = (counts.get(`${label}`) ?? 0) + 1;
    counts.set(`${label}`, count);
    this.log(`${label}: ${count}`);
  },

  countReset(label = "default") {
    if (!this[stateKey].counts.delete(`${label}`)) process.emitWarning(`Count for '${label}' does not exist`);
  },

  group(...values) {
    if (values.length > 0) this.log(...values);
    this[stateKey].indent += " ".repeat(this[stateKey].groupIndentation);
  },

  groupEnd() {
    this[stateKey].indent = this[stateKey].indent.slice(this[stateKey].groupIndentation);
  },

  table(data, columns) {
    this.log(native.drawTable(data, columns) ?? data);
  },
};

Object.assign(Console.prototype, methods, {
  debug: methods.log,
  dirxml: methods.log,
  error: methods.warn,
  groupCollapsed: methods.group,
  info: methods.log,
});

module.exports = { Console };
