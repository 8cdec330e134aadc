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
