//! The engine's side of a collection: everything outside the heap that refers into it.

use std::cell::RefCell;
use std::rc::Rc;

use crate::heap::{CellPtr, Collection, Heap, Roots};
use crate::platform::processor::with_registers_saved;
use crate::runtime::prelude::*;

/// The values that [`Root`]s hold.
#[derive(Default)]
pub(super) struct RootTable {
    values: RefCell<Vec<Value>>,
    /// The places in `values` that no root has.
    free: RefCell<Vec<usize>>,
}

/// Keeps a value alive from Rust memory that the collector does not see.
pub struct Root {
    table: Rc<RootTable>,
    index: usize,
}

impl Root {
    fn new(table: &Rc<RootTable>, value: Value) -> Root {
        let mut values = table.values.borrow_mut();
        let index = table.free.borrow_mut().pop().unwrap_or_else(|| {
            values.push(Value::HOLE);
            values.len() - 1
        });
        values[index] = value;
        Root { table: Rc::clone(table), index }
    }

    /// The value, if it belongs to this engine.
    pub fn get(&self, vm: &Vm) -> Option<Value> {
        Rc::ptr_eq(&self.table, &vm.roots).then(|| self.value())
    }

    fn value(&self) -> Value {
        self.table.values.borrow()[self.index]
    }
}

impl Clone for Root {
    fn clone(&self) -> Root {
        Root::new(&self.table, self.value())
    }
}

impl Drop for Root {
    fn drop(&mut self) {
        self.table.values.borrow_mut()[self.index] = Value::HOLE;
        self.table.free.borrow_mut().push(self.index);
    }
}

impl Vm {
    pub fn root(&self, value: Value) -> Root {
        Root::new(&self.roots, value)
    }

    pub fn collect(&mut self, collection: Collection) {
        self.tables.before_collection();
        self.shared_cache.before_collection(collection);
        let vm = &raw mut *self;
        with_registers_saved(|innermost_frame| {
            // SAFETY: `VmRoots` touches neither the heap nor anything that the collector holds.
            unsafe { Heap::collect(&mut (*vm).heap, collection, &VmRoots { vm, innermost_frame }) }
        });
        self.memory.forget_dead_sources();
    }

    /// A full collection outside any entry. With no stack to scan, it frees exactly what is unreachable.
    pub fn collect_when_idle(&mut self) {
        self.polling.accumulator = Value::UNDEFINED.into();
        self.new_target = Value::UNDEFINED;
        self.set_throw_site(None);
        self.release_garbage();
    }
}

struct VmRoots {
    vm: *const Vm,
    /// Where the scan of the native stack starts.
    innermost_frame: usize,
}

impl VmRoots {
    fn vm(&self) -> &Vm {
        // SAFETY: the engine outlives its collection.
        unsafe { &*self.vm }
    }
}

impl Roots for VmRoots {
    fn trace(&self, tracer: &mut Tracer) {
        let vm = self.vm();
        let accumulator = &raw const vm.polling.accumulator as usize;
        // SAFETY: each range is live memory of this thread.
        unsafe {
            tracer.visit_conservatively(vm.stack.base_frame().address()..vm.stack_top().address());
            tracer.visit_conservatively(accumulator..accumulator + size_of::<Value>());
            for span in vm.native_stack.spans(self.innermost_frame) {
                tracer.visit_conservatively(span);
            }
        }
        tracer.visit(vm.new_target);
        vm.throw_state.trace(tracer);
        vm.tables.trace(tracer);
        vm.shared_cache.trace_young(tracer);
        vm.jobs.trace(tracer);
        for &value in vm.roots.values.borrow().iter() {
            tracer.visit(value);
        }
    }

    fn clear_dead(&self, tracer: &Tracer, holders: &[CellPtr]) {
        let vm = self.vm();
        vm.tables.clear_dead(tracer);
        for &holder in holders {
            if let Some(holder) = Value::from_cell(holder).as_object()
                && let Some(cleanup) = holder.clear_dead(tracer)
            {
                vm.jobs.push_call(cleanup);
            }
        }
    }
}
