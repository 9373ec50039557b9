//! The type and the range of the result of an arithmetic or a bitwise operator.
//!
//! When an operator on int32s gives a result that fits an int32, every one of its handlers stores it as one. That is
//! what lets `Types::INT` speak of how a number is stored.

use super::OperandTypes;
use crate::bytecode::Opcode;
use crate::bytecode::meta::Types;
use crate::optimizer::types::{Bounds, Type};

/// Whether the operator reads only the low 32 bits of a whole number.
pub fn truncates_to_int32(opcode: Opcode) -> bool {
    use Opcode::*;
    matches!(opcode, BitAnd | BitOr | BitXor | BitNot | Shl | Sar | Shr | WrapAdd | WrapSub)
}

pub fn result_type(opcode: Opcode, operands: OperandTypes) -> Type {
    let OperandTypes { lhs, rhs } = operands;
    if opcode == Opcode::Add && (lhs.is(Types::STRING) || rhs.is(Types::STRING)) {
        return Type::of(Types::STRING);
    }
    let mut result = if truncates_to_int32(opcode) {
        Type::int_if_it_fits(bitwise(opcode, to_int32(lhs), to_int32(rhs)))
    } else {
        whole_arithmetic(opcode, operands).unwrap_or(Type::of(Types::NUMBER))
    };
    // An object may convert to a BigInt or to a string.
    let may_be_bigint = |operand: Type| operand.may_be(Types::BIGINT | Types::OBJECT);
    if opcode != Opcode::Shr && may_be_bigint(lhs) && may_be_bigint(rhs) {
        result = result.join(Type::of(Types::BIGINT));
    }
    if opcode == Opcode::Add && lhs.join(rhs).may_be(Types::STRING | Types::OBJECT) {
        result = result.join(Type::of(Types::STRING));
    }
    result
}

/// The type of the result, if the operands are whole numbers and the operator keeps them so.
fn whole_arithmetic(opcode: Opcode, operands: OperandTypes) -> Option<Type> {
    let a = operands.lhs.as_whole()?;
    let b = operands.rhs.as_whole()?;
    let bounds = match opcode {
        Opcode::Add => Bounds::new(a.min + b.min, a.max + b.max),
        Opcode::Sub => Bounds::new(a.min - b.max, a.max - b.min),
        Opcode::Inc => Bounds::new(a.min + 1, a.max + 1),
        Opcode::Dec => Bounds::new(a.min - 1, a.max - 1),
        Opcode::Negate => Bounds::new(-a.max, -a.min),
        Opcode::Mul => {
            let corners = [
                a.min.saturating_mul(b.min),
                a.min.saturating_mul(b.max),
                a.max.saturating_mul(b.min),
                a.max.saturating_mul(b.max),
            ];
            Bounds::new(corners.into_iter().min()?, corners.into_iter().max()?)
        }
        Opcode::Rem if b.min > 0 => Bounds::new(a.min.clamp(1 - b.max, 0), a.max.clamp(0, b.max - 1)),
        _ => return None,
    };
    // No int32 stands for -0.
    let may_be_negative_zero = match opcode {
        Opcode::Negate => a.contains(0),
        Opcode::Mul => (a.contains(0) && b.min < 0) || (b.contains(0) && a.min < 0),
        Opcode::Rem => a.min < 0,
        _ => false,
    };
    if operands.both_are(Types::INT) && !may_be_negative_zero {
        Some(Type::int_if_it_fits(bounds))
    } else {
        Some(Type::whole(bounds))
    }
}

/// The bounds of what the spec's ToInt32 makes of `value`.
fn to_int32(value: Type) -> Bounds {
    value.as_whole().map_or(Bounds::INT32, wrapped_to_int32)
}

fn wrapped_to_int32(bounds: Bounds) -> Bounds {
    if bounds.within(Bounds::INT32) { bounds } else { Bounds::INT32 }
}

/// The bounds of the result of a bitwise operator, on int32s within `a` and `b`.
fn bitwise(opcode: Opcode, a: Bounds, b: Bounds) -> Bounds {
    let distance = b.exactly().map(|distance| distance & 31);
    match (opcode, distance) {
        // The result is no greater than any operand that is not negative.
        (Opcode::BitAnd, _) if a.min >= 0 && b.min >= 0 => Bounds::new(0, a.max.min(b.max)),
        (Opcode::BitAnd, _) if a.min >= 0 => Bounds::new(0, a.max),
        (Opcode::BitAnd, _) if b.min >= 0 => Bounds::new(0, b.max),
        (Opcode::BitOr | Opcode::BitXor, _) if b.exactly() == Some(0) => a,
        // The result has no bit above the highest bit of either operand.
        (Opcode::BitOr | Opcode::BitXor, _) if a.min >= 0 && b.min >= 0 => {
            let greatest = a.max.max(b.max) as u64;
            Bounds::new(0, (greatest + 1).next_power_of_two() as i64 - 1)
        }
        (Opcode::BitNot, _) => Bounds::new(!a.max, !a.min),
        (Opcode::Shl, Some(distance)) => wrapped_to_int32(Bounds::new(a.min << distance, a.max << distance)),
        (Opcode::Shr, _) if a.min < 0 => Bounds::new(0, i64::from(u32::MAX) >> distance.unwrap_or(0)),
        (Opcode::Sar | Opcode::Shr, Some(distance)) => Bounds::new(a.min >> distance, a.max >> distance),
        (Opcode::Sar | Opcode::Shr, None) => Bounds::new(a.min.min(0), a.max.max(0)),
        _ => Bounds::INT32,
    }
}
