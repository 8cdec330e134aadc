//! The `judge` command.

fn main() -> std::process::ExitCode {
    route_judge::main()
}
