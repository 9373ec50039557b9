//! `native/vm`: new realms, and scripts that are compiled from strings and run in any realm.

use std::cell::Cell;
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use super::arguments::{integer_argument, invalid_type, string_argument};
use super::export;
use crate::bytecode::{ErrorKind, Function, Source};
use crate::compiler;
use crate::host::record;
use crate::runtime::prelude::*;
use crate::runtime::realm::{Realm, RealmLocal};
use crate::vm::exec::interrupts::{Request, Termination};
use crate::vm::modules::{self, LoadFailure};

pub static NATIVE: Builtin = Builtin::object().with(&[
    export("compile", 6, compile),
    export("createRealm", 0, create_realm),
    export("loosen", 2, loosen),
    export("run", 3, run),
]);

struct RealmHandle(Gc<Realm>);
trace_fields!(RealmHandle { 0 });
impl Payload for RealmHandle {}

struct Compiled(Arc<Function>);
trace_fields!(Compiled {});
impl Payload for Compiled {}

/// When the time is up for the innermost run that has a timeout, or for one around it if that is sooner.
#[derive(Default)]
struct Deadline(Cell<Option<Instant>>);
trace_fields!(Deadline {});

static DEADLINE: RealmLocal<Deadline> = RealmLocal::new();

/// `createRealm()`: `{ realm, global }`, with only the language's own globals.
fn create_realm(vm: &mut Vm, _: Call) -> JsResult<Value> {
    let realm = Realm::new(vm);
    let handle = Object::with_payload(vm, None, RealmHandle(realm));
    Ok(record(vm, [("realm", handle.into()), ("global", realm.global().into())]).into())
}

fn realm_of(vm: &Vm, handle: Value) -> Gc<Realm> {
    handle.with_payload::<RealmHandle>().map_or(vm.realm(), |(_, handle)| handle.0)
}

/// `loosen(realm, name)`: makes configurable a global that a `var` or a function has declared.
fn loosen(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let global = realm_of(vm, call.arg(0)).global();
    let key = call.arg(1).to_string(vm)?.key(vm);
    if let Some(slot) = global.find_own(vm, key).filter(|slot| !slot.attributes.is_accessor()) {
        let value = slot.peek(vm).unwrap_or(Value::UNDEFINED);
        global.detach_global_cell(vm, slot);
        global.put(vm, key, value, Attributes::ALL);
    }
    Ok(Value::UNDEFINED)
}

/// `compile(text, filename, lineOffset, columnOffset, firstLine, lastLine)`. The last two go around the text, if given.
fn compile(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let text = call.arg(0).to_string(vm)?;
    let name = string_argument(vm, call.arg(1), "options.filename")?;
    let offsets = i64::from(i32::MIN)..=i64::from(i32::MAX);
    let lines = integer_argument(vm, call.arg(2), "options.lineOffset", offsets.clone())?;
    let columns = integer_argument(vm, call.arg(3), "options.columnOffset", offsets)?;
    vm.prepare_to_compile(text.len())?;
    let mut source = Source::from_chars(name, text.chars(vm)).moved_by(lines as i32, columns as i32);
    if let Some((first, last)) = call.arg(4).as_string().zip(call.arg(5).as_string()) {
        source = source.wrapped(&first.to_rust(vm), &last.to_rust(vm));
    }
    let maker = vm.users_site().map(|site| Arc::clone(&site.code.function.source));
    let source = Arc::new(source.made_by(Some(maker.as_deref().unwrap_or(&Source::new("_", "")))));
    let script =
        compiler::compile_script(Arc::clone(&source)).map_err(|error| modules::refuse_source(vm, &source, error))?;
    vm.note_compiled(&source, 0);
    Ok(Object::with_payload(vm, None, Compiled(script)).into())
}

/// `run(compiled, realm, timeout)`. Without a realm, it runs in this one.
fn run(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let Some((_, compiled)) = call.arg(0).with_payload::<Compiled>() else {
        return Err(invalid_type(vm, call.arg(0), "script", "a compiled script"));
    };
    let script = Arc::clone(&compiled.0);
    let realm = realm_of(vm, call.arg(1));
    if call.arg(2).is_undefined() {
        return vm.run_script(realm, script);
    }
    let milliseconds = integer_argument(vm, call.arg(2), "options.timeout", 1..=u32::MAX.into())?;
    within(vm, Duration::from_millis(milliseconds as u64), |vm| vm.run_script(realm, script))
}

/// Runs `work`, and stops it with an error that can be caught outside once it has taken `timeout`.
fn within(vm: &mut Vm, timeout: Duration, work: impl FnOnce(&mut Vm) -> JsResult<Value>) -> JsResult<Value> {
    let (done, waiting) = mpsc::channel::<()>();
    let interrupter = vm.embedder().and_then(|embedder| embedder.interrupter());
    let interrupter = interrupter.ok_or_else(|| vm.type_error("This engine cannot keep to a timeout"))?;
    let own = Instant::now() + timeout;
    let watch = move || {
        let has_expired = waiting.recv_timeout(timeout) == Err(mpsc::RecvTimeoutError::Timeout);
        if has_expired {
            interrupter.request(Request::TERMINATE);
        }
        has_expired
    };
    let watcher = thread::Builder::new().spawn(watch);
    let watcher = watcher.map_err(|error| vm.error(ErrorKind::Error, format!("Cannot keep the time: {error}")))?;
    let deadline = DEADLINE.get(vm);
    let outer = deadline.0.get();
    deadline.0.set(Some(outer.map_or(own, |outer| outer.min(own))));
    let result = work(vm);
    deadline.0.set(outer);
    drop(done);
    let has_expired = watcher.join().unwrap_or(false);
    if !has_expired || vm.termination().is_some_and(|reason| reason != Termination::Interrupted) {
        return result;
    }
    vm.terminate(Termination::Interrupted);
    vm.end_termination();
    // Whoever else has asked for a stop meanwhile must still get it.
    if vm.embedder().is_some_and(|embedder| embedder.is_interrupted()) || outer.is_some_and(|at| at <= Instant::now()) {
        return Err(vm.terminate(Termination::Interrupted));
    }
    let message = format!("Script execution timed out after {}ms", timeout.as_millis());
    Err(LoadFailure::throw(vm, vm.realm(), ErrorKind::Error, &message, Some("ERR_SCRIPT_EXECUTION_TIMEOUT")))
}
