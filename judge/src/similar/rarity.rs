//! Finding the alike pairs among the sources of one task, by the rare features that they share.
//!
//! A feature's weight falls with the number of sources that have it. Copies would make each other's
//! features look common, so there are two passes. The first finds the *families* of near-identical
//! sources, and the second counts each family once.
//!
//! No pass compares all pairs. Each source is compared only with those that share its rarest features.

use std::collections::{HashMap, HashSet};

use rayon::prelude::*;

use super::profile::{Kind, Profile};

/// In a tiny class every feature is rare. These many further sources are imagined, with nothing in common.
const IMAGINED_SOURCES: f32 = 6.0;
/// Sources that are this alike in the first pass, and have so much in common, are one family.
const FAMILY_LIKENESS: f32 = 0.6;
const FAMILY_EVIDENCE: f32 = 8.0;
/// How much is left of a feature that was handed out or is in textbooks, and of one that is a habit.
const GIVEN_SHARE: f32 = 0.05;
const HABIT_SHARE: f32 = 0.1;
/// One source looks at no more of the others than this, through one feature and through all.
const NEIGHBOURS_A_FEATURE: usize = 100;
const NEIGHBOURS_IN_ALL: usize = 5000;
/// A class that has up to this many pairs has them all compared.
const PAIRS_TO_SPARE: usize = 25_000;
const MIN_CANDIDATES: usize = 20;

/// Features that say little, whoever has them.
#[derive(Default)]
pub struct Commonplaces {
    pub given: HashSet<u64>,
    /// What some contestant writes in several tasks.
    pub habits: HashSet<u64>,
}

/// How alike two sources are. They are given by their places in the list.
#[derive(Clone, Copy)]
pub struct Likeness {
    pub sources: (usize, usize),
    /// These two are shares from 0 to 1.
    pub structure: f32,
    pub surface: f32,
    /// The weight of the shared structure. One rare clause with its neighbours weighs about 3.
    pub evidence: f32,
}

pub struct Index {
    /// For each source, the numbers of its features in rising order, with the sources that have each.
    features: Vec<Vec<u32>>,
    holders: Vec<Vec<u32>>,
    hashes: Vec<u64>,
    kinds: Vec<Kind>,
    worths: Vec<f32>,
    weights: Vec<f32>,
    /// For each source, the first source of its family.
    families: Vec<usize>,
}

impl Index {
    pub fn new(profiles: &[&Profile], commonplaces: &Commonplaces) -> Self {
        let mut index = Self {
            features: Vec::new(),
            holders: Vec::new(),
            hashes: Vec::new(),
            kinds: Vec::new(),
            worths: Vec::new(),
            weights: Vec::new(),
            families: (0..profiles.len()).collect(),
        };
        let mut numbers: HashMap<u64, u32> = HashMap::new();
        for (source, profile) in profiles.iter().enumerate() {
            let mut own = Vec::with_capacity(profile.features.len());
            for feature in &profile.features {
                let number = *numbers.entry(feature.hash).or_insert_with(|| {
                    index.holders.push(Vec::new());
                    index.hashes.push(feature.hash);
                    index.kinds.push(feature.kind);
                    index.worths.push(feature.worth * commonplaces.share_of(feature.hash));
                    index.holders.len() as u32 - 1
                });
                index.holders[number as usize].push(source as u32);
                own.push(number);
            }
            own.sort_unstable();
            index.features.push(own);
        }
        index.weigh();
        index
    }

    /// Runs both passes.
    pub fn alike_pairs(&mut self) -> Vec<Likeness> {
        let candidates = self.candidates();
        for pair in self.compare(&candidates) {
            if pair.structure >= FAMILY_LIKENESS && pair.evidence >= FAMILY_EVIDENCE {
                join(&mut self.families, pair.sources);
            }
        }
        for source in 0..self.families.len() {
            self.families[source] = first_of(&self.families, source);
        }
        self.weigh();
        self.compare(&candidates)
    }

    fn weigh(&mut self) {
        let all =
            self.families.iter().enumerate().filter(|(source, first)| source == *first).count();
        let all = all as f32 + IMAGINED_SOURCES;
        let weights = self.holders.par_iter().zip(&self.worths).map(|(holders, worth)| {
            let mut families: Vec<usize> =
                holders.iter().map(|&source| self.families[source as usize]).collect();
            families.sort_unstable();
            families.dedup();
            // What two have in common counts in full, and so does what one has alone.
            let rarity = (all / families.len().max(2) as f32).ln() / (all / 2.0).ln();
            worth * rarity * rarity
        });
        self.weights = weights.collect();
    }

    /// The pairs that are worth comparing.
    fn candidates(&self) -> Vec<(usize, usize)> {
        let count = self.features.len();
        let wanted = (PAIRS_TO_SPARE / count.max(1)).max(MIN_CANDIDATES);
        let pairs = (0..count).into_par_iter().flat_map_iter(|source| {
            let nearest = self.neighbours(source).into_iter().take(wanted);
            nearest.map(move |other| (source.min(other), source.max(other)))
        });
        let mut pairs: Vec<(usize, usize)> = pairs.collect();
        pairs.sort_unstable();
        pairs.dedup();
        pairs
    }

    /// The sources that share this one's rarest features, those that share the most first.
    fn neighbours(&self, source: usize) -> Vec<usize> {
        let mut rarest = self.features[source].clone();
        rarest.sort_by_key(|&number| self.holders[number as usize].len());
        let (mut shared, mut seen) = (vec![0.0_f32; self.features.len()], 0);
        for number in rarest.into_iter().map(|number| number as usize) {
            let holders = &self.holders[number];
            let own_place = holders.partition_point(|&holder| (holder as usize) < source);
            let start = own_place.saturating_sub(NEIGHBOURS_A_FEATURE / 2);
            let near = &holders[start..holders.len().min(start + NEIGHBOURS_A_FEATURE)];
            for &other in near {
                shared[other as usize] += self.weights[number];
            }
            seen += near.len();
            if seen > NEIGHBOURS_IN_ALL {
                break;
            }
        }
        let mut others: Vec<usize> =
            (0..shared.len()).filter(|&other| other != source && shared[other] > 0.0).collect();
        others.sort_by(|&one, &other| shared[other].total_cmp(&shared[one]));
        others
    }

    fn compare(&self, pairs: &[(usize, usize)]) -> Vec<Likeness> {
        let totals: Vec<[f32; 2]> =
            self.features.iter().map(|own| self.sums(own.iter().copied())).collect();
        let likenesses = pairs.par_iter().map(|&(one, other)| {
            let shared = self.sums(self.shared((one, other)));
            let [structure, surface] = [0, 1].map(|part| {
                shared[part]
                    / (totals[one][part] * totals[other][part]).sqrt().max(f32::MIN_POSITIVE)
            });
            Likeness { sources: (one, other), structure, surface, evidence: shared[0] }
        });
        likenesses.collect()
    }

    /// The weight of the structure among these features, and that of the surface.
    fn sums(&self, numbers: impl Iterator<Item = u32>) -> [f32; 2] {
        let mut sums = [0.0; 2];
        for number in numbers.map(|number| number as usize) {
            sums[usize::from(self.kinds[number] != Kind::Structure)] += self.weights[number];
        }
        sums
    }

    fn shared(&self, (one, other): (usize, usize)) -> impl Iterator<Item = u32> {
        let mut theirs = self.features[other].iter().peekable();
        self.features[one].iter().copied().filter(move |number| {
            while theirs.next_if(|their| *their < number).is_some() {}
            theirs.peek() == Some(&number)
        })
    }

    /// The names, comments and texts that a pair shares, and hardly anybody else has. The rarest come first.
    pub fn rare_surface(&self, sources: (usize, usize)) -> Vec<(Kind, u64)> {
        let mut numbers: Vec<usize> = self.shared(sources).map(|number| number as usize).collect();
        numbers.retain(|&number| {
            ![Kind::Structure, Kind::Style].contains(&self.kinds[number])
                && self.weights[number] >= 0.55
        });
        numbers.sort_by(|&one, &other| self.weights[other].total_cmp(&self.weights[one]));
        numbers.into_iter().map(|number| (self.kinds[number], self.hashes[number])).collect()
    }

    pub fn family_of(&self, source: usize) -> usize {
        self.families[source]
    }
}

impl Commonplaces {
    fn share_of(&self, hash: u64) -> f32 {
        if self.given.contains(&hash) {
            GIVEN_SHARE
        } else if self.habits.contains(&hash) {
            HABIT_SHARE
        } else {
            1.0
        }
    }
}

/// `firsts` leads from each member of a group to an earlier one, and from its first to itself.
pub fn first_of(firsts: &[usize], mut member: usize) -> usize {
    while firsts[member] != member {
        member = firsts[member];
    }
    member
}

/// Makes one group of the groups of two members.
pub fn join(firsts: &mut [usize], (one, other): (usize, usize)) {
    let ends = [first_of(firsts, one), first_of(firsts, other)];
    let first = ends[0].min(ends[1]);
    for member in [ends[0], ends[1], one, other] {
        firsts[member] = first;
    }
}
