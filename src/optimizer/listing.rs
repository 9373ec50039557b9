//! The control-flow graph and the SSA form, as text or for Graphviz.
//!
//! `b3` is a block and `v12` a value. After a `;` come the values that an instruction writes, those that it reads, and
//! the type of its result.

use super::analysis::Analysis;
use super::cfg::{BlockId, Edge, Way};
use super::routine::Routine;
use super::ssa::ValueId;
use crate::bytecode::{self, Body, Operands};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    Blocks,
    Values,
}

/// The blocks of a body as the compiler made it, each with its lines.
pub struct Graph {
    blocks: Vec<(BlockId, Vec<String>)>,
    edges: Vec<Edge>,
}

impl Graph {
    /// It is empty for a function on which the analysis gives up.
    pub fn new(body: &Body, detail: Detail) -> Graph {
        let Some(analysis) = Analysis::of(Routine::decode(body, Operands::Specialised)) else {
            return Graph { blocks: Vec::new(), edges: Vec::new() };
        };
        let (cfg, uses) = (&analysis.cfg, (detail == Detail::Values).then(|| analysis.uses()));
        let blocks = (1..cfg.blocks.len() as BlockId).filter(|&block| cfg.is_reachable(block));
        let edges = cfg.edges.iter().copied().filter(|edge| edge.from != 0 && cfg.is_reachable(edge.from)).collect();
        Graph { blocks: blocks.map(|block| (block, lines(&analysis, block, uses.as_deref()))).collect(), edges }
    }

    pub fn text(&self) -> String {
        let block = |(id, lines): &(BlockId, Vec<String>)| {
            let edges = &self.edges[self.edges.partition_point(|edge| edge.from < *id)..];
            let edges = edges.iter().take_while(|edge| edge.from == *id);
            let exits: String = edges.map(|edge| format!("  {} -> b{}", label(edge.way), edge.to)).collect();
            format!("  b{id}:{exits}\n{}\n", lines.join("\n"))
        };
        self.blocks.iter().map(block).collect()
    }

    /// A cluster for a `digraph`, in which `number` keeps its blocks apart from those of other functions.
    pub fn dot(&self, number: usize, title: &str) -> String {
        let quoted = |text: &str| text.replace('\\', "\\\\").replace('"', "\\\"");
        let blocks = self.blocks.iter().map(|(id, lines)| {
            let lines: String = lines.iter().map(|line| quoted(line) + "\\l").collect();
            format!("    f{number}b{id} [label=\"b{id}:\\l{lines}\"];\n")
        });
        let edges = self.edges.iter().map(|Edge { from, to, way }| {
            let style = if *way == Way::Exception { "dashed" } else { "solid" };
            format!("    f{number}b{from} -> f{number}b{to} [label=\"{}\", style={style}];\n", label(*way))
        });
        let contents: String = blocks.chain(edges).collect();
        format!("  subgraph cluster{number} {{\n    label=\"{}\";\n{contents}  }}\n", quoted(title))
    }
}

fn label(way: Way) -> String {
    match way {
        Way::Case(case) => format!("case {case}"),
        _ => format!("{way:?}").to_lowercase(),
    }
}

/// With `uses`, the values are shown, and the phis that something reads.
fn lines(analysis: &Analysis, block: BlockId, uses: Option<&[u32]>) -> Vec<String> {
    let Analysis { routine, cfg, ssa, facts, sources } = analysis;
    let constants = routine.asm.constants();
    let line = |head: String, written: Vec<ValueId>, read: Vec<ValueId>| {
        if uses.is_none() || (written.is_empty() && read.is_empty()) {
            return head;
        }
        let names = |values: &[ValueId]| values.iter().map(|value| format!(" v{}", value.0)).collect::<String>();
        let kind = written.last().map(|value| format!(" : {}", facts.types[value.index()].spelled(constants)));
        let arrow = if read.is_empty() { "" } else { " <-" };
        format!("{head:<52} ;{}{arrow}{}{}", names(&written), names(&read), kind.unwrap_or_default())
    };
    let phis = ssa.phis.of(block).iter().filter(|phi| uses.is_some_and(|uses| uses[phi.index()] > 0));
    let phis =
        phis.map(|&phi| line(format!("       {} = phi", ssa.register(phi)), vec![phi], sources.of(phi.0).to_vec()));
    let nodes = cfg.block(block).nodes.clone().map(|index| {
        let node = &routine.nodes[index];
        let run = (node.run.0..).take(node.written_run().count.into()).map(ValueId);
        let head = format!("{index:5}  {}", bytecode::spelled(&node.instr, constants));
        line(head, run.chain(node.result).collect(), node.inputs.iter().map(|&(_, value)| value).collect())
    });
    phis.chain(nodes).collect()
}
