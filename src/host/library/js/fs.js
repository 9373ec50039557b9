// `node:fs`. The calls that most scripts make are native. Each of the others loads its module when it is first called.
// All are plain properties, which packages such as graceful-fs replace.

const { lazily } = require("internal/objects");
const native = require("native/fs");

const PROMISIFIED = Symbol.for("nodejs.util.promisify.custom");

/** A function that calls the export of this name from `module`. */
function from(module, name) {
  let loaded;
  const { [name]: forwarder } = {
    [name](...args) {
      loaded ??= require(module)[name];
      return loaded(...args);
    },
  };
  return forwarder;
}

const withCallback = (name) => from("internal/fs/callbacks", name);

/** As `withCallback`, for a function whose promise is of more than one result. */
function withResults(name) {
  const promisified = from("internal/fs/callbacks", `${name}Promise`);
  return Object.defineProperty(withCallback(name), PROMISIFIED, { value: promisified });
}

const streams = () => require("internal/fs/lazy_streams");

module.exports = {
  ...require("native/fs"),
  access: withCallback("access"),
  appendFile: withCallback("appendFile"),
  chmod: withCallback("chmod"),
  chown: withCallback("chown"),
  close: withCallback("close"),
  copyFile: withCallback("copyFile"),
  cp: withCallback("cp"),
  exists: withResults("exists"),
  fchmod: withCallback("fchmod"),
  fchown: withCallback("fchown"),
  fdatasync: withCallback("fdatasync"),
  fstat: withCallback("fstat"),
  fsync: withCallback("fsync"),
  ftruncate: withCallback("ftruncate"),
  futimes: withCallback("futimes"),
  glob: withCallback("glob"),
  lchown: withCallback("lchown"),
  link: withCallback("link"),
  lstat: withCallback("lstat"),
  lutimes: withCallback("lutimes"),
  mkdir: withCallback("mkdir"),
  mkdtemp: withCallback("mkdtemp"),
  open: withCallback("open"),
  opendir: withCallback("opendir"),
  read: withResults("read"),
  readdir: withCallback("readdir"),
  readFile: withCallback("readFile"),
  readlink: withCallback("readlink"),
  readv: withResults("readv"),
  realpath: withCallback("realpath"),
  rename: withCallback("rename"),
  rm: withCallback("rm"),
  rmdir: withCallback("rmdir"),
  stat: withCallback("stat"),
  statfs: withCallback("statfs"),
  symlink: withCallback("symlink"),
  truncate: withCallback("truncate"),
  unlink: withCallback("unlink"),
  utimes: withCallback("utimes"),
  write: withResults("write"),
  writeFile: withCallback("writeFile"),
  writev: withResults("writev"),
  cpSync: from("internal/fs/copy", "cpSync"),
  globSync: from("internal/fs/glob", "globSync"),
  mkdtempDisposableSync: from("internal/fs/sync", "mkdtempDisposableSync"),
  openAsBlob: from("internal/fs/sync", "openAsBlob"),
  opendirSync: from("internal/fs/dir", "opendirSync"),
  readvSync: from("internal/fs/sync", "readvSync"),
  truncateSync: from("internal/fs/sync", "truncateSync"),
  unwatchFile: from("internal/fs/watch", "unwatchFile"),
  watch: from("internal/fs/watch", "watch"),
  watchFile: from("internal/fs/watch", "watchFile"),
  writevSync: from("internal/fs/sync", "writevSync"),
  createReadStream: (path, options) => new module.exports.ReadStream(path, options),
  createWriteStream: (path, options) => new module.exports.WriteStream(path, options),
};

module.exports.realpath.native = module.exports.realpath;
native.realpathSync.native = native.realpathSync;

Object.defineProperty(
  module.exports,
  "Dir",
  lazily(() => require("internal/fs/dir").Dir),
);
Object.defineProperty(
  module.exports,
  "ReadStream",
  lazily(() => streams().ReadStream),
);
Object.defineProperty(
  module.exports,
  "WriteStream",
  lazily(() => streams().WriteStream),
);
Object.defineProperty(
  module.exports,
  "promises",
  lazily(() => require("fs/promises")),
);
