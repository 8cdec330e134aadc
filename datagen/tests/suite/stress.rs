//! `datagen hack` with a pupil's own helpers.

use crate::fixture::{Fixture, Transcript};
use crate::planted;

const RIGHT: &str = "#!/bin/sh\nread a b\necho $((a + b))\n";
/// Wrong whenever `a` is a multiple of 7.
const WRONG: &str = "#!/bin/sh\nread a b\necho $((a + b + (a % 7 == 0)))\n";

fn pupil(generator: &str) -> Fixture {
    let fixture = Fixture::empty();
    fixture.write("brute.sh", RIGHT);
    fixture.write("mine.sh", WRONG);
    fixture.write("gen.sh", format!("#!/bin/sh\n{generator}\n"));
    fixture
}

fn hack(fixture: &Fixture, rest: &str) -> Transcript {
    let seconds = if rest.contains("--seconds") { "" } else { "--seconds 200" };
    fixture.run(&format!("datagen hack mine.sh --against brute.sh {seconds} {rest}"))
}

#[test]
fn three_files_as_pupils_write_them_give_a_counterexample_and_a_command_that_repeats_it() {
    let fixture = Fixture::empty();
    let source = |files: [&str; 2], body: &str| {
        format!(
            "#include <cstdio>\n#include <cstdlib>\n#include <ctime>\nint main() {{ freopen({:?}, \"r\", stdin); freopen({:?}, \"w\", stdout); {body} }}",
            files[0], files[1]
        )
    };
    let sum = "int a, b; scanf(\"%d%d\", &a, &b); printf(\"%d\\n\", a + b";
    fixture.write("我的 程序.cpp", source(["sum.in", "sum.out"], &format!("{sum} + (a == 17));")));
    fixture.write("brute.cpp", source(["data.txt", "std.txt"], &format!("{sum});")));
    fixture.write(
        "造 数据.cpp",
        source(["/dev/null", "sum.in"], "srand(time(0)); printf(\"%d 5\\n\", 10 + rand() % 50);"),
    );
    let line =
        "datagen hack '我的 程序.cpp' --against brute.cpp --generator '造 数据.cpp' --seconds 200";
    let first = fixture.run(&format!("{line} --jobs 3"));
    first.exits(1).prints(":\n17 5\n").prints("brute.cpp:\n22\n").prints("程序.cpp:\n23\n");
    let number = |transcript: &Transcript| transcript.stderr.lines().next().unwrap().to_owned();
    assert_eq!(number(&first), number(&fixture.run(&format!("{line} --jobs 1"))));
    let repeat = first.stdout.lines().last().unwrap();
    Transcript::of(fixture.tool("sh").args(["-c", repeat])).exits(1).prints(":\n17 5\n");
    fixture
        .run(&format!("{line} --lang zh"))
        .exits(1)
        .prints("brute.cpp 的输出：\n22")
        .notes("未通过第");
    fixture.run(&format!("{line} --out brute.cpp")).exits(2).notes("would overwrite");
}

#[test]
#[ignore = "needs Python, Free Pascal, Java and Rust"]
fn a_generator_in_any_language_gets_a_new_time_for_each_run() {
    let fixture = pupil("");
    for (name, source) in [
        ("g.py", "import time\nprint(int(time.time()) % 900 + 100, 1)"),
        ("g.pas", "begin Randomize; writeln(100 + random(900), ' 1') end."),
        (
            "G.java",
            "public class G { public static void main(String[] a) { System.out.println(System.currentTimeMillis() / 1000 % 900 + 100 + \" 1\"); } }",
        ),
        (
            "g.rs",
            "fn main() { println!(\"{} 1\", std::time::UNIX_EPOCH.elapsed().unwrap().as_secs() % 900 + 100) }",
        ),
    ] {
        fixture.write(name, source);
        fixture.write("mine.sh", RIGHT);
        let said = hack(&fixture, &format!("--generator {name} --seconds 3"));
        let inputs: u32 =
            said.exits(0).stdout.split(' ').find_map(|word| word.parse().ok()).unwrap();
        assert!(inputs > 6, "{name}: {}", said.stdout);
    }
}

#[test]
fn without_a_validator_only_the_generators_own_inputs_are_shown_and_the_smallest_is_sought() {
    let fixture = pupil("echo $(($1 % 900 + 100)) 1; yes 9 | head -n $2");
    hack(&fixture, "--generator 'gen.sh {seed} {2..1000}' --out a.in")
        .exits(1)
        .prints("from `gen.sh ");
    assert!(fixture.read("a.in").ends_with(" 1\n9\n9\n"), "{}", fixture.read("a.in"));
    fixture.write("gen.sh", "#!/bin/sh\necho $((${1:?} % 900 + 100)) 1\n");
    hack(&fixture, "--generator 'sh gen.sh'").exits(1).notes("needs a seed");
}

#[test]
fn a_helpers_failure_is_its_own() {
    let fixture = pupil("echo oops >&2; exit 4");
    hack(&fixture, "--generator gen.sh")
        .exits(2)
        .notes("the generator `gen.sh` failed")
        .notes("oops");
    fixture.write("gen.sh", "#!/bin/sh\necho 7 1\n");
    fixture.write("valid.sh", "#!/bin/sh\necho too odd; exit 1\n");
    hack(&fixture, "--generator gen.sh --validator valid.sh")
        .exits(2)
        .notes("valid.sh says: too odd")
        .notes("7 1");
    fixture.write("brute.sh", "#!/bin/sh\nexit 1\n");
    hack(&fixture, "--generator gen.sh")
        .exits(2)
        .notes("brute.sh, which gives the answers, fails")
        .notes("7 1");
    hack(&fixture, "").exits(2).notes("--generator");
    fixture.run("datagen hack mine.sh --generator gen.sh").exits(2).notes("--against");
}

#[test]
fn a_space_at_a_lines_end_does_not_offend_a_strict_validator() {
    let fixture = pupil("printf '7  1 '");
    fixture.write("valid.sh", "#!/bin/sh\ngrep -qx '[1-9][0-9]* [0-9]'\n");
    hack(&fixture, "--generator gen.sh --validator valid.sh --out a.in").exits(1);
    assert_eq!(fixture.read("a.in"), "7 0\n");
}

#[test]
fn a_search_that_was_weak_says_so() {
    let fixture = pupil("echo 1 ${1:-1}");
    fixture.write("brute.sh", format!("{RIGHT}[ $b -lt 3 ] || while :; do :; done\n"));
    let slow = hack(&fixture, "--generator 'gen.sh {1..9}' --time-ms 100 --seconds 5");
    slow.exits(0).prints("among 2 inputs").notes("brute.sh is too slow for `gen.sh 3`");
    fixture.write("gen.sh", "#!/bin/sh\necho 1 1\n");
    hack(&fixture, "--generator gen.sh --seconds 2").exits(0).notes("only 1 different inputs");
}

#[test]
fn the_comparison_is_that_of_a_package_in_any_format() {
    let fixture = pupil("echo 7 1");
    fixture.write("mine.sh", "#!/bin/sh\necho '  8'\n");
    hack(&fixture, "--generator gen.sh").exits(1);
    fixture.write("p/problem.conf", "n_tests 1\ninput_pre a\ninput_suf in\noutput_pre a\noutput_suf out\nuse_builtin_judger on\nuse_builtin_checker ncmp\ntime_limit 1\nmemory_limit 64\n");
    ["p/a1.in", "p/a1.out"].iter().for_each(|name| fixture.write(name, "1\n"));
    hack(&fixture, "--generator gen.sh --problem p --seconds 1").exits(0);
    fixture.write("check.sh", "#!/bin/sh\necho wrong answer never >&2; exit 1\n");
    fixture.write("problem.toml", "format = 1\nname = 'a'\nchecker = { source = 'check.sh', protocol = 'testlib' }\nlimits = { time_ms = 1000, memory_mib = 64 }\nsubtask = [{ points = [1], marks = 1 }]");
    hack(&fixture, "--generator gen.sh").exits(1).prints("never").notes("those of the problem in");
}

fn shrunk(name: &str, options: &str) -> (usize, String) {
    let fixture = Fixture::empty();
    planted::write(name, &fixture.path("")).unwrap();
    fixture.run(&format!("datagen {} --seconds 300 {options}", planted::HACK)).exits(1);
    (planted::elements(&fixture.path("")).unwrap(), fixture.read("found.in"))
}

#[test]
fn with_a_validator_the_text_is_shrunk_alike_on_any_number_of_cores() {
    let alone = shrunk("tree", "--jobs 1");
    assert_eq!(alone.0, 3, "{}", alone.1);
    assert_eq!(alone, shrunk("tree", "--jobs 4"));
}

#[test]
#[ignore = "takes a minute"]
fn every_planted_bug_is_shown_by_ten_elements() {
    for (name, _) in planted::PROBLEMS {
        let (elements, input) = shrunk(name, "");
        assert!(elements <= 10, "{name}:\n{input}");
    }
}

fn with_a_problem(keys: &str, subtasks: &str) -> Fixture {
    let fixture = Fixture::empty();
    let limits = "[limits]\ntime_ms = 10000\nmemory_mib = 128";
    fixture.write("problem.toml", format!("format = 1\nname = 'a'\n{keys}\n{limits}\n{subtasks}"));
    for (id, size) in [(1, 1), (2, 250)] {
        fixture.write(&format!("data/a{id}.in"), format!("{size}\n"));
        fixture.write(&format!("data/a{id}.ans"), format!("{size}\n"));
    }
    fixture
}

#[test]
fn each_point_is_tried_under_its_own_limits() {
    let fixture = with_a_problem(
        "solution = 'right.c'",
        "[[subtask]]\npoints = '1'\nmarks = 40\nlimits = { memory_mib = 16 }\n\
         [[subtask]]\npoints = '2'\nmarks = 60\nlimits = { memory_mib = 512 }",
    );
    for (name, extra_mib) in [("right.c", 0), ("wasteful.c", 60)] {
        let source = format!(
            "#include <stdio.h>\n#include <stdlib.h>\nint main() {{ long n; scanf(\"%ld\", &n); \
             long size = (n + {extra_mib}) << 20; volatile char *all = malloc(size); \
             for (long i = 0; i < size; i += 4096) all[i] = 1; printf(\"%ld\\n\", n); }}"
        );
        fixture.write(name, source);
    }
    fixture.run("datagen hack right.c --seconds 1").exits(0);
    fixture
        .run("datagen hack wasteful.c --seconds 1 --out found.in")
        .exits(1)
        .notes("point 1 failed");
    fixture.run("datagen hack wasteful.c --from found.in").exits(1).prints("MLE");
}

#[test]
fn a_checker_that_judge_run_would_refuse_is_refused() {
    let fixture = with_a_problem(
        "solution = 'a.sh'\nchecker = { source = 'check.c', protocol = 'testlib' }",
        "[[subtask]]\npoints = '1-2'\nmarks = 100",
    );
    fixture.write("a.sh", "#!/bin/sh\ncat\n");
    fixture.write("check.c", "#include <stdio.h>\nint main() { fputs(\"ok\", stderr); }");
    fixture.run("datagen hack a.sh --seconds 1").exits(2).notes("full marks to any output");
}
