//! `process.env`. It is a copy, so that a script's changes stay in its engine.

use std::env;

use super::access;
use crate::builtins::date;
use crate::runtime::object::Exotic;
use crate::runtime::prelude::*;

pub(super) static ENV: Builtin = Builtin::special(|vm, prototype| {
    let variables = Object::with_payload(vm, prototype, Variables);
    if access::is_full(vm) {
        for (name, value) in env::vars_os() {
            let name = vm.string(&name.to_string_lossy());
            let value = vm.string(&value.to_string_lossy());
            variables.put(vm, name, value.into(), Attributes::ALL);
        }
    }
    variables
});

pub fn is_environment(object: Object) -> bool {
    object.payload::<Variables>().is_some()
}

/// Every value becomes a string as it is stored, and `TZ` sets the zone of local time.
struct Variables;
trace_fields!(Variables {});

impl Payload for Variables {
    const EXOTIC: Option<&'static dyn Exotic> = Some(&Variables);
}

impl Exotic for Variables {
    fn define_own_property(&self, vm: &mut Vm, object: Object, key: Key, mut descriptor: Descriptor) -> JsResult<bool> {
        let mut text = None;
        if let Some(value) = descriptor.value {
            text = Some(value.to_string(vm)?);
            descriptor.value = text.map(Value::from);
        }
        let is_defined = object.ordinary_define_own_property(vm, key, descriptor)?;
        if is_defined
            && key == "TZ".key(vm)
            && let Some(text) = text
        {
            date::set_zone(vm, Some(text.to_rust(vm)));
        }
        Ok(is_defined)
    }

    fn delete(&self, vm: &mut Vm, object: Object, key: Key) -> JsResult<bool> {
        let Some(property) = object.ordinary_get_own_property(vm, key)? else { return Ok(true) };
        let is_deleted = property.attributes().is_configurable() && object.ordinary_delete(vm, key);
        if is_deleted && key == "TZ".key(vm) {
            date::set_zone(vm, None);
        }
        Ok(is_deleted)
    }
}
