//! A contest of several tasks.

use serde_json::json;

use crate::contest::{standing, summary};
use crate::fixture::{Fixture, PROBLEM, c_printing};

pub const BOTH: &str = "contest class --problem . --problem mul";

pub fn two_tasks() -> Fixture {
    let fixture = Fixture::new();
    fixture.write("mul/problem.toml", PROBLEM.replace("sum", "mul").replace("60", "10"));
    for id in 1..=4 {
        fixture.write(format!("mul/data/mul{id}.in"), format!("{id} 2\n"));
        fixture.write(format!("mul/data/mul{id}.ans"), format!("{}\n", 2 * id));
    }
    fixture.write("class/ann/sum/sum.c", c_printing("a + b"));
    fixture.write("class/ann/mul/mul.c", c_printing("a * b"));
    fixture.write("class/bob/sum.c", c_printing("(int)(a + b)"));
    fixture.write("class/bob/mul.c", c_printing("a + b"));
    fixture.write("class/cat/mul.c", c_printing("a * b"));
    fixture
}

#[test]
fn one_ranking_has_each_tasks_score_and_the_total() {
    let fixture = two_tasks();
    fixture.write("roster.csv", "ann,安\ndan,丹\n");
    fixture
        .judge(&format!("{BOTH} --out out --roster roster.csv"))
        .exits(0)
        .prints("sum  mul  total");
    let rows = [
        "\u{feff}rank,contestant,name,sum,mul,total,note",
        "1,ann,安,100,50,150,",
        "2,bob,,70,20,90,",
        "3,cat,,0,50,50,sum: no source file",
        "4,dan,丹,0,0,0,absent",
    ];
    assert_eq!(fixture.read("out/ranking.csv"), rows.join("\r\n") + "\r\n");
    let cat = standing(&fixture, "cat");
    let tasks = [0, 1]
        .map(|at| ["name", "status", "note", "score"].map(|key| cat["tasks"][at][key].clone()));
    assert_eq!(
        json!(tasks),
        json!([["sum", "no-source", "no source file", 0], ["mul", "judged", "", 50]])
    );
    assert_eq!(
        [
            &cat["max_score"],
            &cat["tasks"][1]["subtasks"][1]["score"],
            &cat["tasks"][1]["points"][3]["id"]
        ],
        [150, 10, 4]
    );
}

#[test]
fn a_change_to_one_task_rejudges_only_that_task() {
    let fixture = two_tasks();
    fixture.judge("contest class --out out").exits(0).notes("2 to judge");
    fixture.judge(&format!("{BOTH} --out out")).notes("3 to judge, 2 unchanged");
    fixture.write("mul/data/mul1.ans", "3\n");
    fixture.judge(&format!("{BOTH} --out out")).notes("3 to judge, 2 unchanged");
    assert_eq!(summary(&fixture), ["1 ann 130", "2 bob 110", "3 cat 30"]);
    fixture.edit("problem.toml", "marks = 60", "marks = 60\nlimits.time_ms = 9000");
    fixture.judge(&format!("{BOTH} --out out")).notes("2 to judge, 3 unchanged");
}

#[test]
fn shards_merge_unless_their_tasks_differ() {
    let fixture = two_tasks();
    for (out, shard) in [("whole", "1/1"), ("1", "1/2"), ("2", "2/2")] {
        fixture.judge(&format!("{BOTH} --out {out} --shard {shard}")).exits(0);
    }
    fixture.judge("report 1 2 --out merged").exits(0);
    assert_eq!(fixture.read("merged/ranking.csv"), fixture.read("whole/ranking.csv"));
    fixture.judge("contest class --out 2 --shard 2/2").exits(0);
    fixture.judge("report 1 2 --out merged").exits(2).notes("different tasks");
    fixture
        .judge("contest class --out out --problem . --problem .")
        .exits(2)
        .notes("give each once");
}

#[test]
fn identical_sources_are_run_once() {
    let fixture = Fixture::new();
    for id in ["a", "b"] {
        fixture.write(
            format!("class/{id}.c"),
            format!("#include <unistd.h>\n{}", c_printing("getpid()")),
        );
    }
    fixture.judge("contest class --out out").exits(0);
    assert_eq!(standing(&fixture, "a")["points"], standing(&fixture, "b")["points"]);
}
