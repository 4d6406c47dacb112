//! The manual's worked example gives what it says.

use super::command;

const PAGE: &str = include_str!("../../docs/checking.md");

fn blocks(language: &str) -> Vec<&'static str> {
    PAGE.split("```").filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n')).collect()
}

#[test]
fn the_cell_goes_from_its_model_to_its_guards() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in ["cell.cif", "mine.cif"].into_iter().zip(blocks("cif")) {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let session = blocks("console").concat();
    let steps = Vec::from_iter(session.split("$ llp-tower ").filter_map(|step| step.split_once('\n')));
    assert_eq!(steps.len(), 5);
    for (line, expected) in steps {
        let output = command(line.split(' ')).current_dir(folder.path()).output().unwrap();
        let (out, mut shown) = (String::from_utf8(output.stdout).unwrap(), expected.split("…\n"));
        assert!(output.status.success() && output.stderr.is_empty(), "{line}");
        assert!(shown.all(|part| out.contains(part)) && !expected.is_empty(), "{line}\n{out}");
    }
}

#[cfg(feature = "gui")]
#[test]
fn three_commands_give_the_table_the_plot_and_the_tree() {
    let folder = tempfile::tempdir().unwrap();
    let page = include_str!("../../docs/experiments.md");
    for line in page.split("```sh\n").nth(1).unwrap().lines().take_while(|line| *line != "```") {
        let (line, redirected) = line.split_once(" > ").map_or((line, None), |(line, file)| (line, Some(file)));
        let words = shlex::split(line).unwrap();
        let output = command(words[1..].iter().map(String::as_str)).current_dir(folder.path()).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{line}");
        redirected.inspect(|file| std::fs::write(folder.path().join(file), output.stdout).unwrap());
    }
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
