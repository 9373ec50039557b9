//! The matcher's memory, kept between searches so that they need not allocate.
//!
//! Every write to a register that backtracking could observe leaves its old value on the stack. So a failed attempt
//! ends with an empty stack and every capture unset.

use std::ops::Range;

use super::program::{Label, Program, Register};
use super::{MatchError, Poll, Progress};
use crate::platform::hint::short_loop;

const DEFAULT_STACK_BYTES: usize = 384 << 20;

/// A stack that grew beyond this many frames is given back when the search ends.
const RETAINED_FRAMES: usize = 1 << 16;

/// The steps between two calls of the poll function.
const POLL_INTERVAL: usize = 8192;

/// What backtracking does next.
#[derive(Clone, Copy)]
pub(super) enum Frame {
    Restore {
        register: Register,
        value: u32,
    },
    Resume {
        pc: Label,
        position: u32,
    },
    /// Ends a greedy run before `position`, but not before `floor`, and goes on at `pc`.
    Shorten {
        pc: Label,
        position: u32,
        floor: u32,
    },
    /// Ends a lazy run after `position`, taking at most `allowance` more characters, and goes on at `pc`.
    Extend {
        pc: Label,
        position: u32,
        allowance: u32,
    },
}

/// Working memory for any number of patterns, one search at a time. After a match it holds the captures.
pub struct Scratch {
    registers: Vec<u32>,
    stack: Vec<Frame>,
    capture_count: usize,
    max_frames: usize,
    /// Counted across searches, so that many short ones poll too.
    unreported_steps: usize,
    unreported_bytes: usize,
}

impl Default for Scratch {
    fn default() -> Self {
        let max_frames = DEFAULT_STACK_BYTES / size_of::<Frame>();
        let (registers, stack) = Default::default();
        Self { registers, stack, capture_count: 0, max_frames, unreported_steps: 0, unreported_bytes: 0 }
    }
}

impl Scratch {
    /// Both offsets of a capture that took no part in the match.
    pub const UNSET: u32 = u32::MAX;

    /// Bounds the backtrack stack. A search that needs more ends in `MatchError::StackLimit`.
    pub fn set_stack_limit(&mut self, bytes: usize) {
        self.max_frames = bytes.min(DEFAULT_STACK_BYTES) / size_of::<Frame>();
        if self.stack.capacity() > self.max_frames {
            self.stack = Vec::new();
        }
    }

    /// The start and end of each capture in turn. Meaningful only while the last search is one that matched.
    #[inline]
    pub fn offsets(&self) -> &[u32] {
        &self.registers[..2 * self.capture_count]
    }

    #[inline]
    pub fn capture(&self, group: usize) -> Option<Range<usize>> {
        let &[start, end] = self.offsets().as_chunks().0.get(group)?;
        (start != Self::UNSET && end != Self::UNSET).then_some(start as usize..end as usize)
    }

    #[inline(always)]
    pub(super) fn begin(&mut self, program: &Program) {
        if self.registers.len() < program.register_count as usize {
            self.registers.resize(program.register_count as usize, Self::UNSET);
        }
        self.capture_count = program.capture_count as usize;
        let captures = self.registers[..2 * self.capture_count].as_chunks_mut().0;
        short_loop(1..captures.len(), |group| captures[group] = [Self::UNSET; 2]);
    }

    #[inline(always)]
    pub(super) fn end(&mut self) {
        self.stack.clear();
        if self.stack.capacity() > RETAINED_FRAMES {
            self.stack = Vec::new();
        }
    }

    #[inline(always)]
    pub(super) fn get(&self, register: Register) -> u32 {
        self.registers[register.0 as usize]
    }

    /// Writes a register for good.
    #[inline(always)]
    pub(super) fn overwrite(&mut self, register: Register, value: u32) {
        self.registers[register.0 as usize] = value;
    }

    /// Writes a register until backtracking undoes it.
    #[inline(always)]
    pub(super) fn set(&mut self, register: Register, value: u32) -> Result<(), MatchError> {
        let value = std::mem::replace(&mut self.registers[register.0 as usize], value);
        self.push(Frame::Restore { register, value })
    }

    #[inline(always)]
    pub(super) fn push(&mut self, frame: Frame) -> Result<(), MatchError> {
        if self.stack.len() == self.stack.capacity() {
            self.grow()?;
        }
        self.stack.push(frame);
        Ok(())
    }

    #[cold]
    fn grow(&mut self) -> Result<(), MatchError> {
        match self.stack.len().max(64).min(self.max_frames.saturating_sub(self.stack.len())) {
            0 => Err(MatchError::StackLimit),
            more => self.stack.try_reserve_exact(more).map_err(|_| MatchError::StackLimit),
        }
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<Frame> {
        self.stack.pop()
    }

    #[inline(always)]
    pub(super) fn height(&self) -> u32 {
        self.stack.len() as u32
    }

    /// Drops the choices above `height`, and keeps the means to undo what was written since.
    pub(super) fn commit(&mut self, height: u32) {
        let mut kept = height as usize;
        for index in height as usize..self.stack.len() {
            if let frame @ Frame::Restore { .. } = self.stack[index] {
                self.stack[kept] = frame;
                kept += 1;
            }
        }
        self.stack.truncate(kept);
    }

    /// Drops the choices above `height`, and undoes what was written since.
    pub(super) fn unwind(&mut self, height: u32) {
        for frame in self.stack.drain(height as usize..).rev() {
            if let Frame::Restore { register, value } = frame {
                self.registers[register.0 as usize] = value;
            }
        }
    }

    #[inline(always)]
    pub(super) fn charge(&mut self, steps: usize) {
        self.unreported_steps += steps;
    }

    /// Counts memory that a pattern's automaton has taken. Each byte is a step too, so it is soon reported.
    pub(super) fn note_growth(&mut self, bytes: usize) {
        self.unreported_bytes += bytes;
        self.charge(bytes);
    }

    /// A count of steps that goes back to zero at each poll.
    #[inline(always)]
    pub(super) fn steps(&self) -> usize {
        self.unreported_steps
    }

    /// Counts one step, and polls if it is time to.
    #[inline(always)]
    pub(super) fn tick(&mut self, poll: Poll) -> Result<(), MatchError> {
        self.charge(1);
        if self.unreported_steps < POLL_INTERVAL { Ok(()) } else { self.report(poll) }
    }

    #[cold]
    fn report(&mut self, poll: Poll) -> Result<(), MatchError> {
        let steps = std::mem::take(&mut self.unreported_steps) as u64;
        let bytes = std::mem::take(&mut self.unreported_bytes);
        if poll(Progress { steps, bytes }) { Err(MatchError::Interrupted) } else { Ok(()) }
    }
}
