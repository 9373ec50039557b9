//! `setTimeout` and its relatives.
//!
//! Timers fire in order of deadline and then of creation, and immediates in order of creation. The
//! [event loop](super::event_loop) says when.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};
use std::time::{Duration, Instant};

use super::event_loop::{Callback, EventLoop};
use crate::runtime::prelude::*;
use crate::vm::Root;

pub(super) static GLOBALS: &[(&str, &Builtin)] = &[
    ("setTimeout", &SET_TIMEOUT),
    ("setInterval", &SET_INTERVAL),
    ("setImmediate", &SET_IMMEDIATE),
    ("clearTimeout", &CLEAR),
    ("clearInterval", &CLEAR),
    ("clearImmediate", &CLEAR_IMMEDIATE),
    ("queueMicrotask", &QUEUE_MICROTASK),
];

/// `native/timers`
#[cfg(feature = "web")]
pub(super) static MODULE: Builtin = Builtin::object().with(&[
    Member::link("setTimeout", &SET_TIMEOUT),
    Member::link("setInterval", &SET_INTERVAL),
    Member::link("setImmediate", &SET_IMMEDIATE),
    Member::link("clearTimeout", &CLEAR),
    Member::link("clearInterval", &CLEAR),
    Member::link("clearImmediate", &CLEAR_IMMEDIATE),
    Member::link("queueMicrotask", &QUEUE_MICROTASK),
]);

static SET_TIMEOUT: Builtin = Builtin::function("setTimeout", 2, |vm, call| {
    let delay = delay(vm, call.arg(1))?;
    start(vm, call.arg(0), call.args_from(2), Schedule::Once(delay))
})
.finished_by(add_promisified);

static SET_INTERVAL: Builtin = Builtin::function("setInterval", 2, |vm, call| {
    let delay = delay(vm, call.arg(1))?;
    start(vm, call.arg(0), call.args_from(2), Schedule::Every(delay))
});

static SET_IMMEDIATE: Builtin =
    Builtin::function("setImmediate", 1, |vm, call| start(vm, call.arg(0), call.args_from(1), Schedule::Immediate))
        .finished_by(add_promisified);

static CLEAR: Builtin = Builtin::function("clearTimeout", 1, |vm, call| clear(vm, call.arg(0), TimerKind::Timeout));

static CLEAR_IMMEDIATE: Builtin =
    Builtin::function("clearImmediate", 1, |vm, call| clear(vm, call.arg(0), TimerKind::Immediate));

static QUEUE_MICROTASK: Builtin = Builtin::function("queueMicrotask", 1, |vm, call| {
    vm.reserve_job()?;
    vm.jobs.push_call(call.arg(0).require_callable(vm)?);
    Ok(Value::UNDEFINED)
});

static TIMEOUT: Builtin = Builtin::object().with(&[
    Member::method("ref", 0, |vm, call| set_hold(vm, call, Hold::KeepsRunning)),
    Member::method("unref", 0, |vm, call| set_hold(vm, call, Hold::LetsEnd)),
    Member::method("hasRef", 0, has_ref),
    Member::method("refresh", 0, refresh),
    Member::method("close", 0, |vm, call| clear(vm, call.this(), TimerKind::Timeout).map(|_| call.this())),
    Member::method("@@dispose", 0, |vm, call| clear(vm, call.this(), TimerKind::Timeout)),
    Member::method("@@toPrimitive", 1, |vm, call| Ok(Value::number(handle(vm, call)?.id as f64))),
    Member::tag("Timeout"),
]);

static IMMEDIATE: Builtin = Builtin::object().with(&[
    Member::method("ref", 0, |vm, call| set_hold(vm, call, Hold::KeepsRunning)),
    Member::method("unref", 0, |vm, call| set_hold(vm, call, Hold::LetsEnd)),
    Member::method("hasRef", 0, has_ref),
    Member::method("@@dispose", 0, |vm, call| clear(vm, call.this(), TimerKind::Immediate)),
    Member::tag("Immediate"),
]);

/// Has `util.promisify` give the function of the same name from `timers/promises`.
#[cfg(feature = "node")]
fn add_promisified(vm: &Vm, function: Object) {
    fn promisified(vm: &mut Vm, call: Call) -> JsResult<Value> {
        let is_timeout = call.captured() == vm.intrinsic(&SET_TIMEOUT).into();
        super::library::export_of(vm, "timers/promises", if is_timeout { "setTimeout" } else { "setImmediate" })
    }
    if super::Host::of(vm).is_some_and(|host| host.node.is_some()) {
        let key = Key::from(Symbol::registered(vm, vm.string("nodejs.util.promisify.custom")));
        let getter = vm.new_closure(0, promisified, function);
        let accessor = crate::runtime::object::Accessor::new(vm, getter.into(), Value::UNDEFINED);
        function.put(vm, key, accessor.into(), Attributes::ACCESSOR);
    }
}

#[cfg(not(feature = "node"))]
fn add_promisified(_: &Vm, _: Object) {}

/// What a pending timer means for the event loop.
#[derive(Clone, Copy, PartialEq)]
enum Hold {
    KeepsRunning,
    LetsEnd,
}

/// What made a timer. Each kind has its own function to clear it.
#[derive(Clone, Copy, PartialEq)]
enum TimerKind {
    /// `setTimeout` or `setInterval`.
    Timeout,
    Immediate,
}

#[derive(Clone, Copy)]
enum Schedule {
    Once(Duration),
    Every(Duration),
    Immediate,
}

/// What `setTimeout` gives. It converts to the timer's number.
struct Handle {
    id: u64,
    schedule: Schedule,
    callback: Object,
    arguments: List,
    context: Option<Object>,
    hold: Cell<Hold>,
    is_cleared: Cell<bool>,
}

impl Trace for Handle {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(self.callback);
        tracer.visit(self.arguments);
        tracer.visit(self.context);
        // A timer also has two entries in `Timers`. They count double, since the trees' nodes may be half empty.
        tracer.add_external(2 * size_of::<(u64, Timer, Instant, u64)>());
    }
}

impl Payload for Handle {}

impl Handle {
    fn kind(&self) -> TimerKind {
        if matches!(self.schedule, Schedule::Immediate) { TimerKind::Immediate } else { TimerKind::Timeout }
    }

    fn callback(&self, object: Object) -> Callback {
        Callback { function: self.callback, this: object.into(), arguments: self.arguments, context: self.context }
    }
}

struct Timer {
    handle: Root,
    deadline: Instant,
}

#[derive(Default)]
pub struct Timers {
    last_id: u64,
    /// The timeouts and intervals that have yet to fire, by their numbers.
    pending: BTreeMap<u64, Timer>,
    /// The deadline and the number of each of those, in the order of firing.
    queue: BTreeSet<(Instant, u64)>,
    immediates: BTreeMap<u64, Root>,
}

impl Timers {
    /// Sets the timer of a handle, counting from now.
    fn insert(&mut self, vm: &Vm, object: Object, handle: &Handle) {
        let root = vm.root(object.into());
        match handle.schedule {
            Schedule::Immediate => _ = self.immediates.insert(handle.id, root),
            Schedule::Once(delay) | Schedule::Every(delay) => {
                let deadline = Instant::now() + delay;
                self.queue.insert((deadline, handle.id));
                self.pending.insert(handle.id, Timer { handle: root, deadline });
            }
        }
    }

    fn remove(&mut self, id: u64) -> Option<Root> {
        let Some(timer) = self.pending.remove(&id) else { return self.immediates.remove(&id) };
        self.queue.remove(&(timer.deadline, id));
        Some(timer.handle)
    }

    /// The number of the newest timer of any kind.
    pub(super) fn last_id(&self) -> u64 {
        self.last_id
    }

    pub(super) fn next_deadline(&self) -> Option<Instant> {
        self.queue.first().map(|&(deadline, _)| deadline)
    }

    /// Takes the first timer, if it was due at `time`. An interval is set again.
    pub(super) fn take_due(&mut self, vm: &Vm, time: Instant) -> Option<Callback> {
        let &(_, id) = self.queue.first().filter(|&&(deadline, _)| deadline <= time)?;
        let (object, handle) = self.remove(id)?.get(vm)?.with_payload::<Handle>()?;
        if matches!(handle.schedule, Schedule::Every(_)) {
            self.insert(vm, object, &handle);
        }
        Some(handle.callback(object))
    }

    /// Takes the first immediate, unless its number is above `last_id`.
    pub(super) fn take_immediate(&mut self, vm: &Vm, last_id: u64) -> Option<Callback> {
        let first = self.immediates.first_entry().filter(|first| *first.key() <= last_id)?;
        let (object, handle) = first.remove().get(vm)?.with_payload::<Handle>()?;
        Some(handle.callback(object))
    }

    /// Whether any pending timer keeps the event loop running.
    pub(super) fn keep_running(&self, vm: &Vm) -> bool {
        let roots = self.immediates.values().chain(self.pending.values().map(|timer| &timer.handle));
        let mut handles = roots.filter_map(|root| root.get(vm)?.with_payload::<Handle>());
        handles.any(|(_, handle)| handle.hold.get() == Hold::KeepsRunning)
    }

    /// Forgets every timer. Their numbers are not used again.
    pub(super) fn clear(&mut self) {
        *self = Timers { last_id: self.last_id, ..Timers::default() };
    }
}

fn handle(vm: &Vm, call: Call) -> JsResult<Interior<Handle>> {
    call.receiver(vm, "A method of Timeout").map(|(_, handle)| handle)
}

fn has_ref(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok((handle(vm, call)?.hold.get() == Hold::KeepsRunning).into())
}

fn set_hold(vm: &Vm, call: Call, hold: Hold) -> JsResult<Value> {
    handle(vm, call)?.hold.set(hold);
    Ok(call.this())
}

/// Starts a timer's delay afresh, even if it has fired, unless it has been cleared.
fn refresh(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (object, handle) = call.receiver::<Handle>(vm, "Timeout.prototype.refresh")?;
    if !handle.is_cleared.get()
        && let Some(mut event_loop) = EventLoop::of(vm)
    {
        event_loop.timers.remove(handle.id);
        event_loop.timers.insert(vm, object, &handle);
    }
    Ok(call.this())
}

/// A delay that is out of range is one millisecond.
fn delay(vm: &mut Vm, milliseconds: Value) -> JsResult<Duration> {
    let milliseconds = milliseconds.to_number(vm)?;
    Ok(Duration::from_millis(if (1.0..=i32::MAX.into()).contains(&milliseconds) { milliseconds as u64 } else { 1 }))
}

fn start(vm: &Vm, callback: Value, arguments: &[Value], schedule: Schedule) -> JsResult<Value> {
    let callback = callback.require_callable(vm)?;
    let arguments = List::from_iter(vm, arguments.iter().copied());
    let Some(mut event_loop) = EventLoop::of(vm) else { return Ok(Value::UNDEFINED) };
    event_loop.timers.last_id += 1;
    let handle = Handle {
        id: event_loop.timers.last_id,
        schedule,
        callback,
        arguments,
        context: vm.jobs.context.get(),
        hold: Cell::new(Hold::KeepsRunning),
        is_cleared: Cell::new(false),
    };
    let prototype = if handle.kind() == TimerKind::Immediate { &IMMEDIATE } else { &TIMEOUT };
    let object = Object::with_payload(vm, Some(vm.intrinsic(prototype)), handle);
    if let Some(handle) = object.payload::<Handle>() {
        event_loop.timers.insert(vm, object, &handle);
    }
    Ok(object.into())
}

/// Stops the timer that `timer` is the handle or the number of. The number may be given as a string.
fn clear(vm: &mut Vm, mut timer: Value, kind: TimerKind) -> JsResult<Value> {
    let id: Option<u64> =
        if timer.is_number() || timer.is_string() { super::text(vm, timer)?.parse().ok() } else { None };
    let Some(mut event_loop) = EventLoop::of(vm) else { return Ok(Value::UNDEFINED) };
    if let Some(numbered) = id.and_then(|id| event_loop.timers.pending.get(&id)?.handle.get(vm)) {
        timer = numbered;
    }
    if let Some((_, handle)) = timer.with_payload::<Handle>()
        && handle.kind() == kind
    {
        handle.is_cleared.set(true);
        event_loop.timers.remove(handle.id);
    }
    Ok(Value::UNDEFINED)
}
