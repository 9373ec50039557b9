//! A stored function as one realm of one engine runs it.

use std::cell::{Cell, OnceCell};
use std::sync::Arc;

use super::linked::Linked;
use super::linker;
use super::site::Ip;
use super::tiers::{Tier, WARM_CALLS};
use crate::bytecode::{Body, Function, FunctionKind};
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
}

/// A body, and the code that was linked from it.
#[derive(Clone, Copy)]
pub struct Version<'a> {
    pub body: &'a Body,
    pub linked: &'a Linked,
}

/// Every closure of a function points at its `Code`, and so does each frame, through its callee.
#[repr(C)]
pub struct Code {
    /// `None` until it is settled which version calls get.
    entry: Cell<Option<Entry>>,
    pub realm: Gc<Realm>,
    /// The header of a new closure.
    pub closure_header: u64,
    /// `None` if the function is not a constructor.
    pub construction: Option<Construction>,
    /// How often it has been called while it had no entry.
    calls: Cell<u8>,
    /// Enough for either version, since frames of the first may outlive the change.
    frame_size: Cell<u16>,
    closure_shape: Gc<Shape>,
    pub function: Arc<Function>,
    linked: OnceCell<Box<Linked>>,
    optimised: OnceCell<Box<Optimised>>,
}

struct Optimised {
    body: Arc<Body>,
    linked: Linked,
}

impl Trace for Code {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(self.realm);
        tracer.visit(self.closure_shape);
        if self.latest().is_some() {
            // SAFETY: a `Code` exists only in the heap.
            tracer.holds_caches(unsafe { Gc::containing(self) }.into());
            for version in self.versions() {
                version.linked.trace(tracer);
            }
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
        vm.heap.alloc(Code {
            entry: Cell::new(None),
            realm,
            closure_header: closure_shape.header_word(),
            construction,
            calls: Cell::new(0),
            frame_size: Cell::new(0),
            closure_shape,
            function,
            linked: OnceCell::new(),
            optimised: OnceCell::new(),
        })
    }

    #[inline(always)]
    pub fn entry(&self) -> Option<Entry> {
        self.entry.get()
    }

    #[inline(always)]
    pub fn frame_size(&self) -> u16 {
        self.frame_size.get()
    }

    /// The versions that have been linked, the latest first.
    #[inline]
    fn versions(&self) -> impl Iterator<Item = Version<'_>> {
        let optimised =
            self.optimised.get().map(Box::as_ref).map(|Optimised { body, linked }| Version { body, linked });
        let own = self.linked.get().zip(self.function.body.get()).map(|(linked, body)| Version { body, linked });
        optimised.into_iter().chain(own)
    }

    pub fn latest(&self) -> Option<Version<'_>> {
        self.versions().next()
    }

    /// The linked code that holds `address`, which must be in one of this function's instructions.
    #[inline]
    pub fn linked_at(&self, address: usize) -> Option<&Linked> {
        let optimised = self.optimised.get().map(|optimised| &optimised.linked).filter(|linked| linked.holds(address));
        optimised.or(self.linked.get().map(Box::as_ref))
    }

    /// The version that holds `address`, and the index there of the instruction that it points into.
    pub fn locate(&self, address: usize) -> Option<(Version<'_>, u32)> {
        self.versions().find_map(|version| Some((version, version.linked.index_at(address)?)))
    }

    /// The handler of the innermost `try` around the instruction that `ip` points into.
    pub fn handler_for(&self, ip: Ip) -> Option<Ip> {
        if self.function.body.get()?.try_ranges.is_empty() {
            return None;
        }
        let (Version { body, linked }, index) = self.locate(ip.address())?;
        let unfinished = &body.try_ranges[body.try_ranges.partition_point(|range| range.end.0 <= index)..];
        let range = unfinished.iter().find(|range| range.start.0 <= index)?;
        Some(linked.ip_of(range.handler.0))
    }
}

impl Gc<Code> {
    /// The entry for one call, which compiles, optimises and links the function as it needs.
    #[inline(always)]
    pub fn prepare(self, vm: &Vm) -> JsResult<Entry> {
        self.entry().map_or_else(|| self.warm_up(vm), Ok)
    }

    #[cold]
    fn warm_up(self, vm: &Vm) -> JsResult<Entry> {
        let body = compiler::body_of(&self.function).map_err(|error| vm.compile_error(error))?;
        let tier = vm.tier_for(body, self.calls.get());
        let linked = match (&tier, self.linked.get()) {
            (Tier::Settled(Some(optimised)), _) => {
                let optimised = Optimised { body: Arc::clone(optimised), linked: self.link(vm, optimised)? };
                &self.optimised.get_or_init(|| Box::new(optimised)).linked
            }
            (_, Some(linked)) => linked,
            (_, None) => {
                let linked = Box::new(self.link(vm, body)?);
                self.linked.get_or_init(|| linked)
            }
        };
        if matches!(tier, Tier::Settled(_)) || self.calls.get() == WARM_CALLS {
            linked.fuse(vm);
        }
        let entry = Entry {
            start: linked.start(),
            start_with_object: linked.start_with_object(),
            parameter_count: body.parameter_count,
        };
        match tier {
            Tier::Warming => self.calls.update(|calls| calls + 1),
            Tier::Settled(_) => self.entry.set(Some(entry)),
        }
        Ok(entry)
    }

    fn link(self, vm: &Vm, body: &Body) -> JsResult<Linked> {
        let linked = linker::link(vm, self.realm, &self.function, body, self.latest().map(|version| version.linked))?;
        vm.heap.note_allocated(linked.bytes());
        self.frame_size.update(|size| size.max(body.frame_size));
        barrier::touch(self);
        Ok(linked)
    }
}
