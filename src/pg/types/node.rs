//! Reading and making the nodes of PostgreSQL's parse and plan trees.

use pgrx::PgBox;
use pgrx::pg_sys::{self, List, Node, NodeTag};

/// # Safety
/// `node` must be null or live, and `T` the kind of node that `tag` names.
pub unsafe fn cast<'a, T>(node: *mut Node, tag: NodeTag) -> Option<&'a mut T> {
    // SAFETY: the caller's promise.
    unsafe { node.as_ref().filter(|node| node.type_ == tag).map(|_| &mut *node.cast()) }
}

/// # Safety
/// `list` must be null or a live list of pointers to `T`.
pub unsafe fn items<'a, T>(list: *mut List) -> &'a [*mut T] {
    // SAFETY: a cell is a union whose largest member is a pointer.
    unsafe {
        list.as_ref().map_or(&[], |list| {
            std::slice::from_raw_parts(list.elements.cast(), list.length as usize)
        })
    }
}

/// In the current memory context.
pub fn list<T>(items: impl IntoIterator<Item = *mut T>) -> *mut List {
    // SAFETY: only stores the pointers.
    items
        .into_iter()
        .fold(std::ptr::null_mut(), |list, item| unsafe { pg_sys::lappend(list, item.cast()) })
}

/// Moves a node into the current memory context.
pub fn allocate<T>(node: T) -> *mut T {
    // SAFETY: the memory is the size of a `T`, and is written before anyone reads it.
    unsafe {
        let memory = PgBox::<T>::alloc().into_pg();
        memory.write(node);
        memory
    }
}
