//! What a CommonJS module exports, as far as its text shows. An import must know the names before any code has run.

use std::io;

use oxc_allocator::Allocator;
use oxc_ast::ast::{
    Argument, AssignmentExpression, CallExpression, Expression, ForInStatement, IdentifierReference, MemberExpression,
    ObjectPropertyKind, VariableDeclarator,
};
use oxc_ast_visit::{Visit, walk};
use rustc_hash::FxHashMap;

use super::commonjs::wrap;
use crate::bytecode::Source;
use crate::syntax::{self, Context, Dialect, SyntaxError};

/// The variables that a CommonJS module is given.
pub const COMMONJS_NAMES: [&str; 5] = ["require", "module", "exports", "__dirname", "__filename"];

/// What the text of a module shows.
#[derive(Default)]
pub struct Survey {
    /// Whether the text uses any of the [`COMMONJS_NAMES`].
    pub uses_commonjs: bool,
    pub names: Vec<String>,
    /// The specifiers of the modules whose exports it makes its own.
    pub reexports: Vec<String>,
    /// The specifier of the module that each variable was initialised with.
    required: FxHashMap<String, String>,
    /// How many assignments and definitions of an export with a computed name have been seen.
    computed_exports: usize,
}

/// Surveys a source, or gives `None` if it is not valid as CommonJS. This fails only for lack of memory.
pub fn survey(written: &Source) -> io::Result<Option<Survey>> {
    match try_survey(written) {
        Ok(survey) => Ok(Some(survey)),
        Err(error) if error.is_out_of_memory() => Err(io::Error::new(io::ErrorKind::OutOfMemory, error)),
        Err(_) => Ok(None),
    }
}

fn try_survey(written: &Source) -> Result<Survey, SyntaxError> {
    let translated = syntax::translate(written)?;
    let source = wrap(translated.unwrap_or_else(|| Source::new(&written.name, &written.text)));
    syntax::with_stack_for(&source.text, Dialect::Plain, || {
        let arena = Allocator::default();
        let mut survey = Survey::default();
        survey.visit_program(&syntax::parse(&arena, &source, Context::empty())?.program);
        Ok(survey)
    })
}

/// The last name of the callee, which may be written `(0, helpers.name)`.
fn callee_name<'c>(call: &'c CallExpression) -> Option<&'c str> {
    let Expression::SequenceExpression(sequence) = call.callee.without_parentheses() else { return call.callee_name() };
    sequence.expressions.last()?.as_member_expression()?.static_property_name()
}

fn is_module_exports(member: &MemberExpression) -> bool {
    member.is_specific_member_access("module", "exports")
}

fn is_exports(expression: &Expression) -> bool {
    expression.is_specific_id("exports") || expression.as_member_expression().is_some_and(is_module_exports)
}

/// The specifier in `require("…")`, which may be inside a call of one of Babel's or tsc's helpers.
fn required_by(expression: &Expression) -> Option<String> {
    let Expression::CallExpression(call) = expression.without_parentheses() else { return None };
    if let Some(specifier) = call.common_js_require() {
        return Some(specifier.value.to_string());
    }
    let is_helper = matches!(call.callee_name(), Some("_interopRequireWildcard" | "__importStar" | "__toESM"));
    required_by(call.arguments.first().filter(|_| is_helper)?.as_expression()?)
}

/// The `object` of `Object.keys(object).forEach(…)`.
fn object_of_loop<'e, 'a>(call: &'e CallExpression<'a>) -> Option<&'e Expression<'a>> {
    let member = call.callee.as_member_expression().filter(|it| it.static_property_name() == Some("forEach"))?;
    let Expression::CallExpression(keys) = member.object() else { return None };
    keys.arguments.first().filter(|_| keys.callee.is_specific_member_access("Object", "keys"))?.as_expression()
}

impl Survey {
    /// Notes a loop over the keys of `object`, whose body `visit` goes through. One that makes exports copies them all.
    fn visit_loop(&mut self, object: &Expression, visit: impl FnOnce(&mut Survey)) {
        let before = self.computed_exports;
        visit(self);
        if self.computed_exports > before {
            self.export_all(object);
        }
    }

    /// Notes a value all of whose properties are exported.
    fn export_all(&mut self, value: &Expression) {
        match value.without_parentheses() {
            Expression::CallExpression(call) if call.callee.is_specific_member_access("Object", "assign") => {
                for source in call.arguments.iter().filter_map(Argument::as_expression) {
                    self.export_all(source);
                }
            }
            Expression::CallExpression(_) => self.reexports.extend(required_by(value)),
            Expression::Identifier(variable) => {
                self.reexports.extend(self.required.get(variable.name.as_str()).cloned())
            }
            Expression::ObjectExpression(object) => {
                for property in &object.properties {
                    match property {
                        ObjectPropertyKind::ObjectProperty(property) => {
                            self.names.extend(property.key.static_name().map(String::from))
                        }
                        ObjectPropertyKind::SpreadProperty(spread) => self.export_all(&spread.argument),
                    }
                }
            }
            _ => {}
        }
    }
}

impl<'a> Visit<'a> for Survey {
    fn visit_identifier_reference(&mut self, reference: &IdentifierReference<'a>) {
        self.uses_commonjs |= COMMONJS_NAMES.contains(&reference.name.as_str());
    }

    fn visit_variable_declarator(&mut self, declarator: &VariableDeclarator<'a>) {
        if let Some(variable) = declarator.id.get_binding_identifier()
            && let Some(specifier) = declarator.init.as_ref().and_then(required_by)
        {
            self.required.insert(variable.name.to_string(), specifier);
        }
        walk::walk_variable_declarator(self, declarator);
    }

    fn visit_for_in_statement(&mut self, statement: &ForInStatement<'a>) {
        self.visit_loop(&statement.right, |survey| walk::walk_for_in_statement(survey, statement));
    }

    fn visit_assignment_expression(&mut self, assignment: &AssignmentExpression<'a>) {
        match assignment.left.as_member_expression() {
            Some(target) if is_module_exports(target) => self.export_all(&assignment.right),
            Some(target) if is_exports(target.object()) => match target.static_property_name() {
                Some(name) => self.names.push(name.to_owned()),
                None => self.computed_exports += 1,
            },
            _ => {}
        }
        walk::walk_assignment_expression(self, assignment);
    }

    fn visit_call_expression(&mut self, call: &CallExpression<'a>) {
        if let Some(object) = object_of_loop(call) {
            return self.visit_loop(object, |survey| walk::walk_call_expression(survey, call));
        }
        let argument = |index: usize| call.arguments.get(index)?.as_expression();
        match (callee_name(call), argument(0), argument(1)) {
            (Some("defineProperty"), Some(target), Some(Expression::StringLiteral(name))) if is_exports(target) => {
                self.names.push(name.value.to_string());
            }
            (Some("defineProperty"), Some(target), _) if is_exports(target) => self.computed_exports += 1,
            // This is how TypeScript compiles `export *`.
            (Some("__exportStar" | "__export"), Some(module), _) => self.export_all(module),
            _ => {}
        }
        walk::walk_call_expression(self, call);
    }
}
