//! Class folders as coaches collect them, drawn at random.

use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use rayon::prelude::*;

use super::layout_count;
use crate::fixture::{Fixture, Transcript};

const TASKS: [&str; 4] = ["sum", "tree", "road", "game"];
const IDS: [[&str; 8]; 4] = [
    ["S-01", "S-02", "S-03", "S-04", "S-05", "S-06", "S-07", "S-08"],
    ["ann", "bob", "cat", "dan", "eve", "fay", "gus", "hal"],
    ["张三", "李四", "王五", "赵六", "孙七", "周八", "吴九", "郑十"],
    ["101", "102", "103", "104", "105", "106", "107", "108"],
];
/// `&` is a contestant's room.
const WRAPPERS: [&str; 9] =
    ["", "", "", "answers/", "2025/提交/", "模拟赛/", "room&/", "高一&班/", "code/J&/"];
/// `%` is the contestant, `@` the task, `#` its number, `~` its letter and `$` its day.
#[rustfmt::skip]
const STYLES: [&str; 20] = [
    "%/@/@.c", "%/@/@.c", "%/@/@.c", "%/@.c", "%/@.c", "%/@.c", "%_@.c", "%/source/@/@.c", "%/T#/@.c",
    "%/~/@.c", "%/#/@.c", "%/第#题/@.c", "%/#_@/@.c", "%/CSP2025/@/@.c", "%/%/@/@.c", "%/code/@.c",
    "@/%.c", "%/day$/@/@.c", "day$/%/@/@.c", "%/Desktop/%/@.c",
];
/// What a pupil leaves beside a source.
const LEFTOVERS: [&str; 7] =
    ["@.exe", "@.in", "bf.c", "@_bf.c", "old/@.c", "test/@.c", "新建文件夹/@.c"];

struct Class {
    random: TestRng,
    task_count: usize,
    /// By path.
    files: BTreeMap<String, String>,
    ids: BTreeSet<String>,
    /// The sources that should be judged.
    sources: BTreeSet<String>,
}

impl Class {
    /// With `has_a_misfit`, the first pupil does not follow the style of the others.
    fn drawn(seed: u32, has_a_misfit: bool) -> Self {
        let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(8));
        let task_count = random.random_range(1..=4);
        let (files, ids, sources) = Default::default();
        let mut class = Self { random, task_count, files, ids, sources };
        let (ids, wrapper, style) = (class.pick(&IDS), class.pick(&WRAPPERS), class.pick(&STYLES));
        for (index, id) in ids.iter().take(class.pick(&[3, 4, 6, 8, 8])).enumerate() {
            let style = if has_a_misfit && index == 0 { class.pick(&MISFITS) } else { style };
            let wrapper = wrapper.replace('&', &(1 + index % 2).to_string());
            class.add_pupil(&format!("{wrapper}{style}").replace('^', ids[1]), id);
        }
        class
    }

    fn pick<T: Copy>(&mut self, all: &[T]) -> T {
        all[self.random.random_range(0..all.len())]
    }

    fn add_pupil(&mut self, pattern: &str, id: &str) {
        self.ids.insert(id.to_owned());
        let solved = self.random.random_range(0..self.task_count);
        for (index, task) in TASKS.iter().enumerate().take(self.task_count) {
            if index != solved && !self.random.random_bool(0.75) {
                continue;
            }
            let path = (pattern
                .replace('%', id)
                .replace('@', task)
                .replace('#', &(index + 1).to_string()))
            .replace('~', ["A", "B", "C", "D"][index])
            .replace('$', &(1 + index / 2).to_string());
            if let Some(folder) = path.strip_suffix(&format!("/{task}.c"))
                && self.random.random_bool(0.15)
            {
                let leftover = self.pick(&LEFTOVERS).replace('@', task);
                self.files.insert(format!("{folder}/{leftover}"), "// a draft".to_owned());
            }
            self.files.insert(path.clone(), format!("// {id}\nint main() {{}}"));
            self.sources.insert(path);
        }
    }

    fn dry_run(&self, fixture: &Fixture, folder: &str) -> Transcript {
        for (path, text) in &self.files {
            fixture.write(format!("{folder}/class/{path}"), text);
        }
        for task in &TASKS[..self.task_count] {
            fixture.write(format!("{folder}/data/{task}/1.in"), "1\n");
            fixture.write(format!("{folder}/data/{task}/1.ans"), "2\n");
        }
        fixture
            .judge(&format!("contest {folder}/class --data {folder}/data --dry-run --list-files"))
    }

    /// Whether exactly its pupils are contestants, each once. A pupil's name must be among the last
    /// `depth` parts of a row's: with 1 it is the ID, and with more it may be in the group.
    fn has_its_contestants(&self, said: &Transcript, depth: usize) -> bool {
        let list = said.stdout.lines().next().and_then(|line| line.split_once(": "));
        let rows: Vec<&str> = list.into_iter().flat_map(|(_, list)| list.split(", ")).collect();
        let is_row_of = |row: &str, id: &str| row.rsplit('/').take(depth).any(|part| part == id);
        rows.len() == self.ids.len()
            && self.ids.iter().all(|id| rows.iter().any(|row| is_row_of(row, id)))
    }
}

/// `^` is a classmate.
const MISFITS: [&str; 9] = [
    "%/@/@.c",
    "%/@.c",
    "%/T#/@.c",
    "%/~/@.c",
    "%/mine/@.c",
    "%/题目@/x#/@.c",
    "%/%/@.c",
    "^/%/@/@.c",
    "补交/%/@.c",
];

fn judged_sources(said: &Transcript) -> BTreeSet<String> {
    let rows = said.stdout.lines().filter_map(|line| line.strip_prefix("judged source"));
    rows.map(|row| row.split_whitespace().nth(1).unwrap().to_owned()).collect()
}

fn has_a_doubt(said: &Transcript) -> bool {
    said.stderr.lines().any(|line| !line.starts_with("note: "))
}

#[test]
fn an_ordinary_class_is_read_rightly_or_the_trouble_is_named() {
    let (fixture, count) = (Fixture::without_a_problem_file(), layout_count() / 2);
    let plainly_right = (0..count).into_par_iter().filter(|&seed| {
        let class = Class::drawn(seed, false);
        let said = class.dry_run(&fixture, &seed.to_string());
        let is_right =
            class.has_its_contestants(&said, 1) && judged_sources(&said) == class.sources;
        assert!(
            is_right || has_a_doubt(&said),
            "seed {seed}: {:?}\n{:?}",
            class.files.keys(),
            said.stdout.lines().next()
        );
        if has_a_doubt(&said) {
            let doubt = said.stderr.lines().last().unwrap();
            println!("seed {seed}, right: {is_right}: {:?}\n{doubt}", class.files.keys());
        }
        !has_a_doubt(&said)
    });
    let plainly_right = plainly_right.count() as u32;
    println!("{plainly_right} of {count} classes are right with no doubt");
    assert!(100 * plainly_right >= 95 * count, "only {plainly_right} of {count}");
}

#[test]
fn a_pupil_who_does_otherwise_is_judged_or_named() {
    let fixture = Fixture::without_a_problem_file();
    (0..layout_count() / 2).into_par_iter().for_each(|seed| {
        let class = Class::drawn(seed, true);
        let said = class.dry_run(&fixture, &seed.to_string());
        let notes =
            said.stdout.lines().filter(|line| line.starts_with("  ")).chain(said.stderr.lines());
        let (notes, judged) = (notes.collect::<String>(), judged_sources(&said));
        let is_named = class.sources.difference(&judged).all(|path| notes.contains(path));
        assert!(
            class.has_its_contestants(&said, 3) && is_named || has_a_doubt(&said),
            "seed {seed}: {:?}\n{:?}\n{notes}",
            class.files.keys(),
            said.stdout.lines().next()
        );
    });
}
