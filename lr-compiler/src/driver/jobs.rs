//! How many threads a compilation may take during a build, where Cargo shares out the cores.

use jobserver::{Acquired, Client};

use crate::source::default_threads;

/// A number of threads. Cargo has their job slots back when this is dropped.
pub struct Jobs {
    pub threads: usize,
    _slots: Vec<Acquired>,
}

impl Jobs {
    /// The slot that the caller runs in, and those that are free now.
    pub fn take() -> Self {
        Jobs::from_server(cargos_server().as_ref(), default_threads())
    }

    fn from_server(server: Option<&Client>, wanted: usize) -> Self {
        let mut slots = Vec::new();
        while slots.len() + 1 < wanted {
            match server.map(Client::try_acquire) {
                Some(Ok(Some(slot))) => slots.push(slot),
                Some(Ok(None)) => break,
                // Where slots cannot be taken without waiting, their number is the next best thing.
                None | Some(Err(_)) => {
                    let free = server.and_then(|server| server.available().ok());
                    return Jobs {
                        threads: free.map_or(wanted, |free| wanted.min(free + 1)),
                        _slots: slots,
                    };
                }
            }
        }
        Jobs {
            threads: slots.len() + 1,
            _slots: slots,
        }
    }
}

#[allow(unsafe_code)]
fn cargos_server() -> Option<Client> {
    std::env::var_os("CARGO_MAKEFLAGS")?;
    // SAFETY: Cargo sets that variable only for rustc and build scripts, and keeps the descriptors
    // that it names open for their whole run. The client checks that they are pipes, and works on
    // copies of them.
    unsafe { Client::from_env_ext(true) }.client.ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[cfg(target_os = "linux")]
    fn only_free_slots_count() {
        let server = Client::new(2).unwrap();
        let threads = |wanted| Jobs::from_server(Some(&server), wanted).threads;
        assert_eq!([threads(1), threads(2), threads(8)], [1, 2, 3]);
        let held = [server.acquire().unwrap(), server.acquire().unwrap()];
        assert_eq!(threads(8), 1);
        drop(held);
        assert_eq!(threads(8), 3);
        assert_eq!(Jobs::from_server(None, 8).threads, 8);
    }
}
