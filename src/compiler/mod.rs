//! Source text to stored bytecode.
//!
//! A source is parsed and analysed once ([`analysis`]), and its top level is compiled at once ([`emit`]). Most of its
//! functions keep only their entry in the analysis, and [`body_of`] parses their text again on the first call.
//! Nothing here touches the JS heap.

mod analysis;
mod emit;
mod fold;
mod instrumentation;
mod lazy;
mod module;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use oxc_ast::ast::{Program, Statement};

use self::analysis::Goal;
pub use self::analysis::may_name_any_variable;
use self::emit::Unit;
pub use self::instrumentation::{Instrumentation, Point, Points, Stop, StopKind};
pub use self::lazy::body_of;
use crate::bytecode::scopes::FunctionFlags;
use crate::bytecode::{CoroutineKind, EvalScope, Function, FunctionKind, Source, StoredModule};
pub use crate::syntax::SyntaxError;
use crate::syntax::tree::Callable;
use crate::syntax::{self, Context, Dialect, Outline, Parsed, Skim};
use crate::text::Chars;

/// A script, as a function that takes the global `this` and no context, and returns the completion value.
pub fn compile_script(source: Arc<Source>) -> Result<Arc<Function>, SyntaxError> {
    compile_instrumented_script(source, None)
}

pub fn compile_instrumented_script(
    source: Arc<Source>,
    instrumentation: Option<&Instrumentation>,
) -> Result<Arc<Function>, SyntaxError> {
    compile(source, Goal::Script, Extent::Outline, instrumentation, |unit, program| unit.program(program))
}

/// The code of an `eval`, as a function that returns the completion value. For a direct `eval` it must close over the
/// context at `scope`. For an indirect one, where `scope` is `None`, it is called like a script.
pub fn compile_eval(
    text: Chars,
    maker: Option<&Source>,
    scope: Option<&EvalScope>,
    instrumentation: Option<&Instrumentation>,
) -> Result<Arc<Function>, SyntaxError> {
    // The names around a direct `eval` are copied in beside its own, and the offsets of both are 32 bits.
    syntax::check_length(scope.map_or(0, |scope| scope.table.names.total_len()))?;
    let source = Source::from_chars("<eval>", text).made_by(maker);
    compile(Arc::new(source), Goal::Eval(scope), Extent::Outline, instrumentation, |unit, program| {
        unit.program(program)
    })
}

pub fn compile_module(source: Arc<Source>) -> Result<StoredModule, SyntaxError> {
    compile_instrumented_module(source, None)
}

pub fn compile_instrumented_module(
    source: Arc<Source>,
    instrumentation: Option<&Instrumentation>,
) -> Result<StoredModule, SyntaxError> {
    compile(source, Goal::Module, Extent::Outline, instrumentation, module::assemble)
}

/// CreateDynamicFunction: the function `anonymous` itself, which closes over no context.
pub fn compile_dynamic_function(
    coroutine: Option<CoroutineKind>,
    parameters: Chars,
    body: Chars,
    maker: Option<&Source>,
    instrumentation: Option<&Instrumentation>,
) -> Result<Arc<Function>, SyntaxError> {
    let keyword = match coroutine {
        None => "function",
        Some(CoroutineKind::Generator) => "function*",
        Some(CoroutineKind::Async) => "async function",
        Some(CoroutineKind::AsyncGenerator) => "async function*",
    };
    let mut units: Vec<u16> = keyword.encode_utf16().chain(" anonymous(".encode_utf16()).collect();
    units.extend(parameters.iter().chain("\n) ".encode_utf16()));
    let body_start = Source::from_chars("", Chars::Utf16(&units)).text.len() as u32;
    units.extend("{\n".encode_utf16().chain(body.iter()).chain("\n}".encode_utf16()));

    let source = Source::from_chars("anonymous", Chars::Utf16(&units)).made_by(maker);
    compile(Arc::new(source), Goal::Script, Extent::Whole, instrumentation, |unit, program| {
        // The parameters and the body must each make sense alone, so neither may have ended the function early.
        let callable = match program.body.as_slice() {
            [Statement::FunctionDeclaration(function)] => Callable::function(function),
            _ => None,
        };
        match callable.filter(|callable| callable.body_span().start == body_start) {
            Some(callable) => unit.dynamic_function(callable),
            None => Err(SyntaxError::new("The parameters or the body of the function are unbalanced", body_start)),
        }
    })
}

/// How much of the tree is needed after the analysis.
#[derive(Clone, Copy, PartialEq)]
enum Extent {
    /// A function that is not `EAGER` may lack its body.
    Outline,
    Whole,
}

/// Parses and analyses `source`, and has `finish` make something of it while the tree exists.
fn compile<T>(
    source: Arc<Source>,
    goal: Goal,
    extent: Extent,
    instrumentation: Option<&Instrumentation>,
    finish: impl FnOnce(&Unit, &Program) -> Result<T, SyntaxError>,
) -> Result<T, SyntaxError> {
    let skim = Skim::of(&source.text, Dialect::Plain)?;
    syntax::with_stack(skim.measure, || {
        if extent == Extent::Outline
            && instrumentation.is_none()
            && let Some(arena) = Outline::arena_for(&source, &skim)?
            && let Some((program, outline)) = Outline::parse(&arena, &source, &skim, context_of(goal))
            && let Ok(mut table) = analysis::analyze(&program, &outline, &source, goal, None)
        {
            table.measure = skim.measure;
            return finish(&Unit { source: &source, table: &Arc::new(table), shift: 0, instrumentation }, &program);
        }
        let arena = syntax::arena_for(skim.measure.tokens, 0)?;
        let Parsed { program, call_targets } = syntax::parse(&arena, &source, context_of(goal))?;
        let mut table = analysis::analyze(&program, &Outline::default(), &source, goal, instrumentation)?;
        table.call_targets = call_targets;
        table.measure = skim.measure;
        finish(&Unit { source: &source, table: &Arc::new(table), shift: 0, instrumentation }, &program)
    })
}

/// What the top level of the code may contain.
fn context_of(goal: Goal) -> Context {
    let EvalScope { table, scope, strict } = match goal {
        Goal::Script | Goal::Eval(None) => return Context::empty(),
        Goal::Module => return Context::MODULE | Context::STRICT,
        Goal::Eval(Some(place)) => place,
    };
    let function = &table[table.this_function(table[*scope].function)];
    let mut context = match function.kind {
        FunctionKind::TopLevel | FunctionKind::Arrow => Context::empty(),
        FunctionKind::Ordinary => Context::NEW_TARGET,
        FunctionKind::Method | FunctionKind::BaseConstructor => Context::NEW_TARGET | Context::SUPER_PROPERTY,
        FunctionKind::DerivedConstructor => Context::NEW_TARGET | Context::SUPER_PROPERTY | Context::SUPER_CALL,
    };
    context.set(Context::STRICT, *strict);
    context.set(Context::INITIALIZER, function.flags.contains(FunctionFlags::INITIALIZER));
    context
}
