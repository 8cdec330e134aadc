// The hull in Rust, with a deque for each station.
// expect: *=AC
use std::collections::VecDeque;

fn main() {
    let text = std::io::read_to_string(std::io::stdin()).unwrap();
    let numbers: Vec<i64> = text.split_ascii_whitespace().map(|word| word.parse().unwrap()).collect();
    let (n, a, b, c) = (numbers[0] as usize, numbers[2], numbers[3], numbers[4]);
    let mut leaving = vec![Vec::new(); 1001];
    for train in numbers[5..].chunks(4) {
        leaving[train[2] as usize].push((train[0] as usize, train[1] as usize, train[3] as usize));
    }
    let mut arriving = vec![Vec::new(); 1001];
    arriving[0].push((1, 0));
    let mut hulls = vec![VecDeque::<(i64, i64)>::new(); n + 1];
    let mut best = i64::MAX;
    for t in 0..=1000 {
        let mut arrivals = std::mem::take(&mut arriving[t as usize]);
        arrivals.sort_unstable();
        arrivals.dedup_by_key(|arrival| arrival.0);
        for (station, cost) in arrivals {
            if station == n {
                best = best.min(cost + t);
            }
            let (hull, y) = (&mut hulls[station], cost + a * t * t - b * t);
            while hull.len() > 1 {
                let (u, v) = (hull[hull.len() - 2], hull[hull.len() - 1]);
                if (v.1 - u.1) * (t - v.0) < (y - v.1) * (v.0 - u.0) {
                    break;
                }
                hull.pop_back();
            }
            hull.push_back((t, y));
        }
        let height = |point: (i64, i64)| point.1 - 2 * a * t * point.0;
        for &(from, to, q) in &leaving[t as usize] {
            let hull = &mut hulls[from];
            while hull.len() > 1 && height(hull[1]) <= height(hull[0]) {
                hull.pop_front();
            }
            if let Some(&point) = hull.front() {
                arriving[q].push((to, height(point) + a * t * t + b * t + c));
            }
        }
    }
    println!("{best}");
}
