//! However a contest is laid out, it is read rightly, or the trouble is named.

mod classes;
mod generated;

use std::collections::BTreeMap;

use generated::{HARMLESS, Layout};
use rayon::prelude::*;

use crate::fixture::Fixture;

const LAYOUTS: u32 = 300;
const TESTLIB: &str =
    "#include \"testlib.h\"\nint main(int c, char **v) { registerTestlibCmd(c, v); }";
const LEMON: &str = "int main(int, char **argv) { fopen(argv[2], \"r\"); fopen(argv[5], \"w\"); }";

fn layout_count() -> u32 {
    std::env::var("ROUTE_LAYOUTS").map_or(LAYOUTS, |count| count.parse().unwrap())
}

/// What the judge made of a layout. `judge init` reads as a contest does, and writes it all down.
#[derive(Debug, PartialEq)]
struct Understood {
    tasks: BTreeMap<String, Vec<String>>,
    settings: BTreeMap<String, String>,
    /// Doubts, errors, and tasks that are left out.
    troubles: String,
}

fn understood(layout: &Layout) -> (Understood, String) {
    let fixture = Fixture::without_a_problem_file();

    layout.files.iter().for_each(|(path, text)| _ = fixture.write(format!("exam/{path}"), text));
    let said = fixture.judge("init exam/data --sources exam/class --out out").stderr;
    let (mut tasks, mut settings) = (BTreeMap::new(), BTreeMap::new());
    for file in fixture.files("out").into_iter().filter(|name| name.ends_with("problem.toml")) {
        let text = std::fs::read_to_string(&file).unwrap();
        let keys: toml::Table = text.parse().unwrap();
        let [stem, name] =
            ["name", "title"].map(|key| keys.get(key).unwrap_or(&keys["name"]).as_str().unwrap());
        let input =
            |id| std::fs::read_to_string(file.with_file_name(format!("data/{stem}{id}.in"))).ok();
        tasks.insert(name.to_lowercase(), (1..).map_while(input).collect());
        settings.insert(name.to_lowercase(), text);
    }
    let troubles =
        said.lines().filter(|line| !line.starts_with("note: ") || line.contains("is left out"));
    (Understood { tasks, settings, troubles: troubles.collect::<Vec<_>>().join("\n") }, said)
}

fn describe(seed: u32, layout: &Layout, said: &str) -> String {
    let class: Vec<&String> =
        layout.files.keys().filter(|path| path.starts_with("class")).collect();
    format!("seed {seed}: {:?}\n{class:?}\n{said}", layout.examples)
}

#[test]
fn the_tasks_are_those_laid_out_or_the_trouble_is_named() {
    let count = layout_count();
    let plainly_right = (0..count).into_par_iter().filter(|&seed| {
        let layout = Layout::drawn(seed);
        let (found, said) = understood(&layout);
        let is_right = found.tasks == layout.tasks;
        assert!(is_right || !found.troubles.is_empty(), "{}", describe(seed, &layout, &said));
        if !found.troubles.is_empty() {
            println!(
                "seed {seed} is {}: {}",
                if is_right { "right" } else { "wrong" },
                found.troubles
            );
        }
        found.troubles.is_empty()
    });
    let plainly_right = plainly_right.count() as u32;
    println!("{plainly_right} of {count} layouts are right with no doubt");
    assert!(100 * plainly_right >= 95 * count, "only {plainly_right} of {count}");
}

#[test]
fn a_file_that_bears_on_marks_is_used_or_named() {
    // With the key that shows it to be used.
    let bearing = [
        ("checker.cpp", TESTLIB, "checker = { source = \"checker.cpp"),
        ("@_spj.cpp", LEMON, "protocol = \"lemon\""),
        ("spj/main.cpp", LEMON, "protocol = \"lemon\""),
        ("tools/marks.cpp", TESTLIB, "checker = { source = \"marks.cpp"),
        ("chk.py", "import sys", "never"),
        ("spj.exe", "MZ", "never"),
        ("checker", "\x7fELF", "never"),
        ("interactor.cpp", "int main() {}", "never"),
        ("talk.cpp", "int main(int c, char **v) { registerInteraction(c, v); }", "interactor = "),
        ("grader.cpp", "int main() {}", "grader = "),
        ("implementer.cpp", "int main() {}", "never"),
        ("config.yaml", "time: 3s", "time_ms = 3000"),
        ("problem.conf", "time_limit 3", "time_ms = 3000"),
        ("init.yml", "archive: a.zip", "never"),
        ("dataconf.xml", "", "never"),
        (".prb", "", "never"),
        ("problem.toml.txt", "format = 1", "never"),
        ("hack/@1.in", "a further test\n", "never"),
        ("more/extra1.in", "a further test\n", "never"),
    ];
    (0..LAYOUTS).into_par_iter().for_each(|seed| {
        let mut layout = Layout::drawn(seed);
        let (file, text, key) = layout.pick(&bearing);
        let (task, path) = layout.beside_a_task(file);
        let answer = path.strip_suffix(".in").map(|stem| (format!("{stem}.ans"), text.to_owned()));
        layout.files.extend([(path.clone(), text.to_owned())].into_iter().chain(answer));
        let (found, said) = understood(&layout);
        let is_used = found.settings.get(&task).is_some_and(|settings| settings.contains(key))
            || found
                .tasks
                .get(&task)
                .is_some_and(|inputs| inputs.iter().any(|input| input == text));
        let is_named = found.troubles.contains(path.rsplit('/').next().unwrap())
            || found.troubles.contains("error: ");
        assert!(is_used || is_named, "{path} in {}", describe(seed, &layout, &said));
    });
}

#[test]
fn a_harmless_file_changes_nothing_and_raises_no_doubt() {
    (0..LAYOUTS / 2).into_par_iter().for_each(|seed| {
        let mut layout = Layout::drawn(seed);
        let (before, _) = understood(&layout);
        let added = [(); 4].map(|()| {
            let (file, text) = layout.pick(&HARMLESS);
            let (_, path) = layout.beside_a_task(file);
            layout.files.entry(path.clone()).or_insert(text.to_owned());
            path
        });
        let (after, said) = understood(&layout);
        let doubts = |found: &Understood| found.troubles.lines().count();
        assert!(
            (&after.tasks, &after.settings, doubts(&after))
                == (&before.tasks, &before.settings, doubts(&before)),
            "{added:?} in {}",
            describe(seed, &layout, &said)
        );
    });
}
