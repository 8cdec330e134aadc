//! NOI 2019 "route": the cheapest way from station 1 to station `n` by timetabled trains, where
//! every wait costs a quadratic in its length.
//!
//! An [`Instance`] is one input. [`read()`] parses and checks it, [`least_cost`] and [`best_route`]
//! solve it with the convex-hull sweep, and [`reference_cost`] solves it again the plain way.
//!
//! ```
//! let text = "4 3 1 2 3\n1 2 2 3\n2 3 5 7\n3 4 7 9\n";
//! let instance = route_solver::read(text.as_bytes(), route_solver::Bounds::PUBLISHED)?;
//! assert_eq!(route_solver::least_cost(&instance), Some(34));
//! # Ok::<(), route_solver::ReadError>(())
//! ```

mod hull;
mod instance;
mod read;
mod reference;
mod route;
mod sweep;
mod timetable;

pub use instance::{Bounds, Instance, Train, WaitCost};
pub use read::{ReadError, read};
pub use reference::reference_cost;
pub use route::Route;
pub use sweep::{best_route, least_cost};
