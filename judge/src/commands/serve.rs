//! `judge serve`: a whole exam from the browser.

use std::net::{IpAddr, Ipv4Addr, SocketAddr, TcpListener, UdpSocket};
use std::path::PathBuf;

use anyhow::{Context, Result};

use super::choices::Shared;
use crate::console::{Finish, Jobs, print, show, tell};
use crate::serve::{Server, serve_for_ever};

const EXAMPLES: &str = "\
Examples:
  judge serve exam                          (for this machine alone)
  judge serve exam --listen 0.0.0.0:8000    (for the whole lab)

The first line is the coach's address: keep it to yourself. Ctrl-C stops the server, and the same
command carries on where it stopped.";

/// Run a whole exam from the browser: hand it out, collect, judge, appeal and correct
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Serve {
    /// The exam's folder: a new or empty one, or one with a contest.toml
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Where to listen; 0.0.0.0 lets other machines in
    #[arg(long, value_name = "ADDRESS:PORT", default_value = "127.0.0.1:8000")]
    listen: SocketAddr,
    #[command(flatten)]
    jobs: Jobs,
    /// It exists only to be refused with the reason.
    #[arg(long, hide = true)]
    no_sandbox: bool,
}

impl Serve {
    pub fn execute(self, shared: &Shared) -> Result<Finish> {
        require!(
            !self.no_sandbox,
            "--no-sandbox is refused here, because any pupil could then read the tests",
            "这里不能使用 --no-sandbox，否则任何选手都能读取测试数据"
        );
        require!(
            shared.problem.is_empty(),
            "leave out --problem; upload the tasks in the browser, or list them in contest.toml",
            "请去掉 --problem；题目可以在浏览器中上传，或写在 contest.toml 中"
        );
        let listener = TcpListener::bind(self.listen).with_context(|| {
            message!(
                "cannot listen on {}; choose another with --listen",
                "无法监听 {}；请用 --listen 换一个地址或端口",
                self.listen
            )
        })?;
        let mut address = listener.local_addr()?;
        if address.ip().is_unspecified() {
            address.set_ip(own_address());
        }
        let url = format!("http://{address}/");
        let server = Server::open(&self.folder, url.clone(), self.jobs.count()?)?;
        server.load();

        print(&format!("{url}coach/enter?token={}", server.coach_token()))?;
        show(&message!("pupils open {url}", "选手请打开 {url}"))?;
        tell(&message!(
            "the first address is the coach's; show it to nobody",
            "第一个网址供教练使用，请勿泄露"
        ));
        if address.ip().is_loopback() {
            tell(&message!(
                "only this machine can reach these addresses; for a lab, add --listen 0.0.0.0:8000",
                "只有本机能访问这些网址；在机房使用时请加上 --listen 0.0.0.0:8000"
            ));
        }
        serve_for_ever(server, listener).map(|()| Finish::Clean)
    }
}

/// This machine's address in the lab. A lab without the internet may have no default route, so each network
/// in the kernel's table is tried. Connecting a UDP socket sends nothing: it only chooses the sender's address.
fn own_address() -> IpAddr {
    let table = std::fs::read_to_string("/proc/net/route").unwrap_or_default();
    let address_in = |column: &str| u32::from_str_radix(column, 16).ok().map(u32::to_ne_bytes);
    for line in table.lines().skip(1) {
        let columns: Vec<_> = line.split_whitespace().skip(1).take(2).map(address_in).collect();
        let [Some(network), Some(gateway)] = columns[..] else { continue };
        let neighbour = Ipv4Addr::from(if gateway == [0; 4] { network } else { gateway });
        let sender = UdpSocket::bind((Ipv4Addr::UNSPECIFIED, 0)).and_then(|socket| {
            socket.set_broadcast(true)?;
            socket.connect((neighbour, 9))?;
            socket.local_addr()
        });
        if let Some(sender) = sender.ok().filter(|sender| !sender.ip().is_loopback()) {
            return sender.ip();
        }
    }
    Ipv4Addr::LOCALHOST.into()
}
