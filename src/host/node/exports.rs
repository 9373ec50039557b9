//! What a CommonJS module exports, as far as its text shows. An import must know the names before any code has run.

use std::io;

use oxc_allocator::Allocator;
use oxc_ast::ast::{
    Argument, AssignmentExpression, CallExpression, Expression, IdentifierReference, MemberExpression,
    ObjectPropertyKind,
};
use oxc_ast_visit::{Visit, walk};

use super::commonjs::wrap;
use crate::bytecode::Source;
use crate::syntax::{self, Context, Dialect, SyntaxError};

/// What the text of a module shows.
#[derive(Default)]
pub struct Survey {
    /// Whether the text mentions `require`, `exports` or `module`.
    pub uses_commonjs: bool,
    pub names: Vec<String>,
    /// The specifiers of the modules whose exports it makes its own.
    pub reexports: Vec<String>,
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

fn is_module_exports(member: &MemberExpression) -> bool {
    member.is_specific_member_access("module", "exports")
}

fn is_exports(expression: &Expression) -> bool {
    expression.is_specific_id("exports") || expression.as_member_expression().is_some_and(is_module_exports)
}

impl Survey {
    /// Notes a value all of whose properties are exported.
    fn export_all(&mut self, value: &Expression) {
        match value.without_parentheses() {
            Expression::CallExpression(call) if call.callee.is_specific_member_access("Object", "assign") => {
                for source in call.arguments.iter().filter_map(Argument::as_expression) {
                    self.export_all(source);
                }
            }
            Expression::CallExpression(call) => {
                self.reexports.extend(call.common_js_require().map(|specifier| specifier.value.to_string()));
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
        self.uses_commonjs |= matches!(reference.name.as_str(), "require" | "exports" | "module");
    }

    fn visit_assignment_expression(&mut self, assignment: &AssignmentExpression<'a>) {
        match assignment.left.as_member_expression() {
            Some(target) if is_module_exports(target) => self.export_all(&assignment.right),
            Some(target) if is_exports(target.object()) => {
                self.names.extend(target.static_property_name().map(String::from));
            }
            _ => {}
        }
        walk::walk_assignment_expression(self, assignment);
    }

    fn visit_call_expression(&mut self, call: &CallExpression<'a>) {
        let argument = |index: usize| call.arguments.get(index)?.as_expression();
        match (call.callee_name(), argument(0), argument(1)) {
            (Some("defineProperty"), Some(target), Some(Expression::StringLiteral(name))) if is_exports(target) => {
                self.names.push(name.value.to_string());
            }
            // This is how TypeScript compiles `export *`.
            (Some("__exportStar" | "__export"), Some(module), _) => self.export_all(module),
            _ => {}
        }
        walk::walk_call_expression(self, call);
    }
}
