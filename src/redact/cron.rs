//! pg_cron's lines about jobs, which its scheduler writes and not the process that runs the job.

use super::calls::Reach;
use super::free_text::{cut, cut_error};
use super::lexer::find;
use super::output::Output;
use super::secret_functions::Rules;
use super::statement::{is_broken, redact};

pub const FILE: &[u8] = b"pg_cron.c";
pub const PREFIX: &[u8] = b"cron job ";

const STARTING: &[u8] = b" starting: ";

pub fn rewrite(out: &mut Output<'_>, line: &[u8], rules: &Rules<'_>) {
    let digits = line.iter().skip(PREFIX.len()).take_while(|byte| byte.is_ascii_digit()).count();
    let (job, rest) = line.split_at(line.len().min(PREFIX.len() + digits));
    out.push(job);
    let Some(command) = rest.strip_prefix(STARTING) else {
        // An error does not say what the job ran. The job's own process logs it in full.
        return cut_error(out, rest, rules);
    };
    out.push(STARTING);
    // Nothing has parsed the command yet.
    match is_broken(command, rules) && rules.mention(command).is_some() {
        true => cut(out, command, rules),
        false => redact(out, command, rules, Reach::Calls),
    }
}

/// Whether this is the scheduler's statement that keeps a job's error, which is a parameter.
pub fn records_error(sql: &[u8]) -> bool {
    sql.starts_with(b"update cron.job_run_details ") && find(sql, b"return_message").is_some()
}
