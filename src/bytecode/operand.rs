//! An instruction as the compiler builds it and the linker reads it: an opcode, its operands and its result.

use super::{Opcode, meta::MAX_OPERANDS};

/// A slot of the current frame. The first five hold the frame's header, and the parameters follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Reg(pub u16);

impl Reg {
    /// The context that the running closure captured. A function keeps its own contexts in ordinary registers.
    pub const CONTEXT: Reg = Reg(2);
    /// The running closure. Never written.
    pub const CALLEE: Reg = Reg(3);
    /// The receiver, or the hole in a derived constructor until it has called `super()`.
    pub const THIS: Reg = Reg(4);
    /// The first parameter, and so also the size of the header.
    pub const FIRST_ARGUMENT: Reg = Reg(5);
    /// The most slots that one frame may have.
    pub const MAX_FRAME_SIZE: usize = 65_000;

    /// The register `distance` slots further up.
    pub const fn plus(self, distance: u16) -> Reg {
        Reg(self.0 + distance)
    }
}

/// An index into a body's constant pool.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ConstId(pub u32);

/// An index into a body's nested functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FunctionId(pub u32);

/// A jump target. In a finished body it is the index of an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label(pub u32);

/// Where an `In<..>` operand comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Src {
    Reg(Reg),
    /// A register that nothing reads after this instruction. Only the assembler sees this: it stores `Acc` or `Reg`.
    Temp(Reg),
    /// The result of the instruction just before, which must be the only way to get here.
    Acc,
    /// A slot of the context that a register holds.
    Ctx(Reg, u16),
    Int(i32),
    /// A primitive from the constant pool.
    Const(ConstId),
    Undefined,
}

impl From<Reg> for Src {
    fn from(register: Reg) -> Src {
        Src::Reg(register)
    }
}

/// Where a result goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dst {
    /// The opcode has no result, or nothing wants it.
    None,
    /// To a register, and to the accumulator as well.
    Reg(Reg),
    Acc,
    /// Jump if the result, as a boolean, equals `when`.
    Branch {
        when: bool,
        target: Label,
    },
}

impl From<Reg> for Dst {
    fn from(register: Reg) -> Dst {
        Dst::Reg(register)
    }
}

/// A run of consecutive registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Regs {
    pub first: Reg,
    pub count: u16,
}

/// The arguments of a call. The callee's frame starts at `base`, so the call clobbers every register from there up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Args {
    pub base: Reg,
    pub count: u16,
    /// With `Some`, the call itself copies its `count` arguments from these registers, each of which is either that
    /// argument's own slot or outside the callee's frame. With `None`, the arguments are in their slots already.
    pub sources: Option<[Reg; Args::MAX_COPIED]>,
}

impl Args {
    /// The most arguments that a call can copy by itself.
    pub const MAX_COPIED: usize = 4;

    /// The slot in which the callee finds argument number `index`.
    pub const fn slot(base: Reg, index: u16) -> Reg {
        base.plus(Reg::FIRST_ARGUMENT.0 + index)
    }
}

/// One operand. The opcode's [`Role`](super::meta::Role) for it says which variant it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Src(Src),
    /// A `Num`, or a `Flag` as 0 or 1.
    Num(u32),
    /// A `Name` or a `Literal`.
    Const(ConstId),
    Function(FunctionId),
    Target(Label),
    Regs(Regs),
    Args(Args),
}

/// One instruction. The generator writes a typed constructor for each opcode, such as `Instr::get_property`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instr {
    pub opcode: Opcode,
    pub dst: Dst,
    operands: [Operand; MAX_OPERANDS],
}

impl Instr {
    /// An instruction with these operands, in the order of the opcode's template.
    pub fn new(opcode: Opcode, dst: Dst, given: &[Operand]) -> Instr {
        debug_assert_eq!(given.len(), opcode.info().operands.len());
        let mut operands = [Operand::Num(0); MAX_OPERANDS];
        operands[..given.len()].copy_from_slice(given);
        Instr { opcode, dst, operands }
    }

    pub fn operands(&self) -> &[Operand] {
        &self.operands[..self.opcode.info().operands.len()]
    }

    pub fn operands_mut(&mut self) -> &mut [Operand] {
        &mut self.operands[..self.opcode.info().operands.len()]
    }
}
