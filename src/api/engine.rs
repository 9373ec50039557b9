//! Running compiled code, and the jobs that it leaves behind.

use std::rc::Rc;
use std::sync::Arc;
use std::task::Waker;
use std::time::{Duration, Instant};

use super::embedding::Embedding;
use super::event_loop::block_on;
use super::script::Stored;
use super::{
    Compilation, Context, EngineBuilder, Error, FromJs, Function, Goal, HostFn, IntoArguments, IntoJs, Limit, Next,
    Script, Value, tasks,
};
use crate::host::{self, event_loop};
use crate::runtime;
use crate::runtime::prelude::{JsResult, Vm};
use crate::runtime::promise::Promise;
use crate::vm::exec::interrupts::Termination;
use crate::vm::{OwnedVm, modules};

pub(super) type RejectionHook = Box<dyn FnMut(Error) -> Result<(), Error>>;

/// A JavaScript engine: one heap, one global object and one job queue. It stays on the thread that made it.
///
/// ```
/// let mut engine = stampede::Engine::new();
/// let n: f64 = engine.eval("6 * 7")?;
/// assert_eq!(n, 42.0);
/// # Ok::<(), stampede::Error>(())
/// ```
pub struct Engine {
    pub(super) vm: OwnedVm,
    pub(super) embedding: Rc<Embedding>,
    pub(super) timeout: Option<Duration>,
    pub(super) on_unhandled_rejection: Option<RejectionHook>,
}

impl Engine {
    /// An engine with the standard library, and no access to files, the network or the environment. It panics where
    /// [`EngineBuilder::build`] does.
    pub fn new() -> Engine {
        Engine::builder().build()
    }

    /// Starts to set up an engine.
    pub fn builder() -> EngineBuilder {
        EngineBuilder::default()
    }

    /// Runs `text` as a script and converts its completion value, and then runs jobs until none is ready.
    pub fn eval<T: FromJs>(&mut self, text: &str) -> Result<T, Error> {
        self.with(|cx| cx.eval(text))
    }

    /// Calls a JS function, and then runs jobs until none is ready.
    ///
    /// ```
    /// let mut engine = stampede::Engine::new();
    /// let repeat = engine.eval("(text, count) => text.repeat(count)")?;
    /// assert_eq!(engine.call::<String>(&repeat, ("ab", 2))?, "abab");
    /// # Ok::<(), stampede::Error>(())
    /// ```
    pub fn call<T: FromJs>(&mut self, function: &Value, arguments: impl IntoArguments) -> Result<T, Error> {
        self.with(|cx| cx.call(function, arguments))
    }

    /// `globalThis[name]`. A top-level `let`, `const` or `class` is no such property: read it with [`Engine::eval`].
    pub fn global<T: FromJs>(&mut self, name: &str) -> Result<T, Error> {
        self.with(|cx| {
            let globals = cx.globals();
            cx.get(&globals, name)
        })
    }

    /// `globalThis[name] = value`.
    pub fn set_global(&mut self, name: &str, value: impl IntoJs) -> Result<(), Error> {
        self.with(|cx| {
            let globals = cx.globals();
            cx.set(&globals, name, value)
        })
    }

    /// Makes a closure a global function. An argument of the wrong type throws a `TypeError`, an `Err` is thrown, and a
    /// panic stops the script and goes on in whatever called the engine.
    ///
    /// ```
    /// let mut engine = stampede::Engine::new();
    /// engine.add_function("parse", |text: String, radix: Option<u8>| match radix {
    ///     Some(16) => i32::from_str_radix(&text, 16),
    ///     _ => text.parse(),
    /// })?;
    /// assert_eq!(engine.eval::<i32>("parse('2a', 16)")?, 42);
    /// assert_eq!(engine.eval::<String>("try { parse('?') } catch (e) { e.message }")?, "invalid digit found in string");
    /// # Ok::<(), stampede::Error>(())
    /// ```
    pub fn add_function<Signature, Output: IntoJs>(
        &mut self,
        name: &str,
        function: impl HostFn<Signature, Output>,
    ) -> Result<(), Error> {
        self.set_global(name, Function::new(name, function))
    }

    /// Gives `work` the engine's [`Context`], and if that succeeds, runs jobs until none is ready.
    pub fn with<T>(&mut self, work: impl FnOnce(&mut Context) -> Result<T, Error>) -> Result<T, Error> {
        self.enter(|turn| {
            let result = work(&mut turn.context())?;
            turn.run_jobs().map(|()| result)
        })
    }

    /// [`Script::compile`], through this engine's [`CompileHook`](super::CompileHook)s.
    pub fn compile(&self, name: impl Into<String>, text: impl Into<String>, goal: Goal) -> Result<Script, Error> {
        Next::first(&self.vm).compile(Compilation { name: name.into(), text: text.into(), goal })
    }

    /// Runs `script`, and then jobs until none is ready.
    ///
    /// A script gives its completion value. A module is loaded with all that it imports, is waited for if it has a
    /// top-level `await`, and gives its namespace object.
    pub fn run(&mut self, script: &Script) -> Result<Value, Error> {
        block_on(self.run_async(script))
    }

    /// `await value`: runs jobs, sleeping between them if need be, until a promise is settled.
    pub fn wait<T: FromJs>(&mut self, value: &Value) -> Result<T, Error> {
        block_on(self.wait_async(value))
    }

    /// Runs jobs, sleeping between them if need be, until nothing is left that could queue another.
    pub fn run_until_idle(&mut self) -> Result<(), Error> {
        block_on(self.run_until_idle_async())
    }

    /// What `String(value)` gives, with U+FFFD for each lone surrogate. The conversion may run script.
    pub fn to_text(&mut self, value: &Value) -> Result<String, Error> {
        let value = value.0.get(&self.vm).ok_or(Error::ForeignValue)?;
        self.enter(|turn| turn.attempt(|vm| host::display(vm, value)))
    }

    /// Every way into script goes through here, and comes out with the engine ready for the next.
    pub(super) fn enter<T>(&mut self, work: impl FnOnce(&mut Turn) -> Result<T, Error>) -> Result<T, Error> {
        let _run = self.begin_run();
        let embedding = &self.embedding;
        let result = self.vm.enter(|vm| {
            if embedding.signal.is_raised() {
                vm.terminate(Termination::Interrupted);
            }
            let mut turn = Turn { vm, on_unhandled_rejection: self.on_unhandled_rejection.as_mut() };
            let result = embedding.catch_panic(|| work(&mut turn));
            let flushed = turn.attempt(|vm| host::flush(vm));
            match result.filter(|_| turn.vm.termination().is_none()) {
                Some(result) => result.and_then(|value| flushed.map(|()| value)),
                None => Err(Error::Limit(turn.abandon())),
            }
        });
        let result = result.unwrap_or(Err(Error::Limit(Limit::Memory)));
        if matches!(result, Err(Error::Limit(Limit::Memory))) {
            // Left to a later collection, a stale word on a stack could keep all that the script held.
            self.vm.collect_when_idle();
        }
        embedding.resume_panic();
        result
    }
}

impl Default for Engine {
    fn default() -> Engine {
        Engine::new()
    }
}

/// An engine that has been entered, and so may run script.
pub(super) struct Turn<'a> {
    vm: &'a mut Vm,
    on_unhandled_rejection: Option<&'a mut RejectionHook>,
}

/// What came of looking for work beyond the job queue.
pub(super) enum Progress {
    Made,
    /// More may come, with a wake or else at this time.
    Waiting(Option<Instant>),
    Idle,
}

impl Turn<'_> {
    pub fn context(&mut self) -> Context<'_> {
        Context { vm: self.vm }
    }

    pub fn attempt<T>(&mut self, work: impl FnOnce(&mut Vm) -> JsResult<T>) -> Result<T, Error> {
        work(self.vm).map_err(|thrown| Error::pending(self.vm, thrown))
    }

    /// As [`Turn::attempt`], for work that has no caller in script. It gives `None` if the work throws, and a listener on
    /// `process` takes the exception.
    fn attempt_task<T>(&mut self, work: impl FnOnce(&mut Vm) -> JsResult<T>) -> Result<Option<T>, Error> {
        self.attempt(|vm| match work(vm) {
            Ok(value) => Ok(Some(value)),
            Err(thrown) => event_loop::offer_exception(vm, thrown).map(|()| None),
        })
    }

    /// Empties the job queue, and then reports the rejections that it left unhandled.
    pub fn run_jobs(&mut self) -> Result<(), Error> {
        loop {
            while self.attempt_task(Vm::run_jobs)?.is_none() {}
            let rejected = self.vm.take_unhandled_rejections();
            for promise in rejected.iter() {
                self.report_rejection(promise)?;
            }
            if rejected.is_empty() {
                return Ok(());
            }
        }
    }

    fn report_rejection(&mut self, promise: Promise) -> Result<(), Error> {
        let Some(Err(reason)) = promise.outcome() else { return Ok(()) };
        if self.attempt_task(|vm| event_loop::offer_rejection(vm, reason, promise))? != Some(false) {
            return Ok(());
        }
        match &mut self.on_unhandled_rejection {
            Some(hook) => hook(Error::rejection(self.vm, reason)),
            None => Ok(()),
        }
    }

    /// Runs a script, or starts a module, and gives a promise of what [`Engine::run`] gives.
    pub fn start(&mut self, script: &Script) -> Result<Value, Error> {
        self.context().produce(|vm| {
            let finished = match &script.0 {
                Stored::Script(function) => {
                    let value = match vm.run_script(vm.realm(), Arc::clone(function)) {
                        Ok(value) => value,
                        Err(thrown) => {
                            event_loop::offer_exception(vm, thrown).map(|()| runtime::prelude::Value::UNDEFINED)?
                        }
                    };
                    let finished = Promise::new(vm);
                    finished.settle(vm, Ok(value));
                    finished
                }
                Stored::Module(module) => modules::run(vm, Arc::clone(module)),
            };
            finished.mark_handled();
            Ok(finished.into())
        })
    }

    /// The value of a promise, or `None` while it is pending.
    pub fn outcome<T: FromJs>(&mut self, promise: &Value) -> Result<Option<T>, Error> {
        match promise.0.get(self.vm).and_then(|promise| promise.as_promise()?.outcome()) {
            Some(Ok(value)) => T::from_js(Value(self.vm.root(value)), &mut self.context()).map(Some),
            Some(Err(reason)) => Err(Error::rejection(self.vm, reason)),
            None => Ok(None),
        }
    }

    /// As [`Turn::outcome`], for the promise from [`Turn::start`]. A listener on `process` may take a module's exception.
    pub fn outcome_of_program(&mut self, promise: &Value) -> Result<Option<Value>, Error> {
        if let Some(Err(reason)) = promise.0.get(self.vm).and_then(|promise| promise.as_promise()?.outcome())
            && self.attempt(|vm| event_loop::offer_thrown_value(vm, reason))?
        {
            return Ok(Some(Value(self.vm.root(runtime::prelude::Value::UNDEFINED))));
        }
        self.outcome(promise)
    }

    /// Whether anything is left that could queue a job.
    pub fn has_work(&self) -> bool {
        event_loop::keeps_running(self.vm)
            || self.vm.jobs.async_waits.next_check().is_some()
            || !Embedding::of(self.vm).tasks.is_empty()
    }

    /// Does what is ready of the work that can queue jobs.
    pub fn advance(&mut self) -> Result<Progress, Error> {
        if self.attempt(tasks::poll_woken)? | self.vm.jobs.async_waits.settle(self.vm) || !self.vm.jobs.is_empty() {
            return Ok(Progress::Made);
        }
        if !self.has_work() {
            return Ok(Progress::Idle);
        }
        if self.attempt_task(event_loop::run_next)? != Some(false) {
            return Ok(Progress::Made);
        }
        let times = [self.vm.jobs.async_waits.next_check(), event_loop::next_deadline(self.vm)];
        Ok(Progress::Waiting(times.into_iter().flatten().min()))
    }

    /// Has `waker` woken when an event from outside comes, for as long as the result is kept.
    pub fn watch(&self, waker: &Waker) -> Option<event_loop::Watcher> {
        event_loop::watch(self.vm, waker)
    }

    /// When to look for work again, for a caller that would wait `until` a time and has nothing to wake it.
    pub fn without_watching(&self, until: Option<Instant>) -> Option<Instant> {
        until.into_iter().chain(event_loop::next_look(self.vm)).min()
    }

    /// Drops what a script that has been stopped had yet to do, and says what stopped it.
    fn abandon(&mut self) -> Limit {
        self.vm.terminate(Termination::Interrupted);
        // A future's destructor may panic, and the script is stopped already.
        _ = self.vm.lend(tasks::cancel_all);
        let limit = Limit::reached_by(self.vm);
        modules::abandon_unfinished(self.vm, &Error::Limit(limit).to_string());
        self.vm.jobs.abandon();
        event_loop::clear(self.vm);
        limit
    }
}
