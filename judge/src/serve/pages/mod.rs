//! One function for each route. By the time that one is called, the guard has checked the role and the phase.
//!
//! A pupil's templates are given small types of their own, which list what may be shown. They never get the
//! exam or the ranking itself.

pub mod clock;
pub mod desk;
pub mod handing_in;
pub mod marking;
pub mod overview;
pub mod published;
pub mod setup;
pub mod signing_in;

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::state::{Phase, now};
use super::visit::Visit;
use crate::message::Message;

/// The phase and the time left, as the top of a page shows them.
pub struct Clock {
    phase: Phase,
    seconds_left: i64,
    ends_at: String,
}

impl Clock {
    fn of(visit: &Visit) -> Self {
        let deadline = visit.server.state.get().deadline(visit.visitor.pupil()).unwrap_or(0);
        Self {
            phase: visit.phase,
            seconds_left: (deadline - now()).max(0),
            ends_at: local(deadline),
        }
    }

    fn phase_name(&self) -> Message {
        match self.phase {
            Phase::Preparing => message!("not started", "尚未开始"),
            Phase::Running => message!("running", "进行中"),
            Phase::Ended => message!("ended", "已结束"),
            Phase::Published => message!("published", "成绩已公布"),
        }
    }

    fn time_left(&self) -> String {
        let left = self.seconds_left;
        format!("{}:{:02}:{:02}", left / 3600, left / 60 % 60, left % 60)
    }
}

/// A time by the server's clock, as `2026-10-17 14:05:09`.
fn local(time: i64) -> String {
    let time = Timestamp::from_second(time).unwrap_or_default();
    time.to_zoned_datetime(TimeZone::system()).strftime("%Y-%m-%d %H:%M:%S").to_string()
}
