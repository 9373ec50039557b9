//! The arithmetic and bitwise operators that templates take as their `OP`: for each, its fast cases and the spec's
//! whole algorithm.

pub mod doubles;

use crate::bigint::{self, Integer, Sum};
use crate::platform::hint::keep_branch;
use crate::platform::processor;
use crate::runtime::convert::{Hint, to_int32};
use crate::runtime::prelude::*;
use crate::runtime::value::Unpacked;

/// What a site has just seen.
pub enum Seen {
    Int,
    /// Two numbers, at least one a double.
    Double,
    /// Two strings, that a handler can join with no call.
    Strings,
    /// A string and an int32, in either order; or any other two strings.
    Text,
    Other,
}

impl Seen {
    #[inline]
    pub fn pair(lhs: Value, rhs: Value) -> Seen {
        if lhs.is_number() && rhs.is_number() {
            return if lhs.as_int().is_some() && rhs.as_int().is_some() { Seen::Int } else { Seen::Double };
        }
        let is_text = |value: Value| value.is_string() || value.as_int().is_some();
        match (lhs.as_string(), rhs.as_string()) {
            (Some(start), Some(end)) if start.joins_quickly(end) => Seen::Strings,
            _ if is_text(lhs) && is_text(rhs) => Seen::Text,
            _ => Seen::Other,
        }
    }
}

/// ToInt32 of a number, a boolean, `null` or `undefined`.
#[inline(always)]
pub fn truncate(value: Value) -> Option<i32> {
    if let Some(integer) = value.as_int() {
        return Some(integer);
    }
    if let Some(double) = value.as_double() {
        return Some(to_int32(double));
    }
    if let Some(boolean) = value.as_bool() {
        return Some(boolean.into());
    }
    value.is_nullish().then_some(0)
}

/// `lhs + rhs` for a string and either a string or an int32, unless the result is too long; or else the hole.
#[inline(never)]
pub fn join_text(vm: &Vm, lhs: Value, rhs: Value) -> Value {
    if !lhs.is_string() && !rhs.is_string() {
        return Value::HOLE;
    }
    let Some(left) = text_of(vm, lhs) else { return Value::HOLE };
    let Some(right) = text_of(vm, rhs) else { return Value::HOLE };
    left.try_append(&vm.heap, right).map_or(Value::HOLE, Value::from)
}

/// A string itself, or the digits of an int32.
#[inline(always)]
fn text_of(vm: &Vm, value: Value) -> Option<JsStr> {
    match value.as_string() {
        Some(string) => Some(string),
        None => Some(vm.integer_to_string(value.as_int()?.into())),
    }
}

/// Both operands as machine words, if they are BigInts that fit and fast paths are on.
#[inline(always)]
pub(super) fn words(vm: &Vm, lhs: Value, rhs: Value) -> Option<(i64, i64)> {
    let a = lhs.as_bigint()?.as_word()?;
    let b = rhs.as_bigint()?.as_word()?;
    vm.specialises().then_some((a, b))
}

/// Converts both operands with ToNumeric, and applies the operation for their type, which must be the same.
#[inline]
fn numeric(
    vm: &mut Vm,
    lhs: Value,
    rhs: Value,
    on_numbers: impl FnOnce(f64, f64) -> Value,
    on_words: impl FnOnce(i64, i64) -> Option<i64>,
    on_bigints: fn(&Vm, Integer, Integer) -> JsResult<JsBigInt>,
) -> JsResult<Value> {
    if let (Some(a), Some(b)) = (lhs.as_bigint(), rhs.as_bigint()) {
        return match words(vm, lhs, rhs).and_then(|(a, b)| on_words(a, b)) {
            Some(word) => Ok(JsBigInt::from_word(vm, word).into()),
            None => on_bigints(vm, a.integer(), b.integer()).map(Value::from),
        };
    }
    let lhs = lhs.to_numeric(vm)?;
    let rhs = rhs.to_numeric(vm)?;
    match (lhs.unpack(), rhs.unpack()) {
        (Unpacked::Number(a), Unpacked::Number(b)) => Ok(on_numbers(a, b)),
        (Unpacked::BigInt(a), Unpacked::BigInt(b)) => on_bigints(vm, a.integer(), b.integer()).map(Value::from),
        _ => Err(vm.type_error("Cannot mix BigInt and other types, use explicit conversions")),
    }
}

pub trait Arithmetic {
    /// Whether [`Arithmetic::float`] is one machine instruction.
    const IS_CHEAP: bool = true;

    /// The result, if it is an int32.
    fn int(a: i32, b: i32) -> Option<i32>;
    fn float(a: f64, b: f64) -> f64;
    /// The result for two small BigInts, if it is small too.
    fn word(a: i64, b: i64) -> Option<i64>;
    fn bigint(vm: &Vm, a: Integer, b: Integer) -> JsResult<JsBigInt>;

    #[inline]
    fn generic(vm: &mut Vm, lhs: Value, rhs: Value) -> JsResult<Value> {
        numeric(vm, lhs, rhs, |a, b| Value::number(Self::float(a, b)), Self::word, Self::bigint)
    }
}

macro_rules! arithmetic {
    ($($name:ident($vm:pat, $a:ident, $b:ident) { int: $int:expr, float: $float:expr, word: $word:expr, bigint: $bigint:expr $(, $more:item)? })*) => {$(
        pub struct $name;

        impl Arithmetic for $name {
            #[inline(always)]
            fn int($a: i32, $b: i32) -> Option<i32> {
                $int
            }

            #[inline(always)]
            fn float($a: f64, $b: f64) -> f64 {
                $float
            }

            #[inline(always)]
            fn word(a: i64, b: i64) -> Option<i64> {
                $word(a, b)
            }

            fn bigint($vm: &Vm, $a: Integer, $b: Integer) -> JsResult<JsBigInt> {
                $bigint
            }

            $($more)?
        }
    )*};
}

arithmetic! {
    Add(vm, a, b) {
        int: a.checked_add(b),
        float: a + b,
        word: i64::checked_add,
        bigint: JsBigInt::apply::<Sum>(vm, a, b),
        fn generic(vm: &mut Vm, lhs: Value, rhs: Value) -> JsResult<Value> {
            let lhs = lhs.to_primitive(vm, Hint::Default)?;
            let rhs = rhs.to_primitive(vm, Hint::Default)?;
            if lhs.is_string() || rhs.is_string() {
                let left = lhs.to_string(vm)?;
                let right = rhs.to_string(vm)?;
                return left.concat(vm, right).map(Value::from);
            }
            numeric(vm, lhs, rhs, |a, b| Value::number(a + b), Add::word, Add::bigint)
        }
    }
    Sub(vm, a, b) {
        int: a.checked_sub(b),
        float: a - b,
        word: i64::checked_sub,
        bigint: JsBigInt::apply::<Sum>(vm, a, b.negated())
    }
    // A zero with a negative factor, divisor or dividend is -0, which no int32 is.
    Mul(vm, a, b) {
        int: product(a, b),
        float: a * b,
        word: i64::checked_mul,
        bigint: JsBigInt::multiply(vm, a, b)
    }
    Div(vm, a, b) {
        int: (b > 0 && a % b == 0).then(|| a / b),
        float: a / b,
        word: i64::checked_div,
        bigint: JsBigInt::quotient(vm, a, b)
    }
    Rem(vm, a, b) {
        int: (b > 0).then(|| a % b).filter(|&n| n != 0 || a >= 0),
        float: remainder(a, b),
        word: i64::checked_rem,
        bigint: JsBigInt::remainder(vm, a, b),
        const IS_CHEAP: bool = false;
    }
    Pow(vm, a, b) {
        int: a.checked_pow(b.try_into().ok()?),
        float: power(a, b),
        word: |a: i64, b: i64| a.checked_pow(b.try_into().ok()?),
        bigint: JsBigInt::power(vm, a, b)
    }
}

/// `a * b`, if that is an int32. It is not if it overflows or is -0.
#[inline(always)]
fn product(a: i32, b: i32) -> Option<i32> {
    let product = a.checked_mul(b)?;
    if product == 0 {
        keep_branch();
        if a | b < 0 {
            std::hint::cold_path();
            keep_branch();
            return None;
        }
    }
    Some(product)
}

/// `%`. Positive whole numbers, as in a hash or a random number generator, are much faster divided as integers.
#[inline(never)]
fn remainder(a: f64, b: f64) -> f64 {
    let m = processor::truncate(a);
    let n = processor::truncate(b);
    if m > 0 && n > 0 && m as f64 == a && n as f64 == b { (m % n) as f64 } else { a % b }
}

/// Number::exponentiate, which differs from IEEE 754's where the base is 1 or -1.
pub fn power(base: f64, exponent: f64) -> f64 {
    if exponent == 2.0 {
        return base * base;
    }
    if base.abs() == 1.0 && !exponent.is_finite() { f64::NAN } else { base.powf(exponent) }
}

pub trait Bitwise {
    fn int(a: i32, b: i32) -> Value;
    /// The result for two small BigInts, if it is small too.
    fn word(a: i64, b: i64) -> Option<i64>;
    fn bigint(vm: &Vm, a: Integer, b: Integer) -> JsResult<JsBigInt>;
}

macro_rules! bitwise {
    ($($name:ident($vm:pat, $a:pat, $b:pat) { int: $int:expr, word: $word:expr, bigint: $bigint:expr })*) => {$(
        pub struct $name;

        impl Bitwise for $name {
            #[inline(always)]
            fn int(a: i32, b: i32) -> Value {
                Value::from($int(a, b))
            }

            #[inline(always)]
            fn word(a: i64, b: i64) -> Option<i64> {
                $word(a, b)
            }

            fn bigint($vm: &Vm, $a: Integer, $b: Integer) -> JsResult<JsBigInt> {
                $bigint
            }
        }
    )*};
}

bitwise! {
    BitAnd(vm, a, b) {
        int: |a: i32, b: i32| a & b,
        word: |a: i64, b: i64| Some(a & b),
        bigint: JsBigInt::apply::<bigint::And>(vm, a, b)
    }
    BitOr(vm, a, b) {
        int: |a: i32, b: i32| a | b,
        word: |a: i64, b: i64| Some(a | b),
        bigint: JsBigInt::apply::<bigint::Or>(vm, a, b)
    }
    BitXor(vm, a, b) {
        int: |a: i32, b: i32| a ^ b,
        word: |a: i64, b: i64| Some(a ^ b),
        bigint: JsBigInt::apply::<bigint::Xor>(vm, a, b)
    }
    Shl(vm, a, b) {
        int: |a: i32, b: i32| a.wrapping_shl(b as u32),
        word: |a: i64, b: i64| a.checked_shl(b.try_into().ok()?).filter(|shifted| shifted >> b == a),
        bigint: JsBigInt::shift(vm, a, b)
    }
    Sar(vm, a, b) {
        int: |a: i32, b: i32| a.wrapping_shr(b as u32),
        word: |a: i64, b: i64| a.checked_shr(b.try_into().ok()?),
        bigint: JsBigInt::shift(vm, a, b.negated())
    }
    Shr(vm, _, _) {
        int: |a: i32, b: i32| (a as u32).wrapping_shr(b as u32),
        word: |_, _| None,
        bigint: Err(vm.type_error("BigInts have no unsigned right shift, use >> instead"))
    }
    // The optimiser emits these two only for sums of whole numbers, so they never meet a BigInt.
    WrapAdd(vm, a, b) {
        int: i32::wrapping_add,
        word: i64::checked_add,
        bigint: JsBigInt::apply::<Sum>(vm, a, b)
    }
    WrapSub(vm, a, b) {
        int: i32::wrapping_sub,
        word: i64::checked_sub,
        bigint: JsBigInt::apply::<Sum>(vm, a, b.negated())
    }
}

#[inline]
pub fn bitwise<OP: Bitwise>(vm: &mut Vm, lhs: Value, rhs: Value) -> JsResult<Value> {
    numeric(vm, lhs, rhs, |a, b| OP::int(to_int32(a), to_int32(b)), OP::word, OP::bigint)
}

/// A unary operator on numbers and BigInts: `++`, `--`, `-` or `~`.
pub trait Step {
    fn int(n: i32) -> Option<i32>;
    fn float(x: f64) -> Value;
    /// The result for a small BigInt, if it is small too.
    fn word(n: i64) -> Option<i64>;
    /// Two integers whose sum is the result.
    fn terms(number: Integer) -> [Integer; 2];
}

macro_rules! steps {
    ($($name:ident($n:ident) { int: $int:expr, float: $float:expr, word: $word:expr, terms: $terms:expr })*) => {$(
        pub struct $name;

        impl Step for $name {
            #[inline(always)]
            fn int($n: i32) -> Option<i32> {
                $int
            }

            #[inline(always)]
            fn float($n: f64) -> Value {
                $float
            }

            #[inline(always)]
            fn word($n: i64) -> Option<i64> {
                $word
            }

            fn terms($n: Integer) -> [Integer; 2] {
                $terms
            }
        }
    )*};
}

steps! {
    Inc(n) { int: n.checked_add(1), float: Value::float(n + 1.0), word: n.checked_add(1), terms: [n, Integer::ONE] }
    Dec(n) {
        int: n.checked_sub(1),
        float: Value::float(n - 1.0),
        word: n.checked_sub(1),
        terms: [n, Integer::ONE.negated()]
    }
    Negate(n) {
        int: n.checked_neg().filter(|&n| n != 0),
        float: Value::float(-n),
        word: n.checked_neg(),
        terms: [n.negated(), Integer::new(false, &[])]
    }
    BitNot(n) {
        int: Some(!n),
        float: Value::int(!to_int32(n)),
        word: Some(!n),
        terms: [n.negated(), Integer::ONE.negated()]
    }
}

/// Applies a unary operator, if `value` is a number.
#[inline(always)]
pub fn step_number<OP: Step>(value: Value) -> Option<Value> {
    if let Some(n) = value.as_int().and_then(OP::int) {
        return Some(Value::int(n));
    }
    std::hint::cold_path();
    value.as_number().map(OP::float)
}

pub fn step<OP: Step>(vm: &mut Vm, value: Value) -> JsResult<Value> {
    let value = value.to_numeric(vm)?;
    match value.as_bigint() {
        Some(number) if let Some(word) = number.as_word().filter(|_| vm.specialises()).and_then(OP::word) => {
            Ok(JsBigInt::from_word(vm, word).into())
        }
        Some(number) => {
            let [a, b] = OP::terms(number.integer());
            JsBigInt::apply::<Sum>(vm, a, b).map(Value::from)
        }
        None => Ok(step_number::<OP>(value).unwrap_or(Value::NAN)),
    }
}
