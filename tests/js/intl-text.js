const segments = (text, granularity) => new Intl.Segmenter("en", { granularity }).segment(text);
const texts = (text, granularity) => Array.from(segments(text, granularity), (data) => data.segment);

test("a long text is segmented as its parts are", () => {
  for (const part of ["It's 3.14, e.g. café. ", "Go 👨‍👩‍👧🇩🇪🇫🇷 今天天气很好，ภาษาไทย. ", `A${"\u0301".repeat(300)}.${"\u0301".repeat(300)}b? `]) {
    for (const granularity of ["grapheme", "word", "sentence"]) {
      const once = texts(part, granularity);
      assert.deepEqual(texts(part.repeat(12), granularity), Array(12).fill(once).flat());
    }
  }
});

test("containing agrees with iteration, in any order", () => {
  const all = segments("我们去公园散步 and back. ".repeat(30), "word");
  for (const data of [...all].reverse()) assert.deepEqual(all.containing(data.index + data.segment.length - 1), data);
});

test("the last word of a run without spaces is word-like", () => {
  assert.deepEqual(Array.from(segments("今天天气，", "word"), (data) => data.isWordLike), [true, true, false]);
});

test("a locale's own letters take precedence over the alphabet", () => {
  const sorted = (locale, words) => words.split(" ").sort((a, b) => a.localeCompare(b, locale)).join(" ");
  assert.equal(sorted("en", "hz cz Ch aa z y j"), "aa Ch cz hz j y z");
  assert.equal(sorted("cs", "hz cz Ch"), "cz hz Ch");
  assert.equal(sorted("da", "aa ab z"), "ab z aa");
  assert.equal(sorted("lt", "j y"), "y j");
  assert.equal(sorted("es-u-co-trad", "ch cz"), "cz ch");
});

test("a search ignores what the language does not count as a letter of its own", () => {
  const matches = (locale, a, b) => a.localeCompare(b, locale, { usage: "search", sensitivity: "base" }) === 0;
  assert.deepEqual([matches("de", "ä", "ae"), matches("pl", "ó", "o"), matches("sv", "ä", "a")], [true, true, false]);
});

test("long runs of marks are compared and keep their case", () => {
  const marks = "\u0f71".repeat(1000);
  assert.equal(`a${marks}`.localeCompare(`A${marks}`), -1);
  assert.equal(`i${marks}i`.toLocaleUpperCase("tr"), `İ${marks}İ`);
});

test("a list keeps its items as they are, and chooses a word by the last", () => {
  assert.equal(new Intl.ListFormat("en").format(["\ud800", "{1}", "c", "d", "e"]), "\ud800, {1}, c, d, and e");
  assert.equal(new Intl.ListFormat("es").format(["a", "b", "c", "d", "Inés"]), "a, b, c, d e Inés");
});

test("names are put together as the locale does it", () => {
  const name = (locale, type, code, options) => new Intl.DisplayNames(locale, { type, ...options }).of(code);
  assert.equal(name("zh", "language", "zh-Hant-TW"), "中文（繁体，台湾）");
  assert.equal(name("en", "language", "en-MM"), "English (Myanmar [Burma])");
  assert.equal(name("en", "language", "en-XY", { fallback: "none" }), undefined);
  assert.equal(name("en", "region", "us", { style: "short", fallback: "none" }), "US");
  assert.equal(name("zh-TW", "calendar", "gregory"), "公曆");
  assert.equal(name("en-GB", "dateTimeField", "year", { style: "narrow" }), "yr");
});
