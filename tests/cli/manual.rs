//! The manual's links lead somewhere, its paths exist, and its commands give what it says.

use std::path::{Path, PathBuf};

use super::command;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn pages() -> Vec<(PathBuf, String)> {
    let docs = std::fs::read_dir(Path::new(ROOT).join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let paths = docs.chain([Path::new(ROOT).join("README.md")]);
    paths.map(|path| (path.clone(), std::fs::read_to_string(path).unwrap().replace('\r', ""))).collect()
}

/// The text outside the blocks of code.
fn prose(page: &str) -> String {
    page.split("```").step_by(2).collect()
}

fn has_the_heading(page: &str, anchor: &str) -> bool {
    let slug = |title: &str| {
        let kept = title.trim().to_lowercase().replace(|c: char| !c.is_alphanumeric() && !" -_".contains(c), "");
        kept.replace(' ', "-")
    };
    prose(page).lines().filter(|line| line.starts_with('#')).any(|line| slug(line.trim_start_matches('#')) == anchor)
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let mut links = 0;
    for (path, page) in pages() {
        for link in prose(&page)
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split(')').next())
            .filter(|link| !link.contains("://"))
        {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            assert!(target.exists(), "{}: {link}", path.display());
            assert!(
                anchor.is_empty() || has_the_heading(&std::fs::read_to_string(target).unwrap(), anchor),
                "{}: {link}",
                path.display()
            );
            links += 1;
        }
    }
    assert!(links > 100, "{links}");
}

fn add_paths(folder: &Path, paths: &mut Vec<PathBuf>) {
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() && !["target", ".git", "node_modules"].iter().any(|name| path.ends_with(name)) {
            add_paths(&path, paths);
        }
        paths.push(path);
    }
}

#[test]
fn every_path_exists_and_every_link_to_a_problem_opens() {
    const FOLDERS: [&str; 9] =
        ["src/", "tests/", "scenarios/", "docs/", ".ci/", "benches/", "examples/", "web/", "python/"];
    let (mut paths, mut checked) = (Vec::new(), [0, 0]);
    add_paths(Path::new(ROOT), &mut paths);
    for (page, text) in pages() {
        for word in prose(&text).split('`').skip(1).step_by(2).flat_map(str::split_whitespace) {
            // The pages on the code name a file from whichever folder they are speaking of.
            if word.ends_with(".rs") || FOLDERS.iter().any(|folder| word.starts_with(folder)) {
                assert!(paths.iter().any(|path| path.ends_with(word)), "{}: {word}", page.display());
                checked[0] += 1;
            } else if word
                .strip_prefix('#')
                .is_some_and(|name| name.starts_with(char::is_lowercase) && !name.starts_with("v1"))
            {
                assert!(llp_tower::problem::Request::named(word).open().is_ok(), "{}: {word}", page.display());
                checked[1] += 1;
            }
        }
    }
    assert!(checked[0] > 80 && checked[1] > 3, "{checked:?}");
}

/// Runs one line of a page in `folder`. `expected` is what the page shows of the output, with `…` for what it leaves out.
fn follow(line: &str, expected: &str, folder: &Path) {
    let (call, redirected) = line.split_once(" > ").map_or((line, None), |(call, file)| (call, Some(file)));
    let in_the_project = |word: String| if word.starts_with("tests/") { format!("{ROOT}/{word}") } else { word };
    let words = Vec::from_iter(shlex::split(call).unwrap().into_iter().map(in_the_project));
    let is_a_command = |word: &String| command(["help", word]).output().unwrap().status.success();
    let opens_the_window = !words.first().is_some_and(is_a_command);
    let draws = words.iter().any(|word| ["figure", "--plot"].contains(&word.as_str()));
    // Only on Linux can the window be denied its display.
    if (opens_the_window && !cfg!(target_os = "linux")) || (draws && !cfg!(feature = "gui")) {
        return;
    }
    let mut command = command(words.iter().map(String::as_str));
    command
        .current_dir(folder)
        .env("HOME", folder)
        .env_remove("DISPLAY")
        .env_remove("WAYLAND_DISPLAY")
        .env_remove("WAYLAND_SOCKET");
    let output = command.output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    if opens_the_window {
        return assert!(err.contains("can't open the window") && !err.contains("warning"), "{line}\n{err}");
    }
    assert!(output.status.success() && err.is_empty(), "{line}\n{err}");
    let mut rest = out.as_str();
    for part in expected.split('…').map(|part| part.trim_start_matches('\n')) {
        rest = rest.split_once(part).unwrap_or_else(|| panic!("{line}\nlacks: {part}\n{out}")).1;
    }
    redirected.inspect(|file| std::fs::write(folder.join(file), &out).unwrap());
}

/// Does what a page says, in order: saves each block that it names a file for, and runs each command. Returns how many
/// commands there were.
fn follow_the_page(page: &str, folder: &Path) -> usize {
    let (parts, mut commands) = (Vec::from_iter(page.split("```")), 0);
    for (before, block) in parts.iter().step_by(2).zip(parts.iter().skip(1).step_by(2)) {
        let (language, body) = block.split_once('\n').unwrap();
        let file =
            before.trim_end().strip_suffix("`:").and_then(|text| text.rsplit_once(" as `")).map(|(_, name)| name);
        file.inspect(|name| std::fs::write(folder.join(name), body).unwrap());
        let steps = match language {
            "console" => Vec::from_iter(body.split("$ llp-tower ").skip(1).filter_map(|step| step.split_once('\n'))),
            "sh" => body.lines().filter_map(|line| Some((line.strip_prefix("llp-tower")?, ""))).collect(),
            "ron" if body.starts_with('(') => {
                llp_tower::problem::Problem::from_text("page.ron", body).unwrap();
                Vec::new()
            }
            _ => Vec::new(),
        };
        steps.iter().for_each(|(line, expected)| follow(line, expected, folder));
        commands += steps.len();
    }
    commands
}

#[test]
fn every_command_gives_what_its_page_says() {
    let commands: usize =
        pages().iter().map(|(_, page)| follow_the_page(page, tempfile::tempdir().unwrap().path())).sum();
    assert!(commands > 25, "{commands}");
}

#[cfg(feature = "gui")]
#[test]
fn three_commands_give_the_table_the_plot_and_the_tree() {
    let folder = tempfile::tempdir().unwrap();
    follow_the_page(include_str!("../../docs/experiments.md"), folder.path());
    let count =
        |name: &str, part: &str| std::fs::read_to_string(folder.path().join(name)).unwrap().matches(part).count();
    assert_eq!(count("errors-table.tex", r"\pm"), 2 * 2 * 8 * 4, "loads, attitudes, windows and measures");
    assert_eq!(
        [r"\nextgroupplot", r"\addplot", "+-"].map(|part| count("errors-plot.tex", part)),
        [2, 2 * 4, 2 * 4 * 8]
    );
    assert_eq!(["Optimistic", "Conservative", "Deciding line"].map(|part| count("tree.tex", part)), [1; 3]);
}

#[test]
fn the_citation_is_of_this_version() {
    assert!(include_str!("../../CITATION.cff").contains(concat!("\nversion: ", env!("CARGO_PKG_VERSION"), "\n")));
}
