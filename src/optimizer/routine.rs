//! A function's body in the form that the passes change: decoded from stored bytecode, and assembled back into it.
//!
//! What the assembler added is taken out again: there are no polls, a backward jump is a plain `Jump`, and a value in
//! the accumulator gets a register of its own. Labels are node indices. Each node names its own handler, so that nodes
//! can be copied and removed with no thought for `try` ranges.

use smallvec::SmallVec;

use super::node::{Node, Read};
use super::ssa::ValueId;
use crate::bytecode::meta::ResultKind;
use crate::bytecode::{Assembler, Body, Dst, Instr, Label, Opcode, Operand, Operands, Reg, Src, TryRange};

pub struct Routine {
    pub nodes: Vec<Node>,
    /// The assembler of the new body. Until [`Routine::assemble`] it holds only the constants.
    pub asm: Assembler,
    pub parameter_count: u16,
    /// The size of the frame, and one more for the register that stands in for the accumulator.
    pub register_count: usize,
    /// Whether any pass has found something to do.
    pub changed: bool,
}

impl Routine {
    pub fn decode(body: &Body, operands: Operands) -> Routine {
        let stand_in = Reg(body.frame_size);
        let mut nodes = Vec::with_capacity(body.instruction_count());
        // Where the value that is now in the accumulator can be read.
        let mut last_result = Src::Acc;
        let instructions = body.instructions().map(|(_, instr)| instr);
        let details = body.origins().zip(innermost_handlers(body));
        for (mut instr, (origin, handler)) in instructions.zip(details) {
            if instr.opcode == Opcode::LoopBack {
                instr.opcode = Opcode::Jump;
            }
            replace_accumulator(&mut instr, stand_in, &mut last_result);
            let (position, subject) = origin;
            nodes.push(Node {
                instr,
                position: position.unwrap_or(0),
                subject,
                handler: if instr.may_fail() { handler } else { None },
                removed: instr.opcode == Opcode::Poll,
                reads: SmallVec::new(),
                result: None,
                first_run_value: ValueId(0),
            });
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

    /// Gives a node another instruction, which may read only what the old one read.
    pub fn replace(&mut self, index: usize, instr: Instr) {
        self.replace_with_reads(index, instr, &[]);
    }

    /// Gives a node another instruction, which may read what the old one read, and `new_reads` as well.
    pub fn replace_with_reads(&mut self, index: usize, instr: Instr, new_reads: &[Read]) {
        let node = &mut self.nodes[index];
        let old_reads = std::mem::take(&mut node.reads);
        instr.each_read(|register| {
            if let Some(&read) = new_reads.iter().chain(&old_reads).find(|read| read.register == register) {
                node.reads.push(read);
            }
        });
        node.instr = instr;
        self.changed = true;
    }

    /// Makes a node a `Copy` of `value` to the same destination.
    pub fn replace_by_copy(&mut self, index: usize, value: Src) {
        let dst = self.nodes[index].instr.dst;
        self.replace(index, Instr::copy(dst, value));
    }

    /// Gives the new body, or `None` if it needs too large a frame.
    pub fn assemble(self) -> Option<Body> {
        let Routine { nodes, mut asm, parameter_count, .. } = self;
        let labels: Vec<_> = (0..=nodes.len()).map(|_| asm.label()).collect();
        let mut try_ranges = TryRanges::default();
        for (index, node) in nodes.into_iter().enumerate() {
            asm.bind(labels[index]);
            if node.removed {
                continue;
            }
            if node.instr.may_fail() {
                try_ranges.add_instruction(labels[index], labels[index + 1], node.handler);
            }
            asm.set_position(node.position);
            match node.subject {
                Some(subject) => asm.emit_about(node.instr, subject),
                None => asm.emit(node.instr),
            }
        }
        asm.bind(labels[labels.len() - 1]);
        for range in try_ranges.ranges {
            asm.add_try_range(range);
        }
        asm.finish(parameter_count).ok()
    }
}

/// Makes `instr` read `last_result` and write `stand_in` in place of the accumulator, and updates `last_result`.
fn replace_accumulator(instr: &mut Instr, stand_in: Reg, last_result: &mut Src) {
    for operand in instr.operands_mut() {
        if *operand == Operand::Src(Src::Acc) {
            *operand = Operand::Src(*last_result);
        }
    }
    if instr.dst == Dst::Acc && instr.opcode.info().results.contains(&ResultKind::Reg) {
        instr.dst = Dst::Reg(stand_in);
    }
    match instr.dst {
        Dst::Reg(register) => *last_result = register.into(),
        Dst::Acc => *last_result = Src::Acc,
        _ => {}
    }
}

/// The table of `try` ranges, rebuilt from the handlers of the instructions that can throw.
#[derive(Default)]
struct TryRanges {
    ranges: Vec<TryRange>,
    /// The handler of the instruction that was added last.
    last_handler: Option<Label>,
}

impl TryRanges {
    /// Adds the instruction from `start` to `end`. It extends the last range if it has the same handler as the
    /// instruction before.
    fn add_instruction(&mut self, start: Label, end: Label, handler: Option<Label>) {
        let continues_range = handler == self.last_handler;
        self.last_handler = handler;
        let Some(handler) = handler else { return };
        match self.ranges.last_mut() {
            Some(last) if continues_range => last.end = end,
            _ => self.ranges.push(TryRange { start, end, handler }),
        }
    }
}

/// For each instruction, the handler of the innermost `try` around it.
fn innermost_handlers(body: &Body) -> Vec<Option<Label>> {
    #[derive(Clone, Copy)]
    struct Claim {
        handler: Label,
        /// Every instruction from this one up to `skip_to` is claimed, so an outer range can step over them at once.
        skip_to: u32,
    }

    // Inner ranges come before those around them, so the first range to claim an instruction is its innermost.
    let mut claims: Vec<Option<Claim>> = vec![None; body.instruction_count()];
    for &TryRange { start, end, handler } in &body.try_ranges {
        let mut index = start.0;
        while index < end.0 {
            let claim = claims[index as usize].get_or_insert(Claim { handler, skip_to: index + 1 });
            index = claim.skip_to;
        }
        if let Some(first) = &mut claims[start.0 as usize] {
            first.skip_to = index;
        }
    }
    claims.into_iter().map(|claim| Some(claim?.handler)).collect()
}
