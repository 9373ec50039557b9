//! The door to the tools that watch execution: which probes to link, and whom a probe calls.
//!
//! An engine that is not watched has no [`Tools`]. No handler tests for them: watched code is linked differently.

use std::any::Any;
use std::rc::Rc;
use std::sync::Arc;

use super::exec::frame::Frame;
use super::link::linked::Linked;
use super::link::probes::{CountedBlock, Decoded, Leaving};
use super::link::site::{Ip, Transfer};
use crate::bytecode::{Body, Function, StoredModule};
use crate::compiler::{Instrumentation, StopKind};
use crate::runtime::function::NativeFn;
use crate::runtime::prelude::*;

pub trait Tools: Any {
    /// Whether [`Tools::count_miss`] is to be called.
    fn counts_misses(&self) -> bool;

    /// Whether functions may be optimised. If not, they keep the instructions that the compiler gave them.
    fn allows_optimising(&self) -> bool;

    /// The code to give every native function in place of its own.
    fn native_wrapper(&self) -> Option<NativeFn>;

    /// The script as it is to be run, which may be compiled again with instrumentation.
    fn instrument_script(&self, vm: &Vm, script: Arc<Function>) -> JsResult<Arc<Function>>;

    fn instrument_module(&self, vm: &Vm, module: Arc<StoredModule>) -> JsResult<Arc<StoredModule>>;

    /// How to compile a string for `eval` or `Function`.
    fn eval_instrumentation(&self) -> Option<Instrumentation>;

    /// What the tools keep about a function that is about to be linked.
    fn attach(&self, vm: &Vm, function: &Arc<Function>, body: &Body, code: &Decoded) -> Box<dyn FunctionTools>;

    /// The running instruction has come to its slow path.
    fn count_miss(&self, vm: &Vm);

    /// The tools may run script, and may stop it.
    fn notify(&self, vm: &mut Vm, event: Event);
}

/// The tools' side of one linked function.
pub trait FunctionTools: Any {
    /// Whether the function needs `Begin`, `Resumed` and `End`.
    fn observes_calls(&self) -> bool;

    /// The blocks that need a `Count`, in order. Their counters must live as long as this does.
    fn counted_blocks(&self) -> Vec<CountedBlock>;

    /// Is called once, when the code has been written.
    fn after_linking(&self, vm: &Vm, linked: &Linked, function: &Function, body: &Body, code: &Decoded);

    /// Whether a tool installs handlers of its own, which a rewrite of a neighbour must leave alone. Such code has no
    /// superinstructions.
    fn patches_handlers(&self) -> bool;

    /// Calls `rewrite`, which gives the instruction at `ip` another handler.
    fn around_rewrite(&self, vm: &Vm, linked: &Linked, ip: Ip, rewrite: &dyn Fn());
}

/// Something that has happened in the running frame.
#[derive(Clone, Copy)]
pub enum Event {
    /// An idle engine has been entered.
    Entered,
    /// The function has been called. This and the next three come from probes.
    Called,
    /// The coroutine has reached a place where it can be resumed, though it may not have been away.
    Resumed,
    /// The next instruction leaves the frame with this value.
    Leaving(Leaving, Value),
    /// A `Statement` that has been given its generic handler has been reached.
    Statement(StopKind),
    /// A call has taken over its caller's frame, and is about to start.
    TailCall,
    /// An exception or a termination is pending, and its handler has yet to be found.
    Thrown,
    /// The frames above `handler` are about to be dropped, as is `first_dropped`.
    Unwinding {
        handler: Transfer,
        first_dropped: Frame,
    },
    /// A handler's poll has found a sample requested. The running instruction is the one that it was about to go to.
    SampleInHandler,
    /// The poll of a built-in or of a slow path has found a sample requested.
    SampleInNativeCode,
    CollectionStarts,
    CollectionEnds,
    PauseRequested,
}

impl Vm {
    #[inline]
    pub fn tools(&self) -> Option<&Rc<dyn Tools>> {
        self.tools.as_ref()
    }

    #[inline]
    pub(super) fn notify_tools(&mut self, event: Event) {
        if let Some(tools) = self.tools.clone() {
            tools.notify(self, event);
        }
    }

    pub(super) fn count_miss(&self) {
        if let Some(tools) = &self.tools {
            tools.count_miss(self);
        }
    }

    pub(super) fn instrument_script(&self, script: Arc<Function>) -> JsResult<Arc<Function>> {
        match &self.tools {
            Some(tools) => tools.instrument_script(self, script),
            None => Ok(script),
        }
    }

    pub(super) fn instrument_module(&self, module: Arc<StoredModule>) -> JsResult<Arc<StoredModule>> {
        match &self.tools {
            Some(tools) => tools.instrument_module(self, module),
            None => Ok(module),
        }
    }

    pub(super) fn eval_instrumentation(&self) -> Option<Instrumentation> {
        self.tools.as_ref()?.eval_instrumentation()
    }

    pub fn running_frame(&self) -> Frame {
        self.frame
    }

    pub fn running_ip(&self) -> Ip {
        self.ip
    }

    /// Runs a tool's code, which may run script, without disturbing what the engine was about to do.
    pub fn preserving_state(&mut self, work: impl FnOnce(&mut Vm)) {
        let exception = self.save_exception();
        let new_target = self.new_target;
        work(self);
        self.restore_exception(exception);
        self.new_target = new_target;
    }
}
