//! Running compiled code, and the jobs that it leaves behind.

use std::sync::Arc;

use super::hook::Hooks;
use super::script::Stored;
use super::{Compilation, EngineBuilder, Error, Goal, Next, Script, Value};
use crate::builtins::array_buffer::settle_async_waits;
use crate::runtime::prelude::{JsResult, Vm};
use crate::runtime::promise::Promise;
use crate::vm::{OwnedVm, modules};
use crate::{host, tools};

pub(super) type RejectionHook = Box<dyn FnMut(Error) -> Result<(), Error>>;

/// A JavaScript engine: one heap, one global object and one job queue. It stays on the thread that made it.
///
/// ```
/// use stampede::{Engine, Goal, Script};
///
/// let mut engine = Engine::new();
/// let answer = engine.run(&Script::compile("answer.js", "6 * 7", Goal::Script)?)?;
/// assert_eq!(engine.to_text(&answer)?, "42");
/// # Ok::<(), stampede::Error>(())
/// ```
pub struct Engine {
    pub(super) vm: OwnedVm,
    pub(super) hooks: Hooks,
    pub(super) on_unhandled_rejection: Option<RejectionHook>,
}

impl Engine {
    /// An engine with the standard library, and no access to files, the network or the environment.
    pub fn new() -> Engine {
        Engine::builder().build()
    }

    /// Starts to set up an engine.
    pub fn builder() -> EngineBuilder {
        EngineBuilder::default()
    }

    /// [`Script::compile`], through this engine's [`CompileHook`](super::CompileHook)s.
    pub fn compile(&self, name: impl Into<String>, text: impl Into<String>, goal: Goal) -> Result<Script, Error> {
        Next(&self.hooks).compile(Compilation { name: name.into(), text: text.into(), goal })
    }

    /// Runs `script`, and then jobs until none is ready.
    ///
    /// A script gives its completion value. A module is loaded with all that it imports, is waited for if it has a
    /// top-level `await`, and gives its namespace object.
    pub fn run(&mut self, script: &Script) -> Result<Value, Error> {
        self.enter(|turn| {
            let value = match &script.0 {
                Stored::Script(function) => {
                    let value = turn.attempt(|vm| vm.run_script(vm.realm(), Arc::clone(function)))?;
                    turn.run_jobs().map(|()| value)?
                }
                Stored::Module(module) => {
                    let finished = modules::run(turn.vm, Arc::clone(module));
                    turn.wait_for(finished)?
                }
            };
            Ok(Value(turn.vm.root(value)))
        })
    }

    /// Runs jobs, sleeping between them if need be, until nothing is left that could queue another.
    pub fn run_until_idle(&mut self) -> Result<(), Error> {
        self.enter(|turn| {
            turn.run_jobs()?;
            while turn.sleep()? {
                turn.run_jobs()?;
            }
            Ok(())
        })
    }

    /// What `String(value)` gives, with U+FFFD for each lone surrogate. The conversion may run script.
    pub fn to_text(&mut self, value: &Value) -> Result<String, Error> {
        let value = value.0.get(&self.vm).ok_or(Error::ForeignValue)?;
        self.enter(|turn| turn.attempt(|vm| host::display(vm, value)))
    }

    /// [`Script::disassemble`], with the handler that this engine links for each instruction. Nothing is run.
    pub fn disassemble_linked(&mut self, script: &Script) -> Result<String, Error> {
        let functions = script.functions()?;
        self.enter(|turn| turn.attempt(|vm| tools::dump::linked(vm, &functions)))
    }

    /// Tables, for people to read, of the opcodes, handlers and pairs of handlers that have run most. It is `None`
    /// without [`EngineBuilder::profile_opcodes`].
    pub fn opcode_profile(&self) -> Option<String> {
        self.vm.census.as_ref().map(tools::profile::opcodes)
    }

    fn enter<T>(&mut self, work: impl FnOnce(&mut Turn) -> Result<T, Error>) -> Result<T, Error> {
        self.vm.enter(|vm| {
            let mut turn = Turn { vm, on_unhandled_rejection: self.on_unhandled_rejection.as_mut() };
            let result = work(&mut turn);
            let flushed = turn.attempt(|vm| host::flush(vm));
            result.and_then(|value| flushed.map(|()| value))
        })
    }
}

impl Default for Engine {
    fn default() -> Engine {
        Engine::new()
    }
}

/// An engine that has been entered, and so may run script.
struct Turn<'a> {
    vm: &'a mut Vm,
    on_unhandled_rejection: Option<&'a mut RejectionHook>,
}

impl Turn<'_> {
    fn attempt<T>(&mut self, work: impl FnOnce(&mut Vm) -> JsResult<T>) -> Result<T, Error> {
        work(self.vm).map_err(|thrown| Error::pending(self.vm, thrown))
    }

    /// Empties the job queue, and then reports the rejections that it left unhandled.
    fn run_jobs(&mut self) -> Result<(), Error> {
        self.attempt(Vm::run_jobs)?;
        let rejected = self.vm.take_unhandled_rejections();
        let Some(hook) = &mut self.on_unhandled_rejection else { return Ok(()) };
        let mut reasons = rejected.iter().filter_map(|promise| promise.outcome()?.err());
        reasons.try_for_each(|reason| hook(Error::rejection(self.vm, reason)))
    }

    /// Waits for something to queue a job. It is false if nothing can.
    fn sleep(&mut self) -> Result<bool, Error> {
        self.attempt(|vm| host::flush(vm).and_then(|()| settle_async_waits(vm, None)))
    }

    fn wait_for(&mut self, promise: Promise) -> Result<crate::runtime::value::Value, Error> {
        promise.mark_handled();
        loop {
            self.run_jobs()?;
            match promise.outcome() {
                Some(outcome) => return outcome.map_err(|reason| Error::rejection(self.vm, reason)),
                None if self.sleep()? => {}
                None => return Err(Error::Unsettled),
            }
        }
    }
}
