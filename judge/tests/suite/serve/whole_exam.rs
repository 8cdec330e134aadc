//! An exam from start to end, and the coach's uploads.

use std::fs;

use super::lab::{Server, unstarted_exam};
use crate::fixture::{Fixture, c_printing};

fn zipped(fixture: &Fixture, folder: &str) -> Vec<u8> {
    fixture.zip(folder);
    fs::read(fixture.path(format!("{folder}.zip"))).unwrap()
}

#[test]
fn an_exam_is_collected_judged_appealed_and_corrected_as_the_command_line_would() {
    let fixture = unstarted_exam("");
    let server = Server::start(&fixture, "exam");
    let (coach, first, second) = (server.coach(), server.pupil("S01"), server.pupil("S02"));
    first.get("/").has("You are signed in").lacks("求和").lacks("/hand-in");
    coach.start_exam();
    first.get("/paper").has("求和").has("100 11").lacks("5000000000");
    assert_eq!(first.get("/down.zip").zipped_names(), ["down/sum/sum1.ans", "down/sum/sum1.in"]);

    first.upload("/hand-in/sum", "a.c", "int main( {").is(303);
    first.settled("/").has("It does not compile");
    first.upload("/hand-in/sum", "未命名1.CPP", c_printing("a + b")).is(303);
    first.post("/hand-in/add", &[("text", &c_printing("a + b")), ("name", "add.c")]).is(303);
    first.settled("/").has("Samples passed: 1 of 1").has("There are no samples to run");
    second.upload("/hand-in/sum", "sum.c", c_printing("(int)(a + b)")).is(303);
    second.settled("/").has("Samples passed: 1 of 1").lacks("S01");
    first.get("/versions/uploads/sum/1").has("int main( {");
    second.get("/versions/uploads/sum/2").is(404);
    assert_eq!(fixture.files("exam/sources/S01").len(), 2);

    coach.post("/coach/end", &[]).is(303);
    coach.post("/coach/publish", &[]).is(400).has("judge everybody first");
    coach.judge_everybody().has("/coach/ranking");
    let served = fixture.read("exam/results/ranking.csv");
    fixture.judge("contest exam --out again").exits(0);
    assert_eq!(served, fixture.read("again/ranking.csv"));
    assert!(served.contains("1,S01,甲,100,100,200") && served.contains("2,S02,乙,70,"), "{served}");

    let appeal =
        |score| [("contestant", "S02"), ("task", "sum"), ("score", score), ("reason", "<i>停电")];
    coach.post("/coach/appeal", &appeal("101")).is(400).has("from 0 to 100");
    coach.post("/coach/appeal", &appeal("85")).is(303);
    coach.settled("/coach").lacks("<i>停电");
    coach.post("/coach/publish", &[]).is(303);
    second.get("/handout").has("adjusted to 85").has("tests/sum3.in").lacks("S01");
    second.get("/tests/sum3.in").has("5000000000 1");
    first.get("/tests/sum3.in").is(404);

    second.upload("/correct/sum", "sum.c", c_printing("a + b")).is(303);
    second.settled("/").has("This correction scores 100/100");
    first
        .get("/ranking")
        .has("\"total\">85<")
        .has("\"corrected\">100<")
        .lacks("停电")
        .lacks("5000000001");
    coach.get("/coach/similar").is(200);
    coach.get("/coach/ranking").is(303);
    coach.get("/coach/results/index.html").has("corrected 100");
    assert!(coach.get("/coach/results.zip").zipped_names().contains(&"results/ranking.csv".into()));

    // The tests can still be made secret afterwards.
    coach.post("/coach/settings", &[("hide_data", "on")]).is(303);
    second.get("/handout").lacks("5000000001").lacks("sum3.in");
    second.get("/tests/sum3.in").is(404);
    second.upload("/correct/sum", "sum.c", c_printing("a")).is(303);
    second.settled("/").has("This correction scores 0/100").lacks("5000000000");
}

#[test]
fn an_empty_folder_takes_bare_data_a_roster_rules_and_collected_sources() {
    let fixture = unstarted_exam("");
    for task in ["sum", "add"] {
        for ending in ["in", "ans"] {
            let text = fixture.read(&format!("exam/problems/sum/data/sum1.{ending}"));
            fixture.write(format!("数据/{task}/{task}1.{ending}"), text);
        }
    }
    let server = Server::start(&fixture, "new");
    let coach = server.coach();
    coach.post("/coach/start", &[("minutes", "5")]).is(400).has("upload the tasks first");
    coach.upload("/coach/tasks", "数据.zip", "no zip").is(400).has("数据.zip").lacks("incoming");
    let roster = encoding_rs::GBK.encode("序号,姓名,考号\r\n1,<b>甲,S01\r\n2,乙,S02\r\n").0;
    coach.upload("/coach/roster", "名单.CSV", roster).is(303);
    coach.upload("/coach/roster", "bad.csv", "id,name\n../S01,甲\n").is(400).has("folder");
    coach.upload("/coach/tasks", "数据.zip", zipped(&fixture, "数据")).is(303);
    coach.get("/coach").has("What the judge assumed").has("S02").has("甲").lacks("<b>甲");

    let rules =
        [("title", "模拟赛"), ("sum.place", "1"), ("add.place", "2"), ("sum.time_ms", "7000")];
    coach.post("/coach/settings", &[("sum.time_ms", "0")]).is(400).has("from 1 to");
    let before = fixture.read("new/contest.toml");
    coach.post("/coach/settings", &[("io", "sideways")]).is(400);
    assert_eq!(fixture.read("new/contest.toml"), before);
    coach.post("/coach/settings", &rules).is(303);
    assert!(fixture.read("new/tasks/sum/problem.toml").contains("time_ms = 7000"));

    fixture.write("收/S01 甲/sum.c", c_printing("a + b"));
    fixture.write("收/S02 乙/add.c", c_printing("0"));
    coach.upload("/coach/sources", "收.zip", zipped(&fixture, "收")).is(303);
    coach.settled("/coach");
    coach.post("/coach/start", &[("minutes", "5")]).is(400).has("holds sources already");
    coach.post("/coach/publish", &[]).is(303);
    assert!(fixture.read("new/results/ranking.csv").contains("sum,add"));
    server.pupil("S01").get("/handout").has("模拟赛").has("100/200").has("7000 ms");
}

#[test]
fn an_uploaded_package_names_no_command_and_no_file_of_this_machine() {
    let fixture = unstarted_exam("");
    let server = Server::start(&fixture, "new");
    let coach = server.coach();
    let outside = fixture.write("private.md", "private");
    let problem = fixture.read("exam/problems/sum/problem.toml");
    for (keys, refusal) in [
        ("languages.cpp.compile = ['touch', 'made']".to_owned(), "no command"),
        ("submission_languages.cpp.home = ['touch', 'made']".to_owned(), "no command"),
        (format!("statement.en = '{}'", outside.display()), "outside the zip"),
    ] {
        fixture.write("exam/problems/sum/problem.toml", format!("{keys}\n{problem}"));
        coach.upload("/coach/tasks", "a.zip", zipped(&fixture, "exam")).is(400).has(refusal);
    }
    assert!(!fixture.path("new/contest.toml").exists() && !fixture.path("made").exists());

    // The same exam without those keys is taken, with its title, and a second upload replaces it.
    fixture.write("exam/problems/sum/problem.toml", problem);
    for _ in 0..2 {
        coach.upload("/coach/tasks", "a.zip", zipped(&fixture, "exam")).is(303);
    }
    coach.get("/coach/paper").has("十月模拟赛").has("求和").has("100 11");
    coach.post("/coach/remove-task", &[("task", "add")]).is(303);
    assert!(fixture.read("new/contest.toml").contains(r#"tasks = ["tasks/sum"]"#));
    assert!(fixture.path("new/server/replaced/add-2/problem.toml").exists());
}

#[test]
fn a_workbook_is_read_by_its_headings_before_anybody_has_handed_in() {
    let fixture = Fixture::new();
    let server = Server::start(&fixture, "new");
    let coach = server.coach();
    coach.upload("/coach/roster", "a.csv", "id,name\n").is(400);
    // Its first sheet holds only instructions.
    coach.upload("/coach/roster", "名单.xlsx", include_bytes!("../workbooks/roster.xlsx")).is(303);
    coach.get("/coach/slips").has("\"id\">20190001<");
}
