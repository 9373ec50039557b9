//! Why a run failed, as text that has no tie to the engine.

use std::fmt::{self, Display, Formatter};

use crate::bytecode::Source;
use crate::compiler::SyntaxError;
use crate::host;
use crate::runtime::prelude::*;
use crate::vm::interrupts::Termination;
use crate::vm::trace::CodeSite;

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
    /// A top-level `await` is waiting, and nothing is left that could end the wait.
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
    /// It needed more memory than it may have.
    Memory,
}

/// A description of a syntax error or of a thrown value.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Exception {
    /// The `name` of an error, or the name of any other object's constructor. `None` for a primitive.
    pub name: Option<String>,
    /// The `message` of an object, which may be empty, or a primitive as a string.
    pub message: String,
    /// Where the fault is, or where the value was thrown, if that is known.
    pub location: Option<Location>,
    /// The calls in progress when an error was made, innermost first, each like `save (app.js:3:9)`.
    pub stack: Vec<String>,
}

/// A place in a source.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The name that the source was compiled under.
    pub source: String,
    /// Counts from 1.
    pub line: u32,
    /// Counts from 1, in UTF-16 code units.
    pub column: u32,
}

impl Error {
    pub(super) fn syntax(source: &Source, error: SyntaxError) -> Error {
        let (name, location) = (Some("SyntaxError".to_owned()), Some(Location::new(source, error.offset)));
        Error::Syntax(Box::new(Exception { name, message: error.message, location, stack: Vec::new() }))
    }

    /// Takes the exception or the termination that is pending in `vm`.
    pub(super) fn pending(vm: &mut Vm, thrown: Thrown) -> Error {
        let site = vm.throw_site.get();
        let described = vm.catch(thrown).and_then(|value| Exception::describe(vm, value, site));
        Error::unless_terminated(vm, described)
    }

    pub(super) fn rejection(vm: &mut Vm, reason: Value) -> Error {
        let described = Exception::describe(vm, reason, vm.throw_site_of(reason));
        Error::unless_terminated(vm, described)
    }

    fn unless_terminated(vm: &Vm, described: JsResult<Exception>) -> Error {
        match (described, vm.termination.get()) {
            (Ok(exception), _) => Error::Thrown(Box::new(exception)),
            (_, Some(Termination::Memory)) => Error::Limit(Limit::Memory),
            (_, Some(Termination::Interrupted) | None) => Error::Limit(Limit::Interrupted),
        }
    }
}

impl Exception {
    /// Getters may run. Only a termination makes this fail: a property that throws counts as absent.
    fn describe(vm: &mut Vm, value: Value, site: Option<CodeSite>) -> JsResult<Exception> {
        let location = site.map(|site| Location::new(&site.code.function.source, site.position()));
        let Some(object) = value.as_object() else {
            return Ok(Exception { name: None, message: host::display(vm, value)?, location, stack: Vec::new() });
        };
        let name = if object.kind() == Kind::Error { text_of(vm, object, keys::NAME)? } else { None };
        let name = name.or_else(|| object.constructor_name(vm)).unwrap_or_else(|| "Object".to_owned());
        let message = text_of(vm, object, keys::MESSAGE)?.unwrap_or_default();
        let trace = text_of(vm, object, keys::STACK)?.unwrap_or_default();
        let frames = trace.lines().skip(message.lines().count()).filter_map(|line| line.strip_prefix("    at "));
        Ok(Exception { name: Some(name), message, location, stack: frames.map(str::to_owned).collect() })
    }
}

fn text_of(vm: &mut Vm, object: Object, key: Key) -> JsResult<Option<String>> {
    let text = object.get(vm, key).and_then(|value| value.defined().map(|value| host::display(vm, value)).transpose());
    Ok(vm.completion(text)?.ok().flatten())
}

impl Location {
    fn new(source: &Source, offset: u32) -> Location {
        let (line, column) = source.line_and_column(offset);
        Location { source: source.name.clone(), line, column }
    }
}

impl std::error::Error for Error {}

impl Display for Error {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Error::Syntax(exception) | Error::Thrown(exception) => exception.fmt(out),
            Error::Limit(Limit::Interrupted) => out.write_str("The script was interrupted"),
            Error::Limit(Limit::Memory) => out.write_str("The script reached its memory limit"),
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

impl Display for Location {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "{}:{}:{}", self.source, self.line, self.column)
    }
}
