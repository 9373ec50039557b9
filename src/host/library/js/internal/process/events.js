// Makes `process` a real emitter, and gives the engine the hooks through which it emits.

const EventEmitter = require("events");
const { hooks } = require("native/process");
const process = require("process");

const errors = () => require("internal/errors");

const prototype = Object.create(EventEmitter.prototype);
Object.setPrototypeOf(process, prototype);
EventEmitter.call(process);

/** The descriptor of each signal that has a listener, by its number. */
const signalPipes = new Map();

const signalNumber = (name) => (typeof name === "string" ? require("native/signals").numbers[name] : undefined);

function namesOfSignal(number) {
  const { numbers } = require("native/signals");
  return Object.keys(numbers).filter((name) => numbers[name] === number);
}

/** A listener for a signal does not keep the program running. */
function startListening(name) {
  const number = signalNumber(name);
  if (number === undefined || signalPipes.has(number)) return;
  const loop = require("native/loop");
  const fd = require("native/signals").listen(number);
  signalPipes.set(number, fd);
  loop.setRef(fd, false);
  loop.whenReadable(fd, function deliver() {
    loop.whenReadable(fd, deliver);
    const count = require("native/io").readAvailable(fd)?.length ?? 0;
    for (let index = 0; index < count; index++) {
      for (const alias of namesOfSignal(number)) process.emit(alias, alias, number);
    }
  });
}

function stopListening(name) {
  const number = signalNumber(name);
  if (!signalPipes.has(number) || namesOfSignal(number).some((alias) => process.listenerCount(alias) > 0)) return;
  const fd = signalPipes.get(number);
  signalPipes.delete(number);
  require("native/signals").stopListening(number);
  require("native/loop").forget(fd);
  require("native/io").close(fd);
}

function printWarning(warning) {
  if (!(warning instanceof Error) || process.env.NODE_NO_WARNINGS === "1") return;
  const isTraced = warning.name === "DeprecationWarning" ? process.traceDeprecation : process.traceProcessWarnings;
  const code = warning.code ? `[${warning.code}] ` : "";
  const detail = typeof warning.detail === "string" ? `\n${warning.detail}` : "";
  process.stderr.write(`(stampede:${process.pid}) ${code}${isTraced ? warning.stack : warning}${detail}\n`);
}

// A script may have wrapped `on` or `emit` by now, and its wrapper would come back here. So neither is called:
// nothing is emitted until there is a listener for "newListener".
prototype.on.call(process, "warning", printWarning);
prototype.on.call(process, "removeListener", stopListening);
prototype.on.call(process, "newListener", startListening);

let captureCallback = null;

function setUncaughtExceptionCaptureCallback(callback) {
  if (callback !== null && typeof callback !== "function") {
    throw errors().invalidArgType("fn", ["function", "null"], callback);
  }
  if (callback !== null && captureCallback !== null) {
    const message = "A callback to capture uncaught exceptions is already set";
    throw errors().codedError(Error, "ERR_UNCAUGHT_EXCEPTION_CAPTURE_ALREADY_SET", message);
  }
  captureCallback = callback;
}

function hasUncaughtExceptionCaptureCallback() {
  return captureCallback !== null;
}

/** A reason that has no stack is wrapped in an error. */
function errorForRejection(reason) {
  if (typeof reason === "object" && reason !== null && Object.hasOwn(reason, "stack")) return reason;
  const shown = require("native/inspect").inspect(reason);
  const message = `A promise was rejected with the reason ${shown}, and not handled`;
  return errors().codedError(Error, "ERR_UNHANDLED_REJECTION", message);
}

// Each of these two says whether the program is to go on.

hooks.uncaughtException = (error, origin = "uncaughtException") => {
  process.emit("uncaughtExceptionMonitor", error, origin);
  if (captureCallback === null) return process.emit("uncaughtException", error, origin);
  captureCallback(error);
  return true;
};

hooks.unhandledRejection = (reason, promise) =>
  process.emit("unhandledRejection", reason, promise) ||
  hooks.uncaughtException(errorForRejection(reason), "unhandledRejection");

hooks.beforeExit = () => process.emit("beforeExit", process.exitCode ?? 0);

hooks.exit = () => {
  if (process._exiting) return;
  process._exiting = true;
  process.emit("exit", process.exitCode ?? 0);
};

module.exports = { hasUncaughtExceptionCaptureCallback, prototype, setUncaughtExceptionCaptureCallback };
