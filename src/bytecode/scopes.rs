//! The scopes, variables and functions of one source: all that outlives its syntax tree.
//!
//! The analysis fills a table once, and it never changes after. Entries are found by name and by source position, so
//! a function that is parsed again, or the code of a direct `eval`, compiles against the same layout.

use std::fmt;
use std::ops::{Index, IndexMut, Range};
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::{Constant, CoroutineKind, FunctionKind, NameId, Names};

/// The names of the hidden variables. A private name `#x` is one too.
pub mod hidden {
    pub const THIS: &str = "%this";
    pub const NEW_TARGET: &str = "%new.target";
    /// The running derived constructor, whose prototype `super()` calls.
    pub const CALLEE: &str = "%callee";
    /// The home object of a class's instance members, or of an object literal's methods.
    pub const HOME: &str = "%home";
    pub const STATIC_HOME: &str = "%static home";
    /// The private name that marks the objects which have a class's private methods.
    pub const BRAND: &str = "%brand";
    pub const STATIC_BRAND: &str = "%static brand";
    /// The closure that gives an instance its brand and fields.
    pub const FIELDS: &str = "%fields";
    /// The object of a `with`, or the one that holds the `var`s of a sloppy direct `eval`.
    pub const OBJECT: &str = "%object";
    pub const MODULE: &str = "%module";
    /// What `export default` binds when it has no name.
    pub const DEFAULT: &str = "%default";

    /// Those that a scope other than a class's body can have, and that the code of a direct `eval` can need.
    pub const OUTSIDE_CLASSES: [&str; 6] = [THIS, NEW_TARGET, CALLEE, HOME, OBJECT, MODULE];

    pub fn brand(is_static: bool) -> &'static str {
        if is_static { STATIC_BRAND } else { BRAND }
    }

    /// The value of the computed key of the class's element number `index`.
    pub fn field_key(index: usize) -> String {
        format!("%key {index}")
    }

    /// The record of a class that has decorators.
    pub const DECORATED_CLASS: &str = "%decorated";

    /// The record of the class's element number `index`, if that has decorators.
    pub fn decorated_element(index: usize) -> String {
        format!("%decorated {index}")
    }

    /// The private name under which the `accessor` that is element number `index` keeps its value.
    pub fn accessor_storage(index: usize) -> String {
        format!("#accessor storage {index}")
    }

    /// A private field's name, or a private method or getter itself.
    pub fn private(name: &str) -> String {
        format!("#{name}")
    }

    pub fn private_setter(name: &str) -> String {
        format!("#{name}=")
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ScopeKind {
    Script,
    Module,
    Eval,
    /// Holds the name of a function expression.
    FunctionName,
    /// Holds the parameters, and the body's declarations unless there is a `Body`.
    Function,
    /// The body of a function whose parameters contain expressions, or a static block.
    Body,
    Block,
    Catch,
    With,
    /// The head of `for (let ...; ; )`, whose context is copied for each turn.
    Loop,
    /// The names of a `for-in` or `for-of`, as its subject sees them: never initialised.
    LoopSubject,
    ClassName,
    ClassBody,
    /// An object literal that has methods.
    Object,
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct ScopeFlags: u8 {
        /// Keeps the `var`s declared in it and below it. Where no scope does, they are globals.
        const HOLDS_VARS = 1;
        /// Has a `hidden::OBJECT`, which is searched for any name that the scope does not declare.
        const DYNAMIC = 2;
        /// May be entered several times for one entry of its parent.
        const REPEATS = 4;
        const SEEN_BY_EVAL = 8;
    }
}

#[derive(Clone, Debug)]
pub struct Scope {
    pub kind: ScopeKind,
    pub flags: ScopeFlags,
    pub parent: Option<ScopeId>,
    pub function: FunctionIndex,
    /// The source position by which the scope is found.
    pub start: u32,
    pub variables: SmallVec<[VariableId; 4]>,
    /// The scope whose context holds this scope's captured variables: itself, or one around it.
    pub host: Option<ScopeId>,
    /// The slots of the scope's own context, and how many of the first of them start as `undefined`.
    pub context_size: u32,
    pub context_defined: u32,
    /// The length of the context chain inside this scope.
    pub level: u32,
    /// A bit for each declared name, which spares most lookups that would fail.
    filter: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VariableKind {
    Var,
    /// Declared with `function` at the top of a function or script.
    Function,
    Parameter,
    Arguments,
    /// A `let`, a class declaration, or a name in a `catch` pattern.
    Let,
    /// A `const`, a `using`, the inner name of a class, or an imported namespace.
    Const,
    /// Declared with `function` in a block, or at the top of a module.
    BlockFunction,
    /// The parameter of a `catch`, when it is a plain name.
    CatchParameter,
    /// The name of a function expression: immutable, but silently so in sloppy code.
    FunctionName,
    Import,
    Hidden,
    PrivateField,
    PrivateMethod,
    PrivateGetter,
    /// A private accessor that has no getter.
    PrivateSetter,
}

impl VariableKind {
    /// Whether a `var` of the same name may not be hoisted through its scope.
    pub fn is_lexical(self) -> bool {
        matches!(self, VariableKind::Let | VariableKind::Const | VariableKind::BlockFunction | VariableKind::Import)
    }

    pub fn is_mutable(self) -> bool {
        !matches!(self, VariableKind::Const | VariableKind::FunctionName | VariableKind::Import)
    }
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct VariableFlags: u16 {
        /// Needs storage.
        const USED = 1;
        /// Needs a context slot.
        const CAPTURED = 1 << 1;
        const ASSIGNED = 1 << 2;
        /// Assigned by code other than its own function's: a closure, an `eval` or a mapped `arguments`.
        const ASSIGNED_ELSEWHERE = 1 << 3;
        const HAS_DEAD_ZONE = 1 << 4;
        /// May be used before it gets a value, so it must start as `undefined` or the hole.
        const USED_EARLY = 1 << 5;
        /// Initialised before any closure of its scope can be called.
        const READY_FOR_CLOSURES = 1 << 6;
        /// A function in a block that may be declared again, and that Annex B may also make a `var`.
        const SLOPPY_FUNCTION = 1 << 7;
        /// Such a function that Annex B does make a `var`, or a `var` that exists only for that reason.
        const ANNEX_B = 1 << 8;
        /// A static private member.
        const STATIC = 1 << 9;
    }
}

/// Where a variable's value is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// Nowhere, as nothing needs it.
    Unused,
    Register,
    /// A slot in the context of its scope's host.
    Slot(u32),
    /// A lexical declaration at the top of a script.
    Global,
    /// A `var` or function that a script or sloppy `eval` adds to a scope around it. Lookups pass it by.
    Outside,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: NameId,
    pub scope: ScopeId,
    pub kind: VariableKind,
    pub flags: VariableFlags,
    pub place: Place,
    /// The source positions that can be reached only after the variable has been given a value.
    pub ready: Range<u32>,
    /// The value of a `const` that is known at compile time.
    pub constant: Option<Box<Constant>>,
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct FunctionFlags: u16 {
        const STRICT = 1;
        /// Compiled together with the function around it.
        const EAGER = 1 << 1;
        /// An arrow function or a direct `eval`: `this`, `new.target`, `super` and `arguments` come from outside.
        const LEXICAL_THIS = 1 << 2;
        const SIMPLE_PARAMETERS = 1 << 3;
        /// Has a `ScopeKind::Body` apart from its parameters.
        const SEPARATE_BODY = 1 << 4;
        /// Uses `arguments` for more than reading its length and elements.
        const ARGUMENTS_ESCAPE = 1 << 5;
        const MAPS_ARGUMENTS = 1 << 6;
        /// A member of a class that has no decorators, so that nothing can call it before the class has its name.
        const CLASS_MEMBER = 1 << 7;
        const STATIC = 1 << 8;
        /// Runs a class's field initialisers and static blocks.
        const INITIALIZER = 1 << 9;
    }
}

#[derive(Clone, Debug)]
pub struct FunctionInfo {
    pub kind: FunctionKind,
    pub coroutine: Option<CoroutineKind>,
    pub flags: FunctionFlags,
    /// The scope that its closures capture.
    pub outer: Option<ScopeId>,
    /// The scope of its parameters and hidden variables.
    pub scope: ScopeId,
    /// The source position at which its closure is made: for a declaration, the start of its scope.
    pub created_at: u32,
    /// The text to parse again: an arrow function whole, and any other from its parameters on.
    pub text: Range<u32>,
    /// The text between the braces of its body, if it has them.
    pub statements: Range<u32>,
    /// The first function after those nested in this one.
    pub next: FunctionIndex,
}

impl FunctionInfo {
    /// The hidden variable, in the `outer` scope of a method, that holds its home object.
    pub fn home(&self) -> &'static str {
        if self.flags.contains(FunctionFlags::STATIC) { hidden::STATIC_HOME } else { hidden::HOME }
    }
}

#[derive(Default)]
pub struct ScopeTable {
    pub names: Names,
    /// A scope comes after its parent, and a function after the one around it.
    pub scopes: Vec<Scope>,
    pub variables: Vec<Variable>,
    pub functions: Vec<FunctionInfo>,
    /// The position of each assignment that a function makes to a variable of its own, sorted.
    pub writes: Vec<(VariableId, u32)>,
    /// The source's own top level. In a direct `eval`, copies of the functions around it come first.
    pub top_level: FunctionIndex,
    pub is_module: bool,
    pub call_targets: CallTargets,
    /// The long literals that hold only data, in order. No tree has what is between their brackets.
    pub data_literals: Vec<Range<u32>>,
    pub measure: Measure,
    /// The variables of each scope that has more than `MOST_SCANNED`.
    by_name: FxHashMap<(ScopeId, NameId), VariableId>,
    by_position: FxHashMap<(ScopeKind, u32), ScopeId>,
}

/// How much a source takes to parse. No function in it takes more.
#[derive(Clone, Copy, Debug, Default)]
pub struct Measure {
    /// No recursion of the parser, and no way down the tree, is longer than this.
    pub steps: usize,
    /// About how many tokens there are. A function counts as several more, since it takes much more memory.
    pub tokens: usize,
}

/// The calls that a source assigns to (`f() = 1`), which Annex B allows until they run and the parser does not.
#[derive(Clone, Debug, Default)]
pub struct CallTargets {
    /// The source with each of them spelled as a member expression of the same length: `f._` or `f[x]`. The keywords
    /// that the parser misreads are respelled in it too.
    pub respelled: Option<String>,
    /// Where each of them ends.
    pub ends: Vec<u32>,
}

/// The place of a direct `eval`.
#[derive(Clone, Debug)]
pub struct EvalScope {
    pub table: Arc<ScopeTable>,
    pub scope: ScopeId,
    pub strict: bool,
}

macro_rules! table_indices {
    ($($id:ident => $field:ident: $entry:ty),*) => {$(
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $id(pub u32);

        impl Index<$id> for ScopeTable {
            type Output = $entry;

            fn index(&self, id: $id) -> &$entry {
                &self.$field[id.0 as usize]
            }
        }

        impl IndexMut<$id> for ScopeTable {
            fn index_mut(&mut self, id: $id) -> &mut $entry {
                &mut self.$field[id.0 as usize]
            }
        }
    )*};
}

table_indices!(ScopeId => scopes: Scope, VariableId => variables: Variable, FunctionIndex => functions: FunctionInfo);

impl fmt::Debug for ScopeTable {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("ScopeTable").field("scopes", &self.scopes.len()).finish_non_exhaustive()
    }
}

fn filter_bit(name: NameId) -> u64 {
    1 << (name.0 % u64::BITS)
}

/// A scope with no more variables than this is searched one by one.
const MOST_SCANNED: usize = 8;

impl ScopeTable {
    /// An empty table, with room for what a source of `length` bytes is likely to have.
    pub fn for_source_of(length: usize) -> ScopeTable {
        let functions = length.min(256 << 10) / 128;
        ScopeTable {
            names: Names::with_capacity(functions),
            scopes: Vec::with_capacity(functions),
            variables: Vec::with_capacity(3 * functions),
            functions: Vec::with_capacity(functions),
            by_position: FxHashMap::with_capacity_and_hasher(functions, FxBuildHasher),
            ..ScopeTable::default()
        }
    }

    pub fn add_scope(
        &mut self,
        kind: ScopeKind,
        start: u32,
        parent: Option<ScopeId>,
        function: FunctionIndex,
    ) -> ScopeId {
        let id = ScopeId(self.scopes.len() as u32);
        self.scopes.push(Scope {
            kind,
            flags: ScopeFlags::empty(),
            parent,
            function,
            start,
            variables: SmallVec::new(),
            host: None,
            context_size: 0,
            context_defined: 0,
            level: 0,
            filter: 0,
        });
        self.by_position.insert((kind, start), id);
        id
    }

    pub fn add_variable(&mut self, scope: ScopeId, name: NameId, kind: VariableKind) -> VariableId {
        let id = VariableId(self.variables.len() as u32);
        let flags = VariableFlags::empty();
        self.variables.push(Variable { name, scope, kind, flags, place: Place::Unused, ready: 0..0, constant: None });
        self[scope].variables.push(id);
        self[scope].filter |= filter_bit(name);
        let declared = &self.scopes[scope.0 as usize].variables;
        let unindexed = match declared.len() {
            ..=MOST_SCANNED => &[],
            length if length == MOST_SCANNED + 1 => &declared[..],
            length => &declared[length - 1..],
        };
        for &variable in unindexed {
            self.by_name.insert((scope, self.variables[variable.0 as usize].name), variable);
        }
        id
    }

    /// Gives back the room to grow, since a table lives as long as any function of its source.
    pub fn shrink_to_fit(&mut self) {
        self.scopes.shrink_to_fit();
        self.variables.shrink_to_fit();
        self.functions.shrink_to_fit();
        self.writes.shrink_to_fit();
    }

    pub fn scope_at(&self, kind: ScopeKind, start: u32) -> Option<ScopeId> {
        self.by_position.get(&(kind, start)).copied()
    }

    /// The literals of data that start within these source positions.
    pub fn data_within(&self, range: Range<u32>) -> &[Range<u32>] {
        let count_before = |position| self.data_literals.partition_point(|literal| literal.start < position);
        &self.data_literals[count_before(range.start)..count_before(range.end)]
    }

    /// `scope` and those around it, innermost first.
    pub fn ancestors(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(scope), |&scope| self[scope].parent)
    }

    /// The variable that `scope` itself declares.
    #[inline]
    pub fn declared(&self, scope: ScopeId, name: NameId) -> Option<VariableId> {
        let Scope { filter, variables, .. } = &self[scope];
        if filter & filter_bit(name) == 0 {
            return None;
        }
        if variables.len() <= MOST_SCANNED {
            return variables.iter().copied().rfind(|&variable| self[variable].name == name);
        }
        self.by_name.get(&(scope, name)).copied()
    }

    pub fn named(&self, scope: ScopeId, name: &str) -> Option<VariableId> {
        self.declared(scope, self.names.get(name)?)
    }

    /// The variable of `scope` itself that an identifier can mean.
    pub fn visible(&self, scope: ScopeId, name: NameId) -> Option<VariableId> {
        self.declared(scope, name).filter(|&variable| self[variable].place != Place::Outside)
    }

    /// The variable that `name` means in `scope`, unless an object scope in between has it.
    pub fn find(&self, scope: ScopeId, name: &str) -> Option<VariableId> {
        let name = self.names.get(name)?;
        self.ancestors(scope).find_map(|scope| self.visible(scope, name))
    }

    /// The scope that keeps a `var` declared in `scope`; `None` if it is a global.
    pub fn var_holder(&self, scope: ScopeId) -> Option<ScopeId> {
        self.ancestors(scope).find(|&scope| self[scope].flags.contains(ScopeFlags::HOLDS_VARS))
    }

    pub fn owner(&self, variable: VariableId) -> FunctionIndex {
        self[self[variable].scope].function
    }

    /// `function` and those around it, innermost first.
    fn enclosing(&self, function: FunctionIndex) -> impl Iterator<Item = FunctionIndex> {
        std::iter::successors(Some(function), |&function| Some(self[self[function].outer?].function))
    }

    /// The function whose `this`, `new.target`, `super` and `arguments` are seen in `function`.
    pub fn this_function(&self, function: FunctionIndex) -> FunctionIndex {
        let has_own = |&function: &FunctionIndex| !self[function].flags.contains(FunctionFlags::LEXICAL_THIS);
        self.enclosing(function).find(has_own).unwrap_or(function)
    }

    /// Whether a use of `variable` at `position`, in the function `user`, is certainly outside its dead zone.
    pub fn is_initialized(&self, variable: VariableId, user: FunctionIndex, position: u32) -> bool {
        let Variable { flags, ready, scope, .. } = &self[variable];
        if !flags.contains(VariableFlags::HAS_DEAD_ZONE) {
            return true;
        }
        let owner = self.owner(variable);
        let Some(closure) = self.enclosing(user).take_while(|&function| function != owner).last() else {
            return ready.contains(&position);
        };
        let closure = &self[closure];
        let names_own_class = closure.flags.contains(FunctionFlags::CLASS_MEMBER)
            && closure.outer.is_some_and(|body| self[body].parent == Some(*scope));
        names_own_class || flags.contains(VariableFlags::READY_FOR_CLOSURES) || ready.contains(&closure.created_at)
    }

    /// Whether the function that owns `variable` assigns to it within these source positions.
    pub fn is_written(&self, variable: VariableId, within: Range<u32>) -> bool {
        if !self[variable].flags.contains(VariableFlags::ASSIGNED) {
            return false;
        }
        let first = self.writes.partition_point(|&write| write < (variable, within.start));
        self.writes.get(first).is_some_and(|&write| write < (variable, within.end))
    }
}
