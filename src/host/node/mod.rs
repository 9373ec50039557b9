//! The part of node that everyday scripts use: `process`, `node:fs`, `node:path`, CommonJS and the way that it finds
//! modules.
//!
//! An import of anything that is not an ECMAScript module gets a *facade*: a few lines of generated source that call
//! `require` and export what it gives.

mod commonjs;
mod exports;
mod fs;
mod path;
mod process;
pub mod resolve;

use std::cell::Cell;
use std::path::PathBuf;

use self::resolve::Resolver;
use super::inspect::{self, Color, Options};
use super::web::{self, coded_error};
use super::{Host, console, string, text};
use crate::bytecode::ErrorKind;
use crate::runtime::prelude::*;

/// The name of the registered symbol under which facades find `require` on the global object.
const REQUIRE: &str = "stampede.require";

pub struct Node {
    /// With this, there are no files but the modules inside it, and no environment.
    sandbox: Option<PathBuf>,
    resolver: Resolver,
    exit_code: Cell<Option<i32>>,
}

impl Node {
    pub fn new(sandbox: Option<PathBuf>) -> Node {
        Node { resolver: Resolver::new(sandbox.clone()), sandbox, exit_code: Cell::new(None) }
    }

    pub fn exit_code(vm: &Vm) -> Option<i32> {
        Host::of(vm)?.node.as_ref()?.exit_code.get()
    }

    fn of(vm: &Vm) -> JsResult<&Node> {
        Host::of(vm).and_then(|host| host.node.as_ref()).ok_or_else(|| vm.type_error("The engine has no node host"))
    }
}

pub(super) fn add_globals(vm: &Vm) {
    let global = vm.realm().global();
    vm.realm().declare_lazily(vm, "process", &process::PROCESS);
    global.put(vm, "global", global.into(), Attributes::HIDDEN);
    let key = Key::from(Symbol::registered(vm, vm.string(REQUIRE)));
    global.put(vm, key, vm.new_closure(1, commonjs::for_facade, Value::UNDEFINED).into(), Attributes::HIDDEN);
}

/// The modules that are built in, by their names without `node:`.
static MODULES: &[(&str, &Builtin)] = &[
    ("fs", &fs::MODULE),
    ("module", &commonjs::MODULE),
    ("path", &path::MODULE),
    ("process", &process::PROCESS),
    ("url", &URL),
    ("util", &UTIL),
];

fn builtin_module(name: &str) -> Option<&'static Builtin> {
    let name = name.strip_prefix("node:")?;
    MODULES.iter().find(|(known, _)| *known == name).map(|&(_, module)| module)
}

/// A function of a module.
const fn export(name: &'static str, length: u8, function: fn(&mut Vm, Call) -> JsResult<Value>) -> Member {
    Member::method(name, length, function).attributes(Attributes::ALL)
}

static UTIL: Builtin = Builtin::object().with(&[
    export("format", 0, |vm, call| {
        let line = console::format(vm, call.args(), Options::new(Color::Off))?;
        string(vm, &line)
    }),
    Member::link("inspect", &inspect::INSPECT).attributes(Attributes::ALL),
    Member::link("TextDecoder", &web::encoding::DECODER).attributes(Attributes::ALL),
    Member::link("TextEncoder", &web::encoding::ENCODER).attributes(Attributes::ALL),
]);

static URL: Builtin = Builtin::object().with(&[
    export("fileURLToPath", 1, |vm, call| {
        let path = text(vm, call.arg(0)).and_then(|url| path_of_url(vm, &url))?;
        string(vm, &path)
    }),
    export("pathToFileURL", 1, |vm, call| {
        let url = url::Url::from_file_path(path::absolute(vm, &[call.arg(0)])?);
        url.map(|url| web::url::create(vm, url).into()).map_err(|()| vm.type_error("The path is not absolute"))
    }),
    Member::link("URL", &web::url::CONSTRUCTOR).attributes(Attributes::ALL),
]);

fn path_of_url(vm: &Vm, url: &str) -> JsResult<String> {
    let path = url::Url::parse(url).ok().filter(|url| url.scheme() == "file").and_then(|url| url.to_file_path().ok());
    let refuse = || coded_error(vm, ErrorKind::Type, "ERR_INVALID_URL_SCHEME", "The URL must be of scheme file");
    path.map(|path| path.to_string_lossy().into_owned()).ok_or_else(refuse)
}

/// An argument that must be a string already.
fn string_argument(vm: &Vm, value: Value, name: &str) -> JsResult<String> {
    value.as_string().map(|string| string.to_rust(vm)).ok_or_else(|| {
        let message = format!("The \"{name}\" argument must be of type string. Received {}", value.describe(vm));
        coded_error(vm, ErrorKind::Type, "ERR_INVALID_ARG_TYPE", &message)
    })
}

/// A path, given as a string or as a `file:` URL.
fn path_argument(vm: &Vm, value: Value) -> JsResult<String> {
    match value.with_payload::<web::url::UrlData>() {
        Some((_, data)) => path_of_url(vm, data.url.borrow().as_str()),
        None => string_argument(vm, value, "path"),
    }
}
