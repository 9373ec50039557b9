//! Loops. Each has its test at the bottom, so that a turn takes one jump.

use oxc_ast::ast::*;
use oxc_span::GetSpan;

use super::control::{Completion, Control};
use super::pattern::Target;
use super::{Emitter, if_false, if_true};
use crate::bytecode::scopes::{Place, ScopeKind, VariableFlags};
use crate::bytecode::{Instr, Label, Reg, Src};

/// Whether `test` is small, and means the same if it is compiled twice. `depth` bounds its size.
fn can_duplicate(test: &Expression, depth: u32) -> bool {
    let inner = |part| depth > 0 && can_duplicate(part, depth - 1);
    match test.without_parentheses() {
        Expression::Identifier(_) | Expression::ThisExpression(_) => true,
        Expression::StaticMemberExpression(it) => inner(&it.object),
        Expression::ComputedMemberExpression(it) => inner(&it.object) && inner(&it.expression),
        Expression::UnaryExpression(it) => inner(&it.argument),
        Expression::BinaryExpression(it) => inner(&it.left) && inner(&it.right),
        Expression::LogicalExpression(it) => inner(&it.left) && inner(&it.right),
        Expression::UpdateExpression(it) => {
            matches!(it.argument, SimpleAssignmentTarget::AssignmentTargetIdentifier(_))
        }
        other => other.is_literal(),
    }
}

/// The head and the body of a `for-in` or `for-of`.
#[derive(Clone, Copy)]
struct ForEach<'a> {
    start: u32,
    left: &'a ForStatementLeft<'a>,
    body: &'a Statement<'a>,
}

impl<'a> Emitter<'a> {
    fn loop_body(&mut self, body: &'a Statement<'a>) {
        let next = self.asm.label();
        self.under(Control::Continue(next), |this| this.statement(body));
        self.asm.bind(next);
    }

    /// Repeats `turn` while `test` holds.
    fn repeat_while(&mut self, test: Option<&'a Expression<'a>>, turn: impl FnOnce(&mut Self)) {
        self.breakable(|this, end| {
            let bottom = this.asm.label();
            match test {
                Some(test) if can_duplicate(test, 3) => this.branch(test, false, end),
                Some(_) => this.asm.jump(bottom),
                None => {}
            }
            let top = this.asm.here();
            turn(this);
            this.asm.bind(bottom);
            match test {
                Some(test) => this.branch(test, true, top),
                None => this.asm.jump(top),
            }
        });
    }

    pub(super) fn while_loop(&mut self, it: &'a WhileStatement<'a>) {
        self.repeat_while(Some(&it.test), |this| {
            this.loop_body(&it.body);
            this.mark_turn(it.test.span());
        });
    }

    pub(super) fn do_while_loop(&mut self, it: &'a DoWhileStatement<'a>) {
        self.breakable(|this, _| {
            let top = this.asm.here();
            this.loop_body(&it.body);
            this.mark_turn(it.test.span());
            this.branch(&it.test, true, top);
        });
    }

    pub(super) fn for_loop(&mut self, it: &'a ForStatement<'a>) {
        let declaration = match &it.init {
            Some(ForStatementInit::VariableDeclaration(declaration)) => Some(&**declaration),
            _ => None,
        };
        let has_context =
            self.scope_at(ScopeKind::Loop, it.span.start).is_some_and(|scope| self.table[scope].host == Some(scope));
        let per_turn = declaration.filter(|it| has_context && it.kind == VariableDeclarationKind::Let);
        let renew = |this: &mut Self| this.emit(Instr::copy_context(this.context, this.context));
        self.in_scope(ScopeKind::Loop, it.span.start, |this| {
            this.disposing(declaration, |this| {
                declaration.into_iter().for_each(|declaration| this.variable_declaration(declaration));
                it.init.iter().filter_map(ForStatementInit::as_expression).for_each(|init| this.effect(init));
                // A closure made by an initialiser keeps bindings of its own.
                let makes_no_closure = |it: &VariableDeclarator| {
                    it.id.is_binding_identifier() && it.init.as_ref().is_none_or(|init| can_duplicate(init, 3))
                };
                if per_turn.is_some_and(|it| !it.declarations.iter().all(makes_no_closure)) {
                    renew(this);
                }
                this.repeat_while(it.test.as_ref(), |this| {
                    this.loop_body(&it.body);
                    if per_turn.is_some() {
                        renew(this);
                    }
                    this.mark_turn(it.update.as_ref().or(it.test.as_ref()).map_or(it.span, GetSpan::span));
                    it.update.iter().for_each(|update| this.effect(update));
                });
            });
        });
    }

    /// The object of a `for-in`, or the iterable of a `for-of`.
    fn subject(&mut self, start: u32, right: &'a Expression<'a>) -> Src {
        let subject =
            self.operand_from(|this, _| this.in_scope(ScopeKind::LoopSubject, start, |this| this.operand(right)));
        self.at(right.span().start);
        subject
    }

    /// A register for each turn's value: the loop's own variable, if that is a plain one in a register.
    fn turn_value(&mut self, each: ForEach<'a>) -> Reg {
        let value = self.temporary();
        if let ForStatementLeft::VariableDeclaration(declaration) = each.left
            && let Some(name) = declaration.declarations.first().and_then(|it| Target::Declared(&it.id).name())
            && let Some(variable) =
                self.scope_at(ScopeKind::Block, each.start).and_then(|scope| self.table.named(scope, name))
            && self.table[variable].place == Place::Register
            && !self.table[variable].flags.contains(VariableFlags::USED_EARLY)
        {
            self.settle(variable, value);
        }
        value
    }

    /// One turn: binds `value`, and runs the body.
    fn turn(&mut self, each: ForEach<'a>, value: Reg) {
        let ForStatementLeft::VariableDeclaration(declaration) = each.left else {
            self.assign_element(Target::Assigned(each.left.to_assignment_target()).with_default(None), |_, _| {
                value.into()
            });
            return self.loop_body(each.body);
        };
        self.in_scope(ScopeKind::Block, each.start, |this| {
            this.disposing(Some(&**declaration), |this| {
                for declarator in &declaration.declarations {
                    let target = Target::of_declaration(&declarator.id, declaration.kind);
                    this.assign_element(target.with_default(None), |this, _| {
                        this.acquire(declaration.kind, value.into())
                    });
                }
                this.loop_body(each.body);
            });
        });
    }

    /// Jumps back to `top` unless `value` is the hole, which ends the iteration.
    fn repeat_unless_hole(&mut self, value: Reg, top: Label) {
        self.emit(Instr::is_hole(if_false(top), value));
    }

    pub(super) fn for_in(&mut self, it: &'a ForInStatement<'a>) {
        let each = ForEach { start: it.span.start, left: &it.left, body: &it.body };
        // Annex B allows `for (var key = initial in object)`.
        if let ForStatementLeft::VariableDeclaration(declaration) = &it.left
            && declaration.kind.is_var()
        {
            self.variable_declaration(declaration);
        }
        let object = self.with_temporaries(|this| this.subject(each.start, &it.right));
        let enumerator = self.temporary();
        self.emit(Instr::for_in_prepare(enumerator, object));
        let key = self.turn_value(each);
        self.breakable(|this, _| {
            let top = this.asm.label();
            this.unless(Instr::jump, |this| {
                this.asm.bind(top);
                this.turn(each, key);
                this.mark_turn(it.right.span());
            });
            this.at(it.right.span().start);
            this.emit(Instr::for_in_next(key, enumerator));
            this.repeat_unless_hole(key, top);
        });
    }

    pub(super) fn for_of(&mut self, it: &'a ForOfStatement<'a>) {
        let each = ForEach { start: it.span.start, left: &it.left, body: &it.body };
        let iterable = self.subject(each.start, &it.right);
        let record = self.iterator_record();
        let open = if it.r#await {
            Instr::get_iterator_object(record, iterable, true)
        } else {
            Instr::get_iterator(record, iterable)
        };
        self.asm.emit_about(open, self.range(it.right.span()));
        let value = self.turn_value(each);
        self.breakable(|this, end| {
            let step = this.asm.label();
            this.asm.jump(step);
            let top = this.asm.here();
            let interception = this.intercept(|this| this.turn(each, value));
            this.mark_turn(it.right.span());
            this.asm.bind(step);
            this.at(it.right.span().start);
            if it.r#await {
                this.call_with(value, record.first.plus(1).into(), record.first.into(), &[]);
                this.await_value(value, value.into());
                this.emit(Instr::check_iterator_result(value));
                let done = this.get_named(this.top, value, "done");
                this.emit(Instr::truthy(if_true(end), done));
                this.get_named(value, value, "value");
                this.asm.jump(top);
                this.clean_up(interception, |this, completion| this.close_async_iterator(record, completion));
            } else {
                this.emit(Instr::iterator_step(value, record));
                this.repeat_unless_hole(value, top);
                this.asm.jump(end);
                this.clean_up(interception, |this, completion| {
                    this.emit(Instr::iterator_close(record, completion == Completion::Throw));
                });
            }
        });
    }
}
