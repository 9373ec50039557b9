//! Conversions between numbers and text, and between number formats.
//!
//! Every conversion works from the exact value and rounds once.

mod convert;
mod format;
mod parse;

pub use convert::{f16_bits_to_f64, f64_to_f16_bits, limbs_to_f64};
pub use format::{NumberBuffer, number_to_string, to_exponential, to_fixed, to_precision, to_radix_string};
pub use parse::{BigNumeral, decimal_value, parse_float, parse_int, string_to_number};
