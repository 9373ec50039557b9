//! The errors of modules that cannot be found or read.

use std::sync::Arc;
use std::{fmt, io};

use crate::bytecode::{ErrorKind, Source};
use crate::runtime::error::LONGEST_MESSAGE;
use crate::runtime::intrinsics;
use crate::runtime::prelude::*;
use crate::runtime::realm::Realm;

/// What a loader puts in an `io::Error` so that the error that a script sees has a `code`.
#[derive(Debug)]
#[cfg_attr(not(feature = "node"), allow(dead_code))]
pub struct LoadFailure {
    code: &'static str,
    reason: String,
}

impl fmt::Display for LoadFailure {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.reason)
    }
}

impl std::error::Error for LoadFailure {}

impl LoadFailure {
    #[cfg(feature = "node")]
    pub fn error(kind: io::ErrorKind, code: &'static str, reason: String) -> io::Error {
        io::Error::new(kind, LoadFailure { code, reason })
    }

    pub fn code_of(error: &io::Error) -> Option<&'static str> {
        error.get_ref()?.downcast_ref::<LoadFailure>().map(|failure| failure.code)
    }

    /// Throws a new error of `realm`, with a `code` if there is one.
    pub fn throw(vm: &Vm, realm: Gc<Realm>, kind: ErrorKind, message: &str, code: Option<&str>) -> Thrown {
        let message = &message[..message.floor_char_boundary(LONGEST_MESSAGE)];
        let error = intrinsics::create_error(vm, realm, kind, vm.string(message));
        if let Some(code) = code {
            error.put(vm, "code", vm.string(code).into(), Attributes::ALL);
        }
        vm.throw(error.into())
    }
}

/// Who has asked for a module, and in what words.
pub(super) struct Asker {
    pub specifier: String,
    pub referrer: String,
    /// The source of the `import` declaration. An `import()` has none, since the stack shows where that is.
    pub declared_in: Option<Arc<Source>>,
}

impl Asker {
    pub fn refuse(&self, vm: &Vm, realm: Gc<Realm>, kind: ErrorKind, reason: &str, code: Option<&str>) -> Thrown {
        let message = format!("Cannot import '{}' from {}: {reason}", self.specifier, self.referrer);
        let thrown = LoadFailure::throw(vm, realm, kind, &message, code);
        if let Some(source) = &self.declared_in
            && let Some(offset) = self.position_in(&source.text)
            && let Some(error) = vm.pending_exception().as_object()
        {
            let (line, column) = source.line_and_column(offset as u32);
            let name = error.constructor_name(vm).unwrap_or_default();
            let message = &message[..message.floor_char_boundary(LONGEST_MESSAGE)];
            let stack = format!("{name}: {message}\n    at {}:{line}:{column}", source.name);
            error.put(vm, keys::STACK, vm.string(&stack).into(), Attributes::HIDDEN);
            vm.set_throw_site(None);
        }
        thrown
    }

    pub fn fail(&self, vm: &Vm, realm: Gc<Realm>, error: &io::Error) -> Thrown {
        let kind = if error.kind() == io::ErrorKind::OutOfMemory { ErrorKind::Range } else { ErrorKind::Error };
        self.refuse(vm, realm, kind, &error.to_string(), LoadFailure::code_of(error))
    }

    /// Where the specifier's literal is. Stored code has no position for a request, since only a failure needs one.
    fn position_in(&self, text: &str) -> Option<usize> {
        text.match_indices(&self.specifier).find_map(|(start, found)| {
            let before = text[..start].strip_suffix(['"', '\''])?.trim_end();
            let is_whole = text[start + found.len()..].starts_with(['"', '\'']);
            (is_whole && (before.ends_with("from") || before.ends_with("import"))).then_some(start - 1)
        })
    }
}
