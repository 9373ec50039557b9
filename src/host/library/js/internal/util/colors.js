// The escape sequences that colour text on a terminal (ECMA-48, "Select Graphic Rendition").

const { validateBoolean, validateObject, validateOneOf, validateString } = require("internal/validators");

const HUES = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];

const ALIASES = {
  grey: "gray",
  blackBright: "gray",
  bgGrey: "bgGray",
  bgBlackBright: "bgGray",
  faint: "dim",
  crossedout: "strikethrough",
  strikeThrough: "strikethrough",
  crossedOut: "strikethrough",
  conceal: "hidden",
  swapColors: "inverse",
  swapcolors: "inverse",
  doubleUnderline: "doubleunderline",
};

const background = (name) => `bg${name[0].toUpperCase()}${name.slice(1)}`;
const bright = (hue) => (hue === "black" ? "gray" : `${hue}Bright`);

/** The entries for the eight hues, whose codes count from `first`. */
const palette = (nameOf, first, reset) =>
  Object.fromEntries(HUES.map((hue, index) => [nameOf(hue), [first + index, reset]]));

/** For each style, the code that turns it on and the code that turns it off. */
const COLORS = {
  __proto__: null,
  reset: [0, 0],
  bold: [1, 22],
  dim: [2, 22],
  italic: [3, 23],
  underline: [4, 24],
  blink: [5, 25],
  inverse: [7, 27],
  hidden: [8, 28],
  strikethrough: [9, 29],
  doubleunderline: [21, 24],
  ...palette((hue) => hue, 30, 39),
  ...palette(background, 40, 49),
  framed: [51, 54],
  overlined: [53, 55],
  ...palette(bright, 90, 39),
  ...palette((hue) => background(bright(hue)), 100, 49),
};

for (const [alias, name] of Object.entries(ALIASES)) Object.defineProperty(COLORS, alias, { value: COLORS[name] });

/** How `inspect` paints each sort of value. That cannot be changed, so neither can this. */
const STYLES = Object.freeze({
  __proto__: null,
  special: "cyan",
  number: "yellow",
  bigint: "yellow",
  boolean: "yellow",
  undefined: "grey",
  null: "bold",
  string: "green",
  symbol: "green",
  date: "magenta",
  regexp: "red",
  module: "underline",
});

/** An operating system command with its terminator, a control sequence, or an escape of two or three characters. */
const CONTROL =
  /\x1b\][^\x07\x1b\x9c]*(?:\x07|\x1b\\|\x9c)|(?:\x1b\[|\x9b)[0-?]*[ -/]*[@-~]|\x1b[()#]?[0-9=><A-PR-TZc]/g;

function stripControls(text) {
  validateString(text, "str");
  return text.replace(CONTROL, "");
}

function takesColors(stream) {
  const forced = require("process").env.FORCE_COLOR;
  if (forced !== undefined) return ["", "1", "2", "3", "true"].includes(forced);
  return Boolean(stream?.isTTY) && (stream.getColorDepth?.() ?? 4) > 2;
}

/** The two codes of a style, which is a name or a colour such as `#ff8800`. */
function codesOf(style) {
  if (typeof style === "string" && /^#([0-9a-f]{3}){1,2}$/i.test(style)) {
    const digits = style.length === 4 ? style.slice(1).replace(/./g, "$&$&") : style.slice(1);
    return [
      `38;2;${digits
        .match(/../g)
        .map((pair) => Number.parseInt(pair, 16))
        .join(";")}`,
      39,
    ];
  }
  validateOneOf(style, "format", Object.getOwnPropertyNames(COLORS));
  return COLORS[style];
}

function styleText(formats, text, options = {}) {
  validateString(text, "text");
  validateObject(options, "options");
  const { validateStream = true } = options;
  validateBoolean(validateStream, "options.validateStream");
  const styles = [formats]
    .flat()
    .filter((style) => style !== "none")
    .map(codesOf);
  if (validateStream) {
    const stream = options.stream ?? require("process").stdout;
    if (typeof stream.write !== "function" && typeof stream.pipe !== "function") {
      throw require("internal/errors").invalidArgType("stream", ["ReadableStream", "WritableStream", "Stream"], stream);
    }
    if (!takesColors(stream)) return text;
  }
  let body = text;
  for (const [on, off] of styles) {
    // Where a style inside the text ends, this one must go on. Bold and dim end with the same code.
    const resumed = off === 22 ? `\x1b[${off}m\x1b[${on}m` : `\x1b[${on}m`;
    body = body.replace(new RegExp(`\x1b\\[${off}m(?!$)`, "g"), resumed);
  }
  const opening = styles.map(([on]) => `\x1b[${on}m`);
  const closing = styles.map(([, off]) => `\x1b[${off}m`).reverse();
  return [...opening, body, ...closing].join("");
}

module.exports = { COLORS, STYLES, stripControls, styleText, takesColors };
