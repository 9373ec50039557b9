//! `FinalizationRegistry` (ECMA-262, sec-finalization-registry-objects).
//!
//! The collector moves a registration whose target has died to its group's `due` list, and queues the clean-up job.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::require_weak;
use crate::heap::barrier;
use crate::runtime::prelude::*;

pub static CONSTRUCTOR: Builtin = Builtin::constructor("FinalizationRegistry", 1, construct, &PROTOTYPE);

static PROTOTYPE: Builtin = Builtin::object().with(&[
    Member::link("constructor", &CONSTRUCTOR),
    Member::method("register", 2, register),
    Member::method("unregister", 1, unregister),
    Member::tag("FinalizationRegistry"),
]);

const TOKEN_ROLE: &str = "as an unregister token";

struct Registration {
    target: Value,
    held: Value,
}

/// The registrations that share an unregister token.
#[derive(Default)]
struct Group {
    waiting: Vec<Registration>,
    /// The held values whose targets have died.
    due: Vec<Value>,
}

struct Registry {
    callback: Object,
    /// A function that runs [`clean_up`] for this registry, made ahead because the collector cannot allocate.
    job: Field<Option<Object>>,
    /// By token, which is weak. `undefined` has the registrations that have none, or have outlived theirs.
    groups: RefCell<FxHashMap<Value, Group>>,
}

impl Registry {
    /// The size of the largest table that a registration with this token may make double.
    fn bytes_to_grow(&self, token: Value) -> usize {
        let groups = self.groups.borrow();
        let waiting = groups.get(&token).map_or(0, |group| size_of_val(group.waiting.as_slice()));
        waiting.max(groups.capacity() * size_of::<(Value, Group)>())
    }
}

impl Trace for Registry {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(self.callback);
        self.job.trace(tracer);
        for group in self.groups.borrow().values() {
            tracer.add_external(size_of::<Group>() + size_of_val(group.waiting.as_slice()));
            group.waiting.iter().map(|waiting| &waiting.held).chain(&group.due).for_each(|&held| tracer.visit(held));
        }
    }
}

impl Payload for Registry {
    const WEAK: bool = true;

    fn clear_dead(&self, tracer: &Tracer) -> Option<Object> {
        let mut groups = self.groups.borrow_mut();
        let mut tokenless = groups.remove(&Value::UNDEFINED).unwrap_or_default();
        for (_, mut orphans) in groups.extract_if(|&token, _| !tracer.is_live(token)) {
            tokenless.waiting.append(&mut orphans.waiting);
            tokenless.due.append(&mut orphans.due);
        }
        groups.insert(Value::UNDEFINED, tokenless);
        groups.retain(|_, Group { waiting, due }| {
            due.extend(waiting.extract_if(.., |waiting| !tracer.is_live(waiting.target)).map(|dead| dead.held));
            !(waiting.is_empty() && due.is_empty())
        });
        self.job.get().filter(|_| groups.values().any(|group| !group.due.is_empty()))
    }
}

/// CleanupFinalizationRegistry (ECMA-262, sec-cleanup-finalization-registry)
fn clean_up(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let Some((_, registry)) = call.captured().with_payload::<Registry>() else { return Ok(Value::UNDEFINED) };
    let tokens = List::from_iter(vm, registry.groups.borrow().keys().copied());
    // One at a time, as a callback may unregister the rest.
    let take_due = |token| registry.groups.borrow_mut().get_mut(&token)?.due.pop();
    for token in tokens.iter() {
        while let Some(held) = take_due(token) {
            registry.callback.call(vm, Value::UNDEFINED, &[held])?;
        }
    }
    Ok(Value::UNDEFINED)
}

/// `FinalizationRegistry` (ECMA-262, sec-finalization-registry-cleanup-callback)
fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let new_target = call.require_new(vm, "FinalizationRegistry")?;
    let callback = call.arg(0).require_callable(vm)?;
    let prototype = new_target.prototype_for_instance(vm, &PROTOTYPE)?;
    let registry = Registry { callback, job: Field::new(None), groups: RefCell::default() };
    let object = Object::with_payload(vm, Some(prototype), registry);
    let job = vm.new_closure(0, clean_up, object);
    object.payload::<Registry>().inspect(|registry| registry.job.set(object, Some(job)));
    Ok(object.into())
}

/// `FinalizationRegistry.prototype.register` (ECMA-262, sec-finalization-registry.prototype.register)
fn register(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (object, registry) = call.receiver::<Registry>(vm, "FinalizationRegistry.prototype.register")?;
    let (target, held) = (require_weak(vm, call.arg(0), "as a finalization target")?, call.arg(1));
    if target == held {
        return Err(vm.type_error("FinalizationRegistry.prototype.register: target and holdings must not be same"));
    }
    let token = call.arg(2).defined().map_or(Ok(Value::UNDEFINED), |token| require_weak(vm, token, TOKEN_ROLE))?;
    vm.reserve_from_system(registry.bytes_to_grow(token))?;
    registry.groups.borrow_mut().entry(token).or_default().waiting.push(Registration { target, held });
    barrier::touch(object);
    vm.heap.note_allocated(size_of::<Group>() + size_of::<Registration>());
    Ok(Value::UNDEFINED)
}

/// `FinalizationRegistry.prototype.unregister` (ECMA-262, sec-finalization-registry.prototype.unregister)
fn unregister(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (_, registry) = call.receiver::<Registry>(vm, "FinalizationRegistry.prototype.unregister")?;
    let group = registry.groups.borrow_mut().remove(&require_weak(vm, call.arg(0), TOKEN_ROLE)?);
    Ok(group.is_some_and(|group| group.waiting.len() + group.due.len() > 0).into())
}
