//! `datagen hack` and `datagen mutate`.

use crate::fixture::{Fixture, is_slow, submissions};

/// Wrong answers that no input of a dozen trains exposes.
const NEED_MORE_TRAINS: [&str; 7] = [
    "cheapest_30_arrivals",
    "first_100_arrivals",
    "hull_of_32_points",
    "last_200_arrivals",
    "sentinel_sorted_with_trains",
    "time_buckets_of_2000",
    "trains_sized_like_stations",
];

/// The number of trains in a counterexample, after checking that it is one.
fn hack(fixture: &Fixture, name: &str, options: &str) -> usize {
    let source = format!("submissions/wrong/{name}");
    let transcript = fixture.run(&format!("datagen hack {source} --out found/1.in {options}"));
    transcript.exits(1);
    fixture.run("datagen validate found/1.in").exits(0);
    let answer = fixture.run("solver found/1.in").stdout;
    transcript
        .prints(&format!("expected: {answer}"))
        .prints("actual:")
        .prints("optimal route:\ntrain");
    fixture.write("found/1.ans", answer);
    fixture.run(&format!("judge run {source} --data found")).exits(1);
    fixture.read("found/1.in").lines().count() - 1
}

#[test]
fn a_counterexample_is_legal_small_and_the_same_on_any_number_of_cores() {
    let fixture = Fixture::small();
    assert_eq!(hack(&fixture, "strict_transfer.cpp", "--seconds 200"), 2);
    let on = |jobs: u32| {
        assert!(
            hack(&fixture, "back_popped_once.cpp", &format!("--seconds 200 --jobs {jobs}")) <= 12
        );
        fixture.read("found/1.in")
    };
    assert_eq!(on(1), on(5));
}

#[test]
fn a_program_that_loses_a_stored_point_is_exposed_however_short_the_time() {
    let fixture = Fixture::small();
    fixture.run("datagen generate --seed 77").exits(0);
    let answer = fixture.read("data/route19.ans");
    let right = fixture.read("submissions/accepted/hull.cpp");
    let slip = format!(
        "#include <cstdio>\n#include <unistd.h>\nstatic int slow = usleep(150000);\n\
         #define printf(format, answer) printf(format, (answer) + ((answer) == {}))\n",
        answer.trim()
    );
    fixture.write("a.cpp", right.replacen("using namespace", &format!("{slip}using namespace"), 1));
    let transcript = fixture.run("datagen hack a.cpp --seconds 1 --jobs 1");
    transcript.exits(1).notes("point 19 failed").prints(&format!("expected: {answer}"));
}

#[test]
fn the_known_traps_come_first() {
    let transcript = Fixture::small()
        .run("datagen hack submissions/wrong/start_state_lacks_c.cpp --seconds 200");
    transcript.exits(1).notes("the known input start-state-lacks-c failed");
}

#[test]
fn a_given_input_is_shrunk_or_refused_with_its_fault() {
    let fixture = Fixture::small();
    fixture.run("datagen generate").exits(0);
    let windows = format!("\u{feff}{}", fixture.read("data/route12.in").replace('\n', "\r\n"));
    fixture.write("输入.txt", windows);
    assert_eq!(hack(&fixture, "strict_transfer.cpp", "--seconds 200 --from 输入.txt"), 2);
    let right = "datagen hack submissions/accepted/hull.cpp --from 输入.txt";
    fixture.run(right).exits(0).prints("it passes 输入.txt");
    fixture.write("输入.txt", "2 1 0 0 0\n1 2 0 1001\n");
    fixture.run(right).exits(2).notes("输入.txt, line 2: q = 1001");
    fixture.write("输入.txt", "2 1 0 0 0\n2 1 0 1\n");
    fixture.run(right).exits(2).notes("no route");
}

#[test]
fn it_says_when_it_found_nothing() {
    let fixture = Fixture::small();
    let search =
        |source: &str| fixture.run(&format!("datagen hack {source} --seconds 3 --out found.in"));
    let transcript = search("submissions/accepted/hull.cpp");
    transcript.exits(0).prints("no counterexample").prints("no proof");
    assert!(!fixture.path("found.in").exists());
    // Running out of time before trying anything would print the same words.
    let tried: usize = transcript.stdout.split(' ').find_map(|word| word.parse().ok()).unwrap();
    assert!(tried > 20, "only {tried} inputs were tried, and the problem alone has 20 points");
    search("submissions/wrong/strict_transfer.cpp").exits(1);
    assert!(fixture.path("found.in").exists());
    fixture.write("a.cpp", "(");
    fixture.run("datagen hack a.cpp").exits(2).notes("does not compile");
}

#[test]
fn the_submission_is_confined() {
    let fixture = Fixture::small();
    fixture.write("a.sh", format!("#!/bin/sh\necho >{:?}\n", fixture.path("escaped")));
    fixture.run("datagen hack a.sh").exits(1);
    assert!(!fixture.path("escaped").exists());
    // The control: without the sandbox, the same script does write the file.
    fixture.run("datagen hack a.sh --no-sandbox").exits(1);
    assert!(fixture.path("escaped").exists());
}

#[test]
#[ignore = "takes minutes"]
fn every_bug_is_exposed_by_a_dozen_trains_if_it_can_be() {
    let fixture = Fixture::new();
    let mut names = submissions("wrong");
    names.retain(|name| !is_slow(name) && !name.contains("clock"));
    fixture.run("datagen generate").exits(0);
    for name in names {
        let needs_more = NEED_MORE_TRAINS.contains(&name.trim_end_matches(".cpp"));
        let trains =
            hack(&fixture, &name, if needs_more { "--seconds 1" } else { "--seconds 200" });
        assert_eq!(trains > 12, needs_more, "{name} ends at {trains} trains");
    }
}

#[test]
#[ignore = "runs under the real time limit"]
fn a_slow_algorithm_is_shown_the_point_that_it_fails() {
    let fixture = Fixture::new();
    fixture
        .run("datagen hack submissions/wrong/spfa_over_trains.cpp --seconds 1 --out found.in")
        .exits(1)
        .prints("actual:   TLE")
        .notes("failed, with 200000 trains")
        .notes("point ");
    fixture.run("datagen validate found.in").exits(0);
    assert!(fixture.read("found.in").lines().count() > 200_000);
}

#[test]
fn mutate_counts_kills_and_names_survivors() {
    let fixture = Fixture::small();
    // Lines with a quote are never mutated, so only the last line here is.
    let right = fixture
        .read("submissions/accepted/li_chao.cpp")
        .replace("printf", "if (fits(n, A)) printf");
    let lines = right.lines().map(|line| format!("{line} // \"\n"));
    let fits = "bool fits(long stations, long a) { return stations > 2; }";
    fixture.write("a.cpp", format!("bool fits(long, long);\n{}{fits}", lines.collect::<String>()));
    fixture
        .run("datagen mutate a.cpp --inputs 0")
        .exits(0)
        .prints("4 mutants compile")
        .prints("this data kills 1 (100.0%)");
    fixture
        .run("datagen mutate a.cpp --inputs 300")
        .exits(1)
        .prints("survivor: a.cpp")
        .prints("stations > 3");
}
