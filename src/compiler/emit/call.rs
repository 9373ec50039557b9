//! Calls of every kind, and optional chains.
//!
//! The callee and the receiver are evaluated first, and the window goes above them. Arguments are evaluated straight
//! into their slots, except that the call itself fetches those that are variables in registers.

use oxc_ast::ast::*;
use oxc_span::{GetSpan, Span};
use smallvec::SmallVec;

use super::expression::Later;
use super::literal::Item;
use super::reference::Key;
use super::variable::IfMissing;
use super::{Emitter, if_false, if_true};
use crate::bytecode::scopes::{Place, VariableFlags, hidden};
use crate::bytecode::{Args, Constant, EvalScope, Instr, Reg, Src, TypeTag};
use crate::syntax::tree::may_be_direct_eval;

/// A longer list of arguments is passed as an array.
const MAX_WINDOW_ARGUMENTS: usize = 256;

type Items<'a> = SmallVec<[Item<'a>; 4]>;

/// Arguments that have been evaluated.
enum Arguments {
    Listed { base: Reg, values: SmallVec<[Src; 4]> },
    Spread(Src),
}

/// A function and its receiver, or a constructor and its `new.target`.
#[derive(Clone, Copy)]
pub(super) struct Callee {
    pub function: Src,
    pub this: Src,
}

#[derive(Clone, Copy)]
enum Invocation {
    Call,
    TailCall,
    Construct,
}

fn items<'a>(arguments: &'a [Argument<'a>]) -> Items<'a> {
    let item = |argument: &'a Argument<'a>| match argument {
        Argument::SpreadElement(spread) => Item::Spread(&spread.argument),
        _ => Item::Value(argument.to_expression()),
    };
    arguments.iter().map(item).collect()
}

impl<'a> Emitter<'a> {
    pub(super) fn call(&mut self, it: &'a CallExpression<'a>, dst: Reg) -> Src {
        if it.callee.is_super() {
            return self.super_call(it);
        }
        let invocation = self.invocation_at(it.span);
        let items = items(&it.arguments);
        let mut callee = self.callee(&it.callee, self.later_items(&items));
        if it.optional {
            callee.function = self.leave_chain_if_nullish(callee.function);
        }
        let arguments = self.arguments(&items);
        self.at_callee(&it.callee);
        if !may_be_direct_eval(it) {
            return self.invoke(dst, invocation, callee, arguments, Some(it.callee.span()));
        }
        let ordinary = self.asm.label();
        self.emit(Instr::is_direct_eval(if_false(ordinary), callee.function.kept()));
        self.with_temporaries(|this| this.direct_eval(&arguments, dst));
        self.otherwise(ordinary, |this| {
            this.invoke(dst, invocation, callee, arguments, Some(it.callee.span()));
        });
        self.result_in(dst)
    }

    fn direct_eval(&mut self, arguments: &Arguments, dst: Reg) {
        let source = match *arguments {
            Arguments::Listed { ref values, .. } => values.first().map_or(Src::Undefined, |first| first.kept()),
            Arguments::Spread(array) => {
                self.operand_from(|this, dst| this.get(dst, array.kept(), Key::Value(Src::Int(0)))).kept()
            }
        };
        let not_code = self.asm.label();
        self.emit(Instr::has_type(if_false(not_code), source, TypeTag::String as u32));
        let place = EvalScope { table: self.unit.table.clone(), scope: self.scope, strict: self.strict };
        let (place, code) = (self.asm.constant(Constant::Scope(place)), self.temporary());
        self.emit(Instr::compile_eval(code, source, self.context, place));
        self.call_with(dst, Src::Temp(code), Src::Undefined, &[]);
        self.otherwise(not_code, |this| this.asm.copy(dst, source));
    }

    pub(super) fn tagged_template(&mut self, it: &'a TaggedTemplateExpression<'a>, dst: Reg) -> Src {
        let invocation = self.invocation_at(it.span);
        let items: Items =
            [Item::Strings(&it.quasi)].into_iter().chain(it.quasi.expressions.iter().map(Item::Value)).collect();
        self.call_items(&it.tag, &items, invocation, dst)
    }

    /// The call that the parser was made to read as `member`, because it is assigned to.
    pub(super) fn respelled_call(&mut self, member: &'a MemberExpression<'a>) {
        let items: Items = match member {
            MemberExpression::ComputedMemberExpression(it) => match &it.expression {
                Expression::SequenceExpression(list) => list.expressions.iter().map(Item::Value).collect(),
                argument => [Item::Value(argument)].into_iter().collect(),
            },
            _ => Items::new(),
        };
        self.call_items(member.object(), &items, Invocation::Call, self.top);
    }

    fn call_items(
        &mut self,
        function: &'a Expression<'a>,
        items: &[Item<'a>],
        invocation: Invocation,
        dst: Reg,
    ) -> Src {
        let callee = self.callee(function, self.later_items(items));
        let arguments = self.arguments(items);
        self.at_callee(function);
        self.invoke(dst, invocation, callee, arguments, Some(function.span()))
    }

    pub(super) fn construct(&mut self, it: &'a NewExpression<'a>, dst: Reg) -> Src {
        let items = items(&it.arguments);
        let function = self.held(&it.callee, self.later_items(&items));
        let arguments = self.arguments(&items);
        self.at(it.span.start);
        self.invoke(
            dst,
            Invocation::Construct,
            Callee { function, this: Src::Undefined },
            arguments,
            Some(it.callee.span()),
        )
    }

    fn super_call(&mut self, it: &'a CallExpression<'a>) -> Src {
        let scope = self.this_function().scope;
        let Some(this) = self.table.named(scope, hidden::THIS) else { return self.unsupported(it.span) };
        let result = self.temporary();
        let constructor = self.read_hidden(Some(scope), hidden::CALLEE);
        let function = self.produce(result, |dst| Instr::super_base(dst, constructor));
        let new_target = self.read_hidden(Some(scope), hidden::NEW_TARGET);
        let arguments = self.arguments(&items(&it.arguments));
        self.at(it.span.start);

        // The first `super()` of the body itself finds `this` unbound, unless one of the others can run before it.
        let variable = &self.table[this];
        let end = self.position(it.span.end);
        let is_first = variable.place == Place::Register
            && variable.ready.start == end
            && !variable.flags.contains(VariableFlags::ASSIGNED_ELSEWHERE)
            && !self.table.is_written(this, 0..end - 1);
        let result = if is_first { Reg::THIS } else { result };
        self.invoke(result, Invocation::Construct, Callee { function, this: new_target }, arguments, None);
        if !is_first {
            let bound = self.read_unchecked(this, self.top);
            self.emit(Instr::check_this_unbound(bound));
            self.initialize(this, result.into());
        }
        self.initialize_fields(result);
        Src::Reg(result)
    }

    /// Runs the field initialisers of the constructor's class on `instance`.
    pub(super) fn initialize_fields(&mut self, instance: Reg) {
        self.with_temporaries(|this| {
            let initializer = this.read_hidden(this.this_function().outer, hidden::FIELDS);
            if initializer != Src::Undefined {
                this.call_with(this.top, initializer, instance.into(), &[]);
            }
        });
    }

    /// Calls `function` with arguments that have been evaluated.
    pub(super) fn call_with(&mut self, dst: Reg, function: Src, this: Src, values: &[Src]) -> Src {
        let arguments = Arguments::Listed { base: self.top, values: values.into() };
        self.invoke(dst, Invocation::Call, Callee { function, this }, arguments, None)
    }

    fn invocation_at(&self, span: Span) -> Invocation {
        if self.tail_call == Some(span) { Invocation::TailCall } else { Invocation::Call }
    }

    /// Attributes a call to the name of its function, or else to the bracket after the callee.
    fn at_callee(&mut self, callee: &Expression) {
        match callee {
            Expression::Identifier(it) => self.at(it.span.start),
            Expression::StaticMemberExpression(it) => self.at(it.property.span.start),
            Expression::PrivateFieldExpression(it) => self.at(it.field.span.start),
            _ => self.after(callee.span()),
        }
    }

    fn invoke(
        &mut self,
        dst: Reg,
        invocation: Invocation,
        callee: Callee,
        arguments: Arguments,
        subject: Option<Span>,
    ) -> Src {
        let Callee { function, this } = callee;
        let tail = matches!(invocation, Invocation::TailCall);
        let instr = match arguments {
            Arguments::Listed { base, values } => {
                let args = self.asm.arguments(base, &values);
                match invocation {
                    Invocation::Construct => Instr::construct(dst, function, this, args),
                    Invocation::Call | Invocation::TailCall => Instr::call(dst, function, this, args, tail),
                }
            }
            Arguments::Spread(array) => {
                let window = self.asm.arguments(self.top, &[]);
                match invocation {
                    Invocation::Construct => Instr::construct_spread(dst, function, this, array, window),
                    Invocation::Call | Invocation::TailCall => {
                        Instr::call_spread(dst, function, this, array, window, tail)
                    }
                }
            }
        };
        match subject {
            Some(subject) => self.asm.emit_about(instr, self.range(subject)),
            None => self.emit(instr),
        }
        self.result_in(dst)
    }

    fn later_items(&self, items: &[Item<'a>]) -> Later {
        let each = items.iter().filter_map(|item| match *item {
            Item::Value(expression) => Some(self.later(expression)),
            Item::Spread(expression) => Some(Later::anything_in(expression.span())),
            Item::Hole | Item::Strings(_) => None,
        });
        each.reduce(Later::and).unwrap_or(Later::NOTHING)
    }

    /// The arguments of a call whose only one is `...iterable`.
    fn lone_spread(&mut self, iterable: &'a Expression<'a>, dst: Reg) -> Src {
        let value = self.with_temporaries(|this| this.operand(iterable));
        self.at(iterable.span().start);
        let array = self.produce(dst, |dst| Instr::spread_arguments(dst, value));
        self.asm.set_last_subject(self.range(iterable.span()));
        array
    }

    fn arguments(&mut self, items: &[Item<'a>]) -> Arguments {
        if let [Item::Spread(iterable)] = *items {
            return Arguments::Spread(self.operand_from(|this, dst| this.lone_spread(iterable, dst)));
        }
        if items.len() > MAX_WINDOW_ARGUMENTS || items.iter().any(|item| matches!(item, Item::Spread(_))) {
            return Arguments::Spread(self.operand_from(|this, dst| this.array(items, dst)));
        }
        let base = self.top;
        let mut values = SmallVec::new();
        for (index, &item) in items.iter().enumerate() {
            let slot = Args::slot(base, index as u16);
            self.reserve(Reg(slot.0 - 1));
            let mut value = self.with_temporaries(|this| this.lower_item(item, this.top));
            if self.tenants.contains_key(&value) {
                value = self.hold(value, self.later_items(&items[index + 1..]));
            }
            if value.register().is_some_and(|register| register >= base) {
                self.asm.copy(slot, value);
                value = Src::Reg(slot);
            }
            self.reserve(slot);
            values.push(value);
        }
        Arguments::Listed { base, values }
    }

    /// Evaluates the function of a call and its receiver, which are used after `later`.
    pub(super) fn callee(&mut self, expression: &'a Expression<'a>, later: Later) -> Callee {
        match expression.without_parentheses() {
            Expression::Identifier(it) if self.identifier(it).is_dynamic => {
                let (function, this) = (self.temporary(), self.temporary());
                self.read_dynamic(self.identifier(it), function, IfMissing::Throw, Some(this));
                Callee { function: function.into(), this: this.into() }
            }
            Expression::ChainExpression(chain) if chain.expression.is_member_expression() => {
                let (function, receiver) = (self.temporary(), self.temporary());
                self.in_chain(
                    |this| {
                        let callee = this.method(chain.expression.to_member_expression(), Later::NOTHING);
                        this.asm.copy(function, callee.function);
                        this.asm.copy(receiver, callee.this);
                    },
                    |this| {
                        [function, receiver].into_iter().for_each(|register| this.asm.copy(register, Src::Undefined))
                    },
                );
                Callee { function: function.into(), this: receiver.into() }
            }
            other => match other.as_member_expression() {
                Some(member) => self.method(member, later),
                None => Callee { function: self.held(other, later), this: Src::Undefined },
            },
        }
    }

    fn method(&mut self, member: &'a MemberExpression<'a>, later: Later) -> Callee {
        let object = match self.member_object(member) {
            object @ Src::Ctx(..) => self.copy_to_temporary(object).into(),
            object => object,
        };
        // The key is used at once, and only the receiver must last until the call.
        let this = self
            .hold(object, Later::anything_in(Span::new(member.object().span().end, member.span().end)).and(later))
            .kept();
        let reference = self.reference_into(this, member, Later::NOTHING);
        Callee { function: self.operand_from(|emitter, dst| emitter.load(reference, dst)), this }
    }

    pub(super) fn chain(&mut self, it: &'a ChainExpression<'a>, dst: Reg) -> Src {
        let links = |this: &mut Self, dst| match (&it.expression, it.expression.as_member_expression()) {
            (ChainElement::CallExpression(call), _) => this.call(call, dst),
            (_, Some(member)) => this.member(member, dst),
            (_, None) => this.unsupported(it.span),
        };
        self.in_chain(|this| this.evaluate_from(dst, links), |this| this.asm.copy(dst, Src::Undefined));
        self.result_in(dst)
    }

    /// Emits the `links` of an optional chain, and what happens instead when it is `cut_short`.
    pub(super) fn in_chain(&mut self, links: impl FnOnce(&mut Self), cut_short: impl FnOnce(&mut Self)) {
        let exit = self.asm.label();
        let outer = self.chain_exit.replace(exit);
        self.with_temporaries(links);
        self.chain_exit = outer;
        self.otherwise(exit, cut_short);
    }

    /// The test of `?.`. Returns `value`, for its next use.
    pub(super) fn leave_chain_if_nullish(&mut self, value: Src) -> Src {
        let Some(exit) = self.chain_exit else { return value };
        let register = self.in_register(value);
        self.emit(Instr::is_nullish(if_true(exit), register));
        self.result_in(register)
    }
}
