//! Finds a locale's data, in ICU4X or in the table of what ICU4X lacks.

use icu_provider::prelude::*;

use crate::text::intl::locale::AvailableLocale;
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
    let locale = M::INFO.make_locale((&locale.id()).into());
    let attributes = DataMarkerAttributes::try_from_str(attributes).ok()?;
    let id = DataIdentifierBorrowed::for_marker_attributes_and_locale(attributes, &locale);
    provider.load(DataRequest { id, ..Default::default() }).ok()?.payload.get_static()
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
