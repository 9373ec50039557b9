//! The rule for where basic blocks start, which the verifier, the optimiser and the linker share.
//!
//! A block starts at the first instruction, at the target of a jump, at an exception handler, and after an instruction
//! that branches or never falls through. The accumulator is dead at each of those places.

use super::meta::FormId;
use super::{Body, Dst, Instr, Label};

/// Whether a `yield` ends its block. It has a second successor, for `return()` on the generator, but unlike a branch it
/// leaves a result in the accumulator for the next instruction.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Yields {
    /// For a control-flow graph, in which edges leave only from the end of a block.
    EndBlocks,
    /// For whatever relies on the accumulator being dead at the start of a block.
    StayInBlocks,
}

/// The starts of the blocks of one function, collected an instruction at a time.
pub struct BlockStarts {
    /// One flag for each instruction, and one for the end of the code.
    flags: Vec<bool>,
    yields: Yields,
    has_stray_label: bool,
}

impl BlockStarts {
    /// The starts of the blocks of `body`, whose decoded instructions are `code`.
    pub fn of(body: &Body, code: &[(FormId, Instr)]) -> BlockStarts {
        let mut starts = BlockStarts::new(code.len(), Yields::StayInBlocks);
        for range in &body.try_ranges {
            starts.add_label(range.handler);
        }
        for (index, (_, instr)) in code.iter().enumerate() {
            starts.add_instruction(index, instr);
        }
        starts
    }

    pub fn new(instruction_count: usize, yields: Yields) -> BlockStarts {
        let mut flags = vec![false; instruction_count + 1];
        flags[0] = true;
        BlockStarts { flags, yields, has_stray_label: false }
    }

    /// Marks the blocks that start because of `instr`, the instruction at `index`.
    pub fn add_instruction(&mut self, index: usize, instr: &Instr) {
        let mut is_last = instr.ends_block();
        if let Some(target) = instr.target() {
            self.add_label(target);
            is_last |= matches!(instr.dst, Dst::Branch { .. }) || self.yields == Yields::EndBlocks;
        }
        self.flags[index + 1] |= is_last;
    }

    /// Marks the target of a jump, or an exception handler.
    pub fn add_label(&mut self, Label(index): Label) {
        let instruction_count = self.flags.len() - 1;
        if (index as usize) < instruction_count {
            self.flags[index as usize] = true;
        } else {
            self.has_stray_label = true;
        }
    }

    /// Whether some label lies beyond the last instruction. That is never so in a verified body.
    pub fn has_stray_label(&self) -> bool {
        self.has_stray_label
    }

    /// For each instruction, and for the end of the code, whether a block starts there.
    pub fn into_flags(self) -> Vec<bool> {
        self.flags
    }
}
