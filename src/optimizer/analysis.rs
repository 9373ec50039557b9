//! A routine with all that is known about it. Each pass keeps the analysis true as it changes the routine.

use super::cfg::Cfg;
use super::evaluate::{self, OperandTypes};
use super::groups::Groups;
use super::infer::Facts;
use super::node::Node;
use super::routine::Routine;
use super::ssa::{Definition, Ssa, ValueId};

pub struct Analysis {
    pub routine: Routine,
    pub cfg: Cfg,
    pub ssa: Ssa,
    pub facts: Facts,
    /// For each phi, the values that reach it along edges that can be taken.
    pub phi_sources: Groups<ValueId>,
}

/// The nodes that a routine needs, and what they read.
pub struct Liveness {
    /// For each value, how many times the needed nodes and phis read it.
    pub use_counts: Vec<u32>,
    /// For each node, whether it is needed.
    pub needed: Vec<bool>,
}

impl Analysis {
    /// Gives `None` if the SSA form would take too long to build.
    pub fn of(mut routine: Routine) -> Option<Analysis> {
        let cfg = Cfg::new(&routine.nodes);
        let ssa = Ssa::new(&mut routine, &cfg)?;
        let facts = Facts::infer(&mut routine, &cfg, &ssa);
        let mut arrivals = Vec::new();
        for input in &ssa.phi_inputs {
            if facts.taken[input.edge as usize] {
                arrivals.push((input.phi.0, input.value));
            }
        }
        let phi_sources = Groups::new(ssa.values.len(), &arrivals);
        Some(Analysis { routine, cfg, ssa, facts, phi_sources })
    }

    /// The node at `index`, unless it has been removed or can never run.
    pub fn live_node(&self, index: usize) -> Option<&Node> {
        let node = &self.routine.nodes[index];
        let block = self.cfg.block_of[index];
        (!node.removed && self.facts.reached[block as usize]).then_some(node)
    }

    /// The index of every node, live or not.
    pub fn indices(&self) -> std::ops::Range<usize> {
        0..self.routine.nodes.len()
    }

    pub fn operand_types(&self, node: &Node) -> OperandTypes {
        self.facts.operand_types(node, self.routine.asm.constants())
    }

    /// Whether the node does nothing but give its result, on operands of the types that it is known to get.
    pub fn is_pure(&self, node: &Node) -> bool {
        let opcode = node.instr.opcode;
        evaluate::depends_on_types(opcode) && evaluate::is_pure(&node.instr, self.operand_types(node))
    }

    /// Finds the nodes that are needed: those that `is_root` chooses, those that write what a needed node reads, and so
    /// on through phis. `is_root` is asked about each live node once, in order.
    pub fn liveness(&self, mut is_root: impl FnMut(&Node) -> bool) -> Liveness {
        let values_read_by = |index: usize| self.routine.nodes[index].reads.iter().map(|read| read.value);
        let mut needed = vec![false; self.routine.nodes.len()];
        // The reads that are still to be counted.
        let mut pending = Vec::new();
        for index in self.indices() {
            if self.live_node(index).is_some_and(&mut is_root) {
                needed[index] = true;
                pending.extend(values_read_by(index));
            }
        }
        let mut use_counts = vec![0; self.ssa.values.len()];
        while let Some(value) = pending.pop() {
            use_counts[value.index()] += 1;
            match self.ssa.values[value.index()].definition {
                Definition::Phi if use_counts[value.index()] == 1 => pending.extend(self.phi_sources.of(value.0)),
                Definition::Node(writer) if !needed[writer as usize] => {
                    needed[writer as usize] = true;
                    pending.extend(values_read_by(writer as usize));
                }
                _ => {}
            }
        }
        Liveness { use_counts, needed }
    }

    /// For each value, how many times it is read.
    pub fn use_counts(&self) -> Vec<u32> {
        self.liveness(|_| true).use_counts
    }
}
