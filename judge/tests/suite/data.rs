//! The problem's own data, and folders of other data.

use std::fs;

use crate::fixture::{ANSWER, Fixture, PROBLEM, Transcript, overflowing, program, right};

fn hashed() -> Fixture {
    let fixture = Fixture::new();
    fixture.write("problem.toml", format!("{PROBLEM}[generators]\n"));
    Transcript::of(fixture.tool("sh").args(["-c", "cd data && sha256sum sum* > SHA256SUMS"]))
        .exits(0);
    fixture
}

#[test]
fn missing_or_altered_data_is_the_judges_error() {
    type Damage = fn(&Fixture);
    let damages: [(Damage, &str); 5] = [
        (|fixture| _ = fixture.write("data/sum4.in", "0 -4\n"), "sum4.in was altered"),
        (|fixture| _ = fixture.write("data/sum2.ans", "42\r\n"), "sum2.ans was altered"),
        (|fixture| fs::remove_file(fixture.path("data/sum3.ans")).unwrap(), "sum3.ans is missing"),
        (|fixture| fs::remove_file(fixture.path("data/SHA256SUMS")).unwrap(), "has no hash"),
        (|fixture| _ = fixture.write("data/SHA256SUMS", "junk"), "SHA256SUMS, line 1"),
    ];
    for (damage, cause) in damages {
        let fixture = hashed();
        fixture.write("right.cpp", right());
        fixture.write("broken.cpp", "(");
        damage(&fixture);
        for source in ["right.cpp", "broken.cpp"] {
            let transcript = fixture.judge(&format!("run {source} --json"));
            assert_eq!(
                transcript.exits(2).notes(cause).notes("datagen generate --problem '").stdout,
                ""
            );
        }
    }
}

#[test]
fn a_downloaded_folder_is_taken_in_natural_order() {
    let fixture = Fixture::new();
    for (input, answer, a) in [
        ("P1_01.in", "P1_1.out", 1i64),
        ("P1_2.IN", "P1_2.ANS", 2),
        ("P1_9.in", "P1_9.ans", 3),
        ("P1_10.in", "P1_10.out", 5_000_000_000),
    ] {
        fixture.write(format!("got/{input}"), format!("\u{feff}{a} 1\r\n"));
        fixture.write(format!("got/{answer}"), format!("{}\r\n", a + 1));
    }
    fixture.write("got/readme.txt", "");
    fixture.write("got/._P1_9.in", "");
    fixture.write("a.cpp", overflowing());
    let transcript = fixture.judge("run a.cpp --data got --json");
    assert_eq!(transcript.json()["points"][3]["verdict"], "WA");
    assert_eq!((&transcript.json()["score"], transcript.stderr.as_str()), (&70.into(), ""));
    fixture.write("strict.cpp", program("", &format!("assert(getchar() == '\\n'); {ANSWER}")));
    fixture.judge("run strict.cpp --data got").exits(0);

    fixture.write("got/P1_11.in", "1 1");
    fixture.judge("run a.cpp --data got").exits(2).notes("P1_11.in has no .ans or .out");
    fixture.write("got/P1_11.out", "2");
    fixture.judge("run a.cpp --data got").exits(1).prints("80/100").notes("weigh equally");
    fixture.write("got/P1_12.out", "2");
    fixture.judge("run a.cpp --data got").exits(2).notes("P1_12.out has no .in");
    fixture.judge("run a.cpp --data tmp").exits(2).notes("has no .in files");
}

#[test]
fn samples_can_be_tried_alone() {
    let fixture = Fixture::new();
    fixture.write("data/samples/sum1.in", "2 2\n");
    fixture.write("data/samples/sum1.ans", "4\n");
    fixture.write("a.cpp", overflowing());
    let report = fixture.judge("run a.cpp --samples --json").exits(0).json();
    assert_eq!(report["points"].as_array().unwrap().len(), 1);
}
