//! Code from strings: `eval`, and the constructors of the four kinds of function.

use std::sync::Arc;

use crate::bytecode::scopes::{ScopeKind, Variable};
use crate::bytecode::{Constant, CoroutineKind, Function};
use crate::compiler;
use crate::runtime::function::Closure;
use crate::runtime::intrinsics;
use crate::runtime::prelude::*;
use crate::syntax::SyntaxError;
use crate::vm::link::code::Code;

/// A direct `eval` has a copy of every scope around it, so nested ones take quadratic memory.
const MAX_NESTING: usize = 1024;

/// The global `eval`, which when called like any other function is the indirect one.
pub static EVAL: Builtin = Builtin::function("eval", 1, |vm, call| {
    let Some(source) = call.arg(0).as_string() else { return Ok(call.arg(0)) };
    let script = compile_indirect(vm, source)?;
    vm.run_global_code(vm.realm(), script)
});

/// Compiles the source of an indirect `eval`.
pub fn compile_indirect(vm: &mut Vm, source: JsStr) -> JsResult<Arc<Function>> {
    vm.prepare_to_compile(source.len())?;
    let parent = vm.running_source();
    let instrumentation = vm.eval_instrumentation();
    let script = compiler::compile_eval(source.chars(vm), parent.as_deref(), None, instrumentation.as_ref())
        .map_err(|error| vm.compile_error(error))?;
    vm.note_compiled(&script.source, 0);
    Ok(script)
}

impl Vm {
    /// The parser cannot be stopped, so the limits are applied before it starts.
    pub fn prepare_to_compile(&mut self, length: usize) -> JsResult<()> {
        /// About what the syntax tree of dense code takes for a byte of source.
        const TREE_PER_BYTE: usize = 16;
        self.charge(length as u64)?;
        self.reserve(length.saturating_mul(TREE_PER_BYTE))
    }

    /// Throws what a script sees when code cannot be compiled.
    pub fn compile_error(&self, error: SyntaxError) -> Thrown {
        if error.is_out_of_memory() { self.range_error(error.message) } else { self.syntax_error(error.message) }
    }
}

/// Whether `callee` is this realm's own `eval`, which makes a call by that name a direct one.
pub fn is_intrinsic(vm: &Vm, callee: Value) -> bool {
    callee.as_object().is_some_and(|callee| vm.realm().existing(&EVAL) == Some(callee))
}

/// Compiles the source of a direct `eval`, and gives a closure over `context` that runs it.
pub fn compile_direct(vm: &mut Vm, source: Value, context: Value, scope: &Constant) -> JsResult<Value> {
    let source = source.to_string(vm)?;
    vm.prepare_to_compile(source.len())?;
    let scope = if let Constant::Scope(scope) = scope { Some(scope) } else { None };
    let mut nesting = 0;
    let mut copied_bytes = 0;
    if let Some(place) = scope {
        for id in place.table.ancestors(place.scope) {
            let outer = &place.table[id];
            nesting += usize::from(outer.kind == ScopeKind::Eval);
            copied_bytes += size_of_val(outer) + size_of::<Variable>() * outer.variables.len();
        }
    }
    if nesting >= MAX_NESTING {
        return Err(vm.stack_overflow());
    }
    let parent = vm.running_source();
    let instrumentation = vm.eval_instrumentation();
    let script = compiler::compile_eval(source.chars(vm), parent.as_deref(), scope, instrumentation.as_ref())
        .map_err(|error| vm.compile_error(error))?;
    vm.note_compiled(&script.source, copied_bytes);
    Ok(Closure::new(vm, Code::new(vm, vm.realm(), script), context).into())
}

/// CreateDynamicFunction (ECMA-262, sec-createdynamicfunction)
pub fn dynamic_function(vm: &mut Vm, call: Call, kind: Option<CoroutineKind>) -> JsResult<Value> {
    let arguments = call.args();
    let body = arguments.last().copied().unwrap_or(JsStr::EMPTY.into());
    let parameter_list = &arguments[..arguments.len().saturating_sub(1)];
    let mut parameters = StringBuilder::new();
    for (index, parameter) in parameter_list.iter().enumerate() {
        let parameter = parameter.to_string(vm)?;
        if index > 0 {
            parameters.push_str(",");
        }
        parameters.push_string(vm, parameter);
    }
    let body = body.to_string(vm)?;
    parameters.check(vm)?;
    vm.prepare_to_compile(parameters.len() + body.len())?;
    let parent = vm.running_source();
    let instrumentation = vm.eval_instrumentation();
    let compiled = compiler::compile_dynamic_function(
        kind,
        parameters.chars(),
        body.chars(vm),
        parent.as_deref(),
        instrumentation.as_ref(),
    )
    .map_err(|error| vm.compile_error(error))?;
    vm.note_compiled(&compiled.source, 0);
    let closure = Closure::new(vm, Code::new(vm, vm.realm(), compiled), Value::UNDEFINED).object();
    let default = match kind {
        None => &intrinsics::FUNCTION_PROTOTYPE,
        Some(CoroutineKind::Generator) => &intrinsics::GENERATOR_FUNCTION_PROTOTYPE,
        Some(CoroutineKind::Async) => &intrinsics::ASYNC_FUNCTION_PROTOTYPE,
        Some(CoroutineKind::AsyncGenerator) => &intrinsics::ASYNC_GENERATOR_FUNCTION_PROTOTYPE,
    };
    let prototype = Some(call.new_target().unwrap_or(call.callee()).prototype_for_instance(vm, default)?);
    if prototype != closure.shape().prototype {
        closure.put_prototype(vm, prototype);
    }
    Ok(closure.into())
}
