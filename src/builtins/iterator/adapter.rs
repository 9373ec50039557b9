//! The methods of `Iterator.prototype` that make an iterator from their receiver.

use std::cell::Cell;
use std::iter::once;

use super::helper::Producer;
use super::{Callback, Strings, choose, open_flattenable, open_receiver, require_count, require_whole};
use crate::runtime::iterator::{IteratorRecord, close, close_after};
use crate::runtime::prelude::*;

/// `Iterator.prototype.map` (ECMA-262, sec-iterator.prototype.map)
pub fn map(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(Map(Callback::new(vm, call, "map")?).into_helper(vm))
}

struct Map(Callback);
trace_fields!(Map { 0 });

impl Producer for Map {
    fn produce(this: Gc<Map>, vm: &mut Vm) -> JsResult<Option<Value>> {
        Ok(this.0.step(vm)?.map(|(_, mapped)| mapped))
    }

    fn open_iterators(&self) -> impl Iterator<Item = Object> {
        once(self.0.source.iterator)
    }
}

/// `Iterator.prototype.filter` (ECMA-262, sec-iterator.prototype.filter)
pub fn filter(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(Filter(Callback::new(vm, call, "filter")?).into_helper(vm))
}

struct Filter(Callback);
trace_fields!(Filter { 0 });

impl Producer for Filter {
    fn produce(this: Gc<Filter>, vm: &mut Vm) -> JsResult<Option<Value>> {
        this.0.seek(vm, Value::TRUE)
    }

    fn open_iterators(&self) -> impl Iterator<Item = Object> {
        once(self.0.source.iterator)
    }
}

/// `Iterator.prototype.flatMap` (ECMA-262, sec-iterator.prototype.flatmap)
pub fn flat_map(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(FlatMap { outer: Callback::new(vm, call, "flatMap")?, inner: Field::new(None) }.into_helper(vm))
}

struct FlatMap {
    outer: Callback,
    inner: Field<Option<Gc<IteratorRecord>>>,
}
trace_fields!(FlatMap { outer, inner });

impl Producer for FlatMap {
    fn produce(this: Gc<FlatMap>, vm: &mut Vm) -> JsResult<Option<Value>> {
        let outer = this.outer.source.iterator;
        loop {
            if let Some(inner) = this.inner.get()
                && let value @ Some(_) = inner.step_value(vm).map_err(|thrown| close_after(vm, outer, thrown))?
            {
                return Ok(value);
            }
            let Some((_, mapped)) = this.outer.step(vm)? else { return Ok(None) };
            let inner =
                open_flattenable(vm, mapped, Strings::Reject).map_err(|thrown| close_after(vm, outer, thrown))?;
            this.inner.set(this, Some(vm.heap.alloc(inner)));
        }
    }

    fn open_iterators(&self) -> impl Iterator<Item = Object> {
        once(self.outer.source.iterator).chain(self.inner.get().map(|inner| inner.iterator))
    }
}

fn limit(vm: &mut Vm, call: Call) -> JsResult<Cell<u64>> {
    let limit = call.arg(0).to_number(vm)?;
    require_count(vm, limit).map(Cell::new)
}

/// `Iterator.prototype.take` (ECMA-262, sec-iterator.prototype.take)
pub fn take(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (source, remaining) = open_receiver(vm, call, "take", limit)?;
    Ok(Take { source, remaining }.into_helper(vm))
}

struct Take {
    source: IteratorRecord,
    remaining: Cell<u64>,
}
trace_fields!(Take { source });

impl Producer for Take {
    fn produce(this: Gc<Take>, vm: &mut Vm) -> JsResult<Option<Value>> {
        let Some(remaining) = this.remaining.get().checked_sub(1) else {
            return close(vm, this.source.iterator).map(|()| None);
        };
        this.remaining.set(remaining);
        this.source.step_value(vm)
    }

    fn open_iterators(&self) -> impl Iterator<Item = Object> {
        once(self.source.iterator)
    }
}

/// `Iterator.prototype.drop` (ECMA-262, sec-iterator.prototype.drop)
pub fn drop(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (source, remaining) = open_receiver(vm, call, "drop", limit)?;
    Ok(Skip { source, remaining }.into_helper(vm))
}

struct Skip {
    source: IteratorRecord,
    remaining: Cell<u64>,
}
trace_fields!(Skip { source });

impl Producer for Skip {
    fn produce(this: Gc<Skip>, vm: &mut Vm) -> JsResult<Option<Value>> {
        for _ in 0..this.remaining.take() {
            if this.source.step(vm)?.is_none() {
                return Ok(None);
            }
        }
        this.source.step_value(vm)
    }

    fn open_iterators(&self) -> impl Iterator<Item = Object> {
        once(self.source.iterator)
    }
}

/// What becomes of a last group that has too few values.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Undersized {
    Dropped,
    Yielded,
}

fn group_size(vm: &Vm, size: Value) -> JsResult<usize> {
    match require_whole(vm, size)? {
        whole if whole.is_infinite() => Err(vm.type_error(format!("{} is not an integer", size.describe(vm)))),
        whole if (1.0..=u32::MAX.into()).contains(&whole) => Ok(whole as usize),
        _ => Err(vm.range_error(format!("{} must be from 1 to 2^32 - 1", size.describe(vm)))),
    }
}

/// `Iterator.prototype.chunks` (ECMA-262, sec-iterator.prototype.chunks)
pub fn chunks(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (source, size) = open_receiver(vm, call, "chunks", |vm, call| group_size(vm, call.arg(0)))?;
    Ok(Groups::new(vm, source, size, 0, Undersized::Yielded).into_helper(vm))
}

/// `Iterator.prototype.windows` (ECMA-262, sec-iterator.prototype.windows)
pub fn windows(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (source, (size, undersized)) = open_receiver(vm, call, "windows", |vm, call| {
        let choices = [("only-full", Undersized::Dropped), ("allow-partial", Undersized::Yielded)];
        Ok((group_size(vm, call.arg(0))?, choose(vm, call.arg(1), "undersized", &choices)?))
    })?;
    Ok(Groups::new(vm, source, size, size - 1, undersized).into_helper(vm))
}

/// Arrays of `size` values, each of which starts with the last `overlap` values of the one before.
struct Groups {
    source: IteratorRecord,
    size: usize,
    overlap: usize,
    undersized: Cell<Undersized>,
    buffer: Dense,
    is_exhausted: Cell<bool>,
}
trace_fields!(Groups { source, buffer });

impl Groups {
    fn new(vm: &Vm, source: IteratorRecord, size: usize, overlap: usize, undersized: Undersized) -> Groups {
        let buffer = vm.new_array(&[]);
        Groups { source, size, overlap, undersized: undersized.into(), buffer, is_exhausted: false.into() }
    }
}

impl Producer for Groups {
    fn produce(this: Gc<Groups>, vm: &mut Vm) -> JsResult<Option<Value>> {
        let buffer = this.buffer;
        if this.is_exhausted.get() {
            return Ok(None);
        }
        while buffer.len() < this.size {
            let Some(value) = this.source.step_value(vm)? else {
                this.is_exhausted.set(true);
                return Ok((this.undersized.get() == Undersized::Yielded && !buffer.is_empty()).then(|| buffer.into()));
            };
            buffer.append(vm, value)?;
        }
        let group = vm.new_array(buffer.values(vm));
        buffer.splice(vm, 0, this.size - this.overlap, &[]);
        if this.overlap > 0 {
            // What is left over has been yielded already.
            this.undersized.set(Undersized::Dropped);
        }
        Ok(Some(group.into()))
    }

    fn open_iterators(&self) -> impl Iterator<Item = Object> {
        once(self.source.iterator).filter(|_| !self.is_exhausted.get())
    }
}
