//! What the API keeps for one engine, where host functions can reach it too, and the guard around the embedder's code.
//!
//! A panic must not unwind through a handler or the collector. It is caught where it starts, stops the script as an
//! interrupt does, and is resumed when the call into the engine returns.

use std::any::{Any, TypeId};
use std::cell::{Cell, OnceCell, RefCell};
use std::collections::HashMap;
use std::num::NonZeroU64;
use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;
use std::sync::Arc;

use super::hook::Hooks;
use super::interrupt::Signal;
use super::tasks::Tasks;
use crate::runtime::prelude::*;
use crate::vm::interrupts::Termination;
use crate::vm::{Interrupter, Root};

pub(crate) struct Embedding {
    pub(super) signal: Arc<Signal>,
    pub(super) hooks: OnceCell<Hooks>,
    pub(super) tasks: Tasks,
    /// The prototype of each Rust class.
    pub(super) prototypes: RefCell<HashMap<TypeId, Root>>,
    /// The value behind the latest `Exception`, with its identity, so that a host function can pass it on unchanged.
    pub(super) thrown: RefCell<Option<(NonZeroU64, Root)>>,
    pub(super) is_running: Cell<bool>,
    panic: Cell<Option<Box<dyn Any + Send>>>,
}

impl Embedding {
    pub(crate) fn new(interrupter: Interrupter) -> Embedding {
        Embedding {
            signal: Arc::new(Signal::new(interrupter)),
            hooks: OnceCell::new(),
            tasks: Tasks::default(),
            prototypes: RefCell::default(),
            thrown: RefCell::default(),
            is_running: Cell::new(false),
            panic: Cell::new(None),
        }
    }

    /// Runs the embedder's code. If it panics, this gives `None`, and the script stops at its next poll.
    pub(crate) fn catch_panic<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        let keep_first = |payload| {
            self.panic.set(self.panic.take().or(Some(payload)));
            self.signal.interrupt();
        };
        panic::catch_unwind(AssertUnwindSafe(work)).map_err(keep_first).ok()
    }

    pub(super) fn resume_panic(&self) {
        if let Some(payload) = self.panic.take() {
            panic::resume_unwind(payload);
        }
    }
}

impl Vm {
    /// Runs the embedder's code from inside the engine. A panic in it is a termination.
    pub(crate) fn call_out<T>(&self, work: impl FnOnce() -> T) -> JsResult<T> {
        self.embedding.catch_panic(work).ok_or_else(|| self.terminate(Termination::Interrupted))
    }
}

/// A value of the embedder's that a cell owns, and whose destructor the collector therefore runs.
pub(super) struct Owned<T> {
    value: Option<T>,
    embedding: Rc<Embedding>,
}

impl<T> Owned<T> {
    pub fn new(vm: &Vm, value: T) -> Owned<T> {
        Owned { value: Some(value), embedding: Rc::clone(&vm.embedding) }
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
        self.embedding.catch_panic(|| self.value = None);
    }
}
