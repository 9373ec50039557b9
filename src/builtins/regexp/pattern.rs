//! A source with its flags and its compiled form, which any number of RegExp objects share.

use crate::regexp::{Automaton, Flags, Regex};
use crate::runtime::prelude::*;
use crate::runtime::realm::RealmLocal;
use crate::runtime::recent::ByUse;

pub struct Pattern {
    pub source: JsStr,
    pub flags: Flags,
    compiled: Field<Option<Gc<Compiled>>>,
}
trace_fields!(Pattern { source, compiled });

pub struct Compiled {
    pub regex: Regex,
    pub automaton: Automaton,
    /// The key for each of the regex's group names, if it has any.
    names: Option<List<Key>>,
}

impl Trace for Compiled {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(self.names);
        tracer.add_external(self.regex.heap_bytes() + self.automaton.heap_bytes());
    }
}

/// The patterns that were made lately, by their interned source.
static CACHE: RealmLocal<ByUse<(JsStr, Flags), Pattern, 2048>> = RealmLocal::new();

impl Pattern {
    /// The pattern for a source that may yet fail to compile.
    #[inline(never)]
    pub fn unchecked(vm: &Vm, source: JsStr, flags: JsStr) -> JsResult<Gc<Pattern>> {
        let flags = Flags::parse(flags.chars(vm)).ok_or_else(|| {
            vm.syntax_error(format!("Invalid flags supplied to RegExp constructor '{}'", flags.to_rust(vm)))
        })?;
        let source = source.intern(vm);
        let cache = CACHE.get(vm);
        Ok(cache.find(&(source, flags)).unwrap_or_else(|| {
            let pattern = vm.heap.alloc(Pattern { source, flags, compiled: Field::new(None) });
            cache.insert((source, flags), pattern);
            pattern
        }))
    }

    /// The conversions and checks of RegExpInitialize (ECMA-262, sec-regexpinitialize).
    pub fn from_values(vm: &mut Vm, source: Value, flags: Value) -> JsResult<Gc<Pattern>> {
        let mut text = |value: Value| value.defined().map_or(Ok(JsStr::EMPTY), |value| value.to_string(vm));
        let (source, flags) = (text(source)?, text(flags)?);
        let pattern = Pattern::unchecked(vm, source, flags)?;
        pattern.compiled(vm).map(|_| pattern)
    }
}

impl Gc<Pattern> {
    #[inline]
    pub fn compiled(self, vm: &Vm) -> JsResult<Gc<Compiled>> {
        self.compiled.get().map_or_else(|| self.compile(vm), Ok)
    }

    #[cold]
    fn compile(self, vm: &Vm) -> JsResult<Gc<Compiled>> {
        if !vm.system_would_grant(Regex::bytes_to_compile(self.source.chars(vm))) {
            return Err(vm.range_error("There is not enough memory to compile this regular expression"));
        }
        let regex = Regex::compile(self.source.chars(vm), self.flags).map_err(|message| vm.syntax_error(message))?;
        let keys = regex.group_names().iter().map(|group| vm.string(&group.name).key(vm));
        let names = (keys.len() > 0).then(|| List::from_iter(vm, keys));
        vm.heap.note_allocated(regex.heap_bytes());
        let compiled = vm.heap.alloc(Compiled { regex, automaton: Automaton::default(), names });
        self.compiled.set(self, Some(compiled));
        Ok(compiled)
    }
}

impl Compiled {
    /// The `groups` of a match that has these `values`, one for each capture; `undefined` if no group has a name.
    #[inline]
    pub fn groups_object(&self, vm: &Vm, values: &[Value]) -> Value {
        let Some(names) = self.names else { return Value::UNDEFINED };
        let object = vm.new_object_with_prototype(None);
        for (key, name) in names.iter().zip(self.regex.group_names()) {
            let value = name.groups.iter().find_map(|&group| values.get(group as usize)?.defined());
            object.add(vm, key, value.unwrap_or(Value::UNDEFINED), Attributes::ALL);
        }
        object.into()
    }

    /// The captures that bear a name.
    pub fn groups_named(&self, name: Chars) -> impl Iterator<Item = usize> {
        let found = self.regex.group_names().iter().find(|group| name.eq_str(&group.name));
        found.into_iter().flat_map(|name| &name.groups).map(|&group| group as usize)
    }
}
