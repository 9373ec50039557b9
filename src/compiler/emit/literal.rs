//! Array, object, template and regular expression literals.
//!
//! A literal's first values are gathered in registers and made into the object by one instruction. What does not fit
//! that scheme, or comes after, is added piece by piece.

use oxc_ast::ast::*;
use oxc_span::{GetSpan, Span};
use smallvec::SmallVec;

use super::Emitter;
use super::function::Naming;
use super::reference::{Key, is_primitive};
use crate::bytecode::scopes::{ScopeKind, hidden};
use crate::bytecode::{Constant, Instr, MethodKind, Reg, Regs, Src, Text};
use crate::compiler::fold::{array_index, literal_key};
use crate::syntax::tree::{method_of, sets_prototype};
use crate::syntax::{cooked_text, read_as_json, regexp_parts};

/// The most values that one instruction gathers.
const MAX_GATHERED: usize = 64;

/// An element of an array literal or of an argument list.
#[derive(Clone, Copy)]
pub(super) enum Item<'a> {
    Value(&'a Expression<'a>),
    Spread(&'a Expression<'a>),
    Hole,
    /// The first argument of a tagged template.
    Strings(&'a TemplateLiteral<'a>),
}

impl<'a> Emitter<'a> {
    /// The registers from `first` up to the last one allocated.
    fn gathered(&self, first: Reg) -> Regs {
        Regs { first, count: self.top.0 - first.0 }
    }

    pub(super) fn regexp(&mut self, it: &RegExpLiteral, dst: Reg) -> Src {
        let (pattern, flags) = regexp_parts(it, self.unit.source);
        let [pattern, flags] = [pattern, flags].map(|text| Src::Const(self.string(text)));
        self.at(it.span.start);
        self.produce(dst, |dst| Instr::new_reg_exp(dst, pattern, flags))
    }

    pub(super) fn template(&mut self, it: &'a TemplateLiteral<'a>, dst: Reg) -> Src {
        let first = self.top;
        for (index, quasi) in it.quasis.iter().enumerate() {
            if let Some(text) = cooked_text(quasi, self.unit.source).filter(|text| !text.chars().is_empty()) {
                let text = Src::Const(self.string(text));
                self.copy_to_temporary(text);
            }
            if let Some(expression) = it.expressions.get(index) {
                let value = self.with_temporaries(|this| this.operand(expression));
                self.at(expression.span().start);
                let part = self.temporary();
                self.emit(Instr::to_str(part, value));
            }
            if usize::from(self.gathered(first).count) >= MAX_GATHERED {
                self.emit(Instr::concat(first, self.gathered(first)));
                self.top = first.plus(1);
            }
        }
        match self.gathered(first) {
            Regs { count: 1, .. } => Src::Temp(first),
            parts => self.produce(dst, |dst| Instr::concat(dst, parts)),
        }
    }

    pub(super) fn lower_item(&mut self, item: Item<'a>, dst: Reg) -> Src {
        match item {
            Item::Value(expression) | Item::Spread(expression) => self.lower(expression, dst),
            Item::Hole => self.hole(),
            Item::Strings(template) => {
                let source = self.unit.source;
                let strings =
                    template.quasis.iter().map(|quasi| (cooked_text(quasi, source), source.decode(&quasi.value.raw)));
                let strings = self.asm.constant(Constant::Template(strings.collect()));
                self.produce(dst, |dst| Instr::template_object(dst, strings))
            }
        }
    }

    /// The literal at `span`, if it is one of data that the tree lacks.
    fn data_literal(&mut self, span: Span, dst: Reg) -> Option<Src> {
        let start = self.position(span.start);
        self.table.data_within(start..start + 1).first()?;
        let source = self.unit.source;
        let mut json = String::new();
        if read_as_json(&source.text, start as usize, &mut json).is_none() {
            return Some(self.unsupported(span));
        }
        let json = self.asm.constant(Constant::Values(Box::new([Constant::String(source.decode(&json))])));
        self.at(span.start);
        Some(self.produce(dst, |dst| Instr::new_data(dst, json)))
    }

    pub(super) fn array_literal(&mut self, it: &'a ArrayExpression<'a>, dst: Reg) -> Src {
        if let Some(data) = self.data_literal(it.span, dst) {
            return data;
        }
        let item = |element: &'a ArrayExpressionElement<'a>| match element {
            ArrayExpressionElement::SpreadElement(spread) => Item::Spread(&spread.argument),
            ArrayExpressionElement::Elision(_) => Item::Hole,
            _ => Item::Value(element.to_expression()),
        };
        self.array(&it.elements.iter().map(item).collect::<SmallVec<[_; 8]>>(), dst)
    }

    pub(super) fn array(&mut self, items: &[Item<'a>], dst: Reg) -> Src {
        let constant = |item: &Item| match *item {
            Item::Value(expression) => self.fold(expression),
            Item::Hole => Some(Constant::Hole),
            Item::Spread(_) | Item::Strings(_) => None,
        };
        let constants: Vec<_> = items.iter().map_while(constant).collect();
        let gatherable = items.iter().take(MAX_GATHERED).take_while(|item| !matches!(item, Item::Spread(_))).count();
        let (start, rest) = items.split_at(gatherable.max(constants.len()));
        let array = if rest.is_empty() { dst } else { self.workspace(dst) };
        if !start.is_empty() && constants.len() == start.len() {
            let values = self.asm.constant(Constant::Values(constants.into()));
            self.emit(Instr::new_constant_array(array, values));
        } else {
            self.with_temporaries(|this| {
                let first = this.top;
                for &item in start {
                    this.evaluate_from(this.top, |this, dst| this.lower_item(item, dst));
                    this.temporary();
                }
                this.emit(Instr::new_array(array, this.gathered(first)));
            });
        }
        for &item in rest {
            let value = self.with_temporaries(|this| this.lower_item(item, this.top));
            if let Item::Spread(iterable) = item {
                self.at(iterable.span().start);
                self.asm.emit_about(Instr::append_spread(array, value), self.range(iterable.span()));
            } else {
                self.emit(Instr::append(array, value));
            }
        }
        self.result_in(array)
    }

    /// An object with `keys`, whose values are in the registers from `first` up, and room for `spare` more.
    pub(super) fn new_object(&mut self, dst: Reg, keys: Vec<Text>, first: Reg, spare: usize) {
        let values = Regs { first, count: keys.len() as u16 };
        let keys = self.asm.constant(Constant::Values(keys.into_iter().map(Constant::String).collect()));
        self.emit(Instr::new_object(dst, keys, values, spare as u32));
    }

    pub(super) fn object_literal(&mut self, it: &'a ObjectExpression<'a>, dst: Reg) -> Src {
        if let Some(data) = self.data_literal(it.span, dst) {
            return data;
        }
        let mut keys: Vec<Text> = Vec::with_capacity(it.properties.len().min(MAX_GATHERED));
        for property in it.properties.iter().take(MAX_GATHERED).map_while(ObjectPropertyKind::as_property) {
            let is_data = property.kind == PropertyKind::Init && !sets_prototype(property);
            match literal_key(&property.key, self.unit.source) {
                Some(key) if is_data && array_index(&key).is_none() && !keys.contains(&key) => keys.push(key),
                _ => break,
            }
        }
        let (start, mut rest) = it.properties.split_at(keys.len());
        let home =
            self.scope_at(ScopeKind::Object, it.span.start).and_then(|scope| self.table.named(scope, hidden::HOME));
        let object = if rest.is_empty() && home.is_none() { dst } else { self.workspace(dst) };
        self.in_scope(ScopeKind::Object, it.span.start, |this| {
            let first = this.top;
            for (property, key) in start.iter().filter_map(ObjectPropertyKind::as_property).zip(&keys) {
                this.evaluate_from(this.top, |this, dst| this.property_value(property, dst, Naming::Text(key)));
                this.temporary();
            }
            if let [ObjectPropertyKind::SpreadProperty(spread), others @ ..] = it.properties.as_slice() {
                let source = this.operand(&spread.argument);
                this.at(spread.span.start);
                this.emit(Instr::clone_object(object, source));
                rest = others;
            } else {
                this.new_object(object, keys, first, rest.len());
            }
            this.top = first;
            home.into_iter().for_each(|home| this.initialize(home, object.into()));
            rest.iter().for_each(|property| this.with_temporaries(|this| this.add_property(object, property)));
        });
        self.result_in(object)
    }

    fn property_value(&mut self, property: &'a ObjectProperty<'a>, dst: Reg, naming: Naming) -> Src {
        match method_of(property) {
            Some(method) => self.method_closure(method, property.span, dst, naming),
            None => self.lower_named(&property.value, dst, naming),
        }
    }

    fn add_property(&mut self, object: Reg, property: &'a ObjectPropertyKind<'a>) {
        let property = match property {
            ObjectPropertyKind::ObjectProperty(property) if sets_prototype(property) => {
                let prototype = self.operand(&property.value);
                return self.emit(Instr::init_prototype(object, prototype));
            }
            ObjectPropertyKind::ObjectProperty(property) => property,
            ObjectPropertyKind::SpreadProperty(spread) => {
                let source = self.operand(&spread.argument);
                self.at(spread.span.start);
                return self.emit(Instr::copy_properties(object, source, self.gathered(self.top)));
            }
        };
        if let Some(method) = method_of(property) {
            let kind = match property.kind {
                PropertyKind::Init => MethodKind::Method,
                PropertyKind::Get => MethodKind::Getter,
                PropertyKind::Set => MethodKind::Setter,
            };
            let (key, closure) = self.keyed_method(&property.key, method, property.span, kind);
            return self.emit(Instr::define_method(object, key, closure, kind as u32, true));
        }
        let text = literal_key(&property.key, self.unit.source);
        let key = self.property_key(&property.key).kept();
        let naming = text.as_ref().map_or(Naming::Computed(key.operand()), Naming::Text);
        let value = self.operand_from(|this, dst| this.lower_named(&property.value, dst, naming));
        self.define(object, key, value);
    }

    /// CreateDataPropertyOrThrow.
    pub(super) fn define(&mut self, object: Reg, key: Key, value: Src) {
        self.emit(match key {
            Key::Name(name) => Instr::define_field(object, name, value),
            Key::Value(key) => Instr::define_element(object, key, value),
        });
    }

    /// The key of a property in a literal, class or pattern. A computed one is converted, into a new temporary.
    pub(super) fn property_key(&mut self, key: &'a PropertyKey<'a>) -> Key {
        let expression = match (literal_key(key, self.unit.source), key.as_expression()) {
            (Some(text), _) => return self.text_key(text),
            (None, Some(expression)) => expression,
            (None, None) => return Key::Value(self.unsupported(key.span())),
        };
        if is_primitive(expression) {
            return Key::Value(Src::Temp(self.evaluate_to_temporary(expression)));
        }
        let value = self.with_temporaries(|this| this.operand(expression));
        self.at(expression.span().start);
        let converted = self.temporary();
        Key::Value(self.produce(converted, |dst| Instr::to_key(dst, value)))
    }
}
