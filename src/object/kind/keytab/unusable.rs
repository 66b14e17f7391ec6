//! Finding the keytabs whose get would be refused, as imported ones' may be.

use super::names::Rules;
use super::{accounts, kdc};
use crate::error::{Error, Result};
use crate::pg::{self, db};
use crate::remote::kadmin::Enctype;

/// Each one's name, and an error with the reason and the remedy. It asks no KDC.
pub fn find() -> Result<Vec<(String, Error)>> {
    // The enctypes of an unchanging keytab are not used.
    let keytabs: Vec<(String, Vec<String>, bool)> = db::rows(
        "SELECT ob_name, ARRAY(SELECT ke_enctype FROM wallet.keytab_enctypes WHERE ke_name = ob_name AND NOT EXISTS (
                    SELECT FROM wallet.flags WHERE (fl_type, fl_name, fl_flag) = (ke_type, ke_name, 'unchanging'))),
                EXISTS (SELECT FROM wallet.flags WHERE (fl_type, fl_name, fl_flag) = (ob_type, ob_name, 'unchanging'))
         FROM wallet.objects WHERE ob_type = 'keytab' ORDER BY 1",
        &[],
    );
    if keytabs.is_empty() {
        return Ok(Vec::new());
    }
    let rules = Rules::load()?;
    let examine = |(name, enctypes, is_unchanging): (String, Vec<String>, bool)| {
        pg::check_for_interrupts();
        let error =
            rules.check(&name).err().or_else(|| unknown_enctype(&name, &enctypes)).or_else(
                || {
                    let enctypes: Vec<_> =
                        enctypes.iter().filter_map(|name| Enctype::named(name)).collect();
                    kdc::is_active_directory()
                        .then(|| accounts::obstacle(&name, &enctypes, is_unchanging))?
                },
            )?;
        Some((name, error))
    };
    Ok(keytabs.into_iter().filter_map(examine).collect())
}

fn unknown_enctype(name: &str, enctypes: &[String]) -> Option<Error> {
    let unknown = enctypes.iter().find(|enctype| Enctype::named(enctype).is_none())?;
    let message = format!("cannot get keytab:{name}: {unknown} is not a Kerberos encryption type");
    Some(Error::invalid(message).hint("Take it out of the attribute enctypes."))
}
