//! Tells the assembler which values are read once or never, so that it keeps them in the accumulator where it can.

use crate::bytecode::meta::ResultKind;
use crate::bytecode::{Dst, Instr, Operand, Reg, Src};
use crate::optimizer::analysis::Analysis;

pub fn run(analysis: &mut Analysis) {
    let uses = analysis.uses();
    for index in analysis.indices() {
        let Some(node) = analysis.node(index) else { continue };
        let mut instr = node.instr;
        // Such a copy has carried a value from one name in SSA to the next, and has nothing else to do.
        if node.result_register().is_some_and(|register| instr == Instr::copy(register, register)) {
            analysis.routine.remove(index);
            continue;
        }
        let is_passing = |register: Reg| {
            let value = node.input(register).filter(|value| uses[value.index()] == 1 && register != Reg::THIS);
            let writer = value.and_then(|value| analysis.ssa.writer(value));
            // A `yield` writes its result on both of its ways on, so that must stay in the register that it has.
            writer.is_some_and(|writer| analysis.routine.nodes[writer].instr.target().is_none())
        };
        for operand in instr.operands_mut() {
            if let Operand::Src(Src::Reg(register)) = *operand
                && is_passing(register)
            {
                *operand = Operand::Src(Src::Temp(register));
            }
        }
        let is_unread = node.result.is_some_and(|result| uses[result.index()] == 0);
        if is_unread
            && instr.may_fail()
            && instr.dst != Dst::Reg(Reg::THIS)
            && instr.opcode.info().results.contains(&ResultKind::Acc)
        {
            instr.dst = Dst::None;
        }
        analysis.routine.nodes[index].instr = instr;
    }
}
