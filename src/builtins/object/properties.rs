//! Reading and listing properties, for the built-ins that do so in bulk.

use crate::runtime::prelude::*;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum KeyTypes {
    Strings,
    All,
}

/// EnumerableOwnProperties, for keys (ECMA-262, sec-enumerableownproperties). The list must not be changed.
pub fn enumerable_keys(vm: &mut Vm, object: Object) -> JsResult<List<Key>> {
    if object.is_record(vm) {
        return Ok(object.shape().enumerable_keys(vm));
    }
    let listed = List::new(vm);
    let hides_nothing = object.kind() == Kind::Ordinary
        && vm.specialises()
        && object.shape().properties().all(|(.., attributes)| attributes.is_enumerable());
    for key in object.own_keys(vm)?.iter().filter(|key| key.as_symbol().is_none()) {
        vm.poll()?;
        if hides_nothing || object.own_attributes(vm, key)?.is_some_and(Attributes::is_enumerable) {
            listed.push(vm, key);
        }
    }
    Ok(listed)
}

/// Calls `visit` with each own property that is still enumerable when its turn comes.
#[inline]
pub fn for_each_enumerable(
    vm: &mut Vm,
    object: Object,
    types: KeyTypes,
    mut visit: impl FnMut(&mut Vm, Key, Value) -> JsResult<()>,
) -> JsResult<()> {
    let shape = object.shape();
    let is_wanted = |key: &Key| types == KeyTypes::All || key.as_symbol().is_none();
    // A shared shape never changes, so it serves as the list of keys, unless a symbol is out of its turn.
    if object.is_record(vm) && !shape.is_unique() && shape.properties().all(|(_, key, _)| key.as_atom().is_some()) {
        for (slot, key, attributes) in shape.properties() {
            let value = match object.shape() == shape && attributes.is_plain() {
                true => attributes.is_enumerable().then(|| object.slot_value(slot)),
                false => get_if_enumerable(vm, object, key)?,
            };
            value.map_or(Ok(()), |value| visit(vm, key, value))?;
        }
        return Ok(());
    }
    for key in object.own_keys(vm)?.iter().filter(is_wanted) {
        vm.poll()?;
        get_if_enumerable(vm, object, key)?.map_or(Ok(()), |value| visit(vm, key, value))?;
    }
    Ok(())
}

fn get_if_enumerable(vm: &mut Vm, object: Object, key: Key) -> JsResult<Option<Value>> {
    object.own_attributes(vm, key)?.is_some_and(Attributes::is_enumerable).then(|| object.get(vm, key)).transpose()
}
