//! The instructions that code is compiled with for coverage and for the debugger.
//!
//! Instrumented code is compiled whole and at once, so that the lists here are complete, even for what can never run.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::bytecode::scopes::FunctionIndex;

/// Something whose runs coverage reports. It is known by its position, so code that is emitted twice has it once.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Point {
    Statement(u32),
    /// At the start of its parameters.
    Function(u32),
    /// One of the ways on from the decision that starts at `position`. They are in the order of `arm`.
    Branch {
        position: u32,
        decision: Decision,
        arm: u32,
    },
    /// The decision itself, where it can be made without any of its arms running.
    Decision {
        position: u32,
        decision: Decision,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Decision {
    /// `if`, `?:` or `switch`.
    Choice,
    /// The operands of `&&`, `||` and `??`.
    Logical,
    /// A default value, or the right side of a logical assignment.
    Fallback,
}

#[derive(Default)]
pub struct Points {
    /// The operand of each point's `Cover`. They count from zero.
    pub numbers: FxHashMap<Point, u32>,
    pub function_names: FxHashMap<Point, String>,
}

/// A statement at which a breakpoint can be set.
#[derive(Clone, Copy)]
pub struct Stop {
    pub position: u32,
    pub function: FunctionIndex,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StopKind {
    /// The start of a function, where there is no scope yet, and no pause.
    Entry,
    Statement,
    Debugger,
}

impl StopKind {
    pub const ALL: [StopKind; 3] = [StopKind::Entry, StopKind::Statement, StopKind::Debugger];
}

/// The lists that one compilation fills. Code gets the instructions for those that are present.
pub struct Instrumentation {
    pub(super) points: Option<RefCell<Points>>,
    pub(super) stops: Option<RefCell<Vec<Stop>>>,
}

impl Instrumentation {
    pub fn new(points: Option<Points>, stops: Option<Vec<Stop>>) -> Instrumentation {
        Instrumentation { points: points.map(RefCell::new), stops: stops.map(RefCell::new) }
    }

    pub fn finish(self) -> (Option<Points>, Option<Vec<Stop>>) {
        (self.points.map(RefCell::into_inner), self.stops.map(RefCell::into_inner))
    }
}
