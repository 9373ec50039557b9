// The calls of `node:fs` that take a callback. Each does its work at once, and reports in a later turn of the event
// loop. Only what could be kept waiting, by a pipe or a terminal, waits in the loop first.

const { validateAbortSignal, validateFunction, validateInteger } = require("internal/validators");
const native = require("native/fs");
const { readAvailable } = require("native/io");
const { defer, whenReadable, whenWritable } = require("native/loop");

const errors = () => require("internal/errors");
const bufferClass = () => require("buffer").Buffer;

const DEFAULT_READ_SIZE = 16384;

/** Removes the callback from the end of `args`, where only `undefined` may follow it. */
function takeCallback(args) {
  while (args.length > 1 && args.at(-1) === undefined) args.pop();
  const callback = args.pop();
  validateFunction(callback, "cb");
  return callback;
}

/** Node throws for a bad argument at once, and gives the callback any other error. */
const isMisuse = (error) => error instanceof TypeError || error?.code === "ERR_OUT_OF_RANGE";

/** Does `work` now, and gives its outcome to `callback` later. */
function perform(work, callback) {
  let result;
  try {
    result = work();
  } catch (error) {
    if (isMisuse(error)) throw error;
    defer(() => callback(error));
    return;
  }
  defer(() => (result === undefined ? callback(null) : callback(null, result)));
}

function callbackForm(synchronous) {
  return (...args) => {
    const callback = takeCallback(args);
    perform(() => synchronous(...args), callback);
  };
}

for (const [name, synchronous] of Object.entries(native)) {
  if (name.endsWith("Sync")) exports[name.slice(0, -"Sync".length)] = callbackForm(synchronous);
}

exports.glob = callbackForm((...args) => require("internal/fs/glob").globSync(...args));
exports.opendir = callbackForm((...args) => require("internal/fs/dir").opendirSync(...args));
exports.truncate = callbackForm((...args) => require("internal/fs/sync").truncateSync(...args));

function throwIfFailed(error) {
  if (error) throw error;
}

exports.close = (fd, callback = throwIfFailed) => {
  validateFunction(callback, "cb");
  perform(() => native.closeSync(fd), callback);
};

exports.exists = (path, callback) => {
  validateFunction(callback, "cb");
  perform(
    () => native.existsSync(path),
    (error, exists) => callback(exists === true),
  );
};

exports.cp = (...args) => {
  const callback = takeCallback(args);
  const copied = require("internal/fs/copy").cp(...args);
  copied.then(
    () => defer(() => callback(null)),
    (error) => defer(() => callback(error)),
  );
};

/** Once `fd` is ready, gives `callback` the count that `work` returns, and `data`. */
function transfer(whenReady, fd, data, work, callback) {
  validateInteger(fd, "fd", 0, 2 ** 31 - 1);
  let count;
  function attempt() {
    try {
      count = work();
    } catch (error) {
      return error;
    }
    return null;
  }
  if (mayWait(fd)) {
    whenReady(fd, () => callback(attempt(), count ?? 0, data));
    return;
  }
  const error = attempt();
  if (isMisuse(error)) throw error;
  defer(() => callback(error, count ?? 0, data));
}

function mayWait(fd) {
  try {
    const stats = native.fstatSync(fd);
    return stats.isFIFO() || stats.isSocket() || stats.isCharacterDevice();
  } catch {
    // Using the descriptor will fail in the same way.
    return false;
  }
}

exports.read = (fd, ...args) => {
  const callback = takeCallback(args);
  if (args.length <= 1 && !ArrayBuffer.isView(args[0])) {
    const options = args[0] ?? {};
    args = [options.buffer ?? bufferClass().alloc(DEFAULT_READ_SIZE), options];
  }
  transfer(whenReadable, fd, args[0], () => native.readSync(fd, ...args), callback);
};

exports.write = (fd, ...args) => {
  const callback = takeCallback(args);
  transfer(whenWritable, fd, args[0], () => native.writeSync(fd, ...args), callback);
};

exports.readv = (fd, ...args) => {
  const callback = takeCallback(args);
  transfer(whenReadable, fd, args[0], () => require("internal/fs/sync").readvSync(fd, ...args), callback);
};

exports.writev = (fd, ...args) => {
  const callback = takeCallback(args);
  transfer(whenWritable, fd, args[0], () => require("internal/fs/sync").writevSync(fd, ...args), callback);
};

function throwIfAborted(signal) {
  validateAbortSignal(signal, "options.signal");
  if (signal?.aborted) throw errors().abortedBy(signal);
}

/** `callback`, which is given an error in place of its results if `signal` has been aborted by then. */
function abortable(signal, callback) {
  return signal
    ? (...results) => (signal.aborted ? callback(errors().abortedBy(signal)) : callback(...results))
    : callback;
}

/** Reads a pipe or a terminal to its end. */
function collect(fd, options, callback) {
  const chunks = [];
  function result() {
    const encoding = typeof options === "string" ? options : options?.encoding;
    const bytes = bufferClass().concat(chunks);
    return encoding && encoding !== "buffer" ? bytes.toString(encoding) : bytes;
  }
  whenReadable(fd, function receive() {
    let contents;
    try {
      throwIfAborted(options?.signal);
      const chunk = readAvailable(fd);
      if (chunk !== null) {
        if (chunk !== undefined) chunks.push(chunk);
        whenReadable(fd, receive);
        return;
      }
      contents = result();
    } catch (error) {
      callback(error);
      return;
    }
    callback(null, contents);
  });
}

exports.readFile = (...args) => {
  const given = takeCallback(args);
  const [path, options] = args;
  const callback = abortable(options?.signal, given);
  const isOwn = typeof path !== "number";
  let fd;
  try {
    throwIfAborted(options?.signal);
    fd = isOwn ? native.openSync(path, options?.flag) : path;
  } catch (error) {
    if (isMisuse(error)) throw error;
    defer(() => callback(error));
    return;
  }
  if (mayWait(fd)) {
    collect(fd, options, (...results) => {
      if (isOwn) native.closeSync(fd);
      callback(...results);
    });
    return;
  }
  try {
    perform(() => native.readFileSync(fd, options), callback);
  } finally {
    if (isOwn) native.closeSync(fd);
  }
};

for (const name of ["appendFile", "writeFile"]) {
  exports[name] = (...args) => {
    const callback = takeCallback(args);
    const signal = args[2]?.signal;
    function work() {
      throwIfAborted(signal);
      native[`${name}Sync`](...args);
    }
    perform(work, abortable(signal, callback));
  };
}

/** Calls the function of this name here, and gives a promise of what `shape` makes of its results. */
function promiseOf(name, args, shape = (result) => result) {
  return new Promise((resolve, reject) => {
    exports[name](...args, (error, ...results) => (error ? reject(error) : resolve(shape(...results))));
  });
}

exports.existsPromise = (path) => new Promise((resolve) => exports.exists(path, resolve));
exports.readPromise = (...args) => promiseOf("read", args, (bytesRead, buffer) => ({ bytesRead, buffer }));
exports.readvPromise = (...args) => promiseOf("readv", args, (bytesRead, buffers) => ({ bytesRead, buffers }));
exports.writePromise = (...args) => promiseOf("write", args, (bytesWritten, buffer) => ({ bytesWritten, buffer }));
exports.writevPromise = (...args) => promiseOf("writev", args, (bytesWritten, buffers) => ({ bytesWritten, buffers }));
exports.promiseOf = promiseOf;
exports.throwIfAborted = throwIfAborted;
