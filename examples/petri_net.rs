//! Supervises a Petri net with an unbounded place, which no finite automaton can model.
//!
//! A baker takes orders, which may pile up without limit, and has one oven. Loaves finish when they will, and the
//! shelf must never hold more than two.
//!
//! Run it with `cargo run --example petri_net --no-default-features`.

use llp_tower::supervisor::{Attitude, Supervisor, Vlp, Window};
use llp_tower::{Alphabet, Control, Event, Limits, Plant, Position};

/// Tokens in each place: orders, a free oven, loaves baking, loaves on the shelf.
type Marking = [u64; 4];

struct Transition {
    event: Event,
    takes: Marking,
    gives: Marking,
}

#[derive(Default)]
struct Net {
    alphabet: Alphabet,
    transitions: Vec<Transition>,
}

impl Net {
    fn with(mut self, name: &str, control: Control, takes: Marking, gives: Marking) -> Self {
        self.transitions.push(Transition { event: self.alphabet.add(name, control), takes, gives });
        self
    }
}

impl Plant for Net {
    type State = Marking;

    fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    fn start(&self) -> Marking {
        [0, 1, 0, 0]
    }

    fn successors(&self, marking: &Marking, mut visit: impl FnMut(Event, Marking)) {
        // The run ends when the shelf gives way, so nothing legal can follow that.
        for Transition { event, takes, gives } in self.transitions.iter().filter(|_| self.is_legal(marking)) {
            if marking.iter().zip(takes).all(|(has, takes)| has >= takes) {
                visit(*event, std::array::from_fn(|place| marking[place] - takes[place] + gives[place]));
            }
        }
    }

    fn is_legal(&self, &[.., shelf]: &Marking) -> bool {
        shelf <= 2
    }

    fn is_marked(&self, &[_, _, baking, _]: &Marking) -> bool {
        baking == 0
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let net = Net::default()
        .with("finish", Control::Uncontrollable, [0, 0, 1, 0], [0, 1, 0, 1])
        .with("bake", Control::Controllable, [1, 1, 0, 0], [0, 0, 1, 0])
        .with("order", Control::Controllable, [0, 0, 0, 0], [2, 0, 0, 0])
        .with("sell", Control::Controllable, [0, 0, 0, 1], [0, 0, 0, 0]);
    let window = Window::new(3).ok_or("not a window")?;
    let (mut supervisor, mut position) = (Vlp::default(), Position::start(&net));

    for tick in 0..16 {
        let decision = supervisor.decide(&net, &position, Attitude::Conservative, window, &Limits::default())?;
        // The supervisor only enables. This baker is keen to bake, and sells only now and then.
        let choice = if tick % 6 == 5 { decision.enabled.last() } else { decision.enabled.first() };
        let &event = choice.ok_or("nothing is enabled")?;
        let disabled: Vec<_> = decision.disabled.iter().map(|&event| net.alphabet.name(event)).collect();
        println!("{:?}  disabled {disabled:?}, taking {}", position.state(), net.alphabet.name(event));
        position = position.after(&net, event).ok_or("an enabled event is active")?;
    }
    Ok(())
}
