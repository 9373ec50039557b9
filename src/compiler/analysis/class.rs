//! Classes: their scopes, the functions that they have without any being written, and their hidden variables.

use oxc_ast::ast::*;
use oxc_ast_visit::Visit;

use super::Analyzer;
use super::function::Role;
use crate::bytecode::FunctionKind;
use crate::bytecode::scopes::*;
use crate::compiler::fold::literal_key;
use crate::syntax::tree::{
    ClassAnchors, ClassField, constructor_of, decorators_of, is_decorated, is_decorated_instance_method,
};

fn is_static(element: &ClassElement) -> bool {
    element.r#static() || element.is_static_block()
}

/// Whether an element leaves work for the initialiser of the instances, or for that of the class if it is static.
fn needs_initializer(element: &ClassElement) -> bool {
    let is_private = element.property_key().is_some_and(PropertyKey::is_private_identifier);
    element.method_definition_kind().is_none()
        || is_private && !is_static(element)
        || is_decorated_instance_method(element)
}

impl<'a> Analyzer<'_> {
    pub(super) fn class(&mut self, class: &Class<'a>) {
        self.visit_decorators(&class.decorators);
        let strict = std::mem::replace(&mut self.strict, true);
        self.in_scope(ScopeKind::ClassName, class.span.start, |this| {
            if let Some(name) = &class.id {
                this.declare_lexical(&name.name, name.span.start, VariableKind::Const, 0..0);
            }
            if let Some(heritage) = &class.heritage {
                this.visit_expression(&heritage.expression);
            }
            this.in_scope(ScopeKind::ClassBody, class.span.start, |this| this.class_body(this.alloc(class)));
        });
        self.strict = strict;
    }

    fn class_body(&mut self, class: &'a Class<'a>) {
        let anchors = ClassAnchors::of(class);
        let constructor_kind =
            if class.heritage.is_some() { FunctionKind::DerivedConstructor } else { FunctionKind::BaseConstructor };
        let mut membership = FunctionFlags::CLASS_MEMBER;
        if is_decorated(class) {
            membership = FunctionFlags::empty();
            self.declare_captured(hidden::DECORATED_CLASS, VariableKind::Hidden);
        }
        let member = |kind, flags| Role::new(kind, flags | membership, class.span.start);
        let initializer =
            |flags| member(FunctionKind::Method, flags | FunctionFlags::INITIALIZER | FunctionFlags::EAGER);

        // The initialisers of the instance elements and of the static ones, if there are any.
        let mut initializers = [None, None];
        for (index, element) in class.body.body.iter().enumerate() {
            self.declare_element(index, element);
            let known = &mut initializers[usize::from(is_static(element))];
            if known.is_none() && needs_initializer(element) {
                *known = Some(if is_static(element) {
                    self.add_function(initializer(FunctionFlags::STATIC), anchors.static_initializer)
                } else {
                    self.declare_captured(hidden::FIELDS, VariableKind::Hidden);
                    self.add_function(initializer(FunctionFlags::empty()), anchors.instance_initializer)
                });
            }
        }
        if constructor_of(class).is_none() {
            self.add_function(member(constructor_kind, FunctionFlags::EAGER), anchors.default_constructor);
        }

        for element in &class.body.body {
            for decorator in decorators_of(element) {
                self.visit_decorator(decorator);
            }
            if let Some(key) = element.property_key().and_then(PropertyKey::as_expression) {
                self.visit_expression(key);
            }
            let field = ClassField::of(element);
            if let Some(field) = field.filter(|field| field.is_accessor) {
                for anchor in [field.getter_anchor(), field.setter_anchor()] {
                    self.add_function(member(FunctionKind::Method, FunctionFlags::EAGER), anchor);
                }
            }
            let value = field.and_then(|field| field.value);
            match (element, value, initializers[usize::from(is_static(element))]) {
                (ClassElement::MethodDefinition(method), ..) => {
                    let kind = if method.kind.is_constructor() { constructor_kind } else { FunctionKind::Method };
                    let flags = if method.r#static { FunctionFlags::STATIC } else { FunctionFlags::empty() };
                    self.written_function(&method.value, member(kind, flags));
                }
                (ClassElement::StaticBlock(block), _, Some(scope)) => self.in_function(scope, |this| {
                    this.in_scope(ScopeKind::Body, block.span.start, |this| this.visit_statements(&block.body));
                }),
                (_, Some(value), Some(scope)) => self.in_function(scope, |this| this.like_statement(value)),
                _ => {}
            }
        }
    }

    /// Declares the hidden variables that hold an element's private name, private method, computed key and records.
    fn declare_element(&mut self, index: usize, element: &ClassElement) {
        let is_accessor = matches!(element, ClassElement::AccessorProperty(_));
        if is_accessor {
            self.declare_captured(&hidden::accessor_storage(index), VariableKind::PrivateField);
        }
        if !decorators_of(element).is_empty() {
            self.declare_captured(&hidden::decorated_element(index), VariableKind::Hidden);
        }
        let method = element.method_definition_kind();
        match element.property_key() {
            Some(PropertyKey::PrivateIdentifier(name)) => {
                let kinds: &[VariableKind] = match method {
                    None if is_accessor => &[VariableKind::PrivateGetter, VariableKind::PrivateSetter],
                    None => &[VariableKind::PrivateField],
                    Some(MethodDefinitionKind::Get) => &[VariableKind::PrivateGetter],
                    Some(MethodDefinitionKind::Set) => &[VariableKind::PrivateSetter],
                    Some(_) => &[VariableKind::PrivateMethod],
                };
                if method.is_some() || is_accessor {
                    self.declare_captured(hidden::brand(element.r#static()), VariableKind::Hidden);
                }
                for &kind in kinds {
                    self.declare_private(name, kind, element);
                }
            }
            Some(key) if method.is_none() && literal_key(key, self.source).is_none() => {
                self.declare_captured(&hidden::field_key(index), VariableKind::Hidden);
            }
            _ => {}
        }
    }

    fn declare_private(&mut self, name: &PrivateIdentifier, mut kind: VariableKind, element: &ClassElement) {
        let main = hidden::private(&name.name);
        let setter = hidden::private_setter(&name.name);
        let has_setter = self.table.named(self.scope, &setter).is_some();
        if kind == VariableKind::PrivateSetter {
            self.declare_captured(&setter, VariableKind::Hidden);
        }
        if let Some(earlier) = self.table.named(self.scope, &main) {
            let earlier = &self.table[earlier];
            let completes_pair = match (earlier.kind, kind) {
                (VariableKind::PrivateGetter, VariableKind::PrivateSetter) => !has_setter,
                pair => pair == (VariableKind::PrivateSetter, VariableKind::PrivateGetter),
            };
            if !completes_pair || earlier.flags.contains(VariableFlags::STATIC) != element.r#static() {
                return self.redeclared(earlier.name, name.span.start);
            }
            kind = VariableKind::PrivateGetter;
        }
        let variable = self.declare_captured(&main, kind);
        self.table[variable].kind = kind;
        self.table[variable].flags.set(VariableFlags::STATIC, element.r#static());
    }
}
