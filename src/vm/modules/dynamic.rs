//! `import()` (ECMA-262, sec-import-calls).

use super::failure::Asker;
use super::{load, run_when_fetched};
use crate::bytecode::{ErrorKind, ModuleRequest, Phase, Source, Text};
use crate::runtime::prelude::*;
use crate::runtime::promise::Promise;
use crate::runtime::realm::Realm;

/// EvaluateImportCall (ECMA-262, sec-evaluate-import-call)
pub fn import_call(vm: &mut Vm, specifier: Value, options: Value, phase: Phase) -> JsResult<Value> {
    Promise::attempt(vm, |vm, promise| {
        let specifier = specifier.to_string(vm)?;
        let specifier = text(vm, specifier);
        let request = ModuleRequest { specifier, attributes: attributes(vm, options)?, phase };
        load::check_attributes(vm, vm.realm(), &request, ErrorKind::Type)?;
        start(vm, vm.realm(), &request)?.forward_to(vm, promise);
        Ok(())
    })
}

/// Imports a module into another realm than the running one. The promise is fulfilled with its namespace.
pub fn import_into(vm: &mut Vm, realm: Gc<Realm>, specifier: JsStr) -> JsResult<Promise> {
    let request = ModuleRequest { specifier: text(vm, specifier), attributes: Vec::new(), phase: Phase::Evaluation };
    start(vm, realm, &request)
}

fn start(vm: &mut Vm, realm: Gc<Realm>, request: &ModuleRequest) -> JsResult<Promise> {
    let source = vm.running_source();
    let referrer = source.as_deref().map_or("", Source::referrer).to_owned();
    let asker = Asker { specifier: request.specifier.to_string(), referrer, declared_in: None };
    let fetched = load::imported_module(vm, realm, request, asker)?;
    Ok(run_when_fetched(vm, fetched, request.phase))
}

fn text(vm: &Vm, string: JsStr) -> Text {
    Text::from_units(&string.chars(vm).to_utf16())
}

/// The entries of `options.with`.
fn attributes(vm: &mut Vm, options: Value) -> JsResult<Vec<(Text, Text)>> {
    let Some(options) = optional_object(vm, options, "second argument")? else { return Ok(Vec::new()) };
    let with = options.get(vm, "with")?;
    let Some(with) = optional_object(vm, with, "'with' option")? else { return Ok(Vec::new()) };
    // Every value is read before any is checked.
    let mut entries = Vec::new();
    for key in with.own_keys(vm)?.iter() {
        if let Some(name) = key.to_value(vm).as_string()
            && with.own_attributes(vm, key)?.is_some_and(Attributes::is_enumerable)
        {
            let value = with.get(vm, key)?.as_string();
            entries.push((text(vm, name), value.map(|value| text(vm, value))));
        }
    }
    let mut attributes = Vec::new();
    for (name, value) in entries {
        let Some(value) = value else {
            return Err(vm.type_error(format!("The import attribute '{name}' is not a string")));
        };
        attributes.push((name, value));
    }
    Ok(attributes)
}

/// `None` for `undefined`, and a `TypeError` that names `what` for any other value that is not an object.
fn optional_object(vm: &Vm, value: Value, what: &str) -> JsResult<Option<Object>> {
    if value.is_undefined() || value.is_object() {
        return Ok(value.as_object());
    }
    Err(vm.type_error(format!("The {what} of import() is not an object")))
}
