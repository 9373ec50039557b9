//! Statements, and the completion value that a script or `eval` returns.

use oxc_ast::ast::*;
use oxc_span::GetSpan;

use super::Emitter;
use super::control::Control;
use super::pattern::Target;
use crate::bytecode::scopes::{ScopeKind, hidden};
use crate::bytecode::{Instr, Label, Src};
use crate::compiler::instrumentation::Decision;
use crate::syntax::string_text;
use crate::syntax::tree::declaration_of;

/// Whether `statement` always has a completion value, even if only `undefined`.
fn has_value(statement: &Statement) -> bool {
    use Statement::*;
    statement.is_iteration_statement()
        || matches!(
            statement,
            ExpressionStatement(_) | IfStatement(_) | SwitchStatement(_) | TryStatement(_) | WithStatement(_)
        )
}

fn variable_declarations<'a>(statements: &'a [Statement<'a>]) -> impl Iterator<Item = &'a VariableDeclaration<'a>> {
    statements.iter().filter_map(|statement| match declaration_of(statement) {
        Some(Declaration::VariableDeclaration(declaration)) => Some(&**declaration),
        _ => None,
    })
}

/// Where a list of statements stands.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Nesting {
    /// In a function or a top level, with nothing else around it. The assembler may end a part after each statement.
    Outermost,
    Inner,
}

impl<'a> Emitter<'a> {
    /// The statements of a script or `eval`. Only those that can supply its result keep their values.
    pub(super) fn statements_with_completion(&mut self, program: &'a Program<'a>) {
        let last_with_value = program.body.iter().rposition(has_value);
        let (early, late) = program.body.split_at(last_with_value.unwrap_or(0));
        self.statements(early, Nesting::Outermost);
        let completion = self.temporary();
        if last_with_value.is_none() {
            let directive = program.directives.last().map(|it| string_text(&it.expression, self.unit.source));
            let value = directive.map_or(Src::Undefined, |text| Src::Const(self.string(text)));
            self.asm.copy(completion, value);
        }
        self.completion = Some(completion);
        self.statements(late, Nesting::Outermost);
        self.return_value(Src::Temp(completion));
    }

    fn reset_completion(&mut self) {
        self.completion.into_iter().for_each(|completion| self.asm.copy(completion, Src::Undefined));
    }

    pub(super) fn statements(&mut self, statements: &'a [Statement<'a>], nesting: Nesting) {
        self.disposing(variable_declarations(statements), |this| {
            for statement in statements {
                this.statement(statement);
                if nesting == Nesting::Outermost && this.try_depth == 0 && this.coroutine.is_none() {
                    this.asm.end_part(this.top);
                }
            }
        });
    }

    /// The statements of a scope that has just been entered.
    pub(super) fn block_contents(&mut self, statements: &'a [Statement<'a>]) {
        self.hoist_functions(statements);
        self.statements(statements, Nesting::Inner);
    }

    fn block(&mut self, block: &'a BlockStatement<'a>) {
        self.with_temporaries(|this| {
            this.in_scope(ScopeKind::Block, block.span.start, |this| this.block_contents(&block.body))
        });
    }

    pub(super) fn statement(&mut self, statement: &'a Statement<'a>) {
        self.at(statement.span().start);
        self.mark_statement(statement);
        if has_value(statement) && !matches!(statement, Statement::ExpressionStatement(_)) {
            self.reset_completion();
        }
        self.with_temporaries(|this| match statement {
            Statement::ExpressionStatement(it) => match this.completion {
                Some(completion) => this.evaluate(&it.expression, completion),
                None => this.effect(&it.expression),
            },
            Statement::BlockStatement(it) => this.block(it),
            Statement::IfStatement(it) => this.if_statement(it),
            Statement::SwitchStatement(it) => this.switch(it),
            Statement::WhileStatement(it) => this.while_loop(it),
            Statement::DoWhileStatement(it) => this.do_while_loop(it),
            Statement::ForStatement(it) => this.for_loop(it),
            Statement::ForInStatement(it) => this.for_in(it),
            Statement::ForOfStatement(it) => this.for_of(it),
            Statement::LabeledStatement(it) => {
                let end = this.asm.label();
                this.under(Control::Label(it.label.name.as_str(), end), |this| this.statement(&it.body));
                this.asm.bind(end);
            }
            Statement::BreakStatement(it) => this.break_to(it.label.as_ref().map(|label| label.name.as_str())),
            Statement::ContinueStatement(it) => this.continue_to(it.label.as_ref().map(|label| label.name.as_str())),
            Statement::ReturnStatement(it) => this.return_statement(it),
            Statement::ThrowStatement(it) => {
                let exception = this.operand(&it.argument);
                this.at(it.span.start);
                this.emit(Instr::throw(exception));
            }
            Statement::TryStatement(it) => this.try_statement(it),
            Statement::WithStatement(it) => this.with_statement(it),
            Statement::ExportDefaultDeclaration(it) => this.export_default(it),
            _ => declaration_of(statement).into_iter().for_each(|declaration| this.declaration(declaration)),
        });
    }

    fn if_statement(&mut self, it: &'a IfStatement<'a>) {
        let alternate = self.asm.label();
        self.branch(&it.test, false, alternate);
        self.cover_arm(Decision::Choice, it.span.start, 0);
        self.if_branch(&it.consequent);
        self.otherwise(alternate, |this| {
            this.cover_arm(Decision::Choice, it.span.start, 1);
            it.alternate.iter().for_each(|statement| this.if_branch(statement));
        });
    }

    /// Annex B treats a function that is a branch of an `if` as if it had a block around it.
    fn if_branch(&mut self, statement: &'a Statement<'a>) {
        match statement {
            Statement::FunctionDeclaration(it) => {
                self.in_scope(ScopeKind::Block, it.span.start, |this| {
                    this.block_contents(std::slice::from_ref(statement))
                });
            }
            _ => self.statement(statement),
        }
    }

    fn with_statement(&mut self, it: &'a WithStatement<'a>) {
        let value = self.operand(&it.object);
        let object = self.temporary();
        self.at(it.object.span().start);
        self.emit(Instr::to_object(object, value));
        self.in_scope(ScopeKind::With, it.span.start, |this| {
            this.initialize_named(hidden::OBJECT, Src::Temp(object));
            this.statement(&it.body);
        });
    }

    fn try_statement(&mut self, it: &'a TryStatement<'a>) {
        let try_and_catch = |this: &mut Self| match &it.handler {
            Some(clause) => {
                let handler = this.guard(|this| this.block(&it.block));
                this.unless(Instr::jump, |this| this.catch_clause(handler, clause));
            }
            None => this.block(&it.block),
        };
        let Some(finalizer) = &it.finalizer else { return try_and_catch(self) };
        self.finally(try_and_catch, |this, _| {
            // The value of a `finally` block counts only if control jumps out of it.
            let saved = this.completion.map(|completion| (completion, this.copy_to_temporary(completion.into())));
            this.reset_completion();
            this.block(finalizer);
            saved.into_iter().for_each(|(completion, saved)| this.asm.copy(completion, saved));
        });
    }

    fn catch_clause(&mut self, handler: Label, clause: &'a CatchClause<'a>) {
        let exception = self.temporary();
        self.catch(handler, exception);
        self.in_scope(ScopeKind::Catch, clause.span.start, |this| {
            if let Some(parameter) = &clause.param {
                this.assign_element(Target::Declared(&parameter.pattern).with_default(None), |_, _| {
                    Src::Temp(exception)
                });
            }
            this.reset_completion();
            this.block(&clause.body);
        });
    }
}
