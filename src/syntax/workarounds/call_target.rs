//! Calls as assignment targets, which sloppy code may contain as long as they never run (Annex B).
//!
//! The parser gives up on them. So each is spelled as a member expression of the same length, and the source is parsed
//! again; the compiler knows them by where they end.

use oxc_allocator::Allocator;
use oxc_ast::ast::Expression;
use oxc_span::{GetSpan, Span};

use crate::syntax::skim::lexical::token_start;
use crate::syntax::{Context, parser};

/// Each costs a parse of the whole source, so they may add up to this many bytes, and a few are always allowed.
const BUDGET: usize = 1 << 20;
const ALWAYS_ALLOWED: usize = 4;

/// If the parser's error is about such a call, adds its end to `ends` and returns the new text.
pub(in crate::syntax) fn respell(
    arena: &Allocator,
    text: &str,
    message: &str,
    span: Span,
    ends: &mut Vec<u32>,
) -> Option<String> {
    let affordable = ends.len() < ALWAYS_ALLOWED.max(BUDGET / text.len().max(1));
    if !message.starts_with("Cannot assign to this expression") || !affordable {
        return None;
    }
    let (start, end) = (span.start as usize, span.end as usize);
    let Ok(Expression::CallExpression(call)) =
        parser(arena, text.get(start..end)?, Context::empty()).parse_expression()
    else {
        return None;
    };
    let open = token_start(text, start + call.callee.span().end as usize);
    let inside = text.get(open + 1..end - 1)?;
    let member = if call.arguments.is_empty() { format!("{:1$}", "._", end - open) } else { format!("[{inside}]") };
    ends.push(if call.arguments.is_empty() { open as u32 + 2 } else { span.end });
    Some([&text[..open], &member, &text[end..]].concat())
}

#[cfg(test)]
mod tests {
    use super::super::testing::*;

    #[test]
    fn sloppy_code_may_assign_to_a_call() {
        assert_only_oxc_refuses(&["f() = 1", "f(a, b)++", "for (f /* ( */ () in o);"]);
        assert!(!is_accepted("'use strict'; f() = 1"));
    }
}
