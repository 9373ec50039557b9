//! A routine with all that is known about it. The passes keep it true as they go.

use super::cfg::Cfg;
use super::evaluate::{self, Operands};
use super::groups::Groups;
use super::infer::Facts;
use super::routine::{Node, Routine};
use super::ssa::{Definition, Ssa, ValueId};
use crate::bytecode::meta::Kind;
use crate::bytecode::{Operand, Src};

pub struct Analysis {
    pub routine: Routine,
    pub cfg: Cfg,
    pub ssa: Ssa,
    pub facts: Facts,
    /// For each phi, the values that can really reach it.
    pub sources: Groups<ValueId>,
}

impl Analysis {
    pub fn of(mut routine: Routine) -> Option<Analysis> {
        let cfg = Cfg::new(&routine.nodes);
        let ssa = Ssa::new(&mut routine, &cfg)?;
        let facts = Facts::infer(&mut routine, &cfg, &ssa);
        let arriving = ssa.inputs.iter().filter(|input| facts.taken[input.edge as usize]);
        let sources = Groups::new(ssa.values.len(), &Vec::from_iter(arriving.map(|input| (input.phi.0, input.value))));
        Some(Analysis { routine, cfg, ssa, facts, sources })
    }

    /// The node, if it is still there and can run.
    pub fn node(&self, index: usize) -> Option<&Node> {
        let node = &self.routine.nodes[index];
        (!node.removed && self.facts.reached[self.cfg.block_of[index] as usize]).then_some(node)
    }

    pub fn indices(&self) -> std::ops::Range<usize> {
        0..self.routine.nodes.len()
    }

    pub fn operands(&self, node: &Node) -> Operands {
        self.facts.operands(node, self.routine.asm.constants())
    }

    pub fn is_quiet(&self, node: &Node) -> bool {
        evaluate::heeds_types(node.instr.opcode) && evaluate::is_quiet(node.instr.opcode, self.operands(node))
    }

    /// For each value, how many times it is read: by the nodes that `is_needed` chooses, by those that write what such
    /// nodes read, and so on through phis. It also gives which nodes those are.
    pub fn uses_from(&self, mut is_needed: impl FnMut(&Node) -> bool) -> (Vec<u32>, Vec<bool>) {
        let mut needed: Vec<_> = self.indices().map(|index| self.node(index).is_some_and(&mut is_needed)).collect();
        let reads = |index: usize| self.routine.nodes[index].inputs.iter().map(|&(_, value)| value);
        let mut pending: Vec<_> = self.indices().filter(|&index| needed[index]).flat_map(reads).collect();
        let mut uses = vec![0; self.ssa.values.len()];
        while let Some(value) = pending.pop() {
            uses[value.index()] += 1;
            match self.ssa.values[value.index()].definition {
                Definition::Phi if uses[value.index()] == 1 => pending.extend(self.sources.of(value.0)),
                Definition::Node(index) if !std::mem::replace(&mut needed[index as usize], true) => {
                    pending.extend(reads(index as usize));
                }
                _ => {}
            }
        }
        (uses, needed)
    }

    /// For each value, how many times it is read.
    pub fn uses(&self) -> Vec<u32> {
        self.uses_from(|_| true).0
    }
}

impl Node {
    /// Whether its operand number `index` can be `operand` with no instruction to load that.
    pub fn accepts(&self, index: usize, operand: Src) -> bool {
        let info = self.instr.opcode.info();
        let is_constant = |other: &Operand| matches!(other, Operand::Src(other) if other.is_constant());
        let kinds = info.operands[if operand.is_constant() && info.mirror.is_some() { 1 } else { index }].kinds;
        match operand {
            Src::Reg(_) | Src::Temp(_) | Src::Acc => true,
            Src::Ctx(..) => kinds.contains(&Kind::Ctx),
            _ if self.instr.operands().iter().any(is_constant) => false,
            Src::Int(_) if kinds.contains(&Kind::Imm) => true,
            Src::Undefined if kinds.contains(&Kind::Undefined) => true,
            _ => kinds.contains(&Kind::Const),
        }
    }
}
