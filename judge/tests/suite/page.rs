//! `index.html`, in a real browser.

use serde_json::{Value, json};

use crate::fixture::{Fixture, Transcript, overflowing, right};

const HOSTILE: &str = "<img src=x onerror=alert(1)>";

/// Uses the page as a coach would, and leaves what it saw as the page's only text.
const VISIT: &str = r##"<script>
const texts = (selector) => [...document.querySelectorAll(selector)].map((it) => it.textContent.trim());
const order = () => texts("#ranking tbody td:nth-child(2)");
const choose = (column) => document.querySelectorAll("#ranking th button")[column].click();
const seen = { ranked: order() };
choose(1), seen.byName = order();
choose(4), seen.byTotal = order();
choose(4), seen.reversed = order();
document.querySelector("#ranking tbody a").click();
seen.opened = texts("details[open] pre").join();
seen.grid = texts("#grid tbody tr:nth-child(2) td").slice(1);
seen.colours = ["AC", "WA"].map((it) => getComputedStyle(document.querySelector("#grid ." + it)).backgroundColor);
seen.distribution = texts("#distribution b").join();
seen.passRates = texts("#pass-rates b").join();
seen.outside = document.querySelectorAll("img, link, [src]").length;
document.body.textContent = "SEEN" + JSON.stringify(seen).replace(/[<>&]/g, (it) => "\\u00" + it.charCodeAt().toString(16)) + "SEEN";
</script></body>"##;

#[test]
#[ignore = "needs Chromium"]
fn the_page_sorts_opens_details_and_keeps_names_as_text() {
    let fixture = Fixture::new();
    fixture.write("class/b10.cpp", right());
    fixture.write("class/b9.cpp", overflowing());
    fixture.write(format!("class/{HOSTILE}.cpp"), "#error </pre><img src=y>\n");
    fixture.judge("contest class --out out").exits(0);
    fixture.edit("out/index.html", "</body>", VISIT);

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
    let seen: Value =
        serde_json::from_str(transcript.stdout.split("SEEN").nth(1).unwrap()).unwrap();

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
