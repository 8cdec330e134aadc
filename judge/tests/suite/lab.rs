//! The manual's recipes for several machines, against two `sshd` that the test starts on loopback.

use std::fs;
use std::net::{TcpListener, TcpStream};
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::process::{Child, Stdio};

use rustix::process::{Pid, Signal, kill_process};
use tempfile::TempDir;

use crate::fixture::{Fixture, Transcript, eventually, judge_path, program};

const MACHINES: [&str; 2] = ["pc1", "pc2"];

struct Lab {
    /// Keys, settings and each machine's home. Neither tool takes a space in these paths.
    folder: TempDir,
    servers: Vec<Child>,
}

impl Lab {
    fn start(fixture: &Fixture) -> Self {
        let mut lab = Self { folder: tempfile::tempdir().unwrap(), servers: Vec::new() };
        let root = lab.folder.path().display().to_string();
        let mut keygen = fixture.tool("ssh-keygen");
        Transcript::of(keygen.args(["-q", "-t", "ed25519", "-N", "", "-f"]).arg(lab.path("key")))
            .exits(0);
        let mut client = String::new();
        for name in MACHINES {
            let address = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
            let home = format!("{root}/{name}");
            fs::create_dir(&home).unwrap();
            let judge = format!(
                "#!/bin/sh\necho $$ \"$@\" >>{home}/started\nexec {:?} \"$@\"\n",
                judge_path()
            );
            fs::write(format!("{home}/judge"), judge).unwrap();
            fs::set_permissions(format!("{home}/judge"), fs::Permissions::from_mode(0o755))
                .unwrap();
            let server = format!(
                "ListenAddress {address}\nHostKey {root}/key\nAuthorizedKeysFile {root}/key.pub\n\
                 StrictModes no\nPasswordAuthentication no\nPidFile none\nPermitUserRC no\n\
                 SetEnv HOME={home} PATH={home}:/usr/bin:/bin\nForceCommand cd && eval \"$SSH_ORIGINAL_COMMAND\"\n"
            );
            fs::write(format!("{home}/sshd_config"), server).unwrap();
            let mut sshd = fixture.tool("/usr/sbin/sshd");
            sshd.args(["-D", "-E", &format!("{home}/log"), "-f", &format!("{home}/sshd_config")]);
            lab.servers.push(sshd.spawn().unwrap());
            eventually("sshd listens", || TcpStream::connect(address).is_ok());
            client += &format!(
                "Host {name}\nHostName 127.0.0.1\nPort {}\nIdentityFile {root}/key\nIdentitiesOnly yes\n\
                 UserKnownHostsFile {root}/known\nStrictHostKeyChecking no\nBatchMode yes\nLogLevel error\n",
                address.port()
            );
        }
        fs::write(lab.path("ssh_config"), client).unwrap();
        lab
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// The process ID and the arguments of each judge that a machine has started.
    fn started(&self, machine: &str) -> Vec<String> {
        let log = fs::read_to_string(self.path(machine).join("started")).unwrap_or_default();
        log.lines().map(str::to_owned).collect()
    }

    /// Runs a recipe, and kills the first judge on `pc1` once it has stored a result under `workdir`.
    fn run_with_a_kill(&self, fixture: &Fixture, recipe: &str, workdir: PathBuf) {
        let mut shell = fixture.tool("sh");
        shell.env("HOME", self.path("")).env_remove("TMPDIR").stdout(Stdio::null());
        shell.env("PARALLEL_SSH", format!("ssh -F {}", self.path("ssh_config").display()));
        let mut parallel = shell.args(["-c", recipe]).spawn().unwrap();
        eventually("pc1 starts a job", || !self.started("pc1").is_empty());
        let job = self.started("pc1").remove(0);
        let out = job.split(' ').find(|word| word.starts_with("shard-")).unwrap();
        eventually("it stores a result", || workdir.join(out).join("records").exists());
        let pid = job.split(' ').next().unwrap().parse().unwrap();
        kill_process(Pid::from_raw(pid).unwrap(), Signal::KILL).unwrap();
        assert!(parallel.wait().unwrap().success());
        assert_eq!(self.started("pc1").len() + self.started("pc2").len(), 4 + 1);
        fixture.judge("report shard-1 shard-2 shard-3 shard-4 --out merged").exits(0);
        assert_eq!(fixture.read("merged/ranking.csv"), fixture.read("whole/ranking.csv"));
    }
}

impl Drop for Lab {
    fn drop(&mut self) {
        for server in &mut self.servers {
            let _ = server.kill().and_then(|()| server.wait());
        }
    }
}

/// A class that is slow enough to be caught midway, already judged in one run into `whole`.
fn class() -> Fixture {
    let fixture = Fixture::new();
    for id in 0..20 {
        let body = format!(r#"usleep(120000); printf("%lld\n", (a + b) % {});"#, 1 + 3 * id);
        fixture.write(format!("class/student {id}.cpp"), program("", &body));
    }
    fixture.judge("contest class --out whole --jobs 8").exits(0);
    fixture
}

#[test]
#[ignore = "needs GNU parallel, sshd and a user who may log in"]
fn machines_that_share_a_folder_survive_a_killed_worker() {
    let fixture = class();
    let recipe = r#"parallel --sshlogin pc1,pc2 --jobs 1 --retries 3 --workdir "$PWD" \
        judge contest class --out shard-{} --shard {}/4 ::: 1 2 3 4"#;
    Lab::start(&fixture).run_with_a_kill(&fixture, recipe, fixture.path(""));
}

#[test]
#[ignore = "needs GNU parallel, rsync, sshd and a user who may log in"]
fn machines_that_share_nothing_survive_a_killed_worker() {
    let fixture = class();
    let recipe = "parallel --sshlogin pc1,pc2 --jobs 1 --retries 3 --workdir exam \
        --basefile problem.toml --basefile data --basefile class --return shard-{} \
        judge contest class --out shard-{} --shard {}/4 ::: 1 2 3 4";
    let lab = Lab::start(&fixture);
    lab.run_with_a_kill(&fixture, recipe, lab.path("pc1/exam"));
}
