//! The slow paths of computed properties, and their cache.

use std::cell::Cell;

use super::property::{self, Strictness};
use crate::heap::Stored;
use crate::runtime::convert::Hint;
use crate::runtime::prelude::*;
use crate::runtime::protector::Validity;
use crate::runtime::shape::ShapeFlags;
use crate::runtime::typed_array;
use crate::vm::exec::calls;
use crate::vm::exec::dispatch::states::{GetElement, SetElement};
use crate::vm::link::caches::{self, ShapeGuard};
use crate::vm::link::site::{Flow, Site};

/// A site that has changed its state this often takes the one that handles everything.
const MAX_CHANGES: u8 = 3;

/// The shape of the plain arrays that a site has seen, and a cell that is valid while no prototype shows through their
/// holes.
pub struct ElementCache {
    array: ShapeGuard,
    holes: Cell<Option<Gc<Validity>>>,
}

impl Trace for ElementCache {
    fn trace(&self, tracer: &mut Tracer) {
        if !(self.array.survives(tracer) & tracer.visit_cached(self.holes.get())) {
            self.array.clear();
            self.holes.set(None);
        }
    }
}

impl ElementCache {
    #[inline(always)]
    fn array(&self, object: Value) -> Option<Dense> {
        // SAFETY: the guard holds an array's shape.
        self.array.matching(object).map(|object| unsafe { Dense::from_object(object) })
    }

    #[inline(always)]
    fn holes_are_empty(&self) -> Option<()> {
        self.holes.get()?.is_valid().then_some(())
    }

    #[inline(always)]
    pub fn read_holey(&self, object: Value, key: Value) -> Option<Value> {
        let array = self.array(object)?;
        let index = key.as_int()?;
        if let Some(element) = array.get(index as u32) {
            return Some(element);
        }
        self.holes_are_empty()?;
        (index >= 0).then_some(Value::UNDEFINED)
    }

    #[inline(always)]
    pub fn write_dense(&self, vm: &Vm, object: Value, key: Value, value: Value) -> Option<Stored> {
        let array = self.array(object)?;
        let index = key.as_int()? as u32;
        let field = array.field(vm, index)?;
        if !field.get().is_hole() {
            return Some(field.store(array.owner(), value));
        }
        self.holes_are_empty()?;
        array.try_store(index, value)
    }

    /// Fills the cache if `object` is a plain array. Tells whether the cache held another shape before.
    fn fill(&self, vm: &Vm, object: Value) -> Option<bool> {
        let (shape, holes) = object.as_object()?.plain_array_guards(vm)?;
        let changed = self.array.shape().is_some_and(|old| old != shape);
        self.array.set(shape);
        self.holes.set(Some(holes));
        vm.touch_code();
        Some(changed)
    }

    /// Moves the site to `wanted`, or to `mixed` if it keeps changing. A miss in the right state changes nothing.
    fn adapt<S: Into<u8> + Copy>(&self, vm: &Vm, site: Site, wanted: S, refilled: bool, mixed: S) {
        if refilled || !site.is_in(vm, wanted) {
            let settled = self.array.count_change() < MAX_CHANGES && site.has(wanted);
            site.quicken(vm, if settled { wanted } else { mixed });
        }
    }
}

/// Picks among the typed states of `$state`, which are named after the kinds.
macro_rules! typed_state {
    ($state:ident, $kind:expr) => {
        match $kind {
            Kind::Int8Array => $state::TypedInt8,
            Kind::Uint8Array => $state::TypedUint8,
            Kind::Uint8ClampedArray => $state::TypedUint8Clamped,
            Kind::Int16Array => $state::TypedInt16,
            Kind::Uint16Array => $state::TypedUint16,
            Kind::Int32Array => $state::TypedInt32,
            Kind::Uint32Array => $state::TypedUint32,
            Kind::Float32Array => $state::TypedFloat32,
            Kind::Float64Array => $state::TypedFloat64,
            _ => $state::Mixed,
        }
    };
}

fn is_name(key: Value) -> bool {
    key.is_string() || key.as_symbol().is_some()
}

/// Whether `object` is worth caching by name. One with a shape of its own is likely a table with too many keys.
fn has_shared_shape(object: Value) -> bool {
    object.as_object().is_some_and(|object| !object.shape().is_unique())
}

/// Whether an array has more than its elements, as it does once it has been given one at a negative index.
fn has_names(array: Value) -> bool {
    array.as_object().is_some_and(|array| array.shape().count() > 0)
}

pub fn get(vm: &mut Vm, site: Site, object: Value, key: Value, cache: &ElementCache) -> JsResult<Flow> {
    if vm.caches() && !site.is_in(vm, GetElement::Mixed) {
        let mut refilled = None;
        let wanted = match (object.as_cell().map(|cell| cell.kind()), key.as_int()) {
            (Some(Kind::String), Some(_)) if has_wide_character(object, key) => GetElement::Mixed,
            (Some(Kind::String), Some(_)) => GetElement::Character,
            (Some(Kind::Array), Some(..0)) if has_names(object) => GetElement::Mixed,
            (Some(Kind::Array | Kind::Arguments), Some(index))
                if object.as_dense().and_then(|dense| dense.get(index as u32)).is_some() =>
            {
                GetElement::Dense
            }
            (Some(Kind::Array), Some(_)) => {
                refilled = cache.fill(vm, object);
                if refilled.is_some() { GetElement::Holey } else { GetElement::Dense }
            }
            (Some(Kind::Arguments), Some(_)) => GetElement::Dense,
            (Some(kind), Some(_)) => typed_state!(GetElement, kind),
            // As in `for-in`, the name is likely to spell an index.
            (Some(Kind::Array), None) => GetElement::Mixed,
            _ if is_name(key) && has_shared_shape(object) => GetElement::Named,
            _ => GetElement::Mixed,
        };
        cache.adapt(vm, site, wanted, refilled == Some(true), GetElement::Mixed);
    }
    let key = if object.is_nullish() { key_for_message(vm, key) } else { key.to_key(vm)? };
    if let Some(value) = object.string_property(vm, key).or_else(|| vm.shared_cache.read(object, key)) {
        return Ok(value.into());
    }
    if let Some(getter) = vm.shared_cache.getter(object, key).and_then(Value::as_object) {
        return calls::call_accessor(vm, site.resume(), getter, object, []);
    }
    let base = object.property_base(vm, key)?;
    if vm.original(base, key).is_some() {
        return base.get_with_receiver(vm, key, object).map(Flow::from);
    }
    let found = base.lookup(vm, key);
    if has_shared_shape(object) || found.accessor().is_some() {
        vm.shared_cache.learn(vm, base, key, &found);
    }
    let pending = found.begin_get(vm);
    property::finish_get(vm, site, pending, key, object)
}

/// A key to name in the error about a missing object. That error comes before the real key is converted, so this runs
/// no script.
pub fn key_for_message(vm: &Vm, key: Value) -> Key {
    if key.is_object() { vm.string(&key.describe(vm)).key(vm) } else { key.primitive_to_key(vm) }
}

pub fn set(
    vm: &mut Vm,
    site: Site,
    target: Value,
    key: Value,
    value: Value,
    strictness: Strictness,
    cache: &ElementCache,
) -> JsResult<Flow> {
    if vm.caches() {
        if !site.is_in(vm, SetElement::Mixed) {
            let refilled = key.as_int().filter(|&index| index >= 0).and_then(|_| cache.fill(vm, target));
            let wanted = match (target.as_object(), key.as_int()) {
                _ if refilled.is_some() => SetElement::Dense,
                (Some(object), Some(_)) => typed_state!(SetElement, object.kind()),
                _ if is_name(key) && has_shared_shape(target) => SetElement::Named,
                _ => SetElement::Mixed,
            };
            cache.adapt(vm, site, wanted, refilled == Some(true), SetElement::Mixed);
        }
        if let Some(object) = target.as_object()
            && let Some(array) = object.as_plain_array(vm)
            && let Some(index) = key.as_exact_int()
            && index as usize <= array.len().min(Dense::MAX_CAPACITY - 1)
        {
            array.set(vm, index as usize, value);
            return Ok(().into());
        }
    }
    let key = if target.is_nullish() { key_for_message(vm, key) } else { key.to_key(vm)? };
    let Some(object) = target.as_object() else {
        return property::set_on_primitive(vm, target, key, value, strictness);
    };
    if let Some(next) = vm.shared_cache.pending_addition(target, key) {
        object.append(vm, next, value);
        return Ok(().into());
    }
    let found = object.lookup(vm, key);
    if let Some(setter) = found.accessor().and_then(|accessor| accessor.setter().as_object()) {
        return calls::call_accessor(vm, site.resume(), setter, target, [value]);
    }
    let (pending, entry) = caches::set_and_describe(vm, object, found, key, value);
    if let Some(entry) = entry
        && has_shared_shape(target)
    {
        vm.shared_cache.learn_write(key, &entry);
    }
    let done = pending.finish(vm, key, value, target)?;
    strictness.check(vm, done, target, key).map(Flow::from)
}

#[inline(always)]
fn read_unit(string: Value, key: Value) -> Option<u16> {
    string.as_string()?.flat_chars()?.get(key.as_int()? as usize)
}

fn has_wide_character(string: Value, key: Value) -> bool {
    read_unit(string, key).is_some_and(|unit| unit > 0xff)
}

#[inline(always)]
pub fn read_character(string: Value, key: Value) -> Option<Value> {
    Some(JsStr::character(u8::try_from(read_unit(string, key)?).ok()?).into())
}

/// The index or the name that `key` stands for, if it is a whole number, a string or a symbol.
#[inline(always)]
fn simple_key(vm: &Vm, key: Value) -> Option<Key> {
    if let Some(string) = key.as_string() {
        return Some(string.key(vm));
    }
    if let Some(symbol) = key.as_symbol() {
        return Some(symbol.into());
    }
    let integer = key.as_exact_int()?;
    Some(u32::try_from(integer).map_or_else(|_| key.primitive_to_key(vm), Key::index))
}

/// Whether `object` keeps a property called `name` in its shape, as an ordinary object does.
#[inline(always)]
fn is_ordinary_for(object: Object, name: Key) -> bool {
    object.kind() == Kind::Ordinary || (object.kind() == Kind::Array && name != keys::LENGTH)
}

/// Whether `object` is ordinary for `name`, and has a shape of its own.
#[inline(always)]
fn is_dictionary(object: Object, name: Key) -> bool {
    is_ordinary_for(object, name) && object.shape().is_unique()
}

/// Whether the prototypes of `object` are ordinary, and lack `name`.
fn inherits_nothing(object: Object, name: Key) -> bool {
    object.chain().skip(1).all(|holder| is_ordinary_for(holder, name) && holder.shape().find(name).is_none())
}

/// Does any read that needs no script and cannot fail. It gives the hole for any other, which fits in one register.
#[inline(never)]
pub fn read_any(vm: &Vm, target: Value, key: Value) -> Value {
    try_read(vm, target, key).unwrap_or(Value::HOLE)
}

#[inline(always)]
fn try_read(vm: &Vm, target: Value, key: Value) -> Option<Value> {
    let Some(object) = target.as_object() else {
        return Some(JsStr::of_unit(&vm.heap, read_unit(target, key)?).into());
    };
    let key = simple_key(vm, key)?;
    if let Some(index) = key.as_index() {
        return match object.kind() {
            Kind::MappedArguments => super::call::arguments::read_mapped(object, index),
            Kind::Ordinary | Kind::Arguments | Kind::Array => object.elements()?.get(index),
            _ => typed_array::read_any(object, index as i32),
        };
    }
    if !is_dictionary(object, key) {
        return vm.shared_cache.read(target, key);
    }
    match object.shape().find(key) {
        Some((slot, attributes)) => attributes.is_plain().then(|| object.slot_value(slot)),
        None => inherits_nothing(object, key).then_some(Value::UNDEFINED),
    }
}

/// Does any assignment that needs no script and cannot fail. It gives `None` for any other, and changes nothing.
#[inline(never)]
pub fn write_any(vm: &Vm, target: Value, key: Value, value: Value) -> Option<()> {
    let object = target.as_object()?;
    let key = simple_key(vm, key)?;
    let stored = if let Some(index) = key.as_index() {
        if !matches!(object.kind(), Kind::Ordinary | Kind::Arguments | Kind::Array) {
            return typed_array::write_any(object, index as i32, value);
        }
        let elements = object.elements().filter(|_| !object.shape().flags().contains(ShapeFlags::FROZEN))?;
        elements.field(vm, index).filter(|field| !field.get().is_hole())?.store(elements.owner(), value)
    } else if is_dictionary(object, key) {
        return match object.shape().find(key) {
            Some((slot, attributes)) => attributes.is_plainly_writable().then(|| object.set_slot_value(slot, value)),
            None => (object.ordinary_is_extensible() && inherits_nothing(object, key))
                .then(|| object.add(vm, key, value, Attributes::ALL)),
        };
    } else {
        vm.shared_cache.write(target, key, value)?
    };
    stored.finish();
    Some(())
}

/// Does the part of a key's conversion that can run script, so that the key can be used twice.
pub fn settle_key(vm: &mut Vm, key: Value) -> JsResult<Value> {
    key.to_primitive(vm, Hint::String)
}

/// [`settle_key`], after throwing if `object` is `null` or `undefined`.
pub fn settle_key_of(vm: &mut Vm, object: Value, key: Value) -> JsResult<Value> {
    if object.is_nullish() {
        object.property_base(vm, key_for_message(vm, key))?;
    }
    settle_key(vm, key)
}
