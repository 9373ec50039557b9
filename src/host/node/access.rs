//! The one policy on what of the machine a script can reach. Every native function that reaches any of it asks here,
//! so the library's JavaScript needs no checks, and a mistake in it opens nothing.

use super::Node;
use crate::bytecode::ErrorKind;
use crate::host::web::coded_error;
use crate::runtime::prelude::*;

/// What a sandbox denies.
#[derive(Clone, Copy)]
pub enum Capability {
    Files,
    Children,
    Signals,
    Machine,
}

/// Whether the script is outside any sandbox.
pub fn is_full(vm: &Vm) -> bool {
    Node::of(vm).is_ok_and(|node| node.sandbox.is_none())
}

pub fn require(vm: &Vm, capability: Capability) -> JsResult<()> {
    if is_full(vm) {
        return Ok(());
    }
    let subject = match capability {
        Capability::Files => "files",
        Capability::Children => "child processes",
        Capability::Signals => "signals",
        Capability::Machine => "facts about the machine",
    };
    Err(coded_error(vm, ErrorKind::Error, "ERR_ACCESS_DENIED", &format!("The sandbox has no access to {subject}")))
}

/// A function of a module that needs a [`Capability`].
macro_rules! guarded {
    ($capability:ident, $name:literal, $length:literal, $function:expr) => {
        $crate::host::node::export($name, $length, |vm, call| {
            $crate::host::node::access::require(vm, $crate::host::node::access::Capability::$capability)?;
            let function: $crate::runtime::function::NativeFn = $function;
            function(vm, call)
        })
    };
}
pub(super) use guarded;
