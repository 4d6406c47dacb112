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
