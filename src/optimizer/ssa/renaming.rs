//! Walks down the dominator tree, to give each write a new value and each read and phi the value that reaches it.

use super::{Budget, Definition, PhiInput, Ssa, ValueId, ValueInfo};
use crate::bytecode::Reg;
use crate::optimizer::cfg::{BlockId, Cfg, EdgeId};
use crate::optimizer::node::Node;
use crate::optimizer::routine::Routine;

/// Gives `None` if the budget runs out.
pub fn rename(ssa: &mut Ssa, routine: &mut Routine, cfg: &Cfg, budget: &mut Budget) -> Option<()> {
    let mut renamer = Renamer {
        ssa,
        cfg,
        scopes: Scopes::on_entry(routine.register_count),
        handler_phis: vec![None; routine.register_count],
    };
    for &block in &cfg.preorder {
        let inputs_before = renamer.ssa.phi_inputs.len();
        renamer.rename_block(block, &mut routine.nodes);
        budget.spend(renamer.ssa.phi_inputs.len() - inputs_before)?;
    }
    Some(())
}

fn slot(register: Reg) -> usize {
    usize::from(register.0)
}

/// The value that each register holds at the current point of the walk, and how to go back to an earlier point.
struct Scopes {
    current: Vec<ValueId>,
    /// The values that the blocks of `path` have replaced, oldest first.
    replaced: Vec<ValueId>,
    /// The blocks from the root of the dominator tree down to the current one.
    path: Vec<Scope>,
}

struct Scope {
    block: BlockId,
    /// The length of `Scopes::replaced` when the block was entered.
    replaced_before: usize,
}

impl Scopes {
    fn on_entry(register_count: usize) -> Scopes {
        Scopes { current: (0..register_count as u32).map(ValueId).collect(), replaced: Vec::new(), path: Vec::new() }
    }

    /// Undoes the writes of the blocks that do not dominate `block`, and opens its scope.
    fn enter(&mut self, block: BlockId, dominator: BlockId, ssa: &Ssa) {
        while let Some(left) = self.path.pop_if(|scope| scope.block != dominator) {
            for old in self.replaced.drain(left.replaced_before..).rev() {
                self.current[slot(ssa.register(old))] = old;
            }
        }
        self.path.push(Scope { block, replaced_before: self.replaced.len() });
    }

    fn get(&self, register: Reg) -> ValueId {
        self.current[slot(register)]
    }

    fn set(&mut self, register: Reg, value: ValueId) {
        self.replaced.push(self.get(register));
        self.current[slot(register)] = value;
    }
}

struct Renamer<'a> {
    ssa: &'a mut Ssa,
    cfg: &'a Cfg,
    scopes: Scopes,
    /// For each register, its phi in the handler of the current block, if there is one.
    handler_phis: Vec<Option<ValueId>>,
}

impl Renamer<'_> {
    fn rename_block(&mut self, id: BlockId, nodes: &mut [Node]) {
        let block = self.cfg.block(id);
        self.scopes.enter(id, block.dominator, self.ssa);
        for &phi in self.ssa.phis.of(id) {
            self.scopes.set(self.ssa.register(phi), phi);
        }

        let exception = self.cfg.exception_edge(block);
        if let Some(edge) = exception {
            self.open_exception_edge(edge);
        }
        for index in block.nodes.clone() {
            self.rename_node(index, &mut nodes[index], exception);
        }
        if let Some(edge) = exception {
            self.close_exception_edge(edge);
        }
        for edge in self.cfg.normal_edges(block) {
            self.add_phi_inputs(edge);
        }
    }

    fn rename_node(&mut self, index: usize, node: &mut Node, exception: Option<EdgeId>) {
        for read in &mut node.reads {
            read.value = self.scopes.get(read.register);
        }
        node.first_run_value = ValueId(self.ssa.values.len() as u32);
        for register in node.written_registers() {
            let value = ValueId(self.ssa.values.len() as u32);
            self.ssa.values.push(ValueInfo { register, definition: Definition::Node(index as u32) });
            self.scopes.set(register, value);
            if let Some(edge) = exception
                && let Some(phi) = self.handler_phis[slot(register)]
            {
                self.ssa.phi_inputs.push(PhiInput { phi, value, edge });
            }
        }
        node.result = node.result_register().map(|register| self.scopes.get(register));
    }

    /// Gives the handler's phis the values that the block starts with. Until the edge is closed, each value that the
    /// block writes becomes an input too.
    fn open_exception_edge(&mut self, edge: EdgeId) {
        self.add_phi_inputs(edge);
        for &phi in self.ssa.phis.of(self.cfg.edge(edge).to) {
            self.handler_phis[slot(self.ssa.register(phi))] = Some(phi);
        }
    }

    fn close_exception_edge(&mut self, edge: EdgeId) {
        for &phi in self.ssa.phis.of(self.cfg.edge(edge).to) {
            self.handler_phis[slot(self.ssa.register(phi))] = None;
        }
        self.ssa.inputs_along[edge as usize].end = self.ssa.phi_inputs.len();
    }

    /// Gives the phis at the end of `edge` the values that their registers hold now.
    fn add_phi_inputs(&mut self, edge: EdgeId) {
        let start = self.ssa.phi_inputs.len();
        for &phi in self.ssa.phis.of(self.cfg.edge(edge).to) {
            let value = self.scopes.get(self.ssa.register(phi));
            self.ssa.phi_inputs.push(PhiInput { phi, value, edge });
        }
        self.ssa.inputs_along[edge as usize] = start..self.ssa.phi_inputs.len();
    }
}
