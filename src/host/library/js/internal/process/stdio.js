// Makes streams of `process.stdin`, `process.stdout` and `process.stderr`. Most scripts only write, or ask for `fd` or
// `isTTY`, so `stream` is not loaded until one asks for more.

const { inheritLazily } = require("internal/lazy");
const { isTerminal } = require("native/io");
const { stdin, stdout, stderr, writeOutput, writeErrors } = require("native/stdio");

const TERMINAL_KEYS = ["isTTY", "columns", "rows", "getColorDepth", "hasColors", "setRawMode"];

function prepare(stream, fd, choosePlainClass, chooseTerminalClass) {
  const isTTY = isTerminal(fd);
  stream.fd = fd;
  if (isTTY) stream.isTTY = true;
  stream._isStdio = true;
  function complete() {
    const Class = isTTY ? chooseTerminalClass() : choosePlainClass();
    Object.setPrototypeOf(stream, Class.prototype);
    Class.call(stream, fd);
  }
  inheritLazily(stream, complete, isTTY ? [] : TERMINAL_KEYS);
}

const pipes = () => require("internal/pipes");
const tty = () => require("tty");

stdout.write = writeOutput;
stderr.write = writeErrors;
prepare(
  stdin,
  0,
  () => pipes().Input,
  () => tty().ReadStream,
);
prepare(
  stdout,
  1,
  () => pipes().Output,
  () => tty().WriteStream,
);
prepare(
  stderr,
  2,
  () => pipes().Output,
  () => tty().WriteStream,
);
