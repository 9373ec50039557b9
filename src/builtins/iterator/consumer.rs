//! The methods of `Iterator.prototype` that use up their receiver.

use super::{Callback, open_receiver, require_count, require_whole};
use crate::runtime::iterator::close;
use crate::runtime::prelude::*;
use crate::vm::exec::callback;

/// The first value for which the callback's result is as truthy as `wanted`. Finding one closes the iterator.
fn search(vm: &mut Vm, call: Call, method: &str, wanted: Value) -> JsResult<Option<Value>> {
    let callback = Callback::new(vm, call, method)?;
    let found = callback.seek(vm, wanted)?;
    if found.is_some() {
        close(vm, callback.source.iterator)?;
    }
    Ok(found)
}

/// `Iterator.prototype.every` (ECMA-262, sec-iterator.prototype.every)
pub fn every(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(search(vm, call, "every", Value::FALSE)?.is_none().into())
}

/// `Iterator.prototype.find` (ECMA-262, sec-iterator.prototype.find)
pub fn find(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(search(vm, call, "find", Value::TRUE)?.unwrap_or(Value::UNDEFINED))
}

/// `Iterator.prototype.some` (ECMA-262, sec-iterator.prototype.some)
pub fn some(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(search(vm, call, "some", Value::TRUE)?.is_some().into())
}

/// `Iterator.prototype.forEach` (ECMA-262, sec-iterator.prototype.foreach)
pub fn for_each(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let callback = Callback::new(vm, call, "forEach")?;
    while callback.step(vm)?.is_some() {}
    Ok(Value::UNDEFINED)
}

/// `Iterator.prototype.includes` (ECMA-262, sec-iterator.prototype.includes)
pub fn includes(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (source, mut to_skip) = open_receiver(vm, call, "includes", |vm, call| {
        call.arg(1).defined().map_or(Ok(0), |skipped| require_count(vm, require_whole(vm, skipped)?))
    })?;
    while let Some(value) = source.step_value(vm)? {
        if to_skip > 0 {
            to_skip -= 1;
        } else if value.same_value_zero(vm, call.arg(0)) {
            close(vm, source.iterator)?;
            return Ok(Value::TRUE);
        }
    }
    Ok(Value::FALSE)
}

/// `Iterator.prototype.join` (the proposal of that name)
pub fn join(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (source, separator) = open_receiver(vm, call, "join", |vm, call| match call.arg(0).defined() {
        Some(separator) => separator.to_string(vm),
        None => Ok(vm.string(",")),
    })?;
    let mut text = StringBuilder::new();
    let mut is_first = true;
    source.for_each(vm, |vm, value| {
        if !std::mem::take(&mut is_first) {
            text.push_string(vm, separator);
        }
        if !value.is_nullish() {
            let part = value.to_string(vm)?;
            text.push_string(vm, part);
        }
        text.check(vm)
    })?;
    Ok(text.finish(vm)?.into())
}

/// `Iterator.prototype.reduce` (ECMA-262, sec-iterator.prototype.reduce)
pub fn reduce(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let Callback { source, function, .. } = Callback::new(vm, call, "reduce")?;
    let function = callback::Callback::new(vm, function, Value::UNDEFINED);
    let mut accumulator = call.args().get(1).copied();
    let mut counter = 0_u64;
    source.for_each(vm, |vm, value| {
        accumulator = Some(match accumulator {
            Some(so_far) => function.call(vm, [so_far, value, counter.into()])?,
            None => value,
        });
        counter += 1;
        Ok(())
    })?;
    accumulator.ok_or_else(|| vm.type_error("Reduce of a done iterator with no initial value"))
}

/// `Iterator.prototype.toArray` (ECMA-262, sec-iterator.prototype.toarray)
pub fn to_array(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (source, ()) = open_receiver(vm, call, "toArray", |_, _| Ok(()))?;
    let items = vm.new_array(&[]);
    source.append_all(vm, items)?;
    Ok(items.into())
}
