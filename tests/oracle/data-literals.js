// Generated literals in sources that are long enough for their data to be read without the parser.

seed(0xda7a);
const PADDING = `\n/*${" ".repeat(270_000)}*/`;
const NUMBERS = "0 -0 7 -12 1.5 .25 1e21 1E-7 1e999 0x1F -0XfF 0xFFFFFFFFFFFFFFF1 123456789012345678901234567890".split(" ");
const STRINGS = String.raw`'' "a" 'it\'s' "'" '"' "\"" '\x41\u00e9' '\ud800' 'é😀' '\n\t\\\/' '/*' "]}"`.split(" ");
const KEYS = String.raw`a b a $_ class 0 1 7 4294967295 999999 '1' "b" 'a-b' '\u0061' constructor length`.split(" ");
const NOT_DATA = ["undefined", "1n", "`a`", "010", "1 + 1", "[, 1]", "{ __proto__: null }", "{ 01: 1 }", "'\\v'", "1."];

function gap() {
  return pick(["", "", " ", "\n  ", " /* ] */ ", " // }\n"]);
}

function list(item) {
  const items = times(below(6), () => gap() + item() + gap());
  return items.join(",") + (items.length > 0 ? pick(["", ","]) : "");
}

function literal(depth) {
  if (depth > 0 && below(3) > 0) {
    return pick([
      () => `[${list(() => literal(depth - 1))}]`,
      () => `{${list(() => `${pick(KEYS)}${gap()}:${gap()}${literal(depth - 1)}`)}}`,
    ])();
  }
  return pick(below(150) === 0 ? NOT_DATA : pick([NUMBERS, STRINGS, ["true", "false", "null", "!0", "!1"]]));
}

function spelled(value) {
  if (typeof value !== "object" || value === null) {
    return Object.is(value, -0) ? "-0" : typeof value + escape(value);
  }
  const members = Reflect.ownKeys(value).map((key) => `${key}:${spelled(value[key])}`);
  return `${Object.getPrototypeOf(value)?.constructor.name}(${members})`;
}

function spoil(value) {
  if (typeof value !== "object" || value === null) return;
  Object.values(value).forEach(spoil);
  value[0] = value.a = "spoilt";
}

// Each evaluation must give new objects, whatever became of the earlier ones.
for (let round = 0; round < 12; round++) {
  const makers = (0, eval)(`[${times(12, () => `() => ([${literal(4)}, ${literal(3)}])`)}]${PADDING}`);
  for (const make of makers) {
    const results = times(4, () => {
      const value = make();
      const text = spelled(value);
      spoil(value);
      return text;
    });
    console.log(results[0], new Set(results).size);
  }
}

// What looks like data need not be a literal.
const LONG = `"${"x".repeat(200)}"`;
for (const source of [
  `{ label: ${LONG} }`,
  `if (false); else { label: ${LONG} }`,
  `var a = [${LONG}]; a[${LONG}]`,
  `[${LONG}] = []`,
  `({ a: ${LONG} }) => 1`,
  `"use strict"; [${LONG}, 010]`,
  `[{ __proto__: 1, __proto__: ${LONG} }]`,
  `/[${LONG}]/.test("x")`,
  `(function (a = [${LONG}]) { "use asm"; return (() => [a, { b: ${LONG} }])(); })()`,
]) {
  console.log(outcome(() => spelled((0, eval)(source + PADDING))));
}

// A literal defines its members, and calls no setter.
Object.defineProperty(Object.prototype, "guarded", { set: () => console.log("setter"), configurable: true });
const guarded = (0, eval)(`() => ({ guarded: [${LONG}] })${PADDING}`);
console.log(times(3, () => spelled(guarded()).length).join());
