//! The walk over the tree, which opens scopes and lists the uses of names.

use oxc_allocator::ArenaVec;
use oxc_ast::ast::*;
use oxc_ast_visit::{Visit, walk};
use oxc_span::GetSpan;

use super::declare::declares_lexically;
use super::function::Role;
use super::{Analyzer, Usage};
use crate::bytecode::FunctionKind;
use crate::bytecode::scopes::*;
use crate::syntax::tree::*;

fn is_arguments(expression: &Expression) -> bool {
    matches!(expression, Expression::Identifier(identifier) if identifier.name == "arguments")
}

/// A function in parentheses is most often about to be called.
fn eager_if(parenthesized: bool) -> FunctionFlags {
    if parenthesized { FunctionFlags::EAGER } else { FunctionFlags::empty() }
}

impl<'a> Analyzer<'_> {
    /// A statement that may or may not run when the one around it does.
    fn substatement(&mut self, statement: &Statement<'a>) {
        let span = statement.span();
        self.in_region(span.end, |this| this.visit_statement(statement));
    }

    /// A branch of an `if`, which has a block of its own if it is a function.
    fn branch(&mut self, statement: &Statement<'a>) {
        if let Statement::FunctionDeclaration(function) = statement {
            self.in_scope(ScopeKind::Block, function.span.start, |this| this.visit_statement(statement));
        } else {
            self.substatement(statement);
        }
    }

    /// An expression that is a statement of its own, so that its assignments precede all that follows.
    fn effect(&mut self, expression: &Expression<'a>) {
        match expression {
            Expression::SequenceExpression(sequence) => sequence.expressions.iter().for_each(|it| self.effect(it)),
            Expression::AssignmentExpression(it) if it.operator.is_assign() => {
                self.visit_assignment_expression(it);
                if let AssignmentTarget::AssignmentTargetIdentifier(target) = &it.left {
                    self.note_definition(&target.name, it.span.end);
                }
            }
            _ => self.visit_expression(expression),
        }
    }

    /// A callee or the operand of `delete`, where a member expression does more than read.
    fn reference(&mut self, expression: &Expression<'a>) {
        match expression.without_parentheses().as_member_expression() {
            Some(member) => self.visit_member_expression(member),
            None => self.visit_expression(expression),
        }
    }

    fn read_target(&mut self, target: Option<&SimpleAssignmentTarget<'a>>) {
        if let Some(SimpleAssignmentTarget::AssignmentTargetIdentifier(identifier)) = target {
            self.visit_identifier_reference(identifier);
        }
    }

    fn for_each(&mut self, start: u32, left: &ForStatementLeft<'a>, right: &Expression<'a>, body: &Statement<'a>) {
        let end = body.span().end;
        let ForStatementLeft::VariableDeclaration(declaration) = left else {
            self.visit_expression(right);
            return self.in_loop(|this| {
                this.visit_for_statement_left(left);
                this.substatement(body);
            });
        };
        let patterns = || declaration.declarations.iter().map(|declarator| &declarator.id);
        if declaration.kind.is_var() {
            self.in_loop(|this| this.visit_variable_declaration(declaration));
            self.visit_expression(right);
            return self.in_region(end, |this| {
                for pattern in patterns() {
                    for_each_name(pattern, &mut |name| this.note_definition(&name.name, right.span().end));
                }
                this.in_loop(|this| this.visit_statement(body));
            });
        }
        self.in_scope(ScopeKind::LoopSubject, start, |this| {
            patterns().for_each(|pattern| this.declare_pattern(pattern, VariableKind::Let, 0..0));
            this.visit_expression(right);
        });
        self.in_loop(|this| {
            this.in_scope(ScopeKind::Block, start, |this| {
                this.in_region(end, |this| {
                    this.visit_variable_declaration(declaration);
                    this.visit_statement(body);
                });
            });
        });
    }

    fn for_loop(&mut self, it: &ForStatement<'a>) {
        match &it.init {
            Some(ForStatementInit::VariableDeclaration(declaration)) => self.visit_variable_declaration(declaration),
            Some(init) => self.effect(init.to_expression()),
            None => {}
        }
        self.in_loop(|this| {
            it.test.iter().chain(&it.update).for_each(|expression| this.visit_expression(expression));
            this.substatement(&it.body);
        });
    }
}

impl<'a> Visit<'a> for Analyzer<'_> {
    fn visit_statements(&mut self, it: &ArenaVec<'a, Statement<'a>>) {
        if let Some(last) = it.last() {
            self.in_region(last.span().end, |this| walk::walk_statements(this, it));
        }
    }

    fn visit_statement(&mut self, it: &Statement<'a>) {
        self.note_stop(|| it.span().start);
        walk::walk_statement(self, it);
    }

    fn visit_expression_statement(&mut self, it: &ExpressionStatement<'a>) {
        self.effect(&it.expression);
    }

    fn visit_block_statement(&mut self, it: &BlockStatement<'a>) {
        if declares_lexically(&it.body) {
            self.in_scope(ScopeKind::Block, it.span.start, |this| this.visit_statements(&it.body));
        } else {
            self.visit_statements(&it.body);
        }
    }

    fn visit_variable_declaration(&mut self, it: &VariableDeclaration<'a>) {
        it.declarations.iter().for_each(|declarator| self.declarator(declarator, it.kind));
    }

    fn visit_if_statement(&mut self, it: &IfStatement<'a>) {
        self.visit_expression(&it.test);
        self.branch(&it.consequent);
        it.alternate.iter().for_each(|alternate| self.branch(alternate));
    }

    fn visit_labeled_statement(&mut self, it: &LabeledStatement<'a>) {
        self.substatement(&it.body);
    }

    fn visit_while_statement(&mut self, it: &WhileStatement<'a>) {
        self.in_loop(|this| {
            this.visit_expression(&it.test);
            this.substatement(&it.body);
        });
    }

    fn visit_do_while_statement(&mut self, it: &DoWhileStatement<'a>) {
        self.in_loop(|this| {
            this.substatement(&it.body);
            this.visit_expression(&it.test);
        });
    }

    fn visit_for_statement(&mut self, it: &ForStatement<'a>) {
        if it.init.as_ref().is_some_and(ForStatementInit::is_lexical_declaration) {
            self.in_scope(ScopeKind::Loop, it.span.start, |this| this.for_loop(it));
        } else {
            self.for_loop(it);
        }
    }

    fn visit_for_in_statement(&mut self, it: &ForInStatement<'a>) {
        self.for_each(it.span.start, &it.left, &it.right, &it.body);
    }

    fn visit_for_of_statement(&mut self, it: &ForOfStatement<'a>) {
        if it.r#await {
            self.note_await();
        }
        self.for_each(it.span.start, &it.left, &it.right, &it.body);
    }

    fn visit_switch_statement(&mut self, it: &SwitchStatement<'a>) {
        self.visit_expression(&it.discriminant);
        if it.cases.iter().any(|case| declares_lexically(&case.consequent)) {
            self.in_scope(ScopeKind::Block, it.span.start, |this| this.visit_switch_cases(&it.cases));
        } else {
            self.visit_switch_cases(&it.cases);
        }
    }

    fn visit_with_statement(&mut self, it: &WithStatement<'a>) {
        self.visit_expression(&it.object);
        self.in_scope(ScopeKind::With, it.span.start, |this| {
            this.table[this.scope].flags |= ScopeFlags::DYNAMIC;
            this.ensure(this.scope, hidden::OBJECT, VariableKind::Hidden);
            this.substatement(&it.body);
        });
    }

    fn visit_catch_clause(&mut self, it: &CatchClause<'a>) {
        let Some(CatchParameter { pattern, .. }) = &it.param else { return self.visit_block_statement(&it.body) };
        let scope = self.in_scope(ScopeKind::Catch, it.span.start, |this| {
            if let BindingPattern::BindingIdentifier(name) = pattern {
                this.ensure(this.scope, &name.name, VariableKind::CatchParameter);
            } else {
                this.visit_binding_pattern(pattern);
                this.declare_pattern(pattern, VariableKind::Let, pattern.span().end..u32::MAX);
            }
            this.visit_block_statement(&it.body);
        });
        if let Some(body) = self.table.scope_at(ScopeKind::Block, it.body.span.start) {
            self.check_against_parameters(body, scope);
        }
    }

    fn visit_function(&mut self, it: &Function<'a>, _: oxc_syntax::scope::ScopeFlags) {
        let mut role = Role::new(FunctionKind::Ordinary, eager_if(it.pife), it.span.start);
        if it.is_declaration() {
            self.declare_function(it);
            role.created_at = self.table[self.scope].start;
        } else {
            role.own_name = it.name().map(|name| name.as_str());
        }
        self.written_function(it, role);
    }

    fn visit_arrow_function_expression(&mut self, it: &ArrowFunctionExpression<'a>) {
        let role = Role::new(FunctionKind::Arrow, eager_if(it.pife) | FunctionFlags::LEXICAL_THIS, it.span.start);
        self.callable(Callable::arrow(self.alloc(it)), role);
    }

    fn visit_class(&mut self, it: &Class<'a>) {
        self.class(it);
        if let Some(name) = it.id.as_ref().filter(|_| it.is_declaration()) {
            self.declare_lexical(&name.name, name.span.start, VariableKind::Let, it.span.end..self.region_end);
        }
    }

    fn visit_object_expression(&mut self, it: &ObjectExpression<'a>) {
        if it.properties.iter().filter_map(ObjectPropertyKind::as_property).any(|it| method_of(it).is_some()) {
            self.in_scope(ScopeKind::Object, it.span.start, |this| walk::walk_object_expression(this, it));
        } else {
            walk::walk_object_expression(self, it);
        }
    }

    fn visit_object_property(&mut self, it: &ObjectProperty<'a>) {
        self.visit_property_key(&it.key);
        match method_of(self.alloc(it)) {
            Some(method) => {
                self.written_function(method, Role::new(FunctionKind::Method, FunctionFlags::empty(), it.span.start))
            }
            None => self.visit_expression(&it.value),
        }
    }

    fn visit_expression(&mut self, it: &Expression<'a>) {
        match it {
            Expression::StaticMemberExpression(it) if is_arguments(&it.object) && it.property.name == "length" => {
                self.note_use("arguments", it.span.start, Usage::Peek);
            }
            Expression::ComputedMemberExpression(it) if is_arguments(&it.object) => {
                self.note_use("arguments", it.span.start, Usage::Peek);
                self.visit_expression(&it.expression);
            }
            _ => walk::walk_expression(self, it),
        }
    }

    fn visit_static_member_expression(&mut self, it: &StaticMemberExpression<'a>) {
        if it.property.name == "arguments" {
            self.inspected.add(&it.object);
        }
        self.visit_expression(&it.object);
    }

    fn visit_identifier_reference(&mut self, it: &IdentifierReference<'a>) {
        self.note_use(&it.name, it.span.start, Usage::Read);
    }

    fn visit_simple_assignment_target(&mut self, it: &SimpleAssignmentTarget<'a>) {
        match it {
            SimpleAssignmentTarget::AssignmentTargetIdentifier(it) => {
                self.note_use(&it.name, it.span.start, Usage::Write)
            }
            _ => walk::walk_simple_assignment_target(self, it),
        }
    }

    fn visit_assignment_target_property_identifier(&mut self, it: &AssignmentTargetPropertyIdentifier<'a>) {
        self.note_use(&it.binding.name, it.span.start, Usage::Write);
        it.init.iter().for_each(|init| self.visit_expression(init));
    }

    fn visit_assignment_expression(&mut self, it: &AssignmentExpression<'a>) {
        self.read_target(it.left.as_simple_assignment_target().filter(|_| !it.operator.is_assign()));
        walk::walk_assignment_expression(self, it);
    }

    fn visit_update_expression(&mut self, it: &UpdateExpression<'a>) {
        self.read_target(Some(&it.argument));
        walk::walk_update_expression(self, it);
    }

    fn visit_unary_expression(&mut self, it: &UnaryExpression<'a>) {
        match it.operator {
            UnaryOperator::Delete => self.reference(&it.argument),
            _ => self.visit_expression(&it.argument),
        }
    }

    fn visit_call_expression(&mut self, it: &CallExpression<'a>) {
        if it.callee.is_super() {
            self.use_super_call(it.span.end - 1);
        } else {
            let callee = it.callee.without_parentheses();
            self.invoked = callee.is_function().then(|| callee.span().start);
            self.reference(callee);
        }
        if may_be_direct_eval(it) {
            self.note_eval(it.span.start);
        }
        self.visit_arguments(&it.arguments);
    }

    fn visit_tagged_template_expression(&mut self, it: &TaggedTemplateExpression<'a>) {
        self.reference(&it.tag);
        self.visit_template_literal(&it.quasi);
    }

    fn visit_this_expression(&mut self, it: &ThisExpression) {
        self.use_own(hidden::THIS, it.span.start, Usage::Read);
    }

    fn visit_new_target(&mut self, it: &NewTarget) {
        self.use_own(hidden::NEW_TARGET, it.span.start, Usage::Read);
    }

    fn visit_super(&mut self, it: &Super) {
        self.use_super_property(it.span.start);
    }

    fn visit_private_identifier(&mut self, it: &PrivateIdentifier<'a>) {
        self.use_private_name(it);
    }

    fn visit_await_expression(&mut self, it: &AwaitExpression<'a>) {
        self.note_await();
        self.visit_expression(&it.argument);
    }

    fn visit_import_declaration_specifier(&mut self, it: &ImportDeclarationSpecifier<'a>) {
        let is_namespace = matches!(it, ImportDeclarationSpecifier::ImportNamespaceSpecifier(_));
        let kind = if is_namespace { VariableKind::Const } else { VariableKind::Import };
        self.declare_unique(&it.local().name, it.local().span.start, kind);
        self.declare_captured(&it.local().name, kind);
    }

    fn visit_export_declaration(&mut self, it: &ExportDeclaration<'a>) {
        self.visit_declaration(&it.declaration);
        for_each_declared_name(&it.declaration, &mut |name| self.note_use(&name.name, name.span.start, Usage::Export));
    }

    fn visit_export_named_declaration(&mut self, it: &ExportNamedDeclaration<'a>) {
        for specifier in &it.specifiers {
            self.note_use(&specifier.local.name(), specifier.span.start, Usage::Export);
        }
    }

    fn visit_export_from_declaration(&mut self, _: &ExportFromDeclaration<'a>) {}

    fn visit_export_default_declaration(&mut self, it: &ExportDefaultDeclaration<'a>) {
        walk::walk_export_default_declaration(self, it);
        let name = default_export_name(it).unwrap_or(hidden::DEFAULT);
        if self.table.named(self.scope, name).is_none() {
            self.declare_lexical(name, it.span.start, VariableKind::Const, 0..0);
        }
        self.note_use(name, it.span.start, Usage::Export);
    }
}
