//! Language tags, the locales that there is data for, and what a locale prefers.

mod available;
mod numbering_system;
mod preferences;
mod tag;

pub use self::available::AvailableLocale;
pub use self::numbering_system::NumberingSystem;
pub use self::preferences::{COLLATIONS, Customs, HourCycle, WEEKDAYS, zones_of};
pub use self::tag::{LanguageId, Tag, canonical_keyword_value, is_keyword_value};
use super::table::Table;

const CLDR: Table = Table(include_str!("cldr.txt"));
