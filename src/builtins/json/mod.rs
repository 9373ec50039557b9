//! `JSON` (ECMA-262, sec-json-object), with source text access and raw JSON.

mod cycle;
mod habits;
mod layout;
mod parse;
mod quote;
mod revive;
mod stringify;

use crate::runtime::object::Integrity;
use crate::runtime::prelude::*;

pub use self::parse::{parse_file, parse_text};
pub use self::stringify::stringify;

pub static JSON: Builtin = Builtin::object().with(&[
    Member::method("isRawJSON", 1, is_raw_json),
    Member::method("parse", 2, parse),
    Member::method("rawJSON", 1, raw_json),
    Member::method("stringify", 3, stringify),
    Member::tag("JSON"),
]);

/// `JSON.parse` (ECMA-262, sec-json.parse)
fn parse(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let text = call.arg(0).to_string(vm)?;
    match call.arg(1).as_callable() {
        Some(reviver) => revive::parse_and_revive(vm, text, reviver),
        None => parse_text(vm, text),
    }
}

/// `[[IsRawJSON]]`, and the text, which the object's frozen `rawJSON` property has too.
struct RawJson(JsStr);
trace_fields!(RawJson { 0 });

impl Payload for RawJson {
    const SLOTS: u8 = 1;
}

/// `JSON.isRawJSON` (ECMA-262, sec-json.israwjson)
fn is_raw_json(_: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(call.arg(0).with_payload::<RawJson>().is_some().into())
}

/// `JSON.rawJSON` (ECMA-262, sec-json.rawjson)
fn raw_json(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let text = call.arg(0).to_string(vm)?;
    if parse_text(vm, text)?.is_object() || text.chars(vm).trim().len() != text.len() {
        return Err(vm.syntax_error("Invalid value for JSON.rawJSON"));
    }
    let object = Object::with_payload(vm, None, RawJson(text));
    object.put(vm, "rawJSON", text.into(), Attributes::ALL);
    object.set_integrity_level(vm, Integrity::Frozen)?;
    Ok(object.into())
}

/// The object whose empty key holds the whole value, for a reviver or a replacer.
fn holder_of(vm: &Vm, value: Value) -> Object {
    let holder = vm.new_object();
    holder.put(vm, "", value, Attributes::ALL);
    holder
}
