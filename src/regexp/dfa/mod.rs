//! A lazy DFA, which finds where the backtracker need look.
//!
//! It runs all the attempts at once, and stops where the first of them could end in a match. No match starts before the
//! last place at which none of them was under way, so the backtracker tries only the starts between those two places,
//! and it alone decides. The DFA may thus accept too much: it passes over lookarounds, and counts only so far.
//!
//! A pattern gets one only after the backtracker has wasted more than it would cost. It is given up if it grows large.

mod alphabet;
mod threads;

use std::cell::{Cell, RefCell};
use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use self::alphabet::Alphabet;
use self::threads::{Neighbour, Stepper, Thread};
use super::program::{Instruction, Program};
use super::scratch::Scratch;
use super::{MatchError, Poll};
use crate::text::CodeUnit;

/// What one failed attempt costs at the least, in units that the DFA could read meanwhile.
const ATTEMPT_COST: usize = 8;
/// What it costs to make a DFA, in the same units, and for each instruction. The tests make one at once.
const SETUP_COST: usize = if cfg!(test) { 0 } else { 4096 };
const COST_PER_INSTRUCTION: usize = if cfg!(test) { 0 } else { 64 };
const MAX_BYTES: usize = 1 << 20;
/// How many units are read between two polls.
const STRETCH: usize = 1 << 13;

/// An entry of the table is the place in it of the next state's row, or one of these.
const UNKNOWN: u32 = u32::MAX;
const MATCHED: u32 = u32::MAX - 1;

/// What one pattern has learned from its searches. Unlike the pattern, it belongs to one thread.
#[derive(Default)]
pub struct Automaton {
    /// How much more the failed attempts have cost than the DFA would have.
    waste: Cell<usize>,
    stage: RefCell<Stage>,
}

#[derive(Default)]
enum Stage {
    #[default]
    Unmade,
    Made(Box<Dfa>),
    GivenUp,
}

impl Automaton {
    /// Roughly how much memory it owns.
    pub fn heap_bytes(&self) -> usize {
        if let Stage::Made(dfa) = &*self.stage.borrow() { dfa.bytes } else { 0 }
    }

    /// Counts an attempt that failed after so many `steps`, and the `distance` to the next. Tells whether to ask
    /// [`Automaton::narrow`].
    #[inline(always)]
    pub(super) fn note_failure(&self, program: &Program, steps: usize, distance: usize) -> bool {
        let is_due = self.waste.get() >= SETUP_COST + COST_PER_INSTRUCTION * program.code.len();
        if !is_due {
            self.waste.set((self.waste.get() + ATTEMPT_COST + steps).saturating_sub(distance));
        }
        is_due
    }

    /// The first starts from `from` on that are worth trying, or `None` if there is no match. `from` is not 0.
    #[inline(never)]
    pub(super) fn narrow<C: CodeUnit>(
        &self,
        program: &Program,
        subject: &[C],
        from: usize,
        scratch: &mut Scratch,
        poll: Poll,
    ) -> Result<Option<RangeInclusive<usize>>, MatchError> {
        let stage = &mut *self.stage.borrow_mut();
        if let Stage::Unmade = stage {
            *stage = Dfa::new(program).map_or(Stage::GivenUp, |dfa| Stage::Made(Box::new(dfa)));
        }
        let Stage::Made(dfa) = stage else { return Ok(Some(from..=usize::MAX)) };
        let starts = dfa.search(program, subject, from, scratch, poll);
        if dfa.bytes > MAX_BYTES {
            *stage = Stage::GivenUp;
        }
        starts
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    before: Neighbour,
    /// The attempts that are under way, sorted. One that starts here is implied.
    threads: Box<[Thread]>,
}

struct Dfa {
    alphabet: Alphabet,
    /// A row for each state, with an entry for each class of units and then one for the end. The first rows are those
    /// of the states with no threads.
    table: Vec<u32>,
    states: Vec<State>,
    rows: FxHashMap<State, u32>,
    bytes: usize,
    /// How many of the bytes the poll has been told of.
    reported_bytes: usize,
}

impl Dfa {
    fn new(program: &Program) -> Option<Dfa> {
        if program.code.iter().any(|instruction| matches!(instruction, Instruction::Backreference { .. })) {
            return None;
        }
        let alphabet = Alphabet::new(program)?;
        let bytes = alphabet.heap_bytes();
        let mut dfa = Dfa {
            alphabet,
            table: Vec::new(),
            states: Vec::new(),
            rows: FxHashMap::default(),
            bytes,
            reported_bytes: 0,
        };
        for before in Neighbour::OF_UNITS {
            dfa.row_of(State { before, threads: Box::new([]) });
        }
        Some(dfa)
    }

    fn width(&self) -> usize {
        self.alphabet.len() + 1
    }

    fn row_of(&mut self, state: State) -> u32 {
        if let Some(&row) = self.rows.get(&state) {
            return row;
        }
        let row = self.table.len() as u32;
        self.table.resize(self.table.len() + self.width(), UNKNOWN);
        self.bytes += size_of::<u32>() * self.width() + 2 * (size_of::<State>() + size_of_val(&*state.threads));
        self.states.push(state.clone());
        self.rows.insert(state, row);
        row
    }

    /// Works out an entry of the table.
    #[cold]
    fn fill(&mut self, program: &Program, row: usize, class: usize, scratch: &mut Scratch) -> u32 {
        let state = &self.states[row / self.width()];
        let unit = self.alphabet.member_of(class);
        let mut stepper = Stepper::new(program, state.before, unit);
        let threads = stepper.step(&state.threads);
        scratch.charge(stepper.work());
        let next = threads.map_or(MATCHED, |threads| self.row_of(State { before: Neighbour::of(unit), threads }));
        self.table[row + class] = next;
        next
    }

    fn search<C: CodeUnit>(
        &mut self,
        program: &Program,
        subject: &[C],
        from: usize,
        scratch: &mut Scratch,
        poll: Poll,
    ) -> Result<Option<RangeInclusive<usize>>, MatchError> {
        if C::WIDE {
            self.bytes += self.alphabet.cover_wide_units();
        }
        let first_row = Neighbour::of(Some(subject[from - 1].into())) as usize * self.width();
        let mut cursor = Cursor { row: first_row, position: from, start: from };
        loop {
            let before = cursor.position;
            self.follow(&subject[..subject.len().min(before + STRETCH)], &mut cursor);
            scratch.charge(cursor.position - before);
            scratch.note_growth(self.bytes - std::mem::replace(&mut self.reported_bytes, self.bytes));
            scratch.tick(poll)?;
            let unit = subject.get(cursor.position);
            let class = unit.map_or(self.alphabet.len(), |&unit| self.alphabet.classes::<C>()[index_of(unit)].into());
            let next = match self.table[cursor.row + class] {
                UNKNOWN if self.bytes > MAX_BYTES => return Ok(Some(cursor.start..=usize::MAX)),
                UNKNOWN => self.fill(program, cursor.row, class, scratch),
                known => known,
            };
            if next == MATCHED {
                return Ok(Some(cursor.start..=cursor.position));
            }
            if unit.is_none() {
                return Ok(None);
            }
        }
    }

    /// Reads on until the end of `subject`, or up to an entry that is not a state.
    #[inline(always)]
    fn follow<C: CodeUnit>(&self, subject: &[C], cursor: &mut Cursor) {
        let classes = self.alphabet.classes::<C>();
        let first_busy_row = Neighbour::OF_UNITS.len() * self.width();
        let Cursor { mut row, mut position, mut start } = *cursor;
        for &unit in &subject[position..] {
            let next = self.table[row + usize::from(classes[index_of(unit)])];
            if next >= MATCHED {
                break;
            }
            row = next as usize;
            position += 1;
            start = std::hint::select_unpredictable(row < first_busy_row, position, start);
        }
        *cursor = Cursor { row, position, start };
    }
}

#[inline(always)]
fn index_of<C: CodeUnit>(unit: C) -> usize {
    Into::<u16>::into(unit).into()
}

#[derive(Clone, Copy)]
struct Cursor {
    row: usize,
    position: usize,
    /// The last position at which no attempt was under way.
    start: usize,
}
