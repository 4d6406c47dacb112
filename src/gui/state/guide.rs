//! The four things that a newcomer is prompted to try, and which of them have been.

use std::collections::BTreeSet;

use super::message::Message;
use crate::gui::background::results::Fix;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Task {
    SendAnEvent,
    SlideTheWindow,
    FlipTheAttitude,
    OpenAnError,
}

impl Task {
    pub const ALL: [Self; 4] = [Self::SendAnEvent, Self::SlideTheWindow, Self::FlipTheAttitude, Self::OpenAnError];
}

#[derive(Default)]
pub struct Guide {
    done: BTreeSet<Task>,
}

impl Guide {
    pub fn notice(&mut self, message: &Message) {
        self.done.insert(match message {
            Message::Fire(_) => Task::SendAnEvent,
            Message::Window(_) => Task::SlideTheWindow,
            Message::Attitude(_) => Task::FlipTheAttitude,
            Message::Inspect(_) | Message::Fix(Fix::Rewind(_)) => Task::OpenAnError,
            _ => return,
        });
    }

    pub fn is_done(&self, task: Task) -> bool {
        self.done.contains(&task)
    }

    pub fn next(&self) -> Option<Task> {
        Task::ALL.into_iter().find(|&task| !self.is_done(task))
    }
}
