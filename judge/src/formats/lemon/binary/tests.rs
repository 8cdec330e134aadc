use std::io::Write;

use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

fn int(value: i32) -> Vec<u8> {
    value.to_be_bytes().to_vec()
}

fn string(text: &str) -> Vec<u8> {
    let bytes: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    [int(if text.is_empty() { -1 } else { bytes.len() as i32 }), bytes].concat()
}

fn list<T>(items: impl IntoIterator<Item = T>, write: impl Fn(T) -> Vec<u8>) -> Vec<u8> {
    let items: Vec<Vec<u8>> = items.into_iter().map(write).collect();
    [int(items.len() as i32), items.concat()].concat()
}

fn task(task: &Task) -> Vec<u8> {
    let names = [
        &task.problem_title,
        &task.source_file_name,
        &task.input_file_name,
        &task.output_file_name,
    ];
    let case = |case: &TestCase| {
        let files =
            [&case.input_files, &case.output_files].map(|names| list(names, |name| string(name)));
        [[case.full_score, case.time_limit, case.memory_limit].map(int).concat(), files.concat()]
            .concat()
    };
    [
        names.map(|name| string(name)).concat(),
        vec![task.standard_input_check.into(), task.standard_output_check.into()],
        int(task.task_type | i32::from(task.sub_folder_check) << 8),
        int(task.comparison_mode),
        string(&task.diff_arguments),
        int(task.real_precision),
        string(&task.special_judge),
        match task.task_type {
            2 => [&task.interactor, &task.grader, &task.interactor_name]
                .map(|name| string(name))
                .concat(),
            3 | 4 => [
                (&task.source_files_path, &task.source_files_name),
                (&task.grader_files_path, &task.grader_files_name),
            ]
            .map(|(paths, names)| {
                list(paths.iter().zip(names), |(path, name)| [string(path), string(name)].concat())
            })
            .concat(),
            _ => vec![],
        },
        list(&task.compiler_configuration, |(key, value)| [string(key), string(value)].concat()),
        string(&task.answer_file_extension),
        list(&task.test_cases, case),
    ]
    .concat()
}

fn contestant(contestant: &Contestant) -> Vec<u8> {
    let numbers =
        list(&contestant.score, |task| list(task, |case| list(case, |score| int(*score))));
    let texts = list(&contestant.score, |task| list(task, |case| list(case, |_| string("文"))));
    let judged = list(&contestant.check_judged, |flag| vec![u8::from(*flag)]);
    let states = list(&contestant.compile_state, |state| int(*state));
    let (name, none) = (string(&contestant.contestant_name), int(0));
    [name, judged, none.repeat(2), texts.repeat(2), numbers.repeat(3), vec![7; 9], states, numbers]
        .concat()
}

fn stream(contest: &Contest) -> Vec<u8> {
    [
        string(&contest.contest_title),
        list(&contest.tasks, task),
        list(&contest.contestants, contestant),
    ]
    .concat()
}

fn packed(stream: &[u8], stated_length: usize) -> Vec<u8> {
    let mut packer =
        flate2::write::ZlibEncoder::new(int(stated_length as i32), flate2::Compression::fast());
    packer.write_all(stream).unwrap();
    let payload = packer.finish().unwrap();
    [&MAGIC[..], &crc16(&payload).to_be_bytes(), &int(payload.len() as i32), &payload].concat()
}

fn any_contest() -> impl Strategy<Value = Contest> {
    let text = || "[a-c回😀\\\\./]{0,5}";
    let case = (any::<[i32; 3]>(), vec(text(), 0..3), vec(text(), 0..3)).prop_map(
        |([full_score, time_limit, memory_limit], input_files, output_files)| TestCase {
            full_score,
            time_limit,
            memory_limit,
            input_files,
            output_files,
        },
    );
    let task = (
        vec(text(), 7),
        any::<[bool; 3]>(),
        0..5,
        any::<[i32; 2]>(),
        btree_map(text(), text(), 0..3),
        vec(case, 0..3),
    )
        .prop_map(|(texts, flags, task_type, numbers, compiler_configuration, test_cases)| Task {
            problem_title: texts[0].clone(),
            source_file_name: texts[1].clone(),
            input_file_name: texts[2].clone(),
            output_file_name: texts[3].clone(),
            diff_arguments: texts[4].clone(),
            special_judge: texts[5].clone(),
            answer_file_extension: texts[6].clone(),
            standard_input_check: flags[0],
            standard_output_check: flags[1],
            sub_folder_check: flags[2],
            comparison_mode: numbers[0],
            real_precision: numbers[1],
            task_type,
            compiler_configuration,
            test_cases,
            ..match task_type {
                2 => Task {
                    interactor: "a/b.h".into(),
                    grader: "g.c".into(),
                    interactor_name: "b.h".into(),
                    ..Task::default()
                },
                3 | 4 => Task {
                    source_files_path: vec!["a/a.c".into()],
                    source_files_name: vec!["a.c".into()],
                    grader_files_path: vec!["a/g.c".into()],
                    grader_files_name: vec!["g.c".into()],
                    ..Task::default()
                },
                _ => Task::default(),
            }
        });
    let contestant =
        (text(), vec(any::<bool>(), 0..3), vec(vec(vec(any::<i32>(), 0..3), 0..3), 0..3)).prop_map(
            |(contestant_name, check_judged, score)| Contestant {
                contestant_name,
                compile_state: check_judged.iter().map(|&flag| flag.into()).collect(),
                check_judged,
                score,
            },
        );
    (text(), vec(task, 0..3), vec(contestant, 0..3)).prop_map(
        |(contest_title, tasks, contestants)| Contest {
            version: None,
            contest_title,
            tasks,
            contestants,
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(2011),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn what_is_written_is_read(contest in any_contest()) {
        let stream = stream(&contest);
        prop_assert_eq!(parse(&packed(&stream, stream.len())).unwrap(), contest);
    }

    #[test]
    fn any_cut_or_changed_byte_is_refused(contest in any_contest(), at: prop::sample::Index, change in 1..=255u8) {
        let stream = stream(&contest);
        let mut file = packed(&stream, stream.len());
        let place = at.index(file.len());
        prop_assert!(parse(&file[..place]).is_err());
        file[place] ^= change;
        prop_assert!(parse(&file).is_err());
        let cut = &stream[..at.index(stream.len())];
        prop_assert!(parse(&packed(cut, cut.len())).is_err());
    }

    #[test]
    fn damage_under_a_right_checksum_is_refused_or_read(contest in any_contest(), at: prop::sample::Index, byte: u8) {
        let mut stream = stream(&contest);
        *at.get_mut(&mut stream) = byte;
        if let Err(error) = parse(&packed(&stream, stream.len())) {
            prop_assert!(error.to_string().contains("damaged at unpacked byte"));
        }
    }
}

#[test]
fn the_checksum_is_x25() {
    assert_eq!(crc16(b"123456789"), 0x906e);
}

#[test]
fn inflating_stops_at_the_stated_length_and_at_the_limit() {
    let zeros = vec![0; 1 << 20];
    for (stated, cause) in [(100, "stated length"), (1 << 30, "over the limit of 128 MiB")] {
        assert!(parse(&packed(&zeros, stated)).unwrap_err().to_string().contains(cause));
    }
}

#[test]
fn a_list_of_millions_of_tasks_is_refused_before_it_is_read() {
    let stream = [string("title"), int(2_000_000), vec![0; 4_000_000]].concat();
    let error = parse(&packed(&stream, stream.len())).unwrap_err();
    assert!(format!("{error:#}").contains("over 100"), "{error:#}");
}
