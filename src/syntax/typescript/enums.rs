//! The code for the members of an enum.

use oxc_ast::ast::*;
use oxc_ast_visit::VisitMut;
use oxc_span::{SPAN, Span};

use super::constants::Constant;
use super::lowering::{Listing, LoweredBlock, Lowering};
use super::nodes::{Text, member_name};

impl<'a> Lowering<'a, '_> {
    pub fn enum_block(&mut self, declaration: TSEnumDeclaration<'a>) -> LoweredBlock<'a> {
        let TSEnumDeclaration { span, id: name, body, r#const: is_const, .. } = declaration;
        let scope = body.scope_id();
        let object = self.open_block(scope, &name, span.end).parameter;
        let mut statements = self.nodes.list();
        let mut previous = None;
        for member in body.members {
            let span = member.span;
            let key = member_name(&member);
            let constant = self.constants.of_member(&member).clone();
            let value = self.member_value(object, member, &constant, previous.as_ref());
            let nodes = &self.nodes;
            let forward = nodes.assign(self.member_access(object, &key), value);
            match constant {
                Constant::Text(_) | Constant::SomeText => statements.push(nodes.statement(span, forward)),
                Constant::Number(_) | Constant::Computed => statements.push(self.reverse(span, object, forward, &key)),
                Constant::Deferred => {
                    let builder = &nodes.builder;
                    let kind = Expression::new_unary_expression(SPAN, UnaryOperator::Typeof, forward, builder);
                    let string = nodes.string(SPAN, &Text::of_name("string"));
                    let test = nodes.binary(kind, BinaryOperator::StrictInequality, string);
                    let reverse = self.reverse(span, object, self.member_access(object, &key).into(), &key);
                    statements.push(Statement::new_if_statement(span, test, reverse, None, builder));
                }
            }
            previous = Some(key);
        }
        self.open_blocks.remove(&scope);
        let function = self.nodes.function(span, object, self.nodes.list(), statements);
        LoweredBlock { span, name, listing: if is_const { Listing::Hidden } else { Listing::Listed }, function }
    }

    fn member_value(
        &mut self,
        object: &'a str,
        member: TSEnumMember<'a>,
        constant: &Constant<'a>,
        previous: Option<&Text<'a>>,
    ) -> Expression<'a> {
        if let Some(literal) = self.literal(SPAN, constant) {
            return literal;
        }
        if let Some(mut initializer) = member.initializer {
            self.visit_expression(&mut initializer);
            return initializer;
        }
        match (constant, previous) {
            (Constant::Deferred, Some(previous)) => {
                let previous = self.member_access(object, previous).into();
                self.nodes.binary(previous, BinaryOperator::Addition, self.nodes.number(SPAN, 1.0))
            }
            // tsc reports an error, and emits this.
            _ => Expression::new_void_0(SPAN, &self.nodes.builder),
        }
    }

    /// The literal for a constant whose value is known.
    pub fn literal(&self, span: Span, constant: &Constant<'a>) -> Option<Expression<'a>> {
        match constant {
            Constant::Number(number) => Some(self.nodes.number(span, *number)),
            Constant::Text(text) => Some(self.nodes.string(span, text)),
            Constant::SomeText | Constant::Deferred | Constant::Computed => None,
        }
    }

    /// `object["key"]`
    fn member_access(&self, object: &'a str, key: &Text) -> MemberExpression<'a> {
        self.nodes.element(object, self.nodes.string(SPAN, key))
    }

    /// `object[value] = "key";`
    fn reverse(&self, span: Span, object: &'a str, value: Expression<'a>, key: &Text) -> Statement<'a> {
        let nodes = &self.nodes;
        nodes.statement(span, nodes.assign(nodes.element(object, value), nodes.string(SPAN, key)))
    }
}
