//! The control-flow graph: basic blocks and the edges between them.
//!
//! Block 0 is empty, so that the first instruction has a predecessor like any other. All the exceptions of a block go
//! to one handler. They may leave from any point in the block, so the handler cannot assume that any of it has run.

mod dominators;

use std::ops::Range;

use super::groups::Groups;
use super::node::Node;
use crate::bytecode::{BlockStarts, Label, Yields};

pub type BlockId = u32;
pub type EdgeId = u32;

/// The dominator and the rank of a block to which no path has been found.
const UNREACHED: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EdgeKind {
    /// Control falls through to the next instruction.
    Next,
    /// A jump or a branch goes to its target.
    Taken,
    /// A `Switch` goes to this entry of its table.
    Case(u32),
    Exception,
}

#[derive(Clone, Copy)]
pub struct Edge {
    pub from: BlockId,
    pub to: BlockId,
    pub kind: EdgeKind,
}

pub struct Block {
    pub nodes: Range<usize>,
    /// The edges that leave the block. If there is one for exceptions, it comes first.
    pub edges: Range<EdgeId>,
    /// The immediate dominator.
    pub dominator: BlockId,
    /// The block's place in reverse postorder.
    rank: u32,
    /// The places in `Cfg::preorder` of this block and of all those that it dominates.
    subtree: Range<u32>,
}

impl Block {
    fn empty_at(node: usize) -> Block {
        Block { nodes: node..node, edges: 0..0, dominator: UNREACHED, rank: UNREACHED, subtree: 0..0 }
    }
}

pub struct Cfg {
    pub blocks: Vec<Block>,
    pub edges: Vec<Edge>,
    /// For each block, the edges that enter it.
    pub incoming: Groups<EdgeId>,
    /// For each node, its block.
    pub block_of: Vec<BlockId>,
    /// The reachable blocks, in preorder of the dominator tree: each is followed by those that it dominates.
    pub preorder: Vec<BlockId>,
}

impl Cfg {
    pub fn new(nodes: &[Node]) -> Cfg {
        let (mut blocks, block_of) = split_into_blocks(nodes);
        let edges = connect(nodes, &mut blocks, &block_of);
        let by_destination: Vec<_> = (0..).zip(&edges).map(|(id, edge)| (edge.to, id)).collect();
        let incoming = Groups::new(blocks.len(), &by_destination);
        let mut cfg = Cfg { blocks, edges, incoming, block_of, preorder: Vec::new() };
        cfg.build_dominator_tree();
        cfg
    }

    pub fn block(&self, id: BlockId) -> &Block {
        &self.blocks[id as usize]
    }

    pub fn edge(&self, id: EdgeId) -> Edge {
        self.edges[id as usize]
    }

    /// The edge along which the exceptions of `block` leave, if this function catches them.
    pub fn exception_edge(&self, block: &Block) -> Option<EdgeId> {
        let first = block.edges.clone().next()?;
        (self.edge(first).kind == EdgeKind::Exception).then_some(first)
    }

    /// The edges that leave from the last instruction of `block`, when nothing has thrown.
    pub fn normal_edges(&self, block: &Block) -> Range<EdgeId> {
        match self.exception_edge(block) {
            Some(exception) => exception + 1..block.edges.end,
            None => block.edges.clone(),
        }
    }

    pub fn is_reachable(&self, block: BlockId) -> bool {
        self.block(block).rank != UNREACHED
    }

    /// Whether the edge closes a cycle.
    pub fn is_back_edge(&self, edge: Edge) -> bool {
        self.block(edge.to).rank <= self.block(edge.from).rank
    }

    /// Whether `later` is `earlier`, or can run only after the whole of `earlier` has.
    pub fn dominates(&self, earlier: BlockId, later: BlockId) -> bool {
        self.block(earlier).subtree.contains(&self.block(later).subtree.start)
    }
}

/// Gives the blocks, without their edges, and the block of each node.
fn split_into_blocks(nodes: &[Node]) -> (Vec<Block>, Vec<BlockId>) {
    let mut starts = BlockStarts::new(nodes.len(), Yields::EndBlocks);
    for (index, node) in nodes.iter().enumerate() {
        starts.add_instruction(index, &node.instr);
        if let Some(handler) = node.handler {
            starts.add_label(handler);
        }
    }
    let starts = starts.into_flags();

    let mut blocks = vec![Block::empty_at(0)];
    let mut block_of = Vec::with_capacity(nodes.len());
    // Where the exceptions of the current block go.
    let mut handler = None;
    for (index, node) in nodes.iter().enumerate() {
        // A block has one handler, so a change of handler starts another. This also keeps the code before a `try` out
        // of the `try`'s first block, so that the handler can rely on that code having run.
        if starts[index] || (node.instr.may_fail() && node.handler != handler) {
            blocks.push(Block::empty_at(index));
            handler = None;
        }
        handler = handler.or(node.handler);
        let current = blocks.len() - 1;
        blocks[current].nodes.end = index + 1;
        block_of.push(current as BlockId);
    }
    (blocks, block_of)
}

/// Gives the edges, in the order of the blocks that they leave, and tells each block which are its own.
fn connect(nodes: &[Node], blocks: &mut [Block], block_of: &[BlockId]) -> Vec<Edge> {
    let mut edges = vec![Edge { from: 0, to: 1, kind: EdgeKind::Next }];
    blocks[0].edges = 0..1;
    for (from, block) in (0..).zip(blocks).skip(1) {
        let first_edge = edges.len() as EdgeId;
        let mut add_edge = |node: usize, kind| edges.push(Edge { from, to: block_of[node], kind });
        let next = block.nodes.end;
        let last = &nodes[next - 1].instr;
        if let Some(Label(handler)) = nodes[block.nodes.clone()].iter().find_map(|node| node.handler) {
            add_edge(handler as usize, EdgeKind::Exception);
        }
        if let Some(Label(target)) = last.target() {
            add_edge(target as usize, EdgeKind::Taken);
        }
        for case in 0..last.table_len() {
            add_edge(next + case, EdgeKind::Case(case as u32));
        }
        if !last.ends_block() {
            add_edge(next, EdgeKind::Next);
        }
        block.edges = first_edge..edges.len() as EdgeId;
    }
    edges
}
