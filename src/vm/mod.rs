//! The virtual machine: the state of one engine here, and in the folders what works on it.
//!
//! It knows of what lies above it only through two doors: [`Tools`] for whatever watches execution, and [`Embedder`]
//! for whoever has made the engine.

mod embedder;
pub mod exec;
pub mod limits;
pub mod link;
pub mod modules;
pub mod ops;
mod options;
mod owner;
mod roots;
pub mod tooling;

use std::rc::Rc;

pub use self::embedder::Embedder;
use self::exec::dispatch::SlowPaths;
use self::exec::frame::Frame;
use self::exec::interrupts::Polling;
use self::exec::stack::Stack;
use self::limits::memory::MemoryState;
use self::limits::meter::Meter;
use self::limits::native_stack::NativeStack;
use self::link::caches::SharedCache;
use self::link::site::Ip;
pub use self::link::tiers::Optimising;
use self::modules::ModuleState;
pub use self::options::{Mechanism, Options};
pub use self::owner::{Interrupter, OwnedVm};
pub use self::roots::Root;
use self::roots::RootTable;
use self::tooling::Tools;
use crate::heap::Heap;
use crate::runtime::error::ThrowState;
use crate::runtime::prelude::*;
use crate::runtime::promise::Jobs;
use crate::runtime::realm::Realm;
use crate::runtime::tables::Tables;

/// One engine. The fields that handlers use come first, where the shortest instructions reach them.
#[repr(C)]
pub struct Vm {
    /// The running frame and instruction. A handler saves them before anything that may throw, call or collect.
    frame: Frame,
    ip: Ip,
    /// `new.target`, on its way to a constructor's first instructions.
    new_target: Value,
    /// The instruction that entry frames return to.
    exit: Ip,
    stack: Stack,
    pub shared_cache: SharedCache,
    pub heap: Heap,
    meter: Meter,
    slow_paths: SlowPaths,

    polling: Polling,
    native_stack: NativeStack,
    memory: MemoryState,
    roots: Rc<RootTable>,
    modules: ModuleState,

    // The runtime owns these three, and keeps their insides to itself.
    pub throw_state: ThrowState,
    pub tables: Tables,
    pub jobs: Jobs,

    tools: Option<Rc<dyn Tools>>,
    embedder: Option<Rc<dyn Embedder>>,
    hash_seed: u64,
    options: Options,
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
        self.options.has_fast_paths
    }

    /// Whether inline caches may be filled.
    #[inline(always)]
    fn caches(&self) -> bool {
        self.uses(Mechanism::Caches)
    }

    #[inline(always)]
    fn uses(&self, mechanism: Mechanism) -> bool {
        self.options.mechanisms.contains(mechanism)
    }

    /// A secret of this engine, for hash tables whose keys script chooses.
    #[inline(always)]
    pub fn hash_seed(&self) -> u64 {
        self.hash_seed
    }

    /// The seed that was asked for, if any.
    pub fn fixed_seed(&self) -> Option<u64> {
        self.options.seed
    }
}
