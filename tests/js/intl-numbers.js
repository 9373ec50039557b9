// What test262 and the comparison with node leave out of Intl's numbers: extremes, the caches, and where node differs.

const format = (value, options, locale = "en-US") => new Intl.NumberFormat(locale, options).format(value);

test("a cached formatter serves only the options that it was made for", () => {
  const options = { style: "currency", currency: "USD" };
  assert.equal((9.5).toLocaleString("en-US", options), "$9.50");
  options.currency = "jpy";
  assert.equal((9.5).toLocaleString("en-US", options), "¥10");
  assert.equal((9.5).toLocaleString("de", options), "10\u00a0¥");
});

test("a formatter outlives its place in the cache", () => {
  const first = new Intl.NumberFormat("en-US", { style: "unit", unit: "day", unitDisplay: "long" }).format;
  for (let digits = 1; digits < 50; digits++) {
    assert.equal((1).toLocaleString("en-US", { minimumFractionDigits: digits }).length, digits + 2);
  }
  assert.equal(first(2), "2 days");
});

test("formatters that differ only in their tags report their own", () => {
  const tagOf = (...args) => new Intl.NumberFormat(...args).resolvedOptions().locale;
  assert.equal(tagOf("en-u-nu-thai"), "en-u-nu-thai");
  assert.equal(tagOf("en", { numberingSystem: "thai" }), "en");
});

test("arrays and typed arrays pass on their locales and options", () => {
  assert.equal([1000, [2000n, null]].toLocaleString("de"), "1.000,2.000,");
  assert.equal(new Float64Array([0.5, 1]).toLocaleString("en-US", { style: "percent" }), "50%,100%");
});

test("a string keeps its exact value, however it is written", () => {
  const zeros = "0".repeat(2000);
  const halfEven = { maximumFractionDigits: 0, roundingMode: "halfEven" };
  assert.equal(format(`2.5${zeros}`, halfEven), "2");
  assert.equal(format(`2.5${zeros}1`, halfEven), "3");
  assert.equal(format(`0.${zeros}12e2002`), "12");
  assert.equal(format(` -${zeros}12${zeros}E-2001\n`), "-1.2");
  assert.equal(format("0xffffffffffffffffff"), "4,722,366,482,869,645,213,695");
  assert.deepEqual(["1e99999999999999999999", "-1e-99999999999999999999", "", "1n"].map(text => format(text)), [
    "∞",
    "-0",
    "0",
    "NaN",
  ]);
});

test("a BigInt may have any number of digits", () => {
  const huge = 10n ** 40000n;
  assert.equal(format(huge - 1n, { notation: "scientific" }), "1E40000");
  assert.equal(format(huge + 1n, { useGrouping: false }), String(huge + 1n));
  assert.equal(new Intl.PluralRules("ru").select(huge + 21n), "one");
});

test("a locale with a script has its language's plurals and names", () => {
  assert.equal(new Intl.PluralRules("sr-Latn").select(3), "few");
  assert.equal(format(250000, { notation: "compact" }, "zh-Hans-HK"), "25万");
  assert.equal(format(NaN, {}, "zh-TW"), "非數值");
});

test("a percentage keeps its divisor", () => {
  assert.equal(format(5, { style: "unit", unit: "percent-per-year" }), "5%/y");
});

test("an increment needs no count of digits", () => {
  assert.equal(format(1238, { roundingIncrement: 25 }), "1,250");
});

test("each part of a range has the source of its number", () => {
  const parts = new Intl.NumberFormat("en-US", { style: "currency", currency: "CHF" }).formatRangeToParts(1, 2);
  const textOf = source => parts.flatMap(part => (part.source === source ? [part.value] : [])).join("");
  assert.deepEqual(["startRange", "endRange", "shared"].map(textOf), ["1.00", "2.00", "CHF\u00a0–"]);
});

test("a word stands only for a whole amount of time", () => {
  const times = new Intl.RelativeTimeFormat("en-US", { numeric: "auto" });
  assert.deepEqual([1, 0.999, 257].map(days => times.format(days, "day")), ["tomorrow", "in 0.999 days", "in 257 days"]);
});

test("a clock without hours is an item of its own", () => {
  const durations = new Intl.DurationFormat("en-US", { style: "digital", hoursDisplay: "auto" });
  assert.equal(durations.format({ days: 2, minutes: 5 }), "2 days, 05:00");
});

test("the longest duration is exact, and a longer one is refused", () => {
  const durations = new Intl.DurationFormat("en-US", { style: "digital" });
  assert.equal(durations.format({ seconds: 1 - 2 ** 53, nanoseconds: -999999999 }), "-0:00:9007199254740991.999999999");
  assert.throws(RangeError, () => durations.format({ days: Number.MAX_VALUE, nanoseconds: Number.MAX_VALUE }));
});
