//! Puts the command's heap on huge pages.
//!
//! A full-size input needs a thousand fresh pages, and faulting them in one by one takes as long as
//! solving it. Where the kernel declines, these are ordinary pages and nothing else changes.
#![allow(unsafe_code)]

use std::hint::black_box;

const HUGE_PAGE: usize = 2 << 20;
/// Holds the arrays of the strengthened edition's largest input.
const HEAP_BYTES: usize = 15 * HUGE_PAGE;

/// Call this before any large allocation.
pub fn prepare_heap() {
    // SAFETY: these settings change only where the C library finds memory: in one heap that it keeps.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, (HEAP_BYTES + HUGE_PAGE) as i32);
        libc::mallopt(libc::M_TRIM_THRESHOLD, i32::MAX);
    }
    // Later allocations reuse this block once it is dropped.
    let mut block: Vec<u8> = black_box(Vec::with_capacity(HEAP_BYTES));
    let first_page = block.as_mut_ptr().map_addr(|start| start.next_multiple_of(HUGE_PAGE));
    // SAFETY: the range lies within the block, and this advice changes no contents.
    unsafe { libc::madvise(first_page.cast(), HEAP_BYTES - HUGE_PAGE, libc::MADV_HUGEPAGE) };
}
