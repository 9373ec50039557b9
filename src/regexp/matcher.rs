//! Runs a program against a subject, by backtracking.
//!
//! All choices live on the heap stack in `Scratch`. Every loop in a program passes through a jump or a backtrack, and
//! both count a step, so no search goes long without polling.

use super::guard::symbol_at;
use super::program::{Class, Instruction, Label, Program, Register, Run};
use super::scan::Scanner;
use super::scratch::{Frame, Scratch};
use super::subject::Subject;
use super::tree::Direction::{Backward, Forward};
use super::tree::UNBOUNDED;
use super::{Automaton, MatchError, Poll, Regex, Start};
use crate::text::CodeUnit;

/// The first position from `start` on at which a match might begin.
pub(super) fn first_start<C: CodeUnit>(regex: &Regex, units: &[C], mut start: usize, sticky: bool) -> Option<Start> {
    if regex.flags.is_unicode() && Subject(units).pair_around(start).is_some() {
        start -= 1;
    }
    if units.len().checked_sub(start)? < regex.scanner.min_length {
        return None;
    }
    let position =
        if sticky { regex.scanner.admits(units, start).then_some(start) } else { regex.scanner.first(units, start) }?;
    Some(Start { position, sticky })
}

pub(super) fn search<C: CodeUnit>(
    regex: &Regex,
    units: &[C],
    start: Start,
    scratch: &mut Scratch,
    automaton: &Automaton,
    poll: Poll,
) -> Result<bool, MatchError> {
    // The stack holds positions in 32 bits.
    if units.len() >= Scratch::UNSET as usize {
        return Err(MatchError::StackLimit);
    }
    let (subject, is_unicode) = (Subject(units), regex.flags.is_unicode());
    scratch.begin(&regex.program);
    let mut matcher = Matcher { program: &regex.program, subject, is_unicode, scratch, poll };
    let result = matcher.search(&regex.scanner, automaton, start.position, start.sticky);
    scratch.end();
    result
}

/// Where to go on: an instruction and a position in the subject.
type State = (Label, usize);

struct Matcher<'a, C> {
    program: &'a Program,
    subject: Subject<'a, C>,
    is_unicode: bool,
    scratch: &'a mut Scratch,
    poll: Poll<'a>,
}

impl<'a, C: CodeUnit> Matcher<'a, C> {
    #[inline(always)]
    fn search(
        &mut self,
        scanner: &Scanner,
        automaton: &Automaton,
        mut start: usize,
        sticky: bool,
    ) -> Result<bool, MatchError> {
        // The automaton has nothing more to say of the starts up to here.
        let mut last_narrowed = 0;
        loop {
            let steps_before = self.scratch.steps();
            if !self.splits_pair(start)
                && let Some(end) = self.attempt(start)?
            {
                self.scratch.overwrite(Register::start_of(0), start as u32);
                self.scratch.overwrite(Register::end_of(0), end as u32);
                return Ok(true);
            }
            if sticky {
                return Ok(false);
            }
            let Some(next) = self.start_after(scanner, start) else { return Ok(false) };
            let steps = self.scratch.steps().saturating_sub(steps_before);
            let distance = next - std::mem::replace(&mut start, next);
            if next > last_narrowed && automaton.note_failure(self.program, steps, distance) {
                let starts = automaton.narrow(self.program, self.subject.0, next, self.scratch, self.poll)?;
                let Some(starts) = starts else { return Ok(false) };
                (start, last_narrowed) = starts.into_inner();
            }
        }
    }

    /// Where to try next, after an attempt at `start` has failed.
    #[inline(never)]
    fn start_after(&self, scanner: &Scanner, mut start: usize) -> Option<usize> {
        if let Some(run) = scanner.leading_run
            && !self.splits_pair(start)
        {
            let (run, class) = self.run(run);
            start = self.subject.take(run, class, start, UNBOUNDED).0;
        }
        scanner.after(self.subject.0, start)
    }

    #[inline(always)]
    fn splits_pair(&self, position: usize) -> bool {
        self.is_unicode && self.subject.pair_around(position).is_some()
    }

    #[inline(always)]
    fn class(&self, index: u32) -> &'a Class {
        &self.program.classes[index as usize]
    }

    #[inline(always)]
    fn run(&self, index: u32) -> (&'a Run, &'a Class) {
        let run = &self.program.runs[index as usize];
        (run, self.class(run.class))
    }

    /// The end of the match that starts at `position`, if there is one.
    #[inline(always)]
    fn attempt(&mut self, mut position: usize) -> Result<Option<usize>, MatchError> {
        let (program, subject) = (self.program, self.subject);
        let code = program.code.as_slice();
        let mut pc: Label = 0;
        loop {
            let instruction = &code[pc as usize];
            pc += 1;
            let stay = Some(position);
            let outcome = match *instruction {
                Instruction::Unit(unit) => (subject.unit(position) == Some(unit)).then_some(position + 1),
                Instruction::Literal { start, end } => {
                    subject.literal(&program.literals[start as usize..end as usize], position)
                }
                Instruction::Class(class) => subject.step(self.class(class), position, Forward),
                Instruction::ClassBehind(class) => subject.step(self.class(class), position, Backward),
                Instruction::Peek { class, direction, negated } => {
                    (subject.step(self.class(class), position, direction).is_some() != negated).then_some(position)
                }
                Instruction::Possessive(run) => {
                    let (run, class) = self.run(run);
                    let (end, count) = subject.take(run, class, position, run.max);
                    self.scratch.charge(count);
                    (count >= run.min as usize).then_some(end)
                }
                Instruction::Greedy(run) => {
                    let (run, class) = self.run(run);
                    match subject.span(run, class, position) {
                        Some((floor, end)) => {
                            self.scratch.charge(end - position);
                            self.shorten(run, class, pc, floor, end + 1)?
                        }
                        None => None,
                    }
                }
                Instruction::Lazy(run) => {
                    let (run, class) = self.run(run);
                    let (floor, count) = subject.take(run, class, position, run.min);
                    self.scratch.charge(count);
                    if count < run.min as usize { None } else { self.extend(run, class, pc, floor, run.max - run.min)? }
                }
                Instruction::Assert(assertion) => subject.holds(assertion, position).then_some(position),
                Instruction::Backreference { group, folding, direction } => {
                    match self.scratch.capture(group as usize) {
                        Some(capture) => {
                            self.scratch.charge(capture.len());
                            subject.repeat(capture, position, direction, folding).filter(|&end| !self.splits_pair(end))
                        }
                        None => stay,
                    }
                }
                Instruction::Jump(target) => {
                    self.scratch.tick(self.poll)?;
                    pc = target;
                    stay
                }
                Instruction::Fork { guard, otherwise, otherwise_guard } => {
                    let symbol = symbol_at(subject.0, position);
                    if !program.guards[guard as usize].admits(symbol) {
                        pc = otherwise;
                    } else if program.guards[otherwise_guard as usize].admits(symbol) {
                        self.scratch.push(Frame::Resume { pc: otherwise, position: position as u32 })?;
                    }
                    stay
                }
                Instruction::Switch(table) => {
                    pc = program.switches[table as usize][symbol_at(subject.0, position)];
                    stay
                }
                Instruction::Save(register) => {
                    self.scratch.set(register, position as u32)?;
                    stay
                }
                Instruction::Clear { start, end } => {
                    for register in (start.0..end.0).map(Register) {
                        if self.scratch.get(register) != Scratch::UNSET {
                            self.scratch.set(register, Scratch::UNSET)?;
                        }
                    }
                    stay
                }
                Instruction::ResetCounter(counter) => {
                    self.scratch.set(counter, 0)?;
                    stay
                }
                Instruction::Increment(counter) => {
                    self.scratch.set(counter, self.scratch.get(counter) + 1)?;
                    stay
                }
                Instruction::JumpIfBelow { counter, bound, target } => {
                    if self.scratch.get(counter) < bound {
                        pc = target;
                    }
                    stay
                }
                Instruction::JumpIfReached { counter, bound, target } => {
                    if self.scratch.get(counter) >= bound {
                        pc = target;
                    }
                    stay
                }
                Instruction::RequireProgress(mark) => (self.scratch.get(mark) != position as u32).then_some(position),
                // Backtracking never re-enters a lookaround, so its registers need no undoing.
                Instruction::EnterLook { state, .. } => {
                    self.scratch.overwrite(state, position as u32);
                    self.scratch.overwrite(state.next(), self.scratch.height());
                    stay
                }
                Instruction::AcceptLook(state) => {
                    self.scratch.commit(self.scratch.get(state.next()));
                    Some(self.scratch.get(state) as usize)
                }
                Instruction::RejectLook(state) => {
                    self.scratch.unwind(self.scratch.get(state.next()));
                    None
                }
                Instruction::Match => return Ok(stay),
            };
            match outcome {
                Some(next) => position = next,
                None => match self.backtrack()? {
                    Some(state) => (pc, position) = state,
                    None => return Ok(None),
                },
            }
        }
    }

    /// Undoes everything since the latest choice that has another way to go, and takes that way.
    #[inline(always)]
    fn backtrack(&mut self) -> Result<Option<State>, MatchError> {
        self.scratch.tick(self.poll)?;
        while let Some(frame) = self.scratch.pop() {
            let (pc, position) = match frame {
                Frame::Restore { register, value } => {
                    self.scratch.overwrite(register, value);
                    continue;
                }
                Frame::Resume { pc, position } => (pc, Some(position as usize)),
                Frame::Shorten { pc, position, floor } => {
                    let Instruction::Greedy(run) = self.program.code[pc as usize - 1] else { continue };
                    let (run, class) = self.run(run);
                    (pc, self.shorten(run, class, pc, floor as usize, position as usize)?)
                }
                Frame::Extend { pc, position, allowance } => {
                    let Instruction::Lazy(run) = self.program.code[pc as usize - 1] else { continue };
                    let (run, class) = self.run(run);
                    let Some(next) = self.subject.step(class, position as usize, Forward) else { continue };
                    (pc, self.extend(run, class, pc, next, allowance - 1)?)
                }
            };
            if let Some(position) = position {
                return Ok(Some((pc, position)));
            }
        }
        Ok(None)
    }

    /// Ends a greedy run at its last viable place in `floor..limit`, and leaves the earlier ones for later.
    #[inline(always)]
    fn shorten(
        &mut self,
        run: &Run,
        class: &Class,
        pc: Label,
        floor: usize,
        limit: usize,
    ) -> Result<Option<usize>, MatchError> {
        let end = self.subject.last_viable(run, class, floor..limit);
        if let Some(end) = end
            && end > floor
        {
            self.scratch.push(Frame::Shorten { pc, position: end as u32, floor: floor as u32 })?;
        }
        Ok(end)
    }

    /// Ends a lazy run at its first viable place from `start` on, and leaves the further ones for later.
    #[inline(always)]
    fn extend(
        &mut self,
        run: &Run,
        class: &Class,
        pc: Label,
        start: usize,
        mut allowance: u32,
    ) -> Result<Option<usize>, MatchError> {
        let found = self.subject.first_viable(run, class, start, &mut allowance);
        let (Ok(end) | Err(end)) = found;
        self.scratch.charge(end - start);
        if found.is_ok() && allowance > 0 {
            self.scratch.push(Frame::Extend { pc, position: end as u32, allowance })?;
        }
        Ok(found.ok())
    }
}
