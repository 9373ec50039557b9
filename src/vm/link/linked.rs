//! Turns a stored body into linked code, from the generated layouts alone: it knows no opcode but those
//! of [`probes`].

use std::cell::{Cell, UnsafeCell};
use std::sync::Arc;

use super::code::Code;
use super::probes::{self, Decoded, Probe, Watch};
use super::site::Ip;
use crate::bytecode::meta::{FormId, Kind as OperandKind, Role};
use crate::bytecode::{Body, Constant, Dst, Function, Instr, Label, Opcode, Operand, Src};
use crate::compiler::StopKind;
use crate::runtime::prelude::*;
use crate::runtime::realm::Realm;
use crate::vm::Mechanisms;
use crate::vm::exec::dispatch::{self, HandlerId, Layout};
use crate::vm::exec::frame::Link;

/// The most instructions that are kept decoded, unless tools need them all. The rest are decoded for each pass.
const MOST_KEPT: usize = 1 << 15;

/// Handlers rewrite it in place, through raw pointers. A cache starts as zeros, which must mean empty.
pub struct Linked {
    words: Box<[UnsafeCell<u64>]>,
    /// For each word that starts an instruction, the handler that it would have alone, with no fusion.
    handlers: Box<[Cell<HandlerId>]>,
    /// For each stored instruction, its first word, or that of the first probe before it.
    starts: Box<[u32]>,
    /// The first words of the instructions that have a cache.
    cached: Box<[u32]>,
    /// What the operands refer to: one for each constant, then one for each nested function; the hole where unused.
    referents: Box<[Value]>,
    /// The index of the instruction at which a call may start if its `this` is an object, unless it is the first.
    after_coercion: Option<u32>,
    watch: Option<Box<Watch>>,
}

impl Linked {
    /// The nested functions of an `earlier` version of the body stay as warm as they have become.
    pub fn new(
        vm: &Vm,
        realm: Gc<Realm>,
        function: &Arc<Function>,
        body: &Body,
        earlier: Option<&Linked>,
    ) -> JsResult<Linked> {
        let count = body.instruction_count();
        let kept = if vm.adds_probes() { count } else { count.min(MOST_KEPT) };
        let (mut decoded, mut rest) = (Vec::with_capacity(kept), body.instructions());
        decoded.extend(rest.by_ref().take(kept));
        let watch = Watch::new(vm, function, body, &decoded);
        let probes = probes::plan(vm, watch.as_deref(), body, &decoded);
        let begin = watch.as_ref().and_then(|watch| watch.subject.as_ref()).map(|_| Instr::begin());

        let (mut handlers, mut cached) = (Vec::with_capacity(4 * count), Vec::new());
        let mut place = |handlers: &mut Vec<Cell<HandlerId>>, form: FormId, proved: bool| {
            let (layout, start) = (Layout::of(form), handlers.len());
            cached.extend(layout.has_cache().then_some(start as u32));
            let initial = if proved { layout.proved } else { layout.initial };
            handlers.push(Cell::new(if vm.specialises() { initial } else { layout.generic }));
            handlers.resize(start + usize::from(layout.size / 8), Cell::new(HandlerId::NONE));
        };
        begin.iter().for_each(|begin| place(&mut handlers, probes::form_of(begin), false));
        let (mut unplaced, mut probe_words) = (probes.iter().peekable(), Vec::with_capacity(probes.len()));
        let mut starts = Vec::with_capacity(count);
        for_each_instruction(&decoded, rest.clone(), |index, form, instruction| {
            starts.push(handlers.len() as u32);
            while let Some(probe) = unplaced.next_if(|probe| probe.before as usize == index) {
                probe_words.push(handlers.len());
                place(&mut handlers, probe.form, false);
            }
            if instruction.opcode != Opcode::Cover {
                place(&mut handlers, form, instruction.proved);
            }
            Ok(())
        })?;
        if !is_within_reach(handlers.len()) {
            return Err(vm.range_error("The function is too large to run"));
        }
        let mut referents = vec![Value::HOLE; body.constants.len() + body.functions.len()];
        if let Some(Linked { referents: known, .. }) = earlier {
            referents[body.constants.len()..].copy_from_slice(&known[known.len() - body.functions.len()..]);
        }
        let linked = Linked {
            starts: starts.into(),
            words: (0..handlers.len()).map(|_| UnsafeCell::new(0)).collect(),
            handlers: handlers.into(),
            cached: cached.into(),
            referents: referents.into(),
            after_coercion: (probes::coerces_this(&decoded) && begin.is_none()).then_some(1),
            watch,
        };

        let mut writer = Writer { vm, realm, body, linked };
        if let Some(begin) = &begin {
            writer.write(writer.linked.ip_at(0), probes::form_of(begin), begin)?;
        }
        probes.iter().zip(probe_words).try_for_each(|(probe, word)| writer.write_probe(probe, word))?;
        for_each_instruction(&decoded, rest, |index, form, instruction| {
            let ip = if probes.is_empty() { writer.linked.ip_of(index as u32) } else { writer.linked.own_ip(index) };
            if instruction.opcode == Opcode::Cover { Ok(()) } else { writer.write(ip, form, instruction) }
        })?;
        if writer.linked.watch.is_some() {
            writer.linked.show_to_tools(vm, function, body, &decoded);
        }
        Ok(writer.linked)
    }

    #[cold]
    fn show_to_tools(&mut self, vm: &Vm, function: &Function, body: &Body, code: &Decoded) {
        if let Some(sheet) = self.watch().and_then(|watch| watch.sheet.as_ref()) {
            sheet.note_handlers(0..code.len(), |index| self.effective_handler(vm, self.own_ip(index)));
        }
        let stop = |(index, ((_, instruction), position)): (usize, (&(_, Instr), Option<u32>))| match instruction {
            Instr { opcode: Opcode::Statement, .. } if let [.., Operand::Num(kind)] = instruction.operands() => {
                Some((self.own_ip(index), position?, StopKind::ALL[*kind as usize]))
            }
            _ => None,
        };
        let places = || code.iter().zip(body.origins().map(|origin| origin.0)).enumerate().filter_map(stop).collect();
        let stops = vm.debugger.as_ref().map(|debugger| debugger.add_function(&function.source, places()));
        self.watch.iter_mut().for_each(|watch| watch.stops.clone_from(&stops));
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.words)
            + size_of_val(&*self.handlers)
            + size_of_val(&*self.starts)
            + size_of_val(&*self.referents)
    }

    fn ip_at(&self, word: usize) -> Ip {
        // SAFETY: callers pass the start of an instruction.
        unsafe { Ip::at(self.words[word].get() as usize) }
    }

    #[inline]
    fn word_at(&self, address: usize) -> usize {
        address.wrapping_sub(self.words.as_ptr() as usize) / 8
    }

    pub fn ip_of(&self, index: u32) -> Ip {
        self.ip_at(self.starts[index as usize] as usize)
    }

    #[inline]
    pub fn holds(&self, address: usize) -> bool {
        self.word_at(address) < self.words.len()
    }

    /// The index of the instruction that holds `address`.
    pub fn index_at(&self, address: usize) -> Option<u32> {
        let word = self.holds(address).then(|| self.word_at(address))?;
        (self.starts.partition_point(|&start| start as usize <= word) as u32).checked_sub(1)
    }

    /// Where a call starts, and where it may start if its `this` is an object.
    pub fn entries(&self) -> (Ip, Ip) {
        (self.ip_at(0), self.after_coercion.map_or(self.ip_at(0), |index| self.ip_of(index)))
    }

    pub fn watch(&self) -> Option<&Watch> {
        self.watch.as_deref()
    }

    /// Whether `address` is in a probe that comes before its block is counted, or counts it.
    pub fn is_in_probe(&self, address: usize) -> bool {
        let handler = self.handlers.get(self.word_at(address)).map(Cell::get).filter(|&it| it != HandlerId::NONE);
        let opcode = handler.map(|handler| handler.form().info().opcode);
        matches!(opcode, Some(Opcode::Begin | Opcode::Resumed | Opcode::Charge | Opcode::Count))
    }

    /// The instruction itself, past its probes. For a `Cover`, which takes no room, it is some other.
    fn own_ip(&self, index: usize) -> Ip {
        let end = self.starts.get(index + 1).map_or(self.words.len(), |&next| next as usize);
        self.ip_at(self.handlers[..end].iter().rposition(|handler| handler.get() != HandlerId::NONE).unwrap_or(0))
    }

    /// The handler that an instruction would have alone.
    #[inline]
    pub fn own_handler(&self, ip: Ip) -> HandlerId {
        self.handlers[self.word_at(ip.address())].get()
    }

    /// The handler that runs an instruction: its own, or a superinstruction that starts with that.
    pub fn effective_handler(&self, vm: &Vm, ip: Ip) -> HandlerId {
        let (own, following) = (self.own_handler(ip), &self.handlers[self.word_at(ip.address()) + 1..]);
        let following = following.iter().map(Cell::get).filter(|&handler| handler != HandlerId::NONE);
        if vm.uses(Mechanisms::FUSION) { own.fused_with(following) } else { own }
    }

    fn refresh(&self, vm: &Vm, ip: Ip) {
        ip.install(self.effective_handler(vm, ip));
    }

    /// Gives an instruction another of its form's handlers, and chooses again the superinstructions that may cover it.
    pub fn rewrite(&self, vm: &Vm, ip: Ip, handler: HandlerId) {
        match self.watch() {
            None => self.replace_handler(vm, ip, handler, dispatch::MAX_PARTS),
            Some(watch) => self.rewrite_watched(vm, ip, handler, watch),
        }
    }

    #[cold]
    #[inline(never)]
    fn rewrite_watched(&self, vm: &Vm, ip: Ip, handler: HandlerId, watch: &Watch) {
        let counted = vm.census.as_ref().zip(watch.sheet.as_ref()).zip(self.index_at(ip.address()));
        let block = counted.map(|((census, sheet), index)| (sheet, census.before_rewrite(vm, sheet, index as usize)));
        // Debugged code has no superinstructions, and the instruction before may be a breakpoint.
        self.replace_handler(vm, ip, handler, if watch.stops.is_some() { 1 } else { dispatch::MAX_PARTS });
        if let Some((sheet, block)) = block {
            sheet.note_handlers(block, |index| self.effective_handler(vm, self.own_ip(index)));
        }
    }

    #[inline(always)]
    fn replace_handler(&self, vm: &Vm, ip: Ip, handler: HandlerId, affected: usize) {
        let word = self.word_at(ip.address());
        self.handlers[word].set(handler);
        let starts = (0..=word).rev().filter(|&word| self.handlers[word].get() != HandlerId::NONE);
        starts.take(affected).for_each(|start| self.refresh(vm, self.ip_at(start)));
    }
}

/// Whether a jump, which holds its distance in bytes as an `i32`, can cross this many words.
fn is_within_reach(words: usize) -> bool {
    words <= i32::MAX as usize / size_of::<u64>()
}

fn for_each_instruction(
    decoded: &Decoded,
    mut rest: impl Iterator<Item = (FormId, Instr)>,
    mut visit: impl FnMut(usize, FormId, &Instr) -> JsResult<()>,
) -> JsResult<()> {
    let (mut index, mut latest) = (0, None);
    while let Some((form, instruction)) = decoded.get(index).or_else(|| Some(latest.insert(rest.next()?))) {
        visit(index, *form, instruction)?;
        index += 1;
    }
    Ok(())
}

impl Trace for Linked {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.add_external(self.bytes());
        self.referents.iter().for_each(|&value| tracer.visit(value));
        for &word in &self.cached {
            let (form, ip) = (self.handlers[word as usize].get().form(), self.ip_at(word as usize));
            // SAFETY: the form is this instruction's.
            unsafe { dispatch::trace_cache(form.info().opcode, ip, Layout::of(form).cache.into(), tracer) };
        }
    }
}

/// Nothing collects while it works, so `linked` need not be reachable yet.
struct Writer<'a> {
    vm: &'a Vm,
    realm: Gc<Realm>,
    body: &'a Body,
    linked: Linked,
}

impl Writer<'_> {
    fn write_probe(&mut self, probe: &Probe, word: usize) -> JsResult<()> {
        let (ip, sheet) = (self.linked.ip_at(word), self.linked.watch().and_then(|watch| watch.sheet.as_ref()));
        if probe.instruction.opcode == Opcode::Count
            && let Some(counter) = sheet.and_then(|sheet| sheet.counter(probe.before as usize))
        {
            // SAFETY: the cache of a `Count` is a `Counter`.
            unsafe { ip.write(Layout::of(probe.form).cache.into(), counter) };
        }
        self.write(ip, probe.form, &probe.instruction)
    }

    fn write(&mut self, ip: Ip, form: FormId, instruction: &Instr) -> JsResult<()> {
        let layout = Layout::of(form);
        self.linked.refresh(self.vm, ip);
        let roles = instruction.opcode.info().operands.iter().map(|operand| operand.role);
        let fields = instruction.operands().iter().zip(roles).zip(form.info().kinds.into_iter().zip(layout.operands));
        // SAFETY: the layout gives each field room and alignment for what its role and kind make it.
        unsafe {
            for ((&operand, role), (kind, at)) in fields {
                let at = usize::from(at);
                match operand {
                    Operand::Src(Src::Reg(register) | Src::Temp(register)) => ip.write(at, register.0),
                    Operand::Src(Src::Ctx(register, slot)) => ip.write(at, [register.0, slot]),
                    Operand::Src(Src::Int(n)) => ip.write(at, n),
                    Operand::Src(Src::Const(id)) => ip.write(at, self.constant(id.0 as usize)?),
                    Operand::Src(Src::Acc | Src::Undefined) => {}
                    Operand::Num(_) if kind != OperandKind::Any => {}
                    Operand::Num(flag) if role == Role::Flag => ip.write(at, flag != 0),
                    Operand::Num(number) => ip.write(at, number),
                    Operand::Const(id) if role == Role::Name => {
                        ip.write(at, self.constant(id.0 as usize)?.primitive_to_key(self.vm))
                    }
                    Operand::Const(id) => ip.write(at, &self.body.constants[id.0 as usize]),
                    Operand::Function(id) => ip.write(at, self.function(id.0 as usize)),
                    Operand::Target(label) => ip.write(at, self.distance(ip, label)),
                    Operand::Regs(run) => ip.write(at, [run.first.0, run.count]),
                    Operand::Args(args) => {
                        ip.write(at, Link::new(args.base.0, 0, args.count.into()));
                        let sources = args.sources.iter().flatten().take(args.count.into());
                        sources.enumerate().for_each(|(index, source)| ip.write(at + 8 + 2 * index, source.0));
                    }
                }
            }
            match instruction.dst {
                Dst::Reg(register) => ip.write(layout.result.into(), register.0),
                Dst::Branch { target, .. } => ip.write(layout.result.into(), self.distance(ip, target)),
                Dst::None | Dst::Acc => {}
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
            Constant::Number(x) => Value::number(*x),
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
