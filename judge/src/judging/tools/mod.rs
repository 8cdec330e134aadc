//! The setter's programs that make and check inputs. They run confined, as a checker does.

mod generator;
mod python;
mod tool;
mod validator;
mod windows;

pub use generator::{Generator, Made};
pub use validator::Validator;
