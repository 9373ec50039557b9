//! Decides which blocks need a phi for which registers, after Cytron and others.

use super::{Budget, ValueId};
use crate::bytecode::Reg;
use crate::optimizer::cfg::{BlockId, Cfg};
use crate::optimizer::evaluate::is_relation;
use crate::optimizer::groups::Groups;
use crate::optimizer::node::Read;
use crate::optimizer::routine::Routine;

/// A block in which a register gets a new value.
#[derive(Clone, Copy)]
enum NewValue {
    /// A node of the block writes the register.
    Written(BlockId),
    /// The only way into the block is a branch that has compared the register.
    Narrowed(BlockId),
}

/// How the function uses each register.
struct Usage {
    /// For each register, whether some block reads it before writing it.
    crosses_blocks: Vec<bool>,
    /// For each register, where it gets new values.
    new_values: Groups<NewValue>,
}

/// Gives the block and the register of each phi, or `None` if the budget runs out. It also lists each node's reads.
pub fn place_phis(routine: &mut Routine, cfg: &Cfg, budget: &mut Budget) -> Option<Vec<(BlockId, Reg)>> {
    let usage = find_usage(routine, cfg);
    let frontiers = dominance_frontiers(cfg, budget)?;
    let mut phis = Vec::new();
    // For each block, the last register for which it was given a phi.
    let mut last_phi = vec![u32::MAX; cfg.blocks.len()];
    // The blocks with a new value of the current register, whose frontiers are still to be given phis.
    let mut pending = Vec::new();
    for register in 0..routine.register_count as u32 {
        if !usage.crosses_blocks[register as usize] {
            continue;
        }
        let mut add_phi = |block: BlockId, pending: &mut Vec<BlockId>| {
            if last_phi[block as usize] != register {
                last_phi[block as usize] = register;
                phis.push((block, Reg(register as u16)));
                pending.push(block);
            }
        };
        for &new_value in usage.new_values.of(register) {
            match new_value {
                NewValue::Written(block) => pending.push(block),
                NewValue::Narrowed(block) => add_phi(block, &mut pending),
            }
        }
        while let Some(block) = pending.pop() {
            let frontier = frontiers.of(block);
            budget.spend(frontier.len())?;
            for &join in frontier {
                add_phi(join, &mut pending);
            }
        }
    }
    Some(phis)
}

/// Walks the reachable nodes once. On the way it lists each node's reads, with the values on entry until renaming.
fn find_usage(routine: &mut Routine, cfg: &Cfg) -> Usage {
    let mut crosses_blocks = vec![false; routine.register_count];
    let mut last_written_in = vec![BlockId::MAX; routine.register_count];
    let mut new_values = Vec::new();
    for &id in &cfg.preorder {
        let block = cfg.block(id);
        for node in &mut routine.nodes[block.nodes.clone()] {
            node.instr.each_read(|register| {
                let slot = usize::from(register.0);
                crosses_blocks[slot] |= last_written_in[slot] != id;
                node.reads.push(Read { register, value: ValueId(register.0.into()) });
            });
            for Reg(register) in node.written_registers() {
                if last_written_in[usize::from(register)] != id {
                    last_written_in[usize::from(register)] = id;
                    new_values.push((register.into(), NewValue::Written(id)));
                }
            }
        }

        let Some(last) = routine.nodes[block.nodes.clone()].last() else { continue };
        if !is_relation(last.instr.opcode) || last.instr.target().is_none() {
            continue;
        }
        for edge in block.edges.clone() {
            let successor = cfg.edge(edge).to;
            if cfg.incoming.of(successor).len() == 1 {
                for read in &last.reads {
                    new_values.push((read.register.0.into(), NewValue::Narrowed(successor)));
                }
            }
        }
    }
    Usage { crosses_blocks, new_values: Groups::new(routine.register_count, &new_values) }
}

/// For each block, the blocks at which its dominance ends.
fn dominance_frontiers(cfg: &Cfg, budget: &mut Budget) -> Option<Groups<BlockId>> {
    let mut pairs = Vec::new();
    // For each block, the last block that was added to its frontier.
    let mut last_join = vec![0; cfg.blocks.len()];
    for &join in &cfg.preorder {
        let dominator = cfg.block(join).dominator;
        for &edge in cfg.incoming.of(join) {
            let mut block = cfg.edge(edge).from;
            while cfg.is_reachable(block) && block != dominator && last_join[block as usize] != join {
                budget.spend(1)?;
                pairs.push((block, join));
                last_join[block as usize] = join;
                block = cfg.block(block).dominator;
            }
        }
    }
    Some(Groups::new(cfg.blocks.len(), &pairs))
}
