//! Code from strings: `eval`, and the constructors of the four kinds of function.

use std::sync::Arc;

use crate::bytecode::scopes::{ScopeId, ScopeKind, ScopeTable, Variable};
use crate::bytecode::{Constant, CoroutineKind, EvalScope, Function, Source};
use crate::compiler::{self, Instrumentation};
use crate::runtime::function::Closure;
use crate::runtime::intrinsics;
use crate::runtime::prelude::*;
use crate::runtime::realm::RealmLocal;
use crate::runtime::recent::ByUse;
use crate::syntax::SyntaxError;
use crate::vm::link::code::Code;

/// A direct `eval` that has another in it has a copy of every scope around it, so nested ones take quadratic memory.
const MAX_NESTING: usize = 1024;

/// The global `eval`, which when called like any other function is the indirect one.
pub static EVAL: Builtin = Builtin::function("eval", 1, |vm, call| {
    let Some(source) = call.arg(0).as_string() else { return Ok(call.arg(0)) };
    let code = compile(vm, Request::Indirect(source))?;
    Closure::new(vm, code, Value::UNDEFINED).object().call(vm, vm.realm().global().into(), &[])
});

/// Code to compile.
#[derive(Clone, Copy)]
enum Request<'a> {
    Indirect(JsStr),
    Direct(JsStr, &'a EvalScope),
    Function { kind: Option<CoroutineKind>, parameters: JsStr, body: JsStr },
}

/// All that the code for a request depends on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct CacheKey {
    /// Atoms: a function's parameters, and the rest.
    texts: [JsStr; 2],
    goal: Goal,
    /// Imports are resolved against the source that asked for the code.
    maker: Option<*const Source>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Goal {
    Indirect,
    Direct { table: *const ScopeTable, scope: ScopeId, strict: bool },
    Function(Option<CoroutineKind>),
}

/// Compiled code, and all that its key points at.
struct Cached {
    code: Gc<Code>,
    texts: [JsStr; 2],
    _maker: Option<Arc<Source>>,
    _table: Option<Arc<ScopeTable>>,
}

impl Trace for Cached {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(self.code);
        self.texts.iter().for_each(|&text| tracer.visit(text));
        tracer.add_external(Vm::bytes_of_compiled(&self.code.function.source));
    }
}

static CACHE: RealmLocal<ByUse<CacheKey, Cached, 1024>> = RealmLocal::new();

impl Request<'_> {
    fn texts(self) -> [JsStr; 2] {
        match self {
            Request::Indirect(text) | Request::Direct(text, _) => [JsStr::EMPTY, text],
            Request::Function { parameters, body, .. } => [parameters, body],
        }
    }

    fn goal(self) -> Goal {
        match self {
            Request::Indirect(_) => Goal::Indirect,
            Request::Direct(_, place) => {
                Goal::Direct { table: Arc::as_ptr(&place.table), scope: place.scope, strict: place.strict }
            }
            Request::Function { kind, .. } => Goal::Function(kind),
        }
    }

    fn compile(
        self,
        vm: &mut Vm,
        maker: Option<&Source>,
        instrumentation: Option<&Instrumentation>,
    ) -> JsResult<Arc<Function>> {
        let [parameters, text] = self.texts();
        vm.prepare_to_compile(parameters.len() + text.len())?;
        let compiled = match self {
            Request::Indirect(_) => compiler::compile_eval(text.chars(vm), maker, None, instrumentation),
            Request::Direct(_, place) => compiler::compile_eval(text.chars(vm), maker, Some(place), instrumentation),
            Request::Function { kind, .. } => {
                compiler::compile_dynamic_function(kind, parameters.chars(vm), text.chars(vm), maker, instrumentation)
            }
        };
        let function = compiled.map_err(|error| vm.compile_error(error))?;
        let copied_bytes = if let Request::Direct(_, place) = self { copied_bytes(vm, text, place) } else { 0 };
        vm.note_compiled(&function.source, copied_bytes);
        Ok(function)
    }
}

/// About what the copies of the scopes at `place` take in the code of a direct `eval`.
fn copied_bytes(vm: &Vm, text: JsStr, place: &EvalScope) -> usize {
    let most_variables = if compiler::may_name_any_variable(text.chars(vm)) { usize::MAX } else { text.len() };
    let scopes = place.table.ancestors(place.scope).map(|scope| &place.table[scope]);
    scopes.map(|scope| size_of_val(scope) + size_of::<Variable>() * scope.variables.len().min(most_variables)).sum()
}

/// The code for a request, which is compiled unless the realm has it from the same request before.
fn compile(vm: &mut Vm, request: Request) -> JsResult<Gc<Code>> {
    /// A longer text is not worth interning and keeping.
    const LONGEST_CACHED: usize = 1 << 16;
    let maker = vm.running_source();
    let instrumentation = vm.eval_instrumentation();
    // Each evaluation of a text has template objects of its own.
    let can_share =
        |text: &JsStr| text.len() <= LONGEST_CACHED && text.chars(vm).find(Chars::Latin1(b"`"), 0).is_none();
    if instrumentation.is_some() || !vm.caches() || !request.texts().iter().all(can_share) {
        let function = request.compile(vm, maker.as_deref(), instrumentation.as_ref())?;
        return Ok(Code::new(vm, vm.realm(), function));
    }
    let texts = request.texts().map(|text| text.intern(vm));
    let key = CacheKey { texts, goal: request.goal(), maker: maker.as_ref().map(Arc::as_ptr) };
    if let Some(cached) = CACHE.get(vm).find(&key) {
        vm.charge((texts[0].len() + texts[1].len()) as u64)?;
        return Ok(cached.code);
    }
    let function = request.compile(vm, maker.as_deref(), None)?;
    let code = Code::new(vm, vm.realm(), function);
    let table = if let Request::Direct(_, place) = request { Some(Arc::clone(&place.table)) } else { None };
    CACHE.get(vm).insert(key, vm.heap.alloc(Cached { code, texts, _maker: maker, _table: table }));
    Ok(code)
}

/// Compiles the source of an indirect `eval`.
pub fn compile_indirect(vm: &mut Vm, source: JsStr) -> JsResult<Arc<Function>> {
    Ok(Arc::clone(&compile(vm, Request::Indirect(source))?.function))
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
    let mut request = Request::Indirect(source);
    if let Constant::Scope(place) = scope {
        let evals = place.table.ancestors(place.scope).filter(|&scope| place.table[scope].kind == ScopeKind::Eval);
        if evals.count() >= MAX_NESTING {
            return Err(vm.stack_overflow());
        }
        request = Request::Direct(source, place);
    }
    let code = compile(vm, request)?;
    Ok(Closure::new(vm, code, context).into())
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
    let parameters = parameters.finish(vm)?;
    let code = compile(vm, Request::Function { kind, parameters, body })?;
    let closure = Closure::new(vm, code, Value::UNDEFINED).object();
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
