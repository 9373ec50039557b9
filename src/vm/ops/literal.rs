//! The slow paths of literals, and their caches.

use std::cell::Cell;

use crate::bytecode::{Constant, Text};
use crate::heap::{Heap, SizeClass};
use crate::runtime::dense::ARRAY;
use crate::runtime::function::{NamePrefix, function_name};
use crate::runtime::intrinsics;
use crate::runtime::iterator::IteratorRecord;
use crate::runtime::list::Vector;
use crate::runtime::object::Integrity;
use crate::runtime::prelude::*;
use crate::runtime::shape::{Geometry, Shape};
use crate::vm::exec::calls;

/// The shape of what a site makes.
pub struct ShapeCache {
    /// The header for a new cell of the shape. It is zero until the site has run.
    header: Cell<u64>,
    shape: Cell<Option<Gc<Shape>>>,
    class: Cell<SizeClass>,
}

impl Trace for ShapeCache {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(self.shape.get());
    }
}

impl ShapeCache {
    pub fn get_or_fill(&self, vm: &Vm, make: impl FnOnce() -> Gc<Shape>) -> Gc<Shape> {
        if let Some(shape) = self.shape.get() {
            return shape;
        }
        let shape = make();
        self.shape.set(Some(shape));
        vm.touch_code();
        if let Some(class) = SizeClass::of(shape.geometry().size()) {
            self.header.set(shape.header_word());
            self.class.set(class);
        }
        shape
    }

    #[inline(always)]
    pub fn header(&self) -> Option<u64> {
        Some(self.header.get()).filter(|&header| header != 0)
    }

    #[inline(always)]
    pub fn try_object(&self, heap: &Heap, values: &[Value]) -> Option<Object> {
        // SAFETY: the cell is new, and the site's shape has a slot inside for each of its values.
        Some(unsafe { Object::fill(heap.try_allocate_in(self.class.get(), self.header()?)?, values) })
    }

    #[inline(always)]
    pub fn try_array(&self, heap: &Heap, values: &[Value]) -> Option<Dense> {
        Dense::try_new(heap, self.header()?, &[], values)
    }
}

/// What a site has made from its constant and uses again: a compiled pattern, a template object, or data to copy. It
/// starts as the hole.
pub struct LiteralCache(Cell<Value>);

impl Trace for LiteralCache {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(self.0.get());
    }
}

impl LiteralCache {
    fn keep(&self, vm: &Vm, value: Value) {
        if self.0.replace(value) != value {
            vm.touch_code();
        }
    }
}

pub fn items(list: &Constant) -> &[Constant] {
    if let Constant::Values(items) = list { items } else { &[] }
}

pub fn new_object(vm: &Vm, names: &Constant, values: &[Value], spare: u32, cache: &ShapeCache) -> Object {
    let shape = cache.get_or_fill(vm, || {
        // An empty literal is likely to be given properties soon.
        let room = if values.is_empty() { spare.max(4) } else { spare }.min(32) + values.len() as u32;
        let prototype = vm.intrinsic(&intrinsics::OBJECT_PROTOTYPE);
        let mut shape = Shape::root(vm, Some(prototype), Geometry::ordinary(room as u8));
        for name in items(names) {
            if let Ok(name) = vm.constant_value(name) {
                shape = shape.with_property(vm, name.primitive_to_key(vm), Attributes::ALL);
            }
        }
        shape
    });
    Object::with_values(vm, shape, values)
}

pub fn new_array(vm: &Vm, values: &[Value], cache: &ShapeCache) -> Dense {
    Dense::new(&vm.heap, cache.get_or_fill(vm, || ARRAY.shape(vm)), &[], values)
}

pub struct ConstantArrayCache {
    shape: ShapeCache,
    values: Cell<Option<Vector>>,
}

impl Trace for ConstantArrayCache {
    fn trace(&self, tracer: &mut Tracer) {
        self.shape.trace(tracer);
        tracer.visit(self.values.get());
    }
}

impl ConstantArrayCache {
    pub fn create(&self, vm: &Vm, constants: &Constant) -> JsResult<Dense> {
        if self.values.get().is_none() {
            let values = Vector::new(&vm.heap, items(constants).len());
            for (index, constant) in items(constants).iter().enumerate() {
                values.set(index, vm.constant_value(constant)?);
            }
            self.values.set(Some(values));
            vm.touch_code();
        }
        Ok(new_array(vm, self.values.get().map_or(&[], |values| values.values(&vm.heap)), &self.shape))
    }

    #[inline(always)]
    pub fn try_create(&self, heap: &Heap) -> Option<Dense> {
        self.shape.try_array(heap, self.values.get()?.values(heap))
    }
}

/// Most data is wanted once, so only a site that runs again keeps an original, and copies that from then on.
pub fn new_data(vm: &mut Vm, json: &Constant, cache: &LiteralCache) -> JsResult<Value> {
    let [Constant::String(json)] = items(json) else { return Ok(Value::UNDEFINED) };
    if !cache.0.get().present().is_some_and(Value::is_object) {
        vm.check_string_length(json.chars().len())?;
        let data = intrinsics::parse_json(vm, vm.string_from(json.chars()))?;
        if cache.0.get().is_hole() {
            cache.keep(vm, Value::UNDEFINED);
            return Ok(data);
        }
        cache.keep(vm, data);
    }
    copy_data(vm, cache.0.get())
}

/// A deep copy of an object or an array that script has never seen.
fn copy_data(vm: &mut Vm, original: Value) -> JsResult<Value> {
    let copy = match original.as_array() {
        Some(array) => vm.new_array(array.values(vm)).object(),
        None => {
            let copy = clone_object(vm, original)?;
            for (slot, ..) in copy.shape().properties().filter(|&(slot, ..)| copy.slot_value(slot).is_object()) {
                let inner = copy_data(vm, copy.slot_value(slot))?;
                copy.set_slot_value(slot, inner);
            }
            copy
        }
    };
    if let Some(elements) = copy.elements() {
        for index in 0..elements.stored_len() {
            if let Some(inner) = elements.get(index as u32).filter(|element| element.is_object()) {
                let inner = copy_data(vm, inner)?;
                elements.set(vm, index, inner);
            }
        }
    }
    Ok(copy.into())
}

/// The array that a literal is building.
fn building(vm: &Vm, array: Value) -> JsResult<Dense> {
    array.as_array().ok_or_else(|| vm.range_error("Invalid array length"))
}

pub fn append(vm: &Vm, array: Value, value: Value) -> JsResult<()> {
    building(vm, array)?.append(vm, value)
}

pub fn append_spread(vm: &mut Vm, array: Value, iterable: Value) -> JsResult<()> {
    let array = building(vm, array)?;
    if iterable.as_iterable_array(vm).is_some()
        && let Some(values) = calls::packed_elements(vm, iterable)
        && array.len() + values.len() <= Dense::MAX_CAPACITY
    {
        array.splice(vm, array.len(), array.len(), values);
        return Ok(());
    }
    IteratorRecord::open(vm, iterable)?.append_all(vm, array)
}

pub fn copy_properties(vm: &mut Vm, target: Value, source: Value, excluded: &[Value]) -> JsResult<()> {
    if source.is_nullish() {
        return Ok(());
    }
    let excluded = match excluded {
        [] => None,
        keys => Some(List::from_iter(vm, keys.iter().map(|key| key.primitive_to_key(vm)))),
    };
    let source = source.to_object(vm)?;
    target.to_object(vm)?.copy_data_properties(vm, source, excluded)
}

pub fn clone_object(vm: &mut Vm, source: Value) -> JsResult<Object> {
    if source.is_nullish() {
        return Ok(vm.new_object());
    }
    let source = source.to_object(vm)?;
    let clone = vm.new_object_like(source);
    clone.copy_data_properties(vm, source, None)?;
    Ok(clone)
}

pub fn init_prototype(vm: &Vm, object: Value, prototype: Value) -> JsResult<()> {
    if prototype.is_object() || prototype.is_null() {
        object.to_object(vm)?.put_prototype(vm, prototype.as_object());
    }
    Ok(())
}

pub fn set_function_name(vm: &mut Vm, function: Value, key: Value) -> JsResult<()> {
    let key = key.to_key(vm)?;
    let function = function.to_object(vm)?;
    let name = function_name(vm, key, NamePrefix::None);
    function.put(vm, keys::NAME, name.into(), Attributes::CONFIGURABLE);
    Ok(())
}

pub fn new_regexp(vm: &mut Vm, pattern: Value, flags: Value, cache: &LiteralCache) -> JsResult<Value> {
    let pattern = pattern.to_string(vm)?;
    let flags = flags.to_string(vm)?;
    let mut compiled = cache.0.get();
    let object = intrinsics::create_regexp_literal(vm, pattern, flags, &mut compiled)?;
    cache.keep(vm, compiled);
    Ok(object.into())
}

/// GetTemplateObject.
pub fn template_object(vm: &mut Vm, strings: &Constant, cache: &LiteralCache) -> JsResult<Value> {
    if cache.0.get().is_hole()
        && let Constant::Template(strings) = strings
    {
        let cooked = vm.new_array(&[]);
        let raw = vm.new_array(&[]);
        let value = |text: &Text| Value::from(vm.atom(text.chars()));
        for (cooked_text, raw_text) in strings {
            cooked.push(vm, cooked_text.as_ref().map_or(Value::UNDEFINED, value));
            raw.push(vm, value(raw_text));
        }
        cooked.object().put(vm, "raw", raw.into(), Attributes::NONE);
        raw.object().set_integrity_level(vm, Integrity::Frozen)?;
        cooked.object().set_integrity_level(vm, Integrity::Frozen)?;
        cache.keep(vm, cooked.into());
    }
    Ok(cache.0.get())
}

pub fn concat(vm: &Vm, parts: &[Value]) -> JsResult<JsStr> {
    JsStr::concat_all(vm, parts.iter().filter_map(|part| part.as_string()))
}
