//! Counts the runs of every instruction, for the opcode profile and for coverage.
//!
//! Only blocks are counted as they run, each by a `Count` at its start. An exception takes its run back from the
//! instructions that it passes over. Which handlers those runs went to is worked out afterwards: before a site is
//! rewritten, the runs of its block so far are put down to the handlers that the block has had until then.

use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::instrumentation::CoveredSource;
use crate::bytecode::{Body, Function, Instr, Opcode, Operand, Source};
use crate::runtime::prelude::*;
use crate::vm::exec::backtrace::CodeSite;
use crate::vm::exec::dispatch::{HANDLER_COUNT, HandlerId};
use crate::vm::link::probes::{self, Decoded};
use crate::vm::link::site::Transfer;

/// A longer block is split, since an exception or a rewrite takes time for each instruction of its block.
const MAX_BLOCK: usize = 64;
/// How many of the sites that miss most are remembered.
const KEPT_SITES: usize = 100;
/// How far up the stack a rewrite looks for other runs of its block. Any beyond are put down to the old handlers.
const SEARCHED_FRAMES: usize = 256;

/// Which copy of its handler a `Count` has.
pub type Replica = [u32; 2];

/// The operand of a `Count`: the address of its count, less the number of its copy. To add that again costs nothing, and
/// keeps the copies from being merged.
#[derive(Clone, Copy)]
pub struct Counter(*const Cell<u64>);
trace_fields!(Counter {});

impl Counter {
    #[inline(always)]
    fn bias([low, high]: Replica) -> usize {
        (8 * high + low) as usize
    }

    #[inline(always)]
    pub fn increment(&self, copy: Replica) {
        // SAFETY: the linker wrote it for this copy, from the sheet that the linked code keeps alive.
        unsafe { &*self.0.wrapping_add(Counter::bias(copy)) }.update(|count| count.wrapping_add(1));
    }
}

/// The counts of one linked function.
pub struct Sheet {
    source: Arc<Source>,
    covered: Option<Rc<CoveredSource>>,
    /// Without it, only the blocks that have a point of coverage are counted.
    counts_opcodes: bool,
    blocks: Box<[Block]>,
    /// One for each stored instruction.
    entries: RefCell<Box<[Entry]>>,
}

struct Block {
    instructions: Range<usize>,
    runs: Cell<u64>,
}

impl Block {
    fn replica(&self) -> Replica {
        let number = (std::ptr::from_ref(self).addr() / size_of::<Block>()) as u32;
        [number % 8, number / 8 % 4]
    }
}

struct Entry {
    /// Whether another frame may come to run the block before this instruction is over.
    is_call: bool,
    opcode: Opcode,
    position: u32,
    /// The operand of a `Cover`.
    point: Option<u32>,
    /// The handler that a dispatch to it runs.
    handler: HandlerId,
    /// The runs of its block that an exception kept from reaching it.
    skipped: u64,
    misses: u64,
    /// The runs and the misses that are in the totals already.
    settled: (u64, u64),
}

/// An instruction that has taken its slow path.
#[derive(Clone)]
pub struct MissingSite {
    pub source: Arc<Source>,
    pub position: u32,
    pub opcode: Opcode,
    pub runs: u64,
    pub misses: u64,
}

#[derive(Clone)]
pub struct Totals {
    /// For each opcode, its runs, and how many of those took the slow path.
    pub opcodes: Vec<(u64, u64)>,
    /// How often each handler was dispatched to. A generic handler that a miss jumps to is not counted.
    pub handlers: Vec<u64>,
    /// How often one handler ran into the next in its block.
    pub pairs: FxHashMap<(HandlerId, HandlerId), u64>,
    /// The worst first.
    pub sites: Vec<MissingSite>,
}

pub struct Census {
    sheets: RefCell<Vec<Rc<Sheet>>>,
    /// It has the sites only of code that is gone.
    totals: RefCell<Totals>,
}

impl Census {
    pub fn new() -> Census {
        let (opcodes, handlers) = (vec![(0, 0); Opcode::ALL.len()], vec![0; HANDLER_COUNT]);
        let totals = Totals { opcodes, handlers, pairs: FxHashMap::default(), sites: Vec::new() };
        Census { sheets: RefCell::default(), totals: totals.into() }
    }

    /// The sheet for a function that is being linked, if it has anything to count.
    pub fn open_sheet(&self, vm: &Vm, function: &Function, body: &Body, code: &Decoded) -> Option<Rc<Sheet>> {
        let (covered, counts_opcodes) = (vm.covered_source(&function.source), vm.options.census);
        if covered.is_none() && !counts_opcodes {
            return None;
        }
        let entry = |((_, instruction), position): (&(_, Instr), Option<u32>)| Entry {
            is_call: probes::is_call(instruction),
            opcode: instruction.opcode,
            position: position.unwrap_or(function.span.start),
            point: match (instruction.opcode, instruction.operands()) {
                (Opcode::Cover, &[Operand::Num(point)]) => Some(point),
                _ => None,
            },
            handler: HandlerId::NONE,
            skipped: 0,
            misses: 0,
            settled: (0, 0),
        };
        let entries: Box<[Entry]> = code.iter().zip(body.origins().map(|origin| origin.0)).map(entry).collect();
        let mut blocks = blocks_of(body, code);
        blocks
            .retain(|block| counts_opcodes || entries[block.instructions.clone()].iter().any(|it| it.point.is_some()));
        let (source, blocks, entries) = (Arc::clone(&function.source), blocks.into(), entries.into());
        let sheet = Rc::new(Sheet { source, covered, counts_opcodes, blocks, entries });

        let mut sheets = self.sheets.borrow_mut();
        if sheets.len() == sheets.capacity() {
            let dead: Vec<_> = sheets.extract_if(.., |sheet| Rc::strong_count(sheet) == 1).collect();
            let totals = &mut *self.totals.borrow_mut();
            dead.iter().for_each(|sheet| sheet.settle_all(totals));
            totals.add_sites(&dead);
            let live = sheets.len();
            sheets.reserve(live.max(KEPT_SITES));
        }
        sheets.push(Rc::clone(&sheet));
        Some(sheet)
    }

    /// Brings the counts of coverage up to date, and gives those of the opcodes.
    pub fn settle(&self) -> Totals {
        let (sheets, totals) = (self.sheets.borrow(), &mut *self.totals.borrow_mut());
        sheets.iter().for_each(|sheet| sheet.settle_all(totals));
        let mut totals = totals.clone();
        totals.add_sites(&sheets);
        totals
    }

    /// For the running instruction, which is about to get another handler. Gives the instructions of its block.
    pub fn before_rewrite(&self, vm: &Vm, sheet: &Rc<Sheet>, index: usize) -> Range<usize> {
        let Some(block) = sheet.block_of(index).filter(|_| sheet.counts_opcodes) else { return 0..0 };
        let may_recurse = sheet.entries.borrow()[block.instructions.clone()].iter().any(|entry| entry.is_call);
        let callers = vm.frames().take(if may_recurse { SEARCHED_FRAMES } else { 0 }).skip(1);
        let callers = callers.filter_map(|(_, site)| site).filter_map(|site| {
            let (other, reached) = site.in_sheet()?;
            (Rc::ptr_eq(other, sheet) && block.instructions.contains(&reached)).then_some(reached)
        });
        sheet.settle(block, &SmallVec::<[_; 8]>::from_iter(callers.chain([index])), &mut self.totals.borrow_mut());
        block.instructions.clone()
    }
}

/// The blocks that can run. The `Jump`s of a table cannot: their `Switch` goes straight to their targets.
fn blocks_of(body: &Body, code: &Decoded) -> Vec<Block> {
    let starts = probes::block_starts(body, code);
    let (mut blocks, mut first) = (Vec::new(), 0);
    for (index, (_, instruction)) in code.iter().enumerate() {
        let is_last = starts[index + 1]
            || probes::suspends(instruction)
            || (index == 0 && probes::coerces_this(code))
            || probes::is_tail_call(instruction);
        if index >= first && (is_last || index + 1 - first == MAX_BLOCK) {
            blocks.push(Block { instructions: first..index + 1, runs: Cell::new(0) });
            first = index + 1 + instruction.table_len();
        }
    }
    blocks
}

impl Totals {
    fn add_sites(&mut self, sheets: &[Rc<Sheet>]) {
        for sheet in sheets {
            let entries = sheet.entries.borrow();
            self.sites.extend(entries.iter().filter(|entry| entry.misses > 0).map(|entry| MissingSite {
                source: Arc::clone(&sheet.source),
                position: entry.position,
                opcode: entry.opcode,
                runs: entry.settled.0,
                misses: entry.misses,
            }));
        }
        self.sites.sort_by_key(|site| std::cmp::Reverse(site.misses));
        self.sites.truncate(KEPT_SITES);
    }
}

/// Some runs of a handler, on their way through a block.
struct Stream {
    handler: HandlerId,
    /// How many more instructions it covers.
    parts_left: usize,
    runs: u64,
}

/// Takes at most `wanted` out of `stock`.
fn take(stock: &mut u64, wanted: u64) -> u64 {
    let taken = wanted.min(*stock);
    *stock -= taken;
    taken
}

impl Sheet {
    /// The first instruction of each block that needs a `Count`.
    pub fn counted_blocks(&self) -> impl Iterator<Item = (usize, Replica)> {
        self.blocks.iter().map(|block| (block.instructions.start, block.replica()))
    }

    fn block_of(&self, index: usize) -> Option<&Block> {
        let block = self.blocks.get(self.blocks.partition_point(|block| block.instructions.end <= index))?;
        block.instructions.contains(&index).then_some(block)
    }

    pub fn counter(&self, index: usize) -> Option<Counter> {
        self.block_of(index).map(|block| Counter((&raw const block.runs).wrapping_sub(Counter::bias(block.replica()))))
    }

    /// Notes the handlers that these instructions have from now on.
    pub fn note_handlers(&self, instructions: Range<usize>, handler_of: impl Fn(usize) -> HandlerId) {
        let mut entries = self.entries.borrow_mut();
        instructions.filter(|_| self.counts_opcodes).for_each(|index| entries[index].handler = handler_of(index));
    }

    fn settle_all(&self, totals: &mut Totals) {
        self.blocks.iter().for_each(|block| self.settle(block, &[], totals));
    }

    /// Adds to the totals what has happened in a block since the last time. Some runs have only got as far as the
    /// instructions in `running`.
    fn settle(&self, block: &Block, running: &[usize], totals: &mut Totals) {
        let (mut entries, mut streams) = (self.entries.borrow_mut(), SmallVec::<[Stream; 8]>::new());
        for index in block.instructions.clone() {
            let entry = &mut entries[index];
            let to_come = running.iter().filter(|&&reached| reached < index).count() as u64;
            let all_runs = block.runs.get().saturating_sub(entry.skipped + to_come);
            let (runs, mut misses) = (all_runs.saturating_sub(entry.settled.0), entry.misses - entry.settled.1);
            entry.settled = (entry.settled.0 + runs, entry.misses);
            if let (Some(point), Some(covered)) = (entry.point, &self.covered) {
                covered.counts[point as usize].update(|count| count + runs);
            }
            if entry.point.is_some() || !self.counts_opcodes {
                continue;
            }
            let total = &mut totals.opcodes[entry.opcode as usize];
            *total = (total.0 + runs, total.1 + misses);

            let mut dispatches = runs;
            streams.iter_mut().filter(|it| it.parts_left > 0).for_each(|it| it.runs = take(&mut dispatches, it.runs));
            totals.handlers[usize::from(entry.handler.0)] += dispatches;
            let mut unpaired = dispatches;
            for ended in streams.iter().filter(|it| it.parts_left == 0) {
                *totals.pairs.entry((ended.handler, entry.handler)).or_default() += take(&mut unpaired, ended.runs);
            }
            streams.push(Stream {
                handler: entry.handler,
                parts_left: entry.handler.parts().count(),
                runs: dispatches,
            });
            streams.retain(|it| it.parts_left > 0 && it.runs > 0);
            for at in 0..streams.len() {
                // A part that misses ends its superinstruction.
                let missed = take(&mut misses, streams[at].runs);
                streams[at].runs -= missed;
                streams[at].parts_left -= 1;
                streams.extend((missed > 0).then_some(Stream {
                    handler: streams[at].handler,
                    parts_left: 0,
                    runs: missed,
                }));
            }
        }
    }
}

impl CodeSite {
    /// The sheet that counts the instruction, and its index. A probe that fails, or at which a limit is found, comes
    /// before its block has been counted, and so has none.
    fn in_sheet(&self) -> Option<(&Rc<Sheet>, usize)> {
        let sheet = self.linked()?.watch()?.sheet.as_ref().filter(|_| !self.is_at_probe())?;
        Some((sheet, self.instruction()? as usize))
    }
}

impl Vm {
    /// For the running instruction, which has come to its slow path.
    pub fn count_miss(&self) {
        if let Some((sheet, index)) = self.running_site().as_ref().and_then(CodeSite::in_sheet) {
            sheet.entries.borrow_mut()[index].misses += 1;
        }
    }

    /// For an exception on its way to `handler`: the rest of the running block of each frame will not run.
    #[cold]
    pub fn count_skipped(&self, handler: Transfer) {
        let frames = self.frames().take_while(|(frame, _)| frame.address() >= handler.frame.address());
        for site in frames.filter_map(|(_, site)| site) {
            if let Some((sheet, index)) = site.in_sheet()
                && let Some(block) = sheet.block_of(index)
            {
                sheet.entries.borrow_mut()[index + 1..block.instructions.end].iter_mut().for_each(|it| it.skipped += 1);
            }
        }
    }
}
