//! `switch`: a jump table where the cases are constants, and a chain of comparisons where they are not.

use oxc_ast::ast::{Expression, SwitchCase, SwitchStatement};

use super::expression::Later;
use super::statement::Nesting;
use super::{Emitter, if_true};
use crate::bytecode::scopes::ScopeKind;
use crate::bytecode::{Constant, Dst, Instr, Label, Src};
use crate::compiler::instrumentation::Decision;

/// With fewer cases, comparing is as quick as a table.
const MIN_TABLE_CASES: usize = 3;
/// With fewer cases, comparing is as quick as hashing.
const MIN_HASHED_CASES: usize = 5;
/// A table indexed by the value itself may have this many entries for each case.
const MAX_ENTRIES_PER_CASE: usize = 8;

fn as_int32(constant: &Constant) -> Option<i32> {
    match *constant {
        Constant::Number(number) if f64::from(number as i32) == number => Some(number as i32),
        _ => None,
    }
}

impl<'a> Emitter<'a> {
    pub(super) fn switch(&mut self, it: &'a SwitchStatement<'a>) {
        self.cover_decision(Decision::Choice, it.span.start);
        let tests = it.cases.iter().filter_map(|case| case.test.as_ref());
        let later = tests.map(|test| self.later(test)).filter(|later| later.runs_script).reduce(Later::and);
        let value = self.held(&it.discriminant, later.unwrap_or(Later::NOTHING));
        let value = self.in_register(value);
        let value = self.result_in(value);
        self.in_scope(ScopeKind::Block, it.span.start, |this| {
            it.cases.iter().for_each(|case| this.hoist_functions(&case.consequent));
            this.breakable(|this, end| {
                let labels: Vec<_> = it.cases.iter().map(|_| this.asm.label()).collect();
                let default = it.cases.iter().position(SwitchCase::is_default_case).map_or(end, |index| labels[index]);
                this.select_case(value, &it.cases, &labels, default);
                for (case, label) in it.cases.iter().zip(labels) {
                    this.asm.bind(label);
                    this.cover_arm(Decision::Choice, it.span.start, case.span.start);
                    this.statements(&case.consequent, Nesting::Inner);
                }
            });
        });
    }

    /// The value of a case's test, if a table can hold it.
    fn table_constant(&self, test: &Expression) -> Option<Constant> {
        let constant = self.fold(test)?;
        match as_int32(&constant) {
            Some(number) => Some(Constant::Number(number.into())),
            None => matches!(constant, Constant::String(_)).then_some(constant),
        }
    }

    fn select_case(&mut self, value: Src, cases: &'a [SwitchCase<'a>], labels: &[Label], default: Label) {
        let tests = || cases.iter().zip(labels).filter_map(|(case, &label)| Some((case.test.as_ref()?, label)));
        let constants: Vec<_> =
            tests().map(|(test, _)| self.table_constant(test)).collect::<Option<_>>().unwrap_or_default();
        let numbers: Vec<_> = constants.iter().map(as_int32).collect::<Option<_>>().unwrap_or_default();
        if let (Some(&low), Some(&high)) = (numbers.iter().min(), numbers.iter().max())
            && numbers.len() >= MIN_TABLE_CASES
            && (high.abs_diff(low) as usize) < numbers.len() * MAX_ENTRIES_PER_CASE
        {
            let mut table = vec![None; high.abs_diff(low) as usize + 1];
            for (number, (_, label)) in numbers.into_iter().zip(tests()) {
                table[number.abs_diff(low) as usize].get_or_insert(label);
            }
            self.emit(Instr::switch(value, low as u32, table.len() as u32));
            table.into_iter().for_each(|label| self.asm.jump(label.unwrap_or(default)));
        } else if constants.len() >= MIN_HASHED_CASES {
            let count = constants.len() as u32;
            let constants = self.asm.constant(Constant::Values(constants.into()));
            self.emit(Instr::case_index(Dst::Acc, value, constants));
            let index = Src::Acc;
            self.emit(Instr::switch(index, 0, count));
            tests().for_each(|(_, label)| self.asm.jump(label));
        } else {
            for (test, label) in tests() {
                let test = self.with_temporaries(|this| this.operand(test));
                self.emit(Instr::strict_eq(if_true(label), value.kept(), test));
            }
        }
        self.asm.jump(default);
    }
}
