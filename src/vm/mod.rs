//! The virtual machine: its state here, then frames, the linker, caches, slow paths and the generated handlers.

pub mod exec;
pub mod limits;
pub mod link;
pub mod modules;
pub mod ops;

use std::cell::{Cell, RefCell, UnsafeCell};
use std::mem::{MaybeUninit, offset_of};
use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use self::exec::backtrace::CodeSite;
use self::exec::dispatch::{Accumulator, SlowPaths};
use self::exec::frame::{Frame, Stack};
use self::exec::interrupts::{Interrupts, Request, Termination};
pub use self::limits::memory::Root;
use self::limits::{headroom, memory, meter, native_stack};
use self::link::caches::SharedCache;
use self::link::site;
use self::link::site::Ip;
pub use self::link::tiers::Optimising;
use crate::heap::Heap;
use crate::runtime::convert::IntegerStrings;
use crate::runtime::intrinsics;
use crate::runtime::key::LiteralKeys;
use crate::runtime::prelude::*;
use crate::runtime::promise::Jobs;
use crate::runtime::realm::Realm;
use crate::runtime::shape::Transitions;
use crate::runtime::string::Atoms;
use crate::tools::{counts as census, debugger, instrumentation as marking, observers, sampler};

bitflags::bitflags! {
    /// The ways in which code is specialised.
    #[derive(Clone, Copy, Debug)]
    pub struct Mechanisms: u8 {
        const OPERANDS = 1;
        /// The first states of handlers, and the fast paths of slow paths and built-ins.
        const FAST_PATHS = 1 << 1;
        const CACHES = 1 << 2;
        const QUICKENING = 1 << 3;
        const FUSION = 1 << 4;
    }
}

/// What is fixed when an engine is made.
#[derive(Clone, Debug)]
pub struct Options {
    pub mechanisms: Mechanisms,
    pub optimising: Optimising,
    /// Collect at every so many polls, poison freed cells and verify the barrier.
    pub gc_stress: Option<std::num::NonZeroU32>,
    /// Seeds hashing and `Math.random`, so that a run repeats. `None` picks a seed at random.
    pub seed: Option<u64>,
    pub max_memory: Option<usize>,
    pub max_instructions: Option<u64>,
    /// The most frames, or zero for as many as memory holds. With `None` the stack is limited by its size in bytes.
    pub stack_size: Option<usize>,
    /// Count the handlers that run.
    pub census: bool,
    /// Link and make functions so that observers can be told of their calls.
    pub observed: bool,
    pub sampled: bool,
    pub covered: bool,
    pub debugged: bool,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            mechanisms: Mechanisms::all(),
            optimising: Optimising::WHEN_HOT,
            gc_stress: None,
            seed: None,
            max_memory: None,
            max_instructions: None,
            stack_size: None,
            census: false,
            observed: false,
            sampled: false,
            covered: false,
            debugged: false,
        }
    }
}

/// The fields that handlers use come first.
#[repr(C)]
pub struct Vm {
    /// The running frame and instruction. A handler saves them before anything that may throw, call or collect.
    pub frame: Frame,
    pub ip: Ip,
    /// `new.target`, on its way to a constructor's first instructions.
    pub new_target: Value,
    pub exit: Ip,
    stack: Stack,
    pub shared_cache: SharedCache,
    pub heap: Heap,
    pub meter: meter::Meter,
    slow_paths: SlowPaths,

    /// The accumulator, while the run loop services an interrupt.
    accumulator: Accumulator,
    /// What the poll compares with when no interrupt is pending.
    poll_limit: usize,
    native_stack: native_stack::NativeStack,
    /// The most that [`Vm::reserve`] allows without asking the system.
    assured_bytes: usize,
    interrupts: *const Interrupts,

    pub exception: Cell<Value>,
    pub throw_site: Cell<Option<CodeSite>>,
    /// The bits of the value that was thrown there. They are only compared, and keep nothing alive.
    pub thrown_bits: Cell<u64>,
    pub termination: Cell<Option<Termination>>,

    pub atoms: Atoms,
    pub literal_keys: LiteralKeys,
    pub integer_strings: IntegerStrings,
    pub transitions: Transitions,
    pub symbol_registry: RefCell<FxHashMap<JsStr, Symbol>>,
    pub jobs: Jobs,
    pub module_loader: Option<std::rc::Rc<dyn modules::Loader>>,
    unfinished_modules: modules::Unfinished,
    /// The state of the host's functions. It holds no bare pointer into the heap.
    pub host: Option<Box<dyn std::any::Any>>,
    /// The state of the public API. It holds no bare pointer into the heap.
    pub embedding: std::rc::Rc<crate::api::Embedding>,
    pub census: Option<census::Census>,
    pub observers: observers::Observers,
    pub sampler: Option<Box<sampler::Sampler>>,
    pub covered: marking::CoveredSources,
    pub debugger: Option<std::rc::Rc<debugger::Debugger>>,
    sources: memory::Sources,
    roots: std::rc::Rc<memory::RootTable>,
    stress_polls: u32,
    seed: u64,
    pub options: Options,
}

impl Vm {
    /// The realm of the running function.
    #[inline(always)]
    pub fn realm(&self) -> Gc<Realm> {
        // SAFETY: only closures and natives have frames, and the base frame has a native.
        unsafe { self.frame.callee().own_realm().unwrap_unchecked() }
    }

    pub fn options(&self) -> &Options {
        &self.options
    }

    /// Whether fast paths may be taken.
    #[inline(always)]
    pub fn specialises(&self) -> bool {
        self.uses(Mechanisms::FAST_PATHS)
    }

    /// Whether inline caches may be filled.
    #[inline(always)]
    fn caches(&self) -> bool {
        self.uses(Mechanisms::CACHES)
    }

    #[inline(always)]
    fn uses(&self, mechanism: Mechanisms) -> bool {
        self.options.mechanisms.intersects(mechanism)
    }

    /// Whether a tool will have something to report when the script is over.
    pub fn is_watched(&self) -> bool {
        self.options.observed || self.options.sampled || self.census.is_some()
    }

    /// A secret of this engine, for hash tables whose keys script chooses.
    #[inline(always)]
    pub fn hash_seed(&self) -> u64 {
        self.seed
    }

    /// The seed that was asked for, if any.
    pub fn fixed_seed(&self) -> Option<u64> {
        self.options.seed
    }

    #[inline(always)]
    pub fn interrupts(&self) -> &Interrupts {
        // SAFETY: they are in the same allocation as `self`.
        unsafe { &*self.interrupts }
    }
}

/// A `Vm`, with its interrupt words at a fixed distance before it, where a handler reaches them in one load.
#[repr(C)]
pub struct Housing {
    pub interrupts: Interrupts,
    vm: UnsafeCell<MaybeUninit<Vm>>,
}

const INTERRUPTS_BEFORE_VM: usize = offset_of!(Housing, vm);

// SAFETY: only the one `OwnedVm`, which cannot leave its thread, touches `vm`. Other threads use only the atomics.
unsafe impl Send for Housing {}
// SAFETY: as above.
unsafe impl Sync for Housing {}

/// An engine. The `Vm` never moves.
pub struct OwnedVm(pub Arc<Housing>, std::marker::PhantomData<Vm>);

impl OwnedVm {
    /// `None` if the system has too little memory left for an engine.
    pub fn new(options: Options) -> Option<OwnedVm> {
        let stack = Stack::new(&options)?;
        if !headroom::suffices_for_new_engine() {
            return None;
        }
        let housing =
            Arc::new(Housing { interrupts: Interrupts::default(), vm: UnsafeCell::new(MaybeUninit::uninit()) });
        let interrupts = &raw const housing.interrupts;
        let seed = match options.seed {
            Some(seed) => std::hash::BuildHasher::hash_one(&foldhash::quality::FixedState::default(), seed),
            None => std::hash::BuildHasher::hash_one(&std::hash::RandomState::new(), 0),
        };
        if options.gc_stress.is_some() {
            housing.interrupts.request(Request::STRESS);
        }
        if options.max_instructions.is_some() {
            housing.interrupts.request(Request::METER);
        }
        let vm = Vm {
            frame: stack.base_frame(),
            ip: site::exit_ip(),
            new_target: Value::UNDEFINED,
            exit: site::exit_ip(),
            stack,
            shared_cache: SharedCache::new(),
            heap: Heap::new(
                crate::runtime::cells::TABLE,
                Box::new(move || unsafe { &*interrupts }.request(Request::COLLECT)),
                options.gc_stress.is_some(),
            ),
            meter: meter::Meter::new(options.max_instructions.unwrap_or(0)),
            slow_paths: if options.census { SlowPaths::COUNTED } else { SlowPaths::PLAIN },
            accumulator: Accumulator::DEAD,
            poll_limit: 0,
            native_stack: native_stack::NativeStack::default(),
            assured_bytes: headroom::ALWAYS_ASSURED,
            interrupts,
            exception: Cell::new(Value::UNDEFINED),
            throw_site: Cell::new(None),
            thrown_bits: Cell::new(0),
            termination: Cell::new(None),
            atoms: Atoms::new(seed, &keys::static_atoms()),
            literal_keys: LiteralKeys::new(),
            integer_strings: IntegerStrings::new(),
            transitions: Transitions::default(),
            symbol_registry: RefCell::default(),
            jobs: Jobs::default(),
            module_loader: None,
            unfinished_modules: modules::Unfinished::default(),
            host: None,
            embedding: crate::api::Embedding::new(Interrupter(Arc::clone(&housing))).into(),
            sources: memory::Sources::default(),
            census: (options.census || options.covered).then(census::Census::new),
            observers: observers::Observers::default(),
            sampler: None,
            covered: marking::CoveredSources::default(),
            debugger: None,
            roots: std::rc::Rc::default(),
            stress_polls: 0,
            seed,
            options,
        };
        // SAFETY: nothing else refers to the cell yet.
        let vm = unsafe { (*housing.vm.get()).write(vm) };
        vm.set_longest_rope(0);
        vm.frame.fill(Realm::new(vm).intrinsic(vm, &intrinsics::FUNCTION_PROTOTYPE).into(), Value::UNDEFINED);
        Some(OwnedVm(housing, std::marker::PhantomData))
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

/// A handle with which any thread can stop the running script.
pub struct Interrupter(Arc<Housing>);

impl Interrupter {
    pub fn interrupt(&self) {
        self.0.interrupts.request(Request::TERMINATE);
    }

    pub fn pause(&self) {
        self.0.interrupts.request(Request::PAUSE);
    }

    /// Forgets a request that came when nothing was running.
    pub fn withdraw(&self) {
        self.0.interrupts.withdraw(Request::TERMINATE);
    }
}
