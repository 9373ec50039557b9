//! What the generator knows about each opcode, as tables.
//!
//! A template declares one or more *opcodes*. An opcode with one [`Kind`] chosen for each operand, and one
//! [`ResultKind`], is a *form*. A form has a generic handler, and one more for each *state* that applies to it.

use super::{FORMS, OPCODES, Opcode, SELECTOR};

/// The most operands that a template may have, not counting its cache.
pub const MAX_OPERANDS: usize = 5;

/// What an operand is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A value that is read.
    In,
    /// An unsigned number.
    Num,
    Flag,
    /// A string constant used as a property key.
    Name,
    /// A constant that is not a value, such as a list of keys.
    Literal,
    /// A nested function.
    Func,
    /// A forward jump target; only `LoopBack` may point its target backwards.
    Target,
    /// A run of registers that is read.
    Regs,
    /// A run of registers that is written.
    RegsOut,
    /// A run of registers that is read and written.
    RegsInOut,
    /// Reads the arguments, and clobbers every register from the window's base up.
    Args,
}

/// How one form of an opcode receives an operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Reg,
    Acc,
    Imm,
    Const,
    Ctx,
    Undefined,
    /// A `Num` whose value is compiled into the handler.
    Exactly(u8),
    /// This many arguments, which the handler copies into the window.
    Copied(u8),
    /// Any number of arguments, already in the window.
    Placed,
    /// An operand that the handler reads as it is stored.
    Any,
}

/// What one form of an opcode does with its result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ResultKind {
    None,
    Reg,
    Acc,
    IfTrue,
    IfFalse,
    /// Like `IfTrue`, but backwards, and so with an interrupt poll.
    LoopIfTrue,
    LoopIfFalse,
}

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
