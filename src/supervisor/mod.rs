//! The online algorithms. A supervisor only enables and disables events: it never chooses among them.
//!
//! Anything that supervises a run is a [`Supervise`]: [`Lookahead`], [`StateLookahead`], [`VlpPo`], or your own. The
//! algorithms behind them can also be asked about any position, through [`Supervisor`].
//!
//! | type | in the paper | use it to |
//! |---|---|---|
//! | [`Vlp`] | Algorithm 3, with a record for each state | get answers: it equals `Tree`, and is fast |
//! | [`Tree`] | Algorithm 1 | read beside the paper |
//! | [`Recursive`] | Algorithm 2 | see what reusing the last tree saves |
//! | [`VlpS`] | Algorithms 4 and 5 | recognise cycles; unbounded, it is the offline supervisor |
//! | [`VlpPo`] | VLP-PO | keep a partly observed plant safe |

mod agents;
mod algorithm;
mod decision;
mod evidence;
mod lookahead;
mod needs;
mod oracle;
mod records;
mod recursive;
pub(crate) mod safety;
mod state_lookahead;
mod supervise;
mod terms;
pub(crate) mod tree;
mod vlp;
mod vlp_po;
mod vlp_s;

pub use algorithm::Supervisor;
pub use decision::{ControlError, Decision, Subject};
pub use evidence::{Evidence, Reason};
pub use lookahead::Lookahead;
pub(crate) use oracle::{Oracle, Turn};
pub use recursive::Recursive;
pub use state_lookahead::StateLookahead;
pub use supervise::Supervise;
pub use terms::{Attitude, BadWindow, Cost, Window};
pub use tree::Tree;
pub use vlp::Vlp;
pub(crate) use vlp_po::Outset;
pub use vlp_po::VlpPo;
pub use vlp_s::VlpS;
