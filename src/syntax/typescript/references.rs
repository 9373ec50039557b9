//! Rewrites each use of a name that is a property of a namespace or an enum, and each use of a `const enum`.

use oxc_allocator::ArenaBox;
use oxc_ast::ast::*;
use oxc_ast_visit::{VisitMut, walk_mut};
use oxc_span::{GetSpan, Span};

use super::entities::{Meaning, Traits};
use super::lowering::{Lowering, OpenBlock, Statements};

/// The `N` of `N.name` has the span of its block's closing brace. The source map records the text of a name that was
/// written otherwise, so it is known there by this. With the span of the name, it would take the name's mapping away.
pub const QUALIFIER_TEXT: &str = "}";

impl<'a> Lowering<'a, '_> {
    /// `N.name`, for a name that is written at `span`.
    pub fn qualified(&self, block: OpenBlock<'a>, span: Span, name: &'a str) -> MemberExpression<'a> {
        let object = Expression::new_identifier(block.closing_brace, block.parameter, &self.nodes.builder);
        self.nodes.property(span, object, name)
    }

    fn holder(&self, identifier: &IdentifierReference<'a>) -> Option<OpenBlock<'a>> {
        if self.open_blocks.is_empty() {
            return None;
        }
        self.open_blocks.get(&self.entities.resolve_value(identifier).holder?).copied()
    }

    fn as_property(&self, identifier: &IdentifierReference<'a>) -> Option<MemberExpression<'a>> {
        Some(self.qualified(self.holder(identifier)?, identifier.span, identifier.name.as_str()))
    }

    fn as_jsx_property(&self, identifier: &IdentifierReference<'a>) -> Option<JSXMemberExpression<'a>> {
        let builder = &self.nodes.builder;
        let block = self.holder(identifier)?;
        let object = JSXMemberExpressionObject::new_identifier_reference(block.closing_brace, block.parameter, builder);
        let name = JSXIdentifier::new(identifier.span, identifier.name.as_str(), builder);
        Some(JSXMemberExpression::new(identifier.span, object, name, builder))
    }

    /// The value of an access to a member of a `const enum`.
    fn inlined(&self, access: &Expression<'a>) -> Option<Expression<'a>> {
        let Meaning::Entity(member) = self.entities.resolve_path(access) else { return None };
        let member = &self.entities[member];
        let definition = member.definition.filter(|_| member.traits.contains(Traits::INLINED))?;
        self.literal(access.span(), self.constants.of_definition(definition))
    }
}

impl<'a> VisitMut<'a> for Lowering<'a, '_> {
    fn visit_statements(&mut self, statements: &mut Statements<'a>) {
        self.statements(statements, None);
    }

    fn visit_expression(&mut self, expression: &mut Expression<'a>) {
        let replacement = match &*expression {
            Expression::Identifier(identifier) => self.as_property(identifier).map(Expression::from),
            Expression::StaticMemberExpression(_) | Expression::ComputedMemberExpression(_) => self.inlined(expression),
            _ => None,
        };
        match replacement {
            Some(replacement) => *expression = replacement,
            None => walk_mut::walk_expression(self, expression),
        }
    }

    fn visit_simple_assignment_target(&mut self, target: &mut SimpleAssignmentTarget<'a>) {
        if let SimpleAssignmentTarget::AssignmentTargetIdentifier(identifier) = target
            && let Some(property) = self.as_property(identifier)
        {
            *target = property.into();
            return;
        }
        walk_mut::walk_simple_assignment_target(self, target);
    }

    /// The `name` of `({ name } = object)` becomes `name: N.name`.
    fn visit_assignment_target_property(&mut self, target: &mut AssignmentTargetProperty<'a>) {
        walk_mut::walk_assignment_target_property(self, target);
        let AssignmentTargetProperty::AssignmentTargetPropertyIdentifier(shorthand) = target else { return };
        let Some(property) = self.as_property(&shorthand.binding) else { return };
        let builder = &self.nodes.builder;
        let span = shorthand.span;
        let key = PropertyKey::new_static_identifier(shorthand.binding.span, shorthand.binding.name, builder);
        let property = AssignmentTarget::from(property);
        let value = match shorthand.init.take() {
            Some(default) => {
                AssignmentTargetMaybeDefault::new_assignment_target_with_default(span, property, default, builder)
            }
            None => property.into(),
        };
        *target = AssignmentTargetProperty::new_assignment_target_property_property(span, key, value, false, builder);
    }

    fn visit_object_property(&mut self, property: &mut ObjectProperty<'a>) {
        walk_mut::walk_object_property(self, property);
        property.shorthand &= property.value.is_identifier_reference();
    }

    fn visit_jsx_element_name(&mut self, name: &mut JSXElementName<'a>) {
        if let JSXElementName::IdentifierReference(identifier) = name
            && let Some(property) = self.as_jsx_property(identifier)
        {
            *name = JSXElementName::MemberExpression(ArenaBox::new_in(property, &self.nodes.builder));
            return;
        }
        walk_mut::walk_jsx_element_name(self, name);
    }

    fn visit_jsx_member_expression_object(&mut self, object: &mut JSXMemberExpressionObject<'a>) {
        if let JSXMemberExpressionObject::IdentifierReference(identifier) = object
            && let Some(property) = self.as_jsx_property(identifier)
        {
            *object = JSXMemberExpressionObject::MemberExpression(ArenaBox::new_in(property, &self.nodes.builder));
            return;
        }
        walk_mut::walk_jsx_member_expression_object(self, object);
    }

    /// Nothing in a type runs.
    fn visit_ts_type(&mut self, _: &mut TSType<'a>) {}
}
