//! Marks the instructions whose operands are all int32s, so that the linker gives them handlers without the tests.

use crate::bytecode::meta::Types;
use crate::optimizer::analysis::Analysis;

pub fn run(analysis: &mut Analysis) {
    for index in analysis.indices() {
        if let Some(node) = analysis.node(index).filter(|node| node.instr.opcode.info().provable)
            && analysis.operands(node).iter().all(|operand| operand.types == Types::INT)
        {
            analysis.routine.nodes[index].instr.proved = true;
            analysis.routine.changed = true;
        }
    }
}
