//! Globals that the web defines and every runtime has. None of them reaches files or the network.

mod base64;
mod clone;
pub(super) mod crypto;
pub(super) mod decoder;
pub(super) mod encoding;
pub(super) mod performance;
pub(super) mod url;

use super::inspect::custom_key;
use super::library::{self, Deferred};
use crate::bytecode::ErrorKind;
use crate::runtime::prelude::*;
use crate::vm::modules::LoadFailure;

pub(super) static GLOBALS: &[(&str, &Builtin)] = &[
    ("atob", &base64::ATOB),
    ("btoa", &base64::BTOA),
    ("crypto", &crypto::CRYPTO),
    ("fetch", &FETCH),
    ("performance", &performance::PERFORMANCE),
    ("structuredClone", &clone::STRUCTURED_CLONE),
    ("TextDecoder", &decoder::DECODER),
    ("TextEncoder", &encoding::ENCODER),
    ("URL", &url::CONSTRUCTOR),
    ("URLSearchParams", &url::search_params::CONSTRUCTOR),
];

/// There is no network. It is here to say so.
static FETCH: Builtin =
    Builtin::function("fetch", 1, |vm, call| library::forward(vm, call, "internal/absent", "fetch"));

/// The globals that are written in JavaScript.
pub(super) static DEFERRED_GLOBALS: &[Deferred] = &[
    Deferred { name: "AbortController", module: "internal/abort" },
    Deferred { name: "AbortSignal", module: "internal/abort" },
    Deferred { name: "Blob", module: "internal/blob" },
    Deferred { name: "ByteLengthQueuingStrategy", module: "internal/web_streams/common" },
    Deferred { name: "CountQueuingStrategy", module: "internal/web_streams/common" },
    Deferred { name: "CryptoKey", module: "internal/crypto/web_keys" },
    Deferred { name: "CustomEvent", module: "internal/event_target" },
    Deferred { name: "DOMException", module: "internal/dom_exception" },
    Deferred { name: "Event", module: "internal/event_target" },
    Deferred { name: "EventTarget", module: "internal/event_target" },
    Deferred { name: "File", module: "internal/blob" },
    Deferred { name: "MessageChannel", module: "internal/messaging" },
    Deferred { name: "MessageEvent", module: "internal/messaging" },
    Deferred { name: "MessagePort", module: "internal/messaging" },
    Deferred { name: "ReadableStream", module: "internal/web_streams/readable" },
    Deferred { name: "ReadableStreamDefaultController", module: "internal/web_streams/readable" },
    Deferred { name: "ReadableStreamDefaultReader", module: "internal/web_streams/readable" },
    Deferred { name: "TextDecoderStream", module: "internal/web_streams/transform" },
    Deferred { name: "TextEncoderStream", module: "internal/web_streams/transform" },
    Deferred { name: "TransformStream", module: "internal/web_streams/transform" },
    Deferred { name: "TransformStreamDefaultController", module: "internal/web_streams/transform" },
    Deferred { name: "WritableStream", module: "internal/web_streams/writable" },
    Deferred { name: "WritableStreamDefaultController", module: "internal/web_streams/writable" },
    Deferred { name: "WritableStreamDefaultWriter", module: "internal/web_streams/writable" },
];

/// `native/web`: the globals that are written in Rust, for the library.
pub(super) static MODULE: Builtin = Builtin::object().with(&[
    Member::link("atob", &base64::ATOB),
    Member::link("btoa", &base64::BTOA),
    Member::link("cloneHooks", &clone::HOOKS),
    Member::link("crypto", &crypto::CRYPTO),
    Member::link("performance", &performance::PERFORMANCE),
    Member::link("structuredClone", &clone::STRUCTURED_CLONE),
    Member::link("TextDecoder", &decoder::DECODER),
    Member::link("TextEncoder", &encoding::ENCODER),
    Member::link("URL", &url::CONSTRUCTOR),
    Member::link("URLSearchParams", &url::search_params::CONSTRUCTOR),
]);

/// Throws unless the call has an argument for each of `names`. An explicit `undefined` counts as one.
fn require_arguments(vm: &Vm, call: Call, names: &[&str]) -> JsResult<()> {
    if call.args().len() >= names.len() {
        return Ok(());
    }
    let noun = if names.len() == 1 { "argument" } else { "arguments" };
    let message = format!("The \"{}\" {noun} must be specified", names.join("\" and \""));
    Err(coded_error(vm, ErrorKind::Type, "ERR_MISSING_ARGS", &message))
}

/// The attributes of an interface's accessor, which Web IDL makes enumerable.
const ATTRIBUTE: Attributes = Attributes::CONFIGURABLE.union(Attributes::ENUMERABLE);

/// A method of an interface, which is enumerable too.
const fn operation(name: &'static str, length: u8, function: fn(&mut Vm, Call) -> JsResult<Value>) -> Member {
    Member::method(name, length, function).attributes(Attributes::ALL)
}

fn add_custom_inspect(vm: &Vm, prototype: Object, show: fn(&mut Vm, Call) -> JsResult<Value>) {
    prototype.put(vm, custom_key(vm), vm.new_closure(0, show, Value::UNDEFINED).into(), Attributes::HIDDEN);
}

/// What the console shows in place of a `T`: an object of its class that has these attributes as plain properties.
fn show_attributes<T: Payload>(vm: &mut Vm, value: Value, names: &[&'static str]) -> JsResult<Value> {
    let Some((object, _)) = value.with_payload::<T>() else { return Ok(value) };
    let prototype = object.get_prototype_of(vm)?;
    let shown = vm.new_object_with_prototype(prototype);
    for &name in names {
        let value = object.get(vm, name)?;
        shown.put(vm, name, value, Attributes::ALL);
    }
    Ok(shown.into())
}

fn dom_exception(vm: &mut Vm, name: Value, message: Value) -> JsResult<Object> {
    let class = library::export_of(vm, "internal/dom_exception", "DOMException")?.require_constructor(vm)?;
    class.construct(vm, &[message, name], class)
}

/// Throws a `DOMException`.
fn dom_error(vm: &mut Vm, name: &str, message: &str) -> Thrown {
    let name = vm.string(name).into();
    let message = vm.string(message).into();
    dom_exception(vm, name, message).map_or_else(|thrown| thrown, |exception| vm.throw(exception.into()))
}

/// Throws an error with the `code` that node gives it.
pub(super) fn coded_error(vm: &Vm, kind: ErrorKind, code: &str, message: &str) -> Thrown {
    LoadFailure::throw(vm, vm.realm(), kind, message, Some(code))
}
