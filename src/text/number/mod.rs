//! Conversions between numbers and text, and between number formats.
//!
//! Every conversion works from the exact value and rounds once.

mod convert;
mod format;
mod parse;

pub use convert::{bigint_to_f64, f16_bits_to_f64, f64_to_f16_bits};
pub use format::{number_to_string, to_exponential, to_fixed, to_precision, to_radix_string};
pub use parse::{BigNumeral, parse_float, parse_int, string_to_number};
