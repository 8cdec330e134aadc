//! Rosters as coaches have them.

use crate::contest::{CONTEST, contestants, standing, summary};
use crate::fixture::{Fixture, Transcript, c_printing, right, wrong};

fn class(folders: &[&str]) -> Fixture {
    let fixture = Fixture::new();
    folders
        .iter()
        .for_each(|id| _ = fixture.write(format!("class/{id}/sum.c"), c_printing("a + b")));
    fixture
}

fn judged(fixture: &Fixture, roster: impl AsRef<[u8]>, options: &str) -> Transcript {
    fixture.write("roster", roster);
    fixture.judge(&format!("{CONTEST} --roster roster {options}"))
}

fn names(fixture: &Fixture) -> String {
    let all = contestants(fixture, "out")
        .into_iter()
        .map(|row| format!("{}={}", row["id"].as_str().unwrap(), row["name"].as_str().unwrap()));
    all.collect::<Vec<_>>().join(" ")
}

#[test]
fn a_roster_adds_names_and_absentees_however_excel_saved_it() {
    let fixture = Fixture::new();
    fixture.write("class/007.cpp", right());
    fixture.write("class/late.cpp", wrong());
    let text = "考号,姓名\r\n7,\"张, 三\"\r\nS2,李四\r\n,\r\n";
    let utf16 = "\u{feff}考号\t姓名\r\n007\t张, 三\r\nS2\t李四\r\n";
    for bytes in [
        format!("\u{feff}{text}").into_bytes(),
        encoding_rs::GBK.encode(text).0.into(),
        utf16.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ] {
        fixture.write("roster.csv", bytes);
        fixture.judge(&format!("{CONTEST} --roster roster.csv")).exits(0);
        assert_eq!(summary(&fixture), ["1 007 100", "2 late 0", "2 S2 0"]);
        assert_eq!(standing(&fixture, "007")["name"], "张, 三");
        assert_eq!(standing(&fixture, "S2")["status"], "absent");
    }
    fixture.write("roster.csv", "a,A\nb,B\na,C\n");
    fixture
        .judge(&format!("{CONTEST} --roster roster.csv"))
        .exits(2)
        .notes("line 3: a is listed twice");
}

#[test]
fn columns_are_found_by_headings_and_contents() {
    let fixture = class(&["001", "002"]);
    for roster in [
        "序号,准考证号,姓名\n1,002,李四\n2,001,张三\n3,003,王五\n",
        "name,ID\n张三,1\n李四,2\n王五,003\n",
        "模拟赛名单,,\n\n考号,学校,姓 名\n001,一中,张三\n002,二中,李四\n003,一中,王五\n",
        "用户名,密码,邮箱,真实姓名\n001,hunter2,a@x,张三\n002,hunter2,b@x,李四\n003,hunter2,c@x,王五\n",
        "001,一中,张三\n002,二中,李四\n003,一中,王五\n",
        "考号 姓名\n001  张三\n002\u{3000}李四\n003 王五\n",
        "rank,contestant,name,total,note\n1,'001,张三,100,\n1,'002,李四,100,\n3,'003,王五,0,absent\n",
    ] {
        judged(&fixture, roster, "").exits(0).notes("match 2 of 2 entries");
        assert_eq!(names(&fixture), "001=张三 002=李四 003=王五", "{roster}");
    }
}

#[test]
fn a_column_that_is_not_recognised_is_never_shown() {
    let fixture = class(&["u1"]);
    for roster in [
        "用户名,密码\nu1,hunter\n",
        "Kennung,Geheim\nu1,hunter\n",
        "u1,hunter2\n",
        "u1,hunter,a@x\n",
    ] {
        let transcript = judged(&fixture, roster, "");
        transcript.exits(0).notes("--name-column");
        let stored = walkdir::WalkDir::new(fixture.path("out")).into_iter().flatten();
        let stored: String =
            stored.filter_map(|file| std::fs::read_to_string(file.path()).ok()).collect();
        assert!(!format!("{stored}{transcript:?}").contains("hunter"), "{roster}");
        assert_eq!(names(&fixture), "u1=");
    }
}

#[test]
fn flags_settle_what_is_ambiguous() {
    let fixture = class(&["a1", "a2"]);
    let roster = "old,new,nick\na1,a2,Ann\na2,a1,Bob\n";
    judged(&fixture, "a1,a2,Ann\na2,a1,Bob\n", "").exits(2).notes("--id-column");
    judged(&fixture, roster, "--id-column new --name-column 3").exits(0);
    assert_eq!(names(&fixture), "a1=Bob a2=Ann");
    judged(&fixture, roster, "--id-column 7").exits(2).notes("no column 7");
    judged(&fixture, "id,name\nb1,Ann\n", "").exits(2).notes("matches nobody");
    judged(&fixture, b"a1,Ann\na2,B\xff\n", "").exits(0).notes("line 2: some characters");
}

#[test]
fn a_folder_may_be_named_id_plus_name() {
    let fixture = class(&["GD-01 张三", "GD-02李四", "Li Lei_GD-03", " GD-04 ", "GD-010"]);
    judged(&fixture, "1 GD-01 张三\n2 GD-02 李四\n3 GD-03 Li Lei\n4 GD-04 王五\n", "").exits(0);
    assert_eq!(
        names(&fixture),
        "GD-01 张三=张三 GD-02李四=李四 GD-04=王五 GD-010= Li Lei_GD-03=Li Lei"
    );
}

#[test]
fn equal_ids_are_told_apart_by_their_group() {
    let fixture = class(&["room1/01", "room2/01"]);
    judged(&fixture, "id,name\n01,Ann\n", "").exits(2).notes("room1/01 or room2/01");
    judged(&fixture, "room,id,name\nroom2,01,Ann\nroom1,01,Bob\n", "").exits(0);
    assert_eq!(names(&fixture), "01=Bob 01=Ann");
}

#[test]
fn workbooks_are_read() {
    let fixture = class(&["007"]);
    for workbook in
        [&include_bytes!("workbooks/roster.xlsx")[..], include_bytes!("workbooks/roster.xls")]
    {
        judged(&fixture, workbook, "").exits(0);
        assert_eq!(names(&fixture), "007=张三 20190001=李四");
        judged(&fixture, &workbook[..workbook.len() / 3], "").exits(2).notes("roster");
    }
}

#[test]
fn rows_that_are_no_pupils_are_left_out_and_ids_saved_as_numbers_match() {
    let fixture = class(&["20240101", "20240102"]);
    let roster = "考号,姓名\n第一考场,\n20240101.0,甲\n考号,姓名\n2.0240102E+7,乙\n20240103,丙\n合计,3\n监考签名：,\n";
    judged(&fixture, roster, "").exits(0).notes("left out");
    assert_eq!(names(&fixture), "20240101=甲 20240102=乙 20240103=丙");
    judged(&fixture, "<html><table><tr><td>20240101", "").exits(2).notes("web page");
    judged(&fixture, "1,a\n".repeat(1_000_000), "").exits(2).notes("over");
}

#[test]
fn every_visible_sheet_is_read_and_nothing_hidden_is() {
    let fixture = class(&["101", "102", "201"]);
    judged(&fixture, include_bytes!("workbooks/classes.xlsx"), "").exits(0).notes("去年 (hidden)");
    assert_eq!(names(&fixture), "101=甲 102=乙 201=丙 202=丁");
}

#[test]
fn a_workbook_is_counted_while_it_is_read() {
    use std::io::{Cursor, Read, Write};
    let fixture = class(&["101"]);
    for (filling, count, cause) in
        [(" ", 65 << 20, "over 64 MiB"), ("<c/>", 1_000_001, "over 1000000 cells")]
    {
        let mut small =
            zip::ZipArchive::new(Cursor::new(include_bytes!("workbooks/classes.xlsx"))).unwrap();
        // Written as a stream, a zip states no sizes in advance.
        let mut large = zip::ZipWriter::new_stream(Vec::new());
        for index in 0..small.len() {
            let (mut file, mut text) = (small.by_index(index).unwrap(), String::new());
            file.read_to_string(&mut text).unwrap();
            let name = file.name().unwrap().into_owned();
            if name.ends_with("sheet2.xml") {
                text = text.replacen("</row>", &(filling.repeat(count) + "</row>"), 1);
            }
            large
                .start_file(
                    name,
                    zip::write::SimpleFileOptions::default().compression_level(Some(1)),
                )
                .unwrap();
            large.write_all(text.as_bytes()).unwrap();
        }
        judged(&fixture, large.finish().unwrap().into_inner(), "").exits(2).notes(cause);
    }
}

#[test]
fn a_count_of_people_is_nobody_and_short_gbk_names_are_chinese() {
    let fixture = Fixture::new();
    ["S-01", "S-02"]
        .iter()
        .for_each(|id| _ = fixture.write(format!("class/{id}.c"), c_printing("a + b")));
    for total in ["共3人", "共 3 人,", "应到3名,实到2名", "Total: 3", ",共三人", "3人"]
    {
        judged(&fixture, format!("S-01,谢伟\nS-02,毛毛\n{total}\n"), "").exits(0);
        assert_eq!(fixture.read("out/ranking.csv").lines().count(), 3, "{total}");
    }
    judged(&fixture, b"S-01,\xd0\xbb\xce\xb0\nS-02,\xc3\xab\xc3\xab\n", "")
        .exits(0)
        .prints("谢伟")
        .prints("毛毛");
}
