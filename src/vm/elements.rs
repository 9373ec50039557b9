//! The slow paths of computed properties, and their cache.

use std::cell::Cell;

use super::caches::{self, GetCache, ShapeGuard};
use super::calls;
use super::dispatch::states::{GetElement, SetElement};
use super::properties::{self, Strictness};
use super::site::{Flow, Site};
use crate::heap::Stored;
use crate::runtime::convert::Hint;
use crate::runtime::prelude::*;
use crate::runtime::protector::Validity;
use crate::runtime::shape::ShapeFlags;
use crate::runtime::typed_array::{self, element};

/// A site that has changed its state this often takes the one that handles everything.
const MAX_CHANGES: u8 = 3;

/// The shape of plain arrays, and that their holes are empty.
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
        let (array, index) = (self.array(object)?, key.as_int()?);
        array.get(index as u32).or_else(|| self.holes_are_empty().filter(|()| index >= 0).map(|()| Value::UNDEFINED))
    }

    #[inline(always)]
    pub fn write_dense(&self, object: Value, key: Value, value: Value) -> Option<Stored> {
        let (array, index) = (self.array(object)?, key.as_int()? as u32);
        let field = array.field(index)?;
        if !field.get().is_hole() {
            return Some(field.store(array.owner(), value));
        }
        self.holes_are_empty()?;
        array.try_store(index, value)
    }

    /// Fills the cache if `object` is a plain array. Tells whether it was for another shape before.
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

/// Calls a function of `typed_array` for the element type of `$kind`.
macro_rules! with_element {
    ($kind:expr, $function:ident $arguments:tt) => {
        match $kind {
            Kind::Int8Array => typed_array::$function::<element::Int8> $arguments,
            Kind::Uint8Array => typed_array::$function::<element::Uint8> $arguments,
            Kind::Uint8ClampedArray => typed_array::$function::<element::Uint8Clamped> $arguments,
            Kind::Int16Array => typed_array::$function::<element::Int16> $arguments,
            Kind::Uint16Array => typed_array::$function::<element::Uint16> $arguments,
            Kind::Int32Array => typed_array::$function::<element::Int32> $arguments,
            Kind::Uint32Array => typed_array::$function::<element::Uint32> $arguments,
            Kind::Float32Array => typed_array::$function::<element::Float32> $arguments,
            Kind::Float64Array => typed_array::$function::<element::Float64> $arguments,
            _ => None,
        }
    };
}

fn is_name(key: Value) -> bool {
    key.is_string() || key.as_symbol().is_some()
}

/// An object with a shape of its own is likely a table with too many keys to be worth caching.
fn shares_names(object: Value) -> bool {
    object.as_object().is_some_and(|object| !object.shape().is_unique())
}

pub fn get(vm: &mut Vm, site: Site, object: Value, key: Value, cache: &ElementCache) -> JsResult<Flow> {
    if vm.caches() && !site.is_in(vm, GetElement::Mixed) {
        let mut refilled = None;
        let wanted = match (object.as_cell().map(|cell| cell.kind()), key.as_int()) {
            (Some(Kind::String), Some(_)) => GetElement::Character,
            (Some(Kind::Array | Kind::Arguments), Some(index))
                if object.as_dense().and_then(|dense| dense.get(index as u32)).is_some() =>
            {
                GetElement::Dense
            }
            (Some(Kind::Array), Some(_)) => {
                refilled = cache.fill(vm, object);
                refilled.map_or(GetElement::Dense, |_| GetElement::Holey)
            }
            (Some(Kind::Arguments), Some(_)) => GetElement::Dense,
            (Some(kind), Some(_)) => typed_state!(GetElement, kind),
            _ if is_name(key) && shares_names(object) => GetElement::Named,
            _ => GetElement::Mixed,
        };
        cache.adapt(vm, site, wanted, refilled == Some(true), GetElement::Mixed);
    }
    let key = if object.is_nullish() { quiet_key(vm, key) } else { key.to_key(vm)? };
    if let Some(value) = object.string_property(vm, key).or_else(|| vm.shared_cache.read(object, key)) {
        return Ok(value.into());
    }
    let base = object.property_base(vm, key)?;
    let found = base.lookup(vm, key);
    if vm.caches()
        && key.as_index().is_none()
        && shares_names(object)
        && found.accessor().is_none()
        && let Some(entry) = GetCache::describe(vm, base, &found)
    {
        vm.shared_cache.learn_read(key, &entry);
    }
    properties::read(vm, site, found, key, object)
}

/// A key for the message about a missing object, which is thrown before the real key may be converted.
pub fn quiet_key(vm: &Vm, key: Value) -> Key {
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
            let refilled = key.as_int().and_then(|_| cache.fill(vm, target));
            let wanted = match (target.as_object(), key.as_int()) {
                _ if refilled.is_some() => SetElement::Dense,
                (Some(object), Some(_)) => typed_state!(SetElement, object.kind()),
                _ if is_name(key) && shares_names(target) => SetElement::Named,
                _ => SetElement::Mixed,
            };
            cache.adapt(vm, site, wanted, refilled == Some(true), SetElement::Mixed);
        }
        if let (Some(array), Some(index)) =
            (target.as_object().and_then(|object| object.as_plain_array(vm)), key.as_exact_int())
            && index as usize <= array.len().min(Dense::MAX_CAPACITY - 1)
        {
            array.set(vm, index as usize, value);
            return Ok(().into());
        }
    }
    let key = if target.is_nullish() { quiet_key(vm, key) } else { key.to_key(vm)? };
    let Some(object) = target.as_object() else {
        return properties::set_on_primitive(vm, target, key, value, strictness);
    };
    if let Some(next) = vm.shared_cache.pending_addition(target, key) {
        object.append(vm, next, value);
        return Ok(().into());
    }
    let found = object.lookup(vm, key);
    if let Some(setter) = found.accessor().and_then(|accessor| accessor.setter().as_object()) {
        return calls::call_accessor(vm, site.resume(), setter, target, [value]);
    }
    let (done, entry) = caches::set_and_describe(vm, object, found, key, value)?;
    if let Some(entry) = entry.filter(|_| shares_names(target)) {
        vm.shared_cache.learn_write(key, &entry);
    }
    strictness.check(vm, done, target, key).map(Flow::from)
}

#[inline(always)]
pub fn read_character(string: Value, key: Value) -> Option<Value> {
    let unit = string.as_string()?.flat_chars()?.get(key.as_int()? as usize)?;
    Some(JsStr::character(u8::try_from(unit).ok()?).into())
}

/// Any read that needs neither script nor allocation; or else the hole.
#[inline(never)]
pub fn read_any(vm: &Vm, target: Value, key: Value) -> Value {
    let read = || {
        let Some(object) = target.as_object() else { return read_character(target, key) };
        if let Some(index) = key.as_exact_int() {
            return match object.kind() {
                Kind::MappedArguments => super::arguments::read_mapped(object, index as u32),
                kind if kind.is_typed_array() => with_element!(kind, read(target, index)),
                Kind::Ordinary | Kind::Arguments | Kind::Array => object.elements()?.get(index as u32),
                _ => None,
            };
        }
        let key = Key::if_interned(key)?;
        if object.kind() != Kind::Ordinary || !object.shape().is_unique() {
            return vm.shared_cache.read(target, key);
        }
        object
            .shape()
            .find(key)
            .filter(|(_, attributes)| attributes.is_plain())
            .map(|(slot, _)| object.slot_value(slot))
    };
    read().unwrap_or(Value::HOLE)
}

/// Any assignment that needs neither script nor allocation.
#[inline(never)]
pub fn write_any(vm: &Vm, target: Value, key: Value, value: Value) -> Option<()> {
    let object = target.as_object()?;
    let stored = if let Some(index) = key.as_exact_int() {
        if !matches!(object.kind(), Kind::Ordinary | Kind::Arguments | Kind::Array) {
            return with_element!(object.kind(), write(target, index, value));
        }
        let elements = object.elements().filter(|_| !object.shape().flags().contains(ShapeFlags::FROZEN))?;
        elements.field(index as u32).filter(|field| !field.get().is_hole())?.store(elements.owner(), value)
    } else if object.kind() == Kind::Ordinary && object.shape().is_unique() {
        let (slot, _) = object.shape().find(Key::if_interned(key)?).filter(|found| found.1.is_plainly_writable())?;
        object.set_slot_value(slot, value);
        return Some(());
    } else {
        vm.shared_cache.write(target, Key::if_interned(key)?, value)?
    };
    stored.finish();
    Some(())
}

pub fn settle_key(vm: &mut Vm, key: Value) -> JsResult<Value> {
    key.to_primitive(vm, Hint::String)
}

pub fn settle_key_of(vm: &mut Vm, object: Value, key: Value) -> JsResult<Value> {
    if object.is_nullish() {
        object.property_base(vm, quiet_key(vm, key))?;
    }
    settle_key(vm, key)
}
