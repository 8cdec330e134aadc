use std::collections::BTreeSet;

use route_judge::input_format::InputFormat;

use super::{Aim, Parsed, make};
use crate::rng::Rng;

const FORMATS: [&str; 24] = [
    "n, m: 1..40; a[n]: -1e9..1e9; repeat m { l: 1..n, r: l..n }",
    "n: 2..40, m: 0..40; repeat m { l: 1..n, r: l+1..n }",
    "n: 1..40; p[n]: permutation; q[n]: distinct 0..n-1",
    "n: 1..40; a[n]: distinct sorted 1..50; b[n]: sorted 1..2^64-1",
    "n: 1..40; repeat n { x: distinct -1e18..1e18, y: real(-1..1, 3) }",
    "T: 1..20; repeat T { n: 2..40; s: string(n, 'a-z') }; sum(n) <= 40",
    "n: 1..9, m: 1..99; a[n]: 2..20; sum(a) == m",
    "n, m: 1..40, n * m <= 60; grid(n, m, '.#')",
    "n: 0..5; a[2^n]: 0..9; b[n][2*n]: 0..1",
    "n, q: 1..40; repeat q { one of { 1, x: 1..n; \"Q\", k: 1..3, a[k]: 1..n; 3 } }",
    "repeat until end { a, b: 1..9, a != b }",
    "repeat 1..40 until \"0 0\" { a, b: 0..30 }",
    "s: string(1..40, '01'); k: 1..len(s), k % 2 == 1",
    "n: 1..40; tree(n), w: 1..9; q: 1..9; repeat q { u, v: 1..n }",
    "n: 1..40; tree(0..n-1, directed)",
    "n: 1..40; parents(n); a[n]: 1..9",
    "n: 1..40; p[i in 2..n]: 1..i-1",
    "n: 1..40; x: 1..9, children(n)",
    "n: 1..40; child_lists(n)",
    "n: 1..12, m: 0..66; graph(n, m, simple, connected), w: 1..9",
    "n: 1..12, m: 1..40; graph(n, m, acyclic)",
    "n: 1..12, m: 1..132; graph(n, m, simple, directed); e: 1..m",
    "n: 2..40, m: 1..40; graph(0..n-1, m, connected, acyclic), u < v",
    "n: 1..1e9, m: 1..40; graph(n, m), u != v",
];

fn inputs(format: &InputFormat, count: usize) -> Vec<Vec<u8>> {
    let mut rng = Rng::new(1, "test");
    let aims = (0..count).flat_map(|place| [Aim::Size(1 + place as i128), Aim::Bounds(place)]);
    aims.map(|aim| make(format, aim, &mut rng).unwrap()).collect()
}

#[test]
fn generated_inputs_are_legal_and_varied() {
    for text in FORMATS {
        let format = InputFormat::parse(text).unwrap();
        let inputs = inputs(&format, 40);
        for input in &inputs {
            assert_eq!(format.objection(input), None, "{text}");
        }
        assert!(BTreeSet::from_iter(&inputs).len() > 50, "{text}");
    }
}

/// Any input counts as failing here, so cuts alone must reach the smallest legal one.
#[test]
fn every_edit_is_legal_and_cuts_reach_a_tiny_input() {
    for text in FORMATS {
        let format = InputFormat::parse(text).unwrap();
        for mut input in inputs(&format, 6) {
            loop {
                let parsed = Parsed::new(&format, &input).unwrap();
                let mut edits = Vec::new();
                for (cut, length) in parsed.cut_lengths().into_iter().enumerate() {
                    let pieces = [
                        0..length / 2,
                        length / 3..length,
                        0..1,
                        length / 2..length / 2 + 1,
                        length - 1..length,
                    ];
                    edits.extend(pieces.into_iter().filter_map(|piece| parsed.without(cut, piece)));
                }
                edits.extend(
                    parsed
                        .lowerings()
                        .iter()
                        .take(8)
                        .filter_map(|lowering| parsed.lowered(lowering)),
                );
                for edit in &edits {
                    assert_eq!(format.objection(edit), None, "{text}");
                }
                match edits.into_iter().min_by_key(Vec::len) {
                    Some(smallest) if smallest.len() < input.len() => input = smallest,
                    _ => break,
                }
            }
            let input = String::from_utf8(input).unwrap();
            assert!(input.split_whitespace().count() <= 9, "{text}:\n{input}");
        }
    }
}

#[test]
fn a_cut_keeps_the_meaning_of_what_stays() {
    for (format, input, wanted) in [
        ("n: 1..9; a[n]: 1..99; l: 1..n, r: l..n", "4/10 20 30 40/3 4", "3/10 30 40/2 3"),
        ("n: 1..9; a[n]: 1..99; l: 0..n-1, r: l..n-1", "4/10 20 30 40/1 3", "3/10 30 40/1 2"),
        ("n: 1..9; a[n]: 1..99; k: 1..n", "4/10 20 30 40/3", "3/10 30 40/3"),
        ("n: 1..9; p[n]: permutation", "4/3 1 4 2", "3/2 3 1"),
        ("n, m: 1..9; grid(n, m, '.#')", "2 3/#../.#.", "2 2/#./.."),
        ("n: 1..9; a[n]: 1..99; tree(n)", "4/10 20 30 40/1 2/2 3/2 4", "3/10 30 40/1 2/1 3"),
        ("n: 1..9; p[i in 2..n]: 1..i-1", "5/1 1 2 4", "4/1 1 3"),
        ("n: 1..9; parents(n)", "5/5 2 3 1", "4/4 2 1"),
        ("n: 1..9; x: 1..9, children(n)", "3/7 0 2/8 3 0/9 0 0", "2/7 0 2/9 0 0"),
        ("n: 1..9; child_lists(n)", "4/2 2 3/0/1 4/0", "3/1 2/1 3/0"),
        (
            "n, m: 1..9; graph(n, m, simple), w: 1..99",
            "4 4/1 2 50/2 3 60/3 1 70/3 4 80",
            "3 2/1 2 60/2 3 80",
        ),
        ("n, m: 1..9; graph(n, m, connected)", "3 4/1 2/1 2/1 2/2 3", "3 3/1 2/1 2/2 3"),
    ] {
        let format = InputFormat::parse(format).unwrap();
        let parsed = Parsed::new(&format, input.replace('/', "\n").as_bytes()).unwrap();
        let cuts = 0..parsed.cut_lengths().len();
        let results: Vec<String> = cuts
            .filter_map(|cut| parsed.without(cut, 1..2))
            .map(|text| String::from_utf8(text).unwrap().trim_end().replace('\n', "/"))
            .collect();
        assert!(results.iter().any(|result| result == wanted), "{input} to {wanted}: {results:?}");
    }
}

#[test]
fn trees_come_as_paths_stars_and_between() {
    let format = InputFormat::parse("n: 30..30; tree(n)").unwrap();
    let mut greatest_degrees = BTreeSet::new();
    for input in inputs(&format, 10) {
        let text = String::from_utf8(input).unwrap();
        let ends: Vec<&str> = text.split_whitespace().skip(1).collect();
        greatest_degrees
            .extend(ends.iter().map(|end| ends.iter().filter(|other| *other == end).count()).max());
    }
    assert!(
        greatest_degrees.contains(&2)
            && greatest_degrees.contains(&29)
            && greatest_degrees.len() > 4
    );
}

#[test]
fn a_format_that_nothing_fits_is_an_error() {
    let format = InputFormat::parse("n: 5..9; a[n]: distinct 1..3").unwrap();
    assert!(
        make(&format, Aim::Size(5), &mut Rng::new(1, "test")).unwrap_err().en.contains("distinct")
    );
}
