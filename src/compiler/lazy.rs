//! Compilation on the first call.
//!
//! The function's own text is parsed again, as an expression. The bodies of the functions in it that can wait are
//! blanked first, so no text is parsed more than twice, however deeply it is nested.

use std::ops::Range;

use super::SyntaxError;
use super::emit::Unit;
use crate::bytecode::scopes::{FunctionFlags, FunctionIndex, FunctionInfo, ScopeTable};
use crate::bytecode::{Body, CoroutineKind, Deferred, Function, FunctionKind};
use crate::syntax::tree::only_function;
use crate::syntax::{self, Context};

/// The body of `function`, compiled now if it has not been. Only a limit of the engine, a lack of memory or a
/// damaged file can make this fail.
pub fn body_of(function: &Function) -> Result<&Body, SyntaxError> {
    if let Some(body) = function.body.get() {
        return Ok(body);
    }
    let lost = || SyntaxError::new("The function's source is not available", function.span.start);
    let (table, index) = match function.deferred.as_ref().ok_or_else(lost)? {
        Deferred::Source { table, index } => (table, index),
        Deferred::Stored(stored) => {
            let damaged = || SyntaxError::new("The function's stored bytecode is damaged", function.span.start);
            return stored.load(&function.source).map(|body| function.body.get_or_init(|| body)).ok_or_else(damaged);
        }
    };
    let info = &table[*index];
    let prefix = prefix_for(info);
    let source = table.call_targets.respelled.as_ref().unwrap_or(&function.source.text);
    let written = &source[info.text.start as usize..info.text.end as usize];
    let blanks = blanks_in(table, *index);
    let measure = syntax::measure_function(written, &blanks, table.measure);
    let body = syntax::with_stack(measure, || {
        let arena = syntax::arena_for(measure.tokens, written.len())?;
        let text = syntax::blanked(&arena, [prefix, ")"], written, blanks);
        let context = if table.is_module { Context::MODULE } else { Context::empty() };
        let mut program = syntax::parse_again(&arena, text, context);
        let shift = info.text.start.wrapping_sub(prefix.len() as u32);
        if table.call_targets.respelled.is_some() {
            syntax::restore_names(&mut program, &function.source.text, shift);
        }
        let unit = Unit { source: &function.source, table, shift, instrumentation: None };
        unit.body(*index, only_function(&program).ok_or_else(lost)?)
    })?;
    Ok(function.body.get_or_init(|| body))
}

/// What makes an expression of the function's text, which for all but an arrow starts at its parameters.
fn prefix_for(info: &FunctionInfo) -> &'static str {
    match (info.kind, info.coroutine) {
        (FunctionKind::Arrow, _) => "(",
        (_, None) => "(function",
        (_, Some(CoroutineKind::Generator)) => "(function*",
        (_, Some(CoroutineKind::Async)) => "(async function",
        (_, Some(CoroutineKind::AsyncGenerator)) => "(async function*",
    }
}

/// What the tree of `function` can do without: its data, and the statements of the outermost functions in it that are
/// compiled later. They are in source order, and are counted from the start of its text.
fn blanks_in(table: &ScopeTable, function: FunctionIndex) -> Vec<Range<usize>> {
    let text = table[function].text.clone();
    let relative = |start: u32, end: u32| (start - text.start) as usize..(end - text.start) as usize;
    let data = table.data_within(text.clone());
    let mut blanks: Vec<_> = data.iter().map(|literal| relative(literal.start + 1, literal.end - 1)).collect();
    let mut inner = FunctionIndex(function.0 + 1);
    while inner < table[function].next {
        let FunctionInfo { flags, statements, next, .. } = &table[inner];
        if flags.contains(FunctionFlags::EAGER) || statements.is_empty() {
            inner.0 += 1;
        } else {
            blanks.push(relative(statements.start, statements.end));
            inner = *next;
        }
    }
    blanks.sort_unstable_by_key(|blank| blank.start);
    blanks.dedup_by(|later, earlier| later.start < earlier.end);
    blanks
}
