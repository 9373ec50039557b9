// What the services of Intl share, and the cases of dates that node cannot be the oracle for.

const NOON = Date.UTC(2024, 7, 21, 12);
const inUtc = (locale, options) => new Date(NOON).toLocaleString(locale, { timeZone: "UTC", ...options });

test("options are read on every call, though the formatter is kept", () => {
  let month = "long";
  const options = { timeZone: "UTC", get month() { return month; } };
  assert.equal(new Date(NOON).toLocaleDateString("en", options), "August");
  month = "numeric";
  assert.equal(new Date(NOON).toLocaleDateString("en", options), "8");
});

test("a format outlives its place in the cache", () => {
  const format = new Intl.DateTimeFormat("de", { timeZone: "UTC", month: "long" }).format;
  for (const numberingSystem of Intl.supportedValuesOf("numberingSystem")) inUtc(`en-u-nu-${numberingSystem}`);
  assert.equal(format(NOON), "August");
});

test("a locale whose script is not its country's usual one has its own names", () => {
  assert.equal(inUtc("sr-Cyrl-ME", { month: "long" }), "август");
  assert.equal(inUtc("sr-ME", { month: "long" }), "avgust");
  assert.equal(inUtc("zh-Hans-HK", { weekday: "short" }), "周三");
  assert.equal(inUtc("zh-TW", { weekday: "short" }), "週三");
});

test("a locale that has no data is not claimed", () => {
  assert.deepEqual(Intl.DateTimeFormat.supportedLocalesOf(["tlh", "de-XX", "agq", "zh-SG"]), ["de-XX", "zh-SG"]);
  assert.equal(new Intl.DateTimeFormat(["tlh", "de-XX-u-hc-h12-co-phonebk"]).resolvedOptions().locale, "de-u-hc-h12");
});

test("resolved options are only those of the pattern's fields", () => {
  const { day, month } = new Intl.DateTimeFormat("es", { year: "numeric", month: "long" }).resolvedOptions();
  assert.deepEqual([day, month], [undefined, "long"]);
});

test("a range keeps the long name of a zone", () => {
  const format = new Intl.DateTimeFormat("en", { timeZone: "Asia/Tokyo", hour: "numeric", timeZoneName: "long" });
  assert.equal(format.formatRange(NOON, NOON + 3_600_000), "9\u2009\u2013\u200910 PM Japan Standard Time");
});

test("an offset may be nearly a whole day", () => {
  assert.equal(inUtc("en", { timeZone: "-23:59", hour: "numeric", timeZoneName: "short" }), "12 PM GMT-23:59");
});

test("the first and the last date have a year in every calendar", () => {
  for (const calendar of Intl.supportedValuesOf("calendar")) {
    const format = new Intl.DateTimeFormat("en", { calendar, timeZone: "+23:59", dateStyle: "full" });
    for (const time of [-8.64e15, 8.64e15]) assert.equal(/\d{6}/.test(format.format(time)), true, calendar);
  }
});

test("a tag has a greatest length", () => {
  assert.equal(Intl.getCanonicalLocales(`en-x${"-a".repeat(1000)}`).length, 1);
  assert.throws(RangeError, () => Intl.getCanonicalLocales(`en-x${"-a".repeat(2000)}`));
});
