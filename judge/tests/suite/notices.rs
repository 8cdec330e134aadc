//! Assumptions and doubts: where they are shown, and the checks that raise them.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use serde_json::Value;

use crate::checkers::{LEMON, checker};
use crate::contest::summary;
use crate::fixture::{Fixture, Transcript, c_printing, judge_path, spinning_for};

pub const BARE: &str = "contest class --data data --out out";

/// Bare data, and pupils who each hand in a source of their own with this text.
pub fn class(sources: &[&str]) -> Fixture {
    let fixture = Fixture::without_a_problem_file();
    for (id, source) in sources.iter().enumerate() {
        fixture.write(format!("class/p{id}/sum.cpp"), format!("// {id}\n{source}"));
    }
    fixture
}

pub fn notices(fixture: &Fixture, out: &str) -> Vec<Value> {
    let ranking: Value = fixture.read(&format!("{out}/ranking.json")).parse().unwrap();
    ranking["notices"].as_array().unwrap().clone()
}

pub fn doubts(fixture: &Fixture) -> Vec<String> {
    let doubts = notices(fixture, "out").into_iter().filter(|notice| notice["level"] == "doubt");
    doubts.map(|notice| notice["kind"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn a_doubt_comes_last_and_above_the_ranking_and_an_assumption_first_and_at_the_foot() {
    let fixture = class(&[&c_printing("a + b")]);
    fixture.write("data/<b>spj.exe", "MZ");
    for command in [BARE, "report out --out out"] {
        let stderr = fixture.judge(command).exits(0).stderr.clone();
        assert!(stderr.starts_with("note: task sum, assumed: 4 points"), "{stderr}");
        assert!(
            stderr.lines().last().unwrap().starts_with("doubt: task sum: <b>spj.exe"),
            "{stderr}"
        );
        let page = fixture.read("out/index.html");
        let places =
            ["spj.exe", "id=\"ranking\"", "assumed: 4 points"].map(|text| page.find(text).unwrap());
        assert!(places.is_sorted() && !page.contains("<b>spj"));
    }
    let stored = notices(&fixture, "out");
    let doubt = ["level", "kind", "task"].map(|key| stored[1][key].as_str().unwrap());
    assert_eq!(
        (doubt, &stored[1]["files"][0]),
        (["doubt", "unused-checker", "sum"], &"<b>spj.exe".into())
    );
    let alone = fixture.judge("run class/p0/sum.cpp --data data --json --lang zh");
    assert_eq!(alone.exits(0).notes("疑点：").json()["notices"], Value::from(stored));
}

#[test]
fn good_programs_that_agree_against_an_answer_raise_a_doubt_even_across_shards() {
    let right = c_printing("a + b");
    let fixture = class(&[&right, &right, &right, &c_printing("0")]);
    fixture.judge(BARE).exits(0);
    assert_eq!(doubts(&fixture), [""; 0]);
    fixture.write("data/sum2.ans", "41\n");
    fixture.judge(BARE).exits(0).notes("nobody passes point 2, though 3 programs");
    let whole = notices(&fixture, "out");
    for shard in 1..=3 {
        fixture
            .judge(&format!("contest class --data data --out {shard} --shard {shard}/3"))
            .exits(0);
    }
    fixture.judge("report 1 2 3 --out merged").exits(0);
    assert_eq!(notices(&fixture, "merged"), whole);

    let fixture = class(
        &["a + b + (a == 20)", "a + b + 2 * (a == 20)", "a + b - (a == 20)"]
            .map(c_printing)
            .each_ref()
            .map(String::as_str),
    );
    fixture.judge(BARE).exits(0);
    assert_eq!(doubts(&fixture), [""; 0]);
}

#[test]
fn a_small_error_in_reals_raises_a_doubt_until_the_tolerance_is_set() {
    let printing =
        |sum: &str| c_printing("").replace("%ld\\n\", (long)()", &format!("%.9f\\n\", {sum}"));
    let fixture = class(&[&printing("a + b + 3e-7"), &printing("a + b + 0.5")]);
    fixture.judge(BARE).exits(0).notes("4 outputs").notes("tolerance = 1e-6");
    assert_eq!(doubts(&fixture), ["near-reals"]);
    fixture.judge("init data --out problems").exits(0);
    fixture.edit("problems/sum/problem.toml", "compare = \"lines\"", "compare = \"reals\"");
    // The first run under the new rule says that the rule changed, and the second has nothing to doubt.
    for _ in 0..2 {
        fixture.judge("contest class --problem problems --out out").exits(0);
    }
    assert_eq!((summary(&fixture)[0].as_str(), doubts(&fixture)), ("1 p0 100", vec![]));
}

#[test]
fn runs_that_just_miss_a_limit_raise_a_doubt_only_if_it_was_assumed() {
    let fixture = class(&[&spinning_for(1250)]);
    fixture.judge(&format!("{BARE} --jobs 1")).exits(0).notes("--time-ms");
    assert_eq!(doubts(&fixture), ["near-time-limit"]);
    fixture.write("class/p0/sum.cpp", format!("char a[600 << 20];\n{}", c_printing("a + b")));
    fixture.judge(BARE).exits(0);
    assert_eq!(doubts(&fixture), ["near-memory-limit"]);
    fixture.judge(&format!("{BARE} --memory-mib 512")).exits(0);
    assert_eq!(doubts(&fixture), ["rules-changed"]);
}

#[test]
fn a_checker_is_tried_before_anybody_is_judged() {
    let fixture = class(&[&c_printing("a + b")]);
    let scoring = |full: &str| {
        checker(&format!(r#"fprintf(fopen(args[5], "w"), "%d", {full} ? atoi(args[4]) : 0);"#))
    };
    for (source, expected) in [
        (checker(LEMON), &[][..]),
        (scoring("got == right && a != 20"), &["rejects-answers"]),
        (scoring("got == right || got == -99"), &["accepts-empty-output"]),
    ] {
        fixture.write("data/spj.cpp", source);
        fixture.judge(BARE).exits(0);
        assert_eq!(doubts(&fixture), expected);
    }
    fixture.write("data/spj.cpp", scoring("1"));
    fixture.judge(&format!("{BARE} --dry-run")).exits(2).notes("full marks to any output");
}

#[test]
fn what_cannot_be_read_is_an_error_by_name() {
    for closed in ["data/dif", "data/spj.cpp", "class/room2"] {
        let fixture = Fixture::without_a_problem_file();
        for path in ["data/dif/1.in", "data/dif/1.ans", "data/spj.cpp"] {
            fixture.write(path, "0");
        }
        for pupil in ["room1/a", "room1/b", "room2/c", "room2/d"] {
            fixture.write(format!("class/{pupil}/sum.c"), c_printing("a + b"));
        }
        let set_mode =
            |mode| fs::set_permissions(fixture.path(closed), PermissionsExt::from_mode(mode));
        set_mode(0).unwrap();
        // Root reads anything, unless it gives up its capabilities.
        let mut command = fixture.tool("setpriv");
        let is_root = rustix::process::geteuid().is_root();
        command.args(is_root.then_some("--bounding-set=-dac_override,-dac_read_search"));
        let transcript = Transcript::of(command.arg(judge_path()).args(BARE.split(' ')));
        set_mode(0o700).unwrap();
        transcript.exits(2).notes(closed);
    }
}

#[test]
fn packages_and_bare_data_mix_at_any_depth() {
    let fixture = Fixture::new();
    fs::create_dir_all(fixture.path("exam/day1/first")).unwrap();
    for name in ["problem.toml", "data"] {
        fs::rename(fixture.path(name), fixture.path("exam/day1/first").join(name)).unwrap();
    }
    for (task, folder, factor) in [("dif", "exam/day2/T1", -1), ("same", "same", 0)] {
        for id in 1..=2 {
            fixture.write(format!("{folder}/{task}{id}.in"), format!("{id} 5"));
            fixture.write(format!("{folder}/{task}{id}.out"), (id + 5 * factor).to_string());
        }
        fixture.write(format!("class/a/{task}.c"), c_printing(&format!("a + {factor} * b")));
    }
    fixture.zip("same");
    fs::rename(fixture.path("same.zip"), fixture.path("exam/day2/same.zip")).unwrap();
    fixture.write("class/a/sum.c", c_printing("(int)(a + b)"));
    fixture.judge("contest class --data exam --out out").exits(0);
    assert_eq!((summary(&fixture), doubts(&fixture)), (vec!["1 a 270".to_owned()], vec![]));

    fixture.write("exam/day1/first/spj/spj.cpp", checker(LEMON));
    fixture.write("exam/day2/T1/interactor.cpp", "");
    fixture.judge("contest class --data exam --out out").exits(1).notes("T1/interactor.cpp");
    assert_eq!(
        (summary(&fixture), doubts(&fixture)),
        (vec!["1 a 170".to_owned()], vec!["unused-checker".to_owned()])
    );
}
