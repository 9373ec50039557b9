//! A getter may have no parameter, but the parser does not count a rest parameter as one.

use oxc_ast::ast::Function;

use crate::syntax::SyntaxError;

pub(in crate::syntax) fn check(getter: &Function) -> Result<(), SyntaxError> {
    match &getter.params.rest {
        Some(rest) => Err(SyntaxError::new("A getter may not have parameters", rest.span.start)),
        None => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::*;

    #[test]
    fn a_getter_has_no_rest_parameter() {
        assert_only_oxc_accepts(&[
            "({ get size(...rest) {} })",
            "(class { get size(...[]) {} })",
            "(class { static get #size(...rest) {} })",
        ]);
    }
}
