//! Large values.

use std::fmt::Write;

use super::{Returned, assert_raises, run, select, table_id};
use crate::pg::buffer::{Buffer, Context, TextBuilder};
use crate::pg::table;
use pgrx::pg_sys::{BYTEAOID, TEXTOID};

#[pgrx::pg_schema]
mod tests {
    use pgrx::pg_test;

    use super::*;

    #[pg_test]
    fn a_buffer_is_a_bytea_of_the_bytes_that_it_keeps() {
        let mut buffer = Buffer::copy_of(b"nonce|secret|tag");
        buffer.keep(6..12);
        assert_eq!(select::<Vec<u8>>("SELECT $1", &[&buffer]), b"secret");
        let result = Returned::<{ BYTEAOID.to_u32() }>::new(buffer.into_result());
        assert_eq!(select::<Vec<u8>>("SELECT $1", &[&result]), b"secret");
        assert_eq!(select::<Vec<u8>>("SELECT $1", &[&Buffer::zeroed(3)]), [0; 3]);
        assert_eq!(select::<Vec<u8>>("SELECT $1", &[&Buffer::zeroed(0)]), b"");
    }

    #[pg_test]
    fn a_buffer_of_a_column_is_a_whole_and_private_copy() {
        run(
            "CREATE TEMP TABLE stored (value) AS VALUES ('abc'::bytea), (repeat('x', 99999)::bytea)",
        );
        let read = || {
            let mut buffers = Vec::new();
            let _ = table::scan(table_id("pg_temp.stored"), |row| {
                buffers.push(Buffer::of_column(row, "value", Context::current()));
                Ok::<_, ()>(())
            });
            buffers
        };
        // Dropping the first copies wipes them, which must not reach the table's page.
        drop(read());
        let buffers = read();
        assert_eq!(&*buffers[0], b"abc");
        assert!(*buffers[1] == [b'x'; 99999]);
    }

    #[pg_test]
    fn a_buffer_past_the_limit_is_an_error() {
        assert_raises("invalid memory alloc request size", || Buffer::zeroed(1 << 30));
    }

    #[pg_test]
    fn built_text_survives_its_growth() {
        let mut text = TextBuilder::default();
        (0..5000).for_each(|_| text.write_str("é🔑").expect("room"));
        let result = Returned::<{ TEXTOID.to_u32() }>::new(text.into_result());
        assert!(select::<bool>("SELECT $1 = repeat('é🔑', 5000)", &[&result]));
    }
}
