//! What the API keeps for one engine, where host functions can reach it too.
//!
//! A panic in the embedder's code is caught where it starts, stops the script as an interrupt does, and is resumed when
//! the call into the engine returns.

use std::any::{Any, TypeId};
use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::num::NonZeroU64;
use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;
use std::sync::Arc;

use super::hook::Hooks;
use super::interrupt::Signal;
use super::tasks::Tasks;
use crate::heap::Gc;
use crate::host::Host;
use crate::runtime::prelude::*;
use crate::runtime::realm::Realm;
use crate::vm::{Embedder, Interrupter, Root};

pub(super) struct Embedding {
    host: Host,
    pub(super) signal: Arc<Signal>,
    pub(super) hooks: Hooks,
    pub(super) tasks: Tasks,
    /// The prototype of each Rust class.
    pub(super) prototypes: RefCell<HashMap<TypeId, Root>>,
    /// The value behind the latest `Exception`, with its identity, so that a host function can pass it on unchanged.
    pub(super) thrown: RefCell<Option<(NonZeroU64, Root)>>,
    pub(super) is_running: Cell<bool>,
    panic: Cell<Option<Box<dyn Any + Send>>>,
}

impl Embedding {
    pub(super) fn new(interrupter: Interrupter, host: Host, hooks: Hooks) -> Embedding {
        Embedding {
            signal: Arc::new(Signal::new(interrupter)),
            host,
            hooks,
            tasks: Tasks::default(),
            prototypes: RefCell::default(),
            thrown: RefCell::default(),
            is_running: Cell::new(false),
            panic: Cell::new(None),
        }
    }

    pub(super) fn of(vm: &Vm) -> &Embedding {
        let embedder = vm.embedder().map(|embedder| &**embedder as &dyn Any);
        embedder.and_then(<dyn Any>::downcast_ref).expect("the API reaches only engines that it has built")
    }

    /// Runs the embedder's code. If it panics, this gives `None`, and the script stops at its next poll.
    pub(super) fn catch_panic<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| self.keep_panic(payload)).ok()
    }

    pub(super) fn resume_panic(&self) {
        if let Some(payload) = self.panic.take() {
            panic::resume_unwind(payload);
        }
    }
}

impl Embedder for Embedding {
    fn host(&self) -> &dyn Any {
        &self.host
    }

    fn warn(&self, vm: &Vm, message: &str) {
        self.host.warn(vm, message);
    }

    fn undeclared_global(&self, vm: &mut Vm, name: Key, is_probe: bool) -> JsResult<Option<Value>> {
        self.host.undeclared_global(vm, name, is_probe)
    }

    fn complete_import_meta(&self, vm: &Vm, meta: Object, name: &str) {
        self.host.complete_import_meta(vm, meta, name);
    }

    fn module_source(&self, vm: &Vm, realm: Gc<Realm>, specifier: &str) -> Option<Object> {
        self.host.module_source(vm, realm, specifier)
    }

    fn initialize_shadow_realm(&self, vm: &Vm, realm: Gc<Realm>) {
        self.host.initialize_shadow_realm(vm, realm);
    }

    #[cfg(feature = "node")]
    fn interrupter(&self) -> Option<Interrupter> {
        Some(self.signal.interrupter.clone())
    }

    #[cfg(feature = "node")]
    fn is_interrupted(&self) -> bool {
        self.signal.is_raised()
    }

    /// Only the first panic is resumed.
    fn keep_panic(&self, payload: Box<dyn Any + Send>) {
        self.panic.set(self.panic.take().or(Some(payload)));
        self.signal.interrupt();
    }
}

/// A value of the embedder's that a cell owns, and whose destructor the collector therefore runs.
pub(super) struct Owned<T> {
    value: Option<T>,
    embedder: Option<Rc<dyn Embedder>>,
}

impl<T> Owned<T> {
    pub fn new(vm: &Vm, value: T) -> Owned<T> {
        Owned { value: Some(value), embedder: vm.embedder().cloned() }
    }

    pub fn get(&self) -> Option<&T> {
        self.value.as_ref()
    }
}

impl<T> Trace for Owned<T> {
    fn trace(&self, _: &mut Tracer) {}
}

impl<T> Drop for Owned<T> {
    fn drop(&mut self) {
        if let Err(payload) = panic::catch_unwind(AssertUnwindSafe(|| self.value = None))
            && let Some(embedder) = &self.embedder
        {
            embedder.keep_panic(payload);
        }
    }
}
