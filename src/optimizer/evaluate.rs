//! The type of an instruction's result, from those of its operands.
//!
//! An operator on int32s whose result is one stores it as one, in every state of its handlers. That is what lets
//! `Types::INT` speak of how a number is stored.

use super::cfg::Way;
use super::types::{Bounds, Type};
use crate::bytecode::meta::{Effects, Types};
use crate::bytecode::{Assembler, Constant, Dst, Instr, Opcode, Operand, Src, TypeTag, fold};

/// What an operator converts to a number without running script or failing.
const PLAIN: Types = Types::NUMBER.union(Types::BOOLEAN).union(Types::NULL).union(Types::UNDEFINED);
const NULLISH: Types = Types::NULL.union(Types::UNDEFINED);

/// The types of an instruction's first and last `In` operands, which are the same if it has only one.
pub type Operands = [Type; 2];

pub fn is_relation(opcode: Opcode) -> bool {
    matches!(opcode, Opcode::Lt | Opcode::Le | Opcode::Gt | Opcode::Ge)
}

/// Whether only the low 32 bits of a whole number matter to it.
pub fn truncates(opcode: Opcode) -> bool {
    use Opcode::*;
    matches!(opcode, BitAnd | BitOr | BitXor | BitNot | Shl | Sar | Shr | WrapAdd | WrapSub)
}

/// Whether the types of its operands can tell anything about it.
pub fn heeds_types(opcode: Opcode) -> bool {
    let info = opcode.info();
    info.effects.intersects(Effects::PURE | Effects::NUMERIC) || !info.passes.is_empty() || opcode == Opcode::Switch
}

/// Whether the instruction only gives back its last operand.
pub fn passes(opcode: Opcode, [_, last]: Operands) -> bool {
    !opcode.info().passes.is_empty() && last.is(opcode.info().passes)
}

/// Whether the instruction does nothing but give its result.
pub fn is_quiet(opcode: Opcode, operands: Operands) -> bool {
    let effects = opcode.info().effects;
    effects.contains(Effects::PURE)
        || opcode == Opcode::StrictEq
        || (effects.contains(Effects::NUMERIC) && operands.iter().all(|operand| operand.is(PLAIN)))
        || passes(opcode, operands)
}

/// A test is decided only if it is quiet.
pub fn result(instr: &Instr, operands @ [_, last]: Operands, asm: &mut Assembler) -> Type {
    let (opcode, constants) = (instr.opcode, asm.constants());
    if passes(opcode, operands) {
        return last;
    }
    if !opcode.info().effects.intersects(Effects::PURE | Effects::NUMERIC) {
        return Type::of(opcode.info().gives);
    }
    if opcode.info().gives == Types::BOOLEAN {
        return Type::boolean(test(instr, operands, constants));
    }
    if !opcode.info().effects.contains(Effects::NUMERIC) {
        return Type::of(opcode.info().gives);
    }
    let general = operator(opcode, operands);
    match folded(opcode, operands, constants) {
        Some(Constant::Number(x)) if general.types == Types::INT => Type::of_operand(Src::Int(x as i32), constants),
        // The instruction may stay, and store a whole number as a double.
        Some(constant) => Type::of_operand(Src::Const(asm.constant(constant)), asm.constants()),
        None => general,
    }
}

fn folded(opcode: Opcode, [lhs, rhs]: Operands, constants: &[Constant]) -> Option<Constant> {
    let (a, b) = (lhs.as_number(constants)?, rhs.as_number(constants)?);
    fold::unary(opcode, a).or_else(|| fold::binary(opcode, a, b))
}

fn test(instr: &Instr, operands @ [lhs, rhs]: Operands, constants: &[Constant]) -> Option<bool> {
    if let Some(Constant::Bool(truth)) = folded(instr.opcode, operands, constants) {
        return Some(truth);
    }
    // An object may be `document.all`, which passes for `undefined`.
    let primitive = Some(lhs).filter(|value| !value.may_be(Types::OBJECT));
    match (instr.opcode, instr.operands()) {
        (Opcode::Truthy, _) => truthiness(lhs, constants),
        (Opcode::Not, _) => truthiness(lhs, constants).map(|truth| !truth),
        (Opcode::IsUndefined, _) => lhs.decides(Types::UNDEFINED),
        (Opcode::IsNull, _) => lhs.decides(Types::NULL),
        (Opcode::IsNullish, _) => lhs.decides(NULLISH),
        (Opcode::IsLooselyNull, _) => primitive?.decides(NULLISH),
        (Opcode::IsHole, _) => lhs.decides(Types::HOLE),
        (Opcode::HasType, &[_, Operand::Num(tag)]) => primitive?.decides(match TypeTag::ALL[tag as usize] {
            TypeTag::Undefined => Types::UNDEFINED,
            TypeTag::Object => Types::NULL,
            TypeTag::Boolean => Types::BOOLEAN,
            TypeTag::Number => Types::NUMBER,
            TypeTag::String => Types::STRING,
            TypeTag::Symbol => Types::SYMBOL,
            TypeTag::BigInt => Types::BIGINT,
            TypeTag::Function => Types::empty(),
        }),
        (Opcode::StrictEq, _) if !lhs.may_be(rhs.types) => Some(false),
        (Opcode::StrictEq, _) if lhs.types == Types::STRING && rhs.types == Types::STRING => {
            lhs.as_constant(constants).and(rhs.as_constant(constants)).map(|_| lhs == rhs)
        }
        (Opcode::StrictEq, _) if [Types::TRUE, Types::FALSE].contains(&(lhs.types | rhs.types)) => Some(true),
        (Opcode::Eq | Opcode::StrictEq, _) => {
            let common = lhs.as_whole()?.meet(rhs.as_whole()?);
            (common.min > common.max).then_some(false)
        }
        (opcode, _) => [true, false].into_iter().find(|&truth| {
            let otherwise = narrowed(opcode, !truth, operands);
            otherwise.is_some_and(|[bounds, _]| lhs.bounded(lhs.bounds.meet(bounds)) == Type::NONE)
        }),
    }
}

fn truthiness(value: Type, constants: &[Constant]) -> Option<bool> {
    if let Some(constant) = value.as_constant(constants) {
        return Some(fold::is_truthy(constant));
    }
    let (number, other) = (value.may_be(Types::NUMBER), value.may_be(Types::STRING | Types::BIGINT | Types::OBJECT));
    let whole = Types::WHOLE.contains(value.types & Types::NUMBER).then_some(value.bounds);
    let may_hold = other || value.may_be(Types::TRUE | Types::SYMBOL) || (number && whole != Some(Bounds::new(0, 0)));
    let may_fail = other
        || value.may_be(NULLISH | Types::FALSE | Types::HOLE)
        || (number && whole.is_none_or(|bounds| bounds.contains(0)));
    (may_hold != may_fail).then_some(may_hold)
}

/// The bounds that each of two whole numbers lies within, if a relation between them has come out as `truth`.
pub fn narrowed(opcode: Opcode, truth: bool, [lhs, rhs]: Operands) -> Option<[Bounds; 2]> {
    let (a, b) = (lhs.as_whole()?, rhs.as_whole()?);
    let below = |limit: Bounds, gap: i64| Bounds::new(i64::MIN, limit.max.saturating_sub(gap));
    let above = |limit: Bounds, gap: i64| Bounds::new(limit.min.saturating_add(gap), i64::MAX);
    Some(match (opcode, truth) {
        (Opcode::Lt, true) | (Opcode::Ge, false) => [below(b, 1), above(a, 1)],
        (Opcode::Le, true) | (Opcode::Gt, false) => [below(b, 0), above(a, 0)],
        (Opcode::Gt, true) | (Opcode::Le, false) => [above(b, 1), below(a, 1)],
        (Opcode::Ge, true) | (Opcode::Lt, false) => [above(b, 0), below(a, 0)],
        _ => return None,
    })
}

fn operator(opcode: Opcode, operands @ [lhs, rhs]: Operands) -> Type {
    let numbers = match truncates(opcode) {
        true => Type::whole(bitwise(opcode, as_int32(lhs), as_int32(rhs)), true),
        false => arithmetic(opcode, operands).unwrap_or(Type::of(Types::NUMBER)),
    };
    let big = operands.iter().all(|operand| operand.may_be(Types::BIGINT | Types::OBJECT)) && opcode != Opcode::Shr;
    let numeric = if big { numbers.join(Type::of(Types::BIGINT)) } else { numbers };
    match opcode {
        Opcode::Add if lhs.is(Types::STRING) || rhs.is(Types::STRING) => Type::of(Types::STRING),
        Opcode::Add if lhs.join(rhs).may_be(Types::STRING | Types::OBJECT) => numeric.join(Type::of(Types::STRING)),
        _ => numeric,
    }
}

/// The result for two whole numbers, if it is whole.
fn arithmetic(opcode: Opcode, [lhs, rhs]: Operands) -> Option<Type> {
    let (a, b) = (lhs.as_whole()?, rhs.as_whole()?);
    let (min, max, may_be_negative_zero) = match opcode {
        Opcode::Add => (a.min + b.min, a.max + b.max, false),
        Opcode::Sub => (a.min - b.max, a.max - b.min, false),
        Opcode::Inc => (a.min + 1, a.max + 1, false),
        Opcode::Dec => (a.min - 1, a.max - 1, false),
        Opcode::Negate => (-a.max, -a.min, a.contains(0)),
        Opcode::Mul => {
            let corners = [a.min, a.max].map(|a| [b.min, b.max].map(|b| a.saturating_mul(b)));
            let corners = corners.as_flattened().iter().copied();
            (corners.clone().min()?, corners.max()?, (a.contains(0) && b.min < 0) || (b.contains(0) && a.min < 0))
        }
        Opcode::Rem if b.min > 0 => (a.min.clamp(1 - b.max, 0), a.max.clamp(0, b.max - 1), a.min < 0),
        _ => return None,
    };
    Some(Type::whole(Bounds::new(min, max), lhs.is(Types::INT) && rhs.is(Types::INT) && !may_be_negative_zero))
}

/// The bounds of ToInt32.
fn as_int32(value: Type) -> Bounds {
    value.as_whole().filter(|bounds| bounds.within(Bounds::INT32)).unwrap_or(Bounds::INT32)
}

fn bitwise(opcode: Opcode, a: Bounds, b: Bounds) -> Bounds {
    let distance = b.exactly().map(|distance| distance & 31);
    let fitting = |bounds: Bounds| if bounds.within(Bounds::INT32) { bounds } else { Bounds::INT32 };
    match (opcode, distance) {
        (Opcode::BitAnd, _) => {
            let masks = [a, b].into_iter().filter(|mask| mask.min >= 0);
            masks.map(|mask| mask.max).min().map_or(Bounds::INT32, |max| Bounds::new(0, max))
        }
        (Opcode::BitOr | Opcode::BitXor, _) if b.exactly() == Some(0) => a,
        (Opcode::BitOr | Opcode::BitXor, _) if a.min >= 0 && b.min >= 0 => {
            Bounds::new(0, (a.max.max(b.max) as u64 + 1).next_power_of_two() as i64 - 1)
        }
        (Opcode::BitNot, _) => Bounds::new(!a.max, !a.min),
        (Opcode::Shl, Some(distance)) => fitting(Bounds::new(a.min << distance, a.max << distance)),
        (Opcode::Shr, _) if a.min < 0 => Bounds::new(0, i64::from(u32::MAX) >> distance.unwrap_or(0)),
        (Opcode::Sar | Opcode::Shr, Some(distance)) => Bounds::new(a.min >> distance, a.max >> distance),
        (Opcode::Sar | Opcode::Shr, None) => Bounds::new(a.min.min(0), a.max.max(0)),
        _ => Bounds::INT32,
    }
}

/// The only way on from a branch or a `Switch` whose result and first operand have these types, if that is known.
pub fn way(instr: &Instr, result: Type, operand: Type, constants: &[Constant]) -> Option<Way> {
    if let Dst::Branch { when, .. } = instr.dst {
        return result.decides(Types::TRUE).map(|truth| if truth == when { Way::Taken } else { Way::Next });
    }
    let (Opcode::Switch, &[_, Operand::Num(low), Operand::Num(count)]) = (instr.opcode, instr.operands()) else {
        return None;
    };
    let number = operand.as_number(constants).filter(|&x| f64::from(x as i32) == x)?;
    Some(Way::Case((number as i32 as u32).wrapping_sub(low).min(count)))
}
