// Generates the names that Intl.DisplayNames needs and ICU4X lacks. It needs cldr-core, cldr-dates-full and
// cldr-localenames-full; see cldr.cjs. src/text/intl/display_names/cldr.rs describes the rows.

const { availableLocales, exists, read, supplemental, writeTable } = require('./cldr.cjs');

const CALENDARS = [
  'buddhist', 'chinese', 'coptic', 'dangi', 'ethiopic-amete-alem', 'ethiopic', 'gregorian', 'hebrew', 'indian', 'islamic',
  'islamic-civil', 'islamic-rgsa', 'islamic-tbla', 'islamic-umalqura', 'iso8601', 'japanese', 'persian', 'roc',
];
const FIELDS = ['era', 'year', 'quarter', 'month', 'week', 'weekday', 'day', 'dayperiod', 'hour', 'minute', 'second', 'zone'];

const { likelySubtags } = supplemental('likelySubtags');
const truncated = (locale) => (locale.includes('-') ? locale.replace(/-[^-]+$/, '') : 'und');

/** The folder of CLDR that has a locale's data, which for zh-TW is zh-Hant. */
function folderOf(locale) {
  if (exists(`cldr-dates-full/main/${locale}`)) return locale;
  const [language, region] = locale.split('-');
  const script = likelySubtags[locale]?.split('-')[1];
  const names = [`${language}-${script}-${region}`, `${language}-${script}`];
  return names.find((name) => exists(`cldr-dates-full/main/${name}`)) ?? folderOf(truncated(locale));
}

function namesOf(locale) {
  const folder = folderOf(locale);
  const { fields } = read(`cldr-dates-full/main/${folder}/dateFields.json`).main[folder].dates;
  const names = read(`cldr-localenames-full/main/${folder}/localeDisplayNames.json`).main[folder].localeDisplayNames;
  const file = `cldr-localenames-full/main/${folder}/territories.json`;
  const regions = exists(file) ? read(file).main[folder].localeDisplayNames.territories : {};
  const ownCodes = Object.keys(regions).filter((code) => regions[`${code}-alt-short`] === code);
  const width = (suffix) => FIELDS.map((field) => fields[field + suffix].displayName);
  const unless = (wider, narrower) => narrower.map((name, index) => (name === wider[index] ? '-' : name));
  return {
    pattern: [names.localeDisplayPattern.localePattern, names.localeDisplayPattern.localeSeparator],
    calendars: CALENDARS.map((calendar) => names.types?.calendar?.[calendar] ?? '-'),
    codes: [ownCodes.join(' ') || '-'],
    long: width(''),
    short: unless(width(''), width('-short')),
    narrow: unless(width('-short'), width('-narrow')),
  };
}

const rows = new Map();
for (const locale of ['und', ...availableLocales()]) {
  const inherited = locale === 'und' ? {} : namesOf(truncated(locale));
  for (const [group, names] of Object.entries(namesOf(locale))) {
    const differences = names.map((name, index) => (name === inherited[group]?.[index] ? '' : name));
    const row = differences.join('|').replace(/\|+$/, '');
    if (row) rows.set(`${locale} ${group}`, row);
  }
}
writeTable('src/text/intl/display_names/cldr.txt', rows);
