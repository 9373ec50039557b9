//! The native part of node's API, on which the library builds the rest; and the way that node finds and loads modules.
//!
//! An import of anything that is not an ECMAScript module gets a *facade*: a few lines of generated source that call
//! `require` and export what it gives.

mod access;
mod arguments;
pub(super) mod buffer;
pub(super) mod children;
pub(super) mod commonjs;
pub(super) mod contexts;
mod data_url;
mod encoding;
mod env;
mod exports;
mod facade;
pub(super) mod fs;
mod import_meta;
pub mod lifecycle;
pub(super) mod os;
mod path;
pub(super) mod process;
pub mod resolve;
pub(super) mod signals;
mod sources;
pub(super) mod stdio;
pub(super) mod url;
pub(super) mod zlib;

use std::cell::{Cell, OnceCell};
use std::path::PathBuf;

pub(super) use self::commonjs::undeclared_global;
pub(super) use self::env::is_environment;
pub(super) use self::import_meta::complete_import_meta;
use self::resolve::Resolver;
use super::{Host, library};
use crate::runtime::prelude::*;

/// The name of the registered symbol under which facades find `require` on the global object.
const REQUIRE: &str = "stampede.require";

type RequireHook = Box<dyn Fn(&str)>;

pub struct Node {
    /// The sandbox's folder. With one, a script reaches no files but the modules inside it, and has no environment.
    sandbox: Option<PathBuf>,
    resolver: Resolver,
    /// The name of the program's own module. Unless it is given, it is the file that the first argument names.
    pub program: OnceCell<String>,
    pub on_require: Option<RequireHook>,
    exit_code: Cell<Option<i32>>,
}

impl Node {
    pub fn new(sandbox: Option<PathBuf>) -> Node {
        Node {
            resolver: Resolver::new(sandbox.clone()),
            program: OnceCell::new(),
            on_require: None,
            sandbox,
            exit_code: Cell::new(None),
        }
    }

    pub fn exit_code(vm: &Vm) -> Option<i32> {
        Host::of(vm)?.node.as_ref()?.exit_code.get()
    }

    fn is_program(&self, vm: &Vm, name: &str) -> bool {
        let first_argument = || {
            let file = Host::arguments_of(vm).first().and_then(|path| std::fs::canonicalize(path).ok());
            file.unwrap_or_default().to_string_lossy().into_owned()
        };
        self.program.get_or_init(first_argument) == name
    }

    fn of(vm: &Vm) -> JsResult<&Node> {
        Host::of(vm).and_then(|host| host.node.as_ref()).ok_or_else(|| vm.type_error("The engine has no node host"))
    }
}

pub(super) fn add_globals(vm: &Vm) {
    let global = vm.realm().global();
    vm.realm().declare_lazily(vm, "process", &process::PROCESS);
    process::NAVIGATOR.add_to(vm, global, Attributes::ALL);
    buffer::GLOBAL.add_to(vm, global, Attributes::HIDDEN);
    global.put(vm, "global", global.into(), Attributes::HIDDEN);
    let require = vm.new_closure(1, commonjs::for_facade, Value::UNDEFINED);
    global.put(vm, facade_key(vm), require.into(), Attributes::HIDDEN);
}

fn facade_key(vm: &Vm) -> Key {
    Symbol::registered(vm, vm.string(REQUIRE)).into()
}

/// The name without `node:` of the built-in module that a specifier means, if it means one.
fn builtin_name(specifier: &str) -> Option<&str> {
    let bare = specifier.strip_prefix("node:").unwrap_or(specifier);
    // `test` is the name of many a package and folder.
    let needs_prefix = bare == "test" || bare.starts_with("test/");
    let is_known = library::public_names().any(|name| name == bare);
    (is_known && (bare != specifier || !needs_prefix)).then_some(bare)
}

/// A function of a module.
const fn export(name: &'static str, length: u8, function: fn(&mut Vm, Call) -> JsResult<Value>) -> Member {
    Member::method(name, length, function).attributes(Attributes::ALL)
}
