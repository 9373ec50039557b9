//! From a type as it is written to the values that it accepts. `None` stands for a type that is not checked.

use std::sync::Arc;

use oxc_ast::ast::*;
use oxc_ast_visit::{Visit, walk};
use oxc_semantic::{Scoping, SymbolId};
use rustc_hash::FxHashMap;

use super::super::constants::{Constant, Constants};
use super::super::nodes::{Text as Spelled, member_name};
use crate::bytecode::annotations::{Accepted, Class, Sorts};
use crate::bytecode::{Source, Text};
use crate::syntax::{cooked_text, string_text};

/// Past this many aliases, one inside another, a type is not checked.
const MAX_DEPTH: usize = 100;

/// The global classes that a type may name.
const BUILT_IN_CLASSES: &str = "AggregateError ArrayBuffer BigInt64Array BigUint64Array DataView Date Error EvalError \
    Float16Array Float32Array Float64Array Int16Array Int32Array Int8Array Map Promise RangeError ReferenceError RegExp \
    Set SharedArrayBuffer SyntaxError TypeError URIError Uint16Array Uint32Array Uint8Array Uint8ClampedArray WeakMap \
    WeakRef WeakSet";

/// What a name that the source declares means as a type.
#[derive(Clone)]
enum Declared<'a> {
    Alias(&'a TSType<'a>),
    Interface {
        is_empty: bool,
    },
    Class(usize),
    /// With each of its declarations.
    Enum(Vec<&'a TSEnumDeclaration<'a>>),
}

pub struct Resolver<'a, 's> {
    source: &'s Source,
    scoping: &'s Scoping,
    constants: Constants<'a>,
    declared: FxHashMap<SymbolId, Declared<'a>>,
    /// How many classes the walk has met.
    class_count: usize,
    resolved: FxHashMap<SymbolId, Option<Arc<Accepted>>>,
    depth: usize,
}

fn of_sorts(sorts: Sorts) -> Option<Arc<Accepted>> {
    Some(Arc::new(Accepted { sorts, ..Accepted::default() }))
}

fn particular(accepted: Accepted) -> Option<Arc<Accepted>> {
    Some(Arc::new(Accepted { sorts: Sorts::PARTICULAR, ..accepted }))
}

/// What `{}` accepts.
fn any_but_nullish() -> Option<Arc<Accepted>> {
    of_sorts(Sorts::all() - Sorts::NULL - Sorts::UNDEFINED - Sorts::PARTICULAR)
}

/// The values that any of `parts` accepts.
pub fn union(parts: impl IntoIterator<Item = Option<Arc<Accepted>>>) -> Option<Arc<Accepted>> {
    let mut all = Accepted::default();
    for part in parts {
        let part = part?;
        all.sorts |= part.sorts;
        all.numbers.extend(&part.numbers);
        all.flags = part.flags.map(|flags| flags | all.flags.unwrap_or(0)).or(all.flags);
        all.strings.extend_from_slice(&part.strings);
        all.bigints.extend_from_slice(&part.bigints);
        all.classes.extend_from_slice(&part.classes);
        all.thenables |= part.thenables;
    }
    all.numbers.sort_by(f64::total_cmp);
    all.numbers.dedup();
    all.strings.sort_by(|a, b| a.chars().iter().cmp(b.chars().iter()));
    all.strings.dedup();
    all.bigints.sort();
    all.bigints.dedup();
    all.classes.sort();
    all.classes.dedup();
    Some(Arc::new(all))
}

/// The same type, with more sorts of value.
pub fn or_sorts(accepted: Option<Arc<Accepted>>, sorts: Sorts) -> Option<Arc<Accepted>> {
    if sorts.is_empty() { accepted } else { union([accepted, of_sorts(sorts)]) }
}

impl<'a, 's> Resolver<'a, 's> {
    pub fn new(program: &Program<'a>, source: &'s Source, scoping: &'s Scoping) -> Self {
        let mut resolver = Resolver {
            source,
            scoping,
            constants: Constants::of(program, scoping),
            declared: FxHashMap::default(),
            class_count: 0,
            resolved: FxHashMap::default(),
            depth: 0,
        };
        resolver.visit_program(program);
        resolver
    }

    pub fn resolve(&mut self, written: &TSType<'a>) -> Option<Arc<Accepted>> {
        match written {
            TSType::TSNumberKeyword(_) => of_sorts(Sorts::NUMBER),
            TSType::TSStringKeyword(_) | TSType::TSTemplateLiteralType(_) => of_sorts(Sorts::STRING),
            TSType::TSBooleanKeyword(_) => of_sorts(Sorts::BOOLEAN),
            TSType::TSTypePredicate(it) if !it.asserts => of_sorts(Sorts::BOOLEAN),
            TSType::TSBigIntKeyword(_) => of_sorts(Sorts::BIGINT),
            TSType::TSSymbolKeyword(_) => of_sorts(Sorts::SYMBOL),
            TSType::TSNullKeyword(_) => of_sorts(Sorts::NULL),
            TSType::TSUndefinedKeyword(_) => of_sorts(Sorts::UNDEFINED),
            TSType::TSNeverKeyword(_) => of_sorts(Sorts::empty()),
            TSType::TSArrayType(_) | TSType::TSTupleType(_) => of_sorts(Sorts::ARRAY),
            TSType::TSFunctionType(_) | TSType::TSConstructorType(_) => of_sorts(Sorts::FUNCTION),
            TSType::TSTypeLiteral(it) if it.members.is_empty() => any_but_nullish(),
            TSType::TSObjectKeyword(_) | TSType::TSTypeLiteral(_) | TSType::TSThisType(_) => of_sorts(Sorts::OBJECT),
            TSType::TSLiteralType(it) => self.literal(&it.literal),
            TSType::TSParenthesizedType(it) => self.resolve(&it.type_annotation),
            TSType::TSTypeOperatorType(it) if it.operator != TSTypeOperatorOperator::Keyof => {
                self.resolve(&it.type_annotation)
            }
            TSType::TSUnionType(it) => union(it.types.iter().map(|part| self.resolve(part))),
            TSType::TSIntersectionType(it) => self.intersection(it),
            TSType::TSTypeReference(it) => self.reference(&it.type_name),
            _ => None,
        }
    }

    /// What an async function may return, whose result has the type `written`.
    pub fn resolve_promised(&mut self, written: &TSType<'a>) -> Option<Arc<Accepted>> {
        let TSType::TSTypeReference(reference) = written else { return None };
        let TSTypeName::IdentifierReference(name) = &reference.type_name else { return None };
        let promised = reference.type_arguments.as_ref()?.params.first()?;
        if name.name != "Promise" || self.symbol(name).is_some() {
            return None;
        }
        union([self.resolve(promised), particular(Accepted { thenables: true, ..Accepted::default() })])
    }

    fn literal(&self, literal: &TSLiteral) -> Option<Arc<Accepted>> {
        let number = |number: f64| particular(Accepted { numbers: vec![number + 0.0], ..Accepted::default() });
        let string = |text: Text| particular(Accepted { strings: vec![text], ..Accepted::default() });
        let bigint = |digits: &str| particular(Accepted { bigints: vec![digits.parse().ok()?], ..Accepted::default() });
        match literal {
            TSLiteral::BooleanLiteral(it) => of_sorts(if it.value { Sorts::TRUE } else { Sorts::FALSE }),
            TSLiteral::NumericLiteral(it) => number(it.value),
            TSLiteral::BigIntLiteral(it) => bigint(&it.value),
            TSLiteral::StringLiteral(it) => string(string_text(it, self.source)),
            TSLiteral::TemplateLiteral(it) => string(cooked_text(it.quasis.first()?, self.source)?),
            TSLiteral::UnaryExpression(it) => match &it.argument {
                Expression::NumericLiteral(it) => number(-it.value),
                Expression::BigIntLiteral(it) => bigint(&format!("-{}", it.value)),
                _ => None,
            },
        }
    }

    /// A value of an intersection has each of its types, so any one of them will do. One that is not an object type
    /// comes first, since a primitive that is branded with an object type is still a primitive.
    fn intersection(&mut self, intersection: &TSIntersectionType<'a>) -> Option<Arc<Accepted>> {
        let parts: Vec<_> = intersection.types.iter().map(|part| self.resolve(part)).collect();
        let definite = parts.iter().flatten().find(|part| !part.sorts.contains(Sorts::OBJECT));
        definite.cloned().or_else(|| union(parts))
    }

    fn symbol(&self, name: &IdentifierReference) -> Option<SymbolId> {
        self.scoping.get_reference(name.reference_id.get()?).symbol_id()
    }

    fn reference(&mut self, name: &TSTypeName) -> Option<Arc<Accepted>> {
        match name {
            TSTypeName::IdentifierReference(name) => match self.symbol(name) {
                Some(symbol) => self.declared_type(symbol),
                None => global_type(&name.name),
            },
            TSTypeName::QualifiedName(name) => {
                let TSTypeName::IdentifierReference(left) = &name.left else { return None };
                let Declared::Enum(declarations) = self.declared.get(&self.symbol(left)?)? else { return None };
                let mut members = declarations.iter().flat_map(|declaration| &declaration.body.members);
                self.enum_member(members.find(|member| member_name(member) == Spelled::of_name(&name.right.name))?)
            }
            TSTypeName::ThisExpression(_) => None,
        }
    }

    fn declared_type(&mut self, symbol: SymbolId) -> Option<Arc<Accepted>> {
        if let Some(known) = self.resolved.get(&symbol) {
            return known.clone();
        }
        let declared = self.declared.get(&symbol).filter(|_| self.depth < MAX_DEPTH)?.clone();
        // An alias that leads back to itself finds this.
        self.resolved.insert(symbol, None);
        self.depth += 1;
        let accepted = match declared {
            Declared::Alias(written) => self.resolve(written),
            Declared::Interface { is_empty: true } => any_but_nullish(),
            Declared::Interface { is_empty: false } => of_sorts(Sorts::OBJECT),
            Declared::Class(index) => {
                particular(Accepted { classes: vec![Class::Declared(index)], ..Accepted::default() })
            }
            Declared::Enum(declarations) => self.whole_enum(&declarations),
        };
        self.depth -= 1;
        self.resolved.insert(symbol, accepted.clone());
        accepted
    }

    fn enum_member(&self, member: &TSEnumMember) -> Option<Arc<Accepted>> {
        match self.constants.of_member(member) {
            Constant::Number(number) => particular(Accepted { numbers: vec![number + 0.0], ..Accepted::default() }),
            Constant::Text(text) => match text.as_plain() {
                Some(text) => particular(Accepted { strings: vec![text.into()], ..Accepted::default() }),
                None => of_sorts(Sorts::STRING),
            },
            Constant::SomeText => of_sorts(Sorts::STRING),
            Constant::Deferred | Constant::Computed => of_sorts(Sorts::NUMBER | Sorts::STRING),
        }
    }

    /// An enum accepts its members. If they are written as flags, it also accepts any combination of them.
    fn whole_enum(&self, declarations: &[&TSEnumDeclaration]) -> Option<Arc<Accepted>> {
        let members = || declarations.iter().flat_map(|declaration| &declaration.body.members);
        let accepted = union(members().map(|member| self.enum_member(member)))?;
        let bits: Vec<i32> = accepted.numbers.iter().map(|&number| number as i32).collect();
        let uses_bits = |member: &TSEnumMember| matches!(&member.initializer, Some(Expression::BinaryExpression(it)) if it.operator.is_bitwise());
        let are_single_bits = bits.iter().all(|bits| bits.count_ones() <= 1);
        let are_all_written = members().all(|member| member.initializer.is_some());
        if bits.is_empty() || !(members().any(uses_bits) || are_single_bits && are_all_written) {
            return Some(accepted);
        }
        let flags = bits.into_iter().reduce(|all, bits| all | bits);
        Some(Arc::new(Accepted { flags, ..Accepted::clone(&accepted) }))
    }

    fn declare(&mut self, name: &BindingIdentifier, declared: Declared<'a>) {
        let Some(symbol) = name.symbol_id.get() else { return };
        let merged = match (self.declared.remove(&symbol), declared) {
            (Some(Declared::Enum(earlier)), Declared::Enum(later)) => Declared::Enum([earlier, later].concat()),
            (Some(earlier), Declared::Interface { is_empty: true }) => earlier,
            (Some(class @ Declared::Class(_)), Declared::Interface { .. }) => class,
            (_, declared) => declared,
        };
        self.declared.insert(symbol, merged);
    }
}

/// The type of this name that the source does not declare.
fn global_type(name: &str) -> Option<Arc<Accepted>> {
    match name {
        "Array" | "ReadonlyArray" => of_sorts(Sorts::ARRAY),
        "Function" => of_sorts(Sorts::FUNCTION),
        "Record" | "ReadonlyMap" | "ReadonlySet" => of_sorts(Sorts::OBJECT),
        _ => {
            let class = BUILT_IN_CLASSES.split_ascii_whitespace().find(|&class| class == name)?;
            particular(Accepted { classes: vec![Class::BuiltIn(class)], ..Accepted::default() })
        }
    }
}

/// The walk that finds the types which the source declares.
impl<'a> Visit<'a> for Resolver<'a, '_> {
    fn visit_ts_type_alias_declaration(&mut self, it: &TSTypeAliasDeclaration<'a>) {
        self.declare(&it.id, Declared::Alias(self.alloc(&it.type_annotation)));
    }

    fn visit_ts_interface_declaration(&mut self, it: &TSInterfaceDeclaration<'a>) {
        self.declare(&it.id, Declared::Interface { is_empty: it.body.body.is_empty() && it.extends.is_empty() });
    }

    fn visit_ts_enum_declaration(&mut self, it: &TSEnumDeclaration<'a>) {
        if !it.declare {
            self.declare(&it.id, Declared::Enum(vec![self.alloc(it)]));
        }
        walk::walk_ts_enum_declaration(self, it);
    }

    fn visit_class(&mut self, it: &oxc_ast::ast::Class<'a>) {
        if let Some(name) = it.id.as_ref().filter(|_| !it.declare) {
            self.declare(name, Declared::Class(self.class_count));
        }
        self.class_count += 1;
        walk::walk_class(self, it);
    }
}
