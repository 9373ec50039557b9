//! A program read as an NFA: where its attempts get to on one more code unit.

use rustc_hash::FxHashSet;

use crate::regexp::case::Folding;
use crate::regexp::program::{Class, Instruction, Label, Program, Run};
use crate::regexp::subject::is_word;
use crate::regexp::tree::Assertion;
use crate::text::is_line_terminator;

/// A run is counted this far, and then taken to be of any length.
const MAX_COUNT: u32 = 32;

/// An attempt that is under way.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Thread {
    pc: Label,
    /// How much of a literal or a run it has consumed.
    count: u32,
}

impl Thread {
    fn at(pc: Label) -> Thread {
        Thread { pc, count: 0 }
    }
}

/// What an assertion can tell of one side of a position.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Neighbour {
    Word,
    LineTerminator,
    Other,
    End,
}

impl Neighbour {
    pub const OF_UNITS: [Neighbour; 3] = [Neighbour::Word, Neighbour::LineTerminator, Neighbour::Other];

    pub fn of(unit: Option<u16>) -> Neighbour {
        match unit {
            None => Neighbour::End,
            Some(unit) if is_line_terminator(unit) => Neighbour::LineTerminator,
            _ if is_word(unit, Folding::Exact) => Neighbour::Word,
            _ => Neighbour::Other,
        }
    }
}

/// One step of all the threads, at a position past the start of the subject.
pub(super) struct Stepper<'a> {
    program: &'a Program,
    before: Neighbour,
    /// `None` at the end of the subject.
    unit: Option<u16>,
    seen: FxHashSet<Thread>,
    /// The threads that have yet to meet the unit, and those that have consumed it.
    pending: Vec<Thread>,
    advanced: Vec<Thread>,
}

impl<'a> Stepper<'a> {
    pub fn new(program: &'a Program, before: Neighbour, unit: Option<u16>) -> Stepper<'a> {
        Stepper { program, before, unit, seen: FxHashSet::default(), pending: Vec::new(), advanced: Vec::new() }
    }

    pub fn work(&self) -> usize {
        self.seen.len()
    }

    /// What becomes of `threads`, and of one that starts here; or `None` if any of them may match without the unit.
    pub fn step(&mut self, threads: &[Thread]) -> Option<Box<[Thread]>> {
        self.pending.extend_from_slice(threads);
        self.pending.push(Thread::at(0));
        while let Some(thread) = self.pending.pop() {
            if self.seen.insert(thread) {
                self.run(thread)?;
            }
        }
        self.advanced.sort_unstable();
        self.advanced.dedup();
        Some(self.advanced.as_slice().into())
    }

    /// Runs one instruction, and gives `None` if that is the last.
    fn run(&mut self, thread: Thread) -> Option<()> {
        let program = self.program;
        let next = Thread::at(thread.pc + 1);
        match program.code[thread.pc as usize] {
            Instruction::Match => return None,
            Instruction::Unit(unit) => self.advanced.extend((self.unit == Some(unit)).then_some(next)),
            Instruction::Literal { start, end } => {
                let count = thread.count + 1;
                let after = if start + count == end { next } else { Thread { count, ..thread } };
                let expected = program.literals[(start + thread.count) as usize];
                self.advanced.extend((self.unit == Some(expected)).then_some(after));
            }
            Instruction::Class(class) => self.consume(&program.classes[class as usize], thread, next),
            Instruction::Possessive(run) | Instruction::Greedy(run) | Instruction::Lazy(run) => {
                self.repeat(&program.runs[run as usize], thread);
            }
            Instruction::Assert(assertion) => self.pending.extend(self.may_hold(assertion).then_some(next)),
            Instruction::Jump(target) => self.pending.push(Thread::at(target)),
            Instruction::Fork { otherwise: target, .. }
            | Instruction::JumpIfBelow { target, .. }
            | Instruction::JumpIfReached { target, .. } => self.pending.extend([next, Thread::at(target)]),
            Instruction::EnterLook { end, .. } => self.pending.push(Thread::at(end)),
            // The forks that follow a `Switch` reach every alternative too.
            Instruction::Switch(_)
            | Instruction::Peek { .. }
            | Instruction::Save(_)
            | Instruction::Clear { .. }
            | Instruction::ResetCounter(_)
            | Instruction::Increment(_)
            | Instruction::RequireProgress(_) => self.pending.push(next),
            // A program with a backreference has no DFA, and the rest are inside lookarounds.
            Instruction::Backreference { .. }
            | Instruction::ClassBehind(_)
            | Instruction::AcceptLook(_)
            | Instruction::RejectLook(_) => return None,
        }
        Some(())
    }

    fn consume(&mut self, class: &Class, thread: Thread, after: Thread) {
        match self.unit {
            // It may be the first half of a member, or the second.
            Some(0xD800..=0xDFFF) if class.reads_pairs => self.advanced.extend([thread, after]),
            Some(unit) if class.contains(unit.into()) => self.advanced.push(after),
            _ => {}
        }
    }

    fn repeat(&mut self, run: &Run, thread: Thread) {
        let least = run.min.min(MAX_COUNT);
        if thread.count >= least {
            self.pending.push(Thread::at(thread.pc + 1));
        }
        let count = if run.max > MAX_COUNT { least.min(thread.count + 1) } else { thread.count + 1 };
        if count <= run.max {
            self.consume(&self.program.classes[run.class as usize], thread, Thread { count, ..thread });
        }
    }

    fn may_hold(&self, assertion: Assertion) -> bool {
        let after = Neighbour::of(self.unit);
        let is_boundary = (self.before == Neighbour::Word) != (after == Neighbour::Word);
        match assertion {
            Assertion::Start => false,
            Assertion::End => after == Neighbour::End,
            Assertion::LineStart => self.before == Neighbour::LineTerminator,
            Assertion::LineEnd => matches!(after, Neighbour::LineTerminator | Neighbour::End),
            // Under Unicode folding, two more characters make words.
            Assertion::WordBoundary(Folding::Unicode) | Assertion::NotWordBoundary(Folding::Unicode) => true,
            Assertion::WordBoundary(_) => is_boundary,
            Assertion::NotWordBoundary(_) => !is_boundary,
        }
    }
}
