//! A stored function as one realm of one engine runs it.

use std::cell::{Cell, OnceCell};
use std::sync::Arc;

use super::linker::Linked;
use super::site::Ip;
use crate::bytecode::{Function, FunctionKind};
use crate::compiler;
use crate::heap::barrier;
use crate::runtime::function::Closure;
use crate::runtime::prelude::*;
use crate::runtime::realm::Realm;
use crate::runtime::shape::Shape;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Construction {
    Base,
    Derived,
}

/// What a call needs to know, once the function is linked.
#[derive(Clone, Copy)]
pub struct Entry {
    pub start: Ip,
    /// Where to start when `this` is an object: past a leading `CoerceThis`.
    pub start_with_object: Ip,
    pub parameter_count: u16,
    pub frame_size: u16,
}

/// Every closure of a function points at its `Code`, and so does each frame, through its callee.
#[repr(C)]
pub struct Code {
    entry: Cell<Option<Entry>>,
    pub realm: Gc<Realm>,
    /// The header of a new closure.
    pub closure_header: u64,
    /// `None` if the function is not a constructor.
    pub construction: Option<Construction>,
    closure_shape: Gc<Shape>,
    pub function: Arc<Function>,
    linked: OnceCell<Box<Linked>>,
}

impl Trace for Code {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(self.realm);
        tracer.visit(self.closure_shape);
        if let Some(linked) = self.linked.get() {
            // SAFETY: a `Code` exists only in the heap.
            tracer.holds_caches(unsafe { Gc::containing(self) }.into());
            linked.trace(tracer);
        }
    }
}

impl Code {
    pub fn new(vm: &Vm, realm: Gc<Realm>, function: Arc<Function>) -> Gc<Code> {
        let closure_shape = Closure::first_shape(vm, realm, &function);
        let construction = match function.kind {
            FunctionKind::Ordinary if function.coroutine.is_none() => Some(Construction::Base),
            FunctionKind::BaseConstructor => Some(Construction::Base),
            FunctionKind::DerivedConstructor => Some(Construction::Derived),
            _ => None,
        };
        let (entry, linked, closure_header) = (Cell::new(None), OnceCell::new(), closure_shape.header_word());
        vm.heap.alloc(Code { entry, realm, closure_header, construction, closure_shape, function, linked })
    }

    #[inline(always)]
    pub fn entry(&self) -> Option<Entry> {
        self.entry.get()
    }

    #[inline(always)]
    pub fn frame_size(&self) -> usize {
        self.entry().map_or(0, |entry| entry.frame_size.into())
    }

    pub fn linked(&self) -> Option<&Linked> {
        self.linked.get().map(Box::as_ref)
    }

    /// The handler of the innermost `try` around the instruction that `ip` points into.
    pub fn handler_for(&self, ip: Ip) -> Option<Ip> {
        let ranges = &self.function.body.get().filter(|body| !body.try_ranges.is_empty())?.try_ranges;
        let linked = self.linked()?;
        let index = linked.index_at(ip.address())?;
        ranges
            .iter()
            .find(|range| (range.start.0..range.end.0).contains(&index))
            .map(|range| linked.ip_of(range.handler.0))
    }
}

impl Gc<Code> {
    /// Compiles and links the function, if this is its first call.
    #[inline(always)]
    pub fn prepare(self, vm: &Vm) -> JsResult<Entry> {
        self.entry().map_or_else(|| self.link(vm), Ok)
    }

    #[cold]
    fn link(self, vm: &Vm) -> JsResult<Entry> {
        let body = compiler::body_of(&self.function).map_err(|error| vm.syntax_error(error.message))?;
        let linked = Box::new(Linked::new(vm, self.realm, &self.function, body)?);
        vm.heap.note_allocated(linked.bytes());
        let linked = self.linked.get_or_init(|| linked);
        barrier::touch(self);
        let (start, start_with_object) = linked.entries();
        let entry =
            Entry { start, start_with_object, parameter_count: body.parameter_count, frame_size: body.frame_size };
        self.entry.set(Some(entry));
        Ok(entry)
    }
}
