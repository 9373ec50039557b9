// Generates the facts about locales that ICU4X lacks. It needs cldr-core and cldr-bcp47; see cldr.cjs.

const { availableLocales, list, read, supplemental, writeTable } = require('./cldr.cjs');

const rows = new Map();
const entries = (object) => Object.entries(object).filter(([key]) => !key.startsWith('_'));

function addKeywordAliases() {
  const isType = (text) => /^[a-z0-9]{3,8}(-[a-z0-9]{3,8})*$/.test(text);
  for (const file of list('cldr-bcp47/bcp47')) {
    for (const [key, types] of Object.values(read(`cldr-bcp47/bcp47/${file}`).keyword).flatMap(entries)) {
      for (const [type, { _alias = '', _preferred }] of entries(types)) {
        if (_preferred) rows.set(`alias ${key} ${type}`, _preferred);
        for (const alias of _alias.toLowerCase().split(' ')) {
          if (isType(alias) && !(alias in types)) rows.set(`alias ${key} ${alias}`, _preferred ?? type);
        }
      }
    }
  }
}

function addNumberingSystems() {
  for (const [name, { _digits }] of entries(supplemental('numberingSystems').numberingSystems)) {
    if (_digits) rows.set(`digits ${name}`, _digits);
  }
}

function addCalendarPreferences() {
  for (const [region, calendars] of entries(supplemental('calendarPreferenceData').calendarPreferenceData)) {
    const names = calendars.join(' ').replace('gregorian', 'gregory');
    if (names !== 'gregory') rows.set(`calendars ${region}`, names);
  }
}

function addHourCycles() {
  const cycles = { K: 'h11', h: 'h12', H: 'h23', k: 'h24' };
  for (const [place, { _allowed, _preferred }] of entries(supplemental('timeData').timeData)) {
    const letters = new Set([_preferred, ..._allowed.split(' ')].map((format) => format[0]));
    rows.set(`hours ${place}`, [...letters].map((letter) => cycles[letter]).join(' '));
  }
}

/** The short id of a zone begins with its country, but for these. */
function addZoneCountries() {
  for (const [id, zone] of entries(read('cldr-bcp47/bcp47/timezone.json').keyword.u.tz)) {
    if (zone._region) rows.set(`zone ${id}`, zone._region.toLowerCase());
    else if (/^(Etc\/|[A-Z0-9]+$)/.test(zone._alias) && !id.startsWith('utc')) rows.set(`zone ${id}`, '');
  }
}

for (const locale of availableLocales()) rows.set(`locale ${locale}`, '');
addKeywordAliases();
addNumberingSystems();
addCalendarPreferences();
addHourCycles();
addZoneCountries();
writeTable('src/text/intl/locale/cldr.txt', rows);
