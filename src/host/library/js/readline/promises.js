// `node:readline/promises`

const { ERASE_BELOW, eraseLine, goTo, move } = require("internal/readline/cursor");
const { Interface: CallbackInterface, whenAnswered } = require("internal/readline/interface");
const { validateInteger } = require("internal/validators");

class Interface extends CallbackInterface {
  question(query, options = undefined) {
    return whenAnswered(this, query, options);
  }
}

/** Movements of the cursor, which are written together by `commit`. */
class Readline {
  #stream;
  #commitsAtOnce;
  #pending = "";

  constructor(stream, options = undefined) {
    if (typeof stream?.write !== "function")
      throw require("internal/errors").invalidArgType("stream", "Writable", stream);
    this.#stream = stream;
    this.#commitsAtOnce = Boolean(options?.autoCommit);
  }

  #add(controls) {
    if (this.#commitsAtOnce) require("process").nextTick(() => this.#stream.write(controls));
    else this.#pending += controls;
    return this;
  }

  cursorTo(x, y = undefined) {
    validateInteger(x, "x");
    if (y !== undefined && y !== null) validateInteger(y, "y");
    return this.#add(goTo(x, y));
  }

  moveCursor(dx, dy) {
    validateInteger(dx, "dx");
    validateInteger(dy, "dy");
    return this.#add(move(dx, dy));
  }

  clearLine(direction) {
    validateInteger(direction, "dir", -1, 1);
    return this.#add(eraseLine(direction));
  }

  clearScreenDown() {
    return this.#add(ERASE_BELOW);
  }

  commit() {
    const controls = this.#pending;
    this.#pending = "";
    return new Promise((resolve) => this.#stream.write(controls, resolve));
  }

  rollback() {
    this.#pending = "";
    return this;
  }
}

module.exports = { Interface, Readline, createInterface: (...args) => new Interface(...args) };
