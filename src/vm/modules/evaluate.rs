//! Evaluation: running a graph's modules in order, around its cycles and its top-level `await`s.

use std::cell::Cell;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::{Module, Status};
use crate::bytecode::Phase;
use crate::runtime::prelude::*;
use crate::runtime::promise::{Outcome, Promise, Reaction};

/// The fields of a Cyclic Module Record that only evaluation uses.
pub(super) struct Evaluation {
    /// The hole unless the module has failed.
    error: Field<Value>,
    /// `[[DFSAncestorIndex]]`: the lowest place on the stack that the module's imports lead back to.
    ancestor_index: Cell<usize>,
    cycle_root: Field<Option<Gc<Module>>>,
    /// The module's turn among the asynchronous ones, for as long as it is unfinished.
    order: Cell<Option<u64>>,
    pending_dependencies: Cell<usize>,
    /// The modules that wait for this one.
    parents: List<Gc<Module>>,
    /// `[[TopLevelCapability]]`, which only a module that evaluation started from has.
    promise: Field<Option<Promise>>,
}
trace_fields!(Evaluation { error, cycle_root, parents, promise });

impl Evaluation {
    pub(super) fn new(vm: &Vm) -> Evaluation {
        Evaluation {
            error: Field::new(Value::HOLE),
            ancestor_index: Cell::new(0),
            cycle_root: Field::new(None),
            order: Cell::new(None),
            pending_dependencies: Cell::new(0),
            parents: List::new(vm),
            promise: Field::new(None),
        }
    }
}

/// IncrementModuleAsyncEvaluationCount. Only the order of these numbers matters, so all engines can share them.
fn next_order() -> u64 {
    static COUNT: AtomicU64 = AtomicU64::new(0);
    COUNT.fetch_add(1, Relaxed)
}

impl Gc<Module> {
    pub(super) fn cycle_root(self) -> Gc<Module> {
        self.evaluation.cycle_root.get().unwrap_or(self)
    }

    fn error(self) -> Option<Value> {
        self.evaluation.error.get().present()
    }

    /// Throws the module's error again, if it has failed.
    pub(super) fn rethrow_error(self, vm: &Vm) -> JsResult<()> {
        match self.error() {
            Some(error) => Err(vm.rethrow(error)),
            None => Ok(()),
        }
    }

    pub(super) fn has_top_level_await(self) -> bool {
        self.stored.as_ref().is_some_and(|stored| stored.body.coroutine.is_some())
    }

    fn execute(self, vm: &mut Vm) -> JsResult<Value> {
        match &self.stored {
            Some(stored) => self.call(vm, &stored.body),
            None => Ok(Value::UNDEFINED),
        }
    }

    /// Marks the module as evaluated, and settles its promise if it has one.
    pub(super) fn finish(self, vm: &Vm, outcome: Outcome) {
        vm.modules.unfinished.remove(self);
        self.status.set(Status::Evaluated);
        self.evaluation.order.set(None);
        self.evaluation.error.set(self, outcome.err().unwrap_or(Value::HOLE));
        if let Some(promise) = self.evaluation.promise.get() {
            promise.settle(vm, outcome);
        }
    }

    /// Evaluate (ECMA-262, sec-moduleevaluation), for a linked module. A call may be nested in another only if
    /// the module leads to none that is being evaluated.
    pub(super) fn evaluate(self, vm: &mut Vm) -> JsResult<Promise> {
        let root = self.cycle_root();
        if let Some(promise) = root.evaluation.promise.get() {
            return Ok(promise);
        }
        let promise = Promise::new(vm);
        let stack = List::new(vm);
        promise.mark_handled();
        root.evaluation.promise.set(root, Some(promise));
        let Err(thrown) = root.evaluate_inner(vm, stack) else {
            if root.status.get() == Status::Evaluated {
                promise.settle(vm, Ok(Value::UNDEFINED));
            }
            return Ok(promise);
        };
        match vm.catch(thrown) {
            Ok(error) => {
                for module in stack.iter() {
                    module.finish(vm, Err(error));
                }
                promise.settle(vm, Err(error));
                Ok(promise)
            }
            Err(termination) => {
                for module in stack.iter() {
                    vm.modules.unfinished.insert(vm, module);
                }
                // The root need not be on the stack, and then nothing would settle its promise.
                root.evaluation.promise.set(root, None);
                Err(termination)
            }
        }
    }

    /// The modules that are evaluated before this one, in order.
    fn evaluation_list(self, vm: &Vm) -> List<Gc<Module>> {
        let list = List::new(vm);
        for (module, phase) in self.requested() {
            match phase {
                Phase::Defer => module.gather_asynchronous(vm, list),
                _ => list.push(vm, module),
            }
        }
        list
    }

    /// InnerModuleEvaluation (ECMA-262, sec-innermoduleevaluation). A module's place on `stack` serves as its index.
    fn evaluate_inner(self, vm: &mut Vm, stack: List<Gc<Module>>) -> JsResult<()> {
        if self.status.get() != Status::Linked {
            return self.rethrow_error(vm);
        }
        vm.check_stack()?;
        let state = &self.evaluation;
        let index = stack.len();
        self.status.set(Status::Evaluating);
        state.ancestor_index.set(index);
        stack.push(vm, self);
        for mut required in self.evaluation_list(vm).iter() {
            required.evaluate_inner(vm, stack)?;
            if required.status.get() == Status::Evaluating {
                state.ancestor_index.update(|own| own.min(required.evaluation.ancestor_index.get()));
            } else {
                required = required.cycle_root();
                required.rethrow_error(vm)?;
            }
            if required.evaluation.order.get().is_some() {
                state.pending_dependencies.update(|count| count + 1);
                required.evaluation.parents.push(vm, self);
            }
        }
        let is_ready = state.pending_dependencies.get() == 0;
        if is_ready && !self.has_top_level_await() {
            self.execute(vm)?;
        } else {
            state.order.set(Some(next_order()));
            vm.modules.unfinished.insert(vm, self);
            if is_ready {
                self.execute_async(vm)?;
            }
        }
        if state.ancestor_index.get() == index {
            for member in stack.iter().skip(index) {
                let is_async = member.evaluation.order.get().is_some();
                member.status.set(if is_async { Status::EvaluatingAsync } else { Status::Evaluated });
                member.evaluation.cycle_root.set(member, Some(self));
            }
            stack.truncate(index);
        }
        Ok(())
    }

    /// ExecuteAsyncModule (ECMA-262, sec-execute-async-module)
    fn execute_async(self, vm: &mut Vm) -> JsResult<()> {
        let run = |vm: &mut Vm, [module, ..]: [Value; 3], outcome: Outcome| {
            let Some(module) = module.as_gc::<Module>() else { return Ok(()) };
            match outcome {
                Ok(_) => module.fulfilled(vm)?,
                Err(error) => module.rejected(vm, error),
            }
            Ok(())
        };
        if let Some(promise) = self.execute(vm)?.as_promise() {
            promise.subscribe(vm, Reaction { run, data: [self.into(); 3] });
        }
        Ok(())
    }

    /// GatherAvailableAncestors (ECMA-262, sec-gather-available-ancestors), in the order in which they are to run.
    fn available_ancestors(self, vm: &mut Vm) -> List<Gc<Module>> {
        let available = List::<Gc<Module>>::new(vm);
        self.release_parents(vm, available);
        // The list grows meanwhile. A module that does not await finishes as soon as it runs, and so releases its own.
        for module in available.iter() {
            if !module.has_top_level_await() {
                module.release_parents(vm, available);
            }
        }
        available.as_mut_slice(vm).sort_unstable_by_key(|module| module.evaluation.order.get());
        available
    }

    /// Tells the modules that wait for this one that it has finished. Those that wait for no other join `available`.
    fn release_parents(self, vm: &Vm, available: List<Gc<Module>>) {
        for parent in self.evaluation.parents.iter() {
            if parent.cycle_root().error().is_none() {
                parent.evaluation.pending_dependencies.update(|count| count - 1);
                if parent.evaluation.pending_dependencies.get() == 0 {
                    available.push(vm, parent);
                }
            }
        }
    }

    /// AsyncModuleExecutionFulfilled (ECMA-262, sec-async-module-execution-fulfilled)
    fn fulfilled(self, vm: &mut Vm) -> JsResult<()> {
        if self.status.get() == Status::Evaluated {
            return Ok(());
        }
        self.finish(vm, Ok(Value::UNDEFINED));
        for module in self.available_ancestors(vm).iter() {
            if module.status.get() == Status::Evaluated {
                continue;
            }
            let result = if module.has_top_level_await() {
                module.execute_async(vm)
            } else {
                module.execute(vm).map(|_| module.finish(vm, Ok(Value::UNDEFINED)))
            };
            if let Err(error) = vm.completion(result)? {
                module.rejected(vm, error);
            }
        }
        Ok(())
    }

    /// AsyncModuleExecutionRejected (ECMA-262, sec-async-module-execution-rejected), depth first.
    fn rejected(self, vm: &Vm, error: Value) {
        let pending = List::from_iter(vm, [self]);
        while let Some(module) = pending.pop() {
            if module.status.get() != Status::Evaluated {
                module.finish(vm, Err(error));
                for &parent in module.evaluation.parents.as_slice(vm).iter().rev() {
                    pending.push(vm, parent);
                }
            }
        }
    }
}
