//! Contests as coaches keep them, drawn at random.

use std::collections::BTreeMap;

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

#[rustfmt::skip]
const NAMES: [&str; 19] = [
    "sum", "tree", "road", "game", "edge", "max", "a", "b", "number", "a_plus_b", "p1001", "2048",
    "sum2", "checkin", "string", "迷宫", "answer", "test", "count",
];
const WRAPPERS: [&str; 7] =
    ["", "", "data/", "CSP2024/", "数据及题解/", "noip 2023/测试数据/", "old exams/x/"];
/// `@` is the task, `%` its place among the tasks, `#` the number, `$` a group of two tests, `&` the
/// number within that, and `*` the side.
#[rustfmt::skip]
const STYLES: [&str; 28] = [
    "@#.*", "@_#.*", "@/@#.*", "@/@#.*", "@/#.*", "@/data/#.*", "@/data/@#.*", "T%/@#.*", "%/@#.*",
    "@/@-#.*", "@/*/#.txt", "@/*#.txt", "@/subtask$/&.*", "@/$/#.*", "@/$-&.*", "@/data#.*", "@/@.*#",
    "T%_@/#.*", "%. @/#.*", "%-@/@#.*", "题目（@）/#.*", "@_data/#.*", "@数据/#.*", "@ (1)/#.*", "@/in#.*",
    "@/input#.*", "@/tests/#.*", "第%题/@#.*",
];
#[rustfmt::skip]
const SAMPLES: [&str; 12] = [
    "", "", "down/@/@1.*", "@/ex_@1.*", "@/sample1.*", "@/samples/1.*", "选手目录/@/@1.*", "@_sample1.*",
    "@/yangli1.*", "@/样例1.*", "大样例/@1.*", "@/eg/1.*",
];
const DRAFTS: [&str; 8] = ["test", "bf", "T1", "data", "@_bf", "未命名1", "gen", "@2"];

/// A setter's own files, which bear on no mark.
pub const HARMLESS: [(&str, &str); 14] = [
    ("gen.cpp", "int main(int, char **argv) { return atoi(argv[2]) + atoi(argv[5]); }"),
    ("std.cpp", "int main() { freopen(\"a.in\", \"r\", stdin); }"),
    ("@.cpp", "int main() {}"),
    ("val.cpp", "#include \"testlib.h\"\nint main() { registerValidation(); }"),
    ("check.cpp", "int main() { while (!system(\"./gen; ./std; diff a.out b.out\")) {} }"),
    ("check.bat", ":again\ngen.exe\nfc a.out b.out\ngoto again"),
    ("testlib.h", "void registerTestlibCmd(int argc, char *argv[]) {}"),
    ("std.exe", "MZ"),
    ("题面.pdf", "%PDF"),
    ("README.md", "checker: none"),
    ("tmp.in", "0 0"),
    ("a.out", "\x7fELF"),
    (".DS_Store", ""),
    ("题解.rar", "Rar!"),
];

pub struct Layout {
    pub rng: TestRng,
    /// By path, under `data/` and `class/`.
    pub files: BTreeMap<String, String>,
    /// By name, each task's inputs in order.
    pub tasks: BTreeMap<String, Vec<String>>,
    /// By task, the path of its first input.
    pub examples: BTreeMap<String, String>,
}

impl Layout {
    pub fn drawn(seed: u32) -> Self {
        let rng = TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(8));
        let (files, tasks, examples) = Default::default();
        let mut layout = Self { rng, files, tasks, examples };
        layout.add_data();
        layout.add_class();
        layout
    }

    pub fn pick<T: Copy>(&mut self, all: &[T]) -> T {
        all[self.rng.random_range(0..all.len())]
    }

    fn add_data(&mut self) {
        let (wrapper, has_days) = (self.pick(&WRAPPERS), self.rng.random_bool(0.25));
        let (style, samples) = (self.pick(&STYLES), self.pick(&SAMPLES));
        let (is_upper, first, digits) =
            (self.rng.random_bool(0.15), self.pick(&[1, 1, 1, 0]), self.pick(&[1, 1, 2]));
        let sides = match style.ends_with('*') {
            true => ["in", self.pick(&["ans", "out", "out", "std", "res"])],
            false if style.ends_with("*#") => ["in", "out"],
            false => self.pick(&[["in", "out"], ["input", "output"]]),
        };
        for place in 1..=self.rng.random_range(1..=4) {
            let name = self.pick(&NAMES);
            if self.tasks.contains_key(name) {
                continue;
            }
            let day = if has_days { format!("day{}/", 1 + place % 2) } else { String::new() };
            let path = |pattern: &str, index: usize, side: &str| {
                let own = pattern
                    .replace('#', &format!("{:0digits$}", first + index))
                    .replace('$', &(1 + index / 2).to_string())
                    .replace('&', &(1 + index % 2).to_string())
                    .replace('%', &place.to_string())
                    .replace('*', side)
                    .replace('@', name);
                format!("data/{wrapper}{day}{}", if is_upper { own.to_uppercase() } else { own })
            };
            let inputs: Vec<String> = (0..self.pick(&[2, 4, 6, 10, 20]))
                .map(|number| format!("{name} {number}\n"))
                .collect();
            for (index, input) in inputs.iter().enumerate() {
                self.files.insert(path(style, index, sides[0]), input.clone());
                self.files.insert(path(style, index, sides[1]), format!("{index}\n"));
            }
            for side in ["in", "ans"].into_iter().filter(|_| !samples.is_empty()) {
                self.files.insert(path(samples, 0, side), "a sample\n".to_owned());
            }
            self.examples.insert(name.to_owned(), path(style, 0, sides[0]));
            self.tasks.insert(name.to_owned(), inputs);
        }
    }

    /// Somebody hands in each task, but seldom everybody.
    fn add_class(&mut self) {
        let pupils = self.pick(&[1, 2, 3, 6]);
        let style = self.pick(&["@/@.cpp", "@.cpp"]);
        for name in self.tasks.clone().keys() {
            let solver = self.rng.random_range(0..pupils);
            for pupil in 0..pupils {
                let mut add = |file: &str| {
                    self.files.insert(
                        format!("class/S-{pupil}/{}", file.replace('@', name)),
                        "int main() {}".into(),
                    );
                };
                if pupil == solver || self.rng.random_bool(0.7) {
                    add(style);
                }
                if self.rng.random_bool(0.15) {
                    add(&style.replace(
                        "@.",
                        &format!("{}.", DRAFTS[self.rng.random_range(0..DRAFTS.len())]),
                    ));
                }
            }
        }
    }

    /// A task, and a path beside its tests or in the folder above them.
    pub fn beside_a_task(&mut self, file: &str) -> (String, String) {
        let names: Vec<String> = self.tasks.keys().cloned().collect();
        let name = names[self.rng.random_range(0..names.len())].clone();
        let mut folder = self.examples[&name].rsplit_once('/').unwrap().0.to_owned();
        if let Some((above, _)) = folder.rsplit_once('/').filter(|_| self.rng.random_bool(0.3)) {
            folder = above.to_owned();
        }
        let path = format!("{folder}/{}", file.replace('@', &name));
        (name, path)
    }
}
