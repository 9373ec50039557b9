//! Lets a sum wrap round, where only its low 32 bits are read, as in `(a + b + c) | 0`.
//!
//! The sum must be of whole numbers and small enough to be exact, so that those bits are the same either way. It then
//! stays an int32, where it would have overflowed into a double and been cut back.

use crate::bytecode::meta::Types;
use crate::bytecode::{Opcode, Src};
use crate::optimizer::analysis::Analysis;
use crate::optimizer::evaluate;
use crate::optimizer::types::Type;

/// The wrapping form of the node's opcode, if it is an exact sum that may not be an int32.
fn wrapping(analysis: &Analysis, index: usize) -> Option<Opcode> {
    let node = analysis.node(index)?;
    let opcode = match node.instr.opcode {
        Opcode::Add => Opcode::WrapAdd,
        Opcode::Sub => Opcode::WrapSub,
        _ => return None,
    };
    // Those opcodes have no form for a double.
    let has_forms = node.sources().all(|operand| !matches!(operand, Src::Const(_)));
    let is_exact = analysis.operands(node).iter().all(|operand| operand.is(Types::WHOLE));
    (has_forms && is_exact && analysis.facts.types[node.result?.index()].types == Types::WHOLE).then_some(opcode)
}

pub fn run(analysis: &mut Analysis) {
    if analysis.indices().all(|index| wrapping(analysis, index).is_none()) {
        return;
    }
    // For each value, the uses that may need all of it. Those that do not are met before its definition.
    let mut whole_uses = analysis.uses();
    for place in (0..analysis.cfg.preorder.len()).rev() {
        for index in analysis.cfg.block(analysis.cfg.preorder[place]).nodes.clone().rev() {
            if let Some(opcode) = wrapping(analysis, index)
                && let Some(result) = analysis.routine.nodes[index].result.filter(|it| whole_uses[it.index()] == 0)
            {
                let mut instr = analysis.routine.nodes[index].instr;
                instr.opcode = opcode;
                analysis.routine.replace(index, instr, &[]);
                analysis.facts.types[result.index()] = Type::of(Types::INT);
            }
            if let Some(node) = analysis.node(index).filter(|node| evaluate::truncates(node.instr.opcode)) {
                node.inputs.iter().for_each(|(_, value)| whole_uses[value.index()] -= 1);
            }
        }
    }
}
