//! `Map` and `Set` (ECMA-262, sec-keyed-collections). What they have in common is here, once, for either [`Flavour`].

pub mod map;
pub mod set;
mod table;

use std::cell::Cell;

pub use self::table::Table;

use self::table::Cursor;
use super::array::IterationKind;
use super::object::for_each_entry;
use crate::heap::barrier;
use crate::runtime::prelude::*;
use crate::runtime::protector::Protector;
use crate::vm::exec::callback::Callback;

/// What tells `Map` from `Set`.
pub trait Flavour: Sized + 'static {
    const NAME: &'static str;
    const HAS_VALUES: bool;
    const PROTOTYPE: &'static Builtin;
    const ITERATOR_PROTOTYPE: &'static Builtin;
    const NEXT: &'static Builtin;
    /// Holds while the prototype has its first `set` or `add`.
    const ADDER: &'static Protector;
    /// Holds while the prototype has its first `Symbol.iterator`, and the iterators their first `next`.
    const ITERATION: &'static Protector;
}

/// The receiver, or a `TypeError` that names the method.
#[inline(always)]
fn this_table<F: Flavour>(vm: &Vm, call: Call) -> JsResult<Table<F>> {
    Table::of(call.this()).ok_or_else(|| incompatible(vm, call, F::NAME))
}

/// The error for a method of `class` whose receiver is not an instance.
#[cold]
pub fn incompatible(vm: &Vm, call: Call, class: &str) -> Thrown {
    let method = call.callee().as_native().map(|native| native.name(vm).to_rust(vm)).unwrap_or_default();
    call.incompatible(vm, &format!("{class}.prototype.{}", method.trim_start_matches("get ")))
}

/// `Map` and `Set` (ECMA-262, sec-map-iterable and sec-set-iterable)
fn construct<F: Flavour>(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let prototype = call.require_new(vm, F::NAME)?.prototype_for_instance(vm, F::PROTOTYPE)?;
    let table = Table::<F>::new(vm, prototype);
    let iterable = call.arg(0);
    if let Some(array) = iterable.as_array() {
        // Many of the elements may be equal, so a long array does not get all the room that it could need.
        table.presize(vm, array.len().min(1 << 10))?;
    }
    if !iterable.is_nullish() {
        match (prototype == vm.intrinsic(F::PROTOTYPE) && vm.holds(F::ADDER), F::HAS_VALUES) {
            (true, _) if let Some(source) = as_iterable_table(vm, iterable) => table.copy_from(vm, source)?,
            (true, true) => for_each_entry(vm, iterable, |vm, key, value| table.insert(vm, key, value))?,
            (true, false) => iterable.iterate(vm, |vm, key| table.insert(vm, key, key))?,
            (false, true) => set_each(vm, table.object(), iterable)?,
            (false, false) => add_each(vm, table.object(), iterable)?,
        }
    }
    Ok(table.object().into())
}

/// The table, if iterating over it would do nothing that script can see.
fn as_iterable_table<F: Flavour>(vm: &Vm, value: Value) -> Option<Table<F>> {
    let table = Table::<F>::of(value)?;
    let shape = table.object().shape();
    let inherits = shape.prototype == Some(vm.intrinsic(F::PROTOTYPE)) && shape.find(keys::SYMBOL_ITERATOR).is_none();
    (inherits && vm.holds(F::ITERATION)).then_some(table)
}

/// Fills a new map, weak or not, through its `set` method.
pub fn set_each(vm: &mut Vm, map: Object, iterable: Value) -> JsResult<()> {
    let adder = map.get(vm, keys::SET)?.require_callable(vm)?;
    for_each_entry(vm, iterable, |vm, key, value| adder.call(vm, map.into(), &[key, value]).map(drop))
}

/// Fills a new set, weak or not, through its `add` method.
pub fn add_each(vm: &mut Vm, set: Object, iterable: Value) -> JsResult<()> {
    let adder = set.get(vm, "add")?.require_callable(vm)?;
    iterable.iterate(vm, |vm, value| adder.call(vm, set.into(), &[value]).map(drop))
}

/// `clear` (ECMA-262, sec-map.prototype.clear)
fn clear<F: Flavour>(vm: &mut Vm, call: Call) -> JsResult<Value> {
    this_table::<F>(vm, call)?.clear(vm);
    Ok(Value::UNDEFINED)
}

/// `delete` (ECMA-262, sec-map.prototype.delete)
fn delete<F: Flavour>(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(this_table::<F>(vm, call)?.remove(vm, call.arg(0)).into())
}

/// `forEach` (ECMA-262, sec-map.prototype.foreach)
fn for_each<F: Flavour>(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let table = this_table::<F>(vm, call)?;
    let callback = Callback::new(vm, call.arg(0).require_callable(vm)?, call.arg(1));
    for (key, value) in table.cursor(vm) {
        vm.poll()?;
        callback.call(vm, [value, key, call.this()])?;
    }
    Ok(Value::UNDEFINED)
}

/// `has` (ECMA-262, sec-map.prototype.has)
fn has<F: Flavour>(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(this_table::<F>(vm, call)?.has(vm, call.arg(0)).into())
}

/// `set` and `add` (ECMA-262, sec-map.prototype.set and sec-set.prototype.add)
fn insert<F: Flavour>(vm: &mut Vm, call: Call) -> JsResult<Value> {
    this_table::<F>(vm, call)?.insert(vm, call.arg(0), call.arg(1))?;
    Ok(call.this())
}

/// `get size` (ECMA-262, sec-get-map.prototype.size)
fn size<F: Flavour>(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(this_table::<F>(vm, call)?.len().into())
}

struct TableIterator<F> {
    /// `None` once the end has been reached.
    cursor: Cell<Option<Cursor<F>>>,
    kind: IterationKind,
}

impl<F> Trace for TableIterator<F> {
    fn trace(&self, tracer: &mut Tracer) {
        self.cursor.get().inspect(|cursor| cursor.trace(tracer));
    }
}

impl<F: Flavour> Payload for TableIterator<F> {}

impl<F: Flavour> TableIterator<F> {
    #[inline]
    fn step(&self, vm: &Vm, iterator: Object) -> Option<Value> {
        let mut cursor = self.cursor.take()?;
        if cursor.is_behind() {
            barrier::touch(iterator);
        }
        let (key, value) = cursor.next()?;
        self.cursor.set(Some(cursor));
        Some(self.item(vm, key, value))
    }

    #[inline(always)]
    fn item(&self, vm: &Vm, key: Value, value: Value) -> Value {
        match self.kind {
            IterationKind::Keys => key,
            IterationKind::Values => value,
            IterationKind::Entries => vm.new_array(&[key, value]).into(),
        }
    }
}

/// `entries`, `keys` and `values` (ECMA-262, sec-createmapiterator and sec-createsetiterator)
fn iterate<F: Flavour>(vm: &mut Vm, call: Call, kind: IterationKind) -> JsResult<Value> {
    let cursor = Cell::new(Some(this_table::<F>(vm, call)?.cursor(vm)));
    Ok(Object::with_payload(vm, Some(vm.intrinsic(F::ITERATOR_PROTOTYPE)), TableIterator { cursor, kind }).into())
}

/// The `next` of map and set iterators (ECMA-262, sec-%mapiteratorprototype%.next)
fn next<F: Flavour>(vm: &mut Vm, call: Call) -> JsResult<Value> {
    match call.this().with_payload::<TableIterator<F>>() {
        Some((iterator, state)) => Ok(vm.iterator_result(state.step(vm, iterator))),
        None => Err(incompatible(vm, call, &format!("{} Iterator", F::NAME))),
    }
}

/// One step without a result object, if this is a map or set iterator and `next` is the method that it came with.
#[inline]
pub fn step_builtin(vm: &Vm, iterator: Object, next: Object) -> Option<Option<Value>> {
    #[inline]
    fn step<F: Flavour>(vm: &Vm, iterator: Object, next: Object) -> Option<Option<Value>> {
        let state = iterator.payload::<TableIterator<F>>()?;
        (vm.realm().existing(F::NEXT) == Some(next)).then(|| state.step(vm, iterator))
    }
    step::<map::Map>(vm, iterator, next).or_else(|| step::<set::Set>(vm, iterator, next))
}

/// Moves all the values to `target`, if this is a map or set iterator that has given none, and `next` is the method
/// that it came with.
pub fn drain_builtin(vm: &mut Vm, iterator: Object, next: Object, target: Dense) -> JsResult<()> {
    fn drain<F: Flavour>(vm: &mut Vm, iterator: Object, next: Object, target: Dense) -> JsResult<()> {
        const BYTES_PER_PAIR: usize = 64;
        let Some(state) = iterator.payload::<TableIterator<F>>() else { return Ok(()) };
        let table = state.cursor.get().and_then(|cursor| cursor.table_if_at_start());
        let Some(table) = table.filter(|_| vm.realm().existing(F::NEXT) == Some(next)) else { return Ok(()) };
        let pair_bytes = if state.kind == IterationKind::Entries { BYTES_PER_PAIR } else { 0 };
        let added = target.append_holes(vm, table.len(), size_of::<Value>() + pair_bytes)?;
        for ((key, value), place) in table.pairs(vm).zip(target.cells_in(vm, added)) {
            place.set(state.item(vm, key, value));
        }
        state.cursor.set(None);
        Ok(())
    }
    drain::<map::Map>(vm, iterator, next, target)?;
    drain::<set::Set>(vm, iterator, next, target)
}

/// What a map or set iterator gives, and the entries that it has yet to reach. It does not move.
pub fn remaining<F: Flavour>(iterator: Object) -> Option<(IterationKind, impl Iterator<Item = (Value, Value)>)> {
    let state = iterator.payload::<TableIterator<F>>()?;
    Some((state.kind, state.cursor.get().into_iter().flatten()))
}
