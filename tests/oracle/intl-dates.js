// Generated dates and ranges of dates, in a dozen locales. The output must equal node's.
//
// The generators keep clear of the cases below. These come from the data:
//
// - ICU4X has the short name of a country where node has the long one: `UK Time` for London's generic name.
// - ICU4X has no names that fell out of use long ago, such as Moscow's summer time, and makes them from the place.
// - ICU4X has names for Turkey's time in more languages, and gives `UTC` a generic name.
// - The two reckon new moons differently, so a Chinese or Korean month may begin a day apart.
// - In calendars other than the Gregorian, a few locales differ on whether the hour has a leading zero.
// - A range with an era, or in a calendar that the country does not use, is shortened only in English.
//
// In these, node departs from ECMA-402, or loses something:
//
// - With `hour12`, Japanese noon is 12 and not 0, unless the tag has a region.
// - It resolves `Asia/Kolkata` to `Asia/Calcutta`, and the like.
// - Its `resolvedOptions` takes the letters of quoted words for fields, so that the Spanish "de" is a day.
// - For Temporal's types, it ignores `hour12`, shows an `era` alone, and loses the words of Japanese styles.
// - In a range within one day, it shortens a long name of a zone.
// - It prints `├F14: 52┤` for a fraction with no seconds, and the like for a period of the day with no hour.

seed(0x2f6e2b1d);

const LOCALES = ["en-US", "en-GB", "de", "fr", "es", "pt-BR", "ru", "tr", "ar", "hi", "ja", "zh"];
const ZONES = [
  "UTC",
  "America/New_York",
  "America/Los_Angeles",
  "Europe/Berlin",
  "Asia/Tokyo",
  "Australia/Sydney",
  "+05:30",
];
const STYLES = ["full", "long", "medium", "short"];
const NUMBERS = ["numeric", "2-digit"];
const NAMES = ["long", "short", "narrow"];
const FIELDS = {
  w: ["weekday", NAMES],
  G: ["era", NAMES],
  y: ["year", NUMBERS],
  M: ["month", [...NUMBERS, ...NAMES]],
  d: ["day", NUMBERS],
  B: ["dayPeriod", NAMES],
  h: ["hour", NUMBERS],
  m: ["minute", NUMBERS],
  s: ["second", NUMBERS],
  S: ["fractionalSecondDigits", [1, 2, 3]],
};
const MINUTE = 60_000;
const DAY = 1440 * MINUTE;

const someTime = () => (1.5e9 + below(3e8)) * 1000 + below(1000);
const fields = letters => Object.fromEntries([...letters].map(letter => [FIELDS[letter][0], pick(FIELDS[letter][1])]));
const show = (locale, options, ...results) => console.log([locale, JSON.stringify(options), ...results].join(" | "));

function someOptions() {
  const options = { timeZone: pick(ZONES) };
  if (below(4) === 0) options.hourCycle = pick(["h11", "h12", "h23", "h24"]);
  if (below(4) === 0)
    return { ...options, dateStyle: pick([...STYLES, undefined]), timeStyle: pick([...STYLES, undefined]) };
  if (below(4) === 0) options.timeZoneName = pick(["short", "long", "shortOffset", "longOffset", "longGeneric"]);
  const date = pick(["", "", "yMd", "yMd", "wyMd", "GyMd", "yM", "Md", "wMd", "M", "w", "y", "d"]);
  return { ...options, ...fields(date + pick(["", "", "h", "hm", "hm", "Bhm", "hms", "hmsS", "ms"])) };
}

for (let round = 0; round < 1200; round++) {
  const locale = pick(LOCALES);
  const options = someOptions();
  if (below(10) === 0) options.numberingSystem = pick(["arab", "deva", "hanidec", "latn"]);
  const format = new Intl.DateTimeFormat(locale, options);
  const time = someTime();
  show(
    locale,
    options,
    format.format(time),
    format.formatToParts(time).map(part => part.type),
  );
}

for (let round = 0; round < 300; round++) {
  const locale = pick(LOCALES);
  const options = { timeZone: pick(ZONES), ...fields(pick(["", "", "w", "M", "Md", "hm"])) };
  if (below(3) === 0 && locale !== "ja") options.hour12 = below(2) === 0;
  const date = new Date(someTime());
  const methods = ["toLocaleString", "toLocaleDateString", "toLocaleTimeString"];
  show(locale, options, ...methods.map(method => date[method](locale, options)));
}

for (let round = 0; round < 300; round++) {
  const locale = pick(["en-US", "de", "fr", "ru", "ja", "zh"]);
  const resolved = new Intl.DateTimeFormat(locale, { ...fields("yMd"), timeZone: "UTC" }).resolvedOptions();
  show(locale, resolved);
}

const CALENDARS = [
  "buddhist",
  "coptic",
  "ethiopic",
  "hebrew",
  "indian",
  "islamic-civil",
  "iso8601",
  "japanese",
  "persian",
  "roc",
];
for (let round = 0; round < 300; round++) {
  const locale = pick([...LOCALES, "th", "fa", "he", "zh-TW"]);
  const options = { timeZone: "UTC", calendar: pick(CALENDARS), dateStyle: pick(STYLES) };
  show(locale, options, new Intl.DateTimeFormat(locale, options).format(someTime()));
}

for (let round = 0; round < 600; round++) {
  const locale = pick([...LOCALES, "ko"]);
  const styles = { dateStyle: pick(STYLES), timeStyle: pick(["long", "medium", "short", undefined]) };
  const options = {
    timeZone: pick(ZONES),
    ...(below(3) ? fields(pick(["yMd", "wyMd", "yM", "Md", "hm", "yMdhm"])) : styles),
  };
  const format = new Intl.DateTimeFormat(locale, options);
  const start = someTime();
  const end = start + pick([1, MINUTE, 90 * MINUTE, 600 * MINUTE, DAY, 40 * DAY, 400 * DAY]);
  show(
    locale,
    options,
    format.formatRange(start, end),
    format.formatRangeToParts(start, end).map(part => part.source),
  );
}
