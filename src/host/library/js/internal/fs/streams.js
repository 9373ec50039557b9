// The workings of `fs.ReadStream` and `fs.WriteStream`. They call the functions that `node:fs` has at the time, or
// those of the option `fs`, so that a package's replacements take effect.

const { Buffer } = require("buffer");
const { codedError, invalidArgType, invalidArgValue, outOfRange } = require("internal/errors");
const { defineMembers, inherit } = require("internal/objects");
const { validateBoolean, validateInteger } = require("internal/validators");
const { Readable, Writable, finished } = require("stream");

/** The key of the functions that a stream calls, and of what it has in progress. */
const fileKey = Symbol("file");

function optionsOf(given) {
  if (typeof given !== "string" && typeof given !== "object" && given !== undefined) {
    throw invalidArgType("options", ["string", "object"], given);
  }
  const options = typeof given === "string" ? { encoding: given } : { ...given };
  if (options.encoding && !Buffer.isEncoding(options.encoding)) {
    throw invalidArgValue("encoding", options.encoding, "is invalid encoding");
  }
  options.autoDestroy = options.autoClose ?? true;
  return options;
}

/** The functions of `node:fs`, but for closing a `FileHandle`, which has to know of it. */
function operationsForHandle(handle) {
  const close = (fd, callback) => handle.close().then(() => callback(), callback);
  return { __proto__: require("fs"), close };
}

/** Sets the fields that both kinds of stream have. */
function attach(stream, path, options, defaultFlags) {
  const file = { operations: options.fs ?? require("fs"), isBusy: false, whenIdle: undefined, mustFlush: false };
  stream[fileKey] = file;
  if (options.fd === undefined || options.fd === null) {
    stream.fd = null;
    stream.path = path instanceof Uint8Array ? path : require("internal/fs/sync").pathText(path);
    stream.flags = options.flags ?? defaultFlags;
    stream.mode = options.mode ?? 0o666;
  } else if (typeof options.fd === "number") {
    validateInteger(options.fd, "fd", 0, 2 ** 31 - 1);
    stream.fd = options.fd;
  } else if (options.fd instanceof require("internal/fs/file_handle").FileHandle) {
    stream.fd = options.fd.fd;
    file.operations = operationsForHandle(options.fd);
    options.fd.once("close", () => stream.close());
  } else {
    throw invalidArgType("options.fd", ["number", "FileHandle"], options.fd);
  }
  if (options.start !== undefined) validateInteger(options.start, "start", 0);
  stream.start = options.start;
  stream.pos = options.start;
}

/** Makes a call on the open file. If the stream is destroyed meanwhile, the file is closed once the call is over. */
function operate(stream, name, args, callback) {
  const file = stream[fileKey];
  file.isBusy = true;
  file.operations[name](stream.fd, ...args, (error, count) => {
    file.isBusy = false;
    file.whenIdle?.();
    callback(error, count);
  });
}

function closeFile(stream, cause, callback) {
  const { fd } = stream;
  if (fd === null) return callback(cause);
  stream.fd = null;
  const { operations, mustFlush } = stream[fileKey];
  const close = (earlier) => operations.close(fd, (error) => callback(error ?? earlier ?? cause));
  if (mustFlush) operations.fsync(fd, close);
  else close();
}

/** Waits for an `open` method of a subclass's own, which reports by an event. */
function openBySubclass(stream, callback) {
  const { emit } = stream;
  stream.emit = function (name, ...args) {
    if (name !== "open" && name !== "error") return emit.call(this, name, ...args);
    stream.emit = emit;
    callback(name === "error" ? args[0] : undefined);
    return name === "open" && emit.call(this, name, ...args);
  };
  stream.open();
}

const sharedMembers = {
  /** Only a subclass's replacement of this is ever called. */
  open() {},

  _construct(callback) {
    if (typeof this.fd === "number") return callback();
    if (this.open !== sharedMembers.open) return openBySubclass(this, callback);
    this[fileKey].operations.open(this.path, this.flags, this.mode, (error, fd) => {
      if (error) return callback(error);
      this.fd = fd;
      callback();
      this.emit("open", fd);
      this.emit("ready");
    });
  },

  _destroy(error, callback) {
    const file = this[fileKey];
    if (!file.isBusy) return closeFile(this, error, callback);
    file.whenIdle = () => closeFile(this, error, callback);
  },

  get pending() {
    return this.fd === null;
  },

  get autoClose() {
    return (this._readableState ?? this._writableState)?.autoDestroy;
  },

  set autoClose(value) {
    (this._readableState ?? this._writableState).autoDestroy = value;
  },
};

function FileReader(path, given) {
  const options = optionsOf(given);
  attach(this, path, options, "r");
  this.end = options.end ?? Infinity;
  if (this.end !== Infinity) validateInteger(this.end, "end", 0);
  if (this.start > this.end) throw outOfRange("start", `<= "end" (here: ${this.end})`, this.start);
  this.bytesRead = 0;
  Readable.call(this, { ...options, highWaterMark: options.highWaterMark ?? 64 * 1024 });
}

inherit(FileReader, Readable);
defineMembers(FileReader.prototype, sharedMembers);

defineMembers(FileReader.prototype, {
  _read(wanted) {
    const size = Math.min(wanted, this.end - (this.pos ?? this.bytesRead) + 1);
    if (size <= 0) {
      this.push(null);
      return;
    }
    const buffer = Buffer.allocUnsafeSlow(size);
    operate(this, "read", [buffer, 0, size, this.pos], (error, count) => {
      if (this.destroyed) return;
      if (error) return this.autoClose ? this.destroy(error) : this.emit("error", error);
      if (count === 0) return this.push(null);
      if (this.pos !== undefined) this.pos += count;
      this.bytesRead += count;
      // A part of the buffer would keep all of it alive.
      this.push(count === size ? buffer : Buffer.from(buffer.subarray(0, count)));
    });
  },

  close(callback = undefined) {
    if (typeof callback === "function") finished(this, callback);
    this.destroy();
  },
});

function FileWriter(path, given) {
  const options = optionsOf(given);
  attach(this, path, options, "w");
  validateBoolean(options.flush ?? false, "options.flush");
  this[fileKey].mustFlush = options.flush;
  this.bytesWritten = 0;
  Writable.call(this, { ...options, decodeStrings: true });
  if (options.encoding) this.setDefaultEncoding(options.encoding);
}

inherit(FileWriter, Writable);
defineMembers(FileWriter.prototype, sharedMembers);

defineMembers(FileWriter.prototype, {
  _write(bytes, encoding, callback) {
    operate(this, "write", [bytes, 0, bytes.length, this.pos], (error, count) => {
      if (error) return callback(error);
      if (this.destroyed) {
        return callback(codedError(Error, "ERR_STREAM_DESTROYED", "Cannot call write after a stream was destroyed"));
      }
      if (this.pos !== undefined) this.pos += count;
      this.bytesWritten += count;
      if (count < bytes.length) this._write(bytes.subarray(count), encoding, callback);
      else callback();
    });
  },

  _writev(writes, callback) {
    FileWriter.prototype._write.call(this, Buffer.concat(writes.map((write) => write.chunk)), "buffer", callback);
  },

  close(callback = undefined) {
    if (callback && this.closed) return require("process").nextTick(callback);
    if (callback) this.once("close", callback);
    if (!this.autoClose) this.once("finish", () => this.destroy());
    this.end();
  },

  destroySoon() {
    this.end();
  },
});

module.exports = { FileReader, FileWriter };
