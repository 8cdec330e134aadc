//! `judge serve`, on loopback listeners that the tests start themselves.

mod access;
mod browser;
mod keeping;
mod lab;
mod uploads;
mod whole_exam;
