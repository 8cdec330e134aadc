//! What pupils really hand in.

use super::lab::{Server, unstarted_exam};
use crate::fixture::c_printing;

#[test]
fn a_file_that_could_only_score_nothing_is_refused_and_the_last_version_stays() {
    let fixture = unstarted_exam("io = 'file'");
    let server = Server::start(&fixture, "exam");
    server.coach().start_exam();
    let pupil = server.pupil("S01");
    let source = format!("// 求和 <script>\r\n{}", c_printing("a + b"));
    let saved = encoding_rs::GBK.encode(&source).0;
    pupil.upload("/hand-in/sum", "C:/Users/张三/../sum.cpp", &saved).is(303);
    pupil.settled("/").has("Samples passed: 0 of 1").has("freopen");
    let shown = pupil.get("/versions/uploads/sum/1");
    assert_eq!(shown.has("求和").headers["content-type"], "text/plain; charset=utf-8");
    assert_eq!(pupil.get("/versions/uploads/sum/1?save").bytes, *saved);

    pupil.upload("/hand-in/sum", "sum.exe", "MZ").is(400).has("is not a source");
    pupil.upload("/hand-in/sum", "<img src=x>.txt", "x").is(400).lacks("<img");
    pupil.upload("/hand-in/sum", "sum.cpp", "").is(400).has("empty");
    pupil.upload("/hand-in/sum", "sum.cpp", b"\x7fELF").is(400).has("compiled");
    pupil.upload("/hand-in/sum", "sum.cpp", vec![b' '; (1 << 20) + 1]).is(400).has("1 MiB");
    pupil.upload("/hand-in/sum", "sum.cpp", vec![b' '; 33 << 20]).is(413);
    pupil.upload("/hand-in/other", "sum.cpp", "x").is(404);
    pupil.post("/hand-in/sum", &[]).is(400);
    assert_eq!(std::fs::read(fixture.path("exam/sources/S01/sum/sum.cpp")).unwrap(), *saved);
    assert_eq!(fixture.files("exam/server/uploads").len(), 1);
}

#[test]
fn answers_are_handed_in_file_by_file_and_say_nothing_until_they_are_judged() {
    let fixture = unstarted_exam("");
    fixture.edit("exam/problems/add/problem.toml", "format = 1", "format = 1\nanswers_only = true");
    let server = Server::start(&fixture, "exam");
    let (coach, pupil) = (server.coach(), server.pupil("S01"));
    coach.start_exam();
    pupil.upload("/hand-in/add", "answers.txt", "3").is(400).has("add1.out");
    for (name, answer) in [("add1.out", "0"), ("ADD2.OUT", "42"), ("add1.out", "3")] {
        pupil.upload("/hand-in/add", name, answer).is(303);
    }
    pupil.settled("/").lacks("Samples passed").lacks("could not be run");
    coach.post("/coach/end", &[]).is(303);
    coach.judge_everybody();
    coach.post("/coach/publish", &[]).is(303);
    pupil.get("/handout").has("add: 40/100");
}
