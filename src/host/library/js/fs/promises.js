// `node:fs/promises`

const { constants } = require("native/fs");

let loadedCallbacks;
const callbacks = () => (loadedCallbacks ??= require("internal/fs/callbacks"));
const handles = () => require("internal/fs/file_handle");

/** The function of this name that takes a callback, as one that gives a promise. */
function promised(name) {
  const { [name]: promising } = { [name]: (...args) => callbacks().promiseOf(name, args) };
  return promising;
}

/** What the callback forms take in place of a path, which may be a `FileHandle`. */
const targetOf = (file) => (typeof file === "object" ? handles().descriptorOrPath(file) : file);

async function open(path, flags, mode) {
  return new (handles().FileHandle)(await callbacks().promiseOf("open", [path, flags, mode]));
}

async function readFile(file, options) {
  return callbacks().promiseOf("readFile", [targetOf(file), options]);
}

/** `name` is that of the function that writes data that is all at hand. Here it may also come from an iterable. */
async function writeAny(name, defaultFlag, file, data, options) {
  const isIterable = typeof data === "object" && (data?.[Symbol.iterator] || data?.[Symbol.asyncIterator]);
  if (!isIterable || ArrayBuffer.isView(data)) return callbacks().promiseOf(name, [targetOf(file), data, options]);
  const { encoding, flag, flush, mode, signal } = typeof options === "string" ? { encoding: options } : (options ?? {});
  callbacks().throwIfAborted(signal);
  const handle = file instanceof handles().FileHandle ? file : await open(file, flag || defaultFlag, mode);
  try {
    for await (const chunk of data) await handle.writeFile(chunk, { encoding, signal });
    if (flush) await handle.sync();
  } finally {
    if (handle !== file) await handle.close();
  }
}

async function mkdtempDisposable(prefix, options) {
  const path = await callbacks().promiseOf("mkdtemp", [prefix, options]);
  const absolute = require("path").resolve(String(path));
  const remove = () => callbacks().promiseOf("rm", [absolute, { recursive: true, force: true }]);
  return { path, remove, [Symbol.asyncDispose]: remove };
}

async function* glob(pattern, options) {
  yield* require("internal/fs/glob").matches(pattern, options);
}

module.exports = {
  access: promised("access"),
  chmod: promised("chmod"),
  chown: promised("chown"),
  copyFile: promised("copyFile"),
  cp: promised("cp"),
  lchown: promised("lchown"),
  link: promised("link"),
  lstat: promised("lstat"),
  lutimes: promised("lutimes"),
  mkdir: promised("mkdir"),
  mkdtemp: promised("mkdtemp"),
  opendir: promised("opendir"),
  readdir: promised("readdir"),
  readlink: promised("readlink"),
  realpath: promised("realpath"),
  rename: promised("rename"),
  rm: promised("rm"),
  rmdir: promised("rmdir"),
  stat: promised("stat"),
  statfs: promised("statfs"),
  symlink: promised("symlink"),
  truncate: promised("truncate"),
  unlink: promised("unlink"),
  utimes: promised("utimes"),
  appendFile: (file, data, options) => writeAny("appendFile", "a", file, data, options),
  constants,
  glob,
  mkdtempDisposable,
  open,
  readFile,
  watch: (path, options) => require("internal/fs/watch").changes(path, options),
  writeFile: (file, data, options) => writeAny("writeFile", "w", file, data, options),
};
