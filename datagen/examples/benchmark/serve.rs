//! A large room hands everything in at the last moment.

use std::io::{BufRead, BufReader};
use std::process::Stdio;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

use crate::lab::Lab;
use crate::timing::Rounds;

const PUPILS: usize = 300;
const TASKS: [&str; 4] = ["one", "two", "three", "four"];
const WINDOW: Duration = Duration::from_secs(10);

struct Figures {
    median_ms: f64,
    slowest_percent_ms: f64,
    peak_mib: f64,
    sample_runs: f64,
}

pub fn last_moment(lab: &Lab) -> Result<()> {
    let mut rounds = Vec::new();
    for round in 0..lab.options.rounds {
        let folder = format!("served-{round}");
        write_exam(lab, &folder)?;
        let mut command =
            lab.tool(lab.binary("judge"), &format!("serve {folder} --listen 127.0.0.1:0"));
        let mut server = command.stdout(Stdio::piped()).spawn()?;
        let mut coach_url = String::new();
        let said =
            BufReader::new(server.stdout.take().context("no output")?).read_line(&mut coach_url);
        let figures = measure(lab, &folder, coach_url.trim(), server.id());
        server.kill()?;
        server.wait()?;
        said?;
        rounds.push(figures?);
    }
    let of = |figure: fn(&Figures) -> f64| rounds.iter().map(figure).collect::<Rounds>();
    println!("all {} uploads are stored in each round", PUPILS * TASKS.len());
    println!("ms until half are acknowledged: {}", of(|own| own.median_ms).summary());
    println!("ms until 99% are: {}", of(|own| own.slowest_percent_ms).at_most(500.0));
    println!("the server's MiB: {}", of(|own| own.peak_mib).at_most(200.0));
    println!("sample runs meanwhile: {}", of(|own| own.sample_runs).summary());
    Ok(())
}

fn write_exam(lab: &Lab, folder: &str) -> Result<()> {
    for task in TASKS {
        let limits = "limits = { time_ms = 1000, memory_mib = 256 }";
        let problem = format!(
            "format = 1\nname = '{task}'\n{limits}\nsubtask = [{{ points = [1], marks = 100 }}]"
        );
        lab.write(&format!("{folder}/{task}/problem.toml"), &problem)?;
        for (place, input, answer) in [("data", "1 2\n", "3\n"), ("data/samples", "2 2\n", "4\n")] {
            lab.write(&format!("{folder}/{task}/{place}/{task}1.in"), input)?;
            lab.write(&format!("{folder}/{task}/{place}/{task}1.ans"), answer)?;
        }
    }
    let ids: String = (0..PUPILS).map(|pupil| format!("S{pupil:03}\n")).collect();
    lab.write(&format!("{folder}/names.csv"), &format!("id\n{ids}"))?;
    let contest = format!("format = 1\ntasks = {TASKS:?}\nroster = 'names.csv'");
    lab.write(&format!("{folder}/contest.toml"), &contest).map(drop)
}

fn measure(lab: &Lab, folder: &str, coach_url: &str, server: u32) -> Result<Figures> {
    let config = ureq::Agent::config_builder().max_redirects(0).proxy(None);
    let agent: ureq::Agent = config.build().into();
    let origin = coach_url.split("/coach").next().context("no address")?;
    let cookie_of = |answer: ureq::http::Response<ureq::Body>| -> Result<String> {
        let line = answer.headers().get("set-cookie").context("no cookie")?.to_str()?;
        Ok(line.split(';').next().unwrap_or(line).to_owned())
    };
    let coach = cookie_of(agent.get(coach_url).call()?)?;
    let mut slips = agent.get(format!("{origin}/coach/slips")).header("Cookie", &coach).call()?;
    let mut cookies = Vec::new();
    for (pupil, rest) in slips.body_mut().read_to_string()?.split("\"code\">").skip(1).enumerate() {
        let form = [("id", format!("S{pupil:03}")), ("code", rest[..8].to_owned())];
        cookies.push(cookie_of(agent.post(format!("{origin}/sign-in")).send_form(form)?)?);
    }
    agent
        .post(format!("{origin}/coach/start"))
        .header("Cookie", &coach)
        .send_form([("minutes", "60")])?;

    let started = Instant::now();
    let hand_in_all = |pupil: usize, cookie: &str| -> Result<Vec<f64>> {
        let mut times = Vec::new();
        for (index, task) in TASKS.iter().enumerate() {
            let share = (index * PUPILS + pupil) as f64 / (TASKS.len() * PUPILS) as f64;
            let due = started + WINDOW.mul_f64(share);
            std::thread::sleep(due.saturating_duration_since(Instant::now()));
            let request = agent.post(format!("{origin}/hand-in/{task}")).header("Cookie", cookie);
            let request = request.content_type("multipart/form-data; boundary=cut");
            ensure!(request.send(upload(&format!("{folder} {pupil}")))?.status() == 303, "refused");
            times.push(due.elapsed().as_secs_f64() * 1000.0);
        }
        Ok(times)
    };
    let mut times = std::thread::scope(|scope| {
        let hand_in_all = &hand_in_all;
        let pupils = cookies.iter().enumerate();
        let threads: Vec<_> =
            pupils.map(|(pupil, cookie)| scope.spawn(move || hand_in_all(pupil, cookie))).collect();
        threads
            .into_iter()
            .map(|thread| thread.join().ok().context("a pupil failed")?)
            .collect::<Result<Vec<_>>>()
    })?
    .concat();
    times.sort_by(f64::total_cmp);

    let count = |place: &str| {
        let all = walkdir::WalkDir::new(lab.path(&format!("{folder}/{place}"))).into_iter();
        all.flatten().filter(|entry| entry.file_type().is_file()).count()
    };
    let all = PUPILS * TASKS.len();
    ensure!(count("sources") == all && count("server/uploads") == all, "an upload is missing");
    let status = std::fs::read_to_string(format!("/proc/{server}/status"))?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"));
    Ok(Figures {
        median_ms: times[all / 2],
        slowest_percent_ms: times[all * 99 / 100],
        peak_mib: peak.context("no peak")?.trim().parse::<f64>()? / 1024.0,
        sample_runs: count("server/checks") as f64,
    })
}

/// A source of 3 KiB that no other upload has, so that each must be compiled.
fn upload(author: &str) -> String {
    format!(
        "--cut\r\nContent-Disposition: form-data; name=\"file\"; filename=\"a.cpp\"\r\n\r\n\
         // {author}{}\n#include <bits/stdc++.h>\n\
         int main() {{ int a, b; std::cin >> a >> b; std::cout << a + b; }}\r\n--cut--\r\n",
        " ".repeat(3000)
    )
}
