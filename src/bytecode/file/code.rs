//! The compiled code of one unit. Any change to this file changes the fingerprint.
//!
//! It is the bodies of all the functions, and after them the top level. A function names its body by its offset, and
//! the body is decoded and verified on the first call. A body is its nested functions, its code as the compiler made
//! it, and then, unless that is no different, as the optimiser did.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::wire::{Reader, Wire, wire_as, wire_enums, wire_structs, write_bytes};
use crate::bytecode::encoding::Code;
use crate::bytecode::positions::Positions;
use crate::bytecode::*;

/// Where the body of a function that was read from a file lies.
pub struct StoredBody {
    file: Arc<Vec<u8>>,
    /// Where the unit's code starts in the file.
    base: usize,
    offset: usize,
}

impl std::fmt::Debug for StoredBody {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_tuple("StoredBody").field(&self.offset).finish()
    }
}

/// The bodies of a unit, as they are written.
#[derive(Default)]
pub struct Writer {
    bytes: Vec<u8>,
    offsets: FxHashMap<*const Function, usize>,
}

impl Writer {
    /// Writes the bodies of `functions`, each of which must be compiled and come before those nested in it. It gives
    /// `None` if one has a direct `eval` or a check of a type, which need the analysis of the source.
    pub fn new(functions: &[Arc<Function>]) -> Option<Writer> {
        let mut writer = Writer::default();
        for function in functions.iter().rev() {
            let body = function.body.get()?;
            if body.constants.iter().any(|constant| matches!(constant, Constant::Scope(_) | Constant::Check(_))) {
                return None;
            }
            writer.offsets.insert(Arc::as_ptr(function), writer.bytes.len());
            let out = &mut writer.bytes;
            body.functions.len().write(out);
            body.functions.iter().try_for_each(|inner| writer.function(inner))?;
            writer.version(body);
            let optimised = body.optimised.get().and_then(Option::as_deref);
            optimised.is_some().write(&mut writer.bytes);
            optimised.into_iter().for_each(|body| writer.version(body));
        }
        Some(writer)
    }

    fn version(&mut self, body: &Body) {
        let out = &mut self.bytes;
        (body.parameter_count, body.frame_size).write(out);
        body.constants.write(out);
        body.try_ranges.write(out);
        body.code.count.write(out);
        write_bytes(&body.code.bytes, out);
        write_bytes(&body.positions.0, out);
    }

    fn function(&mut self, function: &Arc<Function>) -> Option<()> {
        let out = &mut self.bytes;
        function.name.write(out);
        ((function.kind, function.coroutine), (function.strict, function.length)).write(out);
        function.span.write(out);
        self.offsets.get(&Arc::as_ptr(function))?.write(out);
        Some(())
    }

    /// Adds what `top_level` writes, and then its offset, by which it is found.
    fn finish(mut self, top_level: impl FnOnce(&mut Writer) -> Option<()>) -> Option<Vec<u8>> {
        let offset = self.bytes.len() as u64;
        top_level(&mut self)?;
        self.bytes.extend(offset.to_le_bytes());
        Some(self.bytes)
    }

    pub fn script(self, script: &Arc<Function>) -> Option<Vec<u8>> {
        self.finish(|writer| writer.function(script))
    }

    pub fn module(self, module: &StoredModule) -> Option<Vec<u8>> {
        self.finish(|writer| {
            let out = &mut writer.bytes;
            ((module.context_size, module.context_defined), module.record_slot).write(out);
            module.requests.write(out);
            module.imports.write(out);
            module.exports.write(out);
            module.star_exports.write(out);
            writer.function(&module.hoist).and(writer.function(&module.body))
        })
    }
}

/// Reads the functions of one unit.
pub struct Loader<'a> {
    reader: Reader<'a>,
    file: &'a Arc<Vec<u8>>,
    base: usize,
    source: &'a Arc<Source>,
}

impl<'a> Loader<'a> {
    /// Starts at the top level of the unit whose code is `code`.
    pub fn new(file: &'a Arc<Vec<u8>>, code: Range<usize>, source: &'a Arc<Source>) -> Option<Loader<'a>> {
        let offset = u64::from_le_bytes(*file.get(code.clone())?.last_chunk()?);
        Some(Loader {
            reader: Reader::new(file, code.start.checked_add(offset as usize)?),
            file,
            base: code.start,
            source,
        })
    }

    pub fn function(&mut self) -> Option<Arc<Function>> {
        let name = self.reader.read()?;
        let ((kind, coroutine), (strict, length)) = self.reader.read()?;
        let (span, offset) = self.reader.read()?;
        let deferred = Some(Deferred::Stored(StoredBody { file: Arc::clone(self.file), base: self.base, offset }));
        let (source, body) = (Arc::clone(self.source), OnceLock::new());
        Some(Arc::new(Function { name, kind, coroutine, strict, length, source, span, body, deferred }))
    }

    fn version(&mut self, functions: Box<[Arc<Function>]>) -> Option<Body> {
        let ((parameter_count, frame_size), (constants, try_ranges)) = self.reader.read()?;
        // What the rest says is asked only of a body that has yet to be optimised.
        let code = Code { count: self.reader.read()?, bytes: self.reader.bytes()?.into(), ..Code::default() };
        let (positions, optimised) = (Positions(self.reader.bytes()?.into()), OnceLock::new());
        Some(Body { parameter_count, frame_size, constants, functions, try_ranges, optimised, code, positions })
            .filter(|body| verify(body).is_ok())
    }

    pub fn module(&mut self) -> Option<StoredModule> {
        let ((context_size, context_defined), record_slot) = self.reader.read()?;
        let ((requests, imports), (exports, star_exports)) = self.reader.read()?;
        let (hoist, body) = (self.function()?, self.function()?);
        Some(StoredModule {
            context_size,
            context_defined,
            record_slot,
            hoist,
            body,
            requests,
            imports,
            exports,
            star_exports,
        })
    }
}

impl StoredBody {
    /// The body, unless it is damaged.
    pub fn load(&self, source: &Arc<Source>) -> Option<Body> {
        let mut reader = Reader::new(&self.file, self.base.checked_add(self.offset)?);
        let count = reader.read::<usize>()?;
        let mut loader = Loader { reader, file: &self.file, base: self.base, source };
        let functions = (0..count).map(|_| loader.function()).collect::<Option<_>>()?;
        let body = loader.version(functions)?;
        let optimised =
            if loader.reader.read()? { Some(Arc::new(loader.version(body.functions.clone())?)) } else { None };
        body.optimised.get_or_init(|| optimised);
        Some(body)
    }
}

impl Wire for Text {
    fn write(&self, out: &mut Vec<u8>) {
        matches!(self, Text::Utf16(_)).write(out);
        match self {
            Text::Latin1(bytes) => write_bytes(bytes, out),
            Text::Utf16(units) => units.write(out),
        }
    }

    fn read(reader: &mut Reader) -> Option<Text> {
        Some(if reader.read()? { Text::Utf16(reader.read()?) } else { Text::Latin1(reader.bytes()?.into()) })
    }
}

wire_as! {
    Label as u32: |label| label.0, |index| Some(Label(index));
    BigInt as Vec<u8>: BigInt::to_signed_bytes_le, |bytes| Some(BigInt::from_signed_bytes_le(&bytes));
}

wire_structs! {
    TryRange { start, end, handler }
    Declarations { vars, functions, block_functions, lets, consts, deletable }
    ModuleRequest { specifier, attributes, phase }
    Import { request, name, slot, position }
    Export { name, source, position }
}

wire_enums! {
    FunctionKind {
        0 => TopLevel {}, 1 => Ordinary {}, 2 => Arrow {}, 3 => Method {}, 4 => BaseConstructor {},
        5 => DerivedConstructor {}
    }
    CoroutineKind { 0 => Generator {}, 1 => Async {}, 2 => AsyncGenerator {} }
    Phase { 0 => Evaluation {}, 1 => Defer {}, 2 => Source {} }
    ImportName { 0 => Named { 0: name }, 1 => Namespace {} }
    ExportSource { 0 => Local { 0: slot }, 1 => Indirect { request: request, name: name } }
    Constant {
        0 => Undefined {}, 1 => Null {}, 2 => Bool { 0: truth }, 3 => Hole {}, 4 => Number { 0: number },
        5 => String { 0: text }, 6 => BigInt { 0: number }, 7 => Values { 0: values }, 8 => Template { 0: strings },
        9 => Slots { 0: slots }, 10 => Declarations { 0: names }
    }
}
