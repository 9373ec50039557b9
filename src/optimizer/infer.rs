//! Sparse conditional propagation, after Wegman and Zadeck, of types and ranges as well as constants.
//!
//! Every value starts with no type and every edge as never taken, and both only grow.

use super::cfg::{BlockId, Cfg, EdgeId, EdgeKind};
use super::evaluate::{self, OperandTypes};
use super::groups::Groups;
use super::node::Node;
use super::routine::Routine;
use super::ssa::{PhiInput, Ssa, ValueId};
use super::types::Type;
use crate::bytecode::meta::Types;
use crate::bytecode::{Constant, Dst, Reg, Src};

/// How many times the range of a phi may grow before it is widened unconditionally, which ensures that inference ends.
/// Until then a range is widened only along a back edge, and no further than the loop's comparison allows.
const MAX_GROWTHS: u8 = 8;

/// What inference has proved.
pub struct Facts {
    /// For each value, its type.
    pub types: Vec<Type>,
    /// For each block, whether it can run.
    pub reached: Vec<bool>,
    /// For each edge, whether it can be taken.
    pub taken: Vec<bool>,
}

/// Something that reads a value, and so must be looked at again when the value's type grows.
#[derive(Clone, Copy)]
enum User {
    Node(u32),
    /// An index into `Ssa::phi_inputs`.
    PhiInput(u32),
}

impl Facts {
    pub fn infer(routine: &mut Routine, cfg: &Cfg, ssa: &Ssa) -> Facts {
        let users = users_of_values(routine, ssa);
        let mut solver = Solver {
            facts: Facts::on_entry(routine, cfg, ssa),
            routine,
            cfg,
            ssa,
            growths: vec![0; ssa.values.len()],
            new_blocks: Vec::new(),
            grown_values: Vec::new(),
            is_queued: vec![false; ssa.values.len()],
        };
        // The only edge of the empty block 0 leads to the first instruction.
        solver.take_edge(0);
        solver.solve(&users);
        solver.facts
    }

    /// What is known before any instruction has run: a register may hold anything, but a parameter is not the hole.
    fn on_entry(routine: &Routine, cfg: &Cfg, ssa: &Ssa) -> Facts {
        let mut types = vec![Type::NONE; ssa.values.len()];
        types[..routine.register_count].fill(Type::of(Types::ANY));
        let first_parameter = usize::from(Reg::FIRST_ARGUMENT.0);
        types[first_parameter..][..routine.parameter_count.into()].fill(Type::of(Types::VALUE));
        let mut reached = vec![false; cfg.blocks.len()];
        reached[0] = true;
        Facts { types, reached, taken: vec![false; cfg.edges.len()] }
    }

    fn type_of(&self, node: &Node, operand: Src, constants: &[Constant]) -> Type {
        match node.value_of(operand) {
            Some(value) => self.types[value.index()],
            None => Type::of_operand(operand, constants),
        }
    }

    pub fn operand_types(&self, node: &Node, constants: &[Constant]) -> OperandTypes {
        OperandTypes::of(node, |operand| self.type_of(node, operand, constants))
    }
}

fn users_of_values(routine: &Routine, ssa: &Ssa) -> Groups<User> {
    let mut users = Vec::with_capacity(2 * routine.nodes.len() + ssa.phi_inputs.len());
    for (index, node) in (0..).zip(&routine.nodes) {
        for read in &node.reads {
            users.push((read.value.0, User::Node(index)));
        }
    }
    for (index, input) in (0..).zip(&ssa.phi_inputs) {
        users.push((input.value.0, User::PhiInput(index)));
    }
    Groups::new(ssa.values.len(), &users)
}

struct Solver<'a> {
    routine: &'a mut Routine,
    cfg: &'a Cfg,
    ssa: &'a Ssa,
    facts: Facts,
    /// For each phi, how many times its range has grown.
    growths: Vec<u8>,
    /// The blocks that have been reached, but not yet visited.
    new_blocks: Vec<BlockId>,
    /// The values whose users must be looked at again.
    grown_values: Vec<ValueId>,
    /// For each value, whether it is waiting in `grown_values`.
    is_queued: Vec<bool>,
}

impl Solver<'_> {
    /// Each round visits all the new blocks, and then the users of all the values that have grown. Changes are batched
    /// in this way so that a long function is not walked again for each one.
    fn solve(&mut self, users: &Groups<User>) {
        let mut visited = vec![false; self.cfg.blocks.len()];
        while !self.new_blocks.is_empty() || !self.grown_values.is_empty() {
            while let Some(block) = self.new_blocks.pop() {
                visited[block as usize] = true;
                for index in self.cfg.block(block).nodes.clone() {
                    self.visit_node(index);
                }
            }
            for value in std::mem::take(&mut self.grown_values) {
                self.is_queued[value.index()] = false;
                for &user in users.of(value.0) {
                    match user {
                        User::Node(index) => {
                            let block = self.cfg.block_of[index as usize];
                            if visited[block as usize] {
                                self.visit_node(index as usize);
                            }
                        }
                        User::PhiInput(index) => self.visit_phi_input(self.ssa.phi_inputs[index as usize]),
                    }
                }
            }
        }
    }

    /// Joins `more` into the type of `value`, and queues the value if its type has grown.
    fn grow(&mut self, value: ValueId, more: Type) {
        let old = self.facts.types[value.index()];
        let new = old.join(more);
        self.facts.types[value.index()] = new;
        // A value that gets its first type is not queued, since none of its users has been visited yet.
        if new != old && old != Type::NONE && !self.is_queued[value.index()] {
            self.is_queued[value.index()] = true;
            self.grown_values.push(value);
        }
    }

    /// Infers what a node writes and, if it is the last of its block, which edges can be taken.
    fn visit_node(&mut self, index: usize) {
        let Routine { nodes, asm, .. } = &mut *self.routine;
        let node = &nodes[index];
        let operands = if evaluate::depends_on_types(node.instr.opcode) {
            self.facts.operand_types(node, asm.constants())
        } else {
            OperandTypes::NONE
        };
        let result = evaluate::result_type(&node.instr, operands, asm);
        let decided = evaluate::decided_edge(&node.instr, result, operands.lhs, asm.constants());
        for value in node.written_values() {
            self.grow(value, result);
        }

        let block = self.cfg.block(self.cfg.block_of[index]);
        if index + 1 == block.nodes.end {
            for edge in block.edges.clone() {
                let kind = self.cfg.edge(edge).kind;
                if kind == EdgeKind::Exception || decided.is_none() || decided == Some(kind) {
                    self.take_edge(edge);
                }
            }
        }
    }

    fn take_edge(&mut self, edge: EdgeId) {
        self.facts.taken[edge as usize] = true;
        let inputs = self.ssa.inputs_along[edge as usize].clone();
        for &input in &self.ssa.phi_inputs[inputs] {
            self.visit_phi_input(input);
        }
        let successor = self.cfg.edge(edge).to;
        if !self.facts.reached[successor as usize] {
            self.facts.reached[successor as usize] = true;
            self.new_blocks.push(successor);
        }
    }

    /// Joins the type of an input into that of its phi.
    fn visit_phi_input(&mut self, input: PhiInput) {
        if !self.facts.taken[input.edge as usize] {
            return;
        }
        let old = self.facts.types[input.phi.index()];
        let mut arriving = self.narrowed_by_branch(input, self.facts.types[input.value.index()]);
        if old.may_be(Types::NUMBER) && !arriving.bounds.within(old.bounds) {
            let growths = &mut self.growths[input.phi.index()];
            *growths = growths.saturating_add(1);
            let widened = arriving.with_bounds(arriving.bounds.widened(old.bounds));
            if *growths > MAX_GROWTHS {
                arriving = widened;
            } else if self.cfg.is_back_edge(self.cfg.edge(input.edge)) {
                arriving = self.narrowed_by_branch(input, widened);
            }
        }
        self.grow(input.phi, arriving);
    }

    /// What is left of `given`, the type of the input's value, once it is known that the input's edge was taken. That
    /// tells something only if the edge leaves a branch which has compared the value.
    fn narrowed_by_branch(&self, input: PhiInput, given: Type) -> Type {
        let edge = self.cfg.edge(input.edge);
        if !given.is(Types::WHOLE) || edge.kind == EdgeKind::Exception {
            return given;
        }
        let Some(branch) = self.routine.nodes[self.cfg.block(edge.from).nodes.clone()].last() else { return given };
        let Dst::Branch { when, .. } = branch.instr.dst else { return given };
        let outcome = if edge.kind == EdgeKind::Taken { when } else { !when };
        let operands = self.facts.operand_types(branch, self.routine.asm.constants());
        let Some(limits) = evaluate::implied_bounds(branch.instr.opcode, outcome, operands) else { return given };
        for (operand, limit) in branch.sources().zip(limits) {
            if branch.value_of(operand) == Some(input.value) {
                return given.with_bounds(given.bounds.meet(limit));
            }
        }
        given
    }
}
