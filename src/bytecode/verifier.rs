//! Checks the rules on which the linker and the handlers rely, so that they need not check operands themselves.
//!
//! It catches the compiler's mistakes and damaged files. It is no defence against crafted code.

use super::meta::{FormId, ResultKind, Role};
use super::{Args, BlockStarts, Body, ConstId, Constant, Dst, Instr, Label, Opcode, Operand, Reg, Src};

type Verdict = Result<(), &'static str>;

fn require(holds: bool, complaint: &'static str) -> Verdict {
    if holds { Ok(()) } else { Err(complaint) }
}

/// The first rule that `body` breaks, if any.
pub fn verify(body: &Body) -> Result<(), String> {
    let code: Vec<_> = body.instructions().collect();
    let starts = BlockStarts::of(body, &code);
    require(!starts.has_stray_label(), "a jump leaves the body")?;
    let verifier = Verifier { body, code: &code, starts_block: starts.into_flags() };
    verifier.outline()?;
    for (index, (form, instr)) in code.iter().enumerate() {
        verifier.instruction(index, *form, instr).map_err(|complaint| format!("{index}: {instr}: {complaint}"))?;
    }
    Ok(())
}

struct Verifier<'a> {
    body: &'a Body,
    code: &'a [(FormId, Instr)],
    starts_block: Vec<bool>,
}

impl Verifier<'_> {
    fn opcode_at(&self, index: usize) -> Option<Opcode> {
        self.code.get(index).map(|(_, instr)| instr.opcode)
    }

    fn outline(&self) -> Verdict {
        let frame_size = usize::from(self.body.frame_size);
        let least = usize::from(Reg::FIRST_ARGUMENT.0) + usize::from(self.body.parameter_count);
        require((least..=Reg::MAX_FRAME_SIZE).contains(&frame_size), "the frame has an impossible size")?;
        require(self.code.len() == self.body.instruction_count(), "the code cannot be decoded")?;
        let ends = self.code.last().is_some_and(|(_, instr)| instr.ends_block());
        require(ends, "control runs off the end")?;
        require(self.body.try_ranges.is_sorted_by_key(|range| range.end), "the try ranges are out of order")?;
        for range in &self.body.try_ranges {
            require(range.start < range.end && range.end.0 as usize <= self.code.len(), "a try range is malformed")?;
            require(self.opcode_at(range.handler.0 as usize) == Some(Opcode::Catch), "a handler lacks its Catch")?;
        }
        Ok(())
    }

    fn instruction(&self, index: usize, form: FormId, instr: &Instr) -> Verdict {
        require(instr.register_limit() <= usize::from(self.body.frame_size), "a register is outside the frame")?;
        if let Dst::Reg(register) = instr.dst {
            require(register >= Reg::THIS, "writes the frame's header")?;
        }
        if let Some(Label(target)) = instr.target() {
            let polls = instr.opcode == Opcode::LoopBack
                || matches!(form.info().result, ResultKind::LoopIfTrue | ResultKind::LoopIfFalse);
            require(polls == (target as usize <= index), "jumps in the wrong direction")?;
        }
        let has_table = (1..=instr.table_len()).all(|offset| self.opcode_at(index + offset) == Some(Opcode::Jump));
        require(has_table, "the jump table is incomplete")?;
        for (&operand, declared) in instr.operands().iter().zip(instr.opcode.info().operands) {
            self.operand(index, declared.role, operand)?;
        }
        Ok(())
    }

    fn operand(&self, index: usize, role: Role, operand: Operand) -> Verdict {
        let constant = |ConstId(id)| self.body.constants.get(id as usize).ok_or("no such constant");
        match operand {
            Operand::Src(Src::Acc) => require(self.has_accumulator(index), "the accumulator is dead"),
            Operand::Src(Src::Const(id)) => require(constant(id)?.is_value(), "the constant is not a value"),
            Operand::Const(id) if role == Role::Name => {
                require(matches!(constant(id)?, Constant::String(_)), "the name is not a string")
            }
            Operand::Const(id) => require(!constant(id)?.is_value(), "the literal is a plain value"),
            Operand::Function(id) => require((id.0 as usize) < self.body.functions.len(), "no such function"),
            Operand::Args(Args { base, count, sources }) => {
                require(base >= Reg::FIRST_ARGUMENT, "the window covers the frame's header")?;
                let mut copied = (0..count).zip(sources.into_iter().flatten());
                let safe = copied.all(|(index, source)| source < base || source == Args::slot(base, index));
                require(safe, "an argument comes from inside the window")
            }
            _ => Ok(()),
        }
    }

    /// Whether the only way to the instruction at `index` leaves a result in the accumulator.
    fn has_accumulator(&self, index: usize) -> bool {
        for ((_, previous), &entered) in self.code[..index].iter().zip(&self.starts_block[1..]).rev() {
            if entered || previous.opcode != Opcode::Poll {
                return !entered && matches!(previous.dst, Dst::Reg(_) | Dst::Acc);
            }
        }
        false
    }
}
