//! Records made for one plant must never answer for another.

use llp_tower::supervisor::{Attitude, Lookahead, Recursive, StateLookahead, Supervise, Supervisor, Vlp, VlpS, Window};
use llp_tower::{Alphabet, Control, Event, Limits, Plant, Position};

/// `go` starts a slide of two uncontrollable steps, which is illegal if it passes `limit`. It has the default revision.
struct Slide<'a> {
    alphabet: &'a Alphabet,
    limit: u8,
}

impl Plant for Slide<'_> {
    type State = u8;

    fn alphabet(&self) -> &Alphabet {
        self.alphabet
    }

    fn start(&self) -> u8 {
        0
    }

    fn successors(&self, &depth: &u8, mut visit: impl FnMut(Event, u8)) {
        if depth < 3 {
            visit(self.alphabet.find(if depth == 0 { "go" } else { "slip" }).unwrap(), depth + 1);
        }
    }

    fn is_legal(&self, &depth: &u8) -> bool {
        depth <= self.limit
    }

    fn is_marked(&self, _: &u8) -> bool {
        true
    }
}

fn alphabet() -> Alphabet {
    let mut alphabet = Alphabet::default();
    alphabet.add("go", Control::Controllable);
    alphabet.add("slip", Control::Uncontrollable);
    alphabet
}

const WINDOW: Window = Window::new(6).unwrap();

#[test]
fn one_algorithm_answers_for_each_of_several_plants_with_the_default_revision() {
    let alphabet = &alphabet();
    let algorithms: [(Box<dyn Supervisor<Slide>>, Window); 4] = [
        (Box::new(Vlp::default()), WINDOW),
        (Box::new(Recursive::default()), WINDOW),
        (Box::new(VlpS::default()), WINDOW),
        (Box::new(VlpS::default()), Window::UNBOUNDED),
    ];
    for (mut algorithm, window) in algorithms {
        for limit in [3, 2, 3] {
            let plant = Slide { alphabet, limit };
            let decision =
                algorithm.decide(&plant, &Position::start(&plant), Attitude::Optimistic, window, &Limits::default());
            assert_eq!(decision.unwrap().enabled.len(), usize::from(limit == 3));
        }
    }
}

#[test]
fn a_supervisor_keeps_its_records_along_a_run_and_drops_them_for_another_plant() {
    let (alphabet, limits) = (&alphabet(), &Limits::default());
    let (safe, steep) = (Slide { alphabet, limit: 3 }, Slide { alphabet, limit: 2 });
    let supervisors: [Box<dyn Supervise<Slide>>; 2] = [
        Box::new(Lookahead::new(&safe, Attitude::Optimistic, WINDOW)),
        Box::new(StateLookahead::new(&safe, Attitude::Optimistic, Window::UNBOUNDED)),
    ];
    for mut supervisor in supervisors {
        assert_eq!(supervisor.decide(&safe, limits).unwrap().enabled.len(), 1);
        assert_eq!(supervisor.decide(&safe, limits).unwrap().work.examined, 0);
        supervisor.reset(&steep);
        assert_eq!(supervisor.decide(&steep, limits).unwrap().enabled.len(), 0);
    }
}
