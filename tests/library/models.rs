//! Problems from text, from automata and from nets.

use llp_tower::automata::{Automaton, Modular, Role, Variable};
use llp_tower::problem::{Algorithm, LoadError, Model, PetriNet, Problem, Request, SupervisorSettings};
use llp_tower::{Control, Limits, Plant};

use crate::disabled;

fn supervisor_size(problem: &Problem) -> (u64, u64) {
    let size = problem.analyze(&Limits::default()).unwrap().supervisor;
    (size.states, size.transitions)
}

fn counter() -> Automaton {
    Automaton::new("counter", Role::Plant)
        .event("up", Control::Controllable)
        .guarded_transition("on", "up", "on", "", "n += 1")
        .guarded_transition("on", "down", "on", "n > 0", "n -= 1")
        .initial("on")
        .marked("on")
}

#[test]
fn automata_with_variables_are_built_in_code_and_read_back() {
    let model = Model::of_automata([counter()]).variable(Variable::integer("n", 0..=9).initial(1).marked("n == 0"));
    let problem = Problem::from_model(model.constant("limit", 2).forbidden("n > limit")).unwrap();
    assert_eq!(supervisor_size(&problem), (3, 4));

    let [read] = &problem.automata()[..] else { panic!("there is one automaton") };
    let transitions = Vec::from_iter(read.transitions().map(|t| (t.event, t.guard, t.actions)));
    assert_eq!(transitions, [("up", "", "n += 1"), ("down", "n > 0", "n -= 1")]);
    assert!(read.states().all(|state| state.name == "on" && state.is_initial && state.is_marked));
    assert_eq!(Vec::from_iter(read.events().map(|event| event.control)), [Some(Control::Controllable), None]);

    let undeclared = Problem::from_model(Model::of_automata([counter()])).unwrap_err();
    assert!(matches!(&undeclared, LoadError::Model(cause) if cause.contains("`n` is not known")), "{undeclared}");
    assert!(Problem::from_model(Model::default()).is_err());
}

#[test]
fn a_net_is_built_in_code() {
    let net = PetriNet::default()
        .place("idle", 3)
        .place("busy", 0)
        .transition("start", &[("idle", 1)], &[("busy", 1)])
        .transition("finish", &[("busy", 1)], &[("idle", 1)]);
    let model = Model::of_net(net).control("finish", Control::Uncontrollable).forbidden("busy > 1");
    let mut problem = Problem::from_model(model).unwrap();
    assert_eq!(supervisor_size(&problem), (2, 2));
    problem.set_trace("start").unwrap();
    assert_eq!(disabled(&problem, &mut problem.run(&Limits::default()).unwrap()), ["start"]);
}

#[test]
fn a_product_keeps_its_components_and_the_flags_set_on_it() {
    let lamp = Automaton::new("lamp", Role::Plant).transition("off", "switch", "on").initial("off").marked("off");
    let mut product = Modular::new([lamp]).unwrap();
    product.set_control(product.alphabet().find("switch").unwrap(), Control::Controllable);
    let problem = Problem::new(product);
    assert_eq!(supervisor_size(&problem), (1, 0));
    assert_eq!(problem.automata()[0].events().next().unwrap().control, Some(Control::Controllable));
}

#[test]
fn text_in_memory_opens_in_any_format_and_its_errors_name_it() {
    let from_ron = Problem::from_text("pair", r#"(automata: [(name: "A", transitions: [("0", "a", "1")])])"#).unwrap();
    assert_eq!(supervisor_size(&from_ron), (2, 1));
    let mut request = Request::default()
        .with_content("p", "1\n\nx\t1\t1\na\tx\tc\to\n")
        .with_content("s.fsm", "2\n\n0\t1\t1\na\t1\tc\to\n\n1\t1\t0\n");
    (request.plants, request.specs) = (vec!["p".into()], vec!["s.fsm".into()]);
    assert_eq!(supervisor_size(&request.open().unwrap()), (2, 1));
    let error = Problem::from_text("notes", "(\n  windoe: 3)").unwrap_err().to_string();
    assert!(error.starts_with("notes, line 2"), "{error}");
}

#[test]
fn messages_from_the_library_name_no_flag() {
    let unmarked = Problem::from_text("u", r#"(automata: [(name: "A", marked: [], transitions: [("0", "a", "1")])])"#);
    let mut messages = unmarked.unwrap().warnings().to_vec();
    let mut request = Request::named("small-factory");
    request.controllable = vec!["nothing".to_owned()];
    let mut resized = Request::named("amended");
    resized.settings = vec!["nothing=1".to_owned()];
    let failing = [request, resized, Request::default(), Request::named("no-such-problem")];
    messages.extend(failing.map(|request| request.open().unwrap_err().to_string()));
    assert_eq!(messages.len(), 6);
    assert!(messages.iter().all(|message| !message.contains("--") && !message.contains("llp-tower")), "{messages:?}");
}

#[test]
fn typed_settings_reach_the_surveyed_supervisors() {
    let text =
        r#"(controllable: ["a", "b c"], automata: [(name: "A", transitions: [("0", "a", "0"), ("0", "b c", "0")])])"#;
    let mut problem = Problem::from_text("two", text).unwrap();
    problem.set_supervisor(&SupervisorSettings::new(Algorithm::Gu).with_forbidden_string(&["a", "b c"])).unwrap();
    problem.set_trace("a").unwrap();
    assert_eq!(disabled(&problem, &mut problem.run(&Limits::default()).unwrap()), ["b c"]);

    let sites = SupervisorSettings::new(Algorithm::Decentralised).with_site("North", &["a"], &["a"]);
    assert!(problem.set_supervisor(&sites).unwrap_err().to_string().contains("no site controls `b c`"));
    problem.set_supervisor(&sites.with_site("South", &[], &["b c"])).unwrap();
}
