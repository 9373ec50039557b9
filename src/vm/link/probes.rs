//! What the linker adds to a function for the instruction limit and for the tools.
//!
//! A probe is an instruction that no stored body holds. It stands before a stored instruction, and counts as part of
//! that one, so a jump to the instruction runs its probes too.

use std::cell::Cell;

use super::charges;
use crate::bytecode::meta::{FormId, Kind as OperandKind, OperandInfo, ResultKind, Role};
use crate::bytecode::{Body, Dst, Instr, Opcode, Operand, Src};
use crate::runtime::prelude::*;
use crate::vm::tooling::FunctionTools;

/// A body's instructions, each with its form.
pub type Decoded = [(FormId, Instr)];

pub(super) struct Probe {
    /// The index of the stored instruction that it stands before.
    pub before: usize,
    pub form: FormId,
    pub instruction: Instr,
    /// The cache of a `Count`.
    pub counter: Option<Counter>,
}

impl Probe {
    pub fn new(before: usize, instruction: Instr) -> Probe {
        Probe { before, form: form_of(&instruction), instruction, counter: None }
    }
}

/// A block whose runs a tool wants counted.
pub struct CountedBlock {
    /// The index of its first instruction.
    pub start: usize,
    pub runs: *const Cell<u64>,
}

/// The cache of a `Count`.
///
/// `Count` has many copies of its handler, so that the processor can predict the jump out of each. The cache holds the
/// address of the count less the number of the copy. To add that again costs nothing, and keeps the linker from merging
/// the copies.
#[derive(Clone, Copy)]
pub struct Counter(*const Cell<u64>);
trace_fields!(Counter {});

impl Counter {
    /// A copy is chosen by two operands, which take this many values.
    const LOW_COPIES: u32 = 8;
    const HIGH_COPIES: u32 = 4;

    #[inline(always)]
    fn copy_number(low: u32, high: u32) -> usize {
        (Counter::LOW_COPIES * high + low) as usize
    }

    #[inline(always)]
    pub fn increment(&self, low: u32, high: u32) {
        // SAFETY: the linker wrote the cache for this copy, from a count that the linked code keeps alive.
        let count = unsafe { &*self.0.wrapping_add(Counter::copy_number(low, high)) };
        count.set(count.get().wrapping_add(1));
    }
}

/// How a value leaves a frame.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Leaving {
    Return,
    Throw,
    Yield,
    Await,
}

impl Leaving {
    pub const ALL: [Leaving; 4] = [Leaving::Return, Leaving::Throw, Leaving::Yield, Leaving::Await];

    /// How an instruction leaves its frame, if it does, and with which of its operands.
    fn by(instruction: &Instr) -> Option<(Leaving, Src)> {
        let (how, operand) = match instruction.opcode {
            Opcode::Ret => (Leaving::Return, 0),
            Opcode::FinishCoroutine => (Leaving::Return, 1),
            Opcode::FailCoroutine => (Leaving::Throw, 1),
            Opcode::YieldValue => (Leaving::Yield, 1),
            Opcode::AwaitValue => (Leaving::Await, 1),
            Opcode::InitialYield => return Some((Leaving::Yield, Src::Undefined)),
            _ => return None,
        };
        let Operand::Src(value) = instruction.operands()[operand] else { return None };
        Some((how, value))
    }
}

impl Vm {
    /// Whether functions may get probes, for which the linker needs all of their instructions at once.
    pub(super) fn adds_probes(&self) -> bool {
        self.tools.is_some() || self.is_metered()
    }
}

/// The probes of a function, in order. `Begin` is not among them: it comes before all that a jump can reach.
pub(super) fn plan(vm: &Vm, tools: Option<&dyn FunctionTools>, body: &Body, code: &Decoded) -> Vec<Probe> {
    let observes_calls = tools.is_some_and(|tools| tools.observes_calls());
    // The probes before one instruction run in the order in which they are added here.
    let mut probes = Vec::new();
    if observes_calls {
        add_resumptions(&mut probes, code);
    }
    if vm.is_metered() {
        for charge in charges::plan(body, code) {
            probes.push(Probe::new(charge.before, Instr::charge(charge.cost)));
        }
    }
    if let Some(tools) = tools {
        add_counts(&mut probes, &tools.counted_blocks(), code);
    }
    if observes_calls {
        add_ends(&mut probes, code);
    }
    probes.sort_by_key(|probe| probe.before);
    probes
}

/// A coroutine goes on after the instruction that suspended it; or, if it is told to return, at that one's target.
fn add_resumptions(probes: &mut Vec<Probe>, code: &Decoded) {
    let mut add = |before| probes.push(Probe::new(before, Instr::resumed(Dst::Acc, accumulator_for(code, before))));
    for (index, (_, instruction)) in code.iter().enumerate() {
        if suspends(instruction) {
            if let Some(target) = instruction.target() {
                add(target.0 as usize);
            }
            add(index + 1);
        }
    }
}

fn add_counts(probes: &mut Vec<Probe>, blocks: &[CountedBlock], code: &Decoded) {
    // Neighbouring blocks get different copies, and so, mostly, do the first blocks of different functions.
    let first_number = blocks.first().map_or(0, |block| block.runs.addr() / size_of::<[u64; 3]>());
    for (offset, block) in blocks.iter().enumerate() {
        let number = (first_number + offset) as u32;
        let low = number % Counter::LOW_COPIES;
        let high = number / Counter::LOW_COPIES % Counter::HIGH_COPIES;
        let count = Instr::count(Dst::Acc, accumulator_for(code, block.start), low, high);
        let counter = Counter(block.runs.wrapping_sub(Counter::copy_number(low, high)));
        probes.push(Probe { counter: Some(counter), ..Probe::new(block.start, count) });
    }
}

fn add_ends(probes: &mut Vec<Probe>, code: &Decoded) {
    for (index, (_, instruction)) in code.iter().enumerate() {
        if let Some((how, value)) = Leaving::by(instruction) {
            probes.push(Probe::new(index, Instr::end(Dst::Acc, value, how as u32)));
        }
    }
}

/// The form of a probe, whose template has one for every operand that it may be given.
fn form_of(probe: &Instr) -> FormId {
    let operands = probe.operands().iter().zip(probe.opcode.info().operands);
    let kinds: Vec<_> = operands.map(|(operand, declared)| kind_of(operand, declared)).collect();
    let result = if probe.dst == Dst::Acc { ResultKind::Acc } else { ResultKind::None };
    probe.opcode.select(&kinds, result).unwrap_or_else(|| unreachable!("{probe} has no form"))
}

fn kind_of(operand: &Operand, declared: &OperandInfo) -> OperandKind {
    match *operand {
        Operand::Src(Src::Reg(_) | Src::Temp(_)) => OperandKind::Reg,
        Operand::Src(Src::Acc) => OperandKind::Acc,
        Operand::Src(Src::Int(_)) => OperandKind::Imm,
        Operand::Src(Src::Const(_)) => OperandKind::Const,
        Operand::Src(Src::Undefined) => OperandKind::Undefined,
        Operand::Num(number) => {
            let exact = u8::try_from(number).ok().map(OperandKind::Exactly);
            exact.filter(|exact| declared.kinds.contains(exact)).unwrap_or(OperandKind::Any)
        }
        _ => OperandKind::Any,
    }
}

/// What a probe before the instruction at `index` must pass on: the accumulator, if that instruction reads it.
fn accumulator_for(code: &Decoded, index: usize) -> Src {
    let reader = code[index..].iter().map(|(_, instruction)| instruction).find(|next| next.opcode != Opcode::Poll);
    match reader {
        Some(reader) if reader.operands().contains(&Operand::Src(Src::Acc)) => Src::Acc,
        _ => Src::Undefined,
    }
}

/// Whether the instruction suspends a coroutine.
pub fn suspends(instruction: &Instr) -> bool {
    instruction.roles().any(|(role, _)| role == Role::Live)
}

/// Whether the function starts with an instruction that a caller may skip.
pub fn coerces_this(code: &Decoded) -> bool {
    let (_, first) = &code[0];
    first.opcode == Opcode::CoerceThis
}

/// For each instruction, and for the end, whether a basic block starts there. The accumulator is dead at every start.
pub fn block_starts(body: &Body, code: &Decoded) -> Vec<bool> {
    crate::bytecode::BlockStarts::of(body, code).into_flags()
}
