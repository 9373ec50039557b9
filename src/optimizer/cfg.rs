//! Basic blocks, the edges between them, and their dominators.
//!
//! Block 0 is empty, so that the first instruction has a predecessor like any other. All the exceptions of a block go
//! to one handler. They may leave from any point in it, so what the block does is not certain to have happened there.

use std::ops::Range;

use super::groups::Groups;
use super::routine::Node;
use crate::bytecode::{BlockStarts, Label, Yields};

pub type BlockId = u32;
pub type EdgeId = u32;

const UNREACHED: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    Next,
    Taken,
    /// To this entry of a `Switch`'s table.
    Case(u32),
    Exception,
}

#[derive(Clone, Copy)]
pub struct Edge {
    pub from: BlockId,
    pub to: BlockId,
    pub way: Way,
}

pub struct Block {
    pub nodes: Range<usize>,
    /// The edges that leave it. One for exceptions comes first.
    pub edges: Range<EdgeId>,
    /// Its immediate dominator.
    pub dominator: BlockId,
    /// Its place in reverse postorder.
    rank: u32,
    /// The places in `Cfg::preorder` of itself and of all that it dominates.
    subtree: Range<u32>,
}

pub struct Cfg {
    pub blocks: Vec<Block>,
    pub edges: Vec<Edge>,
    pub incoming: Groups<EdgeId>,
    /// For each node, its block.
    pub block_of: Vec<BlockId>,
    /// The blocks that can be reached, each before those that it dominates, which follow it directly.
    pub preorder: Vec<BlockId>,
}

impl Cfg {
    pub fn new(nodes: &[Node]) -> Cfg {
        let (mut blocks, block_of) = split(nodes);
        let mut edges = vec![Edge { from: 0, to: 1, way: Way::Next }];
        blocks[0].edges = 0..1;
        for (from, block) in (0..).zip(&mut blocks).skip(1) {
            let first = edges.len() as EdgeId;
            let mut add = |node: usize, way| edges.push(Edge { from, to: block_of[node], way });
            let (last, next) = (&nodes[block.nodes.end - 1].instr, block.nodes.end);
            if let Some(Label(handler)) = nodes[block.nodes.clone()].iter().find_map(|node| node.handler) {
                add(handler as usize, Way::Exception);
            }
            last.target().into_iter().for_each(|Label(target)| add(target as usize, Way::Taken));
            (0..last.table_len()).for_each(|case| add(next + case, Way::Case(case as u32)));
            if !last.ends_block() {
                add(next, Way::Next);
            }
            block.edges = first..edges.len() as EdgeId;
        }
        let incoming = Groups::new(blocks.len(), &Vec::from_iter(edges.iter().map(|edge| edge.to).zip(0..)));
        let mut cfg = Cfg { blocks, edges, incoming, block_of, preorder: Vec::new() };
        let order = cfg.rank();
        cfg.find_dominators(&order);
        cfg.number_dominator_tree(&order);
        cfg
    }

    pub fn block(&self, id: BlockId) -> &Block {
        &self.blocks[id as usize]
    }

    pub fn edge(&self, id: EdgeId) -> Edge {
        self.edges[id as usize]
    }

    pub fn is_reachable(&self, block: BlockId) -> bool {
        self.block(block).rank != UNREACHED
    }

    /// Whether the edge closes a cycle.
    pub fn retreats(&self, edge: Edge) -> bool {
        self.block(edge.to).rank <= self.block(edge.from).rank
    }

    /// Whether `later` is `earlier`, or runs only after all of it has.
    pub fn dominates(&self, earlier: BlockId, later: BlockId) -> bool {
        self.block(earlier).subtree.contains(&self.block(later).subtree.start)
    }

    /// Gives the reachable blocks in reverse postorder.
    fn rank(&mut self) -> Vec<BlockId> {
        let (mut order, mut path) = (Vec::with_capacity(self.blocks.len()), vec![(0, self.blocks[0].edges.clone())]);
        while let Some((block, edges)) = path.last_mut() {
            match edges.next().map(|edge| self.edge(edge).to) {
                Some(next) if !self.is_reachable(next) => {
                    self.blocks[next as usize].rank = 0;
                    path.push((next, self.block(next).edges.clone()));
                }
                Some(_) => {}
                None => {
                    order.push(*block);
                    path.pop();
                }
            }
        }
        order.reverse();
        (0..).zip(&order).for_each(|(rank, &block)| self.blocks[block as usize].rank = rank);
        order
    }

    /// The iteration of Cooper, Harvey and Kennedy.
    fn find_dominators(&mut self, order: &[BlockId]) {
        self.blocks[0].dominator = 0;
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &block in &order[1..] {
                // From the last edge to the first, the ways out of a long chain meet one step up each time.
                let edges = self.incoming.of(block).iter().rev().map(|&edge| self.edge(edge));
                let known = edges.filter(|edge| self.block(edge.from).dominator != UNREACHED);
                let finished = |edge: Edge| match edge.way {
                    Way::Exception => self.block(edge.from).dominator,
                    _ => edge.from,
                };
                let dominator = known.map(finished).reduce(|a, b| self.common_dominator(a, b)).unwrap_or(0);
                changed |= std::mem::replace(&mut self.blocks[block as usize].dominator, dominator) != dominator;
            }
            // With no cycle, every predecessor was final when it was read.
            changed &= self.edges.iter().any(|&edge| self.retreats(edge));
        }
    }

    fn common_dominator(&self, mut a: BlockId, mut b: BlockId) -> BlockId {
        while a != b {
            let deeper = if self.block(a).rank > self.block(b).rank { &mut a } else { &mut b };
            *deeper = self.block(*deeper).dominator;
        }
        a
    }

    fn number_dominator_tree(&mut self, order: &[BlockId]) {
        let mut sizes = vec![1; self.blocks.len()];
        order[1..].iter().rev().for_each(|&block| sizes[self.block(block).dominator as usize] += sizes[block as usize]);
        self.preorder = vec![0; order.len()];
        // A subtree's range ends where its next child will start, until it has them all.
        self.blocks[0].subtree = 0..1;
        for &block in &order[1..] {
            let dominator = self.block(block).dominator;
            let around = &mut self.blocks[dominator as usize].subtree;
            let start = around.end;
            around.end += sizes[block as usize];
            self.blocks[block as usize].subtree = start..start + 1;
            self.preorder[start as usize] = block;
        }
    }
}

/// The blocks, without their edges, and the block of each node.
fn split(nodes: &[Node]) -> (Vec<Block>, Vec<BlockId>) {
    let mut starts = BlockStarts::new(nodes.len(), Yields::EndBlocks);
    for (index, node) in nodes.iter().enumerate() {
        starts.add_instruction(index, &node.instr);
        if let Some(handler) = node.handler {
            starts.add_label(handler);
        }
    }
    let starts = starts.into_flags();
    let empty = |at| Block { nodes: at..at, edges: 0..0, dominator: UNREACHED, rank: UNREACHED, subtree: 0..0 };
    let (mut blocks, mut block_of) = (vec![empty(0)], Vec::with_capacity(nodes.len()));
    // The handler of those nodes of this block that may fail.
    let mut handler = None;
    for (index, node) in nodes.iter().enumerate() {
        // What comes before the first node of a `try` gets a block of its own, and so is certain in the handler.
        if starts[index] || (node.instr.may_fail() && node.handler != handler) {
            blocks.push(empty(index));
            handler = None;
        }
        handler = handler.or(node.handler);
        let last = blocks.len() - 1;
        blocks[last].nodes.end = index + 1;
        block_of.push(last as BlockId);
    }
    (blocks, block_of)
}
