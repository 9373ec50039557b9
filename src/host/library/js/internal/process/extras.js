// The methods of `process` that few programs call.

const { invalidArgType } = require("internal/errors");
const { validateNumber, validateObject, validateString } = require("internal/validators");
const process = require("process");

function availableMemory() {
  return require("native/os").freemem();
}

function cpuUsage(earlier = { user: 0, system: 0 }) {
  validateObject(earlier, "prevValue");
  validateNumber(earlier.user, "prevValue.user", 0);
  validateNumber(earlier.system, "prevValue.system", 0);
  const { userCPUTime, systemCPUTime } = process.resourceUsage();
  return { user: userCPUTime - earlier.user, system: systemCPUTime - earlier.system };
}

/** The options of `emitWarning`, which come in an object or one by one. */
function warningOptions(type, code, ctor) {
  if (typeof type === "object" && type !== null && !Array.isArray(type)) return type;
  if (typeof type === "function") return { ctor: type };
  return typeof code === "function" ? { type, ctor: code } : { type, code, ctor };
}

function emitWarning(warning, ...rest) {
  const { type, code, ctor, detail } = warningOptions(...rest);
  if (type !== undefined) validateString(type, "type");
  if (code !== undefined) validateString(code, "code");
  if (typeof warning === "string") {
    warning = new Error(warning);
    warning.name = type || "Warning";
    if (code !== undefined) warning.code = code;
    if (typeof detail === "string") warning.detail = detail;
    Error.captureStackTrace(warning, ctor ?? process.emitWarning);
  } else if (!(warning instanceof Error)) {
    throw invalidArgType("warning", ["Error", "string"], warning);
  }
  const isDeprecation = warning.name === "DeprecationWarning";
  if (isDeprecation && process.noDeprecation) return;
  process.nextTick(() => {
    if (isDeprecation && process.throwDeprecation) throw warning;
    process.emit("warning", warning);
  });
}

function kill(pid, signal = undefined) {
  // A string of digits will do.
  if (pid != (pid | 0)) throw invalidArgType("pid", "number", pid);
  const { signalNumber, systemError } = require("internal/system_errors");
  const failure = require("native/signals").send(
    pid,
    Number.isInteger(signal) ? signal : signalNumber(signal || "SIGTERM"),
  );
  if (failure !== 0) throw systemError(failure, "kill");
  return true;
}

/** A variable that is set already keeps its value. */
function loadEnvFile(path = ".env") {
  const variables = require("util").parseEnv(require("native/fs").readFileSync(path, "utf8"));
  for (const [name, value] of Object.entries(variables)) {
    if (!Object.hasOwn(process.env, name)) process.env[name] = value;
  }
}

function openStdin() {
  return process.stdin.resume();
}

module.exports = { availableMemory, cpuUsage, emitWarning, kill, loadEnvFile, openStdin };
