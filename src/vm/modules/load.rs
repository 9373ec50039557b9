//! Loading: from a request to a module, and from a module to its whole graph.
//!
//! Each realm has a promise for each module that has been asked for, so a module is fetched once however many want it,
//! and a loader may take as long as it likes. A graph grows by reactions to those promises, and so without recursion.

use std::cell::{Cell, RefCell};
use std::io;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::failure::Asker;
use super::{Module, Status};
use crate::bytecode::{ErrorKind, ModuleRequest, Phase, StoredModule, Text};
use crate::heap::{CellPtr, barrier};
use crate::runtime::prelude::*;
use crate::runtime::promise::{Outcome, Promise, Reaction};
use crate::runtime::realm::{Realm, RealmLocal};
use crate::vm::Root;

/// The host's part in loading.
pub trait Loader {
    /// The name of the module that `specifier` means in the source named `referrer`.
    fn resolve(&self, specifier: &str, referrer: &str) -> io::Result<String>;

    /// Has [`Fetch::answer`] called, now or in any later entry to the engine.
    fn fetch(&self, vm: &mut Vm, fetch: Fetch) -> JsResult<()>;

    /// Compiles a text that has been fetched, or throws an error of `realm`.
    fn compile(&self, vm: &Vm, realm: Gc<Realm>, name: &str, text: String) -> JsResult<Arc<StoredModule>>;

    /// HostGetImportMetaProperties.
    fn import_meta(&self, name: &str) -> Vec<(String, String)>;
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Format {
    JavaScript,
    Json,
    Text,
    Bytes,
    /// A module that the embedder has made, and that has only a source object.
    SourceObject,
}

/// What a loader answers a [`Fetch`] with.
pub enum Content {
    Source(String),
    Bytes(Vec<u8>),
}

/// What makes two requests be for the same module.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Identity {
    name: String,
    format: Format,
}

/// A realm's promise for each module that has been asked for. A fetch that failed is forgotten, so that it can be tried
/// again.
#[derive(Default)]
struct Registry(RefCell<FxHashMap<Identity, Promise>>);

impl Trace for Registry {
    fn trace(&self, tracer: &mut Tracer) {
        for &promise in self.0.borrow().values() {
            tracer.visit(promise);
        }
    }
}

static REGISTRY: RealmLocal<Registry> = RealmLocal::new();

/// Puts a new promise for a module in the realm's registry.
fn register_promise(vm: &Vm, realm: Gc<Realm>, identity: Identity) -> Promise {
    let registry = REGISTRY.of(vm, realm);
    let promise = Promise::new(vm);
    registry.0.borrow_mut().insert(identity, promise);
    barrier::touch(registry);
    promise
}

/// Puts a compiled module in the registry, where it replaces any module of the same name.
pub(super) fn register(vm: &Vm, stored: Arc<StoredModule>) -> Promise {
    let identity = Identity { name: stored.body.source.name.clone(), format: Format::JavaScript };
    let promise = register_promise(vm, vm.realm(), identity);
    let module = vm.instrument_module(stored).map(|stored| Module::from_code(vm, vm.realm(), stored).into());
    promise.settle(vm, module.map_err(|_| vm.take_exception()));
    promise
}

/// Whether the current realm has an ECMAScript module of this name, other than one that has been generated.
#[cfg(feature = "node")]
pub fn is_module(vm: &Vm, name: &str) -> bool {
    let identity = Identity { name: name.to_owned(), format: Format::JavaScript };
    let fetched = REGISTRY.get(vm).0.borrow().get(&identity).and_then(|promise| promise.outcome()?.ok());
    let module = fetched.and_then(Value::as_gc::<Module>);
    module.is_some_and(|module| module.stored.as_ref().is_some_and(|stored| !stored.body.source.is_generated()))
}

/// A request to the loader for a module's text. It holds no bare pointer into the heap, so it can be kept anywhere.
pub struct Fetch {
    identity: Identity,
    asker: Asker,
    loader: Rc<dyn Loader>,
    realm: Root,
    promise: Root,
}

impl Fetch {
    pub fn name(&self) -> &str {
        &self.identity.name
    }

    /// Whether the answer is to be the bytes of the file as they are.
    pub fn wants_bytes(&self) -> bool {
        matches!(self.identity.format, Format::Text | Format::Bytes)
    }

    /// Compiles the module's text, and queues the jobs of whatever waits for it. Only a termination makes it fail.
    pub fn answer(self, vm: &mut Vm, content: io::Result<Content>) -> JsResult<()> {
        let Some(realm) = self.realm.get(vm).and_then(Value::as_gc) else { return Ok(()) };
        let Some(promise) = self.promise.get(vm).and_then(Value::as_promise) else { return Ok(()) };
        let module = match content {
            Ok(Content::Source(text)) => self.parse(vm, realm, text),
            Ok(Content::Bytes(bytes)) if self.identity.format == Format::Text => {
                vm.reserve(bytes.len()).and_then(|()| Module::from_text(vm, realm, &bytes))
            }
            Ok(Content::Bytes(bytes)) => Module::from_bytes(vm, realm, bytes),
            Err(error) => Err(self.asker.fail(vm, realm, &error)),
        };
        let module = module.map(Value::from);
        if module.is_err() {
            REGISTRY.of(vm, realm).0.borrow_mut().remove(&self.identity);
        }
        promise.settle(vm, vm.completion(module)?);
        Ok(())
    }

    fn parse(&self, vm: &mut Vm, realm: Gc<Realm>, text: String) -> JsResult<Gc<Module>> {
        vm.reserve(text.len())?;
        if self.identity.format == Format::Json {
            return Module::from_json(vm, realm, self.name(), &text);
        }
        // A loader may have made JavaScript of a JSON file, and then it starts in another way.
        if self.name().ends_with(".json") && text.trim_start().starts_with(['{', '[', '"']) {
            let reason = "JSON needs an attribute: add `with { type: \"json\" }` to the import";
            return Err(self.asker.refuse(vm, realm, ErrorKind::Syntax, reason, Some("ERR_IMPORT_ATTRIBUTE_MISSING")));
        }
        let stored = vm.instrument_module(self.loader.compile(vm, realm, self.name(), text)?)?;
        vm.note_compiled(&stored.body.source, 0);
        Ok(Module::from_code(vm, realm, stored))
    }
}

/// AllImportAttributesSupported (ECMA-262, sec-AllImportAttributesSupported), as an error of this `kind` if not.
pub(super) fn check_attributes(vm: &Vm, realm: Gc<Realm>, request: &ModuleRequest, kind: ErrorKind) -> JsResult<()> {
    match request.attributes.iter().find(|(key, _)| *key != Text::from("type")) {
        Some((key, _)) => Err(vm.error_in(realm, kind, &format!("The import attribute '{key}' is not supported"))),
        None => Ok(()),
    }
}

/// Asks for the module that the request at `index` in `importer` names.
pub(super) fn declared_import(
    vm: &mut Vm,
    realm: Gc<Realm>,
    importer: &StoredModule,
    index: usize,
) -> JsResult<Promise> {
    let request = &importer.requests[index];
    let source = &importer.body.source;
    check_attributes(vm, realm, request, ErrorKind::Syntax)?;
    let specifier = request.specifier.to_string();
    let asker = Asker { specifier, referrer: source.name.clone(), declared_in: Some(Arc::clone(source)) };
    imported_module(vm, realm, request, asker)
}

fn loader(vm: &Vm, realm: Gc<Realm>, asker: &Asker) -> JsResult<Rc<dyn Loader>> {
    let refuse = || asker.refuse(vm, realm, ErrorKind::Error, "the engine has no module loader", None);
    vm.modules.loader.clone().ok_or_else(refuse)
}

/// HostLoadImportedModule (ECMA-262, sec-HostLoadImportedModule), for a request whose attributes have been checked.
pub(super) fn imported_module(
    vm: &mut Vm,
    realm: Gc<Realm>,
    request: &ModuleRequest,
    asker: Asker,
) -> JsResult<Promise> {
    if request.phase == Phase::Source
        && let Some(provided) = provided_source(vm, realm, &asker.specifier)
    {
        return Ok(provided);
    }
    let format = match request.module_type().as_deref() {
        None => Format::JavaScript,
        Some("json") => Format::Json,
        Some("text") => Format::Text,
        Some("bytes") => Format::Bytes,
        Some(other) => {
            let reason = format!("the type '{other}' is not supported");
            return Err(asker.refuse(vm, realm, ErrorKind::Type, &reason, Some("ERR_IMPORT_ATTRIBUTE_UNSUPPORTED")));
        }
    };
    let loader = loader(vm, realm, &asker)?;
    let name = vm.call_out(|| loader.resolve(&asker.specifier, &asker.referrer))?;
    let name = name.map_err(|error| asker.fail(vm, realm, &error))?;
    fetch(vm, realm, name, format, asker)
}

/// The promise of a module whose source object the embedder has for `specifier`, if it has one.
fn provided_source(vm: &Vm, realm: Gc<Realm>, specifier: &str) -> Option<Promise> {
    let identity = Identity { name: specifier.to_owned(), format: Format::SourceObject };
    if let Some(&known) = REGISTRY.of(vm, realm).0.borrow().get(&identity) {
        return Some(known);
    }
    let source = vm.embedder()?.module_source(vm, realm, specifier)?;
    let promise = register_promise(vm, realm, identity);
    promise.settle(vm, Ok(Module::from_source_object(vm, realm, source).into()));
    Some(promise)
}

/// The promise of the module with this resolved name, which is fetched unless it has been asked for before.
pub(super) fn fetch(vm: &mut Vm, realm: Gc<Realm>, name: String, format: Format, asker: Asker) -> JsResult<Promise> {
    let identity = Identity { name, format };
    if let Some(&known) = REGISTRY.of(vm, realm).0.borrow().get(&identity) {
        return Ok(known);
    }
    let loader = loader(vm, realm, &asker)?;
    let promise = register_promise(vm, realm, identity.clone());
    let fetch = Fetch {
        identity,
        asker,
        loader: Rc::clone(&loader),
        realm: vm.root(realm.into()),
        promise: vm.root(promise.into()),
    };
    loader.fetch(vm, fetch)?;
    Ok(promise)
}

/// A GraphLoadingState Record.
struct Graph {
    root: Gc<Module>,
    promise: Promise,
    /// How many requests have not been answered. One that fails is never counted off.
    pending: Cell<usize>,
    /// The modules whose requests have been made. They are reachable from `root`, which keeps them alive.
    visited: RefCell<FxHashSet<CellPtr>>,
}
trace_fields!(Graph { root, promise });

/// LoadRequestedModules (ECMA-262, sec-LoadRequestedModules), which fulfils `promise` with `root`.
pub(super) fn requested_modules(vm: &mut Vm, root: Gc<Module>, promise: Promise) -> JsResult<()> {
    let graph = vm.heap.alloc(Graph { root, promise, pending: Cell::new(1), visited: RefCell::default() });
    graph.visit(vm, root)
}

impl Gc<Graph> {
    /// InnerModuleLoading (ECMA-262, sec-InnerModuleLoading): makes the requests of `module`, and counts off the
    /// request that `module` answered.
    fn visit(self, vm: &mut Vm, module: Gc<Module>) -> JsResult<()> {
        let is_new = module.status.get() == Status::Unlinked && self.visited.borrow_mut().insert(module.into());
        if is_new && let Some(stored) = &module.stored {
            for index in 0..stored.requests.len() {
                let fetched = declared_import(vm, module.realm, stored, index)?;
                fetched.subscribe(
                    vm,
                    Reaction { run: finish_loading, data: [self.into(), module.into(), Value::int(index as i32)] },
                );
                self.pending.update(|pending| pending + 1);
            }
        }
        self.count_off(vm);
        Ok(())
    }

    fn count_off(self, vm: &Vm) {
        self.pending.update(|pending| pending - 1);
        if self.pending.get() == 0 {
            self.promise.settle(vm, Ok(self.root.into()));
        }
    }
}

/// FinishLoadingImportedModule and ContinueModuleLoading (ECMA-262, sec-ContinueModuleLoading)
fn finish_loading(vm: &mut Vm, [graph, importer, index]: [Value; 3], fetched: Outcome) -> JsResult<()> {
    let Some(graph) = graph.as_gc::<Graph>() else { return Ok(()) };
    let Some(importer) = importer.as_gc::<Module>() else { return Ok(()) };
    let Some(index) = index.as_int() else { return Ok(()) };
    // Another request has failed, so the rest of the graph is not wanted.
    if graph.promise.outcome().is_some() {
        return Ok(());
    }
    let Some(module) = fetched.ok().and_then(Value::as_gc::<Module>) else {
        graph.promise.settle(vm, fetched);
        return Ok(());
    };
    // The first answer to a request stands, whatever the loader says later.
    let module = importer.dependency(index as usize).unwrap_or(module);
    importer.dependencies.set(index as usize, module.into());
    if importer.phase(index as usize) == Phase::Source {
        graph.count_off(vm);
        return Ok(());
    }
    graph.promise.reject_on_throw(vm, |vm| graph.visit(vm, module))
}
