//! The pool of empty blocks, and the chunks of address space that blocks are cut from.

use super::block::BLOCK_SIZE;
use crate::platform::pages::{self, Pages};

const SMALL_CHUNK: usize = 1 << 20;
const HUGE_PAGE: usize = 2 << 20;
/// A heap with this many chunks takes any more as huge pages.
const BIG_HEAP_CHUNKS: usize = 8;

#[derive(Default)]
pub(super) struct Pool {
    chunks: Vec<Pages>,
    /// The addresses of empty blocks that have been used, and so have memory behind them.
    resident: Vec<usize>,
    /// The addresses of the other empty blocks, highest first.
    untouched: Vec<usize>,
}

impl Pool {
    /// The address of an empty block, or `None` if there is none and the system refuses another chunk.
    pub fn take(&mut self) -> Option<usize> {
        if let Some(address) = self.resident.pop() {
            return Some(address);
        }
        if self.untouched.is_empty() {
            let chunk = self.new_chunk()?;
            self.untouched.extend(chunk.addresses().step_by(BLOCK_SIZE).rev());
            self.chunks.push(chunk);
        }
        self.untouched.pop()
    }

    fn new_chunk(&self) -> Option<Pages> {
        if self.chunks.len() < BIG_HEAP_CHUNKS {
            return Pages::new(SMALL_CHUNK, BLOCK_SIZE);
        }
        Pages::new(HUGE_PAGE, HUGE_PAGE).inspect(Pages::prefer_huge)
    }

    pub fn put_back(&mut self, address: usize) {
        self.resident.push(address);
    }

    /// Gives the system the memory of all empty blocks but for `keep` bytes of them, and the address space of every
    /// chunk that is left with nothing else.
    pub fn shrink(&mut self, keep: usize) {
        let excess = self.resident.len().saturating_sub(keep / BLOCK_SIZE);
        if excess == 0 {
            return;
        }
        let freed: Vec<usize> = self.resident.drain(..excess).collect();
        self.untouched.extend(&freed);
        self.untouched.sort_unstable_by(|a, b| b.cmp(a));
        self.drop_untouched_chunks();

        // Where a page is larger than a block, it can go only when all of its blocks can.
        let unit = pages::page_size().max(BLOCK_SIZE);
        for address in freed {
            let start = address - address % unit;
            if places_of(&self.untouched, start..start + unit).is_some() {
                // SAFETY: chunks are whole pages. These blocks are empty, and each is formatted again before use.
                unsafe { pages::release(start..start + unit) };
            }
        }
    }

    fn drop_untouched_chunks(&mut self) {
        self.chunks.retain(|chunk| match places_of(&self.untouched, chunk.addresses()) {
            Some(places) => {
                self.untouched.drain(places);
                false
            }
            None => true,
        });
    }
}

/// Where the blocks at `addresses` are in a list that runs from the highest down, if all of them are in it.
fn places_of(blocks: &[usize], addresses: std::ops::Range<usize>) -> Option<std::ops::Range<usize>> {
    let first = blocks.partition_point(|&block| block >= addresses.end);
    let end = blocks.partition_point(|&block| block >= addresses.start);
    ((end - first) * BLOCK_SIZE == addresses.len()).then_some(first..end)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Takes blocks, fills each with ones, puts back those that `is_freed` picks, and shrinks the pool.
    fn kept_after_shrinking(pool: &mut Pool, is_freed: impl Fn(usize) -> bool) -> Vec<usize> {
        let blocks: Vec<usize> = (0..1024).map(|_| pool.take().unwrap()).collect();
        let mut kept = Vec::new();
        for (number, address) in blocks.into_iter().enumerate() {
            // SAFETY: the block has been taken from the pool.
            unsafe { (address as *mut u8).write_bytes(1, BLOCK_SIZE) };
            if is_freed(number) { pool.put_back(address) } else { kept.push(address) }
        }
        pool.shrink(0);
        kept
    }

    #[test]
    fn a_block_in_use_keeps_its_contents_whatever_the_page_size() {
        for page_size in [None, Some(64 << 10), Some(256 << 10)] {
            pages::SIMULATED_PAGE_SIZE.set(page_size);
            let mut pool = Pool::default();
            for address in kept_after_shrinking(&mut pool, |number| number % 11 != 0) {
                // SAFETY: the block has not been put back.
                let bytes = unsafe { std::slice::from_raw_parts(address as *const u8, BLOCK_SIZE) };
                assert!(bytes.iter().all(|&byte| byte == 1), "with pages of {page_size:?} bytes");
            }
        }
    }

    #[test]
    fn a_chunk_with_no_block_in_use_is_unmapped() {
        let mut pool = Pool::default();
        kept_after_shrinking(&mut pool, |number| number != 0);
        assert_eq!(pool.chunks.len(), 1);
        assert_eq!(pool.untouched.len(), SMALL_CHUNK / BLOCK_SIZE - 1);
    }
}
