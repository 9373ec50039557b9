//! Builds the dominator tree of a control-flow graph, by the iteration of Cooper, Harvey and Kennedy.

use super::{BlockId, Cfg, EdgeKind, UNREACHED};

impl Cfg {
    /// Fills in `preorder`, and each reachable block's rank, dominator and subtree.
    pub(super) fn build_dominator_tree(&mut self) {
        let order = self.rank_in_reverse_postorder();
        self.find_dominators(&order);
        self.number_dominator_tree(&order);
    }

    /// Gives the reachable blocks in reverse postorder, and ranks each by its place there.
    fn rank_in_reverse_postorder(&mut self) -> Vec<BlockId> {
        let mut order = Vec::with_capacity(self.blocks.len());
        // The stack of a depth-first search: each block, with those of its edges that are still to be followed.
        let mut path = vec![(0, self.blocks[0].edges.clone())];
        while let Some((block, edges)) = path.last_mut() {
            let Some(edge) = edges.next() else {
                order.push(*block);
                path.pop();
                continue;
            };
            let successor = self.edge(edge).to;
            if !self.is_reachable(successor) {
                // Any rank will do to mark the block as visited.
                self.blocks[successor as usize].rank = 0;
                path.push((successor, self.block(successor).edges.clone()));
            }
        }
        order.reverse();
        for (rank, &block) in (0..).zip(&order) {
            self.blocks[block as usize].rank = rank;
        }
        order
    }

    fn find_dominators(&mut self, order: &[BlockId]) {
        self.blocks[0].dominator = 0;
        loop {
            let mut changed = false;
            for &block in &order[1..] {
                let dominator = self.dominator_of_predecessors(block);
                changed |= self.block(block).dominator != dominator;
                self.blocks[block as usize].dominator = dominator;
            }
            // Without a cycle one round is enough, since every predecessor was final when it was read.
            let has_cycle = self.edges.iter().any(|&edge| self.is_back_edge(edge));
            if !changed || !has_cycle {
                return;
            }
        }
    }

    /// The nearest block that has run to its end on every path into `block` that is known so far.
    fn dominator_of_predecessors(&self, block: BlockId) -> BlockId {
        let mut common = None;
        // The edges are taken last first. Then each exit of a long `else if` chain moves the answer up by one step,
        // where the other order would climb the whole chain for each.
        for &edge in self.incoming.of(block).iter().rev() {
            let edge = self.edge(edge);
            let above = self.block(edge.from).dominator;
            if above == UNREACHED {
                continue;
            }
            // A block that throws has not run to its end, but its dominator has.
            let finished = if edge.kind == EdgeKind::Exception { above } else { edge.from };
            common = match common {
                Some(so_far) => Some(self.common_dominator(so_far, finished)),
                None => Some(finished),
            };
        }
        common.unwrap_or(0)
    }

    fn common_dominator(&self, mut a: BlockId, mut b: BlockId) -> BlockId {
        while a != b {
            if self.block(a).rank > self.block(b).rank {
                a = self.block(a).dominator;
            } else {
                b = self.block(b).dominator;
            }
        }
        a
    }

    /// Lays the tree out in preorder, so that to test dominance is to test a range.
    fn number_dominator_tree(&mut self, order: &[BlockId]) {
        let mut subtree_sizes = vec![1; self.blocks.len()];
        for &block in order[1..].iter().rev() {
            subtree_sizes[self.block(block).dominator as usize] += subtree_sizes[block as usize];
        }
        self.preorder = vec![0; order.len()];
        // A block's range starts out holding the block alone, and grows by the size of each child as that is placed.
        self.blocks[0].subtree = 0..1;
        for &block in &order[1..] {
            let dominator = self.block(block).dominator;
            let parent_range = &mut self.blocks[dominator as usize].subtree;
            let start = parent_range.end;
            parent_range.end += subtree_sizes[block as usize];
            self.blocks[block as usize].subtree = start..start + 1;
            self.preorder[start as usize] = block;
        }
    }
}
