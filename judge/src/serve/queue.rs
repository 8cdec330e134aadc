//! Whose upload is run next.
//!
//! Pupils take turns, one [`Job`] each. A job names a task and not a version, so it stands for whatever was
//! handed in last. A pupil who hands in ten times while waiting thus costs one run.

use std::collections::VecDeque;

use super::uploads::Job;

#[derive(Default)]
pub struct Queue {
    /// The jobs of each pupil who is waiting. No list is empty.
    turns: VecDeque<VecDeque<Job>>,
    running: Vec<Job>,
}

impl Queue {
    pub fn push(&mut self, job: Job) {
        match self.turns.iter_mut().find(|own| own[0].pupil == job.pupil) {
            Some(own) if own.contains(&job) => {}
            Some(own) => own.push_back(job),
            None => self.turns.push_back(VecDeque::from([job])),
        }
    }

    /// One pupil never occupies two workers.
    pub fn start_next(&mut self) -> Option<Job> {
        let is_free =
            |own: &VecDeque<Job>| self.running.iter().all(|job| job.pupil != own[0].pupil);
        let mut own = self.turns.remove(self.turns.iter().position(is_free)?)?;
        let job = own.pop_front()?;
        if !own.is_empty() {
            self.turns.push_back(own);
        }
        self.running.push(job.clone());
        Some(job)
    }

    pub fn finish(&mut self, job: &Job) {
        self.running.retain(|running| running != job);
    }

    /// How many pupils are ahead of this job's. `None` if it is neither waiting nor running.
    pub fn pupils_ahead(&self, job: &Job) -> Option<usize> {
        let waiting = self.turns.iter().position(|own| own.contains(job));
        waiting.or(self.running.contains(job).then_some(0))
    }
}

#[cfg(test)]
mod tests {
    use super::super::uploads::Purpose;
    use super::*;

    #[test]
    fn pupils_take_turns_however_much_one_hands_in() {
        let mut queue = Queue::default();
        for name in ["ax", "ay", "ax", "az", "ax", "bx", "cx"] {
            let (pupil, task) = name.split_at(1);
            queue.push(Job { pupil: pupil.into(), task: task.into(), purpose: Purpose::Exam });
        }
        let mut order = Vec::new();
        while let Some(job) = queue.start_next() {
            assert_eq!(queue.pupils_ahead(&job), Some(0));
            queue.finish(&job);
            assert_eq!(queue.pupils_ahead(&job), None);
            order.push(job.pupil + &job.task);
        }
        assert_eq!(order, ["ax", "bx", "cx", "ay", "az"]);
    }
}
