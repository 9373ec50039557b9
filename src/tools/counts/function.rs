//! The counts of one linked function.

use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use super::dispatches::Dispatches;
use super::paths::{self, Paths, Step};
use super::{MissingSite, Runs, Totals};
use crate::bytecode::meta::Role;
use crate::bytecode::{Body, Function, Instr, Opcode, Operand, Source};
use crate::runtime::prelude::*;
use crate::tools::instrumentation::CoveredSource;
use crate::vm::exec::dispatch::HandlerId;
use crate::vm::link::linked::Linked;
use crate::vm::link::probes::{self, CountedBlock, Decoded};

/// A longer block is split, since an exception or a rewrite takes time for each instruction of its block.
const MAX_BLOCK: usize = 64;

pub struct FunctionCounts {
    source: Arc<Source>,
    covered: Option<Rc<CoveredSource>>,
    counts_opcodes: bool,
    blocks: Box<[Block]>,
    /// One for each stored instruction.
    instructions: RefCell<Box<[Instruction]>>,
}

/// Instructions that run together, unless one throws.
pub(super) struct Block {
    pub instructions: Range<usize>,
    /// What the block's `Count` increments.
    runs: Cell<u64>,
}

struct Instruction {
    opcode: Opcode,
    position: u32,
    /// Whether another frame may come to run the block before this instruction is over.
    is_call: bool,
    ends_block: bool,
    /// The operand of a `Cover`.
    point: Option<u32>,
    /// The handler that a dispatch to it runs.
    handler: HandlerId,
    /// The runs of its block that an exception kept from reaching it.
    skipped: u64,
    misses: u64,
    /// What is in the totals already.
    settled: Runs,
}

impl Instruction {
    fn new(instruction: &Instr, position: u32) -> Instruction {
        Instruction {
            opcode: instruction.opcode,
            position,
            is_call: instruction.opcode.info().operands.iter().any(|operand| operand.role == Role::Args),
            ends_block: instruction.ends_block(),
            point: match (instruction.opcode, instruction.operands()) {
                (Opcode::Cover, &[Operand::Num(point)]) => Some(point),
                _ => None,
            },
            handler: HandlerId::NONE,
            skipped: 0,
            misses: 0,
            settled: Runs::default(),
        }
    }

    /// The runs since it was last settled, if its block has been entered `block_runs` times, and `on_the_way` of those
    /// have yet to get this far.
    fn settle(&mut self, block_runs: u64, on_the_way: u64) -> Runs {
        let all = block_runs.saturating_sub(self.skipped + on_the_way);
        let new = Runs { all: all.saturating_sub(self.settled.all), misses: self.misses - self.settled.misses };
        self.settled.all += new.all;
        self.settled.misses += new.misses;
        new
    }
}

impl FunctionCounts {
    pub(super) fn new(
        function: &Function,
        body: &Body,
        code: &Decoded,
        covered: Option<Rc<CoveredSource>>,
        counts_opcodes: bool,
    ) -> FunctionCounts {
        let mut instructions = Vec::with_capacity(code.len());
        for ((_, instruction), origin) in code.iter().zip(body.origins()) {
            instructions.push(Instruction::new(instruction, origin.0.unwrap_or(function.span.start)));
        }
        let mut blocks = blocks_of(body, code);
        if !counts_opcodes {
            blocks.retain(|block| instructions[block.instructions.clone()].iter().any(|each| each.point.is_some()));
        }
        FunctionCounts {
            source: Arc::clone(&function.source),
            covered,
            counts_opcodes,
            blocks: blocks.into(),
            instructions: RefCell::new(instructions.into()),
        }
    }

    pub fn counted_blocks(&self) -> Vec<CountedBlock> {
        self.blocks.iter().map(|block| CountedBlock { start: block.instructions.start, runs: &block.runs }).collect()
    }

    /// Notes the handlers that the instructions at `indices` have from now on.
    pub fn note_handlers(&self, vm: &Vm, linked: &Linked, indices: Range<usize>) {
        if !self.counts_opcodes {
            return;
        }
        let mut instructions = self.instructions.borrow_mut();
        for index in indices {
            instructions[index].handler = linked.effective_handler(vm, linked.ip_past_probes(index));
        }
    }

    pub(super) fn block_of(&self, index: usize) -> Option<&Block> {
        let block = self.blocks.get(self.blocks.partition_point(|block| block.instructions.end <= index))?;
        block.instructions.contains(&index).then_some(block)
    }

    pub(super) fn has_call_in(&self, block: &Block) -> bool {
        self.instructions.borrow()[block.instructions.clone()].iter().any(|instruction| instruction.is_call)
    }

    pub(super) fn count_miss(&self, index: usize) {
        self.instructions.borrow_mut()[index].misses += 1;
    }

    /// Takes one run back from the instructions that follow `index` in its block.
    pub(super) fn skip_rest_of_block(&self, index: usize) {
        let Some(block) = self.block_of(index) else { return };
        for instruction in &mut self.instructions.borrow_mut()[index + 1..block.instructions.end] {
            instruction.skipped += 1;
        }
    }

    pub(super) fn list_missing_sites(&self, sites: &mut Vec<MissingSite>) {
        for instruction in self.instructions.borrow().iter().filter(|instruction| instruction.misses > 0) {
            sites.push(MissingSite {
                source: Arc::clone(&self.source),
                position: instruction.position,
                opcode: instruction.opcode,
                runs: instruction.settled,
            });
        }
    }

    pub(super) fn add_paths(&self, paths: &mut Paths) {
        let step = |instruction: &Instruction| {
            let Runs { all, misses } = instruction.settled;
            let leaves = instruction.is_call || instruction.ends_block;
            let handler = instruction.handler.parts().next()?.guarded();
            Some(Step { handler, runs: all, may_go_on: if leaves { 0 } else { all.saturating_sub(misses) } })
        };
        if self.counts_opcodes {
            let instructions = self.instructions.borrow();
            let steps: Vec<_> = instructions.iter().filter(|each| each.point.is_none()).filter_map(step).collect();
            paths::add_paths(&steps, paths);
        }
    }

    pub(super) fn settle_all(&self, totals: &mut Totals) {
        for block in &self.blocks {
            self.settle(block, &[], totals);
        }
    }

    /// Adds to the totals what has happened in a block since the last time. Each run of it that is still in progress has
    /// got as far as one of the instructions in `reached`.
    pub(super) fn settle(&self, block: &Block, reached: &[usize], totals: &mut Totals) {
        let mut instructions = self.instructions.borrow_mut();
        let mut dispatches = Dispatches::default();
        for index in block.instructions.clone() {
            let instruction = &mut instructions[index];
            let on_the_way = reached.iter().filter(|&&reached| reached < index).count() as u64;
            let runs = instruction.settle(block.runs.get(), on_the_way);
            if let Some(point) = instruction.point {
                if let Some(covered) = &self.covered {
                    covered.counts[point as usize].update(|count| count + runs.all);
                }
            } else if self.counts_opcodes {
                let total = &mut totals.opcodes[instruction.opcode as usize];
                total.all += runs.all;
                total.misses += runs.misses;
                dispatches.pass(instruction.handler, runs, totals);
            }
        }
    }
}

/// The blocks that can run. The `Jump`s of a table cannot: their `Switch` goes straight to their targets.
fn blocks_of(body: &Body, code: &Decoded) -> Vec<Block> {
    let is_start = probes::block_starts(body, code);
    let mut blocks = Vec::new();
    let mut first = 0;
    for (index, (_, instruction)) in code.iter().enumerate() {
        if index < first {
            continue;
        }
        // Control may not go on from any of these to the next instruction, or may get to that one without them.
        let is_last = is_start[index + 1]
            || probes::suspends(instruction)
            || (index == 0 && probes::coerces_this(code))
            || is_tail_call(instruction);
        if is_last || index + 1 - first == MAX_BLOCK {
            blocks.push(Block { instructions: first..index + 1, runs: Cell::new(0) });
            first = index + 1 + instruction.table_len();
        }
    }
    blocks
}

/// Whether it is a call that may never come back, since its callee can take over the frame.
fn is_tail_call(instruction: &Instr) -> bool {
    matches!(instruction.opcode, Opcode::Call | Opcode::CallSpread)
        && instruction.operands().ends_with(&[Operand::Num(1)])
}
