//! One row for each fact about another judge: a small package, a program, and the marks or the notice
//! that the fact calls for. Every package is also passed through `judge init`, which must keep its marks.

use crate::fixture::Fixture;

/// Says on standard error whatever the program printed, so each row's program chooses the checker's words.
const ECHO: &str = r#"#include <stdio.h>
int main(int, char **args) {
    FILE *output = fopen(args[2], "r");
    for (int sign; (sign = fgetc(output)) >= 0;) fputc(sign, stderr);
}"#;
const TALK: &str = r#"#include <stdio.h>
int main(int, char **args) {
    int got = 0;
    puts("1"), fflush(stdout);
    fscanf(fopen(args[2], "r"), "%d", &got);
    fputs(got == 3 ? "ok right" : "wrong answer", stderr);
}"#;
const UOJ: &str = "n_tests 3\ninput_pre\ninput_suf in\noutput_pre\noutput_suf out\n";
const SYZOJ: &str = "inputFile: '#.in'\noutputFile: '#.out'\nsubtasks: [{score: 100, type: sum, cases: [1, 2, 3]}]\n";

/// A package starts with the tests `1.in` to `3.in`. Each input holds its number, and each answer is 3.
struct Fact {
    says: &'static str,
    files: Vec<(&'static str, String)>,
    /// A line of shell, in which `$n` is the test's number, or else a C++ source.
    program: String,
    score: f64,
    /// Part of a notice. Without one, the package must raise no doubt about its files.
    notice: Option<&'static str>,
}

fn fact(says: &'static str, settings: (&'static str, impl Into<String>)) -> Fact {
    let files = vec![(settings.0, settings.1.into())];
    Fact { says, files, program: "echo 3".to_owned(), score: 100.0, notice: None }
}

fn hydro(says: &'static str, settings: &str) -> Fact {
    fact(says, ("config.yaml", format!("type: default\n{settings}")))
}

fn uoj(says: &'static str, settings: &str) -> Fact {
    fact(says, ("problem.conf", format!("{UOJ}{settings}")))
}

fn syzoj(says: &'static str, settings: &str) -> Fact {
    fact(says, ("data.yml", format!("{SYZOJ}{settings}")))
}

impl Fact {
    fn with(mut self, name: &'static str, text: &str) -> Self {
        self.files.push((name, text.to_owned()));
        self
    }

    fn gives(self, program: &str, score: impl Into<f64>) -> Self {
        Self { program: program.to_owned(), score: score.into(), ..self }
    }

    fn printing(self, text: &str, score: impl Into<f64>) -> Self {
        self.gives(&format!("printf '{text}'"), score)
    }

    fn failing(self, test: u32, score: impl Into<f64>) -> Self {
        self.gives(&format!("[ $n = {test} ] && echo 0 || echo 3"), score)
    }

    fn noting(self, notice: &'static str) -> Self {
        Self { notice: Some(notice), ..self }
    }

    fn check(&self) {
        let fixture = Fixture::without_a_problem_file();
        for number in 1..=3 {
            fixture.write(format!("sum/{number}.in"), format!("{number}\n"));
            fixture.write(format!("sum/{number}.out"), "3\n");
        }
        for (name, text) in &self.files {
            fixture.write(format!("sum/{name}"), text);
        }
        let source = if self.program.starts_with("#include") {
            fixture.write("sum.cpp", &self.program)
        } else {
            fixture.write("sum.sh", format!("#!/bin/sh\nread n\n{}\n", self.program))
        };
        let source = source.file_name().unwrap().to_str().unwrap();
        let run = |problem: &str| {
            let transcript = fixture.judge(&format!("run {source} --problem {problem} --json"));
            assert!(transcript.stdout.starts_with('{'), "{}: {}", self.says, transcript.stderr);
            let score = transcript.json()["score"].as_f64();
            assert_eq!(score, Some(self.score), "{} ({problem}): {}", self.says, transcript.stdout);
            transcript.stderr
        };
        let notices = run("sum");
        match self.notice {
            Some(notice) => assert!(notices.contains(notice), "{}: {notices}", self.says),
            // The echoing checker rightly raises a doubt, by rejecting the answer itself.
            None => assert!(
                notices.lines().all(|line| !line.contains("doubt") || line.contains("own answer")),
                "{}: {notices}",
                self.says
            ),
        }
        fixture.judge("init sum --out copy").exits(0);
        run("copy");
    }
}

fn check_all(facts: impl IntoIterator<Item = Fact>) {
    for fact in facts {
        fact.check();
    }
}

#[test]
#[rustfmt::skip]
fn hydros_settings_and_names() {
    let case = |number: u32| format!("{{input: {number}.in, output: {number}.out}}");
    let [one, two, three] = [1, 2, 3].map(case);
    check_all([
        hydro("shares are whole, and the last gets more", "").failing(3, 66),
        hydro("tabs at line ends are forgiven", "").printing(r"3\t\n\n", 100),
        hydro("a last line of blanks is not", "").printing(r"3\n \n", 0),
        hydro("strict forgives no blank", "checker_type: strict").printing(r"3 \n", 0),
        hydro(".out comes before .ans", "").with("1.ans", "4\n"),
        hydro("a name with a space is no test", "").with("1 (2).in", "4\n").with("1 (2).out", "4\n").noting("1 (2).in"),
        hydro("X2-3.in is in min subtask 2", "")
            .with("a2-1.in", "4\n").with("a2-1.out", "3\n").with("a2-2.in", "5\n").with("a2-2.out", "3\n").failing(4, 50),
        hydro("p1-2.in.txt joins subtask 1", "").with("p1-2.in.txt", "4\n").with("p1-2.out.txt", "3\n").failing(4, 75),
        hydro("tests are in the order of their last number", "")
            .with("0a9.in", "9\n").with("0a9.out", "3\n").with("b4.in", "4\n").with("b4.out", "3\n")
            .with("b5.in", "5\n").with("b5.out", "3\n").failing(9, 83),
        hydro("an answer without an input is named", "").with("4.out", "3\n").noting("4.out"),
        hydro("subtasks without cases are named", "subtasks: [{score: 40, n_cases: 2}]").noting("they name no cases"),
        hydro("a subtask is min by default", &format!("subtasks: [{{cases: [{one}, {two}, {three}]}}]")).failing(1, 0),
        hydro("an unknown id under `if` is ignored", &format!("subtasks: [{{if: [7], cases: [{one}, {two}, {three}]}}]")),
        hydro("numbers may be quoted", &format!(
            "subtasks: [{{id: '1', score: '30', cases: [{one}]}}, {{id: 2, if: ['1'], cases: [{two}, {three}]}}]"
        )).failing(2, 30),
        hydro("a quoted fraction is seconds", "time: '1.5'").gives("sleep 0.1; echo 3", 100),
        hydro("`filename: no` is text", "filename: no").gives("echo 3 > no.out", 100),
        hydro("an anchor may have hundreds of aliases", &format!(
            "cases: [&one {one}, {two}, {three}{}]", ", *one".repeat(200)
        )),
        hydro("an extra source is there to be included", "user_extra_files: [lib.cpp]")
            .with("lib.cpp", "#include <cstdio>\nint main() { puts(\"3\"); }").gives("#include \"lib.cpp\"", 100),
        fact("the old config.ini is not read", ("config.ini", "3\n1.in|1.out|1|10\n")).noting("config.ini"),
        hydro("max is not reproduced", &format!("subtasks: [{{type: max, cases: [{one}, {two}, {three}]}}]")).noting("type: max"),
    ]);
}

#[test]
#[rustfmt::skip]
fn hydros_checkers() {
    let testlib = |says| hydro(says, "checker_type: testlib\nchecker: chk.cc").with("chk.cc", ECHO);
    let kattis = |says, code: u32| hydro(says, "checker_type: kattis\nchecker: chk.cc").with("chk.cc", &format!(
        "#include <stdio.h>\nint main() {{ int n = 0; scanf(\"%d\", &n); if (n == 3) return 42; if (n != 4) return 43;\n\
         fputs(\"10\", fopen(\"score.txt\", \"w\")); return {code}; }}"
    ));
    check_all([
        testlib("the exit code is ignored").printing("no verdict", 0),
        testlib("only the start of the message counts").printing(r"debug\nok right", 0),
        testlib("a share is rounded down on each case").printing("points 0.5 ", 49),
        testlib("a figure above 1 is a percentage").printing("points 50 ", 49),
        testlib("`partially correct (1)` is full marks").printing("partially correct (1) ", 100),
        testlib("score(N) sets the marks").printing("wrong answer status(2) score(20) near", 60),
        testlib("but not right after ok").with("chk.cc", &format!("{ECHO} // ok score(")).printing("ok score(20)", 100)
            .noting("score(N) right after ok"),
        kattis("exit 42 is full marks, whatever score.txt holds", 42).printing("4", 100),
        kattis("score.txt counts after exit 43", 43).printing("4", 30),
        hydro("a file that is not given is empty",
            "checker_type: testlib\nchecker: chk.cc\ncases: [{input: 1.in}, {input: /dev/null, output: /dev/null}, {input: 2.in, output: 2.out}, {input: 3.in, output: 3.out}]")
            .with("chk.cc", ECHO).printing("ok right", 100),
    ]);
}

#[test]
#[rustfmt::skip]
fn uojs_rules() {
    let checked = |says| uoj(says, "").with("chk.cpp", ECHO);
    let ncmp = |says, settings: &str| uoj(says, &format!("use_builtin_checker ncmp\n{settings}"));
    let thirds = "n_subtasks 3\nsubtask_end_1 1\nsubtask_end_2 2\n";
    check_all([
        ncmp("passing all is 100 without subtasks", ""),
        ncmp("otherwise each test is 100 / n, truncated", "").failing(1, 66),
        ncmp("passing all is 100 with subtasks", thirds),
        ncmp("a total above 100 is a doubt", &format!("{thirds}subtask_score 40")).failing(1, 80).noting("add up to 120"),
        ncmp("a lone packed subtask is worth 100", "n_subtasks 1\nsubtask_score_1 30"),
        ncmp("a dependency may be one of many", &format!(
            "{thirds}subtask_dependence_3 many\nsubtask_dependence_3_1 1\nsubtask_dependence_3_2 2"
        )).failing(2, 33),
        ncmp("subtask_type_K does not fall back", "n_subtasks 1\nsubtask_score_1 30\nsubtask_type min"),
        ncmp("samples are extra tests", "n_ex_tests 1\nn_sample_tests 1").noting("costs 3 marks"),
        ncmp("a test's own output limit is not applied", "output_limit_2 1").noting("output_limit_2"),
        ncmp("require/ goes beside the source", "").with("require/lib.h", "#include <cstdio>")
            .gives("#include \"lib.h\"\nint main() { puts(\"3\"); }", 100),
        ncmp("and other languages may still be used", "").with("require/lib.h", ""),
        uoj("an upload trims lines and ends the last", "use_builtin_checker bcmp").with("1.out", "3 ").with("2.out", "3 \r\n"),
        uoj("fcmp takes any whitespace after the last line", "use_builtin_checker fcmp").printing(r"3\n \n", 100),
        uoj("but none on it", "use_builtin_checker fcmp").printing(r"3 \n", 0),
        uoj("icmp reads one word of the answer", "use_builtin_checker icmp").with("1.out", "3 4\n").failing(1, 66)
            .noting("not only its first word"),
        checked("any word but ok and points is 0").printing("nearly right", 0),
        checked("`partially correct` is such a word").printing("partially correct (100)", 0),
        checked("a share is rounded to a percent, and the marks down").printing("points 0.996", 100),
        checked("so a half of 33 is 16").printing("points 0.5", 48),
        uoj("the file may name the standard", "").with("chk17.cpp", ECHO).printing("ok", 100),
        uoj("checkers see ONLINE_JUDGE", "").with("chk.cpp", &format!("#ifdef ONLINE_JUDGE\n{ECHO}\n#endif")).printing("ok", 100),
        uoj("an interactor reads the program from its second argument", "interaction_mode on").with("interactor.cpp", TALK),
    ]);
}

#[test]
#[rustfmt::skip]
fn the_rules_of_syzoj_luogu_and_tuack() {
    let always = |score: &str| format!(
        "#include <stdio.h>\nint main() {{ int n = 0; puts(\"1\"), fflush(stdout), scanf(\"%d\", &n); fputs(\"{score}\", fopen(\"score.txt\", \"w\")); }}"
    );
    let tuack = |says, settings: &str| {
        let mut tuack = fact(says, ("conf.yaml", "folder: problem\nname: sum\ntime limit: 1\nmemory limit: 256 MB\ndata: [{cases: [1, 2]}]"));
        for (name, text) in [("data/1.in", "1"), ("data/1.ans", "3"), ("data/2.in", "2"), ("data/2.ans", "3")] {
            tuack = tuack.with(name, text);
        }
        let conf = "use_builtin_checker ncmp\nn_tests 2\ninput_pre\ninput_suf in\noutput_pre\noutput_suf ans\n";
        tuack.with("data/problem.conf", &format!("{conf}{settings}"))
    };
    let library = "#include <cstdio>\nint three();\nint main() { printf(\"%d\", three()); }";
    check_all([
        syzoj("blank lines are ignored anywhere", "").printing(r"\n \n3 \n\n", 100),
        syzoj("a leading blank is not", "").printing(r" 3\n", 0),
        syzoj("nothing is rounded", "").failing(1, 66.67),
        syzoj("an extra source is included, and never linked", "extraSourceFiles: [{language: cpp17, files: [{name: a.cpp, dest: io.cpp}]}]")
            .with("a.cpp", library).gives("#include \"io.cpp\"\nint three() { return 3; }", 100),
        syzoj("checkers see ONLINE_JUDGE", "specialJudge: {fileName: spj.cpp}").with("spj.cpp",
            "#include <stdio.h>\nint main() { int n = 0; fscanf(fopen(\"user_out\", \"r\"), \"%d\", &n); printf(\"%d\", ONLINE_JUDGE * (n == 3) * 100); }"),
        syzoj("a checker for plain testlib is run as one", "specialJudge: {fileName: spj.cpp}")
            .with("spj.cpp", "#include <stdio.h>\n#define registerTestlibCmd(args) fopen(args[2], \"r\")\n\
                int main(int, char **args) { int n = 0; fscanf(registerTestlibCmd(args), \"%d\", &n); return n != 3; }")
            .failing(1, 66.67).noting("taken for a testlib checker"),
        syzoj("the program is stopped, blamelessly, with the interactor", "interactor: {fileName: talk.cpp}")
            .with("talk.cpp", &always("100")).gives("while :; do echo 3; done", 100),
        syzoj("an interactor's -1 is 0", "interactor: {fileName: talk.cpp}").with("talk.cpp", &always("-1")).printing("3 ", 0),
        fact("Luogu's library needs no config.yml", ("interactive_lib.cpp", library))
            .gives("#include <cstdio>\nint three() { return 3; }", 100).noting("linked with interactive_lib.cpp"),
        fact("an empty library is nothing", ("interactive_lib.cpp", "\n")),
        fact("Luogu's marks may not tell its rules", ("config.yml", "1.in: {score: 50}\n2.in: {score: 50}\n3.in: {score: 20}"))
            .gives("echo 3", 120).noting("come to 120 and not 100"),
        tuack("a problem.conf that agrees with tuack is only noted", "").noting("data/problem.conf is not read"),
        tuack("one with another limit is a doubt", "time_limit 2").noting("a time limit of 2000 ms instead of 1000"),
        tuack("and so is one with other marks", "n_subtasks 1").noting("other marks or subtasks"),
    ]);
}

#[test]
fn hydros_own_export_names_its_tasks_by_pid() {
    let fixture = Fixture::without_a_problem_file();
    for (number, about) in [(1, "pid: H1001\ntitle: A"), (2, "title: B")] {
        fixture.write(format!("export/{number}/problem.yaml"), about);
        fixture.write(format!("export/{number}/testdata/1.in"), "1\n");
        fixture.write(format!("export/{number}/testdata/1.out"), "3\n");
    }
    fixture.write("class/ann/H1001.cpp", "");
    fixture.zip("export");
    for problem in ["export", "export.zip"] {
        let transcript = fixture.judge(&format!("contest class --problem {problem} --dry-run"));
        transcript.prints("task H1001: ").prints("task P2: ");
    }
}

#[test]
fn a_failed_checker_is_quoted_with_the_limit_that_it_hit() {
    let keys = "checker = { source = 'chk.cpp', protocol = 'cms', memory_mib = 32 }";
    for (body, words) in [
        (
            "fputs(\"FAIL no arguments\", stderr); return 3;",
            "it said \"FAIL no arguments\"; if it is a testlib",
        ),
        ("char *volatile all = new char[1L << 32](); return *all;", "its memory limit of 32 MiB"),
    ] {
        let fixture = Fixture::new().with_keys(keys);
        fixture.write("chk.cpp", format!("#include <stdio.h>\nint main() {{ {body} }}"));
        fixture.write("a.sh", "#!/bin/sh\necho 3\n");
        fixture.judge("run a.sh").exits(2).notes(words);
    }
}

#[test]
fn settings_that_would_exhaust_time_or_memory_are_refused_by_name() {
    let pattern = format!(
        "inputFile: '{}'\nsubtasks: [{{score: 1, type: sum, cases: ['{}']}}]",
        "#".repeat(400_000),
        "1".repeat(400_000)
    );
    let ids: Vec<String> = (1..=600).map(|id| id.to_string()).collect();
    let all_need_all = format!(
        "subtasks:\n- &one {{score: 1, if: [{}], cases: [{{input: sum1.in, output: sum1.ans}}]}}\n{}",
        ids.join(","),
        "- *one\n".repeat(599)
    );
    let mut laughs = "type: default\nk0: &k0 [a, a, a, a, a, a, a, a]\n".to_owned();
    for level in 1..12 {
        laughs += &format!("k{level}: &k{level} [{}]\n", format!("*k{},", level - 1).repeat(8));
    }
    for (settings, text) in
        [("data.yml", pattern), ("config.yaml", all_need_all), ("config.yaml", laughs)]
    {
        let fixture = Fixture::without_a_problem_file();
        fixture.write(format!("data/{settings}"), text);
        fixture.write("a.sh", "#!/bin/sh\n");
        let transcript = fixture.judge("run a.sh --problem data");
        transcript.exits(2).notes(settings);
        assert!(transcript.stderr.len() < 1000, "{}", transcript.stderr);
    }
}

#[test]
fn many_unknown_keys_make_few_doubts_and_yaml_errors_speak_of_the_file() {
    let fixture = Fixture::without_a_problem_file();
    let keys: String = (0..3000).map(|number| format!("k{number}: 1\n")).collect();
    fixture.write("data/config.yaml", format!("time: 1s\n{keys}"));
    fixture.write("a.sh", "#!/bin/sh\n");
    let doubts = fixture.judge("run a.sh --problem data").stderr.matches("doubt").count();
    assert!((20..=21).contains(&doubts), "{doubts}");
    fixture.write("data/config.yaml", "time: 1s\ntime: 2s\n");
    let transcript = fixture.judge("run a.sh --problem data");
    transcript.exits(2).notes("config.yaml").notes("line 2");
    assert!(!transcript.stderr.contains("Options"), "{}", transcript.stderr);
}
