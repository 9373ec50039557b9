// Case, normalisation and percent-encoding of generated text, long keys, and code that is compiled from strings.

seed(0x2545f491);
const UNITS = [..."aZ  .'éÿßµİıΣσςΑяЯǅﬁ\u0301\u0323가\u1100\u1161😀𐐀%", "\ud800", "\udc00"];
const OCTETS = "%41 %25 %2F %c3%a9 %D1%8F %E2%82%AC %F0%9F%98%80 %C0%80 %ED%A0%80 %F4%90%80%80 %80 %E2%82 %4 %u0416 a я".split(" ");

for (let round = 0; round < 600; round++) {
  const few = times(1 + below(5), () => pick(UNITS));
  const text = times(pick([1, 6, 40]), () => pick(few)).join("");
  const encoded = times(below(4), () => pick(OCTETS)).join("");
  const results = [
    () => text.toLowerCase() + text.toUpperCase(),
    () => ["NFC", "NFD", "NFKC", "NFKD"].map(form => text.normalize(form)),
    () => [text.isWellFormed(), [...text], times(text.length, index => text[index])],
    () => encodeURIComponent(text) + encodeURI(text),
    () => escape(text) + unescape(encoded),
    () => decodeURIComponent(encoded) + decodeURI(encoded),
  ];
  console.log(results.map(result => digest(String(outcome(result)))).join(" "));
}

// A long key that has missed is still found once it has been added.
const long = () => "long ".repeat(100) + "key";
const missed = long();
const map = new Map([["short", 0]]);
console.log(map.has(missed), map.has(missed), map.set(long(), 1).get(missed), map.delete(missed), map.has(long()));

// The same text gives new functions and new template objects, and sees the variables of each place that it is run in.
const tag = strings => strings;
const sum = (a, b) => eval("a + b");
const product = (b, a) => ((a *= 10), eval("a + b"));
console.log(sum(1, 2), sum(3, 4), product(1, 2), Function("a", "return a") === Function("a", "return a"));
console.log(times(2, () => eval("tag`x`")).reduce(Object.is), times(2, () => Function("a", "b", "return a - b")(5, 3)).join());
console.log(times(2, () => (0, eval)("var declared = typeof declared; declared")).join());

// A direct `eval` in a large scope reaches whatever it names, in any spelling.
const declarations = times(60, index => `${pick(["var", "let"])} v${index} = ${index};`).join("");
const inLargeScope = Function("code", `${declarations} let é = -1, $_ = -2, taken; return eval(code)`);
for (const code of [
  "v7 + v59", "\\u00768", "é", "$_", "eval('v' + 9)", "arguments.length", "this.name", "new.target", "(() => v3++)() + v3",
  "var taken", "var fresh = v2; fresh", "typeof v60", "`${v1}`",
]) {
  console.log(code, outcome(() => inLargeScope.call({ name: "receiver" }, code)));
}

// The default order of strings that start alike.
for (let round = 0; round < 60; round++) {
  const prefix = pick(["", "/usr/share/doc/", "папка/"]);
  const names = times(below(12), () => prefix + times(below(12), () => pick([..."aaab/ÿя"])).join(""));
  console.log(names.concat(pick([[], [prefix], [prefix.slice(0, 3)]])).sort().join(" "));
}
