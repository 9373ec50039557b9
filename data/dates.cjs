// Generates the patterns of dates and times, which ICU4X keeps only for its own sets of fields. It needs cldr-core,
// cldr-dates-full, and cldr@8.0.0 for the XML of CLDR 48.0, which has every calendar; see cldr.cjs.
// src/text/intl/date_time/cldr.rs reads the result.

const { exists, load, localesWithData, read, readText, supplemental, writeTable } = require('./cldr.cjs');
const { DOMParser } = load('@xmldom/xmldom');

// In the order of `Family` in calendar.rs.
const CALENDARS = 'gregorian iso8601 chinese dangi buddhist coptic ethiopic indian persian hebrew islamic japanese roc';
const STYLES = ['full', 'long', 'medium', 'short'];
const APPENDED = {
  G: 'Era',
  y: 'Year',
  M: 'Month',
  E: 'Day-Of-Week',
  d: 'Day',
  h: 'Hour',
  m: 'Minute',
  s: 'Second',
  v: 'Timezone',
};
const NAMED_FIELDS = { M: 'month', d: 'day', h: 'hour', m: 'minute', s: 'second' };
const DASH = '\u2009\u2013\u2009';

const { likelySubtags } = supplemental('likelySubtags');
const { parentLocale } = supplemental('parentLocales').parentLocales;
const preferences = supplemental('calendarPreferenceData').calendarPreferenceData;
const periodRules = supplemental('dayPeriods').dayPeriodRuleSet;

/** V8 prints a plain space for a narrow one, and programs have come to expect it. */
const plain = (text) => text.replaceAll('\u202f', ' ');

// Reading CLDR's XML, with its inheritance.

const fileOf = (locale) =>
  `cldr/3rdparty/cldr/common/main/${locale === 'und' ? 'root' : locale.replaceAll('-', '_')}.xml`;
const documents = new Map();
const aliases = new Map();

/** The values under `dates`, by paths such as `calendars/calendar:roc/dateFormats`. */
function valuesOf(locale) {
  if (documents.has(locale)) return documents.get(locale);
  const values = new Map();
  const visit = (element, path) => {
    const children = Array.from(element.childNodes).filter((node) => node.tagName);
    if (children.length === 0 && element.textContent !== '↑↑↑') {
      values.set(path, { text: plain(element.textContent), numbers: element.getAttribute('numbers') });
    }
    for (const child of children) {
      if (child.hasAttribute('alt') || /unconfirmed|provisional/.test(child.getAttribute('draft'))) continue;
      const type = child.getAttribute('type') || child.getAttribute('id') || child.getAttribute('request');
      if (child.tagName === 'alias') aliases.set(path, follow(path, child.getAttribute('path')));
      else visit(child, `${path}/${child.tagName}${type ? `:${type}` : ''}`);
    }
  };
  const xml = exists(fileOf(locale)) && readText(fileOf(locale)).match(/<dates>[^]*<\/dates>/);
  if (xml) visit(new DOMParser().parseFromString(xml[0], 'text/xml').documentElement, '');
  documents.set(locale, values);
  return values;
}

function follow(path, relative) {
  const steps = path.split('/');
  for (const step of relative.split('/')) {
    if (step === '..') steps.pop();
    else steps.push(step.replace(/\[@type='(.*)'\]/, ':$1').replace(':standard', ''));
  }
  return steps.join('/');
}

function ancestry(locale) {
  if (locale === 'und') return [locale];
  const parent = parentLocale[locale] ?? (locale.includes('-') ? locale.replace(/-[^-]+$/, '') : 'und');
  return [locale, ...ancestry(parent)];
}

function redirect(path) {
  for (let prefix = path; prefix; prefix = prefix.replace(/\/[^/]*$/, '')) {
    if (aliases.has(prefix)) return aliases.get(prefix) + path.slice(prefix.length);
  }
}

function find(locale, path) {
  const own = ancestry(locale)
    .map((ancestor) => valuesOf(ancestor).get(path))
    .find(Boolean);
  return own ?? (redirect(path) && find(locale, redirect(path)));
}

/** The ends of the paths that begin with `path`. */
function pathsUnder(locale, path) {
  const paths = ancestry(locale).flatMap((ancestor) => [...valuesOf(ancestor).keys()]);
  const own = paths.filter((known) => known.startsWith(`${path}/`)).map((known) => known.slice(path.length));
  return new Set([...own, ...(redirect(path) ? pathsUnder(locale, redirect(path)) : [])]);
}

// The three kinds of record.

function formats(locale, calendar) {
  const record = new Map();
  const base = `/calendars/calendar:${calendar}`;
  const add = (key, path) => record.set(key, find(locale, base + path).text);
  const corrected = (name) => read(`cldr-dates-full/main/${locale}/ca-${name}.json`).main[locale].dates.calendars[name];
  const gregorian = corrected('gregorian');
  STYLES.forEach((style, index) => {
    const date = `/dateFormats/dateFormatLength:${style}/dateFormat/pattern`;
    add(`.date${index}`, date);
    add(`.time${index}`, `/timeFormats/timeFormatLength:${style}/timeFormat/pattern`);
    const { numbers } = find(locale, base + date);
    if (numbers) record.set(`.numbers${index}`, numbers);
  });
  add('.range', '/dateTimeFormats/intervalFormats/intervalFormatFallback');
  for (const [letter, item] of Object.entries(APPENDED))
    add(`.append${letter}`, `/dateTimeFormats/appendItems/appendItem:${item}`);
  for (const path of pathsUnder(locale, `${base}/dateTimeFormats/availableFormats`)) {
    const skeleton = path.split(':')[1];
    if (!/[QwW]/.test(skeleton)) add(skeleton, `/dateTimeFormats/availableFormats${path}`);
  }
  // CLDR 48.2 corrects these. ICU joins a date to a time in the Gregorian way in every calendar.
  STYLES.forEach((style, index) =>
    record.set(`.at${index}`, plain(gregorian['dateTimeFormats-atTime'].standard[style])),
  );
  record.set('.join', plain(gregorian.dateTimeFormats.medium));
  const { availableFormats } = (calendar === 'gregorian' ? gregorian : corrected('generic')).dateTimeFormats;
  if (record.has('Hv')) record.set('Hv', plain(availableFormats.Hv));
  return record;
}

/** Ranges are most of the data. Those with eras, and those of calendars that a country does not use, are left out. */
function isRangeKept(locale, calendar, skeleton) {
  if (/^en\b/.test(locale) || /[hH]/.test(skeleton)) return true;
  if (/gregorian|iso8601/.test(calendar)) return !skeleton.includes('G');
  const region = (locale.match(/-([A-Z]{2})\b/) ?? likelySubtags[locale]?.match(/-([A-Z]{2})$/))?.[1];
  return preferences[region]?.some((name) => name.startsWith(calendar));
}

function ranges(locale, calendar) {
  const record = new Map();
  const base = `/calendars/calendar:${calendar}/dateTimeFormats/intervalFormats`;
  for (const path of pathsUnder(locale, base)) {
    const [, skeleton, field] = path.match(/Item:(\w+)\/greatestDifference:(\w)/) ?? [];
    if (!skeleton || !isRangeKept(locale, calendar, skeleton)) continue;
    const [first, ...rest] = find(locale, base + path).text.split(DASH);
    record.set(`${skeleton}.${field}`, [first, ...rest.map((half) => (half === first ? '' : half))].join('^'));
  }
  return record;
}

function words(locale) {
  const record = new Map([['offset', find(locale, '/timeZoneNames/hourFormat').text]]);
  for (const [letter, field] of Object.entries(NAMED_FIELDS)) {
    record.set(letter, find(locale, `/fields/field:${field}/displayName`).text);
  }
  const rules = [...ancestry(locale).slice(0, -1), locale.split('-')[0]].map((name) => periodRules[name]).find(Boolean);
  for (const [key, width] of Object.entries({ B: 'abbreviated', B4: 'wide', B5: 'narrow' })) {
    const names = `/calendars/calendar:gregorian/dayPeriods/dayPeriodContext:format/dayPeriodWidth:${width}/dayPeriod`;
    const periods = Object.entries(rules ?? {}).filter(([period]) => !/^(midnight|am|pm)$/.test(period));
    const start = (rule) => (rule._at ? 'noon' : parseInt(rule._from));
    const text = periods
      .map(([period, rule]) => `${start(rule)} ${find(locale, `${names}:${period}`)?.text ?? ''}`)
      .join(';');
    if (key === 'B' || text !== record.get('B')) record.set(key, text);
  }
  return record;
}

// Each record is stored as its difference from the nearest of those before it.

const rows = new Map();
const stored = { formats: [], ranges: [], words: [] };

function difference(record, base) {
  const changed = [...record]
    .filter(([key, value]) => base.get(key) !== value)
    .map(([key, value]) => `${key}=${value}`);
  return [...changed, ...[...base.keys()].filter((key) => !record.has(key))].sort().join('|');
}

function store(kind, record) {
  const records = stored[kind];
  const whole = difference(record, new Map());
  const same = records.findIndex((known) => known.whole === whole);
  if (same >= 0) return same;
  let best = `|${whole}`;
  records.forEach((known, index) => {
    const text = `${index}|${difference(record, known.record)}`;
    if (text.length < best.length) best = text;
  });
  rows.set(`${kind} ${records.length}`, best);
  return records.push({ record, whole }) - 1;
}

function addLocale(name, locale) {
  const pair = (calendar) =>
    `${store('formats', formats(locale, calendar))},${store('ranges', ranges(locale, calendar))}`;
  const pairs = CALENDARS.split(' ').map(pair);
  const row = [
    store('words', words(locale)),
    ...pairs.map((text, index) => (text === pairs[index - 1] ? '' : text)),
  ].join(' ');
  const prefixes = name.split('-').map((_, index, subtags) => subtags.slice(0, index).join('-'));
  if (row !== prefixes.map((prefix) => rows.get(`locale ${prefix}`)).findLast(Boolean)) rows.set(`locale ${name}`, row);
}

valuesOf('und');
// A locale comes after those that its name begins with, and English is the first base.
const locales = [...localesWithData()].sort(
  ([one], [other]) => (other === 'en') - (one === 'en') || (one < other ? -1 : 1),
);
for (const [name, locale] of locales) addLocale(name, locale);
writeTable('src/text/intl/date_time/cldr.txt', rows);
