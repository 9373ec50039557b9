//! Telling observers when functions begin and end.
//!
//! A function of script that an observer wants is linked with probes. A native function is made with [`run_native`] in
//! the place of its code. Each begin is listed with its frame, so that what drops frames, an exception, a limit or a
//! tail call, can end exactly those that are open.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;
use std::sync::{Arc, Weak};

use rustc_hash::FxHashMap;

use crate::api::{FunctionInfo, Location, Start};
use crate::bytecode::{Function, FunctionKind, Instr, Opcode, Operand, Src};
use crate::runtime::function::{NamePrefix, Native};
use crate::runtime::prelude::*;
use crate::vm::Root;
use crate::vm::exec::calls;
use crate::vm::exec::frame::Frame;
use crate::vm::link::site::Transfer;

/// An observer, as the engine sees it. Nothing that it runs is observed.
pub trait Watcher {
    fn wants(&self, vm: &Vm, function: &FunctionInfo) -> bool;
    fn begin(&self, vm: &mut Vm, subject: &Subject, start: Start);
    fn end(&self, vm: &mut Vm, subject: &Subject, ending: Ending);
    fn thrown(&self, _vm: &mut Vm, _exception: Value) {}
}

/// Why a function has stopped running.
#[derive(Clone, Copy)]
pub enum Ending {
    Left(Leaving, Value),
    TailCall,
    Termination,
}

/// How a value leaves a frame.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Leaving {
    Return,
    Throw,
    Yield,
    Await,
}

impl Leaving {
    pub const ALL: [Leaving; 4] = [Leaving::Return, Leaving::Throw, Leaving::Yield, Leaving::Await];

    /// How an instruction leaves its frame, if it does, and with which of its operands.
    pub fn by(instruction: &Instr) -> Option<(Leaving, Src)> {
        let (how, operand) = match instruction.opcode {
            Opcode::Ret => (Leaving::Return, 0),
            Opcode::FinishCoroutine => (Leaving::Return, 1),
            Opcode::FailCoroutine => (Leaving::Throw, 1),
            Opcode::YieldValue => (Leaving::Yield, 1),
            Opcode::AwaitValue => (Leaving::Await, 1),
            Opcode::InitialYield => return Some((Leaving::Yield, Src::Undefined)),
            _ => return None,
        };
        let Operand::Src(value) = instruction.operands()[operand] else { return None };
        Some((how, value))
    }
}

/// A function that the observers have been asked about.
pub struct Subject {
    pub info: FunctionInfo,
    /// Where the function profile keeps its figures.
    pub row: Cell<Option<usize>>,
    wanted_by: Box<[Rc<dyn Watcher>]>,
}

impl Subject {
    pub fn is_wanted(&self) -> bool {
        !self.wanted_by.is_empty()
    }
}

/// A subject, and what keeps the address by which it is found from being used again.
type Known<Anchor> = (Anchor, Rc<Subject>);

#[derive(Default)]
pub struct Observers {
    pub watchers: OnceCell<Vec<Rc<dyn Watcher>>>,
    scripts: RefCell<FxHashMap<*const Function, Known<Weak<Function>>>>,
    natives: RefCell<FxHashMap<(usize, Key, NamePrefix), Known<Root>>>,
    subject_count: Cell<u64>,
    /// What has begun and not ended, outermost first.
    open: RefCell<Vec<(Frame, Rc<Subject>)>>,
    is_muted: Cell<bool>,
    /// Whether the latest `throw` has yet to be reported.
    pub has_new_throw: Cell<bool>,
}

/// The code of every native function of an observed engine.
pub fn run_native(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let Some(native) = call.callee().as_native() else { return Ok(Value::UNDEFINED) };
    vm.begin(call.0, vm.native_subject(native), Start::Call);
    let result = native.own_function()(vm, call);
    if result.is_err() {
        vm.report_throw();
    }
    let ending = result.as_ref().map_or_else(|_| vm.abrupt_ending(), |&value| Ending::Left(Leaving::Return, value));
    vm.end_from(call.0, ending);
    result
}

impl Vm {
    /// A subject that the observers have not been asked about.
    pub(super) fn new_subject(&self, name: String, location: Option<Location>) -> Subject {
        self.observers.subject_count.update(|count| count + 1);
        let info = FunctionInfo { id: self.observers.subject_count.get(), name, location };
        Subject { info, row: Cell::new(None), wanted_by: Box::default() }
    }

    fn offer(&self, subject: Subject) -> Rc<Subject> {
        let watchers = self.observers.watchers.get().into_iter().flatten();
        let wanted_by = watchers.filter(|watcher| watcher.wants(self, &subject.info)).cloned().collect();
        Rc::new(Subject { wanted_by, ..subject })
    }

    pub fn script_subject(&self, function: &Arc<Function>) -> Rc<Subject> {
        let mut known = self.observers.scripts.borrow_mut();
        if let Some((_, subject)) = known.get(&Arc::as_ptr(function)) {
            return Rc::clone(subject);
        }
        if known.len() == known.capacity() {
            known.retain(|_, (function, _)| function.strong_count() > 0);
            let live = known.len();
            known.reserve(live);
        }
        let is_top_level = function.kind == FunctionKind::TopLevel && function.name.chars().is_empty();
        let name = if is_top_level {
            "<top level>".to_owned()
        } else {
            function.source.function_label(&function.name, function.span.start)
        };
        let subject = self.offer(self.new_subject(name, Some(Location::new(&function.source, function.span.start))));
        known.insert(Arc::as_ptr(function), (Arc::downgrade(function), Rc::clone(&subject)));
        subject
    }

    fn native_subject(&self, native: &Native) -> Rc<Subject> {
        let identity @ (_, name, _) = native.identity();
        let ask =
            || (self.root(name.to_value(self)), self.offer(self.new_subject(native.name(self).to_rust(self), None)));
        Rc::clone(&self.observers.natives.borrow_mut().entry(identity).or_insert_with(ask).1)
    }

    /// The subject for the callee of a frame.
    pub fn subject_of(&self, callee: Object) -> Option<Rc<Subject>> {
        match callee.as_closure() {
            Some(closure) => Some(self.script_subject(&closure.code().function)),
            None => callee.as_native().map(|native| self.native_subject(native)),
        }
    }

    /// Runs a tool's code, which may run script, unobserved and without disturbing what the engine was about to do.
    /// Inside other such code, it does nothing.
    pub(super) fn aside(&mut self, work: impl FnOnce(&mut Vm)) {
        if self.observers.is_muted.replace(true) {
            return;
        }
        let (exception, site, bits) = (self.exception.get(), self.throw_site.get(), self.thrown_bits.get());
        let (new_target, has_new_throw) = (self.new_target, self.observers.has_new_throw.get());
        work(self);
        self.exception.set(exception);
        self.throw_site.set(site);
        self.thrown_bits.set(bits);
        self.new_target = new_target;
        self.observers.has_new_throw.set(has_new_throw);
        self.observers.is_muted.set(false);
    }

    fn begin(&mut self, frame: Frame, subject: Rc<Subject>, start: Start) {
        if subject.is_wanted() {
            self.aside(|vm| {
                subject.wanted_by.iter().for_each(|watcher| watcher.begin(vm, &subject, start));
                vm.observers.open.get_mut().push((frame, subject));
            });
        }
    }

    /// Ends what is open in `frame` and above it.
    fn end_from(&mut self, frame: Frame, ending: Ending) {
        self.aside(|vm| {
            while let Some((_, subject)) = vm.observers.open.get_mut().pop_if(|it| it.0.address() >= frame.address()) {
                subject.wanted_by.iter().rev().for_each(|watcher| watcher.end(vm, &subject, ending));
            }
        });
    }

    fn begin_running(&mut self, start: Start) {
        if let Some(subject) = self.running_site().and_then(|site| site.linked()?.watch()?.subject.clone()) {
            self.begin(self.frame, subject, start);
        }
    }

    pub fn observe_call(&mut self) {
        self.begin_running(Start::Call);
    }

    pub fn observe_resumption(&mut self) {
        if self.observers.open.get_mut().last().is_none_or(|(frame, _)| frame.address() < self.frame.address()) {
            self.begin_running(Start::Resumption);
        }
    }

    pub fn observe_leaving(&mut self, how: Leaving, value: Value) {
        // A constructor that is about to throw is ended by its exception.
        if let Some(value) = calls::result_of(self.frame, value) {
            self.end_from(self.frame, Ending::Left(how, value));
        }
    }

    /// For a call that has taken over the frame of its caller, and is about to `start`.
    #[cold]
    pub fn observe_tail_call(&mut self, start: Transfer) {
        (self.frame, self.ip) = (start.frame, start.ip);
        self.end_from(start.frame, Ending::TailCall);
    }

    fn abrupt_ending(&self) -> Ending {
        self.termination.get().map_or(Ending::Left(Leaving::Throw, self.exception.get()), |_| Ending::Termination)
    }

    fn report_throw(&mut self) {
        let exception = self.exception.get();
        let is_new = self.observers.has_new_throw.take() && self.thrown_bits.get() == exception.bits();
        if is_new && self.termination.get().is_none() {
            let watchers = self.observers.watchers.get().cloned().unwrap_or_default();
            self.aside(|vm| watchers.iter().for_each(|watcher| watcher.thrown(vm, exception)));
        }
    }

    /// For an exception whose handler has yet to be found.
    #[cold]
    pub fn observe_throw(&mut self) {
        // A coroutine that is resumed with an exception has not passed its probe.
        let site = self.running_site().filter(|site| site.code.function.coroutine.is_some());
        if self.termination.get().is_none() && site.is_some_and(|site| site.instruction().is_some()) {
            self.observe_resumption();
        }
        self.report_throw();
    }

    /// For an exception that is about to drop the frames on its way to `handler`.
    #[cold]
    pub fn observe_unwinding(&mut self, handler: Transfer) {
        let first_dropped = if handler.ip == self.exit { handler.frame } else { handler.frame.above(1) };
        self.end_from(first_dropped, self.abrupt_ending());
    }
}
