//! A running server, and the people who visit it.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use crate::fixture::{Fixture, eventually};

pub struct Server {
    pub process: Child,
    /// Such as `http://127.0.0.1:4567`.
    pub origin: String,
    pub coach_url: String,
}

#[derive(Clone)]
pub struct Person {
    pub origin: String,
    pub cookie: String,
}

pub struct Answer {
    pub status: u16,
    pub headers: ureq::http::HeaderMap,
    pub bytes: Vec<u8>,
    pub text: String,
}

/// The exam of `crate::exam`, with a statement and a sample for `sum`, and nothing handed in.
pub fn unstarted_exam(keys: &str) -> Fixture {
    let fixture = crate::exam::exam(keys);
    std::fs::remove_dir_all(fixture.path("exam/sources")).unwrap();
    fixture.write("exam/problems/sum/statement.md", "# 求和\n\nAdd $a$ and $b$.\n");
    fixture.write("exam/problems/sum/data/samples/sum1.in", "100 11\n");
    fixture.write("exam/problems/sum/data/samples/sum1.ans", "111\n");
    fixture
}

impl Server {
    pub fn start(fixture: &Fixture, folder: &str) -> Self {
        Self::started_by(&mut fixture.command(&format!("serve {folder} --listen 127.0.0.1:0")))
    }

    pub fn started_by(command: &mut Command) -> Self {
        let mut process = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let mut line = String::new();
        BufReader::new(process.stdout.take().unwrap()).read_line(&mut line).unwrap();
        let origin = line.split("/coach").next().unwrap().to_owned();
        Self { process, origin, coach_url: line.trim().to_owned() }
    }

    pub fn stranger(&self) -> Person {
        Person { origin: self.origin.clone(), cookie: String::new() }
    }

    pub fn coach(&self) -> Person {
        let answer = self.stranger().get(&self.coach_url[self.origin.len()..]);
        Person { cookie: answer.is(303).cookie(), ..self.stranger() }
    }

    pub fn code_of(&self, id: &str) -> String {
        let slips = self.coach().get("/coach/slips").text;
        let own = slips.split_once(&format!("\"id\">{id}<")).unwrap().1;
        own.split_once("\"code\">").unwrap().1[..8].to_owned()
    }

    pub fn pupil(&self, id: &str) -> Person {
        let answer = self.stranger().post("/sign-in", &[("id", id), ("code", &self.code_of(id))]);
        Person { cookie: answer.is(303).cookie(), ..self.stranger() }
    }
}

/// As `kill -9` would.
impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

pub fn agent() -> ureq::Agent {
    let config = ureq::Agent::config_builder().http_status_as_error(false).max_redirects(0);
    config.proxy(None).timeout_global(Some(std::time::Duration::from_secs(120))).build().into()
}

impl Person {
    pub fn send(&self, method: &str, path: &str, headers: &[(&str, &str)], body: &[u8]) -> Answer {
        let mut request = ureq::http::Request::builder().method(method);
        request = request.uri(format!("{}{path}", self.origin)).header("Cookie", &self.cookie);
        for (name, value) in headers {
            request = request.header(*name, *value);
        }
        let (head, mut body) = agent().run(request.body(body).unwrap()).unwrap().into_parts();
        let bytes = body.read_to_vec().unwrap();
        let text = String::from_utf8_lossy(&bytes).into_owned();
        Answer { status: head.status.as_u16(), headers: head.headers, bytes, text }
    }

    pub fn get(&self, path: &str) -> Answer {
        self.send("GET", path, &[], b"")
    }

    pub fn post(&self, path: &str, fields: &[(&str, &str)]) -> Answer {
        let parts = fields.iter().map(|(name, text)| (format!("name=\"{name}\""), text.as_bytes()));
        self.post_parts(path, parts.collect())
    }

    pub fn upload(&self, path: &str, name: &str, contents: impl AsRef<[u8]>) -> Answer {
        self.post_parts(
            path,
            vec![(format!("name=\"file\"; filename=\"{name}\""), contents.as_ref())],
        )
    }

    fn post_parts(&self, path: &str, parts: Vec<(String, &[u8])>) -> Answer {
        let mut body = Vec::new();
        for (names, contents) in parts {
            body.extend(
                format!("--cut\r\nContent-Disposition: form-data; {names}\r\n\r\n").bytes(),
            );
            body.extend([contents, b"\r\n"].concat());
        }
        body.extend(b"--cut--\r\n");
        let headers =
            [("Content-Type", "multipart/form-data; boundary=cut"), ("Origin", &self.origin)];
        self.send("POST", path, &headers, &body)
    }

    /// The page, once nothing on it is waiting to be run.
    pub fn settled(&self, path: &str) -> Answer {
        eventually("the runs have ended", || {
            !self.get(path).text.contains("data-live data-waiting")
        });
        self.get(path)
    }

    pub fn start_exam(&self) {
        self.post("/coach/start", &[("minutes", "60")]).is(303);
    }

    pub fn judge_everybody(&self) -> Answer {
        self.post("/coach/judge", &[]).is(303);
        self.settled("/coach")
    }
}

impl Answer {
    fn body(&self) -> &str {
        self.text.rsplit("</style>").next().unwrap()
    }

    #[track_caller]
    pub fn is(&self, status: u16) -> &Self {
        assert_eq!(self.status, status, "{}", self.body());
        self
    }

    #[track_caller]
    pub fn has(&self, text: &str) -> &Self {
        assert!(self.text.contains(text), "no {text:?} in {}", self.body());
        self
    }

    #[track_caller]
    pub fn lacks(&self, text: &str) -> &Self {
        assert!(!self.text.contains(text), "{text:?} is in {}", self.body());
        self
    }

    pub fn cookie(&self) -> String {
        self.headers["set-cookie"].to_str().unwrap().split(';').next().unwrap().to_owned()
    }

    pub fn zipped_names(&self) -> Vec<String> {
        let mut zip = zip::ZipArchive::new(std::io::Cursor::new(&self.bytes)).unwrap();
        (0..zip.len())
            .map(|index| {
                String::from_utf8_lossy(zip.by_index(index).unwrap().name_raw()).into_owned()
            })
            .collect()
    }
}
