// `node:readline`

const { lazily } = require("internal/objects");
const { Interface } = require("internal/readline/interface");
const { validateFunction } = require("internal/validators");

const cursor = () => require("internal/readline/cursor");

/** Writes `controls`, unless there are none or there is no stream. */
function send(stream, controls, callback) {
  if (callback !== undefined) validateFunction(callback, "callback");
  if (stream !== undefined && stream !== null && controls !== "") return stream.write(controls, callback);
  if (callback !== undefined) require("process").nextTick(callback, null);
  return true;
}

function cursorTo(stream, x, y, callback) {
  if (typeof y === "function") return cursorTo(stream, x, undefined, y);
  const errors = require("internal/errors");
  if (Number.isNaN(x)) throw errors.invalidArgValue("x", x);
  if (Number.isNaN(y)) throw errors.invalidArgValue("y", y);
  if (typeof x !== "number" && typeof y === "number") {
    throw errors.codedError(TypeError, "ERR_INVALID_CURSOR_POS", "Cannot set cursor row without setting its column");
  }
  return send(stream, typeof x === "number" ? cursor().goTo(x, y) : "", callback);
}

exports = module.exports = {
  Interface,
  clearLine: (stream, direction, callback) => send(stream, cursor().eraseLine(direction), callback),
  clearScreenDown: (stream, callback) => send(stream, cursor().ERASE_BELOW, callback),
  createInterface: (...args) => new Interface(...args),
  cursorTo,
  emitKeypressEvents: (stream, rl) => require("internal/readline/keys").emitKeypressEvents(stream, rl),
  moveCursor: (stream, columns, rows, callback) => send(stream, cursor().move(columns, rows), callback),
};

Object.defineProperty(
  exports,
  "promises",
  lazily(() => require("readline/promises")),
);
