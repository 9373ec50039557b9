//! Shortens jumps and finds the code that can be dropped.
//!
//! Labels are item indices here, and items are marked, never moved. The `Jump`s of a `Switch` table stay where they
//! are, and keep pointing forwards.

use super::Item;
use crate::bytecode::{Dst, Label, Opcode, TryRange};

/// The most jumps that are followed from one; a cycle of jumps has no end.
const MAX_HOPS: usize = 8;

#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    /// The item can be reached, and is not a jump that has been dropped.
    pub live: bool,
    /// Control can come here from elsewhere than the item before.
    pub is_target: bool,
    /// The item is an entry of a `Switch` table.
    pub in_table: bool,
}

pub(super) fn simplify(items: &mut [Item], try_ranges: &[TryRange]) -> Vec<Mark> {
    let mut marks = vec![Mark::default(); items.len()];
    for (index, item) in items.iter().enumerate() {
        for mark in &mut marks[index + 1..][..item.instr.table_len()] {
            mark.in_table = true;
        }
    }
    thread_jumps(items, &marks);
    mark_reachable(items, try_ranges, &mut marks);
    mark_targets(items, try_ranges, &mut marks);
    drop_short_jumps(items, &mut marks);
    mark_targets(items, try_ranges, &mut marks);
    marks
}

/// Points jumps to jumps at their final target, and replaces a jump to a `Ret` with that `Ret`.
fn thread_jumps(items: &mut [Item], marks: &[Mark]) {
    for index in (0..items.len()).rev() {
        let mut instr = items[index].instr;
        let is_plain_jump = instr.opcode == Opcode::Jump && !marks[index].in_table;
        let Some(target) = instr.target_mut() else { continue };
        for _ in 0..MAX_HOPS {
            let next = &items[target.0 as usize].instr;
            match next.target() {
                Some(onward) if next.opcode == Opcode::Jump && (is_plain_jump || onward.0 as usize > index) => {
                    *target = onward;
                }
                _ => break,
            }
        }
        let destination = &items[target.0 as usize];
        if is_plain_jump && destination.instr.opcode == Opcode::Ret {
            items[index] = destination.clone();
        } else {
            items[index].instr = instr;
        }
    }
}

fn mark_reachable(items: &[Item], try_ranges: &[TryRange], marks: &mut [Mark]) {
    let mut pending: Vec<_> = try_ranges.iter().map(|range| range.handler).chain([Label(0)]).collect();
    while let Some(Label(start)) = pending.pop() {
        for (index, Item { instr, .. }) in (start..).zip(&items[start as usize..]) {
            if marks[index as usize].live {
                break;
            }
            marks[index as usize].live = true;
            pending.extend(instr.target());
            pending.extend((1..=instr.table_len() as u32).map(|offset| Label(index + offset)));
            if instr.ends_block() {
                break;
            }
        }
    }
}

fn mark_targets(items: &[Item], try_ranges: &[TryRange], marks: &mut [Mark]) {
    for mark in marks.iter_mut() {
        mark.is_target = false;
    }
    for range in try_ranges {
        marks[range.handler.0 as usize].is_target = true;
    }
    for (index, item) in items.iter().enumerate() {
        if marks[index].live
            && let Some(Label(target)) = item.instr.target()
        {
            marks[target as usize].is_target = true;
        }
    }
}

/// Drops a jump to the next instruction, and turns a branch over a jump into the opposite branch.
fn drop_short_jumps(items: &mut [Item], marks: &mut [Mark]) {
    // The first two live items after the current one.
    let mut next = items.len();
    let mut after_next = items.len();
    for index in (0..items.len()).rev() {
        if !marks[index].live {
            continue;
        }
        let instr = items[index].instr;
        // Whether the target lies beyond `after`, and no further than `last`.
        let lands_in = |after: usize, last: usize| {
            instr.target().is_some_and(|Label(target)| (after + 1..=last).contains(&(target as usize)))
        };
        if instr.opcode == Opcode::Jump && !marks[index].in_table && lands_in(index, next) {
            marks[index].live = false;
            continue;
        }
        if let Dst::Branch { when, .. } = instr.dst
            && next == index + 1
            && items[next].instr.opcode == Opcode::Jump
            && !marks[next].is_target
            && lands_in(next, after_next)
            && let Some(target) = items[next].instr.target()
        {
            items[index].instr.dst = Dst::Branch { when: !when, target };
            marks[next].live = false;
            next = after_next;
        }
        after_next = next;
        next = index;
    }
}
