//! From all the sources of a contest to its alike pairs, with the evidence for each.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::path::PathBuf;

use anyhow::Result;
use rayon::prelude::*;

use super::profile::{Kind, Profile, Reading};
use super::rarity::{Commonplaces, Index, Likeness, first_of, join};
use crate::compile::lexer::Syntax;
use crate::discover::class::ContestantId;
use crate::files::read_file;
use crate::message::Message;
use crate::text::decode;

const MAX_SOURCE_MIB: u64 = 1;
/// A pair is flagged from this score on. Independent solutions of real contests seldom pass 0.5.
const FLAGGED_SCORE: f32 = 0.6;
/// With less rare code in common, two short solutions may be alike by chance.
const MIN_EVIDENCE: f32 = 8.0;
/// From this score on, a pair supports the same two contestants' pair in another task.
const NOTABLE_SCORE: f32 = 0.45;
/// Each further kind of evidence closes this share of the gap between a pair's score and 1.
const SURFACE_SHARE: f32 = 0.7;
const SUPPORT_SHARE: f32 = 0.2;
/// A wrong output is unusual if at most this many families print it.
const MAX_FAMILIES_FOR_AN_OUTPUT: usize = 2;
const MAX_QUOTES: usize = 6;
/// Only so many pairs, from the top, get their shared names and comments looked up.
const MAX_QUOTED_PAIRS: usize = 500;

/// One contestant's source for one task.
pub struct Submitted {
    pub task: String,
    pub contestant_id: ContestantId,
    pub path: PathBuf,
    /// Its path as the user knows it.
    pub shown: String,
    /// By point, a hash of what it printed there, if that was wrong.
    pub wrong_outputs: BTreeMap<u32, String>,
}

pub struct Comparison {
    pub sources: Vec<Submitted>,
    /// The highest score comes first.
    pub pairs: Vec<Pair>,
    /// The sources that could not be compared, each with the reason.
    pub left_out: Vec<(String, Message)>,
}

pub struct Pair {
    /// Places in [`Comparison::sources`].
    pub sources: (usize, usize),
    pub score: f32,
    pub is_flagged: bool,
    pub evidence: Evidence,
}

#[derive(Default)]
pub struct Evidence {
    /// The share of their uncommon code that the two have in common.
    pub structure: f32,
    /// The rest is filled in only for pairs that are notable.
    pub is_identical: bool,
    pub quotes: Vec<(Kind, String)>,
    pub other_tasks: Vec<String>,
    pub same_wrong_points: Vec<u32>,
    rare_surface: Vec<(Kind, u64)>,
    is_enough: bool,
}

impl Submitted {
    pub fn text(&self) -> Result<String> {
        let text = decode(&read_file(&self.path, MAX_SOURCE_MIB)?);
        require!(!text.contains('\0'), "it is not text", "它不是文本文件");
        Ok(text)
    }

    pub(super) fn reading(&self) -> Result<Reading> {
        Ok(Reading::of(&self.text()?, Syntax::of_file(&self.shown)))
    }
}

/// Whether a source is too plain for its likeness to another to mean anything.
pub fn is_trivial(text: &str, file_name: &str) -> bool {
    Reading::of(text, Syntax::of_file(file_name)).profile.is_trivial
}

/// `given` are the names and texts of sources that everybody was given.
pub fn compare(all: Vec<Submitted>, given: &[(String, String)]) -> Result<Comparison> {
    let read: Vec<Result<Profile>> =
        all.par_iter().map(|source| Ok(source.reading()?.profile)).collect();
    let (mut sources, mut profiles, mut left_out) = (Vec::new(), Vec::new(), Vec::new());
    for (source, profile) in all.into_iter().zip(read) {
        match profile {
            Ok(profile) => {
                sources.push(source);
                profiles.push(profile);
            }
            Err(error) => left_out.push((source.shown, Message::of_cause(error.root_cause()))),
        }
    }
    let commonplaces =
        Commonplaces { given: features_of(given), habits: habits(&sources, &profiles) };
    let mut pairs = Vec::new();
    for places in grouped(&sources, |source| &source.task).values() {
        pairs.extend(pairs_of_task(places, &sources, &profiles, &commonplaces));
    }
    add_other_tasks(&mut pairs, &sources);
    for pair in &mut pairs {
        pair.is_flagged = pair.evidence.is_enough && pair.score >= FLAGGED_SCORE;
    }
    pairs.sort_by(|one, other| {
        other.score.total_cmp(&one.score).then(one.sources.cmp(&other.sources))
    });
    let flagged = pairs.iter_mut().filter(|pair| pair.is_flagged).take(MAX_QUOTED_PAIRS);
    flagged.par_bridge().try_for_each(|pair| add_quotes(pair, &sources))?;
    Ok(Comparison { sources, pairs, left_out })
}

/// The places of the sources that have each key.
fn grouped<'a, Key: Ord>(
    sources: &'a [Submitted],
    key: impl Fn(&'a Submitted) -> Key,
) -> BTreeMap<Key, Vec<usize>> {
    let mut groups: BTreeMap<Key, Vec<usize>> = BTreeMap::new();
    for (place, source) in sources.iter().enumerate() {
        groups.entry(key(source)).or_default().push(place);
    }
    groups
}

fn features_of(given: &[(String, String)]) -> HashSet<u64> {
    let mut readings = vec![Reading::with_unused_code(include_str!("textbook.cpp"), Syntax::C)];
    for (name, text) in given {
        readings.push(Reading::of(text, Syntax::of_file(name)));
        readings.push(Reading::with_unused_code(text, Syntax::of_file(name)));
    }
    readings
        .iter()
        .flat_map(|reading| &reading.profile.features)
        .map(|feature| feature.hash)
        .collect()
}

/// What one contestant has in two tasks is that contestant's template. That does not hold if the two are
/// nearly the same file, handed in twice.
fn habits(sources: &[Submitted], profiles: &[Profile]) -> HashSet<u64> {
    let mut habits = HashSet::new();
    for places in grouped(sources, |source| &source.contestant_id).values() {
        for (index, &one) in places.iter().enumerate() {
            for &other in &places[..index] {
                let (own, theirs) = (&profiles[one].features, &profiles[other].features);
                let hashes = own.iter().map(|feature| feature.hash);
                let shared: Vec<u64> = hashes
                    .filter(|hash| {
                        theirs.binary_search_by_key(hash, |feature| feature.hash).is_ok()
                    })
                    .collect();
                if 10 * shared.len() < 9 * own.len().max(theirs.len()) {
                    habits.extend(shared);
                }
            }
        }
    }
    habits
}

fn pairs_of_task(
    places: &[usize],
    sources: &[Submitted],
    profiles: &[Profile],
    commonplaces: &Commonplaces,
) -> Vec<Pair> {
    let own: Vec<&Profile> = places.iter().map(|&place| &profiles[place]).collect();
    let mut index = Index::new(&own, commonplaces);
    let likenesses = index.alike_pairs();
    let mut printers: HashMap<(&u32, &String), BTreeSet<usize>> = HashMap::new();
    for (own_place, &place) in places.iter().enumerate() {
        for output in &sources[place].wrong_outputs {
            printers.entry(output).or_default().insert(index.family_of(own_place));
        }
    }
    let pairs = likenesses.into_par_iter().map(
        |Likeness { sources: (one, other), structure, surface, evidence }| {
            let is_enough =
                evidence >= MIN_EVIDENCE && !own[one].is_trivial && !own[other].is_trivial;
            let mut pair = Pair {
                sources: (places[one], places[other]),
                score: structure.min(1.0),
                is_flagged: false,
                evidence: Evidence { structure, is_enough, ..Evidence::default() },
            };
            pair.raise(SURFACE_SHARE * surface.min(1.0));
            if !is_enough {
                pair.score *= 0.95 * FLAGGED_SCORE;
            } else if pair.score >= NOTABLE_SCORE {
                pair.evidence.rare_surface = index.rare_surface((one, other));
                pair.evidence.rare_surface.truncate(MAX_QUOTES);
                let theirs = &sources[places[other]].wrong_outputs;
                for output @ (point, hash) in &sources[places[one]].wrong_outputs {
                    if theirs.get(point) == Some(hash)
                        && printers[&output].len() <= MAX_FAMILIES_FOR_AN_OUTPUT
                    {
                        pair.evidence.same_wrong_points.push(*point);
                    }
                }
                if !pair.evidence.same_wrong_points.is_empty() {
                    pair.raise(SUPPORT_SHARE);
                }
            }
            pair
        },
    );
    pairs.collect()
}

impl Pair {
    fn raise(&mut self, share: f32) {
        self.score += (1.0 - self.score) * share;
    }
}

fn add_other_tasks(pairs: &mut [Pair], sources: &[Submitted]) {
    let mut by_contestants: BTreeMap<BTreeSet<&ContestantId>, Vec<&mut Pair>> = BTreeMap::new();
    for pair in
        pairs.iter_mut().filter(|pair| pair.evidence.is_enough && pair.score >= NOTABLE_SCORE)
    {
        let two = [pair.sources.0, pair.sources.1].map(|place| &sources[place].contestant_id);
        by_contestants.entry(two.into()).or_default().push(pair);
    }
    for own in by_contestants.into_values().filter(|own| own.len() > 1) {
        let tasks: Vec<&String> = own.iter().map(|pair| &sources[pair.sources.0].task).collect();
        for pair in own {
            let others = tasks.iter().filter(|task| ***task != sources[pair.sources.0].task);
            pair.evidence.other_tasks = others.map(|task| task.to_string()).collect();
            pair.raise(SUPPORT_SHARE);
        }
    }
}

/// Profiles hold only hashes, so the source is read again for the words.
fn add_quotes(pair: &mut Pair, sources: &[Submitted]) -> Result<()> {
    let (one, other) = (&sources[pair.sources.0], &sources[pair.sources.1]);
    let (quotable, evidence) = (one.reading()?.quotable, &mut pair.evidence);
    evidence.is_identical = one.text()? == other.text()?;
    let quotes = evidence
        .rare_surface
        .iter()
        .filter_map(|(kind, hash)| Some((*kind, quotable.get(hash)?.clone())));
    evidence.quotes = quotes.collect();
    Ok(())
}

impl Comparison {
    /// The flagged pairs, gathered so that a group holds all that share a source. The group with the
    /// highest score comes first.
    pub fn groups(&self) -> Vec<Vec<&Pair>> {
        let flagged = self.pairs.iter().filter(|pair| pair.is_flagged);
        let mut firsts: Vec<usize> = (0..self.sources.len()).collect();
        for pair in flagged.clone() {
            join(&mut firsts, pair.sources);
        }
        let (mut groups, mut places): (Vec<Vec<&Pair>>, _) = (Vec::new(), HashMap::new());
        for pair in flagged {
            let place = *places.entry(first_of(&firsts, pair.sources.0)).or_insert(groups.len());
            if place == groups.len() {
                groups.push(Vec::new());
            }
            groups[place].push(pair);
        }
        groups
    }
}
