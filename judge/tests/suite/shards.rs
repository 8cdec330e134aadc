//! `--shard` and `judge report`.

use crate::contest::contestants;
use crate::fixture::{Fixture, Transcript, judge_path, overflowing, right, wrong};

/// A class, already judged in one run into `whole`.
fn class() -> Fixture {
    let fixture = Fixture::new();
    for (id, source) in (0..9).zip([right(), overflowing(), wrong()].iter().cycle()) {
        fixture.write(format!("class/student {id}.cpp"), source);
    }
    fixture.judge("contest class --out whole").exits(0);
    fixture
}

#[test]
fn shards_merge_to_the_single_runs_ranking() {
    let fixture = class();
    for index in 1..=3 {
        fixture.judge(&format!("contest class --out {index} --shard {index}/3")).exits(0);
        assert!((1..9).contains(&contestants(&fixture, &index.to_string()).len()));
    }
    fixture.judge("report 1 2 3 --out merged").exits(0);
    assert_eq!(fixture.read("merged/ranking.csv"), fixture.read("whole/ranking.csv"));

    fixture.judge("report 1 3 --out some").exits(2).notes("shard 2/3 is missing");
    assert!(!fixture.path("some").exists());
    fixture.judge("report 1 3 --out some --partial").exits(1);
    assert!(fixture.read("some/index.html").contains("Missing shards: 2/3"));
}

#[test]
fn a_late_entry_moves_nobody_to_another_shard() {
    let fixture = class();
    fixture.judge("contest class --out 1 --shard 1/2").exits(0);
    let before = contestants(&fixture, "1").len();
    fixture.write("class/a late one.cpp", right());
    fixture.judge("contest class --out 1 --shard 1/2").notes(&format!("{before} unchanged"));
    fixture.judge("contest class --out 1 --shard 3/2").exits(2).notes("expected K/N");
}

#[test]
fn results_of_different_data_or_limits_are_not_mixed() {
    let fixture = class();
    fixture.judge("contest class --out 1 --shard 1/2").exits(0);
    for (file, old, new, cause) in [
        ("problem.toml", "time_ms = 10000", "time_ms = 9000", "different limits"),
        ("data/sum1.ans", "3", "4", "different data"),
    ] {
        fixture.edit(file, old, new);
        fixture.judge("contest class --out 2 --shard 2/2").exits(0);
        fixture.judge("report 1 2 --out merged").exits(2).notes(cause);
    }
}

#[test]
#[ignore = "needs GNU parallel"]
fn gnu_parallel_runs_the_shards() {
    let fixture = class();
    let recipe = "parallel judge contest class --out shard-{} --shard {}/4 --jobs 1 ::: 1 2 3 4 &&
        judge report shard-* --out merged";
    let tools = judge_path().with_file_name("");
    let path = format!("{}:{}", tools.display(), std::env::var("PATH").unwrap());
    let mut shell = fixture.tool("sh");
    // Parallel cannot keep its own files under a name with a space.
    shell.env("PATH", path).env("HOME", fixture.path("")).env_remove("TMPDIR");
    Transcript::of(shell.args(["-c", recipe])).exits(0);
    assert_eq!(fixture.read("merged/ranking.csv"), fixture.read("whole/ranking.csv"));
}
