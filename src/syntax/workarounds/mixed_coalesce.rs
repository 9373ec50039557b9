//! `??` may not be mixed with `||` or `&&` without parentheses. The parser misses it if an operand merely starts with
//! one.

use oxc_ast::ast::{Expression, LogicalExpression};

use crate::syntax::SyntaxError;

#[inline]
pub(in crate::syntax) fn check(logical: &LogicalExpression) -> Result<(), SyntaxError> {
    // `??` binds least, and parentheses are nodes of their own.
    let is_other =
        |operand: &Expression| matches!(operand, Expression::LogicalExpression(it) if !it.operator.is_coalesce());
    if logical.operator.is_coalesce() && (is_other(&logical.left) || is_other(&logical.right)) {
        return Err(SyntaxError::new("'??' cannot be mixed with '||' or '&&' without parentheses", logical.span.start));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::super::testing::*;

    #[test]
    fn coalescing_does_not_mix() {
        assert_only_oxc_accepts(&["a ?? (b) || c", "a ?? (b || c) && d", "(a) || b ?? c", "(a).b && c ?? d ?? e"]);
        assert!(is_accepted("a ?? (b || c) ?? d; (a && b) ?? c; (a ?? b) || c"));
    }
}
