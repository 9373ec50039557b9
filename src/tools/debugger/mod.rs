//! The engine's side of the debugger: when to pause.
//!
//! Debugged code has a `Statement` at each place where it can pause, which starts idle. A breakpoint gives its statements
//! their generic handler, and that comes here; a step gives it to every statement. The debugger is also an observer of
//! every function of script, and so knows how deep the calls are.

mod breakpoints;
mod frames;
mod stops;

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};
use std::sync::Arc;

use self::breakpoints::Breakpoints;
pub use self::breakpoints::{BreakpointId, Target};
pub use self::frames::{PausedFrame, Scope};
use self::frames::{paused_frames, running_coroutine};
pub use self::stops::LinkedStops;
use super::functions::{FunctionInfo, KnownFunction};
use super::location::Location;
use super::observers::{Ending, Listener, Start};
use crate::builtins::promise;
use crate::bytecode::{FunctionKind, Source};
use crate::compiler::{Stop, StopKind};
use crate::runtime::prelude::*;
use crate::vm::Root;
use crate::vm::exec::interrupts::Termination;
use crate::vm::link::probes::Leaving;

/// Why the script pauses.
#[derive(Clone, Copy)]
pub enum Cause {
    Step,
    Breakpoint(BreakpointId),
    DebuggerStatement,
    Throw(Value),
    Uncaught(Value),
    /// The end of the function that was stepped out of, with its result unless it has only been suspended.
    Finish(Option<Value>),
}

/// How a script goes on from a pause. A breakpoint on the way ends a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Resume {
    /// Until something pauses it.
    Continue,
    /// To the next line that runs, in any function.
    StepIn,
    /// To the next line of this function, after any `await`; or else to that of its caller.
    StepOver,
    /// Until this function is back in its caller.
    StepOut,
    /// Not at all: the run ends with [`Limit::Interrupted`](crate::Limit).
    Stop,
}

/// The function that is called at each pause, with the frames, innermost first. The script goes on when it returns.
pub type PauseHook = Box<dyn FnMut(&mut Vm, Cause, &[PausedFrame]) -> Resume>;

/// Where to pause next, besides at breakpoints. A depth counts the running functions of script.
enum Step {
    Nowhere,
    /// At the next line that runs at this depth or less.
    Line(usize),
    /// When the function at this depth ends.
    Out(usize),
    /// At the next line of this coroutine, which is in an `await`.
    Awaiting(Root),
}

impl Step {
    /// At the next line that runs, in any function.
    const ANY_LINE: Step = Step::Line(usize::MAX);
}

/// The statement that a step has got to on the line that it started from.
#[derive(Clone, Copy)]
struct Origin {
    depth: usize,
    line: u32,
    position: u32,
}

impl Origin {
    fn is_further_along_line_of(self, earlier: Origin) -> bool {
        self.depth == earlier.depth && self.line == earlier.line && self.position > earlier.position
    }
}

pub struct Debugger {
    hook: RefCell<PauseHook>,
    breakpoints: RefCell<Breakpoints>,
    pub pauses_on_throw: Cell<bool>,
    pub pauses_on_uncaught: Cell<bool>,
    /// What the condition of the breakpoint that has caused the pause threw.
    pub condition_error: RefCell<Option<Root>>,
    step: RefCell<Step>,
    /// Whether the step was asked for from outside a pause, so that nobody has had the chance to set breakpoints.
    is_requested: Cell<bool>,
    origin: Cell<Option<Origin>>,
    /// How many functions of script are running.
    depth: Cell<usize>,
    linked: RefCell<Vec<Weak<LinkedStops>>>,
}

impl Debugger {
    pub fn new(hook: PauseHook) -> Debugger {
        Debugger {
            hook: hook.into(),
            breakpoints: RefCell::default(),
            pauses_on_throw: false.into(),
            pauses_on_uncaught: false.into(),
            condition_error: RefCell::default(),
            step: Step::Nowhere.into(),
            is_requested: false.into(),
            origin: None.into(),
            depth: 0.into(),
            linked: RefCell::default(),
        }
    }

    pub fn add_breakpoint(&self, target: Target, condition: Option<&str>) -> BreakpointId {
        let id = self.breakpoints.borrow_mut().add(target, condition);
        for function in self.linked.borrow().iter().filter_map(Weak::upgrade) {
            self.breakpoints.borrow_mut().add_function(&function);
        }
        self.patch_all();
        id
    }

    pub fn remove_breakpoint(&self, id: BreakpointId) {
        self.breakpoints.borrow_mut().remove(id);
        self.patch_all();
    }

    pub fn breakpoint_location(&self, id: BreakpointId) -> Option<Location> {
        self.breakpoints.borrow().location(id)
    }

    pub fn pause_at_next_statement(&self) {
        self.origin.set(None);
        self.is_requested.set(true);
        self.set_step(Step::ANY_LINE);
    }

    /// For a source that has just been compiled.
    pub(super) fn add_source(&self, source: &Arc<Source>, stops: &[Stop]) {
        self.breakpoints.borrow_mut().add_source(source, stops);
    }

    /// For a function that has just been linked, and is to own the result.
    pub(super) fn add_function(&self, stops: LinkedStops) -> Rc<LinkedStops> {
        let stops = Rc::new(stops);
        let mut linked = self.linked.borrow_mut();
        // Dead functions are dropped when the list is full. The room that is then added pays for the pass.
        if linked.len() == linked.capacity() {
            linked.retain(|stops| stops.strong_count() > 0);
            let live = linked.len();
            linked.reserve(live);
        }
        linked.push(Rc::downgrade(&stops));
        self.breakpoints.borrow_mut().add_function(&stops);
        stops.patch(&self.breakpoints.borrow(), self.is_stepping());
        stops
    }

    fn is_stepping(&self) -> bool {
        matches!(*self.step.borrow(), Step::Line(_))
    }

    fn set_step(&self, step: Step) {
        let was_stepping = self.is_stepping();
        self.step.replace(step);
        if was_stepping != self.is_stepping() {
            self.patch_all();
        }
    }

    fn patch_all(&self) {
        for stops in self.linked.borrow().iter().filter_map(Weak::upgrade) {
            stops.patch(&self.breakpoints.borrow(), self.is_stepping());
        }
    }

    /// Decides whether to pause at the running `Statement`, which has been patched.
    pub(super) fn reach(&self, vm: &mut Vm, kind: StopKind) {
        let Some(site) = vm.running_site() else { return };
        let source = &site.code.function.source;
        let position = site.position();
        let depth = self.depth.get();
        let step_ends_at_this_depth = matches!(*self.step.borrow(), Step::Line(deepest) if depth <= deepest);
        if step_ends_at_this_depth && self.is_requested.take() {
            self.pause(vm, Cause::Step, 0);
            // The breakpoints that have been set meanwhile count for this statement too.
            if self.is_stepping() || vm.termination().is_some() {
                return;
            }
        }
        if let Some(id) = self.breakpoint_met(vm, source, position) {
            self.pause(vm, Cause::Breakpoint(id), 0);
        } else if kind == StopKind::Debugger {
            self.pause(vm, Cause::DebuggerStatement, 0);
        } else if step_ends_at_this_depth && self.is_stepping() {
            let here = Origin { depth, line: source.line(position), position };
            if self.origin.get().is_some_and(|origin| here.is_further_along_line_of(origin)) {
                self.origin.set(Some(here));
            } else {
                self.pause(vm, Cause::Step, 0);
            }
        }
    }

    /// The first breakpoint of the running statement whose condition holds.
    fn breakpoint_met(&self, vm: &mut Vm, source: &Arc<Source>, position: u32) -> Option<BreakpointId> {
        let hits = self.breakpoints.borrow().hits_at(source, position);
        let frame = paused_frames(vm).next()?;
        for hit in hits {
            let Some(condition) = hit.condition else { return Some(hit.id) };
            match frame.evaluate(vm, &condition) {
                Ok(value) if !value.to_boolean() => continue,
                Ok(_) => {}
                // A condition that throws pauses, so that its mistake is seen.
                Err(_) => drop(self.condition_error.replace(Some(vm.root(vm.take_exception())))),
            }
            return Some(hit.id);
        }
        None
    }

    /// Calls the hook, which is not shown the innermost `hidden` frames, and sets the step that it asks for.
    fn pause(&self, vm: &mut Vm, cause: Cause, hidden: usize) {
        if vm.termination().is_some() {
            return;
        }
        let frames: Vec<_> = paused_frames(vm).skip(hidden).collect();
        let resume = self.hook.borrow_mut()(vm, cause, &frames);
        self.condition_error.take();
        let depth = self.depth.get();
        let site = frames.iter().find_map(|frame| frame.site);
        self.is_requested.set(false);
        self.origin.set(site.map(|site| Origin { depth, line: site.line_and_column().0, position: site.position() }));
        self.set_step(match resume {
            Resume::Continue | Resume::Stop => Step::Nowhere,
            Resume::StepOver if depth > 0 => Step::Line(depth),
            Resume::StepOut if depth > 0 => Step::Out(depth),
            _ => Step::ANY_LINE,
        });
        if resume == Resume::Stop {
            vm.terminate(Termination::Interrupted);
        }
    }
}

/// Whether what is being thrown is certain to leave the top level of a script or a module. Under a job or an async
/// function it rejects a promise, and nobody can know yet whether that will be handled.
fn will_end_program(vm: &Vm) -> bool {
    let mut is_under_top_level = false;
    for call in vm.activations() {
        let may_catch = match call.site {
            Some(site) => site.is_in_try(),
            None => promise::catches(call.callee),
        };
        if may_catch {
            return false;
        }
        is_under_top_level = call.site.is_some_and(|site| site.code.function.kind == FunctionKind::TopLevel);
    }
    is_under_top_level
}

impl Listener for Debugger {
    fn wants(&self, _: &Vm, function: &FunctionInfo) -> bool {
        function.location.is_some()
    }

    fn begin(&self, vm: &mut Vm, _: &KnownFunction, start: Start) {
        self.depth.update(|depth| depth + 1);
        let is_awaited = |awaited: &Root| start == Start::Resumption && awaited.get(vm) == running_coroutine(vm);
        if matches!(&*self.step.borrow(), Step::Awaiting(awaited) if is_awaited(awaited)) {
            self.set_step(Step::Line(self.depth.get()));
        }
    }

    fn end(&self, vm: &mut Vm, _: &KnownFunction, ending: Ending) {
        let depth = self.depth.replace(self.depth.get() - 1);
        self.origin.update(|origin| origin.filter(|origin| origin.depth < depth));
        let is_stepped_over = matches!(*self.step.borrow(), Step::Line(deepest) if deepest == depth);
        let is_stepped_out_of = matches!(*self.step.borrow(), Step::Out(target) if target == depth);
        match ending {
            Ending::Termination => self.set_step(Step::Nowhere),
            _ if !is_stepped_over && !is_stepped_out_of => {}
            // The callee takes this function's place, and the step ends when that one does.
            Ending::TailCall if is_stepped_out_of => {}
            Ending::Left(Leaving::Await, _) if is_stepped_over => {
                let awaiting = running_coroutine(vm).map(|coroutine| Step::Awaiting(vm.root(coroutine)));
                self.set_step(awaiting.unwrap_or(Step::Nowhere));
            }
            // There is no caller to go back to.
            _ if depth == 1 => self.set_step(Step::ANY_LINE),
            Ending::Left(how, value) if is_stepped_out_of && how != Leaving::Throw => {
                let result = (how == Leaving::Return).then_some(value);
                self.pause(vm, Cause::Finish(result), 1);
            }
            _ => self.set_step(Step::Line(depth - 1)),
        }
    }

    fn thrown(&self, vm: &mut Vm, exception: Value) {
        if self.pauses_on_throw.get() && vm.current_site().is_some() {
            self.pause(vm, Cause::Throw(exception), 0);
        } else if self.pauses_on_uncaught.get() && will_end_program(vm) {
            self.pause(vm, Cause::Uncaught(exception), 0);
        }
    }
}
