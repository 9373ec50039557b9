//! Calls as assignment targets, which sloppy code may contain as long as they never run (Annex B).
//!
//! The parser gives up on them. So each is spelled as a member expression of the same length, and the source is parsed
//! again; the compiler knows them by where they end.

use oxc_allocator::Allocator;
use oxc_ast::ast::Expression;
use oxc_span::{GetSpan, Span};

use super::{Context, parser};
use crate::bytecode::scopes::CallTargets;

/// Each costs a parse of the whole source, so they may add up to this many bytes, and a few are always allowed.
const BUDGET: usize = 1 << 20;
const ALWAYS_ALLOWED: usize = 4;

/// If the parser's error is about such a call, adds it to `targets` and returns the new text.
pub(super) fn respell<'t>(
    arena: &Allocator,
    text: &str,
    message: &str,
    span: Span,
    targets: &'t mut CallTargets,
) -> Option<&'t str> {
    let affordable = targets.ends.len() < ALWAYS_ALLOWED.max(BUDGET / text.len().max(1));
    if !message.starts_with("Cannot assign to this expression") || !affordable {
        return None;
    }
    let (start, end) = (span.start as usize, span.end as usize);
    let Ok(Expression::CallExpression(call)) =
        parser(arena, text.get(start..end)?, Context::empty()).parse_expression()
    else {
        return None;
    };
    let after_callee = start + call.callee.span().end as usize;
    let open = after_callee + text.get(after_callee..end)?.find('(')?;
    let inside = text.get(open + 1..end - 1)?;
    let member = if call.arguments.is_empty() { format!("{:1$}", "._", end - open) } else { format!("[{inside}]") };
    targets.ends.push(if call.arguments.is_empty() { open as u32 + 2 } else { span.end });
    Some(targets.respelled.insert([&text[..open], &member, &text[end..]].concat()))
}
