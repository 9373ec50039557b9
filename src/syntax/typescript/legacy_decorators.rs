//! The functions that the transformer's output calls for `experimentalDecorators`.

use oxc_allocator::Allocator;
use oxc_ast::ast::{Expression, Program};
use oxc_ast_visit::{VisitMut, walk_mut};
use oxc_span::GetSpan;

use super::nodes::Nodes;

/// Their declarations, for the end of the translated code. They are hoisted from there, and no position changes.
pub const HELPERS: &str = include_str!("decorators.js");

/// Makes each `babelHelpers.name` that the transformer has written name one of the [`HELPERS`]. It tells whether there
/// were any.
pub fn redirect_helpers<'a>(arena: &'a Allocator, program: &mut Program<'a>) -> bool {
    let mut redirector = Redirector { arena, found: false };
    redirector.visit_program(program);
    redirector.found
}

struct Redirector<'a> {
    arena: &'a Allocator,
    found: bool,
}

impl<'a> VisitMut<'a> for Redirector<'a> {
    fn visit_expression(&mut self, it: &mut Expression<'a>) {
        if let Expression::StaticMemberExpression(member) = it
            && member.object.is_specific_id("babelHelpers")
            && member.object.span().is_empty()
            && member.property.name.starts_with("decorate")
        {
            let name = self.arena.alloc_concat_strs_array(["babelHelpers$", &member.property.name]);
            *it = Nodes::new(self.arena).name(name);
            self.found = true;
        }
        walk_mut::walk_expression(self, it);
    }
}
