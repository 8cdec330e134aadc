//! A shortcut never changes a mark: the cache, the precompiled header, shared builds, parallel
//! runs, resuming and `--skip-lost`.

use std::fs;

use serde_json::Value;

use crate::contest::{CONTEST, contestants, standing, summary};
use crate::fixture::{ANSWER, Fixture, c_printing, overflowing, program, right};

const BITS: &str = "#include <bits/stdc++.h>\n";

fn verdicts(card: &Value) -> String {
    let points = card["points"].as_array().unwrap().iter();
    points.map(|point| format!("{} ", point["verdict"])).collect::<String>()
        + &card["score"].to_string()
}

#[test]
fn a_varied_class_gets_the_marks_of_plain_builds_and_runs_alone() {
    let fixture = Fixture::new();
    let class = [
        format!("{BITS}{}", right()),
        format!("{BITS}{BITS}{}", right()),
        format!("{BITS}{}", overflowing()),
        format!("#define NDEBUG\n{BITS}{}", program("", &format!("assert(0); {ANSWER}"))),
        format!("{BITS}{}", program("", "assert(0);")),
        format!("{BITS}{}", program("int time;", "")),
        overflowing(),
        overflowing(),
    ];
    class
        .iter()
        .enumerate()
        .for_each(|(id, source)| _ = fixture.write(format!("class/{id}/sum.cpp"), source));
    let plain = (0..class.len()).map(|id| {
        verdicts(&fixture.judge(&format!("run class/{id}/sum.cpp --json --no-cache")).json())
    });
    let plain: Vec<String> = plain.collect();
    assert!(plain[1].ends_with("100") && plain[5].contains("CE"), "{plain:?}");
    for stored in ["nothing", "results", "builds"] {
        if stored == "builds" {
            fs::remove_dir_all(fixture.path("out")).unwrap();
        }
        fixture.judge(&format!("{CONTEST} --jobs 3")).exits(0);
        let found: Vec<String> =
            (0..class.len()).map(|id| verdicts(&standing(&fixture, &id.to_string()))).collect();
        assert_eq!(found, plain, "with {stored} stored");
    }
    let header =
        fixture.files("cache").into_iter().find(|path| path.ends_with("stdc++.h.gch")).unwrap();
    fs::File::options().write(true).open(header).unwrap().set_len(1 << 20).unwrap();
    fixture.write("class/late/sum.cpp", format!("{BITS}// late\n{}", right()));
    fixture.judge(CONTEST).exits(0);
    assert_eq!(standing(&fixture, "late")["score"], 100);
}

#[test]
fn a_build_that_meets_a_limit_in_a_crowd_is_tried_again_alone() {
    // Only an unconfined compiler can tell its second try from its first.
    let floods_once =
        "grep -q unlucky $1 && mkdir \"$0.tried\" && exec yes\nexec gcc -o program $1";
    for (jobs, score) in [(1, 0), (2, 100)] {
        let fixture = Fixture::new();
        let script = fixture.write("cc.sh", floods_once);
        let language =
            format!("[languages.c]\ncompile = ['sh', {script:?}, '{{source}}']\n[limits]");
        fixture.edit("problem.toml", "[limits]", &language);
        fixture.write("class/a.c", c_printing("a + b") + "// unlucky");
        fixture.judge(&format!("{CONTEST} --no-sandbox --jobs {jobs}")).exits(0);
        assert_eq!(standing(&fixture, "a")["score"], score);
    }
}

#[test]
fn a_damaged_program_or_record_is_made_again() {
    let fixture = Fixture::new();
    fixture.write("class/a.c", c_printing("a + b"));
    for length in [None, Some(0), Some(5000)] {
        fixture.judge("run class/a.c").exits(0);
        for program in fixture.files("cache").iter().filter(|path| path.ends_with("program")) {
            let bytes = fs::read(program).unwrap();
            fs::remove_file(program).unwrap();
            length.iter().for_each(|length| fs::write(program, &bytes[..*length]).unwrap());
        }
        fixture.judge("run class/a.c").exits(0);
    }
    fixture.judge(CONTEST).exits(0);
    let path = &fixture.files("out/records")[0];
    let mut record: Value = fs::read_to_string(path).unwrap().parse().unwrap();
    record["outcomes"].as_object_mut().unwrap().remove("2").unwrap();
    fs::write(path, record.to_string()).unwrap();
    fixture.judge("report out --out out").exits(2).notes("lacks point 2");
    fixture.judge(CONTEST).exits(0).notes("1 to judge");
    assert_eq!(summary(&fixture), ["1 a 100"]);
}

#[test]
fn skipping_lost_points_leaves_every_total_as_it_was() {
    let fixture = Fixture::new();
    fixture.edit("problem.toml", "marks = 40", "marks = 40\nrule = 'min'");
    fixture.edit("problem.toml", "marks = 60", "marks = 60\nneeds = ['small']");
    for (id, failed) in [("none", 0), ("first", 1), ("second", 20), ("last", -7)] {
        fixture.write(format!("class/{id}.c"), c_printing(&format!("a + b + (a == {failed})")));
    }
    fixture.judge(&format!("{CONTEST} --skip-lost")).exits(0);
    let (skipping, first) = (summary(&fixture), standing(&fixture, "first"));
    assert_eq!(
        (first["skipped"].to_string(), verdicts(&first)),
        ("[2,3,4]".into(), "\"WA\" 0".into())
    );
    assert!(fixture.read("out/index.html").contains("skipped"));
    fixture.judge(CONTEST).exits(0).notes("2 to judge");
    assert_eq!(summary(&fixture), skipping);
    assert!(contestants(&fixture, "out").iter().all(|contestant| contestant["skipped"].is_null()));
    fixture.judge("run class/first.c --skip-lost").exits(1).prints("point  2  skipped");
}

#[test]
fn a_gbk_source_passes_against_data_in_either_encoding() {
    let source = "#include <stdio.h>\n#include <string.h>\nint main() { char s[99]; scanf(\"%s\", s); puts(strcmp(s, \"问\") ? \"错\" : \"无解\"); }";
    for encoding in [encoding_rs::GBK, encoding_rs::UTF_8] {
        let fixture = Fixture::new();
        fixture.write("a.cpp", encoding_rs::GBK.encode(source).0);
        fixture.write("data/sum1.in", encoding.encode("问\r\n").0);
        fixture.write("data/sum1.ans", encoding.encode("无解\r\n").0);
        fixture.judge("run a.cpp --points 1").exits(0);
    }
}
