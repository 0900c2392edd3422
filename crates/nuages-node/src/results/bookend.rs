//! Keeps the memory of dead Buffers in the process, for the next ones.
//!
//! V8 frees dead Buffers tens of megabytes at a time. glibc gives that memory back to the system if nothing lies above it
//! in the heap, and each new Buffer then faults its pages in again, which takes longer than rendering them. So one block,
//! never written to, is kept above the highest Buffer. No setting of the allocator changes.

use std::cell::RefCell;

/// Smaller Buffers share a page of memory, and larger ones are rarely in the heap at all.
const SIZES: std::ops::Range<usize> = 4 << 10..8 << 20;
/// Addresses that are further apart than this belong to different heaps.
const HEAP_SPAN: usize = 1 << 30;

thread_local! {
    static BOOKEND: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// Call this with the memory of each new Buffer.
pub fn place_above(page: &[u8]) {
    if !cfg!(all(target_os = "linux", target_env = "gnu")) || !SIZES.contains(&page.len()) {
        return;
    }
    BOOKEND.with_borrow_mut(|bookend| {
        let end = bookend.as_ptr().addr();
        let is_outside = |block: *const u8| end.wrapping_sub(block.addr()) > HEAP_SPAN;
        if is_outside(page.as_ptr()) {
            // No hole had room for the page, so a block of its size comes from the top too.
            let block = Vec::with_capacity(page.len());
            if is_outside(block.as_ptr()) {
                *bookend = block;
            }
        }
    });
}

/// Lets the heap shrink.
pub fn remove() {
    BOOKEND.take();
}
