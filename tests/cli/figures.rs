//! `figure`, and the plots of `sweep`.

use super::{file, run};

#[test]
fn the_ending_chooses_the_format_of_a_figure_and_of_a_plot() {
    let folder = tempfile::tempdir().unwrap();
    for command in
        ["figure busy --show plant --out", "sweep busy --windows 1..2 --ticks 20 --measure breaches,reward --plot"]
    {
        for (name, start) in [("a.svg", &b"<svg"[..]), ("a.PNG", b"\x89PNG"), ("a.tex", b"\\documentclass")] {
            let path = folder.path().join(name);
            let outcome = run(&format!("{command} {}", path.display()));
            assert!(outcome.code == Some(0) && outcome.err.is_empty(), "{}", outcome.err);
            assert!(std::fs::read(path).unwrap().starts_with(start), "{command} {name}");
        }
    }
}

#[test]
fn what_can_t_be_drawn_is_refused_and_leaves_the_file_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    let path = file(&folder, "kept.svg", "mine");
    for (flags, cause) in [
        ("--show algorithm-1 --window 38", "the window can be at most"),
        ("--show reasoning", "plain lookahead"),
        ("--explain alpha", "can happen here"),
        ("--trace alpha", "alpha"),
    ] {
        let outcome = run(&format!("figure modified {flags} --out {path}"));
        assert!(outcome.code == Some(2) && outcome.err.contains(cause), "{flags}: {}", outcome.err);
    }
    assert_eq!(std::fs::read_to_string(path).unwrap(), "mine");
}

#[test]
fn names_stay_text_in_svg_and_in_tex() {
    let folder = tempfile::tempdir().unwrap();
    let model = include_str!("../samples/kettle.xml").replace("\"on\"", r#""&lt;b&gt;\input{x}%$^^M""#);
    let model = file(&folder, "kettle.xml", &model);
    for show in ["plant", "tree", "algorithm-1"] {
        let drawn = |name: &str| {
            let path = folder.path().join(name);
            assert_eq!(run(&format!("figure {model} --window 2 --show {show} --out {}", path.display())).code, Some(0));
            std::fs::read_to_string(path).unwrap()
        };
        let (svg, tex) = (drawn("a.svg"), drawn("a.tex"));
        assert!(svg.contains("&lt;b&gt;") && !svg.contains("<b>"), "{show}");
        assert!(
            tex.contains(r"\texttt{\symbol{92}}input") && !tex.contains(r"\input") && !tex.contains("^^"),
            "{show}"
        );
    }
}
