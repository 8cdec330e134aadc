//! One lower convex hull for each station: a queue that grows at the back and shrinks at both ends.
//!
//! The queues are linked lists in one shared pool, so memory follows the points that are still on
//! a hull, and not the number of stations.

/// An arrival, as a point of the plane.
#[derive(Clone, Copy, Default)]
pub struct Point {
    pub x: u16,
    pub y: i64,
    pub train: u32,
}

impl Point {
    /// Where the line of `slope` through this point crosses `x = 0`.
    pub fn height(self, slope: i64) -> i64 {
        self.y - slope * i64::from(self.x)
    }

    fn is_below(self, left: Self, right: Self) -> bool {
        (self.y - left.y) * i64::from(right.x - left.x)
            < (right.y - left.y) * i64::from(self.x - left.x)
    }
}

/// A place in the pool. Place 0 is never used, so zeroed memory is a set of empty hulls.
type Link = u32;

#[derive(Clone, Copy, Default)]
struct Node {
    point: Point,
    previous: Link,
    next: Link,
}

pub struct Hulls {
    /// The front and the back of each station's queue.
    ends: Vec<[Link; 2]>,
    pool: Pool,
}

impl Hulls {
    pub fn new(stations: u32) -> Self {
        let pool = Pool { nodes: vec![Node::default()], free: 0 };
        Self { ends: vec![[0; 2]; stations as usize + 1], pool }
    }

    /// Adds a point whose `x` is no less than any before it.
    #[inline(always)]
    pub fn push(&mut self, station: u32, point: Point) {
        let [front, back] = &mut self.ends[station as usize];
        while *back != 0 {
            let last = self.pool.get(*back);
            if last.point.x == point.x && last.point.y <= point.y {
                return;
            }
            let is_alone = *back == *front;
            let stays = last.point.x != point.x
                && (is_alone || last.point.is_below(self.pool.get(last.previous).point, point));
            if stays {
                break;
            }
            self.pool.release(*back);
            *back = if is_alone { 0 } else { last.previous };
        }
        let added = self.pool.append(*back, point);
        if *back == 0 {
            *front = added;
        }
        *back = added;
    }

    /// The point that a line of `slope` touches from below. Slopes must never fall.
    pub fn touch(&mut self, station: u32, slope: i64) -> Option<Point> {
        let [front, back] = &mut self.ends[station as usize];
        if *front == 0 {
            return None;
        }
        let mut first = self.pool.get(*front);
        while *front != *back {
            let second = self.pool.get(first.next);
            if first.point.height(slope) < second.point.height(slope) {
                break;
            }
            self.pool.release(*front);
            *front = first.next;
            first = second;
        }
        Some(first.point)
    }
}

struct Pool {
    nodes: Vec<Node>,
    /// Released nodes, chained by `next`.
    free: Link,
}

impl Pool {
    fn get(&self, link: Link) -> Node {
        self.nodes[link as usize]
    }

    fn append(&mut self, previous: Link, point: Point) -> Link {
        let node = Node { point, previous, next: 0 };
        let mut link = self.free;
        if link == 0 {
            link = self.nodes.len() as Link;
            self.nodes.push(node);
        } else {
            self.free = std::mem::replace(&mut self.nodes[link as usize], node).next;
        }
        self.nodes[previous as usize].next = link;
        link
    }

    fn release(&mut self, link: Link) {
        self.nodes[link as usize].next = self.free;
        self.free = link;
    }
}
