// The calls of `node:fs` that are only a few native ones put together.

const { invalidArgType } = require("internal/errors");
const native = require("native/fs");

function truncateSync(path, length = 0) {
  const fd = native.openSync(path, "r+");
  try {
    native.ftruncateSync(fd, length);
  } finally {
    native.closeSync(fd);
  }
}

function validateViews(buffers) {
  if (!Array.isArray(buffers) || !buffers.every(ArrayBuffer.isView)) {
    throw invalidArgType("buffers", "ArrayBufferView[]", buffers);
  }
}

/** One read fills all the buffers, since a second might have to wait. */
function readvSync(fd, buffers, position = null) {
  validateViews(buffers);
  const bytes = new Uint8Array(buffers.reduce((sum, view) => sum + view.byteLength, 0));
  const count = native.readSync(fd, bytes, 0, bytes.length, position);
  let offset = 0;
  for (const view of buffers) {
    const part = bytes.subarray(offset, Math.min(offset + view.byteLength, count));
    new Uint8Array(view.buffer, view.byteOffset, view.byteLength).set(part);
    offset += view.byteLength;
  }
  return count;
}

function writevSync(fd, buffers, position = null) {
  validateViews(buffers);
  const parts = buffers.map((view) => new Uint8Array(view.buffer, view.byteOffset, view.byteLength));
  return native.writeSync(fd, require("buffer").Buffer.concat(parts), { position });
}

function mkdtempDisposableSync(prefix, options) {
  const path = native.mkdtempSync(prefix, options);
  const absolute = require("path").resolve(String(path));
  const remove = () => native.rmSync(absolute, { recursive: true, force: true });
  return { path, remove, [Symbol.dispose]: remove };
}

/** The whole file is read at once. */
async function openAsBlob(path, options = {}) {
  return new (require("buffer").Blob)([native.readFileSync(path)], { type: options.type });
}

/** A path that may have been given as a `Buffer` or a URL, as a string. */
function pathText(path, name = "path") {
  if (typeof path === "string") return path;
  if (path instanceof Uint8Array) return require("buffer").Buffer.from(path).toString();
  if (typeof path?.href === "string") return require("url").fileURLToPath(path);
  throw invalidArgType(name, ["string", "Buffer", "URL"], path);
}

/** What `work` gives, or nothing if the system refuses it, as it does for a file that has gone. */
function ifPossible(work) {
  try {
    return work();
  } catch (error) {
    if (error.syscall === undefined) throw error;
  }
}

module.exports = { ifPossible, mkdtempDisposableSync, openAsBlob, pathText, readvSync, truncateSync, writevSync };
