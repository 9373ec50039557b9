//! The instruction limit. An engine that has none links no `Charge`, and its polls never come here.
//!
//! Bytecode pays for its stored instructions as `link::charges` lays out. A loop in a built-in pays one for each poll,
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

    #[inline(always)]
    pub fn try_charge(&self, cost: u64) -> Option<()> {
        self.left.set(self.left.get().checked_sub(cost)?);
        Some(())
    }
}

impl Vm {
    pub fn is_metered(&self) -> bool {
        self.options.max_instructions.is_some()
    }

    /// Gives a new run the whole budget.
    pub fn refill_meter(&self) {
        self.meter.left.set(self.meter.budget);
    }

    /// What the latest run has used of its budget, if there is one.
    pub fn instructions_used(&self) -> Option<u64> {
        self.is_metered().then(|| self.meter.budget - self.meter.left.get())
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
