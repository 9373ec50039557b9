//! Marks the instructions whose operands are all int32s, so that the linker gives them handlers without the tests.

use crate::bytecode::meta::Types;
use crate::optimizer::analysis::Analysis;

pub fn run(analysis: &mut Analysis) {
    for index in analysis.indices() {
        let Some(node) = analysis.live_node(index) else { continue };
        if !node.instr.opcode.info().provable {
            continue;
        }
        let operands = analysis.operand_types(node);
        if operands.lhs.types == Types::INT && operands.rhs.types == Types::INT {
            analysis.routine.nodes[index].instr.proved = true;
            analysis.routine.changed = true;
        }
    }
}
