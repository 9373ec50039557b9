// `cp` and `cpSync`. One generator does the copying for both. It yields each answer of the caller's filter, which `cp`
// awaits.

const { codedError, invalidReturnValue } = require("internal/errors");
const { pathText } = require("internal/fs/sync");
const { validateBoolean, validateFunction, validateInteger, validateObject } = require("internal/validators");
const fs = require("native/fs");
const path = require("path");

const DEFAULTS = {
  dereference: false,
  errorOnExist: false,
  force: true,
  preserveTimestamps: false,
  recursive: false,
  verbatimSymlinks: false,
};

function optionsOf(given = {}) {
  validateObject(given, "options");
  const options = { filter: given.filter, mode: given.mode ?? 0 };
  for (const [name, fallback] of Object.entries(DEFAULTS)) {
    options[name] = given[name] ?? fallback;
    validateBoolean(options[name], `options.${name}`);
  }
  validateInteger(options.mode, "mode", 0, 7);
  if (options.filter !== undefined) validateFunction(options.filter, "options.filter");
  if (options.dereference && options.verbatimSymlinks) {
    const message = 'Option "dereference" cannot be used in combination with option "verbatimSymlinks"';
    throw codedError(TypeError, "ERR_INCOMPATIBLE_OPTION_PAIR", message);
  }
  return options;
}

const refusal = (code, message, file) => Object.assign(codedError(Error, code, message), { syscall: "cp", path: file });

/** The real path of a file that need not exist. */
function realPath(file) {
  if (fs.existsSync(file)) return fs.realpathSync(file);
  const absolute = path.resolve(file);
  return path.join(realPath(path.dirname(absolute)), path.basename(absolute));
}

const isInside = (file, folder) => `${realPath(file)}/`.startsWith(path.join(realPath(folder), "/"));

function checkPair(source, destination, original, existing) {
  if (existing?.ino === original.ino && existing.dev === original.dev) {
    throw refusal("ERR_FS_CP_EINVAL", `src and dest cannot be the same ${destination}`, destination);
  }
  if (original.isDirectory() && existing && !existing.isDirectory()) {
    const message = `Cannot overwrite non-directory ${destination} with directory ${source}`;
    throw refusal("ERR_FS_CP_DIR_TO_NON_DIR", message, destination);
  }
  if (!original.isDirectory() && existing?.isDirectory()) {
    const message = `Cannot overwrite directory ${destination} with non-directory ${source}`;
    throw refusal("ERR_FS_CP_NON_DIR_TO_DIR", message, destination);
  }
  if (original.isDirectory() && isInside(destination, source)) {
    throw refusal("ERR_FS_CP_EINVAL", `Cannot copy ${source} to a subdirectory of self ${destination}`, destination);
  }
  if (original.isSocket()) throw refusal("ERR_FS_CP_SOCKET", `Cannot copy a socket file: ${source}`, destination);
  if (original.isFIFO()) throw refusal("ERR_FS_CP_FIFO_PIPE", `Cannot copy a FIFO pipe: ${source}`, destination);
}

function copyFile(source, destination, original, existing, options) {
  if (existing && !options.force) {
    if (options.errorOnExist) throw refusal("ERR_FS_CP_EEXIST", `${destination} already exists`, destination);
    return;
  }
  if (existing) fs.unlinkSync(destination);
  fs.copyFileSync(source, destination, options.mode);
  if (options.preserveTimestamps) fs.utimesSync(destination, original.atime, original.mtime);
}

/** Only a link is replaced by a link. */
function copyLink(source, destination, existing, options) {
  const target = fs.readlinkSync(source);
  if (existing?.isSymbolicLink()) fs.unlinkSync(destination);
  fs.symlinkSync(options.verbatimSymlinks ? target : path.resolve(path.dirname(source), target), destination);
}

function* copy(source, destination, options) {
  if (options.filter && !(yield options.filter(source, destination))) return;
  const stat = options.dereference ? fs.statSync : fs.lstatSync;
  const original = stat(source);
  const existing = stat(destination, { throwIfNoEntry: false });
  checkPair(source, destination, original, existing);
  if (original.isDirectory() && !options.recursive) {
    throw refusal("ERR_FS_EISDIR", `Recursive option not enabled, cannot copy a directory: ${source}`, source);
  }
  if (!existing) fs.mkdirSync(path.dirname(destination), { recursive: true });
  if (original.isSymbolicLink()) {
    copyLink(source, destination, existing, options);
  } else if (original.isDirectory()) {
    if (!existing) fs.mkdirSync(destination);
    for (const name of fs.readdirSync(source))
      yield* copy(path.join(source, name), path.join(destination, name), options);
    if (!existing) fs.chmodSync(destination, original.mode);
  } else {
    copyFile(source, destination, original, existing, options);
  }
}

function start(source, destination, options) {
  return copy(pathText(source, "src"), pathText(destination, "dest"), optionsOf(options));
}

function cpSync(source, destination, options) {
  const steps = start(source, destination, options);
  for (let step = steps.next(); !step.done; step = steps.next(step.value)) {
    if (step.value instanceof Promise) throw invalidReturnValue("boolean", "filter", step.value);
  }
}

async function finish(steps) {
  let step = steps.next();
  while (!step.done) step = steps.next(await step.value);
}

/** It throws for a bad argument, and otherwise gives a promise. */
function cp(source, destination, options) {
  return finish(start(source, destination, options));
}

module.exports = { cp, cpSync };
