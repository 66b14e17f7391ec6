//! Dates as people type them.

use wallet_tests::{ADMIN, Wallet};

use super::{Run, stocked};

fn expires(wallet: &Wallet) -> std::process::Command {
    let mut command = wallet.cli(ADMIN);
    // Neither may change what a date means.
    command.env("PGTZ", "Pacific/Auckland").env("PGDATESTYLE", "German, DMY");
    command.args(["expires", "file", "db"]);
    command
}

#[test]
fn a_date_with_one_meaning_is_taken() {
    let wallet = stocked();
    for (typed, meaning) in [
        (&["2037-01-31"][..], "2037-01-31 00:00:00"),
        (&["2037-01-02"], "2037-01-02 00:00:00"),
        (&["2037/1/3"], "2037-01-03 00:00:00"),
        (&["20370104"], "2037-01-04 00:00:00"),
        (&[" 2037-01-05 "], "2037-01-05 00:00:00"),
        (&["2037-01-31 12:34:56"], "2037-01-31 12:34:56"),
        (&["2037-01-31", "12:35"], "2037-01-31 12:35:00"),
        (&["2037-01-31", "1:36 PM"], "2037-01-31 13:36:00"),
        (&["2037-01-31T12:00:00Z"], "2037-01-31 12:00:00"),
        (&["2037-01-31T12:00:00.75+05:30"], "2037-01-31 06:30:00"),
        (&["20370131T120000-0800"], "2037-01-31 20:00:00"),
        (&["2037-01-31", "12:00 Europe/Paris"], "2037-01-31 11:00:00"),
        (&["31 Jan 2037"], "2037-01-31 00:00:00"),
        (&["1-Feb-2037"], "2037-02-01 00:00:00"),
        (&["February 3, 2037", "04:05"], "2037-02-03 04:05:00"),
        (&["Sat, 31 Jan 2037 12:00:00 -0100"], "2037-01-31 13:00:00"),
        (&["30/01/2037"], "2037-01-30 00:00:00"),
        (&["29.01.2037"], "2037-01-29 00:00:00"),
        (&["1/28/2037"], "2037-01-28 00:00:00"),
        (&["2037-01-31 5pm"], "2037-01-31 17:00:00"),
        (&["2037-01-31", "12 AM"], "2037-01-31 00:00:00"),
        (&["2037-01-31", "5.30p.m."], "2037-01-31 17:30:00"),
        (&["2037-01-31", "5:45pm Europe/Amsterdam"], "2037-01-31 16:45:00"),
        (&["31st January 2037"], "2037-01-31 00:00:00"),
        (&["August 2nd, 2037"], "2037-08-02 00:00:00"),
        (&["3rd of March 2037 at 9am"], "2037-03-03 09:00:00"),
        (&["2037-01-06\n"], "2037-01-06 00:00:00"),
        (&["2037-01-07 12:00\r\n"], "2037-01-07 12:00:00"),
        (&["02/02/2037"], "2037-02-02 00:00:00"),
    ] {
        expires(&wallet).prints(typed);
        assert_eq!(expires(&wallet).prints(&[]), format!("{meaning}\n"), "{typed:?}");
    }
}

#[test]
fn any_other_is_refused_with_the_reason() {
    let wallet = stocked();
    for (typed, reason) in [
        (&["01/02/2037"][..], "the day or the month could come first; write it as YYYY-MM-DD"),
        (&["12.1.2037", "10:00"], "the day or the month could come first"),
        (&["01-02-2037T10:00"], "the day or the month could come first"),
        (&["1 2 2037"], "the day or the month could come first"),
        (&["01/02/37"], "the year needs four digits"),
        (&["31 Jan 37 12:00 +0100"], "the year needs four digits"),
        (&["370131"], "the year needs four digits"),
        (&["01/02/2037", "1200"], "malformed expiration time"),
        (&["2037-01-31", "12:00 UTC+1"], "malformed expiration time"),
        (&["2037-02-30"], "malformed expiration time 2037-02-30"),
        (&["2037-31-01"], "malformed expiration time"),
        (&["31/13/2037"], "expiration time 31/13/2037"),
        (&["2037-01"], "malformed expiration time"),
        (&["2037"], "malformed expiration time"),
        (&["", "12:00"], "malformed expiration time"),
        (&["\n"], "control characters"),
        (&["2037-01-31 17pm"], "malformed expiration time"),
        (&["1st 2nd 2037"], "the day or the month could come first"),
        (&[" "], "malformed expiration time"),
    ] {
        wallet.unchanged_by(|| expires(&wallet).refuses(typed, reason));
    }
}
