//! Sparse conditional propagation, after Wegman and Zadeck, of types and ranges as well as constants.
//!
//! Every value starts with no type and every edge as never taken, and both only grow.

use super::cfg::{BlockId, Cfg, EdgeId, Way};
use super::evaluate::{self, Operands};
use super::groups::Groups;
use super::routine::{Node, Routine};
use super::ssa::{Input, Ssa, ValueId};
use super::types::Type;
use crate::bytecode::meta::Types;
use crate::bytecode::{Constant, Dst, Reg, Src};

/// How often a phi's bounds may grow before they are widened outside a loop too, and before a comparison stops holding
/// the widening back.
const PATIENCE: u8 = 8;

pub struct Facts {
    /// By value.
    pub types: Vec<Type>,
    /// By block.
    pub reached: Vec<bool>,
    /// By edge.
    pub taken: Vec<bool>,
}

#[derive(Clone, Copy)]
enum User {
    Node(u32),
    Input(u32),
}

impl Facts {
    pub fn infer(routine: &mut Routine, cfg: &Cfg, ssa: &Ssa) -> Facts {
        let mut types = vec![Type::NONE; ssa.values.len()];
        let parameters = usize::from(Reg::FIRST_ARGUMENT.0);
        types[..routine.register_count].fill(Type::of(Types::ANY));
        types[parameters..][..routine.parameter_count.into()].fill(Type::of(Types::VALUE));

        let mut users = Vec::with_capacity(2 * routine.nodes.len() + ssa.inputs.len());
        for (index, node) in (0..).zip(&routine.nodes) {
            users.extend(node.inputs.iter().map(|(_, value)| (value.0, User::Node(index))));
        }
        users.extend((0..).zip(&ssa.inputs).map(|(index, input)| (input.value.0, User::Input(index))));
        let users = Groups::new(types.len(), &users);

        let (growths, queued) = (vec![0; types.len()], vec![false; types.len()]);
        let facts = Facts { types, reached: vec![false; cfg.blocks.len()], taken: vec![false; cfg.edges.len()] };
        let mut solver = Solver { routine, cfg, ssa, facts, growths, queued, blocks: Vec::new(), values: Vec::new() };
        solver.facts.reached[0] = true;
        solver.take(0);
        solver.solve(&users);
        solver.facts
    }

    pub fn type_of(&self, node: &Node, operand: Src, constants: &[Constant]) -> Type {
        match operand.register().and_then(|register| node.input(register)) {
            Some(value) => self.types[value.index()],
            None => Type::of_operand(operand, constants),
        }
    }

    pub fn operands(&self, node: &Node, constants: &[Constant]) -> Operands {
        let mut sources = node.sources();
        let first = sources.next().map_or(Type::NONE, |operand| self.type_of(node, operand, constants));
        [first, sources.last().map_or(first, |operand| self.type_of(node, operand, constants))]
    }
}

struct Solver<'a> {
    routine: &'a mut Routine,
    cfg: &'a Cfg,
    ssa: &'a Ssa,
    facts: Facts,
    growths: Vec<u8>,
    queued: Vec<bool>,
    /// Blocks that have just been reached.
    blocks: Vec<BlockId>,
    /// Values whose users must be looked at again.
    values: Vec<ValueId>,
}

impl Solver<'_> {
    /// All the new blocks come first, and then changes in waves, so that a long function is not walked again for each.
    fn solve(&mut self, users: &Groups<User>) {
        let mut visited = vec![false; self.cfg.blocks.len()];
        while !self.blocks.is_empty() || !self.values.is_empty() {
            while let Some(block) = self.blocks.pop() {
                visited[block as usize] = true;
                self.cfg.block(block).nodes.clone().for_each(|index| self.visit(index));
            }
            for value in std::mem::take(&mut self.values) {
                self.queued[value.index()] = false;
                for &user in users.of(value.0) {
                    match user {
                        User::Node(index) if visited[self.cfg.block_of[index as usize] as usize] => {
                            self.visit(index as usize);
                        }
                        User::Node(_) => {}
                        User::Input(index) => self.flow(self.ssa.inputs[index as usize]),
                    }
                }
            }
        }
    }

    /// The first type of a node's value needs no second look, since its users come later.
    fn raise(&mut self, value: ValueId, more: Type) {
        let known = &mut self.facts.types[value.index()];
        let old = std::mem::replace(known, known.join(more));
        if *known != old && old != Type::NONE && !std::mem::replace(&mut self.queued[value.index()], true) {
            self.values.push(value);
        }
    }

    fn visit(&mut self, index: usize) {
        let Routine { nodes, asm, .. } = &mut *self.routine;
        let node = &nodes[index];
        let heeded = evaluate::heeds_types(node.instr.opcode).then(|| self.facts.operands(node, asm.constants()));
        let operands = heeded.unwrap_or([Type::NONE; 2]);
        let result = evaluate::result(&node.instr, operands, asm);
        let only = evaluate::way(&node.instr, result, operands[0], asm.constants());
        let run = (node.run.0..node.run.0 + u32::from(node.written_run().count)).map(ValueId);
        run.chain(node.result).for_each(|value| self.raise(value, result));

        let block = self.cfg.block(self.cfg.block_of[index]);
        if index + 1 == block.nodes.end {
            for edge in block.edges.clone() {
                let way = self.cfg.edge(edge).way;
                if way == Way::Exception || only.is_none_or(|only| way == only) {
                    self.take(edge);
                }
            }
        }
    }

    fn take(&mut self, edge: EdgeId) {
        self.facts.taken[edge as usize] = true;
        self.ssa.inputs[self.ssa.inputs_along[edge as usize].clone()].iter().for_each(|&input| self.flow(input));
        let to = self.cfg.edge(edge).to;
        if !std::mem::replace(&mut self.facts.reached[to as usize], true) {
            self.blocks.push(to);
        }
    }

    fn flow(&mut self, input: Input) {
        if !self.facts.taken[input.edge as usize] {
            return;
        }
        let (old, given) = (self.facts.types[input.phi.index()], self.facts.types[input.value.index()]);
        let mut arriving = self.narrow(input, given);
        if old.may_be(Types::NUMBER) && !arriving.bounds.within(old.bounds) {
            let growths = &mut self.growths[input.phi.index()];
            *growths = growths.saturating_add(1);
            let widened = arriving.bounded(arriving.bounds.widened(old.bounds));
            if *growths > PATIENCE {
                arriving = widened;
            } else if self.cfg.retreats(self.cfg.edge(input.edge)) {
                arriving = self.narrow(input, widened);
            }
        }
        self.raise(input.phi, arriving);
    }

    /// What is left of the type `given` if the input's edge is taken.
    fn narrow(&self, input: Input, given: Type) -> Type {
        let edge = self.cfg.edge(input.edge);
        let branch = self.routine.nodes[self.cfg.block(edge.from).nodes.clone()].last();
        let Some(branch) = branch.filter(|_| given.is(Types::WHOLE) && edge.way != Way::Exception) else {
            return given;
        };
        let Dst::Branch { when, .. } = branch.instr.dst else { return given };
        let operands = self.facts.operands(branch, self.routine.asm.constants());
        let limits = evaluate::narrowed(branch.instr.opcode, when == (edge.way == Way::Taken), operands);
        let is_input = |operand: Src| operand.register().and_then(|it| branch.input(it)) == Some(input.value);
        let limit = branch.sources().zip(limits.into_iter().flatten()).find(|&(operand, _)| is_input(operand));
        limit.map_or(given, |(_, limit)| given.bounded(given.bounds.meet(limit)))
    }
}
