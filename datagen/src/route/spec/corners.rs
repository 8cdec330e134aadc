//! The kinds of corner case, each of which a recipe may confine to a few points.

use serde::Deserialize;

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Corner {
    /// Two trains of different cost reach a station of the route together.
    EqualArrivals,
    /// Three or more do.
    ThreeArrivals,
    /// They are equal in cost too.
    EqualCosts,
    /// One or more of them cannot be boarded.
    UnreachableArrivals,
    /// Equal arrivals away from the route, without which trying all pairs is fast enough.
    CrowdedDecoys,
    /// Trains come back to station 1 before the route has left it.
    StartState,
    /// The route passes through station 1 again.
    Returns,
    /// Cross products on the route's hulls pass 32 bits.
    WideProducts,
    /// Rivals lose by less than a `float` can tell.
    FloatSlopes,
    /// Dozens of points lie on one hull.
    DeepHulls,
    /// Many trains reach station `n` together with the best one. It must be named.
    EqualFinishes,
    /// The first train to leave and the last two have their moments to themselves. It must be named.
    LoneEnds,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(from = "Vec<Corner>")]
pub struct Corners(u16);

impl Corners {
    pub fn contains(self, corner: Corner) -> bool {
        self.0 & 1 << corner as u16 != 0
    }
}

impl From<Vec<Corner>> for Corners {
    fn from(corners: Vec<Corner>) -> Self {
        Self(corners.into_iter().fold(0, |bits, corner| bits | 1 << corner as u16))
    }
}
