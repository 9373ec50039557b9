// `FileHandle`: an open file, whose methods give promises.

const EventEmitter = require("events");
const { bare } = require("internal/objects");
const callbacks = require("internal/fs/callbacks");

const { promiseOf } = callbacks;

class FileHandle extends EventEmitter {
  #fd;
  #closing;

  constructor(fd) {
    super();
    this.#fd = fd;
  }

  get fd() {
    return this.#fd;
  }

  /** The descriptor, for the system call of this name. It throws if the file has been closed. */
  #open(syscall) {
    if (this.#fd === -1) throw Object.assign(new Error("file closed"), { code: "EBADF", syscall });
    return this.#fd;
  }

  async #call(name, ...args) {
    return promiseOf(name, [this.#open(name), ...args]);
  }

  appendFile(data, options) {
    return this.writeFile(data, options);
  }

  chmod(mode) {
    return this.#call("fchmod", mode);
  }

  chown(uid, gid) {
    return this.#call("fchown", uid, gid);
  }

  datasync() {
    return this.#call("fdatasync");
  }

  sync() {
    return this.#call("fsync");
  }

  stat(options) {
    return this.#call("fstat", options);
  }

  truncate(length = 0) {
    return this.#call("ftruncate", length);
  }

  utimes(atime, mtime) {
    return this.#call("futimes", atime, mtime);
  }

  readFile(options) {
    return this.#call("readFile", options);
  }

  async writeFile(data, options) {
    this.#open("writeFile");
    return require("fs/promises").writeFile(this, data, options);
  }

  /** Unlike `fs.read`, this takes a length that is left out to mean the rest of the buffer. */
  async read(buffer, offset, length, position) {
    const fd = this.#open("read");
    if (!ArrayBuffer.isView(buffer)) return bare(await callbacks.readPromise(fd, buffer ?? {}));
    const options =
      typeof offset === "object" && offset !== null ? offset : { offset, length: length ?? undefined, position };
    return bare(await callbacks.readPromise(fd, buffer, options));
  }

  async readv(buffers, position) {
    return bare(await callbacks.readvPromise(this.#open("readv"), buffers, position));
  }

  async write(...args) {
    return bare(await callbacks.writePromise(this.#open("write"), ...args));
  }

  async writev(buffers, position) {
    return bare(await callbacks.writevPromise(this.#open("writev"), buffers, position));
  }

  createReadStream(options) {
    return require("fs").createReadStream(undefined, { ...options, fd: this });
  }

  createWriteStream(options) {
    return require("fs").createWriteStream(undefined, { ...options, fd: this });
  }

  readLines(options) {
    return require("readline").createInterface({ input: this.createReadStream(options), crlfDelay: Infinity });
  }

  readableWebStream({ autoClose = false } = {}) {
    return require("stream").Readable.toWeb(this.createReadStream({ autoClose }));
  }

  close() {
    if (this.#fd !== -1) {
      this.#closing = promiseOf("close", [this.#fd]);
      this.#fd = -1;
      this.emit("close");
    }
    return this.#closing;
  }

  [Symbol.asyncDispose]() {
    return this.close();
  }
}

function descriptorOrPath(file) {
  return file instanceof FileHandle ? file.fd : file;
}

module.exports = { FileHandle, descriptorOrPath };
