//! `datagen validate`.

use crate::fixture::Fixture;

const CHAIN: &str = "3 2 0 0 0\n1 2 0 1\n2 3 1 1000\n";

#[test]
fn it_names_the_subtasks_that_a_file_fits() {
    let fixture = Fixture::new();
    fixture.write("chain.in", CHAIN);
    fixture.write("back.in", "3 3 0 5 0\n1 2 0 1\n2 1 1 2\n1 3 2 3\n");
    fixture
        .run("datagen validate chain.in back.in")
        .exits(0)
        .prints("chain.in: valid; fits subtasks 1-2, 3-4, 5-8, 9, 10, 11-14, 15, 16-17, 18-20\n")
        .prints("back.in: valid; fits subtasks 11-14, 16-17, 18-20\n");
    fixture
        .run("datagen validate back.in --point 10")
        .exits(1)
        .prints("line 3: x = 2 must be less");
    fixture.run("datagen validate back.in --point 15").exits(1).prints("line 1: B = 5");
    fixture.run("datagen validate back.in --point 21").exits(2).notes("1 to 20");
    fixture.run("datagen validate gone.in").exits(2).notes("gone.in");
}

#[test]
fn every_departure_from_the_format_is_named_with_its_line() {
    let fixture = Fixture::new();
    for (old, new, fault) in [
        ("3 2", "\u{feff}3 2", "line 1: a byte-order mark"),
        ("0\n1", "0\r\n1", "line 1: a carriage return"),
        ("1 2 0", "1  2 0", "line 2: an extra space"),
        ("1 2 0", "1\t2 0", "line 2: a tab"),
        ("1 2 0", "1 02 0", "line 2: a number with a sign or a leading zero"),
        ("0 1\n", "0 1 \n", "line 2: the line should end"),
        ("1000\n", "1000", "line 3: the last line has no newline"),
        ("1000\n", "1000\n\n", "line 4: a blank line"),
        ("1000", "1001", "line 3: q = 1001"),
        ("2 3 1", "2 2 1", "line 3: train 2 of 2: x and y are both 2"),
        ("2 3 1", "2 3 0", "line 1: no route"),
        ("3 2 0", "3 2 11", "line 1: A = 11"),
    ] {
        fixture.write("a.in", CHAIN.replacen(old, new, 1));
        fixture.run("datagen validate a.in").exits(1).prints(&format!("a.in: invalid: {fault}"));
    }
}
