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
        ("70", 0, "2 of 2 as declared"),
        ("30", 1, "its score is declared 30, but is 70"),
        (">=50 <= 70 */", 0, "point 3 catches wrong/int.cpp (as no other point does)"),
        ("<=30", 1, "its score is declared <=30, but is 70"),
        ("3=WA *=AC", 0, "point 4 catches no wrong program"),
        ("4=WA", 1, "point 4 is declared WA, but passed"),
        ("#3=RE", 1, "point 3 is declared RE, but got WA"),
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
        ("wrong", "// expect: <=100", "a score below full marks"),
        ("wrong", "// expect: 9=WA", "within 1-4"),
        ("wrong", "// expect: thirty", "nor a score"),
        ("accepted", "// expect: >=80", "declares AC everywhere"),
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

#[test]
fn an_endless_loop_is_not_called_near_the_limit() {
    let fixture = Fixture::with_time_limit(200);
    fixture.write("submissions/accepted/a.cpp", format!("// expect: 100\n{}", right()));
    let endless = program("", "for (volatile int turns = 0;; turns = 1) {}");
    fixture.write("submissions/slow/b.cpp", format!("// expect: 0\n{endless}"));
    for jobs in [1, 2] {
        let transcript = fixture.judge(&format!("verify --jobs {jobs} --json"));
        let found = transcript.exits(0).json();
        let slow = &found["margins"]["fastest_too_slow"];
        assert!(slow["was_stopped"] == true && slow["cpu_ms"].as_u64() >= Some(400), "{slow}");
        assert!(
            found["suggested_time_ms"] == 200 && !transcript.stderr.contains("within a factor")
        );
    }
}

#[test]
fn no_file_among_the_submissions_is_skipped_in_silence() {
    let fixture = Fixture::new();
    for name in ["loose.cpp", "accepted/old/deep.cpp"] {
        fixture.write(format!("submissions/{name}"), format!("// expect: *=AC\n{}", overflowing()));
    }
    let others = ["undeclared.cpp", "notes.txt", "wrong/README.md", "wrong/a.cpp~"];
    for name in others {
        fixture.write(format!("submissions/{name}"), right());
    }
    let transcript = fixture.judge("verify");
    transcript.exits(1).prints("0 of 2 as declared");
    for name in others {
        transcript.notes(&format!("{name} is passed over"));
    }
}

#[test]
fn bounds_that_no_point_reaches_and_points_that_are_too_easy_are_listed() {
    let fixture = Fixture::new();
    fixture.write(
        "weak/problem.toml",
        "format = 1\nname = 'a'\n\
         input_format = 'T: 1..2; repeat T { n: 1..9; a[n]: 0..5; l: 1..n }; sum(n) <= 10'\n\
         [limits]\ntime_ms = 1000\nmemory_mib = 64\n\
         [[subtask]]\nname = 'small'\npoints = [1]\nmarks = 30\nconstraints.n.max = 3\n\
         [[subtask]]\nname = 'large'\npoints = [2, 3]\nmarks = 70\n",
    );
    let inputs =
        ["2\n3\n0 5 5\n1\n2\n1 1\n2\n", "1\n2\n0 4\n1\n", "2\n2\n1 1\n1\n6\n1 1 1 1 1 1\n5\n"];
    for (id, input) in (1..).zip(inputs) {
        fixture.write(format!("weak/data/a{id}.in"), input);
        fixture.write(format!("weak/data/a{id}.ans"), format!("{id}\n"));
    }
    let transcript = fixture.judge("verify --problem weak");
    let listed: Vec<&str> = transcript.exits(0).stdout.lines().skip(1).collect();
    assert_eq!(
        listed,
        [
            "subtask small: no point reaches the bound sum(n) <= 10; the nearest is 5",
            "subtask large: no point reaches the bound n <= 9; the nearest is 6",
            "subtask large: no point reaches the bound sum(n) <= 10; the nearest is 8",
            "subtask large: no point reaches the bound a <= 5; the nearest is 4",
            "subtask large: no point reaches the bound l <= n",
            "all points: no point reaches the bound n >= 1; the nearest is 2",
            "subtask large: point 2 also fits the easier subtask small",
        ]
    );
}
