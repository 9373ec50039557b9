//! Dates: the arithmetic of time values, local time, formatting and parsing.
//!
//! A time value is a whole number of milliseconds since 1970 in UTC, within ±8.64e15, or NaN for an invalid date. A
//! local time is the same count shifted by a zone's offset.

#[cfg(any(feature = "cli", feature = "intl", feature = "temporal"))]
mod bundled;
mod calendar;
mod format;
#[cfg(any(feature = "intl", feature = "temporal"))]
mod named_zone;
mod parse;
#[cfg(test)]
mod tests;
mod tokens;
mod zone;
mod zone_names;

pub use calendar::{Fields, make_date, make_day, make_full_year, make_time, time_clip};
pub use format::{Format, format, to_iso_string};
#[cfg(feature = "intl")]
pub use named_zone::primary_identifiers;
#[cfg(any(feature = "intl", feature = "temporal"))]
pub use named_zone::{NamedZone, ZoneIdentity};
pub use parse::parse;
pub use zone::LocalZone;
