//! `for-in`, `for-of` and array destructuring.
//!
//! An iterator record is two registers: the iterator and its `next` method. While the array protocol is untouched,
//! they hold the array and an index, and no iterator is made. The hole in the second marks a finished record.

use crate::vm::ops::iteration::for_in::Enumerator;
use crate::vm::ops::iteration::{self, IterationCache};

/// GetIterator: fills the two registers of `record`.
#[spec(gives(Any))]
fn get_iterator(
    vm: &mut Vm,
    site: Site,
    record: RegsOut,
    iterable: In<Reg, Acc>,
    cache: Cache<IterationCache>,
) -> JsResult<()> {
    iteration::open(vm, site, record, iterable, cache)
}

/// An array of the cached shape, with the protocol untouched.
#[state(of = get_iterator)]
fn array(record: &mut [Value], iterable: Value, cache: &IterationCache) -> Option<()> {
    cache.open_array(record, iterable)
}

/// One turn of `for-of`: the next value, or the hole at the end. It belongs outside the range that closes the record.
#[spec(gives(Any))]
fn iterator_step(vm: &mut Vm, site: Site, record: RegsInOut) -> JsResult<Flow<Reg>> {
    iteration::step(vm, site, record)
}

/// An element of a dense array, or its end.
#[state(of = iterator_step, initial)]
fn array(record: &mut [Value]) -> Option<Value> {
    iteration::step_array(record)
}

/// A suspended generator, which hands over its value without a result object.
#[state(of = iterator_step)]
fn generator(vm: &mut Vm, frame: Frame, resume: Resume, record: &mut [Value]) -> Option<Transfer> {
    iteration::step_generator(vm, frame, resume, record)
}

/// One element of an array pattern: the next value, or `undefined` at the end. The end, or an exception from the
/// iterator, finishes the record. With `skip` (for an elision) the result's `value` is not read.
#[spec(gives(Any))]
fn iterator_take(vm: &mut Vm, record: RegsInOut, skip: Flag) -> JsResult<Out<Reg>> {
    iteration::take(vm, record, skip)
}

/// An element of a dense array.
#[state(of = iterator_take, initial)]
fn array(record: &mut [Value]) -> Option<Value> {
    iteration::next_element(record)
}

/// The `...rest` of an array pattern. It finishes the record.
#[spec(gives(Any))]
fn iterator_rest(vm: &mut Vm, record: RegsInOut) -> JsResult<Out<Reg>> {
    iteration::rest(vm, record)
}

/// IteratorClose, unless the record is finished, which it then is. With `throwing`, what `return` does is ignored.
#[spec(gives(Any))]
fn iterator_close(vm: &mut Vm, record: RegsInOut, throwing: Flag, cache: Cache<IterationCache>) -> JsResult<()> {
    iteration::close(vm, record, throwing, cache)
}

/// An array, with the protocol still untouched.
#[state(of = iterator_close, initial)]
fn array(record: &mut [Value], cache: &IterationCache) -> Option<()> {
    cache.close_array(record)
}

/// GetIterator for code that makes the calls itself (`yield*`, `for await`): `record` always gets the real iterator
/// and its `next`. With `asynchronous`, a synchronous iterator is wrapped.
#[spec(gives(Any))]
fn get_iterator_object(vm: &mut Vm, record: RegsOut, iterable: In<Reg>, asynchronous: Flag) -> JsResult<()> {
    iteration::open_object(vm, record, iterable, asynchronous)
}

/// Throws a `TypeError` unless `result`, which an iterator returned, is an object.
#[spec(passes(Object))]
fn check_iterator_result(vm: &mut Vm, result: In<Reg>) -> JsResult<()> {
    crate::runtime::iterator::require_result(vm, result).map(drop)
}

/// The enumerator of `for-in`. For `null` and `undefined` it is empty.
fn for_in_prepare(vm: &mut Vm, object: In<Reg, Acc>) -> JsResult<Out<Reg>> {
    Enumerator::open(vm, object)
}

/// The next key of `enumerator`, or the hole at the end.
#[spec(gives(Any))]
fn for_in_next(vm: &mut Vm, enumerator: In<Reg>) -> JsResult<Out<Reg>> {
    // SAFETY: the compiler names the register that `ForInPrepare` wrote.
    unsafe { Enumerator::of(enumerator) }.next(vm)
}

/// The object has kept its shape, so no key can have gone.
#[state(of = for_in_next, initial)]
fn unchanged(enumerator: Value) -> Option<Value> {
    // SAFETY: the compiler names the register that `ForInPrepare` wrote.
    unsafe { Enumerator::of(enumerator) }.next_quickly()
}
