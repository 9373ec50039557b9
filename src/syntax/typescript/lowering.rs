//! The walk that replaces each enum and namespace with the code that tsc gives it:
//!
//! ```js
//! var N;
//! (function (N) { /* one block */ })(N || (N = {}));
//! ```

use std::collections::BTreeSet;

use oxc_allocator::{Allocator, ArenaVec, TakeIn};
use oxc_ast::ast::*;
use oxc_ast_visit::VisitMut;
use oxc_semantic::{ScopeId, Scoping, SymbolFlags, SymbolId};
use oxc_span::{SPAN, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::constants::Constants;
use super::declarations::Declarations;
use super::entities::Entities;
use super::namespaces::is_instantiated;
use super::nodes::{Nodes, Text};

pub fn is_needed(scoping: &Scoping) -> bool {
    let containers = SymbolFlags::Enum | SymbolFlags::ValueModule | SymbolFlags::NamespaceModule;
    scoping.symbol_ids().any(|symbol| scoping.symbol_flags(symbol).intersects(containers))
}

/// Afterwards `scoping` no longer describes the program.
pub fn lower<'a>(arena: &'a Allocator, program: &mut Program<'a>, scoping: &Scoping) {
    let Declarations { entities, definitions, .. } = Declarations::of(program, scoping);
    let constants = Constants::evaluate(&entities, definitions);
    let bindings = scoping.symbol_ids().map(|symbol| (scoping.symbol_name(symbol), scoping.symbol_span(symbol).start));
    let mut lowering = Lowering {
        nodes: Nodes::new(arena),
        entities,
        constants,
        open_blocks: FxHashMap::default(),
        bindings: bindings.collect(),
        declared: FxHashSet::default(),
        renamed: 0,
    };
    lowering.visit_program(program);
}

pub struct Lowering<'a, 's> {
    pub nodes: Nodes<'a>,
    pub entities: Entities<'a, 's>,
    pub constants: Constants<'a>,
    /// The blocks that the walk is inside.
    pub open_blocks: FxHashMap<ScopeId, OpenBlock<'a>>,
    /// The name and the offset of everything that the program declares.
    bindings: BTreeSet<(&'s str, u32)>,
    /// The symbols that have a variable already, to which a later block adds.
    declared: FxHashSet<SymbolId>,
    /// How many names have been made up.
    renamed: u32,
}

#[derive(Clone, Copy)]
pub struct OpenBlock<'a> {
    /// The name by which the block's code knows its object.
    pub parameter: &'a str,
    pub closing_brace: Span,
}

/// Who else sees a declaration.
#[derive(Clone, Copy)]
pub enum Export<'a> {
    None,
    FromModule,
    FromNamespace(OpenBlock<'a>),
}

/// Whether the property that holds an exported enum or namespace is listed among the keys of its namespace.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Listing {
    Listed,
    /// tsc leaves no trace of a `const enum`. Here another file may need its object, since each is translated alone.
    Hidden,
}

/// What the block of an enum or a namespace has become.
pub struct LoweredBlock<'a> {
    pub span: Span,
    pub name: BindingIdentifier<'a>,
    pub listing: Listing,
    pub function: Expression<'a>,
}

fn has_code(declaration: &Declaration) -> bool {
    match declaration {
        // oxc counts an abstract class among the syntax of types.
        Declaration::ClassDeclaration(class) => !class.declare,
        _ => !declaration.is_typescript_syntax(),
    }
}

pub type Statements<'a> = ArenaVec<'a, Statement<'a>>;

impl<'a> Lowering<'a, '_> {
    /// Lowers the statements of the block of `namespace`, or those of anything else.
    pub fn statements(&mut self, statements: &mut Statements<'a>, namespace: Option<OpenBlock<'a>>) {
        for statement in statements.take_in(&self.nodes.builder) {
            match statement {
                Statement::ExportDeclaration(export) => {
                    let ExportDeclaration { span, declaration, .. } = export.unbox();
                    let export = namespace.map_or(Export::FromModule, Export::FromNamespace);
                    self.declaration(span, declaration, export, statements);
                }
                _ if statement.is_declaration() => {
                    self.declaration(SPAN, statement.into_declaration(), Export::None, statements);
                }
                mut statement => {
                    if let Statement::ExportDefaultDeclaration(export) = &statement {
                        self.note_default_export(&export.declaration);
                    }
                    self.visit_statement(&mut statement);
                    statements.push(statement);
                }
            }
        }
    }

    fn note_default_export(&mut self, declaration: &ExportDefaultDeclarationKind<'a>) {
        let name = match declaration {
            ExportDefaultDeclarationKind::FunctionDeclaration(function) => &function.id,
            ExportDefaultDeclarationKind::ClassDeclaration(class) => &class.id,
            _ => &None,
        };
        self.declared.extend(name.as_ref().and_then(|name| name.symbol_id.get()));
    }

    /// `span` is that of the declaration with its `export`.
    pub fn declaration(
        &mut self,
        span: Span,
        declaration: Declaration<'a>,
        export: Export<'a>,
        out: &mut Statements<'a>,
    ) {
        match declaration {
            Declaration::TSEnumDeclaration(declaration)
                if !declaration.declare || (declaration.r#const && matches!(export, Export::FromModule)) =>
            {
                let block = self.enum_block(declaration.unbox());
                self.emit_block(block, export, out);
            }
            Declaration::TSNamespaceDeclaration(namespace) if !namespace.declare && is_instantiated(&namespace) => {
                let block = self.namespace_block(namespace.unbox());
                self.emit_block(block, export, out);
            }
            // The transformer drops these, and must see them to drop an `export { name }` too.
            Declaration::TSNamespaceDeclaration(mut namespace) => {
                namespace.declare = true;
                self.emit(span, Declaration::TSNamespaceDeclaration(namespace), export, out);
            }
            Declaration::TSImportEqualsDeclaration(alias) => self.alias(span, alias, export, out),
            _ if !has_code(&declaration) => self.emit(span, declaration, export, out),
            mut declaration => {
                self.visit_declaration(&mut declaration);
                self.declared.extend(declaration.id().and_then(|name| name.symbol_id.get()));
                match export {
                    Export::FromNamespace(namespace) => self.export_from(namespace, span, declaration, out),
                    _ => self.emit(span, declaration, export, out),
                }
            }
        }
    }

    /// Adds a declaration, with `export` if it is a module's.
    pub fn emit(&self, span: Span, declaration: Declaration<'a>, export: Export<'a>, out: &mut Statements<'a>) {
        out.push(match export {
            Export::FromModule => {
                Statement::ExportDeclaration(ExportDeclaration::boxed(span, declaration, &self.nodes.builder))
            }
            Export::None | Export::FromNamespace(_) => declaration.into(),
        });
    }

    fn emit_block(&mut self, block: LoweredBlock<'a>, export: Export<'a>, out: &mut Statements<'a>) {
        let symbol = block.name.symbol_id();
        if self.declared.insert(symbol) {
            let scoping = self.entities.scoping;
            let is_top_level = scoping.symbol_scope_id(symbol) == scoping.root_scope_id();
            let kind = if is_top_level { VariableDeclarationKind::Var } else { VariableDeclarationKind::Let };
            self.emit(block.span, self.nodes.declaration(kind, &block.name), export, out);
        }
        let nodes = &self.nodes;
        let name = block.name.name.as_str();
        let object = match export {
            Export::FromNamespace(namespace) => {
                nodes.assign(nodes.variable(name), self.exported_object(namespace.parameter, name, block.listing))
            }
            _ => nodes.or(nodes.name(name), nodes.assign(nodes.variable(name), nodes.empty_object())),
        };
        out.push(nodes.statement(block.span, nodes.call(block.span, block.function, [object])));
    }

    /// `N.name || (N.name = {})`
    fn exported_object(&self, namespace: &'a str, name: &'a str, listing: Listing) -> Expression<'a> {
        let nodes = &self.nodes;
        let property = || nodes.property(SPAN, nodes.name(namespace), name);
        if listing == Listing::Hidden {
            return nodes.or(property().into(), self.hidden_object(namespace, name));
        }
        nodes.or(property().into(), nodes.assign(property(), nodes.empty_object()))
    }

    /// `({}).constructor.defineProperty(N, "name", { value: {} }).name`, since the name `Object` may be shadowed.
    fn hidden_object(&self, namespace: &'a str, name: &'a str) -> Expression<'a> {
        let nodes = &self.nodes;
        let builder = &nodes.builder;
        let key = PropertyKey::new_static_identifier(SPAN, "value", builder);
        let object = nodes.empty_object();
        let value = ObjectPropertyKind::new_object_property(
            SPAN,
            PropertyKind::Init,
            key,
            object,
            false,
            false,
            false,
            builder,
        );
        let descriptor = Expression::new_object_expression(SPAN, [value], builder);
        let constructor = nodes.property(SPAN, nodes.empty_object(), "constructor");
        let define = nodes.property(SPAN, constructor.into(), "defineProperty");
        let arguments = [nodes.name(namespace), nodes.string(SPAN, &Text::of_name(name)), descriptor];
        nodes.property(SPAN, nodes.call(SPAN, define.into(), arguments), name).into()
    }

    /// Starts on the block that is declared as `name` and ends at `end`. Its parameter has the same name, unless
    /// something inside the block would hide that.
    pub fn open_block(&mut self, scope: ScopeId, name: &BindingIdentifier<'a>, end: u32) -> OpenBlock<'a> {
        let mut parameter = name.name.as_str();
        if self.is_declared_within(parameter, Span::new(name.span.end, end)) {
            parameter = self.unused_name(parameter);
        }
        let block = OpenBlock { parameter, closing_brace: Span::new(end - 1, end) };
        self.open_blocks.insert(scope, block);
        block
    }

    fn is_declared_within(&self, name: &str, span: Span) -> bool {
        self.bindings.range((name, span.start)..=(name, span.end)).next().is_some()
    }

    fn unused_name(&mut self, stem: &str) -> &'a str {
        loop {
            self.renamed += 1;
            let name = format!("{stem}_{}", self.renamed);
            let is_global = self.entities.scoping.root_unresolved_references().contains_key(name.as_str());
            if !is_global && !self.is_declared_within(&name, Span::new(0, u32::MAX)) {
                return self.nodes.arena.alloc_str(&name);
            }
        }
    }
}
