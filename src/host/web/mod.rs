//! Globals that the web defines and every runtime has. None of them reaches files or the network.

mod base64;
mod clone;
mod crypto;
pub(super) mod decoder;
pub(super) mod encoding;
pub(super) mod performance;
mod search_params;
pub(super) mod url;

use super::library::Deferred;
use crate::builtins::error;
use crate::bytecode::ErrorKind;
use crate::runtime::prelude::*;

pub(super) static GLOBALS: &[(&str, &Builtin)] = &[
    ("atob", &base64::ATOB),
    ("btoa", &base64::BTOA),
    ("crypto", &crypto::CRYPTO),
    ("performance", &performance::PERFORMANCE),
    ("structuredClone", &clone::STRUCTURED_CLONE),
    ("TextDecoder", &decoder::DECODER),
    ("TextEncoder", &encoding::ENCODER),
    ("URL", &url::CONSTRUCTOR),
    ("URLSearchParams", &search_params::CONSTRUCTOR),
];

/// The globals that are written in JavaScript.
pub(super) static DEFERRED_GLOBALS: &[Deferred] = &[
    Deferred { name: "AbortController", module: "internal/abort" },
    Deferred { name: "AbortSignal", module: "internal/abort" },
    Deferred { name: "CustomEvent", module: "internal/event_target" },
    Deferred { name: "DOMException", module: "internal/dom_exception" },
    Deferred { name: "Event", module: "internal/event_target" },
    Deferred { name: "EventTarget", module: "internal/event_target" },
];

/// `native/web`: the globals that are written in Rust, for the library.
pub(super) static MODULE: Builtin = Builtin::object().with(&[
    Member::link("atob", &base64::ATOB),
    Member::link("btoa", &base64::BTOA),
    Member::link("crypto", &crypto::CRYPTO),
    Member::link("performance", &performance::PERFORMANCE),
    Member::link("structuredClone", &clone::STRUCTURED_CLONE),
    Member::link("TextDecoder", &decoder::DECODER),
    Member::link("TextEncoder", &encoding::ENCODER),
    Member::link("URL", &url::CONSTRUCTOR),
    Member::link("URLSearchParams", &search_params::CONSTRUCTOR),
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

/// Throws what the web would make a `DOMException`: an `Error` with this `name`.
fn dom_error(vm: &Vm, name: &str, message: &str) -> Thrown {
    let error = error::create(vm, vm.realm(), ErrorKind::Error, vm.string(message));
    error.put(vm, keys::NAME, vm.string(name).into(), Attributes::HIDDEN);
    vm.throw(error.into())
}

/// Throws an error with the `code` that node gives it.
pub(super) fn coded_error(vm: &Vm, kind: ErrorKind, code: &str, message: &str) -> Thrown {
    let message = &message[..message.floor_char_boundary(1 << 16)];
    let error = error::create(vm, vm.realm(), kind, vm.string(message));
    error.put(vm, "code", vm.string(code).into(), Attributes::ALL);
    vm.throw(error.into())
}
