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

pub use crate::base::{Attitude, BadWindow, Cost, Window};
pub use crate::supervisors::{
    ControlError, Decision, Evidence, Lookahead, Reason, Recursive, StateLookahead, Subject, Supervise, Supervisor,
    Tree, Vlp, VlpPo, VlpS,
};

/// What a supervisor can show of its reasoning, through [`Supervise::picture`].
pub mod picture {
    pub use crate::supervisors::picture::{
        Beyond, Estimate, EstimatePicture, GraphPicture, MoveFate, Picture, PictureEdge, PictureNode,
    };
}
