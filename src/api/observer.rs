//! Observers: an embedder's code that is told of each call.

use std::rc::Rc;

use super::{Context, EngineBuilder, FunctionInfo, Location, Start, Value};
use crate::runtime::prelude::Vm;
use crate::runtime::value::Value as Raw;
use crate::tools::functions::KnownFunction;
use crate::tools::observers::{Ending, Listener};
use crate::vm::link::probes::Leaving;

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
        self.tools.listeners.push(Rc::new(Embedded(observer)));
        self
    }
}

/// An embedder's observer, as the tools see it. A panic in it has stopped the script, so no result needs a look.
struct Embedded<O>(O);

impl<O: Observer> Listener for Embedded<O> {
    fn wants(&self, vm: &Vm, function: &FunctionInfo) -> bool {
        vm.call_out(|| self.0.wants(function)).unwrap_or(false)
    }

    fn begin(&self, vm: &mut Vm, function: &KnownFunction, start: Start) {
        _ = Context::with(vm, |mut cx| self.0.begin(&mut cx, &function.info, start));
    }

    fn end(&self, vm: &mut Vm, function: &KnownFunction, ending: Ending) {
        _ = Context::with(vm, |mut cx| {
            let outcome = match ending {
                Ending::Left(Leaving::Return, value) => Outcome::Returned(cx.wrap(value)),
                Ending::Left(Leaving::Throw, value) => Outcome::Threw(cx.wrap(value)),
                Ending::Left(Leaving::Yield, value) => Outcome::Yielded(cx.wrap(value)),
                Ending::Left(Leaving::Await, value) => Outcome::Awaiting(cx.wrap(value)),
                Ending::TailCall => Outcome::TailCalled,
                Ending::Termination => Outcome::Stopped,
            };
            self.0.end(&mut cx, &function.info, outcome)
        });
    }

    fn thrown(&self, vm: &mut Vm, exception: Raw) {
        let location = vm.throw_site().map(Location::of);
        let exception = Value(vm.root(exception));
        _ = Context::with(vm, |mut cx| self.0.thrown(&mut cx, exception, location));
    }
}
