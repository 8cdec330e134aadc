//! The changes to a problem file that the coach's guides show. datagen's tests run the guides' commands.

use crate::fixture::{Fixture, c_printing};

/// The blocks that are marked as TOML, and name no file.
fn settings_in(guide: &str) -> Vec<&str> {
    guide.split("```").filter_map(|block| block.strip_prefix("toml\n")).collect()
}

/// In `number`, the first pupil is off by 1e-9 on every point, and the second fails point 1 alone.
fn folders() -> Fixture {
    let fixture = Fixture::without_a_problem_file();
    for (task, id) in
        ["number", "work"].into_iter().flat_map(|task| (1..=10).map(move |id| (task, id)))
    {
        fixture.write(format!("数据/{task}/{task}{id}.in"), format!("{id} {}\n", task.len()));
        fixture.write(format!("数据/{task}/{task}{id}.ans"), format!("{}\n", id + task.len()));
    }
    let near = c_printing("a + b").replace("%ld\\n", "%ld.000000001\\n");
    for (who, number) in [
        ("ZJ-0001", near),
        ("ZJ-0002", c_printing("a + b + (a == 1)")),
        ("std", c_printing("a + b")),
    ] {
        fixture.write(format!("选手/{who}/number/number.cpp"), number);
        fixture.write(format!("选手/{who}/work/work.cpp"), c_printing("a + b"));
    }
    fixture
}

#[test]
fn its_settings_do_what_it_says() {
    let settings = settings_in(include_str!("../../../docs/coach.md"));
    assert_eq!(settings, settings_in(include_str!("../../../docs/coach.zh.md")));
    let fixture = folders();
    fixture.judge("init 数据 --out 题目").exits(0);
    let path = "题目/number/problem.toml";
    let written = fixture.read(path);
    let instead_of = |keys: &[&str], block: &str| {
        let lines =
            written.lines().filter(|line| !keys[1..].iter().any(|key| line.starts_with(key)));
        lines
            .map(|line| if line.starts_with(keys[0]) { block } else { line })
            .collect::<Vec<_>>()
            .join("\n")
    };
    let judged = |text: String, who: &str| {
        fixture.write(path, text);
        fixture.judge(&format!("run 选手/{who}/number/number.cpp --problem 题目 --json")).json()
    };
    let [limits, bundles, reals, checker] = settings[..] else { panic!("{settings:?}") };
    let limits = &judged(instead_of(&["time_ms", "memory_mib"], limits), "std")["rules"]["limits"];
    assert_eq!([&limits["time_ms"], &limits["memory_mib"]], [2000, 256]);
    let without_subtasks = written.split("\n[[subtask]]").next().unwrap();
    assert_eq!(judged(format!("{without_subtasks}\n{bundles}"), "ZJ-0002")["score"], 70);
    assert_eq!(judged(written.clone(), "ZJ-0001")["score"], 0);
    assert_eq!(judged(instead_of(&["compare"], reals), "ZJ-0001")["score"], 100);
    fixture.write("题目/number/testlib.h", "#include <fstream>\nlong first(char *file) { long it = 0; std::ifstream(file) >> it; return it; }");
    fixture.write("题目/number/chk.cpp", "#include \"testlib.h\"\nint main(int, char **files) { return first(files[2]) != first(files[3]); }");
    assert_eq!(judged(instead_of(&["compare"], checker), "ZJ-0001")["score"], 100);
}
