// `glob`: the files whose paths match a pattern, with `*`, `?`, `[…]`, `**`, braces and groups such as `+(a|b)`.

const { invalidArgType } = require("internal/errors");
const { pathText } = require("internal/fs/sync");
const { validateObject, validateString } = require("internal/validators");
const fs = require("native/fs");
const path = require("path");

/** The step of a pattern that is `**`. Any other is a name, or a regular expression for one. */
const ANY_DEPTH = Symbol("**");

const POSIX_CLASSES = {
  alnum: "\\p{L}\\p{Nd}",
  alpha: "\\p{L}",
  blank: " \\t",
  digit: "\\p{Nd}",
  lower: "\\p{Ll}",
  punct: "\\p{P}",
  space: "\\s",
  upper: "\\p{Lu}",
  word: "\\w",
  xdigit: "0-9A-Fa-f",
};

/** The parts between the bracket at `start` and its partner, and the index after that; or nothing if it has none. */
function splitGroup(text, start, [open, separator, close]) {
  const parts = [];
  let depth = 0;
  let from = start + 1;
  for (let index = start; index < text.length; index++) {
    const character = text[index];
    if (character === open) depth++;
    if (depth === 1 && (character === separator || character === close)) {
      parts.push(text.slice(from, index));
      from = index + 1;
    }
    if (character === close && --depth === 0) return { parts, end: index + 1 };
  }
}

/** What `1..3` or `a..c` stands for between braces. */
function sequence(text) {
  const [, first, last] = /^(-?\d+)\.\.(-?\d+)$/.exec(text) ?? /^([a-z])\.\.([a-z])$/i.exec(text) ?? [];
  if (first === undefined) return undefined;
  const isNumeric = /\d/.test(first);
  const [from, to] = [first, last].map((end) => (isNumeric ? Number(end) : end.charCodeAt(0)));
  const width = /^0\d/.test(first) ? first.length : 0;
  const show = (number) => (isNumeric ? String(number).padStart(width, "0") : String.fromCharCode(number));
  return Array.from({ length: Math.abs(to - from) + 1 }, (_, index) => show(from + index * Math.sign(to - from)));
}

function expandBraces(pattern) {
  for (let start = pattern.indexOf("{"); start >= 0; start = pattern.indexOf("{", start + 1)) {
    const group = splitGroup(pattern, start, "{,}");
    const choices = group?.parts.length === 1 ? sequence(group.parts[0]) : group?.parts;
    if (choices)
      return choices.flatMap((choice) => expandBraces(pattern.slice(0, start) + choice + pattern.slice(group.end)));
  }
  return [pattern];
}

function translateClass(isNegated, members) {
  const translate = (whole, name) => (name ? (POSIX_CLASSES[name] ?? "") : `\\${whole}`);
  return `[${isNegated ? "^" : ""}${members.replace(/\[:(\w+):\]|[[\]\\^]/g, translate)}]`;
}

/** The source of a regular expression for the pattern of one name. */
function translate(pattern) {
  let source = "";
  let index = 0;
  while (index < pattern.length) {
    const character = pattern[index];
    const group = "?*+@!".includes(character) && pattern[index + 1] === "(" && splitGroup(pattern, index + 1, "(|)");
    const set = character === "[" && /^\[([!^]?)(\]?(?:\[:\w+:\]|[^\]])*)\]/.exec(pattern.slice(index));
    if (group) {
      const choices = `(?:${group.parts.map(translate).join("|")})`;
      if (character === "!") source += `(?!${choices}${translate(pattern.slice(group.end))}$).*`;
      else source += character === "@" ? choices : choices + character;
      index = group.end;
    } else if (set) {
      source += translateClass(set[1] !== "", set[2]);
      index += set[0].length;
    } else {
      source += { "*": ".*", "?": "." }[character] ?? character.replace(/[$()+.[\\\]^{|}]/, "\\$&");
      index++;
    }
  }
  return source;
}

function compileStep(text) {
  if (text === "**") return ANY_DEPTH;
  if (!/[*?[(]/.test(text)) return text;
  try {
    return new RegExp(`^${text.startsWith(".") ? "" : "(?!\\.)"}${translate(text)}$`, "su");
  } catch {
    // A set with a range that is out of order matches nothing.
    return /(?!)/;
  }
}

/** The steps of each pattern that the braces stand for. An empty step, from a slash at the end, asks for a folder. */
function compile(pattern) {
  return expandBraces(pattern.replaceAll("\\", "/")).map((text) => ({
    root: text.startsWith("/") ? "/" : ".",
    steps: text
      .split(/\/+/)
      .filter((step, index) => step !== "." && (step !== "" || index > 0))
      .map(compileStep),
  }));
}

const matchesName = (step, name) => (typeof step === "string" ? step === name : step.test(name));

function matchesPath(steps, names) {
  if (steps.length === 0) return names.length === 0;
  if (steps[0] !== ANY_DEPTH)
    return names.length > 0 && matchesName(steps[0], names[0]) && matchesPath(steps.slice(1), names.slice(1));
  if (names.length > 0 && !names[0].startsWith(".") && matchesPath(steps, names.slice(1))) return true;
  return matchesPath(steps.slice(1), names);
}

/** What `work` gives, or nothing if the system refuses it. A file that cannot be seen does not match. */
function ifPossible(work) {
  try {
    return work();
  } catch (error) {
    if (error.syscall === undefined) throw error;
  }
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
      const patterns = exclude.flatMap((pattern) => compile(path.resolve(this.cwd, pattern)));
      this.isExcluded = (file) =>
        patterns.some(({ steps }) => matchesPath(steps, this.absolute(file).split("/").slice(1)));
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
