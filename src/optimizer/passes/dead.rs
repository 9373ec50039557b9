//! Removes what has no effect and whose result nothing reads.
//!
//! A store of `null` or `undefined` over an earlier value stays even if nothing reads it, since that is how a script
//! lets go of an object. Every allocation stays too, since a loop that fills the memory must still reach its limit.

use crate::bytecode::meta::Types;
use crate::bytecode::{Dst, Instr, Opcode, Reg, Regs, Src};
use crate::optimizer::analysis::{Analysis, Liveness};
use crate::optimizer::node::Node;

pub fn run(analysis: &mut Analysis) {
    let first_local = usize::from(Reg::FIRST_ARGUMENT.0 + analysis.routine.parameter_count);
    // For each register, whether the caller or a node earlier in the code has put a value there.
    let mut was_written = vec![false; analysis.routine.register_count];
    was_written[..first_local].fill(true);
    let Liveness { use_counts, needed } = analysis.liveness(|node| {
        let mut overwrites = false;
        if let Some(Reg(register)) = node.result_register() {
            overwrites = was_written[usize::from(register)];
            was_written[usize::from(register)] = true;
        }
        has_effect(analysis, node) || (overwrites && stores_nullish(analysis, node))
    });
    for index in analysis.indices() {
        let Some(node) = analysis.live_node(index) else { continue };
        if !needed[index] {
            analysis.routine.remove(index);
        } else if node.instr.opcode == Opcode::Clear
            && let Some(shorter) = shortened_clear(node, &use_counts)
        {
            analysis.routine.replace(index, shorter);
        }
    }
}

/// A write of `this` counts as an effect, since a stack trace reads it.
fn has_effect(analysis: &Analysis, node: &Node) -> bool {
    matches!(node.instr.dst, Dst::Branch { .. } | Dst::Reg(Reg::THIS)) || !analysis.is_pure(node)
}

fn stores_nullish(analysis: &Analysis, node: &Node) -> bool {
    node.instr.opcode == Opcode::Copy && analysis.operand_types(node).lhs.is(Types::NULL | Types::UNDEFINED)
}

/// A replacement for a `Clear` that leaves out the unread registers at either end of its run, if there are any.
fn shortened_clear(node: &Node, use_counts: &[u32]) -> Option<Instr> {
    let run = node.written_run();
    let run_uses = &use_counts[node.first_run_value.index()..][..usize::from(run.count)];
    let first_read = run_uses.iter().position(|&uses| uses > 0)? as u16;
    let last_read = run_uses.iter().rposition(|&uses| uses > 0)? as u16;
    let first = run.first.plus(first_read);
    match last_read - first_read + 1 {
        count if count == run.count => None,
        1 => Some(Instr::copy(first, Src::Undefined)),
        count => Some(Instr::clear(Regs { first, count })),
    }
}
