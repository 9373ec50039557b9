//! The sloppy functions whose `arguments` property the source may read. Each makes an `arguments` object as it starts,
//! since otherwise it would not keep the arguments beyond its parameters.

use oxc_ast::ast::Expression;
use rustc_hash::FxHashSet;

use super::{Analyzer, Usage, Use};
use crate::bytecode::FunctionKind;
use crate::bytecode::scopes::{FunctionFlags, FunctionInfo};

/// What stands before each `.arguments` in the source.
#[derive(Default)]
pub(super) struct Inspected {
    names: FxHashSet<String>,
    /// Whether one is a `.caller` or a `.callee`, and so may be any function.
    any: bool,
}

impl Inspected {
    #[cold]
    pub fn add(&mut self, object: &Expression) {
        match object.without_parentheses() {
            Expression::Identifier(it) => _ = self.names.insert(it.name.to_string()),
            Expression::StaticMemberExpression(it) if it.property.name == "caller" => self.any = true,
            // A syntax tree has many a `node.callee.arguments`.
            Expression::StaticMemberExpression(it) if it.property.name == "callee" => {
                self.any |= it.object.is_specific_id("arguments");
            }
            _ => {}
        }
    }
}

/// The `f` of `function f` or of `f = function`, from the text before the parameters.
fn written_name(before: &str) -> &str {
    let head = before.trim_end();
    let assigned = head.strip_suffix("function").and_then(|head| head.trim_end().strip_suffix('='));
    let head = assigned.map_or(head, str::trim_end);
    &head[head.trim_end_matches(|it: char| it.is_alphanumeric() || "_$".contains(it)).len()..]
}

impl Analyzer<'_> {
    pub(super) fn keep_inspected_arguments(&mut self) {
        let Inspected { names, any } = &self.inspected;
        if names.is_empty() && !any {
            return;
        }
        for index in self.table.top_level.0 as usize..self.table.functions.len() {
            let FunctionInfo { kind, coroutine, flags, scope, ref text, .. } = self.table.functions[index];
            let position = text.start;
            let has_property =
                kind == FunctionKind::Ordinary && coroutine.is_none() && !flags.contains(FunctionFlags::STRICT);
            if has_property && (*any || names.contains(written_name(&self.source.text[..position as usize]))) {
                let name = self.table.names.intern("arguments");
                self.uses.push(Use { name, scope, position, usage: Usage::Read });
            }
        }
    }
}
