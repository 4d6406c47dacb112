//! The flags that say how much work a command may do, and by which engine.

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::base::Engine;

#[derive(Args)]
#[command(about = None, long_about = None)]
pub struct BudgetArgs {
    /// Give up after this many states or tree nodes [default: the algorithm's own]
    #[arg(long, value_name = "STATES", value_parser = clap::value_parser!(u64).range(1..))]
    pub budget: Option<u64>,
    /// What finds exact answers: a search of single states, or decision diagrams. It is for tests and benchmarks
    #[arg(long, value_parser = engines(), default_value = "auto")]
    pub engine: Engine,
}

fn engines() -> impl TypedValueParser<Value = Engine> {
    PossibleValuesParser::new(["auto", "explicit", "symbolic"]).map(|name| match name.as_str() {
        "explicit" => Engine::Explicit,
        "symbolic" => Engine::Symbolic,
        _ => Engine::Auto,
    })
}
