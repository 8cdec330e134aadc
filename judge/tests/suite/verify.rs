//! `judge verify` passes what is as declared, and nothing else.

use crate::fixture::{Fixture, overflowing, right};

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
