//! Removing vertices from a tree or a graph while the rest keeps its shape. Vertices count from 0.

use std::collections::HashMap;

/// A disjoint-set union. It holds only the vertices that it has met, since a graph may have 10⁹.
#[derive(Default)]
pub struct Groups(HashMap<usize, usize>);

impl Groups {
    pub fn leader(&mut self, vertex: usize) -> usize {
        let mut leader = vertex;
        while let Some(&next) = self.0.get(&leader) {
            leader = next;
        }
        let mut member = vertex;
        while member != leader {
            member = self.0.insert(member, leader).unwrap_or(leader);
        }
        leader
    }

    /// Puts the group of `follower` under that of `leader`. Returns false if they were one group already.
    pub fn join(&mut self, follower: usize, leader: usize) -> bool {
        let (follower, leader) = (self.leader(follower), self.leader(leader));
        if follower != leader {
            self.0.insert(follower, leader);
        }
        follower != leader
    }

    /// Contracts an edge if one of its sides has only removed vertices. So each group keeps at most one
    /// vertex, which leads it. Returns whether the edge was contracted.
    pub fn absorb(
        &mut self,
        (from, to): (usize, usize),
        is_removed: impl Fn(usize) -> bool,
    ) -> bool {
        if is_removed(self.leader(to)) {
            self.join(to, from)
        } else {
            is_removed(self.leader(from)) && self.join(from, to)
        }
    }
}

/// For a tree that is given by each vertex's children: the vertex that takes each one's place below its
/// parent. A vertex stays if it is its own survivor.
///
/// A removed vertex is replaced by its one surviving child, or by nothing. It has to stay if it is the root,
/// or if two of its children survive, since its parent has only one place for them.
pub fn survivors(
    children: &[Vec<usize>],
    root: usize,
    is_removed: impl Fn(usize) -> bool,
) -> Vec<Option<usize>> {
    let mut top_down = vec![root];
    let mut next = 0;
    // The length is checked because a guessed tree may have a cycle.
    while next < top_down.len() && top_down.len() <= children.len() {
        top_down.extend(&children[top_down[next]]);
        next += 1;
    }
    let mut survivors = vec![None; children.len()];
    for &vertex in top_down.iter().rev() {
        let below: Vec<usize> =
            children[vertex].iter().filter_map(|child| survivors[*child]).collect();
        let stays = !is_removed(vertex) || vertex == root || below.len() > 1;
        survivors[vertex] = if stays { Some(vertex) } else { below.first().copied() };
    }
    survivors
}
