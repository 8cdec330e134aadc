//! Tasks with a grader, and tasks for which the answers themselves are handed in.

use crate::contest::{CONTEST, standing, summary};
use crate::fixture::Fixture;

pub const HEADER: &str = "long add(long a, long b);\n";
pub const GRADER: &str = "#include <cstdio>\n#include \"add.h\"\nint shared_name; // SECRET\n\
    int main() { long a, b; scanf(\"%ld%ld\", &a, &b); printf(\"%ld\\n\", add(a, b)); /* SECRET */ }";
pub const FUNCTION: &str = "#include \"add.h\"\nlong add(long a, long b) { return a + b; }";

#[test]
fn a_source_is_linked_with_the_grader_and_never_shown_its_text() {
    let fixture =
        Fixture::new().with_keys("grader = { source = 'grader.cpp', headers = ['add.h'] }");
    fixture.write("grader.cpp", GRADER);
    fixture.write("add.h", HEADER);
    for (id, source) in [
        ("right", FUNCTION),
        ("divides", "long add(long a, long b) {\nreturn b / (a - 1); }"),
        ("empty", ""),
        ("includes", "#include \"grader.cpp\"\nint main;"),
        ("own-main", "int shared_name; int main() {}"),
    ] {
        fixture.write(format!("class/{id}/sum.cpp"), source);
    }
    fixture.judge(&format!("{CONTEST} --explain --explain-seconds 300")).exits(0);
    assert_eq!(
        summary(&fixture),
        ["1 right 100", "2 divides 0", "2 empty 0", "2 includes 0", "2 own-main 0"]
    );
    assert_eq!(
        standing(&fixture, "divides")["note"],
        "division by zero (line 2), for 20 of the 100 marks lost"
    );
    assert!(!fixture.read("out/ranking.json").contains("SECRET"));

    fixture.edit("grader.cpp", "add(a, b)", "add(a, b) + (a == 1)");
    fixture.judge("run class/right/sum.cpp").exits(1).prints("80/100");
    fixture.judge("export hydro --out a.zip").exits(2).notes("has a grader");
    fixture.edit("grader.cpp", "int main", "oops main");
    fixture
        .judge("run class/right/sum.cpp")
        .exits(2)
        .notes("the grader grader.cpp does not compile");
}

#[test]
fn answers_are_compared_and_nothing_is_run() {
    let fixture = Fixture::new().with_keys("answers_only = true");
    fixture.write("class/a/sum/sum1.out", "3\r\n");
    fixture.write("class/a/sum/sum2.out", "41\n");
    fixture.write("class/b/sum4.out", "-4");
    std::os::unix::fs::symlink("../../data/sum3.ans", fixture.path("class/b/sum3.out")).unwrap();
    fixture.judge(&format!("{CONTEST} --explain")).exits(0);
    assert_eq!(summary(&fixture), ["1 b 30", "2 a 20"]);
    fixture.write("class/a/sum/sum2.out", "42\n");
    fixture.judge(CONTEST).exits(0).notes("1 to judge");
    fixture.judge("run class/a/sum").exits(1).prints("40/100").prints("no file was handed in");
    fixture.judge("export lemon --out a").exits(2).notes("answers-only");
}

#[test]
fn gbk_in_a_grader_or_a_checker_suits_data_in_either_encoding() {
    let gbk = |text: &str| encoding_rs::GB18030.encode(text).0.into_owned();
    for answer in [gbk("位\n"), "位\n".into()] {
        let fixture = Fixture::without_a_problem_file();
        (1..=4).for_each(|id| _ = fixture.write(format!("data/sum{id}.ans"), &answer));
        fixture.write(
            "data/grader.cpp",
            gbk("#include <cstdio>\nvoid f();\nint main() { f(); puts(\"位\"); }"),
        );
        let compares = r#"char got[9] = ""; fscanf(fopen(argv[2], "r"), "%8s", got);
            fputs(strcmp(got, "位") ? "0" : argv[4], fopen(argv[5], "w"));"#;
        let checker = gbk(&format!(
            "#include <cstdio>\n#include <cstring>\nint main(int, char **argv) {{ {compares} }}"
        ));
        fixture.write("data/spj.cpp", &checker);
        fixture.write("sum.cpp", "void f() {}");
        fixture.judge("init data --out problems").exits(0);
        assert_eq!(std::fs::read(fixture.path("problems/sum/spj.cpp")).unwrap(), checker);
        fixture.judge("run sum.cpp --problem problems").exits(0);
    }
}
