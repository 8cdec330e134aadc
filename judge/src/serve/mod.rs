//! `judge serve`: a whole exam from the browser.
//!
//! The [`Server`] keeps nothing that is not in the exam's folder, and it judges through `contest`, as the
//! command line does. A request takes this way:
//!
//! ```text
//! http       accepts the connection, and limits it
//! routes     says who may use each address, and in which phases of the exam
//! guard      finds out who is asking, and holds them to that
//! form       reads what they sent
//! pages      one plain function for each route, from a `Visit` to a response
//! ```
//!
//! | file | keeps |
//! |---|---|
//! | `state` | the clock and the sign-ins, in `server/exam.json` |
//! | `uploads` | every version that was handed in, and the last one in the class's folder |
//! | `exam` | the tasks, the paper and the pupils, as `contest.toml` describes them |
//! | `import`, `settings` | the coach's changes to those |
//! | `queue`, `checks` | runs on the samples, and corrections |
//! | `results`, `progress`, `whole_class` | judging everybody, and the ranking |

mod checks;
mod exam;
mod form;
mod guard;
mod http;
mod import;
mod pages;
mod progress;
mod queue;
mod results;
mod routes;
mod server;
mod settings;
mod state;
mod throttle;
mod uploads;
mod visit;
mod whole_class;

pub use http::serve_for_ever;
pub use server::Server;
