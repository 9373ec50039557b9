//! The door to whoever has made the engine.
//!
//! A panic must not unwind through a handler or the collector. So the embedder's code runs under a guard, and a panic in
//! it stops the script as an interrupt does.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;

use super::exec::interrupts::Termination;
use crate::runtime::prelude::*;
use crate::runtime::realm::Realm;

/// What an embedder keeps for one engine. The collector does not see it, so it holds values only as roots.
pub trait Embedder: Any {
    /// The state of the host's functions.
    fn host(&self) -> &dyn Any;

    /// Tells the user of something that the engine has met, where nothing can be thrown.
    fn warn(&self, vm: &Vm, message: &str);

    /// The value that the host gives to a global name that nothing has declared, if any. `is_probe` says that it is
    /// `typeof` that asks.
    fn undeclared_global(&self, vm: &mut Vm, name: Key, is_probe: bool) -> JsResult<Option<Value>>;

    /// HostFinalizeImportMeta, for the module `name`.
    fn complete_import_meta(&self, vm: &Vm, meta: Object, name: &str);

    /// The object that `import source` gives for `specifier`, if that is not for the loader to find.
    fn module_source(&self, vm: &Vm, realm: Gc<Realm>, specifier: &str) -> Option<Object>;

    /// HostInitializeShadowRealm.
    fn initialize_shadow_realm(&self, vm: &Vm, realm: Gc<Realm>);

    /// What stops this engine from another thread, if the embedder has it.
    #[cfg(feature = "node")]
    fn interrupter(&self) -> Option<super::Interrupter> {
        None
    }

    /// Whether the embedder has asked for the script to be stopped.
    #[cfg(feature = "node")]
    fn is_interrupted(&self) -> bool {
        false
    }

    /// Takes the payload of a panic in the embedder's code, to resume it once the engine has been left.
    fn keep_panic(&self, payload: Box<dyn Any + Send>);
}

impl Vm {
    pub fn set_embedder(&mut self, embedder: Rc<dyn Embedder>) {
        self.embedder = Some(embedder);
    }

    #[inline]
    pub fn embedder(&self) -> Option<&Rc<dyn Embedder>> {
        self.embedder.as_ref()
    }

    pub fn warn(&self, message: &str) {
        if let Some(embedder) = &self.embedder {
            embedder.warn(self, message);
        }
    }

    /// Runs the embedder's code from inside the engine. A panic in it is a termination.
    pub fn call_out<T>(&self, work: impl FnOnce() -> T) -> JsResult<T> {
        panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| self.stop_for_panic(payload))
    }

    /// [`Vm::call_out`], for code that is given the engine, and so may [`Vm::reenter`] it.
    #[inline]
    pub fn lend<T>(&mut self, work: impl FnOnce(&mut Vm) -> T) -> JsResult<T> {
        let result = self.suspend_span(|vm| panic::catch_unwind(AssertUnwindSafe(|| work(vm))));
        result.map_err(|payload| self.stop_for_panic(payload))
    }

    #[cold]
    fn stop_for_panic(&self, payload: Box<dyn Any + Send>) -> Thrown {
        if let Some(embedder) = &self.embedder {
            embedder.keep_panic(payload);
        }
        self.terminate(Termination::Interrupted)
    }
}
