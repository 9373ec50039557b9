//! Turns a stored body into linked code, from the generated layouts alone: it knows no opcode but those of [`probes`].
//!
//! It makes two passes. The first gives each instruction its place, and the second writes it, by when every jump's
//! target is known.

use std::cell::{Cell, UnsafeCell};
use std::sync::Arc;

use super::code::Code;
use super::linked::Linked;
use super::probes::{self, Decoded, Probe};
use super::site::Ip;
use crate::bytecode::meta::{FormId, Kind as OperandKind, Role};
use crate::bytecode::{Body, Constant, Dst, Function, Instr, Label, Opcode, Operand, Src};
use crate::runtime::prelude::*;
use crate::runtime::realm::Realm;
use crate::vm::exec::dispatch::{HandlerId, Layout};
use crate::vm::exec::frame::Link;

/// The most instructions that are kept decoded, unless probes need them all. The rest are decoded for each pass.
const MOST_KEPT: usize = 1 << 15;

/// Links `body`. The nested functions of an `earlier` version of it stay as warm as they have become.
pub fn link(
    vm: &Vm,
    realm: Gc<Realm>,
    function: &Arc<Function>,
    body: &Body,
    earlier: Option<&Linked>,
) -> JsResult<Linked> {
    let count = body.instruction_count();
    let kept = if vm.adds_probes() { count } else { count.min(MOST_KEPT) };
    let mut rest = body.instructions();
    let mut decoded = Vec::with_capacity(kept);
    decoded.extend(rest.by_ref().take(kept));

    let tools = vm.tools.as_ref().map(|tools| tools.attach(vm, function, body, &decoded));
    let probes = probes::plan(vm, tools.as_deref(), body, &decoded);
    let begin = tools.as_ref().filter(|tools| tools.observes_calls()).map(|_| Probe::new(0, Instr::begin()));

    let mut placer = Placer::new(vm, count);
    if let Some(begin) = &begin {
        placer.place_probe(begin);
    }
    let mut unplaced = probes.iter().peekable();
    for_each_instruction(&decoded, rest.clone(), |index, form, instruction| {
        placer.starts.push(placer.handlers.len() as u32);
        while let Some(probe) = unplaced.next_if(|probe| probe.before == index) {
            placer.place_probe(probe);
        }
        if instruction.opcode != Opcode::Cover {
            placer.place(form, instruction.proved);
        }
        Ok(())
    })?;
    if !is_within_reach(placer.handlers.len()) {
        return Err(vm.range_error("The function is too large to run"));
    }

    let linked = Linked {
        words: (0..placer.handlers.len()).map(|_| UnsafeCell::new(0)).collect(),
        handlers: placer.handlers.into(),
        starts: placer.starts.into(),
        cached: placer.cached.into(),
        referents: first_referents(body, earlier),
        after_coercion: (probes::coerces_this(&decoded) && begin.is_none()).then_some(1),
        is_fused: Cell::new(body.has_loop() || vm.adds_probes()),
        tools,
    };
    let mut writer = Writer { vm, realm, body, linked };
    for (probe, word) in begin.iter().chain(&probes).zip(placer.probe_words) {
        writer.write_probe(probe, word)?;
    }
    for_each_instruction(&decoded, rest, |index, form, instruction| {
        if instruction.opcode == Opcode::Cover {
            return Ok(());
        }
        let linked = &writer.linked;
        let ip = if probes.is_empty() { linked.ip_of(index as u32) } else { linked.ip_past_probes(index) };
        writer.write(ip, form, instruction)
    })?;

    let linked = writer.linked;
    if let Some(tools) = linked.tools() {
        tools.after_linking(vm, &linked, function, body, &decoded);
    }
    Ok(linked)
}

/// Whether a jump, which holds its distance in bytes as an `i32`, can cross this many words.
fn is_within_reach(words: usize) -> bool {
    words <= i32::MAX as usize / size_of::<u64>()
}

/// Holes, but for the nested functions that `earlier` has made already.
fn first_referents(body: &Body, earlier: Option<&Linked>) -> Box<[Value]> {
    let mut referents = vec![Value::HOLE; body.constants.len() + body.functions.len()];
    if let Some(earlier) = earlier {
        let functions = &earlier.referents[earlier.referents.len() - body.functions.len()..];
        referents[body.constants.len()..].copy_from_slice(functions);
    }
    referents.into()
}

/// Visits the instructions that are `decoded`, and then the `rest`. There is one call of `visit`, so that it is inlined.
fn for_each_instruction(
    decoded: &Decoded,
    mut rest: impl Iterator<Item = (FormId, Instr)>,
    mut visit: impl FnMut(usize, FormId, &Instr) -> JsResult<()>,
) -> JsResult<()> {
    let mut index = 0;
    let mut latest = None;
    while let Some((form, instruction)) = decoded.get(index).or_else(|| Some(latest.insert(rest.next()?))) {
        visit(index, *form, instruction)?;
        index += 1;
    }
    Ok(())
}

/// The first pass. Its lists become those of [`Linked`] that have the same names.
struct Placer {
    specialises: bool,
    handlers: Vec<Cell<HandlerId>>,
    starts: Vec<u32>,
    cached: Vec<u32>,
    /// The first word of each probe.
    probe_words: Vec<usize>,
}

impl Placer {
    fn new(vm: &Vm, instruction_count: usize) -> Placer {
        Placer {
            specialises: vm.specialises(),
            handlers: Vec::with_capacity(4 * instruction_count),
            starts: Vec::with_capacity(instruction_count),
            cached: Vec::new(),
            probe_words: Vec::new(),
        }
    }

    fn place_probe(&mut self, probe: &Probe) {
        self.probe_words.push(self.handlers.len());
        self.place(probe.form, false);
    }

    #[inline]
    fn place(&mut self, form: FormId, is_proved: bool) {
        let layout = Layout::of(form);
        let start = self.handlers.len();
        if layout.has_cache() {
            self.cached.push(start as u32);
        }
        let initial = if is_proved { layout.proved } else { layout.initial };
        self.handlers.push(Cell::new(if self.specialises { initial } else { layout.generic }));
        self.handlers.resize(start + usize::from(layout.size) / size_of::<u64>(), Cell::new(HandlerId::NONE));
    }
}

/// The second pass. Nothing collects while it works, so `linked` need not be reachable yet.
struct Writer<'a> {
    vm: &'a Vm,
    realm: Gc<Realm>,
    body: &'a Body,
    linked: Linked,
}

impl Writer<'_> {
    fn write_probe(&mut self, probe: &Probe, word: usize) -> JsResult<()> {
        let ip = self.linked.ip_at(word);
        if let Some(counter) = probe.counter {
            // SAFETY: only a `Count` has a counter, and that is its cache.
            unsafe { ip.write(Layout::of(probe.form).cache.into(), counter) };
        }
        self.write(ip, probe.form, &probe.instruction)
    }

    fn write(&mut self, ip: Ip, form: FormId, instruction: &Instr) -> JsResult<()> {
        let layout = Layout::of(form);
        self.linked.install_effective_handler(self.vm, ip);
        let declared = instruction.opcode.info().operands;
        let kinds = form.info().kinds;
        for (index, &operand) in instruction.operands().iter().enumerate() {
            let offset = usize::from(layout.operands[index]);
            // SAFETY: the role, the kind and the offset are all those of this operand of this form.
            unsafe { self.write_operand(ip, offset, operand, declared[index].role, kinds[index])? };
        }
        // SAFETY: the layout has a field for a result that goes to a register, and for a branch's target.
        unsafe {
            match instruction.dst {
                Dst::Reg(register) => ip.write(layout.result.into(), register.0),
                Dst::Branch { target, .. } => ip.write(layout.result.into(), self.distance(ip, target)),
                Dst::None | Dst::Acc => {}
            }
        }
        Ok(())
    }

    /// # Safety
    /// The instruction must have a field for an operand of this role and kind at `offset`.
    #[inline(always)]
    unsafe fn write_operand(
        &mut self,
        ip: Ip,
        offset: usize,
        operand: Operand,
        role: Role,
        kind: OperandKind,
    ) -> JsResult<()> {
        // SAFETY: the layout gives each field room and alignment for what its role and kind make it.
        unsafe {
            match operand {
                Operand::Src(Src::Reg(register) | Src::Temp(register)) => ip.write(offset, register.0),
                Operand::Src(Src::Ctx(register, slot)) => ip.write(offset, [register.0, slot]),
                Operand::Src(Src::Int(integer)) => ip.write(offset, integer),
                Operand::Src(Src::Const(id)) => ip.write(offset, self.constant(id.0 as usize)?),
                // The handler itself stands for these operands.
                Operand::Src(Src::Acc | Src::Undefined) => {}
                Operand::Num(_) if kind != OperandKind::Any => {}
                Operand::Num(flag) if role == Role::Flag => ip.write(offset, flag != 0),
                Operand::Num(number) => ip.write(offset, number),
                Operand::Const(id) if role == Role::Name => {
                    ip.write(offset, self.constant(id.0 as usize)?.primitive_to_key(self.vm))
                }
                Operand::Const(id) => ip.write(offset, &self.body.constants[id.0 as usize]),
                Operand::Function(id) => ip.write(offset, self.function(id.0 as usize)),
                Operand::Target(label) => ip.write(offset, self.distance(ip, label)),
                Operand::Regs(run) => ip.write(offset, [run.first.0, run.count]),
                Operand::Args(args) => {
                    ip.write(offset, Link::new(args.base.0, 0, args.count.into()));
                    for (index, source) in args.sources.iter().flatten().take(args.count.into()).enumerate() {
                        ip.write(offset + size_of::<Link>() + size_of::<u16>() * index, source.0);
                    }
                }
            }
        }
        Ok(())
    }

    fn distance(&self, from: Ip, to: Label) -> i32 {
        self.linked.ip_of(to.0).address().wrapping_sub(from.address()) as i32
    }

    fn constant(&mut self, index: usize) -> JsResult<Value> {
        if self.linked.referents[index].is_hole() {
            self.linked.referents[index] = self.vm.constant_value(&self.body.constants[index])?;
        }
        Ok(self.linked.referents[index])
    }

    /// A function's `Code` is made once, however many instructions name it. As a field, it is a `Gc<Code>`.
    fn function(&mut self, index: usize) -> Value {
        let referent = &mut self.linked.referents[self.body.constants.len() + index];
        if referent.is_hole() {
            *referent = Code::new(self.vm, self.realm, Arc::clone(&self.body.functions[index])).into();
        }
        *referent
    }
}

impl Vm {
    /// The value of a primitive constant. A string is interned.
    pub(in crate::vm) fn constant_value(&self, constant: &Constant) -> JsResult<Value> {
        Ok(match constant {
            Constant::Null => Value::NULL,
            Constant::Bool(truth) => Value::bool(*truth),
            Constant::Hole => Value::HOLE,
            Constant::Number(number) => Value::number(*number),
            Constant::String(text) => self.atom(text.chars()).into(),
            Constant::BigInt(number) => JsBigInt::new(self, number.clone())?.into(),
            _ => Value::UNDEFINED,
        })
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn linked_code_is_under_two_gibibytes() {
        assert!(super::is_within_reach((1 << 28) - 1));
        assert!(!super::is_within_reach(1 << 28));
    }
}
