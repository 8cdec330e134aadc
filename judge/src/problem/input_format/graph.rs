//! Trees and graphs: what a format says of one, and checking its edges as they come.

use std::collections::HashSet;

use super::Bound;
use crate::message::Message;

/// Each vertex takes memory, though it may be in no line of the input.
pub const MAX_VERTICES: i128 = 20_000_000;

#[derive(Clone, Debug)]
pub struct Graph {
    /// The numbers of the first and the last vertex. The first is the root of a rooted tree.
    pub first: Bound,
    pub last: Bound,
    pub layout: Layout,
    pub is_tree: bool,
    /// No edge is a loop, and no edge comes twice.
    pub is_simple: bool,
    /// Directions are ignored for this.
    pub is_connected: bool,
    pub is_acyclic: bool,
    /// A directed tree's edges lead from parent to child.
    pub is_directed: bool,
}

/// What one row of the list is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Layout {
    /// The two ends of an edge.
    Edges,
    /// The parent of one vertex, from the second vertex on.
    Parents,
    /// The left and the right child of one vertex. The number before the first vertex means none.
    Children,
    /// How many children one vertex has, and then those children.
    ChildLists,
}

/// The edges of one graph so far. Vertices are counted from 0 here.
pub struct GraphCheck<'a> {
    graph: &'a Graph,
    first: i128,
    vertices: usize,
    /// A disjoint-set union of the vertices. It is empty if connectivity does not matter.
    leaders: Vec<usize>,
    has_parent: Vec<bool>,
    seen: HashSet<(i128, i128)>,
    edges: Vec<(usize, usize)>,
}

impl Graph {
    /// Whether checking it takes memory for each vertex.
    pub fn needs_all_vertices(&self) -> bool {
        self.is_connected || self.is_acyclic
    }
}

impl<'a> GraphCheck<'a> {
    pub fn new(graph: &'a Graph, first: i128, last: i128) -> Result<Self, Message> {
        let count = if graph.needs_all_vertices() { (last - first + 1).max(0) } else { 0 };
        require!(
            count <= MAX_VERTICES,
            "the graph has {count} vertices, over the limit of {MAX_VERTICES}",
            "图有 {count} 个点，超过了 {MAX_VERTICES} 个的上限"
        );
        let vertices = count as usize;
        Ok(Self {
            graph,
            first,
            vertices,
            leaders: if graph.is_connected { (0..vertices).collect() } else { Vec::new() },
            has_parent: vec![false; if graph.is_tree { vertices } else { 0 }],
            seen: HashSet::new(),
            edges: Vec::new(),
        })
    }

    /// Takes a value of a [`Role::To`](super::Role::To) field. `row` counts from 0, and `from` is the
    /// edge's other end where the row has one.
    pub fn add_end(&mut self, row: i128, from: i128, to: i128) -> Result<(), Message> {
        match self.graph.layout {
            Layout::Edges => self.add_edge(from, to),
            Layout::Parents => self.add_edge(to, self.first + row + 1),
            Layout::Children if to < self.first => Ok(()),
            Layout::Children | Layout::ChildLists => self.add_edge(self.first + row, to),
        }
    }

    fn add_edge(&mut self, from: i128, to: i128) -> Result<(), Message> {
        let graph = self.graph;
        if graph.is_simple || graph.is_tree || graph.is_acyclic {
            require!(from != to, "vertex {from} is joined to itself", "点 {from} 连向了自己");
        }
        if graph.is_simple {
            let edge = if graph.is_directed { (from, to) } else { (from.min(to), from.max(to)) };
            require!(
                self.seen.insert(edge),
                "the edge {from} {to} comes twice, but the graph must be simple",
                "边 {from} {to} 重复出现，但图中不能有重边"
            );
        }
        if !graph.needs_all_vertices() {
            return Ok(());
        }
        let [one, other] = [from, to].map(|vertex| (vertex - self.first) as usize);
        if graph.is_tree && graph.is_directed {
            require!(other != 0, "the root {to} has a parent", "根 {to} 不能有父结点");
            require!(
                !self.has_parent[other],
                "vertex {to} has two parents",
                "点 {to} 有两个父结点"
            );
            self.has_parent[other] = true;
        }
        if graph.is_acyclic {
            self.edges.push((one, other));
        }
        if graph.is_connected {
            let [one, other] = [self.leader(one), self.leader(other)];
            require!(
                !graph.is_tree || one != other,
                "the edge {from} {to} closes a cycle, so this is no tree",
                "边 {from} {to} 构成了环，所以这不是一棵树"
            );
            self.leaders[one] = other;
        }
        Ok(())
    }

    fn leader(&mut self, mut vertex: usize) -> usize {
        while self.leaders[vertex] != vertex {
            self.leaders[vertex] = self.leaders[self.leaders[vertex]];
            vertex = self.leaders[vertex];
        }
        vertex
    }

    /// Checks what only the whole graph shows.
    pub fn finish(mut self) -> Result<(), Message> {
        let first = self.first;
        for vertex in 1..self.leaders.len() {
            require!(
                self.leader(vertex) == self.leader(0),
                "the graph that ends here is not connected: nothing joins vertex {} to vertex {first}",
                "到这一行为止的图不连通：点 {} 与点 {first} 之间没有路径",
                first + vertex as i128
            );
        }
        if self.graph.is_acyclic
            && let Some(vertex) = self.vertex_after_a_cycle()
        {
            fail!(
                "the graph that ends here must be acyclic, but a cycle leads to vertex {}",
                "到这一行为止的图应当无环，但有一个环能到达点 {}",
                first + vertex as i128
            );
        }
        Ok(())
    }

    /// Sorts the vertices topologically, and returns one that the sort cannot reach.
    fn vertex_after_a_cycle(&mut self) -> Option<usize> {
        self.edges.sort_unstable();
        let mut edges_into = vec![0_usize; self.vertices];
        for &(_, to) in &self.edges {
            edges_into[to] += 1;
        }
        let mut free: Vec<usize> =
            (0..self.vertices).filter(|vertex| edges_into[*vertex] == 0).collect();
        while let Some(vertex) = free.pop() {
            let start = self.edges.partition_point(|(from, _)| *from < vertex);
            for &(_, to) in self.edges[start..].iter().take_while(|(from, _)| *from == vertex) {
                edges_into[to] -= 1;
                if edges_into[to] == 0 {
                    free.push(to);
                }
            }
        }
        edges_into.iter().position(|count| *count > 0)
    }
}
