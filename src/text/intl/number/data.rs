//! Reads the table that data/numbers.cjs generates, of what ICU4X lacks.

use crate::text::intl::locale::AvailableLocale;
use crate::text::intl::table::Table;

const CLDR: Table = Table(include_str!("cldr.txt"));
const ROOT: &str = "und";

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
