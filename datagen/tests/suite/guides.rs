//! Every command of the guides, run as the guide writes it.
//!
//! A guide is read from top to bottom, one fenced block at a time:
//!
//! - `sh`: each line is run.
//! - `text` straight after `sh`: the last command must have printed these lines. `...` stands for anything.
//! - a block marked `file=NAME` is saved there; with `append` or `after=LINE` it is added to that file.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::Stdio;

use crate::fixture::{Fixture, Transcript, checkout};

struct Block<'a> {
    /// The words after the opening fence.
    marks: Vec<&'a str>,
    text: &'a str,
    /// Whether nothing stands between it and the block before.
    follows_directly: bool,
}

impl Block<'_> {
    fn value(&self, key: &str) -> Option<&str> {
        self.marks.iter().find_map(|mark| mark.strip_prefix(key)?.strip_prefix('='))
    }
}

fn blocks(guide: &str) -> Vec<Block<'_>> {
    let pieces: Vec<&str> = guide.split("```").collect();
    let mut blocks = Vec::new();
    for pair in pieces.chunks_exact(2) {
        let (marks, text) = pair[1].split_once('\n').unwrap();
        let follows_directly = pair[0].trim().is_empty();
        blocks.push(Block { marks: marks.split(' ').collect(), text, follows_directly });
    }
    blocks
}

/// Returns how many commands were run.
fn follow(fixture: &Fixture, name: &str) -> usize {
    let guide = fs::read_to_string(checkout("docs").join(name)).unwrap();
    let blocks = blocks(&guide);
    let (mut folder, mut count) = (fixture.path(""), 0);
    for (index, block) in blocks.iter().enumerate() {
        if let Some(file) = block.value("file") {
            save(&folder.join(file), block);
        }
        if block.marks[0] != "sh" {
            continue;
        }
        let shown =
            blocks.get(index + 1).filter(|next| next.follows_directly && next.marks == ["text"]);
        let lines: Vec<&str> = block.text.lines().collect();
        for (number, line) in (1..).zip(&lines) {
            run(fixture, &mut folder, line, shown.filter(|_| number == lines.len()));
            count += 1;
        }
    }
    count
}

fn save(path: &Path, block: &Block<'_>) {
    let text = if let Some(line) = block.value("after") {
        fs::read_to_string(path)
            .unwrap()
            .replace(&format!("\n{line}\n"), &format!("\n{line}\n{}", block.text))
    } else if block.marks.contains(&"append") {
        fs::read_to_string(path).unwrap() + block.text
    } else {
        block.text.to_owned()
    };
    fs::write(path, text).unwrap();
}

fn run(fixture: &Fixture, folder: &mut PathBuf, line: &str, shown: Option<&Block<'_>>) {
    if let Some(next) = line.strip_prefix("cd ") {
        *folder = folder.join(next).canonicalize().unwrap();
    } else if line.starts_with("judge serve") {
        start_and_stop_the_server(fixture, line);
    } else {
        let transcript = Transcript::of(fixture.command(line).current_dir(&folder));
        match shown {
            Some(shown) => assert_printed(&transcript, shown.text),
            None => _ = transcript.exits(0),
        }
    }
}

/// On loopback, and not for the whole lab. The judge's own tests go on from there in a browser.
fn start_and_stop_the_server(fixture: &Fixture, line: &str) {
    assert!(line.contains("--listen 0.0.0.0:8000"), "{line}");
    let mut command = fixture.command(&line.replace("0.0.0.0:8000", "127.0.0.1:0"));
    let mut server = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let address = BufReader::new(server.stdout.take().unwrap()).lines().next();
    let _ = server.kill();
    server.wait().unwrap();
    assert!(address.unwrap().unwrap().contains("/coach"));
}

fn assert_printed(transcript: &Transcript, shown: &str) {
    let printed = format!("{}\n{}", transcript.stdout, transcript.stderr);
    assert!(matches!(transcript.code, Some(0 | 1)), "{printed}");
    let mut lines = printed.lines();
    for pattern in shown.lines() {
        assert!(lines.any(|line| fits(line, pattern)), "no {pattern:?} in:\n{printed}");
    }
}

fn fits(line: &str, pattern: &str) -> bool {
    let Some((start, rest)) = pattern.split_once("...") else { return line == pattern };
    let Some(line) = line.strip_prefix(start) else { return false };
    (0..=line.len()).filter_map(|skipped| line.get(skipped..)).any(|end| fits(end, rest))
}

#[test]
fn the_pupils_guides_find_both_bugs() {
    for guide in ["pupil.md", "pupil.zh.md"] {
        let fixture = Fixture::empty();
        fixture.run("datagen new setter/segment").exits(0);
        fs::rename(fixture.path("setter/segment/data"), fixture.path("official")).unwrap();
        fs::remove_dir_all(fixture.path("setter")).unwrap();
        for name in ["segment1.in", "segment1.ans"] {
            fixture.write(name, fixture.read(&format!("official/samples/{name}")));
        }
        assert_eq!(follow(&fixture, guide), 4);
    }
}

#[test]
fn the_setters_guides_close_the_hole_and_print_the_paper() {
    for (guide, title) in [("setter.md", "October mock exam"), ("setter.zh.md", "十月模拟赛")]
    {
        let fixture = Fixture::empty();
        assert_eq!(follow(&fixture, guide), 11);
        assert!(fixture.read("handout/paper.html").contains(title));
        assert_eq!(fixture.read("exam/segment/data/segment2.ans"), "-1\n");
    }
}

#[test]
fn the_coachs_guides_judge_hear_an_appeal_and_take_corrections() {
    for (guide, [sources, data, later, roster, exam, handouts]) in [
        ("coach.md", ["sources", "data", "later", "names.xlsx", "exam", "handouts"]),
        ("coach.zh.md", ["选手", "数据", "订正", "名单.xlsx", "考试", "下发"]),
    ] {
        let fixture = Fixture::empty();
        fixture.write(roster, include_bytes!("../../../judge/tests/suite/workbooks/roster.xlsx"));
        let hand_in = |folder: &str, task: &str, sum: &str| {
            let source = format!(
                r#"#include <cstdio>
                int main() {{
                    freopen("{task}.in", "r", stdin);
                    freopen("{task}.out", "w", stdout);
                    int a, b;
                    scanf("%d%d", &a, &b);
                    printf("%d\n", {sum});
                }}"#
            );
            fixture.write(&format!("{folder}/{task}/{task}.cpp"), source);
        };
        for task in ["number", "work"] {
            for point in 1..=10 {
                fixture.write(
                    &format!("{data}/{task}/{task}{point}.in"),
                    format!("{point} {}\n", task.len()),
                );
                fixture.write(
                    &format!("{data}/{task}/{task}{point}.ans"),
                    format!("{}\n", point + task.len()),
                );
            }
            for contestant in ["ZJ-0001", "ZJ-0002", "std"] {
                hand_in(&format!("{sources}/{contestant}"), task, "a + b");
            }
        }
        // The roster lists 007.
        hand_in(&format!("{sources}/007"), "work", "a + b");
        hand_in(&format!("{sources}/ZJ-0001"), "number", "a + b + (a < 3)");
        hand_in(&format!("{sources}/ZJ-0002"), "number", "a + b + (a == 1)");
        hand_in(&format!("{later}/ZJ-0001"), "number", "a + b");

        assert_eq!(follow(&fixture, guide), 8);
        assert!(fixture.read(&format!("{handouts}/ZJ-0002.html")).contains("(a == 1)"));
        let ranking: serde_json::Value =
            fixture.read(&format!("{exam}/results/ranking.json")).parse().unwrap();
        let scores = |id: &str| {
            let row = ranking["contestants"]
                .as_array()
                .unwrap()
                .iter()
                .find(|row| row["id"] == id)
                .unwrap();
            [row["score"].as_u64(), row["corrected_score"].as_u64()]
        };
        assert_eq!(scores("ZJ-0001"), [Some(180), Some(200)]);
        assert_eq!(scores("ZJ-0002")[0], Some(200));

        let page = fixture.read(&format!("{exam}/results/index.html"));
        assert!(page.contains(">work<") && page.find(">work<") < page.find(">number<"));
        if guide == "coach.zh.md" {
            assert!(page.contains("<h1>十月模拟赛</h1>") && page.contains("不参与排名"));
        }
    }
}

#[test]
fn every_button_that_a_guide_names_is_on_a_page() {
    let templates = fs::read_dir(checkout("judge/templates/serve")).unwrap();
    let pages: String =
        templates.map(|entry| fs::read_to_string(entry.unwrap().path()).unwrap()).collect();
    for name in ["pupil.md", "pupil.zh.md", "coach.md", "coach.zh.md"] {
        let guide = fs::read_to_string(checkout("docs").join(name)).unwrap();
        assert!(guide.contains("<kbd>"));
        for rest in guide.split("<kbd>").skip(1) {
            let (button, _) = rest.split_once("</kbd>").unwrap();
            assert!(pages.contains(&format!("\"{button}\"")), "{name}: {button}");
        }
    }
}
