//! The globals that ECMAScript leaves to its host. An engine has only those that its embedder asks for, and each is
//! made when a script first touches it.

mod agent;
pub mod console;
pub mod event_loop;
pub mod inspect;
#[cfg(feature = "web")]
mod library;
#[cfg(feature = "node")]
pub mod node;
mod shell;
mod test262;
mod timers;
#[cfg(feature = "web")]
mod web;

use std::any::Any;
use std::cell::RefCell;

pub use self::agent::Agent;
pub use self::console::{Console, display, flush};
#[cfg(feature = "web")]
pub use self::web::performance::Origin;
use crate::bytecode::Source;
use crate::runtime::prelude::*;
use crate::runtime::realm::Realm;
use crate::syntax;
use crate::vm::Embedder;
use crate::vm::modules::refuse_source;

/// What the host's functions share, in every realm of one engine.
#[derive(Default)]
pub struct Host {
    pub console: Option<Console>,
    /// Whether values on the console's output are coloured.
    pub color: inspect::Color,
    /// The script's path and its arguments. With them, the engine has `scriptArgs`.
    pub arguments: Option<Vec<String>>,
    /// Whether the engine has `read` and `load`.
    pub reads_files: bool,
    /// Whether the TypeScript that `require` and `load` compile has its types checked.
    pub strict_types: bool,
    /// With an event loop, the engine has timers.
    pub event_loop: Option<RefCell<event_loop::EventLoop>>,
    /// The origin of `performance.now`. With it, the engine has the web's globals.
    #[cfg(feature = "web")]
    pub origin: Option<Origin>,
    #[cfg(feature = "node")]
    pub node: Option<node::Node>,
    /// With an agent, the engine has `$262`.
    pub agent: Option<Agent>,
}

static SCRIPT_ARGS: Builtin = Builtin::special(|vm, _| strings(vm, Host::arguments_of(vm)));

/// An engine that the host makes for itself has no other embedder.
impl Embedder for Host {
    fn host(&self) -> &dyn Any {
        self
    }

    fn warn(&self, vm: &Vm, message: &str) {
        console::notify(vm, message);
    }

    #[cfg_attr(not(feature = "node"), expect(unused_variables))]
    fn undeclared_global(&self, vm: &mut Vm, name: Key, is_probe: bool) -> JsResult<Option<Value>> {
        #[cfg(feature = "node")]
        if self.node.is_some() {
            return node::undeclared_global(vm, name, is_probe);
        }
        Ok(None)
    }

    #[cfg_attr(not(feature = "node"), expect(unused_variables))]
    fn complete_import_meta(&self, vm: &Vm, meta: Object, name: &str) {
        #[cfg(feature = "node")]
        if let Some(node) = &self.node {
            node::complete_import_meta(vm, node, meta, name);
        }
    }

    fn module_source(&self, vm: &Vm, realm: Gc<Realm>, specifier: &str) -> Option<Object> {
        self.agent.as_ref().and_then(|_| test262::module_source(vm, realm, specifier))
    }

    /// A shadow realm gets the console, and nothing else of the host.
    fn initialize_shadow_realm(&self, vm: &Vm, realm: Gc<Realm>) {
        if self.console.is_some() {
            realm.declare_lazily(vm, "console", &console::CONSOLE);
        }
    }

    /// Nothing resumes the panic. Its message has been printed, and the script is stopped.
    fn keep_panic(&self, _: Box<dyn Any + Send>) {}
}

impl Host {
    /// Gives a new engine's first realm the host's globals. The host must then go to the engine's [`Embedder`].
    pub fn install(&self, vm: &mut Vm) {
        if self.arguments.is_some() {
            vm.realm().declare_lazily(vm, "scriptArgs", &SCRIPT_ARGS);
        }
        #[cfg(feature = "node")]
        if self.node.is_some() {
            node::add_globals(vm);
        }
        self.add_globals(vm, vm.realm());
    }

    fn of(vm: &Vm) -> Option<&Host> {
        vm.embedder()?.host().downcast_ref()
    }

    /// The JavaScript for a source that a script has asked the host to run.
    fn translated(vm: &Vm, mut written: Source) -> JsResult<Source> {
        if Host::of(vm).is_some_and(|host| host.strict_types) {
            syntax::ask_for_strict_types(&written.name, &mut written.text);
        }
        let translated = syntax::translate(&written).map_err(|error| refuse_source(vm, &written, error))?;
        Ok(translated.unwrap_or(written))
    }

    fn arguments_of(vm: &Vm) -> &[String] {
        Host::of(vm).and_then(|host| host.arguments.as_deref()).unwrap_or_default()
    }

    /// Adds the globals that every realm has.
    fn add_globals(&self, vm: &Vm, realm: Gc<Realm>) {
        let declare = |globals: &[(&'static str, &'static Builtin)]| {
            for &(name, builtin) in globals {
                realm.declare_lazily(vm, name, builtin);
            }
        };
        if self.console.is_some() {
            declare(&[("print", &console::PRINT), ("console", &console::CONSOLE)]);
        }
        if self.reads_files {
            declare(&[("read", &shell::READ), ("load", &shell::LOAD)]);
        }
        if self.event_loop.is_some() {
            declare(timers::GLOBALS);
        }
        #[cfg(feature = "web")]
        if self.origin.is_some() {
            declare(web::GLOBALS);
            for global in web::DEFERRED_GLOBALS {
                global.add_to(vm, realm.global(), Attributes::HIDDEN);
            }
        }
        if self.agent.is_some() {
            test262::add_global(vm, realm);
        }
    }
}

/// ToString, as Rust text, with U+FFFD for each lone surrogate.
fn text(vm: &mut Vm, value: Value) -> JsResult<String> {
    Ok(value.to_string(vm)?.to_rust(vm))
}

/// The [`text`] of an optional argument.
fn text_or(vm: &mut Vm, value: Value, default: &str) -> JsResult<String> {
    if value.is_undefined() { Ok(default.to_owned()) } else { text(vm, value) }
}

/// A string from text of any length. It throws if the text is too long, or there is no memory for it.
fn string(vm: &mut Vm, text: &str) -> JsResult<Value> {
    vm.check_string_length(text.len())?;
    vm.reserve(text.len())?;
    Ok(vm.string(text).into())
}

/// An array of strings.
fn strings(vm: &Vm, texts: impl IntoIterator<Item = impl AsRef<str>>) -> Object {
    let strings = List::from_iter(vm, texts.into_iter().map(|text| Value::from(vm.string(text.as_ref()))));
    vm.new_array(strings.as_slice(vm)).object()
}

/// A plain object with these properties.
fn record<const N: usize>(vm: &Vm, properties: [(&'static str, Value); N]) -> Object {
    let object = vm.new_object();
    for (name, value) in properties {
        object.put(vm, name, value, Attributes::ALL);
    }
    object
}

/// The keys that `Object.keys` lists.
fn enumerable_names(vm: &mut Vm, object: Object) -> JsResult<List<Key>> {
    let names = List::new(vm);
    for key in object.own_keys(vm)?.iter() {
        vm.poll()?;
        if key.as_symbol().is_none() && object.own_attributes(vm, key)?.is_some_and(Attributes::is_enumerable) {
            names.push(vm, key);
        }
    }
    Ok(names)
}
