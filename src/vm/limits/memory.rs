//! The memory limit, and the collections that polls bring on.

use std::sync::{Arc, Weak};

use super::headroom::ALWAYS_ASSURED;
use crate::bytecode::Source;
use crate::heap::Collection;
use crate::runtime::prelude::*;
use crate::vm::Options;
use crate::vm::tooling::Event;

pub struct MemoryState {
    /// The most that may be reserved without asking the system.
    pub(super) assured_bytes: usize,
    /// Less than this needs no check of any kind: it is `assured_bytes`, or zero under a memory limit.
    unchecked_bytes: usize,
    /// The sources that script has had compiled. They are listed only under a memory limit.
    sources: Vec<CompiledSource>,
    source_bytes: usize,
    /// The polls so far, under `--gc-stress`.
    stress_polls: u32,
}

struct CompiledSource {
    /// Any of its functions keeps it alive.
    source: Weak<Source>,
    bytes: usize,
}

impl MemoryState {
    pub fn new(options: &Options) -> MemoryState {
        let mut state =
            MemoryState { assured_bytes: 0, unchecked_bytes: 0, sources: Vec::new(), source_bytes: 0, stress_polls: 0 };
        state.assure(ALWAYS_ASSURED, options);
        state
    }

    /// Notes that the system would grant an allocation of `bytes`.
    pub(super) fn assure(&mut self, bytes: usize, options: &Options) {
        self.assured_bytes = bytes;
        self.unchecked_bytes = if options.max_memory.is_some() { 0 } else { bytes };
    }

    pub fn forget_dead_sources(&mut self) {
        self.sources.retain(|compiled| compiled.source.strong_count() != 0);
        self.source_bytes = self.sources.iter().map(|compiled| compiled.bytes).sum();
    }
}

impl Vm {
    /// An upper bound on the memory that script holds.
    #[inline]
    pub fn used_bytes(&self) -> usize {
        self.heap.used_bytes() + self.jobs.bytes() + self.memory.source_bytes
    }

    /// Counts the text, scope tables and stored bytecode of a source that script has had compiled, by an estimate,
    /// and the bytes that it has `copied` from the code around it.
    pub fn note_compiled(&mut self, source: &Arc<Source>, copied: usize) {
        let bytes = copied + Vm::bytes_of_compiled(source);
        self.heap.note_allocated(bytes);
        if self.options.max_memory.is_some() {
            self.memory.sources.push(CompiledSource { source: Arc::downgrade(source), bytes });
            self.memory.source_bytes += bytes;
        }
    }

    /// About what a source and the code of its top level take.
    pub fn bytes_of_compiled(source: &Source) -> usize {
        1024 + 3 * source.text.len()
    }

    #[inline]
    pub fn memory_limit(&self) -> Option<usize> {
        self.options.max_memory
    }

    /// Call this before an allocation whose size script chooses. It may collect, and stops the script if the bytes
    /// would take it over the memory limit, or if the system would refuse them.
    #[inline(always)]
    pub fn reserve(&mut self, bytes: usize) -> JsResult<()> {
        if bytes >= self.memory.unchecked_bytes {
            self.check_room_for(bytes)?;
        }
        self.poll()
    }

    #[inline(never)]
    fn check_room_for(&mut self, bytes: usize) -> JsResult<()> {
        if let Some(limit) = self.options.max_memory {
            self.stay_under(bytes, limit)?;
        }
        self.reserve_from_system(bytes)
    }

    /// [`Vm::reserve`], for a caller that deals with a refusal by the system itself.
    #[inline(always)]
    pub fn reserve_under_limit(&mut self, bytes: usize) -> JsResult<()> {
        if let Some(limit) = self.options.max_memory {
            self.stay_under(bytes, limit)?;
        }
        self.poll()
    }

    #[inline(never)]
    fn stay_under(&mut self, bytes: usize, limit: usize) -> JsResult<()> {
        let fits = |vm: &Vm| vm.used_bytes().saturating_add(bytes) <= limit;
        if fits(self) {
            return Ok(());
        }
        if bytes <= limit {
            self.collect(Collection::Full);
        }
        if fits(self) { Ok(()) } else { Err(self.out_of_memory()) }
    }

    /// For a poll at which the heap has asked for a collection. The poll picks up any termination.
    pub(in crate::vm) fn collect_as_due(&mut self) {
        self.notify_tools(Event::CollectionStarts);
        self.collect(self.heap.due());
        if let Some(limit) = self.options.max_memory {
            _ = self.stay_under(0, limit);
        }
        _ = self.ask_system(0);
        self.notify_tools(Event::CollectionEnds);
    }

    /// For any other poll under `--gc-stress`. One collection in eight is a full one.
    pub(in crate::vm) fn collect_for_stress(&mut self) {
        let period = self.options.gc_stress.map_or(1, u32::from);
        let polls = self.memory.stress_polls.wrapping_add(1);
        self.memory.stress_polls = polls;
        if polls.is_multiple_of(period) {
            let is_full = (polls / period).is_multiple_of(8);
            self.collect(if is_full { Collection::Full } else { Collection::Minor });
        }
    }
}
