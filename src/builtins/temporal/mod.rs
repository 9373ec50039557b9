//! `Temporal` (ECMA-262, sec-temporal-objects).
//!
//! `temporal_rs` has the arithmetic, the parsing and the text. What is here is all that script can observe: which
//! properties are read, in what order, and how each is converted.

mod calendar;
mod convert;
mod duration;
mod fields;
mod instant;
mod methods;
mod now;
mod options;
mod plain_date;
mod plain_date_time;
mod plain_month_day;
mod plain_time;
mod plain_year_month;
mod slots;
mod time_zone;
mod zoned_date_time;

#[cfg(feature = "intl")]
pub use self::duration::to_amounts;
pub use self::instant::from_time_value;
pub use self::slots::slots;
use crate::runtime::prelude::*;

pub static TEMPORAL: Builtin = Builtin::object().with(&[
    Member::link("Now", &now::NOW),
    Member::link("PlainDate", &plain_date::CONSTRUCTOR),
    Member::link("PlainTime", &plain_time::CONSTRUCTOR),
    Member::link("PlainDateTime", &plain_date_time::CONSTRUCTOR),
    Member::link("ZonedDateTime", &zoned_date_time::CONSTRUCTOR),
    Member::link("Duration", &duration::CONSTRUCTOR),
    Member::link("Instant", &instant::CONSTRUCTOR),
    Member::link("PlainYearMonth", &plain_year_month::CONSTRUCTOR),
    Member::link("PlainMonthDay", &plain_month_day::CONSTRUCTOR),
    Member::tag("Temporal"),
]);

/// A Temporal object as the console shows it.
pub struct Description {
    /// Such as `Temporal.PlainDate`.
    pub type_name: &'static str,
    pub text: String,
}

/// Describes a Temporal object without running script.
pub fn describe(value: Value) -> Option<Description> {
    fn describe_as<T: slots::Type>(value: Value) -> Option<Description> {
        Some(Description { type_name: T::NAME, text: slots::<T>(value)?.to_iso_string().ok()? })
    }
    describe_as::<temporal_rs::PlainDate>(value)
        .or_else(|| describe_as::<temporal_rs::PlainTime>(value))
        .or_else(|| describe_as::<temporal_rs::PlainDateTime>(value))
        .or_else(|| describe_as::<temporal_rs::ZonedDateTime>(value))
        .or_else(|| describe_as::<temporal_rs::Duration>(value))
        .or_else(|| describe_as::<temporal_rs::Instant>(value))
        .or_else(|| describe_as::<temporal_rs::PlainYearMonth>(value))
        .or_else(|| describe_as::<temporal_rs::PlainMonthDay>(value))
}
