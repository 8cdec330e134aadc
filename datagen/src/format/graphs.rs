//! Trees and graphs in the shapes that a setter would try: paths, stars, deep and bushy trees.
//!
//! Each graph is built on vertices from 0, with every parent before its children. Then the vertices are
//! renamed and the edges shuffled, and the result is laid out as the format's rows want it.

use std::collections::{HashSet, VecDeque};

use route_judge::input_format::{Graph, Layout};

use crate::rng::Rng;

type Edge = (i128, i128);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TreeShape {
    Random,
    Path,
    Star,
    /// Each parent is one of the last few vertices.
    Deep,
    Binary,
    /// A path with a star at its end.
    Broom,
    /// A path with a leaf on each vertex.
    Caterpillar,
}

pub const TREE_SHAPES: [TreeShape; 7] = {
    use TreeShape::*;
    [Random, Path, Star, Deep, Binary, Broom, Caterpillar]
};

/// Which edges the format's conditions on `u` and `v` allow.
#[derive(Clone, Copy)]
pub struct AllowedEdges {
    pub rising: bool,
    pub falling: bool,
    pub loops: bool,
}

pub struct GraphRequest<'a> {
    pub graph: &'a Graph,
    pub vertices: i128,
    pub rows: usize,
    pub shape: TreeShape,
    pub allowed: AllowedEdges,
    /// If not, a path is `1 2`, `2 3` and so on.
    pub is_shuffled: bool,
}

impl GraphRequest<'_> {
    /// The values of the graph's own fields in the order of the input. Vertices count from 0, so that -1
    /// is no child. The counts of [`Layout::ChildLists`] are among them.
    pub fn values(&self, rng: &mut Rng) -> VecDeque<i128> {
        if self.vertices < 1 {
            return VecDeque::new();
        }
        let mut edges = match self.graph.layout {
            Layout::Children => self.binary_tree(rng),
            _ if self.graph.is_tree => self.tree(rng),
            _ => self.graph_edges(rng),
        };
        self.rename(&mut edges, rng);
        self.laid_out(edges, rng)
    }

    fn tree(&self, rng: &mut Rng) -> Vec<Edge> {
        let mut edges = Vec::new();
        for child in 1..self.vertices {
            let parent = match self.shape {
                TreeShape::Random => rng.wide(0, child - 1),
                TreeShape::Path => child - 1,
                TreeShape::Star => 0,
                TreeShape::Deep => rng.wide((child - 3).max(0), child - 1),
                TreeShape::Binary => (child - 1) / 2,
                TreeShape::Broom => (child - 1).min(self.vertices / 2),
                TreeShape::Caterpillar => (child - 1) / 2 * 2,
            };
            edges.push((parent, child));
        }
        edges
    }

    /// Each vertex takes one of the free places below the earlier vertices.
    fn binary_tree(&self, rng: &mut Rng) -> Vec<Edge> {
        let mut free = VecDeque::from([0, 0]);
        let mut edges = Vec::new();
        for child in 1..self.vertices {
            let parent = match self.shape {
                TreeShape::Path | TreeShape::Broom => free.pop_back(),
                TreeShape::Binary | TreeShape::Star => free.pop_front(),
                TreeShape::Deep | TreeShape::Caterpillar => {
                    free.remove(free.len().saturating_sub(1 + rng.index(3)))
                }
                TreeShape::Random => free.swap_remove_back(rng.index(free.len())),
            };
            edges.extend(parent.map(|parent| (parent, child)));
            free.extend([child, child]);
        }
        edges
    }

    /// A spanning tree, if there are edges enough for one, and then further edges.
    fn graph_edges(&self, rng: &mut Rng) -> Vec<Edge> {
        let (graph, vertices) = (self.graph, self.vertices);
        let may_span = self.rows as i128 >= vertices - 1;
        let wants_tree = graph.is_connected || self.shape != TreeShape::Random;
        let mut edges = if may_span && wants_tree { self.tree(rng) } else { Vec::new() };
        let has_both_ways =
            graph.is_directed && !graph.is_acyclic && self.allowed.rising && self.allowed.falling;
        let has_loops = self.allowed.loops && !graph.is_simple && !graph.is_acyclic;
        if vertices == 1 && !has_loops {
            return edges;
        }
        let mut used: HashSet<Edge> = edges.iter().copied().collect();

        // A dense simple graph is picked from all pairs, because random pairs would mostly be taken.
        let pairs = vertices.saturating_mul(vertices - 1) / if has_both_ways { 1 } else { 2 };
        if graph.is_simple && pairs <= 2 * self.rows as i128 {
            let mut free: Vec<Edge> =
                (0..vertices).flat_map(|from| (0..vertices).map(move |to| (from, to))).collect();
            free.retain(|edge @ (from, to)| {
                (from < to || has_both_ways && from > to) && !used.contains(edge)
            });
            rng.shuffle(&mut free);
            edges.extend(free);
            edges.truncate(self.rows);
            return edges;
        }

        // Short edges keep a deep graph deep. They reach further whenever a pair is taken.
        let mut reach =
            if matches!(self.shape, TreeShape::Path | TreeShape::Deep) { 3 } else { vertices };
        let mut refusals = 0;
        while edges.len() < self.rows {
            let from = rng.wide(0, vertices - 1);
            let to = rng.wide((from - reach).max(0), (from + reach).min(vertices - 1));
            let edge = if has_both_ways { (from, to) } else { (from.min(to), from.max(to)) };
            if (from != to || has_loops) && (!graph.is_simple || used.insert(edge)) {
                edges.push(edge);
                refusals = 0;
            } else {
                refusals += 1;
                if refusals % 8 == 0 {
                    reach = (2 * reach).min(vertices);
                }
            }
        }
        edges
    }

    fn rename(&self, edges: &mut [Edge], rng: &mut Rng) {
        let AllowedEdges { rising, falling, .. } = self.allowed;
        // Under `u < v`, directed edges keep their direction only if the names stay in order.
        let keeps_order = self.graph.is_directed && !(rising && falling);
        let is_sparse = self.vertices > 2 * edges.len() as i128 + 1;
        if !self.is_shuffled || keeps_order || is_sparse {
            return;
        }
        let mut names: Vec<i128> = (0..self.vertices).collect();
        let has_root = self.graph.is_tree && self.graph.is_directed;
        // Statements often root an undirected tree at its first vertex too, where a path should start.
        let keeps_first = has_root || rng.percent(50);
        rng.shuffle(&mut names[usize::from(keeps_first)..]);
        for (from, to) in edges {
            (*from, *to) = (names[*from as usize], names[*to as usize]);
        }
    }

    fn laid_out(&self, mut edges: Vec<Edge>, rng: &mut Rng) -> VecDeque<i128> {
        match self.graph.layout {
            Layout::Edges => {
                if self.is_shuffled {
                    rng.shuffle(&mut edges);
                }
                edges.into_iter().flat_map(|edge| self.oriented(edge, rng)).collect()
            }
            Layout::Parents => {
                edges.sort_unstable_by_key(|(_, child)| *child);
                edges.into_iter().map(|(parent, _)| parent).collect()
            }
            Layout::Children | Layout::ChildLists => {
                let mut children = vec![Vec::new(); self.vertices as usize];
                for (parent, child) in edges {
                    children[parent as usize].push(child);
                }
                children.into_iter().flat_map(|children| self.row_of(children, rng)).collect()
            }
        }
    }

    fn oriented(&self, (from, to): Edge, rng: &mut Rng) -> [i128; 2] {
        let (low, high) = (from.min(to), from.max(to));
        if !self.allowed.falling {
            [low, high]
        } else if !self.allowed.rising {
            [high, low]
        } else if !self.graph.is_directed && self.is_shuffled && rng.percent(50) {
            [to, from]
        } else {
            [from, to]
        }
    }

    fn row_of(&self, mut children: Vec<i128>, rng: &mut Rng) -> Vec<i128> {
        if self.graph.layout == Layout::ChildLists {
            children.insert(0, children.len() as i128);
        } else {
            children.resize(2, -1);
            rng.shuffle(&mut children);
        }
        children
    }
}
