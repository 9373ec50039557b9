//! Multiplies the templates along their axes: operator, operand kinds, result and state.

use super::Error;
use super::layout::{self, Layout};
use super::model::{Body, Kind, Member, Module, ResultKind, State, Template, fits};

pub struct InstructionSet<'a> {
    pub modules: &'a [Module],
    pub opcodes: Vec<Opcode<'a>>,
    pub form_count: usize,
    pub handler_count: usize,
}

pub struct Opcode<'a> {
    pub module: &'a Module,
    pub template: &'a Template,
    pub member: &'a Member,
    pub forms: Vec<Form<'a>>,
    /// For every combination of kinds, in the order that `Opcode::select` counts them, its form unless pruned.
    pub selector: Vec<Option<usize>>,
}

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
    /// Whether the switch has its code inside its loop.
    pub is_arm: bool,
}

impl Handler<'_> {
    pub fn is_proved(&self) -> bool {
        self.state.is_some_and(|state| state.proved)
    }
}

impl<'a> Opcode<'a> {
    pub fn origin(&self, body: &Body) -> String {
        format!("vm_def/{}.rs:{}", self.module.name, body.line)
    }

    /// The template's states that this member of the family has.
    pub fn states(&self) -> impl Iterator<Item = &'a State> + use<'a> {
        let name = &self.member.name;
        self.template.states.iter().filter(move |state| state.only.is_empty() || state.only.contains(name))
    }

    pub fn handlers(&self) -> impl Iterator<Item = (&Form<'a>, &Handler<'a>)> {
        self.forms.iter().flat_map(|form| form.handlers.iter().map(move |handler| (form, handler)))
    }

    fn is_pruned(&self, kinds: &[Kind], result: ResultKind) -> bool {
        let rules = &self.template.rules;
        let accumulators = kinds.iter().filter(|kind| **kind == Kind::Acc).count();
        accumulators > 1
            || rules.pruned.iter().any(|pattern| fits(pattern, &self.form_name(kinds, result)))
            || (rules.no_const_const && kinds.iter().filter(|kind| kind.is_constant()).count() > 1)
            || (self.member.mirror.is_some() && kinds[0].is_constant())
    }

    fn form_name(&self, kinds: &[Kind], result: ResultKind) -> String {
        let mut parts = vec![self.member.name.clone()];
        let varying = self.template.operands.iter().zip(kinds).filter(|(operand, _)| operand.kinds != [Kind::Any]);
        parts.extend(varying.map(|(_, kind)| kind.label()));
        match result {
            ResultKind::None => {}
            ResultKind::Reg | ResultKind::Acc => parts.push(format!("To{result:?}")),
            branch => parts.push(format!("{branch:?}")),
        }
        parts.join("_")
    }
}

pub fn is_arm(modules: &[Module], name: &str) -> bool {
    modules.iter().flat_map(|module| &module.arms).flat_map(|list| &list.patterns).any(|pattern| fits(pattern, name))
}

pub fn instruction_set(modules: &[Module]) -> Result<InstructionSet<'_>, Error> {
    let mut set = InstructionSet { modules, opcodes: Vec::new(), form_count: 0, handler_count: 0 };
    for module in modules {
        for template in &module.templates {
            for member in &template.members {
                let mut opcode = Opcode { module, template, member, forms: Vec::new(), selector: Vec::new() };
                add_forms(&mut set, &mut opcode);
                check(&set, &opcode)?;
                set.opcodes.push(opcode);
            }
        }
    }
    Ok(set)
}

fn add_forms<'a>(set: &mut InstructionSet<'a>, opcode: &mut Opcode<'a>) {
    let template = opcode.template;
    let combinations = template.operands.iter().fold(vec![Vec::new()], |prefixes, operand| {
        let extend =
            |prefix: &Vec<Kind>| operand.kinds.iter().map(|kind| [&prefix[..], &[*kind]].concat()).collect::<Vec<_>>();
        prefixes.iter().flat_map(extend).collect()
    });
    for kinds in combinations {
        for &result in &template.results {
            if opcode.is_pruned(&kinds, result) {
                opcode.selector.push(None);
                continue;
            }
            let stem = opcode.form_name(&kinds, result);
            let states = opcode.states().filter(|state| state.filter.admits(&kinds)).map(Some);
            let handlers: Vec<_> = (set.handler_count..)
                .zip([None].into_iter().chain(states))
                .map(|(id, state)| {
                    let name = state.map_or_else(|| stem.clone(), |state| format!("{stem}_{}", state.name));
                    Handler { id, is_arm: is_arm(set.modules, &name), name, state }
                })
                .collect();
            set.handler_count += handlers.len();
            let layout = layout::of(&template.operands, &kinds, result);
            opcode.selector.push(Some(set.form_count));
            opcode.forms.push(Form { id: set.form_count, kinds: kinds.clone(), result, layout, handlers });
            set.form_count += 1;
        }
    }
}

fn check(set: &InstructionSet, opcode: &Opcode) -> Result<(), Error> {
    let name = &opcode.member.name;
    let generic = &opcode.template.generic;
    let fault = |body: &Body, cause| Err(Error { file: format!("{}.rs", opcode.module.name), line: body.line, cause });
    if let Some(twin) = set.opcodes.iter().find(|other| other.member.name == *name) {
        return fault(generic, format!("`{name}` is already declared at {}", twin.origin(&twin.template.generic)));
    }
    if let Some(mirror) = &opcode.member.mirror
        && !opcode.template.members.iter().any(|member| member.name == *mirror)
    {
        return fault(generic, format!("the mirror `{mirror}` is not in the family"));
    }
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
