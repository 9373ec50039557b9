//! `arguments` objects. They have an array's dense elements, and an ordinary `length` property.

use std::cell::Cell;

use crate::bytecode::Constant;
use crate::heap::Heap;
use crate::runtime::context::Context;
use crate::runtime::intrinsics;
use crate::runtime::object::{Accessor, Exotic};
use crate::runtime::prelude::*;
use crate::runtime::realm::Template;
use crate::vm::exec::frame::Frame;
use crate::vm::ops::literal::ShapeCache;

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
/// Its hidden array's place in the outside storage is free, and holds its [`Mapping`].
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
        Dense::new(&vm.heap, shape, &self.slots(frame), frame.arguments())
    }

    #[inline(always)]
    pub fn try_create(&self, heap: &Heap, frame: Frame) -> Option<Dense> {
        Dense::try_new(heap, self.shape.header()?, &self.slots(frame), frame.arguments())
    }

    #[inline(always)]
    fn slots(&self, frame: Frame) -> [Value; 3] {
        let callee = self.poisoned_callee.get().present().unwrap_or(frame.candidate());
        [Value::int(frame.arguments().len() as i32), callee, self.iterator.get()]
    }
}

/// The `length` of an unmapped `arguments` object, if it is still its first property and a whole number.
#[inline(always)]
pub fn own_length(arguments: Dense) -> Option<usize> {
    let object = arguments.object();
    object.shape().starts_with_plain(keys::LENGTH).then_some(())?;
    usize::try_from(object.field_at(object.shape().place(0)).1.get().as_int()?).ok()
}

pub fn rest(vm: &Vm, arguments: Value, first: u32) -> Dense {
    let all = arguments.as_object().and_then(Object::elements).map_or(&[][..], Dense::values);
    vm.new_array(all.get(first as usize..).unwrap_or_default())
}

/// `[[ParameterMap]]`: followed by `count` slots of the context, each `UNMAPPED` once its element has broken away.
struct Mapping {
    context: Context,
    count: usize,
}
trace_fields!(Mapping { context });

const UNMAPPED: u32 = u32::MAX;

pub fn map(vm: &Vm, arguments: Value, context: Value, slots: &Constant) {
    let (Some(arguments), Constant::Slots(slots)) = (arguments.as_dense(), slots) else { return };
    let count = slots.len().min(arguments.len());
    let mapping = vm.heap.alloc_with_tail(Mapping { context: Context::of(context), count }, 4 * count);
    for (index, slot) in slots[..count].iter().enumerate() {
        // SAFETY: the tail has room for `count` slots.
        unsafe { mapping.tail().cast::<u32>().add(index).write(slot.unwrap_or(UNMAPPED)) };
    }
    arguments.object().become_mapped(vm, MAPPED.shape(vm), mapping.into());
}

/// The context and the slot that an element is tied to.
#[inline]
fn tie<'a>(object: Object, index: u32) -> Option<(Context, &'a Cell<u32>)> {
    let mapping = object.outside()?.get(0).as_gc::<Mapping>().filter(|mapping| (index as usize) < mapping.count)?;
    // SAFETY: the index is below the count.
    let slot = unsafe { &*mapping.tail().cast::<Cell<u32>>().add(index as usize) };
    (slot.get() != UNMAPPED).then_some((mapping.context, slot))
}

/// An element of a mapped `arguments` object, if it is a data property that is tied or dense.
pub fn read_mapped(object: Object, index: u32) -> Option<Value> {
    tie(object, index).map(|(context, slot)| context.get(slot.get())).or_else(|| object.elements()?.get(index))
}

/// ECMA-262, sec-arguments-exotic-objects
pub struct MappedArguments;

fn tie_of<'a>(object: Object, key: Key) -> Option<(Context, &'a Cell<u32>)> {
    tie(object, key.as_index()?)
}

impl Exotic for MappedArguments {
    fn intercepts(&self, _: &Vm, key: Key) -> bool {
        key.as_index().is_some()
    }

    fn get_own_property(&self, vm: &mut Vm, object: Object, key: Key) -> JsResult<Option<Property>> {
        let mut property = object.ordinary_get_own_property(vm, key)?;
        if let (Some(Property::Data { value, .. }), Some((context, slot))) = (&mut property, tie_of(object, key)) {
            *value = context.get(slot.get());
        }
        Ok(property)
    }

    fn define_own_property(&self, vm: &mut Vm, object: Object, key: Key, mut descriptor: Descriptor) -> JsResult<bool> {
        let tie = tie_of(object, key);
        if let Some((context, slot)) = tie.filter(|_| descriptor.writable == Some(false)) {
            descriptor.value = descriptor.value.or(Some(context.get(slot.get())));
        }
        let allowed = object.ordinary_define_own_property(vm, key, descriptor)?;
        if let Some((context, slot)) = tie.filter(|_| allowed) {
            descriptor.value.inspect(|&value| context.set(slot.get(), value));
            if descriptor.is_accessor() || descriptor.writable == Some(false) {
                slot.set(UNMAPPED);
            }
        }
        Ok(allowed)
    }

    fn delete(&self, vm: &mut Vm, object: Object, key: Key) -> JsResult<bool> {
        let deleted = object.ordinary_delete(vm, key);
        tie_of(object, key).filter(|_| deleted).inspect(|(_, slot)| slot.set(UNMAPPED));
        Ok(deleted)
    }
}
