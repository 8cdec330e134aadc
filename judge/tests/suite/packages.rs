//! Packages from online judges get their home judge's marks, or a notice says why not.

use crate::fixture::{ANSWER, Fixture, Transcript, program};

/// Four tests in `sum/`, and programs that fail all (`none`), the third (`three`) and the first (`one`).
fn package(settings: &str, text: &str) -> Fixture {
    let fixture = Fixture::without_a_problem_file();
    std::fs::rename(fixture.path("data"), fixture.path("sum")).unwrap();
    fixture.write(format!("sum/{settings}"), text);
    for (name, failing) in [("right", "0"), ("one", "a == 1"), ("three", "a > 100")] {
        fixture.write(
            format!("class/{name}/sum.cpp"),
            program("", &format!("b += {failing}; {ANSWER}")),
        );
    }
    fixture
}

fn run(fixture: &Fixture, who: &str) -> Transcript {
    fixture.judge(&format!("run class/{who}/sum.cpp --problem sum --json"))
}

fn scores(fixture: &Fixture) -> [f64; 3] {
    ["right", "one", "three"].map(|who| run(fixture, who).json()["score"].as_f64().unwrap())
}

fn dry_run(fixture: &Fixture) -> Transcript {
    let mut transcript = fixture.judge("contest class --problem sum --dry-run");
    transcript.stdout += &transcript.stderr.clone();
    transcript
}

fn cases(numbers: &[u32]) -> String {
    let each =
        numbers.iter().map(|number| format!("{{input: sum{number}.in, output: sum{number}.ans}}"));
    format!("cases: [{}]", each.collect::<Vec<_>>().join(", "))
}

/// Says `words` of a wrong output.
fn checker(words: &str) -> String {
    format!(
        "#include <cstdio>\nint main(int, char **args) {{ long long a = 0, b; fscanf(fopen(args[2], \"r\"), \"%lld\", &a);\n\
         fscanf(fopen(args[3], \"r\"), \"%lld\", &b); fputs(a == b ? \"ok\" : \"{words}\", stderr); return a == b ? 0 : 7; }}"
    )
}

#[test]
fn hydro_shares_marks_in_whole_numbers_and_follows_dependencies() {
    let subtasks = format!(
        "subtasks:\n- {{{}}}\n- {{score: 0, type: sum, {}}}\n- {{if: [1], {}}}",
        cases(&[1]),
        cases(&[2, 3]),
        cases(&[2, 4])
    );
    assert_eq!(scores(&package("config.yaml", &subtasks)), [100.0, 33.0, 83.0]);
    assert_eq!(scores(&package("config.yml", &cases(&[1, 2, 3]))), [100.0, 67.0, 66.0]);
}

#[test]
fn hydro_finds_tests_and_bundles_by_name() {
    let fixture = package("config.yaml", "time: 2s");
    assert_eq!(scores(&fixture), [100.0, 75.0, 75.0]);
    for (old, new) in [(1, "1-1"), (2, "2-1"), (3, "2-2"), (4, "3-1")] {
        for end in ["in", "ans"] {
            std::fs::rename(
                fixture.path(format!("sum/sum{old}.{end}")),
                fixture.path(format!("sum/sum{new}.{end}")),
            )
            .unwrap();
        }
    }
    assert_eq!(scores(&fixture), [100.0, 67.0, 67.0]);
}

#[test]
fn a_cases_limits_beat_its_subtasks_and_a_bundle_stays_one() {
    let own = cases(&[1, 2, 3, 4]).replace("sum3.ans", "sum3.ans, time: 4s");
    let fixture = package(
        "config.yaml",
        &format!("time: 2s\nmemory: 64MB\nsubtasks: [{{time: 3000, {own}}}]"),
    );
    assert_eq!(scores(&fixture), [100.0, 0.0, 0.0]);
    fixture.judge("init sum --out own").exits(0);
    let written = fixture.read("own/sum/problem.toml");
    let parts = ["time_ms = 2000", "memory_mib = 64", "time_ms = 3000", "time_ms = 4000"];
    assert!(parts.iter().all(|part| written.contains(part)), "{written}");
    fixture.judge("run class/one/sum.cpp --problem own --json").exits(1).prints("\"score\": 0");
}

#[test]
fn partial_marks_are_rounded_as_at_home() {
    let hydro = package("config.yaml", "checker_type: testlib\nchecker: {file: c.cc, lang: cc}");
    hydro.write("sum/c.cc", checker("points 0.5"));
    assert_eq!(scores(&hydro), [100.0, 87.0, 87.0]);
    let uoj = package("problem.conf", UOJ_FILES);
    uoj.write("sum/chk.cpp", checker("points 0.476"));
    assert_eq!(scores(&uoj), [100.0, 87.0, 87.0]);
}

const UOJ_FILES: &str = "n_tests 4\ninput_pre sum\ninput_suf in\noutput_pre sum\noutput_suf ans\n";

#[test]
fn uoj_has_runs_of_tests_and_gives_100_for_passing_all() {
    let conf = |rest: &str| {
        package("problem.conf", &format!("{UOJ_FILES}use_builtin_checker ncmp\n{rest}"))
    };
    assert_eq!(scores(&conf("n_tests 3")), [100.0, 66.0, 66.0]);
    assert!(!dry_run(&conf("# 注释")).exits(0).stdout.contains("doubt"));
    let ends = "n_subtasks 3\nsubtask_end_1 1\nsubtask_end_2 3\nsubtask_end_3 4\nsubtask_score 20\nsubtask_score_2 60\n";
    assert_eq!(
        scores(&conf(&format!("{ends}subtask_dependence_3 many\nsubtask_dependence_3_1 1"))),
        [100.0, 60.0, 40.0]
    );
    assert_eq!(
        scores(&conf("n_subtasks 1\nsubtask_end_1 4\nsubtask_score_1 5")),
        [100.0, 0.0, 0.0]
    );
}

#[test]
fn a_stock_checker_is_our_comparison() {
    let fixture = package("config.yaml", "checker_type: testlib\nchecker: rcmp4");
    for (stock, printed, is_right) in [
        ("rcmp4", "3.0001", true),
        ("rcmp6", "3.0001", false),
        ("ncmp", "\\n 3", true),
        ("fcmp", "3", true),
        ("fcmp", "3\\n\\n", true),
        ("fcmp", "3 \\n", false),
    ] {
        fixture.write("sum/config.yaml", format!("checker_type: testlib\nchecker: {stock}"));
        let point =
            fixture.point(&program("", &format!("printf(\"{printed}\");")), "--problem sum");
        assert_eq!(point["verdict"] == "AC", is_right, "{stock} {printed}");
    }
}

#[test]
fn testlib_is_found_where_the_error_says_to_put_it() {
    let fixture = package("problem.conf", UOJ_FILES);
    fixture.write(
        "sum/chk.cpp",
        format!("#include \"testlib.h\"\n{}", checker("wrong answer").replace("\"ok\"", "OK")),
    );
    let judge = || {
        let mut command = fixture.command("run class/right/sum.cpp --problem sum");
        Transcript::of(command.env("XDG_CONFIG_HOME", fixture.path("settings")))
    };
    // A system that has the header builds with that, which knows no `OK`.
    let missing = judge();
    assert!(
        missing.exits(2).stderr.contains("settings/route/testlib.h")
            || missing.stderr.contains("OK")
    );
    fixture.write("settings/route/testlib.h", "#define OK \"ok\"");
    judge().exits(0);
}

const SYZOJ: &str = "inputFile: sum#.in\noutputFile: sum#.ans\nsubtasks:\n\
    - {score: 10, type: sum, cases: [1, 2, 4]}\n- {score: 90, type: mul, cases: ['2', 3]}\n";

#[test]
fn syzoj_rounds_nothing_and_leaves_limits_to_its_site() {
    let fixture = package("data.yml", SYZOJ);
    let [right, one, three] = scores(&fixture);
    assert_eq!([right, one.floor(), three], [100.0, 96.0, 10.0]);
    assert!(!dry_run(&fixture).prints("leaves limits to its site").stdout.contains("doubt"));
}

#[test]
fn checkers_of_syzoj_cms_and_kattis_get_their_files_and_are_understood() {
    let reading = |output: &str, answer: &str, verdict: &str| {
        format!(
            "#include <cstdio>\nint main(int, char **args) {{ long long a = 0, b; fscanf({output}, \"%lld\", &a);\n\
             fscanf(fopen({answer}, \"r\"), \"%lld\", &b); {verdict} }}"
        )
    };
    for (source, marks) in [
        (
            reading("fopen(\"user_out\", \"r\")", "\"answer\"", "puts(a == b ? \"100\" : \"20\");"),
            80.0,
        ),
        (
            reading(
                "fopen(args[3], \"r\")",
                "args[2]",
                "puts(a == b ? \"1.0\" : a > b ? \"0.4\" : \"0\"); fputs(\"translate:success\", stderr);",
            ),
            85.0,
        ),
        (reading("stdin", "args[2]", "/* judgemessage.txt */ return a == b ? 42 : 43;"), 75.0),
    ] {
        let fixture = package("spj.cpp", &source);
        assert_eq!(scores(&fixture), [100.0, marks, marks], "{source}");
    }
    let arbiter = package("sum_e.cpp", "int main() { fopen(\"/tmp/_eval.score\", \"w\"); }");
    run(&arbiter, "right").exits(2).notes("Arbiter");
}

#[test]
fn luogus_bundles_are_told_by_the_total() {
    let config = |scores: [u32; 4]| {
        let each = (1..).zip(scores).map(|(number, score)| {
            let end = if number == 2 { "ans" } else { "in" };
            format!("sum{number}.{end}:\n  timeLimit: 2000\n  memoryLimit: 131072\n  score: {score}\n  subtaskId: {}\n", number / 3)
        });
        package("config.yml", &each.collect::<String>())
    };
    assert_eq!(scores(&config([10, 10, 40, 40])), [100.0, 90.0, 60.0]);
    assert_eq!(scores(&config([30, 30, 70, 70])), [100.0, 70.0, 30.0]);
    assert_eq!(scores(&config([10, 10, 80, 80])), [100.0, 90.0, 20.0]);
    dry_run(&config([1, 1, 1, 1]))
        .prints("doubt: task sum: config.yml")
        .prints("come to 4 and not 100");
    dry_run(&config([25, 25, 50, 50])).prints("subtasks 1, which makes 100");
}

const POLYGON: &str = r#"<problem short-name="sum"><judging input-file="" output-file="">
<testset name="tests"><time-limit>2000</time-limit>
<memory-limit>134217728</memory-limit>
<input-path-pattern>sum%d.in</input-path-pattern><answer-path-pattern>sum%01d.ans</answer-path-pattern>
<tests><test group="0" points="0.0"/><test group="1" points="10.0"/><test group="2" points="0"/><test group="2" points="26.0"/></tests>
<groups><group name="0" points-policy="each-test"/><group name="1" points-policy="each-test"><dependencies><dependency group="0"/></dependencies></group>
<group name="2" points-policy="complete-group"/></groups></testset></judging>
<assets><checker name="std::ncmp.cpp"><source path="check.cpp"/></checker><solutions>
<solution tag="main"><source path="solutions/a.cpp"/></solution><solution tag="wrong-answer"><source path="solutions/b.cpp"/></solution>
<solution tag="accepted"><source path="solutions/c.kt"/></solution></solutions></assets></problem>"#;

#[test]
fn polygon_has_groups_and_solutions_to_verify() {
    let fixture = package("problem.xml", POLYGON);
    assert_eq!(scores(&fixture), [36.0, 26.0, 10.0]);
    fixture.write("sum/solutions/a.cpp", fixture.read("class/right/sum.cpp"));
    fixture.write("sum/solutions/b.cpp", fixture.read("class/one/sum.cpp"));
    fixture.judge("verify --problem sum").exits(0).notes("c.kt");
    fixture.write("sum/solutions/b.cpp", fixture.read("class/right/sum.cpp"));
    fixture.judge("verify --problem sum").exits(1);

    fixture.write("sum/problem.xml", POLYGON.replace("points=", "unused="));
    assert_eq!(scores(&fixture), [100.0, 0.0, 0.0]);
    std::fs::remove_file(fixture.path("sum/sum1.ans")).unwrap();
    run(&fixture, "right").exits(2).notes("full package");
}

#[test]
fn graders_files_and_answers_only_are_read() {
    let library = "#include <cstdio>\nlong add(long, long);\nint main() { long a, b; scanf(\"%ld%ld\", &a, &b); printf(\"%ld\", add(a, b)); }";
    for (settings, text, file) in [
        ("config.yaml", "time: 1s\nuser_extra_files: [g.cpp, compile.sh]".to_owned(), "g.cpp"),
        (
            "problem.conf",
            format!("{UOJ_FILES}use_builtin_checker ncmp\nwith_implementer on"),
            "require/implementer.cpp",
        ),
        ("config.yml", "sum1.in:\n  timeLimit: 2000".to_owned(), "interactive_lib.cpp"),
    ] {
        let fixture = package(settings, &text);
        fixture.write(format!("sum/{file}"), library);
        fixture.write("class/right/sum.cpp", "long add(long a, long b) { return a + b; }");
        assert_eq!(run(&fixture, "right").json()["score"], 100.0, "{settings}");
    }
    for (settings, text, file) in [
        (
            "config.yaml",
            "type: submit_answer\nsubType: multi\nfilename: my#.txt".to_owned(),
            "my1.txt",
        ),
        (
            "problem.conf",
            format!("{UOJ_FILES}use_builtin_checker ncmp\nsubmit_answer on"),
            "sum1.ans",
        ),
        (
            "data.yml",
            format!("{}userOutput: my#.out", SYZOJ.replace("score: 10", "score: 75")),
            "my1.out",
        ),
    ] {
        let fixture = package(settings, &text);
        fixture.write(format!("mine/{file}"), "3\n");
        assert_eq!(
            fixture.judge("run mine --problem sum --json").json()["score"],
            25.0,
            "{settings}"
        );
    }
    assert_eq!(scores(&package("config.yaml", "filename: sum"))[0], 0.0);
}

#[test]
fn what_is_not_reproduced_is_named() {
    let uoj = format!("{UOJ_FILES}use_builtin_checker ncmp\n");
    for (settings, text, words) in [
        (
            "config.yaml",
            format!("subtasks: [{{type: max, {}}}]", cases(&[1, 2, 3, 4])),
            "type: max",
        ),
        ("config.yaml", "time: 1s\ntime_limit_rate: {py: 2}".to_owned(), "time_limit_rate"),
        ("config.yaml", "type: communication".to_owned(), "type: communication"),
        ("config.yaml", "checker_type: hustoj\nchecker: c.cc".to_owned(), "hustoj"),
        ("config.yaml", "checker_type: testlib\nchecker: uncmp".to_owned(), "uncmp"),
        ("config.yaml", "checker_type: testlib\nchecker: yesno".to_owned(), "letter case"),
        ("problem.conf", format!("{uoj}n_ex_tests 3\nn_sample_tests 1"), "n_ex_tests"),
        ("problem.conf", format!("{uoj}score_type real-2"), "score_type"),
        ("problem.conf", format!("{uoj}token secret"), "token"),
        ("problem.yaml", "name: Sum\nlimits: {memory: 64}".to_owned(), "Kattis"),
        ("init.yml", "archive: a.zip".to_owned(), "DMOJ"),
    ] {
        let transcript = dry_run(&package(settings, &text));
        let is_loud = transcript.stdout.contains("doubt: ") || transcript.code != Some(0);
        assert!(is_loud && transcript.stdout.contains(words), "{transcript:?}");
    }
}

#[test]
fn bad_settings_get_their_file_and_line() {
    for (settings, text, words) in [
        ("config.yaml", "type: default\ntime: soon".to_owned(), ["line 2", "soon"]),
        ("config.yaml", "time: 1s\nsubtasks: 5".to_owned(), ["line 2", "config.yaml"]),
        (
            "config.yaml",
            "time: 1s\ncases: [{input: ../class/one/sum.cpp, output: sum1.ans}]".to_owned(),
            ["line 2", "leads out"],
        ),
        (
            "config.yaml",
            "checker_type: testlib\nchecker: /bin/a.sh".to_owned(),
            ["line 2", "leads out"],
        ),
        (
            "config.yaml",
            format!("subtasks: [{{if: [1], {}}}]", cases(&[1])),
            ["config.yaml", "circle"],
        ),
        (
            "problem.conf",
            format!("{UOJ_FILES}use_builtin_checker ncmp\nn_subtasks 1\nsubtask_dependence_1 7"),
            ["problem.conf", "no such subtask"],
        ),
        (
            "config.yml",
            "sum1.in:\n  timeLimit: 1\nsum9.in:\n  score: 1".to_owned(),
            ["line 3", "sum9.in"],
        ),
        (
            "problem.conf",
            "use_builtin_checker ncmp\nn_tests 99999999999".to_owned(),
            ["line 2", "99999999999"],
        ),
        ("data.yml", SYZOJ.replace("mul", "max"), ["line 5", "max"]),
        ("problem.xml", POLYGON.replace("134217728", "-1"), ["line 3", "-1"]),
        ("problem.xml", POLYGON.replace("</tests>", ""), ["line 7", "tests"]),
        (
            "problem.xml",
            format!("<!DOCTYPE a [<!ENTITY b SYSTEM 'c'>]>{POLYGON}"),
            ["problem.xml", "DTD"],
        ),
    ] {
        let fixture = package(settings, &text);
        run(&fixture, "right").exits(2).notes(words[0]).notes(words[1]);
    }
}

#[test]
fn one_contest_mixes_folders_and_zips_of_every_format() {
    let fixture = package("config.yaml", "time: 2s");
    let all = [
        ("a", "config.yaml", "time: 2s".to_owned()),
        ("b", "config.yml", "sum1.in:\n  score: 25".to_owned()),
        ("c", "data.yml", SYZOJ.to_owned()),
        ("d", "problem.conf", format!("{UOJ_FILES}use_builtin_checker ncmp")),
        ("e", "problem.xml", POLYGON.replace("\"sum\"", "\"e\"")),
    ];
    for (task, settings, text) in &all {
        for file in fixture.files("sum").iter().filter(|name| !name.ends_with("config.yaml")) {
            fixture.write(
                fixture.path(format!("题目/{task}")).join(file.file_name().unwrap()),
                std::fs::read(file).unwrap(),
            );
        }
        fixture.write(format!("题目/{task}/{settings}"), text);
        fixture.write(format!("room/ann/{task}.cpp"), fixture.read("class/right/sum.cpp"));
    }
    for task in ["题目/a", "题目/d"] {
        fixture.zip(task);
        std::fs::remove_dir_all(fixture.path(task)).unwrap();
    }
    fixture.judge("contest room --problem 题目 --out results").exits(0).prints("436");
}
