//! Operators that the types of their operands make needless, or simpler.

use crate::bytecode::meta::Types;
use crate::bytecode::{Opcode, Operand, Src};
use crate::optimizer::analysis::Analysis;
use crate::optimizer::types::{Bounds, Type};

pub fn run(analysis: &mut Analysis) {
    for index in analysis.indices() {
        let Some(node) = analysis.node(index) else { continue };
        let (mut instr, &[Operand::Src(lhs), Operand::Src(rhs)]) = (node.instr, node.instr.operands()) else {
            continue;
        };
        let [left, right] = analysis.operands(node);
        let alike = [Types::NUMBER, Types::STRING, Types::BOOLEAN].into_iter().any(|it| left.is(it) && right.is(it));
        if instr.opcode == Opcode::Eq && alike {
            instr.opcode = Opcode::StrictEq;
            analysis.routine.replace(index, instr, &[]);
        } else if matches!(rhs, Src::Int(n) if is_identity(instr.opcode, left, n)) {
            analysis.routine.replace_by_copy(index, lhs);
        }
    }
}

/// Whether `lhs OP rhs` is `lhs`.
fn is_identity(opcode: Opcode, lhs: Type, rhs: i32) -> bool {
    lhs.is(Types::INT)
        && match opcode {
            Opcode::BitOr | Opcode::BitXor | Opcode::Shl | Opcode::Sar | Opcode::Add | Opcode::Sub => rhs == 0,
            Opcode::Shr => rhs == 0 && lhs.bounds.min >= 0,
            Opcode::Mul => rhs == 1,
            // The mask must be a run of low bits.
            Opcode::BitAnd => {
                rhs == -1 || (rhs & rhs.wrapping_add(1) == 0 && lhs.bounds.within(Bounds::new(0, rhs.into())))
            }
            _ => false,
        }
}
