//! Object, array, function, string and regular expression literals.

use crate::runtime::function::Closure;
use crate::vm::ops::literal::{self, ConstantArrayCache, LiteralCache, ShapeCache};

/// An object with the properties `keys` (a `Values` constant of at most 64 distinct strings, none an array index)
/// and these `values`. `spare` is how many more properties the rest of the literal adds.
#[spec(gives(Object))]
fn new_object(vm: &mut Vm, keys: Literal, values: Regs, spare: Num, cache: Cache<ShapeCache>) -> Out<Reg> {
    literal::new_object(vm, keys, values, spare, cache).into()
}

/// The shape is known, and there is room in the current block.
#[state(of = new_object, initial)]
fn bump(vm: &mut Vm, values: &[Value], cache: &ShapeCache) -> Option<Value> {
    Some(cache.try_object(&mut vm.heap, values)?.into())
}

/// An array of these `values`, among which the hole stands for an elision.
#[spec(gives(Object))]
fn new_array(vm: &mut Vm, values: Regs, cache: Cache<ShapeCache>) -> Out<Reg> {
    literal::new_array(vm, values, cache).into()
}

/// The array is short, and there is room in the current block.
#[state(of = new_array, initial)]
fn bump(vm: &mut Vm, values: &[Value], cache: &ShapeCache) -> Option<Value> {
    Some(cache.try_array(&mut vm.heap, values)?.into())
}

/// An array of the primitives and holes in a `Values` constant.
#[spec(gives(Object))]
fn new_constant_array(vm: &mut Vm, values: Literal, cache: Cache<ConstantArrayCache>) -> JsResult<Out<Reg>> {
    cache.create(vm, values).map(Value::from)
}

/// The array is short, and there is room in the current block.
#[state(of = new_constant_array, initial)]
fn bump(vm: &mut Vm, cache: &ConstantArrayCache) -> Option<Value> {
    Some(cache.try_create(&vm.heap)?.into())
}

/// The value of a long literal that holds only data, from a `Values` constant whose one string spells it as JSON.
#[spec(gives(Object))]
fn new_data(vm: &mut Vm, json: Literal, cache: Cache<LiteralCache>) -> JsResult<Out<Reg>> {
    literal::new_data(vm, json, cache)
}

/// Appends `value`, or an elision for the hole, to an array that script cannot see yet.
fn append(vm: &mut Vm, array: In<Reg>, value: In<Reg, Acc>) -> JsResult<()> {
    literal::append(vm, array, value)
}

/// Appends all that `iterable` yields to an array that script cannot see yet.
fn append_spread(vm: &mut Vm, array: In<Reg>, iterable: In<Reg>) -> JsResult<()> {
    literal::append_spread(vm, array, iterable)
}

/// CopyDataProperties, for `{...source}` and for the rest of an object pattern. The `excluded` keys have been
/// through `ToKey`.
fn copy_properties(vm: &mut Vm, target: In<Reg>, source: In<Reg>, excluded: Regs) -> JsResult<()> {
    literal::copy_properties(vm, target, source, excluded)
}

/// A new object with the properties of `source`, for a literal that starts with a spread.
#[spec(gives(Object))]
fn clone_object(vm: &mut Vm, source: In<Reg>) -> JsResult<Out<Reg>> {
    literal::clone_object(vm, source).map(Value::from)
}

/// `__proto__: prototype` in an object literal.
fn init_prototype(vm: &mut Vm, object: In<Reg>, prototype: In<Reg>) -> JsResult<()> {
    literal::init_prototype(vm, object, prototype)
}

/// A closure of `function` over `context`.
#[spec(gives(Object))]
fn new_closure(vm: &mut Vm, context: In<Reg>, function: Func) -> Out<Reg> {
    Closure::new(vm, function, context).into()
}

/// There is room in the current block.
#[state(of = new_closure, initial)]
fn bump(vm: &mut Vm, context: Value, function: Gc<Code>) -> Option<Value> {
    Some(Closure::try_new(&mut vm.heap, function, context)?.into())
}

/// SetFunctionName with a computed `key`, which has been through `ToKey`. The function is fresh and anonymous.
fn set_function_name(vm: &mut Vm, function: In<Reg>, key: In<Reg>) -> JsResult<()> {
    literal::set_function_name(vm, function, key)
}

/// A regular expression, from string constants that the parser has validated.
#[spec(gives(Object))]
fn new_reg_exp(vm: &mut Vm, pattern: In<Const>, flags: In<Const>, cache: Cache<LiteralCache>) -> JsResult<Out<Reg>> {
    literal::new_regexp(vm, pattern, flags, cache)
}

/// The strings object of a tagged template, from a `Template` constant: the same object each time.
fn template_object(vm: &mut Vm, strings: Literal, cache: Cache<LiteralCache>) -> JsResult<Out<Reg>> {
    literal::template_object(vm, strings, cache)
}

/// ToString, for a substitution in a template literal.
#[spec(gives(String), passes(String))]
fn to_str(vm: &mut Vm, value: In<Reg, Acc>) -> JsResult<Out<Reg>> {
    value.to_string(vm).map(Value::from)
}

/// A string already.
#[state(of = to_str, initial)]
fn string(value: Value) -> Option<Value> {
    value.is_string().then_some(value)
}

/// Joins `parts`, which are all strings.
#[spec(gives(String))]
fn concat(vm: &mut Vm, parts: Regs) -> JsResult<Out<Reg>> {
    literal::concat(vm, parts).map(Value::from)
}
