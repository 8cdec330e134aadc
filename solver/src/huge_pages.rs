//! Puts the command's heap on huge pages.
//!
//! A full-size input needs a thousand fresh pages, and faulting them in one by one takes as long as
//! solving it. Where the kernel declines, these are ordinary pages and nothing else changes.
#![allow(unsafe_code)]

use std::hint::black_box;

const HUGE_PAGE: usize = 2 << 20;
/// Holds the arrays of the strengthened edition's largest input.
const HEAP_BYTES: usize = 15 * HUGE_PAGE;
/// The heap starts with ordinary pages, which are all that a small input needs.
const SMALL_INPUT_BYTES: usize = 384 << 10;

/// Call this before any large allocation.
pub fn prepare_heap() {
    // SAFETY: these settings change only where the C library finds memory: in one heap, grown early.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, HEAP_BYTES as i32);
        libc::mallopt(libc::M_TOP_PAD, (HEAP_BYTES + 2 * HUGE_PAGE) as i32);
    }
    // This block grows the heap, and then fills it up to where the small inputs' part begins.
    let mut filler: Vec<u8> = Vec::with_capacity(SMALL_INPUT_BYTES);
    let start = filler.as_ptr().addr();
    let first_page = (start + 2 * SMALL_INPUT_BYTES).next_multiple_of(HUGE_PAGE);
    filler.reserve_exact(first_page - SMALL_INPUT_BYTES - start);
    black_box(filler).leak();
    // The contest's largest input can spill a little past two pages, so the third stays ordinary.
    for pages in [0..2, 3..HEAP_BYTES / HUGE_PAGE] {
        let address = std::ptr::without_provenance_mut(first_page + pages.start * HUGE_PAGE);
        // SAFETY: this advice changes no contents, and fails harmlessly where nothing is mapped.
        unsafe { libc::madvise(address, pages.len() * HUGE_PAGE, libc::MADV_HUGEPAGE) };
    }
}
