//! The terms that the generator and `bytecode::meta` share. Both include this file.

/// The most operands that a template may have, not counting its cache.
pub const MAX_OPERANDS: usize = 5;

/// What an operand is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A value that is read.
    In,
    /// An unsigned number.
    Num,
    /// A number of registers. The instruction suspends the frame, and only those below that number survive.
    Live,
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
