//! How a point is to be made: one line of `[generators]`.

use serde::Deserialize;

use super::corners::{Corner, Corners};
use super::{Constraints, Direction, Range};
use crate::rng::Rng;

#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Recipe {
    pub name: Generator,
    #[serde(default, rename = "A")]
    pub a: Level,
    #[serde(default, rename = "B")]
    pub b: Level,
    #[serde(default, rename = "C")]
    pub c: Level,
    /// `n`, in percent of its bound.
    pub stations: Option<u8>,
    #[serde(default)]
    pub start: Start,
    #[serde(default)]
    pub finish: Finish,
    #[serde(default)]
    pub rides: Rides,
    /// The longest wait, in percent of the time.
    #[serde(default)]
    pub long_wait: u8,
    /// Each of two equal waits in a row, in percent of the time.
    #[serde(default)]
    pub equal_waits: u8,
    #[serde(default)]
    pub decoys: Decoys,
    /// Whether a search meets the decoys even if it starts from home, or passes over dead ends.
    #[serde(default)]
    pub decoys_lead_on: bool,
    /// The only corner cases that may decide the answer; without the key, all may.
    pub corners: Option<Corners>,
    pub long_ride: Option<LongRide>,
    pub outer_lines: Option<OuterLines>,
    #[serde(default)]
    pub zero_waits: ZeroWaits,
}

/// How the route uses waits of 0, where one train leaves at the very moment when another arrives.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ZeroWaits {
    /// At many stops, and each of them is needed.
    #[default]
    Needed,
    /// Just once, but at any of a dozen stops. A program that never allows such a change still fails. One that
    /// misses only some of them, because it leaves equal times unordered, finds another.
    Ladder,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Generator {
    Bundles,
    Chain,
    Gauntlet,
    #[default]
    Random,
}

impl Generator {
    pub fn check(self, constraints: &Constraints) -> Result<(), &'static str> {
        match self {
            Self::Gauntlet if constraints.direction == Direction::Next => {
                Err("a gauntlet cannot be built from trains with y = x + 1; use \"chain\"")
            }
            Self::Chain if constraints.longest_chain() < constraints.possible_stations().min => {
                Err("a chain through that many stations needs more trains or more time")
            }
            _ => Ok(()),
        }
    }
}

/// A train of the route that outlasts all others, for bounds that are taken from the wrong train.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum LongRide {
    /// It leaves before any other, and is far from the first to arrive.
    First,
    /// It arrives after any other, and is far from the last to leave. Nothing leaves station `n`.
    Last,
}

/// The route's first and last trains on the input's first and last lines, for a loop over the
/// trains of station 1 or `n` that misses a line.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum OuterLines {
    InOrder,
    Reversed,
}

/// A coefficient. Whatever is asked for is brought within the point's constraints.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(try_from = "toml::Value")]
pub enum Level {
    Between(i64, i64),
    Any,
    Half,
    #[default]
    High,
    Max,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Start {
    /// The first train leaves at time 0.
    AtOnce,
    /// So do many others, from station 1 and from stations that nobody has reached.
    Crowded,
    #[default]
    Soon,
    /// Late enough for other trains to come back to station 1 first.
    Late,
    /// A trip back to station 1 is cheaper than waiting there from time 0, by as little as can be.
    ReturnWins,
    /// Such a trip is costlier, by as little as can be.
    ReturnLoses,
}

impl Start {
    pub fn is_at_once(self) -> bool {
        matches!(self, Self::AtOnce | Self::Crowded)
    }

    pub fn has_round_trip(self) -> bool {
        matches!(self, Self::ReturnWins | Self::ReturnLoses)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Finish {
    /// Early enough for other trains to reach station `n` later.
    #[default]
    Early,
    LastMoment,
    /// At the last moment, with many other trains, to station `n` and elsewhere.
    Crowded,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Rides {
    #[default]
    Mixed,
    /// Riding is free, so rides of length 1 make the largest answers.
    Shortest,
}

/// The share of all trains that each structure gets, in percent.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Decoys {
    pub hubs: u8,
    pub mesh: u8,
    pub crowd: u8,
    pub burst: u8,
    pub fan: u8,
}

impl Decoys {
    pub fn total(self) -> i64 {
        [self.hubs, self.mesh, self.crowd, self.burst, self.fan].into_iter().map(i64::from).sum()
    }
}

impl Recipe {
    /// A graded point holds only the corner cases that it names, so that one slip costs few marks.
    /// A point that is not graded has every trap.
    pub fn is_graded(&self) -> bool {
        self.corners.is_some()
    }

    pub fn has_equal_finishes(&self) -> bool {
        self.finish == Finish::Crowded
            || self.corners.is_some_and(|corners| corners.contains(Corner::EqualFinishes))
    }

    /// Refuses keys that contradict each other, or the direction of the point's trains.
    pub fn check(&self, direction: Direction) -> Result<(), &'static str> {
        let is_gauntlet = self.name == Generator::Gauntlet;
        let has_crowd = self.start == Start::Crowded || self.finish == Finish::Crowded;
        let has_round_trip = self.start.has_round_trip();
        if self.decoys.total() > 100 {
            return Err("the decoys add up to over 100 percent");
        }
        if u32::from(self.long_wait) + 2 * u32::from(self.equal_waits) > 99 {
            return Err("long_wait and twice equal_waits must add up to less than 100 percent");
        }
        if (self.long_ride.is_some() || self.outer_lines.is_some()) && !is_gauntlet {
            return Err("only a gauntlet has a long_ride or outer_lines");
        }
        if self.zero_waits == ZeroWaits::Ladder && !is_gauntlet {
            return Err("only a gauntlet has a ladder");
        }
        if self.decoys_lead_on && (!is_gauntlet || direction != Direction::Any) {
            return Err("only the decoys of a gauntlet whose trains go both ways can lead on");
        }
        if self.outer_lines.is_some() && (has_crowd || self.has_equal_finishes()) {
            return Err("the best train of a crowd stands amid it, and on no outer line");
        }
        if (has_crowd || has_round_trip) && !is_gauntlet {
            return Err("only a gauntlet has a crowded start or finish, or a return");
        }
        if has_round_trip && direction != Direction::Any {
            return Err("no train returns to station 1 where all go forward");
        }
        if has_round_trip && self.long_ride == Some(LongRide::First) {
            return Err("a start with a return has no long first ride");
        }
        if self.has_equal_finishes() && self.long_ride == Some(LongRide::Last) {
            return Err("nothing arrives together with a long last ride");
        }
        if self.stations > Some(100) {
            return Err("stations is a percentage, up to 100");
        }
        Ok(())
    }
}

impl Level {
    pub fn draw(self, range: Range, rng: &mut Rng) -> i64 {
        let at = |percent: i64| range.min + (range.max - range.min) * percent / 100;
        let (min, max) = match self {
            Self::Between(min, max) => (range.clamp(min), range.clamp(max)),
            Self::Any => (range.min, range.max),
            Self::Half => (at(45), at(60)),
            Self::High => (at(80), range.max),
            Self::Max => (range.max, range.max),
        };
        rng.between(min, max)
    }
}

impl TryFrom<toml::Value> for Level {
    type Error = &'static str;

    fn try_from(value: toml::Value) -> Result<Self, Self::Error> {
        use toml::Value::{Array, Integer, String};
        match value {
            Integer(exact) => Ok(Self::Between(exact, exact)),
            Array(ends)
                if let [Integer(min), Integer(max)] = ends[..]
                    && min <= max =>
            {
                Ok(Self::Between(min, max))
            }
            String(word) if word == "any" => Ok(Self::Any),
            String(word) if word == "half" => Ok(Self::Half),
            String(word) if word == "high" => Ok(Self::High),
            String(word) if word == "max" => Ok(Self::Max),
            _ => Err(r#"expected a whole number, [least, most], "any", "half", "high" or "max""#),
        }
    }
}
