//! The functions of `Iterator` that make one iterator from several.

use std::cell::Cell;

use super::helper::{Producer, close_all};
use super::{Strings, choose, open_flattenable};
use crate::builtins::array;
use crate::builtins::object::properties::{KeyTypes, for_each_enumerable};
use crate::runtime::iterator::{IteratorRecord, close};
use crate::runtime::prelude::*;

/// `Iterator.concat` (ECMA-262, sec-iterator.concat)
pub fn concat(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let methods = List::new(vm);
    for &item in call.args() {
        item.require_object(vm, "Iterator.concat")?;
        let method = item.get_method(vm, keys::SYMBOL_ITERATOR)?;
        methods.push(vm, method.ok_or_else(|| vm.type_error(format!("{} is not iterable", item.describe(vm))))?);
    }
    let iterables = List::from_iter(vm, call.args().iter().copied());
    Ok(Concat { iterables, methods, opened: Cell::new(0), current: Field::new(None) }.into_helper(vm))
}

struct Concat {
    iterables: List,
    methods: List<Object>,
    opened: Cell<usize>,
    current: Field<Option<Gc<IteratorRecord>>>,
}
trace_fields!(Concat { iterables, methods, current });

impl Producer for Concat {
    fn produce(this: Gc<Concat>, vm: &mut Vm) -> JsResult<Option<Value>> {
        loop {
            if let Some(current) = this.current.get()
                && let value @ Some(_) = current.step_value(vm)?
            {
                return Ok(value);
            }
            let index = this.opened.replace(this.opened.get() + 1);
            let Some((iterable, method)) = this.iterables.get(index).zip(this.methods.get(index)) else {
                return Ok(None);
            };
            let record = IteratorRecord::from_method(vm, iterable, method)?;
            this.current.set(this, Some(vm.heap.alloc(record)));
        }
    }

    fn open_iterators(&self) -> impl Iterator<Item = Object> {
        self.current.get().map(|current| current.iterator).into_iter()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Shortest,
    Longest,
    Strict,
}

/// One of the iterators being zipped.
struct Lane {
    record: IteratorRecord,
    is_open: Cell<bool>,
    padding: Field<Value>,
}
trace_fields!(Lane { record, padding });

/// IteratorZip (ECMA-262, sec-IteratorZip)
#[derive(Clone, Copy)]
struct Zip {
    mode: Mode,
    lanes: List<Gc<Lane>>,
    /// A key for each lane, if the results are objects.
    keys: Option<List<Key>>,
}
trace_fields!(Zip { lanes, keys });

/// `Iterator.zip` (ECMA-262, sec-iterator.zip)
pub fn zip(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let iterables = call.arg(0).require_object(vm, "Iterator.zip")?;
    let (zip, padding) = Zip::with_options(vm, call.arg(1), None)?;
    let inputs = IteratorRecord::open(vm, iterables.into())?;
    while let Some(iterable) = zip.guard(vm, |vm| inputs.step_value(vm))? {
        let added = zip.guard(vm, |vm| zip.add_lane(vm, iterable));
        if added.is_err() {
            close_all(vm, List::from_iter(vm, [inputs.iterator]), added)?;
        }
    }
    if let Some(padding) = padding {
        zip.guard(vm, |vm| {
            let padding = IteratorRecord::open(vm, padding.into())?;
            for lane in zip.lanes.iter() {
                let Some(value) = padding.step_value(vm)? else { return Ok(()) };
                lane.padding.set(lane, value);
            }
            close(vm, padding.iterator)
        })?;
    }
    Ok(zip.into_helper(vm))
}

/// `Iterator.zipKeyed` (ECMA-262, sec-iterator.zipkeyed)
pub fn zip_keyed(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let iterables = call.arg(0).require_object(vm, "Iterator.zipKeyed")?;
    let keys = List::new(vm);
    let (zip, padding) = Zip::with_options(vm, call.arg(1), Some(keys))?;
    zip.guard(vm, |vm| {
        for_each_enumerable(vm, iterables, KeyTypes::All, |vm, key, iterable| {
            if iterable.is_undefined() {
                return Ok(());
            }
            keys.push(vm, key);
            zip.add_lane(vm, iterable)
        })?;
        let Some(padding) = padding else { return Ok(()) };
        for (key, lane) in keys.iter().zip(zip.lanes.iter()) {
            lane.padding.set(lane, padding.get(vm, key)?);
        }
        Ok(())
    })?;
    Ok(zip.into_helper(vm))
}

impl Zip {
    /// A zip with no lanes yet, and its `padding` option.
    fn with_options(vm: &mut Vm, options: Value, keys: Option<List<Key>>) -> JsResult<(Zip, Option<Object>)> {
        let optional_object = |vm: &Vm, value: Value, name: &str| match value.as_object() {
            None if !value.is_undefined() => Err(vm.type_error(format!("{name} must be an object or undefined"))),
            object => Ok(object),
        };
        let options = optional_object(vm, options, "options")?;
        let option =
            |vm: &mut Vm, name: &'static str| options.map_or(Ok(Value::UNDEFINED), |given| given.get(vm, name));
        let mode = option(vm, "mode")?;
        let modes = [("shortest", Mode::Shortest), ("longest", Mode::Longest), ("strict", Mode::Strict)];
        let mode = choose(vm, mode, "mode", &modes)?;
        let padding = if mode == Mode::Longest { option(vm, "padding")? } else { Value::UNDEFINED };
        Ok((Zip { mode, lanes: List::new(vm), keys }, optional_object(vm, padding, "padding")?))
    }

    fn add_lane(self, vm: &mut Vm, iterable: Value) -> JsResult<()> {
        let record = open_flattenable(vm, iterable, Strings::Reject)?;
        let lane = Lane { record, is_open: Cell::new(true), padding: Field::new(Value::UNDEFINED) };
        self.lanes.push(vm, vm.heap.alloc(lane));
        Ok(())
    }

    fn close(self, vm: &mut Vm, completion: JsResult<()>) -> JsResult<()> {
        close_all(vm, List::from_iter(vm, self.open_iterators()), completion)
    }

    /// Runs `steps`, and closes the open lanes if they throw.
    fn guard<T>(self, vm: &mut Vm, steps: impl FnOnce(&mut Vm) -> JsResult<T>) -> JsResult<T> {
        steps(vm).map_err(|thrown| self.close(vm, Err(thrown)).err().unwrap_or(Thrown::pending()))
    }

    /// A value from each lane, or `None` at the end.
    fn step(self, vm: &mut Vm) -> JsResult<Option<Dense>> {
        let results = array::with_room(vm, self.lanes.len())?;
        let mut open_count = 0;
        for (index, lane) in self.lanes.iter().enumerate() {
            let value = lane.advance(|record| record.step_value(vm))?;
            open_count += usize::from(value.is_some());
            match (value, self.mode) {
                (None, Mode::Shortest) => return Ok(None),
                (None, Mode::Strict) => return self.check_all_end(vm, index).map(|()| None),
                _ => results.push(vm, value.unwrap_or(lane.padding.get())),
            }
        }
        Ok((open_count > 0).then_some(results))
    }

    /// Throws unless every lane ends in the step in which lane number `ended` has.
    fn check_all_end(self, vm: &mut Vm, ended: usize) -> JsResult<()> {
        for lane in self.lanes.iter() {
            if ended > 0 || lane.advance(|record| record.step(vm))?.is_some() {
                return Err(vm.type_error("The iterators of a strict zip have different lengths"));
            }
        }
        Ok(())
    }
}

impl Lane {
    /// Takes a step if the lane is open. Its end, or an error, leaves it with nothing to close.
    fn advance<T>(&self, step: impl FnOnce(IteratorRecord) -> JsResult<Option<T>>) -> JsResult<Option<T>> {
        let stepped = if self.is_open.get() { step(self.record) } else { Ok(None) };
        self.is_open.set(matches!(stepped, Ok(Some(_))));
        stepped
    }
}

impl Producer for Zip {
    fn produce(this: Gc<Zip>, vm: &mut Vm) -> JsResult<Option<Value>> {
        let Some(results) = this.guard(vm, |vm| this.step(vm))? else { return this.close(vm, Ok(())).map(|()| None) };
        let Some(keys) = this.keys else { return Ok(Some(results.into())) };
        let record = vm.new_object_with_prototype(None);
        keys.iter().zip(results.values(vm)).for_each(|(key, &value)| record.add(vm, key, value, Attributes::ALL));
        Ok(Some(record.into()))
    }

    fn open_iterators(&self) -> impl Iterator<Item = Object> {
        self.lanes.iter().filter(|lane| lane.is_open.get()).map(|lane| lane.record.iterator)
    }
}
