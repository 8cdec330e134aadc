//! Pages, notes and tables in Chinese, and what stays in English.

use crate::contest::CONTEST;
use crate::fixture::{Fixture, PROBLEM, Transcript, c_printing};

fn class() -> Fixture {
    let fixture = Fixture::new();
    fixture.write(
        "problem.toml",
        fixture.read("problem.toml") + "[aims]\n3 = { en = 'wide sums', zh = '较大的和' }",
    );
    fixture.write("class/a/sum.c", c_printing("(int)(a + b) / (a != 1)"));
    fixture.write("class/b/sum.c", "#error E");
    fixture.write("class/c/summ.c", "");
    fixture
}

/// What a reader sees of a page, without the pupil's own source and the compiler's words.
fn visible(page: &str) -> String {
    let mut text = page.to_owned();
    for tag in ["style", "script", "pre"] {
        while let Some((start, end)) =
            text.find(&format!("<{tag}")).zip(text.find(&format!("</{tag}>")))
        {
            text.replace_range(start..=end + tag.len() + 2, "");
        }
    }
    text.split('<')
        .map(|part| part.split_once('>').map_or(part, |(_, text)| text))
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn with_the_flag_all_but_the_json_is_chinese() {
    let fixture = class();
    fixture.judge(CONTEST).exits(0);
    let english = fixture.read("out/ranking.json");
    fixture
        .judge(&format!("{CONTEST} --lang zh"))
        .exits(0)
        .prints("总分")
        .prints("编译错误")
        .prints("文件名不对");
    assert_eq!(fixture.read("out/ranking.json"), english);
    assert!(!english.contains("较大的和"));
    assert!(fixture.read("out/ranking.csv").contains("名次,选手,子任务 small"));
    fixture.judge("report out --handouts back --lang zh").exits(0);
    for page in ["out/index.html", "back/a.html"].map(|name| visible(&fixture.read(name))) {
        assert!(
            ["测试点", "子任务", "答案错误", "较大的和"].iter().all(|word| page.contains(word)),
            "{page}"
        );
        let names = "sum summ small large MiB KiB error ans out gcc std gnu static";
        let is_known = |word: &&str| names.split(' ').any(|name| name == *word);
        let words = page
            .split(|c: char| !c.is_ascii_alphabetic())
            .filter(|word| word.len() > 2 && *word != word.to_uppercase());
        assert_eq!(words.filter(|word| !is_known(word)).collect::<Vec<_>>(), [""; 0]);
    }
    fixture
        .judge("run class/a/sum.c --lang zh")
        .exits(1)
        .prints("测试点  3  WA  答案错误")
        .prints("应为");
}

#[test]
fn a_chinese_locale_changes_the_pages_alone() {
    let fixture = class();
    Transcript::of(fixture.command(CONTEST).env("LC_ALL", "zh_CN.UTF-8"))
        .exits(0)
        .prints("compile error");
    assert!(fixture.read("out/index.html").contains("<html lang=\"zh-CN\">"));
    assert!(fixture.read("out/ranking.csv").contains("rank,contestant"));
    Transcript::of(fixture.command("report out --out out --lang en").env("LC_ALL", "zh_CN.UTF-8"))
        .exits(0);
    assert!(fixture.read("out/index.html").contains("<html lang=\"en\">"));
}

/// The lines of a transcript that hold English words and no Chinese.
pub fn english_lines(transcript: &Transcript) -> Vec<&str> {
    let is_english = |line: &&str| {
        let words: Vec<&str> = line.split_whitespace().collect();
        let is_word = |word: &&str| word.len() > 1 && word.chars().all(|c| c.is_ascii_lowercase());
        words.windows(3).any(|run| run.iter().all(is_word)) || line.starts_with("note:")
    };
    transcript.stdout.lines().chain(transcript.stderr.lines()).filter(is_english).collect()
}

#[test]
fn all_that_a_successful_command_prints_is_chinese() {
    let fixture = class();
    fixture.write("submissions/accepted/a.c", format!("// expect: *=AC\n{}", c_printing("a + b")));
    fixture.write("data/spj.exe", "");
    fixture.write("class/notes.txt", "");
    fixture.write("roster.csv", "id,name,room\na,甲,1\nd,丁,2\n");
    let exports = ["hydro", "hydro-problem", "luogu", "dmoj", "lemon", "kattis"];
    let exports = exports.map(|target| format!("export {target} --out tmp/{target}.zip"));
    let others = [
        "contest class --dry-run --roster roster.csv",
        "contest class --out out --explain --time-ms 9000 --no-sandbox",
        "report out --out out --handouts back",
        "run class/a/sum.c --explain",
        "init data --out tmp/problems",
        "verify",
        "doctor",
    ];
    for command in others.into_iter().chain(exports.iter().map(String::as_str)) {
        let transcript = fixture.judge(&format!("{command} --lang zh"));
        assert!(transcript.code < Some(2), "{transcript:?}");
        assert_eq!(english_lines(&transcript), [""; 0], "{command}");
    }
}

#[test]
fn what_a_coach_or_a_pupil_can_get_wrong_is_said_in_chinese() {
    let settings = |old: &str, new: &str| PROBLEM.replacen(old, new, 1);
    let checker = "checker = { source = 'chk.sh', protocol = 'testlib' }\nformat";
    for (file, contents, command) in [
        ("a.txt", String::new(), "run b.c"),
        ("a.txt", String::new(), "run a.txt"),
        ("a.exe", "MZ".to_owned(), "run a.exe"),
        ("a.txt", String::new(), "run class"),
        ("a.txt", String::new(), "run a.c --points 9"),
        ("a.txt", String::new(), "run a.c --task other"),
        ("a.txt", String::new(), "run a.c --data class"),
        ("a.txt", String::new(), "report class --out out"),
        ("a.txt", String::new(), "contest class --out class"),
        ("a.txt", String::new(), "contest class --out a.txt"),
        ("a.txt", String::new(), "contest class --dry-run --reference std"),
        ("a.txt", String::new(), "contest class --dry-run --order other"),
        ("a.txt", String::new(), "verify"),
        ("problem.toml", settings("time_ms", "time"), "run a.c"),
        ("problem.toml", settings("time_ms = 10000", ""), "run a.c"),
        ("problem.toml", settings("10000", "'1s'"), "run a.c"),
        ("problem.toml", settings("10000", "0"), "run a.c"),
        ("problem.toml", settings("\"sum\"", "sum"), "run a.c"),
        ("problem.toml", settings("[1, 2]", "[1]"), "run a.c"),
        ("problem.toml", settings("[1, 2]", "true"), "run a.c"),
        ("problem.toml", settings("format", "compare = 'real'\nformat"), "run a.c"),
        ("problem.toml", settings("format", "tolerance = 1\nformat"), "run a.c"),
        ("problem.toml", settings("format", &checker.replace("chk", "other")), "run a.c"),
        ("problem.toml", settings("format", checker), "run a.c"),
        ("data/SHA256SUMS", format!("{:064}  sum1.in", 0), "run a.c"),
        ("data/SHA256SUMS", "sums".to_owned(), "run a.c"),
        ("roster.csv", "id,name\nx,甲\n".to_owned(), "contest class --dry-run --roster roster.csv"),
        (
            "roster.csv",
            "id,name\na,甲\na,乙\n".to_owned(),
            "contest class --dry-run --roster roster.csv",
        ),
        ("roster.xlsx", "PK\x03\x04".to_owned(), "contest class --dry-run --roster roster.xlsx"),
        ("other/a.cdf", "nonsense".to_owned(), "contest class --dry-run --problem other"),
        ("out/plan-1-of-1.json", "{}".to_owned(), "report out --out out"),
    ] {
        let fixture = class();
        fixture.write("a.c", c_printing("a + b"));
        fixture.write("chk.sh", "#!/bin/sh\nexit 9");
        fixture.write(file, &contents);
        let transcript = fixture.judge(&format!("{command} --lang zh"));
        assert_eq!(english_lines(transcript.exits(2)), [""; 0], "{command}: {contents}");
    }
}

#[test]
fn a_mistake_in_the_command_line_is_said_in_chinese() {
    let fixture = class();
    for (command, said) in [
        ("", "缺少命令"),
        ("contst class", "没有 contst 这个命令，也许是指 "),
        ("contest class", "缺少参数 --out <DIR>"),
        ("contest class --out", "--out <DIR> 缺少取值"),
        ("contest class --out a --out b", "--out <DIR> 只能出现一次"),
        ("contest class --out a --shard 3/2", "不能取 3/2，须是 2/4 这样的"),
        ("run a.c --explan", "不认识的参数 --explan，也许是指 --explain"),
        ("run a.c --time-ms 1s", "--time-ms <N> 不能取 1s，须是正整数"),
        ("run a.c --time-ms 0", "不能取 0，范围是 1 至 600000"),
        ("run a.c --samples --data data", "--samples 不能与 --data <DIR> 同时使用"),
        ("export lemon2 --out a", "不能取 lemon2，可用的有 "),
    ] {
        for line in [format!("--lang zh {command}"), format!("{command} --lang=zh")] {
            let transcript = fixture.judge(line.trim());
            assert_eq!(english_lines(transcript.exits(2).notes(said)), [""; 0], "{line}");
        }
    }
    fixture.judge("run a.c --explan").exits(2).notes("unexpected argument");
    assert!(fixture.judge("run --lang zh --help").exits(0).stdout.contains("--explain"));
}

#[test]
fn all_help_has_its_chinese() {
    let fixture = Fixture::new();
    for command in
        " run verify contest serve init paper report similar export doctor completions".split(' ')
    {
        let transcript = fixture.judge(&format!("{command} --help --lang zh"));
        let (options, _) = transcript.exits(0).stdout.split_once("示例").unwrap();
        let english =
            options.lines().filter(|line| line.is_ascii() && line.split_whitespace().count() > 3);
        assert_eq!(english.collect::<Vec<_>>(), [""; 0], "{command}");
    }
}

#[test]
fn a_terminal_follows_the_locale_and_a_pipe_does_not() {
    let fixture = Fixture::new();
    let mut command = fixture.command("run gone.cpp");
    Transcript::of(command.env("LC_ALL", "zh_CN.UTF-8")).exits(2).notes("error: ");
    // This makes a new terminal, of the test's own.
    command.stdout(std::fs::File::options().write(true).open("/dev/ptmx").unwrap());
    Transcript::of(&mut command).exits(2).notes("错误：");
    Transcript::of(command.arg("--lang=en")).exits(2).notes("error: ");
}
