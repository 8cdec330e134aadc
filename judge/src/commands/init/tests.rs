//! `judge init` of any task gives the same task, in a folder that needs nothing outside itself.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::discover::Request;
use crate::formats::own;
use crate::judging::checker;
use crate::problem::data::TestSet;
use crate::problem::{CheckerSource, Comparison, Task, TaskKind};

const TESTLIB: &str = "#include \"lib.h\"\nint main(int c, char **v) { registerTestlibCmd(c, v); }";

/// For each format, its settings file as a list of choices. One line is drawn from each choice.
#[rustfmt::skip]
const FORMATS: [(&str, &[&[&str]]); 6] = [
    ("problem.toml", &[
        &["format = 1\nname = 'sum'"],
        &["", "title = \"求和 \\\"1\\\"\\u007f\""],
        &[
            "", "compare = 'tokens'", "compare = 'reals'\ntolerance = 1e-9\nexact_integers = true",
            "checker = { source = 'chk.cpp', protocol = 'testlib', points = 'percent', time_ms = 60000 }",
            "checker = { source = 'tools\\chk.cpp', protocol = 'lemon', written_for = 'tuack', memory_mib = 64 }",
        ],
        &[
            "", "answers_only = true", "interactor = { source = 'tools/chk.cpp', protocol = 'kattis' }",
            "grader = { source = 'tools/grader.cpp', headers = ['lib.h'], parts = ['a.cpp', 'b.cpp'] }",
            "grader = { includes = [{ file = 'tools/lib.h', name = 'lib.h' }] }",
        ],
        &["", "io = 'file'", "io = 'stdin-to-file'\nfiles = { source = 'a', output = 'a.txt', place = 'flat' }"],
        &["", "banned = ['python']", "binary_data = true", "advice = { en = 'a', zh = '甲' }"],
        &["", "validator = 'tools/chk.cpp'", "validator = { source = 'chk.cpp', protocol = 'testlib' }"],
        &["", "solution = 'tools/std.cpp'\nstress = 'tools/std.cpp {seed}'\nseed = 7", "solution = '../outside.cpp'"],
        &["", "statement = { zh = 'tools/题面.md' }\neditorial = { en = 'tools/题面.md' }"],
        &["", "constraints = { n = { min = 1, max = 9 }, kind = 'tree' }"],
        &["[limits]\ntime_ms = 1500\nmemory_mib = 128"],
        &["", "compile_time_ms = 90000\noutput_kib = 7", "compile_memory_mib = 99\ncompile_output_mib = 3"],
        &["", "[languages.cpp]\nstandard = 'c++17'", "[languages.sh]\nextensions = ['sh']\nrun = ['sh', '{source}']"],
        &["", "[aims]\n'1-2' = 'small'\n3 = { zh = '大' }"],
        &[
            "[[subtask]]\npoints = '1-4'\nmarks = 33.5",
            "[[subtask]]\nname = 'a'\npoints = [1, 2]\nmarks = 40\nrule = 'min'\nconstraints = { n = { max = 3 } }\n\
             [[subtask]]\npoints = '3-4'\nmarks = 60\nneeds = ['a']\nlimits = { time_ms = 3000 }",
        ],
    ]),
    ("config.yaml", &[
        &["time: 2s\nmemory: 64m", "time: 500ms"],
        &["", "filename: 迷宫", "type: interactive\ninteractor: chk.cpp", "type: submit_answer\nsubType: multi\nfilename: a#.txt"],
        &["", "checker_type: testlib\nchecker: tools/chk.cpp", "checker_type: strict", "checker_type: testlib\nchecker: rcmp4"],
        &["", "user_extra_files: [compile.sh, tools/grader.cpp, lib.h]"],
        &["", "subtasks:\n- {id: 1, score: 30, cases: [{input: sum1.in, output: sum1.ans, time: 3s}, {input: sum2.in, output: sum2.ans}]}\n\
               - {id: 2, if: [1], type: sum, cases: [{input: sum2.in, output: sum2.ans}, {input: sum3.in, output: sum3.ans, score: 9}]}"],
    ]),
    ("problem.conf", &[
        &["n_tests 4\ninput_pre sum\ninput_suf in\noutput_pre sum\noutput_suf ans"],
        &["", "use_builtin_checker ncmp", "use_builtin_checker acmp\nsubmit_answer on"],
        &["", "point_score_1 10\ntime_limit_2 3", "n_subtasks 2\nsubtask_end_1 1\nsubtask_dependence_2 1\noutput_limit 1"],
    ]),
    ("conf.yaml", &[
        &["folder: problem\ntime limit: 1.5\nmemory limit: 64 MB"],
        &["name: sum", "name: 迷宫\ntitle: {zh-cn: 走迷宫}"],
        &["", "type: output", "compile: {cpp: -O0 -std=c++11 -DX, pas: ''}"],
        &["", "users: {a: {std: {path: tools/std.cpp, expected: ['== 100']}, lost: none.cpp}}"],
        &["data: [{cases: [sum1, sum2, sum3]}]", "data: [{cases: [sum1], score: 30}, {cases: [sum1, sum4], time limit: 3}]"],
    ]),
    ("data.yml", &[
        &["inputFile: sum#.in\noutputFile: sum#.ans\nsubtasks: [{score: 40, type: min, cases: ['1']}, {score: 60, type: sum, cases: ['2', '3']}]"],
        &["", "specialJudge: {fileName: chk.cpp}", "userOutput: a#.out"],
        &["", "extraSourceFiles: [{language: cpp, files: [{name: tools/lib.h, dest: sum.h}]}]"],
    ]),
    ("no settings", &[]),
];

fn draw_package(folder: &Path, random: &mut TestRng) -> String {
    let (name, choices) = FORMATS[[0, 0, 0, 1, 1, 2, 3, 4, 5][random.random_range(0..9)]];
    let lines: Vec<&str> =
        choices.iter().map(|choice| choice[random.random_range(0..choice.len())]).collect();
    let mut files = vec![
        (name.to_owned(), lines.join("\n")),
        ("chk.cpp".to_owned(), TESTLIB.to_owned()),
        ("lib.h".to_owned(), "// outer".to_owned()),
        ("tools/chk.cpp".to_owned(), TESTLIB.to_owned()),
        ("tools/lib.h".to_owned(), "// inner".to_owned()),
        ("tools/grader.cpp".to_owned(), "// grader".to_owned()),
        ("tools/std.cpp".to_owned(), "// solution".to_owned()),
        ("tools/题面.md".to_owned(), "# 题面".to_owned()),
        ("../outside.cpp".to_owned(), "// outside".to_owned()),
    ];
    for id in 1..=4 {
        files.push((format!("data/sum{id}.in"), format!("{id} 1\r\n")));
        files.push((format!("data/sum{id}.ans"), format!("{}\n", id + 1)));
    }
    for (name, text) in files {
        fs::create_dir_all(folder.join(&name).with_file_name("")).unwrap();
        fs::write(folder.join(name), text).unwrap();
    }
    lines.join("\n")
}

fn open(folder: PathBuf) -> Task {
    let list = Request { problems: &[folder], ..Request::default() }.find_tasks().unwrap();
    list.pick(None, None).unwrap().0
}

/// All that a task is, with each file's contents in place of its path.
fn portrait(task: &Task) -> String {
    let read = |path: &PathBuf| fs::read_to_string(path).unwrap();
    let program = |source: &CheckerSource| {
        let headers: Vec<String> =
            checker::headers(source, task).unwrap().iter().map(read).collect();
        let terms = (source.protocol, source.points, source.written_for, source.limits);
        format!("{:?}", (read(&source.path), headers, terms))
    };
    let Task {
        title,
        source_stem,
        source_place,
        input_name,
        output_name,
        io,
        limits,
        materials,
        ..
    } = task;
    let mut text =
        format!("{:#?}\n", (title, source_stem, source_place, input_name, output_name, io, limits));
    let mut add = |part: &dyn std::fmt::Debug| writeln!(text, "{part:?}").unwrap();
    add(&(&task.subtasks, &task.aims, &task.advice, task.has_binary_data, task.description.seed));
    add(&(&task.languages, &task.checker_languages));
    add(&task.checker_and_interactor().map(program).collect::<Vec<_>>());
    if let Comparison::BuiltIn(mode) = &task.comparison {
        add(mode);
    }
    match &task.kind {
        TaskKind::Graded(grader) => {
            add(&(&grader.parts, grader.sources.len()));
            grader.files().for_each(|(name, path)| add(&(name, read(path))));
        }
        kind => add(kind),
    }
    for point in TestSet::of(task).unwrap().points {
        add(&(
            point.input.read().unwrap(),
            point.read_answer().unwrap(),
            point.limits,
            point.marks_at_stake,
        ));
    }
    add(&(
        materials.validator.as_ref().map(program),
        &materials.constraints,
        &materials.subtask_constraints,
    ));
    materials.statements.values().chain(&materials.editorials).for_each(|path| add(&read(path)));
    materials
        .programs
        .iter()
        .for_each(|one| add(&(&one.name, one.path.as_ref().map(read), &one.expected)));
    add(&task.description.solution.as_ref().map(|file| read(&file.under(task.folder()))));
    add(&task.description.stress);
    text
}

#[test]
fn init_of_any_task_gives_the_same_task_on_another_machine() {
    for seed in 0..300u32 {
        let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(8));
        let (here, elsewhere) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
        let settings = draw_package(&here.path().join("sum"), &mut random);
        let task = open(here.path().join("sum"));
        let expected = portrait(&task);
        let name = own::write::write(&task, &here.path().join("out")).unwrap();
        fs::rename(here.path().join("out").join(name), elsewhere.path().join("moved")).unwrap();
        drop(here);
        let written = fs::read_to_string(elsewhere.path().join("moved/problem.toml")).unwrap();
        let found = portrait(&open(elsewhere.path().join("moved")));
        assert!(
            found == expected,
            "seed {seed}:\n{settings}\n\n{written}\n\n{expected}\n\n{found}"
        );
    }
}
