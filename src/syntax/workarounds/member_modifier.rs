//! The parser takes TypeScript's modifiers before a member of a class in JavaScript too, and leaves no trace of some,
//! such as `default`, in the tree. So the text before the member's name is read again.

use oxc_ast::ast::ClassElement;
use oxc_span::GetSpan;

use crate::syntax::SyntaxError;
use crate::syntax::skim::lexical::{ascii_word_end, token_start};
use crate::syntax::tree::decorators_of;

pub(in crate::syntax) fn check(element: &ClassElement, source: &str) -> Result<(), SyntaxError> {
    let (key, is_optional, allowed): (_, _, &[&str]) = match element {
        ClassElement::MethodDefinition(it) => (&it.key, it.optional, &["static", "async", "get", "set"]),
        ClassElement::PropertyDefinition(it) => (&it.key, it.optional, &["static"]),
        ClassElement::AccessorProperty(it) => (&it.key, false, &["static", "accessor"]),
        _ => return Ok(()),
    };
    if is_optional {
        return Err(SyntaxError::new("Only TypeScript has optional members", key.span().end));
    }
    let after_decorators = decorators_of(element).last().map_or(element.span().start, |decorator| decorator.span.end);
    let mut at = token_start(source, after_decorators as usize);
    while at < key.span().start as usize {
        let end = ascii_word_end(source.as_bytes(), at);
        match &source[at..end] {
            "" => break,
            word if allowed.contains(&word) => at = token_start(source, end),
            word => return Err(SyntaxError::new(format!("'{word}' cannot come before this member"), at as u32)),
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::super::testing::*;

    #[test]
    fn a_member_has_only_the_standard_modifiers() {
        assert_only_oxc_accepts(&[
            "class A { default m() {} }",
            "class A { static /* */ default x }",
            "class A { default async *[m]() {} }",
            "class A { public x }",
        ]);
        assert!(is_accepted("class A { default() {} static default; default\n m() {} static async *[default_]() {} }"));
    }
}
