//! Acts on what inference has found to be constant: results, operands, branches, and the code that they cut off.

use crate::bytecode::{Instr, Label, Opcode, Operand, Src};
use crate::optimizer::analysis::Analysis;
use crate::optimizer::cfg::Way;

pub fn run(analysis: &mut Analysis) {
    for index in analysis.indices() {
        if analysis.node(index).is_some() {
            fold_result(analysis, index);
            fold_operands(analysis, index);
        } else if !analysis.routine.nodes[index].removed {
            analysis.routine.remove(index);
        }
    }
    let Analysis { routine, cfg, facts, .. } = analysis;
    for block in cfg.blocks.iter().zip(&facts.reached).filter_map(|(block, reached)| reached.then_some(block)) {
        let ways = || block.edges.clone().filter(|&edge| cfg.edge(edge).way != Way::Exception);
        if ways().any(|edge| !facts.taken[edge as usize])
            && let Some(only) = ways().find(|&edge| facts.taken[edge as usize])
        {
            let target = Label(cfg.block(cfg.edge(only).to).nodes.start as u32);
            routine.replace(block.nodes.end - 1, Instr::jump(target), &[]);
        }
    }
}

fn fold_result(analysis: &mut Analysis, index: usize) {
    let node = &analysis.routine.nodes[index];
    let Some(result) = node.result.filter(|_| node.instr.opcode != Opcode::Copy) else { return };
    if let Some(value) = analysis.facts.types[result.index()].as_operand(&mut analysis.routine.asm)
        && analysis.is_quiet(&analysis.routine.nodes[index])
    {
        analysis.routine.replace_by_copy(index, value);
    }
}

fn fold_operands(analysis: &mut Analysis, index: usize) {
    let routine = &mut analysis.routine;
    // The right operand first, which has the more forms.
    for place in (0..routine.nodes[index].instr.operands().len()).rev() {
        let node = &routine.nodes[index];
        if let Operand::Src(Src::Reg(register)) = node.instr.operands()[place]
            && let Some(value) = node.input(register)
            && let Some(constant) = analysis.facts.types[value.index()].as_operand(&mut routine.asm)
            && node.accepts(place, constant)
        {
            let mut instr = node.instr;
            instr.operands_mut()[place] = Operand::Src(constant);
            routine.replace(index, instr, &[]);
        }
    }
}
