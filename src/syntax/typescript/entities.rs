//! What names mean once the blocks of each namespace and enum are merged.
//!
//! oxc gives each block a scope of its own, so a block does not see what the others export. An *entity* is what tsc
//! calls a symbol: all the declarations of one name, together. Resolution here follows oxc's scopes outwards, and looks
//! among an entity's members wherever the scope is one of its blocks.

use std::ops::{Index, IndexMut};

use bitflags::bitflags;
use oxc_ast::ast::{Expression, IdentifierReference};
use oxc_semantic::{ScopeId, Scoping, SymbolId};
use rustc_hash::FxHashMap;

use super::nodes::{Text, literal_text};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct EntityId(usize);

bitflags! {
    #[derive(Clone, Copy, Default)]
    pub struct Traits: u8 {
        /// It can be used in an expression.
        const VALUE = 1;
        /// It is a namespace or an enum, so the path of an alias can start with it.
        const CONTAINER = 1 << 1;
        /// It lives only in a property of its container: an exported variable or alias, or an enum's member.
        const PROPERTY = 1 << 2;
        const ENUM_MEMBER = 1 << 3;
        /// It is a member of a `const enum`, so its value replaces each use.
        const INLINED = 1 << 4;
        /// It is declared by `import name = path`.
        const ALIAS = 1 << 5;
        /// It is an alias that no code needs.
        const UNUSED = 1 << 6;
        const CONST_ENUM = 1 << 7;
    }
}

#[derive(Default)]
pub struct Entity<'a> {
    pub traits: Traits,
    /// The exports of a namespace, and the members of an enum.
    pub members: FxHashMap<Text<'a>, EntityId>,
    /// The index of its definition, if it may be a constant.
    pub definition: Option<usize>,
    /// What it stands for, if it is an alias.
    pub target: Meaning,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Meaning {
    Entity(EntityId),
    /// An import, or something inside one.
    Imported,
    /// A global, or anything else that takes no part in enums and namespaces.
    #[default]
    Other,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BlockKind {
    Namespace,
    Enum,
}

/// One declaration of a namespace or an enum.
pub struct Block {
    pub entity: EntityId,
    pub kind: BlockKind,
}

pub struct Resolution {
    pub meaning: Meaning,
    /// The block whose object has the name as a property, unless the name is a variable.
    pub holder: Option<ScopeId>,
}

pub struct Entities<'a, 's> {
    pub scoping: &'s Scoping,
    pub by_symbol: FxHashMap<SymbolId, EntityId>,
    pub blocks: FxHashMap<ScopeId, Block>,
    /// The scopes of the `declare global` blocks.
    pub global_blocks: Vec<ScopeId>,
    /// Where the parameters of each function end.
    pub parameter_ends: FxHashMap<ScopeId, u32>,
    entities: Vec<Entity<'a>>,
}

impl<'a, 's> Entities<'a, 's> {
    pub fn new(scoping: &'s Scoping) -> Self {
        Entities {
            scoping,
            by_symbol: FxHashMap::default(),
            blocks: FxHashMap::default(),
            global_blocks: Vec::new(),
            parameter_ends: FxHashMap::default(),
            entities: Vec::new(),
        }
    }

    fn add(&mut self) -> EntityId {
        self.entities.push(Entity::default());
        EntityId(self.entities.len() - 1)
    }

    /// The entity of a symbol, which is made if this is its first declaration.
    pub fn declare(&mut self, symbol: SymbolId) -> EntityId {
        let entity = self.by_symbol.get(&symbol).copied().unwrap_or_else(|| self.add());
        self.by_symbol.insert(symbol, entity);
        entity
    }

    /// The entity of a member, which is made if this is its first declaration.
    pub fn declare_member(&mut self, container: EntityId, name: Text<'a>) -> EntityId {
        let entity = self[container].members.get(&name).copied().unwrap_or_else(|| self.add());
        self[container].members.insert(name, entity);
        entity
    }

    /// What a name in an expression means.
    pub fn resolve_value(&self, identifier: &IdentifierReference<'a>) -> Resolution {
        self.resolve(identifier, Traits::VALUE)
    }

    /// What a name means where `wanted` is called for: a value, or a container.
    pub fn resolve(&self, identifier: &IdentifierReference<'a>, wanted: Traits) -> Resolution {
        let name = identifier.name.as_str();
        let reference = self.scoping.get_reference(identifier.reference_id());
        for scope in self.scoping.scope_ancestors(reference.scope_id()).chain(self.global_blocks.iter().copied()) {
            let block = self.blocks.get(&scope);
            let is_enum = block.is_some_and(|block| block.kind == BlockKind::Enum);
            if let Some(symbol) = self.binding(scope, identifier, wanted).filter(|_| !is_enum) {
                return self.resolve_local(symbol, scope);
            }
            // A namespace that is merged with an enum does not see the enum's members, nor the enum its exports.
            if let Some(&member) = block.and_then(|block| self[block.entity].members.get(&Text::of_name(name)))
                && self[member].traits.contains(Traits::ENUM_MEMBER) == is_enum
                && self.may_have(member, wanted)
            {
                return Resolution { meaning: self.meaning_of(member), holder: Some(scope) };
            }
        }
        Resolution { meaning: Meaning::Other, holder: None }
    }

    /// The symbol that `scope` itself has for a name. oxc's own answer will not do: it resolves the names in a function's
    /// parameters before it has seen what is declared further on.
    fn binding(&self, scope: ScopeId, identifier: &IdentifierReference<'a>, wanted: Traits) -> Option<SymbolId> {
        let symbol = self.scoping.get_binding(scope, identifier.name)?;
        let flags = self.scoping.symbol_flags(symbol);
        let fits = match wanted.contains(Traits::VALUE) {
            true => flags.can_be_referenced_by_value(),
            false => flags.can_be_referenced_as_namespace(),
        };
        // A parameter's default does not see what the body declares.
        let is_ahead = |&end: &u32| identifier.span.start < end && end <= self.scoping.symbol_span(symbol).start;
        (fits && !self.parameter_ends.get(&scope).is_some_and(is_ahead)).then_some(symbol)
    }

    fn resolve_local(&self, symbol: SymbolId, scope: ScopeId) -> Resolution {
        let Some(&entity) = self.by_symbol.get(&symbol) else {
            let is_imported = self.scoping.symbol_flags(symbol).is_import();
            return Resolution { meaning: if is_imported { Meaning::Imported } else { Meaning::Other }, holder: None };
        };
        let is_property = self[entity].traits.contains(Traits::PROPERTY);
        Resolution { meaning: self.meaning_of(entity), holder: is_property.then_some(scope) }
    }

    fn meaning_of(&self, entity: EntityId) -> Meaning {
        if self[entity].traits.contains(Traits::ALIAS) { self[entity].target } else { Meaning::Entity(entity) }
    }

    /// Whether an entity has one of `traits`, or is an alias of something that may have.
    pub fn may_have(&self, entity: EntityId, traits: Traits) -> bool {
        match self.meaning_of(entity) {
            Meaning::Entity(entity) => self[entity].traits.intersects(traits),
            Meaning::Imported | Meaning::Other => true,
        }
    }

    pub fn member(&self, container: Meaning, name: &Text<'a>) -> Meaning {
        let Meaning::Entity(container) = container else { return container };
        self[container].members.get(name).map_or(Meaning::Other, |&member| self.meaning_of(member))
    }

    /// What `a`, `a.b.c` or `a.b["c"]` means.
    pub fn resolve_path(&self, path: &Expression<'a>) -> Meaning {
        match path {
            Expression::Identifier(identifier) => self.resolve_value(identifier).meaning,
            Expression::StaticMemberExpression(access) => {
                self.member(self.resolve_path(&access.object), &Text::of_name(access.property.name.as_str()))
            }
            Expression::ComputedMemberExpression(access) => match literal_text(&access.expression) {
                Some(name) => self.member(self.resolve_path(&access.object), &name),
                None => Meaning::Other,
            },
            _ => Meaning::Other,
        }
    }
}

impl<'a> Index<EntityId> for Entities<'a, '_> {
    type Output = Entity<'a>;

    fn index(&self, id: EntityId) -> &Entity<'a> {
        &self.entities[id.0]
    }
}

impl IndexMut<EntityId> for Entities<'_, '_> {
    fn index_mut(&mut self, id: EntityId) -> &mut Self::Output {
        &mut self.entities[id.0]
    }
}
