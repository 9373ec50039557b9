//! Acts on what inference has found to be constant: results, operands, branches, and the code that they cut off.

use crate::bytecode::{Instr, Label, Opcode, Operand, Src};
use crate::optimizer::analysis::Analysis;

pub fn run(analysis: &mut Analysis) {
    for index in analysis.indices() {
        if analysis.live_node(index).is_some() {
            fold_result(analysis, index);
            fold_operands(analysis, index);
        } else if !analysis.routine.nodes[index].removed {
            analysis.routine.remove(index);
        }
    }
    fold_branches(analysis);
}

/// Replaces each branch or `Switch` that can go only one way by a jump.
fn fold_branches(analysis: &mut Analysis) {
    let Analysis { routine, cfg, facts, .. } = analysis;
    for (block, &is_reached) in cfg.blocks.iter().zip(&facts.reached) {
        if !is_reached || cfg.normal_edges(block).all(|edge| facts.taken[edge as usize]) {
            continue;
        }
        // Inference takes either all the edges of a branch, or just one.
        if let Some(only) = cfg.normal_edges(block).find(|&edge| facts.taken[edge as usize]) {
            let successor = cfg.block(cfg.edge(only).to);
            routine.replace(block.nodes.end - 1, Instr::jump(Label(successor.nodes.start as u32)));
        }
    }
}

/// Replaces a pure node whose result is known by a copy of that constant.
fn fold_result(analysis: &mut Analysis, index: usize) {
    let node = &analysis.routine.nodes[index];
    if node.instr.opcode != Opcode::Copy
        && let Some(result) = node.result
        && let Some(constant) = analysis.facts.types[result.index()].as_operand(&mut analysis.routine.asm)
        && analysis.is_pure(node)
    {
        analysis.routine.replace_by_copy(index, constant);
    }
}

/// Replaces each register operand whose value is known by that constant, if the opcode has a form for it.
fn fold_operands(analysis: &mut Analysis, index: usize) {
    let routine = &mut analysis.routine;
    // Only one operand can be a constant. The right one is tried first, since more forms have a constant there.
    for place in (0..routine.nodes[index].instr.operands().len()).rev() {
        let node = &routine.nodes[index];
        if let Operand::Src(Src::Reg(register)) = node.instr.operands()[place]
            && let Some(value) = node.value_in(register)
            && let Some(constant) = analysis.facts.types[value.index()].as_operand(&mut routine.asm)
            && node.accepts(place, constant)
        {
            let mut instr = node.instr;
            instr.operands_mut()[place] = Operand::Src(constant);
            routine.replace(index, instr);
        }
    }
}
