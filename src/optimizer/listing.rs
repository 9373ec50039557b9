//! The control-flow graph and the SSA form, as text or for Graphviz.
//!
//! `b3` is a block and `v12` a value. After a `;` come the values that an instruction writes, those that it reads, and
//! the type of its result.

use super::analysis::Analysis;
use super::cfg::{BlockId, Edge, EdgeKind};
use super::routine::Routine;
use super::ssa::ValueId;
use crate::bytecode::{self, Body, Operands};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    Blocks,
    Values,
}

/// The reachable blocks of a body as the compiler made it, and the edges between them.
#[derive(Default)]
pub struct Graph {
    blocks: Vec<ListedBlock>,
}

struct ListedBlock {
    id: BlockId,
    lines: Vec<String>,
    exits: Vec<Edge>,
}

impl Graph {
    /// The graph is empty for a function on which the analysis gives up.
    pub fn new(body: &Body, detail: Detail) -> Graph {
        let mut graph = Graph::default();
        let Some(analysis) = Analysis::of(Routine::decode(body, Operands::Specialised)) else { return graph };
        let cfg = &analysis.cfg;
        let use_counts = analysis.use_counts();
        for id in 1..cfg.blocks.len() as BlockId {
            if !cfg.is_reachable(id) {
                continue;
            }
            let lines = match detail {
                Detail::Blocks => cfg.block(id).nodes.clone().map(|index| instruction(&analysis, index)).collect(),
                Detail::Values => lines_with_values(&analysis, id, &use_counts),
            };
            let exits = cfg.block(id).edges.clone().map(|edge| cfg.edge(edge)).collect();
            graph.blocks.push(ListedBlock { id, lines, exits });
        }
        graph
    }

    pub fn text(&self) -> String {
        let mut text = String::new();
        for block in &self.blocks {
            text += &format!("  b{}:", block.id);
            for edge in &block.exits {
                text += &format!("  {} -> b{}", label(edge.kind), edge.to);
            }
            text += &format!("\n{}\n", block.lines.join("\n"));
        }
        text
    }

    /// A cluster for a `digraph`, in which `number` keeps its blocks apart from those of other functions.
    pub fn dot(&self, number: usize, title: &str) -> String {
        let mut text = format!("  subgraph cluster{number} {{\n    label=\"{}\";\n", escape_for_dot(title));
        for ListedBlock { id, lines, .. } in &self.blocks {
            let lines: String = lines.iter().map(|line| escape_for_dot(line) + "\\l").collect();
            text += &format!("    f{number}b{id} [label=\"b{id}:\\l{lines}\"];\n");
        }
        for block in &self.blocks {
            for &Edge { from, to, kind } in &block.exits {
                let style = if kind == EdgeKind::Exception { "dashed" } else { "solid" };
                text +=
                    &format!("    f{number}b{from} -> f{number}b{to} [label=\"{}\", style={style}];\n", label(kind));
            }
        }
        text + "  }\n"
    }
}

fn escape_for_dot(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"")
}

fn label(kind: EdgeKind) -> String {
    match kind {
        EdgeKind::Case(case) => format!("case {case}"),
        _ => format!("{kind:?}").to_lowercase(),
    }
}

fn instruction(analysis: &Analysis, index: usize) -> String {
    let routine = &analysis.routine;
    format!("{index:5}  {}", bytecode::spelled(&routine.nodes[index].instr, routine.asm.constants()))
}

/// The phis of a block that something reads, and then its instructions, each with its values.
fn lines_with_values(analysis: &Analysis, block: BlockId, use_counts: &[u32]) -> Vec<String> {
    let mut lines = Vec::new();
    for &phi in analysis.ssa.phis.of(block) {
        if use_counts[phi.index()] > 0 {
            let head = format!("       {} = phi", analysis.ssa.register(phi));
            lines.push(with_values(analysis, head, &[phi], analysis.phi_sources.of(phi.0)));
        }
    }
    for index in analysis.cfg.block(block).nodes.clone() {
        let node = &analysis.routine.nodes[index];
        let written: Vec<_> = node.written_values().collect();
        let read: Vec<_> = node.reads.iter().map(|read| read.value).collect();
        lines.push(with_values(analysis, instruction(analysis, index), &written, &read));
    }
    lines
}

/// `head`, followed by a comment such as `; v15 <- v9 v11 : number`.
fn with_values(analysis: &Analysis, head: String, written: &[ValueId], read: &[ValueId]) -> String {
    if written.is_empty() && read.is_empty() {
        return head;
    }
    let names = |values: &[ValueId]| values.iter().map(|value| format!(" v{}", value.0)).collect::<String>();
    let mut line = format!("{head:<52} ;{}", names(written));
    if !read.is_empty() {
        line += &format!(" <-{}", names(read));
    }
    if let Some(result) = written.last() {
        let inferred = analysis.facts.types[result.index()];
        line += &format!(" : {}", inferred.display(analysis.routine.asm.constants()));
    }
    line
}
