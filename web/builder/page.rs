//! `cargo page [--quick]`: builds the web page into `target/web`. `--quick` skips most optimisation.
//!
//! `PAGE_CARGO` names a program to compile with instead of cargo.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, bail, ensure};

const TARGET: &str = "wasm32-unknown-unknown";
const STATIC_FILES: [&str; 8] = [
    "web/loading.js",
    "web/main.js",
    "web/browser.js",
    "web/drawings.js",
    "web/status.js",
    "web/tasks.js",
    "web/style.css",
    "assets/icon.svg",
];

fn main() -> Result<()> {
    let profile = match &env::args().skip(1).collect::<Vec<_>>()[..] {
        [] => "page",
        [flag] if flag == "--quick" => "quick-page",
        _ => bail!("usage: cargo page [--quick]"),
    };
    env::set_current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../.."))?;
    // A folder for each profile, so that a quick build never waits for a full one.
    let builds = Path::new("target").join(format!("wasm-{profile}"));
    let cargo = env::var_os("PAGE_CARGO").unwrap_or_else(|| env!("CARGO").into());
    let mut build = Command::new(cargo);
    build.args(["build", "--target", TARGET, "--locked", "--profile", profile, "--target-dir"]).arg(&builds);
    ensure!(build.status()?.success(), "the build failed. It needs `rustup target add {TARGET}`");

    let page = Path::new("target/web");
    wasm_bindgen_cli_support::Bindgen::new()
        .input_path(builds.join(TARGET).join(profile).join("llp-tower.wasm"))
        .web(true)?
        .typescript(false)
        .remove_name_section(profile == "page")
        .remove_producers_section(true)
        .generate(page)?;
    for file in STATIC_FILES.map(Path::new) {
        fs::copy(file, page.join(file.file_name().context("a file has a name")?))?;
    }
    // A host that compresses the module does not say how long it is, and the progress bar needs that.
    let bytes = fs::metadata(page.join("llp-tower_bg.wasm"))?.len().to_string();
    fs::write(page.join("index.html"), fs::read_to_string("web/index.html")?.replace("MODULE_BYTES", &bytes))?;
    println!("The page is in {}.", page.display());
    Ok(())
}
