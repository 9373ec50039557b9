//! An instruction as the compiler builds it and the linker reads it: an opcode, its operands and its result.

use super::Opcode;
use super::meta::{Effects, MAX_OPERANDS, Role};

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
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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

impl Src {
    /// The register that holds the value itself, if one does.
    pub fn register(self) -> Option<Reg> {
        match self {
            Src::Reg(register) | Src::Temp(register) => Some(register),
            _ => None,
        }
    }

    /// The same operand, for a use that is not the last.
    pub fn kept(self) -> Src {
        self.register().map_or(self, Src::Reg)
    }

    pub fn is_constant(self) -> bool {
        matches!(self, Src::Int(_) | Src::Const(_) | Src::Undefined)
    }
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

impl Regs {
    pub fn iter(self) -> impl Iterator<Item = Reg> {
        (self.first.0..self.first.0 + self.count).map(Reg)
    }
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

impl Operand {
    /// One more than the highest register that the operand touches, or zero.
    pub fn register_limit(self) -> usize {
        let after = |first: Reg, count: u16| usize::from(first.0) + usize::from(count);
        match self {
            Operand::Src(Src::Reg(register) | Src::Temp(register) | Src::Ctx(register, _)) => after(register, 1),
            Operand::Regs(Regs { first, count }) => after(first, count),
            Operand::Args(Args { base, count, .. }) => after(base, count) + usize::from(Reg::FIRST_ARGUMENT.0),
            _ => 0,
        }
    }
}

/// One instruction. The generator writes a typed constructor for each opcode, such as `Instr::get_property`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instr {
    pub opcode: Opcode,
    pub dst: Dst,
    /// The optimiser has proved that every `In` operand is stored as an int32. The verifier cannot check it.
    pub proved: bool,
    operands: [Operand; MAX_OPERANDS],
}

impl Instr {
    /// An instruction with these operands, in the order of the opcode's template.
    pub fn new(opcode: Opcode, dst: Dst, given: &[Operand]) -> Instr {
        debug_assert_eq!(given.len(), opcode.info().operands.len());
        let mut operands = [Operand::Num(0); MAX_OPERANDS];
        operands[..given.len()].copy_from_slice(given);
        Instr { opcode, dst, proved: false, operands }
    }

    pub fn operands(&self) -> &[Operand] {
        &self.operands[..self.opcode.info().operands.len()]
    }

    pub fn operands_mut(&mut self) -> &mut [Operand] {
        &mut self.operands[..self.opcode.info().operands.len()]
    }

    /// Where the instruction may jump. None has more than one such place.
    pub fn target(&self) -> Option<Label> {
        match self.dst {
            Dst::Branch { target, .. } => Some(target),
            _ if !self.opcode.info().effects.contains(Effects::JUMPS) => None,
            _ => self
                .operands
                .iter()
                .find_map(|operand| if let Operand::Target(it) = operand { Some(*it) } else { None }),
        }
    }

    pub fn target_mut(&mut self) -> Option<&mut Label> {
        if let Dst::Branch { target, .. } = &mut self.dst {
            return Some(target);
        }
        self.opcode.info().effects.contains(Effects::JUMPS).then_some(())?;
        self.operands.iter_mut().find_map(|operand| match operand {
            Operand::Target(target) => Some(target),
            _ => None,
        })
    }

    /// One more than the highest register that the instruction touches, or zero.
    pub fn register_limit(&self) -> usize {
        let result = if let Dst::Reg(register) = self.dst { usize::from(register.0) + 1 } else { 0 };
        self.operands().iter().map(|operand| operand.register_limit()).fold(result, usize::max)
    }

    /// The operands, each with its role.
    pub fn roles(&self) -> impl Iterator<Item = (Role, Operand)> {
        self.opcode.info().operands.iter().map(|declared| declared.role).zip(self.operands.iter().copied())
    }

    /// Gives `visit` the register of each read, in the order of the operands.
    pub fn each_read(&self, mut visit: impl FnMut(Reg)) {
        for (role, operand) in self.roles() {
            match operand {
                Operand::Src(Src::Reg(register) | Src::Temp(register) | Src::Ctx(register, _)) => visit(register),
                Operand::Regs(run) if role != Role::RegsOut => run.iter().for_each(&mut visit),
                Operand::Args(Args { count, sources: Some(sources), .. }) => {
                    sources.into_iter().take(count.into()).for_each(&mut visit);
                }
                Operand::Args(Args { base, count, .. }) => (0..count).for_each(|index| visit(Args::slot(base, index))),
                _ => {}
            }
        }
    }

    pub fn reads(&self, register: Reg) -> bool {
        let mut found = false;
        self.each_read(|read| found |= read == register);
        found
    }

    /// Whether it may throw, or let other code run.
    pub fn may_fail(&self) -> bool {
        self.opcode.info().effects.intersects(Effects::MAY_THROW | Effects::MAY_CALL)
    }

    /// Whether control never goes on to the next instruction.
    pub fn ends_block(&self) -> bool {
        self.opcode.info().effects.contains(Effects::ENDS_BLOCK)
    }

    /// How many `Jump`s follow as this instruction's table: none, unless it is a `Switch`.
    pub fn table_len(&self) -> usize {
        match (self.opcode, self.operands().last()) {
            (Opcode::Switch, Some(&Operand::Num(count))) => count as usize + 1,
            _ => 0,
        }
    }
}
