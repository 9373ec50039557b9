//! Throwing. The exception waits in the engine, so a `Result` carries nothing.

use std::cell::Cell;

use super::intrinsics;
use super::prelude::*;
use super::realm::Realm;
use super::value::Unpacked;
use crate::bytecode::ErrorKind;
use crate::vm::exec::backtrace::CodeSite;
use crate::vm::exec::interrupts::{Request, Termination};

/// A message of the engine's may quote script's text, which may be of any length. It is cut off here.
pub const LONGEST_MESSAGE: usize = 1 << 16;

/// Proof that an exception, or a termination, is pending in the engine.
#[derive(Debug)]
pub struct Thrown(());

pub type JsResult<T> = Result<T, Thrown>;

impl Thrown {
    /// For the VM, when it has made something pending.
    pub fn pending() -> Thrown {
        Thrown(())
    }
}

/// What is being thrown in an engine.
pub struct ThrowState {
    /// The pending exception, or `undefined`.
    exception: Cell<Value>,
    /// Where the latest `throw` was.
    site: Cell<Option<CodeSite>>,
    /// The bits of the value that was thrown there. They are only compared, and keep nothing alive.
    thrown_bits: Cell<u64>,
    /// Whether the tools have yet to hear of that `throw`.
    is_unreported: Cell<bool>,
    termination: Cell<Option<Termination>>,
}

impl Default for ThrowState {
    fn default() -> ThrowState {
        ThrowState {
            exception: Cell::new(Value::UNDEFINED),
            site: Cell::new(None),
            thrown_bits: Cell::new(0),
            is_unreported: Cell::new(false),
            termination: Cell::new(None),
        }
    }
}

impl Trace for ThrowState {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(self.exception.get());
        tracer.visit(self.site.get().map(|site| site.code));
    }
}

/// A copy of the exception in a [`ThrowState`]. It must stay in a local variable, where the collector sees it.
pub struct SavedException {
    exception: Value,
    site: Option<CodeSite>,
    thrown_bits: u64,
    is_unreported: bool,
}

impl Vm {
    /// `throw value`.
    pub fn throw(&self, value: Value) -> Thrown {
        self.set_throw_site(self.users_site());
        self.throw_state.thrown_bits.set(value.bits());
        self.throw_state.is_unreported.set(true);
        self.rethrow(value)
    }

    /// [`Vm::throw`], for an exception that was caught: its first position stands.
    pub fn rethrow(&self, value: Value) -> Thrown {
        self.throw_state.exception.set(value);
        Thrown(())
    }

    /// Where the latest `throw` was.
    pub fn throw_site(&self) -> Option<CodeSite> {
        self.throw_state.site.get()
    }

    pub fn set_throw_site(&self, site: Option<CodeSite>) {
        self.throw_state.site.set(site);
    }

    /// Where `value` was thrown, if nothing has been thrown since.
    pub fn throw_site_of(&self, value: Value) -> Option<CodeSite> {
        self.throw_site().filter(|_| self.throw_state.thrown_bits.get() == value.bits())
    }

    pub fn pending_exception(&self) -> Value {
        self.throw_state.exception.get()
    }

    pub fn take_exception(&self) -> Value {
        self.throw_state.exception.replace(Value::UNDEFINED)
    }

    /// The pending exception, the first time that this is asked after its `throw`.
    pub fn take_unreported_throw(&self) -> Option<Value> {
        let exception = self.pending_exception();
        let is_unreported = self.throw_state.is_unreported.take();
        (is_unreported && self.throw_state.thrown_bits.get() == exception.bits()).then_some(exception)
    }

    pub fn save_exception(&self) -> SavedException {
        SavedException {
            exception: self.pending_exception(),
            site: self.throw_site(),
            thrown_bits: self.throw_state.thrown_bits.get(),
            is_unreported: self.throw_state.is_unreported.get(),
        }
    }

    pub fn restore_exception(&self, saved: SavedException) {
        self.throw_state.exception.set(saved.exception);
        self.throw_state.site.set(saved.site);
        self.throw_state.thrown_bits.set(saved.thrown_bits);
        self.throw_state.is_unreported.set(saved.is_unreported);
    }

    /// Why the script is being stopped, if it is.
    #[inline]
    pub fn termination(&self) -> Option<Termination> {
        self.throw_state.termination.get()
    }

    /// Stops the script. The first reason given stands.
    pub fn terminate(&self, reason: Termination) -> Thrown {
        self.throw_state.termination.set(self.termination().or(Some(reason)));
        self.interrupts().request(Request::TERMINATE);
        Thrown(())
    }

    /// Stops the script for needing more memory than it may have, or than the system will give.
    #[cold]
    pub fn out_of_memory(&self) -> Thrown {
        self.terminate(Termination::Memory)
    }

    /// Makes an engine whose script has been stopped ready for the next.
    pub fn end_termination(&self) {
        if self.throw_state.termination.take().is_some() {
            self.interrupts().withdraw(Request::TERMINATE);
        }
    }

    /// Takes the pending exception, as `catch` does. A termination cannot be caught, and is passed on.
    pub fn catch(&self, thrown: Thrown) -> JsResult<Value> {
        if self.termination().is_some() { Err(thrown) } else { Ok(self.take_exception()) }
    }

    /// A completion as a value: the outer error is a termination, and the inner an exception.
    pub fn completion<T>(&self, result: JsResult<T>) -> JsResult<Result<T, Value>> {
        match result {
            Ok(value) => Ok(Ok(value)),
            Err(thrown) => self.catch(thrown).map(Err),
        }
    }

    /// Throws a new error of `realm`.
    #[cold]
    pub fn error_in(&self, realm: Gc<Realm>, kind: ErrorKind, message: &str) -> Thrown {
        let message = &message[..message.floor_char_boundary(LONGEST_MESSAGE)];
        self.throw(intrinsics::create_error(self, realm, kind, self.string(message)).into())
    }

    #[cold]
    pub fn error(&self, kind: ErrorKind, message: impl AsRef<str>) -> Thrown {
        self.error_in(self.realm(), kind, message.as_ref())
    }

    #[cold]
    pub fn type_error(&self, message: impl AsRef<str>) -> Thrown {
        self.error(ErrorKind::Type, message)
    }

    #[cold]
    pub fn range_error(&self, message: impl AsRef<str>) -> Thrown {
        self.error(ErrorKind::Range, message)
    }

    #[cold]
    pub fn reference_error(&self, message: impl AsRef<str>) -> Thrown {
        self.error(ErrorKind::Reference, message)
    }

    #[cold]
    pub fn syntax_error(&self, message: impl AsRef<str>) -> Thrown {
        self.error(ErrorKind::Syntax, message)
    }
}

impl Value {
    /// The value as an error message shows it, without running script: `42`, `"text"`, `#<Point>`.
    pub fn describe(self, vm: &Vm) -> String {
        match self.unpack() {
            Unpacked::String(string) if string.len() > 100 => {
                format!("\"{}...\"", string.substring(vm, 0, 100).to_rust(vm))
            }
            Unpacked::String(string) => format!("\"{}\"", string.to_rust(vm)),
            Unpacked::Symbol(symbol) => symbol.describe(vm),
            Unpacked::Object(object) => format!("#<{}>", object.constructor_name(vm).as_deref().unwrap_or("Object")),
            _ => self.primitive_to_string(vm).map(|text| text.to_rust(vm)).unwrap_or_default(),
        }
    }

    /// The object, or a `TypeError` that says "`what` called on non-object".
    #[inline]
    pub fn require_object(self, vm: &Vm, what: &str) -> JsResult<Object> {
        self.as_object().ok_or_else(|| vm.type_error(format!("{what} called on non-object")))
    }

    /// The function, or a `TypeError` that says it is not one.
    #[inline]
    pub fn require_callable(self, vm: &Vm) -> JsResult<Object> {
        self.as_callable().ok_or_else(|| vm.type_error(format!("{} is not a function", self.describe(vm))))
    }

    /// The constructor, or a `TypeError` that says it is not one.
    pub fn require_constructor(self, vm: &Vm) -> JsResult<Object> {
        self.as_constructor().ok_or_else(|| vm.type_error(format!("{} is not a constructor", self.describe(vm))))
    }
}
