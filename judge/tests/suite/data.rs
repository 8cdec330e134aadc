//! The problem's own data, and folders of other data.

use std::fs;

use crate::fixture::{
    ANSWER, Fixture, PROBLEM, Transcript, assert_verdict, c_printing, overflowing, program, right,
};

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
        (|fixture| _ = fixture.write("data/SHA256SUMS", "# data format 1\n"), "has no hash"),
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

/// The fixture's four tests under other names, `#` being the number, and no others.
fn renamed(input: &str, answer: &str) -> Fixture {
    let fixture = Fixture::new();
    for id in ["1", "2", "3", "4"] {
        for (end, pattern) in [("in", input), ("ans", answer)] {
            let old = format!("data/sum{id}.{end}");
            let text = fixture.read(&old);
            fs::remove_file(fixture.path(old)).unwrap();
            fixture.write(format!("data/{}", pattern.replace('#', id)), text);
        }
    }
    fixture.write("a.c", c_printing("(int)(a + b)"));
    fixture
}

const BOTH_WAYS: [&str; 2] = ["run a.c", "run a.c --data data"];

#[test]
fn each_usual_naming_is_read() {
    for (input, answer) in [
        ("input#.txt", "output#.txt"),
        ("in/#.txt", "out/#.txt"),
        ("input/input0#.txt", "output/output0#.txt"),
        ("0#", "0#.a"),
        ("sum#.in", "sum#.out"),
        ("包/tests/SUM_#.IN", "包/tests/SUM_#.ANS"),
        ("sum/#.in", "sum/#.out"),
    ] {
        let fixture = renamed(input, answer);
        let name = if input == "sum#.in" { String::new() } else { input.replace('#', "3") + "  " };
        for command in BOTH_WAYS {
            let transcript = fixture.judge(command);
            assert!(
                !transcript
                    .prints("70/100")
                    .prints(&format!("MiB  {name}expected"))
                    .stderr
                    .contains("left out")
            );
        }
    }
}

#[test]
fn other_tasks_samples_and_strays_are_left_out_with_a_note() {
    for stem in ["sum#", "#"] {
        let fixture = renamed(&format!("{stem}.in"), &format!("{stem}.out"));
        let mut strays = vec!["sample1.in", "sample1.out", "sum.out", "sum.in", "old.ans"];
        strays.extend(
            ["mul1.in", "mul1.out", "mul2.in", "sum2_1.in", "sum2_1.out"]
                .iter()
                .filter(|_| stem != "#"),
        );
        strays.iter().for_each(|name| _ = fixture.write(format!("data/{name}"), "0 0\n"));
        for command in BOTH_WAYS {
            let transcript = fixture.judge(command);
            strays.iter().for_each(|name| _ = transcript.prints("70/100").notes(name));
        }
    }
    let fixture = renamed("sum#.in", "sum#.ans");
    ["sum5.in", "sum5.ans"]
        .iter()
        .for_each(|name| _ = fixture.write(format!("data/{name}"), "0\n"));
    fixture.judge("run a.c").prints("70/100").notes("left out: sum5.ans, sum5.in");
}

#[test]
fn a_gap_an_unpaired_test_or_two_tasks_without_a_name_are_errors() {
    let fixture = renamed("sum#.in", "sum#.ans");
    for (removed, cause) in [("sum2.ans", "sum2.in has no .ans"), ("sum2.in", "test 2 is missing")]
    {
        fs::remove_file(fixture.path("data").join(removed)).unwrap();
        for command in BOTH_WAYS {
            assert!(!fixture.judge(command).exits(2).notes(cause).stderr.contains("sha256sum"));
        }
    }
    for other in ["T2/#", "T1/tree#"] {
        let fixture = renamed("T1/path#.in", "T1/path#.ans");
        ["1.in", "1.out", "2.in", "2.out"]
            .iter()
            .for_each(|name| _ = fixture.write(format!("data/{}", other.replace('#', name)), "0"));
        BOTH_WAYS
            .iter()
            .for_each(|command| _ = fixture.judge(command).exits(2).notes("several sets of tests"));
    }
}

#[test]
fn odd_line_ends_are_never_the_programs_fault() {
    let fixture = Fixture::new();
    let reads_plainly = r#"char rest[9] = ""; fread(rest, 1, 8, stdin); assert(!strcmp(rest, "\nx\n")); puts("3\n4");"#;
    for (end, last) in [("\r", ""), ("\r\r\n", ""), ("\r\n", "\x1a"), ("\n", "\x1a\r\n")] {
        fixture.write("data/sum1.in", format!("1 2{end}x{end}{last}"));
        fixture.write("data/sum1.ans", format!("3{end}4{end}{last}"));
        Transcript::of(
            fixture.tool("sh").args(["-c", "cd data && sha256sum sum1.in > SHA256SUMS"]),
        )
        .exits(0);
        assert_verdict(&fixture.point(&program("", reads_plainly), ""), "AC", "");
    }
}

#[test]
fn a_zip_is_read_unless_a_path_escapes() {
    let fixture = renamed("sum#.in", "sum#.ans");
    let pack = |path: &str, folder: &str| {
        let mut zip = zip::ZipWriter::new(fs::File::create(fixture.path(path)).unwrap());
        for file in fixture.path("data").read_dir().unwrap().flatten() {
            let name = format!("{folder}{}", file.file_name().display());
            zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
            std::io::copy(&mut fs::File::open(file.path()).unwrap(), &mut zip).unwrap();
        }
        zip.finish().unwrap();
    };
    pack("data.zip", "数据\\");
    pack("bad.zip", "../");
    fixture.judge("run a.c --data data.zip").prints("70/100");
    fixture.judge("run a.c --data bad.zip").exits(2).notes("leads out of the folder");
    fs::remove_dir_all(fixture.path("data")).unwrap();
    fixture.judge("run a.c").prints("70/100");
    assert_eq!(fixture.path("tmp").read_dir().unwrap().count(), 0);
}
