//! `Error` and its kin (ECMA-262, sec-error-objects). Stack traces, which the spec leaves out, are in `stack`.

mod call_site;
mod stack;

use self::stack::StackTrace;
pub use self::stack::format_stack_trace;

use crate::bytecode::ErrorKind;
use crate::runtime::object::{Found, get_if_present};
use crate::runtime::prelude::*;
use crate::runtime::realm::Realm;
use crate::runtime::shape::{Geometry, Shape};

pub static CONSTRUCTOR: Builtin =
    Builtin::constructor("Error", 1, |vm, call| construct(vm, call, &PROTOTYPE), &PROTOTYPE).with(&[
        Member::method("captureStackTrace", 2, stack::capture_stack_trace),
        Member::method("isError", 1, is_error),
        Member::number("stackTraceLimit", 10.0).attributes(Attributes::ALL),
    ]);

pub static PROTOTYPE: Builtin = Builtin::object().with(&[
    Member::link("constructor", &CONSTRUCTOR),
    Member::text("name", "Error"),
    Member::text("message", ""),
    Member::method("toString", 0, to_string),
    Member::accessor("stack", stack::get_stack, stack::set_stack),
]);

macro_rules! subclasses {
    ($($constructor:ident, $prototype:ident: $name:literal, $length:literal, $construct:ident;)*) => {$(
        pub static $constructor: Builtin =
            Builtin::constructor($name, $length, |vm, call| $construct(vm, call, &$prototype), &$prototype)
                .inheriting(Some(&CONSTRUCTOR));

        static $prototype: Builtin = Builtin::object().inheriting(Some(&PROTOTYPE)).with(&[
            Member::link("constructor", &$constructor),
            Member::text("name", $name),
            Member::text("message", ""),
        ]);
    )*};
}

subclasses! {
    EVAL, EVAL_PROTOTYPE: "EvalError", 1, construct;
    RANGE, RANGE_PROTOTYPE: "RangeError", 1, construct;
    REFERENCE, REFERENCE_PROTOTYPE: "ReferenceError", 1, construct;
    SYNTAX, SYNTAX_PROTOTYPE: "SyntaxError", 1, construct;
    TYPE, TYPE_PROTOTYPE: "TypeError", 1, construct;
    URI, URI_PROTOTYPE: "URIError", 1, construct;
    AGGREGATE, AGGREGATE_PROTOTYPE: "AggregateError", 2, construct_aggregate;
    SUPPRESSED, SUPPRESSED_PROTOTYPE: "SuppressedError", 3, construct_suppressed;
}

/// An error whose stack trace leaves out the innermost `skipped` frames.
fn allocate(vm: &Vm, realm: Gc<Realm>, prototype: Object, message: Option<JsStr>, skipped: usize) -> Object {
    const GEOMETRY: Geometry = Geometry { kind: Kind::Error, ..Geometry::ordinary(4) };
    let error = Object::allocate(vm, Shape::root(vm, Some(prototype), GEOMETRY));
    // Its own `stack` stands in for the accessor that it inherits, which one with a foreign prototype does not.
    if !matches!(prototype.lookup(vm, keys::STACK), Found::Nowhere) {
        error.add(vm, keys::STACK, StackTrace::capture(vm, realm, skipped), stack::ATTRIBUTES);
    }
    message.inspect(|&message| error.add(vm, keys::MESSAGE, message.into(), Attributes::HIDDEN));
    error
}

/// An error that the engine throws. It runs no script.
pub fn create(vm: &Vm, realm: Gc<Realm>, kind: ErrorKind, message: JsStr) -> Object {
    let prototype = match kind {
        ErrorKind::Error => &PROTOTYPE,
        ErrorKind::Eval => &EVAL_PROTOTYPE,
        ErrorKind::Range => &RANGE_PROTOTYPE,
        ErrorKind::Reference => &REFERENCE_PROTOTYPE,
        ErrorKind::Syntax => &SYNTAX_PROTOTYPE,
        ErrorKind::Type => &TYPE_PROTOTYPE,
        ErrorKind::Uri => &URI_PROTOTYPE,
    };
    allocate(vm, realm, realm.intrinsic(vm, prototype), Some(message), 0)
}

/// An `AggregateError` that the engine makes. `errors` is an array.
pub fn aggregate(vm: &Vm, errors: Value, message: &str) -> Object {
    let error = allocate(vm, vm.realm(), vm.intrinsic(&AGGREGATE_PROTOTYPE), Some(vm.string(message)), 0);
    error.put(vm, "errors", errors, Attributes::HIDDEN);
    error
}

/// The `SuppressedError` for an `error` that a disposal threw while `suppressed` was pending.
pub fn suppressed(vm: &Vm, error: Value, suppressed: Value) -> Object {
    let message = vm.string("An error was suppressed during disposal");
    let object = allocate(vm, vm.realm(), vm.intrinsic(&SUPPRESSED_PROTOTYPE), Some(message), 0);
    install_suppression(vm, object, error, suppressed)
}

fn install_suppression(vm: &Vm, object: Object, error: Value, suppressed: Value) -> Object {
    object.put(vm, "error", error, Attributes::HIDDEN);
    object.put(vm, "suppressed", suppressed, Attributes::HIDDEN);
    object
}

/// The steps that every error constructor starts with.
fn instantiate(vm: &mut Vm, call: Call, default: &'static Builtin, message: Value) -> JsResult<Object> {
    let new_target = call.new_target().unwrap_or(call.callee());
    let prototype = new_target.prototype_for_instance(vm, default)?;
    let message = message.defined().map(|message| message.to_string(vm)).transpose()?;
    // The trace starts at the `new`, and so leaves out the constructors of subclasses.
    let outermost =
        vm.activations().take_while(|frame| frame.is_constructing).position(|frame| frame.callee == new_target);
    Ok(allocate(vm, vm.realm(), prototype, message, outermost.unwrap_or(0) + 1))
}

/// InstallErrorCause (ECMA-262, sec-installerrorcause)
fn install_cause(vm: &mut Vm, error: Object, options: Value) -> JsResult<()> {
    let Some(options) = options.as_object() else { return Ok(()) };
    let key = "cause".key(vm);
    if let Some(cause) = get_if_present(vm, options, key)? {
        error.put(vm, key, cause, Attributes::HIDDEN);
    }
    Ok(())
}

/// `Error` and each *NativeError* (ECMA-262, sec-error-message)
fn construct(vm: &mut Vm, call: Call, default: &'static Builtin) -> JsResult<Value> {
    let error = instantiate(vm, call, default, call.arg(0))?;
    install_cause(vm, error, call.arg(1))?;
    Ok(error.into())
}

/// `AggregateError` (ECMA-262, sec-aggregate-error)
fn construct_aggregate(vm: &mut Vm, call: Call, default: &'static Builtin) -> JsResult<Value> {
    let error = instantiate(vm, call, default, call.arg(1))?;
    install_cause(vm, error, call.arg(2))?;
    let errors = call.arg(0).collect(vm)?;
    error.put(vm, "errors", vm.new_array(errors.as_slice(vm)).into(), Attributes::HIDDEN);
    Ok(error.into())
}

/// `SuppressedError` (ECMA-262, sec-suppressederror)
fn construct_suppressed(vm: &mut Vm, call: Call, default: &'static Builtin) -> JsResult<Value> {
    let error = instantiate(vm, call, default, call.arg(2))?;
    Ok(install_suppression(vm, error, call.arg(0), call.arg(1)).into())
}

/// `Error.isError` (ECMA-262, sec-error.iserror)
fn is_error(_: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(call.arg(0).cell_of(Kind::Error).is_some().into())
}

/// `Error.prototype.toString` (ECMA-262, sec-error.prototype.tostring)
fn to_string(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let error = call.this().require_object(vm, "Error.prototype.toString")?;
    Ok(summarise(vm, error)?.into())
}

/// `name: message`.
fn summarise(vm: &mut Vm, error: Object) -> JsResult<JsStr> {
    let mut part = |key, default| match error.get(vm, key)?.defined() {
        Some(value) => value.to_string(vm),
        None => Ok(vm.string(default)),
    };
    let (name, message) = (part(keys::NAME, "Error")?, part(keys::MESSAGE, "")?);
    let separator = if name.is_empty() || message.is_empty() { JsStr::EMPTY } else { vm.string(": ") };
    name.concat(vm, separator)?.concat(vm, message)
}
