//! The command's allocator, which puts large arrays on huge pages.
//!
//! A full-size input needs a thousand fresh pages, and faulting them in one by one takes as long as
//! solving it. Where the kernel declines, these are ordinary pages and nothing else changes.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

const HUGE_PAGE: usize = 2 << 20;
/// Holds the arrays of the contest's largest input. More would only round memory use up.
const ARENA_BYTES: usize = 2 * HUGE_PAGE;
const LEAST_IN_ARENA: usize = 256 << 10;
const ALIGNMENT: usize = 64;

/// One page more than the arena, so that an aligned arena lies within it.
static mut SPACE: [u8; ARENA_BYTES + HUGE_PAGE] = [0; _];
static USED: AtomicUsize = AtomicUsize::new(0);

pub struct HugePages;

fn arena() -> *mut u8 {
    (&raw mut SPACE).cast::<u8>().map_addr(|address| address.next_multiple_of(HUGE_PAGE))
}

fn is_in_arena(block: *mut u8) -> bool {
    block.addr().wrapping_sub(arena().addr()) < ARENA_BYTES
}

/// A block that was never used, and so is zeroed.
fn from_arena(layout: Layout) -> Option<*mut u8> {
    if layout.size() < LEAST_IN_ARENA || layout.align() > ALIGNMENT {
        return None;
    }
    let size = layout.size().next_multiple_of(ALIGNMENT);
    let grown = |used: usize| Some(used + size).filter(|&end| end <= ARENA_BYTES);
    let start = USED.fetch_update(Relaxed, Relaxed, grown).ok()?;
    if start == 0 {
        advise(arena(), ARENA_BYTES);
    }
    Some(arena().wrapping_add(start))
}

/// Asks for huge pages wherever a whole one lies within the block.
fn advise(block: *mut u8, size: usize) -> *mut u8 {
    let start = block.map_addr(|address| address.next_multiple_of(HUGE_PAGE));
    let length = size.saturating_sub(start.addr() - block.addr()) / HUGE_PAGE * HUGE_PAGE;
    if length > 0 && !block.is_null() {
        // SAFETY: the range is within a block of ours, and this advice changes no contents.
        unsafe { libc::madvise(start.cast(), length, libc::MADV_HUGEPAGE) };
    }
    block
}

// SAFETY: each part of the arena is handed out once, aligned and within bounds. Every other block is
// the system's, and goes back to it with the caller's own layout.
unsafe impl GlobalAlloc for HugePages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are the system's conditions.
        from_arena(layout).unwrap_or_else(|| advise(unsafe { System.alloc(layout) }, layout.size()))
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        let from_system = || advise(unsafe { System.alloc_zeroed(layout) }, layout.size());
        from_arena(layout).unwrap_or_else(from_system)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        if !is_in_arena(block) {
            // SAFETY: as above, and the block is the system's.
            unsafe { System.dealloc(block, layout) }
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as above; and a new block overlaps no old one and holds what is copied.
        unsafe {
            if !is_in_arena(block) {
                return System.realloc(block, layout, size);
            }
            let moved = System.alloc(Layout::from_size_align_unchecked(size, layout.align()));
            if !moved.is_null() {
                moved.copy_from_nonoverlapping(block, layout.size().min(size));
            }
            moved
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn blocks_are_zeroed_and_keep_their_contents_within_the_arena_and_beyond_it() {
        let mut blocks: Vec<Vec<u8>> = (0..6).map(|_| vec![0; 1 << 20]).collect();
        assert!(super::is_in_arena(blocks[0].as_mut_ptr()));
        assert!(!super::is_in_arena(blocks[5].as_mut_ptr()));
        for (mark, block) in (1..).zip(&mut blocks) {
            assert!(block.iter().all(|&byte| byte == 0));
            block.fill(mark);
        }
        for (mark, block) in (1..).zip(&mut blocks) {
            block.resize(3 << 20, mark);
            assert!(block.iter().all(|&byte| byte == mark));
        }
    }
}
