//! What opcodes give for constant operands. The compiler and the optimiser both fold with this.

use super::{Constant, Opcode};

/// ToBoolean.
pub fn is_truthy(constant: &Constant) -> bool {
    match constant {
        Constant::Bool(value) => *value,
        Constant::Number(number) => *number != 0.0 && !number.is_nan(),
        Constant::String(text) => !text.chars().is_empty(),
        Constant::BigInt(number) => number.bits() != 0,
        _ => false,
    }
}

/// ToInt32.
pub fn to_int32(number: f64) -> i32 {
    number.trunc().rem_euclid(4_294_967_296.0) as u32 as i32
}

pub fn unary(opcode: Opcode, value: f64) -> Option<Constant> {
    Some(number(match opcode {
        Opcode::Inc => value + 1.0,
        Opcode::Dec => value - 1.0,
        Opcode::Negate => -value,
        Opcode::BitNot => (!to_int32(value)).into(),
        _ => return None,
    }))
}

pub fn binary(opcode: Opcode, a: f64, b: f64) -> Option<Constant> {
    let (i, j) = (to_int32(a), to_int32(b));
    Some(match opcode {
        Opcode::Add => number(a + b),
        Opcode::Sub => number(a - b),
        Opcode::Mul => number(a * b),
        Opcode::Div => number(a / b),
        Opcode::Rem => number(a % b),
        // Other powers are left to the runtime, which may round them in its own way.
        Opcode::Pow if a == 2.0 && b == f64::from(j) && (0..64).contains(&j) => number((1u64 << j) as f64),
        Opcode::BitAnd => number((i & j).into()),
        Opcode::BitOr => number((i | j).into()),
        Opcode::BitXor => number((i ^ j).into()),
        Opcode::Shl => number(i.wrapping_shl(j as u32).into()),
        Opcode::Sar => number(i.wrapping_shr(j as u32).into()),
        Opcode::Shr => number((i as u32).wrapping_shr(j as u32).into()),
        Opcode::Lt => Constant::Bool(a < b),
        Opcode::Le => Constant::Bool(a <= b),
        Opcode::Gt => Constant::Bool(a > b),
        Opcode::Ge => Constant::Bool(a >= b),
        Opcode::Eq | Opcode::StrictEq => Constant::Bool(a == b),
        _ => return None,
    })
}

/// A number, with only one kind of NaN.
fn number(value: f64) -> Constant {
    Constant::Number(if value.is_nan() { f64::NAN } else { value })
}
