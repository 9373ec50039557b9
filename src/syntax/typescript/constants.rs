//! The values of enum members, worked out by tsc's rules for constant expressions.
//!
//! What is known of a member decides its code: only one that is not known to be a string gets a reverse key.

use oxc_ast::ast::*;
use oxc_semantic::{ScopeId, Scoping};
use rustc_hash::FxHashMap;

use super::declarations::Declarations;
use super::entities::{Entities, Meaning};
use super::nodes::Text;
use crate::bytecode::fold::to_int32;

/// Past this depth of operators and definitions, a value is left to run time.
const MAX_DEPTH: usize = 200;
/// A longer string is put together at run time, since a few definitions can double its length many times.
const MAX_TEXT_LEN: usize = 4096;

#[derive(Clone)]
pub enum Constant<'a> {
    Number(f64),
    Text(Text<'a>),
    /// A string whose value is known only at run time.
    SomeText,
    /// A constant to tsc, which reads the other files too. Its type and value are known only at run time.
    Deferred,
    /// Not a constant.
    Computed,
}

/// How an enum's member, or a `const` with no type, gets its value.
pub struct Definition<'a> {
    pub offset: u32,
    /// The innermost function around it.
    pub function: Option<ScopeId>,
    pub is_member: bool,
    pub is_ambient: bool,
    pub formula: Formula<'a>,
}

pub enum Formula<'a> {
    Expression(&'a Expression<'a>),
    Zero,
    /// One more than the definition before it.
    Successor,
    Unknown,
}

pub struct Constants<'a> {
    /// By the index of the definition. Only the members, and what they depend on, are worked out.
    values: Vec<Option<Constant<'a>>>,
    /// The index of each member's definition, by its offset in the source.
    members: FxHashMap<u32, usize>,
}

impl<'a> Constants<'a> {
    pub fn of(program: &Program<'a>, scoping: &Scoping) -> Self {
        let Declarations { entities, definitions, .. } = Declarations::of(program, scoping);
        Constants::evaluate(&entities, definitions)
    }

    pub fn evaluate(entities: &Entities<'a, '_>, definitions: Vec<Definition<'a>>) -> Self {
        let values = vec![None; definitions.len()];
        let mut evaluator = Evaluator { entities, definitions: &definitions, values, depth: 0 };
        let mut members = FxHashMap::default();
        for (index, definition) in definitions.iter().enumerate() {
            if definition.is_member {
                evaluator.definition(index);
                members.insert(definition.offset, index);
            }
        }
        Constants { values: evaluator.values, members }
    }

    pub fn of_definition(&self, index: usize) -> &Constant<'a> {
        self.values[index].as_ref().unwrap_or(&Constant::Computed)
    }

    pub fn of_member(&self, member: &TSEnumMember) -> &Constant<'a> {
        self.members.get(&member.span.start).map_or(&Constant::Computed, |&index| self.of_definition(index))
    }
}

struct Evaluator<'a, 'e> {
    entities: &'e Entities<'a, 'e>,
    definitions: &'e [Definition<'a>],
    values: Vec<Option<Constant<'a>>>,
    depth: usize,
}

impl<'a> Evaluator<'a, '_> {
    fn definition(&mut self, index: usize) -> Constant<'a> {
        if let Some(value) = &self.values[index] {
            return value.clone();
        }
        // A definition that depends on itself finds this.
        self.values[index] = Some(Constant::Computed);
        let definition = &self.definitions[index];
        let value = match definition.formula {
            Formula::Expression(expression) => self.expression(expression, definition),
            Formula::Zero => Constant::Number(0.0),
            Formula::Successor => match self.nested(|evaluator| evaluator.definition(index - 1)) {
                Constant::Number(previous) => Constant::Number(previous + 1.0),
                Constant::Deferred => Constant::Deferred,
                _ => Constant::Computed,
            },
            Formula::Unknown => Constant::Computed,
        };
        self.values[index] = Some(value.clone());
        value
    }

    fn nested(&mut self, evaluate: impl FnOnce(&mut Self) -> Constant<'a>) -> Constant<'a> {
        if self.depth == MAX_DEPTH {
            return Constant::Deferred;
        }
        self.depth += 1;
        let value = evaluate(self);
        self.depth -= 1;
        value
    }

    fn expression(&mut self, expression: &Expression<'a>, user: &Definition) -> Constant<'a> {
        self.nested(|evaluator| match expression.without_parentheses() {
            Expression::NumericLiteral(literal) => Constant::Number(literal.value),
            Expression::StringLiteral(literal) => Constant::Text(Text::of_string(literal)),
            Expression::TemplateLiteral(template) => evaluator.template(template, user),
            Expression::UnaryExpression(unary) => {
                apply_unary(unary.operator, evaluator.expression(&unary.argument, user))
            }
            Expression::BinaryExpression(binary) => {
                let left = evaluator.expression(&binary.left, user);
                let right = evaluator.expression(&binary.right, user);
                apply_binary(binary.operator, left, right)
            }
            path => evaluator.path(path, user),
        })
    }

    fn template(&mut self, template: &TemplateLiteral<'a>, user: &Definition) -> Constant<'a> {
        let mut value = Constant::Text(Text::of_name(""));
        for (index, element) in template.quasis.iter().enumerate() {
            value = concatenate(value, Constant::Text(Text::of_element(element)));
            if let Some(expression) = template.expressions.get(index) {
                value = concatenate(value, self.expression(expression, user));
            }
        }
        value
    }

    fn path(&mut self, path: &Expression<'a>, user: &Definition) -> Constant<'a> {
        let entity = match self.entities.resolve_path(path) {
            Meaning::Entity(entity) => entity,
            Meaning::Imported => return Constant::Deferred,
            Meaning::Other => return self.global(path),
        };
        let Some(index) = self.entities[entity].definition else { return Constant::Computed };
        let used = &self.definitions[index];
        if !used.is_member && matches!(path, Expression::ComputedMemberExpression(_)) {
            return Constant::Computed;
        }
        let is_used_too_early = used.offset > user.offset && used.function == user.function && !user.is_ambient;
        match is_used_too_early {
            false => self.definition(index),
            // tsc reports an error, and emits this.
            true if used.is_member => Constant::Number(0.0),
            true => Constant::Computed,
        }
    }

    fn global(&self, path: &Expression<'a>) -> Constant<'a> {
        let Expression::Identifier(identifier) = path else { return Constant::Computed };
        let is_global = self.entities.scoping.get_reference(identifier.reference_id()).symbol_id().is_none();
        match identifier.name.as_str() {
            "Infinity" if is_global => Constant::Number(f64::INFINITY),
            "NaN" if is_global => Constant::Number(f64::NAN),
            _ => Constant::Computed,
        }
    }
}

fn apply_unary(operator: UnaryOperator, operand: Constant) -> Constant {
    let apply: fn(f64) -> f64 = match operator {
        UnaryOperator::UnaryPlus => |number| number,
        UnaryOperator::UnaryNegation => |number| -number,
        UnaryOperator::BitwiseNot => |number| (!to_int32(number)).into(),
        _ => return Constant::Computed,
    };
    match operand {
        Constant::Number(number) => Constant::Number(apply(number)),
        Constant::Deferred => Constant::Deferred,
        _ => Constant::Computed,
    }
}

fn apply_binary<'a>(operator: BinaryOperator, left: Constant<'a>, right: Constant<'a>) -> Constant<'a> {
    let is_text = |value: &Constant| matches!(value, Constant::Text(_) | Constant::SomeText);
    if operator == BinaryOperator::Addition && (is_text(&left) || is_text(&right)) {
        return concatenate(left, right);
    }
    let Some(apply) = arithmetic(operator) else { return Constant::Computed };
    match (left, right) {
        (Constant::Number(left), Constant::Number(right)) => Constant::Number(apply(left, right)),
        (Constant::Number(_) | Constant::Deferred, Constant::Number(_) | Constant::Deferred) => Constant::Deferred,
        _ => Constant::Computed,
    }
}

fn arithmetic(operator: BinaryOperator) -> Option<fn(f64, f64) -> f64> {
    Some(match operator {
        BinaryOperator::Addition => |a, b| a + b,
        BinaryOperator::Subtraction => |a, b| a - b,
        BinaryOperator::Multiplication => |a, b| a * b,
        BinaryOperator::Division => |a, b| a / b,
        BinaryOperator::Remainder => |a, b| a % b,
        BinaryOperator::Exponential => |a, b| if a.abs() == 1.0 && !b.is_finite() { f64::NAN } else { a.powf(b) },
        BinaryOperator::BitwiseAnd => |a, b| (to_int32(a) & to_int32(b)).into(),
        BinaryOperator::BitwiseOR => |a, b| (to_int32(a) | to_int32(b)).into(),
        BinaryOperator::BitwiseXOR => |a, b| (to_int32(a) ^ to_int32(b)).into(),
        BinaryOperator::ShiftLeft => |a, b| to_int32(a).wrapping_shl(to_int32(b) as u32).into(),
        BinaryOperator::ShiftRight => |a, b| to_int32(a).wrapping_shr(to_int32(b) as u32).into(),
        BinaryOperator::ShiftRightZeroFill => |a, b| (to_int32(a) as u32).wrapping_shr(to_int32(b) as u32).into(),
        _ => return None,
    })
}

fn concatenate<'a>(left: Constant<'a>, right: Constant<'a>) -> Constant<'a> {
    let text_of = |value| match value {
        Constant::Number(number) => Some(Text::of_number(number)),
        Constant::Text(text) => Some(text),
        _ => None,
    };
    match (text_of(left), text_of(right)) {
        (Some(left), Some(right)) if left.len() + right.len() <= MAX_TEXT_LEN => {
            Constant::Text(left.followed_by(&right))
        }
        _ => Constant::SomeText,
    }
}
