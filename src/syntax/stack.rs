//! The stack on which the front end runs.
//!
//! It is sized from the skim's bound on nesting, and only reserved: pages are committed as they are touched. Each
//! thread keeps a small one, so that a short source costs no system call.

use std::cell::Cell;

use super::{SyntaxError, arena};
use crate::bytecode::scopes::Measure;
use crate::platform::side_stack::SideStack;

/// More than the parser, or any walk over its tree, needs for one step. With assertions on, the parser may be
/// unoptimised even if this crate is not.
const STACK_PER_STEP: usize = if cfg!(any(unoptimised, debug_assertions)) { 4 << 10 } else { 1 << 10 };
/// What is needed however flat the source is.
const BASE: usize = 512 << 10;
/// The least that is reserved, which is also what each thread keeps.
const SMALLEST: usize = 4 << 20;

thread_local! {
    static SPARE: Cell<Option<SideStack>> = const { Cell::new(None) };
}

/// Runs `work`, which parses the whole of `text` and walks its tree, on a stack that is deep enough.
#[cfg(any(feature = "node", feature = "typescript"))]
pub fn with_stack_for<T>(
    text: &str,
    dialect: super::Dialect,
    work: impl FnOnce() -> Result<T, SyntaxError>,
) -> Result<T, SyntaxError> {
    let measure = super::Skim::of(text, dialect)?.measure;
    with_stack(measure, || {
        arena::check_room(measure.tokens)?;
        work()
    })
}

/// Runs `work` on a stack that is deep enough for a source of this measure.
pub fn with_stack<T>(measure: Measure, work: impl FnOnce() -> Result<T, SyntaxError>) -> Result<T, SyntaxError> {
    let size = size_for(measure.steps).max(SMALLEST);
    let mut spare = SPARE.try_with(Cell::take).ok().flatten();
    if spare.is_none() && size == SMALLEST {
        spare = SideStack::new(size);
    }
    let guarded = || arena::catch_exhaustion(work);
    let result = match &mut spare {
        Some(stack) if stack.addresses().len() >= size => corosensei::on_stack(stack, guarded),
        _ => match SideStack::new(size) {
            Some(stack) => corosensei::on_stack(stack, guarded),
            None => Err(SyntaxError::out_of_memory()),
        },
    };
    // A thread that is exiting keeps nothing.
    SPARE.try_with(|kept| kept.set(spare)).ok();
    result
}

fn size_for(steps: usize) -> usize {
    steps.saturating_mul(STACK_PER_STEP).saturating_add(BASE)
}

/// Runs `work` with far too large a stack as the thread's spare one, and gives what the front end used of it as a share
/// of what `steps` are allowed.
#[cfg(test)]
pub(super) fn share_used(steps: usize, work: impl FnOnce()) -> f64 {
    SPARE.set(SideStack::new(256 << 20));
    work();
    let stack = SPARE.take().unwrap();
    let base = stack.addresses().end;
    let mut used = 0;
    let mut offset = 0;
    while offset < used + BASE / 4 {
        offset += size_of::<usize>();
        // SAFETY: the address is aligned, and within the mapping, on which nothing runs any more.
        if unsafe { *((base - offset) as *const usize) } != 0 {
            used = offset;
        }
    }
    assert!(used > 0, "the work did not run on the spare stack");
    used as f64 / (steps * STACK_PER_STEP) as f64
}
