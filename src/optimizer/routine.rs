//! A body as the passes change it.
//!
//! What the assembler added is taken out again: there are no polls, a backward jump is a plain `Jump`, and a value in
//! the accumulator gets a register of its own. Labels are node indices. Each node names its own handler, so that nodes
//! can be copied and removed with no thought for `try` ranges.

use std::ops::Range;

use smallvec::SmallVec;

use super::ssa::ValueId;
use crate::bytecode::meta::{ResultKind, Role};
use crate::bytecode::{Assembler, Body, Dst, Instr, Label, Opcode, Operand, Operands, Reg, Regs, Src, TryRange};

#[derive(Clone)]
pub struct Node {
    pub instr: Instr,
    pub position: u32,
    pub subject: Option<Range<u32>>,
    /// Where its exceptions go, if it has any and is in a `try`.
    pub handler: Option<Label>,
    pub removed: bool,
    /// In SSA form, the value that each read finds.
    pub inputs: SmallVec<[(Reg, ValueId); 3]>,
    /// In SSA form, the value of its result register.
    pub result: Option<ValueId>,
    /// In SSA form, the first of the values of its `written_run`.
    pub run: ValueId,
}

impl Node {
    /// The value that it reads from `register`.
    pub fn input(&self, register: Reg) -> Option<ValueId> {
        self.inputs.iter().find(|(read, _)| *read == register).map(|&(_, value)| value)
    }

    /// Its `In` operands.
    pub fn sources(&self) -> impl Iterator<Item = Src> {
        self.instr
            .operands()
            .iter()
            .filter_map(|operand| if let Operand::Src(src) = operand { Some(*src) } else { None })
    }

    pub fn result_register(&self) -> Option<Reg> {
        if let Dst::Reg(register) = self.instr.dst { Some(register) } else { None }
    }

    /// The registers that it writes, besides its result.
    pub fn written_run(&self) -> Regs {
        let is_written = |&(role, _): &(Role, Operand)| matches!(role, Role::RegsOut | Role::RegsInOut);
        match self.instr.roles().find(is_written) {
            Some((_, Operand::Regs(run))) => run,
            _ => Regs { first: Reg(0), count: 0 },
        }
    }

    /// The lowest of the registers that do not survive it: those of a call's window, or all that a suspension drops.
    pub fn clobbers_from(&self) -> Option<Reg> {
        self.instr.roles().find_map(|operand| match operand {
            (_, Operand::Args(args)) => Some(args.base),
            (Role::Live, Operand::Num(live)) => Some(Reg(live as u16)),
            _ => None,
        })
    }

    /// Whether `register` may hold something else after it.
    pub fn disturbs(&self, register: Reg) -> bool {
        let run = self.written_run();
        self.result_register() == Some(register)
            || (run.first..run.first.plus(run.count)).contains(&register)
            || self.clobbers_from().is_some_and(|lowest| register >= lowest)
    }
}

pub struct Routine {
    pub nodes: Vec<Node>,
    /// It has the constants, and no instructions until the end.
    pub asm: Assembler,
    pub parameter_count: u16,
    pub register_count: usize,
    /// Whether any pass has found something to do.
    pub changed: bool,
}

impl Routine {
    pub fn decode(body: &Body, operands: Operands) -> Routine {
        let accumulator = Reg(body.frame_size);
        let mut nodes = Vec::with_capacity(body.instruction_count());
        let mut last_result = Src::Acc;
        for (((_, mut instr), (position, subject)), handler) in
            body.instructions().zip(body.origins()).zip(handlers(body))
        {
            let position = position.unwrap_or(0);
            let removed = instr.opcode == Opcode::Poll;
            if instr.opcode == Opcode::LoopBack {
                instr.opcode = Opcode::Jump;
            }
            for operand in instr.operands_mut().iter_mut().filter(|operand| **operand == Operand::Src(Src::Acc)) {
                *operand = Operand::Src(last_result);
            }
            if instr.dst == Dst::Acc && instr.opcode.info().results.contains(&ResultKind::Reg) {
                instr.dst = Dst::Reg(accumulator);
            }
            match instr.dst {
                Dst::Reg(register) => last_result = register.into(),
                Dst::Acc => last_result = Src::Acc,
                _ => {}
            }
            let (handler, inputs) = (handler.filter(|_| instr.may_fail()), SmallVec::new());
            nodes.push(Node { instr, position, subject, handler, removed, inputs, result: None, run: ValueId(0) });
        }
        Routine {
            nodes,
            asm: Assembler::for_version_of(body, operands),
            parameter_count: body.parameter_count,
            register_count: usize::from(body.frame_size) + 1,
            changed: false,
        }
    }

    pub fn remove(&mut self, index: usize) {
        self.nodes[index].removed = true;
        self.changed = true;
    }

    /// Gives a node another instruction, which may read what the old one read, and the registers of `more`.
    pub fn replace(&mut self, index: usize, instr: Instr, more: &[(Reg, ValueId)]) {
        let node = &mut self.nodes[index];
        let old = std::mem::take(&mut node.inputs);
        instr.each_read(|register| node.inputs.extend(more.iter().chain(&old).find(|it| it.0 == register).copied()));
        node.instr = instr;
        self.changed = true;
    }

    /// Makes a node a `Copy` of `value`.
    pub fn replace_by_copy(&mut self, index: usize, value: Src) {
        self.replace(index, Instr::copy(self.nodes[index].instr.dst, value), &[]);
    }

    /// `None` if the result needs too large a frame.
    pub fn assemble(self) -> Option<Body> {
        let Routine { nodes, mut asm, parameter_count, .. } = self;
        let labels: Vec<_> = (0..=nodes.len()).map(|_| asm.label()).collect();
        let mut ranges: Vec<TryRange> = Vec::new();
        let mut open = None;
        for (index, node) in nodes.into_iter().enumerate() {
            asm.bind(labels[index]);
            if node.removed {
                continue;
            }
            if node.instr.may_fail() {
                let (start, end, extends) = (labels[index], labels[index + 1], open == node.handler);
                match (node.handler, ranges.last_mut()) {
                    (Some(_), Some(last)) if extends => last.end = end,
                    (Some(handler), _) => ranges.push(TryRange { start, end, handler }),
                    (None, _) => {}
                }
                open = node.handler;
            }
            asm.set_position(node.position);
            match node.subject {
                Some(subject) => asm.emit_about(node.instr, subject),
                None => asm.emit(node.instr),
            }
        }
        asm.bind(labels[labels.len() - 1]);
        ranges.into_iter().for_each(|range| asm.add_try_range(range));
        asm.finish(parameter_count).ok()
    }
}

/// For each instruction, the handler of the innermost `try` around it.
fn handlers(body: &Body) -> Vec<Option<Label>> {
    // An instruction that has its handler also has the end of the widest range that is known to start there.
    let mut found: Vec<Option<(Label, Label)>> = vec![None; body.instruction_count()];
    for &TryRange { start, end, handler } in &body.try_ranges {
        let mut index = start.0;
        while index < end.0 {
            index = found[index as usize].get_or_insert((handler, Label(index + 1))).1.0;
        }
        found[start.0 as usize].iter_mut().for_each(|(_, skip)| *skip = Label(index));
    }
    found.into_iter().map(|entry| entry.map(|(handler, _)| handler)).collect()
}
