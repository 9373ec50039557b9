//! The engine's side of collection: its roots, and the memory limit.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::{Arc, Weak};

use crate::bytecode::Source;
use crate::heap::{CellPtr, Collection, Heap, Roots};
use crate::platform::processor::with_registers_saved;
use crate::runtime::convert::IntegerStrings;
use crate::runtime::prelude::*;
use crate::vm::exec::dispatch::Accumulator;

/// The values that [`Root`]s hold, and the free places among them.
#[derive(Default)]
pub(in crate::vm) struct RootTable(RefCell<(Vec<Value>, Vec<usize>)>);

/// Keeps a value alive from Rust memory that the collector does not see.
pub struct Root {
    table: Rc<RootTable>,
    index: usize,
}

impl Root {
    fn new(table: &Rc<RootTable>, value: Value) -> Root {
        let (values, free) = &mut *table.0.borrow_mut();
        let index = free.pop().unwrap_or_else(|| {
            values.push(Value::HOLE);
            values.len() - 1
        });
        values[index] = value;
        Root { table: Rc::clone(table), index }
    }

    /// The value, if it belongs to this engine.
    pub fn get(&self, vm: &Vm) -> Option<Value> {
        Rc::ptr_eq(&self.table, &vm.roots).then(|| self.table.0.borrow().0[self.index])
    }
}

impl Clone for Root {
    fn clone(&self) -> Root {
        let value = self.table.0.borrow().0[self.index];
        Root::new(&self.table, value)
    }
}

impl Drop for Root {
    fn drop(&mut self) {
        let (values, free) = &mut *self.table.0.borrow_mut();
        values[self.index] = Value::HOLE;
        free.push(self.index);
    }
}

/// The sources that script has had compiled, which any of their functions keeps alive. They are listed only under a
/// memory limit.
#[derive(Default)]
pub(in crate::vm) struct Sources {
    listed: Vec<(Weak<Source>, usize)>,
    bytes: usize,
}

impl Sources {
    fn forget_dead(&mut self) {
        self.listed.retain(|(source, _)| source.strong_count() != 0);
        self.bytes = self.listed.iter().map(|(_, bytes)| bytes).sum();
    }
}

impl Vm {
    /// An upper bound on the memory that script holds.
    #[inline]
    pub fn used_bytes(&self) -> usize {
        self.heap.used_bytes() + self.jobs.bytes() + self.sources.bytes
    }

    /// Counts the text, scope tables and stored bytecode of a source that script has had compiled, by an estimate,
    /// and the bytes that it has `copied` from the code around it.
    pub fn note_compiled(&mut self, source: &Arc<Source>, copied: usize) {
        let bytes = copied + 1024 + 3 * source.text.len();
        self.heap.note_allocated(bytes);
        if self.options.max_memory.is_some() {
            self.sources.listed.push((Arc::downgrade(source), bytes));
            self.sources.bytes += bytes;
        }
    }

    /// A full collection outside any entry. With no stack to scan, it frees exactly what is unreachable.
    pub fn collect_when_idle(&mut self) {
        (self.accumulator, self.new_target) = (Accumulator::from(Value::UNDEFINED), Value::UNDEFINED);
        self.throw_site.set(None);
        self.release_garbage();
    }

    pub fn root(&self, value: Value) -> Root {
        Root::new(&self.roots, value)
    }

    #[inline]
    pub fn memory_limit(&self) -> Option<usize> {
        self.options.max_memory
    }

    /// Call this before an allocation whose size script chooses. It may collect, and stops the script if the bytes
    /// would take it over the memory limit, or if the system would refuse them.
    #[inline(always)]
    pub fn reserve(&mut self, bytes: usize) -> JsResult<()> {
        self.reserve_from_system(bytes)?;
        self.reserve_under_limit(bytes)
    }

    /// [`Vm::reserve`], for a caller that deals with a refusal by the system itself.
    #[inline(always)]
    pub fn reserve_under_limit(&mut self, bytes: usize) -> JsResult<()> {
        if let Some(limit) = self.options.max_memory {
            self.stay_under(bytes, limit)?;
        }
        self.poll()
    }

    #[inline(never)]
    fn stay_under(&mut self, bytes: usize, limit: usize) -> JsResult<()> {
        if self.used_bytes().saturating_add(bytes) > limit { self.make_room(bytes, limit) } else { Ok(()) }
    }

    #[cold]
    fn make_room(&mut self, bytes: usize, limit: usize) -> JsResult<()> {
        if bytes <= limit {
            self.collect(Collection::Full);
        }
        if self.used_bytes().saturating_add(bytes) > limit { Err(self.out_of_memory()) } else { Ok(()) }
    }

    pub(in crate::vm) fn collect_as_due(&mut self) {
        self.collect(self.heap.due());
        // A termination is picked up by the poll that called this.
        if let Some(limit) = self.options.max_memory {
            _ = self.stay_under(0, limit);
        }
        _ = self.ask_system(0);
    }

    pub(in crate::vm) fn collect_for_stress(&mut self) {
        let period = self.options.gc_stress.map_or(1, u32::from);
        self.stress_polls = self.stress_polls.wrapping_add(1);
        if self.stress_polls.is_multiple_of(period) {
            self.collect(if (self.stress_polls / period).is_multiple_of(8) {
                Collection::Full
            } else {
                Collection::Minor
            });
        }
    }

    pub fn collect(&mut self, collection: Collection) {
        self.integer_strings = IntegerStrings::new();
        self.shared_cache.before_collection(collection);
        let vm = &raw mut *self;
        // SAFETY: `Roots for Vm` touches neither the heap nor anything that the collector holds.
        with_registers_saved(|stack| unsafe { Heap::collect(&mut (*vm).heap, collection, &VmRoots { vm, stack }) });
        self.sources.forget_dead();
    }
}

struct VmRoots {
    vm: *const Vm,
    /// Where the scan of the native stack starts.
    stack: usize,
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
        let accumulator = &raw const vm.accumulator as usize;
        // SAFETY: all three are live memory of this thread.
        unsafe {
            tracer.visit_conservatively(vm.stack.base_frame().address()..vm.stack_top().address());
            tracer.visit_conservatively(accumulator..accumulator + 8);
            for span in vm.native_stack.spans(self.stack) {
                tracer.visit_conservatively(span);
            }
        }
        tracer.visit(vm.new_target);
        tracer.visit(vm.exception.get());
        tracer.visit(vm.throw_site.get().map(|site| site.code));
        vm.literal_keys.trace(tracer);
        vm.shared_cache.trace_young(tracer);
        vm.transitions.trace_young(tracer);
        vm.jobs.trace(tracer);
        vm.symbol_registry.borrow().values().for_each(|&symbol| tracer.visit(symbol));
        vm.roots.0.borrow().0.iter().for_each(|&value| tracer.visit(value));
    }

    fn clear_dead(&self, tracer: &Tracer, holders: &[CellPtr]) {
        let vm = self.vm();
        vm.atoms.clear_dead(tracer);
        vm.transitions.clear_dead(tracer);
        let holders = holders.iter().filter_map(|&holder| Value::from_cell(holder).as_object());
        holders.filter_map(|holder| holder.clear_dead(tracer)).for_each(|job| vm.jobs.push_call(job));
    }
}
