//! What a pupil's page shows and keeps back, and who counts in a ranking.

use crate::contest::{CONTEST, summary};
use crate::fixture::{Fixture, c_printing};

#[test]
fn a_compile_error_is_said_once_and_marked_and_data_can_be_kept_back() {
    let fixture = Fixture::new();
    fixture.write("data/sum1.in", "31415 27182\n");
    fixture.write("data/sum1.ans", "58597\n");
    fixture.write("class/typo.c", "int main() {\nreturn oops;\n}");
    fixture.write("class/echo.c", c_printing("a == 31415 ? a : a + b"));
    fixture.judge(&format!("{CONTEST} --explain --explain-seconds 300")).exits(0);
    fixture.judge("report out --handouts back").exits(0).notes("--hide-data");
    let typo = fixture.read("back/typo.html");
    assert!(
        typo.contains("<code class=\"marked\">return oops;") && !typo.contains("<table"),
        "{typo}"
    );
    let shows_data =
        || ["27182", "58597"].map(|text| fixture.read("back/echo.html").contains(text));
    assert_eq!(shows_data(), [true, true]);
    assert!(fixture.read("back/echo.html").contains("subtask large"));
    fixture.judge("report out --handouts back --hide-data").exits(0);
    assert_eq!(shows_data(), [false, false]);

    fixture.judge(&format!("{CONTEST} --hide-data")).exits(0);
    let transcript = fixture.judge("report out --handouts back");
    assert!(!transcript.exits(0).stderr.contains("handouts show"), "{}", transcript.stderr);
    assert_eq!(shows_data(), [false, false]);
}

#[test]
fn a_reference_entry_has_no_rank_and_a_missing_task_is_a_dash() {
    let fixture = crate::tasks::two_tasks();
    std::fs::remove_dir_all(fixture.path("class")).unwrap();
    fixture.write("class/std/sum.c", c_printing("a + b"));
    fixture.write("class/a/sum.c", c_printing("3"));
    let contest = format!("{CONTEST} --problem . --problem mul --reference");
    fixture.judge(&format!("{contest} std")).exits(0).prints("for reference");
    assert_eq!(summary(&fixture), ["1 a 20", "null std 100"]);
    let page = fixture.read("out/index.html");
    assert!(page.contains("<dt>mean</dt><dd>20</dd>") && page.contains(">–</a>"), "{page}");
    fixture.judge(&format!("{contest} nobody")).exits(2).notes("no such contestant");
}

/// Each marker is in every input and answer, and no program prints one.
pub const MARKERS: [&str; 2] = ["7319028", "6482051"];

#[track_caller]
pub fn files_with_a_marker(fixture: &Fixture, folder: &str) -> Vec<std::path::PathBuf> {
    let mut files = fixture.files(folder);
    assert!(files.len() > 2);
    files.retain(|path| {
        MARKERS.iter().any(|marker| std::fs::read_to_string(path).unwrap().contains(marker))
    });
    files
}

#[test]
fn no_file_holds_hidden_data_whatever_the_verdict_checker_or_explanation() {
    use crate::checkers::checker;
    use crate::fixture::program;
    let echo = r#"fprintf(stderr, "%s %ld %ld", got == right && a % 10 != 4 ? "ok" : got == 5 ? "FAIL" : "wrong answer", a, right);"#;
    for keys in ["", "compare = 'reals'", "checker = { source = 'c.cpp', protocol = 'testlib' }"] {
        let fixture = Fixture::new().with_keys(keys);
        fixture.write("c.cpp", checker(echo));

        for id in 1..=4 {
            fixture.write(format!("data/sum{id}.in"), format!("{}{id} 1\n", MARKERS[0]));
            fixture.write(format!("data/sum{id}.ans"), format!("{}{id}\n2\n", MARKERS[1]));
        }
        for (id, body) in [
            ("wrong", r#"puts("1\n2");"#),
            ("fails the checker", r#"puts("5");"#),
            ("throws", "std::vector<int>().at(a);"),
            ("strays", r#"int few[9] = {}; printf("%d", few[a] * 0 + few[b]);"#),
            (
                "names a file",
                r#"char name[40]; sprintf(name, "%lld.out", a); fputs("1", fopen(name, "w"));"#,
            ),
        ] {
            fixture.write(format!("class/{id}.cpp"), program("#include <vector>", body));
        }
        let contest = format!("{CONTEST} --explain --explain-seconds 300");
        fixture.judge(&contest);
        assert!(files_with_a_marker(&fixture, "out").contains(&fixture.path("out/index.html")));
        fixture.judge("report out --out shown --handouts shown/back --partial --hide-data");
        assert_eq!(files_with_a_marker(&fixture, "shown"), [""; 0].map(std::path::Path::new));
        fixture.judge(&format!("{contest} --hide-data"));
        assert_eq!(files_with_a_marker(&fixture, "out"), [""; 0].map(std::path::Path::new));
        fixture.judge(CONTEST).notes("5 to judge");
    }
}
