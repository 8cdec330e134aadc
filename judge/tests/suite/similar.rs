//! `judge similar`, on classes whose programs are made up from a seed.

use serde_json::Value;

use crate::fixture::{Fixture, Transcript, c_printing};

/// `count` statements that no other seed gives.
fn statements(seed: u64, count: usize) -> String {
    let mut state = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) | 1;
    let mut pick = |choices: &[&'static str]| {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        choices[(state >> 33) as usize % choices.len()]
    };
    let (values, signs) =
        (["a", "b", "c", "t[a & 7]", "t[c & 3]", "5", "12"], ["+", "-", "*", "^", "|"]);
    let mut text = String::new();
    for _ in 0..count {
        text += &format!("    {} = {}", pick(&values[..5]), pick(&values));
        for _ in 0..3 {
            text += &format!(" {} {}", pick(&signs), pick(&values));
        }
        text += ";\n";
    }
    text
}

fn program(body: &str) -> String {
    format!(
        "#include <stdio.h>\nunsigned long a, b, c, t[8];\nint main() {{\n    scanf(\"%lu%lu\", &a, &b);\n\
         {body}    printf(\"%lu\\n\", a + b + c + 1000);\n}}\n"
    )
}

fn disguised(source: &str, copy: usize) -> String {
    let renamed =
        source.replace("t[", &format!("table{copy}[")).replace(" c", &format!(" carry{copy}"));
    format!(
        "#define int long long\n// copy {copy}\n{}",
        renamed.replace("[c ", &format!("[carry{copy} ")).replace("\n  ", "\n\n")
    )
}

/// Twelve pupils with their own solutions of `sum`.
fn class() -> Fixture {
    let fixture = Fixture::new();
    for id in 1..=12 {
        fixture.write(format!("class/S{id}/sum/sum.c"), program(&statements(id, 12)));
    }
    fixture
}

/// What the command said, and each flagged pair as `task a b`.
fn flagged(fixture: &Fixture, options: &str) -> (Transcript, Vec<String>) {
    let transcript =
        Transcript::of(fixture.command(&format!("similar {options} --out out")).env("PATH", ""));
    let found: Value = fixture.read("out/similar.json").parse().unwrap();
    let pairs = found["pairs"].as_array().unwrap();
    assert!(pairs.is_sorted_by(|one, next| one["score"].as_f64() >= next["score"].as_f64()));
    let named = |pair: &Value| ["task", "a", "b"].map(|key| pair[key].as_str().unwrap()).join(" ");
    let mut names: Vec<String> =
        pairs.iter().filter(|pair| pair["flagged"] == true).map(named).collect();
    names.sort();
    (transcript, names)
}

#[test]
fn five_disguised_copies_do_not_hide_each_other() {
    let fixture = class();
    flagged(&fixture, "class").0.exits(0).prints("found 0 groups");
    for copy in 1..=4 {
        let own = disguised(&fixture.read("class/S1/sum/sum.c"), copy);
        fixture.write(format!("class/<T{copy}>/sum/sum.c"), own + "// </pre><script>");
    }
    let (transcript, pairs) = flagged(&fixture, "class");
    transcript.exits(0).prints("sum: <T1>, <T2>, <T3>, <T4>, S1 (");
    assert_eq!(pairs.len(), 10);
    let page = fixture.read("out/similar.html");
    assert!(page.contains("href=\"#p1-1-0\"") && page.contains("id=\"p1-1-0\""));
    assert!(!page.contains("<T1>") && !page.contains("<script") && !page.contains("cheat"));
}

#[test]
fn shared_templates_and_sample_printers_are_no_pairs() {
    let fixture = class();
    let (given, habit) = (statements(100, 40), statements(200, 40));
    fixture.write("handed/start.c", program(&given));
    for (seed, id) in [(21, "G1"), (22, "G2")] {
        fixture.write(
            format!("class/{id}/sum/sum.c"),
            program(&(given.clone() + &statements(seed, 8))),
        );
    }
    for (seed, id, task) in
        [(31, "H1", "sum"), (32, "H2", "sum"), (33, "H1", "mul"), (34, "H2", "mul")]
    {
        fixture.write(
            format!("class/{id}/{task}/{task}.c"),
            program(&(habit.clone() + &statements(seed, 12))),
        );
    }
    let samples: String = (1..30)
        .map(|a| format!("    if (a == {a} && b == 7) return puts(\"{a}234\"), 0;\n"))
        .collect();
    for id in ["P1", "P2"] {
        fixture.write(format!("class/{id}/sum/sum.c"), program(&samples));
    }
    assert_eq!(flagged(&fixture, "class").1, ["sum G1 G2"]);
    assert_eq!(flagged(&fixture, "class --given handed").1, [""; 0]);
}

#[test]
fn a_contests_results_and_other_tasks_add_evidence_and_judging_names_identical_sources() {
    let fixture = class();
    fixture.write(
        "exam/contest.toml",
        "format = 1\ntasks = ['../problem.toml']\nsources = '../class'\n",
    );
    let noted = fixture.read("class/S1/sum/sum.c") + "// recieve teh numbers\n";
    fixture.write("class/S1/sum/sum.c", &noted);
    fixture.write("class/S2/sum/sum.c", noted.replace("\n", "\r\n"));
    fixture.write("class/S3/sum/sum.c", noted.replace("t[", "u["));
    for id in ["E1", "E2"] {
        fixture.write(format!("class/{id}/sum/sum.c"), c_printing("a + b"));
    }
    let transcript = fixture.judge("contest exam");
    transcript.exits(0).notes("identical sources: sum (S1, S2);");
    assert!(!fixture.read("exam/results/index.html").contains("identical"));

    assert_eq!(flagged(&fixture, "exam").1, ["sum S1 S2", "sum S1 S3", "sum S2 S3"]);
    let page = fixture.read("out/similar.html");
    for evidence in
        ["have the same text", "“recieve teh numbers”", "same unusual wrong output on 4 points"]
    {
        assert!(page.contains(evidence), "{evidence}");
    }
    for id in ["S1", "S3"] {
        fixture.write(format!("class/{id}/mul/mul.c"), program(&statements(77, 12)));
    }
    flagged(&fixture, "class --lang zh");
    assert!(fixture.read("out/similar.html").contains("两人的 mul 也很相似"));
}

#[test]
fn a_source_that_cannot_be_read_is_named_and_any_names_will_do_for_one_task() {
    let fixture = Fixture::new();
    for (name, seed) in [("ann.c", 1), ("李雷.c", 1), ("cy/mine.c", 2)] {
        fixture.write(format!("class/{name}"), program(&statements(seed, 12)));
    }
    fixture.write("class/huge.c", " ".repeat(2 << 20));
    fixture.write("class/binary.c", b"\x7fELF\0\0\x01");
    fixture.write(
        "class/bomb.c",
        (1..40)
            .map(|n| format!("#define m{n} m{0} m{0} m{0} m{0} m{0} m{0} m{0} m{0} m{0}\n", n - 1))
            .collect::<String>()
            + &"m39 ".repeat(999),
    );
    let (transcript, pairs) = flagged(&fixture, "class");
    transcript
        .exits(1)
        .notes("huge.c is not compared: it is over the limit")
        .notes("binary.c is not compared");
    assert_eq!(pairs, ["task ann 李雷"]);
}
