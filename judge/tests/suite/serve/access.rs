//! Nobody gets in where they do not belong.

use std::io::{Read, Write};
use std::net::{SocketAddr, TcpStream};
use std::time::Duration;

use rustix::net::{AddressFamily, SocketType};

use super::lab::{Person, Server, unstarted_exam};
use crate::fixture::c_printing;

const TABLE: &str = include_str!("../../../src/serve/routes.rs");

/// Each route, who may use it, and when: Before the exam, while it is Running, once it has Ended, and once
/// it is Published.
const ROUTES: &str = "\
GET / anybody BREP
POST /sign-in anybody BREP
POST /sign-out anybody BREP
GET /coach/enter anybody BREP
GET /paper pupil REP
GET /down.zip pupil REP
POST /hand-in/{task} pupil R
GET /versions/{purpose}/{task}/{number} pupil REP
GET /handout pupil P
GET /tests/{name} pupil P
GET /ranking pupil P
POST /correct/{task} pupil P
GET /coach coach BREP
GET /coach/slips coach BREP
GET /coach/paper coach BREP
GET /coach/down.zip coach BREP
GET /coach/versions/{pupil}/{task}/{number} coach BREP
POST /coach/tasks coach BEP
POST /coach/remove-task coach B
POST /coach/roster coach BREP
POST /coach/sources coach BE
POST /coach/settings coach BREP
POST /coach/reload coach BREP
POST /coach/new-code coach BREP
POST /coach/start coach B
POST /coach/extend coach RE
POST /coach/end coach R
POST /coach/judge coach BEP
POST /coach/appeal coach BEP
POST /coach/publish coach BE
POST /coach/withdraw coach P
GET /coach/ranking coach BREP
GET /coach/results/{*file} coach BREP
GET /coach/results.zip coach BREP
GET /coach/similar coach BREP";

fn routes() -> Vec<[&'static str; 4]> {
    ROUTES.lines().map(|line| line.split(' ').collect::<Vec<_>>().try_into().unwrap()).collect()
}

/// Every form is sent as if from another site. That is checked after the role and the phase, so the answer
/// shows how far a request came, and no form takes effect.
fn try_every_route(people: &[(&str, Person)], phase: char) {
    for [method, path, role, phases] in routes() {
        let filled = path.replace("{task}", "sum").replace(['{', '}', '*'], "");
        for (who, person) in people {
            let answer = person.send(method, &filled, &[("Origin", "http://other.example")], b"");
            let is_shut_out = answer.status == 403
                && ["sign in first", "open the address"]
                    .iter()
                    .any(|text| answer.text.contains(text));
            let expected = (role != "anybody" && role != *who, !phases.contains(phase));
            let context = format!("{who} on {path} in {phase}: {}", answer.status);
            assert_eq!(is_shut_out, expected.0, "{context}");
            assert_eq!(answer.status == 409, !expected.0 && expected.1, "{context}");
            if expected == (false, false) && method == "POST" {
                answer.is(403).has("another site");
            }
            assert_ne!(answer.status, 500, "{context}");
        }
    }
}

#[test]
fn every_route_checks_the_role_the_phase_and_the_forms_origin() {
    let in_source = TABLE.lines().filter_map(|line| line.trim().split_once("(\""));
    let in_source: Vec<String> = in_source
        .map(|(method, rest)| {
            format!("{} {}", method.to_uppercase(), rest.split('"').next().unwrap())
        })
        .collect();
    let listed: Vec<String> = routes().iter().map(|route| route[..2].join(" ")).collect();
    assert_eq!(in_source, listed);

    let fixture = unstarted_exam("");
    let server = Server::start(&fixture, "exam");
    let (coach, pupil) = (server.coach(), server.pupil("S01"));
    // A pupil's key under the name of the coach's cookie.
    let forged = Person { cookie: pupil.cookie.replace("pupil", "coach"), ..pupil.clone() };
    let people = [
        ("stranger", server.stranger()),
        ("stranger", forged),
        ("pupil", pupil.clone()),
        ("coach", coach.clone()),
    ];
    try_every_route(&people, 'B');
    coach.start_exam();
    pupil.upload("/hand-in/sum", "sum.c", c_printing("a + b")).is(303);
    try_every_route(&people, 'R');
    coach.post("/coach/end", &[]).is(303);
    try_every_route(&people, 'E');
    coach.judge_everybody();
    coach.post("/coach/publish", &[]).is(303);
    try_every_route(&people, 'P');

    // The owner comes from the cookie, whatever the address says.
    server.pupil("S02").get("/versions/uploads/sum/1?pupil=S01").is(404);
    pupil.get("/versions/uploads/sum/1").is(200);
    pupil.get("/tests/..%2F..%2Fcontest.toml").is(404);
    coach.get("/coach/results/..%2Fserver%2Fexam.json").is(404);
    server.stranger().get("/coach/enter?token=").is(403);
}

#[test]
fn wrong_codes_are_limited_and_a_second_address_is_shown() {
    let fixture = unstarted_exam("");
    let server = Server::start(&fixture, "exam");
    let (coach, stranger) = (server.coach(), server.stranger());
    for _ in 0..5 {
        stranger.post("/sign-in", &[("id", "S02"), ("code", "GUESS")]).is(403);
    }
    stranger.post("/sign-in", &[("id", "S02"), ("code", &server.code_of("S02"))]).is(429);
    let code = server.code_of("S01").to_lowercase();
    stranger.post("/sign-in", &[("id", " ｓ０１"), ("code", &code)]).is(303);
    coach.get("/coach").lacks("several addresses");

    let pupil = server.pupil("S01");
    let socket = rustix::net::socket(AddressFamily::INET, SocketType::STREAM, None).unwrap();
    rustix::net::bind(&socket, &SocketAddr::from(([127, 0, 0, 2], 0))).unwrap();
    rustix::net::connect(&socket, &server.origin[7..].parse::<SocketAddr>().unwrap()).unwrap();
    let mut stream = TcpStream::from(socket);
    write!(stream, "GET / HTTP/1.1\r\nHost: lab\r\nCookie: {}\r\n\r\n", pupil.cookie).unwrap();
    stream.read_to_end(&mut Vec::new()).unwrap();
    coach.get("/coach").has("several addresses").has("127.0.0.1, 127.0.0.2");

    coach.post("/coach/new-code", &[("pupil", "S01")]).is(303);
    pupil.get("/").has("/sign-in");
}

#[test]
fn a_slow_connection_is_closed_and_holds_up_nobody() {
    let fixture = unstarted_exam("");
    let server = Server::start(&fixture, "exam");
    let mut slow: Vec<TcpStream> =
        (0..50).map(|_| TcpStream::connect(&server.origin[7..]).unwrap()).collect();
    slow.iter_mut().for_each(|stream| stream.write_all(b"GET / HTTP/1.1\r\nHo").unwrap());
    server.stranger().send("GET", "/", &[("Accept-Language", "zh-CN,zh")], b"").has("登录");
    server.stranger().get("/").has("Sign in");
    slow[0].set_read_timeout(Some(Duration::from_secs(60))).unwrap();
    slow[0].read_to_end(&mut Vec::new()).expect("the server closes it");
}

#[test]
fn a_program_on_the_samples_cannot_even_see_that_a_secret_file_exists() {
    let fixture = unstarted_exam("");
    let answer = fixture.path("exam/problems/sum/data/sum3.ans");
    let spy = format!(
        "#include <stdio.h>\n#include <sys/stat.h>\nint main() {{ struct stat s;\n\
         printf(\"size%ld\\n\", stat(\"{}\", &s) ? -1L : (long)s.st_size); }}",
        answer.display()
    );
    fixture.write("spy.c", &spy);
    fixture.judge("run spy.c --problem exam/problems/sum --no-sandbox").prints("size11");

    fixture.judge("serve exam --no-sandbox").exits(2).notes("refused");
    let server = Server::start(&fixture, "exam");
    server.coach().start_exam();
    let pupil = server.pupil("S01");
    pupil.upload("/hand-in/sum", "sum.c", spy).is(303);
    let page = pupil.settled("/");
    page.lacks("size11");
    // Where the kernel cannot hide names, nothing is run at all.
    if !server.coach().get("/coach").text.contains("not run on the samples") {
        page.has("size-1");
    }
}
