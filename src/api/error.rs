//! Why a run failed, as text that has no tie to the engine.

use std::fmt::{self, Display, Formatter};
use std::num::NonZeroU64;
use std::sync::atomic::{AtomicU64, Ordering};

use super::embedding::Embedding;
use crate::bytecode::{ErrorKind, Source};
use crate::compiler::SyntaxError;
use crate::host;
use crate::host::inspect::{Color, Options, inspect};
use crate::runtime::prelude::*;
use crate::tools::location::Location;
use crate::vm::exec::backtrace::CodeSite;
use crate::vm::exec::interrupts::Termination;

const MAX_CAUSES: u8 = 8;
const MAX_ERRORS: u64 = 10;
const MAX_PROPERTIES: usize = 50;

/// Why code did not compile, or did not run to its end. The engine is still usable after any of these.
///
/// It displays as one line of name and message. The alternate form, `{:#}`, adds the position or the stack trace.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Error {
    /// The source is not valid, and none of it has run.
    Syntax(Box<Exception>),
    /// The script threw a value, or rejected a promise with one, and nothing caught it.
    Thrown(Box<Exception>),
    /// The script was stopped, with no chance to catch that.
    Limit(Limit),
    /// A top-level `await`, or a promise that Rust waits for, is pending, and nothing is left that could end the wait.
    Unsettled,
    /// A [`Value`](super::Value) was given to an engine other than its own.
    ForeignValue,
}

/// What stopped a script.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// The host interrupted it.
    Interrupted,
    /// It needed more memory than it may have, or than the system would give.
    Memory,
    /// It ran for longer than it may.
    Timeout,
    /// It used up its instructions.
    Instructions,
    /// It called `process.exit` in an engine with an observer, a profile, coverage or a debugger. In any other, that
    /// ends the process.
    Exit,
}

impl Limit {
    pub(super) fn reached_by(vm: &Vm) -> Limit {
        match vm.termination() {
            Some(Termination::Memory) => Limit::Memory,
            Some(Termination::Instructions) => Limit::Instructions,
            #[cfg(feature = "node")]
            Some(Termination::Exit) => Limit::Exit,
            _ if Embedding::of(vm).signal.has_timed_out() => Limit::Timeout,
            _ => Limit::Interrupted,
        }
    }
}

/// A description of a syntax error or of a thrown value.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Exception {
    /// The `name` of an error, or the name of any other object's constructor. `None` for a primitive.
    pub name: Option<String>,
    /// The `message` of an object, which may be empty; the contents of one that has none; or a primitive as a string.
    pub message: String,
    /// Where the fault is, or where the value was thrown, if that is known.
    pub location: Option<Location>,
    /// The calls in progress when an error was made, innermost first, each like `save (app.js:3:9)`.
    pub stack: Vec<String>,
    /// The `cause` of an error. A chain that is longer than eight, or has no end, is cut there.
    pub cause: Option<Box<Exception>>,
    /// The first ten `errors` of an `AggregateError`, but for one that is itself among the errors of another.
    pub errors: Vec<Exception>,
    /// The first fifty enumerable own properties of an error that are not described above, each as `code: 'ENOENT'`.
    pub properties: Vec<String>,
    /// Unique in the process, for a value that script threw.
    identity: Option<NonZeroU64>,
}

impl Error {
    /// What a host function returns to throw an `Error`.
    pub fn new(message: impl Into<String>) -> Error {
        Error::named("Error", message.into())
    }

    /// What a host function returns to throw a `TypeError`.
    pub fn type_error(message: impl Into<String>) -> Error {
        Error::named("TypeError", message.into())
    }

    /// What a host function returns to throw a `RangeError`.
    pub fn range_error(message: impl Into<String>) -> Error {
        Error::named("RangeError", message.into())
    }

    fn named(name: &str, message: String) -> Error {
        Error::Thrown(Box::new(Exception::new(Some(name.to_owned()), message, None)))
    }

    /// Adds to an error that Rust made what it is about.
    pub(super) fn about(mut self, subject: &str) -> Error {
        if let Error::Thrown(exception) = &mut self
            && exception.identity.is_none()
        {
            exception.message += &format!(" ({subject})");
        }
        self
    }

    /// Throws the very value that this describes, if the engine still has it, and otherwise a new error like it.
    pub(super) fn throw(self, vm: &Vm) -> Thrown {
        let (Error::Syntax(exception) | Error::Thrown(exception)) = &self else {
            return vm.error(ErrorKind::Error, self.to_string());
        };
        let kept = Embedding::of(vm).thrown.take().filter(|&(identity, _)| Some(identity) == exception.identity);
        if let Some(value) = kept.and_then(|(_, value)| value.get(vm)) {
            return vm.rethrow(value);
        }
        let kind = match exception.name.as_deref() {
            Some("RangeError") => ErrorKind::Range,
            Some("ReferenceError") => ErrorKind::Reference,
            Some("SyntaxError") => ErrorKind::Syntax,
            Some("TypeError") => ErrorKind::Type,
            _ => ErrorKind::Error,
        };
        vm.error(kind, &exception.message)
    }

    pub(super) fn syntax(source: &Source, error: SyntaxError) -> Error {
        if error.is_out_of_memory() {
            return Error::Limit(Limit::Memory);
        }
        let (name, location) = (Some("SyntaxError".to_owned()), Some(Location::new(source, error.offset)));
        Error::Syntax(Box::new(Exception::new(name, error.message, location)))
    }

    /// Takes the exception or the termination that is pending in `vm`.
    pub(super) fn pending(vm: &mut Vm, thrown: Thrown) -> Error {
        let site = vm.throw_site();
        vm.catch(thrown).and_then(|value| Error::thrown(vm, value, site)).unwrap_or_else(|_| Error::limit(vm))
    }

    pub(super) fn rejection(vm: &mut Vm, reason: Value) -> Error {
        Error::thrown(vm, reason, vm.throw_site_of(reason)).unwrap_or_else(|_| Error::limit(vm))
    }

    fn thrown(vm: &mut Vm, value: Value, site: Option<CodeSite>) -> JsResult<Error> {
        static SERIAL: AtomicU64 = AtomicU64::new(1);
        let identity = NonZeroU64::new(SERIAL.fetch_add(1, Ordering::Relaxed));
        let mut exception = Exception { identity, ..Exception::describe(vm, value, site, MAX_CAUSES)? };
        if let Some(errors) = aggregated_errors(vm, value) {
            for index in 0..MAX_ERRORS {
                let Some(error) = errors.peek(vm, index) else { break };
                exception.errors.push(Exception::describe(vm, error, None, MAX_CAUSES)?);
            }
        }
        Embedding::of(vm).thrown.replace(identity.map(|identity| (identity, vm.root(value))));
        Ok(Error::Thrown(Box::new(exception)))
    }

    pub(super) fn limit(vm: &Vm) -> Error {
        Error::Limit(Limit::reached_by(vm))
    }
}

impl Exception {
    fn new(name: Option<String>, message: String, location: Option<Location>) -> Exception {
        Exception {
            name,
            message,
            location,
            stack: Vec::new(),
            cause: None,
            errors: Vec::new(),
            properties: Vec::new(),
            identity: None,
        }
    }

    /// Getters may run. Only a termination makes this fail: a property that throws counts as absent.
    fn describe(vm: &mut Vm, value: Value, site: Option<CodeSite>, causes: u8) -> JsResult<Exception> {
        let location = site.map(Location::of);
        let Some(object) = value.as_object() else {
            return Ok(Exception::new(None, host::display(vm, value)?, location));
        };
        let name = if object.kind() == Kind::Error { text_of(vm, object, keys::NAME)? } else { None };
        let name = name.or_else(|| object.constructor_name(vm)).unwrap_or_else(|| "Object".to_owned());
        let message = match text_of(vm, object, keys::MESSAGE)? {
            None if object.kind() != Kind::Error => {
                let shown = inspect(vm, value, Options::new(vm, Color::Off));
                vm.completion(shown)?.unwrap_or_default()
            }
            message => message.unwrap_or_default(),
        };
        let trace = text_of(vm, object, keys::STACK)?.unwrap_or_default();
        let frames = trace.lines().skip(message.lines().count()).filter_map(|line| line.strip_prefix("    at "));
        let cause = object.peek(vm, "cause").filter(|_| causes > 0 && object.kind() == Kind::Error);
        let cause = cause.map(|cause| Exception::describe(vm, cause, None, causes - 1).map(Box::new)).transpose()?;
        Ok(Exception {
            stack: frames.map(str::to_owned).collect(),
            cause,
            properties: own_properties(vm, object)?,
            ..Exception::new(Some(name), message, location)
        })
    }
}

/// The array of errors that an `AggregateError` has. An `errors` that is enumerable is only a property.
fn aggregated_errors(vm: &Vm, value: Value) -> Option<Object> {
    let error = value.as_object().filter(|object| object.kind() == Kind::Error)?;
    let slot = error.find_own(vm, "errors".key(vm)).filter(|slot| !slot.attributes.is_enumerable())?;
    slot.peek(vm)?.as_object().filter(|errors| errors.kind() == Kind::Array)
}

/// An accessor is passed over, so that no getter runs.
fn own_properties(vm: &mut Vm, error: Object) -> JsResult<Vec<String>> {
    let mut properties = Vec::new();
    if error.kind() != Kind::Error {
        return Ok(properties);
    }
    for key in error.own_named_keys(vm).iter().take(MAX_PROPERTIES) {
        let name = key.describe(vm);
        let slot = error.find_own(vm, key).filter(|slot| slot.attributes.is_enumerable());
        let value = slot.filter(|slot| !slot.attributes.is_accessor()).and_then(|slot| slot.peek(vm));
        let Some(value) = value.filter(|_| !matches!(&*name, "name" | "message" | "stack" | "cause")) else { continue };
        let shown = inspect(vm, value, Options::new(vm, Color::Off));
        if let Ok(shown) = vm.completion(shown)? {
            properties.push(format!("{name}: {shown}"));
        }
    }
    Ok(properties)
}

fn text_of(vm: &mut Vm, object: Object, key: Key) -> JsResult<Option<String>> {
    let text = object.get(vm, key).and_then(|value| value.defined().map(|value| host::display(vm, value)).transpose());
    Ok(vm.completion(text)?.ok().flatten())
}

impl std::error::Error for Error {}

impl Display for Error {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Error::Syntax(exception) | Error::Thrown(exception) => exception.fmt(out),
            Error::Limit(Limit::Interrupted) => out.write_str("The script was interrupted"),
            Error::Limit(Limit::Memory) => out.write_str("The script reached its memory limit"),
            Error::Limit(Limit::Timeout) => out.write_str("The script reached its timeout"),
            Error::Limit(Limit::Instructions) => out.write_str("The script reached its instruction limit"),
            Error::Limit(Limit::Exit) => out.write_str("The script called process.exit"),
            Error::Unsettled => out.write_str("A top-level await never settled"),
            Error::ForeignValue => out.write_str("The value belongs to another engine"),
        }
    }
}

impl Display for Exception {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match (&self.name, self.message.as_str()) {
            (Some(name), "") => write!(out, "{name}"),
            (Some(name), message) => write!(out, "{name}: {message}"),
            (None, message) => write!(out, "Uncaught {message}"),
        }?;
        match &self.location {
            _ if !out.alternate() => Ok(()),
            Some(location) if self.stack.is_empty() => write!(out, "\n    at {location}"),
            _ => self.stack.iter().try_for_each(|frame| write!(out, "\n    at {frame}")),
        }
    }
}
