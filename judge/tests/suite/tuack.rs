//! tuack packages, in which official data comes.

use crate::checkers::{LEMON, checker};
use crate::contest::summary;
use crate::fixture::{Fixture, c_printing};

const PROBLEM: &str = "folder: problem
name: add
title: {zh-cn: 加法}
type: program
time limit: 2.5
memory limit: 128 MB
data:
- {cases: [1, big], score: 30}
- {cases: [big, 3], score: 70}
users:
  setter:
    std: {path: setter/std.c, expected: == 100}
    weak: {path: setter/weak.c, expected: '< 50'}
";

fn package() -> Fixture {
    let fixture = Fixture::without_a_problem_file();
    fixture.write("noi/conf.yaml", "folder: contest\nsubdir: [day1]\n");
    fixture.write("noi/day1/conf.json", r#"{"folder": "day", "subdir": ["add"]}"#);
    fixture.write("noi/day1/add/conf.yaml", PROBLEM);
    for (case, a) in [("1", 1), ("big", 2), ("3", 3)] {
        fixture.write(format!("noi/day1/add/data/{case}.in"), format!("{a} 5\n"));
        fixture.write(format!("noi/day1/add/data/{case}.ans"), format!("{}\n", a + 5));
    }
    fixture.write("noi/day1/add/setter/std.c", c_printing("a + b"));
    fixture.write("noi/day1/add/setter/weak.c", c_printing("a + b + (a == 3)"));
    fixture.write("class/a/add/add.c", c_printing("a + b + (a == 3)"));
    fixture
}

#[test]
fn limits_scores_and_checkers_are_read_from_a_contest_a_day_or_a_problem() {
    let fixture = package();
    for place in ["--problem noi", "--problem noi/day1", "--problem noi/day1/add", "--data noi"] {
        fixture.judge(&format!("contest class {place} --out out")).exits(0);
        assert_eq!(summary(&fixture), ["1 a 30"]);
    }
    assert!(fixture.read("out/index.html").contains("2500 ms, 128 MiB"));
    fixture.write("noi/day1/add/data/chk/chk.cpp", checker(LEMON));
    fixture.judge("contest class --problem noi --out out").exits(0);
    assert_eq!(summary(&fixture), ["1 a 65"]);
}

#[test]
fn init_keeps_the_packages_standard_and_level() {
    let fixture = package();
    fixture.edit("noi/day1/add/conf.yaml", "data:", "compile: {cpp: -O0 -std=c++11}\ndata:");
    let check = "#if __cplusplus != 201103L || defined(__OPTIMIZE__)\n#error other flags\n#endif\n";
    fixture.write("add.cpp", check.to_owned() + &c_printing("a + b"));
    fixture.judge("init noi --out problems").exits(0);
    for place in ["noi", "problems"] {
        fixture.judge(&format!("run add.cpp --problem {place}")).exits(0);
    }
}

#[test]
fn the_authors_programs_are_held_to_what_they_declare() {
    let fixture = package();
    fixture.judge("verify --problem noi").exits(0).prints("2 of 2 as declared");
    fixture.edit("noi/day1/add/conf.yaml", "< 50", "> 50");
    fixture.judge("verify --problem noi").exits(1).prints("> 50");
}

#[test]
fn a_damaged_or_hostile_file_is_refused_with_its_cause() {
    let laughs: String = (1..12)
        .map(|n| format!("a{n}: &a{n} [{}]\n", format!("*a{}, ", n - 1).repeat(9)))
        .collect();
    for (text, cause) in [
        (PROBLEM.replace("[1, big]", "[1, big"), "conf.yaml"),
        (PROBLEM.replace("[1, big]", "[1, ../../../../data/sum1]"), "sum1"),
        (PROBLEM.replace("128 MB", "much"), "much"),
        (format!("a0: &a0 [x]\n{laughs}{PROBLEM}").replace("[1, big]", "*a11"), "conf.yaml"),
    ] {
        let fixture = package();
        fixture.write("noi/day1/add/conf.yaml", text);
        fixture.judge("contest class --problem noi --out out").exits(2).notes(cause);
    }
}

#[test]
fn cases_limits_and_flags_are_read_as_tuack_reads_them_or_are_named() {
    let fixture = package();
    let conf = "noi/day1/add/conf.yaml";
    fixture.edit(conf, "[1, big], score: 30", "[01, 08, 010, '007'], score: 30");
    fixture.edit(conf, "score: 70", "score: 70, memory limit: 16 MB");
    fixture.edit(conf, "data:", "binary data: true\ncompile: {cpp: -DEXAM=1 -fwrapv}\ndata:");
    for case in ["08", "8", "007"] {
        fixture.write(format!("noi/day1/add/data/{case}.in"), "1 2\r");
        fixture.write(format!("noi/day1/add/data/{case}.ans"), "16");
    }
    let check =
        "#if !EXAM || defined(__OPTIMIZE__)\n#error other flags\n#endif\nchar big[32 << 20];\n";
    fixture.write("add.cpp", check.to_owned() + &c_printing("a + b + (getchar() == 13 ? 13 : 0)"));
    fixture
        .judge("run add.cpp --problem noi")
        .prints("total  30/100")
        .prints("MLE")
        .notes("`compile.cpp: -fwrapv` in day1/add/conf.yaml is not applied");
}

#[test]
fn a_checker_beside_the_data_is_used_and_a_ready_one_leaves_the_task_out() {
    let fixture = package();
    fixture.write("noi/day1/add/data/chk", "#!/bin/sh");
    fixture
        .judge("contest class --problem noi --out out")
        .exits(2)
        .notes("data/chk as its checker");
    fixture.write("noi/day1/add/data/spj.cpp", checker(LEMON));
    fixture.judge("contest class --problem noi --out out").exits(0).notes("spj.cpp is taken for");
    assert_eq!(summary(&fixture), ["1 a 65"]);
}

#[test]
fn a_grader_with_main_does_the_reading_whatever_the_type_or_the_option() {
    let fixture = package();
    fixture.edit("noi/day1/add/conf.yaml", "type: program", "type: interactive");
    fixture.write("add.cpp", "long add(long a, long b) { return a + b; }");
    fixture.judge("run add.cpp --problem noi").exits(2).notes("neither a grader.cpp nor");
    fixture.write(
        "noi/day1/add/data/grader.cpp",
        format!("long add(long, long);\n{}", c_printing("add(a, b)")),
    );
    fixture.judge("run add.cpp --problem noi --io file").exits(0).notes("--io does not apply");
}
