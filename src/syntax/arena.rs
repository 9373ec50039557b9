//! The memory for a syntax tree.
//!
//! oxc's arena panics when the system refuses it memory, and the compiler's own vectors abort. So the system is first
//! asked whether it has what a source of that many tokens takes.

use std::panic::{self, AssertUnwindSafe};

use oxc_allocator::Allocator;

use super::{SyntaxError, outline};
use crate::platform::pages;

/// What the tree of dense code takes for a token.
const TREE_PER_TOKEN: usize = 64;
/// What the analysis and the bytecode take for a token, while the tree exists.
const COMPILER_PER_TOKEN: usize = 64;
/// What the shortest source takes.
const LEAST: usize = 32 << 10;
/// Less than this is asked of the allocator, which needs no system call for it.
const SMALL: usize = 512 << 10;

/// Fails unless the system has room to parse and compile this many tokens.
#[cfg(any(feature = "node", feature = "typescript"))]
pub(super) fn check_room(tokens: usize) -> Result<(), SyntaxError> {
    check_bytes(tokens.saturating_mul(TREE_PER_TOKEN + COMPILER_PER_TOKEN))
}

fn check_bytes(bytes: usize) -> Result<(), SyntaxError> {
    let has_room = if bytes < SMALL { pages::allocator_grants(bytes.max(LEAST)) } else { pages::are_available(bytes) };
    if has_room { Ok(()) } else { Err(SyntaxError::out_of_memory()) }
}

/// An arena for the tree of this many tokens, and for `copied` bytes of their text.
pub fn arena_for(tokens: usize, copied: usize) -> Result<Allocator, SyntaxError> {
    /// One chunk of this size is mapped apart, and costs only what is touched. Once glibc has seen a smaller one freed,
    /// it takes everything up to that size from memory that it keeps.
    const MAPPED_APART: usize = 33 << 20;

    let tree = tokens.saturating_mul(TREE_PER_TOKEN).saturating_add(copied);
    let rest = tokens.saturating_mul(COMPILER_PER_TOKEN);
    if tokens.max(copied) < outline::LONG {
        check_bytes(tree + rest)?;
        return Ok(Allocator::default());
    }
    let capacity = tree.max(MAPPED_APART);
    check_bytes(capacity.saturating_add(rest))?;
    Ok(Allocator::with_capacity(capacity))
}

/// Runs `work`, and turns the panic of an arena that outgrew the estimate and was refused more into an error.
pub(super) fn catch_exhaustion<T>(work: impl FnOnce() -> Result<T, SyntaxError>) -> Result<T, SyntaxError> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let is_exhaustion = payload.downcast_ref::<&str>() == Some(&"out of memory")
            || payload.downcast_ref::<String>().is_some_and(|text| text.starts_with("encountered allocation error"));
        if is_exhaustion { Err(SyntaxError::out_of_memory()) } else { panic::resume_unwind(payload) }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// More than any machine has addresses for.
    const TOO_MUCH: usize = 1 << 60;

    #[test]
    fn a_tree_that_cannot_fit_is_refused() {
        assert!(arena_for(0, TOO_MUCH).is_err_and(|error| error.is_out_of_memory()));
    }

    #[test]
    fn the_panic_of_an_exhausted_arena_becomes_an_error() {
        let result = catch_exhaustion(|| Ok(Allocator::with_capacity(TOO_MUCH).capacity()));
        assert_eq!(result, Err(SyntaxError::out_of_memory()));
    }
}
