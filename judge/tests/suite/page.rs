//! `index.html`, in a real browser.

use serde_json::{Value, json};

use crate::fixture::{Fixture, PROBLEM, Transcript, overflowing, right};

const HOSTILE: &str = "<img src=x onerror=alert(1)>";

/// Uses the page as a coach would.
const VISIT: &str = r##"
const texts = (selector) => [...document.querySelectorAll(selector)].map((element) => element.textContent.trim());
const order = () => texts("#ranking tbody td:nth-child(2)");
const choose = (column) => document.querySelectorAll("#ranking th button")[column].click();
const seen = { ranked: order() };
choose(1), seen.byName = order();
choose(4), seen.byTotal = order();
choose(4), seen.reversed = order();
document.querySelector("#ranking tbody a").click();
seen.opened = texts("details[open] pre").join();
seen.grid = texts("#grid tbody tr:nth-child(2) td").slice(1);
seen.colours = ["AC", "WA"].map((selector) => getComputedStyle(document.querySelector("#grid ." + selector)).backgroundColor);
seen.distribution = texts("#distribution b").join();
seen.passRates = texts("#pass-rates b").join();
seen.outside = document.querySelectorAll("img, link, [src]").length;
"##;

/// Sorts by the ID, and follows the last contestant's score in the last task.
const VISIT_OF_A_PROVINCE: &str = r##"
const ids = () => [...document.querySelectorAll("#ranking tbody td:nth-child(2)")].map((cell) => cell.textContent);
document.querySelectorAll("#ranking th button")[1].click();
const last = document.querySelector("#ranking tbody tr:last-child");
const seen = { sorted: ids(), elements: document.querySelectorAll("*").length, height: last.offsetTop };
seen.link = [...last.querySelectorAll("a")].pop().getAttribute("href");
"##;

const REPORT: &str = r##"
document.body.textContent = "SEEN" + JSON.stringify(seen).replace(/[<>&]/g, (sign) => "\\u00" + sign.charCodeAt().toString(16)) + "SEEN";
"##;

/// What a script leaves in `seen`, when it is run at the end of `out/index.html`.
fn visit(fixture: &Fixture, script: &str) -> Value {
    fixture.edit("out/index.html", "</body>", &format!("<script>{script}{REPORT}</script></body>"));
    let mut browser = fixture.tool("chromium");
    browser.args(["--headless", "--disable-gpu", "--no-first-run", "--dump-dom"]);
    browser.args([
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ]);
    browser.args(rustix::process::geteuid().is_root().then_some("--no-sandbox"));
    browser.arg(format!("--user-data-dir={}", fixture.path("browser").display()));
    let transcript = Transcript::of(browser.arg(fixture.path("out/index.html")));
    serde_json::from_str(transcript.stdout.split("SEEN").nth(1).unwrap()).unwrap()
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_sorts_opens_details_and_keeps_names_as_text() {
    let fixture = Fixture::new();
    fixture.write("class/b10.cpp", right());
    fixture.write("class/b9.cpp", overflowing());
    fixture.write(format!("class/{HOSTILE}.cpp"), "#error </pre><img src=y>\n");
    fixture.judge("contest class --out out").exits(0);
    let seen = visit(&fixture, VISIT);

    assert_eq!(seen["ranked"], json!(["b10", "b9", HOSTILE]));
    assert_eq!(seen["byName"], json!([HOSTILE, "b9", "b10"]));
    assert_eq!(seen["byTotal"], seen["ranked"]);
    assert_eq!(seen["reversed"], seen["byName"]);
    assert!(seen["opened"].as_str().unwrap().contains("</pre><img src=y>"));
    assert_eq!(seen["grid"], json!(["AC", "AC", "WA", "AC"]));
    assert_ne!(seen["colours"][0], seen["colours"][1]);
    assert_eq!(seen["distribution"], "1,0,0,0,0,0,0,1,0,0,1");
    assert_eq!(seen["passRates"], "67,67,33,67");
    assert_eq!(seen["outside"], 0);
}

#[test]
#[ignore = "needs Chromium"]
fn a_provinces_page_stays_light_and_links_to_every_verdict() {
    let fixture = Fixture::new();
    let ids: Vec<String> = (0..5000).map(|id| format!("ZJ-{id:04}")).collect();
    let mut command = "contest class --out stored".to_owned();
    for task in ["one", "two", "three", "four"] {
        fixture.write(format!("{task}/problem.toml"), PROBLEM.replace("sum", task));
        for point in 1..=4 {
            fixture.write(format!("{task}/data/{point}.in"), format!("{point} 5000000000\n"));
            fixture.write(format!("{task}/data/{point}.ans"), format!("500000000{point}\n"));
        }
        for (id, source) in ids.iter().zip([right(), overflowing(), right()].iter().cycle()) {
            fixture.write(format!("class/{id}/{task}.cpp"), source);
        }
        command += &format!(" --problem {task}");
    }
    fixture.judge(&command).exits(0);
    fixture.judge("report stored --out out").exits(0);
    let seen = visit(&fixture, VISIT_OF_A_PROVINCE);
    assert_eq!(seen["sorted"], json!(ids));
    assert!(seen["height"].as_u64() > Some(5000) && seen["elements"].as_u64() < Some(100_000));
    let (part, anchor) = seen["link"].as_str().unwrap().split_once('#').unwrap();
    let part = fixture.read(&format!("out/{part}"));
    let details = part.split_once(&format!("<details id=\"{anchor}\">")).unwrap().1;
    assert!(details.split("</summary>").next().unwrap().contains("ZJ-4999/four.cpp"));
}
