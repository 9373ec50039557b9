//! Static single assignment: a value for each write of a register, and a phi where values meet.
//!
//! Only a register that some block reads before writing gets phis. Two more things are phis. A handler has one for each
//! register that its `try` writes, with every value that it takes there. And each side of a comparison has one for the
//! registers that were compared, with a single input, which inference narrows.
//!
//! What a call or a suspension clobbers is not a write, since the compiler reads nothing from there afterwards.

use std::ops::Range;

use super::cfg::{BlockId, Cfg, EdgeId, Way};
use super::evaluate::is_relation;
use super::groups::Groups;
use super::routine::Routine;
use crate::bytecode::Reg;

/// Phis can be quadratic in the size of a function. With more steps than this for each instruction, it is left alone.
const STEPS_PER_NODE: usize = 100;

/// The first values are what the registers hold on entry, under their own numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ValueId(pub u32);

impl ValueId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Definition {
    Entry,
    Node(u32),
    Phi,
}

#[derive(Clone, Copy)]
pub struct Version {
    pub register: Reg,
    pub definition: Definition,
}

/// A value that reaches a phi.
#[derive(Clone, Copy)]
pub struct Input {
    pub phi: ValueId,
    pub value: ValueId,
    pub edge: EdgeId,
}

pub struct Ssa {
    pub values: Vec<Version>,
    /// By block.
    pub phis: Groups<ValueId>,
    pub inputs: Vec<Input>,
    /// For each edge, its part of `inputs`.
    pub inputs_along: Vec<Range<usize>>,
}

struct Budget(usize);

impl Budget {
    fn spend(&mut self, steps: usize) -> Option<()> {
        self.0.checked_sub(steps).map(|left| self.0 = left)
    }
}

impl Ssa {
    /// Also gives each node its inputs and results. `None` if that would take too long.
    pub fn new(routine: &mut Routine, cfg: &Cfg) -> Option<Ssa> {
        let mut budget = Budget(STEPS_PER_NODE * (routine.nodes.len() + 100));
        let entry = |register| Version { register: Reg(register as u16), definition: Definition::Entry };
        let mut values: Vec<_> = (0..routine.register_count).map(entry).collect();
        let mut phis = Vec::new();
        for (block, register) in place_phis(routine, cfg, &mut budget)? {
            phis.push((block, ValueId(values.len() as u32)));
            values.push(Version { register, definition: Definition::Phi });
        }
        let (phis, inputs_along) = (Groups::new(cfg.blocks.len(), &phis), vec![0..0; cfg.edges.len()]);
        let mut ssa = Ssa { values, phis, inputs: Vec::new(), inputs_along };
        ssa.rename(routine, cfg, &mut budget).map(|()| ssa)
    }

    pub fn register(&self, value: ValueId) -> Reg {
        self.values[value.index()].register
    }

    /// The node that writes `value`, if one does.
    pub fn writer(&self, value: ValueId) -> Option<usize> {
        if let Definition::Node(index) = self.values[value.index()].definition { Some(index as usize) } else { None }
    }

    fn rename(&mut self, routine: &mut Routine, cfg: &Cfg, budget: &mut Budget) -> Option<()> {
        let slot = |register: Reg| usize::from(register.0);
        let mut current: Vec<_> = (0..routine.register_count as u32).map(ValueId).collect();
        // The values that the blocks on the way down the dominator tree have replaced, and where each block's start.
        let (mut replaced, mut path): (Vec<ValueId>, Vec<(BlockId, usize)>) = (Vec::new(), Vec::new());
        let mut handler_phis: Vec<Option<ValueId>> = vec![None; routine.register_count];
        for &id in &cfg.preorder {
            let block = cfg.block(id);
            while let Some((_, mark)) = path.pop_if(|(above, _)| *above != block.dominator) {
                replaced.drain(mark..).rev().for_each(|old| current[slot(self.register(old))] = old);
            }
            path.push((id, replaced.len()));
            for &phi in self.phis.of(id) {
                replaced.push(std::mem::replace(&mut current[slot(self.register(phi))], phi));
            }

            let mut edges = block.edges.clone().peekable();
            let exception = edges.next_if(|&edge| cfg.edge(edge).way == Way::Exception);
            let caught = exception.map_or(&[][..], |edge| self.phis.of(cfg.edge(edge).to)).to_vec();
            let first_input = self.inputs.len();
            exception.into_iter().for_each(|edge| self.pass_along(edge, cfg, &current));
            caught.iter().for_each(|&phi| handler_phis[slot(self.register(phi))] = Some(phi));
            for (index, node) in block.nodes.clone().zip(&mut routine.nodes[block.nodes.clone()]) {
                node.inputs.iter_mut().for_each(|(register, value)| *value = current[slot(*register)]);
                node.run = ValueId(self.values.len() as u32);
                for register in node.written_run().iter().chain(node.result_register()) {
                    let value = ValueId(self.values.len() as u32);
                    self.values.push(Version { register, definition: Definition::Node(index as u32) });
                    replaced.push(std::mem::replace(&mut current[slot(register)], value));
                    let input = handler_phis[slot(register)].zip(exception);
                    self.inputs.extend(input.map(|(phi, edge)| Input { phi, value, edge }));
                }
                node.result = node.result_register().map(|register| current[slot(register)]);
            }
            caught.iter().for_each(|&phi| handler_phis[slot(self.register(phi))] = None);
            exception.into_iter().for_each(|edge| self.inputs_along[edge as usize].end = self.inputs.len());
            edges.for_each(|edge| self.pass_along(edge, cfg, &current));
            budget.spend(self.inputs.len() - first_input)?;
        }
        Some(())
    }

    /// Gives the phis at the end of `edge` the values that their registers have now.
    fn pass_along(&mut self, edge: EdgeId, cfg: &Cfg, current: &[ValueId]) {
        let start = self.inputs.len();
        let held = |phi: ValueId| current[usize::from(self.values[phi.index()].register.0)];
        self.inputs.extend(self.phis.of(cfg.edge(edge).to).iter().map(|&phi| Input { phi, value: held(phi), edge }));
        self.inputs_along[edge as usize] = start..self.inputs.len();
    }
}

/// Which blocks need a phi for which registers, after Cytron and others. It also lists each node's reads.
fn place_phis(routine: &mut Routine, cfg: &Cfg, budget: &mut Budget) -> Option<Vec<(BlockId, Reg)>> {
    const NOWHERE: BlockId = BlockId::MAX;
    let (mut crosses, mut written_in) = (vec![false; routine.register_count], vec![NOWHERE; routine.register_count]);
    // By register, each block that writes it, or that has a phi to narrow it.
    let mut writes = Vec::new();
    for &id in &cfg.preorder {
        let block = cfg.block(id);
        for node in &mut routine.nodes[block.nodes.clone()] {
            node.instr.each_read(|register| {
                crosses[usize::from(register.0)] |= written_in[usize::from(register.0)] != id;
                node.inputs.push((register, ValueId(register.0.into())));
            });
            for Reg(register) in node.written_run().iter().chain(node.result_register()) {
                if std::mem::replace(&mut written_in[usize::from(register)], id) != id {
                    writes.push((register.into(), (id, false)));
                }
            }
        }
        let last = routine.nodes[block.nodes.clone()].last().filter(|last| is_relation(last.instr.opcode));
        for edge in block.edges.clone().map(|edge| cfg.edge(edge)) {
            if let Some(last) = last.filter(|last| last.instr.target().is_some() && cfg.incoming.of(edge.to).len() == 1)
            {
                writes.extend(last.inputs.iter().map(|&(Reg(register), _)| (register.into(), (edge.to, true))));
            }
        }
    }

    let (writes, frontiers) = (Groups::new(routine.register_count, &writes), frontiers(cfg, budget)?);
    let (mut phis, mut has_phi, mut pending) = (Vec::new(), vec![u32::MAX; cfg.blocks.len()], Vec::new());
    for register in (0..routine.register_count as u32).filter(|&register| crosses[register as usize]) {
        let mut add = |block: BlockId| {
            let is_new = std::mem::replace(&mut has_phi[block as usize], register) != register;
            phis.extend(is_new.then_some((block, Reg(register as u16))));
            is_new
        };
        pending.extend(writes.of(register).iter().filter(|&&(block, narrows)| !narrows || add(block)).map(|it| it.0));
        while let Some(block) = pending.pop() {
            budget.spend(frontiers.of(block).len())?;
            pending.extend(frontiers.of(block).iter().copied().filter(|&join| add(join)));
        }
    }
    Some(phis)
}

/// For each block, the blocks where its dominance ends.
fn frontiers(cfg: &Cfg, budget: &mut Budget) -> Option<Groups<BlockId>> {
    let (mut pairs, mut last_join) = (Vec::new(), vec![0; cfg.blocks.len()]);
    for &join in &cfg.preorder {
        for mut block in cfg.incoming.of(join).iter().map(|&edge| cfg.edge(edge).from) {
            while cfg.is_reachable(block) && block != cfg.block(join).dominator && last_join[block as usize] != join {
                budget.spend(1)?;
                pairs.push((block, join));
                last_join[block as usize] = join;
                block = cfg.block(block).dominator;
            }
        }
    }
    Some(Groups::new(cfg.blocks.len(), &pairs))
}
