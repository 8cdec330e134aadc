//! Judging a Lemon folder as it is.

use serde_json::{Value, json};

use crate::checkers::{LEMON, TESTLIB, checker};
use crate::contest::{standing, summary};
use crate::fixture::{Fixture, Transcript, c_printing};

const CONTEST: &str = "contest 赛 --out out";

fn case(marks: u32, inputs: &[u32]) -> Value {
    let files = |end: &str| inputs.iter().map(|id| format!("Add\\T{id}.{end}")).collect::<Vec<_>>();
    json!({"fullScore": marks, "timeLimit": 5000, "memoryLimit": 256, "inputFiles": files("in"), "outputFiles": files("OUT")})
}

fn task(name: &str, changes: Value) -> Value {
    let mut task = json!({
        "problemTitle": format!("题 {name}"), "sourceFileName": name, "inputFileName": "i.txt", "outputFileName": "o.txt",
        "standardInputCheck": true, "standardOutputCheck": true, "taskType": 0, "subFolderCheck": false,
        "comparisonMode": 1, "realPrecision": 2, "testCases": [case(40, &[1]), case(60, &[2, 3])],
    });
    task.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    task
}

/// The fixture's own problem lies around the folder, and must not be taken for its task.
fn folder(tasks: Value) -> Fixture {
    let fixture = Fixture::new();
    for id in 1..=3 {
        fixture.write(format!("赛/data/add/t{id}.in"), format!("{id} 10\r\n"));
        fixture.write(format!("赛/data/add/t{id}.out"), format!("{}\r\n", id + 10));
    }
    fixture.write("赛/x.cdf", json!({"contestTitle": "模拟", "tasks": tasks}).to_string());
    fixture
}

fn scores(fixture: &Fixture, id: &str) -> Vec<Value> {
    standing(fixture, id)["tasks"]
        .as_array()
        .unwrap()
        .iter()
        .map(|row| row["score"].clone())
        .collect()
}

/// The folders that `judge init` writes must rank everyone as the contest file does.
fn assert_init_keeps_the_marks(fixture: &Fixture) {
    let ranking = summary(fixture);
    fixture.judge("init 赛 --out problems").exits(0);
    fixture.judge("contest 赛 --problem problems --out out").exits(0);
    assert_eq!(summary(fixture), ranking);
}

fn printing(format: &str, before: &str) -> String {
    c_printing("a + b")
        .replace("%ld\\n", format)
        .replace("long a, b;", &format!("long a, b; {before}"))
}

#[test]
fn every_comparison_mode_is_honoured() {
    let modes = [(0, ""), (1, ""), (3, ""), (4, "add\\Lemon.exe"), (5, "add/lib")];
    let fixture = folder(
        modes
            .map(|(mode, checker)| {
                task(&format!("m{mode}"), json!({"comparisonMode": mode, "specialJudge": checker}))
            })
            .into(),
    );
    fixture.write("赛/data/add/lemon.cpp", checker(LEMON));
    fixture.write("赛/data/add/lib.cpp", checker(TESTLIB));
    for (mode, _) in modes {
        fixture.write(format!("赛/source/spaced/m{mode}.c"), printing("%ld ", ""));
        fixture.write(format!("赛/source/real/m{mode}.c"), printing("%ld.001", ""));
        fixture.write(format!("赛/source/near/m{mode}.c"), c_printing("a + b + (a == 3)"));
    }
    let listing = || walkdir::WalkDir::new(fixture.path("赛")).into_iter().count();
    let before = listing();
    fixture.judge(CONTEST).exits(0);
    assert_eq!(listing(), before);
    assert_eq!(scores(&fixture, "spaced"), [0, 100, 100, 100, 100]);
    assert_eq!(scores(&fixture, "real"), [0, 0, 100, 100, 100]);
    assert_eq!(scores(&fixture, "near"), [40, 40, 40, 70, 70]);
    assert_init_keeps_the_marks(&fixture);
}

#[test]
fn streams_places_bans_limits_and_dependencies_are_honoured() {
    let mut dependent = case(60, &[2]);
    dependent["inputFiles"].as_array_mut().unwrap().push("1_lemon_SUbtaskDEPENDENCE_fLAg".into());
    let mut tight = case(30, &[3]);
    tight["memoryLimit"] = 16.into();
    let fixture = folder(json!([
        task("in", json!({"standardInputCheck": false, "subFolderCheck": true})),
        task(
            "out",
            json!({"standardOutputCheck": false, "compilerConfiguration": {"g++": "disable"}})
        ),
        task("dep", json!({"testCases": [case(10, &[1]), dependent, tight]})),
    ]));
    fixture.write("赛/source/a/in/in.c", printing("%ld", r#"freopen("i.txt", "r", stdin);"#));
    fixture.write("赛/source/a/out.c", printing("%ld", r#"freopen("o.txt", "w", stdout);"#));
    fixture.write(
        "赛/source/a/dep.c",
        printing("%ld", "static volatile char big[40 << 20]; big[0] = 1;"),
    );
    fixture.write("赛/source/b/in/in.c", c_printing("a + b"));
    fixture.write("赛/source/b/out.c", c_printing("a + b"));
    fixture.write("赛/source/b/dep.c", c_printing("a == 1 ? 0 : a + b"));
    fixture.write("赛/source/c/in.c", c_printing("a + b"));
    fixture.write("赛/source/c/out.cpp", c_printing("a + b"));
    fixture.judge(CONTEST).exits(0).prints("reads only in/in.c").prints("this task bans");
    assert_eq!(scores(&fixture, "a"), [100, 100, 70]);
    assert_eq!(scores(&fixture, "b"), [0, 0, 30]);
    assert_init_keeps_the_marks(&fixture);
    fixture
        .judge("run 赛/source/b/dep.c --problem 赛")
        .exits(1)
        .prints("30/100")
        .prints("needs some marks in 1");
    fixture.judge("run 赛/source/b/out.c --problem 赛/x.cdf --task DEP").exits(0);
    fixture.judge("run 赛/source/b/out.c --problem 赛 --task x").exits(2).notes("in, out, dep");
}

#[test]
fn tasks_that_cannot_be_judged_are_named_and_the_rest_are_ranked() {
    for (changes, code, cause) in [
        (json!({"taskType": 4}), 1, "pipes"),
        (json!({"comparisonMode": 2, "diffArguments": "; touch ran"}), 1, "external diff"),
        (json!({"comparisonMode": 4, "specialJudge": "spj.exe"}), 2, "as spj.cpp"),
        (json!({"testCases": [case(1, &[9])]}), 2, "T9.in is missing"),
        (json!({"inputFileName": "../x", "standardInputCheck": false}), 2, "no plain file name"),
    ] {
        let fixture = folder(json!([task("odd", changes), task("add", json!({}))]));
        fixture.write("赛/source/a/add.c", c_printing("a + b"));
        fixture.judge(CONTEST).exits(code).notes("task odd is not judged").notes(cause);
        assert_eq!(scores(&fixture, "a"), [100]);
        assert!(fixture.read("out/index.html").contains(cause));
    }
}

#[test]
fn its_paths_cannot_leave_the_folder() {
    for path in
        ["../../data/sum1.in", "..\\..\\data\\sum1.in", "/dev/null", "C:\\1.in", "link/sum1.in"]
    {
        let mut outside = case(1, &[1]);
        outside["inputFiles"][0] = path.into();
        let fixture = folder(json!([task("add", json!({"testCases": [outside]}))]));
        std::os::unix::fs::symlink(fixture.path("data"), fixture.path("赛/data/link")).unwrap();
        fixture.judge(CONTEST).exits(2).notes("leads out of");
    }
}

#[test]
fn a_damaged_file_is_refused_and_one_of_several_must_be_chosen() {
    let fixture = folder(json!([task("add", json!({}))]));
    fixture.write("赛/source/a/add.c", c_printing("a + b"));
    fixture.write("赛/y.cdf", fixture.read("赛/x.cdf"));
    fixture.judge(CONTEST).exits(2).notes("several .cdf files").notes("y.cdf");
    fixture.judge(&format!("{CONTEST} --problem 赛/y.cdf")).exits(0);
    for (bytes, cause) in [
        (&b"{\"tasks\": [\n{"[..], "line 2"),
        (b"\x20\x11\x11\x27\0", "truncated"),
        (b"", "no Lemon"),
    ] {
        fixture.write("赛/y.cdf", bytes);
        fixture
            .judge(&format!("{CONTEST} --problem 赛/y.cdf"))
            .exits(2)
            .notes("y.cdf")
            .notes(cause);
    }
}

#[test]
fn scores_that_differ_from_lemons_are_listed() {
    let fixture = folder(json!([task("add", json!({}))]));
    let stored = |name: &str, last: i32| json!({"contestantName": name, "checkJudged": [true], "score": [[[40], [60, last]]]});
    fixture.edit(
        "赛/x.cdf",
        "{",
        &format!("{{\"contestants\": {},", json!([stored("a", 60), stored("b", 0)])),
    );
    for name in [
        "source/a/add.c",
        "source/b/add.c",
        "Solution/add.c",
        "down/add/add.c",
        "std.c",
        "source_bak_0/a/add.c",
    ] {
        fixture.write(format!("赛/{name}"), c_printing("a + b"));
    }
    fixture.write("赛/all.zip", "PK");
    fixture
        .judge(CONTEST)
        .exits(0)
        .prints("1 of 2 entries agree")
        .prints("b, add: 100 here, 40 in Lemon");
    assert_eq!(summary(&fixture), ["1 a 100", "1 b 100"]);
}

#[test]
fn a_checkers_marks_are_lemonlimes() {
    let mut needing = case(90, &[2]);
    needing["inputFiles"].as_array_mut().unwrap().push(json!("1_lemon_SUbtaskDEPENDENCE_fLAg"));
    let fixture = folder(json!([task(
        "add",
        json!({"comparisonMode": 4, "specialJudge": "add/spj.exe", "testCases": [case(5, &[1]), needing, case(5, &[3])]})
    )]));
    let body = r#"fputs(a == 1 ? "2.5" : a == 2 ? args[4] : "", fopen(args[5], "w"));"#;
    fixture.write("赛/data/add/add_checker.cpp", checker(&format!("/* argv[4] argv[5] */ {body}")));
    fixture.write("赛/source/a/add.c", c_printing("a + b"));
    fixture.judge(CONTEST).exits(0).notes("add_checker.cpp is taken for it");
    assert_eq!(summary(&fixture), ["1 a 92"]);
    fixture.judge("export kattis --problem 赛 --out add").exits(0);
    let exported = fixture.read("add/output_validators/checker/checker.cpp");
    let mut on_kattis = fixture.tool(fixture.compile("adapted", &exported));
    Transcript::of(on_kattis.args(["赛/data/add/t1.in", "赛/data/add/t1.out", ".", "5"])).exits(42);
    assert_eq!(fixture.read("score.txt"), "2\n");
}

#[test]
fn its_answers_only_and_linked_tasks_are_judged() {
    let fixture = folder(json!([
        task("given", json!({"taskType": 1, "answerFileExtension": "ans"})),
        task(
            "linked",
            json!({"taskType": 2, "interactor": "add/lib.h", "interactorName": "add.h", "grader": "add/grader.cpp"})
        ),
        task(
            "joined",
            json!({"taskType": 3, "sourceFilesPath": ["joined.cpp"], "sourceFilesName": ["joined.cpp"],
            "graderFilesPath": ["add/grader.cpp", "add/lib.h"], "graderFilesName": ["grader.cpp", "add.h"]})
        ),
    ]));
    fixture.write("赛/data/add/lib.h", crate::task_kinds::HEADER);
    fixture.write("赛/data/add/grader.cpp", crate::task_kinds::GRADER);
    fixture.write("赛/source/a/t1.ans", "11\r\n");
    for name in ["linked", "joined"] {
        fixture.write(format!("赛/source/a/{name}.cpp"), crate::task_kinds::FUNCTION);
    }
    fixture.judge(CONTEST).exits(0);
    assert_eq!(scores(&fixture, "a"), [40, 100, 100]);
}

#[test]
fn a_file_of_countless_tasks_is_refused_at_the_first_too_many() {
    let fixture = folder(json!([]));
    fixture.write("赛/x.cdf", format!("{{\"tasks\": [{} damaged", "{},".repeat(200)));
    fixture.judge(&format!("{CONTEST} --problem 赛")).exits(2).notes("over 100 tasks");
}

#[test]
fn an_interactor_under_any_name_is_included_and_answers_need_no_limits() {
    let mut free = case(100, &[1]);
    (free["timeLimit"], free["memoryLimit"]) = (0.into(), 0.into());
    let fixture = folder(json!([
        task(
            "lib",
            json!({"taskType": 2, "interactor": "add/lib.cpp", "interactorName": "add.cpp", "compilerConfiguration": {"g++": "my flags"}})
        ),
        task("given", json!({"taskType": 1, "answerFileExtension": "out", "testCases": [free]})),
    ]));
    fixture.write("赛/data/add/lib.cpp", "long add(long a, long b) { return a + b; }");
    fixture
        .write("赛/source/a/lib.cpp", format!("#include \"add.cpp\"\n{}", c_printing("add(a, b)")));
    fixture.write("赛/source/a/t1.out", "11");
    fixture.judge(CONTEST).exits(0).notes("`g++: my flags` in x.cdf is not applied");
    assert_eq!(scores(&fixture, "a"), [100, 100]);
    // One of LemonLime's own names tells the flags, so it is applied and raises no doubt.
    fixture.edit("赛/x.cdf", "my flags", "C++17 O2");
    fixture.edit(
        "赛/data/add/lib.cpp",
        "long add",
        "static_assert(__cplusplus == 201703, \"\");\nlong add",
    );
    // Beside the earlier ranking, the change of flags would itself be a doubt.
    std::fs::remove_dir_all(fixture.path("out")).unwrap();
    let transcript = fixture.judge(CONTEST);
    assert!(!transcript.exits(0).stderr.contains("doubt"), "{}", transcript.stderr);
    assert_eq!(scores(&fixture, "a"), [100, 100]);
    assert_init_keeps_the_marks(&fixture);
}
