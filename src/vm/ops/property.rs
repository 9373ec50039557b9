//! The slow paths of named properties. Each does the operation, and teaches its site to do it again.

use super::annotation;
use crate::runtime::intrinsics;
use crate::runtime::object::{Found, PendingGet};
use crate::runtime::prelude::*;
use crate::vm::exec::calls;
use crate::vm::exec::dispatch::states::{DefineField, GetProperty, SetProperty};
use crate::vm::link::caches::{self, Entry as _, GetCache, SetCache};
use crate::vm::link::site::{Flow, Site};
use crate::vm::modules;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strictness {
    Sloppy,
    Strict,
}

impl From<bool> for Strictness {
    fn from(strict: bool) -> Strictness {
        if strict { Strictness::Strict } else { Strictness::Sloppy }
    }
}

impl Strictness {
    /// The end of an assignment: one that was refused throws only in strict code.
    #[inline]
    pub fn check(self, vm: &Vm, done: bool, target: Value, key: Key) -> JsResult<()> {
        if done || self == Strictness::Sloppy { Ok(()) } else { Err(target.refusal(vm, key)) }
    }
}

pub fn get(vm: &mut Vm, site: Site, receiver: Value, name: Key, cache: &GetCache) -> JsResult<Flow> {
    // A cached getter comes here when its handler cannot enter it, as when it is a native function.
    if cache.matching(receiver).is_some()
        && site.is_in(vm, GetProperty::Getter)
        && let Some(getter) = cache.accessor(receiver).and_then(|accessor| accessor.getter().as_object())
    {
        return calls::call_accessor(vm, site.resume(), getter, receiver, []);
    }
    let is_megamorphic = site.is_in(vm, GetProperty::Megamorphic) || site.is_in(vm, GetProperty::AnyGetter);
    // What the site's own cache has no more place for goes through the shared one.
    let learns = vm.caches() && !is_megamorphic && cache.can_learn_special();
    if name == keys::LENGTH
        && let Some((length, state)) = own_length(receiver)
    {
        if learns {
            cache.learn_special(vm, site, state, &GetCache::default());
        }
        return Ok(Value::from(length).into());
    }
    let base = receiver.property_base(vm, name)?;
    let learns_string = learns && receiver.is_string();
    if !learns && let Some(getter) = vm.shared_cache.getter(base.into(), name).and_then(Value::as_object) {
        return calls::call_accessor(vm, site.resume(), getter, receiver, []);
    }
    if !receiver.is_object()
        && !learns_string
        && let Some(value) = vm.shared_cache.read(base.into(), name)
    {
        return Ok(value.into());
    }
    let is_original = vm.original(base, name).is_some();
    if is_original && (is_megamorphic || vm.is_in_library()) {
        return base.get_with_receiver(vm, name, receiver).map(Flow::from);
    }
    let found = base.lookup(vm, name);
    let shares = !receiver.is_object() || is_megamorphic || (!learns && found.accessor().is_some());
    if learns_string
        && let Found::Stored(_, slot) = found
        && slot.attributes.is_plain()
        && let Some(entry) = GetCache::for_strings(vm, base, slot)
    {
        cache.learn_special(vm, site, GetProperty::StringMethod, &entry);
    } else if shares {
        if !is_original {
            vm.shared_cache.learn(vm, base, name, &found);
        }
        if is_megamorphic && receiver.is_object() && found.accessor().is_none() {
            site.quicken(vm, GetProperty::Megamorphic);
        }
    } else if vm.caches() {
        teach_site(vm, site, base, name, &found, cache);
    }
    let pending = found.begin_get(vm);
    finish_get(vm, site, pending, name, receiver)
}

/// Has a site that is not megamorphic remember what it has found for `object`.
#[inline(always)]
fn teach_site(vm: &Vm, site: Site, object: Object, name: Key, found: &Found, cache: &GetCache) {
    let Some(entry) = GetCache::describe(vm, object, found) else {
        if let Some(entry) = describe_binding(object.into(), name, found) {
            cache.learn_special(vm, site, GetProperty::Binding, &entry);
        }
        return;
    };
    match found.accessor() {
        None => cache.learn(vm, site, &entry),
        Some(_) if is_typed_length(object, name, found) => {
            cache.learn_special(vm, site, GetProperty::TypedLength, &entry)
        }
        // The site stays free to take `TypedLength` later, which is faster than calling the getter of `length`.
        Some(_) if name == keys::LENGTH && object.kind().is_typed_array() => {}
        Some(accessor) if accessor.getter().is_object() => cache.learn_getter(vm, site, &entry),
        Some(_) => {}
    }
}

/// An entry for a property of `receiver` whose value is that of a variable.
fn describe_binding(receiver: Value, name: Key, found: &Found) -> Option<GetCache> {
    match *found {
        Found::Stored(holder, slot) if receiver == holder.into() => {
            let cell = slot.global_cell()?;
            GetCache::for_binding(holder, cell.into(), &cell.value)
        }
        Found::Exotic(holder, _) if receiver == holder.into() => {
            let variable = modules::exported_variable(holder, name)?;
            let (owner, field) = variable.field();
            GetCache::for_binding(holder, owner, field)
        }
        _ => None,
    }
}

/// The length of an array or a string, and the state that reads it.
#[inline(always)]
fn own_length(receiver: Value) -> Option<(usize, GetProperty)> {
    if let Some(array) = receiver.as_array() {
        return Some((array.len(), GetProperty::ArrayLength));
    }
    Some((receiver.as_string()?.len(), GetProperty::StringLength))
}

/// Whether a lookup found the built-in `length` getter, for a typed array whose view always has its true length.
fn is_typed_length(object: Object, name: Key, found: &Found) -> bool {
    let pristine = matches!(found, Found::Stored(_, slot) if slot.attributes.contains(Attributes::PRISTINE));
    name == keys::LENGTH && pristine && intrinsics::has_exact_view(object)
}

/// Finishes a read from a site. A getter runs in a frame of the VM stack, without the native stack.
#[inline(always)]
pub fn finish_get(vm: &mut Vm, site: Site, pending: PendingGet, key: Key, receiver: Value) -> JsResult<Flow> {
    if let PendingGet::Getter(getter) = pending
        && let Some(getter) = getter.as_object()
    {
        return calls::call_accessor(vm, site.resume(), getter, receiver, []);
    }
    pending.finish(vm, key, receiver).map(Flow::from)
}

pub fn set(
    vm: &mut Vm,
    site: Site,
    target: Value,
    name: Key,
    value: Value,
    strictness: Strictness,
    cache: &SetCache,
) -> JsResult<Flow> {
    let Some(object) = target.as_object() else { return set_on_primitive(vm, target, name, value, strictness) };
    if name == keys::LENGTH
        && let Some(array) = object.as_plain_array(vm)
        && let Some(length @ 0..) = value.as_int()
        && length as usize <= array.capacity()
    {
        array.resize(vm, length as u32);
        return Ok(().into());
    }
    let is_megamorphic = site.is_in(vm, SetProperty::Megamorphic);
    let pending =
        if is_megamorphic { vm.shared_cache.pending_addition(target, name) } else { cache.pending_addition(target) };
    if let Some(next) = pending.filter(|_| !site.is_in(vm, SetProperty::Annotated)) {
        object.append(vm, next, value);
        return Ok(().into());
    }
    let learns_setter = !is_megamorphic && cache.can_learn_setter();
    if !learns_setter && let Some(setter) = vm.shared_cache.setter(target, name) {
        return calls::call_accessor(vm, site.resume(), setter, target, [value]);
    }
    let found = object.lookup(vm, name);
    if annotation::concerns(vm, &found) && annotation::set_field(vm, site, object, found, name, value, cache)? {
        return Ok(().into());
    }
    if let Some(setter) = found.accessor().and_then(|accessor| accessor.setter().as_object()) {
        if !learns_setter && vm.original(object, name).is_none() {
            vm.shared_cache.learn(vm, object, name, &found);
        } else if learns_setter && vm.caches() && setter.kind() == Kind::Closure {
            cache.learn_setter(vm, site, object, &found);
        }
        return calls::call_accessor(vm, site.resume(), setter, target, [value]);
    }
    let (pending, entry) = caches::set_and_describe(vm, object, found, name, value);
    match entry {
        Some(entry) if is_megamorphic => vm.shared_cache.learn_write(name, &entry),
        Some(entry) if site.is_in(vm, SetProperty::Annotated) => {
            cache.add_to_entries(vm, &entry, false);
            vm.touch_code();
        }
        Some(entry) => {
            let is_special = site.is_in(vm, SetProperty::Setter) || site.is_in(vm, SetProperty::Number);
            site.quicken(vm, cache.learn(vm, &entry, is_special));
        }
        None => {}
    }
    let done = pending.finish(vm, name, value, target)?;
    strictness.check(vm, done, target, name).map(Flow::from)
}

pub fn set_on_primitive(vm: &mut Vm, target: Value, key: Key, value: Value, strictness: Strictness) -> JsResult<Flow> {
    if target.is_nullish() {
        return Err(vm.type_error(format!(
            "Cannot set properties of {} (setting '{}')",
            target.describe(vm),
            key.describe(vm)
        )));
    }
    let done = target.to_object(vm)?.set_with_receiver(vm, key, value, target)?;
    strictness.check(vm, done, target, key).map(Flow::from)
}

pub fn define(vm: &mut Vm, site: Site, target: Value, name: Key, value: Value, cache: &SetCache) -> JsResult<()> {
    let object = target.to_object(vm)?;
    if let Some(next) = cache.pending_addition(target) {
        object.append(vm, next, value);
        return Ok(());
    }
    let before = object.shape();
    let is_ordinary = object.interceptor(vm, name).is_none();
    if !(annotation::is_strict(vm) && annotation::define_field(vm, object, name, value)) {
        object.create_data_property_or_throw(vm, name, value)?;
    }
    if !is_ordinary || before.is_unique() || !vm.caches() {
        return Ok(());
    }
    let entry = if object.shape() == before {
        let slot = object.find_own(vm, name).filter(|slot| slot.attributes == Attributes::ALL);
        slot.and_then(|slot| SetCache::for_replacing(object, slot))
    } else {
        SetCache::for_adding(object, before, None)
    };
    match entry.map(|entry| cache.learn(vm, &entry, false)) {
        Some(SetProperty::Add) => site.quicken(vm, DefineField::Add),
        Some(SetProperty::Own) => site.quicken(vm, DefineField::Own),
        Some(SetProperty::Outside) => site.quicken(vm, DefineField::Outside),
        Some(_) if cache.is_polymorphic() => site.quicken(vm, DefineField::Polymorphic),
        _ => {}
    }
    Ok(())
}

pub fn delete(vm: &mut Vm, target: Value, key: Value, strictness: Strictness) -> JsResult<bool> {
    let object = target.to_object(vm)?;
    let key = key.to_key(vm)?;
    match strictness {
        Strictness::Strict => object.delete_property_or_throw(vm, key).map(|()| true),
        Strictness::Sloppy => object.delete(vm, key),
    }
}

pub fn check_coercible(vm: &Vm, value: Value) -> JsResult<()> {
    if value.is_nullish() {
        let subject = vm.describe_subject(value);
        return Err(vm.type_error(format!("Cannot destructure '{subject}' as it is {}.", value.describe(vm))));
    }
    Ok(())
}
