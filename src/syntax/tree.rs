//! Questions about the syntax tree that every pass asks, and one view of functions and arrow functions.

use oxc_ast::ast::*;
use oxc_span::{GetSpan, Span};

use crate::bytecode::{CoroutineKind, Phase};

#[derive(Clone, Copy)]
pub struct Callable<'a> {
    pub span: Span,
    pub parameters: &'a FormalParameters<'a>,
    pub body: CallableBody<'a>,
    pub coroutine: Option<CoroutineKind>,
}

#[derive(Clone, Copy)]
pub enum CallableBody<'a> {
    Block(&'a FunctionBody<'a>),
    Expression(&'a Expression<'a>),
}

impl<'a> Callable<'a> {
    /// `None` for a signature without a body, which only TypeScript has.
    pub fn function(function: &'a Function<'a>) -> Option<Callable<'a>> {
        let coroutine = match (function.r#async, function.generator) {
            (false, false) => None,
            (false, true) => Some(CoroutineKind::Generator),
            (true, false) => Some(CoroutineKind::Async),
            (true, true) => Some(CoroutineKind::AsyncGenerator),
        };
        let body = CallableBody::Block(function.body.as_ref()?);
        Some(Callable { span: function.span, parameters: &function.params, body, coroutine })
    }

    pub fn arrow(arrow: &'a ArrowFunctionExpression<'a>) -> Callable<'a> {
        let body = match &arrow.body {
            ArrowFunctionBody::FunctionBody(block) => CallableBody::Block(block),
            expression => CallableBody::Expression(expression.to_expression()),
        };
        let coroutine = arrow.r#async.then_some(CoroutineKind::Async);
        Callable { span: arrow.span, parameters: &arrow.params, body, coroutine }
    }

    pub fn is_arrow(&self) -> bool {
        self.parameters.kind == FormalParameterKind::ArrowFormalParameters
    }

    pub fn body_span(&self) -> Span {
        match self.body {
            CallableBody::Block(block) => block.span,
            CallableBody::Expression(expression) => expression.span(),
        }
    }

    pub fn statements(&self) -> &'a [Statement<'a>] {
        match self.body {
            CallableBody::Block(block) => &block.statements,
            CallableBody::Expression(_) => &[],
        }
    }

    pub fn says_use_strict(&self) -> bool {
        matches!(self.body, CallableBody::Block(block) if block.has_use_strict_directive())
    }

    /// IsSimpleParameterList.
    pub fn has_simple_parameters(&self) -> bool {
        let is_plain = |item: &FormalParameter| item.initializer.is_none() && item.pattern.is_binding_identifier();
        self.parameters.rest.is_none() && self.parameters.items.iter().all(is_plain)
    }

    /// ContainsExpression, of the parameters.
    pub fn has_parameter_expressions(&self) -> bool {
        self.parameters.items.iter().any(|item| item.initializer.is_some() || contains_expression(&item.pattern))
            || self.rest().is_some_and(contains_expression)
    }

    pub fn rest(&self) -> Option<&'a BindingPattern<'a>> {
        self.parameters.rest.as_ref().map(|parameter| &parameter.rest.argument)
    }

    /// ExpectedArgumentCount.
    pub fn length(&self) -> u32 {
        self.parameters.items.iter().take_while(|item| item.initializer.is_none()).count() as u32
    }
}

/// The function that a program of one expression is.
pub fn only_function<'a>(program: &'a Program<'a>) -> Option<Callable<'a>> {
    let Statement::ExpressionStatement(statement) = program.body.first()? else { return None };
    match statement.expression.without_parentheses() {
        Expression::FunctionExpression(function) => Callable::function(function),
        Expression::ArrowFunctionExpression(arrow) => Some(Callable::arrow(arrow)),
        _ => None,
    }
}

fn contains_expression(pattern: &BindingPattern) -> bool {
    match pattern {
        BindingPattern::BindingIdentifier(_) => false,
        BindingPattern::AssignmentPattern(_) => true,
        BindingPattern::ObjectPattern(object) => {
            object.properties.iter().any(|property| property.computed || contains_expression(&property.value))
        }
        BindingPattern::ArrayPattern(array) => array
            .elements
            .iter()
            .flatten()
            .chain(array.rest.as_ref().map(|rest| &rest.argument))
            .any(contains_expression),
    }
}

/// Visits the BoundNames of `pattern`, in order.
pub fn for_each_name<'a>(pattern: &'a BindingPattern<'a>, visit: &mut impl FnMut(&'a BindingIdentifier<'a>)) {
    let rest = match pattern {
        BindingPattern::BindingIdentifier(identifier) => return visit(identifier),
        BindingPattern::AssignmentPattern(defaulted) => return for_each_name(&defaulted.left, visit),
        BindingPattern::ObjectPattern(object) => {
            object.properties.iter().for_each(|property| for_each_name(&property.value, visit));
            &object.rest
        }
        BindingPattern::ArrayPattern(array) => {
            array.elements.iter().flatten().for_each(|element| for_each_name(element, visit));
            &array.rest
        }
    };
    if let Some(rest) = rest {
        for_each_name(&rest.argument, visit);
    }
}

/// The function of a method, getter or setter in an object literal.
pub fn method_of<'a>(property: &'a ObjectProperty<'a>) -> Option<&'a Function<'a>> {
    match &property.value {
        Expression::FunctionExpression(function) if property.method || property.kind != PropertyKind::Init => {
            Some(function)
        }
        _ => None,
    }
}

/// Whether a property of an object literal is `__proto__: value`.
pub fn sets_prototype(property: &ObjectProperty) -> bool {
    let is_named = property.key.is_specific_id("__proto__") || property.key.is_specific_string_literal("__proto__");
    is_named && !property.computed && !property.shorthand && method_of(property).is_none()
}

/// The statement under any labels.
pub fn unlabelled<'a>(mut statement: &'a Statement<'a>) -> &'a Statement<'a> {
    while let Statement::LabeledStatement(labelled) = statement {
        statement = &labelled.body;
    }
    statement
}

/// The declaration that a statement is, under any labels or `export`.
pub fn declaration_of<'a>(statement: &'a Statement<'a>) -> Option<&'a Declaration<'a>> {
    match unlabelled(statement) {
        Statement::ExportDeclaration(export) => Some(&export.declaration),
        statement => statement.as_declaration(),
    }
}

/// Whether a call is a direct `eval`, provided that its callee turns out to be the original function.
pub fn may_be_direct_eval(call: &CallExpression) -> bool {
    !call.optional
        && matches!(call.callee.without_parentheses(), Expression::Identifier(callee) if callee.name == "eval")
}

/// Visits the BoundNames of `declaration`, in order.
pub fn for_each_declared_name<'a>(declaration: &'a Declaration<'a>, visit: &mut impl FnMut(&'a BindingIdentifier<'a>)) {
    match declaration {
        Declaration::VariableDeclaration(variables) => {
            variables.declarations.iter().for_each(|declarator| for_each_name(&declarator.id, visit));
        }
        _ => declaration.id().into_iter().for_each(visit),
    }
}

/// The name that `export default` declares, if it is followed by a declaration that has one.
pub fn default_export_name<'a>(export: &ExportDefaultDeclaration<'a>) -> Option<&'a str> {
    let name = match &export.declaration {
        ExportDefaultDeclarationKind::FunctionDeclaration(function) => function.name(),
        ExportDefaultDeclarationKind::ClassDeclaration(class) => class.name(),
        _ => None,
    };
    name.map(|name| name.as_str())
}

pub fn phase_of(written: Option<ImportPhase>) -> Phase {
    match written {
        None => Phase::Evaluation,
        Some(ImportPhase::Defer) => Phase::Defer,
        Some(ImportPhase::Source) => Phase::Source,
    }
}

/// The positions by which a class's synthetic functions are found. No written function can start at any of them.
pub struct ClassAnchors {
    pub default_constructor: u32,
    pub instance_initializer: u32,
    pub static_initializer: u32,
}

impl ClassAnchors {
    pub fn of(class: &Class) -> ClassAnchors {
        let body = class.body.span;
        ClassAnchors {
            default_constructor: class.span.start,
            instance_initializer: body.start,
            static_initializer: body.end - 1,
        }
    }
}

/// The method that is the constructor of `class`, if one is written.
pub fn constructor_of<'a>(class: &'a Class<'a>) -> Option<&'a Function<'a>> {
    class.body.body.iter().find_map(|element| match element {
        ClassElement::MethodDefinition(method) if method.kind.is_constructor() => Some(&*method.value),
        _ => None,
    })
}

/// A field of a class, with or without `accessor`.
#[derive(Clone, Copy)]
pub struct ClassField<'a> {
    pub span: Span,
    pub key: &'a PropertyKey<'a>,
    pub value: Option<&'a Expression<'a>>,
    pub is_static: bool,
    pub is_accessor: bool,
}

impl<'a> ClassField<'a> {
    pub fn of(element: &'a ClassElement<'a>) -> Option<ClassField<'a>> {
        let (span, key, value, is_accessor) = match element {
            ClassElement::PropertyDefinition(it) => (it.span, &it.key, it.value.as_ref(), false),
            ClassElement::AccessorProperty(it) => (it.span, &it.key, it.value.as_ref(), true),
            _ => return None,
        };
        Some(ClassField { span, key, value, is_static: element.r#static(), is_accessor })
    }

    /// The position by which the getter of an `accessor` is found. No written function can start there.
    pub fn getter_anchor(&self) -> u32 {
        self.span.start
    }

    /// The same for its setter.
    pub fn setter_anchor(&self) -> u32 {
        self.span.start + 1
    }
}

pub fn decorators_of<'e, 'a>(element: &'e ClassElement<'a>) -> &'e [Decorator<'a>] {
    match element {
        ClassElement::MethodDefinition(it) => &it.decorators,
        ClassElement::PropertyDefinition(it) => &it.decorators,
        ClassElement::AccessorProperty(it) => &it.decorators,
        _ => &[],
    }
}

/// Whether the class or any of its elements has a decorator.
pub fn is_decorated(class: &Class) -> bool {
    !class.decorators.is_empty() || class.body.body.iter().any(|element| !decorators_of(element).is_empty())
}

/// Whether an element is a method, getter or setter of instances that has a decorator.
pub fn is_decorated_instance_method(element: &ClassElement) -> bool {
    matches!(element, ClassElement::MethodDefinition(it) if !it.r#static && !it.decorators.is_empty())
}
