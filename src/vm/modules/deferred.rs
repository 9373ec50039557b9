//! `import defer` (the proposal for deferred import evaluation).
//!
//! A deferred module runs when its namespace is first used, and must then finish at once. So whatever it leads to that
//! has a top-level `await` is evaluated ahead, with the importer.

use std::cell::Cell;

use rustc_hash::FxHashSet;

use super::{Module, Status};
use crate::heap::CellPtr;
use crate::runtime::prelude::*;
use crate::runtime::promise::{Outcome, Promise, Reaction};

impl Gc<Module> {
    /// IsModuleSCCEvaluated
    fn is_cycle_evaluated(self) -> bool {
        self.cycle_root().status.get() == Status::Evaluated
    }

    /// GatherAsynchronousTransitiveDependencies, which adds them to `gathered` depth first.
    pub(super) fn gather_asynchronous(self, vm: &Vm, gathered: List<Gc<Module>>) {
        let pending = List::from_iter(vm, [self]);
        let mut seen = FxHashSet::default();
        while let Some(module) = pending.pop() {
            let is_new = seen.insert(CellPtr::from(module));
            if !is_new || module.status.get() == Status::Evaluating || module.is_cycle_evaluated() {
                continue;
            }
            if module.has_top_level_await() {
                gathered.push(vm, module);
                continue;
            }
            let dependencies: Vec<_> = module.dependencies().collect();
            for &dependency in dependencies.iter().rev() {
                pending.push(vm, dependency);
            }
        }
    }

    /// ReadyForSyncExecution
    fn is_ready(self, vm: &Vm) -> bool {
        let unfinished = self.reachable(vm, |module| !module.is_cycle_evaluated(), Self::dependencies);
        unfinished.iter().all(|module| match module.status.get() {
            Status::Linked => !module.has_top_level_await(),
            status => status == Status::Evaluated,
        })
    }

    /// Evaluates the module behind a deferred namespace, unless that has been done. It throws the module's error.
    pub(super) fn evaluate_now(self, vm: &mut Vm) -> JsResult<()> {
        if self.is_cycle_evaluated() {
            self.rethrow_error(vm)?;
            return self.cycle_root().rethrow_error(vm);
        }
        if !self.is_ready(vm) {
            let name = self.stored.as_ref().map_or("", |stored| &stored.body.source.name);
            let reason = "it or a module that it imports is still being evaluated";
            return Err(vm.type_error(format!("Cannot use the deferred module {name}, as {reason}")));
        }
        match self.evaluate(vm)?.outcome() {
            Some(Err(error)) => Err(vm.rethrow(error)),
            _ => Ok(()),
        }
    }
}

/// An `import.defer()` that waits for the modules which are evaluated ahead.
struct Preparation {
    module: Gc<Module>,
    promise: Promise,
    remaining: Cell<usize>,
}
trace_fields!(Preparation { module, promise });

impl Preparation {
    fn count_down(&self, vm: &Vm, outcome: Outcome) {
        self.remaining.update(|remaining| remaining - 1);
        let is_decided = outcome.is_err() || self.remaining.get() == 0;
        if is_decided && self.promise.outcome().is_none() {
            self.promise.settle(vm, outcome.map(|_| self.module.into()));
        }
    }
}

/// The middle of `import.defer()`. It fulfils `promise` with `module` once that could be evaluated at once.
pub(super) fn link_and_prepare(vm: &mut Vm, module: Gc<Module>, promise: Promise) -> JsResult<()> {
    module.link(vm)?;
    let ahead = List::new(vm);
    module.gather_asynchronous(vm, ahead);
    let preparation = vm.heap.alloc(Preparation { module, promise, remaining: Cell::new(ahead.len() + 1) });
    let run = |vm: &mut Vm, [preparation, ..]: [Value; 3], outcome: Outcome| {
        if let Some(preparation) = preparation.as_gc::<Preparation>() {
            preparation.count_down(vm, outcome);
        }
        Ok(())
    };
    for dependency in ahead.iter() {
        dependency.evaluate(vm)?.subscribe(vm, Reaction { run, data: [preparation.into(); 3] });
    }
    preparation.count_down(vm, Ok(Value::UNDEFINED));
    Ok(())
}
