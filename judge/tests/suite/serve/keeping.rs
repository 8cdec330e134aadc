//! Nothing that was acknowledged is lost.

use std::fs;

use rustix::process::{Pid, Resource, Rlimit, prlimit};

use super::lab::{Person, Server, unstarted_exam};
use crate::fixture::c_printing;

#[test]
fn a_kill_keeps_the_uploads_the_clock_and_the_sign_ins() {
    let fixture = unstarted_exam("");
    let server = Server::start(&fixture, "exam");
    fixture.judge("serve exam --listen 127.0.0.1:0").exits(2).notes("another server");
    let (coach, pupil) = (server.coach(), server.pupil("S01"));
    coach.start_exam();
    pupil.upload("/hand-in/sum", "sum.c", c_printing("0")).is(303);
    let deadline =
        |person: &Person| person.get("/").text.split("until ").nth(1).unwrap()[..19].to_owned();
    let before = deadline(&pupil);
    drop(server);

    // As if the kill had come in the middle of a second upload.
    fixture.write("exam/server/uploads/S01/sum/pending_2_1766660000_sum.cpp", c_printing("a + b"));
    let server = Server::start(&fixture, "exam");
    let [coach, pupil] = [coach, pupil].map(|own| Person { origin: server.origin.clone(), ..own });
    assert_eq!(deadline(&pupil), before);
    pupil.settled("/").has("All that you handed in (2)").has("Samples passed: 1 of 1");
    assert_eq!(fixture.files("exam/sources"), [fixture.path("exam/sources/S01/sum/sum.cpp")]);
    coach.get("/coach/versions/S01/sum/1").has("(long)(0)");
}

#[test]
fn an_upload_that_cannot_be_written_is_not_acknowledged_and_spoils_nothing() {
    let fixture = unstarted_exam("");
    let server = Server::start(&fixture, "exam");
    let (coach, pupil) = (server.coach(), server.pupil("S01"));
    coach.start_exam();
    pupil.upload("/hand-in/sum", "sum.c", c_printing("a + b")).is(303);
    pupil.settled("/");

    let limit_files = |current| {
        let pid = Some(Pid::from_child(&server.process));
        prlimit(pid, Resource::Fsize, Rlimit { current, maximum: None }).unwrap();
    };
    limit_files(Some(10));
    let pasted = c_printing("0");
    pupil.post("/hand-in/sum", &[("text", &pasted), ("name", "sum.cpp")]).is(500).lacks("exam/");
    pupil.upload("/hand-in/sum", "sum.cpp", &pasted).is(500);
    server.pupil("S02").get("/").has("/hand-in/sum");
    coach.get("/coach").has("cannot write");
    limit_files(None);

    pupil.get("/").has("All that you handed in (1)");
    assert_eq!(fixture.files("exam/server/uploads").len(), 1);
    assert_eq!(fixture.read("exam/sources/S01/sum/sum.c"), c_printing("a + b"));
    pupil.upload("/hand-in/sum", "sum.cpp", &pasted).is(303);
}

#[test]
fn the_servers_clock_ends_the_exam_and_one_pupil_may_get_more_time() {
    let fixture = unstarted_exam("");
    // Format 1 of the server's file, for an exam whose time ran out while the server was down.
    let account = |key: &str| {
        format!(
            r#"{{"code": "ABCDEFGH", "session_key": "{key}", "ends_at": null, "addresses": []}}"#
        )
    };
    let stored = format!(
        r#"{{"format": 1, "coach_token": "token", "accounts": {{"S01": {}, "S02": {}}}, "ends_at": 1766660000,
        "is_judged": false, "is_published": false, "import_notes": {{}}}}"#,
        account("one"),
        account("two")
    );
    fixture.write("exam/server/exam.json", stored.replace("\"format\": 1", "\"format\": 2"));
    fixture.judge("serve exam --listen 127.0.0.1:0").exits(2).notes("needs a later release");
    fixture.write("exam/server/exam.json", stored);

    let server = Server::start(&fixture, "exam");
    assert_eq!(server.code_of("S01"), "ABCDEFGH");
    let (coach, first, second) = (server.coach(), server.pupil("S01"), server.pupil("S02"));
    first.upload("/hand-in/sum", "sum.c", c_printing("0")).is(409).has("the time is up");
    coach.post("/coach/extend", &[("minutes", "30"), ("pupil", "S01")]).is(303);
    first.upload("/hand-in/sum", "sum.c", c_printing("0")).is(303);
    second.upload("/hand-in/sum", "sum.c", c_printing("0")).is(409);
    coach.post("/coach/judge", &[]).is(409);

    // A source that has gone from the class's folder is not passed over in silence.
    coach.post("/coach/end", &[]).is(303);
    fs::rename(fixture.path("exam/sources/S01"), fixture.path("exam/sources/S02")).unwrap();
    coach.judge_everybody().has("are not in the ranking: S01 (sum)");
}
