//! The globals that ECMAScript leaves to its host. An engine has only those that its embedder asks for.

mod agent;
mod console;
mod shell;
mod test262;

pub use self::agent::Agent;
pub use self::console::{Console, display, flush};
use crate::runtime::prelude::*;
use crate::runtime::realm::Realm;

/// What the host's functions share, in every realm of one engine.
#[derive(Default)]
pub struct Host {
    pub console: Option<Console>,
    pub arguments: Option<Vec<String>>,
    pub reads_files: bool,
    /// Present along with `$262`.
    pub agent: Option<Agent>,
}

static SCRIPT_ARGS: Builtin = Builtin::special(|vm, _| {
    let arguments = Host::of(vm).and_then(|host| host.arguments.as_deref()).unwrap_or_default();
    let strings = List::from_iter(vm, arguments.iter().map(|argument| Value::from(vm.string(argument))));
    vm.new_array(strings.as_slice()).object()
});

impl Host {
    /// Gives a new engine its host, and its first realm the host's globals.
    pub fn install(self, vm: &mut Vm) {
        if self.arguments.is_some() {
            vm.realm().declare_lazily(vm, "scriptArgs", &SCRIPT_ARGS);
        }
        self.add_globals(vm, vm.realm());
        vm.host = Some(Box::new(self));
    }

    fn of(vm: &Vm) -> Option<&Host> {
        vm.host.as_ref()?.downcast_ref()
    }

    /// Adds the globals that every realm has.
    fn add_globals(&self, vm: &Vm, realm: Gc<Realm>) {
        if self.console.is_some() {
            realm.declare_lazily(vm, "print", &console::PRINT);
            realm.declare_lazily(vm, "console", &console::CONSOLE);
        }
        if self.reads_files {
            realm.declare_lazily(vm, "read", &shell::READ);
            realm.declare_lazily(vm, "load", &shell::LOAD);
        }
        if self.agent.is_some() {
            test262::add_global(vm, realm);
        }
    }
}
