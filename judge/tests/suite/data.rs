//! The problem's own data, and folders of other data.

use std::fs;

use crate::desk::{ANSWER, Desk, PROBLEM, Said, overflowing, program, right};

fn hashed() -> Desk {
    let desk = Desk::new();
    desk.write("problem.toml", format!("{PROBLEM}[generators]\n"));
    Said::by(desk.tool("sh").args(["-c", "cd data && sha256sum sum* > SHA256SUMS"])).exits(0);
    desk
}

#[test]
fn missing_or_altered_data_is_the_judges_error() {
    type Damage = fn(&Desk);
    let damages: [(Damage, &str); 5] = [
        (|desk| _ = desk.write("data/sum4.in", "0 -4\n"), "sum4.in was altered"),
        (|desk| _ = desk.write("data/sum2.ans", "42\r\n"), "sum2.ans was altered"),
        (|desk| fs::remove_file(desk.path("data/sum3.ans")).unwrap(), "sum3.ans is missing"),
        (|desk| fs::remove_file(desk.path("data/SHA256SUMS")).unwrap(), "has no hash"),
        (|desk| _ = desk.write("data/SHA256SUMS", "junk"), "SHA256SUMS, line 1"),
    ];
    for (damage, cause) in damages {
        let desk = hashed();
        desk.write("right.cpp", right());
        desk.write("broken.cpp", "(");
        damage(&desk);
        for source in ["right.cpp", "broken.cpp"] {
            let said = desk.judge(&format!("run {source} --json"));
            assert_eq!(said.exits(2).notes(cause).notes("datagen generate --problem '").stdout, "");
        }
    }
}

#[test]
fn a_downloaded_folder_is_taken_in_natural_order() {
    let desk = Desk::new();
    for (input, answer, a) in [
        ("P1_01.in", "P1_1.out", 1i64),
        ("P1_2.IN", "P1_2.ANS", 2),
        ("P1_9.in", "P1_9.ans", 3),
        ("P1_10.in", "P1_10.out", 5_000_000_000),
    ] {
        desk.write(format!("got/{input}"), format!("\u{feff}{a} 1\r\n"));
        desk.write(format!("got/{answer}"), format!("{}\r\n", a + 1));
    }
    desk.write("got/readme.txt", "");
    desk.write("got/._P1_9.in", "");
    desk.write("a.cpp", overflowing());
    let said = desk.judge("run a.cpp --data got --json");
    assert_eq!(said.json()["points"][3]["verdict"], "WA");
    assert_eq!((&said.json()["score"], said.stderr.as_str()), (&70.into(), ""));
    desk.write("strict.cpp", program("", &format!("assert(getchar() == '\\n'); {ANSWER}")));
    desk.judge("run strict.cpp --data got").exits(0);

    desk.write("got/P1_11.in", "1 1");
    desk.judge("run a.cpp --data got").exits(2).notes("P1_11.in has no .ans or .out");
    desk.write("got/P1_11.out", "2");
    desk.judge("run a.cpp --data got").exits(1).prints("80/100").notes("weigh equally");
    desk.write("got/P1_12.out", "2");
    desk.judge("run a.cpp --data got").exits(2).notes("P1_12.out has no .in");
    desk.judge("run a.cpp --data tmp").exits(2).notes("has no .in files");
}

#[test]
fn samples_can_be_tried_alone() {
    let desk = Desk::new();
    desk.write("data/samples/sum1.in", "2 2\n");
    desk.write("data/samples/sum1.ans", "4\n");
    desk.write("a.cpp", overflowing());
    let report = desk.judge("run a.cpp --samples --json").exits(0).json();
    assert_eq!(report["points"].as_array().unwrap().len(), 1);
}
