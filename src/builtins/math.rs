//! `Math` (ECMA-262, sec-math-object).

use std::cell::Cell;
use std::f64::consts;
use std::hash::{BuildHasher, RandomState};

use num_bigint::{BigInt, Sign};
use num_traits::ToPrimitive;

use crate::runtime::function::Inline;
use crate::runtime::prelude::*;
use crate::runtime::realm::RealmLocal;
use crate::text::number::{f16_bits_to_f64, f64_to_f16_bits};
use crate::vm::ops::arithmetic::power;

// SAFETY: these are the C library's signatures, and each function is defined for every argument. Rust's own inverse
// hyperbolic functions lose digits.
unsafe extern "C" {
    safe fn acosh(x: f64) -> f64;
    safe fn asinh(x: f64) -> f64;
    safe fn atanh(x: f64) -> f64;
    safe fn ldexp(x: f64, exponent: std::ffi::c_int) -> f64;
}

pub static MATH: Builtin = Builtin::object().with(&[
    Member::inlined("abs", 1, |vm, call| unary(vm, call, f64::abs), Inline::Abs),
    Member::method("acos", 1, |vm, call| unary(vm, call, f64::acos)),
    Member::method("acosh", 1, |vm, call| unary(vm, call, |x| acosh(x))),
    Member::method("asin", 1, |vm, call| unary(vm, call, f64::asin)),
    Member::method("asinh", 1, |vm, call| unary(vm, call, |x| asinh(x))),
    Member::method("atan", 1, |vm, call| unary(vm, call, f64::atan)),
    Member::method("atanh", 1, |vm, call| unary(vm, call, |x| atanh(x))),
    Member::method("atan2", 2, |vm, call| binary(vm, call, f64::atan2)),
    Member::method("ceil", 1, |vm, call| rounding(vm, call, f64::ceil)),
    Member::method("cbrt", 1, |vm, call| unary(vm, call, f64::cbrt)),
    Member::method("expm1", 1, |vm, call| unary(vm, call, f64::exp_m1)),
    Member::method("clz32", 1, |vm, call| Ok(call.arg(0).to_uint32(vm)?.leading_zeros().into())),
    Member::method("cos", 1, |vm, call| unary(vm, call, f64::cos)),
    Member::method("cosh", 1, |vm, call| unary(vm, call, f64::cosh)),
    Member::method("exp", 1, |vm, call| unary(vm, call, f64::exp)),
    Member::inlined("floor", 1, |vm, call| rounding(vm, call, f64::floor), Inline::Floor),
    Member::method("f16round", 1, |vm, call| unary(vm, call, |x| f16_bits_to_f64(f64_to_f16_bits(x)))),
    Member::method("fround", 1, |vm, call| unary(vm, call, |x| (x as f32).into())),
    Member::method("hypot", 2, hypot),
    Member::inlined("imul", 2, imul, Inline::Imul),
    Member::method("log", 1, |vm, call| unary(vm, call, f64::ln)),
    Member::method("log1p", 1, |vm, call| unary(vm, call, f64::ln_1p)),
    Member::method("log2", 1, |vm, call| unary(vm, call, f64::log2)),
    Member::method("log10", 1, |vm, call| unary(vm, call, f64::log10)),
    Member::inlined("max", 2, |vm, call| extreme(vm, call, f64::NEG_INFINITY), Inline::Max),
    Member::inlined("min", 2, |vm, call| extreme(vm, call, f64::INFINITY), Inline::Min),
    Member::method("pow", 2, |vm, call| binary(vm, call, power)),
    Member::method("random", 0, random),
    Member::method("round", 1, |vm, call| rounding(vm, call, round)),
    Member::method("sign", 1, |vm, call| unary(vm, call, |x| if x == 0.0 { x } else { x.signum() })),
    Member::method("sin", 1, |vm, call| unary(vm, call, f64::sin)),
    Member::method("sinh", 1, |vm, call| unary(vm, call, f64::sinh)),
    Member::inlined("sqrt", 1, |vm, call| unary(vm, call, f64::sqrt), Inline::Sqrt),
    Member::method("sumPrecise", 1, sum_precise),
    Member::method("tan", 1, |vm, call| unary(vm, call, f64::tan)),
    Member::method("tanh", 1, |vm, call| unary(vm, call, f64::tanh)),
    Member::method("trunc", 1, |vm, call| rounding(vm, call, f64::trunc)),
    Member::number("E", consts::E),
    Member::number("LN10", consts::LN_10),
    Member::number("LN2", consts::LN_2),
    Member::number("LOG10E", consts::LOG10_E),
    Member::number("LOG2E", consts::LOG2_E),
    Member::number("PI", consts::PI),
    Member::number("SQRT1_2", consts::FRAC_1_SQRT_2),
    Member::number("SQRT2", consts::SQRT_2),
    Member::tag("Math"),
]);

#[inline]
fn unary(vm: &mut Vm, call: Call, function: fn(f64) -> f64) -> JsResult<Value> {
    Ok(function(call.arg(0).to_number(vm)?).into())
}

#[inline]
fn binary(vm: &mut Vm, call: Call, function: fn(f64, f64) -> f64) -> JsResult<Value> {
    Ok(function(call.arg(0).to_number(vm)?, call.arg(1).to_number(vm)?).into())
}

/// A function that leaves integers as they are.
#[inline]
fn rounding(vm: &mut Vm, call: Call, function: fn(f64) -> f64) -> JsResult<Value> {
    if call.arg(0).as_int().is_some() { Ok(call.arg(0)) } else { unary(vm, call, function) }
}

/// `Math.round` (ECMA-262, sec-math.round)
fn round(x: f64) -> f64 {
    let below = x.floor();
    (below + f64::from(u8::from(x - below >= 0.5))).copysign(x)
}

/// `Math.imul` (ECMA-262, sec-math.imul)
fn imul(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(call.arg(0).to_int32(vm)?.wrapping_mul(call.arg(1).to_int32(vm)?).into())
}

/// `Math.max` and `Math.min` (ECMA-262, sec-math.max): the argument that is furthest from `start`.
#[inline]
fn extreme(vm: &mut Vm, call: Call, start: f64) -> JsResult<Value> {
    let mut best = start;
    for argument in call.args() {
        let x = argument.to_number(vm)?;
        // The total order puts -0 below +0.
        if x.is_nan() || (!best.is_nan() && x.total_cmp(&best).is_lt() == (start > 0.0)) {
            best = x;
        }
    }
    Ok(best.into())
}

/// `Math.hypot` (ECMA-262, sec-math.hypot)
fn hypot(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let mut sides = smallvec::SmallVec::<[f64; 4]>::new();
    for argument in call.args() {
        sides.push(argument.to_number(vm)?.abs());
    }
    let longest = sides.iter().copied().fold(0.0, f64::max);
    if longest == f64::INFINITY || sides.iter().all(|&side| side == 0.0) {
        return Ok(longest.into());
    }
    // Scaling keeps the squares in range, and `lost` carries what each addition rounds away.
    let (mut sum, mut lost) = (0.0, 0.0);
    for side in sides {
        let term = (side / longest) * (side / longest) - lost;
        let next = sum + term;
        (sum, lost) = (next, next - sum - term);
    }
    Ok((f64::sqrt(sum) * longest).into())
}

/// The state of a xorshift128+ generator. It is zero until the first use.
#[derive(Default)]
struct Generator(Cell<[u64; 2]>);
trace_fields!(Generator {});

static GENERATOR: RealmLocal<Generator> = RealmLocal::new();

#[cold]
fn seed(vm: &Vm) -> [u64; 2] {
    [1u8, 2].map(|half| match vm.fixed_seed() {
        Some(seed) => std::hash::BuildHasherDefault::<std::hash::DefaultHasher>::new().hash_one((seed, half)),
        None => RandomState::new().hash_one(half),
    })
}

/// `Math.random` (ECMA-262, sec-math.random)
fn random(vm: &mut Vm, _: Call) -> JsResult<Value> {
    let generator = GENERATOR.get(vm);
    let [older, newer] = Some(generator.0.get()).filter(|&state| state != [0; 2]).unwrap_or_else(|| seed(vm));
    let mixed = older ^ (older << 23);
    let next = mixed ^ (mixed >> 18) ^ newer ^ (newer >> 5);
    generator.0.set([newer, next]);
    Ok(Value::float((next.wrapping_add(newer) >> 11) as f64 / (1u64 << 53) as f64))
}

/// A sum of finite doubles with no rounding, in units of the smallest one. Limb `n` counts 2^(32n) of those, and has
/// room for the carries of 2^42 terms.
struct ExactSum([i128; 64]);

impl ExactSum {
    fn add(&mut self, x: f64) {
        let (exponent, fraction) = (x.abs().to_bits() >> 52, x.to_bits() & ((1 << 52) - 1));
        let shift = exponent.saturating_sub(1) as usize;
        let term = i128::from(fraction | u64::from(exponent != 0) << 52) << (shift % 32);
        self.0[shift / 32] += if x < 0.0 { -term } else { term };
    }

    fn rounded(&self) -> f64 {
        let total = self.0.iter().rfold(BigInt::ZERO, |total, &limb| (total << 32u32) + limb);
        let dropped = total.bits().saturating_sub(64);
        // The dropped bits can only break a tie, so one bit stands for them.
        let inexact = total.trailing_zeros().is_some_and(|zeros| zeros < dropped);
        let top = (total.magnitude() >> dropped).to_u64().unwrap_or_default() | u64::from(inexact);
        let magnitude = ldexp(top as f64, dropped as i32 - 1074);
        if total.sign() == Sign::Minus { -magnitude } else { magnitude }
    }
}

/// `Math.sumPrecise` (ECMA-262, sec-math.sumprecise)
fn sum_precise(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let mut sum = ExactSum([0; 64]);
    // A plain sum of the infinities, the NaNs and a zero for each other term decides the special cases.
    let mut special = -0.0f64;
    call.arg(0).iterate(vm, |vm, value| {
        let x = value.as_number().ok_or_else(|| vm.type_error(format!("{} is not a number", value.describe(vm))))?;
        if x.is_finite() && x != 0.0 {
            sum.add(x);
            special += 0.0;
        } else {
            special += x;
        }
        Ok(())
    })?;
    Ok(if special.to_bits() == 0 { sum.rounded() } else { special }.into())
}
