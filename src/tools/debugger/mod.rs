//! The engine's side of the debugger: when to pause.
//!
//! Debugged code has a `Statement` at each place where it can pause, which starts idle. A breakpoint gives its statements
//! their generic handler, and that comes here; a step gives it to every statement. The debugger is also an observer of
//! every function of script, and so knows how deep the calls are.

mod breakpoints;
mod frames;

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};
use std::sync::Arc;

use self::breakpoints::Breakpoints;
pub use self::frames::PausedFrame;
use super::observers::{Ending, Leaving, Subject, Watcher};
use crate::api::{BreakpointId, FunctionInfo, Location, Resume, Start};
use crate::bytecode::meta::FormId;
use crate::bytecode::{Opcode, Source};
use crate::compiler::{Stop, StopKind};
use crate::runtime::prelude::*;
use crate::vm::Root;
use crate::vm::exec::dispatch::{HandlerId, Layout};
use crate::vm::exec::interrupts::Termination;
use crate::vm::link::site::Ip;

#[derive(Clone, Copy)]
pub enum Cause {
    Step,
    Breakpoint(BreakpointId),
    DebuggerStatement,
    Throw(Value),
    /// The end of the function that was stepped out of, with its result unless it has only been suspended.
    Finish(Option<Value>),
}

/// Is given the frames of a pause, innermost first, and returns when the script is to go on.
pub type Front = Box<dyn FnMut(&mut Vm, Cause, &[PausedFrame]) -> Resume>;

/// The `Statement`s of a linked function. Only that function owns them, so their addresses are good while they exist.
pub struct Stops {
    source: Arc<Source>,
    places: Box<[(Ip, u32, StopKind)]>,
}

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

/// The statement that a step has got to on the line that it started from.
#[derive(Clone, Copy)]
struct Origin {
    depth: usize,
    line: u32,
    position: u32,
}

pub struct Debugger {
    front: RefCell<Front>,
    breakpoints: RefCell<Breakpoints>,
    pub pauses_on_throw: Cell<bool>,
    step: RefCell<Step>,
    /// Whether the step was asked for from outside a pause, so that nobody has had the chance to set breakpoints.
    is_requested: Cell<bool>,
    origin: Cell<Option<Origin>>,
    depth: Cell<usize>,
    linked: RefCell<Vec<Weak<Stops>>>,
}

impl Debugger {
    pub fn new(front: Front) -> Debugger {
        Debugger {
            front: front.into(),
            breakpoints: RefCell::default(),
            pauses_on_throw: false.into(),
            step: Step::Nowhere.into(),
            is_requested: false.into(),
            origin: None.into(),
            depth: 0.into(),
            linked: RefCell::default(),
        }
    }

    pub fn add_breakpoint(&self, source: &str, line: u32, condition: Option<&str>) -> BreakpointId {
        let id = self.breakpoints.borrow_mut().add(source, line, condition);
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
        self.set_step(Step::Line(usize::MAX));
    }

    /// For a source that has just been compiled.
    pub(super) fn add_source(&self, source: &Arc<Source>, stops: &[Stop]) {
        self.breakpoints.borrow_mut().add_source(source, stops);
    }

    /// For a function that has just been linked, with the address, position and kind of each of its `Statement`s.
    pub fn add_function(&self, source: &Arc<Source>, places: Box<[(Ip, u32, StopKind)]>) -> Rc<Stops> {
        let (stops, mut linked) = (Rc::new(Stops { source: Arc::clone(source), places }), self.linked.borrow_mut());
        if linked.len() == linked.capacity() {
            linked.retain(|stops| stops.strong_count() > 0);
            let live = linked.len();
            linked.reserve(live);
        }
        linked.push(Rc::downgrade(&stops));
        self.patch(&stops);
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
        self.linked.borrow().iter().filter_map(Weak::upgrade).for_each(|stops| self.patch(&stops));
    }

    fn patch(&self, stops: &Stops) {
        let Layout { generic, initial, .. } = *Layout::of(FormId(Opcode::Statement.info().first_form));
        let (breakpoints, is_stepping) = (self.breakpoints.borrow(), self.is_stepping());
        for &(ip, position, kind) in &stops.places {
            let handler: HandlerId = match kind {
                StopKind::Debugger => generic,
                StopKind::Statement if is_stepping || breakpoints.has_any_at(&stops.source, position) => generic,
                _ => initial,
            };
            ip.install(handler);
        }
    }

    fn reach(&self, vm: &mut Vm, kind: StopKind) {
        let Some(site) = vm.running_site() else { return };
        let depth = self.depth.get();
        let is_in_reach = matches!(*self.step.borrow(), Step::Line(deepest) if depth <= deepest);
        let (source, position) = (&site.code.function.source, site.position());
        if is_in_reach && self.is_requested.take() {
            self.pause(vm, Cause::Step, 0);
            // The breakpoints that have been set meanwhile count for this statement too.
            if self.is_stepping() || vm.termination.get().is_some() {
                return;
            }
        }
        let candidates = self.breakpoints.borrow().at(source, position);
        let is_met = |vm: &mut Vm, condition: &str| {
            let result = vm.paused_frames().next().map(|frame| frame.evaluate(vm, condition));
            // A condition that throws pauses, so that its mistake is seen.
            result.is_none_or(|result| result.map_or(true, Value::to_boolean))
        };
        let hit = candidates.into_iter().find(|(_, condition)| condition.as_ref().is_none_or(|it| is_met(vm, it)));
        if let Some((id, _)) = hit {
            self.pause(vm, Cause::Breakpoint(id), 0);
        } else if kind == StopKind::Debugger {
            self.pause(vm, Cause::DebuggerStatement, 0);
        } else if is_in_reach && self.is_stepping() {
            let here = Origin { depth, line: source.line(position), position };
            match self.origin.get() {
                Some(from) if (from.depth, from.line) == (depth, here.line) && from.position < position => {
                    self.origin.set(Some(here))
                }
                _ => self.pause(vm, Cause::Step, 0),
            }
        }
    }

    /// Hands over to the front, which is not shown the innermost `hidden` frames.
    fn pause(&self, vm: &mut Vm, cause: Cause, hidden: usize) {
        if vm.termination.get().is_some() {
            return;
        }
        let frames: Vec<_> = vm.paused_frames().skip(hidden).collect();
        let resume = self.front.borrow_mut()(vm, cause, &frames);
        let (depth, site) = (self.depth.get(), frames.iter().find_map(|frame| frame.site));
        self.is_requested.set(false);
        self.origin.set(site.map(|site| Origin { depth, line: site.line_and_column().0, position: site.position() }));
        self.set_step(match resume {
            Resume::Continue | Resume::Stop => Step::Nowhere,
            Resume::StepOver if depth > 0 => Step::Line(depth),
            Resume::StepOut if depth > 0 => Step::Out(depth),
            _ => Step::Line(usize::MAX),
        });
        if resume == Resume::Stop {
            vm.terminate(Termination::Interrupted);
        }
    }
}

impl Watcher for Debugger {
    fn wants(&self, _: &Vm, function: &FunctionInfo) -> bool {
        function.location.is_some()
    }

    fn begin(&self, vm: &mut Vm, _: &Subject, start: Start) {
        self.depth.update(|depth| depth + 1);
        let is_awaited = |awaited: &Root| start == Start::Resumption && awaited.get(vm) == vm.running_coroutine();
        if matches!(&*self.step.borrow(), Step::Awaiting(awaited) if is_awaited(awaited)) {
            self.set_step(Step::Line(self.depth.get()));
        }
    }

    fn end(&self, vm: &mut Vm, _: &Subject, ending: Ending) {
        let depth = self.depth.replace(self.depth.get() - 1);
        self.origin.update(|origin| origin.filter(|origin| origin.depth < depth));
        let (is_over, is_out) = match *self.step.borrow() {
            Step::Line(deepest) => (deepest == depth, false),
            Step::Out(target) => (false, target == depth),
            Step::Nowhere | Step::Awaiting(_) => (false, false),
        };
        match ending {
            Ending::Termination => self.set_step(Step::Nowhere),
            _ if !(is_over || is_out) => {}
            Ending::TailCall if is_out => {}
            Ending::Left(Leaving::Await, _) if is_over => {
                self.set_step(vm.running_coroutine().map_or(Step::Nowhere, |it| Step::Awaiting(vm.root(it))))
            }
            _ if depth == 1 => self.set_step(Step::Line(usize::MAX)),
            Ending::Left(how, value) if is_out && how != Leaving::Throw => {
                self.pause(vm, Cause::Finish((how == Leaving::Return).then_some(value)), 1)
            }
            _ => self.set_step(Step::Line(depth - 1)),
        }
    }

    fn thrown(&self, vm: &mut Vm, exception: Value) {
        if self.pauses_on_throw.get() && vm.current_site().is_some() {
            self.pause(vm, Cause::Throw(exception), 0);
        }
    }
}

impl Vm {
    /// For a `Statement` that has been patched.
    pub fn reach_statement(&mut self, kind: u32) -> JsResult<()> {
        if let Some(debugger) = self.debugger.clone() {
            self.aside(|vm| debugger.reach(vm, StopKind::ALL[kind as usize]));
        }
        if self.termination.get().is_some() { Err(Thrown::pending()) } else { Ok(()) }
    }
}
