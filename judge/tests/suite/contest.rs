//! `judge contest`: finding everyone, ranking them, and judging again only what changed.

use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::symlink;
use std::process::Stdio;

use serde_json::Value;

use crate::fixture::{
    ANSWER, Fixture, eventually, overflowing, program, right, spinning_for, wrong,
};

pub const CONTEST: &str = "contest class --out out";

pub fn contestants(fixture: &Fixture, out: &str) -> Vec<Value> {
    let ranking: Value =
        serde_json::from_str(&fixture.read(&format!("{out}/ranking.json"))).unwrap();
    assert_eq!(ranking["format"], 1);
    ranking["contestants"].as_array().unwrap().clone()
}

pub fn standing(fixture: &Fixture, id: &str) -> Value {
    contestants(fixture, "out").into_iter().find(|standing| standing["id"] == id).expect(id)
}

/// `rank id score` for everyone, in order.
pub fn summary(fixture: &Fixture) -> Vec<String> {
    let line =
        |row: &Value| format!("{} {} {}", row["rank"], row["id"].as_str().unwrap(), row["score"]);
    contestants(fixture, "out").iter().map(line).collect()
}

#[test]
fn every_layout_is_found_and_ties_share_a_rank() {
    let fixture = Fixture::new();
    fixture.write("class/noi/sum/sum.cpp", right());
    fixture.write("class/noi/sum/sum.cpp~", wrong());
    fixture.write("class/noi/sum/sum.exe", "MZ");
    fixture.write("class/noi/other/other.cpp", wrong());
    fixture.write("class/李 雷/SUM.CPP", overflowing());
    fixture.write("class/source/lemon/sum.cpp", overflowing());
    fixture.write("class/flat10.cpp", wrong());
    fixture.write("class/flat9.cpp", "(");
    fixture.write(OsStr::from_bytes(b"class/\xd5\xc5\xc8\xfd/sum.cpp"), right());
    fixture.write("class/__MACOSX/noi/sum/._sum.cpp", "\0");
    fixture.write("class/.DS_Store", "\0");
    fixture.judge(CONTEST).exits(0).prints("张三").prints("compile error");
    let expected =
        ["1 noi 100", "1 张三 100", "3 lemon 70", "3 李 雷 70", "5 flat9 0", "5 flat10 0"];
    assert_eq!(summary(&fixture), expected);
}

#[test]
fn nobody_vanishes() {
    let fixture = Fixture::new();
    let outside = fixture.write("outside/sum.cpp", right());
    fixture.write("class/fine.cpp", right());
    fs::create_dir_all(fixture.path("class/empty")).unwrap();
    fixture.write("class/typo/summ.cpp", right());
    fixture.write("class/notepad/sum.cpp.txt", right());
    fixture.write("class/two/sum.cpp", right());
    fixture.write("class/two/sum.c", wrong());
    fixture.write("class/zipped.zip", "PK");
    fixture.write("class/huge/sum.cpp", " ".repeat(2 << 20));
    symlink(&outside, fixture.path("class/linked.cpp")).unwrap();
    symlink(fixture.path("outside"), fixture.path("class/away")).unwrap();
    fs::create_dir(fixture.path("class/copycat")).unwrap();
    symlink("../fine.cpp", fixture.path("class/copycat/sum.cpp")).unwrap();
    fs::create_dir(fixture.path("class/pipe")).unwrap();
    rustix::fs::mkfifoat(rustix::fs::CWD, fixture.path("class/pipe/sum.cpp"), 0o600.into())
        .unwrap();
    let transcript = fixture.judge(CONTEST);
    assert_eq!(standing(&fixture, "fine")["score"], 100);
    for (id, cause) in [
        ("empty", "no source file"),
        ("typo", "typo/summ.cpp is misnamed"),
        ("notepad", "notepad/sum.cpp.txt is not a source file"),
        ("two", "the contest counts .c, then .cpp"),
        ("zipped", "still packed"),
        ("huge", "over the limit of 1 MiB"),
        ("linked", "leads out of the folder"),
        ("away", "leads out of the folder"),
        ("copycat", "leads out of the folder"),
        ("pipe", "not a plain file"),
    ] {
        let standing = standing(&fixture, id);
        assert_eq!(standing["score"], 0);
        assert!(standing["note"].as_str().unwrap().contains(cause), "{standing}");
        transcript.exits(0).prints(cause);
    }
}

#[test]
fn names_stay_text_in_the_spreadsheet_and_on_the_terminal() {
    let fixture = Fixture::new();
    for name in ["=1+1", "3-14", "王,\"五\"", "\x1b[2J"] {
        fixture.write(format!("class/{name}.cpp"), overflowing());
    }
    assert!(!fixture.judge(CONTEST).exits(0).stdout.contains('\x1b'));
    let rows = [
        "\u{feff}rank,contestant,subtask small,subtask large,total,note",
        "1,'3-14,40,30,70,",
        r"1,\u{1b}[2J,40,30,70,",
        "1,'=1+1,40,30,70,",
        "1,\"王,\"\"五\"\"\",40,30,70,",
    ];
    assert_eq!(fixture.read("out/ranking.csv"), rows.join("\r\n") + "\r\n");
}

#[test]
fn a_rerun_judges_only_what_changed() {
    let fixture = Fixture::new();
    fixture.write("class/a.cpp", right());
    fixture.write("class/b.cpp", wrong());
    let judges = |options: &str, count: usize| {
        fixture.judge(&format!("{CONTEST} {options}")).exits(0).notes(&format!("{count} to judge"));
    };
    judges("", 2);
    judges("", 0);
    fixture.write("class/b.cpp", overflowing());
    judges("", 1);
    fixture.edit("problem.toml", "marks = 40", "marks = 20");
    judges("", 0);
    assert_eq!(summary(&fixture), ["1 a 80", "2 b 50"]);
    fixture.write("data/sum1.ans", "4\n");
    judges("", 2);
    assert_eq!(summary(&fixture), ["1 a 70", "2 b 40"]);
    fixture.edit("problem.toml", "memory_mib = 500", "memory_mib = 400");
    judges("", 2);
    judges("--std c++17", 2);
    judges("--std c++17 --io stdio", 2);
    let record = fixture.path("out/records").read_dir().unwrap().next().unwrap().unwrap();
    fs::write(record.path(), "{\"format\": 1, \"id").unwrap();
    judges("--std c++17 --io stdio", 1);
    fs::remove_file(fixture.path("class/a.cpp")).unwrap();
    judges("--std c++17 --io stdio", 0);
    assert_eq!(summary(&fixture), ["1 b 40"]);
}

#[test]
fn a_killed_contest_resumes() {
    let fixture = Fixture::new();
    fixture.write("class/a.cpp", right());
    fixture.write("class/b.cpp", program("", &format!("sleep(1); {ANSWER}")));
    let mut first =
        fixture.command(&format!("{CONTEST} --jobs 1")).stderr(Stdio::null()).spawn().unwrap();
    let is_record = |entry: fs::DirEntry| entry.path().extension().is_some_and(|end| end == "json");
    eventually("one is stored", || {
        fixture.path("out/records").read_dir().into_iter().flatten().flatten().any(is_record)
    });
    first.kill().unwrap();
    first.wait().unwrap();
    fixture.judge("report out --out merged").exits(2).notes("b: not judged yet");
    fixture.judge(CONTEST).exits(0).notes("1 to judge, 1 unchanged");
    assert_eq!(summary(&fixture), ["1 a 100", "1 b 100"]);
}

#[test]
fn a_missing_compiler_stops_nobody_else_and_is_no_zero() {
    let fixture = Fixture::new();
    fixture.edit("problem.toml", "[limits]", "[languages.c]\ncompile = [\"no-such-cc\"]\n[limits]");
    fixture.write("class/a.c", "int main() {}");
    fixture.write("class/b.cpp", right());
    fixture.judge(CONTEST).exits(2).notes("no-such-cc");
    assert_eq!(standing(&fixture, "a")["status"], "not-judged");
    assert_eq!(standing(&fixture, "b")["score"], 100);
    assert!(fixture.read("out/ranking.csv").contains("\n,a,,,,"));
}

#[test]
fn a_timeout_near_the_limit_is_confirmed_alone() {
    let fixture = Fixture::with_time_limit(500);
    fixture.write("class/near.cpp", spinning_for(600));
    fixture.write("class/far.cpp", spinning_for(20_000));
    fixture.judge(CONTEST).exits(0);
    for (id, is_repeated) in [("near", true), ("far", false)] {
        let point = &standing(&fixture, id)["points"][0];
        assert_eq!(point["verdict"], "TLE");
        assert_eq!(point["detail"].as_str().unwrap().contains("nothing else running"), is_repeated);
    }
}

#[test]
fn a_precompiled_header_changes_no_meaning() {
    let fixture = Fixture::new();
    let source = |before: &str, check: &str| {
        format!("{before}#include <bits/stdc++.h>\n{}", program("", &format!("{check} {ANSWER}")))
    };
    for id in 0..4 {
        fixture.write(format!("class/{id}.cpp"), source(&format!("// {id}\n"), ""));
    }
    fixture.write("class/asserts.cpp", source("", "assert(0);"));
    fixture.write("class/quiet.cpp", source("#define NDEBUG\n", "assert(0);"));
    fixture.judge(CONTEST).exits(0);
    let mut cached = walkdir::WalkDir::new(fixture.path("cache")).into_iter().flatten();
    assert!(cached.any(|entry| entry.file_name() == "stdc++.h.gch"));
    assert_eq!(
        ["0", "asserts", "quiet"].map(|id| standing(&fixture, id)["score"].take()),
        [100, 0, 100]
    );
}

/// These files are what format 1 looks like. Every later release must open them.
#[test]
fn stored_results_of_format_1_open_and_later_ones_are_left_alone() {
    let fixture = Fixture::new();
    let plan = include_str!("format-1/plan-1-of-1.json");
    fixture.write("out/plan-1-of-1.json", plan);
    fixture.write("out/records/a-ca978112ca1bbdca.json", include_str!("format-1/record.json"));
    fixture.judge("report out --out out").exits(0);
    assert_eq!(summary(&fixture), ["1 a 70", "2 b 0", "2 c 0"]);

    for (index, id) in [(1, "b"), (2, "d")] {
        let shard = plan
            .replace("\"count\": 1", "\"count\": 2")
            .replace("\"index\": 1", &format!("\"index\": {index}"));
        fixture.write(
            format!("{index}/plan-{index}-of-2.json"),
            shard.replace("\"b\"", &format!("{id:?}")),
        );
        fixture.write(
            format!("{index}/records/a-ca978112ca1bbdca.json"),
            include_str!("format-1/record.json"),
        );
    }
    fixture.judge("report 1 2 --out out").exits(0);
    assert_eq!(summary(&fixture), ["1 a 70", "2 b 0", "2 c 0", "2 d 0"]);

    fixture.write("class/a.cpp", right());
    fixture.edit("out/plan-1-of-1.json", "\"format\": 1", "\"format\": 6");
    fixture.judge("report out --out out").exits(2).notes("later release");
    fixture.judge(CONTEST).exits(2).notes("later release");
    assert!(fixture.read("out/plan-1-of-1.json").contains("\"format\": 6"));
}

/// Reports on stored results, with handouts in `back`.
fn assert_ranking(stored: &[(&str, &str)], ranking: &str) -> Fixture {
    let fixture = Fixture::new();
    stored.iter().for_each(|(name, text)| _ = fixture.write(format!("out/{name}"), text));
    fixture.judge("report out --out out --handouts back").exits(0);
    let expected: Value = ranking.parse().unwrap();
    assert_eq!(fixture.read("out/ranking.json").parse::<Value>().unwrap(), expected);
    fixture
}

/// Release 0.2.0 wrote all of these files, the ranking too.
#[test]
fn stored_results_of_format_2_give_the_ranking_that_they_gave() {
    static STORED: [(&str, &str); 3] = [
        ("plan-1-of-1.json", include_str!("format-2/plan-1-of-1.json")),
        ("records/asum-4c744a0db1bf1e92.json", include_str!("format-2/a.json")),
        ("records/bsum-2c0f7668704feaf8.json", include_str!("format-2/b.json")),
    ];
    let fixture = assert_ranking(&STORED, include_str!("format-2/ranking.json"));
    assert!(fixture.read("back/a.html").contains("division by zero"));
}

/// Release 0.3.0 wrote these, from bare data and with `judge init`.
#[test]
fn stored_results_of_format_3_give_the_ranking_that_they_gave_and_its_problem_file_opens() {
    static STORED: [(&str, &str); 4] = [
        ("plan-1-of-1.json", include_str!("format-3/plan-1-of-1.json")),
        ("records/amul-f92e77555a94ee1e.json", include_str!("format-3/a-mul.json")),
        ("records/asum-4c744a0db1bf1e92.json", include_str!("format-3/a-sum.json")),
        ("records/bsum-2c0f7668704feaf8.json", include_str!("format-3/b-sum.json")),
    ];
    let fixture = assert_ranking(&STORED, include_str!("format-3/ranking.json"));
    assert!(fixture.read("back/b.html").contains("division by zero"));

    fixture.write("problem.toml", include_str!("format-3/problem.toml"));
    fixture.write("a.cpp", crate::fixture::right());
    fixture.judge("run a.cpp").exits(0).prints("100/100");
}

/// Release 0.4.0 wrote these, with notices that had no reason yet.
#[test]
fn stored_results_of_format_4_give_the_ranking_that_they_gave() {
    static STORED: [(&str, &str); 3] = [
        ("plan-1-of-1.json", include_str!("format-4/plan-1-of-1.json")),
        ("records/asum-4c744a0db1bf1e92.json", include_str!("format-4/a-sum.json")),
        ("records/bsum-2c0f7668704feaf8.json", include_str!("format-4/b-sum.json")),
    ];
    assert_ranking(&STORED, include_str!("format-4/ranking.json"));
}
