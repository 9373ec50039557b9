// Searches of long subjects, which go through each prefilter, the trie and the DFA. The output must equal node's.

seed(0x6c078965);
const LETTERS = ["a", "a", "b", "c", "A", "k", "1", " ", "\n", "é", "я", "Я"];
const word = () => times(1 + below(5), () => pick(LETTERS.slice(0, pick([4, 12])))).join("");
const words = () => times(4 + below(20), word).join("|");
const piece = () => pick([word(), word(), "\\s+", "\\w", "[ab]{2,4}", "\\d?", ".*?", "[^a]", "(b|ca)+", "a{3}", "\\b", "(?!c)", "(?<=a)"]);
const sequence = () => times(1 + below(4), piece).join("");

const PATTERNS = [
  () => word() + word(),
  () => `${word()}[ab]${word()}`,
  () => words(),
  () => `\\b(?:${words()})\\b`,
  () => `(${words()}|\\d|${words()})(c?)`,
  () => `(?<=${words()})1`,
  () => `${sequence()}$`,
  () => `^${sequence()}|${sequence()}$`,
  () => `(${sequence()}$|${word()}$)`,
  () => `^${sequence()}`,
  () => `(${sequence()})${sequence()}k`,
  () => `(?:${word()}|\\w\\s){2,3}${word()}`,
  () => `(\\w)\\1${word()}`,
  () => "\\S{34,40}1",
  () => `[^ ]😀${piece()}`,
];

for (let round = 0; round < 300; round++) {
  const flags = ["i", "m", "s", "u"].filter(() => below(3) === 0).join("");
  const regexp = new RegExp(pick(PATTERNS)(), flags + "gd");
  const alphabet = [...LETTERS.slice(0, pick([4, 10, 12])), ...(below(4) ? [] : ["😀", "\u212a"])];
  const whole = times(40, () => pick(alphabet)).join("").repeat(100) + times(300, () => pick(alphabet)).join("");
  // The long subject comes first, so that the short ones meet the DFA that it has caused to be made.
  const results = [whole, whole.slice(-200), whole.slice(-30), whole.slice(-1), ""].map(subject => {
    const matches = Array.from(subject.matchAll(regexp)).filter(match => match[0] !== "");
    regexp.lastIndex = regexp.unicode ? 0 : below(subject.length + 2);
    const found = regexp.exec(subject);
    const after = regexp.lastIndex;
    regexp.lastIndex = 0;
    return digest(matches.map(match => match.indices).join(";") + (found?.[0] ? [found, found.index, after] : ""));
  });
  console.log(JSON.stringify(String(regexp)), results.join(" "));
}
