//! A limit on wrong codes.
//!
//! It counts by address, so that a pupil who types a classmate's ID cannot lock that classmate out.

use std::collections::BTreeMap;
use std::net::IpAddr;

const REMEMBERED_SECONDS: i64 = 60;
const MAX_FOR_ONE_ID: usize = 5;
/// A whole room may share one address, and many of them mistype at the start.
const MAX_FOR_ALL_IDS: usize = 100;

/// For each address, the time and the ID of each recent wrong try.
#[derive(Default)]
pub struct Throttle(BTreeMap<IpAddr, Vec<(i64, String)>>);

impl Throttle {
    pub fn allows(&mut self, address: IpAddr, id: &str, now: i64) -> bool {
        self.0.retain(|_, tries| {
            tries.retain(|(time, _)| now - time < REMEMBERED_SECONDS);
            !tries.is_empty()
        });
        let Some(tries) = self.0.get(&address) else { return true };
        let for_this_id = tries.iter().filter(|(_, tried)| tried == id).count();
        tries.len() < MAX_FOR_ALL_IDS && for_this_id < MAX_FOR_ONE_ID
    }

    pub fn count_wrong(&mut self, address: IpAddr, id: &str, now: i64) {
        self.0.entry(address).or_default().push((now, id.to_owned()));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wrong_codes_stop_one_address_for_a_minute() {
        let [one, other] = [1, 2].map(|last| IpAddr::from([127, 0, 0, last]));
        let mut throttle = Throttle::default();
        for _ in 0..MAX_FOR_ONE_ID {
            assert!(throttle.allows(one, "a", 0));
            throttle.count_wrong(one, "a", 0);
        }
        assert!(!throttle.allows(one, "a", 59));
        assert!(throttle.allows(one, "b", 59) && throttle.allows(other, "a", 59));
        assert!(throttle.allows(one, "a", 60));
        for id in 0..MAX_FOR_ALL_IDS {
            throttle.count_wrong(one, &id.to_string(), 60);
        }
        assert!(!throttle.allows(one, "b", 60));
    }
}
