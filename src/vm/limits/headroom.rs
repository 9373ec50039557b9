//! Stopping a script before the system refuses it memory, as it does under `ulimit` or strict overcommit.
//!
//! Most allocation cannot fail: neither the heap's, nor that of Rust's collections. So the engine asks ahead. After
//! each collection, and before each large allocation, it checks that the system would grant all that the engine can
//! take before the next check. That amount is the *headroom*.

use crate::heap::Collection;
use crate::platform::{pages, reserve};
use crate::runtime::prelude::*;

/// For what is too small or too rare to count: the growth of the native stack, a short compilation, an error's report.
const SLACK: usize = 16 << 20;
/// The slack covers an allocation of this many bytes, and a rope of this many characters.
pub(in crate::vm) const ALWAYS_ASSURED: usize = 1 << 20;
/// Flattening takes up to two bytes for each character, and a comparison flattens two ropes.
const BYTES_PER_ROPE_CHARACTER: usize = 4;
/// While memory is short, a run still starts if this much is left, so that a script can let go of what it holds.
const LEAST_TO_START: usize = 6 << 20;
/// Such a run is checked once it has allocated this much.
const SHORT_RUN: usize = 1 << 20;

/// Whether the system would grant `bytes` with the slack and the reserve besides. If so, the reserve is held.
fn is_available(bytes: usize) -> bool {
    reserve::hold() && pages::are_available(bytes.saturating_add(SLACK))
}

pub(in crate::vm) fn suffices_for_new_engine() -> bool {
    let suffices = is_available(0);
    if !suffices {
        reserve::spend();
    }
    suffices
}

impl Vm {
    /// Whether the system has the headroom, where that includes an allocation of `bytes`.
    pub fn system_has_room(&self, bytes: usize) -> bool {
        // Each of these tables doubles when it is full.
        let tables = 2 * (self.tables.bytes() + self.jobs.bytes());
        let ropes = BYTES_PER_ROPE_CHARACTER * self.heap.longest_rope.get();
        is_available(self.heap.headroom(bytes).saturating_add(tables + ropes))
    }

    /// Whether `bytes` may be allocated, for a caller that cannot collect.
    pub fn system_would_grant(&self, bytes: usize) -> bool {
        bytes <= self.memory.assured_bytes || self.system_has_room(bytes)
    }

    /// [`Vm::reserve`], for working memory that does not count towards the memory limit.
    #[inline(always)]
    pub fn reserve_from_system(&mut self, bytes: usize) -> JsResult<()> {
        if bytes > self.memory.assured_bytes { self.ask_system(bytes) } else { Ok(()) }
    }

    /// Stops the script unless the system has the headroom, if need be after a full collection.
    #[cold]
    pub(super) fn ask_system(&mut self, bytes: usize) -> JsResult<()> {
        // A string that is being built asks again and again, so a little more is assured than was asked for.
        let bytes = bytes.saturating_add(bytes / 8).max(ALWAYS_ASSURED);
        if !self.system_has_room(bytes) {
            self.release_garbage();
            if !self.system_has_room(bytes) {
                reserve::spend();
                return Err(self.out_of_memory());
            }
        }
        self.memory.assure(bytes, &self.options);
        Ok(())
    }

    /// Gives the system all the memory that it can have, and lowers the headroom to what the live cells call for.
    #[cold]
    pub fn release_garbage(&mut self) {
        self.collect(Collection::Full);
        self.heap.release_empty_blocks();
        let mut longest = 0;
        self.heap.for_each_old_cell(|cell| {
            if let Some(rope) = Value::from_cell(cell).as_string().filter(|string| string.is_rope()) {
                longest = longest.max(rope.len());
            }
        });
        self.set_longest_rope(longest);
    }

    /// Throws unless a rope of this length may be made, and the system has the memory to flatten it.
    #[cold]
    pub fn admit_rope(&self, length: usize) -> JsResult<()> {
        self.check_string_length(length)?;
        let before = self.heap.longest_rope.get();
        self.set_longest_rope(length + length / 8);
        if self.system_has_room(0) {
            return Ok(());
        }
        self.set_longest_rope(before);
        Err(self.range_error("There is not enough memory for a string of this length"))
    }

    pub(in crate::vm) fn set_longest_rope(&self, length: usize) {
        self.heap.longest_rope.set(length.max(ALWAYS_ASSURED).min(self.longest_string()));
    }

    /// Whether a run may start. Once any engine has found memory short, each asks the system before it runs.
    #[inline]
    pub(super) fn has_memory_to_start(&mut self) -> bool {
        reserve::is_held() || self.has_memory_after_shortage()
    }

    #[cold]
    fn has_memory_after_shortage(&mut self) -> bool {
        if self.system_has_room(0) {
            return true;
        }
        reserve::spend();
        if !pages::are_available(LEAST_TO_START) {
            self.release_garbage();
        }
        self.heap.collect_within(SHORT_RUN);
        pages::are_available(LEAST_TO_START)
    }
}
