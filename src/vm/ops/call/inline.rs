//! The built-ins that a call site computes itself. `None` leaves the call to the real function.

use crate::platform::processor::truncate;
use crate::runtime::prelude::*;
use crate::vm::ops::{arithmetic, element};

pub trait Unary {
    fn apply(value: Value) -> Option<Value>;
}

pub trait Binary {
    fn apply(a: Value, b: Value) -> Option<Value>;
}

macro_rules! intrinsics {
    ($($arity:ident for $name:ident($($parameter:ident),*) $body:block)*) => {$(
        pub struct $name;

        impl $arity for $name {
            #[inline(always)]
            fn apply($($parameter: Value),*) -> Option<Value> $body
        }
    )*};
}

intrinsics! {
    Unary for Floor(value) {
        let Some(x) = value.as_double() else { return value.is_number().then_some(value) };
        // `f64::floor` would be a call on x86-64. The test of the range refuses NaN, and that of the bits refuses -0.
        let whole = truncate(x);
        let in_range = x.abs() < 4e15 && x.to_bits() != (-0.0f64).to_bits();
        in_range.then(|| Value::from(whole - i64::from(x < whole as f64)))
    }

    Unary for Abs(value) {
        match value.as_int() {
            Some(n) => n.checked_abs().map(Value::int),
            None => Some(Value::float(value.as_double()?.abs())),
        }
    }

    Unary for Sqrt(value) {
        Some(Value::float(value.as_number()?.sqrt()))
    }

    Binary for Min(a, b) {
        ordered(a, b).map(|(least, _)| least)
    }

    Binary for Max(a, b) {
        ordered(a, b).map(|(_, most)| most)
    }

    Binary for Imul(a, b) {
        Some(Value::int(arithmetic::truncate(a)?.wrapping_mul(arithmetic::truncate(b)?)))
    }

    Binary for CharCodeAt(string, index) {
        let unit = string.as_string()?.flat_chars()?.get(index.as_int()? as usize);
        Some(unit.map_or_else(|| past_the_end(Value::NAN), |unit| Value::int(unit.into())))
    }

    Binary for CharAt(string, index) {
        if index.as_int()? as usize >= string.as_string()?.len() {
            return Some(past_the_end(JsStr::EMPTY.into()));
        }
        element::read_character(string, index)
    }
}

/// Gives `result`, and marks the path of an index past the end of a string as rare.
#[inline(always)]
fn past_the_end(result: Value) -> Value {
    std::hint::cold_path();
    result
}

/// Two numbers in order, unless one is NaN. Of two zeros, the one with the sign bit comes first.
#[inline(always)]
fn ordered(a: Value, b: Value) -> Option<(Value, Value)> {
    let in_order = match (a.as_int(), b.as_int()) {
        (Some(m), Some(n)) => m <= n,
        _ => {
            let x = a.as_number()?;
            let y = b.as_number()?;
            x.partial_cmp(&y)?.then(y.is_sign_negative().cmp(&x.is_sign_negative())).is_le()
        }
    };
    Some(if in_order { (a, b) } else { (b, a) })
}
