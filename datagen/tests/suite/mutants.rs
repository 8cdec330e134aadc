//! `datagen mutate`. The strength of route's own data is tested in `strength`.

use crate::fixture::Fixture;

const GREATEST: &str = "#include <stdio.h>
int main(void){
	int n,best=-101; /* below
	every value: 1+1 */
	scanf(\"%d\",&n);
	while(n--){
		int x;
		scanf(\"%d\",&x);
		if(x>best)best=x;
	}
	printf(\"%d\\n\",best);
}
";

/// Its only point has no negative number.
fn weak_problem(format: &str) -> Fixture {
    let fixture = Fixture::empty();
    fixture.write(
        "problem.toml",
        format!(
            "format = 1\nname = 'best'\nsolution = 'std.c'\n{format}\n[limits]\ntime_ms = 500\n\
             memory_mib = 64\n[[subtask]]\npoints = '1'\nmarks = 100\n[inputs]\n1 = 'first.in'\n"
        ),
    );
    fixture.write("first.in", "3\n1 5 2\n");
    fixture.write("std.c", GREATEST);
    fixture.run("datagen generate").exits(0);
    fixture
}

#[test]
fn the_lines_that_it_prints_close_the_gaps_that_it_finds() {
    let fixture = weak_problem("input_format = 'n: 1..5; a[n]: -100..100'");
    let transcript = fixture.run("datagen mutate --inputs 200 --seconds 100");
    transcript.exits(1).prints("survivor: ").prints("std.c:3: int n,best=-10;");
    let (harmless, _) = transcript.stdout.split_once("survivor: ").unwrap();
    assert!(harmless.contains("std.c:9: if(x >= best)best=x;"), "{harmless}");
    assert!(!transcript.stdout.contains("every value"));

    let lines: Vec<&str> =
        transcript.stdout.lines().filter(|line| line.contains("hand/")).collect();
    fixture.write("problem.toml", fixture.read("problem.toml") + &lines.join("\n"));
    fixture.edit("problem.toml", "points = '1'", &format!("points = '1-{}'", 1 + lines.len()));
    fixture.run("datagen generate").exits(0);
    fixture.run("datagen mutate --inputs 200 --seconds 100").exits(0);
}

#[test]
fn without_a_way_to_make_inputs_it_lists_the_survivors_and_says_what_it_needs() {
    let fixture = weak_problem("");
    fixture.run("datagen mutate").exits(0).prints("these pass every point").notes("--format");
    fixture
        .run("datagen mutate --format 'n: 1..2; a[n]: 1..9'")
        .exits(2)
        .notes("does not fit point 1");
    fixture.write("wrong.c", GREATEST.replace("x>best", "x<best"));
    fixture.run("datagen mutate wrong.c --lang zh").exits(2).notes("本身就不正确");
}

#[test]
fn routes_own_report_is_in_chinese_too() {
    let line = "datagen mutate submissions/accepted/hull.cpp --sample 3 --inputs 5 --lang zh";
    Fixture::small().run(line).prints("个变异体能通过编译").prints("随机数据卡掉了");
}

/// Its checker says FAIL, and not "wrong answer", on every wrong output.
fn weak_problem_with_a_touchy_checker(format: &str) -> Fixture {
    let fixture = weak_problem(format);
    let checker = r#"#include <stdio.h>
        int main(int count, char **files) {
            int got = 1000, wanted = 0;
            fscanf(fopen(files[2], "r"), "%d", &got);
            fscanf(fopen(files[3], "r"), "%d", &wanted);
            fputs(got == wanted ? "ok fine" : "FAIL cannot parse it", stderr);
            return got == wanted ? 0 : 3;
        }"#;
    fixture.write("check.c", checker);
    fixture.edit(
        "problem.toml",
        "[limits]",
        "checker = { source = 'check.c', protocol = 'testlib' }\n[limits]",
    );
    fixture
}

#[test]
fn a_checker_that_fails_on_a_mutant_is_reported_and_the_rest_are_still_tried() {
    weak_problem_with_a_touchy_checker("")
        .run("datagen mutate")
        .exits(0)
        .prints("these pass every point")
        .notes("FAIL cannot parse it\n  a contestant");
}

#[test]
fn an_input_on_which_the_checker_fails_is_shown_and_exposes_a_survivor() {
    let fixture = weak_problem_with_a_touchy_checker("input_format = 'n: 1..5; a[n]: -100..100'");
    let transcript = fixture.run("datagen mutate --inputs 200 --seconds 100");
    transcript.exits(1).prints("hand/mutant-").notes("FAIL cannot parse it");
    let (_, exposed) = transcript.stdout.split_once("survivor: ").unwrap();
    assert!(exposed.contains("std.c:3: int n,best=-10;"), "{exposed}");

    fixture.write("wrong.c", GREATEST.replace("-101", "0"));
    fixture
        .run("datagen hack wrong.c")
        .exits(2)
        .notes("FAIL cannot parse it")
        .notes("on this input");
}
