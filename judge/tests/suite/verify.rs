//! `judge verify` passes what is as declared, and nothing else.

use crate::fixture::{ANSWER, Fixture, overflowing, program, right};

#[test]
fn any_surprise_fails() {
    let fixture = Fixture::new();
    fixture.write("submissions/accepted/add.cpp", format!("// expect: *=AC\n{}", right()));
    for (declared, code, text) in [
        ("small=AC large=WA", 0, "2 of 2 as declared"),
        ("large=WA|RE *=AC|WA", 0, "   .   .  WA   .     70"),
        ("*=WA", 1, "subtask small is declared WA, but passed"),
        ("small=AC large=TLE", 1, "point 3 is declared TLE, but got WA"),
    ] {
        fixture.write(
            "submissions/wrong/int.cpp",
            format!("// expect: {declared}\n{}", overflowing()),
        );
        fixture.judge("verify").exits(code).prints(text);
    }
    fixture.judge("verify accepted/").exits(0).prints("1 of 1");
}

#[test]
fn a_declaration_must_be_whole_and_fit_its_folder() {
    for (folder, comment, cause) in [
        ("wrong", "", "no `expect:` comment"),
        ("wrong", "// expect: small=WA", "nothing is declared for subtask large"),
        ("wrong", "// expect: huge=WA *=AC", "there is no subtask huge"),
        ("wrong", "// expect: *=PE", "is no verdict"),
        ("wrong", "// expect: *=AC|WA", "a subtask that it must fail"),
        ("accepted", "// expect: *=AC|WA", "declares AC everywhere"),
    ] {
        let fixture = Fixture::new();
        fixture.write(format!("submissions/{folder}/a.cpp"), format!("{comment}\n{}", right()));
        fixture.judge("verify").exits(2).notes("a.cpp").notes(cause);
    }
}

#[test]
fn times_near_the_limit_draw_a_warning() {
    let fixture = Fixture::with_time_limit(600);
    fixture.write(
        "problem.toml",
        fixture.read("problem.toml").replace("[3, 4]", "[3]").replace("[1, 2]", "[1, 2, 4]"),
    );
    let slow_on_3 =
        |ms: u32| program("", &format!("while (a > 1000 && clock() < {ms} * 1000L) {{}} {ANSWER}"));
    for (accepted, slow, warnings) in [(100, 5000, 0), (480, 750, 2)] {
        fixture.write(
            "submissions/accepted/a.cpp",
            format!("// expect: *=AC\n{}", slow_on_3(accepted)),
        );
        fixture.write(
            "submissions/wrong/b.cpp",
            format!("// expect: large=TLE *=AC\n{}", slow_on_3(slow)),
        );
        let transcript = fixture.judge("verify");
        transcript.exits(0).prints("slowest accepted: ").prints("of 600 ms (wrong/b.cpp, point 3)");
        assert_eq!(transcript.stderr.matches("within a factor of 1.5").count(), warnings);
    }
}
