//! Scope analysis: which variable each name means, and where that variable lives.
//!
//! One walk over the tree ([`walk`], [`function`], [`class`]) declares variables ([`declare`]) and lists the uses of names in the
//! order of evaluation. The uses are then resolved ([`resolve`]), and variables get their places ([`layout`]). The
//! code of a direct `eval` starts from a copy of the scopes around it ([`outer`]).

mod class;
mod declare;
mod function;
mod inspected;
mod layout;
mod outer;
mod resolve;
mod walk;

use oxc_ast::ast::Program;
use oxc_ast_visit::Visit;

use self::inspected::Inspected;
pub use self::outer::may_name_any_variable;
use super::{Instrumentation, SyntaxError};
use crate::bytecode::scopes::*;
use crate::bytecode::{EvalScope, FunctionKind, NameId, Source};
use crate::syntax::Outline;

#[derive(Clone, Copy)]
pub(super) enum Goal<'a> {
    Script,
    Module,
    /// With the place of the call, if it is direct.
    Eval(Option<&'a EvalScope>),
}

/// The uses in a source of up to this length are given room in advance, as if it were minified.
const ROOM_FOR_ALL_USES: usize = 256 << 10;

/// What a use of a name does with its variable.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Usage {
    Read,
    /// Reads the length or an element of `arguments`, which cannot tell whether it is mapped.
    Peek,
    Write,
    /// A write that is certain to precede the code from its position up to `until`.
    Define {
        until: u32,
    },
    Export,
}

#[derive(Clone, Copy)]
struct Use {
    name: NameId,
    scope: ScopeId,
    position: u32,
    usage: Usage,
}

struct Analyzer<'a> {
    table: ScopeTable,
    source: &'a Source,
    outline: &'a Outline,
    scope: ScopeId,
    /// The scope in which a `var` is declared.
    var_scope: ScopeId,
    strict: bool,
    /// Whether a loop has been entered since the current scope was.
    repeats: bool,
    /// The end of the innermost statement list, or lone substatement: the code up to there can be reached only
    /// through the current statement.
    region_end: u32,
    /// Where the function expression starts that is about to be called.
    invoked: Option<u32>,
    uses: Vec<Use>,
    /// The `var`s that must be checked against the scopes through which they are hoisted.
    hoisted_vars: Vec<(NameId, ScopeId, u32)>,
    /// The functions in blocks that Annex B may also make `var`s, each with its `var_scope`.
    block_functions: Vec<(VariableId, ScopeId)>,
    eval_sites: Vec<ScopeId>,
    inspected: Inspected,
    instrumentation: Option<&'a Instrumentation>,
    error: Option<SyntaxError>,
}

pub(super) fn analyze(
    program: &Program,
    outline: &Outline,
    source: &Source,
    goal: Goal,
    instrumentation: Option<&Instrumentation>,
) -> Result<ScopeTable, SyntaxError> {
    let mut table = ScopeTable::for_source_of(source.text.len());
    let mut flags = FunctionFlags::EAGER;
    let (kind, outer, inherits_strict) = match goal {
        Goal::Script => (ScopeKind::Script, None, false),
        Goal::Module => (ScopeKind::Module, None, true),
        Goal::Eval(None) => (ScopeKind::Eval, None, false),
        Goal::Eval(Some(place)) => {
            // A debugger may evaluate anything in instrumented code.
            let text = instrumentation.is_none().then_some(&*source.text);
            (ScopeKind::Eval, Some(outer::import(&mut table, place, text)), place.strict)
        }
    };
    let strict = inherits_strict || program.has_use_strict_directive();
    flags.set(FunctionFlags::STRICT, strict);
    flags.set(FunctionFlags::LEXICAL_THIS, outer.is_some());
    table.data_literals = outline.data_literals();
    table.is_module = kind == ScopeKind::Module;
    table.top_level = FunctionIndex(table.functions.len() as u32);
    let scope = table.add_scope(kind, 0, outer, table.top_level);
    table[scope].flags.set(ScopeFlags::HOLDS_VARS, strict && kind != ScopeKind::Script);
    table.functions.push(function::blank_info(FunctionKind::TopLevel, flags, outer, scope));

    let mut analyzer = Analyzer {
        table,
        source,
        outline,
        scope,
        var_scope: scope,
        strict,
        repeats: false,
        region_end: u32::MAX,
        invoked: None,
        uses: Vec::with_capacity(source.text.len().min(ROOM_FOR_ALL_USES) / 6),
        hoisted_vars: Vec::new(),
        block_functions: Vec::new(),
        eval_sites: Vec::new(),
        inspected: Inspected::default(),
        instrumentation,
        error: None,
    };
    if kind == ScopeKind::Module {
        analyzer.declare_captured(hidden::MODULE, VariableKind::Hidden);
    }
    analyzer.visit_statements(&program.body);
    analyzer.note_quiet_start(&program.body);
    analyzer.check_hoisted_vars();
    analyzer.hoist_block_functions();
    analyzer.keep_inspected_arguments();
    analyzer.resolve_uses();
    let Analyzer { mut table, error, .. } = analyzer;
    layout::place_variables(&mut table, scope);
    table.shrink_to_fit();
    error.map_or(Ok(table), Err)
}

impl Analyzer<'_> {
    #[cold]
    fn fail(&mut self, message: String, position: u32) {
        self.error.get_or_insert(SyntaxError::new(message, position));
    }

    fn function(&self) -> FunctionIndex {
        self.table[self.scope].function
    }

    /// Visits something in a new scope of the current function.
    fn in_scope(&mut self, kind: ScopeKind, start: u32, visit: impl FnOnce(&mut Self)) -> ScopeId {
        let scope = self.table.add_scope(kind, start, Some(self.scope), self.function());
        self.table[scope].flags.set(ScopeFlags::REPEATS, self.repeats);
        let outer = (self.scope, self.var_scope, self.repeats);
        (self.scope, self.repeats) = (scope, false);
        if kind == ScopeKind::Body {
            self.table[scope].flags |= ScopeFlags::HOLDS_VARS;
            self.var_scope = scope;
        }
        visit(self);
        (self.scope, self.var_scope, self.repeats) = outer;
        scope
    }

    fn in_loop(&mut self, visit: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.repeats, true);
        visit(self);
        self.repeats = outer;
    }

    fn in_region(&mut self, end: u32, visit: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.region_end, end);
        visit(self);
        self.region_end = outer;
    }

    fn note_use(&mut self, name: &str, position: u32, usage: Usage) {
        let name = self.table.names.intern(name);
        self.uses.push(Use { name, scope: self.scope, position, usage });
    }

    /// Notes a write, ending at `position`, that is a statement of its own.
    fn note_definition(&mut self, name: &str, position: u32) {
        self.note_use(name, position, Usage::Define { until: self.region_end });
    }
}
