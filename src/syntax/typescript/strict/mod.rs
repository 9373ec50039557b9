//! Strict types: the table of [`Annotations`] for a source, made before its types are dropped.
//!
//! [`types`] works out what each type accepts, [`declared`] notes what has which annotation, and [`sites`] lists the
//! places where a value must be checked. Nothing is listed where [`numeric`] shows that the check cannot fail.

mod declared;
mod numeric;
mod sites;
mod types;

use oxc_allocator::{Allocator, TakeIn};
use oxc_ast::ast::*;
use oxc_ast_visit::{VisitMut, walk_mut};
use oxc_semantic::Scoping;
use oxc_span::SPAN;

use self::declared::Declared;
use super::nodes::Nodes;
use crate::bytecode::Source;
use crate::bytecode::annotations::{Annotations, Sorts};

/// `always` has the sorts of value that every type accepts: `null` and `undefined`, without `strictNullChecks`.
pub fn annotations(program: &Program, source: &Source, scoping: &Scoping, always: Sorts) -> Annotations {
    sites::list(program, source, scoping, Declared::of(program, source, scoping, always))
}

/// Gives a `return` statement to each arrow function that has a return type and no block. Its position is that of the
/// type, since the translation keeps none for the start of an expression.
pub fn add_returns<'a>(arena: &'a Allocator, program: &mut Program<'a>) {
    ReturnAdder(Nodes::new(arena)).visit_program(program);
}

struct ReturnAdder<'a>(Nodes<'a>);

impl<'a> VisitMut<'a> for ReturnAdder<'a> {
    fn visit_arrow_function_expression(&mut self, it: &mut ArrowFunctionExpression<'a>) {
        walk_mut::walk_arrow_function_expression(self, it);
        let builder = &self.0.builder;
        if let Some(annotation) = &it.return_type
            && let Some(expression) = it.body.as_expression_mut()
        {
            let statement =
                Statement::new_return_statement(annotation.span, Some(expression.take_in(builder)), builder);
            it.body = ArrowFunctionBody::FunctionBody(FunctionBody::boxed(SPAN, [], [statement], builder));
        }
    }
}
