//! Short ways to make the syntax that enums and namespaces become, and to read the strings in theirs.

use std::borrow::Cow;

use oxc_allocator::{Allocator, ArenaVec};
use oxc_ast::ast::*;
use oxc_ast::builder::AstBuilder;
use oxc_span::{SPAN, Span};

use crate::text::number::{NumberBuffer, number_to_string};

const ESCAPE: char = char::REPLACEMENT_CHARACTER;

/// A string in the form that oxc has for one with lone surrogates: each of those, and each U+FFFD, is U+FFFD and four
/// hex digits.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Text<'a>(Cow<'a, str>);

impl<'a> Text<'a> {
    /// An identifier has nothing to escape.
    pub fn of_name(name: &'a str) -> Self {
        Text(name.into())
    }

    pub fn of_number(number: f64) -> Self {
        Text(number_to_string(number, &mut NumberBuffer::default()).to_owned().into())
    }

    pub fn of_string(literal: &StringLiteral<'a>) -> Self {
        Text::of_literal(literal.value.as_str(), literal.lone_surrogates)
    }

    pub fn of_element(element: &TemplateElement<'a>) -> Self {
        Text::of_literal(element.value.cooked.unwrap_or(element.value.raw).as_str(), element.lone_surrogates)
    }

    fn of_literal(value: &'a str, is_escaped: bool) -> Self {
        if is_escaped || !value.contains(ESCAPE) {
            return Text(value.into());
        }
        Text(value.replace(ESCAPE, "\u{FFFD}fffd").into())
    }

    /// The string itself, unless it has something escaped.
    pub fn as_plain(&self) -> Option<&str> {
        Some(&*self.0).filter(|text| !text.contains(ESCAPE))
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn followed_by(self, rest: &Text) -> Self {
        Text((self.0.into_owned() + &rest.0).into())
    }
}

/// The value of a string literal, or of a template with no substitutions.
pub fn literal_text<'a>(expression: &Expression<'a>) -> Option<Text<'a>> {
    match expression {
        Expression::StringLiteral(literal) => Some(Text::of_string(literal)),
        Expression::TemplateLiteral(template) if template.expressions.is_empty() => {
            template.quasis.first().map(Text::of_element)
        }
        _ => None,
    }
}

pub fn member_name<'a>(member: &TSEnumMember<'a>) -> Text<'a> {
    match &member.id {
        TSEnumMemberName::Identifier(name) => Text::of_name(name.name.as_str()),
        TSEnumMemberName::String(literal) | TSEnumMemberName::ComputedString(literal) => Text::of_string(literal),
        TSEnumMemberName::ComputedTemplateString(template) => {
            template.quasis.first().map_or(Text::of_name(""), Text::of_element)
        }
    }
}

/// Makes nodes. One that is made without a span has no place of its own in the source.
pub struct Nodes<'a> {
    pub arena: &'a Allocator,
    pub builder: AstBuilder<'a>,
}

impl<'a> Nodes<'a> {
    pub fn new(arena: &'a Allocator) -> Self {
        Nodes { arena, builder: AstBuilder::new(arena) }
    }

    pub fn list<T>(&self) -> ArenaVec<'a, T> {
        ArenaVec::new_in(&self.builder)
    }

    pub fn name(&self, name: &'a str) -> Expression<'a> {
        Expression::new_identifier(SPAN, name, &self.builder)
    }

    pub fn variable(&self, name: &'a str) -> AssignmentTarget<'a> {
        AssignmentTarget::new_assignment_target_identifier(SPAN, name, &self.builder)
    }

    pub fn number(&self, span: Span, value: f64) -> Expression<'a> {
        // tsc writes a negative zero as `0`.
        let magnitude = Expression::new_numeric_literal(span, value.abs(), None, NumberBase::Decimal, &self.builder);
        if value < 0.0 {
            return Expression::new_unary_expression(span, UnaryOperator::UnaryNegation, magnitude, &self.builder);
        }
        magnitude
    }

    pub fn string(&self, span: Span, text: &Text) -> Expression<'a> {
        let value = self.arena.alloc_str(&text.0);
        Expression::new_string_literal_with_lone_surrogates(span, value, None, value.contains(ESCAPE), &self.builder)
    }

    pub fn empty_object(&self) -> Expression<'a> {
        Expression::new_object_expression(SPAN, [], &self.builder)
    }

    /// `object.name`, with the name at `span`.
    pub fn property(&self, span: Span, object: Expression<'a>, name: &'a str) -> MemberExpression<'a> {
        let name = IdentifierName::new(span, name, &self.builder);
        MemberExpression::new_static_member_expression(span, object, name, false, &self.builder)
    }

    /// `object[key]`
    pub fn element(&self, object: &'a str, key: Expression<'a>) -> MemberExpression<'a> {
        MemberExpression::new_computed_member_expression(SPAN, self.name(object), key, false, &self.builder)
    }

    pub fn assign(&self, target: impl Into<AssignmentTarget<'a>>, value: Expression<'a>) -> Expression<'a> {
        Expression::new_assignment_expression(SPAN, AssignmentOperator::Assign, target.into(), value, &self.builder)
    }

    pub fn or(&self, left: Expression<'a>, right: Expression<'a>) -> Expression<'a> {
        Expression::new_logical_expression(SPAN, left, LogicalOperator::Or, right, &self.builder)
    }

    pub fn binary(&self, left: Expression<'a>, operator: BinaryOperator, right: Expression<'a>) -> Expression<'a> {
        Expression::new_binary_expression(SPAN, left, operator, right, &self.builder)
    }

    pub fn call<const N: usize>(
        &self,
        span: Span,
        callee: Expression<'a>,
        with: [Expression<'a>; N],
    ) -> Expression<'a> {
        Expression::new_call_expression(span, callee, None, with.map(Argument::from), false, &self.builder)
    }

    /// `function (parameter) { body }`
    pub fn function(
        &self,
        span: Span,
        parameter: &'a str,
        directives: ArenaVec<'a, Directive<'a>>,
        body: ArenaVec<'a, Statement<'a>>,
    ) -> Expression<'a> {
        let builder = &self.builder;
        let pattern = BindingPattern::new_binding_identifier(SPAN, parameter, builder);
        let parameter = FormalParameter::new_plain(SPAN, pattern, builder);
        let parameters =
            FormalParameters::boxed(SPAN, FormalParameterKind::FormalParameter, [parameter], None, builder);
        let body = Some(FunctionBody::boxed(SPAN, directives, body, builder));
        let kind = FunctionType::FunctionExpression;
        Expression::new_function_expression(
            span, kind, None, false, false, false, None, None, parameters, None, body, builder,
        )
    }

    pub fn statement(&self, span: Span, expression: Expression<'a>) -> Statement<'a> {
        Statement::new_expression_statement(span, expression, &self.builder)
    }

    /// `var name` or `let name`
    pub fn declaration(&self, kind: VariableDeclarationKind, name: &BindingIdentifier<'a>) -> Declaration<'a> {
        let pattern = BindingPattern::new_binding_identifier(name.span, name.name, &self.builder);
        let declarator = VariableDeclarator::new(name.span, pattern, None, None, false, &self.builder);
        Declaration::new_variable_declaration(name.span, kind, [declarator], false, &self.builder)
    }
}
