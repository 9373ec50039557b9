//! Promises and the job queue. The constructor and its methods are in `builtins::promise`.
//!
//! A reaction is a Rust function with three values, so `await` and the combinators need no function objects.
//!
//! The *async context* is an object that the host may set, and that follows a chain of work: a reaction runs in the
//! context in which it was subscribed. While there is none, reactions are queued as they are.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;

use super::intrinsics;
use super::prelude::*;
use super::protector::{Condition, Protector};
use super::realm::Template;
use crate::heap::Heap;

/// How a promise was settled: its value, or its reason.
pub type Outcome = Result<Value, Value>;

type Run = fn(&mut Vm, [Value; 3], Outcome) -> JsResult<()>;

/// What to do with an outcome, later.
#[derive(Clone, Copy)]
pub struct Reaction {
    pub run: Run,
    pub data: [Value; 3],
}

impl Trace for Reaction {
    fn trace(&self, tracer: &mut Tracer) {
        self.data.iter().for_each(|&value| tracer.visit(value));
    }
}

/// A reaction, with the async context in which it is to run.
struct InContext {
    reaction: Reaction,
    context: Object,
}
trace_fields!(InContext { reaction, context });

impl Reaction {
    /// A reaction that runs this one in the current async context.
    #[inline(always)]
    fn in_current_context(self, vm: &Vm) -> Reaction {
        let Some(context) = vm.jobs.context.get() else { return self };
        std::hint::cold_path();
        let [first, second, third] = self.data;
        Reaction { run: run_in_context, data: [bind_to_context(vm, context, self.run, first, second, third); 3] }
    }
}

/// The parts of the reaction come one by one, so that the caller can keep them in registers.
#[inline(never)]
fn bind_to_context(vm: &Vm, context: Object, run: Run, first: Value, second: Value, third: Value) -> Value {
    vm.heap.alloc(InContext { reaction: Reaction { run, data: [first, second, third] }, context }).into()
}

fn run_in_context(vm: &mut Vm, [bound, ..]: [Value; 3], outcome: Outcome) -> JsResult<()> {
    let Some(bound) = bound.as_gc::<InContext>() else { return Ok(()) };
    vm.jobs.context.set(Some(bound.context));
    (bound.reaction.run)(vm, bound.reaction.data, outcome)?;
    vm.jobs.context.set(None);
    Ok(())
}

struct Waiting {
    reaction: Reaction,
    next: Field<Option<Gc<Waiting>>>,
}
trace_fields!(Waiting { reaction, next });

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Pending,
    Fulfilled,
    Rejected,
}

pub struct PromiseData {
    state: Cell<State>,
    handled: Cell<bool>,
    /// The outcome; or, while pending, the newest `Waiting`, or `undefined`.
    value: Field<Value>,
}
trace_fields!(PromiseData { value });
impl Payload for PromiseData {}

#[derive(Clone, Copy, PartialEq)]
#[repr(transparent)]
pub struct Promise(Object);
crate::heap::cell_handle!(Promise);

// SAFETY: it is a pointer to a cell.
unsafe impl super::list::Item for Promise {}

static PLAIN: Template =
    Template::new(&intrinsics::PROMISE_PROTOTYPE, Object::payload_geometry::<PromiseData>(Kind::Payload), &[]);

/// A promise of this realm has the built-in `then`, and its species is `Promise`.
pub static PRISTINE: Protector = Protector::new(&[
    Condition::Pristine(&intrinsics::PROMISE_PROTOTYPE, "then"),
    Condition::Pristine(&intrinsics::PROMISE_PROTOTYPE, "constructor"),
    Condition::Pristine(&intrinsics::PROMISE, "@@species"),
]);

impl PromiseData {
    fn pending() -> PromiseData {
        PromiseData { state: Cell::new(State::Pending), handled: Cell::new(false), value: Field::new(Value::UNDEFINED) }
    }
}

impl Value {
    #[inline]
    pub fn as_promise(self) -> Option<Promise> {
        self.with_payload::<PromiseData>().map(|(object, _)| Promise(object))
    }

    /// The promise, if it has no own properties, and this realm's `Promise.prototype` untouched behind it.
    #[inline]
    pub fn as_plain_promise(self, vm: &Vm) -> Option<Promise> {
        self.as_promise().filter(|promise| promise.0.shape() == PLAIN.shape(vm) && vm.holds(&PRISTINE))
    }
}

impl From<Promise> for Value {
    fn from(promise: Promise) -> Value {
        promise.0.into()
    }
}

impl Promise {
    /// A pending promise of the current realm.
    #[inline]
    pub fn new(vm: &Vm) -> Promise {
        Promise(Object::with_shape_and_payload(vm, PLAIN.shape(vm), &[], PromiseData::pending()))
    }

    pub fn with_prototype(vm: &Vm, prototype: Object) -> Promise {
        Promise(Object::with_payload(vm, Some(prototype), PromiseData::pending()))
    }

    /// PromiseResolve(%Promise%, `value`).
    pub fn resolved(vm: &mut Vm, value: Value) -> JsResult<Promise> {
        if let Some(promise) = value.as_plain_promise(vm) {
            return Ok(promise);
        }
        if let Some(promise) = value.as_promise()
            && promise.0.get(vm, keys::CONSTRUCTOR)? == vm.intrinsic(&intrinsics::PROMISE).into()
        {
            return Ok(promise);
        }
        let promise = Promise::new(vm);
        promise.resolve(vm, value).map(|()| promise)
    }

    /// Gives a new promise to `work`, and rejects it with what that throws.
    pub fn attempt(vm: &mut Vm, work: impl FnOnce(&mut Vm, Promise) -> JsResult<()>) -> JsResult<Value> {
        let promise = Promise::new(vm);
        promise.reject_on_throw(vm, |vm| work(vm, promise)).map(|()| promise.into())
    }

    /// IfAbruptRejectPromise, around `work`. Only a termination makes it fail.
    pub fn reject_on_throw(self, vm: &mut Vm, work: impl FnOnce(&mut Vm) -> JsResult<()>) -> JsResult<()> {
        let result = work(vm);
        vm.completion(result)?.or_else(|reason| self.complete(vm, Err(reason)))
    }

    pub fn object(self) -> Object {
        self.0
    }

    #[inline(always)]
    fn data(&self) -> &PromiseData {
        // SAFETY: a `Promise` is only made for an object with this payload.
        unsafe { self.0.payload_unchecked() }
    }

    /// `None` while the promise is pending.
    pub fn outcome(self) -> Option<Outcome> {
        let value = self.data().value.get();
        match self.data().state.get() {
            State::Pending => None,
            State::Fulfilled => Some(Ok(value)),
            State::Rejected => Some(Err(value)),
        }
    }

    pub fn is_handled(self) -> bool {
        self.data().handled.get()
    }

    pub fn mark_handled(self) {
        self.data().handled.set(true);
    }

    /// PerformPromiseThen: `reaction` runs as a job once the promise is settled.
    #[inline]
    pub fn subscribe(self, vm: &Vm, reaction: Reaction) {
        let reaction = reaction.in_current_context(vm);
        self.mark_handled();
        match self.outcome() {
            Some(outcome) => vm.jobs.push(reaction, outcome),
            None => {
                let waiting = Waiting { reaction, next: Field::new(self.data().value.get().as_gc()) };
                self.data().value.set(self, vm.heap.alloc(waiting).into());
            }
        }
    }

    /// The data of the reaction that waits for this promise, if exactly one does.
    pub fn sole_waiter(self) -> Option<[Value; 3]> {
        let waiting = self.data().value.get().as_gc::<Waiting>().filter(|waiting| waiting.next.get().is_none())?;
        let data = waiting.reaction.data;
        Some(data[0].as_gc::<InContext>().map_or(data, |bound| bound.reaction.data))
    }

    /// Has `follower` completed with this promise's outcome.
    pub fn forward_to(self, vm: &Vm, follower: Promise) {
        let run = |vm: &mut Vm, [follower, ..]: [Value; 3], outcome| {
            follower.as_promise().map_or(Ok(()), |follower| follower.complete(vm, outcome))
        };
        self.subscribe(vm, Reaction { run, data: [follower.into(); 3] });
    }

    /// FulfillPromise or RejectPromise. A promise that is settled already stays as it is.
    pub fn settle(self, vm: &Vm, outcome: Outcome) {
        let data = self.data();
        if data.state.get() != State::Pending {
            return;
        }
        let (mut newest, mut oldest) = (data.value.get().as_gc::<Waiting>(), None);
        while let Some(waiting) = newest {
            newest = waiting.next.get();
            waiting.next.set(waiting, oldest.replace(waiting));
        }
        std::iter::successors(oldest, |waiting| waiting.next.get())
            .for_each(|waiting| vm.jobs.push(waiting.reaction, outcome));
        let (Ok(value) | Err(value)) = outcome;
        data.value.set(self, value);
        data.state.set(if outcome.is_ok() { State::Fulfilled } else { State::Rejected });
        if outcome.is_err() && !self.is_handled() {
            vm.jobs.rejections.borrow_mut().push(self);
        }
    }

    /// What a promise's resolve function does. Only a termination makes it fail.
    #[inline]
    pub fn resolve(self, vm: &mut Vm, resolution: Value) -> JsResult<()> {
        let Some(object) = resolution.as_object() else {
            self.settle(vm, Ok(resolution));
            return Ok(());
        };
        let then = match object == self.0 {
            true => Err(vm.type_error("Chaining cycle detected for promise #<Promise>")),
            false => object.get(vm, keys::THEN),
        };
        match vm.completion(then)? {
            Ok(then) if then.as_callable().is_some() => {
                let is_builtin = resolution.as_plain_promise(vm).is_some();
                let reaction = Reaction { run: adopt, data: [self.into(), then, is_builtin.into()] };
                vm.jobs.push(reaction.in_current_context(vm), Ok(resolution));
            }
            Ok(_) => self.settle(vm, Ok(resolution)),
            Err(reason) => self.settle(vm, Err(reason)),
        }
        Ok(())
    }

    /// Resolves the promise with a value, or rejects it with a reason.
    #[inline]
    pub fn complete(self, vm: &mut Vm, outcome: Outcome) -> JsResult<()> {
        match outcome {
            Ok(value) => return self.resolve(vm, value),
            Err(_) => self.settle(vm, outcome),
        }
        Ok(())
    }

    /// CreateResolvingFunctions: `resolve` and `reject`.
    pub fn resolving_functions(self, vm: &Vm) -> [Value; 2] {
        /// Holds the promise until either function has been called.
        struct Unresolved(Field<Option<Promise>>);
        trace_fields!(Unresolved { 0 });

        fn finish(vm: &mut Vm, call: Call, outcome: Outcome) -> JsResult<Value> {
            if let Some(shared) = call.captured().as_gc::<Unresolved>()
                && let Some(promise) = shared.0.get()
            {
                shared.0.set(shared, None);
                promise.complete(vm, outcome)?;
            }
            Ok(Value::UNDEFINED)
        }
        let shared = vm.heap.alloc(Unresolved(Field::new(Some(self))));
        let resolve = vm.new_closure(1, |vm, call| finish(vm, call, Ok(call.arg(0))), shared);
        let reject = vm.new_closure(1, |vm, call| finish(vm, call, Err(call.arg(0))), shared);
        [resolve.into(), reject.into()]
    }
}

/// NewPromiseResolveThenableJob.
fn adopt(vm: &mut Vm, [promise, then, is_builtin]: [Value; 3], thenable: Outcome) -> JsResult<()> {
    let (Some(promise), Ok(thenable)) = (promise.as_promise(), thenable) else { return Ok(()) };
    if let Some(inner) = thenable.as_plain_promise(vm).filter(|_| is_builtin == Value::TRUE) {
        inner.forward_to(vm, promise);
        return Ok(());
    }
    let [resolve, reject] = promise.resolving_functions(vm);
    let result = then.call(vm, thenable, &[resolve, reject]);
    vm.completion(result)?.or_else(|reason| reject.call(vm, Value::UNDEFINED, &[reason])).map(drop)
}

/// A call that comes ahead of the jobs, as node's `process.nextTick` asks for.
struct Tick {
    callback: Object,
    arguments: Option<List>,
    context: Option<Object>,
}
trace_fields!(Tick { callback, arguments, context });

#[derive(Default)]
pub struct Jobs {
    queue: RefCell<VecDeque<(Reaction, Outcome)>>,
    /// How many jobs have been queued since the last collection. Any before them hold only old cells.
    fresh: Cell<usize>,
    ticks: RefCell<VecDeque<Tick>>,
    /// As `fresh`, for the ticks.
    fresh_ticks: Cell<usize>,
    /// The current async context.
    pub context: Cell<Option<Object>>,
    /// Promises that had no handler when they were rejected. Some may have gained one since.
    rejections: RefCell<Vec<Promise>>,
    /// What `WeakRef`s have handed out during the current job.
    kept_alive: RefCell<Vec<Value>>,
    pub async_waits: super::waits::AsyncWaits,
}

impl Jobs {
    #[inline]
    pub fn push(&self, reaction: Reaction, outcome: Outcome) {
        self.queue.borrow_mut().push_back((reaction, outcome));
        self.fresh.set(self.fresh.get() + 1);
    }

    /// Queues a call of `function` with no arguments, in the current async context. It allocates no cell.
    pub fn push_call(&self, function: Object) {
        let run = |vm: &mut Vm, [function, context, _]: [Value; 3], _| {
            vm.jobs.context.set(context.as_object());
            function.call(vm, Value::UNDEFINED, &[])?;
            vm.jobs.context.set(None);
            Ok(())
        };
        let context = self.context.get().map_or(Value::UNDEFINED, Value::from);
        self.push(Reaction { run, data: [function.into(), context, Value::UNDEFINED] }, Ok(Value::UNDEFINED));
    }

    /// Queues a call that runs before the next time that the jobs do.
    #[cfg(feature = "node")]
    pub fn push_tick(&self, callback: Object, arguments: Option<List>) {
        self.ticks.borrow_mut().push_back(Tick { callback, arguments, context: self.context.get() });
        self.fresh_ticks.set(self.fresh_ticks.get() + 1);
    }

    /// Has the ticks run as soon as the current job ends, for a job that stands for a whole script.
    #[cfg(feature = "node")]
    pub fn run_ticks_next(&self) {
        self.push_first(|vm, _, _| vm.run_ticks());
    }

    /// Sets the async context for the rest of the current job or callback.
    #[cfg(feature = "node")]
    pub fn enter_context(&self, context: Option<Object>) {
        // A job that started with no context does nothing to leave one.
        if self.context.replace(context).is_none() {
            self.push_first(|vm, _, _| {
                vm.jobs.context.set(None);
                Ok(())
            });
        }
    }

    /// The job holds no cell, and so need not count as fresh.
    #[cfg(feature = "node")]
    fn push_first(&self, run: Run) {
        self.queue.borrow_mut().push_front((Reaction { run, data: [Value::UNDEFINED; 3] }, Ok(Value::UNDEFINED)));
    }

    pub fn is_empty(&self) -> bool {
        self.queue.borrow().is_empty() && self.ticks.borrow().is_empty()
    }

    /// AddToKeptObjects.
    pub fn keep_alive(&self, heap: &Heap, value: Value) {
        let mut kept = self.kept_alive.borrow_mut();
        if kept.last() != Some(&value) {
            kept.push(value);
            heap.note_allocated(size_of::<Value>());
        }
    }

    /// The memory that waiting work takes outside the heap.
    #[inline]
    pub fn bytes(&self) -> usize {
        self.queue.borrow().len() * size_of::<(Reaction, Outcome)>()
            + self.ticks.borrow().len() * size_of::<Tick>()
            + size_of_val(self.kept_alive.borrow().as_slice())
            + self.async_waits.bytes()
    }

    /// Drops all waiting work, so that a script that has been stopped does not go on later.
    pub fn abandon(&mut self) {
        *self = Jobs::default();
    }
}

impl Trace for Jobs {
    fn trace(&self, tracer: &mut Tracer) {
        let count = self.fresh.take().max(if tracer.is_full() { usize::MAX } else { 0 });
        for (reaction, Ok(value) | Err(value)) in self.queue.borrow().iter().rev().take(count) {
            reaction.trace(tracer);
            tracer.visit(*value);
        }
        let count = self.fresh_ticks.take().max(if tracer.is_full() { usize::MAX } else { 0 });
        for tick in self.ticks.borrow().iter().rev().take(count) {
            tick.trace(tracer);
        }
        tracer.visit(self.context.get());
        let mut rejections = self.rejections.borrow_mut();
        rejections.retain(|promise| !promise.is_handled());
        rejections.iter().for_each(|&promise| tracer.visit(promise));
        self.kept_alive.borrow().iter().for_each(|&value| tracer.visit(value));
        self.async_waits.trace(tracer);
    }
}

impl Vm {
    /// Call this before queueing a job that allocates no cell, and so would never bring on a check of memory.
    pub fn reserve_job(&mut self) -> JsResult<()> {
        self.heap.note_allocated(size_of::<(Reaction, Outcome)>());
        self.poll()
    }

    /// Has `reaction` run once `value` is settled, as Await does.
    #[inline(always)]
    pub fn when_settled(&mut self, value: Value, reaction: Reaction) -> JsResult<()> {
        if value.is_object() {
            Promise::resolved(self, value)?.subscribe(self, reaction);
        } else {
            self.jobs.push(reaction.in_current_context(self), Ok(value));
        }
        Ok(())
    }

    /// Runs all the ticks and then all the jobs, until there are none of either. An exception from one stops it, and the
    /// rest stay queued.
    pub fn run_jobs(&mut self) -> JsResult<()> {
        loop {
            self.run_ticks()?;
            self.run_promise_jobs()?;
            if self.jobs.ticks.get_mut().is_empty() {
                return Ok(());
            }
        }
    }

    fn run_ticks(&mut self) -> JsResult<()> {
        while let Some(tick) = self.jobs.ticks.get_mut().pop_front() {
            self.jobs.context.set(tick.context);
            match tick.arguments {
                Some(arguments) => tick.callback.call_with(self, Value::UNDEFINED, arguments)?,
                None => tick.callback.call(self, Value::UNDEFINED, &[])?,
            };
            self.poll()?;
        }
        self.jobs.context.set(None);
        Ok(())
    }

    fn run_promise_jobs(&mut self) -> JsResult<()> {
        /// An endless chain of jobs must not keep the promise of an `Atomics.waitAsync` pending.
        const JOBS_BETWEEN_WAIT_CHECKS: usize = 1024;
        loop {
            for _ in 0..JOBS_BETWEEN_WAIT_CHECKS {
                self.jobs.kept_alive.get_mut().clear();
                self.poll()?;
                let Some((reaction, outcome)) = self.jobs.queue.get_mut().pop_front() else { return Ok(()) };
                (reaction.run)(self, reaction.data, outcome)?;
            }
            self.jobs.async_waits.settle(self);
        }
    }

    /// The promises that have been rejected since this was last asked, and still have no handler.
    pub fn take_unhandled_rejections(&self) -> List<Promise> {
        let rejections = self.jobs.rejections.take();
        List::from_iter(self, rejections.into_iter().filter(|promise| !promise.is_handled()))
    }
}
