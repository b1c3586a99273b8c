//! Getting memory from the system in one call.

/// Has the next `bytes` of the heap mapped at once. A run of a few milliseconds otherwise spends a third of them
/// on a page fault for every 4 KiB. It only does anything with glibc on Linux.
pub fn prepare_heap(bytes: usize) {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        const PAGE: usize = 4096;
        let Ok(threshold) = libc::c_int::try_from(2 * bytes) else { return };
        // SAFETY: these only set how large a block must be to get its own mapping, or to be given back.
        unsafe {
            libc::mallopt(libc::M_MMAP_THRESHOLD, threshold);
            libc::mallopt(libc::M_TRIM_THRESHOLD, threshold);
        }
        let mut block = Vec::<u8>::with_capacity(bytes + PAGE);
        let start = block.as_mut_ptr().map_addr(|address| address.next_multiple_of(PAGE));
        // SAFETY: the range lies within `block`, and populating it changes no byte. An old kernel refuses.
        unsafe { libc::madvise(start.cast(), bytes - bytes % PAGE, libc::MADV_POPULATE_WRITE) };
    }
    _ = bytes;
}
