//! Multiplies the templates along their axes: operator, operand kinds, result and state.

use super::layout::{self, Layout};
use super::model::{Body, Kind, Member, Module, ResultKind, State, Template};
use super::profile::Path;
use super::{Error, choose};

/// How many handlers the switch has as arms, besides superinstructions. LLVM's time to compile the loop grows faster
/// than their number.
const ARMS: usize = 440;

pub struct InstructionSet<'a> {
    pub modules: &'a [Module],
    pub opcodes: Vec<Opcode<'a>>,
    pub form_count: usize,
    pub handler_count: usize,
}

/// One member of a template's family.
pub struct Opcode<'a> {
    pub module: &'a Module,
    pub template: &'a Template,
    pub member: &'a Member,
    pub forms: Vec<Form<'a>>,
    /// For every combination of kinds, the id of its form, or `None` if it is pruned. The combinations are in the order
    /// in which `Opcode::select` counts them at run time.
    pub selector: Vec<Option<usize>>,
}

/// An opcode with one kind chosen for each operand, and one for its result.
pub struct Form<'a> {
    pub id: usize,
    pub kinds: Vec<Kind>,
    pub result: ResultKind,
    pub layout: Layout,
    /// The generic handler, then one for each state that the form has.
    pub handlers: Vec<Handler<'a>>,
}

pub struct Handler<'a> {
    pub id: usize,
    /// The handler's symbol, such as `Sub_Reg_Imm_ToAcc_Int`.
    pub name: String,
    pub state: Option<&'a State>,
    /// Whether switch dispatch has the handler's code inside its loop.
    pub is_arm: bool,
}

/// A handler, with the form and the opcode that it belongs to.
#[derive(Clone, Copy)]
pub struct HandlerRef<'a> {
    pub opcode: &'a Opcode<'a>,
    pub form: &'a Form<'a>,
    pub handler: &'a Handler<'a>,
}

impl InstructionSet<'_> {
    /// Every handler but the superinstructions, in the order of their ids.
    pub fn handlers(&self) -> impl Iterator<Item = HandlerRef<'_>> {
        self.opcodes.iter().flat_map(Opcode::handlers)
    }

    pub fn templates(&self) -> impl Iterator<Item = &Template> {
        self.modules.iter().flat_map(|module| &module.templates)
    }

    pub fn check_arm_patterns(&self) -> Result<(), Error> {
        let names: Vec<_> = self.handlers().map(|each| each.handler.name.as_str()).collect();
        for module in self.modules {
            for pattern in &module.arms {
                pattern.check_against(&names, "handler").map_err(|cause| module.error(pattern.line, cause))?;
            }
        }
        Ok(())
    }

    /// Makes arms of the handlers that run most, among those that an `#[arms]` list allows.
    pub fn choose_arms(&mut self, profile: &[Path]) {
        let patterns = || self.modules.iter().flat_map(|module| &module.arms);
        let is_allowed = |each: HandlerRef| patterns().any(|pattern| pattern.matches(&each.handler.name));
        let allowed: Vec<_> = self.handlers().map(is_allowed).collect();
        let arms = choose::commonest(profile, ARMS, |id| allowed[id]);
        let forms = self.opcodes.iter_mut().flat_map(|opcode| &mut opcode.forms);
        for handler in forms.flat_map(|form| &mut form.handlers) {
            handler.is_arm = arms.contains(&handler.id);
        }
    }
}

impl Handler<'_> {
    pub fn is_proved(&self) -> bool {
        self.state.is_some_and(|state| state.proved)
    }
}

impl<'a> Opcode<'a> {
    pub fn origin(&self, body: &Body) -> String {
        self.module.origin(body.line)
    }

    /// The template's states that this member of the family has.
    pub fn states(&self) -> impl Iterator<Item = &'a State> + use<'a> {
        let name = &self.member.name;
        self.template.states.iter().filter(move |state| state.only.is_empty() || state.only.contains(name))
    }

    pub fn handlers(&self) -> impl Iterator<Item = HandlerRef<'_>> {
        self.forms
            .iter()
            .flat_map(move |form| form.handlers.iter().map(move |handler| HandlerRef { opcode: self, form, handler }))
    }

    /// Whether the opcode has no form for this combination of kinds.
    fn is_pruned(&self, kinds: &[Kind], result: ResultKind) -> bool {
        let rules = &self.template.rules;
        let name = form_name(self.template, self.member, kinds, result);
        let accumulators = kinds.iter().filter(|kind| **kind == Kind::Acc).count();
        let constants = kinds.iter().filter(|kind| kind.is_constant()).count();
        // The assembler swaps a constant to the right of an opcode that has a mirror.
        let is_swapped_away = self.member.mirror.is_some() && kinds.first().is_some_and(|kind| kind.is_constant());
        accumulators > 1
            || (rules.no_const_const && constants > 1)
            || is_swapped_away
            || rules.pruned.iter().any(|pattern| pattern.matches(&name))
    }
}

/// The name of a form and of its generic handler, such as `Sub_Reg_Imm_ToAcc`.
fn form_name(template: &Template, member: &Member, kinds: &[Kind], result: ResultKind) -> String {
    let mut words = vec![member.name.clone()];
    for (operand, kind) in template.operands.iter().zip(kinds) {
        if operand.kinds != [Kind::Any] {
            words.push(kind.label());
        }
    }
    match result {
        ResultKind::None => {}
        ResultKind::Reg | ResultKind::Acc => words.push(format!("To{result:?}")),
        branch => words.push(format!("{branch:?}")),
    }
    words.join("_")
}

pub fn instruction_set(modules: &[Module]) -> Result<InstructionSet<'_>, Error> {
    let mut set = InstructionSet { modules, opcodes: Vec::new(), form_count: 0, handler_count: 0 };
    for module in modules {
        for template in &module.templates {
            check_prune_patterns(module, template)?;
            for member in &template.members {
                let mut opcode = Opcode { module, template, member, forms: Vec::new(), selector: Vec::new() };
                add_forms(&mut set, &mut opcode);
                check_opcode(&set, &opcode)?;
                set.opcodes.push(opcode);
            }
        }
    }
    Ok(set)
}

/// Every way to choose one kind for each operand. The last operand varies fastest.
fn kind_combinations(template: &Template) -> Vec<Vec<Kind>> {
    let mut combinations = vec![Vec::new()];
    for operand in &template.operands {
        let mut longer = Vec::new();
        for prefix in &combinations {
            for &kind in &operand.kinds {
                let mut combination = prefix.clone();
                combination.push(kind);
                longer.push(combination);
            }
        }
        combinations = longer;
    }
    combinations
}

/// Gives `opcode` its forms and their handlers, with the next free ids of `set`.
fn add_forms<'a>(set: &mut InstructionSet<'a>, opcode: &mut Opcode<'a>) {
    let template = opcode.template;
    for kinds in kind_combinations(template) {
        for &result in &template.results {
            if opcode.is_pruned(&kinds, result) {
                opcode.selector.push(None);
                continue;
            }
            let name = form_name(template, opcode.member, &kinds, result);
            let mut handlers = vec![new_handler(set, name.clone(), None)];
            for state in opcode.states() {
                if state.filter.admits(&kinds) {
                    handlers.push(new_handler(set, format!("{name}_{}", state.name), Some(state)));
                }
            }
            let layout = layout::of(&template.operands, &kinds, result);
            opcode.selector.push(Some(set.form_count));
            opcode.forms.push(Form { id: set.form_count, kinds: kinds.clone(), result, layout, handlers });
            set.form_count += 1;
        }
    }
}

fn new_handler<'a>(set: &mut InstructionSet, name: String, state: Option<&'a State>) -> Handler<'a> {
    let id = set.handler_count;
    set.handler_count += 1;
    Handler { id, name, state, is_arm: false }
}

/// Checks each `prune` pattern against the forms that the template would have if nothing were pruned.
fn check_prune_patterns(module: &Module, template: &Template) -> Result<(), Error> {
    let mut names = Vec::new();
    for kinds in kind_combinations(template) {
        for member in &template.members {
            for &result in &template.results {
                names.push(form_name(template, member, &kinds, result));
            }
        }
    }
    let names: Vec<_> = names.iter().map(String::as_str).collect();
    for pattern in &template.rules.pruned {
        pattern.check_against(&names, "form of this template").map_err(|cause| module.error(pattern.line, cause))?;
    }
    Ok(())
}

fn check_opcode(set: &InstructionSet, opcode: &Opcode) -> Result<(), Error> {
    let name = &opcode.member.name;
    let generic = &opcode.template.generic;
    let fault = |body: &Body, cause| Err(opcode.module.error(body.line, cause));
    if let Some(earlier) = set.opcodes.iter().find(|other| other.member.name == *name) {
        let origin = earlier.origin(&earlier.template.generic);
        return fault(generic, format!("`{name}` is already declared at {origin}"));
    }
    if let Some(mirror) = &opcode.member.mirror
        && !opcode.template.members.iter().any(|member| member.name == *mirror)
    {
        return fault(generic, format!("the mirror `{mirror}` is not in the family"));
    }
    // Stored code names a form in one byte.
    if !(1..=256).contains(&opcode.forms.len()) {
        return fault(generic, format!("`{name}` has {} forms, and must have 1 to 256", opcode.forms.len()));
    }
    for state in opcode.states() {
        if !opcode.forms.iter().any(|form| state.filter.admits(&form.kinds)) {
            return fault(&state.body, format!("no form of `{name}` can have the state `{}`", state.body.name));
        }
    }
    Ok(())
}
