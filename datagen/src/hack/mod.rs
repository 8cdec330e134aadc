//! Finding a legal input that a program fails, and making it small, for any problem.
//!
//! A [`Target`] runs the program on one input, and returns a [`Counterexample`] if the program fails.
//! A [`Search`] chooses the order of the inputs. It hands each counterexample to a [`Shrinker`], which
//! tries the edits that the target offers through [`Shrinkable`]. The smallest result is the [`Finding`].
//!
//! There are two targets: `route::hack::RouteTarget` and `stress::Stress`.

mod search;
mod shrinker;
mod target;

pub use search::{Finding, Origin, Search};
pub use shrinker::{MAX_FOR_FINE_EDITS, Shrinkable, Shrinker, Shrunk};
pub use target::{Counterexample, Target};
