//! Tells the assembler which values are read once or never, so that it keeps them in the accumulator where it can.

use crate::bytecode::meta::ResultKind;
use crate::bytecode::{Dst, Instr, Operand, Reg, Src};
use crate::optimizer::analysis::Analysis;
use crate::optimizer::node::Node;

pub fn run(analysis: &mut Analysis) {
    let use_counts = analysis.use_counts();
    for index in analysis.indices() {
        let Some(node) = analysis.live_node(index) else { continue };
        let mut instr = node.instr;
        // Earlier passes leave a copy of a register to itself in place, since it defines an SSA value.
        if node.result_register().is_some_and(|register| instr == Instr::copy(register, register)) {
            analysis.routine.remove(index);
            continue;
        }
        for operand in instr.operands_mut() {
            if let Operand::Src(Src::Reg(register)) = *operand
                && is_temporary(analysis, node, register, &use_counts)
            {
                *operand = Operand::Src(Src::Temp(register));
            }
        }
        if can_drop_result(node, &use_counts) {
            instr.dst = Dst::None;
        }
        analysis.routine.nodes[index].instr = instr;
    }
}

/// Whether `node` is the only reader of the value in `register`, so that the value need never be stored there.
fn is_temporary(analysis: &Analysis, node: &Node, register: Reg, use_counts: &[u32]) -> bool {
    let Some(value) = node.value_in(register) else { return false };
    if use_counts[value.index()] != 1 || register == Reg::THIS {
        return false;
    }
    let Some(writer) = analysis.ssa.writer(value) else { return false };
    // A `yield` gives its result to both of its successors, so that result must stay in its register.
    analysis.routine.nodes[writer].instr.target().is_none()
}

/// Whether the node is there only for its effects, and has a form that stores its result in no register.
fn can_drop_result(node: &Node, use_counts: &[u32]) -> bool {
    node.result.is_some_and(|result| use_counts[result.index()] == 0)
        && node.instr.may_fail()
        && node.instr.dst != Dst::Reg(Reg::THIS)
        && node.instr.opcode.info().results.contains(&ResultKind::Acc)
}
