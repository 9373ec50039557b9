//! What the linker adds to a function for the sake of whatever watches the engine.
//!
//! A probe is an instruction that no stored body holds. It stands before a stored instruction, and counts as part of
//! that one, so a jump to the instruction runs its probes too.

use std::rc::Rc;
use std::sync::Arc;

use crate::bytecode::meta::{FormId, Kind as OperandKind, OperandInfo, ResultKind, Role};
use crate::bytecode::{Body, Dst, Function, Instr, Opcode, Operand, Src};
use crate::runtime::prelude::*;
use crate::tools::counts::Sheet;
use crate::tools::debugger::Stops;
use crate::tools::observers::{Leaving, Subject};
use crate::tools::sampler::Arrival;
use crate::vm::limits::charges;

pub type Decoded = [(FormId, Instr)];

pub struct Probe {
    /// The index of the stored instruction that it stands before.
    pub before: u32,
    pub form: FormId,
    pub instruction: Instr,
}

/// What the tools keep about one linked function.
pub struct Watch {
    /// The function, if an observer wants it.
    pub subject: Option<Rc<Subject>>,
    pub sheet: Option<Rc<Sheet>>,
    /// For each stored instruction, while sampling.
    pub arrivals: Box<[Arrival]>,
    pub stops: Option<Rc<Stops>>,
}

impl Vm {
    /// Whether [`Watch::new`] and [`plan`] have anything to do.
    pub fn adds_probes(&self) -> bool {
        self.is_watched() || self.is_metered()
    }
}

impl Watch {
    pub fn new(vm: &Vm, function: &Arc<Function>, body: &Body, code: &Decoded) -> Option<Box<Watch>> {
        vm.is_watched().then(|| {
            Box::new(Watch {
                subject: vm.options.observed.then(|| vm.script_subject(function)).filter(|it| it.is_wanted()),
                sheet: vm.census.as_ref().and_then(|census| census.open_sheet(vm, function, body, code)),
                arrivals: if vm.options.sampled { Arrival::at_each(code) } else { Box::default() },
                stops: None,
            })
        })
    }
}

/// The probes of a function, in order. `Begin` is not among them: it comes before all that a jump can reach.
pub fn plan(vm: &Vm, watch: Option<&Watch>, body: &Body, code: &Decoded) -> Vec<Probe> {
    let mut probes = Vec::new();
    if !vm.adds_probes() {
        return probes;
    }
    let mut add = |before: usize, instruction: Instr| {
        probes.push(Probe { before: before as u32, form: form_of(&instruction), instruction })
    };
    let is_observed = watch.is_some_and(|watch| watch.subject.is_some());
    let instructions = || code.iter().map(|(_, instruction)| instruction).enumerate();
    for (index, instruction) in instructions().filter(|(_, it)| is_observed && suspends(it)) {
        for index in instruction.target().map(|target| target.0 as usize).into_iter().chain([index + 1]) {
            add(index, Instr::resumed(Dst::Acc, carried(code, index)));
        }
    }
    if vm.is_metered() {
        charges::plan(body, code).into_iter().for_each(|(index, cost)| add(index, Instr::charge(cost)));
    }
    for (index, [low, high]) in
        watch.and_then(|watch| watch.sheet.as_ref()).into_iter().flat_map(|sheet| sheet.counted_blocks())
    {
        add(index, Instr::count(Dst::Acc, carried(code, index), low, high));
    }
    for (index, instruction) in instructions().filter(|_| is_observed) {
        if let Some((how, value)) = Leaving::by(instruction) {
            add(index, Instr::end(Dst::Acc, value, how as u32));
        }
    }
    probes.sort_by_key(|probe| probe.before);
    probes
}

/// The form of a probe, whose template has one for every operand that it may be given.
pub fn form_of(probe: &Instr) -> FormId {
    let kind = |(operand, declared): (&Operand, &OperandInfo)| match operand {
        Operand::Src(Src::Reg(_) | Src::Temp(_)) => OperandKind::Reg,
        Operand::Src(Src::Acc) => OperandKind::Acc,
        Operand::Src(Src::Int(_)) => OperandKind::Imm,
        Operand::Src(Src::Const(_)) => OperandKind::Const,
        Operand::Src(Src::Undefined) => OperandKind::Undefined,
        &Operand::Num(number @ ..256) if declared.kinds.contains(&OperandKind::Exactly(number as u8)) => {
            OperandKind::Exactly(number as u8)
        }
        _ => OperandKind::Any,
    };
    let kinds: Vec<_> = probe.operands().iter().zip(probe.opcode.info().operands).map(kind).collect();
    let result = if probe.dst == Dst::Acc { ResultKind::Acc } else { ResultKind::None };
    probe.opcode.select(&kinds, result).unwrap_or_else(|| unreachable!("{probe} has no form"))
}

/// The accumulator, if the instruction at `index` needs it.
fn carried(code: &Decoded, index: usize) -> Src {
    let reader = code[index..].iter().find(|(_, instruction)| instruction.opcode != Opcode::Poll);
    if reader.is_some_and(|(_, it)| it.operands().contains(&Operand::Src(Src::Acc))) {
        Src::Acc
    } else {
        Src::Undefined
    }
}

pub fn suspends(instruction: &Instr) -> bool {
    instruction.roles().any(|(role, _)| role == Role::Live)
}

pub fn is_call(instruction: &Instr) -> bool {
    instruction.opcode.info().operands.iter().any(|operand| operand.role == Role::Args)
}

/// Whether it is a call that may never come back, since its callee can take over the frame.
pub fn is_tail_call(instruction: &Instr) -> bool {
    matches!(instruction.opcode, Opcode::Call | Opcode::CallSpread)
        && instruction.operands().ends_with(&[Operand::Num(1)])
}

/// Whether the function starts with an instruction that a caller may skip.
pub fn coerces_this(code: &Decoded) -> bool {
    code[0].1.opcode == Opcode::CoerceThis
}

/// For each instruction, and for the end, whether a basic block starts there. The accumulator is dead at every start.
pub fn block_starts(body: &Body, code: &Decoded) -> Vec<bool> {
    crate::bytecode::BlockStarts::of(body, code).into_flags()
}
