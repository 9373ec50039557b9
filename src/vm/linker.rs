//! Turns a stored body into linked code, from the generated layouts alone: it knows no opcode but `Charge`.

use std::cell::{Cell, UnsafeCell};
use std::sync::Arc;

use super::code::Code;
use super::dispatch::{self, HandlerId, Layout};
use super::frame::Link;
use super::meter;
use super::site::Ip;
use crate::bytecode::meta::{FormId, Kind as OperandKind, Role};
use crate::bytecode::{Body, Constant, Dst, Instr, Label, Opcode, Operand, Src};
use crate::runtime::prelude::*;
use crate::runtime::realm::Realm;

/// Handlers rewrite it in place, through raw pointers. A cache starts as zeros, which must mean empty.
pub struct Linked {
    words: Box<[UnsafeCell<u64>]>,
    /// For each word that starts an instruction, the handler that it would have alone, with no fusion and no census.
    handlers: Box<[Cell<HandlerId>]>,
    /// For each stored instruction, its first word, or that of the `Charge` before it.
    starts: Box<[u32]>,
    /// The first words of the instructions that have a cache.
    cached: Box<[u32]>,
    /// What the operands refer to: one for each constant, then one for each nested function; the hole where unused.
    referents: Box<[Value]>,
}

impl Linked {
    pub fn new(vm: &Vm, realm: Gc<Realm>, body: &Body) -> JsResult<Linked> {
        let decoded: Vec<(FormId, Instr)> = body.instructions().collect();
        let (mut handlers, mut cached) = (Vec::with_capacity(4 * decoded.len()), Vec::new());
        let mut place = |form: FormId| {
            let (layout, start) = (Layout::of(form), handlers.len());
            cached.extend((layout.cache < layout.size).then_some(start as u32));
            handlers.push(Cell::new(if vm.specialises() { layout.initial } else { layout.generic }));
            handlers.resize(start + usize::from(layout.size / 8), Cell::new(HandlerId::NONE));
            start as u32
        };
        let costs = if vm.is_metered() { meter::block_costs(body, &decoded) } else { Vec::new() };
        let cost = |index: usize| costs.get(index).copied().filter(|&cost| cost != 0);
        let place = |(index, &(form, _)): (usize, &(FormId, Instr))| {
            let charge = cost(index).map(|_| place(charge_form()));
            charge.unwrap_or(place(form))
        };
        let linked = Linked {
            starts: decoded.iter().enumerate().map(place).collect(),
            words: (0..handlers.len()).map(|_| UnsafeCell::new(0)).collect(),
            handlers: handlers.into(),
            cached: cached.into(),
            referents: vec![Value::HOLE; body.constants.len() + body.functions.len()].into(),
        };
        let mut writer = Writer { vm, realm, body, linked };
        for (index, (form, instruction)) in (0..).zip(&decoded) {
            let start = writer.linked.ip_of(index);
            let ip = cost(index as usize).map_or(start, |cost| writer.write_charge(start, cost));
            writer.write(ip, *form, instruction)?;
        }
        Ok(writer.linked)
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

    /// The index of the instruction that holds `address`.
    pub fn index_at(&self, address: usize) -> Option<u32> {
        let word = Some(self.word_at(address)).filter(|&word| word < self.words.len())?;
        Some(self.starts.partition_point(|&start| start as usize <= word) as u32 - 1)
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
        if vm.fuses() { own.fused_with(following) } else { own }
    }

    fn refresh(&self, vm: &Vm, ip: Ip) {
        ip.install(if vm.census.is_some() { HandlerId::watch() } else { self.effective_handler(vm, ip) });
    }

    /// Gives an instruction another of its form's handlers, and chooses again the superinstructions that may cover it.
    pub fn rewrite(&self, vm: &Vm, ip: Ip, handler: HandlerId) {
        let word = self.word_at(ip.address());
        self.handlers[word].set(handler);
        let starts = (0..=word).rev().filter(|&word| self.handlers[word].get() != HandlerId::NONE);
        starts.take(dispatch::MAX_PARTS).for_each(|start| self.refresh(vm, self.ip_at(start)));
    }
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

fn charge_form() -> FormId {
    FormId(Opcode::Charge.info().first_form)
}

/// Nothing collects while it works, so `linked` need not be reachable yet.
struct Writer<'a> {
    vm: &'a Vm,
    realm: Gc<Realm>,
    body: &'a Body,
    linked: Linked,
}

impl Writer<'_> {
    /// Gives the place of the instruction that follows.
    fn write_charge(&self, ip: Ip, cost: u32) -> Ip {
        let layout = Layout::of(charge_form());
        self.linked.refresh(self.vm, ip);
        // SAFETY: a `Charge` was placed here, with an instruction after it, and its one operand is a number.
        unsafe {
            ip.write(layout.operands[0].into(), cost);
            ip.advance(layout.size.into())
        }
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
    pub(super) fn constant_value(&self, constant: &Constant) -> JsResult<Value> {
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
