//! The slow paths of strict types: `CheckType`, and the sites that define or assign a field which has an annotation.

use crate::bytecode::Constant;
use crate::runtime::annotation::SourceCheck;
use crate::runtime::object::Found;
use crate::runtime::prelude::*;
use crate::vm::link::caches::{CheckCache, SetCache};
use crate::vm::link::site::Site;

pub fn check_type(vm: &Vm, value: Value, check: &Constant, cache: &CheckCache) -> JsResult<Value> {
    if let Constant::Check(check) = check
        && let Some(site) = vm.running_site()
    {
        vm.require_type(value, check, &site.code.function.source)?;
        if vm.caches() && !check.accepted.thenables {
            cache.learn(value);
            vm.touch_code();
        }
    }
    Ok(value)
}

/// Whether the running code has been compiled under strict types.
#[inline]
pub fn is_strict(vm: &Vm) -> bool {
    vm.running_site().is_some_and(|site| site.code.function.source.annotations.is_some())
}

/// Adds the field `name` to `object` with its annotation, if it lacks the field, may have it, and a class declares it.
/// It tells whether it has.
#[cold]
pub fn define_field(vm: &Vm, object: Object, name: Key, value: Value) -> bool {
    let is_free = object.find_own(vm, name).is_none() && object.interceptor(vm, name).is_none();
    let adds = is_free && object.ordinary_is_extensible() && object.field_check(vm, name).is_some();
    if adds {
        object.add(vm, name, value, Attributes::ALL | Attributes::ANNOTATED);
    }
    adds
}

/// Assigns to the field `name`, if `found` is that of `object` and has an annotation, or if there is none yet and a class
/// declares it. It tells whether it has.
#[cold]
pub fn set_field(
    vm: &Vm,
    site: Site,
    object: Object,
    found: Found,
    name: Key,
    value: Value,
    cache: &SetCache,
) -> JsResult<bool> {
    let slot = match found {
        Found::Stored(holder, slot) if holder == object && slot.attributes.is_writable() => Some(slot),
        Found::Nowhere if object.ordinary_is_extensible() => None,
        _ => return Ok(false),
    };
    let Some(SourceCheck { source, check }) = object.field_check(vm, name) else { return Ok(false) };
    vm.require_type(value, &check, &source)?;
    let before = object.shape();
    let entry = match slot {
        Some(slot) => {
            slot.overwrite(value);
            SetCache::for_overwriting(object, slot)
        }
        None => {
            object.add(vm, name, value, Attributes::ALL | Attributes::ANNOTATED);
            let chain = vm.chain_validity(before.prototype).filter(|_| !before.is_unique());
            chain.and_then(|chain| SetCache::for_adding(object, before, Some(chain)))
        }
    };
    if let Some(entry) = entry.filter(|_| vm.caches()) {
        cache.learn_annotated(vm, site, &entry, &check.accepted, value);
    }
    Ok(true)
}

/// Whether an assignment that has found this may be for [`set_field`].
#[inline]
pub fn concerns(vm: &Vm, found: &Found) -> bool {
    match found {
        Found::Stored(_, slot) => slot.attributes.contains(Attributes::ANNOTATED),
        Found::Nowhere => is_strict(vm),
        Found::Exotic(..) => false,
    }
}
