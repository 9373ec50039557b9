// Generated numbers, plurals, relative times, durations, lists and sorting, in a dozen locales. The output must equal
// node's.
//
// The generators keep clear of the cases below. Node 26 has CLDR 48.0 and Stampede has 48.2, and in these locales no
// difference comes from that. These come from what the data holds:
//
// - CLDR has no rule for some ranges of plural categories, such as French `other` to `one`, and none for ordinals.
//   ICU then takes `other`, and ICU4X the category of the end, as UTS 35 asks. So ranges here are cardinal, and rise.
// - CLDR's JSON has a locale's symbols only for the numbering systems that it uses. French in Arabic digits takes the
//   root's marks of direction, where node has French ones.
//
// In these, node departs from ECMA-402, or loses something:
//
// - It drops the divisor from `percent-per-second` and the like, unless `unitDisplay` is `long`.
// - It throws for a `roundingIncrement` that comes without `maximumFractionDigits`.
// - Its `resolvedOptions` forgets `roundingPriority` beside `stripIfInteger`, and `accounting` beside `never`.
// - It can misround a number of more than 15 digits, and take the wrong plural for one.
// - It gives `1E-6` another plural than `0.000001`, in French and Portuguese.
// - It writes `₺5,00 Türk lirası`, with both the symbol and the name.
// - Its `PluralRules` resolves `en-US` to `en`, and reports no fraction digits beside significant ones.
// - Its parts of a range have the wrong `source` after a currency's space, and for a literal beside the dash.
// - It rounds a relative time's ties to even, and says "today" for anything within 0.005 of a day.
// - It joins numeric minutes or seconds with a colon to whatever comes before them, as in "2 days:05:00".

seed(0x1e7f0a31);

const LOCALES = ["en-US", "en-GB", "de", "fr", "es", "pt-BR", "ru", "tr", "ar", "hi", "ja", "zh"];
const CURRENCIES = "USD EUR GBP JPY CNY INR BRL RUB CHF CAD KRW KWD SAR EGP MXN SEK XOF XYZ".split(" ");
const UNITS = Intl.supportedValuesOf("unit");
const WIDTHS = ["long", "short", "narrow"];
const MODES = "ceil floor expand trunc halfCeil halfFloor halfExpand halfTrunc halfEven".split(" ");

const digits = count => Array.from({ length: count }, () => below(10)).join("");
const showParts = parts => parts.map(part => Object.values(part).join(":")).join("|");

/** Picks a value for each option. Each is left out about as often as it is given. */
function some(choices) {
  const given = Object.entries(choices).filter(() => below(2));
  return Object.fromEntries(given.map(([name, values]) => [name, pick(values)]));
}

function each(count, make) {
  for (const locale of LOCALES) {
    for (let round = 0; round < count; round++) console.log(locale, ...make(locale).map(item => JSON.stringify(item)));
  }
}

const SIZES = [
  () => below(4),
  () => below(30),
  () => below(3000) / 8,
  () => below(2e6),
  () => Number(`${digits(1 + below(7))}.${digits(below(4))}5`),
  () => Number(`${digits(1 + below(4))}e${below(22) - 8}`),
  () => 10 ** below(13) - pick([0, 1, 0.5, 0.01]),
];
const number = () => pick(SIZES)() * pick([1, 1, -1]);
const longValue = () => pick([BigInt(digits(25)), `-${digits(20)}.${digits(9)}`]);

const STYLES = [
  () => some({ notation: ["compact", "scientific", "engineering"], compactDisplay: ["long"] }),
  () => ({ style: "percent", ...some({ notation: ["standard", "compact", "scientific"] }) }),
  () => ({
    style: "currency",
    currency: pick(CURRENCIES),
    ...some({
      currencyDisplay: ["code", "name", "narrowSymbol"],
      currencySign: ["accounting"],
      notation: ["standard", "compact"],
    }),
  }),
  () => ({ style: "unit", unit: pick(UNITS), unitDisplay: pick(WIDTHS), ...some({ notation: ["standard", "compact"] }) }),
  () => {
    const numerator = pick(UNITS.filter(unit => unit !== "percent"));
    const unit = below(5) ? `${numerator}-per-${pick(UNITS)}` : pick(["kilometer-per-hour", "mile-per-gallon"]);
    return { style: "unit", unit, unitDisplay: pick(WIDTHS) };
  },
];
const layout = () => some({ signDisplay: ["always", "never", "exceptZero", "negative"], useGrouping: [false, true, "min2"] });

function rounding() {
  const common = some({ roundingMode: MODES, minimumIntegerDigits: [1, 3], trailingZeroDisplay: ["stripIfInteger"] });
  if (!below(4)) {
    const count = below(3);
    const roundingIncrement = pick([2, 5, 10, 25, 50, 250]);
    return { ...common, roundingIncrement, minimumFractionDigits: count, maximumFractionDigits: count };
  }
  const counts = some({
    minimumFractionDigits: [0, 1, 2],
    maximumFractionDigits: [2, 3, 6],
    minimumSignificantDigits: [1, 2],
    maximumSignificantDigits: [2, 3, 7],
    roundingPriority: ["morePrecision", "lessPrecision"],
  });
  return { ...common, ...counts };
}

each(80, locale => {
  const options = { ...pick(STYLES)(), ...layout() };
  const hasName = options.unit || options.currencyDisplay === "name";
  const value = below(6) ? number() : pick([NaN, -Infinity, hasName ? 0n : longValue()]);
  return [options, String(value), showParts(new Intl.NumberFormat(locale, options).formatToParts(value))];
});

each(50, locale => {
  const options = { ...pick(STYLES)(), ...rounding(), ...some({ numberingSystem: ["deva", "thai", "hanidec"] }) };
  const value = number();
  return [options, value, value.toLocaleString(locale, options)];
});

each(25, locale => {
  const options = { ...pick(STYLES)(), ...layout() };
  const start = Math.abs(number());
  const end = below(5) ? start + 2 + Math.abs(number()) : start;
  return [options, start, end, new Intl.NumberFormat(locale, options).formatRange(start, end)];
});

each(25, locale => {
  const options = some({ type: ["ordinal"], minimumFractionDigits: [0, 1], notation: ["standard", "compact"] });
  const rules = new Intl.PluralRules(locale, options);
  const categories = rules.resolvedOptions().pluralCategories;
  const values = Array.from({ length: 6 }, number);
  const start = below(12);
  const end = start + 1 + below(30);
  const range = new Intl.PluralRules(locale).selectRange(start, end);
  return [options, categories, values, values.map(value => rules.select(value)), start, end, range];
});

each(30, locale => {
  const options = some({ style: WIDTHS, numeric: ["auto"] });
  const value = below(2) ? below(7) - 3 : Math.round(number() * 4) / 4;
  const unit = pick(["second", "minute", "hour", "day", "week", "month", "quarter", "year"]) + pick(["", "s"]);
  return [options, value, unit, showParts(new Intl.RelativeTimeFormat(locale, options).formatToParts(value, unit))];
});

const FIELDS = "years months weeks days hours minutes seconds milliseconds microseconds nanoseconds".split(" ");
each(25, locale => {
  const options = some({
    style: [...WIDTHS, "digital"],
    days: WIDTHS,
    weeksDisplay: ["always", "auto"],
    hours: [undefined, "numeric", "2-digit"],
    microseconds: [undefined, "numeric"],
    fractionalDigits: [0, 2, 9],
  });
  const sign = pick([1, 1, -1]);
  const duration = { seconds: 0 };
  for (const field of FIELDS) {
    if (!below(3)) duration[field] = sign * pick([1, 2, 1 + below(60), 1 + below(5000)]);
  }
  return [options, duration, showParts(new Intl.DurationFormat(locale, options).formatToParts(duration))];
});

const WORDS = `a A ä Ä ab b c ç Ç ch côte coté e é i I ı İ hielo isla ñ n o ocho ö ß ss ş z a2 a10 a-b 1 ёж еж Я
  أحمد احمد باب कमल क़लम あ ア か が 漢字 一 阿 中`.split(/\s+/);
const words = count => Array.from({ length: count }, () => pick(WORDS));

each(15, locale => {
  const options = some({ type: ["disjunction", "unit"], style: WIDTHS });
  return [options, showParts(new Intl.ListFormat(locale, options).formatToParts(words(below(6))))];
});

each(15, locale => {
  const options = some({
    sensitivity: ["base", "accent", "case", "variant"],
    numeric: [true],
    caseFirst: ["upper", "lower"],
    ignorePunctuation: [true],
  });
  const sorted = words(14).sort(new Intl.Collator(locale, options).compare);
  const byDefault = words(8).sort((a, b) => a.localeCompare(b, locale));
  return [options, sorted.join(" "), byDefault.join(" ")];
});
