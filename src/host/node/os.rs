//! `native/os`: facts about the machine.

use std::thread;

use super::access::guarded;
use super::arguments::integer_argument;
use super::export;
use super::fs::failure;
use crate::host::record;
use crate::platform::files::errors;
use crate::platform::system;
use crate::runtime::prelude::*;

pub static MODULE: Builtin = Builtin::object().with(&[
    export("errors", 0, known_errors),
    guarded!(Machine, "availableParallelism", 0, |_, _| Ok(thread::available_parallelism()
        .map_or(1, usize::from)
        .into())),
    guarded!(Machine, "cpus", 0, processors),
    guarded!(Machine, "freemem", 0, |_, _| Ok(Value::number(system::free_memory() as f64))),
    guarded!(Machine, "getPriority", 1, priority),
    guarded!(Machine, "loadavg", 0, |vm, _| Ok(vm.new_array(&system::load_averages().map(Value::number)).into())),
    guarded!(Machine, "names", 0, names),
    guarded!(Machine, "setPriority", 2, set_priority),
    guarded!(Machine, "totalmem", 0, |_, _| Ok(Value::number(system::total_memory() as f64))),
    guarded!(Machine, "uptime", 0, |_, _| Ok(Value::number(system::uptime()))),
    guarded!(Machine, "userInfo", 0, user),
]);

/// `errors()`: the `[number, name, description]` of each of the system's errors.
fn known_errors(vm: &mut Vm, _: Call) -> JsResult<Value> {
    let list = vm.new_array(&[]);
    for known in errors::KNOWN {
        let entry = [Value::int(known.number), vm.string(known.name).into(), vm.string(known.description).into()];
        list.push(vm, vm.new_array(&entry).into());
    }
    Ok(list.into())
}

fn names(vm: &mut Vm, _: Call) -> JsResult<Value> {
    let names = vm.new_object();
    for (name, text) in system::names() {
        names.put(vm, name, vm.string(&text).into(), Attributes::ALL);
    }
    Ok(names.into())
}

fn processors(vm: &mut Vm, _: Call) -> JsResult<Value> {
    let list = vm.new_array(&[]);
    for processor in system::processors() {
        let [user, nice, system, idle, interrupts] = processor.milliseconds.map(Value::number);
        let times = record(vm, [("user", user), ("nice", nice), ("sys", system), ("idle", idle), ("irq", interrupts)]);
        let model = vm.string(&processor.model).into();
        let speed = Value::number(processor.megahertz);
        list.push(vm, record(vm, [("model", model), ("speed", speed), ("times", times.into())]).into());
    }
    Ok(list.into())
}

fn user(vm: &mut Vm, _: Call) -> JsResult<Value> {
    let account = system::account().map_err(|error| failure(vm, &error, "uv_os_get_passwd", &[]))?;
    let fields = [
        ("uid", system::identity().effective_user.into()),
        ("gid", account.group.into()),
        ("username", vm.string(&account.name).into()),
        ("homedir", vm.string(&account.home).into()),
        ("shell", vm.string(&account.shell).into()),
    ];
    Ok(record(vm, fields).into())
}

fn process_argument(vm: &Vm, value: Value) -> JsResult<u32> {
    Ok(integer_argument(vm, value, "pid", 0..=i32::MAX.into())? as u32)
}

fn priority(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let priority = system::priority(process_argument(vm, call.arg(0))?);
    priority.map(Value::int).map_err(|error| failure(vm, &error, "uv_os_getpriority", &[]))
}

fn set_priority(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let process = process_argument(vm, call.arg(0))?;
    let priority = integer_argument(vm, call.arg(1), "priority", -20..=19)? as i32;
    system::set_priority(process, priority).map_err(|error| failure(vm, &error, "uv_os_setpriority", &[]))?;
    Ok(Value::UNDEFINED)
}
