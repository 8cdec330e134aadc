//! What a checker says comes to the same marks in the judge and in an exported checker.

use crate::fixture::{Fixture, PROBLEM, Transcript, c_printing};

/// Its input holds the exit code, a stream (`e`rror, `o`utput or `s`core) and the text for that.
const PARROT: &str = r#"#include <stdio.h>
    int main(int, char **args) {
        FILE *input = fopen(args[1], "r");
        int code; char stream;
        fscanf(input, "%d %c:", &code, &stream);
        FILE *to = stream == 'e' ? stderr : stream == 'o' ? stdout : fopen(args[5], "w");
        for (int c; (c = getc(input)) != EOF;) putc(c, to);
        return code;
    }"#;

/// Each saying's marks out of 200, or `None` where the checker has failed.
fn assert_both_read(keys: &str, sayings: &[(&str, Option<u64>)]) {
    let (fixture, count) = (Fixture::new(), sayings.len());
    let (head, _) = PROBLEM.split_once("[[subtask]]").unwrap();
    let subtask = format!("[[subtask]]\npoints = '1-{count}'\nmarks = {}", 200 * count);
    fixture.write(
        "problem.toml",
        format!("checker = {{ source = 'c.cpp', {keys} }}\n{head}{subtask}"),
    );
    fixture.write("c.cpp", PARROT);
    fixture.write("a.c", c_printing("1"));
    for (id, (saying, _)) in (1..).zip(sayings) {
        fixture.write(format!("data/sum{id}.in"), saying);
        fixture.write(format!("data/sum{id}.ans"), "1");
    }
    let report = fixture.judge("run a.c --json --zero-on-checker-failure").json();
    fixture.judge("export lemon --out lemon").exits(0);
    let adapted = fixture.compile("adapted", &fixture.read("lemon/data/sum/checker.cpp"));
    for (at, (saying, marks)) in sayings.iter().enumerate() {
        let point = &report["points"][at];
        let has_failed = point["detail"].as_str().unwrap().contains("the checker failed");
        let ours = point["score"].as_u64().filter(|_| !has_failed);
        let arguments = format!("data/sum{}.in data/sum1.ans data/sum1.ans 200 score said", at + 1);
        let ending = Transcript::of(fixture.tool(&adapted).args(arguments.split(' '))).code;
        let theirs = (ending == Some(0)).then(|| fixture.read("score").trim().parse().unwrap());
        assert_eq!([ours, theirs], [*marks; 2], "{saying:?}");
    }
}

#[test]
fn a_verdict_is_read_wherever_it_stands_and_then_from_the_exit_code() {
    assert_both_read(
        "protocol = 'testlib'",
        &[
            ("0 e:n = 5\nok fine", Some(200)),
            ("1 e:ok so far\nwrong answer at 2", Some(0)),
            ("0 e:n = 5 wrong answer at 2", Some(0)),
            ("0 e:n = 5 unexpected eof", Some(0)),
            ("0 o:wrong output format", Some(0)),
            ("7 o:points 0.25", Some(50)),
            ("0 e:read 7 points 0 apart", Some(200)),
            ("0 e:", Some(200)),
            ("1 e:", Some(0)),
            ("2 e:okapi", Some(0)),
            ("41 e:partially correct (1)", Some(2)),
            ("7 e:points 0.29", Some(58)),
            ("7 e:points 9\npoints 0.5", Some(100)),
            ("4 e:", None),
            ("1 e:ok", None),
            ("0 e:points 7", None),
            ("0 e:points -1", None),
            ("7 e:points 0.5x", None),
            ("0 e:FAIL no answer", None),
            ("3 e:n = 5 FAIL no answer", None),
        ],
    );
}

#[test]
fn hydro_reads_the_start_of_the_message_and_its_own_orders() {
    assert_both_read(
        "protocol = 'testlib', written_for = 'hydro'",
        &[
            ("1 e:ok right", Some(200)),
            ("0 e:debug\nok right", Some(0)),
            ("0 e:", Some(0)),
            ("7 e:points 0.25 near", Some(50)),
            ("7 e:points 25 near", Some(50)),
            ("7 e:partially correct (1) all", Some(200)),
            ("1 e:wrong answer status(2) score(30) near", Some(30)),
            ("0 e:ok score(30)", Some(200)),
            ("4 e:", None),
            ("3 e:FAIL no answer", None),
        ],
    );
}

#[test]
fn uoj_reads_the_first_word_and_rounds_to_a_percent() {
    assert_both_read(
        "protocol = 'testlib', written_for = 'uoj'",
        &[
            ("1 e:\nok right", Some(200)),
            ("0 e:nearly right", Some(0)),
            ("7 e:partially correct (100)", Some(0)),
            ("7 e:points 0.25 near", Some(50)),
            ("7 e:points much", None),
            ("0 e:", None),
            ("3 e:FAIL no answer", None),
        ],
    );
}

#[test]
fn points_count_what_the_problem_file_says() {
    let sayings = |marks| {
        [
            ("7 e:points 15", Some(marks)),
            ("7 e:points 201", None),
            ("1 e:", Some(0)),
            ("0 e:ok", Some(200)),
        ]
    };
    assert_both_read("protocol = 'testlib', points = 'percent'", &sayings(30));
    assert_both_read("protocol = 'testlib', points = 'marks'", &sayings(15));
}

#[test]
fn a_lemon_score_is_one_number_and_is_capped() {
    assert_both_read(
        "protocol = 'lemon'",
        &[
            ("0 s:\n 70 of 200\n", Some(70)),
            ("0 s:1000", Some(200)),
            ("0 s:", None),
            ("0 s:-1", None),
            ("0 s:inf", None),
            ("0 s:10/10", None),
            ("1 s:200", None),
        ],
    );
}

#[test]
fn an_exported_checker_keeps_its_own_names_and_loses_no_mark_to_rounding() {
    let fixture = Fixture::new().with_keys("checker = { source = 'c.cpp', protocol = 'testlib' }");
    let names = "int link, wait, y1, time, index, fork, string, write, system, Text, whole;";
    let says = " fputs(\"points 0.29 so-so\", stderr);";
    fixture
        .write("c.cpp", format!("#include <stdio.h>\n{names}\nint main() {{ {says} return 7; }}"));
    fixture.judge("export hydro --out data.zip").exits(0);
    let mut zip =
        zip::ZipArchive::new(std::fs::File::open(fixture.path("data.zip")).unwrap()).unwrap();
    let adapted = fixture
        .compile("adapted", &std::io::read_to_string(zip.by_name("checker.cc").unwrap()).unwrap());
    let said = Transcript::of(fixture.tool(adapted).args([
        "data/sum1.in",
        "data/sum1.ans",
        "data/sum1.ans",
    ]))
    .stderr;
    assert_eq!((100.0 * said.split(' ').nth(1).unwrap().parse::<f64>().unwrap()).floor(), 29.0);

    fixture.edit("c.cpp", "int link", "static_assert(__cplusplus >= 201703L);\nint link");
    fixture.judge("export lemon --out lemon").exits(0).notes("-std=c++17");
}
