// Generated patterns and subjects, through every method that searches. The output must equal node's.

seed(0x2f6e2b1);
const several = (most, make) => Array.from({ length: below(most + 1) }, make);

const CHARACTERS = ["a", "a", "b", "b", "c", "A", "B", "1", " ", "\n", "é", "É", "-", "σ", "\u{1F600}"];
const CLASSES = [".", "\\d", "\\D", "\\w", "\\W", "\\s", "\\S", "[ab]", "[^a]", "[a-c1]", "[^\\s\\d]", "[^]", "[À-ÿ]"];
const QUANTIFIERS = ["*", "+", "?", "{2}", "{0,2}", "{1,}"];

function pattern(isUnicode) {
  let groups = 0;
  function atom(depth) {
    switch (below(depth > 0 ? 10 : 6)) {
      case 0:
      case 1:
        return pick(isUnicode && below(4) === 0 ? ["\\p{Lu}", "\\P{L}", "\\u{1F600}"] : CLASSES);
      case 2:
        return groups > 0 && below(2) ? `(?:\\${1 + below(groups)})` : "a";
      case 6:
      case 7:
        groups++;
        return `(${alternatives(depth - 1)})`;
      case 8:
        return `(?<n${++groups}>${alternatives(depth - 1)})`;
      case 9:
        return `(?:${alternatives(depth - 1)})`;
      default:
        return pick(CHARACTERS);
    }
  }
  function term(depth) {
    const kind = below(14);
    if (kind === 0) return pick(["^", "$", "\\b"]);
    if (kind === 1 && depth > 0) return `(${pick(["?=", "?!", "?<=", "?<!"])}${alternatives(depth - 1)})`;
    return atom(depth) + (below(5) < 2 ? pick(QUANTIFIERS) + pick(["", "", "?"]) : "");
  }
  const sequence = depth => term(depth) + several(2, () => term(depth)).join("");
  const alternatives = depth => sequence(depth) + (below(3) === 0 ? "|" + (below(5) ? sequence(depth) : "") : "");
  return alternatives(2);
}

const show = value => JSON.stringify(value).replace(/[^ -~]/g, unit => `<${unit.charCodeAt(0).toString(16)}>`);
const details = match => match && [match, match.index, match.groups, match.indices];

for (let round = 0; round < 1500; round++) {
  const flags = ["d", "g", "i", "m", "s", "u", "y"].filter(() => below(4) === 0).join("");
  const regexp = new RegExp(pattern(flags.includes("u")), flags);
  // Under `u`, V8 finds empty matches inside a surrogate pair, where the spec never looks.
  const character = () => pick(regexp.unicode ? CHARACTERS.slice(0, -1) : CHARACTERS);
  const subject = several(12, character).join("");
  const results = [
    () => details(regexp.exec(subject)),
    () => regexp.test(subject),
    () => subject.search(regexp),
    () => subject.match(regexp),
    () => subject.split(regexp, 6),
    () => subject.replace(regexp, "<$1|$<n1>|$&|$'>"),
    // Under `gu`, V8 may pass an unset capture as the empty string.
    () => subject.replace(regexp, (...all) => all.length + ":" + (all[1] ?? "")),
    () => regexp.global && Array.from(subject.matchAll(regexp), details),
  ].map(run => {
    regexp.lastIndex = below(3);
    return [run(), regexp.lastIndex];
  });
  console.log(show([String(regexp), subject, results]));
}

// Escapes, well and badly formed, inside and outside a class.
const SCRAPS = String.raw`\ \0 \1 \8 \c \cA \cz \x \x41 \u \u{61} \k \p \b \- - 0 1 9 a _ { } {1}`.split(" ");
for (let round = 0; round < 1000; round++) {
  const scraps = Array.from({ length: 1 + below(3) }, () => pick(SCRAPS)).join("");
  const pattern = pick([scraps, `[${scraps}]`, `(a)${scraps}`]);
  try {
    console.log(pattern, JSON.stringify("aaA\x01a\x01\0\b\x11\x1a\x1f\\cukpx-0189_{}".replace(RegExp(pattern, pick(["g", "gu"])), "«$&»")));
  } catch (error) {
    console.log(pattern, error.name);
  }
}
