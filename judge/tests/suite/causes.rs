//! One fault is planted in a right program with innocent habits. The fault is named, and no habit is.

use serde_json::Value;

use crate::contest::{CONTEST, standing};
use crate::fixture::Fixture;

/// Each is one line, and does no harm.
const HABITS: [&str; 4] = [
    r#"if (FILE *local = fopen("local.in", "r")) fclose(local);"#,
    r#"freopen("err.log", "w", stderr); fputs("started", stderr);"#,
    "int hash = 7; for (int i = 0; i < 30; i++) hash = hash * 131 + (int)a; sink = hash;",
    "sink = deep(600000);",
];

/// Each is one line, and strikes where `a` is 20.
const FAULTS: [(&str, &str); 6] = [
    ("sink = b / (a - 20);", "division by zero"),
    ("if (a == 20) sink = table[a * 50000000];", "out of bounds"),
    ("if (a == 20) { int *volatile p = 0; sink = *p; }", "null pointer"),
    ("if (a == 20) sink = std::vector<int>(2).at(a);", "uncaught exception"),
    (
        "if (a == 20) { std::vector<int> v(9999); std::sort(v.begin(), v.end(), [](int x, int y) { return table[x] <= table[y]; }); }",
        "comparator",
    ),
    ("if (a == 20) { int big = a * 100000000; b += big * 2 - 4000000000; }", "signed overflow"),
];
const FAULTY_LINE: usize = 8;

fn source(habit: &str, fault: &str) -> String {
    format!(
        "#include <algorithm>\n#include <cstdio>\n#include <vector>
        volatile int sink; int table[9]; int deep(int n) {{ volatile char pad[40]; pad[0] = 1; return n ? deep(n - 1) + pad[0] : 0; }}
        int main() {{ long a, b; freopen(\"sum.in\", \"r\", stdin); scanf(\"%ld%ld\", &a, &b);
        {habit}\n\n{fault}\nfreopen(\"sum.out\", \"w\", stdout); printf(\"%ld\\n\", a + b); }}"
    )
}

fn assert_named(pairs: impl Iterator<Item = (usize, usize)> + Clone) {
    let fixture = Fixture::new();
    for (habit, fault) in pairs.clone() {
        fixture.write(
            format!("class/{habit}-{fault}/sum.cpp"),
            source(HABITS[habit], FAULTS[fault].0),
        );
    }
    fixture
        .judge(&format!("{CONTEST} --io file --memory-mib 64 --explain --explain-seconds 600"))
        .exits(0);
    for (habit, fault) in pairs {
        let entry = standing(&fixture, &format!("{habit}-{fault}"));
        let (found, note) =
            (entry["explanations"].as_array().unwrap(), entry["note"].as_str().unwrap());
        assert_eq!(
            (&entry["score"], &found[0]["line"]),
            (&80.into(), &FAULTY_LINE.into()),
            "{entry:#}"
        );
        assert!(
            [note, found[0]["text"].as_str().unwrap()]
                .iter()
                .all(|text| text.contains(FAULTS[fault].1)),
            "{entry:#}"
        );
        assert!(found[1..].iter().all(|finding: &Value| finding["kind"] == "example"), "{entry:#}");
    }
}

#[test]
fn each_fault_is_named_beside_one_habit() {
    assert_named((0..FAULTS.len()).map(|fault| ((fault + 3) % HABITS.len(), fault)));
}

#[test]
#[ignore = "builds two dozen programs several times over"]
fn each_fault_is_named_beside_every_habit() {
    assert_named(
        (0..HABITS.len()).flat_map(|habit| (0..FAULTS.len()).map(move |fault| (habit, fault))),
    );
}

#[test]
fn nothing_is_said_of_freopen_unless_it_is_the_cause() {
    let fixture = Fixture::new().with_keys("advice = 'ask the setter'");
    let opens = |mode: &str| {
        format!("freopen(\"sum.in\", \"r\", stdin); freopen(\"sum.out\", \"{mode}\", stdout);")
    };
    let class = [
        (format!("*(volatile int *)0 = 1; {}", opens("w")), "null pointer", ""),
        (String::new(), "without reading or writing anything", ""),
        (opens("r") + "puts(\"3\");", "opened sum.out for reading", ""),
        (opens("w"), "wrote nothing to it", ""),
        (opens("w") + "puts(\"1 2 3 4 5 6\");", "", "ask the setter"),
    ];
    for (id, (body, ..)) in class.iter().enumerate() {
        fixture.write(
            format!("class/{id}/sum.cpp"),
            format!("#include <cstdio>\nint main() {{ {body} }}"),
        );
    }
    fixture.judge(&format!("{CONTEST} --io file --explain --explain-seconds 600")).exits(0);
    for (id, (_, note, explanation)) in class.iter().enumerate() {
        let entry = standing(&fixture, &id.to_string());
        let (said, all) = (entry["note"].as_str().unwrap(), entry["explanations"].to_string());
        assert!(
            said.contains(note) && said.is_empty() == note.is_empty() && all.contains(explanation),
            "{entry:#}"
        );
        assert!(!all.contains("freopen missing") && !all.contains("extra text"), "{all}");
    }
}

#[test]
fn a_longer_search_retries_what_ran_out_of_time() {
    let fixture = Fixture::with_time_limit(400);
    fixture.write("class/a.c", "#include <unistd.h>\nint main() { sleep(99); }");
    for (seconds, count) in [(1, 1), (1, 0), (2, 1)] {
        fixture
            .judge(&format!("{CONTEST} --explain --explain-seconds {seconds}"))
            .notes(&format!("{count} to explain"));
    }
}

/// They lie in `tests`, and each one's `a` is its number.
fn with_points(count: u32) -> Fixture {
    let fixture = Fixture::new();
    for a in 1..=count {
        fixture.write(format!("tests/sum{a}.in"), format!("{a} 2\n"));
        fixture.write(format!("tests/sum{a}.ans"), format!("{}\n", a + 2));
    }
    fixture
}

#[test]
fn points_that_are_left_untried_for_lack_of_time_are_not_passed_over_in_silence() {
    let fixture = with_points(20);
    // Each checked run takes a second, so the time cannot cover all 20.
    fixture.write(
        "a.c",
        "#include <unistd.h>\nint main() { volatile int zero = 0, one = 1;
        #ifdef __SANITIZE_ADDRESS__\nsleep(1);\n#endif\nreturn one / zero; }",
    );
    fixture.judge("run a.c --data tests --explain --explain-seconds 12").prints("cut short");
}

/// The explanations of a program for points whose `a` are 1 to 5, which are worth 20 marks each.
fn explained(declarations: &str, body: &str) -> (Fixture, Value) {
    let fixture = with_points(5);
    fixture.write(
        "class/a/sum.cpp",
        format!("#include <cstdio>\n{declarations}\nint main() {{ long long a, b; scanf(\"%lld%lld\", &a, &b);\n{body}\nprintf(\"%lld\\n\", a + b); }}"),
    );
    fixture
        .judge(&format!("{CONTEST} --data tests --time-ms 400 --explain --explain-seconds 600"))
        .exits(0);
    let entry = standing(&fixture, "a");
    (fixture, entry)
}

#[test]
fn causes_are_ordered_by_their_marks_and_what_is_unproven_comes_last() {
    let (fixture, entry) = explained(
        "int seen[4]; volatile int sink;",
        "if (a == 1) sink = b / (a - 1);\nif (a == 2 || a == 3) b++;\nif (a > 3) for (sink = seen[a];;) sink = 1;",
    );
    let told = |finding: &Value| {
        format!(
            "{} {} {} {}",
            finding["kind"], finding["marks"], finding["lost_points"], finding["unproven"]
        )
    };
    let found: Vec<String> = entry["explanations"].as_array().unwrap().iter().map(told).collect();
    assert_eq!(
        found[..6].join("; ").replace('"', "").replace(" null", ""),
        "time 40 [4,5]; observed 40 [2,3]; fault 20 [1]; example; example; fault true"
    );
    assert_eq!(entry["note"], "division by zero (line 4), for 20 of the 100 marks lost");
    let page = fixture.read("out/index.html");
    let places =
        ["(40 marks, on points 4-5)", "(20 marks, on point 1)", "not proven", "out of bounds"]
            .map(|text| page.find(text).expect(text));
    assert!(places.is_sorted());
}

#[test]
fn a_fault_behind_a_wrong_answer_is_a_cause_if_mending_it_helps() {
    for (declarations, body, cause) in [
        (
            "struct { int t[4], after[9]; } s;",
            "volatile int *t = s.t; t[a] = 9; b += s.after[0] + s.after[1]; s.t[a] = 0;",
            "out of bounds (line 4)",
        ),
        ("", "long long power = 1 << 8 * a; b += power >> 8 * a != 1;", "a shift that is too far"),
        ("", "int narrow = a << 29; b += narrow != a << 29;", "does not fit an int"),
    ] {
        let (_, entry) = explained(declarations, body);
        assert!(entry["note"].as_str().unwrap().contains(cause), "{entry:#}");
        assert_eq!(entry["explanations"][0]["lost_points"], serde_json::json!([4, 5]), "{entry:#}");
    }
    let (_, entry) = explained("int t[4]; volatile int sink;", "sink = t[a]; b += a > 3;");
    assert_eq!(entry["note"], "", "{entry:#}");
    let (_, entry) = explained("", "if (a == 1) return 0;\nb += a > 3;");
    assert_eq!(entry["note"], "no output, for 20 of the 60 marks lost");
    assert_eq!(entry["explanations"][2]["input"], "4 2", "{entry:#}");
}

#[test]
fn a_large_input_is_named_and_outputs_stand_side_by_side() {
    let fixture = Fixture::new();
    let numbers: String = (1..=30).map(|number| format!("{number}\n")).collect();
    ["tests/sum1.in", "tests/sum1.ans"].iter().for_each(|name| _ = fixture.write(name, &numbers));
    fixture.write("a.sh", "#!/bin/sh\nsed s/^15$/-7/\n");
    let transcript = fixture.judge("run a.sh --data tests --explain");
    transcript.prints("tests/sum1.in, which is too large").prints("datagen hack");
    assert_eq!(
        transcript.stdout.matches("  15 | 15       | -7  <\n").count(),
        2,
        "{}",
        transcript.stdout
    );
    assert!(!transcript.stdout.contains("input\n"));
}
