//! Every default budget and memory cap, in one table. `docs/performance.md` lists the ones that users meet.
//!
//! A budget counts the states that one search may examine, unless its comment gives another unit. A caller's own
//! [`Limits`](crate::Limits) replace it. Limits on the size of a file are with the reader of that file.

use crate::platform::HOST;

// Decisions.

/// Nodes of a lookahead tree that is built whole, as Algorithms 1 and 2 do.
pub const TREE_NODES: u64 = 5_000_000;
/// One decision of VLP with a bounded window.
pub const VLP_DECISION: u64 = 10_000_000;
/// One decision of VLP with no window. It is small because an endless loop uses all of it on every decision.
pub const VLP_UNBOUNDED_DECISION: u64 = 500_000;
/// One decision of `ell`, `rll`, `gu` or `black-box`.
pub const SURVEY_DECISION: u64 = 2_000_000;
/// The different subtrees that `black-box` may keep over a whole run.
pub const LEARNT_TREES: u64 = 5_000_000;
/// One update of the set of states that a partly observed plant may be in.
pub const STATE_ESTIMATE: u64 = 2_000_000;
/// The learning dispatcher's search for a way to a move that it has never made.
pub const WAY_TO_A_TRIAL: usize = 500;

// Whole plants.

/// Writing out a plant's state graph, for an analysis or for VLP-S.
pub const STATE_GRAPH: u64 = 20_000_000;
/// The state graph of automata or of a plant given as code. Their states are larger than the airspace's and have more
/// transitions, so with the full budget a refusal would be slow.
pub const AUTOMATA_STATE_GRAPH: u64 = 4_000_000;
/// The state graph of a drawn airspace, whose states are on the heap.
pub const DRAWN_STATE_GRAPH: u64 = 8_000_000;
/// The state graph of a Petri net, whose states are larger still.
pub const NET_STATE_GRAPH: u64 = 2_000_000;
/// The bytes that a state graph's states may take for each state of its budget, and the fewest in all.
pub const BYTES_PER_STATE: u64 = 250;
pub const FEWEST_STATE_BYTES: u64 = 1_000_000_000;
/// What decision diagrams may take for each state of an exact search's budget: steps for each figure, and nodes at once.
pub const DIAGRAM_STEPS_PER_STATE: u64 = 64;
pub const DIAGRAM_NODES_PER_STATE: u64 = 4;
/// The two engines take turns. First the explicit search may try so many events, which takes a few milliseconds.
pub const FIRST_EXPLICIT_TRIES: u64 = 100_000;
/// Then come the diagrams. Where they suit a plant, their work grows about as the square of the bits of a state.
pub const FIRST_STEPS_PER_SQUARE_BIT: u64 = 200;
pub const FEWEST_FIRST_STEPS: u64 = 60_000;
/// The second turn of each. The third has the whole budget.
pub const SECOND_EXPLICIT_STATES: u64 = 150_000;
/// With variables or conditions a state takes several times as long, and there are seldom few enough.
pub const SECOND_EXPLICIT_STATES_WITH_DATA: u64 = 20_000;
pub const SECOND_DIAGRAM_STEPS: u64 = 6_000_000;
/// An exact search that is known to need more than its budget, unless it finds that there is no supervisor.
pub const HOPELESS_SEARCH: u64 = 500;
/// Each search for guards, or about a requirement, that nobody has asked for.
pub const UNASKED_DIAGNOSIS: u64 = 100_000;
/// An export, which writes every state out by name.
pub const EXPORT: u64 = 1_000_000;
/// States that the paper's measures may explore past an illegal event. A plant can be infinite where its legal part is not.
pub const BEYOND_LEGAL_STATES: u64 = 1_000_000;
/// Pairs of a state and an estimate, in the checks for co-observability and for fault tolerance.
pub const OBSERVER_CHECK: u64 = 200_000;
/// The search for a state that `ell` warns of, in which the specification is marked and the plant is not.
pub const ELL_MARKING_CHECK: usize = 20_000;
/// The search for a forced breach, which rules out most candidate repairs without writing them out.
pub const REPAIR_QUICK_CHECK: u64 = 300_000;

// Explanations.

/// The search for the line behind a verdict of the offline supervisor on automata.
pub const OFFLINE_LINE: u64 = 300_000;
/// The events of a line that is looking for its loop.
pub const LONGEST_LINE: usize = 10_000;
/// How far the search for a line goes on looking for a breach after it has found a livelock.
pub const BREACH_BEHIND_A_LIVELOCK: usize = 100_000;
/// The check that a loss is a breach whichever moves are made, and never a dead end instead, or the reverse.
pub const ONE_KIND_OF_FAILURE: u64 = 300_000;
/// The analysis of a plant without its requirements, which shows whether they are why it has no supervisor.
pub const PLANT_ALONE: u64 = 300_000;
/// The search for a trace that leads to a model error.
pub const TRACE_TO_MODEL_ERROR: usize = 2_000_000;
/// Counting one subtree again from its own root.
pub const SUBTREE_COUNT: usize = 3_000;
/// Futures followed for the exact risk of a breach, and then again the work of sampling runs if that was too few.
pub const RISK: u64 = 2_000_000;
/// Futures held at once for the exact risk, where each needs its own copy of the supervisor or of what has been learnt.
pub const FORKED_FUTURES: usize = 2_000;

// Exercises.

/// The search for a shortest trace to an error, which gives a level its par.
pub const WAY_TO_AN_ERROR: u64 = 600_000;
/// Each search about one candidate for “Another like this”, and that candidate's own search for an error.
pub const ANOTHER_QUESTION: u64 = 50_000;
pub const ANOTHER_WAY_TO_AN_ERROR: u64 = 3_000;

// Work that nobody asked for, which must never keep the user waiting.

/// The analysis of an airspace that starts because its tab or the editor was opened.
pub const UNASKED_AIRSPACE_ANALYSIS: u64 = 4_000_000;
/// The risk that is shown beside an error.
pub const UNASKED_RISK: u64 = 150_000;
/// Each decision of a sweep that starts because its tab was opened.
pub const UNASKED_SWEEP_DECISION: u64 = 50_000;
/// Each decision of the ticks that a lesson's page plays before it is shown.
pub const LESSON_DECISION: u64 = 20_000;
/// The first picture of the whole tree, which each tick waits for.
pub const WINDOW_FIRST_PICTURE: u64 = 150_000;
/// Each of the searches behind the tree's labels and the costs at each N.
pub const WINDOW_LABELS: u64 = 2_000_000;
/// The look past the horizon that comes before that picture. A dearer one comes after it.
pub const WINDOW_FIRST_LOOK: u64 = 5_000;
/// Transitions that are followed to count the futures in the first picture's fans, and then in those of one that stays.
pub const WINDOW_FIRST_FANS: usize = 60_000;
pub const WINDOW_FANS: usize = 1_500_000;
/// Counting the nodes of a small tree, which is done before it is drawn.
pub const WINDOW_FIRST_COUNT: usize = 3_000;
/// Counting the tree's nodes, before the count becomes a lower bound.
pub const WINDOW_COUNT: usize = 300_000;
/// Each algorithm's decision from scratch, in the Compare tab.
pub const WINDOW_COMPARISON: u64 = 500_000;

// Memory that only saves time. What is dropped at a cap is worked out again, so no answer changes.

/// Bytes of VLP's records.
pub const RECORD_BYTES: usize = 40 << 20;
/// Bytes of VLP's records in a run with no window on the screen. Such a run revisits few states, so it loses little.
pub const LONG_RUN_RECORD_BYTES: usize = 20 << 20;
/// Bytes of VLP's records in a supervisor that is built for one question.
pub const SHORT_LIVED_RECORD_BYTES: usize = 16 << 20;
/// Bytes that a planning dispatcher keeps from one choice to the next. A page has less memory to spare.
pub const PLANNER_BYTES: usize = if HOST.has_little_memory { 40 << 20 } else { 400 << 20 };
/// States that the offline supervisor keeps of what it has explored on demand.
pub const ON_DEMAND_STATES: usize = 2_000_000;
