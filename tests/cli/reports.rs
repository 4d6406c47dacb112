//! Faults that other tools' users have reported, tried on ours.

use super::{answer, file, run, supervisor_size};

const FOLDER: &str = "tests/faults/reports";

#[test]
fn an_edge_of_an_event_that_another_component_stops_is_not_worked_out() {
    assert_eq!(supervisor_size(&format!("{FOLDER}/guard-elsewhere.wmod")), [13, 18]);
    let folder = tempfile::tempdir().unwrap();
    let dealer = r#"(name: "Dealer", transitions: [("0", "deal", "0", "6 / n > 0", "n -= 1")])"#;
    let table = |role: &str, guard: &str| {
        format!(r#"(name: "Table", role: {role}, transitions: [("0", "deal", "0", "{guard}")])"#)
    };
    let problem = |first: &str, second: &str| {
        let variables = r#"controllable: ["deal"], variables: [(name: "n", range: (0, 2), initial: 2)]"#;
        file(&folder, "deal.ron", &format!("({variables}, automata: [{first}, {second}])"))
    };
    for role in ["plant", "spec"] {
        assert_eq!(supervisor_size(&problem(dealer, &table(role, "n > 0"))), [3, 2], "{role}");
        assert_eq!(supervisor_size(&problem(&table(role, "n > 0"), dealer)), [3, 2], "{role}");
    }
    assert!(run(&format!("analyze {}", problem(dealer, &table("plant", "n >= 0")))).err.contains("division by zero"));
}

#[test]
fn a_constant_can_stand_for_a_named_value() {
    assert_eq!(supervisor_size(&format!("{FOLDER}/constant-names-value.wmod")), [2, 2]);
}

#[test]
fn a_plant_that_blocks_by_itself_is_not_blamed_on_a_requirement() {
    let cause = |problem: &str| {
        let said = run(&format!("analyze {problem}")).out;
        said.lines().find(|line| line.starts_with("K↑")).unwrap().to_owned()
    };
    let said = cause(&format!("{FOLDER}/empty-blames-spec.ron"));
    assert!(
        said.contains("no marked state can be reached") && said.contains("`Lamp`") && !said.contains("Lock"),
        "{said}"
    );

    // Each component can reach its marked state alone, but the two can't together.
    let folder = tempfile::tempdir().unwrap();
    let with = |second: &str| {
        let first = r#"(name: "A", marked: ["2"], transitions: [("0", "a", "1"), ("1", "b", "2")])"#;
        let second = format!(r#"(name: "B", marked: ["2"], transitions: [{second}, ("0", "c", "0")])"#);
        let lock = r#"(name: "Lock", role: spec, events: ["a", "c"], states: ["on"], transitions: [])"#;
        cause(&file(
            &folder,
            "two.ron",
            &format!(r#"(controllable: ["a", "b", "c"], automata: [{first}, {second}, {lock}])"#),
        ))
    };
    let said = with(r#"("0", "b", "1"), ("1", "a", "2")"#);
    assert!(said.contains("the plant blocks by itself") && !said.contains("Lock"), "{said}");
    assert!(with(r#"("0", "a", "1"), ("1", "b", "2")"#).contains("Lock"));
}

#[test]
fn two_states_with_one_name_are_warned_of() {
    let warnings = run(&format!("analyze --plant {FOLDER}/twin-states.xmd")).err;
    assert!(warnings.contains("two states of `twin-states` are called `hot`"), "{warnings}");
}

#[test]
fn a_line_says_why_it_has_departures_that_play_no_part() {
    let answer = answer("decide original --trace ~rho1·rho1·~rho1·alpha·rho1·~rho1 --explain");
    let beta = answer["explanations"].as_array().unwrap().iter().find(|why| why["event"] == "beta").unwrap();
    assert_eq!(beta["line"], serde_json::json!(["beta", "~delta1", "rho1"]));
    let aside = beta["aside"].as_str().unwrap();
    assert!(
        aside.starts_with("No move is forced while another notification can come") && aside.ends_with(": β₁ ρ¹₃"),
        "{aside}"
    );
    assert!(answer["explanations"][0]["aside"].as_str().unwrap().ends_with("follows: ρ¹₃"));
    assert!(!run("decide small-factory --trace start1·finish1 --explain").out.contains("No move is forced"));
}
