//! Numbers, plurals, relative times and durations.
//!
//! ICU4X's formatters give no parts and lack many options, so its data is read and the patterns are applied here. A
//! constructor gives `None` only if data that every locale inherits is missing.

mod affixes;
mod currency;
mod data;
mod decimal;
pub mod duration;
mod formatter;
mod notation;
mod options;
mod plural;
mod range;
pub mod relative_time;
mod rounding;
mod symbols;
mod text;
mod unit;

pub use self::currency::Currency;
pub use self::decimal::MathematicalValue;
pub use self::formatter::Formatter;
pub use self::options::*;
pub use self::plural::{PluralSelector, PluralSettings, PluralType};
pub use self::rounding::{DigitOptions, DigitRange, Precision, RoundingMode, RoundingPriority, TrailingZeroDisplay};
pub use self::text::{Part, Text};
pub use self::unit::{SANCTIONED_UNITS, Unit};
