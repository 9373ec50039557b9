//! The table of a `switch` over constants that are not a dense run of integers.

use std::cell::Cell;

use super::literal;
use crate::bytecode::Constant;
use crate::runtime::list::Vector;
use crate::runtime::prelude::*;

/// An open hash table of pairs: an int32 or an atom, and its case's position. It is at most half full.
pub struct CaseTable(Cell<Option<Vector>>);

impl Trace for CaseTable {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(self.0.get());
    }
}

/// The index of the pair that has `case`, or of the empty one where it would go.
#[inline(always)]
fn probe(pairs: &[Value], case: Value) -> Option<usize> {
    let mut index = (case.bits().wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40) as usize * 2;
    loop {
        index &= pairs.len().wrapping_sub(1);
        let held = *pairs.get(index)?;
        if held == case || held.is_hole() {
            return Some(index);
        }
        index += 2;
    }
}

impl CaseTable {
    /// The position of the case that equals `value`, or -1 if none does.
    pub fn find(&self, vm: &Vm, cases: &Constant, value: Value) -> i32 {
        if self.0.get().is_none() {
            self.build(vm, literal::items(cases));
        }
        let canonical = match value.as_string() {
            Some(string) => string.find_atom(vm).map(Value::from),
            None => value.as_exact_int().map(Value::int),
        };
        canonical.and_then(|case| self.look_up(vm, case)).unwrap_or(-1)
    }

    /// [`CaseTable::find`], once the table is built, for a value that needs no conversion.
    #[inline(always)]
    pub fn find_quickly(&self, vm: &Vm, value: Value) -> Option<i32> {
        match value.as_string() {
            Some(string) => self.look_up(vm, string.known_atom()?.into()),
            None if value.as_double().is_some() => None,
            None => self.look_up(vm, value),
        }
    }

    #[inline(always)]
    fn look_up(&self, vm: &Vm, case: Value) -> Option<i32> {
        let pairs = self.0.get()?.values(&vm.heap);
        Some(pairs.get(probe(pairs, case)? + 1)?.as_int().unwrap_or(-1))
    }

    fn build(&self, vm: &Vm, cases: &[Constant]) {
        let table = Vector::new(&vm.heap, (4 * cases.len() + 2).next_power_of_two());
        for (position, case) in (0..).zip(cases) {
            let Ok(case) = vm.constant_value(case) else { continue };
            // Of two equal cases, the first wins.
            if let Some(index) = probe(table.values(&vm.heap), case)
                && table.get(index).is_hole()
            {
                table.set(index, case);
                table.set(index + 1, Value::int(position));
            }
        }
        self.0.set(Some(table));
        vm.touch_code();
    }
}
