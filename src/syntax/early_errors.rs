//! The early errors that the parser leaves out and that depend only on where a construct stands.
//!
//! Those about declared names (duplicates, private names, exports) fall out of the compiler's analysis of scopes. This
//! walk comes first, and also bounds the depth of the tree for the others.

use oxc_ast::ast::*;
use oxc_ast_visit::{Visit, walk};
use oxc_span::{GetSpan, Span};
use oxc_syntax::scope::ScopeFlags;

use super::outline::SHORTEST_BLANK;
use super::tree::{
    Callable, CallableBody, ClassField, decorators_of, for_each_name, method_of, sets_prototype, unlabelled,
};
use super::workarounds::{getter_rest, member_modifier, mixed_coalesce};
use super::{SyntaxError, nesting, regexp_parts};
use crate::bytecode::Source;
use crate::bytecode::scopes::CallTargets;
use crate::regexp;

bitflags::bitflags! {
    /// What the code around a construct allows or forbids.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Context: u16 {
        const STRICT = 1;
        const MODULE = 1 << 1;
        const NEW_TARGET = 1 << 2;
        const SUPER_PROPERTY = 1 << 3;
        const SUPER_CALL = 1 << 4;
        /// In a field initialiser or static block, where `arguments` is forbidden.
        const INITIALIZER = 1 << 5;
        /// Directly in a static block, where `await` is forbidden in every sense.
        const STATIC_BLOCK = 1 << 6;
        const PARAMETERS = 1 << 7;
        const BREAK = 1 << 8;
        const CONTINUE = 1 << 9;
    }
}

/// A function's body that has no statements, and what the checks knew there.
pub struct EmptyBody {
    pub(super) span: Span,
    pub(super) context: Context,
    depth: u32,
}

/// The places in a tree where an outline may have left something out.
#[derive(Default)]
pub(super) struct Vacancies {
    pub bodies: Vec<EmptyBody>,
    /// The array and object literals that are long, and yet empty.
    pub literals: Vec<Span>,
}

/// Checks `body` as if it stood in the place of an empty one.
pub(super) fn check_body(body: &FunctionBody, source: &Source, place: &EmptyBody) -> Result<(), SyntaxError> {
    let calls = CallTargets::default();
    let mut checker = Checker { depth: place.depth, ..Checker::new(source, &calls, place.context) };
    checker.visit_function_body(body);
    checker.error.map_or(Ok(()), Err)
}

pub(super) fn check(
    program: &Program,
    source: &Source,
    calls: &CallTargets,
    context: Context,
) -> Result<Vacancies, SyntaxError> {
    let mut checker = Checker::new(source, calls, context);
    if program.has_use_strict_directive() {
        checker.context |= Context::STRICT;
    }
    checker.visit_directives(&program.directives);
    for statement in &program.body {
        match statement {
            Statement::VariableDeclaration(it) if it.kind.is_using() && !context.contains(Context::MODULE) => {
                checker.fail("A using declaration is not allowed at the top level of a script", it.span);
            }
            _ if context.contains(Context::MODULE) => walk::walk_statement(&mut checker, statement),
            _ => checker.visit_statement(statement),
        }
    }
    checker.error.map_or(Ok(checker.vacancies), Err)
}

struct Checker<'a> {
    source: &'a Source,
    calls: &'a CallTargets,
    context: Context,
    /// The labels around the current statement, each with whether it labels a loop.
    labels: Vec<(&'a str, bool)>,
    depth: u32,
    vacancies: Vacancies,
    error: Option<SyntaxError>,
}

impl<'a> Checker<'a> {
    fn new(source: &'a Source, calls: &'a CallTargets, context: Context) -> Self {
        Checker { source, calls, context, labels: Vec::new(), depth: 0, vacancies: Vacancies::default(), error: None }
    }

    #[cold]
    fn fail(&mut self, message: impl Into<String>, span: Span) {
        self.error.get_or_insert_with(|| SyntaxError::new(message, span.start));
    }

    fn note(&mut self, checked: Result<(), SyntaxError>) {
        if let Err(error) = checked {
            self.error.get_or_insert(error);
        }
    }

    fn is(&self, context: Context) -> bool {
        self.context.intersects(context)
    }

    fn within(&mut self, context: Context, visit: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.context, context);
        visit(self);
        self.context = outer;
    }

    /// The context of a function that has its own `this`.
    fn fresh_context(&self, allowed: Context) -> Context {
        self.context & (Context::STRICT | Context::MODULE) | allowed
    }

    fn nested(&mut self, node: &impl GetSpan, visit: impl FnOnce(&mut Self)) {
        if self.depth >= nesting::MAX_DEPTH {
            self.error.get_or_insert_with(|| nesting::too_deep(node.span().start));
        } else if self.error.is_none() {
            self.depth += 1;
            visit(self);
            self.depth -= 1;
        }
    }

    /// Visits the link before this one in a flat chain, which does not count as nesting.
    fn chained(&mut self, visit: impl FnOnce(&mut Self)) {
        let depth = self.depth;
        self.depth = depth.saturating_sub(1);
        visit(self);
        self.depth = depth;
    }

    fn note_literal(&mut self, span: Span, length: usize) {
        if length == 0 && span.size() as usize >= SHORTEST_BLANK {
            self.vacancies.literals.push(span);
        }
    }

    #[inline]
    fn identifier(&mut self, name: &str, span: Span) {
        // The quick test spares most names all the comparisons.
        if matches!(name.as_bytes(), [b'a' | b'i' | b'l' | b'p' | b's' | b'y', _, _, ..]) {
            self.possible_keyword(name, span);
        }
    }

    fn possible_keyword(&mut self, name: &str, span: Span) {
        let reserved_in = match name {
            "await" => Context::MODULE | Context::STATIC_BLOCK,
            "implements" | "interface" | "let" | "package" | "private" | "protected" | "public" | "static"
            | "yield" => Context::STRICT,
            _ => return,
        };
        if self.is(reserved_in) {
            self.fail(format!("Unexpected reserved word '{name}'"), span);
        }
    }

    fn assigned_name(&mut self, name: &str, span: Span) {
        if self.is(Context::STRICT) && matches!(name, "eval" | "arguments") {
            self.fail("Unexpected eval or arguments in strict mode", span);
        }
    }

    fn callable(&mut self, callable: Callable<'a>, name: Option<&BindingIdentifier<'a>>, mut context: Context) {
        if callable.says_use_strict() {
            context |= Context::STRICT;
            if !callable.has_simple_parameters() {
                self.fail("'use strict' is not allowed in a function with non-simple parameters", callable.body_span());
            }
        }
        let labels = std::mem::take(&mut self.labels);
        self.within(context | Context::PARAMETERS, |this| {
            name.into_iter().for_each(|name| this.visit_binding_identifier(name));
            this.visit_formal_parameters(callable.parameters);
        });
        self.within(context - Context::STATIC_BLOCK - Context::PARAMETERS, |this| match callable.body {
            CallableBody::Block(block) if block.is_empty() => {
                this.vacancies.bodies.push(EmptyBody { span: block.span, context: this.context, depth: this.depth });
            }
            CallableBody::Block(block) => this.visit_function_body(block),
            CallableBody::Expression(expression) => this.visit_expression(expression),
        });
        self.labels = labels;
    }

    fn function(&mut self, function: &Function<'a>, allowed: Context) {
        match Callable::function(self.alloc(function)) {
            Some(callable) => self.callable(callable, function.id.as_ref(), self.fresh_context(allowed)),
            None => self.fail("A function needs a body", function.span),
        }
    }

    fn class_element(&mut self, element: &ClassElement<'a>, class: &Class<'a>) {
        let initializer = self.fresh_context(Context::SUPER_PROPERTY | Context::INITIALIZER);
        self.note(member_modifier::check(element, &self.source.text));
        let element = self.alloc(element);
        for decorator in decorators_of(element) {
            self.visit_decorator(decorator);
        }
        if let Some(field) = ClassField::of(element) {
            self.visit_property_key(field.key);
            return self.within(initializer, |this| field.value.iter().for_each(|value| this.visit_expression(value)));
        }
        match element {
            ClassElement::MethodDefinition(method) => {
                if let Some(decorator) = method.decorators.first().filter(|_| method.kind.is_constructor()) {
                    self.fail("A constructor cannot have a decorator", decorator.span);
                }
                if method.kind == MethodDefinitionKind::Get {
                    self.note(getter_rest::check(&method.value));
                }
                self.visit_property_key(&method.key);
                let derived = method.kind.is_constructor() && class.heritage.is_some();
                let call = if derived { Context::SUPER_CALL } else { Context::empty() };
                self.function(&method.value, Context::SUPER_PROPERTY | call);
            }
            ClassElement::StaticBlock(block) => {
                let labels = std::mem::take(&mut self.labels);
                self.within(initializer | Context::STATIC_BLOCK, |this| this.visit_statements(&block.body));
                self.labels = labels;
            }
            _ => self.fail("This kind of class member is not supported", element.span()),
        }
    }

    /// The body of a loop or `with`, or a branch of an `if` that is not itself a function.
    fn substatement(&mut self, statement: &Statement<'a>) {
        if let Statement::FunctionDeclaration(function) = unlabelled(statement) {
            self.fail("A function cannot be declared here without a block around it", function.span);
        }
    }

    /// Annex B lets sloppy code declare a plain function after a label, or as a branch of an `if`.
    fn bare_function(&mut self, function: &Function) {
        if self.is(Context::STRICT) || function.r#async || function.generator {
            self.fail("This function can be declared only at the top level or inside a block", function.span);
        }
    }

    fn branch(&mut self, statement: &Statement<'a>) {
        match statement {
            Statement::FunctionDeclaration(function) => self.bare_function(function),
            _ => self.substatement(statement),
        }
        self.visit_statement(statement);
    }

    fn in_loop(&mut self, body: &Statement<'a>, visit: impl FnOnce(&mut Self)) {
        self.substatement(body);
        self.within(self.context | Context::BREAK | Context::CONTINUE, visit);
    }

    fn loop_variable(&mut self, left: &ForStatementLeft<'a>, may_initialize: impl Fn(&VariableDeclaration) -> bool) {
        if let ForStatementLeft::VariableDeclaration(declaration) = left
            && declaration.has_init()
            && !may_initialize(declaration)
        {
            self.fail("The variable of a for-in or for-of loop may not have an initializer", declaration.span);
        }
    }

    fn suspension(&mut self, keyword: &str, span: Span) {
        if self.is(Context::PARAMETERS | Context::STATIC_BLOCK) {
            self.fail(format!("'{keyword}' is not allowed in parameters or in a static block"), span);
        }
    }

    fn member_object(&mut self, object: &Expression<'a>) {
        match object {
            Expression::Super(_) if self.is(Context::SUPER_PROPERTY) => {}
            _ => self.chained(|this| this.visit_expression(object)),
        }
    }

    /// Rejects a call that stands where Annex B does not excuse it as a target.
    fn not_a_call(&mut self, target: &AssignmentTarget<'a>) {
        if target.is_member_expression() && self.calls.ends.contains(&target.span().end) {
            self.fail("Invalid assignment target", target.span());
        }
    }
}

impl<'a> Visit<'a> for Checker<'a> {
    fn visit_statement(&mut self, it: &Statement<'a>) {
        if it.is_module_declaration() {
            self.fail("Imports and exports may appear only at the top level of a module", it.span());
        } else if it.is_typescript_syntax() {
            self.fail("TypeScript syntax is not allowed here", it.span());
        }
        self.nested(it, |this| walk::walk_statement(this, it));
    }

    fn visit_expression(&mut self, it: &Expression<'a>) {
        self.nested(it, |this| walk::walk_expression(this, it));
    }

    fn visit_binding_pattern(&mut self, it: &BindingPattern<'a>) {
        self.nested(it, |this| walk::walk_binding_pattern(this, it));
    }

    fn visit_assignment_target_pattern(&mut self, it: &AssignmentTargetPattern<'a>) {
        self.nested(it, |this| walk::walk_assignment_target_pattern(this, it));
    }

    fn visit_binary_expression(&mut self, it: &BinaryExpression<'a>) {
        self.chained(|this| this.visit_expression(&it.left));
        self.visit_expression(&it.right);
    }

    fn visit_logical_expression(&mut self, it: &LogicalExpression<'a>) {
        self.note(mixed_coalesce::check(it));
        self.chained(|this| this.visit_expression(&it.left));
        self.visit_expression(&it.right);
    }

    fn visit_conditional_expression(&mut self, it: &ConditionalExpression<'a>) {
        self.visit_expression(&it.test);
        self.visit_expression(&it.consequent);
        self.chained(|this| this.visit_expression(&it.alternate));
    }

    fn visit_static_member_expression(&mut self, it: &StaticMemberExpression<'a>) {
        self.member_object(&it.object);
    }

    fn visit_computed_member_expression(&mut self, it: &ComputedMemberExpression<'a>) {
        self.member_object(&it.object);
        self.visit_expression(&it.expression);
    }

    fn visit_call_expression(&mut self, it: &CallExpression<'a>) {
        if !(it.callee.is_super() && self.is(Context::SUPER_CALL)) {
            self.chained(|this| this.visit_expression(&it.callee));
        }
        self.visit_arguments(&it.arguments);
    }

    fn visit_super(&mut self, it: &Super) {
        self.fail("'super' keyword unexpected here", it.span);
    }

    fn visit_identifier_reference(&mut self, it: &IdentifierReference<'a>) {
        self.identifier(&it.name, it.span);
        if self.is(Context::INITIALIZER) && it.name == "arguments" {
            self.fail("'arguments' is not allowed in a field initializer or static block", it.span);
        }
    }

    fn visit_binding_identifier(&mut self, it: &BindingIdentifier<'a>) {
        self.identifier(&it.name, it.span);
        self.assigned_name(&it.name, it.span);
    }

    fn visit_label_identifier(&mut self, it: &LabelIdentifier<'a>) {
        self.identifier(&it.name, it.span);
    }

    fn visit_simple_assignment_target(&mut self, it: &SimpleAssignmentTarget<'a>) {
        if let SimpleAssignmentTarget::AssignmentTargetIdentifier(identifier) = it {
            self.assigned_name(&identifier.name, identifier.span);
        } else if self.is(Context::STRICT) && self.calls.ends.contains(&it.span().end) {
            self.fail("Invalid assignment target", it.span());
        }
        walk::walk_simple_assignment_target(self, it);
    }

    fn visit_assignment_target_property_identifier(&mut self, it: &AssignmentTargetPropertyIdentifier<'a>) {
        self.assigned_name(&it.binding.name, it.span);
        walk::walk_assignment_target_property_identifier(self, it);
    }

    fn visit_assignment_target_maybe_default(&mut self, it: &AssignmentTargetMaybeDefault<'a>) {
        match it {
            AssignmentTargetMaybeDefault::AssignmentTargetWithDefault(defaulted) => self.not_a_call(&defaulted.binding),
            _ => self.not_a_call(it.to_assignment_target()),
        }
        walk::walk_assignment_target_maybe_default(self, it);
    }

    fn visit_assignment_target_rest(&mut self, it: &AssignmentTargetRest<'a>) {
        self.not_a_call(&it.target);
        walk::walk_assignment_target_rest(self, it);
    }

    fn visit_assignment_expression(&mut self, it: &AssignmentExpression<'a>) {
        if it.operator.is_logical() {
            self.not_a_call(&it.left);
        }
        walk::walk_assignment_expression(self, it);
    }

    fn visit_unary_expression(&mut self, it: &UnaryExpression<'a>) {
        if it.operator == UnaryOperator::Delete {
            let is_private = match it.argument.without_parentheses() {
                Expression::Identifier(_) if self.is(Context::STRICT) => {
                    return self.fail("Delete of an unqualified identifier in strict mode", it.span);
                }
                Expression::ChainExpression(chain) => {
                    matches!(chain.expression, ChainElement::PrivateFieldExpression(_))
                }
                argument => matches!(argument, Expression::PrivateFieldExpression(_)),
            };
            if is_private {
                self.fail("Private fields cannot be deleted", it.span);
            }
        }
        self.visit_expression(&it.argument);
    }

    fn visit_await_expression(&mut self, it: &AwaitExpression<'a>) {
        self.suspension("await", it.span);
        self.visit_expression(&it.argument);
    }

    fn visit_yield_expression(&mut self, it: &YieldExpression<'a>) {
        self.suspension("yield", it.span);
        walk::walk_yield_expression(self, it);
    }

    fn visit_numeric_literal(&mut self, it: &NumericLiteral<'a>) {
        if self.is(Context::STRICT)
            && matches!(it.span.source_text(&self.source.text).as_bytes(), [b'0', b'0'..=b'9', ..])
        {
            self.fail("Numbers with a leading zero are not allowed in strict mode", it.span);
        }
    }

    fn visit_string_literal(&mut self, it: &StringLiteral<'a>) {
        if !self.is(Context::STRICT) {
            return;
        }
        let mut rest = it.span.source_text(&self.source.text).as_bytes();
        while let Some(backslash) = memchr::memchr(b'\\', rest) {
            if let [b'1'..=b'9', ..] | [b'0', b'0'..=b'9', ..] = rest[backslash + 1..] {
                return self.fail("Octal escape sequences, \\8 and \\9 are not allowed in strict mode", it.span);
            }
            rest = rest.get(backslash + 2..).unwrap_or_default();
        }
    }

    fn visit_reg_exp_literal(&mut self, it: &RegExpLiteral<'a>) {
        let (pattern, flags) = regexp_parts(it, self.source);
        match regexp::Flags::parse(flags.chars()).map(|flags| regexp::validate(pattern.chars(), flags)) {
            Some(Ok(())) => {}
            Some(Err(message)) => self.fail(message, it.span),
            None => self.fail("Invalid regular expression flags", it.span),
        }
    }

    fn visit_array_expression(&mut self, it: &ArrayExpression<'a>) {
        self.note_literal(it.span, it.elements.len());
        walk::walk_array_expression(self, it);
    }

    fn visit_object_expression(&mut self, it: &ObjectExpression<'a>) {
        self.note_literal(it.span, it.properties.len());
        let properties = it.properties.iter().filter_map(ObjectPropertyKind::as_property);
        if let Some(second) = properties.filter(|property| sets_prototype(property)).nth(1) {
            self.fail("An object literal may set __proto__ only once", second.span);
        }
        walk::walk_object_expression(self, it);
    }

    fn visit_object_property(&mut self, it: &ObjectProperty<'a>) {
        self.visit_property_key(&it.key);
        match method_of(self.alloc(it)) {
            Some(method) => {
                if it.kind == PropertyKind::Get {
                    self.note(getter_rest::check(method));
                }
                self.function(method, Context::SUPER_PROPERTY);
            }
            None => self.visit_expression(&it.value),
        }
    }

    fn visit_function(&mut self, it: &Function<'a>, _: ScopeFlags) {
        if let Some(name) = it.id.as_ref().filter(|_| it.is_declaration()) {
            self.visit_binding_identifier(name);
        }
        self.function(it, Context::empty());
    }

    fn visit_arrow_function_expression(&mut self, it: &ArrowFunctionExpression<'a>) {
        self.callable(Callable::arrow(self.alloc(it)), None, self.context - Context::BREAK - Context::CONTINUE);
    }

    fn visit_class(&mut self, it: &Class<'a>) {
        let is_constructor =
            |element: &&ClassElement| element.method_definition_kind().is_some_and(|kind| kind.is_constructor());
        if let Some(second) = it.body.body.iter().filter(is_constructor).nth(1) {
            self.fail("A class may have only one constructor", second.span());
        }
        self.visit_decorators(&it.decorators);
        self.within(self.context | Context::STRICT, |this| {
            it.id.iter().for_each(|name| this.visit_binding_identifier(name));
            it.heritage.iter().for_each(|heritage| this.visit_expression(&heritage.expression));
            it.body.body.iter().for_each(|element| this.class_element(element, it));
        });
    }

    fn visit_formal_parameter(&mut self, it: &FormalParameter<'a>) {
        if let Some(decorator) = it.decorators.first() {
            self.fail(
                "A parameter can have a decorator only under TypeScript's experimentalDecorators",
                decorator.span,
            );
        }
        walk::walk_formal_parameter(self, it);
    }

    fn visit_declaration(&mut self, it: &Declaration<'a>) {
        if let Declaration::ClassDeclaration(class) = it
            && class.id.is_none()
        {
            self.fail("A class declaration needs a name", class.span);
        }
        walk::walk_declaration(self, it);
    }

    fn visit_variable_declaration(&mut self, it: &VariableDeclaration<'a>) {
        if it.kind.is_await() {
            self.suspension("await", it.span);
        }
        for declarator in it.declarations.iter().filter(|_| !it.kind.is_var()) {
            for_each_name(&declarator.id, &mut |identifier| {
                if identifier.name == "let" {
                    self.fail("'let' cannot be the name of a lexical declaration", identifier.span);
                }
            });
        }
        walk::walk_variable_declaration(self, it);
    }

    fn visit_if_statement(&mut self, it: &IfStatement<'a>) {
        self.visit_expression(&it.test);
        self.branch(&it.consequent);
        self.chained(|this| it.alternate.iter().for_each(|alternate| this.branch(alternate)));
    }

    fn visit_with_statement(&mut self, it: &WithStatement<'a>) {
        if self.is(Context::STRICT) {
            self.fail("Strict mode code may not include a with statement", it.span);
        }
        self.substatement(&it.body);
        walk::walk_with_statement(self, it);
    }

    fn visit_while_statement(&mut self, it: &WhileStatement<'a>) {
        self.in_loop(&it.body, |this| walk::walk_while_statement(this, it));
    }

    fn visit_do_while_statement(&mut self, it: &DoWhileStatement<'a>) {
        self.in_loop(&it.body, |this| walk::walk_do_while_statement(this, it));
    }

    fn visit_for_statement(&mut self, it: &ForStatement<'a>) {
        self.in_loop(&it.body, |this| walk::walk_for_statement(this, it));
    }

    fn visit_for_in_statement(&mut self, it: &ForInStatement<'a>) {
        let sloppy = !self.is(Context::STRICT);
        self.loop_variable(&it.left, |declaration| {
            let is_plain = |declarator: &VariableDeclarator| declarator.id.is_binding_identifier();
            sloppy && declaration.kind.is_var() && declaration.declarations.iter().all(is_plain)
        });
        self.in_loop(&it.body, |this| walk::walk_for_in_statement(this, it));
    }

    fn visit_for_of_statement(&mut self, it: &ForOfStatement<'a>) {
        if it.r#await {
            self.suspension("await", it.span);
        }
        self.loop_variable(&it.left, |_| false);
        self.in_loop(&it.body, |this| walk::walk_for_of_statement(this, it));
    }

    fn visit_switch_statement(&mut self, it: &SwitchStatement<'a>) {
        self.within(self.context | Context::BREAK, |this| walk::walk_switch_statement(this, it));
    }

    fn visit_labeled_statement(&mut self, it: &LabeledStatement<'a>) {
        let name = it.label.name.as_str();
        if self.labels.iter().any(|&(label, _)| label == name) {
            self.fail(format!("Label '{name}' has already been declared"), it.span);
        }
        if let Statement::FunctionDeclaration(function) = &it.body {
            self.bare_function(function);
        }
        self.labels.push((name, unlabelled(&it.body).is_iteration_statement()));
        walk::walk_labeled_statement(self, it);
        self.labels.pop();
    }

    fn visit_break_statement(&mut self, it: &BreakStatement<'a>) {
        match &it.label {
            Some(label) if !self.labels.iter().any(|&(name, _)| label.name == name) => {
                self.fail(format!("Undefined label '{}'", label.name), label.span);
            }
            None if !self.is(Context::BREAK) => self.fail("Illegal break statement", it.span),
            _ => {}
        }
    }

    fn visit_continue_statement(&mut self, it: &ContinueStatement<'a>) {
        match &it.label {
            Some(label) if !self.labels.contains(&(label.name.as_str(), true)) => {
                self.fail(format!("Label '{}' does not name a loop around this statement", label.name), label.span);
            }
            None if !self.is(Context::CONTINUE) => self.fail("Illegal continue statement", it.span),
            _ => {}
        }
    }
}
