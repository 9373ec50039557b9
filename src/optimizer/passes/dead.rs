//! Removes what has no effect and whose result nothing reads.
//!
//! One dead store stays: `null` or `undefined` over an earlier value, with which a script lets go of an object. So does
//! every allocation, since a loop that fills the memory must still reach its limit.

use crate::bytecode::meta::Types;
use crate::bytecode::{Dst, Instr, Opcode, Reg, Regs, Src};
use crate::optimizer::analysis::Analysis;
use crate::optimizer::routine::Node;

pub fn run(analysis: &mut Analysis) {
    let first_local = usize::from(Reg::FIRST_ARGUMENT.0 + analysis.routine.parameter_count);
    let mut was_written: Vec<_> = (0..analysis.routine.register_count).map(|register| register < first_local).collect();
    let (uses, needed) = analysis.uses_from(|node: &Node| {
        let overwrites =
            node.result_register().is_some_and(|Reg(it)| std::mem::replace(&mut was_written[usize::from(it)], true));
        let releases =
            || node.instr.opcode == Opcode::Copy && analysis.operands(node)[0].is(Types::NULL | Types::UNDEFINED);
        matches!(node.instr.dst, Dst::Branch { .. } | Dst::Reg(Reg::THIS))
            || !analysis.is_quiet(node)
            || (overwrites && releases())
    });
    for index in analysis.indices() {
        let Some(node) = analysis.node(index) else { continue };
        if !needed[index] {
            analysis.routine.remove(index);
        } else if node.instr.opcode == Opcode::Clear {
            let run = node.written_run();
            let mut read = run.iter().zip(&uses[node.run.index()..]).filter(|(_, uses)| **uses > 0).map(|(it, _)| it);
            let Some(first) = read.next() else { continue };
            let count = read.last().map_or(1, |last| last.0 - first.0 + 1);
            if count < run.count {
                let clear =
                    if count == 1 { Instr::copy(first, Src::Undefined) } else { Instr::clear(Regs { first, count }) };
                analysis.routine.replace(index, clear, &[]);
            }
        }
    }
}
