//! Temporal's objects. The internal slots of each are a value of the `temporal_rs` type of the same name.

use std::mem::ManuallyDrop;

use temporal_rs::{Calendar, TemporalResult};

use super::convert::{IntoValue, OrThrow};
use crate::runtime::prelude::*;

/// One of Temporal's eight types.
pub trait Type: Clone + 'static {
    /// Such as `Temporal.PlainDate`.
    const NAME: &'static str;

    fn prototype() -> &'static Builtin;

    /// `ToTemporalDate` (ECMA-262, sec-temporal-totemporaldate) and its kin.
    fn from_value_with(vm: &mut Vm, item: Value, options: Value) -> JsResult<Self>;

    /// What `toString` gives with no options.
    fn to_iso_string(&self) -> TemporalResult<String>;

    /// `[[Calendar]]`, if the type has one.
    fn calendar_slot(&self) -> Option<&Calendar> {
        None
    }

    fn from_value(vm: &mut Vm, item: Value) -> JsResult<Self> {
        Self::from_value_with(vm, item, Value::UNDEFINED)
    }
}

/// Some of the types hold an `i128`, which asks for more alignment than a cell has.
#[repr(Rust, packed(8))]
struct Slots<T>(T);

impl<T> Trace for Slots<T> {
    fn trace(&self, _: &mut Tracer) {}
}

impl<T: Type> Payload for Slots<T> {}

/// The internal slots of a Temporal object of type `T`, such as `temporal_rs::PlainDate`.
pub fn slots<T: Type>(value: Value) -> Option<T> {
    let (_, slots) = value.with_payload::<Slots<T>>()?;
    // SAFETY: the field is a valid `T`, and its bitwise copy is only cloned, never dropped.
    let copy = ManuallyDrop::new(unsafe { (&raw const slots.0).read_unaligned() });
    Some(T::clone(&copy))
}

/// The slots of the receiver, or a `TypeError` that names the method.
pub fn this<T: Type>(vm: &Vm, call: Call) -> JsResult<T> {
    slots(call.this()).ok_or_else(|| incompatible(vm, call, T::NAME))
}

#[cold]
fn incompatible(vm: &Vm, call: Call, type_name: &str) -> Thrown {
    let name = call.callee().as_native().map(|native| native.name(vm).to_rust(vm)).unwrap_or_default();
    call.incompatible(vm, &format!("{type_name}.prototype.{}", name.trim_start_matches("get ")))
}

/// A getter, or a method with no arguments.
pub fn get<T: Type, R: IntoValue>(vm: &Vm, call: Call, read: fn(&T) -> R) -> JsResult<Value> {
    read(&this(vm, call)?).into_value(vm)
}

/// The last steps of a constructor, as in `CreateTemporalDate` (ECMA-262, sec-temporal-createtemporaldate).
pub fn instantiate<T: Type>(vm: &mut Vm, new_target: Object, slots: TemporalResult<T>) -> JsResult<Value> {
    let slots = slots.or_throw(vm)?;
    let prototype = new_target.prototype_for_instance(vm, T::prototype())?;
    Ok(Object::with_payload(vm, Some(prototype), Slots(slots)).into())
}

impl<T: Type> IntoValue for T {
    fn into_value(self, vm: &Vm) -> JsResult<Value> {
        Ok(Object::with_payload(vm, Some(vm.intrinsic(T::prototype())), Slots(self)).into())
    }
}
