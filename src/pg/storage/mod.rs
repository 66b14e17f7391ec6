//! Writing outside any transaction: pages, journals, sequences and the WAL.

pub mod in_place;
pub mod journal;
pub mod page;
pub mod sequence;
pub mod wal;
