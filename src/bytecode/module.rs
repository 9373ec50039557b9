//! A stored module: its code, and the tables by which the runtime links it to others.

use std::sync::Arc;

use super::{Function, Phase, Text};

/// To run a module, the runtime makes a context with no parent, fills `record_slot` and the slots of the `imports`,
/// and calls closures of `hoist` (when it links) and of `body` (when it evaluates) over that context, with an
/// `undefined` receiver.
#[derive(Debug)]
pub struct StoredModule {
    /// The `size` of the module's context, as for `NewContext`.
    pub context_size: u32,
    /// How many of its first slots start as `undefined`. The rest start as the hole.
    pub context_defined: u32,
    /// The slot for any value by which the runtime knows the module. `LoadImportMeta` is given it.
    pub record_slot: u32,
    /// Creates the functions that the module declares. It runs no script.
    pub hoist: Arc<Function>,
    /// An async function if the module has a top-level `await`.
    pub body: Arc<Function>,
    /// In source order, without repeats. Imports and exports refer to them by index.
    pub requests: Vec<ModuleRequest>,
    pub imports: Vec<Import>,
    pub exports: Vec<Export>,
    /// The requests of `export * from`.
    pub star_exports: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ModuleRequest {
    pub specifier: Text,
    /// Keys and values, sorted by key.
    pub attributes: Vec<(Text, Text)>,
    pub phase: Phase,
}

impl ModuleRequest {
    /// The value of its `type` attribute.
    pub fn module_type(&self) -> Option<String> {
        self.attributes.iter().find(|(key, _)| *key == Text::from("type")).map(|(_, value)| value.to_string())
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ImportName {
    Named(Text),
    /// The module as a whole: its namespace, its deferred namespace or its source, as the request's phase has it.
    Namespace,
}

#[derive(Clone, Debug)]
pub struct Import {
    pub request: usize,
    pub name: ImportName,
    /// Holds the reference that `LoadImport` follows; for `import * as`, the namespace object itself.
    pub slot: u32,
    /// The byte offset to report if the import cannot be resolved.
    pub position: u32,
}

#[derive(Clone, Debug)]
pub struct Export {
    pub name: Text,
    pub source: ExportSource,
    pub position: u32,
}

#[derive(Clone, Debug)]
pub enum ExportSource {
    /// A slot of the module's context, which holds the hole during the binding's dead zone.
    Local(u32),
    /// `export { name } from`, `export * as name from`, or the export of an imported binding.
    Indirect { request: usize, name: ImportName },
}
