//! Moves the assignments of a constructor's parameter properties to where tsc has them.
//!
//! The transformer looks for `super()` only as a plain statement of the body, and otherwise assigns first of all, when
//! there is no `this` yet. tsc also finds the call in parentheses and in a `try` block.

use oxc_allocator::ArenaVec;
use oxc_ast::ast::*;
use oxc_ast_visit::{VisitMut, walk_mut};
use oxc_span::GetSpan;

/// `program` has been through the transformer.
pub fn assign_after_super(program: &mut Program) {
    Constructors.visit_program(program);
}

struct Constructors;

impl<'a> VisitMut<'a> for Constructors {
    fn visit_method_definition(&mut self, method: &mut MethodDefinition<'a>) {
        walk_mut::walk_method_definition(self, method);
        let Some(body) = method.value.body.as_mut().filter(|_| method.kind.is_constructor()) else { return };
        // An assignment has the span of its parameter, or none.
        let start = body.span.start;
        let count = body.statements.iter().take_while(|statement| statement.span().end <= start).count();
        if count > 0 && body.statements.iter().any(leads_to_super) {
            let assignments = body.statements.drain(..count).collect();
            insert_after_super(&mut body.statements, assignments);
        }
    }
}

fn leads_to_super(statement: &Statement) -> bool {
    match statement {
        Statement::ExpressionStatement(it) => it.expression.without_parentheses().is_super_call_expression(),
        Statement::TryStatement(it) => it.block.body.iter().any(leads_to_super),
        _ => false,
    }
}

fn insert_after_super<'a>(statements: &mut ArenaVec<'a, Statement<'a>>, assignments: Vec<Statement<'a>>) {
    let Some(index) = statements.iter().position(leads_to_super) else { return };
    match &mut statements[index] {
        Statement::TryStatement(it) => insert_after_super(&mut it.block.body, assignments),
        _ => drop(statements.splice(index + 1..index + 1, assignments)),
    }
}
