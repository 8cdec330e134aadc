//! Installed tools work far from the checkout.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::workshop::{Said, Workshop, checkout};

const PACKAGES: [&str; 3] = ["route-solver", "route-judge", "route-datagen"];

/// Unoptimised and with one build folder, because these tests are about what gets packed.
fn cargo(shop: &Workshop, arguments: &str) -> Command {
    let mut command = shop.tool(env!("CARGO"));
    command.env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("install"));
    command.args(arguments.split(' '));
    command
}

fn assert_tools_work(shop: &Workshop) {
    let tool = |name: &str| shop.tool(shop.path("tools/bin").join(name));
    fs::remove_file(shop.path("problem.toml")).unwrap();
    Said::by(tool("datagen").args(["init", "made"])).exits(0);
    let committed = fs::read_to_string(checkout("data/SHA256SUMS")).unwrap();
    assert_eq!(shop.read("made/data/SHA256SUMS"), committed);
    let run = ["run", "--problem", "made", "submissions/accepted/hull.cpp"];
    Said::by(tool("judge").args(run)).exits(0).prints("100/100");
    Said::by(tool("solver").arg("made/data/samples/route1.in")).prints("94");
}

#[test]
#[ignore = "needs git and the crate registry"]
fn from_a_git_url() {
    let shop = Workshop::new();
    let url = format!("file://{}", checkout("").display());
    Said::by(cargo(&shop, "install --debug --locked --root tools --git").arg(url).args(PACKAGES))
        .exits(0);
    assert_tools_work(&shop);
}

#[test]
#[ignore = "needs the crate registry"]
fn from_the_packaged_crates() {
    let shop = Workshop::new();
    let mut package = cargo(&shop, "package --workspace --allow-dirty --no-verify --target-dir");
    Said::by(package.arg(shop.path("built")).current_dir(checkout(""))).exits(0);
    let folder = |name: &str| format!("{name}-{}", env!("CARGO_PKG_VERSION"));
    for name in PACKAGES {
        let packed = format!("built/package/{}.crate", folder(name));
        Said::by(shop.tool("tar").args(["xzf", &packed])).exits(0);
    }
    // The unpacked siblings stand in for the registry's copies.
    let patches = PACKAGES[..2]
        .iter()
        .map(|name| format!("--config=patch.crates-io.{name}.path={:?}", shop.path(&folder(name))));
    for name in PACKAGES {
        let mut install = cargo(&shop, "install --debug --locked --root tools --path");
        Said::by(install.arg(folder(name)).args(patches.clone())).exits(0);
    }
    assert_tools_work(&shop);
}
