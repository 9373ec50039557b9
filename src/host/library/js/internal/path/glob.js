// Glob patterns, as a shell with `globstar` and `extglob` reads them. No wildcard matches a dot that starts a name.

const CLASSES = {
  __proto__: null,
  alnum: "\\p{L}\\p{Nl}\\p{Nd}",
  alpha: "\\p{L}\\p{Nl}",
  ascii: "\\0-\\x7f",
  blank: "\\p{Zs}\\t",
  cntrl: "\\p{Cc}",
  digit: "\\p{Nd}",
  graph: "\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}",
  lower: "\\p{Ll}",
  print: "\\P{C}",
  punct: "\\p{P}",
  space: "\\s",
  upper: "\\p{Lu}",
  word: "\\p{L}\\p{Nl}\\p{Nd}\\p{Pc}",
  xdigit: "A-Fa-f0-9",
};

/** A set in square brackets, a run of stars, or one character. */
const TOKEN = /^(?:\[([!^]?)((?:\[:\w+:\]|.)(?:\[:\w+:\]|[^\]])*)\]|\*+(?!\()|.)/su;

const literal = (character) => `\\u{${character.codePointAt(0).toString(16)}}`;

/** The parts of the group that opens at `start`, and the index after it; or null if it is never closed. */
function readGroup(text, start, [open, separator, close]) {
  const parts = [""];
  let depth = 0;
  for (let index = start + 1; index < text.length; index++) {
    const character = text[index];
    if (character === close && depth === 0) return { parts, end: index + 1 };
    if (character === open) depth++;
    if (character === close) depth--;
    if (character === separator && depth === 0) parts.push("");
    else parts[parts.length - 1] += character;
  }
  return null;
}

/** The items of a sequence such as `1..9`, `01..10..2` or `a..e`, or null if the text is not one. */
function sequence(text) {
  const match = /^(?:(-?\d+)\.\.(-?\d+)|([a-z])\.\.([a-z]))(?:\.\.-?(\d+))?$/i.exec(text);
  if (match === null) return null;
  const [, low, high, firstLetter, lastLetter, stride] = match;
  const first = firstLetter?.charCodeAt(0) ?? Number(low);
  const last = lastLetter?.charCodeAt(0) ?? Number(high);
  const step = (Number(stride) || 1) * (last < first ? -1 : 1);
  const width = /^0\d/.test(low) || /^0\d/.test(high) ? Math.max(low.length, high.length) : 0;
  const show = (value) => (firstLetter ? String.fromCharCode(value) : String(value).padStart(width, "0"));
  return Array.from({ length: Math.floor((last - first) / step) + 1 }, (_, index) => show(first + index * step));
}

function* expandBraces(pattern) {
  for (let start = pattern.indexOf("{"); start !== -1; start = pattern.indexOf("{", start + 1)) {
    const group = readGroup(pattern, start, "{,}");
    const choices = group && (group.parts.length > 1 ? group.parts : sequence(group.parts[0]));
    if (choices === null) continue;
    for (const choice of choices) yield* expandBraces(pattern.slice(0, start) + choice + pattern.slice(group.end));
    return;
  }
  yield pattern;
}

/** The regular expression for what is between square brackets. */
function translateSet(members) {
  return members.replace(/\[:(\w+):\]|(.)-(.)|./gsu, (whole, name, low, high) => {
    if (name !== undefined) return CLASSES[name] ?? "";
    if (low === undefined) return literal(whole);
    return low.codePointAt(0) <= high.codePointAt(0) ? `${literal(low)}-${literal(high)}` : "";
  });
}

/** The regular expression for the pattern of one name. */
function translate(pattern) {
  let source = "";
  while (pattern !== "") {
    const group = /^[?*+@!]\(/.test(pattern) ? readGroup(pattern, 1, "(|)") : null;
    if (group !== null) {
      const choices = `(?:${group.parts.map(translate).join("|")})`;
      const operator = pattern[0];
      pattern = pattern.slice(group.end);
      if (operator === "!") source += `(?!${choices}${translate(pattern)}$).*`;
      else source += operator === "@" ? choices : choices + operator;
      continue;
    }
    const [token, negation, members] = TOKEN.exec(pattern);
    pattern = pattern.slice(token.length);
    if (members !== undefined) source += `[${negation ? "^" : ""}${translateSet(members)}]`;
    else if (token[0] === "*") source += ".*";
    else source += token === "?" ? "." : literal(token);
  }
  return source;
}

/** A regular expression for the names that the pattern of one name matches. */
function nameExpression(pattern) {
  const allowsDot = /^\.|^\[\.\]|^[?*+@]\((.*\|)?\./.test(pattern);
  return new RegExp(`^${allowsDot ? "" : "(?!\\.)"}${translate(pattern)}$`, "su");
}

function matchesName(name, pattern) {
  if (name === pattern) return true;
  return name !== "" && name !== "." && name !== ".." && nameExpression(pattern).test(name);
}

/** The names of a path or a pattern. An empty one stands for a slash at either end. */
function namesOf(path) {
  const names = [];
  for (const name of path.split(/\/+/)) {
    if (name === "." && names.length > 0) continue;
    if (name === ".." && !["", ".", "..", "**"].includes(names.at(-1) ?? "")) names.pop();
    else names.push(name);
  }
  return names;
}

function matchesNames(names, patterns) {
  // The numbers of names that the patterns so far can match.
  let counts = new Set([0]);
  for (const [index, pattern] of patterns.entries()) {
    const next = new Set();
    for (let count of counts) {
      if (pattern !== "**") {
        if (count < names.length && matchesName(names[count], pattern)) next.add(count + 1);
        continue;
      }
      if (index < patterns.length - 1) next.add(count);
      while (count < names.length && names[count][0] !== ".") next.add(++count);
    }
    counts = next;
  }
  return counts.has(names.length) || (names.at(-1) === "" && counts.has(names.length - 1));
}

/** Both the path and the pattern have `/` for a separator. */
function matchesGlob(path, pattern) {
  const names = namesOf(path);
  return expandBraces(pattern).some((expanded) => matchesNames(names, namesOf(expanded)));
}

module.exports = { expandBraces, matchesGlob, nameExpression };
