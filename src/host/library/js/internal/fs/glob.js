// `glob`: the files whose paths match a pattern, with `*`, `?`, `[…]`, `**`, braces and groups such as `+(a|b)`.

const { invalidArgType } = require("internal/errors");
const { ifPossible, pathText } = require("internal/fs/sync");
const { expandBraces, matchesGlob, nameExpression } = require("internal/path/glob");
const { validateObject, validateString } = require("internal/validators");
const fs = require("native/fs");
const path = require("path");

/** The step of a pattern that is `**`. Any other is a name, or a regular expression for one. */
const ANY_DEPTH = Symbol("**");

function compileStep(text) {
  if (text === "**") return ANY_DEPTH;
  return /[*?[(]/.test(text) ? nameExpression(text) : text;
}

/** The steps of each pattern that the braces stand for. An empty step, from a slash at the end, asks for a folder. */
function compile(pattern) {
  const isStep = (step, index) => step !== "." && (step !== "" || index > 0);
  return Array.from(expandBraces(pattern.replaceAll("\\", "/")), (text) => ({
    root: text.startsWith("/") ? "/" : ".",
    steps: text.split(/\/+/).filter(isStep).map(compileStep),
  }));
}

class Search {
  found = new Set();

  constructor(options) {
    validateObject(options, "options");
    const { cwd = ".", exclude, followSymlinks = false, withFileTypes = false } = options;
    this.cwd = path.resolve(pathText(cwd, "options.cwd"));
    this.followsLinks = followSymlinks;
    this.withFileTypes = withFileTypes;
    if (Array.isArray(exclude)) {
      const patterns = exclude.map((pattern) => path.resolve(this.cwd, pattern));
      this.isExcluded = (file) => patterns.some((pattern) => matchesGlob(this.absolute(file), pattern));
    } else if (typeof exclude === "function") {
      this.isExcluded = (file) => exclude(this.result(file));
    } else if (exclude !== undefined && exclude !== null) {
      throw invalidArgType("options.exclude", ["string[]", "function"], exclude);
    }
  }

  isExcluded() {
    return false;
  }

  absolute(file) {
    return path.resolve(this.cwd, file);
  }

  result(file) {
    if (!this.withFileTypes) return file;
    const absolute = this.absolute(file);
    const stats = fs.lstatSync(absolute);
    const tests = [
      "isFile",
      "isDirectory",
      "isSymbolicLink",
      "isFIFO",
      "isSocket",
      "isCharacterDevice",
      "isBlockDevice",
    ];
    // The tests are in the order of the constants from `UV_DIRENT_FILE` up.
    return new fs.Dirent(path.basename(absolute), tests.findIndex((test) => stats[test]()) + 1, path.dirname(absolute));
  }

  isFolder(file) {
    return ifPossible(() => fs.statSync(this.absolute(file)).isDirectory()) ?? false;
  }

  /** Whether `**` goes into an entry. It never follows a link to a folder that it is already in. */
  descendsInto(entry, file) {
    if (!entry.isSymbolicLink() || !this.followsLinks || !this.isFolder(file)) return entry.isDirectory();
    const target = fs.realpathSync(this.absolute(file));
    for (let folder = this.absolute(file); folder !== "/";) {
      folder = path.dirname(folder);
      if (fs.realpathSync(folder) === target) return false;
    }
    return true;
  }

  /** The matches of `steps` from `file`, which exists. */
  *walk(file, steps) {
    if (steps.length === 0) {
      if (!this.found.has(file)) yield this.result(file);
      this.found.add(file);
      return;
    }
    const [step, ...rest] = steps;
    if (typeof step === "string") {
      const next = path.join(file, step);
      const exists = step === "" ? this.isFolder(file) : ifPossible(() => fs.lstatSync(this.absolute(next)));
      if (exists && !this.isExcluded(next)) yield* this.walk(next, rest);
      return;
    }
    const entries = ifPossible(() => fs.readdirSync(this.absolute(file), { withFileTypes: true }));
    if (entries === undefined) return;
    if (step === ANY_DEPTH) yield* this.walk(file, rest);
    for (const entry of entries) {
      if (step === ANY_DEPTH ? entry.name.startsWith(".") : !step.test(entry.name)) continue;
      const next = path.join(file, entry.name);
      if (this.isExcluded(next)) continue;
      if (step !== ANY_DEPTH) yield* this.walk(next, rest);
      else if (this.descendsInto(entry, next)) yield* this.walk(next, steps);
      else if (rest.length === 0) yield* this.walk(next, rest);
    }
  }
}

function* matches(given, options = {}) {
  const patterns = Array.isArray(given) ? given : [given];
  for (const pattern of patterns) validateString(pattern, "patterns");
  const search = new Search(options);
  for (const { root, steps } of patterns.filter(Boolean).flatMap(compile)) yield* search.walk(root, steps);
}

function globSync(pattern, options) {
  return [...matches(pattern, options)];
}

module.exports = { globSync, matches };
