//! Nothing that was acknowledged is lost.

use std::fs;

use rustix::process::{Pid, Resource, Rlimit, prlimit};

use super::lab::{Person, Server, unstarted_exam};
use crate::fixture::{c_printing, judge_path};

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
#[ignore = "needs unshare, and user namespaces in which to mount a small disk"]
fn a_nearly_full_disk_loses_no_acknowledged_upload() {
    let fixture = unstarted_exam("");
    let script = r#"mkdir small && mount -t tmpfs -o size=2m small small && cp -r exam small &&
        exec "$0" serve small/exam --listen 127.0.0.1:0"#;
    let mut command = fixture.tool("unshare");
    let server = Server::started_by(command.args(["-rm", "sh", "-c", script]).arg(judge_path()));
    let disk = format!("/proc/{}/cwd/small", server.process.id());
    let (coach, pupil) = (server.coach(), server.pupil("S01"));
    coach.start_exam();

    // With each page of room, the disk fills up at a later step of the upload.
    let (mut acknowledged, mut refused) = (Vec::new(), 0);
    for free_pages in [9, 0, 1, 2, 3, 4, 5, 6, 7, 8, 0, 3] {
        let filler = format!("{disk}/filler");
        fs::write(&filler, vec![0; 2 << 20]).unwrap_err();
        let filler = fs::File::options().write(true).open(filler).unwrap();
        filler.set_len(filler.metadata().unwrap().len() - free_pages * 4096).unwrap();

        let source = format!("{}{}", c_printing(&free_pages.to_string()), " ".repeat(6000));
        match pupil.upload("/hand-in/sum", "sum.c", &source).status {
            303 => acknowledged.push(source),
            _ => refused += 1,
        }
        pupil.settled("/").has(&format!("All that you handed in ({})", acknowledged.len()));
        let judged = fs::read_to_string(format!("{disk}/exam/sources/S01/sum/sum.c")).unwrap();
        assert_eq!(Some(&judged), acknowledged.last(), "with {free_pages} pages free");
    }
    assert!(acknowledged.len() >= 3 && refused >= 3, "{refused} of 12 were refused");
    for (number, source) in (1..).zip(&acknowledged) {
        pupil.get(&format!("/versions/uploads/sum/{number}")).has(source);
    }
    coach.get("/coach").has("No space left");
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
