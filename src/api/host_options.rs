//! Switching on the globals that ECMAScript leaves to its host, and the calls that a shell needs to go with them.

use std::io;
use std::time::Instant;

use super::engine::Progress;
use super::{Context, Engine, EngineBuilder, Error, Value};
use crate::host::console::Stream;
use crate::host::inspect::{Color, inspect};
use crate::runtime::prelude::{JsResult, Vm};

impl EngineBuilder {
    /// Has values coloured for a terminal, on the [`console`](EngineBuilder::console)'s output and by
    /// [`Engine::inspect`].
    pub fn colors(mut self) -> Self {
        self.host.color = Color::On;
        self
    }

    /// Adds `setTimeout`, `setInterval`, `setImmediate`, the functions that clear them, and `queueMicrotask`. Timers
    /// fire while the engine waits, as in [`Engine::run_until_idle`].
    ///
    /// ```
    /// let mut engine = stampede::Engine::builder().timers().build();
    /// engine.eval::<()>("var rang = false; setTimeout(() => rang = true, 1)")?;
    /// engine.run_until_idle()?;
    /// assert!(engine.global::<bool>("rang")?);
    /// # Ok::<(), stampede::Error>(())
    /// ```
    pub fn timers(mut self) -> Self {
        self.host.event_loop = Some(Default::default());
        self
    }

    /// Adds the web's everyday globals, such as `URL`, `TextDecoder`, `structuredClone`, `EventTarget`, `Blob`,
    /// `performance` and `crypto`. None of them reaches files or the network.
    #[cfg(feature = "web")]
    pub fn web_globals(mut self) -> Self {
        self.host.origin = Some(crate::host::Origin::now());
        self
    }
}

impl Context<'_> {
    /// As [`Engine::inspect`]. It runs no getter and no proxy trap.
    pub fn inspect(&mut self, value: &Value) -> Result<String, Error> {
        let value = self.unwrap(value)?;
        self.attempt(|vm| inspect(vm, value, Stream::Output.options(vm)))
    }
}

impl Engine {
    /// A value as the console shows it inside an array: `'text'`, `Point { x: 1, y: 2 }`.
    pub fn inspect(&mut self, value: &Value) -> Result<String, Error> {
        self.enter(|turn| turn.context().inspect(value))
    }

    /// The names of the global variables, those of top-level `let`, `const` and `class` included.
    pub fn global_names(&mut self) -> Result<Vec<String>, Error> {
        let list = |vm: &mut Vm| -> JsResult<_> {
            let keys = vm.realm().global().own_keys(vm)?.iter().chain(vm.realm().lexicals.own_keys(vm)?.iter());
            Ok(keys.filter_map(|key| key.as_atom()).map(|name| name.to_rust(vm)).collect())
        };
        self.enter(|turn| turn.attempt(list))
    }

    /// One step of the event loop, for a host that has a loop of its own. It never sleeps, and gives the time at which
    /// to call it again, if work is waiting for a time.
    pub fn step(&mut self) -> Result<Option<Instant>, Error> {
        self.enter(|turn| {
            turn.run_jobs()?;
            match turn.advance()? {
                Progress::Made => turn.run_jobs().map(|()| Some(Instant::now())),
                Progress::Waiting(until) => Ok(turn.without_watching(until)),
                Progress::Idle => Ok(None),
            }
        })
    }
}

/// The text in the bytes of a source file: UTF-8, or UTF-16 in either order, without its byte order mark. Anything else
/// is an error that names the line.
pub fn decode_source(bytes: Vec<u8>) -> io::Result<String> {
    crate::syntax::decode(bytes)
}
