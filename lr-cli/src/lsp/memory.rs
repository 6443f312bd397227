//! Gives the memory that a compilation has freed back to the system.

/// glibc keeps freed memory apart for each thread. Without this, a server for the ERG grows to three
/// times the size that it needs.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code, reason = "the standard library has no such call")]
pub fn release_freed() {
    // SAFETY: it takes no pointer, touches only free blocks, and takes the allocator's own locks.
    unsafe { libc::malloc_trim(0) };
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn release_freed() {}
