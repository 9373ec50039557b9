//! Superinstructions: matches each declared sequence of patterns against the handlers.

use super::Error;
use super::expand::{Form, Handler, Opcode};
use super::model::{Kind, Module, Outcome, Patterns, ResultKind, fits};

#[derive(Clone, Copy)]
pub struct Part<'a> {
    pub opcode: &'a Opcode<'a>,
    pub form: &'a Form<'a>,
    pub handler: &'a Handler<'a>,
}

pub struct Superinstruction<'a> {
    pub id: usize,
    /// The parts' names, joined by `_then_`.
    pub name: String,
    pub module: &'a Module,
    pub fusion: &'a Patterns,
    pub parts: Vec<Part<'a>>,
}

impl Part<'_> {
    /// Whether the code of another handler can follow this one's.
    fn falls_through(self) -> bool {
        let template = self.opcode.template;
        let body = self.handler.state.map(|state| &state.body).or(template.rules.inline.then_some(&template.generic));
        body.is_some_and(|body| {
            matches!(body.outcome, Outcome::Unit | Outcome::Value | Outcome::Bool | Outcome::Stored)
        })
    }

    /// Whether a verified body can have `next` right after this.
    fn can_precede(self, next: Part) -> bool {
        match (self.form.result, next.form.kinds.contains(&Kind::Acc)) {
            (ResultKind::Reg, _) => true,
            (result, reads_accumulator) => (result == ResultKind::Acc) == reads_accumulator,
        }
    }
}

/// The superinstructions that are `wanted` by name, in the order of their parts' handlers, and numbered from `first_id`.
pub fn all<'a>(
    modules: &'a [Module],
    opcodes: &'a [Opcode<'a>],
    first_id: usize,
    wanted: impl Fn(&str) -> bool,
) -> Result<Vec<Superinstruction<'a>>, Error> {
    let handlers: Vec<_> = opcodes
        .iter()
        .flat_map(|opcode| opcode.handlers().map(move |(form, handler)| Part { opcode, form, handler }))
        .collect();
    let mut fused = Vec::new();
    for (module, fusion) in modules.iter().flat_map(|module| module.fusions.iter().map(move |fusion| (module, fusion)))
    {
        let fault = |cause| Err(Error { file: format!("{}.rs", module.name), line: fusion.line, cause });
        let mut sequences = vec![Vec::new()];
        for pattern in &fusion.patterns {
            let matching: Vec<_> = handlers.iter().filter(|part| fits(pattern, &part.handler.name)).copied().collect();
            if let Some(stop) = sequences.iter().flatten().find(|part: &&Part| !part.falls_through()) {
                return fault(format!("`{}` does not fall through, so it can only come last", stop.handler.name));
            }
            let extend = |prefix: &Vec<Part<'a>>| {
                let followers =
                    matching.iter().filter(|next| prefix.last().is_none_or(|last| last.can_precede(**next)));
                followers.map(|next| [&prefix[..], &[*next]].concat()).collect::<Vec<_>>()
            };
            sequences = sequences.iter().flat_map(extend).collect();
            if sequences.is_empty() {
                return fault(format!("no handler that can come there fits `{pattern}`"));
            }
        }
        fused.extend(sequences.into_iter().map(|parts| {
            let name = parts.iter().map(|part| part.handler.name.as_str()).collect::<Vec<_>>().join("_then_");
            Superinstruction { id: 0, name, module, fusion, parts }
        }));
    }
    fused.retain(|each| wanted(&each.name));
    fused.sort_by_key(|each| each.parts.iter().map(|part| part.handler.id).collect::<Vec<_>>());
    fused.dedup_by(|later, earlier| later.name == earlier.name);
    (first_id..).zip(&mut fused).for_each(|(id, each)| each.id = id);
    Ok(fused)
}
