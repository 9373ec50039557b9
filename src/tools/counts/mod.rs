//! Counts the runs of every instruction, for the opcode profile and for coverage.
//!
//! Only blocks are counted as they run, each by a `Count` at its start. An exception takes its run back from the
//! instructions that it passes over. Which handlers those runs went to is worked out afterwards, which is called
//! *settling*: before a site is rewritten, the runs of its block so far are put down to the handlers that the block has
//! had until then.

mod dispatches;
mod function;
mod paths;

use std::cell::RefCell;
use std::cmp::Reverse;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub use self::function::FunctionCounts;
use self::paths::Paths;
use super::instrumentation::CoveredSource;
use super::linked_function::LinkedFunction;
use crate::bytecode::{Body, Function, Opcode, Source};
use crate::runtime::prelude::*;
use crate::vm::exec::backtrace::CodeSite;
use crate::vm::exec::dispatch::{HANDLER_COUNT, HandlerId};
use crate::vm::exec::frame::Frame;
use crate::vm::link::probes::Decoded;

/// How many of the sites that miss most are remembered.
const KEPT_SITES: usize = 100;
/// How far up the stack a rewrite looks for other runs of its block. Any beyond are put down to the old handlers.
const SEARCHED_FRAMES: usize = 256;

/// How often something has run.
#[derive(Clone, Copy, Default)]
pub struct Runs {
    pub all: u64,
    /// Those that took the slow path.
    pub misses: u64,
}

/// An instruction that has taken its slow path.
#[derive(Clone)]
pub struct MissingSite {
    pub source: Arc<Source>,
    pub position: u32,
    pub opcode: Opcode,
    pub runs: Runs,
}

#[derive(Clone)]
pub struct Totals {
    /// One for each opcode.
    pub opcodes: Vec<Runs>,
    /// How often each handler was dispatched to. A generic handler that a miss jumps to is not counted.
    pub handlers: Vec<u64>,
    /// How often one handler ran into the next in its block.
    pub pairs: FxHashMap<[HandlerId; 2], u64>,
    pub paths: Paths,
    /// The worst first.
    pub sites: Vec<MissingSite>,
}

impl Totals {
    fn add_sites_and_paths(&mut self, functions: &[Rc<FunctionCounts>]) {
        for function in functions {
            function.add_paths(&mut self.paths);
            function.list_missing_sites(&mut self.sites);
        }
        self.sites.sort_by_key(|site| Reverse(site.runs.misses));
        self.sites.truncate(KEPT_SITES);
    }
}

/// The counts of one engine.
pub struct Counts {
    /// Without it, only the blocks that have a point of coverage are counted.
    pub counts_opcodes: bool,
    functions: RefCell<Vec<Rc<FunctionCounts>>>,
    /// What has been settled. It has the sites and the paths only of code that is gone.
    totals: RefCell<Totals>,
}

impl Counts {
    pub fn new(counts_opcodes: bool) -> Counts {
        let totals = Totals {
            opcodes: vec![Runs::default(); Opcode::ALL.len()],
            handlers: vec![0; HANDLER_COUNT],
            pairs: FxHashMap::default(),
            paths: Paths::default(),
            sites: Vec::new(),
        };
        Counts { counts_opcodes, functions: RefCell::default(), totals: RefCell::new(totals) }
    }

    /// The counts for a function that is being linked, if it has anything to count.
    pub fn add_function(
        &self,
        function: &Function,
        body: &Body,
        code: &Decoded,
        covered: Option<Rc<CoveredSource>>,
    ) -> Option<Rc<FunctionCounts>> {
        if covered.is_none() && !self.counts_opcodes {
            return None;
        }
        let counts = Rc::new(FunctionCounts::new(function, body, code, covered, self.counts_opcodes));
        let mut functions = self.functions.borrow_mut();
        if functions.len() == functions.capacity() {
            self.retire_dead(&mut functions);
        }
        functions.push(Rc::clone(&counts));
        Some(counts)
    }

    /// Moves into the totals the functions whose linked code is gone. The room that is then added pays for the pass.
    fn retire_dead(&self, functions: &mut Vec<Rc<FunctionCounts>>) {
        let dead: Vec<_> = functions.extract_if(.., |function| Rc::strong_count(function) == 1).collect();
        let totals = &mut *self.totals.borrow_mut();
        for function in &dead {
            function.settle_all(totals);
        }
        totals.add_sites_and_paths(&dead);
        functions.reserve(functions.len().max(KEPT_SITES));
    }

    /// Brings the counts of coverage up to date, and gives those of the opcodes.
    pub fn settle(&self) -> Totals {
        let functions = self.functions.borrow();
        let totals = &mut *self.totals.borrow_mut();
        for function in functions.iter() {
            function.settle_all(totals);
        }
        let mut totals = totals.clone();
        totals.add_sites_and_paths(&functions);
        totals
    }

    /// Settles the block of the running instruction, which is about to get another handler. Gives the instructions
    /// of that block.
    pub fn before_rewrite(&self, vm: &Vm, function: &FunctionCounts, index: usize) -> Range<usize> {
        let Some(block) = function.block_of(index).filter(|_| self.counts_opcodes) else { return 0..0 };
        let mut reached = SmallVec::<[usize; 8]>::from_slice(&[index]);
        // A recursive call leaves other runs of the block unfinished, further up the stack.
        if function.has_call_in(block) {
            for site in vm.frames().take(SEARCHED_FRAMES).skip(1).filter_map(|(_, site)| site) {
                if let Some((other, index)) = counted_instruction(&site)
                    && std::ptr::eq(other, function)
                    && block.instructions.contains(&index)
                {
                    reached.push(index);
                }
            }
        }
        function.settle(block, &reached, &mut self.totals.borrow_mut());
        block.instructions.clone()
    }
}

/// The counts of the function that holds `site`, and the instruction's index. A probe that fails, or at which a limit is
/// found, comes before its block has been counted, and so has none.
fn counted_instruction(site: &CodeSite) -> Option<(&FunctionCounts, usize)> {
    let counts = LinkedFunction::at(site)?.counts.as_deref().filter(|_| !site.is_at_probe())?;
    Some((counts, site.instruction()? as usize))
}

/// For the running instruction, which has come to its slow path.
pub fn count_miss(vm: &Vm) {
    if let Some(site) = vm.running_site()
        && let Some((counts, index)) = counted_instruction(&site)
    {
        counts.count_miss(index);
    }
}

/// For an exception that is to be handled in `handling_frame`: the rest of the running block of that frame, and of each
/// above it, will not run.
pub fn count_skipped(vm: &Vm, handling_frame: Frame) {
    let frames = vm.frames().take_while(|(frame, _)| frame.address() >= handling_frame.address());
    for site in frames.filter_map(|(_, site)| site) {
        if let Some((counts, index)) = counted_instruction(&site) {
            counts.skip_rest_of_block(index);
        }
    }
}
