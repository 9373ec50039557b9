//! Equality and order (ECMA-262, sec-testing-and-comparison-operations).

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::FromPrimitive;

use super::convert::Hint;
use super::prelude::*;
use super::value::Unpacked;
use crate::platform::hint::keep_branch;

impl Value {
    /// `===`, if it shows without reading characters or digits.
    #[inline(always)]
    pub fn strict_equals_quickly(self, other: Value) -> Option<bool> {
        if self.either_is_number(other) {
            if let (Some(a), Some(b)) = (self.as_int(), other.as_int()) {
                return Some(a == b);
            }
            return Some(self.as_number().is_some_and(|a| Some(a) == other.as_number()));
        }
        if self == other {
            return Some(true);
        }
        let Some(a) = self.as_cell().filter(|cell| cell.kind() <= Kind::BigInt) else { return Some(false) };
        keep_branch();
        if other.cell_of(a.kind()).is_none() {
            return Some(false);
        }
        self.as_string()?.equals_quickly(other.as_string()?)
    }

    /// IsStrictlyEqual.
    #[inline]
    pub fn strict_equals(self, vm: &Vm, other: Value) -> bool {
        self.strict_equals_quickly(other).unwrap_or_else(|| match (self.as_string(), other.as_string()) {
            (Some(a), Some(b)) => a.chars(vm) == b.chars(vm),
            _ => self.as_bigint().zip(other.as_bigint()).is_some_and(|(a, b)| a.integer() == b.integer()),
        })
    }

    #[inline]
    pub fn same_value_zero(self, vm: &Vm, other: Value) -> bool {
        let is_nan = |value: Value| value.as_double().is_some_and(f64::is_nan);
        self.strict_equals(vm, other) || (is_nan(self) && is_nan(other))
    }

    pub fn same_value(self, vm: &Vm, other: Value) -> bool {
        match (self.as_number(), other.as_number()) {
            (Some(a), Some(b)) => a.to_bits() == b.to_bits() || (a.is_nan() && b.is_nan()),
            _ => self.strict_equals(vm, other),
        }
    }

    /// `self == null`.
    #[inline(always)]
    pub fn is_loosely_null(self) -> bool {
        self.is_nullish() || self.cell_of(Kind::Undetectable).is_some()
    }

    /// IsLooselyEqual.
    pub fn loose_equals(self, vm: &mut Vm, other: Value) -> JsResult<bool> {
        if self.is_nullish() || other.is_nullish() {
            return Ok(self.is_loosely_null() && other.is_loosely_null());
        }
        match (self.unpack(), other.unpack()) {
            (Unpacked::Object(a), Unpacked::Object(b)) => Ok(a == b),
            (Unpacked::Object(a), _) => a.to_primitive(vm, Hint::Default)?.loose_equals(vm, other),
            (_, Unpacked::Object(b)) => b.to_primitive(vm, Hint::Default)?.loose_equals(vm, self),
            (Unpacked::String(a), Unpacked::String(b)) => Ok(a.equals(vm, b)),
            (Unpacked::Symbol(_), _) | (_, Unpacked::Symbol(_)) => Ok(self == other),
            _ => Ok(self.compare(vm, other)? == Some(Ordering::Equal)),
        }
    }

    /// The order that `<` and its kin see, or `None` where they are all false. `self` is converted first.
    pub fn compare(self, vm: &mut Vm, other: Value) -> JsResult<Option<Ordering>> {
        let (a, b) = (self.to_primitive(vm, Hint::Number)?, other.to_primitive(vm, Hint::Number)?);
        Ok(match (a.unpack(), b.unpack()) {
            (Unpacked::String(a), Unpacked::String(b)) => Some(a.chars(vm).cmp(&b.chars(vm))),
            (Unpacked::BigInt(a), Unpacked::BigInt(b)) => Some(a.integer().cmp(&b.integer())),
            (Unpacked::BigInt(a), Unpacked::String(b)) => {
                JsBigInt::parse(vm, b)?.map(|b| a.integer().cmp(&b.integer()))
            }
            (Unpacked::String(a), Unpacked::BigInt(b)) => {
                JsBigInt::parse(vm, a)?.map(|a| a.integer().cmp(&b.integer()))
            }
            (Unpacked::BigInt(a), _) => compare_mixed(b.to_number(vm)?, a).map(Ordering::reverse),
            (_, Unpacked::BigInt(b)) => compare_mixed(a.to_number(vm)?, b),
            _ => a.to_number(vm)?.partial_cmp(&b.to_number(vm)?),
        })
    }
}

fn compare_mixed(x: f64, number: JsBigInt) -> Option<Ordering> {
    if let Some(small) = number.as_word().and_then(|word| i32::try_from(word).ok()) {
        return x.partial_cmp(&small.into());
    }
    match BigInt::from_f64(x.trunc()) {
        Some(whole) => Some(whole.cmp(&number.to_big()).then(x.partial_cmp(&x.trunc())?)),
        None => x.partial_cmp(&0.0),
    }
}
