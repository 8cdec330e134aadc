//! The whole exam in headless Chromium, as the coach and as two pupils.
//!
//! With `ROUTE_SCREENSHOTS=DIR`, each screen is saved there in both languages.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Stdio};

use base64::Engine;
use serde_json::{Value, json};

use super::lab::{Server, agent, unstarted_exam};
use crate::fixture::{Fixture, c_printing, eventually};

struct Driver {
    process: Child,
    url: String,
}

struct Browser {
    url: String,
}

fn call(url: &str, body: Option<Value>) -> Value {
    let answer = match body {
        Some(body) => agent().post(url).content_type("application/json").send(body.to_string()),
        None => agent().get(url).call(),
    };
    answer.unwrap().body_mut().read_to_string().unwrap().parse::<Value>().unwrap()["value"].take()
}

impl Driver {
    fn start(fixture: &Fixture) -> Self {
        let mut command = fixture.tool("chromedriver");
        let mut process = command.arg("--port=0").stdout(Stdio::piped()).spawn().unwrap();
        let mut lines = BufReader::new(process.stdout.take().unwrap()).lines().map(Result::unwrap);
        let line = lines.find(|line| line.contains("started successfully")).unwrap();
        let port = line.rsplit(' ').next().unwrap().trim_end_matches('.');
        std::thread::spawn(move || lines.count());
        Self { process, url: format!("http://127.0.0.1:{port}") }
    }

    fn browser(&self) -> Browser {
        let mut arguments =
            vec!["--headless", "--disable-gpu", "--no-proxy-server", "--window-size=1200,1300"];
        arguments.extend([
            "--disable-component-update",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
        ]);
        arguments.extend(rustix::process::geteuid().is_root().then_some("--no-sandbox"));
        let wanted =
            json!({"goog:chromeOptions": {"args": arguments}, "timeouts": {"implicit": 60_000}});
        let session = call(
            &format!("{}/session", self.url),
            Some(json!({"capabilities": {"alwaysMatch": wanted}})),
        );
        let id = session["sessionId"].as_str().unwrap_or_else(|| panic!("{session}"));
        Browser { url: format!("{}/session/{id}", self.url) }
    }
}

impl Drop for Driver {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        let _ = agent().delete(&self.url).call();
    }
}

impl Browser {
    #[track_caller]
    fn command(&self, path: &str, body: Value) -> Value {
        let answer = call(&format!("{}/{path}", self.url), Some(body.clone()));
        assert!(answer["error"].is_null(), "{path} {body}: {}", answer["message"]);
        answer
    }

    fn open(&self, url: &str) {
        self.command("url", json!({"url": url}));
    }

    #[track_caller]
    fn on(&self, selector: &str, action: &str, body: Value) {
        let found = self.command("element", json!({"using": "css selector", "value": selector}));
        let id = found.as_object().unwrap().values().next().unwrap().as_str().unwrap();
        self.command(&format!("element/{id}/{action}"), body);
    }

    fn click(&self, selector: &str) {
        self.on(selector, "click", json!({}));
    }

    fn confirm(&self, selector: &str) {
        self.click(selector);
        self.command("alert/accept", json!({}));
    }

    fn type_in(&self, selector: &str, text: &str) {
        self.on(selector, "value", json!({"text": text}));
    }

    fn upload(&self, action: &str, file: &Path) {
        self.type_in(&format!("form[action='{action}'] [type=file]"), file.to_str().unwrap());
        self.click(&format!("form[action='{action}'] button"));
    }

    /// It is null while the page is reloading itself.
    fn script(&self, script: &str) -> Value {
        call(&format!("{}/execute/sync", self.url), Some(json!({"script": script, "args": []})))
    }

    /// Waits for the text without touching the page, so the page must bring itself up to date.
    #[track_caller]
    fn sees(&self, text: &str) {
        eventually(text, || {
            std::thread::sleep(std::time::Duration::from_millis(100));
            self.script("return document.body.innerText")
                .as_str()
                .is_some_and(|all| all.contains(text))
        });
    }

    /// Opens a screen in Chinese and then in English, and looks for a text in each.
    #[track_caller]
    fn screen(&self, name: &str, url: &str, chinese: &str, english: &str) {
        for (code, text) in [("zh", chinese), ("en", english)] {
            self.open(&format!("{url}?lang={code}"));
            self.sees(text);
            let is_too_wide = "return document.documentElement.scrollWidth > innerWidth";
            assert_eq!(self.script(is_too_wide), false, "{name}");
            if let Some(folder) = std::env::var_os("ROUTE_SCREENSHOTS") {
                let picture = call(&format!("{}/screenshot", self.url), None);
                let bytes = base64::prelude::BASE64_STANDARD.decode(picture.as_str().unwrap());
                std::fs::write(
                    Path::new(&folder).join(format!("{name}-{code}.png")),
                    bytes.unwrap(),
                )
                .unwrap();
            }
        }
    }
}

#[test]
#[ignore = "needs Chromium and its driver"]
fn a_coach_and_two_pupils_need_nothing_but_a_browser() {
    let fixture = unstarted_exam("");
    fixture.zip("exam");
    let server = Server::start(&fixture, "new");
    let at = |path: &str| format!("{}{path}", server.origin);
    let driver = Driver::start(&fixture);
    let [coach, first, second] = [(); 3].map(|()| driver.browser());

    coach.open(&server.coach_url);
    coach.screen("01-empty", &at("/coach"), "上传题目", "Upload tasks");
    coach.upload("/coach/tasks", &fixture.path("exam.zip"));
    coach.sees("Save the rules");
    coach.upload("/coach/roster", &fixture.path("exam/names.csv"));
    coach.sees("S04");
    coach.type_in("[name=notes]", "No phones.");
    coach.click("form[action='/coach/settings'] button");
    eventually("it is saved", || fixture.read("new/contest.toml").contains("No phones."));
    coach.screen("02-ready", &at("/coach"), "开始考试", "Start the exam");
    coach.screen("03-slips", &at("/coach/slips"), "密码", "Code");
    let codes = coach
        .script("return [...document.querySelectorAll('.code')].map((code) => code.innerText)");

    for (index, pupil) in [&first, &second].into_iter().enumerate() {
        pupil.screen("04-sign-in", &at("/"), "登录", "Sign in");
        pupil.type_in("[name=id]", &format!("S0{}", index + 1));
        pupil.type_in("[name=code]", codes[index].as_str().unwrap());
        pupil.click("button");
        pupil.sees("You are signed in");
    }
    first.screen("05-refused", &at("/paper"), "考试还没有开始", "has not started");
    first.screen("06-waiting", &at("/"), "你已登录", "You are signed in");
    coach.open(&at("/coach"));
    coach.confirm("form[action='/coach/start'] button");

    first.sees("time left");
    first.upload("/hand-in/sum", &fixture.write("我的.cpp", c_printing("a + b")));
    first.sees("Samples passed: 1 of 1");
    second.sees("time left");
    second.click("#task-1 summary");
    second.type_in("#task-1 textarea", &c_printing("a - b"));
    second.click("#task-1 details button");
    second.sees("Samples passed: 0 of 1");
    second.screen("07-desk", &at("/"), "通过了 0/1 个样例", "SHA-256");
    first.screen("08-paper", &at("/paper"), "注意事项", "No phones.");
    coach.screen("09-watching", &at("/coach"), "剩余时间", "×1");

    coach.confirm("form[action='/coach/end'] button");
    second.sees("The time is up");
    coach.click("form[action='/coach/judge'] button");
    coach.sees("Appeals");
    coach.click("#appeal [value=S02]");
    coach.type_in("#appeal [name=score]", "15");
    coach.type_in("#appeal [name=reason]", "A fault in the statement");
    coach.click("#appeal button");
    coach.sees("take back");
    coach.screen("10-judged", &at("/coach"), "公布成绩", "Publish the results");
    coach.confirm("form[action='/coach/publish'] button");

    second.sees("Hand in a correction");
    second.upload("/correct/sum", &fixture.path("我的.cpp"));
    second.sees("This correction scores 100/100");
    second.screen("11-corrected", &at("/"), "这份订正得 100/100 分", "Your marks");
    second.screen("12-handout", &at("/handout"), "调整为 15", "adjusted to 15");
    first.screen("13-ranking", &at("/ranking"), "订正后", "Corrected");
    coach.screen("14-coachs-ranking", &at("/coach/ranking"), "订正 100", "corrected 100");
    coach.screen("15-similar", &at("/coach/similar"), "相似", "alike");
}
