//! Writing an edited input, and making it legal again on the way.
//!
//! An [`Edit`] changes numbers and drops rows, and need not be consistent. A value that is now out of its
//! range moves to the nearest legal one. A list with too many rows loses its last ones, and one with too
//! few gets rows of the simplest values.

use std::collections::HashSet;

use route_judge::input_format::{FieldId, ListId, Scope, Source, Step};
use route_judge::message::Message;

use super::parsed::{Parsed, Place};

pub struct Edit<'a> {
    pub parsed: &'a Parsed<'a>,
    /// The new number of each value.
    pub numbers: Vec<i128>,
    /// Pairs of a list and one of its rows.
    pub dropped: HashSet<(usize, usize)>,
}

struct Replay<'a> {
    edit: &'a Edit<'a>,
    /// `None` in a row that the old input does not have.
    place: Option<Place>,
    /// For each open list: the old list that it follows, and the next row to look at.
    open_lists: Vec<Option<(usize, usize)>>,
}

impl<'a> Edit<'a> {
    pub fn new(parsed: &'a Parsed<'a>) -> Self {
        let numbers = parsed.values.iter().map(|value| value.number).collect();
        Self { parsed, numbers, dropped: HashSet::new() }
    }

    /// `None` if the result could not be made legal, as when a graph has come apart.
    pub fn text(&self) -> Option<Vec<u8>> {
        let mut replay =
            Replay { edit: self, place: Some(Place::default()), open_lists: Vec::new() };
        self.parsed.format.write(&mut replay).ok()
    }
}

impl Replay<'_> {
    /// Where the innermost list's next kept row starts.
    fn next_row(&mut self) -> Option<Place> {
        let (list, row) = self.open_lists.last_mut()?.as_mut()?;
        while self.edit.dropped.contains(&(*list, *row)) {
            *row += 1;
        }
        self.edit.parsed.lists[*list].rows.get(*row).copied()
    }
}

impl Source for Replay<'_> {
    fn value(&mut self, field: FieldId, scope: &Scope<'_>) -> Result<i128, Message> {
        let mut wanted = 0;
        if let Some(place) = &mut self.place {
            wanted = self.edit.numbers.get(place.value).copied().unwrap_or(0);
            place.value += 1;
        }
        scope.nearest_legal(field, wanted, false)
    }

    fn has_row(&mut self, _: ListId, _: i128, _: &Scope<'_>) -> bool {
        self.next_row().is_some()
    }

    fn follow(&mut self, step: Step, _: &Scope<'_>) -> Result<(), Message> {
        let lists = &self.edit.parsed.lists;
        match step {
            Step::ListStart(_) => {
                let old = self.place.map(|place| place.list).filter(|list| *list < lists.len());
                self.open_lists.push(old.map(|list| (list, 0)));
            }
            Step::RowStart => {
                self.place = self.next_row();
                if let Some(Some((_, row))) = self.open_lists.last_mut() {
                    *row += 1;
                }
            }
            Step::ListEnd(_) => {
                self.place = self.open_lists.pop().flatten().map(|(list, _)| lists[list].end)
            }
            Step::Value(..) | Step::LineEnd => {}
        }
        Ok(())
    }
}
