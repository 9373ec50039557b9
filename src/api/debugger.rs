//! The debugger, as an editor's adapter or the command drives it.

use std::rc::Rc;

use super::{BreakpointId, Context, Engine, EngineBuilder, Error, FunctionInfo, Location, Resume, Scope, Value};
use crate::host;
use crate::runtime::prelude::Vm;
use crate::tools::Toolbox;
use crate::tools::debugger::{self, Cause, PausedFrame, Target};

/// Says where an engine is to pause. It can be used before a run, during a pause, and from a host function.
///
/// ```
/// use std::sync::mpsc;
/// use stampede::{Engine, Goal, Resume, Script};
///
/// let (sender, seen) = mpsc::channel();
/// let mut engine = Engine::builder()
///     .on_pause(move |pause| {
///         let sum = pause.evaluate(0, "sum").and_then(|sum| pause.context().inspect(&sum));
///         sender.send(sum.unwrap_or_default()).ok();
///         Resume::Continue
///     })
///     .build();
/// engine.debugger().unwrap().add_breakpoint("sum.js", 3, Some("n === 3"));
/// engine.run(&Script::compile("sum.js", "let sum = 0;\nfor (const n of [1, 2, 3])\n  sum += n;", Goal::Script)?)?;
/// assert_eq!(Vec::from_iter(seen.try_iter()), ["3"]);
/// # Ok::<(), stampede::Error>(())
/// ```
#[derive(Clone)]
pub struct Debugger(Rc<debugger::Debugger>);

impl Debugger {
    fn of(vm: &Vm) -> Option<Debugger> {
        Toolbox::of(vm)?.debugger.clone().map(Debugger)
    }

    /// Pauses at the first statement on `line`, or on the next line that has one, in each source whose name is `source`
    /// or is a path that ends in it. The source need not have been loaded yet. A `condition` is evaluated in the
    /// frame, and the script goes on if it is falsy.
    pub fn add_breakpoint(&self, source: &str, line: u32, condition: Option<&str>) -> BreakpointId {
        self.0.add_breakpoint(Target::Line { source: source.to_owned(), line }, condition)
    }

    /// Pauses at the first statement of each function called `name`. The breakpoint has a location once one has run.
    pub fn add_function_breakpoint(&self, name: &str, condition: Option<&str>) -> BreakpointId {
        self.0.add_breakpoint(Target::Function(name.to_owned()), condition)
    }

    /// Whether to pause where a value is thrown that is certain to leave the top level of a script or a module.
    pub fn pause_on_uncaught(&self, pauses: bool) {
        self.0.pauses_on_uncaught.set(pauses);
    }

    /// Removes a breakpoint, if it is still there.
    pub fn remove_breakpoint(&self, id: BreakpointId) {
        self.0.remove_breakpoint(id);
    }

    /// The statement that a breakpoint is on, or `None` while it has found none.
    pub fn breakpoint_location(&self, id: BreakpointId) -> Option<Location> {
        self.0.breakpoint_location(id)
    }

    /// Whether to pause wherever a value is thrown, even if it will be caught.
    pub fn pause_on_throw(&self, pauses: bool) {
        self.0.pauses_on_throw.set(pauses);
    }

    /// Pauses before the next statement that runs. During a pause, the [`Resume`] decides instead.
    pub fn pause_at_next_statement(&self) {
        self.0.pause_at_next_statement();
    }
}

/// Why a script has paused.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum PauseReason {
    /// A step is over, or a pause was asked for.
    Step,
    /// The function that was stepped out of has returned this value; or, with `None`, it has been suspended.
    SteppedOut(Option<Value>),
    /// It has come to this breakpoint.
    Breakpoint(BreakpointId),
    /// It has come to a `debugger` statement.
    DebuggerStatement,
    /// It has thrown this value, and no frame has been dropped yet.
    Throw(Value),
    /// It has thrown this value, which nothing will catch. No frame has been dropped yet.
    Uncaught(Value),
}

/// A call in progress.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct StackFrame {
    /// The function that was called.
    pub function: FunctionInfo,
    /// Where it has got to. A native function has none.
    pub location: Option<Location>,
}

/// A variable that a frame can see.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Variable {
    /// As it is declared.
    pub name: String,
    /// Where it is declared.
    pub scope: Scope,
    /// `None` before it has been initialised.
    pub value: Option<Value>,
}

/// A script that has paused. Frames are numbered from 0, the innermost. Nothing that is run from here pauses again.
pub struct Pause<'a> {
    context: Context<'a>,
    reason: PauseReason,
    frames: &'a [PausedFrame],
    debugger: Debugger,
}

impl<'a> Pause<'a> {
    /// Why it has paused.
    pub fn reason(&self) -> &PauseReason {
        &self.reason
    }

    /// What the breakpoint's condition threw, if that is why it has paused.
    pub fn condition_error(&self) -> Option<Value> {
        let error = self.debugger.0.condition_error.borrow().as_ref()?.get(self.context.vm)?;
        Some(Value(self.context.vm.root(error)))
    }

    /// The calls in progress, innermost first.
    pub fn frames(&self) -> impl Iterator<Item = StackFrame> {
        self.frames.iter().filter_map(|frame| {
            let location = frame.site.map(Location::of);
            Some(StackFrame { function: frame.function(self.context.vm)?, location })
        })
    }

    /// The variables that a frame can see, innermost first, but for those that others hide and the globals of other
    /// scripts.
    pub fn variables(&mut self, frame: usize) -> Vec<Variable> {
        let mut variables = Vec::new();
        if let Some(frame) = self.frames.get(frame) {
            frame.for_each_variable(self.context.vm, |vm, name, scope, value| {
                variables.push(Variable { name: name.to_owned(), scope, value: value.map(|it| Value(vm.root(it))) })
            });
        }
        variables
    }

    /// Runs `text` as a strict `eval` in a frame would. It can assign to the frame's variables.
    pub fn evaluate(&mut self, frame: usize, text: &str) -> Result<Value, Error> {
        let frame = self.frames.get(frame).ok_or_else(|| Error::range_error(format!("There is no frame {frame}")))?;
        let result = self.context.produce(|vm| frame.evaluate(vm, text));
        self.context.attempt(|vm| host::flush(vm)).and(result)
    }

    /// For looking into values.
    pub fn context(&mut self) -> &mut Context<'a> {
        &mut self.context
    }

    /// For changing the breakpoints.
    pub fn debugger(&self) -> &Debugger {
        &self.debugger
    }
}

impl EngineBuilder {
    /// Gives the engine a [`Debugger`], which calls `hook` at each pause, after the console has been flushed. The
    /// engine compiles each script and module again, from its source, and they run several times more slowly.
    pub fn on_pause(mut self, mut hook: impl FnMut(&mut Pause) -> Resume + 'static) -> Self {
        let on_pause = move |vm: &mut Vm, cause, frames: &[PausedFrame]| {
            let Some(debugger) = Debugger::of(vm) else { return Resume::Continue };
            let reason = match cause {
                Cause::Step => PauseReason::Step,
                Cause::Finish(result) => PauseReason::SteppedOut(result.map(|value| Value(vm.root(value)))),
                Cause::Breakpoint(id) => PauseReason::Breakpoint(id),
                Cause::DebuggerStatement => PauseReason::DebuggerStatement,
                Cause::Uncaught(exception) => PauseReason::Uncaught(Value(vm.root(exception))),
                Cause::Throw(exception) => PauseReason::Throw(Value(vm.root(exception))),
            };
            // If this fails, so will the flush at the end of the run, and that one is reported.
            host::flush(vm).ok();
            Context::with(vm, |context| hook(&mut Pause { context, reason, frames, debugger })).unwrap_or(Resume::Stop)
        };
        self.tools.debugger = Some(Rc::new(debugger::Debugger::new(Box::new(on_pause))));
        self
    }
}

impl Engine {
    /// The engine's debugger, or `None` without [`EngineBuilder::on_pause`].
    pub fn debugger(&self) -> Option<Debugger> {
        Debugger::of(&self.vm)
    }
}
