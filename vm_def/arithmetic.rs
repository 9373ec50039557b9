//! Arithmetic and bitwise operators.
//!
//! A site starts in the `int` state and moves on, never back, as it sees doubles.

use crate::vm::ops::arithmetic::{self as operators, Arithmetic, Bitwise, Seen, doubles};

/// The numeric operators `+ - * / %`: `lhs OP rhs`. `Add` also joins strings.
#[family(Add, Sub, Mul(commutative), Div, Rem)]
#[spec(no_const_const, numeric)]
fn arithmetic(
    vm: &mut Vm,
    site: Site,
    lhs: In<Reg, Acc, Imm, Const, Ctx>,
    rhs: In<Reg, Acc, Imm, Const, Ctx>,
) -> JsResult<Out<Reg, Acc>> {
    match Seen::pair(lhs, rhs) {
        Seen::Double if site.is_in(vm, State::Int) => site.quicken(vm, State::Float),
        Seen::Int | Seen::Double => site.quicken(vm, State::Number),
        Seen::Text => site.quicken(vm, State::Text),
        Seen::Strings => site.quicken(vm, State::String),
        Seen::Other => {}
    }
    OP::generic(vm, lhs, rhs)
}

/// Two int32s with an int32 result.
#[state(of = arithmetic, initial, without(Const), provable(Add, Sub, Mul))]
fn int(lhs: Value, rhs: Value) -> Option<Value> {
    OP::int(lhs.as_int()?, rhs.as_int()?).map(Value::int)
}

/// Two numbers, at least one of them a double.
#[state(of = arithmetic, initial)]
fn float(lhs: Numeric, rhs: Numeric) -> Option<Value> {
    doubles::compute::<OP>(lhs, rhs)
}

/// Any two numbers.
#[state(of = arithmetic, without(Const))]
fn number(lhs: Numeric, rhs: Numeric) -> Option<Value> {
    if let (Some(a), Some(b)) = (lhs.value.as_int(), rhs.value.as_int()) {
        return Some(OP::int(a, b).map_or_else(|| Value::float(OP::float(a.into(), b.into())), Value::int));
    }
    doubles::compute::<OP>(lhs, rhs)
}

/// Two strings.
#[state(of = arithmetic, only(Add), without(Imm))]
fn string(vm: &mut Vm, lhs: Value, rhs: Value) -> Option<Value> {
    Some(lhs.as_string()?.try_concat(&mut vm.heap, rhs.as_string()?)?.into())
}

/// A string and an int32, or any two strings.
#[state(of = arithmetic, only(Add))]
fn text(vm: &mut Vm, lhs: Value, rhs: Value) -> Option<Value> {
    operators::join_text(vm, lhs, rhs).present()
}

/// `lhs ** rhs`.
#[spec(numeric)]
fn pow(vm: &mut Vm, lhs: In<Reg>, rhs: In<Reg, Imm>) -> JsResult<Out<Reg>> {
    operators::Pow::generic(vm, lhs, rhs)
}

/// The bitwise operators `& | ^ << >> >>>`: `lhs OP rhs`. The optimiser makes `WrapAdd` and `WrapSub` of a sum of whole
/// numbers of which only the low 32 bits matter.
#[family(BitAnd(commutative), BitOr(commutative), BitXor(commutative), Shl, Sar, Shr, WrapAdd(commutative), WrapSub)]
#[spec(no_const_const, numeric)]
fn bitwise(vm: &mut Vm, site: Site, lhs: In<Reg, Acc, Imm>, rhs: In<Reg, Acc, Imm>) -> JsResult<Out<Reg, Acc>> {
    if lhs.as_bigint().is_none() {
        site.quicken(vm, State::Truncate);
    }
    operators::bitwise::<OP>(vm, lhs, rhs)
}

/// Two int32s.
#[state(of = bitwise, initial, provable(BitAnd, BitOr, BitXor, Shl, Sar, Shr, WrapAdd, WrapSub))]
fn int(lhs: Value, rhs: Value) -> Option<Value> {
    Some(OP::int(lhs.as_int()?, rhs.as_int()?))
}

/// Numbers and booleans.
#[state(of = bitwise)]
fn truncate(lhs: Value, rhs: Value) -> Option<Value> {
    Some(OP::int(operators::truncate(lhs)?, operators::truncate(rhs)?))
}

/// The unary operators on a number or BigInt: `value + 1`, `value - 1`, `-value` and `~value`.
#[family(Inc, Dec, Negate, BitNot)]
#[spec(numeric, prune = "Inc|Dec_Reg_ToAcc")]
fn step(vm: &mut Vm, value: In<Reg, Acc>) -> JsResult<Out<Reg, Acc>> {
    operators::step::<OP>(vm, value)
}

/// A number.
#[state(of = step, initial, provable(Inc, Dec))]
fn number(value: Value) -> Option<Value> {
    operators::step_number::<OP>(value)
}

/// ToNumeric, which gives a postfix operator its result.
#[spec(gives(Number, BigInt), passes(Number, BigInt))]
fn to_numeric(vm: &mut Vm, value: In<Reg, Acc>) -> JsResult<Out<Reg>> {
    value.to_numeric(vm)
}

/// Already a number.
#[state(of = to_numeric, initial)]
fn number(value: Value) -> Option<Value> {
    value.is_number().then_some(value)
}

/// `+value`.
#[spec(gives(Number), passes(Number))]
fn to_number(vm: &mut Vm, value: In<Reg, Acc>) -> JsResult<Out<Reg, Acc>> {
    value.to_number(vm).map(Value::number)
}

/// Already a number.
#[state(of = to_number, initial)]
fn number(value: Value) -> Option<Value> {
    value.is_number().then_some(value)
}
