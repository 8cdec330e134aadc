//! The `solver` command on good, untidy and bad input.

use std::fs;
use std::path::Path;

use assert_cmd::Command;

const SAMPLE: &str = "3 4 1 5 10\n1 2 3 4\n1 2 5 7\n1 2 6 8\n2 3 9 10\n";

fn solver() -> Command {
    Command::new(env!("CARGO_BIN_EXE_solver"))
}

fn assert_answers(folder: &str, count: usize) {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let mut inputs: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    inputs.retain(|path| path.extension().is_some_and(|extension| extension == "in"));
    assert_eq!(inputs.len(), count);
    for input in inputs {
        let answer = fs::read_to_string(input.with_extension("ans")).unwrap();
        solver().arg(&input).assert().success().stdout(format!("{}\n", answer.trim()));
    }
}

#[test]
fn answers_every_trap() {
    assert_answers("tests/traps", 16);
}

#[test]
#[ignore = "needs ../shared/official-samples, which the project may not ship"]
fn answers_the_official_samples() {
    assert_answers("../../shared/official-samples", 5);
}

#[test]
fn shows_the_route() {
    solver().arg("--route").write_stdin(SAMPLE).assert().success().stdout(
        "94\n\
         train 2: station 1 at 5 -> station 2 at 7, after a wait of 5 that costs 60\n\
         train 4: station 2 at 9 -> station 3 at 10, after a wait of 2 that costs 24\n\
         arriving at time 10 costs 10\n",
    );
}

#[test]
fn reads_any_whitespace() {
    for text in [
        SAMPLE.replace('\n', "\r\n"),
        SAMPLE.replace('\n', "\r"),
        SAMPLE.replace(' ', " \t\x0b\x0c\n"),
        SAMPLE.trim_end().to_owned(),
        format!("\u{feff}{SAMPLE}\n\n"),
    ] {
        solver().write_stdin(text).assert().success().stdout("94\n");
    }
}

#[test]
fn reads_utf16() {
    for text in [SAMPLE.to_owned(), format!("\u{feff}{}", SAMPLE.replace('\n', "\r\n"))] {
        for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            let input: Vec<u8> = text.encode_utf16().flat_map(bytes).collect();
            solver().write_stdin(input).assert().success().stdout("94\n");
        }
    }
}

#[test]
fn reaches_the_strengthened_bounds_and_goes_further_on_request() {
    let largest = "100000 1 10 10000000 10000000\n1 100000 39999 40000\n";
    solver().write_stdin(largest).assert().success().stdout("415999240010\n");
    solver().arg("--wide").write_stdin("2 1 11 0 0\n1 2 2 3\n").assert().success().stdout("47\n");
}

#[test]
fn names_the_line_and_cause_of_bad_input() {
    let cases: [(&[u8], &str); 12] = [
        (b"", "line 1: the input ends where n should be"),
        (b"3 2 1 1 1\n1 2 3 4\n2 3 5", "line 3: train 2 of 2: the input ends where q"),
        (b"3 1 1 1 1\n1 3 x 4\n", "line 2: train 1 of 1: p should be a whole number, not \"x\""),
        (b"3 1 1 1 1\n1 4 3 4\n", "y = 4 is out of range 1 to 3"),
        (b"3 1 -1 1 1\n1 3 3 4\n", "A = -1 is out of range"),
        (b"3 1 1 1 1\n1 3 3 18446744073709551620\n", "q = 18446744073709551620 is out of range"),
        (b"3 1000000000 1 1 1\n", "m = 1000000000 is out of range"),
        (b"3 1 1 1 1\n2 2 3 4\n", "must differ"),
        (b"3 1 1 1 1\n1 3 4 4\n", "p = 4 must be less than q = 4"),
        (b"3 1 1 1 1\n1 3 3 4\n1 3 0 1\n", "line 3: the input goes on"),
        (b"3 1 1 1 1\n1 2 3 4\n", "no route"),
        (b"\xff\xfe3\0 ", "half a UTF-16 character"),
    ];
    for (input, expected) in cases {
        let run = solver().write_stdin(input).assert().code(2).stdout("");
        let message = String::from_utf8_lossy(&run.get_output().stderr);
        assert!(message.contains(expected), "{message}");
    }
}
