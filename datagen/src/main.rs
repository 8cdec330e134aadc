//! The `datagen` command.

fn main() -> std::process::ExitCode {
    route_datagen::main()
}
