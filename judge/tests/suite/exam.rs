//! A whole exam in `contest.toml`: its rules, judging again, appeals and corrections.

use std::fs;

use serde_json::{Value, json};

use crate::fixture::{ANSWER, Fixture, c_printing, program};

const JUDGE: &str = "contest exam";

/// Tasks `sum` and `add`. S01 has both right, S02 loses point 3 of `sum`, and S03 has only a wrong `add`.
pub fn exam(keys: &str) -> Fixture {
    let fixture = Fixture::new();
    for task in ["sum", "add"] {
        let problem = fixture.read("problem.toml").replace("sum", task);
        fixture.write(format!("exam/problems/{task}/problem.toml"), problem);
        for (id, ending) in (1..=4).flat_map(|id| [(id, "in"), (id, "ans")]) {
            let text = fixture.read(&format!("data/sum{id}.{ending}"));
            fixture.write(format!("exam/problems/{task}/data/{task}{id}.{ending}"), text);
        }
    }
    fs::remove_file(fixture.path("problem.toml")).unwrap();
    fs::remove_dir_all(fixture.path("data")).unwrap();
    for (name, expression) in [
        ("S01/sum", "a + b"),
        ("S01/add", "a + b"),
        ("S02/sum", "(int)(a + b)"),
        ("S02/add", "a + b"),
        ("S03/add", "0"),
    ] {
        fixture.write(format!("exam/sources/{name}.c"), c_printing(expression));
    }
    fixture.write("exam/names.csv", "id,name\nS01,甲\nS02,乙\nS03,丙\nS04,丁\n");
    fixture.write(
        "exam/contest.toml",
        format!(
            "format = 1\ntitle = '十月模拟赛'\ntasks = ['problems/sum', 'problems/add']\n\
             sources = 'sources'\nroster = 'names.csv'\n{keys}\n"
        ),
    );
    fixture
}

fn ranking(fixture: &Fixture) -> Value {
    fixture.read("exam/results/ranking.json").parse().unwrap()
}

/// A key of each contestant, in the order of their IDs.
fn column(fixture: &Fixture, key: &str) -> Value {
    let mut rows = ranking(fixture)["contestants"].as_array().unwrap().clone();
    rows.sort_by_key(|row| row["id"].to_string());
    rows.iter().map(|row| row[key].clone()).collect()
}

fn changes(fixture: &Fixture) -> Vec<String> {
    let keys = ["contestant", "task", "before", "after", "reason"];
    let line = |change: &Value| keys.map(|key| change[key].to_string().replace('"', "")).join(" ");
    let mut lines: Vec<String> =
        ranking(fixture)["changes"].as_array().unwrap().iter().map(line).collect();
    lines.sort();
    lines
}

fn doubts(fixture: &Fixture) -> Vec<String> {
    let notices = ranking(fixture)["notices"].as_array().unwrap().clone();
    let doubts = notices.iter().filter(|notice| notice["level"] == "doubt");
    doubts.map(|notice| notice["kind"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn the_file_needs_no_flags_and_a_flag_overrides_its_key() {
    let fixture = exam("io = 'file'\nstd = 'c++17'\nopt = 1\nreference = ['S01']");
    fixture.judge(JUDGE).exits(0);
    assert_eq!(column(&fixture, "score"), json!([0, 0, 0, 0]));
    assert_eq!(column(&fixture, "name"), json!(["甲", "乙", "丙", "丁"]));
    let all = ranking(&fixture);
    assert_eq!(
        [&all["title"], &all["tasks"][0]["name"], &all["changes"]],
        [&json!("十月模拟赛"), &json!("sum"), &json!([])]
    );
    assert!(column(&fixture, "rank")[0].is_null());
    let page = fixture.read("exam/results/index.html");
    for rule in [
        "Judged on 20",
        "files only: sum.in and sum.out",
        "gcc ",
        "-O1 -std=gnu11",
        "letter case is forgiven",
    ] {
        assert!(page.contains(rule), "{rule}");
    }
    fixture.judge("run exam/sources/S01/sum.c --problem exam").exits(1);

    let transcript = fixture.judge("contest exam --io stdio");
    transcript.exits(0).notes("S01, sum: 0 -> 100 (a rule changed)").notes("was file, now stdio");
    assert_eq!(column(&fixture, "score"), json!([200, 170, 0, 0]));
    assert!(doubts(&fixture).contains(&"rules-changed".to_owned()));
}

#[test]
fn a_mistake_in_the_file_is_named_with_its_line() {
    let appeal = |fields: &str| format!("[[adjustment]]\n{}", fields.replace("; ", "\n"));
    for (keys, said) in [
        ("oi = 'file'".to_owned(), "line 6: unknown field `oi`"),
        ("io = 'files'".to_owned(), "line 6"),
        ("time_ms = 0".to_owned(), "line 6: time_ms must be from 1"),
        ("opt = 7".to_owned(), "line 6: expected 0, 1, 2, 3 or s"),
        ("order = ['mul']".to_owned(), "line 6: there is no task \"mul\""),
        (
            appeal("contestant = 'S09'; task = 'sum'; score = 1; reason = 'x'"),
            "line 7: there is no contestant",
        ),
        (
            appeal("contestant = 'S02'; task = 'mul'; score = 1; reason = 'x'"),
            "line 8: there is no task",
        ),
        (
            appeal("contestant = 'S02'; task = 'sum'; score = 101; reason = 'x'"),
            "line 9: the score must be from 0 to 100",
        ),
        (
            appeal("contestant = 'S02'; task = 'sum'; score = nan; reason = 'x'"),
            "line 9: the score must be",
        ),
        (
            appeal("contestant = 'S02'; task = 'sum'; score = 1; reason = ' '"),
            "line 6: an adjustment needs a `reason`",
        ),
        (
            appeal("contestant = 'S02'; task = 'sum'; score = 1"),
            "line 6: an adjustment needs a `reason`",
        ),
        (
            appeal("contestant = 'S02'; task = 'sum'; score = 1; reason = 'x'; ").repeat(2),
            "two adjustments",
        ),
    ] {
        let fixture = exam(&keys);
        fixture.judge(JUDGE).exits(2).notes("contest.toml, ").notes(said);
        assert!(!fixture.path("exam/results").exists());
    }
    for (old, new, said) in [
        ("format = 1", "format = 2", "line 1: this program reads format 1"),
        ("problems/add", "problems/mul", "line 3"),
        ("'sources'", "'nobody'", "line 4"),
        ("names.csv", "names.xlsx", "line 5"),
    ] {
        let fixture = exam("");
        fixture.edit("exam/contest.toml", old, new);
        fixture.judge(JUDGE).exits(2).notes(said);
    }
}

#[test]
fn the_file_may_be_saved_as_windows_saves_it_and_a_forgotten_task_is_a_doubt() {
    let fixture = exam("");
    let text = fixture.read("exam/contest.toml").replace('\n', "\r\n");
    let text = text.replace("'problems/sum', 'problems/add'", r"'Problems\Sum'");
    let utf16: Vec<u8> =
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [encoding_rs::GBK.encode(&text).0.into_owned(), utf16] {
        fixture.write("exam/contest.toml", bytes);
        fixture.judge(JUDGE).exits(0).notes("contest.toml does not list them: problems/add");
        assert_eq!(ranking(&fixture)["title"], "十月模拟赛");
    }
}

#[test]
fn judging_again_lists_each_change_with_its_reason_and_keeps_the_earlier_ranking() {
    let fixture = exam("");
    fixture.judge(JUDGE).exits(0);
    let first = fixture.read("exam/results/ranking.csv");
    fixture.judge(JUDGE).exits(0).notes("0 to judge");
    assert!(changes(&fixture).is_empty() && !fixture.path("exam/results/earlier").exists());

    fixture.write("exam/problems/sum/data/sum3.ans", "705032705\n");
    fixture.write("exam/sources/S03/add.c", c_printing("a + b"));
    fixture.judge(JUDGE).exits(0).notes("3 marks changed");
    assert_eq!(
        changes(&fixture),
        ["S01 sum 100 70 data", "S02 sum 70 100 data", "S03 add 0 100 source"]
    );
    assert_eq!(fixture.read("exam/results/earlier/1/ranking.csv"), first);
    assert!(doubts(&fixture).is_empty());
    let stored = ranking(&fixture);
    fixture.judge("report exam/results --out exam/results").exits(0);
    assert_eq!(ranking(&fixture), stored);

    fs::remove_dir_all(fixture.path("exam/sources/S02")).unwrap();
    fixture.judge(JUDGE).exits(0).notes("had sources from S02, which are gone");
    assert_eq!(changes(&fixture), ["S02 add 100 0 source", "S02 sum 100 0 source"]);
    let page = fixture.read("exam/results/index.html");
    assert!(page.contains("the data changed") && page.contains("earlier/2/index.html"));
}

#[test]
fn a_mark_that_changes_by_itself_is_put_down_to_timing() {
    let fixture = exam("");
    fixture.judge(JUDGE).exits(0);
    // As if S01's point 1 had been too slow the first time.
    let mut history: Value = fixture.read("exam/results/history-1-of-1.json").parse().unwrap();
    history["marks"][0]["judged"] = 80.into();
    history["marks"][0]["failed"] = json!({ "1": "TLE" });
    fixture.write("exam/results/history-1-of-1.json", history.to_string());
    fixture.write("exam/problems/sum/data/sum2.in", "21 21\n");
    fixture.judge(JUDGE).exits(0);
    assert_eq!(changes(&fixture), ["S01 sum 80 100 timing"]);
}

#[test]
fn strict_names_are_a_rule_for_reruns_and_for_shards() {
    let fixture = Fixture::new();
    for id in ["p1", "q1", "q2", "q4"] {
        fixture.write(format!("class/{id}/Sum.c"), c_printing("a + b"));
    }
    fixture.write("class/z/sum.c", c_printing("a + b"));
    fixture.judge("contest class --out 1 --shard 1/2 --strict-names").exits(0);
    fixture.judge("contest class --out 2 --shard 2/2").exits(0);
    fixture.judge("report 1 2 --out all").exits(2).notes("--strict-names");

    fixture.judge("contest class --out out --title Mock").exits(0);
    let transcript = fixture.judge("contest class --out out --strict-names");
    transcript.exits(0).notes("p1, sum: 100 -> 0 (a rule changed)").notes("was off, now on");
    assert!(fixture.read("out/index.html").contains("<h1>Mock</h1>"));
}

#[test]
fn an_appeal_shows_both_scores_and_is_doubted_if_the_judged_one_changes() {
    let reason = "=机器<b>故障";
    let fixture = exam(&format!(
        "[[adjustment]]\ncontestant = 'S02'\ntask = 'sum'\nscore = 100\nreason = '{reason}'\n\
         [[adjustment]]\ncontestant = 'S04'\ntask = 'add'\nscore = 12.5\nreason = 'lost'"
    ));
    fixture.judge(JUDGE).exits(0);
    assert_eq!(column(&fixture, "score"), json!([200, 200, 0, 12.5]));
    assert_eq!(column(&fixture, "rank"), json!([1, 1, 4, 3]));
    let entry = &column(&fixture, "tasks")[1][0];
    assert_eq!([&entry["score"], &entry["judged_score"]], [100, 70]);
    fixture.judge("report exam/results --handouts back").exits(0);
    for file in ["exam/results/ranking.csv", "exam/results/index.html", "back/S02.html"] {
        let text = fixture.read(file);
        assert!(text.contains("judged 70, and adjusted to 100: =机器"), "{file}");
        assert_eq!(text.contains(reason), file.ends_with("csv"));
    }

    fixture.write("exam/sources/S02/sum.c", c_printing("3"));
    for _ in 0..2 {
        fixture.judge(JUDGE).exits(0).notes("decided on a judged score of 70, which is now 20");
    }
    fixture.edit("exam/contest.toml", "score = 100", "score = 100\njudged = 20");
    fixture.judge(JUDGE).exits(0);
    assert!(doubts(&fixture).is_empty());
}

#[test]
fn the_best_correction_is_kept_beside_an_exam_score_that_never_changes() {
    let fixture = exam("");
    fixture.write("later/S02/sum.c", c_printing("a + b"));
    fixture.write("later/丙/add.c", c_printing("(int)(a + b)"));
    let correct = "contest exam --corrections later";
    fixture.judge(correct).exits(2).notes("judge the exam before");
    fixture.judge(JUDGE).exits(0);
    assert!(column(&fixture, "corrected_score")[0].is_null());

    fixture.write("exam/sources/S01/sum.c", c_printing("0"));
    fixture.judge(correct).exits(0).notes("S02 corrected sum: 100");
    assert_eq!(column(&fixture, "score"), json!([200, 170, 0, 0]));
    assert_eq!(column(&fixture, "corrected_score"), json!([200, 200, 70, 0]));
    assert!(doubts(&fixture).is_empty());
    let page = fixture.read("exam/results/index.html");
    let waiting =
        page.split("id=\"corrections\"").nth(1).unwrap().split("</section>").next().unwrap();
    assert!(waiting.contains("S03 丙 (70)") && waiting.contains("S04") && !waiting.contains("S02"));

    fixture.write("later/S02/sum.c", c_printing("0"));
    fixture.write("later/S77/sum.c", c_printing("a + b"));
    fixture.judge(correct).exits(1).notes("do not count").notes("S77");
    assert_eq!(column(&fixture, "corrected_score"), json!([200, 200, 70, 0]));
    fixture
        .judge("contest exam --corrections later --io file")
        .exits(2)
        .notes("different --io modes");

    // A corrected answer holds for the kept corrections too.
    fs::remove_dir_all(fixture.path("later")).unwrap();
    fixture.write("exam/problems/add/data/add3.ans", "705032705\n");
    fixture.judge(JUDGE).exits(0);
    assert_eq!(column(&fixture, "corrected_score")[2], 100);
}

#[test]
fn sources_and_failed_tests_are_files_and_hidden_data_leaves_no_trace() {
    let fixture = exam("");
    fixture.write("exam/sources/S03/sum.cpp", program("// a private remark", ANSWER));
    fixture.judge(JUDGE).exits(0);
    let page = fixture.read("exam/results/index.html");
    let link = page.split("\"><bdi>S03/sum.cpp").next().unwrap().rsplit('"').next().unwrap();
    assert!(fixture.read(&format!("exam/results/{link}")).contains("a private remark"));
    assert!(!page.contains("a private remark"));

    fixture.judge("report exam/results --handouts back").exits(0);
    assert!(fixture.read("back/S02.html").contains("href=\"S02.tests/sum3.in\""));
    assert_eq!(fixture.read("back/S02.tests/sum3.ans"), "5000000001\n");
    assert_eq!(fixture.read("back/S03.tests/add1.in"), "1 2\n");
    assert!(!fixture.path("back/S01.tests").exists());

    fixture.write("exam/sources/S03/add.c", c_printing("3"));
    fixture.judge("contest exam --hide-data").exits(0);
    fixture.judge("report exam/results --handouts back --hide-data").exits(0);
    for file in [fixture.files("exam/results"), fixture.files("back")].concat() {
        assert!(!fs::read_to_string(&file).unwrap().contains("500000000"), "{file:?}");
    }
    assert!(fixture.read("exam/results/earlier/1/marks.csv").contains("S02,乙,70,100,170\r\n"));
}

#[test]
fn init_verify_and_export_take_a_whole_contest() {
    let fixture = exam("io = 'file'\ntime_ms = 3000");
    fixture.judge("init exam --out copy/exam").exits(0).prints("contest.toml");
    fixture.judge("contest copy/exam").exits(0).notes("--time-ms 3000").prints("丁");

    for task in ["sum", "add"] {
        let source = format!("// expect: 100\n{}", c_printing("a + b"));
        fixture.write(format!("exam/problems/{task}/submissions/accepted/a.c"), source);
    }
    fixture.judge("verify exam").exits(0).prints("task add");
    fixture.edit("exam/problems/add/submissions/accepted/a.c", "(a + b)", "(a)");
    let found = fixture.judge("verify --problem exam --json").exits(1).json();
    assert_eq!(found["tasks"][1]["submissions"][0]["score"], 0);

    fixture.judge("export lemon --problem exam --out lemon").exits(0).prints("8 points");
    let settings =
        fixture.files("lemon").into_iter().find(|path| path.extension().unwrap() == "cdf");
    let settings: Value = fs::read_to_string(settings.unwrap()).unwrap().parse().unwrap();
    let task = &settings["tasks"][0];
    assert_eq!(
        [&task["standardInputCheck"], &task["testCases"][0]["timeLimit"]],
        [&json!(false), &json!(3000)]
    );
}
