//! Array iterators, which serve typed arrays too (ECMA-262, sec-array-iterator-objects).

use std::cell::Cell;

use super::elements::{read, this_object};
use crate::builtins::iterator;
use crate::builtins::typed_array::{self, TypedArray};
use crate::runtime::prelude::*;
use crate::runtime::realm::Template;

pub static ITERATOR_PROTOTYPE: Builtin = Builtin::object()
    .inheriting(Some(&iterator::PROTOTYPE))
    .with(&[Member::link("next", &NEXT), Member::tag("Array Iterator")]);

static NEXT: Builtin = Builtin::function("next", 0, next);

/// `Array.prototype.values`.
pub static VALUES: Builtin = Builtin::function("values", 0, |vm, call| iterate(vm, call, IterationKind::Values));

static TEMPLATE: Template =
    Template::new(&ITERATOR_PROTOTYPE, Object::payload_geometry::<ArrayIterator>(Kind::Payload), &[]);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum IterationKind {
    Keys,
    Values,
    Entries,
}

struct ArrayIterator {
    /// `None` once the end has been reached.
    array: Field<Option<Object>>,
    index: Cell<u64>,
    kind: IterationKind,
}
trace_fields!(ArrayIterator { array });

impl Payload for ArrayIterator {}

fn create(vm: &Vm, array: Object, index: u64, kind: IterationKind) -> Object {
    let state = ArrayIterator { array: Field::new(Some(array)), index: Cell::new(index), kind };
    Object::with_shape_and_payload(vm, TEMPLATE.shape(vm), &[], state)
}

/// CreateArrayIterator (ECMA-262, sec-createarrayiterator)
pub fn create_iterator(vm: &Vm, object: Object, kind: IterationKind) -> Object {
    create(vm, object, 0, kind)
}

/// An iterator over the values of `array` that has got as far as `index`.
pub fn values_from(vm: &Vm, array: Object, index: u64) -> Object {
    create(vm, array, index, IterationKind::Values)
}

/// `Array.prototype.entries`, `keys` and `values` (ECMA-262, sec-array.prototype.entries)
pub(super) fn iterate(vm: &mut Vm, call: Call, kind: IterationKind) -> JsResult<Value> {
    Ok(create_iterator(vm, this_object(vm, call)?, kind).into())
}

/// `%ArrayIteratorPrototype%.next` (ECMA-262, sec-%arrayiteratorprototype%.next)
fn next(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (iterator, state) = call.receiver::<ArrayIterator>(vm, "Array Iterator.prototype.next")?;
    let value = state.step(vm, iterator)?;
    Ok(vm.iterator_result(value))
}

/// One step without a result object, if this is an array iterator and `next` is the method that it came with.
#[inline]
pub fn step_builtin(vm: &mut Vm, iterator: Object, next: Object) -> Option<JsResult<Option<Value>>> {
    let state = iterator.payload::<ArrayIterator>()?;
    (vm.realm().existing(&NEXT) == Some(next)).then(|| state.step(vm, iterator))
}

/// Moves the remaining keys or values to `target`, if this is an iterator over a plain array or a typed array, and
/// `next` is the method that it came with.
pub fn drain_builtin(vm: &mut Vm, iterator: Object, next: Object, target: Dense) -> JsResult<()> {
    let Some(state) = iterator.payload::<ArrayIterator>().filter(|_| vm.realm().existing(&NEXT) == Some(next)) else {
        return Ok(());
    };
    let Some(source) = state.array.get() else { return Ok(()) };
    let start = state.index.get() as usize;
    let count = match (state.kind, source.as_plain_array(vm), TypedArray::of(source.into())) {
        (IterationKind::Keys, Some(array), _) => {
            let added = target.append_holes(vm, array.len().saturating_sub(start), size_of::<Value>())?;
            for (index, place) in (start..).zip(target.cells_in(vm, added.clone())) {
                place.set(Value::int(index as i32));
            }
            added.len()
        }
        (IterationKind::Values, Some(array), _) if start < array.len() => {
            let added = target.append_holes(vm, array.len() - start, size_of::<Value>())?;
            for (value, place) in array.values(vm)[start..].iter().zip(target.cells_in(vm, added.clone())) {
                place.set(value.present().unwrap_or(Value::UNDEFINED));
            }
            added.len()
        }
        (IterationKind::Values, _, Some(array)) => {
            let added = target.append_holes(vm, array.length().saturating_sub(start), array.bytes_per_value())?;
            array.read_values(vm, start, target.cells_in(vm, added.clone()))?;
            added.len()
        }
        _ => 0,
    };
    state.index.set((start + count) as u64);
    Ok(())
}

impl ArrayIterator {
    #[inline]
    fn step(&self, vm: &mut Vm, iterator: Object) -> JsResult<Option<Value>> {
        let Some(array) = self.array.get() else { return Ok(None) };
        let index = self.index.get();
        let length = match array.kind().is_typed_array() {
            true => typed_array::validated_length(vm, array)? as u64,
            false => array.length_of_array_like(vm)?,
        };
        if index >= length {
            self.array.set(iterator, None);
            return Ok(None);
        }
        self.index.set(index + 1);
        Ok(Some(match self.kind {
            IterationKind::Keys => index.into(),
            IterationKind::Values => read(vm, array, index)?,
            IterationKind::Entries => {
                let element = read(vm, array, index)?;
                vm.new_array(&[index.into(), element]).into()
            }
        }))
    }
}
