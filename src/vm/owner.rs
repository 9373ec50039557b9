//! Making an engine, owning it, and reaching it from other threads.

use std::cell::UnsafeCell;
use std::hash::{BuildHasher, RandomState};
use std::marker::PhantomData;
use std::mem::{MaybeUninit, offset_of};
use std::ops::{Deref, DerefMut};
use std::rc::Rc;
use std::sync::Arc;

use super::exec::dispatch::SlowPaths;
use super::exec::interrupts::{Interrupts, Polling, Request};
use super::exec::stack::Stack;
use super::limits::headroom;
use super::limits::memory::MemoryState;
use super::limits::meter::Meter;
use super::limits::native_stack::NativeStack;
use super::link::caches::SharedCache;
use super::link::site;
use super::modules::ModuleState;
use super::tooling::Tools;
use super::{Options, Vm};
use crate::heap::Heap;
use crate::runtime::error::ThrowState;
use crate::runtime::prelude::*;
use crate::runtime::promise::Jobs;
use crate::runtime::realm::Realm;
use crate::runtime::tables::Tables;
use crate::runtime::{cells, intrinsics};

/// A `Vm`, with its interrupt words at a fixed distance before it, where a handler reaches them in one load.
#[repr(C)]
struct Allocation {
    interrupts: Interrupts,
    vm: UnsafeCell<MaybeUninit<Vm>>,
}

pub(super) const INTERRUPTS_BEFORE_VM: usize = offset_of!(Allocation, vm);

// SAFETY: only the one `OwnedVm`, which cannot leave its thread, touches `vm`. Other threads use only the atomics.
unsafe impl Send for Allocation {}
// SAFETY: as above.
unsafe impl Sync for Allocation {}

/// An engine. The `Vm` never moves.
pub struct OwnedVm(Arc<Allocation>, PhantomData<Vm>);

impl OwnedVm {
    /// `None` if the system has too little memory left for an engine.
    pub fn new(options: Options, tools: Option<Rc<dyn Tools>>) -> Option<OwnedVm> {
        let stack = Stack::new(&options)?;
        if !headroom::suffices_for_new_engine() {
            return None;
        }
        let allocation =
            Arc::new(Allocation { interrupts: Interrupts::default(), vm: UnsafeCell::new(MaybeUninit::uninit()) });
        if options.gc_stress.is_some() {
            allocation.interrupts.request(Request::STRESS);
        }
        if options.max_instructions.is_some() {
            allocation.interrupts.request(Request::METER);
        }
        let interrupter = Interrupter(Arc::clone(&allocation));
        let request_collection = Box::new(move || interrupter.request(Request::COLLECT));
        let hash_seed = match options.seed {
            Some(seed) => foldhash::quality::FixedState::default().hash_one(seed),
            None => RandomState::new().hash_one(0),
        };
        let counts_misses = tools.as_ref().is_some_and(|tools| tools.counts_misses());
        let vm = Vm {
            frame: stack.base_frame(),
            ip: site::exit_ip(),
            new_target: Value::UNDEFINED,
            exit: site::exit_ip(),
            stack,
            shared_cache: SharedCache::new(),
            heap: Heap::new(cells::TABLE, request_collection, options.gc_stress.is_some()),
            meter: Meter::new(options.max_instructions.unwrap_or(0)),
            slow_paths: if counts_misses { SlowPaths::COUNTED } else { SlowPaths::PLAIN },
            // SAFETY: the allocation outlives the `Vm` that it holds.
            polling: unsafe { Polling::new(&raw const allocation.interrupts) },
            native_stack: NativeStack::default(),
            memory: MemoryState::new(&options),
            roots: Rc::default(),
            modules: ModuleState::default(),
            throw_state: ThrowState::default(),
            tables: Tables::new(hash_seed),
            jobs: Jobs::default(),
            tools,
            embedder: None,
            hash_seed,
            options,
        };
        // SAFETY: nothing else refers to the cell yet.
        let vm = unsafe { (*allocation.vm.get()).write(vm) };
        vm.set_longest_rope(0);
        // The base frame's callee gives the realm when no function is running.
        let callee = Realm::new(vm).intrinsic(vm, &intrinsics::FUNCTION_PROTOTYPE);
        vm.frame.fill(callee.into(), Value::UNDEFINED);
        Some(OwnedVm(allocation, PhantomData))
    }

    pub fn interrupter(&self) -> Interrupter {
        Interrupter(Arc::clone(&self.0))
    }
}

impl Deref for OwnedVm {
    type Target = Vm;

    fn deref(&self) -> &Vm {
        // SAFETY: the `Vm` was initialised by `new`, and this is its one owner.
        unsafe { (*self.0.vm.get()).assume_init_ref() }
    }
}

impl DerefMut for OwnedVm {
    fn deref_mut(&mut self) -> &mut Vm {
        // SAFETY: as in `deref`.
        unsafe { (*self.0.vm.get()).assume_init_mut() }
    }
}

impl Drop for OwnedVm {
    fn drop(&mut self) {
        // SAFETY: as in `deref`, and this is the last use.
        unsafe { (*self.0.vm.get()).assume_init_drop() }
    }
}

/// A handle with which any thread can interrupt the running script. It may outlive the engine.
#[derive(Clone)]
pub struct Interrupter(Arc<Allocation>);

impl Deref for Interrupter {
    type Target = Interrupts;

    fn deref(&self) -> &Interrupts {
        &self.0.interrupts
    }
}
