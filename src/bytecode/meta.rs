//! What the generator knows about each opcode, as tables.
//!
//! A template declares one or more *opcodes*. An opcode with one [`Kind`] chosen for each operand, and one
//! [`ResultKind`], is a *form*. A form has a generic handler, and one more for each *state* that applies to it.

#[path = "../../vm_gen/vocabulary.rs"]
mod vocabulary;

pub use self::vocabulary::*;
use super::{FORMS, OPCODES, Opcode, SELECTOR};

bitflags::bitflags! {
    /// What an opcode may do besides reading its operands and writing its result.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Effects: u8 {
        const MAY_THROW = 1;
        /// May run script: a call, a getter or `valueOf`.
        const MAY_CALL = 2;
        const JUMPS = 4;
        /// Never continues with the next instruction.
        const ENDS_BLOCK = 8;
        /// Has no effect but its result.
        const PURE = 16;
        /// Is pure if its operands are numbers.
        const NUMERIC = 32;
    }

    /// A set of values, by their type.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Types: u16 {
        // The unions come first, so that `iter_names` prefers them to their parts.
        const ANY = Types::VALUE.bits() | Types::HOLE.bits();
        /// Whatever script can see.
        const VALUE = Types::PRIMITIVE.bits() | Types::OBJECT.bits();
        const PRIMITIVE = (1 << 10) - 1;
        const NUMBER = Types::WHOLE.bits() | 4;
        /// A safe integer or -0, stored either way.
        const WHOLE = Types::INT.bits() | 2;
        /// A number that is stored as an int32.
        const INT = 1;
        const BOOLEAN = Types::FALSE.bits() | Types::TRUE.bits();
        const FALSE = 1 << 3;
        const TRUE = 1 << 4;
        const UNDEFINED = 1 << 5;
        const NULL = 1 << 6;
        const STRING = 1 << 7;
        const SYMBOL = 1 << 8;
        const BIGINT = 1 << 9;
        /// An object, or one of the engine's own cells.
        const OBJECT = 1 << 10;
        const HOLE = 1 << 11;
    }
}

#[derive(Debug)]
pub struct OperandInfo {
    pub name: &'static str,
    pub role: Role,
    /// The kinds that the template lists. A pruning rule may still rule out a combination of them.
    pub kinds: &'static [Kind],
}

#[derive(Debug)]
pub struct OpcodeInfo {
    pub name: &'static str,
    pub doc: &'static str,
    /// The template's file and line, as `vm_def/call.rs:12`.
    pub origin: &'static str,
    pub operands: &'static [OperandInfo],
    pub results: &'static [ResultKind],
    pub effects: Effects,
    /// What it may write to its result and to its runs of registers.
    pub gives: Types,
    /// If its last `In` operand is one of these, it does nothing but give that back.
    pub passes: Types,
    /// Whether it has handlers for operands that are proved to be int32s.
    pub provable: bool,
    /// The opcode that gives the same result with the two operands swapped, when one of them is a constant. An
    /// opcode that has one has no forms with a constant on the left.
    pub mirror: Option<Opcode>,
    /// The opcode's forms are `first_form..first_form + form_count`; there are at most 256.
    pub first_form: u16,
    pub form_count: u16,
    /// Where the opcode's rows start in the selector table.
    pub(super) selector: u16,
}

/// An index into the table of forms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FormId(pub u16);

#[derive(Debug)]
pub struct Form {
    pub opcode: Opcode,
    /// One kind for each operand, then padding.
    pub kinds: [Kind; MAX_OPERANDS],
    pub result: ResultKind,
}

impl FormId {
    pub fn info(self) -> &'static Form {
        &FORMS[usize::from(self.0)]
    }
}

impl Opcode {
    pub fn info(self) -> &'static OpcodeInfo {
        &OPCODES[self as usize]
    }

    /// The selector: the form that takes operands of these kinds, if the opcode has one.
    pub fn select(self, kinds: &[Kind], result: ResultKind) -> Option<FormId> {
        let info = self.info();
        let mut row = 0;
        for (operand, kind) in info.operands.iter().zip(kinds) {
            row = row * operand.kinds.len() + operand.kinds.iter().position(|listed| listed == kind)?;
        }
        row = row * info.results.len() + info.results.iter().position(|listed| *listed == result)?;
        let form = SELECTOR[usize::from(info.selector) + row];
        (form != u16::MAX).then_some(FormId(form))
    }
}
