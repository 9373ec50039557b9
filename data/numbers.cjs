// Generates the facts about numbers that ICU4X lacks. It needs cldr-core, cldr-numbers-full and cldr-units-full; see
// cldr.cjs. A value is fields with bars between them, and a locale has a row only where it differs from its parent.

const fs = require('node:fs');
const path = require('node:path');
const { localesWithData, read, supplemental, writeTable } = require('./cldr.cjs');

const rows = new Map();
const { parentLocale } = supplemental('parentLocales').parentLocales;
const locales = localesWithData();
const covered = new Set(['und', ...locales.values()]);
const unitSource = fs.readFileSync(path.join(__dirname, '../src/text/intl/number/unit.rs'), 'utf8');
const sanctionedUnits = unitSource.match(/SANCTIONED_UNITS[^=]*= &\[([^\]]*)/)[1].match(/[a-z-]+/g);

const main = (name, locale, file) => read(`cldr-${name}-full/main/${locale}/${file}.json`).main[locale];
const truncated = (locale) => (locale.includes('-') ? locale.replace(/-[^-]+$/, '') : 'und');

function parentOf(locale) {
  const parent = parentLocale[locale] ?? truncated(locale);
  return covered.has(parent) ? parent : parentOf(parent);
}

/** CLDR's root has symbols for these two systems, which its JSON leaves out. */
const ROOT_SYMBOLS = {
  arab: { decimal: '٫', group: '٬', minusSign: '\u061c-', plusSign: '\u061c+', percentSign: '٪\u061c', exponential: 'اس' },
  arabext: {
    decimal: '٫',
    group: '٬',
    minusSign: '\u200e-\u200e',
    plusSign: '\u200e+\u200e',
    percentSign: '٪',
    exponential: '×۱۰^',
  },
};

/** It leaves out these patterns too. For plain numbers, the locale's own pattern holds. */
const ROOT_ARAB_PATTERNS = ['', '#,##0%', '#,##0\u00a0¤', '#,##0\u00a0¤'];

/** The fields of `Symbols` in src/text/intl/number/symbols.rs. */
const SYMBOL_NAMES = [
  'decimal', 'group', 'minusSign', 'plusSign', 'approximatelySign', 'percentSign', 'exponential', 'nan',
  'timeSeparator', 'currencyDecimal', 'currencyGroup',
];
const symbolFields = (symbols) => SYMBOL_NAMES.map((name) => symbols[name] ?? '');

function addNumbers(facts, locale) {
  const { numbers } = main('numbers', locale, 'numbers');
  facts.set('grouping', [numbers.minimumGroupingDigits]);
  for (const key of Object.keys(numbers).filter((key) => key.startsWith('symbols-'))) {
    const system = key.split('-')[2];
    const section = (name) => numbers[`${name}-numberSystem-${system}`];
    const { standard, accounting } = section('currencyFormats');
    const patterns = [section('decimalFormats').standard, section('percentFormats').standard, standard, accounting];
    facts.set(`symbols ${system}`, symbolFields(section('symbols')));
    facts.set(`patterns ${system}`, patterns.map((pattern) => pattern.replace(/\.[0#]+/g, '')));
    facts.set(`range ${system}`, [section('miscPatterns').range.replace(/\{\d\}/g, '')]);
  }
  if (locale !== 'und') return;
  for (const [system, symbols] of Object.entries(ROOT_SYMBOLS)) {
    facts.set(`symbols ${system}`, symbolFields({ ...numbers['symbols-numberSystem-latn'], ...symbols }));
  }
  facts.set('patterns arab', ROOT_ARAB_PATTERNS);
}

/** A few locales write a currency of their own in a way of its own. */
function addCurrencies(facts, locale) {
  const { currencies } = main('numbers', locale, 'currencies').numbers;
  for (const [code, { pattern = '', decimal = '', group = '' }] of Object.entries(currencies)) {
    if (pattern || decimal || group) facts.set(`currency ${code}`, [pattern.replace(/\.[0#]+/g, ''), decimal, group]);
  }
}

/** The general pattern for a quotient, and then `unit=pattern` for each divisor that it does not serve. */
function addDivisors(facts, locale) {
  const { units } = main('units', locale, 'units');
  for (const width of ['long', 'short', 'narrow']) {
    const general = units[width].per.compoundUnitPattern;
    const fields = [general];
    for (const [key, unit] of Object.entries(units[width])) {
      const name = key.replace(/^[a-z]+-/, '');
      if (!unit.perUnitPattern || !sanctionedUnits.includes(name)) continue;
      const singular = unit['unitPattern-count-one'] ?? unit['unitPattern-count-other'];
      const composed = general.replace('{1}', singular.replace('{0}', '').trim());
      if (unit.perUnitPattern !== composed) fields.push(`${name}=${unit.perUnitPattern}`);
    }
    facts.set(`per ${width}`, fields);
  }
}

const known = new Map();

/** Adds the rows of a locale, and gives all that holds for it. */
function addLocale(locale) {
  if (known.has(locale)) return known.get(locale);
  const parent = locale === 'und' ? undefined : parentOf(locale);
  const all = new Map(parent && addLocale(parent));
  if (parent && parent !== truncated(locale)) rows.set(`${locale} parent`, parent);
  const facts = new Map();
  addNumbers(facts, locale);
  addCurrencies(facts, locale);
  addDivisors(facts, locale);
  for (const [key, fields] of facts) {
    const value = fields.join('|');
    if (all.get(key) !== value) rows.set(`${locale} ${key}`, value);
    all.set(key, value);
  }
  known.set(locale, all);
  return all;
}

for (const [name, locale] of locales) {
  addLocale(locale);
  // A name such as zh-TW leads to the locale that has its script.
  if (name !== locale && truncated(name) !== locale) rows.set(`${name} parent`, locale);
}
rows.set('und currencies', Object.keys(main('numbers', 'en', 'currencies').numbers.currencies).sort().join('|'));
writeTable('src/text/intl/number/cldr.txt', rows);
