//! Module namespace exotic objects (ECMA-262, sec-module-namespace-exotic-objects).

use rustc_hash::FxHashMap;

use super::Module;
use super::link::{Resolution, ResolveSet, Resolved};
use crate::bytecode::{Phase, Text};
use crate::runtime::context::Variable;
use crate::runtime::object::Exotic;
use crate::runtime::prelude::*;
use crate::vm::ops::variable;

struct Namespace {
    /// This module keeps alive every module that `exports` refers to.
    module: Gc<Module>,
    /// The keys of `exports`, in the order of their code units.
    names: List<Key>,
    exports: FxHashMap<Key, Resolved>,
    phase: Phase,
}
trace_fields!(Namespace { module, names });

impl Payload for Namespace {
    const SLOTS: u8 = 1;
    const EXOTIC: Option<&'static dyn Exotic> = Some(&Exports);
}

impl Namespace {
    /// IsSymbolLikeNamespaceKey. A promise looks for `then`, which must not evaluate a deferred module.
    fn is_symbol_like(&self, key: Key) -> bool {
        key.as_symbol().is_some() || self.phase == Phase::Defer && key == keys::THEN
    }

    fn evaluate_if_deferred(&self, vm: &mut Vm) -> JsResult<()> {
        if self.phase == Phase::Defer { self.module.evaluate_now(vm) } else { Ok(()) }
    }
}

impl Gc<Module> {
    /// GetModuleNamespace (ECMA-262, sec-getmodulenamespace)
    pub(super) fn namespace(self, vm: &Vm) -> JsResult<Object> {
        self.namespace_in(vm, &self.namespace, Phase::Evaluation)
    }

    pub(super) fn deferred_namespace(self, vm: &Vm) -> JsResult<Object> {
        self.namespace_in(vm, &self.deferred_namespace, Phase::Defer)
    }

    /// The namespace that `field` holds, which is made if it is not there yet.
    fn namespace_in(self, vm: &Vm, field: &Field<Option<Object>>, phase: Phase) -> JsResult<Object> {
        if let Some(namespace) = field.get() {
            return Ok(namespace);
        }
        let mut namespace = Namespace { module: self, names: List::new(vm), exports: FxHashMap::default(), phase };
        for name in self.exported_names(vm) {
            let key = name.chars().key(vm);
            if !namespace.is_symbol_like(key)
                && let Resolution::Found(resolved) = self.resolve_export(vm, &name, &mut ResolveSet::default())?
            {
                namespace.names.push(vm, key);
                namespace.exports.insert(key, resolved);
            }
        }
        let object = Object::with_payload(vm, None, namespace);
        let tag = if phase == Phase::Defer { "Deferred Module" } else { "Module" };
        object.add(vm, keys::SYMBOL_TO_STRING_TAG, vm.string(tag).into(), Attributes::NONE);
        object.ordinary_prevent_extensions(vm);
        // A cache of an export tells one namespace from another by its shape.
        object.make_unique(vm);
        field.set(self, Some(object));
        Ok(object)
    }

    /// GetExportedNames (ECMA-262, sec-getexportednames), sorted. The names may include a `default` that comes from an
    /// `export *`, and that will not resolve.
    pub(super) fn exported_names(self, vm: &Vm) -> Vec<Text> {
        let modules = self.reachable(vm, |_| true, Self::star_exports);
        let mut names: Vec<Text> = Vec::new();
        for module in modules.iter() {
            names.extend(module.exports.keys().cloned());
        }
        names.sort_unstable_by(|a, b| a.chars().iter().cmp(b.chars().iter()));
        names.dedup();
        names
    }
}

/// The binding that a namespace object exports under `key`.
fn export(vm: &mut Vm, object: Object, key: Key) -> JsResult<Option<Resolved>> {
    let Some(namespace) = object.payload::<Namespace>().filter(|namespace| !namespace.is_symbol_like(key)) else {
        return Ok(None);
    };
    namespace.evaluate_if_deferred(vm)?;
    Ok(namespace.exports.get(&key).copied())
}

/// The variable that `object` exports under `key`, if it is a namespace whose reading evaluates nothing.
pub fn exported_variable(object: Object, key: Key) -> Option<Variable> {
    let namespace = object.payload::<Namespace>().filter(|namespace| namespace.phase == Phase::Evaluation)?;
    match *namespace.exports.get(&key)? {
        Resolved::Slot(module, slot) => Some(module.context.variable(slot)),
        Resolved::Whole(..) => None,
    }
}

fn read(vm: &Vm, resolved: Resolved, name: Key) -> JsResult<Value> {
    match resolved {
        Resolved::Slot(module, slot) => {
            module.context.variable(slot).get().present().ok_or_else(|| variable::dead_zone_error(vm, name))
        }
        Resolved::Whole(module, phase) => module.whole(vm, phase).map(Value::from),
    }
}

/// The object has no prototype and cannot be extended, so the ordinary methods are right for any key but an export's.
struct Exports;

impl Exotic for Exports {
    fn get_own_property(&self, vm: &mut Vm, object: Object, key: Key) -> JsResult<Option<Property>> {
        let Some(resolved) = export(vm, object, key)? else { return object.ordinary_get_own_property(vm, key) };
        let attributes = Attributes::WRITABLE | Attributes::ENUMERABLE;
        Ok(Some(Property::Data { value: read(vm, resolved, key)?, attributes }))
    }

    fn define_own_property(&self, vm: &mut Vm, object: Object, key: Key, descriptor: Descriptor) -> JsResult<bool> {
        let Some(resolved) = export(vm, object, key)? else {
            return object.ordinary_define_own_property(vm, key, descriptor);
        };
        let current = read(vm, resolved, key)?;
        Ok(descriptor.configurable != Some(true)
            && descriptor.enumerable != Some(false)
            && descriptor.writable != Some(false)
            && !descriptor.is_accessor()
            && descriptor.value.is_none_or(|value| value.same_value(vm, current)))
    }

    fn has_property(&self, vm: &mut Vm, object: Object, key: Key) -> JsResult<bool> {
        Ok(export(vm, object, key)?.is_some() || object.find_own(vm, key).is_some())
    }

    fn set(&self, _: &mut Vm, _: Object, _: Key, _: Value, _: Value) -> JsResult<bool> {
        Ok(false)
    }

    fn delete(&self, vm: &mut Vm, object: Object, key: Key) -> JsResult<bool> {
        Ok(export(vm, object, key)?.is_none() && object.ordinary_delete(vm, key))
    }

    fn own_keys(&self, vm: &mut Vm, object: Object) -> JsResult<List<Key>> {
        let symbols = object.ordinary_own_keys(vm)?;
        let Some(namespace) = object.payload::<Namespace>() else { return Ok(symbols) };
        namespace.evaluate_if_deferred(vm)?;
        Ok(List::from_iter(vm, namespace.names.iter().chain(symbols.iter())))
    }
}

#[cfg(feature = "web")]
pub fn is_namespace(object: Object) -> bool {
    object.payload::<Namespace>().is_some()
}
