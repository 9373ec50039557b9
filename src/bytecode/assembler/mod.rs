//! Turns the compiler's instructions into a stored body.
//!
//! The compiler may put any `Src` in any `In` operand and ask for any `Dst`. [`flow`] tidies the jumps, and
//! [`legalize`] then finds each instruction a form, from the opcode metadata alone, and places the accumulator.
//! An instruction takes some twenty times the memory until it is encoded, so a long body is encoded in parts.

mod flow;
mod legalize;
mod pool;

use std::mem::take;
use std::ops::Range;
use std::sync::Arc;

use self::legalize::Legalized;
use self::pool::Pool;
use super::encoding::Code;
use super::positions::{Origin, PositionWriter};
use super::{Args, Body, ConstId, Constant, Function, FunctionId, Instr, Label, Reg, Src, TryRange, verify};
use crate::platform::pages;

/// About what the pool can take while it doubles, for each item that has been emitted.
const POOL_BYTES_PER_ITEM: usize = 96;

/// How many instructions are worth encoding as a part.
const PART: usize = 1 << 12;

/// The most instructions in a body. It keeps their indices, and the offsets in the table of positions, within 32 bits.
const MAX_INSTRUCTIONS: usize = 1 << 27;

/// Why a body cannot be stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TooLarge {
    /// It would need more than `Reg::MAX_FRAME_SIZE` registers.
    Frame,
    /// It would have more than `MAX_INSTRUCTIONS`.
    Code,
    /// The system refused the memory for its instructions.
    Memory,
}

/// Which kinds of operand the assembler uses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Operands {
    #[default]
    Specialised,
    /// Only registers, wherever the opcode allows. It serves to measure what the other kinds are worth.
    Registers,
}

#[derive(Clone)]
struct Item {
    instr: Instr,
    origin: Origin,
}

#[derive(Default)]
pub struct Assembler {
    items: Vec<Item>,
    /// The index of the item at which each label is bound.
    labels: Vec<u32>,
    try_ranges: Vec<TryRange>,
    pool: Pool,
    functions: Vec<Arc<Function>>,
    position: u32,
    operands: Operands,
    encoded: Encoded,
}

/// The parts that are finished. Their labels are instruction indices.
#[derive(Default)]
struct Encoded {
    code: Code,
    positions: PositionWriter,
    try_ranges: Vec<TryRange>,
    frame_size: usize,
    too_large: Option<TooLarge>,
}

impl Assembler {
    /// An assembler for another version of `body`, in which constants and functions keep their numbers.
    pub fn for_version_of(body: &Body, operands: Operands) -> Assembler {
        let (pool, functions) = (Pool::of(&body.constants), body.functions.to_vec());
        Assembler { pool, functions, operands, ..Assembler::default() }
    }

    /// Sets the source position of the instructions that follow.
    pub fn set_position(&mut self, position: u32) {
        self.position = position;
    }

    pub fn emit(&mut self, instr: Instr) {
        self.push(Item { instr, origin: Origin { position: self.position, subject: None } });
    }

    /// Has the error messages of the latest instruction quote the source text `subject`.
    pub fn set_last_subject(&mut self, subject: Range<u32>) {
        if let Some(item) = self.items.last_mut() {
            item.origin.subject = Some(subject);
        }
    }

    /// Emits an instruction whose error messages quote the source text `subject`.
    pub fn emit_about(&mut self, instr: Instr, subject: Range<u32>) {
        self.push(Item { instr, origin: Origin { position: self.position, subject: Some(subject) } });
    }

    #[inline(always)]
    fn push(&mut self, item: Item) {
        if self.items.len() < self.items.capacity() || self.grow() {
            self.items.push(item);
        }
    }

    /// Makes room for more items, unless the body is lost. One statement, such as a literal, can have millions.
    #[cold]
    fn grow(&mut self) -> bool {
        let length = self.items.len();
        let more = if length < PART { (3 * length).max(64) } else { length / 4 };
        // The constants grow along with the items, and cannot fail to.
        let has_room_for_constants = || length < PART || pages::are_available(length * POOL_BYTES_PER_ITEM);
        if self.encoded.too_large.is_none() && !(self.items.try_reserve_exact(more).is_ok() && has_room_for_constants())
        {
            self.encoded.too_large = Some(TooLarge::Memory);
        }
        self.encoded.too_large.is_none()
    }

    /// Emits a `Copy`, unless the value is there already.
    pub fn copy(&mut self, dst: Reg, value: impl Into<Src>) {
        let value = value.into();
        if value.register() != Some(dst) {
            self.emit(Instr::copy(dst, value));
        }
    }

    pub fn jump(&mut self, target: Label) {
        self.emit(Instr::jump(target));
    }

    /// A label that must be bound before `finish`, if anything refers to it.
    pub fn label(&mut self) -> Label {
        self.labels.push(u32::MAX);
        Label(self.labels.len() as u32 - 1)
    }

    pub fn bind(&mut self, label: Label) {
        self.labels[label.0 as usize] = self.items.len() as u32;
    }

    /// A label for the next instruction.
    pub fn here(&mut self) -> Label {
        let label = self.label();
        self.bind(label);
        label
    }

    /// Replaces the instruction at `label`, for an operand that was not known when it was emitted.
    pub fn replace(&mut self, label: Label, instr: Instr) {
        if self.encoded.too_large.is_none() {
            self.items[self.labels[label.0 as usize] as usize].instr = instr;
        }
    }

    /// Inner ranges must be added before the ranges that hold them.
    pub fn add_try_range(&mut self, range: TryRange) {
        self.try_ranges.push(range);
    }

    pub fn constant(&mut self, constant: Constant) -> ConstId {
        if self.takes_any_constant() { ConstId(0) } else { self.pool.add(constant) }
    }

    /// The constant for a string.
    pub fn name(&mut self, name: &str) -> ConstId {
        if self.takes_any_constant() { ConstId(0) } else { self.pool.add_string(name) }
    }

    /// A body that is lost is never run, so the pool need not grow.
    fn takes_any_constant(&self) -> bool {
        self.encoded.too_large.is_some() && !self.constants().is_empty()
    }

    pub fn constants(&self) -> &[Constant] {
        self.pool.constants()
    }

    /// The cheapest operand for a primitive.
    pub fn value(&mut self, constant: Constant) -> Src {
        match constant {
            Constant::Undefined => Src::Undefined,
            Constant::Number(number) if f64::from(number as i32).to_bits() == number.to_bits() => {
                Src::Int(number as i32)
            }
            _ => Src::Const(self.constant(constant)),
        }
    }

    pub fn function(&mut self, function: Arc<Function>) -> FunctionId {
        self.functions.push(function);
        FunctionId(self.functions.len() as u32 - 1)
    }

    /// The `Args` that pass `values` in the window at `base`, after copying there whatever the call cannot fetch by
    /// itself. A register among the values must be below `base`, or that argument's own slot.
    pub fn arguments(&mut self, base: Reg, values: &[Src]) -> Args {
        let count = values.len() as u16;
        let mut sources = [Reg(0); Args::MAX_COPIED];
        let mut in_place = count > 0;
        for (index, &value) in (0..).zip(values) {
            let slot = Args::slot(base, index);
            let source = value.register().filter(|_| values.len() <= Args::MAX_COPIED).unwrap_or_else(|| {
                self.copy(slot, value);
                slot
            });
            in_place &= source == slot;
            if let Some(entry) = sources.get_mut(usize::from(index)) {
                *entry = source;
            }
        }
        Args { base, count, sources: (!in_place).then_some(sources) }
    }

    /// Says that every label so far is bound and will not be used again, and that nothing is in the registers from
    /// `free` up. If much has been emitted, it is encoded now.
    pub fn end_part(&mut self, free: Reg) {
        if self.items.len() >= PART {
            // It stands where the last labels are bound, and the next part counts its way to a poll from here.
            self.emit(Instr::poll());
            self.encode(free.0.into());
        }
    }

    /// The finished body. The last instruction must end its block.
    pub fn finish(mut self, parameter_count: u16) -> Result<Body, TooLarge> {
        self.encode(usize::from(Reg::FIRST_ARGUMENT.0) + usize::from(parameter_count));
        let Encoded { mut code, positions, try_ranges, frame_size, too_large } = self.encoded;
        if let Some(too_large) = too_large {
            return Err(too_large);
        }
        code.shrink_to_fit();
        let body = Body {
            parameter_count,
            frame_size: frame_size as u16,
            constants: self.pool.into_constants(),
            functions: self.functions.into(),
            try_ranges: try_ranges.into(),
            optimised: Default::default(),
            code,
            positions: positions.finish(),
        };
        debug_assert_eq!(verify(&body), Ok(()));
        Ok(body)
    }

    /// Encodes the items. Their scratch registers are above all that they name, and above the first `in_use`.
    fn encode(&mut self, in_use: usize) {
        let (mut items, mut try_ranges) = (take(&mut self.items), take(&mut self.try_ranges));
        let Encoded { code, positions, frame_size, too_large, try_ranges: all_try_ranges } = &mut self.encoded;
        if too_large.is_some() {
            return;
        }
        let registers = items.iter().map(|item| item.instr.register_limit()).fold(in_use, usize::max);
        if registers > Reg::MAX_FRAME_SIZE - legalize::MAX_SCRATCH {
            *too_large = Some(TooLarge::Frame);
            return;
        }
        // Labels are 32 bits, so this is asked before they are used as well as after instructions are added.
        if items.len() > MAX_INSTRUCTIONS {
            *too_large = Some(TooLarge::Code);
            return;
        }

        relabel(items.iter_mut().map(|item| &mut item.instr), &mut try_ranges, &self.labels);
        let marks = flow::simplify(&mut items, &try_ranges);
        let (scratch, first) = (Reg(registers as u16), code.count as u32);
        let legalized = legalize::run(items, &marks, &mut self.pool, scratch, self.operands, first);
        let Some(Legalized { mut chosen, indices }) = legalized else {
            *too_large = Some(TooLarge::Memory);
            return;
        };
        if code.count + chosen.len() > MAX_INSTRUCTIONS {
            *too_large = Some(TooLarge::Code);
            return;
        }
        relabel(chosen.iter_mut().map(|(_, item)| &mut item.instr), &mut try_ranges, &indices);
        try_ranges.retain(|range| range.start < range.end);
        try_ranges.sort_by_key(|range| range.end);
        all_try_ranges.append(&mut try_ranges);

        if code.bytes.try_reserve(6 * chosen.len()).is_err() {
            *too_large = Some(TooLarge::Memory);
            return;
        }
        *frame_size = registers.max(*frame_size);
        for (index, (form, Item { instr, origin })) in (first..).zip(&chosen) {
            code.push(*form, instr);
            *frame_size = instr.register_limit().max(*frame_size);
            if instr.may_fail() {
                positions.push(index, origin);
            }
        }
    }
}

/// Replaces every label by its entry in `numbers`.
fn relabel<'a>(instrs: impl Iterator<Item = &'a mut Instr>, try_ranges: &'a mut [TryRange], numbers: &[u32]) {
    let bounds = try_ranges.iter_mut().flat_map(|range| [&mut range.start, &mut range.end, &mut range.handler]);
    for label in instrs.filter_map(Instr::target_mut).chain(bounds) {
        label.0 = numbers[label.0 as usize];
    }
}

#[cfg(test)]
mod bounds {
    use super::*;

    #[test]
    fn a_body_has_a_most_instructions() {
        let mut assembler = Assembler::default();
        assembler.encoded.code.count = MAX_INSTRUCTIONS - 1;
        assembler.emit(Instr::ret(Src::Undefined));
        assembler.encode(0);
        assert_eq!(assembler.encoded.too_large, None);
        assembler.emit(Instr::ret(Src::Undefined));
        assert_eq!(assembler.finish(0).err(), Some(TooLarge::Code));
    }
}
