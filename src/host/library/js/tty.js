// `node:tty`. Most packages want only `isatty`, so the streams under its two classes are loaded when they are needed.

const { extendLazily } = require("internal/lazy");
const { defineMembers } = require("internal/objects");
const { isTerminal, setRawMode, terminalSize } = require("native/io");
const process = require("process");

const pipes = () => require("internal/pipes");

function isatty(fd) {
  return isTerminal(fd);
}

function requireTerminal(fd) {
  require("internal/validators").validateInteger(fd, "fd", 0, 2 ** 31 - 1);
  if (isTerminal(fd)) return;
  throw require("internal/errors").codedError(Error, "ERR_TTY_INIT_FAILED", `Descriptor ${fd} is not a terminal`);
}

function ReadStream(fd, options = undefined) {
  if (!(this instanceof ReadStream)) return new ReadStream(fd, options);
  requireTerminal(fd);
  pipes().Input.call(this, fd, options);
  this.isRaw = false;
  this.isTTY = true;
}

defineMembers(ReadStream.prototype, {
  setRawMode(isRaw) {
    setRawMode(this.fd, isRaw);
    this.isRaw = Boolean(isRaw);
    return this;
  },
});

function WriteStream(fd) {
  if (!(this instanceof WriteStream)) return new WriteStream(fd);
  requireTerminal(fd);
  pipes().Output.call(this, fd);
  this.isTTY = true;
  [this.columns, this.rows] = terminalSize(fd) ?? [];
  if (!require("native/process").isSandboxed) process.on("SIGWINCH", () => noticeResize(this));
}

function noticeResize(stream) {
  const [columns, rows] = terminalSize(stream.fd) ?? [];
  if (columns === stream.columns && rows === stream.rows) return;
  stream.columns = columns;
  stream.rows = rows;
  stream.emit("resize");
}

const FORCED_DEPTHS = { __proto__: null, "": 4, true: 4, 1: 4, 2: 8, 3: 24 };

/** The bits of colour that the variables in `env` promise. */
function getColorDepth(env = process.env) {
  if (env.FORCE_COLOR !== undefined) return FORCED_DEPTHS[env.FORCE_COLOR] ?? 1;
  if (env.NO_COLOR || env.NODE_DISABLE_COLORS || env.TERM === "dumb") return 1;
  if (env.TMUX || env.COLORTERM === "truecolor" || env.COLORTERM === "24bit") return 24;
  const name = env.TERM ?? "";
  if (/truecolor|kitty/.test(name) || env.TERM_PROGRAM === "iTerm.app") return 24;
  if (name.startsWith("xterm-256") || env.TERM_PROGRAM === "Apple_Terminal") return 8;
  return env.COLORTERM || /ansi|color|linux|direct|^(con|rxvt|screen|xterm|vt100|vt220)/i.test(name) ? 4 : 1;
}

defineMembers(WriteStream.prototype, {
  getColorDepth,

  hasColors(count = 16, env = undefined) {
    if (typeof count === "object" && env === undefined) return 2 ** getColorDepth(count) >= 16;
    require("internal/validators").validateInteger(count, "count", 2);
    return 2 ** getColorDepth(env) >= count;
  },

  getWindowSize() {
    return [this.columns, this.rows];
  },
});

for (const name of ["clearLine", "clearScreenDown", "cursorTo", "moveCursor"]) {
  defineMembers(WriteStream.prototype, {
    [name](...args) {
      return require("readline")[name](this, ...args);
    },
  });
}

extendLazily(ReadStream, () => pipes().Input);
extendLazily(WriteStream, () => pipes().Output);

module.exports = { isatty, ReadStream, WriteStream };
