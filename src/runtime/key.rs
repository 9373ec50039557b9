//! Property keys.

use std::cell::Cell;

use super::error::LONGEST_MESSAGE;
use super::prelude::*;
use super::symbol::SymbolKind;
use crate::heap::{CellPtr, Word};

/// An array index (up to 2^32 - 2), an atom that does not spell one, or a symbol. Equal keys have equal bits.
///
/// The bits are a valid `Value`'s, with an index as an int32. They are kept as a pointer so that a key can be `const`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Key(*const u8);

impl Key {
    pub const MAX_INDEX: u32 = u32::MAX - 1;

    /// `index` must not exceed [`Key::MAX_INDEX`]; [`ToKey`] takes any number.
    #[inline(always)]
    pub const fn index(index: u32) -> Key {
        Key(Value::int(index as i32).bits() as *const u8)
    }

    /// The key for a value that is a symbol or has been interned. An atom that spells an index gives a key that no
    /// object has, so use the result only to look in a cache.
    #[inline(always)]
    pub fn if_interned(value: Value) -> Option<Key> {
        match value.as_string() {
            Some(string) => Some(Key(string.known_atom()?.as_cell().cast())),
            None => value.as_symbol().map(Key::from),
        }
    }

    #[inline(always)]
    pub fn bits(self) -> u64 {
        self.0 as u64
    }

    /// The same bits as a value, for a table that stores keys among values. An index comes out as an int32.
    #[inline(always)]
    pub fn raw(self) -> Value {
        // SAFETY: see the type's comment.
        unsafe { Value::from_bits(self.bits()) }
    }

    #[inline(always)]
    pub fn as_index(self) -> Option<u32> {
        self.raw().as_int().map(|index| index as u32)
    }

    /// The string, for a key that is neither an index nor a symbol.
    #[inline(always)]
    pub fn as_atom(self) -> Option<JsStr> {
        self.raw().as_string()
    }

    #[inline(always)]
    pub fn as_symbol(self) -> Option<Symbol> {
        self.raw().as_symbol()
    }

    pub fn is_private(self) -> bool {
        self.as_symbol().is_some_and(|symbol| symbol.kind() == SymbolKind::Private)
    }

    /// The string or symbol that script sees.
    #[inline]
    pub fn to_value(self, vm: &Vm) -> Value {
        self.as_index().map_or(self.raw(), |index| vm.integer_to_string(index.into()).into())
    }

    /// The key as an error message shows it.
    pub fn describe(self, vm: &Vm) -> String {
        match (self.as_atom(), self.as_symbol()) {
            (Some(atom), _) => atom.substring(vm, 0, atom.len().min(LONGEST_MESSAGE)).to_rust(vm),
            (_, Some(symbol)) => symbol.describe(vm),
            _ => self.as_index().unwrap_or_default().to_string(),
        }
    }
}

impl From<Symbol> for Key {
    #[inline(always)]
    fn from(symbol: Symbol) -> Key {
        Key(CellPtr::from(symbol).cast())
    }
}

impl Word for Key {
    #[inline(always)]
    fn cell(self) -> Option<CellPtr> {
        self.raw().cell()
    }
}

/// The array index that `chars` spell, in the one way that ToString would.
#[inline]
pub fn parse_index(chars: Chars) -> Option<u32> {
    let digit = |unit: u16| unit.checked_sub(b'0'.into()).filter(|&digit| digit <= 9);
    let first = digit(chars.get(0)?)?;
    if chars.len() > 10 || (first == 0 && chars.len() > 1) {
        return None;
    }
    let number = chars.iter().try_fold(0, |number, unit| Some(number * 10 + u64::from(digit(unit)?)))?;
    u32::try_from(number).ok().filter(|&index| index <= Key::MAX_INDEX)
}

/// What can name a property without running script.
pub trait ToKey {
    fn key(self, vm: &Vm) -> Key;
}

impl ToKey for Key {
    #[inline(always)]
    fn key(self, _: &Vm) -> Key {
        self
    }
}

impl ToKey for u64 {
    #[inline]
    fn key(self, vm: &Vm) -> Key {
        if self <= Key::MAX_INDEX.into() { Key::index(self as u32) } else { Value::from(self).primitive_to_key(vm) }
    }
}

impl ToKey for usize {
    #[inline]
    fn key(self, vm: &Vm) -> Key {
        (self as u64).key(vm)
    }
}

impl ToKey for u32 {
    #[inline]
    fn key(self, vm: &Vm) -> Key {
        u64::from(self).key(vm)
    }
}

impl ToKey for JsStr {
    #[inline]
    fn key(self, vm: &Vm) -> Key {
        parse_index(self.chars(vm)).map_or_else(|| Key(self.intern(vm).as_cell().cast()), Key::index)
    }
}

impl ToKey for Chars<'_> {
    #[inline]
    fn key(self, vm: &Vm) -> Key {
        parse_index(self).map_or_else(|| Key(vm.atom(self).as_cell().cast()), Key::index)
    }
}

/// A literal, in ASCII; `"@@iterator"` names a well-known symbol. For other Rust text use `vm.string(text)`.
impl ToKey for &'static str {
    #[inline]
    fn key(self, vm: &Vm) -> Key {
        let entry = &vm.tables.literal_keys.0[(self.as_ptr() as usize ^ self.len()) % LiteralKeys::SIZE];
        match entry.get() {
            (text, key) if std::ptr::eq(text, self) => key,
            _ => {
                let key = keys::named(vm, self);
                entry.set((self, key));
                key
            }
        }
    }
}

/// The keys of the Rust literals used lately, by the literal's address.
pub struct LiteralKeys([Cell<(&'static str, Key)>; LiteralKeys::SIZE]);

impl LiteralKeys {
    const SIZE: usize = 128;

    pub fn new() -> LiteralKeys {
        LiteralKeys([const { Cell::new(("0", Key::index(0))) }; LiteralKeys::SIZE])
    }
}

impl Trace for LiteralKeys {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.iter().for_each(|entry| tracer.visit(entry.get().1));
    }
}

/// The keys that the engine's hot paths use, as constants.
pub mod keys {
    use super::{Chars, JsStr, Key, ToKey, Vm};
    use crate::runtime::string::StaticAtom;
    use crate::runtime::symbol::StaticSymbol;

    macro_rules! atom {
        ($text:expr) => {{
            static ATOM: StaticAtom<{ $text.len() }> = StaticAtom::new(&raw const ATOM, $text.as_bytes());
            ATOM.string()
        }};
    }

    macro_rules! strings {
        ($($name:ident = $text:literal,)*) => {
            /// The same names as strings.
            pub mod strings {
                use super::*;
                $(pub const $name: JsStr = atom!($text);)*
                pub const ALL: &[JsStr] = &[$($name),*];
            }
            // Some names serve only as strings.
            $(#[allow(dead_code)] pub const $name: Key = Key(strings::$name.as_cell().cast());)*
        };
    }

    macro_rules! symbols {
        ($($name:ident = $text:literal,)*) => {
            $(pub const $name: Key = {
                static SYMBOL: StaticSymbol = StaticSymbol::new(atom!(concat!("Symbol.", $text)));
                Key((&raw const SYMBOL).cast())
            };)*
            /// The descriptions of the well-known symbols are atoms too.
            pub const WELL_KNOWN: &[(&str, Key)] = &[$(($text, $name)),*];
        };
    }

    strings! {
        LENGTH = "length", PROTOTYPE = "prototype", CONSTRUCTOR = "constructor", NAME = "name", MESSAGE = "message",
        STACK = "stack", VALUE = "value", DONE = "done", NEXT = "next", RETURN = "return", THROW = "throw",
        THEN = "then", GET = "get", SET = "set", WRITABLE = "writable", ENUMERABLE = "enumerable",
        CONFIGURABLE = "configurable", TO_STRING = "toString", VALUE_OF = "valueOf", TO_JSON = "toJSON",
        CALLEE = "callee", CALLER = "caller", ARGUMENTS = "arguments", LAST_INDEX = "lastIndex", INDEX = "index",
        INPUT = "input", GROUPS = "groups", EXEC = "exec", THIS = "this", DEFAULT = "default",
        UNDEFINED = "undefined", NULL = "null", TRUE = "true", FALSE = "false", OBJECT = "object",
        BOOLEAN = "boolean", NUMBER = "number", STRING = "string", SYMBOL = "symbol", BIGINT = "bigint",
        FUNCTION = "function",
    }

    symbols! {
        SYMBOL_ASYNC_DISPOSE = "asyncDispose", SYMBOL_ASYNC_ITERATOR = "asyncIterator", SYMBOL_DISPOSE = "dispose",
        SYMBOL_HAS_INSTANCE = "hasInstance", SYMBOL_IS_CONCAT_SPREADABLE = "isConcatSpreadable",
        SYMBOL_ITERATOR = "iterator", SYMBOL_MATCH = "match", SYMBOL_MATCH_ALL = "matchAll",
        SYMBOL_METADATA = "metadata",
        SYMBOL_REPLACE = "replace", SYMBOL_SEARCH = "search", SYMBOL_SPECIES = "species", SYMBOL_SPLIT = "split",
        SYMBOL_TO_PRIMITIVE = "toPrimitive", SYMBOL_TO_STRING_TAG = "toStringTag", SYMBOL_UNSCOPABLES = "unscopables",
    }

    /// Every static atom, for an engine's table to start with.
    pub fn static_atoms() -> Vec<JsStr> {
        let descriptions = WELL_KNOWN.iter().filter_map(|(_, key)| key.as_symbol()?.description());
        strings::ALL.iter().copied().chain(descriptions).collect()
    }

    /// The key for a name in one of the engine's own tables: ASCII, with `@@` before a well-known symbol.
    pub fn named(vm: &Vm, name: &str) -> Key {
        let symbol = name.strip_prefix("@@").and_then(|name| WELL_KNOWN.iter().find(|known| known.0 == name));
        symbol.map_or_else(|| Chars::Latin1(name.as_bytes()).key(vm), |known| known.1)
    }
}
