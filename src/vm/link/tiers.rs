//! When a function is optimised.
//!
//! Until that is settled a function has no entry, so every call of it misses the fast paths and comes here to be
//! counted. That way no handler counts, and no call cache ever holds the start of code that is later replaced.

use std::sync::Arc;

use crate::bytecode::{Body, Constant, Operands};
use crate::optimizer::{self, Passes};
use crate::runtime::prelude::*;
use crate::vm::Mechanism;

/// A function that has no loop gets its superinstructions after this many calls.
pub(super) const WARM_CALLS: u8 = 8;
const HOT_CALLS: u8 = 100;
/// A function with a loop is optimised before its first call, unless it has more instructions than this.
const HUGE: usize = 4000;
/// The same, for one that neither multiplies nor works on bits. It has little to gain, and may well run only once.
const HUGE_WITHOUT_ARITHMETIC: usize = 24;
/// One with no more than this is left as it is, without being counted.
const TINY: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Optimising {
    pub passes: Passes,
    /// Every function is optimised before its first call.
    pub eager: bool,
}

impl Optimising {
    pub const OFF: Optimising = Optimising { passes: Passes::empty(), eager: false };
    pub const WHEN_HOT: Optimising = Optimising { passes: Passes::all(), eager: false };
}

/// What to run for one call of a function.
pub(super) enum Tier {
    /// Its own body, for now.
    Warming,
    /// From now on: the optimised body, or its own if there is none.
    Settled(Option<Arc<Body>>),
}

impl Vm {
    /// Whatever counts or watches the instructions of the source needs them as the compiler made them.
    fn optimises(&self) -> bool {
        !self.is_metered() && self.tools.as_ref().is_none_or(|tools| tools.allows_optimising())
    }

    /// For a function that has been called `calls` times before.
    pub(super) fn tier_for(&self, body: &Body, calls: u8) -> Tier {
        let Optimising { passes, eager } = self.options.optimising;
        let operands = if self.uses(Mechanism::Operands) { Operands::Specialised } else { Operands::Registers };
        let optimised = || Tier::Settled(optimizer::optimise(body, passes, operands));
        // The strings of a tagged template are one object for ever, and it lives in the linked code. So a function that has
        // one must keep the first code that it gets.
        let has_template = || body.constants.iter().any(|constant| matches!(constant, Constant::Template(_)));
        if !self.optimises() {
            return Tier::Settled(None);
        }
        // It is the optimiser that loads every operand into a register, so it must run even with no passes.
        if operands == Operands::Registers {
            return optimised();
        }
        if passes.is_empty() {
            return Tier::Settled(None);
        }
        let was_optimised_elsewhere = calls == 0 && body.optimised.get().is_some();
        if eager || calls == HOT_CALLS || was_optimised_elsewhere {
            return optimised();
        }
        if calls > 0 {
            return Tier::Warming;
        }
        match body.instruction_count() {
            ..=TINY => Tier::Settled(None),
            ..=HUGE_WITHOUT_ARITHMETIC if body.has_loop() => optimised(),
            ..=HUGE if (body.has_loop() && body.computes()) || has_template() => optimised(),
            _ if has_template() => Tier::Settled(None),
            _ => Tier::Warming,
        }
    }
}
