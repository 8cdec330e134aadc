//! `judge paper`.

use std::fs;

use crate::exam::exam;
use crate::fixture::{Fixture, Transcript};

const PNG: &[u8] = b"\x89PNG\r\n\x1a\n";

fn with_statement(statement: &str) -> Fixture {
    let fixture = Fixture::new().with_keys("statement.en = 'docs/statement.md'");
    fixture.write("docs/statement.md", statement);
    fixture.write("data/samples/sum1.in", "11 22\n");
    fixture.write("data/samples/sum1.ans", "33\n");
    fixture
}

/// What the command said, and the task's pages.
fn paper(fixture: &Fixture) -> (Transcript, String) {
    let transcript = fixture.judge("paper . --out out");
    let page = fixture.read("out/paper.html");
    (transcript, page.split_once("id=\"task-1\"").unwrap().1.to_owned())
}

#[test]
fn a_contests_paper_has_its_cover_its_statements_and_no_secret() {
    let fixture = exam("io = 'file'\nstd = 'c++17'\nnotes = ['<不得>上网']");
    for task in ["sum", "add"] {
        let folder = format!("exam/problems/{task}");
        fixture.write(
            format!("{folder}/statement.zh.md"),
            "# 求和\n\n求 $ a_1 + \\frac{b}{2} $。\n\n## 数据范围\n\n见下表。\n",
        );
        fixture.edit(
            &format!("{folder}/problem.toml"),
            "marks = 40",
            "marks = 40\nconstraints.a.max = 99",
        );
        for (name, text) in [("1.in", "11 22\n".to_owned()), ("2.in", "7 ".repeat(500))] {
            fixture.write(format!("{folder}/data/samples/{task}{name}"), text);
            fixture.write(format!("{folder}/data/samples/{task}{}.ans", &name[..1]), "33\n");
        }
    }
    fixture.judge("paper exam --out out --lang zh").exits(0);
    let page = fixture.read("out/paper.html");
    let in_order = [
        "十月模拟赛",
        "<td>sum.cpp</td><td>add.cpp</td>",
        "<td>sum.in</td>",
        "10 秒",
        "<span>-O2</span> <span>-std=c++17</span> <span>-static</span> <span>-lm</span>",
        "&#60;不得&#62;上网",
        "求和（sum）",
        "<mfrac>",
        "11 22",
        "sum/sum2.in",
        "数据范围",
        "a ≤ 99",
        "求和（add）",
    ];
    let mut rest = page.as_str();
    for text in in_order {
        rest = rest.split_once(text).unwrap_or_else(|| panic!("no {text} in {rest}")).1;
    }
    assert!(!page.contains("7 7 7"));
    assert_eq!(fixture.files("out/down").len(), 8);
    for file in fixture.files("out") {
        assert!(!fs::read_to_string(&file).unwrap().contains("500000000"), "{file:?}");
    }
}

#[test]
fn what_the_statement_has_is_not_repeated_and_must_agree() {
    let own = "Time limit: 10 s. Memory limit: 500 MB.\n\n```\n11  22\n```\n\n| Subtask | a |\n|-|-|\n| 1 | 2 |\n";
    let (transcript, pages) = paper(&with_statement(own));
    transcript.exits(0);
    assert_eq!(["Time limit", "22", "<table"].map(|text| pages.matches(text).count()), [1, 1, 1]);

    let (transcript, _) = paper(&with_statement("\n时间限制：2 秒\n\n```input1\n1 1\n```\n"));
    transcript.exits(1).notes("line 2: it gives a limit of 2000 ms, but the task has 10000 ms");
    transcript.notes("line 4: this differs from the task's sample 1");
}

#[test]
fn each_thing_that_is_missing_is_named_with_its_line() {
    let deep = format!("${}1{}$", "{".repeat(900), "}".repeat(900));
    let fixture = with_statement(&format!(
        "# Sum\n\n$\\nosuch x$\n\n![](a%20b.png) ![](gone.png)\n\n{deep}\n"
    ));
    fixture.write("docs/A b.PNG", PNG);
    let (transcript, pages) = paper(&fixture);
    transcript
        .exits(1)
        .notes("docs/statement.md, line 3: the formula $\\nosuch x$ cannot be rendered");
    transcript.notes("line 5: the picture gone.png").notes("line 7: the formula");
    assert_eq!(pages.matches("<img src=\"data:image/png;base64,").count(), 1);
    fixture.judge("init . --out copy").exits(0);
    assert_eq!(fs::read(fixture.path("copy/sum/docs/A b.PNG")).unwrap(), PNG);

    fs::remove_file(fixture.path("docs/statement.md")).unwrap();
    paper(&fixture).0.exits(1).notes("statement.md");
    paper(&Fixture::new()).0.exits(1).notes("it has no statement");
}

#[test]
fn a_statement_adds_no_script_and_reads_nothing_but_its_own_pictures() {
    let outside = Fixture::new();
    let picture = outside.write("private.png", PNG);
    let fixture = with_statement(&format!(
        "<script>alert(1)</script>\n\n<b onclick=alert(1)>x</b> [y](javascript:alert(1)) <img src=x onerror=alert(1)>\n\n\
         $\\text{{<script>}}$ $\\href{{javascript:alert(1)}}{{x}}$\n\n``` \"><script>\nz\n```\n\n\
         ![](../data/sum3.in) ![](<{}>) ![](link.png) ![](<data:image/png;\" onerror=\"alert(1)>)\n",
        picture.display()
    ));
    std::os::unix::fs::symlink(&picture, fixture.path("docs/link.png")).unwrap();
    let (transcript, pages) = paper(&fixture);
    transcript.exits(1).notes("it is a test").notes("leads out");
    for text in ["<script", "<a", " onerror=\"", "<b ", "base64"] {
        assert!(!pages.replace("<article", "").contains(text), "{text} in {pages}");
    }
    for statement in
        ["data/sum3.in".to_owned(), outside.write("notes.md", "500000000").display().to_string()]
    {
        let fixture = Fixture::new().with_keys(&format!("statement.en = '{statement}'"));
        let (transcript, pages) = paper(&fixture);
        transcript.exits(1).notes("is a test, or lies outside");
        assert!(!pages.contains("500000000"));
    }
}

#[test]
fn hydros_and_tuacks_statements_are_read_with_their_samples_also_after_init() {
    let fixture = Fixture::without_a_problem_file();
    for (name, text) in [
        ("h/sum/problem.yaml", "title: 求和\n"),
        (
            "h/sum/problem_zh.md",
            "# 题目描述\n![](file://a.png)\n```input1\n11 22\n```\n```output1\n33\n```\n",
        ),
        ("h/sum/testdata/1.in", "1 2\n"),
        ("h/sum/testdata/1.out", "3\n"),
        (
            "t/conf.yaml",
            "folder: problem\nname: sum\ntime limit: 1\nmemory limit: 64 MB\nargs: {n: 77}\ndata: [{cases: [1]}]\n",
        ),
        (
            "t/statement/zh-cn.md",
            "{{ self.title() }}\n{{ s('description') }}\n{{ img('a.png', size = 0.5) }}\n{{ tbl('t') }}\n{{ s('sample', 1) }}\n{{ self.sample_text() }}\n",
        ),
        ("t/tables/t.json", r#"[["甲", "乙"], [1, "$x$"], [null, 2]]"#),
        ("t/data/1.in", "1 2\n"),
        ("t/data/1.ans", "3\n"),
        ("t/down/1.in", "11 22\n"),
        ("t/down/1.ans", "33\n"),
    ] {
        fixture.write(name, text);
    }
    fixture.write("h/sum/additional_file/a.png", PNG);
    fixture.write("t/resources/a.png", PNG);
    for package in ["h", "t"] {
        fixture.judge(&format!("init {package} --out own-{package}")).exits(0);
        for folder in [package.to_owned(), format!("own-{package}")] {
            fixture.judge(&format!("paper {folder} --out {folder}-out --lang zh")).exits(0);
            let page = fixture.read(&format!("{folder}-out/paper.html"));
            assert_eq!(
                ["题目描述", "11 22", "base64", "{{"].map(|text| page.matches(text).count()),
                [1, 1, 1, 0]
            );
            assert_eq!(fixture.read(&format!("{folder}-out/down/sum/sum1.ans")), "33\n");
        }
    }
    fixture.write(
        "t/statement/zh-cn.md",
        "$n \\le {{ tools.hn(prob.args['n']) }}$\n{{ open('data/1.in') }}\n",
    );
    fixture.judge("paper t --out out").exits(1).notes("zh-cn.md, line 2: {{ open(");
    assert!(fixture.read("out/paper.html").contains("<mn>77</mn>"));
}

#[test]
fn a_graders_task_hands_out_its_header_and_never_the_secret_grader() {
    let fixture =
        with_statement("Add.").with_keys("grader = { source = 'grader.cpp', headers = ['sum.h'] }");
    fixture.write("grader.cpp", "// secret");
    fixture.write("sum.h", "long sum(long, long);");
    paper(&fixture).0.exits(1).notes("pupils get no grader");
    fixture.write("down/grader.cpp", "// public");
    paper(&fixture).0.exits(0);
    let files = ["grader.cpp", "sum.h"].map(|name| fixture.read(&format!("out/down/sum/{name}")));
    assert_eq!(files, ["// public", "long sum(long, long);"]);
}
