//! `Function` and its prototype (ECMA-262, sec-function-objects).

use crate::runtime::function::{Bound, Inline};
use crate::runtime::prelude::*;
use crate::runtime::realm::Template;
use crate::runtime::shape::ShapeFlags;
use crate::vm::ops::eval::dynamic_function;

pub static CONSTRUCTOR: Builtin =
    Builtin::constructor("Function", 1, |vm, call| dynamic_function(vm, call, None), &PROTOTYPE);

pub static PROTOTYPE: Builtin =
    Builtin::function("", 0, |_, _| Ok(Value::UNDEFINED)).inheriting(Some(&super::object::PROTOTYPE)).with(&[
        Member::shared_accessor("arguments", &THROW_TYPE_ERROR),
        Member::shared_accessor("caller", &THROW_TYPE_ERROR),
        Member::link("constructor", &CONSTRUCTOR),
        Member::inlined("apply", 2, apply, Inline::Apply),
        Member::method("bind", 1, bind),
        Member::inlined("call", 1, call, Inline::Call),
        Member::method("toString", 0, to_string),
        Member::method("@@hasInstance", 1, has_instance).attributes(Attributes::NONE),
    ]);

pub static THROW_TYPE_ERROR: Builtin = Builtin::function("", 0, throw_type_error).finished_by(|vm, function| {
    function.put(vm, keys::LENGTH, Value::int(0), Attributes::NONE);
    function.put(vm, keys::NAME, JsStr::EMPTY.into(), Attributes::NONE);
    function.ordinary_prevent_extensions(vm);
});

static BOUND: Template = Template::new(
    &PROTOTYPE,
    Object::payload_geometry::<Bound>(Kind::Bound),
    &[("length", Attributes::CONFIGURABLE), ("name", Attributes::CONFIGURABLE)],
);

/// %ThrowTypeError% (ECMA-262, sec-%throwtypeerror%)
fn throw_type_error(vm: &mut Vm, _: Call) -> JsResult<Value> {
    Err(vm.type_error(
        "'caller', 'callee', and 'arguments' properties may not be accessed on strict mode functions or the arguments \
         objects for calls to them",
    ))
}

/// `Function.prototype.apply` (ECMA-262, sec-function.prototype.apply)
fn apply(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let function = call.this().require_callable(vm)?;
    if call.arg(1).is_nullish() {
        return function.call(vm, call.arg(0), &[]);
    }
    let arguments = call.arg(1).list_from_array_like(vm)?;
    function.call_with(vm, call.arg(0), arguments)
}

/// `Function.prototype.bind` (ECMA-262, sec-function.prototype.bind)
fn bind(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let target = call.this().as_callable().ok_or_else(|| vm.type_error("Bind must be called on a function"))?;
    let prototype = target.get_prototype_of(vm)?;
    let leading = call.args_from(1);
    let arguments = (!leading.is_empty()).then(|| List::from_iter(vm, leading.iter().copied()));
    let bound = Bound { target, this: call.arg(0), arguments, is_constructor: target.is_constructor() };
    let (length, name) = length_and_name(vm, target)?;
    let prefix = "bound ".key(vm).as_atom().unwrap_or(JsStr::EMPTY);
    let own = [(length - leading.len() as f64).max(0.0).into(), prefix.concat(vm, name)?.into()];
    let bound = Object::with_shape_and_payload(vm, BOUND.shape(vm), &own, bound);
    if bound.shape().prototype != prototype {
        bound.put_prototype(vm, prototype);
    }
    Ok(bound.into())
}

/// What a bound or a wrapped function takes from its target.
pub(super) fn length_and_name(vm: &mut Vm, target: Object) -> JsResult<(f64, JsStr)> {
    let is_untouched = vm.specialises() && target.shape().flags().contains(ShapeFlags::UNSETTLED);
    if let Some(code) = target.as_closure().filter(|_| is_untouched).map(|closure| closure.code()) {
        return Ok((code.function.length.into(), vm.string_from(code.function.name.chars())));
    }
    let length = if target.has_own_property(vm, keys::LENGTH)? { target.get(vm, keys::LENGTH)? } else { Value::NULL };
    let length = if length.is_number() { length.to_integer_or_infinity(vm)? } else { 0.0 };
    Ok((length, target.get(vm, keys::NAME)?.as_string().unwrap_or(JsStr::EMPTY)))
}

/// `Function.prototype.call` (ECMA-262, sec-function.prototype.call)
fn call(vm: &mut Vm, call: Call) -> JsResult<Value> {
    call.this().call(vm, call.arg(0), call.args_from(1))
}

/// `Function.prototype.toString` (ECMA-262, sec-function.prototype.tostring)
fn to_string(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let Some(function) = call.this().as_callable() else {
        return Err(vm.type_error("Function.prototype.toString requires that 'this' be a Function"));
    };
    if let Some(closure) = function.as_closure() {
        let text = closure.code().function.source_text();
        vm.check_string_length(text.chars().len())?;
        return Ok(vm.string_from(text.chars()).into());
    }
    // The result must parse as a NativeFunction, which a name such as `get $&` would not.
    let parses = |name: &String| name.chars().all(|each| each.is_alphanumeric() || "_$ [.]".contains(each));
    let name = function.as_native().map(|native| native.name(vm).to_rust(vm)).filter(parses).unwrap_or_default();
    Ok(vm.string(&format!("function {name}() {{ [native code] }}")).into())
}

/// `Function.prototype[Symbol.hasInstance]` (ECMA-262, sec-function.prototype-%symbol.hasinstance%)
fn has_instance(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(call.arg(0).ordinary_instance_of(vm, call.this())?.into())
}
