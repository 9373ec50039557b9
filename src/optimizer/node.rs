//! One instruction of a routine, with what the optimiser keeps beside it.

use std::ops::Range;

use smallvec::SmallVec;

use super::ssa::ValueId;
use crate::bytecode::meta::{Kind, Role};
use crate::bytecode::{Dst, Instr, Label, Operand, Reg, Regs, Src};

/// A register that a node reads, and the SSA value that it finds there.
#[derive(Clone, Copy)]
pub struct Read {
    pub register: Reg,
    pub value: ValueId,
}

/// The last three fields are filled in when the SSA form is built.
#[derive(Clone)]
pub struct Node {
    pub instr: Instr,
    /// The offset in the source that a stack trace shows.
    pub position: u32,
    /// The part of the source that an error message quotes, such as `user.save`.
    pub subject: Option<Range<u32>>,
    /// Where the instruction's exceptions go, if it can throw and is inside a `try`.
    pub handler: Option<Label>,
    pub removed: bool,
    /// The reads, in the order of the operands.
    pub reads: SmallVec<[Read; 3]>,
    /// The value that is written to the result register.
    pub result: Option<ValueId>,
    /// The value that is written to the first register of [`Node::written_run`]. The others are numbered on from it.
    pub first_run_value: ValueId,
}

impl Node {
    /// The value that the node reads from `register`, if it reads that register.
    pub fn value_in(&self, register: Reg) -> Option<ValueId> {
        let read = self.reads.iter().find(|read| read.register == register)?;
        Some(read.value)
    }

    /// The value that the node reads through `operand`, if that is a register.
    pub fn value_of(&self, operand: Src) -> Option<ValueId> {
        self.value_in(operand.register()?)
    }

    /// The operands whose role is `In`.
    pub fn sources(&self) -> impl Iterator<Item = Src> {
        self.instr.operands().iter().filter_map(|operand| match operand {
            Operand::Src(source) => Some(*source),
            _ => None,
        })
    }

    pub fn result_register(&self) -> Option<Reg> {
        if let Dst::Reg(register) = self.instr.dst { Some(register) } else { None }
    }

    /// The run of registers that the node writes besides its result. For most opcodes it is empty.
    pub fn written_run(&self) -> Regs {
        for (role, operand) in self.instr.roles() {
            if let Operand::Regs(run) = operand
                && matches!(role, Role::RegsOut | Role::RegsInOut)
            {
                return run;
            }
        }
        Regs { first: Reg(0), count: 0 }
    }

    /// Every register that the node writes: those of its run, and then its result.
    pub fn written_registers(&self) -> impl Iterator<Item = Reg> + use<> {
        self.written_run().iter().chain(self.result_register())
    }

    /// The values that the node writes to [`Node::written_registers`], in the same order.
    pub fn written_values(&self) -> impl Iterator<Item = ValueId> + use<> {
        let first = self.first_run_value.0;
        let run = first..first + u32::from(self.written_run().count);
        run.map(ValueId).chain(self.result)
    }

    /// The register from which all upwards lose their contents: a call lays its callee's frame over them, and a
    /// suspension does not save them.
    pub fn clobbers_from(&self) -> Option<Reg> {
        for (role, operand) in self.instr.roles() {
            match operand {
                Operand::Args(args) => return Some(args.base),
                Operand::Num(live) if role == Role::Live => return Some(Reg(live as u16)),
                _ => {}
            }
        }
        None
    }

    /// Whether `register` may hold something else once the node has run.
    pub fn may_change(&self, register: Reg) -> bool {
        let run = self.written_run();
        self.result_register() == Some(register)
            || (run.first..run.first.plus(run.count)).contains(&register)
            || self.clobbers_from().is_some_and(|lowest| register >= lowest)
    }

    /// Whether the opcode has a form with `operand` as its operand number `index`. If it has none, the assembler would
    /// have to add an instruction that loads the operand.
    pub fn accepts(&self, index: usize, operand: Src) -> bool {
        let info = self.instr.opcode.info();
        // The assembler swaps a constant to the right of an opcode that has a mirror.
        let index = if operand.is_constant() && info.mirror.is_some() { 1 } else { index };
        let kinds = info.operands[index].kinds;
        match operand {
            Src::Reg(_) | Src::Temp(_) | Src::Acc => true,
            Src::Ctx(..) => kinds.contains(&Kind::Ctx),
            // The operand is a constant, and few opcodes have a form with two.
            _ if self.sources().any(|other| other.is_constant()) => false,
            Src::Int(_) if kinds.contains(&Kind::Imm) => true,
            Src::Undefined if kinds.contains(&Kind::Undefined) => true,
            _ => kinds.contains(&Kind::Const),
        }
    }
}
