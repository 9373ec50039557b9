// `node:path`, which is the POSIX form. It works on the text alone, and never looks at a file.

const { namesOf, partsFor, route } = require("internal/path/common");
const { validateString } = require("internal/validators");

const syntax = {
  sep: "/",
  separator: "/",
  isSeparator: (character) => character === "/",
  driveLength: () => 0,
  rootLength: (path) => (path[0] === "/" ? 1 : 0),
};

const { basename, dirname, extname, format, matchesGlob, parse } = partsFor(syntax);

function isAbsolute(path) {
  validateString(path, "path");
  return path[0] === "/";
}

/** A quick test that most normal paths pass, and no others. */
const isPlain = (path) => path !== "" && path[0] !== "." && !path.includes("/.") && !path.includes("//");

function normalize(path) {
  const isRooted = isAbsolute(path);
  if (isPlain(path)) return path;
  const middle = namesOf(path, syntax, isRooted).join("/");
  const end = path.endsWith("/") ? "/" : "";
  if (middle === "") return isRooted ? "/" : `.${end}`;
  return `${isRooted ? "/" : ""}${middle}${end}`;
}

function join(...paths) {
  let joined = "";
  for (const path of paths) {
    validateString(path, "path");
    if (path !== "") joined = joined === "" ? path : `${joined}/${path}`;
  }
  return normalize(joined);
}

function resolve(...paths) {
  let resolved = "";
  for (let index = paths.length - 1; index >= -1 && resolved[0] !== "/"; index--) {
    const path = index >= 0 ? paths[index] : require("process").cwd();
    if (typeof path !== "string") validateString(path, `paths[${index}]`);
    if (path !== "") resolved = resolved === "" ? path : `${path}/${resolved}`;
  }
  const normal = normalize(resolved);
  return normal.length > 1 && normal.endsWith("/") ? normal.slice(0, -1) : normal;
}

function relative(from, to) {
  validateString(from, "from");
  validateString(to, "to");
  if (from === to) return "";
  return route(namesOf(resolve(from), syntax, true), namesOf(resolve(to), syntax, true), Object.is).join("/");
}

function toNamespacedPath(path) {
  return path;
}

module.exports = {
  resolve,
  normalize,
  isAbsolute,
  join,
  relative,
  toNamespacedPath,
  dirname,
  basename,
  extname,
  format,
  parse,
  matchesGlob,
  sep: "/",
  delimiter: ":",
  get win32() {
    return require("path/win32");
  },
  set win32(value) {
    Object.defineProperty(this, "win32", { value, writable: true, enumerable: true, configurable: true });
  },
};
module.exports.posix = module.exports;
