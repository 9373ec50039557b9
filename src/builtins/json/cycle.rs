//! Finding a cycle in what `JSON.stringify` is given, and its error, which shows the way round in V8's words.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::runtime::prelude::*;

/// So many ancestors are searched in order, and the rest are hashed.
const SHALLOW: usize = 16;

/// The objects that are being written, outermost first. The native stack keeps them alive.
#[derive(Default)]
pub(super) struct Ancestors {
    path: SmallVec<[Object; SHALLOW]>,
    deep: FxHashSet<Object>,
}

impl Ancestors {
    #[inline]
    pub fn depth(&self) -> usize {
        self.path.len()
    }

    /// Adds an object, or throws if it is its own ancestor.
    #[inline]
    pub fn enter(&mut self, vm: &Vm, object: Object) -> JsResult<()> {
        let is_shallow_ancestor = self.path.iter().take(SHALLOW).any(|&open| open == object);
        if is_shallow_ancestor || (self.depth() >= SHALLOW && !self.deep.insert(object)) {
            let start = self.path.iter().position(|&open| open == object).unwrap_or_default();
            return Err(error(vm, &self.path[start..]));
        }
        self.path.push(object);
        Ok(())
    }

    #[inline]
    pub fn leave(&mut self) {
        if let Some(object) = self.path.pop()
            && self.depth() >= SHALLOW
        {
            self.deep.remove(&object);
        }
    }
}

/// Each of `cycle` holds the next, and the last holds the first.
#[cold]
fn error(vm: &Vm, cycle: &[Object]) -> Thrown {
    let class = |object: Object| {
        format!("object with constructor '{}'", object.constructor_name(vm).as_deref().unwrap_or("Object"))
    };
    let mut message = "Converting circular structure to JSON".to_owned();
    if let Some((&first, &last)) = cycle.first().zip(cycle.last()) {
        message += &format!("\n    --> starting at {}", class(first));
        // Of a long way, only the first two steps and the last are shown.
        for (index, pair) in cycle.windows(2).enumerate() {
            if index < 2 || index + 2 == cycle.len() {
                message += &format!("\n    |     {} -> {}", link(vm, pair[0], pair[1]), class(pair[1]));
            } else if index == 2 {
                message += "\n    |     ...";
            }
        }
        message += &format!("\n    --- {} closes the circle", link(vm, last, first));
    }
    vm.type_error(message)
}

/// Where `holder` has `held`. It is looked for only now, so that no key need be kept while all goes well.
fn link(vm: &Vm, holder: Object, held: Object) -> String {
    const MOST_ELEMENTS: u32 = 1 << 20;
    let is_held = |key: Key| holder.peek(vm, key) == Some(held.into());
    if let Some(key) = holder.own_named_keys(vm).iter().find(|&key| is_held(key)) {
        return format!("property '{}'", key.describe(vm));
    }
    let count = if holder.has_elements() { MOST_ELEMENTS } else { 0 };
    match (0..count).find(|&index| is_held(Key::index(index))) {
        Some(index) => format!("index {index}"),
        None => "a computed value".to_owned(),
    }
}
