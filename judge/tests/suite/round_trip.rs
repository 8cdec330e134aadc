//! A package that is read back gives the same marks, or its export said why not.

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::fixture::Fixture;

/// Remarks on these explain other marks. Every export has some on other things.
const EXCUSES: [&str; 6] = [
    "marks are whole",
    "unevenly",
    "will not need",
    "0 marks",
    "cannot compare",
    "a dependency of",
];
const POINTS: u32 = 8;
const PROGRAMS: u32 = 6;

fn problem(random: &mut TestRng) -> String {
    let compare = ["lines", "tokens", "exact-lines", "reals"][random.random_range(0..4)];
    let mut text = format!(
        "format = 1\nname = 'sum'\ncompare = '{compare}'\n[limits]\ntime_ms = 3000\nmemory_mib = 256\n"
    );
    let (mut first, mut marks_left) = (1, 100);
    for number in 1.. {
        let last = random.random_range(first..=POINTS.min(first + 3));
        let mut points: Vec<u32> = (first..=last).collect();
        points.extend((first > 1 && random.random_bool(0.2)).then_some(1));
        let each = random.random_range(0..=marks_left / 2 / points.len());
        let marks = if last == POINTS { marks_left } else { each * points.len() };
        // Fractional marks excuse every target, so they are rare.
        let rule = if random.random_bool(if marks % points.len() == 0 { 0.5 } else { 0.1 }) {
            "sum"
        } else {
            "min"
        };
        text += &format!(
            "[[subtask]]\nname = 's{number}'\npoints = {points:?}\nmarks = {marks}\nrule = '{rule}'\n"
        );
        if number > 1 && random.random_bool(0.3) {
            text += &format!("needs = ['s{}']\n", random.random_range(1..number));
        }
        (first, marks_left) = (last + 1, marks_left - marks);
        if last == POINTS {
            break;
        }
    }
    text
}

#[test]
fn an_export_read_back_gives_the_same_marks_or_said_why_not() {
    let fixture = Fixture::new();
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &[54; 32]);
    for id in 1..=POINTS {
        fixture.write(format!("data/sum{id}.in"), format!("{id} 0\n"));
        fixture.write(format!("data/sum{id}.ans"), format!("{id}\n"));
    }
    for number in 0..PROGRAMS {
        let failing: u32 = (0..number.min(3))
            .map(|_| 1 << random.random_range(1..=POINTS))
            .fold(0, |all, bit| all | bit);
        fixture.write(
            format!("class/p{number}/sum.c"),
            crate::fixture::c_printing(&format!("a + ({failing} >> a & 1)")),
        );
    }
    let totals = |problem: &str| {
        let _ = std::fs::remove_dir_all(fixture.path("results"));
        let contest =
            fixture.judge(&format!("contest class --problem {problem} --out results --io stdio"));
        let ranking: serde_json::Value =
            serde_json::from_str(&fixture.read("results/ranking.json")).unwrap();
        let rows = ranking["contestants"].as_array().unwrap().iter();
        let mut totals: Vec<String> =
            rows.map(|row| format!("{} {}", row["id"], row["score"].as_f64().unwrap())).collect();
        totals.sort();
        (totals, contest)
    };
    let mut equal = 0;
    for _ in 0..12 {
        let text = problem(&mut random);
        fixture.write("problem.toml", &text);
        let (ours, _) = totals("problem.toml");
        assert_eq!(ours.len(), PROGRAMS as usize);
        for target in ["hydro", "hydro-problem", "luogu", "lemon"] {
            let export = fixture.judge(&format!("export {target} --out back.zip"));
            let (theirs, contest) = totals("back.zip");
            let is_excused = EXCUSES.iter().any(|excuse| export.stderr.contains(excuse))
                || export.stderr.contains("to min") && contest.stderr.contains("`subtaskId`");
            assert!(
                ours == theirs || is_excused,
                "{target}\n{text}\n{ours:?}\n{theirs:?}\n{export:?}\n{contest:?}"
            );
            equal += usize::from(ours == theirs);
        }
    }
    assert!(equal >= 30, "only {equal} of 48 needed no excuse");
}
