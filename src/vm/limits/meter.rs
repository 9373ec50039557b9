//! The instruction limit. An engine that has none links no `Charge`, and its polls never come here.
//!
//! Bytecode pays for its stored instructions as `charges` lays out. A loop in a built-in pays one for each poll,
//! and a regular expression one for each step.

use std::cell::Cell;

use crate::runtime::prelude::*;
use crate::vm::exec::interrupts::Termination;

pub struct Meter {
    budget: u64,
    left: Cell<u64>,
}

impl Meter {
    pub fn new(budget: u64) -> Meter {
        Meter { budget, left: Cell::new(budget) }
    }

    pub fn refill(&self) {
        self.left.set(self.budget);
    }

    pub fn used(&self) -> u64 {
        self.budget - self.left.get()
    }

    #[inline(always)]
    pub fn try_charge(&self, cost: u64) -> Option<()> {
        self.left.get().checked_sub(cost).map(|left| self.left.set(left))
    }
}

impl Vm {
    pub fn is_metered(&self) -> bool {
        self.options.max_instructions.is_some()
    }

    /// Takes `cost` from the budget, if there is one, or stops the script.
    pub fn charge(&self, cost: u64) -> JsResult<()> {
        if !self.is_metered() || self.meter.try_charge(cost).is_some() {
            return Ok(());
        }
        self.meter.left.set(0);
        Err(self.terminate(Termination::Instructions))
    }
}
