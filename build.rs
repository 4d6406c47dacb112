//! Gives the Windows program its icon and its manifest.

fn main() {
    println!("cargo::rerun-if-changed=assets/icon.ico");
    println!("cargo::rerun-if-changed=assets/windows.manifest");
    if std::env::var_os("CARGO_CFG_WINDOWS").is_none() {
        return;
    }
    let mut resources = winresource::WindowsResource::new();
    resources.set_icon("assets/icon.ico").set_manifest_file("assets/windows.manifest");
    if let Err(error) = resources.compile() {
        println!("cargo::warning=the program will have no icon, since the resource compiler failed: {error}");
    }
}
