//! Throwing. The exception waits in the engine, so a `Result` carries nothing.

use super::intrinsics;
use super::prelude::*;
use super::realm::Realm;
use super::value::Unpacked;
use crate::bytecode::ErrorKind;
use crate::vm::exec::backtrace::CodeSite;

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

impl Vm {
    /// `throw value`.
    pub fn throw(&self, value: Value) -> Thrown {
        self.throw_site.set(self.current_site());
        self.thrown_bits.set(value.bits());
        self.observers.has_new_throw.set(true);
        self.rethrow(value)
    }

    /// Where `value` was thrown, if nothing has been thrown since.
    pub fn throw_site_of(&self, value: Value) -> Option<CodeSite> {
        self.throw_site.get().filter(|_| self.thrown_bits.get() == value.bits())
    }

    /// [`Vm::throw`], for an exception that was caught: its first position stands.
    pub fn rethrow(&self, value: Value) -> Thrown {
        self.exception.set(value);
        Thrown(())
    }

    pub fn take_exception(&self) -> Value {
        self.exception.replace(Value::UNDEFINED)
    }

    /// Takes the pending exception, as `catch` does. A termination cannot be caught, and is passed on.
    pub fn catch(&self, thrown: Thrown) -> JsResult<Value> {
        if self.termination.get().is_some() { Err(thrown) } else { Ok(self.take_exception()) }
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
        // A message may quote script's text, which may be of any length.
        let message = &message[..message.floor_char_boundary(1 << 16)];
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
