//! From the tree to instructions.
//!
//! Each node is compiled knowing the guard of everything that follows it, which is how branches and runs avoid leaving
//! hopeless choices on the backtrack stack. No node is emitted twice, so code is linear in the size of the tree.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Flags;
use super::char_set::CharSet;
use super::guard::{ByteSearch, Guard, SYMBOL_COUNT};
use super::program::{Class, Instruction, Label, Program, Register, Run};
use super::tree::{Direction, Kind, Node, Quantifier, UNBOUNDED};
use crate::text::push_code_point;

/// With fewer alternatives, testing their guards in turn is as fast as a jump table.
const MIN_SWITCH_OPTIONS: usize = 4;

/// The target of a jump until `Compiler::land` sets it.
const PENDING: Label = Label::MAX;

pub(super) fn compile(tree: &Node, capture_count: u32, flags: Flags) -> Program {
    let mut compiler = Compiler {
        program: Program { capture_count, register_count: 2 * capture_count, ..Program::default() },
        class_indices: FxHashMap::default(),
        guard_indices: FxHashMap::default(),
        direction: Direction::Forward,
        is_unicode: flags.is_unicode(),
        has_backreference: tree.has_backreference,
    };
    compiler.node(tree, Guard::ALWAYS);
    compiler.emit(Instruction::Match);
    compiler.program
}

struct Compiler<'tree> {
    program: Program,
    class_indices: FxHashMap<&'tree CharSet, u32>,
    guard_indices: FxHashMap<Guard, u32>,
    direction: Direction,
    is_unicode: bool,
    has_backreference: bool,
}

/// Adds an entry to a table and gives its index.
fn append<T>(table: &mut Vec<T>, entry: T) -> u32 {
    table.push(entry);
    table.len() as u32 - 1
}

impl<'tree> Compiler<'tree> {
    fn emit(&mut self, instruction: Instruction) -> Label {
        append(&mut self.program.code, instruction)
    }

    fn here(&self) -> Label {
        self.program.code.len() as Label
    }

    /// Points jumps at the next instruction to be emitted.
    fn land(&mut self, jumps: impl IntoIterator<Item = Label>) {
        let here = self.here();
        for jump in jumps {
            if let Instruction::Jump(target)
            | Instruction::Fork { otherwise: target, .. }
            | Instruction::EnterLook { end: target, .. }
            | Instruction::JumpIfBelow { target, .. }
            | Instruction::JumpIfReached { target, .. } = &mut self.program.code[jump as usize]
            {
                *target = here;
            }
        }
    }

    fn registers(&mut self, count: u32) -> Register {
        self.program.register_count += count;
        Register(self.program.register_count - count)
    }

    fn class(&mut self, set: &'tree CharSet) -> u32 {
        let new_class = || append(&mut self.program.classes, Class::new(set.clone(), self.is_unicode));
        *self.class_indices.entry(set).or_insert_with(new_class)
    }

    fn fork(&mut self, guard: Guard, otherwise_guard: Guard) -> Label {
        let [guard, otherwise_guard] = [guard, otherwise_guard].map(|guard| {
            let guard = if self.direction == Direction::Forward { guard } else { Guard::ALWAYS };
            *self.guard_indices.entry(guard).or_insert_with(|| append(&mut self.program.guards, guard))
        });
        self.emit(Instruction::Fork { guard, otherwise: PENDING, otherwise_guard })
    }

    fn node(&mut self, node: &'tree Node, follow: Guard) {
        let direction = self.direction;
        match node.kind {
            Kind::Set(ref set) => {
                let instruction = match (direction, node.as_literal().and_then(|only| u16::try_from(only).ok())) {
                    (Direction::Forward, Some(unit)) => Instruction::Unit(unit),
                    (Direction::Forward, None) => Instruction::Class(self.class(set)),
                    (Direction::Backward, _) => Instruction::ClassBehind(self.class(set)),
                };
                self.emit(instruction);
            }
            Kind::Assertion(assertion) => _ = self.emit(Instruction::Assert(assertion)),
            Kind::Backreference { group, folding } => {
                _ = self.emit(Instruction::Backreference { group, folding, direction })
            }
            Kind::Sequence(ref terms) => match direction {
                Direction::Forward => self.sequence(terms, follow),
                Direction::Backward => terms.iter().rev().for_each(|term| self.node(term, Guard::ALWAYS)),
            },
            Kind::Choice(ref options) => self.choice(options, follow),
            Kind::Capture { group, ref body } => {
                let (start, end) = (Register::start_of(group), Register::end_of(group));
                let (first, second) = if direction == Direction::Forward { (start, end) } else { (end, start) };
                self.emit(Instruction::Save(first));
                self.node(body, follow);
                self.emit(Instruction::Save(second));
            }
            Kind::Repeat { quantifier, ref groups, ref body } => match body.as_set() {
                Some(set) if direction == Direction::Forward => self.run(set, quantifier, follow),
                _ => self.repeat(body, quantifier, groups.clone(), follow),
            },
            Kind::Look { direction, negated, ref body } => self.look(body, direction, negated),
        }
    }

    fn sequence(&mut self, terms: &'tree [Node], follow: Guard) {
        let pieces: Vec<_> = terms.chunk_by(|a, b| a.as_literal().is_some() && b.as_literal().is_some()).collect();
        let mut follows = vec![follow; pieces.len()];
        for index in (1..pieces.len()).rev() {
            follows[index - 1] = pieces[index][0].opening.before(follows[index]);
        }
        for (piece, follow) in pieces.into_iter().zip(follows) {
            if let [term] = piece {
                self.node(term, follow);
                continue;
            }
            let start = self.program.literals.len() as u32;
            for character in piece.iter().filter_map(Node::as_literal) {
                push_code_point(&mut self.program.literals, character.into());
            }
            self.emit(Instruction::Literal { start, end: self.program.literals.len() as u32 });
        }
    }

    fn choice(&mut self, options: &'tree [Node], follow: Guard) {
        let Some((last, others)) = options.split_last() else { return };
        let mut later_guards = vec![Guard::NEVER; options.len()];
        for index in (1..options.len()).rev() {
            later_guards[index - 1] = later_guards[index] | options[index].opening.before(follow);
        }
        let has_switch = options.len() >= MIN_SWITCH_OPTIONS && self.direction == Direction::Forward;
        let switch = has_switch.then(|| {
            let table = append(&mut self.program.switches, [PENDING; SYMBOL_COUNT]);
            self.emit(Instruction::Switch(table));
            table
        });
        let mut exits = Vec::with_capacity(others.len());
        for (option, later_guard) in others.iter().zip(later_guards) {
            let guard = option.opening.before(follow);
            self.claim_cases(switch, guard);
            let fork = self.fork(guard, later_guard);
            self.node(option, follow);
            exits.push(self.emit(Instruction::Jump(PENDING)));
            self.land([fork]);
        }
        self.claim_cases(switch, Guard::ALWAYS);
        self.node(last, follow);
        self.land(exits);
    }

    /// Sends here those of a guard's symbols that no earlier alternative has claimed.
    fn claim_cases(&mut self, switch: Option<u32>, guard: Guard) {
        let Some(switch) = switch else { return };
        let here = self.here();
        let table = &mut self.program.switches[switch as usize];
        guard.symbols().for_each(|symbol| table[symbol] = table[symbol].min(here));
    }

    fn run(&mut self, set: &'tree CharSet, Quantifier { min, max, greedy }: Quantifier, follow: Guard) {
        let class = self.class(set);
        let guard = self.program.classes[class as usize].guard;
        let stop = ByteSearch::new(guard.refused_bytes());
        let pause = if greedy { stop } else { ByteSearch::new(guard.refused_bytes() | follow) };
        let run = append(&mut self.program.runs, Run { class, min, max, stop, pause, follow });
        self.emit(match greedy {
            // If what follows cannot begin inside the run, only its end is worth trying.
            _ if min == max || guard & follow == Guard::NEVER => Instruction::Possessive(run),
            true => Instruction::Greedy(run),
            false => Instruction::Lazy(run),
        });
    }

    /// `RepeatMatcher` (ECMA-262, sec-runtime-semantics-repeatmatcher-abstract-operation), less the parts that this
    /// quantifier and body do not need.
    fn repeat(&mut self, body: &'tree Node, quantifier: Quantifier, groups: Range<u32>, follow: Guard) {
        let Quantifier { min, max, greedy } = quantifier;
        let loops = max > 1;
        let may_be_empty = body.min_length == 0;
        let needs_counter = min > 1 || (min == 1 && may_be_empty) || (loops && max != UNBOUNDED);
        let counter = needs_counter.then(|| self.registers(1));
        let body_follow = if loops { body.opening.consumes | follow } else { follow };
        let (mut to_body, mut to_exit) = (Vec::new(), Vec::new());

        match counter {
            Some(counter) => _ = self.emit(Instruction::ResetCounter(counter)),
            None if min == 1 => to_body.push(self.emit(Instruction::Jump(PENDING))),
            None => {}
        }
        let head = self.here();
        if let Some(counter) = counter {
            to_body.push(self.emit(Instruction::JumpIfBelow { counter, bound: min, target: PENDING }));
            to_exit.push(self.emit(Instruction::JumpIfReached { counter, bound: max, target: PENDING }));
        }
        // An optional iteration may not be empty, so its guard is that of a body that consumes.
        if greedy {
            to_exit.push(self.fork(body.opening.consumes, follow));
        } else {
            to_body.push(self.fork(follow, body.opening.consumes));
            to_exit.push(self.emit(Instruction::Jump(PENDING)));
        }

        self.land(to_body);
        let mark = may_be_empty.then(|| self.registers(1));
        if let Some(mark) = mark {
            self.emit(Instruction::Save(mark));
        }
        if loops {
            self.forget_captures(body, groups);
        }
        self.node(body, body_follow);
        if let Some(mark) = mark {
            let required =
                counter.map(|counter| self.emit(Instruction::JumpIfBelow { counter, bound: min, target: PENDING }));
            self.emit(Instruction::RequireProgress(mark));
            self.land(required);
        }
        if let Some(counter) = counter {
            self.emit(Instruction::Increment(counter));
        }
        if loops {
            self.emit(Instruction::Jump(head));
        }
        self.land(to_exit);
    }

    fn forget_captures(&mut self, body: &Node, mut groups: Range<u32>) {
        // A group that is the whole body is about to be overwritten, and only a backreference could look in between.
        if matches!(body.kind, Kind::Capture { group, .. } if group == groups.start) && !self.has_backreference {
            groups.start += 1;
        }
        if !groups.is_empty() {
            self.emit(Instruction::Clear {
                start: Register::start_of(groups.start),
                end: Register::start_of(groups.end),
            });
        }
    }

    fn look(&mut self, body: &'tree Node, direction: Direction, negated: bool) {
        if let Some(set) = body.as_set() {
            let class = self.class(set);
            self.emit(Instruction::Peek { class, direction, negated });
            return;
        }
        let outer_direction = std::mem::replace(&mut self.direction, direction);
        let state = self.registers(2);
        let entry = self.emit(Instruction::EnterLook { state, end: PENDING });
        let on_failure = negated.then(|| self.fork(body.opening.before(Guard::ALWAYS), Guard::ALWAYS));
        self.node(body, Guard::ALWAYS);
        self.emit(if negated { Instruction::RejectLook(state) } else { Instruction::AcceptLook(state) });
        self.land(on_failure.into_iter().chain([entry]));
        self.direction = outer_direction;
    }
}
