// What POSIX paths and Windows paths have in common. A `syntax` says how one of them is written:
// - `sep`, the separator that is written, and `separator`, a pattern for any that is read;
// - `isSeparator(character)`;
// - `driveLength(path)` and `rootLength(path)`, of which the second includes the first.

const { validateObject, validateString } = require("internal/validators");

/** The names in a path, with `.` dropped and `..` applied wherever it can be. A root is its own parent. */
function namesOf(path, syntax, isRooted) {
  const names = [];
  for (const name of path.split(syntax.separator)) {
    if (name === "" || name === ".") continue;
    if (name !== "..") names.push(name);
    else if (names.length > 0 && names[names.length - 1] !== "..") names.pop();
    else if (!isRooted) names.push(name);
  }
  return names;
}

/** The way from one list of names to another. `isSame` compares two names. */
function route(from, to, isSame) {
  let shared = 0;
  while (shared < from.length && shared < to.length && isSame(from[shared], to[shared])) shared++;
  return [...from.slice(shared).fill(".."), ...to.slice(shared)];
}

/** A dot at the start of a name begins no extension. */
function extensionOf(name) {
  const dot = name.lastIndexOf(".");
  return dot > 0 && name !== ".." ? name.slice(dot) : "";
}

/** The functions that take a path apart and put it together. */
function partsFor(syntax) {
  const { isSeparator, sep } = syntax;

  /** Where the last name ends, which is no earlier than `floor`. */
  function endOfName(path, floor) {
    let end = path.length;
    while (end > floor && isSeparator(path[end - 1])) end--;
    return end;
  }

  function startOfName(path, floor, end) {
    let start = end;
    while (start > floor && !isSeparator(path[start - 1])) start--;
    return start;
  }

  function basename(path, suffix) {
    if (suffix !== undefined) validateString(suffix, "suffix");
    validateString(path, "path");
    const floor = syntax.driveLength(path);
    const end = endOfName(path, floor);
    const name = path.slice(startOfName(path, floor, end), end);
    // A suffix takes away the whole name only if it is the whole path.
    if (suffix === path) return "";
    return suffix && suffix !== name && name.endsWith(suffix) ? name.slice(0, -suffix.length) : name;
  }

  function extname(path) {
    return extensionOf(basename(path));
  }

  function parse(path) {
    validateString(path, "path");
    const floor = syntax.rootLength(path);
    const end = endOfName(path, floor);
    const start = startOfName(path, floor, end);
    const root = path.slice(0, floor);
    const base = path.slice(start, end);
    const ext = extensionOf(base);
    const dir = start > floor ? path.slice(0, start - 1) : root;
    return { root, dir, base, ext, name: base.slice(0, base.length - ext.length) };
  }

  function dirname(path) {
    validateString(path, "path");
    const floor = syntax.rootLength(path);
    const start = startOfName(path, floor, endOfName(path, floor));
    // POSIX lets two slashes at the start mean something other than one.
    if (start === 2 && path.startsWith("//") && sep === "/") return "//";
    return path.slice(0, Math.max(start - 1, floor)) || ".";
  }

  function format(pathObject) {
    validateObject(pathObject, "pathObject");
    const { root, name, ext } = pathObject;
    const dir = pathObject.dir || root;
    const base = pathObject.base || `${name || ""}${ext && ext[0] !== "." ? "." : ""}${ext || ""}`;
    if (!dir) return base;
    return dir === root ? `${dir}${base}` : `${dir}${sep}${base}`;
  }

  function matchesGlob(path, pattern) {
    validateString(path, "path");
    validateString(pattern, "pattern");
    return require("internal/path/glob").matchesGlob(path.replaceAll(sep, "/"), pattern.replaceAll("\\", "/"));
  }

  return { basename, dirname, extname, format, matchesGlob, parse };
}

module.exports = { namesOf, partsFor, route };
