//! Observers: an embedder's code that is told of each call.

use std::rc::Rc;
use std::time::Duration;

use super::{Context, EngineBuilder, Location, Value};
use crate::runtime::prelude::Vm;
use crate::runtime::value::Value as Raw;
use crate::tools::debugger::Debugger;
use crate::tools::function_profile::Profiler;
use crate::tools::observers::{Ending, Leaving, Subject, Watcher};
use crate::vm::OwnedVm;

/// Is told when the functions that it wants begin and end.
///
/// Every [`begin`](Observer::begin) has its [`end`](Observer::end), and they nest, whatever stops the function. A
/// generator or an async function has a pair for each stretch that it runs. Several observers begin in the order in
/// which they were added, and end in the reverse. Script that an observer itself runs is not observed.
///
/// ```
/// use std::sync::mpsc::{self, Sender};
/// use stampede::{Context, Engine, FunctionInfo, Observer, Outcome};
///
/// struct Results(Sender<String>);
///
/// impl Observer for Results {
///     fn wants(&self, function: &FunctionInfo) -> bool {
///         function.name == "twice"
///     }
///
///     fn end(&self, cx: &mut Context, _: &FunctionInfo, outcome: Outcome) {
///         if let Outcome::Returned(value) = outcome {
///             self.0.send(cx.inspect(&value).unwrap_or_default()).ok();
///         }
///     }
/// }
///
/// let (sender, results) = mpsc::channel();
/// let mut engine = Engine::builder().observer(Results(sender)).build();
/// engine.eval::<()>("const twice = n => 2 * n; [1, 2].map(twice)")?;
/// assert_eq!(Vec::from_iter(results.try_iter()), ["2", "4"]);
/// # Ok::<(), stampede::Error>(())
/// ```
#[allow(unused_variables)]
pub trait Observer {
    /// Is asked once for each function, before it first runs. A function of script that no observer wants runs with no
    /// probes in it.
    fn wants(&self, function: &FunctionInfo) -> bool {
        true
    }

    /// The function is about to run.
    fn begin(&self, cx: &mut Context, function: &FunctionInfo, start: Start) {}

    /// The function has stopped running.
    fn end(&self, cx: &mut Context, function: &FunctionInfo, outcome: Outcome) {}

    /// A value has been thrown, in any function. This comes once for each throw, before any function ends by it.
    /// `location` is that of the innermost script.
    fn thrown(&self, cx: &mut Context, exception: Value, location: Option<Location>) {}
}

/// A function as it was written. All the closures that are made from it are the same one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FunctionInfo {
    /// No other function of the engine has it.
    pub id: u64,
    /// Its first `name`; or else the property that it is assigned to, as `Point.prototype.move`; or else nothing. Code
    /// that is in no function is `<top level>`.
    pub name: String,
    /// Where it starts. A native function has none.
    pub location: Option<Location>,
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

/// Why a function ends.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Outcome {
    /// With its result. For an async function, that is what its promise is resolved with.
    Returned(Value),
    /// With the exception that leaves it, or that rejects its promise.
    Threw(Value),
    /// It is suspended at a `yield` of this value. A generator that has just been called yields `undefined`.
    Yielded(Value),
    /// It is suspended at an `await` of this value.
    Awaiting(Value),
    /// Its frame has been taken over by the function that it called last, which begins next.
    TailCalled,
    /// The script has reached a limit, and the [`Context`] can run nothing more.
    Stopped,
}

impl EngineBuilder {
    /// Adds an observer. A panic in it stops the script, and goes on in whatever called the engine.
    pub fn observer(mut self, observer: impl Observer + 'static) -> Self {
        self.options.observed = true;
        self.tools.watchers.push(Rc::new(Embedded(observer)));
        self
    }
}

/// The tools that an engine is to have.
#[derive(Default)]
pub(super) struct Tools {
    pub watchers: Vec<Rc<dyn Watcher>>,
    pub times_calls: bool,
    pub sampling_interval: Option<Duration>,
    pub debugger: Option<Rc<Debugger>>,
}

impl Tools {
    pub fn install(mut self, vm: &mut OwnedVm) -> Option<Rc<Profiler>> {
        let mut profiler = None;
        if self.times_calls {
            self.watchers.push(profiler.insert(Rc::new(Profiler::exact())).clone());
        } else if let Some(interval) = self.sampling_interval {
            let profiler = Rc::clone(profiler.insert(Rc::new(Profiler::sampled())));
            vm.start_sampling(interval, Box::new(move |stack, time| profiler.add_sample(stack, time)));
        }
        self.watchers.extend(self.debugger.clone().map(|debugger| debugger as Rc<dyn Watcher>));
        vm.debugger = self.debugger;
        vm.observers.watchers.get_or_init(|| self.watchers);
        profiler
    }
}

struct Embedded<O>(O);

impl<O: Observer> Watcher for Embedded<O> {
    fn wants(&self, vm: &Vm, function: &FunctionInfo) -> bool {
        vm.call_out(|| self.0.wants(function)).unwrap_or(false)
    }

    fn begin(&self, vm: &mut Vm, subject: &Subject, start: Start) {
        Context::with(vm, |mut cx| self.0.begin(&mut cx, &subject.info, start));
    }

    fn end(&self, vm: &mut Vm, subject: &Subject, ending: Ending) {
        Context::with(vm, |mut cx| {
            let outcome = match ending {
                Ending::Left(Leaving::Return, value) => Outcome::Returned(cx.wrap(value)),
                Ending::Left(Leaving::Throw, value) => Outcome::Threw(cx.wrap(value)),
                Ending::Left(Leaving::Yield, value) => Outcome::Yielded(cx.wrap(value)),
                Ending::Left(Leaving::Await, value) => Outcome::Awaiting(cx.wrap(value)),
                Ending::TailCall => Outcome::TailCalled,
                Ending::Termination => Outcome::Stopped,
            };
            self.0.end(&mut cx, &subject.info, outcome)
        });
    }

    fn thrown(&self, vm: &mut Vm, exception: Raw) {
        let location = vm.throw_site.get().map(|site| Location::new(&site.code.function.source, site.position()));
        let exception = Value(vm.root(exception));
        Context::with(vm, |mut cx| self.0.thrown(&mut cx, exception, location));
    }
}
