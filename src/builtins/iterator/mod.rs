//! `Iterator` (ECMA-262, sec-iterator-objects): the constructor and `from` here, the methods that use up an iterator
//! in `consumer`, and those that make one in `adapter` and `combine`, on top of `helper`.

mod adapter;
mod combine;
mod consumer;
mod helper;

use std::cell::Cell;

use super::object::set_on_heir;
use super::{array, collection, string};
use crate::runtime::convert::MAX_SAFE_INTEGER;
use crate::runtime::iterator::{IteratorRecord, close_after};
use crate::runtime::prelude::*;
use crate::vm::exec::callback;

pub static CONSTRUCTOR: Builtin = Builtin::constructor("Iterator", 0, construct, &PROTOTYPE).with(&[
    Member::method("concat", 0, combine::concat),
    Member::method("from", 1, from),
    Member::method("zip", 1, combine::zip),
    Member::method("zipKeyed", 1, combine::zip_keyed),
]);

pub static PROTOTYPE: Builtin = Builtin::object().with(&[
    Member::accessor(
        "constructor",
        |vm, _| Ok(vm.intrinsic(&CONSTRUCTOR).into()),
        |vm, call| set_on_heir(vm, call, &PROTOTYPE, keys::CONSTRUCTOR),
    ),
    Member::method("chunks", 1, adapter::chunks),
    Member::method("drop", 1, adapter::drop),
    Member::method("every", 1, consumer::every),
    Member::method("filter", 1, adapter::filter),
    Member::method("find", 1, consumer::find),
    Member::method("flatMap", 1, adapter::flat_map),
    Member::method("forEach", 1, consumer::for_each),
    Member::method("includes", 1, consumer::includes),
    Member::method("join", 1, consumer::join),
    Member::method("map", 1, adapter::map),
    Member::method("reduce", 1, consumer::reduce),
    Member::method("some", 1, consumer::some),
    Member::method("take", 1, adapter::take),
    Member::method("toArray", 0, consumer::to_array),
    Member::method("windows", 1, adapter::windows),
    Member::method("@@dispose", 0, dispose),
    Member::method("@@iterator", 0, |_, call| Ok(call.this())),
    Member::accessor(
        "@@toStringTag",
        |vm, _| Ok(vm.string("Iterator").into()),
        |vm, call| set_on_heir(vm, call, &PROTOTYPE, keys::SYMBOL_TO_STRING_TAG),
    ),
]);

static WRAPPER_PROTOTYPE: Builtin = Builtin::object()
    .inheriting(Some(&PROTOTYPE))
    .with(&[Member::method("next", 0, wrapper_next), Member::method("return", 0, wrapper_return)]);

/// One step without a result object, if `next` is the built-in method of this built-in iterator.
#[inline]
pub fn step_builtin(vm: &mut Vm, iterator: Object, next: Value) -> Option<JsResult<Option<Value>>> {
    let next = next.as_object().filter(|_| iterator.kind() == Kind::Payload && vm.specialises())?;
    if let Some(stepped) = array::step_builtin(vm, iterator, next) {
        return Some(stepped);
    }
    if let Some(value) = collection::step_builtin(vm, iterator, next) {
        return Some(Ok(value));
    }
    if let Some(value) = string::iterator::step_builtin(vm, iterator, next) {
        return Some(Ok(value));
    }
    helper::step_builtin(vm, iterator, next)
}

/// Moves to `array` as many of a built-in iterator's values as can be had at once, which may be none. The step that
/// finds the end is left to the caller.
pub fn drain_builtin(vm: &mut Vm, record: IteratorRecord, array: Dense) -> JsResult<()> {
    let iterator = record.iterator;
    let Some(next) = record.next.as_object().filter(|_| iterator.kind() == Kind::Payload && vm.specialises()) else {
        return Ok(());
    };
    array::drain_builtin(vm, iterator, next, array)?;
    collection::drain_builtin(vm, iterator, next, array)?;
    string::iterator::drain_builtin(vm, iterator, next, array)
}

/// `Iterator` (ECMA-262, sec-iterator)
fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let new_target = call.require_new(vm, "Iterator")?;
    if new_target == call.callee() {
        return Err(vm.type_error("Abstract class Iterator not directly constructable"));
    }
    let prototype = new_target.prototype_for_instance(vm, &PROTOTYPE)?;
    Ok(vm.new_object_with_prototype(Some(prototype)).into())
}

/// `Iterator.prototype[Symbol.dispose]` (ECMA-262, sec-iterator.prototype-%symbol.dispose%)
fn dispose(vm: &mut Vm, call: Call) -> JsResult<Value> {
    if let Some(method) = call.this().get_method(vm, keys::RETURN)? {
        method.call(vm, call.this(), &[])?;
    }
    Ok(Value::UNDEFINED)
}

/// The steps that the prototype's methods start with: `validate` looks at the arguments, and if it throws, the
/// receiver is closed before its `next` is read.
fn open_receiver<T>(
    vm: &mut Vm,
    call: Call,
    method: &str,
    validate: impl FnOnce(&mut Vm, Call) -> JsResult<T>,
) -> JsResult<(IteratorRecord, T)> {
    let Some(iterator) = call.this().as_object() else {
        return Err(vm.type_error(format!("Iterator.prototype.{method} called on non-object")));
    };
    let validated = validate(vm, call).map_err(|thrown| close_after(vm, iterator, thrown))?;
    Ok((IteratorRecord::direct(vm, iterator)?, validated))
}

/// A function that is called with each value of an iterator, and with a count.
struct Callback {
    source: IteratorRecord,
    function: Object,
    counter: Cell<u64>,
}
trace_fields!(Callback { source, function });

impl Callback {
    fn new(vm: &mut Vm, call: Call, method: &str) -> JsResult<Callback> {
        let (source, function) = open_receiver(vm, call, method, |vm, call| call.arg(0).require_callable(vm))?;
        Ok(Callback { source, function, counter: 0.into() })
    }

    /// The next value, and what the function makes of it. The iterator is closed if the function throws.
    fn step(&self, vm: &mut Vm) -> JsResult<Option<(Value, Value)>> {
        let Some(value) = self.source.step_value(vm)? else { return Ok(None) };
        let counter = self.counter.replace(self.counter.get() + 1);
        match callback::Callback::new(vm, self.function, Value::UNDEFINED).call(vm, [value, counter.into()]) {
            Ok(result) => Ok(Some((value, result))),
            Err(thrown) => Err(close_after(vm, self.source.iterator, thrown)),
        }
    }

    /// The next value for which the function's result is as truthy as `wanted`.
    fn seek(&self, vm: &mut Vm, wanted: Value) -> JsResult<Option<Value>> {
        while let Some((value, result)) = self.step(vm)? {
            if Value::bool(result.to_boolean()) == wanted {
                return Ok(Some(value));
            }
        }
        Ok(None)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Strings {
    Iterate,
    Reject,
}

/// GetIteratorFlattenable (ECMA-262, sec-getiteratorflattenable)
fn open_flattenable(vm: &mut Vm, value: Value, strings: Strings) -> JsResult<IteratorRecord> {
    if !(value.is_object() || value.is_string() && strings == Strings::Iterate) {
        return Err(vm.type_error(format!("{} is not an iterator or an iterable object", value.describe(vm))));
    }
    match value.get_method(vm, keys::SYMBOL_ITERATOR)? {
        Some(method) => IteratorRecord::from_method(vm, value, method),
        None => IteratorRecord::direct(vm, value.require_object(vm, "Iterator.from")?),
    }
}

/// `[[Iterated]]`, of an iterator that does not inherit the helpers.
struct Wrapped(IteratorRecord);
trace_fields!(Wrapped { 0 });

impl Payload for Wrapped {}

/// `Iterator.from` (ECMA-262, sec-iterator.from)
fn from(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let record = open_flattenable(vm, call.arg(0), Strings::Iterate)?;
    if record.iterator.inherits_from(vm, vm.intrinsic(&PROTOTYPE))? {
        return Ok(record.iterator.into());
    }
    Ok(Object::with_payload(vm, Some(vm.intrinsic(&WRAPPER_PROTOTYPE)), Wrapped(record)).into())
}

/// `%WrapForValidIteratorPrototype%.next` (ECMA-262, sec-%wrapforvaliditeratorprototype%.next)
fn wrapper_next(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (_, wrapped) = call.receiver::<Wrapped>(vm, "%WrapForValidIteratorPrototype%.next")?;
    let record = wrapped.0;
    record.next.call(vm, record.iterator.into(), &[])
}

/// `%WrapForValidIteratorPrototype%.return` (ECMA-262, sec-%wrapforvaliditeratorprototype%.return)
fn wrapper_return(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (_, wrapped) = call.receiver::<Wrapped>(vm, "%WrapForValidIteratorPrototype%.return")?;
    let record = wrapped.0;
    match Value::from(record.iterator).get_method(vm, keys::RETURN)? {
        Some(method) => method.call(vm, record.iterator.into(), &[]),
        None => Ok(vm.iterator_result(None)),
    }
}

/// The variant that a string option names. `undefined` stands for the first.
fn choose<T: Copy>(vm: &Vm, option: Value, name: &str, choices: &[(&str, T)]) -> JsResult<T> {
    let is_named = |text: &str| option.as_string().map_or(option.is_undefined(), |given| given.chars(vm).eq_str(text));
    match choices.iter().find(|(text, _)| is_named(text)) {
        Some(&(_, choice)) => Ok(choice),
        None => Err(vm.type_error(format!("{} is not a valid value for {name}", option.describe(vm)))),
    }
}

/// An argument that must be a whole or infinite number, without any conversion.
fn require_whole(vm: &Vm, value: Value) -> JsResult<f64> {
    let whole = value.as_number().filter(|number| number.trunc() == *number);
    whole.ok_or_else(|| vm.type_error(format!("{} is not an integer", value.describe(vm))))
}

/// A count of values to take or to skip. Infinity becomes one that is never reached.
fn require_count(vm: &Vm, count: f64) -> JsResult<u64> {
    if count == f64::INFINITY || (0.0..=MAX_SAFE_INTEGER as f64).contains(&count.trunc()) {
        return Ok(count as u64);
    }
    Err(vm.range_error(format!("{} must be a non-negative safe integer or Infinity", Value::from(count).describe(vm))))
}
