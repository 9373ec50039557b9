//! Turns a stored body into linked code, from the generated layouts alone: it knows no opcode.

use std::cell::UnsafeCell;
use std::sync::Arc;

use super::code::Code;
use super::dispatch::{self, HandlerId, Layout};
use super::frame::Link;
use super::site::Ip;
use crate::bytecode::meta::{FormId, Kind as OperandKind, Role};
use crate::bytecode::{Body, Constant, Dst, Instr, Label, Operand, Src};
use crate::runtime::prelude::*;
use crate::runtime::realm::Realm;

#[derive(Clone, Copy)]
struct Placed {
    /// In words from the start.
    offset: u32,
    form: FormId,
}

/// Handlers rewrite it in place, through raw pointers. A cache starts as zeros, which must mean empty.
pub struct Linked {
    words: Box<[UnsafeCell<u64>]>,
    /// One for each stored instruction.
    instructions: Box<[Placed]>,
    /// The indices of the instructions that have a cache.
    cached: Box<[u32]>,
    /// What the operands refer to: one for each constant, then one for each nested function; the hole where unused.
    referents: Box<[Value]>,
}

impl Linked {
    pub fn new(vm: &Vm, realm: Gc<Realm>, body: &Body) -> JsResult<Linked> {
        let decoded: Vec<(FormId, Instr)> = body.instructions().collect();
        let (mut size, mut cached) = (0, Vec::new());
        let mut place = |(index, &(form, _))| {
            let layout = Layout::of(form);
            if layout.cache < layout.size {
                cached.push(index);
            }
            let offset = size;
            size += u32::from(layout.size / 8);
            Placed { offset, form }
        };
        let instructions = (0..).zip(&decoded).map(&mut place).collect();
        let linked = Linked {
            words: (0..size).map(|_| UnsafeCell::new(0)).collect(),
            instructions,
            cached: cached.into(),
            referents: vec![Value::HOLE; body.constants.len() + body.functions.len()].into(),
        };
        let mut writer = Writer { vm, realm, body, linked };
        for (index, (form, instruction)) in (0..).zip(&decoded) {
            writer.write(index, *form, instruction)?;
        }
        Ok(writer.linked)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.words) + size_of_val(&*self.instructions) + size_of_val(&*self.referents)
    }

    pub fn form(&self, index: u32) -> FormId {
        self.instructions[index as usize].form
    }

    pub fn ip_of(&self, index: u32) -> Ip {
        // SAFETY: the word is the start of an instruction.
        unsafe { Ip::at(self.words[self.instructions[index as usize].offset as usize].get() as usize) }
    }

    /// The index of the instruction that holds `address`.
    pub fn index_at(&self, address: usize) -> Option<u32> {
        let word = address
            .checked_sub(self.words.as_ptr() as usize)
            .map(|bytes| bytes / 8)
            .filter(|&word| word < self.words.len())?;
        Some(self.instructions.partition_point(|placed| placed.offset as usize <= word) as u32 - 1)
    }

    /// The handler that an instruction has now. Of identical handlers that were merged, it is the first.
    pub fn handler(&self, index: u32) -> HandlerId {
        let layout = Layout::of(self.form(index));
        // SAFETY: every instruction starts with its handler's word.
        let word = unsafe { self.ip_of(index).field::<u64>(0) };
        let mut own = (layout.generic.0..).take(layout.handler_count.into()).map(HandlerId);
        own.find(|&id| dispatch::handler_word(id) == word).unwrap_or(layout.generic)
    }
}

impl Trace for Linked {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.add_external(self.bytes());
        self.referents.iter().for_each(|&value| tracer.visit(value));
        for &index in &self.cached {
            let form = self.form(index);
            // SAFETY: the form is this instruction's.
            unsafe {
                dispatch::trace_cache(form.info().opcode, self.ip_of(index), Layout::of(form).cache.into(), tracer)
            };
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
    fn write(&mut self, index: u32, form: FormId, instruction: &Instr) -> JsResult<()> {
        let (ip, layout) = (self.linked.ip_of(index), Layout::of(form));
        let handler = if self.vm.specialises() { layout.initial } else { layout.generic };
        let roles = instruction.opcode.info().operands.iter().map(|operand| operand.role);
        let fields = instruction.operands().iter().zip(roles).zip(form.info().kinds.into_iter().zip(layout.operands));
        // SAFETY: the layout gives each field room and alignment for what its role and kind make it.
        unsafe {
            ip.write(0, dispatch::handler_word(handler));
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
