//! Telling listeners when functions begin and end.
//!
//! A function of script that a listener wants is linked with probes. A native function is made with [`run_native`] in
//! the place of its code. Each begin is listed with its frame, so that what drops frames (an exception, a limit or a
//! tail call) can end exactly the calls that are open.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::Toolbox;
use super::functions::{FunctionInfo, KnownFunction};
use super::linked_function::LinkedFunction;
use crate::runtime::prelude::*;
use crate::vm::exec::calls;
use crate::vm::exec::frame::Frame;
use crate::vm::link::probes::Leaving;
use crate::vm::tooling::Event;

/// An embedder's observer, the exact profiler or the debugger. Nothing that it runs is observed.
pub trait Listener {
    fn wants(&self, vm: &Vm, function: &FunctionInfo) -> bool;
    fn begin(&self, vm: &mut Vm, function: &KnownFunction, start: Start);
    fn end(&self, vm: &mut Vm, function: &KnownFunction, ending: Ending);
    fn thrown(&self, _vm: &mut Vm, _exception: Value) {}
}

/// Why a function begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Start {
    /// It has been called, with `new` or without.
    Call,
    /// It goes on from a `yield` or an `await`.
    Resumption,
}

/// Why a function has stopped running.
#[derive(Clone, Copy)]
pub enum Ending {
    Left(Leaving, Value),
    TailCall,
    Termination,
}

impl Ending {
    /// For the exception or the termination that is pending.
    fn abrupt(vm: &Vm) -> Ending {
        match vm.termination() {
            Some(_) => Ending::Termination,
            None => Ending::Left(Leaving::Throw, vm.pending_exception()),
        }
    }
}

/// A function that has begun and not ended.
struct OpenCall {
    frame: Frame,
    function: Rc<KnownFunction>,
}

pub struct Observers {
    listeners: Rc<[Rc<dyn Listener>]>,
    /// The outermost comes first.
    open_calls: RefCell<Vec<OpenCall>>,
    /// Whether a listener's own code is running.
    is_muted: Cell<bool>,
}

/// The code of every native function of an observed engine.
pub fn run_native(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let Some(native) = call.callee().as_native() else { return Ok(Value::UNDEFINED) };
    let Some(toolbox) = Toolbox::of(vm) else { return native.own_function()(vm, call) };
    let Some(observers) = &toolbox.observers else { return native.own_function()(vm, call) };
    let function = toolbox.functions.of_native(vm, &native);
    observers.begin(vm, call.frame(), function, Start::Call);
    let result = native.own_function()(vm, call);
    let ending = match result {
        Ok(value) => Ending::Left(Leaving::Return, value),
        Err(_) => {
            observers.report_throw(vm);
            Ending::abrupt(vm)
        }
    };
    observers.end_from(vm, call.frame(), ending);
    result
}

impl Observers {
    pub fn new(listeners: Rc<[Rc<dyn Listener>]>) -> Observers {
        Observers { listeners, open_calls: RefCell::default(), is_muted: Cell::new(false) }
    }

    pub fn notify(&self, vm: &mut Vm, event: Event) {
        let frame = vm.running_frame();
        match event {
            Event::Called => self.begin_running(vm, Start::Call),
            Event::Resumed => self.begin_resumed(vm),
            Event::Leaving(how, value) => {
                // A constructor that is about to throw is ended by its exception.
                if let Some(result) = calls::result_of(frame, value) {
                    self.end_from(vm, frame, Ending::Left(how, result));
                }
            }
            Event::TailCall => self.end_from(vm, frame, Ending::TailCall),
            Event::Thrown => {
                // A coroutine that is resumed with an exception has not passed its probe.
                if vm.termination().is_none() && is_inside_coroutine(vm) {
                    self.begin_resumed(vm);
                }
                self.report_throw(vm);
            }
            Event::Unwinding { first_dropped, .. } => self.end_from(vm, first_dropped, Ending::abrupt(vm)),
            _ => {}
        }
    }

    /// Runs a listener's code, which may run script, unobserved. Inside other such code, it does nothing.
    pub fn unobserved(&self, vm: &mut Vm, work: impl FnOnce(&mut Vm)) {
        if self.is_muted.replace(true) {
            return;
        }
        vm.preserving_state(work);
        self.is_muted.set(false);
    }

    fn begin(&self, vm: &mut Vm, frame: Frame, function: Rc<KnownFunction>, start: Start) {
        if !function.is_wanted() {
            return;
        }
        self.unobserved(vm, |vm| {
            for listener in &function.wanted_by {
                listener.begin(vm, &function, start);
            }
            self.open_calls.borrow_mut().push(OpenCall { frame, function });
        });
    }

    fn begin_running(&self, vm: &mut Vm, start: Start) {
        if let Some(site) = vm.running_site()
            && let Some(function) = LinkedFunction::at(&site).and_then(|linked| linked.observed.clone())
        {
            self.begin(vm, vm.running_frame(), function, start);
        }
    }

    /// Begins the running coroutine, unless it has not been away.
    fn begin_resumed(&self, vm: &mut Vm) {
        let running = vm.running_frame().address();
        let is_open = self.open_calls.borrow().last().is_some_and(|call| call.frame.address() >= running);
        if !is_open {
            self.begin_running(vm, Start::Resumption);
        }
    }

    /// Ends the calls that are open in `frame` and above it.
    fn end_from(&self, vm: &mut Vm, frame: Frame, ending: Ending) {
        let take_innermost = || self.open_calls.borrow_mut().pop_if(|call| call.frame.address() >= frame.address());
        self.unobserved(vm, |vm| {
            while let Some(call) = take_innermost() {
                for listener in call.function.wanted_by.iter().rev() {
                    listener.end(vm, &call.function, ending);
                }
            }
        });
    }

    fn report_throw(&self, vm: &mut Vm) {
        let Some(exception) = vm.take_unreported_throw().filter(|_| vm.termination().is_none()) else { return };
        self.unobserved(vm, |vm| {
            for listener in self.listeners.iter() {
                listener.thrown(vm, exception);
            }
        });
    }
}

fn is_inside_coroutine(vm: &Vm) -> bool {
    vm.running_site().is_some_and(|site| site.code.function.coroutine.is_some() && site.instruction().is_some())
}
