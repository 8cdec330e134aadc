//! Installed tools work far from the checkout.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::fixture::{Fixture, Transcript, checkout};

const PACKAGES: [&str; 3] = ["route-solver", "route-judge", "route-datagen"];

/// Unoptimised and with one build folder, because these tests are about what gets packed.
fn cargo(fixture: &Fixture, arguments: &str) -> Command {
    let mut command = fixture.tool(env!("CARGO"));
    command.env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("install"));
    // A packed crate has no profile, and would otherwise build every dependency anew.
    command.env("CARGO_PROFILE_DEV_DEBUG", "false");
    command.args(arguments.split(' '));
    command
}

fn assert_tools_work(fixture: &Fixture) {
    let tool = |name: &str| fixture.tool(fixture.path("tools/bin").join(name));
    fs::remove_file(fixture.path("problem.toml")).unwrap();
    Transcript::of(tool("datagen").args(["init", "made"])).exits(0);
    let committed = fs::read_to_string(checkout("data/SHA256SUMS")).unwrap();
    assert_eq!(fixture.read("made/data/SHA256SUMS"), committed);
    let run = ["run", "--problem", "made", "submissions/accepted/hull.cpp"];
    Transcript::of(tool("judge").args(run)).exits(0).prints("100/100");
    Transcript::of(tool("solver").arg("made/data/samples/route1.in")).prints("94");
}

#[test]
#[ignore = "needs git and the crate registry"]
fn from_a_git_url() {
    let fixture = Fixture::new();
    let url = format!("file://{}", checkout("").display());
    Transcript::of(
        cargo(&fixture, "install --debug --locked --root tools --git").arg(url).args(PACKAGES),
    )
    .exits(0);
    assert_tools_work(&fixture);
}

#[test]
#[ignore = "needs the crate registry"]
fn from_the_packaged_crates() {
    let fixture = Fixture::new();
    let mut package = cargo(&fixture, "package --workspace --allow-dirty --no-verify --target-dir");
    Transcript::of(package.arg(fixture.path("built")).current_dir(checkout(""))).exits(0);
    let folder = |name: &str| format!("{name}-{}", env!("CARGO_PKG_VERSION"));
    for name in PACKAGES {
        let packed = format!("built/package/{}.crate", folder(name));
        Transcript::of(fixture.tool("tar").args(["xzf", &packed])).exits(0);
    }
    // The unpacked siblings stand in for the registry's copies.
    let patches = PACKAGES[..2].iter().map(|name| {
        format!("--config=patch.crates-io.{name}.path={:?}", fixture.path(&folder(name)))
    });
    for name in PACKAGES {
        let mut install = cargo(&fixture, "install --debug --locked --root tools --path");
        Transcript::of(install.arg(folder(name)).args(patches.clone())).exits(0);
    }
    assert_tools_work(&fixture);
}
