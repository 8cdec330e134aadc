//! The setter's programs that make and check inputs. They run confined, as a checker does.

mod generator;
mod tool;
mod validator;
mod windows;

pub use generator::Generator;
pub use validator::Validator;
