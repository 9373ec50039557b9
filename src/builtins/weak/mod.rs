//! The objects that refer to others without keeping them alive, and `WeakRef` itself (ECMA-262, sec-managing-memory).

pub mod collection;
pub mod registry;

use std::cell::Cell;

use crate::runtime::prelude::*;
use crate::runtime::symbol::SymbolKind;

pub static WEAK_REF: Builtin = Builtin::constructor("WeakRef", 1, construct, &PROTOTYPE);

static PROTOTYPE: Builtin = Builtin::object().with(&[
    Member::link("constructor", &WEAK_REF),
    Member::method("deref", 0, deref),
    Member::tag("WeakRef"),
]);

/// The value if CanBeHeldWeakly says so (ECMA-262, sec-canbeheldweakly), or a `TypeError` that says what it was for.
#[inline]
fn require_weak(vm: &Vm, value: Value, role: &str) -> JsResult<Value> {
    if value.is_object() || value.as_symbol().is_some_and(|symbol| symbol.kind() != SymbolKind::Registered) {
        return Ok(value);
    }
    Err(vm.type_error(format!("Invalid value used {role}: {}", value.describe(vm))))
}

/// `[[WeakRefTarget]]`, or `undefined` once it is dead.
struct WeakRef(Cell<Value>);
trace_fields!(WeakRef {});

impl Payload for WeakRef {
    const WEAK: bool = true;

    fn clear_dead(&self, tracer: &Tracer) -> Option<Object> {
        if !tracer.is_live(self.0.get()) {
            self.0.set(Value::UNDEFINED);
        }
        None
    }
}

/// `WeakRef` (ECMA-262, sec-weak-ref-target)
fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let new_target = call.require_new(vm, "WeakRef")?;
    let target = require_weak(vm, call.arg(0), "as the target of a WeakRef")?;
    let prototype = new_target.prototype_for_instance(vm, &PROTOTYPE)?;
    vm.jobs.keep_alive(&vm.heap, target);
    Ok(Object::with_payload(vm, Some(prototype), WeakRef(Cell::new(target))).into())
}

/// `WeakRef.prototype.deref` (ECMA-262, sec-weak-ref.prototype.deref)
fn deref(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (_, weak) = call.receiver::<WeakRef>(vm, "WeakRef.prototype.deref")?;
    let target = &weak.0;
    vm.jobs.keep_alive(&vm.heap, target.get());
    Ok(target.get())
}
