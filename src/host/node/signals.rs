//! `native/signals`: sending signals and listening for them.

use std::cell::RefCell;
use std::collections::BTreeMap;

use super::access::guarded;
use super::export;
use super::fs::descriptors::{self, Descriptor};
use super::fs::failure;
use crate::host::console;
use crate::platform::files::{Blocking, errors};
use crate::platform::signals::{self, Listening};
use crate::runtime::prelude::*;
use crate::runtime::realm::RealmLocal;

pub static MODULE: Builtin = Builtin::object().with(&[
    Member::link("numbers", &NUMBERS),
    guarded!(Signals, "listen", 1, listen),
    guarded!(Signals, "send", 2, send),
    export("stopListening", 1, stop_listening),
]);

static NUMBERS: Builtin = Builtin::object().inheriting(None).finished_by(|vm, numbers| {
    for &(name, number) in signals::NAMES {
        numbers.put(vm, name, Value::int(number), Attributes::ENUMERABLE);
    }
});

#[derive(Default)]
struct Listened(RefCell<BTreeMap<i32, Listening>>);
trace_fields!(Listened {});

static LISTENED: RealmLocal<Listened> = RealmLocal::new();

/// `listen(number)`: a descriptor in which a byte arrives for each such signal.
fn listen(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let signal = call.arg(0).to_int32(vm)?;
    LISTENED.get(vm).0.borrow_mut().remove(&signal);
    let (listening, pipe) = signals::listen(signal).map_err(|error| failure(vm, &error, "uv_signal_start", &[]))?;
    LISTENED.get(vm).0.borrow_mut().insert(signal, listening);
    Ok(descriptors::add(vm, Descriptor::new(pipe, Blocking::Fails)))
}

fn stop_listening(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let signal = call.arg(0).to_int32(vm)?;
    LISTENED.get(vm).0.borrow_mut().remove(&signal);
    Ok(Value::UNDEFINED)
}

/// `send(pid, number)`: zero, or the negated number of an error.
fn send(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let process = call.arg(0).to_int32(vm)?;
    let signal = call.arg(1).to_int32(vm)?;
    // The signal may end this very process.
    console::flush(vm)?;
    Ok(Value::int(signals::send(process, signal).map_or_else(|error| -errors::number(&error), |()| 0)))
}
