//! The walk that lists each place where something with an annotation is given a value.

use std::sync::Arc;

use oxc_ast::ast::*;
use oxc_ast_visit::{Visit, walk};
use oxc_semantic::{ScopeFlags, Scoping};
use oxc_span::GetSpan;
use rustc_hash::FxHashMap;

use super::declared::{Declared, symbol_of};
use super::numeric::{Known, Numeric, of_operation};
use crate::bytecode::Source;
use crate::bytecode::annotations::{Annotations, Check, Checked, Sorts, Written};
use crate::syntax::tree::{ClassField, for_each_name};

pub fn list(program: &Program, source: &Source, scoping: &Scoping, declared: Declared) -> Annotations {
    let mut lister = Lister {
        source,
        declared: &declared,
        numeric: Numeric { scoping, declared: &declared },
        checks: FxHashMap::default(),
        private_names: Vec::new(),
        result: None,
    };
    lister.visit_program(program);
    Annotations { checks: lister.checks, classes: declared.classes }
}

struct Lister<'a, 's> {
    source: &'s Source,
    declared: &'s Declared,
    numeric: Numeric<'s>,
    checks: FxHashMap<(Written, Checked), Arc<Check>>,
    /// For each class that the walk is inside, the check of each private name that has one.
    private_names: Vec<FxHashMap<&'a str, Option<&'s Arc<Check>>>>,
    /// The check of what the innermost function returns.
    result: Option<&'s Arc<Check>>,
}

impl<'a, 's> Lister<'a, 's> {
    /// Lists a check, unless what is `known` of the value shows that it will pass.
    fn add(&mut self, offset: u32, checked: Checked, check: Option<&Arc<Check>>, known: Known) {
        let is_needed = |check: &&Arc<Check>| known != Known::Number || !check.accepted.sorts.contains(Sorts::NUMBER);
        if let Some(check) = check.filter(is_needed) {
            self.checks.insert((self.source.line_and_column(offset), checked), Arc::clone(check));
        }
    }

    fn assigned_name(&mut self, name: &IdentifierReference, known: Known) {
        let check = self.numeric.symbol(name).and_then(|symbol| self.declared.variables.get(&symbol));
        self.add(name.span.start, Checked::Target, check, known);
    }

    fn assigned_private_name(&mut self, name: &PrivateIdentifier, known: Known) {
        let check = self.private_names.iter().rev().find_map(|names| names.get(name.name.as_str())).copied();
        self.add(name.span.start, Checked::Target, check.flatten(), known);
    }

    /// Notes a target, whose new value `known` describes from what is known of its old one.
    fn target(&mut self, target: &SimpleAssignmentTarget<'a>, known: impl Fn(Known) -> Known) {
        // A target may be wrapped in `as` or `!`.
        match (target, target.get_expression().map(Expression::get_inner_expression)) {
            (SimpleAssignmentTarget::AssignmentTargetIdentifier(name), _) | (_, Some(Expression::Identifier(name))) => {
                self.assigned_name(name, known(self.numeric.of_name(name)));
            }
            (SimpleAssignmentTarget::PrivateFieldExpression(it), _)
            | (_, Some(Expression::PrivateFieldExpression(it))) => {
                self.assigned_private_name(&it.field, known(Known::Nothing));
            }
            _ => {}
        }
        walk::walk_simple_assignment_target(self, target);
    }

    fn bound(&mut self, pattern: &BindingPattern, known: Known) {
        let declared = self.declared;
        if let Some(symbol) = symbol_of(pattern) {
            return self.add(pattern.span().start, Checked::Target, declared.variables.get(&symbol), known);
        }
        self.add(pattern.span().start, Checked::Target, declared.by_start.get(&pattern.span().start), known);
        // A `var` may have its annotation in another declaration.
        for_each_name(pattern, &mut |name| {
            let check = name.symbol_id.get().and_then(|symbol| declared.variables.get(&symbol));
            self.add(name.span.start, Checked::Target, check, Known::Nothing);
        });
    }

    fn in_function(&mut self, return_type: Option<&TSTypeAnnotation>, visit: impl FnOnce(&mut Self)) {
        let result = return_type.and_then(|annotation| self.declared.by_start.get(&annotation.span.start));
        let outer = std::mem::replace(&mut self.result, result);
        visit(self);
        self.result = outer;
    }
}

impl<'a> Visit<'a> for Lister<'a, '_> {
    fn visit_variable_declarator(&mut self, it: &VariableDeclarator<'a>) {
        if let Some(init) = &it.init {
            self.bound(&it.id, self.numeric.of(init));
        }
        walk::walk_variable_declarator(self, it);
    }

    fn visit_for_statement_left(&mut self, it: &ForStatementLeft<'a>) {
        if let ForStatementLeft::VariableDeclaration(declaration) = it {
            for declarator in &declaration.declarations {
                self.bound(&declarator.id, Known::Nothing);
            }
        }
        walk::walk_for_statement_left(self, it);
    }

    fn visit_formal_parameter(&mut self, it: &FormalParameter<'a>) {
        self.bound(&it.pattern, Known::Nothing);
        walk::walk_formal_parameter(self, it);
    }

    fn visit_assignment_expression(&mut self, it: &AssignmentExpression<'a>) {
        let Some(target) = it.left.as_simple_assignment_target() else {
            return walk::walk_assignment_expression(self, it);
        };
        let rhs = self.numeric.of(&it.right);
        self.target(target, |old| it.operator.to_binary_operator().map_or(rhs, |it| of_operation(it, old, rhs)));
        self.visit_expression(&it.right);
    }

    fn visit_update_expression(&mut self, it: &UpdateExpression<'a>) {
        self.target(&it.argument, |old| of_operation(BinaryOperator::Subtraction, old, Known::Nothing));
    }

    fn visit_simple_assignment_target(&mut self, it: &SimpleAssignmentTarget<'a>) {
        self.target(it, |_| Known::Nothing);
    }

    fn visit_assignment_target_property_identifier(&mut self, it: &AssignmentTargetPropertyIdentifier<'a>) {
        self.assigned_name(&it.binding, Known::Nothing);
        walk::walk_assignment_target_property_identifier(self, it);
    }

    fn visit_function(&mut self, it: &Function<'a>, flags: ScopeFlags) {
        self.in_function(it.return_type.as_deref(), |this| walk::walk_function(this, it, flags));
    }

    fn visit_arrow_function_expression(&mut self, it: &ArrowFunctionExpression<'a>) {
        self.in_function(it.return_type.as_deref(), |this| {
            if let Some((annotation, expression)) = it.return_type.as_ref().zip(it.body.as_expression()) {
                this.add(annotation.span.start, Checked::Result, this.result, this.numeric.of(expression));
            }
            walk::walk_arrow_function_expression(this, it);
        });
    }

    fn visit_function_body(&mut self, it: &FunctionBody<'a>) {
        self.add(it.span.start, Checked::Result, self.result, Known::Nothing);
        walk::walk_function_body(self, it);
    }

    fn visit_return_statement(&mut self, it: &ReturnStatement<'a>) {
        let known = it.argument.as_ref().map_or(Known::Nothing, |argument| self.numeric.of(argument));
        self.add(it.span.start, Checked::Result, self.result, known);
        walk::walk_return_statement(self, it);
    }

    fn visit_class_body(&mut self, it: &ClassBody<'a>) {
        let mut names = FxHashMap::default();
        for element in &self.alloc(it).body {
            let field = ClassField::of(element);
            let check = field.and_then(|field| self.declared.by_start.get(&field.span.start));
            if let Some(field) = field {
                self.add(field.span.start, Checked::Field, check, Known::Nothing);
            }
            if let Some(name) = element.property_key().and_then(PropertyKey::private_name) {
                // The setter of an `accessor` has the check in it.
                names.insert(name.as_str(), check.filter(|_| field.is_some_and(|field| !field.is_accessor)));
            }
        }
        self.private_names.push(names);
        walk::walk_class_body(self, it);
        self.private_names.pop();
    }
}
