//! `process`. What needs the library is a native function that passes its call on, so that touching `process`, or
//! importing it, runs no script.

use std::env;
use std::path::{self, Path};
use std::sync::LazyLock;
use std::time::Instant;

use super::access::{self, guarded};
use super::arguments::{MAX_SAFE_INTEGER, integer_argument, invalid_type, string_argument};
use super::env::ENV;
use super::{Node, builtin_name, commonjs, export, fs, lifecycle, stdio};
use crate::bytecode::ErrorKind;
use crate::host::library::{self, Deferred};
use crate::host::{Host, console, record, string, strings, web};
use crate::platform::{self, system};
use crate::runtime::bigint::JsBigInt;
use crate::runtime::prelude::*;
use crate::vm::exec::interrupts::Termination;

/// The release of node whose behaviour the host follows.
macro_rules! node_version {
    () => {
        "26.0.0"
    };
}

const COMMAND_NAME: &str = "stampede";

/// The attributes of an accessor that stands for a plain property.
const LISTED: Attributes = Attributes::CONFIGURABLE.union(Attributes::ENUMERABLE);

/// A property that is worked out whenever it is read, until a script assigns to it.
macro_rules! computed {
    ($name:literal, $getter:expr) => {
        Member::accessor($name, $getter, |vm, call| replace(vm, call, $name)).attributes(LISTED)
    };
}

/// A method that is the export of the same name from one of the library's modules.
macro_rules! forwarded {
    ($module:literal, $name:literal) => {
        export($name, 0, |vm, call| library::forward(vm, call, $module, $name))
    };
}

macro_rules! emitter_methods {
    ($($name:literal)*) => { &[$(export($name, 0, |vm, call| call_as_emitter(vm, call, $name))),*] };
}

pub static PROCESS: Builtin = Builtin::object().inheriting(Some(&EMITTER)).with(&[
    Member::text("title", COMMAND_NAME).attributes(Attributes::ALL),
    Member::text("version", concat!("v", node_version!())).attributes(Attributes::ALL),
    Member::link("versions", &VERSIONS).attributes(Attributes::ALL),
    Member::text("arch", platform::PROCESSOR_NAME).attributes(Attributes::ALL),
    Member::text("platform", platform::SYSTEM_NAME).attributes(Attributes::ALL),
    Member::link("release", &RELEASE).attributes(Attributes::ALL),
    Member::link("features", &FEATURES).attributes(Attributes::ALL),
    Member::link("config", &CONFIG).attributes(Attributes::ALL),
    Member::link("argv", &ARGV).attributes(Attributes::ALL),
    Member::link("execArgv", &EXEC_ARGV).attributes(Attributes::ALL),
    Member::link("env", &ENV).attributes(Attributes::ALL),
    computed!("argv0", |vm, _| string(vm, &invoked_name(vm))),
    computed!("execPath", |vm, _| string(vm, &executable(vm))),
    computed!("mainModule", |vm, _| Ok(commonjs::main_module(vm))),
    computed!("pid", |vm, _| Ok(if access::is_full(vm) { std::process::id() } else { 0 }.into())),
    computed!("ppid", |vm, _| Ok(if access::is_full(vm) { system::parent_id() } else { 0 }.into())),
    computed!("stdin", |vm, _| stdio::stream(vm, &stdio::STDIN)),
    computed!("stdout", |vm, _| stdio::stream(vm, &stdio::STDOUT)),
    computed!("stderr", |vm, _| stdio::stream(vm, &stdio::STDERR)),
    Member::accessor("exitCode", exit_code, |vm, call| set_exit_code(vm, call.arg(0)).map(|()| Value::UNDEFINED)),
    Member::link("hrtime", &HRTIME).attributes(Attributes::ALL),
    Member::link("memoryUsage", &MEMORY_USAGE).attributes(Attributes::ALL),
    export("cwd", 0, |vm, _| string(vm, &current_folder(vm)?)),
    export("exit", 1, exit),
    export("getBuiltinModule", 1, get_builtin_module),
    export("nextTick", 1, next_tick),
    export("reallyExit", 1, end),
    export("uptime", 0, |vm, _| Ok(web::performance::uptime(vm).into())),
    guarded!(Signals, "abort", 0, abort),
    guarded!(Files, "chdir", 1, change_folder),
    guarded!(Files, "umask", 1, umask),
    guarded!(Machine, "getuid", 0, |_, _| Ok(system::identity().user.into())),
    guarded!(Machine, "geteuid", 0, |_, _| Ok(system::identity().effective_user.into())),
    guarded!(Machine, "getgid", 0, |_, _| Ok(system::identity().group.into())),
    guarded!(Machine, "getegid", 0, |_, _| Ok(system::identity().effective_group.into())),
    guarded!(Machine, "getgroups", 0, groups),
    guarded!(Machine, "resourceUsage", 0, resource_usage),
    forwarded!("internal/process/events", "hasUncaughtExceptionCaptureCallback"),
    forwarded!("internal/process/events", "setUncaughtExceptionCaptureCallback"),
    forwarded!("internal/process/extras", "availableMemory"),
    forwarded!("internal/process/extras", "cpuUsage"),
    forwarded!("internal/process/extras", "emitWarning"),
    forwarded!("internal/process/extras", "kill"),
    forwarded!("internal/process/extras", "loadEnvFile"),
    forwarded!("internal/process/extras", "openStdin"),
    Member::tag("process"),
]);

/// The prototype of `process`, until one of these is called and it becomes a real `EventEmitter`.
static EMITTER: Builtin = Builtin::object().with(emitter_methods!(
    "addListener" "emit" "eventNames" "getMaxListeners" "listenerCount" "listeners" "off" "on" "once" "prependListener"
    "prependOnceListener" "rawListeners" "removeAllListeners" "removeListener" "setMaxListeners"
));

/// `native/process`
pub static MODULE: Builtin = Builtin::object().with(&[
    Member::link("hooks", &lifecycle::HOOKS),
    Member::getter("isSandboxed", |vm, _| Ok((!access::is_full(vm)).into())),
    #[cfg(feature = "intl")]
    Member::getter("locale", |vm, _| Ok(vm.string(crate::builtins::intl::negotiation::default_locale(vm)).into())),
]);

pub(super) static NAVIGATOR: Deferred = Deferred { name: "navigator", module: "internal/navigator" };

static VERSIONS: Builtin = Builtin::object().with(&[
    Member::text("node", node_version!()).attributes(Attributes::ALL),
    Member::text("stampede", env!("CARGO_PKG_VERSION")).attributes(Attributes::ALL),
]);

static RELEASE: Builtin = Builtin::object().with(&[Member::text("name", "node").attributes(Attributes::ALL)]);

static FEATURES: Builtin = Builtin::special(|vm, _| {
    let typescript = if cfg!(feature = "typescript") { vm.string("transform").into() } else { Value::FALSE };
    let features = record(vm, [("require_module", Value::TRUE), ("typescript", typescript)]);
    for absent in ["cached_builtins", "debug", "inspector", "ipv6", "tls", "uv"] {
        features.put(vm, absent, Value::FALSE, Attributes::ALL);
    }
    features
});

/// How node was built, of which there is nothing to say.
static CONFIG: Builtin = Builtin::special(|vm, _| {
    record(vm, [("target_defaults", vm.new_object().into()), ("variables", vm.new_object().into())])
});

static EXEC_ARGV: Builtin = Builtin::special(|vm, _| vm.new_array(&[]).object());

static HRTIME: Builtin = Builtin::function("hrtime", 1, hrtime)
    .with(&[export("bigint", 0, |vm, _| Ok(JsBigInt::from_word(vm, nanoseconds()).into()))]);

static MEMORY_USAGE: Builtin =
    Builtin::function("memoryUsage", 0, memory_usage)
        .with(&[guarded!(Machine, "rss", 0, |_, _| Ok(Value::number(system::resident_bytes() as f64)))]);

/// The program, and then the script's arguments, of which the first is made absolute if it is the script's file.
static ARGV: Builtin = Builtin::special(|vm, _| {
    let mut arguments = vec![executable(vm)];
    arguments.extend_from_slice(Host::arguments_of(vm));
    if let Some(first) = arguments.get_mut(1)
        && Path::new(first).is_file()
        && let Ok(absolute) = path::absolute(&first)
    {
        *first = absolute.to_string_lossy().into_owned();
    }
    strings(vm, arguments)
});

/// The setter of an accessor that gives way to the value that is assigned.
pub fn replace(vm: &mut Vm, call: Call, name: &'static str) -> JsResult<Value> {
    call.this().require_object(vm, name)?.create_data_property(vm, name, call.arg(0))?;
    Ok(Value::UNDEFINED)
}

fn call_as_emitter(vm: &mut Vm, call: Call, name: &'static str) -> JsResult<Value> {
    let prototype = library::export_of(vm, "internal/process/events", "prototype")?;
    prototype.get(vm, name)?.call(vm, call.this(), call.args())
}

fn executable(vm: &Vm) -> String {
    let path = access::is_full(vm).then(env::current_exe).and_then(Result::ok);
    path.map_or_else(|| COMMAND_NAME.to_owned(), |path| path.to_string_lossy().into_owned())
}

fn invoked_name(vm: &Vm) -> String {
    let name = env::args_os().next().filter(|_| access::is_full(vm));
    name.map_or_else(|| COMMAND_NAME.to_owned(), |name| name.to_string_lossy().into_owned())
}

fn get_builtin_module(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let specifier = string_argument(vm, call.arg(0), "id")?;
    builtin_name(&specifier).map_or(Ok(Value::UNDEFINED), |name| library::require(vm, name))
}

/// The time since this was first asked, plus one second. The system's own clock would tell how long it has been up.
fn nanoseconds() -> i64 {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    START.elapsed().as_nanos() as i64 + BILLION
}

const BILLION: i64 = 1_000_000_000;

/// `hrtime(earlier)`: seconds and nanoseconds.
fn hrtime(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let now = nanoseconds();
    let mut seconds = (now / BILLION) as f64;
    let mut rest = (now % BILLION) as f64;
    if let Some(earlier) = call.arg(0).defined() {
        if !earlier.is_array(vm)? {
            return Err(invalid_type(vm, earlier, "time", "an instance of Array"));
        }
        let length = earlier.get(vm, keys::LENGTH)?;
        integer_argument(vm, length, "time", 2..=2)?;
        seconds -= earlier.get(vm, 0u32)?.to_number(vm)?;
        rest -= earlier.get(vm, 1u32)?.to_number(vm)?;
        if rest < 0.0 {
            seconds -= 1.0;
            rest += BILLION as f64;
        }
    }
    Ok(vm.new_array(&[Value::number(seconds), Value::number(rest)]).into())
}

/// The collector counts buffers with the heap, so they have no figures of their own.
fn memory_usage(vm: &mut Vm, _: Call) -> JsResult<Value> {
    access::require(vm, access::Capability::Machine)?;
    let used = Value::number(vm.used_bytes() as f64);
    let resident = Value::number(system::resident_bytes() as f64);
    let none = Value::int(0);
    let figures =
        [("rss", resident), ("heapTotal", used), ("heapUsed", used), ("external", none), ("arrayBuffers", none)];
    Ok(record(vm, figures).into())
}

fn resource_usage(vm: &mut Vm, _: Call) -> JsResult<Value> {
    Ok(record(vm, system::resource_usage().map(|(name, figure)| (name, Value::number(figure as f64)))).into())
}

fn groups(vm: &mut Vm, _: Call) -> JsResult<Value> {
    let groups = List::from_iter(vm, system::groups().into_iter().map(Value::from));
    Ok(vm.new_array(groups.as_slice(vm)).into())
}

fn umask(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let mask = call.arg(0).defined().map(|mask| fs::mode_argument(vm, mask, 0)).transpose()?;
    Ok(system::umask(mask).into())
}

fn change_folder(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let folder = string_argument(vm, call.arg(0), "directory")?;
    env::set_current_dir(&folder).map_err(|error| {
        let current = env::current_dir().unwrap_or_default();
        fs::failure(vm, &error, "chdir", &[&current, Path::new(&folder)])
    })?;
    Ok(Value::UNDEFINED)
}

fn abort(vm: &mut Vm, _: Call) -> JsResult<Value> {
    console::flush(vm)?;
    std::process::abort()
}

pub(super) fn current_folder(vm: &Vm) -> JsResult<String> {
    let folder = env::current_dir().map(|folder| folder.to_string_lossy().into_owned());
    folder.map_err(|error| vm.error(ErrorKind::Error, format!("Cannot find the current folder: {error}")))
}

fn exit_code(vm: &mut Vm, _: Call) -> JsResult<Value> {
    Ok(Node::of(vm)?.exit_code.get().map_or(Value::UNDEFINED, Value::int))
}

/// A code is an integer, or a string that holds one.
fn set_exit_code(vm: &mut Vm, mut code: Value) -> JsResult<()> {
    if code.is_string() && code.to_boolean() {
        let number = code.to_number(vm)?;
        if !number.is_nan() {
            code = Value::number(number);
        }
    }
    let integer = if code.is_nullish() {
        None
    } else {
        Some(integer_argument(vm, code, "code", -MAX_SAFE_INTEGER..=MAX_SAFE_INTEGER)? as i32)
    };
    Node::of(vm)?.exit_code.set(integer);
    Ok(())
}

fn exit(vm: &mut Vm, call: Call) -> JsResult<Value> {
    if let Some(code) = call.arg(0).defined() {
        set_exit_code(vm, code)?;
    }
    lifecycle::emit_exit(vm, None)?;
    end_with_exit_code(vm)
}

/// `process.reallyExit`, which emits nothing.
fn end(vm: &mut Vm, call: Call) -> JsResult<Value> {
    set_exit_code(vm, call.arg(0))?;
    end_with_exit_code(vm)
}

fn end_with_exit_code(vm: &mut Vm) -> JsResult<Value> {
    console::flush(vm)?;
    // A tool reports once the script is over, so with one attached only the script is ended here.
    if vm.tools().is_some() {
        return Err(vm.terminate(Termination::Exit));
    }
    std::process::exit(Node::of(vm)?.exit_code.get().unwrap_or(0))
}

fn next_tick(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let callback = call.arg(0).as_callable();
    let callback = callback.ok_or_else(|| invalid_type(vm, call.arg(0), "callback", "of type function"))?;
    vm.reserve_job()?;
    let arguments = call.args_from(1);
    let arguments = (!arguments.is_empty()).then(|| List::from_iter(vm, arguments.iter().copied()));
    vm.jobs.push_tick(callback, arguments);
    Ok(Value::UNDEFINED)
}
