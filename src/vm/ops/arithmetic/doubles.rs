//! The fast paths of operators on doubles.
//!
//! Any value but a double unboxes to a NaN, which arithmetic passes on. So the operands are taken for doubles without a
//! look at their tags, and one test of the result covers both.

use std::hint::cold_path;

use super::Arithmetic;
use crate::runtime::prelude::*;
use crate::vm::ops::compare::Relation;

/// An operand, for a state that wants to know at compile time whether it is an immediate.
#[derive(Clone, Copy)]
pub struct Numeric {
    pub value: Value,
    pub is_immediate: bool,
}

impl Numeric {
    /// The number, or else a NaN. It is a NaN for an int32 too, unless that is an immediate.
    #[inline(always)]
    fn guess(self) -> f64 {
        self.value.as_int().filter(|_| self.is_immediate).map_or(self.value.unbox(), f64::from)
    }
}

/// The result for two numbers, unless both are int32s.
#[inline(always)]
pub fn compute<OP: Arithmetic>(lhs: Numeric, rhs: Numeric) -> Option<Value> {
    let mut result = if OP::IS_CHEAP { OP::float(lhs.guess(), rhs.guess()) } else { f64::NAN };
    if result.is_nan() {
        cold_path();
        if lhs.value.as_int().is_some() && rhs.value.as_int().is_some() {
            return None;
        }
        result = OP::float(lhs.value.as_number()?, rhs.value.as_number()?);
    }
    Some(Value::float(result))
}

/// The verdict for any two numbers.
#[inline(always)]
pub fn compare<OP: Relation>(lhs: Numeric, rhs: Numeric) -> Option<bool> {
    let mut a = lhs.guess();
    let mut b = rhs.guess();
    if a.is_nan() | b.is_nan() {
        cold_path();
        a = lhs.value.as_number()?;
        b = rhs.value.as_number()?;
    }
    Some(OP::holds(a, b))
}
