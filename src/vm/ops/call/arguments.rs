//! `arguments` objects. They have an array's dense elements, and an ordinary `length` property.

use std::cell::Cell;
use std::ops::Range;

use crate::bytecode::Constant;
use crate::runtime::context::{Context, Variable};
use crate::runtime::intrinsics;
use crate::runtime::object::{Accessor, Exotic};
use crate::runtime::prelude::*;
use crate::runtime::realm::Template;
use crate::vm::exec::calls;
use crate::vm::exec::frame::Frame;
use crate::vm::ops::literal::{self, ShapeCache};

const LENGTH: (&str, Attributes) = ("length", Attributes::HIDDEN);
const CALLEE: (&str, Attributes) = ("callee", Attributes::HIDDEN);
const ITERATOR: (&str, Attributes) = ("@@iterator", Attributes::HIDDEN);

static SLOPPY: Template =
    Template::new(&intrinsics::OBJECT_PROTOTYPE, Dense::geometry(Kind::Arguments, 3), &[LENGTH, CALLEE, ITERATOR]);
static STRICT: Template = Template::new(
    &intrinsics::OBJECT_PROTOTYPE,
    Dense::geometry(Kind::Arguments, 3),
    &[LENGTH, ("callee", Attributes::ACCESSOR), ITERATOR],
);
/// A mapped `arguments` object has elements of its own, and so needs no hidden array. That array's place in the outside
/// storage holds the object's [`Mapping`].
static MAPPED: Template = Template::new(
    &intrinsics::OBJECT_PROTOTYPE,
    Dense::geometry(Kind::MappedArguments, 3),
    &[LENGTH, CALLEE, ITERATOR],
);

pub struct ArgumentsCache {
    shape: ShapeCache,
    iterator: Cell<Value>,
    /// The accessor that throws, or the hole in sloppy code.
    poisoned_callee: Cell<Value>,
}

impl Trace for ArgumentsCache {
    fn trace(&self, tracer: &mut Tracer) {
        self.shape.trace(tracer);
        tracer.visit(self.iterator.get());
        tracer.visit(self.poisoned_callee.get());
    }
}

impl ArgumentsCache {
    pub fn create(&self, vm: &Vm, frame: Frame, sloppy: bool) -> Dense {
        let shape = self.shape.get_or_fill(vm, || {
            self.iterator.set(vm.intrinsic(&intrinsics::ARRAY_VALUES).into());
            if sloppy {
                return SLOPPY.shape(vm);
            }
            let thrower = vm.intrinsic(&intrinsics::THROW_TYPE_ERROR).into();
            self.poisoned_callee.set(Accessor::new(vm, thrower, thrower).into());
            STRICT.shape(vm)
        });
        Dense::new(&vm.heap, shape, &self.slots(frame), frame.arguments(vm))
    }

    #[inline(always)]
    pub fn try_create(&self, vm: &Vm, frame: Frame) -> Option<Dense> {
        Dense::try_new(&vm.heap, self.shape.header()?, &self.slots(frame), frame.arguments(vm))
    }

    #[inline(always)]
    fn slots(&self, frame: Frame) -> [Value; 3] {
        let callee = self.poisoned_callee.get().present().unwrap_or(frame.candidate());
        [Value::int(frame.argument_count() as i32), callee, self.iterator.get()]
    }
}

/// The `arguments` of a call of the sloppy function `callee`, not tied to its parameters.
pub fn copy(vm: &Vm, callee: Object, values: &[Value]) -> Object {
    let slots = [values.len().into(), callee.into(), vm.intrinsic(&intrinsics::ARRAY_VALUES).into()];
    Dense::new(&vm.heap, SLOPPY.shape(vm), &slots, values).object()
}

/// The `length` of an unmapped `arguments` object, if it is still its first property and a whole number.
#[inline(always)]
pub fn own_length(arguments: Dense) -> Option<usize> {
    let object = arguments.object();
    if !object.shape().starts_with_plain(keys::LENGTH) {
        return None;
    }
    // SAFETY: the shape has a first property, whose slot is read at once.
    let (_, length) = unsafe { object.field_at(object.shape().place(0)) };
    usize::try_from(length.get().as_int()?).ok()
}

/// The arguments of `f(...iterable)`. A plain array with no holes needs no copy.
#[inline]
pub fn of_spread(vm: &mut Vm, iterable: Value) -> JsResult<Value> {
    let is_array = iterable.as_array().is_some() && iterable.as_iterable_array(vm).is_some();
    if is_array && calls::packed_elements(vm, iterable).is_some() {
        return Ok(iterable);
    }
    let array = vm.new_array(&[]).into();
    literal::append_spread(vm, array, iterable)?;
    Ok(array)
}

pub fn rest(vm: &Vm, arguments: Value, first: u32) -> Dense {
    let all = arguments.as_object().and_then(Object::elements).map_or(&[][..], |elements| elements.values(vm));
    vm.new_array(all.get(first as usize..).unwrap_or_default())
}

/// An array of the elements in `range`, if `object` is an `arguments` object that has each as a data property.
pub fn slice(vm: &Vm, object: Object, range: Range<usize>) -> Option<Dense> {
    if !matches!(object.kind(), Kind::Arguments | Kind::MappedArguments) || !vm.specialises() {
        return None;
    }
    let values = object.elements()?.values(vm).get(range.clone())?;
    if values.iter().any(|value| value.is_hole()) {
        return None;
    }
    let copy = vm.new_array(values);
    if object.kind() == Kind::MappedArguments {
        for (index, place) in range.zip(copy.cells(vm)) {
            place.set(read_mapped(object, index as u32)?);
        }
    }
    Some(copy)
}

/// `[[ParameterMap]]`. The tail of its cell has an entry for each of the first `count` elements: the slot of the
/// context that the element is tied to, or `UNMAPPED` once the tie has been cut.
struct Mapping {
    context: Context,
    count: usize,
}
trace_fields!(Mapping { context });

const UNMAPPED: u32 = u32::MAX;

/// Ties the elements of a new `arguments` object to the parameters in `context`.
///
/// # Safety
/// `context` must be a context that has each of the `slots`.
pub unsafe fn map(vm: &Vm, arguments: Value, context: Value, slots: &Constant) {
    let Some(arguments) = arguments.as_dense() else { return };
    let Constant::Slots(slots) = slots else { return };
    let count = slots.len().min(arguments.len());
    // SAFETY: the caller says that it is a context.
    let context = unsafe { Context::of(context) };
    let mapping = vm.heap.alloc_with_tail(Mapping { context, count }, 4 * count);
    for (index, slot) in slots[..count].iter().enumerate() {
        // SAFETY: the tail has room for `count` slots.
        unsafe { mapping.tail().cast::<u32>().add(index).write(slot.unwrap_or(UNMAPPED)) };
    }
    arguments.object().become_mapped(vm, MAPPED.shape(vm), mapping.into());
}

/// The bond between an element and a parameter.
#[derive(Clone, Copy)]
struct Tie {
    parameter: Variable,
    /// The element's entry in the [`Mapping`].
    entry: Interior<Cell<u32>>,
}

impl Tie {
    #[inline]
    fn of_index(object: Object, index: u32) -> Option<Tie> {
        let mapping = object.outside()?.get(0).as_gc::<Mapping>().filter(|mapping| (index as usize) < mapping.count)?;
        // SAFETY: the index is below the count of entries in the tail.
        let entry = unsafe { Interior::new(&*mapping.tail().cast::<Cell<u32>>().add(index as usize)) };
        if entry.get() == UNMAPPED {
            return None;
        }
        // SAFETY: the caller of `map` promised that the context has this slot.
        let parameter = unsafe { mapping.context.variable_unchecked(entry.get()) };
        Some(Tie { parameter, entry })
    }

    fn of_key(object: Object, key: Key) -> Option<Tie> {
        Tie::of_index(object, key.as_index()?)
    }

    fn cut(self) {
        self.entry.set(UNMAPPED);
    }
}

/// An element of a mapped `arguments` object, if it is a data property that is tied or dense.
pub fn read_mapped(object: Object, index: u32) -> Option<Value> {
    match Tie::of_index(object, index) {
        Some(tie) => Some(tie.parameter.get()),
        None => object.elements()?.get(index),
    }
}

/// ECMA-262, sec-arguments-exotic-objects
pub struct MappedArguments;

impl Exotic for MappedArguments {
    fn intercepts(&self, _: &Vm, key: Key) -> bool {
        key.as_index().is_some()
    }

    fn get_own_property(&self, vm: &mut Vm, object: Object, key: Key) -> JsResult<Option<Property>> {
        let mut property = object.ordinary_get_own_property(vm, key)?;
        if let Some(Property::Data { value, .. }) = &mut property
            && let Some(tie) = Tie::of_key(object, key)
        {
            *value = tie.parameter.get();
        }
        Ok(property)
    }

    fn define_own_property(&self, vm: &mut Vm, object: Object, key: Key, mut descriptor: Descriptor) -> JsResult<bool> {
        let tie = Tie::of_key(object, key);
        if descriptor.writable == Some(false)
            && let Some(tie) = tie
        {
            descriptor.value = descriptor.value.or(Some(tie.parameter.get()));
        }
        let allowed = object.ordinary_define_own_property(vm, key, descriptor)?;
        if allowed && let Some(tie) = tie {
            if let Some(value) = descriptor.value {
                tie.parameter.set(value);
            }
            if descriptor.is_accessor() || descriptor.writable == Some(false) {
                tie.cut();
            }
        }
        Ok(allowed)
    }

    fn delete(&self, vm: &mut Vm, object: Object, key: Key) -> JsResult<bool> {
        let deleted = object.ordinary_delete(vm, key);
        if deleted && let Some(tie) = Tie::of_key(object, key) {
            tie.cut();
        }
        Ok(deleted)
    }
}
