//! Iterator records in registers: the iterator and its `next`, or an array and an index, or the hole once finished.

pub mod for_in;

use std::cell::Cell;

use crate::runtime::function::Inline;
use crate::runtime::intrinsics;
use crate::runtime::iterator::{self, ARRAY_ITERATION, IteratorRecord};
use crate::runtime::prelude::*;
use crate::runtime::protector::Validity;
use crate::vm::exec::dispatch::states;
use crate::vm::exec::frame::{Frame, Link};
use crate::vm::exec::{calls, coroutine};
use crate::vm::link::caches::ShapeGuard;
use crate::vm::link::site::{Flow, Resume, Site, Transfer};

/// The shape of the arrays that a site has seen, and a cell that is valid while they iterate in the built-in way.
pub struct IterationCache {
    array: ShapeGuard,
    protocol: Cell<Option<Gc<Validity>>>,
}

impl Trace for IterationCache {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(self.protocol.get());
        if !self.array.survives(tracer) {
            self.array.clear();
        }
    }
}

impl IterationCache {
    #[inline(always)]
    fn is_untouched(&self) -> Option<()> {
        self.protocol.get()?.is_valid().then_some(())
    }

    #[inline(always)]
    pub fn open_array(&self, record: &mut [Value], iterable: Value) -> Option<()> {
        self.array.matching(iterable)?;
        self.is_untouched()?;
        *record.first_chunk_mut()? = [iterable, Value::int(0)];
        Some(())
    }

    #[inline(always)]
    pub fn close_array(&self, record: &mut [Value]) -> Option<()> {
        let [_, next] = record.first_chunk_mut()?;
        next.as_int()?;
        self.is_untouched()?;
        *next = Value::HOLE;
        Some(())
    }
}

/// Puts an iterator and its `next` method in a record.
fn store(record: &mut [Value], opened: IteratorRecord) {
    // A `next` that is a number would pass for an index. It cannot be called either way, so `undefined` stands in.
    let next = if opened.next.is_number() { Value::UNDEFINED } else { opened.next };
    record.copy_from_slice(&[opened.iterator.into(), next]);
}

pub fn open(vm: &mut Vm, site: Site, record: &mut [Value], iterable: Value, cache: &IterationCache) -> JsResult<()> {
    let Some(array) = iterable.as_iterable_array(vm) else {
        store(record, IteratorRecord::open(vm, iterable)?);
        return Ok(());
    };
    if !array.object().shape().is_unique() {
        cache.array.set(array.object().shape());
        cache.protocol.set(vm.guard(&ARRAY_ITERATION));
        site.quicken(vm, states::GetIterator::Array);
    }
    record.copy_from_slice(&[iterable, Value::int(0)]);
    Ok(())
}

pub fn open_object(vm: &mut Vm, record: &mut [Value], iterable: Value, asynchronous: bool) -> JsResult<()> {
    let opened =
        if asynchronous { intrinsics::open_async_iterator(vm, iterable)? } else { IteratorRecord::open(vm, iterable)? };
    store(record, opened);
    Ok(())
}

/// The next element of a record that is over an array, unless it is a hole or past the end.
#[inline(always)]
pub fn next_element(record: &mut [Value]) -> Option<Value> {
    let [array, next] = record.first_chunk_mut()?;
    let index = next.as_int()?;
    let value = array.as_array()?.get(index as u32)?;
    *next = Value::int(index.wrapping_add(1));
    Some(value)
}

/// [`next_element`], or the hole at the end of the array.
#[inline(always)]
pub fn step_array(record: &mut [Value]) -> Option<Value> {
    if let Some(element) = next_element(record) {
        return Some(element);
    }
    let [array, next] = record.first_chunk()?;
    let index = next.as_int()? as u32 as usize;
    (index >= array.as_array()?.len()).then_some(Value::HOLE)
}

/// Resumes the generator of a record whose `next` is the built-in one, in a frame above the running one.
#[inline(always)]
pub fn step_generator(vm: &Vm, frame: Frame, resume: Resume, record: &[Value]) -> Option<Transfer> {
    let &[generator, next] = record.first_chunk()?;
    if next.as_object()?.as_native()?.inline != Some(Inline::GeneratorNext) {
        return None;
    }
    let coroutine = coroutine::suspended_generator(generator)?;
    let above = calls::open_above(vm, frame, resume, 0)?;
    above.add_flag(Link::BARE);
    Some(coroutine.restore(above, Value::UNDEFINED))
}

pub fn step(vm: &mut Vm, site: Site, record: &mut [Value]) -> JsResult<Flow> {
    if record[1].as_int().is_some() {
        site.quicken(vm, states::IteratorStep::Array);
    } else if let Some(start) = step_generator(vm, vm.frame, site.resume(), record) {
        site.quicken(vm, states::IteratorStep::Generator);
        return Ok(vm.go(start));
    }
    Ok(advance(vm, record, false)?.unwrap_or(Value::HOLE).into())
}

/// Marks a record as finished, and gives its iterator and its `next`, unless it was finished already.
#[inline(always)]
fn take_unfinished(record: &mut [Value]) -> Option<(Object, Value)> {
    let next = std::mem::take(&mut record[1]).present()?;
    Some((record[0].as_object()?, next))
}

/// Takes one step, without reading the value if `skip` is set. The record is marked as finished meanwhile, so that it
/// stays finished if the step throws or is the last.
fn advance(vm: &mut Vm, record: &mut [Value], skip: bool) -> JsResult<Option<Value>> {
    let Some((iterator, mut next)) = take_unfinished(record) else {
        return Ok(None);
    };
    let value = if let Some(index) = next.as_int().map(|index| index as u32) {
        next = Value::int(index.wrapping_add(1) as i32);
        let length = iterator.length_of_array_like(vm)?;
        if u64::from(index) < length { Some(iterator.get(vm, index)?) } else { None }
    } else if let Some(stepped) = intrinsics::step_builtin_iterator(vm, iterator, next) {
        stepped?
    } else if skip {
        IteratorRecord { iterator, next }.step(vm)?.map(|_| Value::UNDEFINED)
    } else {
        IteratorRecord { iterator, next }.step_value(vm)?
    };
    if value.is_some() {
        record[1] = next;
    }
    Ok(value)
}

pub fn take(vm: &mut Vm, record: &mut [Value], skip: bool) -> JsResult<Value> {
    Ok(advance(vm, record, skip)?.unwrap_or(Value::UNDEFINED))
}

pub fn rest(vm: &mut Vm, record: &mut [Value]) -> JsResult<Value> {
    if let Some(index) = record[1].as_int()
        && let Some(rest) = calls::packed_elements(vm, record[0]).and_then(|all| all.get(index as u32 as usize..))
    {
        record[1] = Value::HOLE;
        return Ok(vm.new_array(rest).into());
    }
    let array = vm.new_array(&[]);
    while let Some(value) = advance(vm, record, false)? {
        array.append(vm, value)?;
        vm.poll()?;
    }
    Ok(array.into())
}

/// IteratorClose. With `throwing`, an exception is already on its way, and wins over any from `return`.
pub fn close(vm: &mut Vm, record: &mut [Value], throwing: bool, cache: &IterationCache) -> JsResult<()> {
    let Some((mut iterator, next)) = take_unfinished(record) else {
        return Ok(());
    };
    if let Some(index) = next.as_int() {
        cache.protocol.set(vm.guard(&ARRAY_ITERATION));
        vm.touch_code();
        if cache.is_untouched().is_some() {
            return Ok(());
        }
        iterator = intrinsics::array_values_from(vm, iterator, (index as u32).into());
    }
    let site = vm.throw_site();
    match iterator::close(vm, iterator) {
        Err(thrown) if throwing => {
            vm.catch(thrown)?;
            vm.set_throw_site(site);
            Ok(())
        }
        result => result,
    }
}
