//! The modules that have begun to evaluate and not finished, and what becomes of them when a limit stops the script.
//!
//! A limit drops the jobs, timers and futures that such a module may be waiting for, and part of its code may have run.
//! So it can neither go on nor start again, and it fails as if it had thrown. Loading and linking need no such care:
//! they run none of a module's code, and the next import does what is left of them.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::Module;
use crate::bytecode::ErrorKind;
use crate::heap::CellPtr;
use crate::runtime::intrinsics;
use crate::runtime::prelude::*;
use crate::vm::Root;

/// The unfinished modules of every realm, by address.
#[derive(Default)]
pub struct Unfinished(RefCell<FxHashMap<usize, Root>>);

impl Unfinished {
    pub(super) fn insert(&self, vm: &Vm, module: Gc<Module>) {
        self.0.borrow_mut().insert(CellPtr::from(module).address(), vm.root(module.into()));
    }

    pub(super) fn remove(&self, module: Gc<Module>) {
        self.0.borrow_mut().remove(&CellPtr::from(module).address());
    }
}

/// Fails each unfinished module with an error that gives `reason`. The caller must then drop the jobs that this queues.
pub fn abandon_unfinished(vm: &Vm, reason: &str) {
    for root in vm.modules.unfinished.0.take().into_values() {
        let Some(module) = root.get(vm).and_then(Value::as_gc::<Module>) else { continue };
        let name = module.stored.as_ref().map_or("", |stored| &stored.body.source.name);
        let message = format!("The module {name} was stopped before it finished evaluating: {reason}");
        let error = intrinsics::create_error(vm, module.realm, ErrorKind::Error, vm.string(&message));
        module.finish(vm, Err(error.into()));
    }
}
