//! Destructuring. The patterns of declarations and of assignments have different trees and one meaning.

use oxc_ast::ast::*;
use oxc_span::{GetSpan, Span};
use smallvec::SmallVec;

use super::assign::naming_by;
use super::control::Completion;
use super::expression::{Later, Want};
use super::function::Naming;
use super::reference::{Key, Reference};
use super::{Emitter, if_false};
use crate::bytecode::annotations::Checked;
use crate::bytecode::{Instr, Reg, Regs, Src};
use crate::compiler::instrumentation::Decision;

/// What receives a value: a name, a property or a pattern.
#[derive(Clone, Copy)]
pub(super) enum Target<'a> {
    /// Of a lexical declaration or a parameter: its names are initialised.
    Declared(&'a BindingPattern<'a>),
    /// Of a `var`: its names are assigned.
    Var(&'a BindingPattern<'a>),
    Assigned(&'a AssignmentTarget<'a>),
    /// The `x` of `({ x } = value)`.
    Shorthand(&'a IdentifierReference<'a>),
}

/// A target, and the default that stands in for `undefined`.
#[derive(Clone, Copy)]
pub(super) struct Element<'a> {
    pub target: Target<'a>,
    pub default: Option<(&'a Expression<'a>, Naming<'a>)>,
}

enum PropertyName<'a> {
    Shorthand(&'a str),
    Written(&'a PropertyKey<'a>),
}

type Elements<'a> = SmallVec<[Option<Element<'a>>; 4]>;
type Properties<'a> = SmallVec<[(PropertyName<'a>, Element<'a>); 4]>;

impl<'a> Target<'a> {
    pub fn of_declaration(pattern: &'a BindingPattern<'a>, kind: VariableDeclarationKind) -> Self {
        if kind.is_var() { Target::Var(pattern) } else { Target::Declared(pattern) }
    }

    pub fn span(self) -> Span {
        match self {
            Target::Declared(pattern) | Target::Var(pattern) => pattern.span(),
            Target::Assigned(target) => target.span(),
            Target::Shorthand(identifier) => identifier.span,
        }
    }

    /// The name, if the target is nothing more.
    pub fn name(self) -> Option<&'a str> {
        match self {
            Target::Declared(BindingPattern::BindingIdentifier(it))
            | Target::Var(BindingPattern::BindingIdentifier(it)) => Some(it.name.as_str()),
            Target::Assigned(AssignmentTarget::AssignmentTargetIdentifier(it)) => Some(it.name.as_str()),
            Target::Shorthand(it) => Some(it.name.as_str()),
            _ => None,
        }
    }

    pub fn with_default(self, default: Option<&'a Expression<'a>>) -> Element<'a> {
        let naming = self.name().map_or(Naming::Anonymous, Naming::Identifier);
        Element { target: self, default: default.map(|default| (default, naming)) }
    }

    /// A part of this target's binding pattern.
    fn part(self, pattern: &'a BindingPattern<'a>) -> Element<'a> {
        let same_kind = if matches!(self, Target::Var(_)) { Target::Var } else { Target::Declared };
        match pattern {
            BindingPattern::AssignmentPattern(it) => same_kind(&it.left).with_default(Some(&it.right)),
            _ => same_kind(pattern).with_default(None),
        }
    }
}

fn assigned_part<'a>(part: &'a AssignmentTargetMaybeDefault<'a>) -> Element<'a> {
    match part {
        AssignmentTargetMaybeDefault::AssignmentTargetWithDefault(it) => Element {
            target: Target::Assigned(&it.binding),
            default: Some((&it.init, naming_by(&it.binding, it.span.start))),
        },
        _ => Target::Assigned(part.to_assignment_target()).with_default(None),
    }
}

fn assigned_property<'a>(property: &'a AssignmentTargetProperty<'a>) -> (PropertyName<'a>, Element<'a>) {
    match property {
        AssignmentTargetProperty::AssignmentTargetPropertyIdentifier(it) => (
            PropertyName::Shorthand(it.binding.name.as_str()),
            Target::Shorthand(&it.binding).with_default(it.init.as_ref()),
        ),
        AssignmentTargetProperty::AssignmentTargetPropertyProperty(it) => {
            (PropertyName::Written(&it.name), assigned_part(&it.binding))
        }
    }
}

impl<'a> Emitter<'a> {
    /// The reference that `target` is, unless it is a pattern.
    pub(super) fn simple_target(&mut self, target: Target<'a>, later: Later) -> Option<Reference<'a>> {
        match (target, target.name()) {
            (Target::Declared(_), Some(name)) => {
                Some(self.table.named(self.scope, name).map_or(Reference::Invalid, Reference::Uninitialized))
            }
            (_, Some(name)) => Some(self.assigned_name(self.binding(name, target.span().start), later)),
            (Target::Assigned(target), None) => {
                Some(self.target_reference(target.as_simple_assignment_target()?, later))
            }
            _ => None,
        }
    }

    /// Gives `element` the value that `fetch` compiles, which comes after the target's own subexpressions.
    pub(super) fn assign_element(&mut self, element: Element<'a>, fetch: impl FnOnce(&mut Self, Reg) -> Src) {
        let span = element.target.span();
        let lower = |this: &mut Self, dst| {
            let Some((default, naming)) = element.default else { return fetch(this, dst) };
            let value = this.workspace(dst);
            this.evaluate_from(value, fetch);
            this.apply_default(value, default, naming);
            Src::Temp(value)
        };
        self.with_temporaries(|this| {
            let later =
                Later::anything_in(element.default.map_or(Span::empty(span.end), |(default, _)| default.span()));
            if let Some(reference) = this.simple_target(element.target, later) {
                this.store_from(reference, span, Want::Effect, lower);
            } else {
                let value = this.operand_from(lower);
                let value = this.hold(value, Later::anything_in(span));
                let value = this.in_register(value);
                this.destructure(element.target, value, span);
            }
        });
    }

    pub(super) fn apply_default(&mut self, value: Reg, default: &'a Expression<'a>, naming: Naming<'a>) {
        self.cover_decision(Decision::Fallback, default.span().start);
        self.unless(
            |end| Instr::is_undefined(if_false(end), value),
            |this| {
                this.cover_arm(Decision::Fallback, default.span().start, 0);
                this.evaluate_from(value, |this, dst| this.lower_named(default, dst, naming));
            },
        );
    }

    /// Takes apart `value`, which the source text at `subject` gave, and which nothing in the pattern may change.
    pub(super) fn destructure(&mut self, pattern: Target<'a>, value: Reg, subject: Span) {
        if let Some(check) = self.check_at(pattern.span().start, Checked::Target).filter(|_| pattern.name().is_none()) {
            self.checked(self.top, value.into(), check);
        }
        self.at(pattern.span().start);
        let bound_rest = |rest: Option<&'a BindingRestElement<'a>>| rest.map(|rest| pattern.part(&rest.argument));
        let assigned_rest = |rest: Option<&'a AssignmentTargetRest<'a>>| {
            rest.map(|rest| Target::Assigned(&rest.target).with_default(None))
        };
        self.with_temporaries(|this| match pattern {
            Target::Declared(BindingPattern::ArrayPattern(it)) | Target::Var(BindingPattern::ArrayPattern(it)) => {
                let elements = it.elements.iter().map(|element| element.as_ref().map(|it| pattern.part(it)));
                this.array_pattern(elements.collect(), bound_rest(it.rest.as_deref()), value, subject);
            }
            Target::Declared(BindingPattern::ObjectPattern(it)) | Target::Var(BindingPattern::ObjectPattern(it)) => {
                let properties =
                    it.properties.iter().map(|it| (PropertyName::Written(&it.key), pattern.part(&it.value)));
                this.object_pattern(properties.collect(), bound_rest(it.rest.as_deref()), value, subject);
            }
            Target::Assigned(AssignmentTarget::ArrayAssignmentTarget(it)) => {
                let elements = it.elements.iter().map(|element| element.as_ref().map(assigned_part));
                this.array_pattern(elements.collect(), assigned_rest(it.rest.as_deref()), value, subject);
            }
            Target::Assigned(AssignmentTarget::ObjectAssignmentTarget(it)) => {
                this.object_pattern(
                    it.properties.iter().map(assigned_property).collect(),
                    assigned_rest(it.rest.as_deref()),
                    value,
                    subject,
                );
            }
            _ => this.assign_element(pattern.with_default(None), |_, _| value.into()),
        });
    }

    /// Whether evaluating `target` and storing to it can neither throw nor run script.
    fn is_plain(&self, target: Target<'a>) -> bool {
        let is_checked = self.check_at(target.span().start, Checked::Target).is_some();
        target.name().filter(|_| !is_checked).is_some_and(|name| {
            matches!(target, Target::Declared(_))
                || self.assignable_register(self.binding(name, target.span().start)).is_some()
        })
    }

    fn array_pattern(&mut self, elements: Elements<'a>, rest: Option<Element<'a>>, iterable: Reg, subject: Span) {
        let record = self.iterator_record();
        self.asm.emit_about(Instr::get_iterator(record, iterable), self.range(subject));
        let take_all = |this: &mut Self| {
            for &element in &elements {
                match element {
                    Some(element) => this.assign_element(element, |this, dst| {
                        this.produce(dst, |dst| Instr::iterator_take(dst, record, false))
                    }),
                    None => this.emit(Instr::iterator_take(this.top, record, true)),
                }
            }
            if let Some(rest) = rest {
                this.assign_element(rest, |this, dst| this.produce(dst, |dst| Instr::iterator_rest(dst, record)));
            }
        };
        let close =
            |this: &mut Self, completion| this.emit(Instr::iterator_close(record, completion == Completion::Throw));
        if elements
            .iter()
            .flatten()
            .chain(&rest)
            .all(|element| element.default.is_none() && self.is_plain(element.target))
        {
            take_all(self);
        } else {
            let interception = self.intercept(take_all);
            self.unless(Instr::jump, |this| this.clean_up(interception, close));
        }
        if rest.is_none() {
            close(self, Completion::Other);
        }
    }

    pub(super) fn iterator_record(&mut self) -> Regs {
        let first = self.temporary();
        self.temporary();
        Regs { first, count: 2 }
    }

    fn object_pattern(&mut self, properties: Properties<'a>, rest: Option<Element<'a>>, object: Reg, subject: Span) {
        // Reading the first property throws the same error, if nothing observable comes before it.
        let reads_at_once = properties.first().is_some_and(|(name, element)| {
            !matches!(name, PropertyName::Written(key) if !key.is_identifier()) && self.is_plain(element.target)
        });
        if !reads_at_once {
            self.asm.emit_about(Instr::check_coercible(object), self.range(subject));
        }
        let first_key = self.top;
        for (index, (name, element)) in properties.into_iter().enumerate() {
            let next = self.top;
            let key = match name {
                PropertyName::Shorthand(name) => Key::Name(self.name(name)),
                PropertyName::Written(key) => self.property_key(key).kept(),
            };
            self.assign_element(element, |this, dst| {
                this.at(element.target.span().start);
                let value = this.get(dst, object.into(), key);
                if index == 0 && reads_at_once {
                    this.asm.set_last_subject(this.range(subject));
                }
                value
            });
            self.top = next;
            if rest.is_some() {
                self.copy_to_temporary(key.operand());
            }
        }
        if let Some(rest) = rest {
            let excluded = Regs { first: first_key, count: self.top.0 - first_key.0 };
            self.assign_element(rest, |this, dst| {
                let copy = this.workspace(dst);
                this.new_object(copy, Vec::new(), this.top, 0);
                this.emit(Instr::copy_properties(copy, object, excluded));
                Src::Temp(copy)
            });
        }
    }
}
