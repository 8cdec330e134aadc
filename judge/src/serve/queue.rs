//! Whose upload is run next.
//!
//! Pupils take turns, one [`PupilTask`] each. That names a task and not a version, so it stands for whatever was
//! handed in last. A pupil who hands in ten times while waiting thus costs one run.

use std::collections::VecDeque;

use super::uploads::PupilTask;

#[derive(Default)]
pub struct Queue {
    /// The tasks of each pupil who is waiting. No list is empty.
    turns: VecDeque<VecDeque<PupilTask>>,
    running: Vec<PupilTask>,
}

impl Queue {
    pub fn push(&mut self, pupil_task: PupilTask) {
        match self.turns.iter_mut().find(|own| own[0].pupil == pupil_task.pupil) {
            Some(own) if own.contains(&pupil_task) => {}
            Some(own) => own.push_back(pupil_task),
            None => self.turns.push_back(VecDeque::from([pupil_task])),
        }
    }

    /// One pupil never occupies two workers.
    pub fn start_next(&mut self) -> Option<PupilTask> {
        let is_free = |own: &VecDeque<PupilTask>| {
            self.running.iter().all(|pupil_task| pupil_task.pupil != own[0].pupil)
        };
        let mut own = self.turns.remove(self.turns.iter().position(is_free)?)?;
        let pupil_task = own.pop_front()?;
        if !own.is_empty() {
            self.turns.push_back(own);
        }
        self.running.push(pupil_task.clone());
        Some(pupil_task)
    }

    pub fn finish(&mut self, pupil_task: &PupilTask) {
        self.running.retain(|running| running != pupil_task);
    }

    /// How many pupils are ahead in the queue. `None` if this task is neither waiting nor running.
    pub fn pupils_ahead(&self, pupil_task: &PupilTask) -> Option<usize> {
        let waiting = self.turns.iter().position(|own| own.contains(pupil_task));
        waiting.or(self.running.contains(pupil_task).then_some(0))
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
            queue.push(PupilTask {
                pupil: pupil.into(),
                task: task.into(),
                purpose: Purpose::Exam,
            });
        }
        let mut order = Vec::new();
        while let Some(pupil_task) = queue.start_next() {
            assert_eq!(queue.pupils_ahead(&pupil_task), Some(0));
            queue.finish(&pupil_task);
            assert_eq!(queue.pupils_ahead(&pupil_task), None);
            order.push(pupil_task.pupil + &pupil_task.task);
        }
        assert_eq!(order, ["ax", "bx", "cx", "ay", "az"]);
    }
}
