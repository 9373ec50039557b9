//! Operators that the types of their operands make needless, or simpler.

use crate::bytecode::meta::Types;
use crate::bytecode::{Opcode, Operand, Src};
use crate::optimizer::analysis::Analysis;
use crate::optimizer::types::{Bounds, Type};

pub fn run(analysis: &mut Analysis) {
    for index in analysis.indices() {
        let Some(node) = analysis.live_node(index) else { continue };
        let &[Operand::Src(lhs), Operand::Src(rhs)] = node.instr.operands() else { continue };
        let mut instr = node.instr;
        let types = analysis.operand_types(node);
        let are_alike =
            types.both_are(Types::NUMBER) || types.both_are(Types::STRING) || types.both_are(Types::BOOLEAN);
        if instr.opcode == Opcode::Eq && are_alike {
            instr.opcode = Opcode::StrictEq;
            analysis.routine.replace(index, instr);
        } else if let Src::Int(immediate) = rhs
            && is_identity(instr.opcode, types.lhs, immediate)
        {
            analysis.routine.replace_by_copy(index, lhs);
        }
    }
}

/// Whether `lhs OP rhs` is always `lhs`.
fn is_identity(opcode: Opcode, lhs: Type, rhs: i32) -> bool {
    if !lhs.is(Types::INT) {
        return false;
    }
    match opcode {
        Opcode::BitOr | Opcode::BitXor | Opcode::Shl | Opcode::Sar | Opcode::Add | Opcode::Sub => rhs == 0,
        Opcode::Shr => rhs == 0 && lhs.bounds.min >= 0,
        Opcode::Mul => rhs == 1,
        Opcode::BitAnd => {
            let is_run_of_low_bits = rhs & rhs.wrapping_add(1) == 0;
            rhs == -1 || (is_run_of_low_bits && lhs.bounds.within(Bounds::new(0, rhs.into())))
        }
        _ => false,
    }
}
