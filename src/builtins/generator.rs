//! The constructors and prototypes of generators, async functions and async generators.

use super::{async_iterator, function, iterator};
use crate::bytecode::CoroutineKind;
use crate::runtime::function::Inline;
use crate::runtime::prelude::*;
use crate::vm::exec::coroutine::{self, Generator, Resumption};
use crate::vm::ops::eval::dynamic_function;

const fn fixed_link(name: &'static str, target: &'static Builtin) -> Member {
    Member::link(name, target).attributes(Attributes::CONFIGURABLE)
}

/// A kind of function: its constructor, and the prototype of such functions.
macro_rules! function_kind {
    ($name:literal, $kind:ident, $constructor:ident, $prototype:ident $(, $instances:ident)?) => {
        static $constructor: Builtin =
            Builtin::constructor($name, 1, |vm, call| dynamic_function(vm, call, Some(CoroutineKind::$kind)), &$prototype)
                .inheriting(Some(&function::CONSTRUCTOR));

        pub static $prototype: Builtin = Builtin::object().inheriting(Some(&function::PROTOTYPE)).with(&[
            $(fixed_link("prototype", &$instances),)?
            fixed_link("constructor", &$constructor),
            Member::tag($name),
        ]);
    };
}

function_kind!("GeneratorFunction", Generator, FUNCTION, FUNCTION_PROTOTYPE, PROTOTYPE);
function_kind!("AsyncFunction", Async, ASYNC_FUNCTION, ASYNC_FUNCTION_PROTOTYPE);
function_kind!(
    "AsyncGeneratorFunction",
    AsyncGenerator,
    ASYNC_GENERATOR_FUNCTION,
    ASYNC_GENERATOR_FUNCTION_PROTOTYPE,
    ASYNC_GENERATOR_PROTOTYPE
);

pub static PROTOTYPE: Builtin = Builtin::object().inheriting(Some(&iterator::PROTOTYPE)).with(&[
    fixed_link("constructor", &FUNCTION_PROTOTYPE),
    Member::inlined("next", 1, |vm, call| resume(vm, call, Resumption::Next), Inline::GeneratorNext),
    Member::method("return", 1, |vm, call| resume(vm, call, Resumption::Return)),
    Member::method("throw", 1, |vm, call| resume(vm, call, Resumption::Throw)),
    Member::tag("Generator"),
]);

pub static ASYNC_GENERATOR_PROTOTYPE: Builtin = Builtin::object().inheriting(Some(&async_iterator::PROTOTYPE)).with(&[
    fixed_link("constructor", &ASYNC_GENERATOR_FUNCTION_PROTOTYPE),
    Member::method("next", 1, |vm, call| request(vm, call, Resumption::Next)),
    Member::method("return", 1, |vm, call| request(vm, call, Resumption::Return)),
    Member::method("throw", 1, |vm, call| request(vm, call, Resumption::Throw)),
    Member::tag("AsyncGenerator"),
]);

/// `%GeneratorPrototype%.next`, `return` and `throw` (ECMA-262, sec-properties-of-generator-prototype)
fn resume(vm: &mut Vm, call: Call, resumption: Resumption) -> JsResult<Value> {
    call.receiver::<Generator>(vm, "of a generator")?.1.resume(vm, resumption, call.arg(0))
}

/// `%AsyncGeneratorPrototype%.next`, `return` and `throw` (ECMA-262, sec-properties-of-asyncgenerator-prototype)
fn request(vm: &mut Vm, call: Call, resumption: Resumption) -> JsResult<Value> {
    match vm.completion(call.receiver::<coroutine::AsyncGenerator>(vm, "of an async generator"))? {
        Ok((object, generator)) => coroutine::enqueue(vm, object, &generator, resumption, call.arg(0)).map(Value::from),
        Err(error) => {
            let promise = crate::runtime::promise::Promise::new(vm);
            promise.settle(vm, Err(error));
            Ok(promise.into())
        }
    }
}
