//! The solver, the data and the judge together.

use std::collections::BTreeSet;
use std::fs;

use route_solver::{Bounds, Train, best_route, least_cost, read};

use crate::fixture::{Fixture, Transcript, binary, checkout, lost_points};

/// The real data, under limits that a noisy machine cannot touch.
fn with_data() -> Fixture {
    let fixture = Fixture::new();
    fixture.edit("problem.toml", "time_ms = 1000", "time_ms = 10000");
    std::os::unix::fs::symlink(checkout("data"), fixture.path("data")).unwrap();
    fixture
}

#[test]
fn the_solver_scores_100() {
    let fixture = with_data();
    for options in ["", "--samples"] {
        let mut command = fixture.command(&format!("judge run {options}"));
        Transcript::of(command.arg(binary("solver"))).exits(0).prints("total  100/100");
    }
}

#[test]
fn points_are_full_size_with_long_routes_and_their_own_answers() {
    let mut answers = BTreeSet::new();
    for point in 1..=20 {
        let file = fs::File::open(checkout(&format!("data/route{point}.in"))).unwrap();
        let instance = read(file, Bounds::PUBLISHED).unwrap();
        let size = match point {
            1..=2 => (100, 99),
            3 => (100, 100),
            4 => (30, 100),
            5..=14 => (2000, 4000),
            _ => (100_000, 200_000),
        };
        assert_eq!((instance.stations, instance.trains.len()), size, "point {point}");
        let route = best_route(&instance).unwrap();
        assert!(route.trains().len() >= 20, "point {point}");
        assert!(answers.insert(route.cost()), "point {point}");
    }
}

#[test]
fn the_start_and_the_end_of_a_route_decide_some_answer() {
    let point = |id: u32| {
        read(fs::File::open(checkout(&format!("data/route{id}.in"))).unwrap(), Bounds::PUBLISHED)
            .unwrap()
    };
    for (id, returns) in [(11, true), (12, false)] {
        let whole = point(id);
        let route: Vec<_> =
            best_route(&whole).unwrap().trains().iter().map(|&at| whole.trains[at]).collect();
        let onward = route[if returns { 2 } else { 0 }];
        let back =
            whole.trains.iter().filter(|train| train.to == 1 && train.arrives <= onward.departs);
        let by_return = back.filter_map(|&back| {
            let mut trip = whole.clone();
            trip.trains.retain(|train| train.to != whole.stations && train.arrives <= back.departs);
            trip.trains.push(Train { to: whole.stations, ..back });
            Some(
                least_cost(&trip)? - i64::from(back.arrives)
                    + whole.wait.of(onward.departs - back.arrives),
            )
        });
        let gain = whole.wait.of(onward.departs) - by_return.min().unwrap();
        assert_eq!((onward.from, gain > 0), (1, returns));
        assert!(
            gain != 0 && gain.abs() < whole.wait.a.min(whole.wait.b).min(whole.wait.c),
            "point {id}: {gain}"
        );
    }
    for whole in [6, 12].map(point) {
        let home = whole.trains[*best_route(&whole).unwrap().trains().last().unwrap()];
        assert!(
            whole
                .trains
                .iter()
                .any(|train| (train.from, train.to + 1, train.arrives) == (1, home.from, 1000))
        );
    }
    for (id, is_in_order) in [(7, true), (19, true), (15, false), (20, false)] {
        let whole = point(id);
        let (route, last) = (best_route(&whole).unwrap().trains().to_vec(), whole.trains.len() - 1);
        assert_eq!(
            [route[0], route[route.len() - 1]],
            if is_in_order { [0, last] } else { [last, 0] }
        );
    }
    for (id, is_start) in
        [(5, true), (9, true), (13, true), (16, true), (18, true), (12, false), (18, false)]
    {
        let whole = point(id);
        let route = best_route(&whole).unwrap().trains().to_vec();
        let best = if is_start { route[0] } else { route[route.len() - 1] };
        let place = |train: &Train| {
            if is_start { (train.from, train.departs) } else { (train.to, train.arrives) }
        };
        let has_peer = |trains: &[Train]| {
            trains.iter().any(|train| place(train) == place(&whole.trains[best]))
        };
        assert!(
            has_peer(&whole.trains[..best]) && has_peer(&whole.trains[best + 1..]),
            "point {id}"
        );
        assert_eq!(
            whole.trains.iter().any(|train| train.departs == 0 && train.from != 1),
            id != 12
        );
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_official_samples_and_the_traps_are_valid_and_solved() {
    let fixture = with_data();
    for (folder, count) in [("../shared/official-samples", 5), ("../shared/traps", 9)] {
        let folder = checkout(folder);
        let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
        let inputs = paths.filter(|path| path.extension().is_some_and(|end| end == "in"));
        Transcript::of(fixture.command("datagen validate").args(inputs)).exits(0);
        let transcript = Transcript::of(
            fixture.command("judge run --json --data").arg(folder).arg(binary("solver")),
        );
        transcript.exits(0).notes("weigh equally");
        assert_eq!(transcript.json()["points"].as_array().unwrap().len(), count);
    }
}

#[test]
#[ignore = "writes 140 MB"]
fn the_strengthened_edition_passes_the_hull_and_fails_the_tables() {
    let fixture = Fixture::new();
    fixture.run("datagen init hard --edition p6302").exits(0);
    assert!(
        fixture.read("hard/data/route20.in").starts_with("100000 1000000 10 10000000 10000000\n")
    );
    fixture.edit("hard/problem.toml", "time_ms = 1000", "time_ms = 3000");
    let lost = |name: &str| {
        lost_points(&fixture.run(&format!("judge run --problem hard --json {name}")).json())
    };
    assert_eq!(lost("submissions/accepted/hull.cpp"), [0; 0]);
    // Widened to the edition's bounds, so that it fails as a table and not by overrunning one.
    let table = fixture.read("submissions/accepted/table.cpp");
    fixture.write("wide.cpp", table.replace("1001", "40001").replace("1000;", "40000;"));
    for name in ["submissions/accepted/table.cpp", "wide.cpp"] {
        assert!(lost(name).ends_with(&[15, 16, 17, 18, 19, 20]), "{name}");
    }
}

#[test]
fn a_new_folder_holds_all_that_verify_and_the_exports_need() {
    let fixture = Fixture::new();
    fixture.run("datagen init made").exits(0);
    for name in [
        "docs/statement.zh.md",
        "docs/editorial.md",
        "validator.cpp",
        "submissions/wrong/float_slopes.cpp",
    ] {
        assert_eq!(
            fixture.read(&format!("made/{name}")),
            fs::read_to_string(checkout(name)).unwrap()
        );
    }
    fixture.run("judge verify --problem made partial/01 --time-ms 10000").exits(0);
    fixture.run("judge export hydro-problem --problem made --out a.zip").exits(0);
    let zip = String::from_utf8_lossy(&fs::read(fixture.path("a.zip")).unwrap()).into_owned();
    for name in [
        "problem.yaml",
        "problem_zh.md",
        "problem_en.md",
        "testdata/config.yaml",
        "testdata/route20.ans",
        "additional_file/route5.in",
        "solution/editorial.md",
    ] {
        assert!(zip.contains(&format!("route/{name}")), "{name}");
    }
    fs::remove_dir_all(fixture.path("made/submissions")).unwrap();
    fixture.run("judge verify --problem made").exits(2).notes("submissions is missing");
}

#[test]
fn the_standalone_validator_holds_an_input_to_its_arguments() {
    let fixture = Fixture::new();
    Transcript::of(fixture.tool("g++").arg(checkout("validator.cpp")).args(["-o", "validator"]))
        .exits(0);
    let valid = "3 3 1 0 7\n1 2 0 1\n3 1 2 9\n2 3 1 2\n";
    for (old, new, arguments, code) in [
        ("", "", "n.max=3 A.min=1 B=0 q.max=9", 42),
        ("", "", "n.max=9 n.max=2", 43),
        ("", "", "C=0", 43),
        ("", "", "q.max=8", 43),
        ("", "", "m=n-1", 43),
        ("", "", "trains=x<y", 43),
        ("3 1 2 9", "1 3 2 9", "trains=x<y", 42),
        ("3 1 2 9", "1 3 2 9", "trains=y=x+1", 43),
        ("3 1 2 9", "3 4 2 9", "", 43),
        ("2 9", "9 9", "", 43),
        ("2 9", "2 09", "", 43),
        ("9\n", "9\r\n", "", 43),
        ("1 2\n", "1 2\n\n", "", 43),
        ("3 1 2\n", "3 0 2\n", "", 43),
    ] {
        fixture.write("a.in", valid.replacen(old, new, 1));
        let mut validator = fixture.tool(fixture.path("validator"));
        Transcript::of(
            validator
                .args(arguments.split_whitespace())
                .stdin(fs::File::open(fixture.path("a.in")).unwrap()),
        )
        .exits(code);
    }
}
