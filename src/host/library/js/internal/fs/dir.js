// `Dir`: a folder whose entries are taken one at a time. They are all listed when it is opened.

const native = require("native/fs");

const errors = () => require("internal/errors");

/** Gives the outcome of `work` to `callback` in a later turn, or without one gives a promise of it. */
function later(work, callback) {
  const { defer } = require("native/loop");
  if (callback !== undefined) require("internal/validators").validateFunction(callback, "callback");
  const outcome = new Promise((resolve) => resolve(work()));
  if (callback === undefined) return outcome.finally(() => new Promise(defer));
  outcome.then(
    (result) => defer(() => callback(null, result)),
    (error) => defer(() => callback(error)),
  );
}

class Dir {
  #path;
  /** Those that are left, last first. It is `null` once the folder is closed. */
  #entries;

  constructor(path, entries) {
    this.#path = path;
    this.#entries = entries.reverse();
  }

  get path() {
    return this.#path;
  }

  #requireOpen() {
    if (this.#entries === null) throw errors().codedError(Error, "ERR_DIR_CLOSED", "Directory handle was closed");
  }

  readSync() {
    this.#requireOpen();
    return this.#entries.pop() ?? null;
  }

  closeSync() {
    this.#requireOpen();
    this.#entries = null;
  }

  read(callback = undefined) {
    return later(() => this.readSync(), callback);
  }

  close(callback = undefined) {
    return later(() => this.closeSync(), callback);
  }

  async *entries() {
    try {
      for (let entry = await this.read(); entry !== null; entry = this.readSync()) yield entry;
    } finally {
      this.#entries = null;
    }
  }

  [Symbol.asyncIterator]() {
    return this.entries();
  }

  [Symbol.dispose]() {
    this.#entries = null;
  }

  async [Symbol.asyncDispose]() {
    this.#entries = null;
  }
}

function opendirSync(path, options = undefined) {
  const {
    encoding,
    recursive,
    bufferSize = 32,
  } = typeof options === "string" ? { encoding: options } : (options ?? {});
  require("internal/validators").validateInteger(bufferSize, "options.bufferSize", 1, 2 ** 32 - 1);
  try {
    return new Dir(path, native.readdirSync(path, { encoding, recursive, withFileTypes: true }));
  } catch (error) {
    if (error.syscall === "scandir") {
      error.syscall = "opendir";
      error.message = error.message.replace("scandir", "opendir");
    }
    throw error;
  }
}

module.exports = { Dir, opendirSync };
