//! Lets a sum wrap round, where only its low 32 bits are read, as in `(a + b + c) | 0`.
//!
//! The sum must be of whole numbers and small enough to be exact, so that those bits are the same either way. It then
//! stays an int32, where it would have overflowed into a double and been cut back.

use crate::bytecode::meta::Types;
use crate::bytecode::{Opcode, Src};
use crate::optimizer::analysis::Analysis;
use crate::optimizer::evaluate;
use crate::optimizer::types::Type;

pub fn run(analysis: &mut Analysis) {
    if analysis.indices().all(|index| wrapping_opcode(analysis, index).is_none()) {
        return;
    }
    // For each value, the number of uses that may need more than its low 32 bits. The walk goes backwards, so a use
    // that truncates has been taken off by the time that the value's definition is met.
    let mut full_uses = analysis.use_counts();
    for place in (0..analysis.cfg.preorder.len()).rev() {
        let block = analysis.cfg.preorder[place];
        for index in analysis.cfg.block(block).nodes.clone().rev() {
            if let Some(opcode) = wrapping_opcode(analysis, index)
                && let Some(result) = analysis.routine.nodes[index].result
                && full_uses[result.index()] == 0
            {
                let mut instr = analysis.routine.nodes[index].instr;
                instr.opcode = opcode;
                analysis.routine.replace(index, instr);
                analysis.facts.types[result.index()] = Type::of(Types::INT);
            }
            // A sum that has just been made to wrap truncates its own operands in turn.
            if let Some(node) = analysis.live_node(index)
                && evaluate::truncates_to_int32(node.instr.opcode)
            {
                for read in &node.reads {
                    full_uses[read.value.index()] -= 1;
                }
            }
        }
    }
}

/// The wrapping counterpart of the node's opcode, if the node is an exact sum or difference that may not fit an int32.
fn wrapping_opcode(analysis: &Analysis, index: usize) -> Option<Opcode> {
    let node = analysis.live_node(index)?;
    let opcode = match node.instr.opcode {
        Opcode::Add => Opcode::WrapAdd,
        Opcode::Sub => Opcode::WrapSub,
        _ => return None,
    };
    // The wrapping opcodes have no form that takes a constant from the pool.
    if node.sources().any(|operand| matches!(operand, Src::Const(_))) {
        return None;
    }
    let result = analysis.facts.types[node.result?.index()];
    let is_exact = analysis.operand_types(node).both_are(Types::WHOLE) && result.types == Types::WHOLE;
    is_exact.then_some(opcode)
}
