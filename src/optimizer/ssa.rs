//! Static single assignment: a value for each write of a register, and a phi where values meet.
//!
//! Only a register that some block reads before it writes gets phis. Phis also serve two other purposes:
//!
//! - An exception handler has a phi for each register that its `try` writes. Every value that the register takes inside
//!   the `try` is an input, since an exception may come at any point.
//! - Each successor of a branch on `<`, `<=`, `>` or `>=` has a phi, with a single input, for each register that was
//!   compared. That gives inference a new value, whose range it can narrow by the outcome.
//!
//! What a call or a suspension clobbers is not a write, since the compiler reads nothing from there afterwards.

mod placement;
mod renaming;

use std::ops::Range;

use super::cfg::{Cfg, EdgeId};
use super::groups::Groups;
use super::routine::Routine;
use crate::bytecode::Reg;

/// The number of phis can be quadratic in the size of a function. A function that needs more steps than this for each
/// of its instructions is left unoptimised.
const STEPS_PER_NODE: usize = 100;

/// An index into [`Ssa::values`]. Value `n`, for each register `n`, is what that register holds on entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ValueId(pub u32);

impl ValueId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Where a value comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Definition {
    Entry,
    Node(u32),
    Phi,
}

#[derive(Clone, Copy)]
pub struct ValueInfo {
    pub register: Reg,
    pub definition: Definition,
}

/// A value that reaches a phi along an edge.
#[derive(Clone, Copy)]
pub struct PhiInput {
    pub phi: ValueId,
    pub value: ValueId,
    pub edge: EdgeId,
}

pub struct Ssa {
    pub values: Vec<ValueInfo>,
    /// For each block, the phis at its start.
    pub phis: Groups<ValueId>,
    pub phi_inputs: Vec<PhiInput>,
    /// For each edge, its part of `phi_inputs`.
    pub inputs_along: Vec<Range<usize>>,
}

/// The number of steps that building the SSA form may still take.
struct Budget(usize);

impl Budget {
    /// Gives `None` once the budget has run out.
    fn spend(&mut self, steps: usize) -> Option<()> {
        self.0 = self.0.checked_sub(steps)?;
        Some(())
    }
}

impl Ssa {
    /// Builds the SSA form, and tells each node which values it reads and writes. Gives `None` if that would take too
    /// long.
    pub fn new(routine: &mut Routine, cfg: &Cfg) -> Option<Ssa> {
        let mut budget = Budget(STEPS_PER_NODE * (routine.nodes.len() + 100));
        let on_entry = |register| ValueInfo { register: Reg(register as u16), definition: Definition::Entry };
        let mut values: Vec<_> = (0..routine.register_count).map(on_entry).collect();
        let mut phis = Vec::new();
        for (block, register) in placement::place_phis(routine, cfg, &mut budget)? {
            phis.push((block, ValueId(values.len() as u32)));
            values.push(ValueInfo { register, definition: Definition::Phi });
        }
        let mut ssa = Ssa {
            values,
            phis: Groups::new(cfg.blocks.len(), &phis),
            phi_inputs: Vec::new(),
            inputs_along: vec![0..0; cfg.edges.len()],
        };
        renaming::rename(&mut ssa, routine, cfg, &mut budget)?;
        Some(ssa)
    }

    pub fn register(&self, value: ValueId) -> Reg {
        self.values[value.index()].register
    }

    /// The index of the node that writes `value`, if a node does.
    pub fn writer(&self, value: ValueId) -> Option<usize> {
        match self.values[value.index()].definition {
            Definition::Node(index) => Some(index as usize),
            Definition::Entry | Definition::Phi => None,
        }
    }
}
