//! Keytab objects, against MIT's and Heimdal's KDCs.

/// Makes a test for each KDC of functions that take a `Flavor`.
macro_rules! with_each_kdc {
    ($($test:ident),* $(,)?) => {$(
        mod $test {
            #[test]
            fn mit() {
                super::$test(super::Flavor::Mit);
            }

            #[test]
            fn heimdal() {
                super::$test(super::Flavor::Heimdal);
            }
        }
    )*};
}

mod allowed_names;
mod deletion;
mod escalation;
mod faults;
mod heimdal;
mod keys;
pub mod site;
