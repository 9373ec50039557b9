// The system's errors and signals, by their numbers and their names. As in node, an error's number is negative.

const { codedError, outOfRange } = require("internal/errors");
const { validateNumber } = require("internal/validators");
const native = require("native/os");

function getSystemErrorMap() {
  const map = new Map(native.errors().map(([number, name, description]) => [-number, [name, description]]));
  return map.set(-4094, ["UNKNOWN", "unknown error"]).set(-4095, ["EOF", "end of file"]);
}

const known = getSystemErrorMap();

function lookUp(errno) {
  validateNumber(errno, "err");
  if (errno >= 0 || !Number.isSafeInteger(errno)) throw outOfRange("err", "a negative integer", errno);
  return known.get(errno) ?? [`Unknown system error ${errno}`, `Unknown system error ${errno}`];
}

function getSystemErrorName(errno) {
  return lookUp(errno)[0];
}

function getSystemErrorMessage(errno) {
  return lookUp(errno)[1];
}

/** The number of the error that has this name. */
function errnoOf(code) {
  return [...known].find(([, [name]]) => name === code)[0];
}

/** An error such as "kill ESRCH". */
function systemError(errno, syscall) {
  const code = getSystemErrorName(errno);
  return Object.assign(new Error(`${syscall} ${code}`), { errno, code, syscall });
}

/** `signal` is a name or a number. */
function signalNumber(signal) {
  const { numbers } = require("native/signals");
  const number = typeof signal === "string" ? numbers[signal.toUpperCase()] : signal;
  if (Object.values(numbers).includes(number)) return number;
  throw codedError(TypeError, "ERR_UNKNOWN_SIGNAL", `Unknown signal: ${String(signal)}`);
}

function signalName(number) {
  const { numbers } = require("native/signals");
  return Object.keys(numbers).find((name) => numbers[name] === number) ?? "";
}

module.exports = {
  errnoOf,
  getSystemErrorMap,
  getSystemErrorMessage,
  getSystemErrorName,
  signalName,
  signalNumber,
  systemError,
};
