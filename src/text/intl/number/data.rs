//! Finds a locale's data, in ICU4X or in the table of what ICU4X lacks.

use icu_locale::{LanguageIdentifier, LocaleExpander};
use icu_provider::prelude::*;

use crate::text::intl::locale::{AvailableLocale, Tag};
use crate::text::intl::table::Table;

const CLDR: Table = Table(include_str!("cldr.txt"));
const ROOT: &str = "und";

pub type Data<M> = &'static <<M as DynamicDataMarker>::DataStruct as yoke::Yokeable<'static>>::Output;

/// The compiled data for a marker. `attributes` picks among a locale's entries, such as those for each unit.
pub fn load<M: DataMarker, P: DataProvider<M>>(
    provider: &P,
    locale: AvailableLocale,
    attributes: &str,
) -> Option<Data<M>> {
    for_icu4x(locale).load(provider, attributes)
}

/// ICU4X goes from zh-Hans-HK to the root and not to zh, since the script is not the one that the region implies. So
/// such a locale is looked up by its language.
pub fn for_icu4x(locale: AvailableLocale) -> AvailableLocale {
    let LanguageIdentifier { language, script: Some(script), region: region @ Some(_), .. } = locale.id() else {
        return locale;
    };
    let likely_script = |region| {
        let mut id = LanguageIdentifier::from((language, None, region));
        LocaleExpander::new_extended().maximize(&mut id);
        id.script
    };
    if likely_script(None) != Some(script) || likely_script(region) == Some(script) {
        return locale;
    }
    Tag::parse(language.as_str()).and_then(|tag| AvailableLocale::matching(&tag.id)).unwrap_or(locale)
}

/// A row of the table, whose fields are read in order. A field that is not there is empty.
pub struct Row(std::str::Split<'static, char>);

impl Row {
    /// The row of the locale, or of its nearest ancestor that has one.
    pub fn find(locale: AvailableLocale, key: &str) -> Option<Row> {
        let mut name = locale.name();
        loop {
            if let Some(value) = CLDR.get(&[name, key]) {
                return Some(Row(value.split('|')));
            }
            if name == ROOT {
                return None;
            }
            let truncated = name.rsplit_once('-').map_or(ROOT, |(prefix, _)| prefix);
            name = CLDR.get(&[name, "parent"]).unwrap_or(truncated);
        }
    }

    pub fn field(&mut self) -> &'static str {
        self.0.next().unwrap_or_default()
    }

    pub fn field_or(&mut self, default: &'static str) -> &'static str {
        self.0.next().filter(|field| !field.is_empty()).unwrap_or(default)
    }

    pub fn rest(self) -> impl Iterator<Item = &'static str> {
        self.0
    }
}
