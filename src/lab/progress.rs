//! Lets an instance that takes long to build say what it is doing.

use std::cell::RefCell;

type Listener = Box<dyn Fn(&str)>;

thread_local! {
    static LISTENER: RefCell<Option<Listener>> = const { RefCell::new(None) };
}

/// Tells `listen` of the instances that this thread builds from now on.
#[cfg(all(target_arch = "wasm32", feature = "page"))]
pub(crate) fn listen(listen: impl Fn(&str) + 'static) {
    LISTENER.set(Some(Box::new(listen)));
}

pub(crate) fn report(words: &str) {
    LISTENER.with_borrow(|listener| listener.iter().for_each(|listen| listen(words)));
}
