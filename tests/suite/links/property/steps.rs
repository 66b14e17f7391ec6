//! What a transaction may do.
//!
//! `{org}` and `{org_id}` stand for the present name of that table or column, and `{a}`, `{b}` and
//! `{z}` for two keys and a zone that last for the step. `script` has the other tokens.

pub struct Kind {
    pub name: &'static str,
    pub weight: u64,
    /// Whether it counts as done only if it touched a row.
    pub needs_rows: bool,
    pub forms: &'static [&'static str],
}

const fn dml(name: &'static str, weight: u64, forms: &'static [&'static str]) -> Kind {
    Kind { name, weight, needs_rows: true, forms }
}

const fn other(name: &'static str, weight: u64, forms: &'static [&'static str]) -> Kind {
    Kind { name, weight, needs_rows: false, forms }
}

/// Pieces that several steps share.
pub const PIECES: [(&str, &str); 8] = [
    // PostgreSQL alters no table that has checks pending.
    ("check", "SET CONSTRAINTS ALL IMMEDIATE; SET CONSTRAINTS ALL DEFERRED"),
    (
        "link org",
        "SELECT wallet_link_scopes('{org}', 'org', '{org_id}');
         SELECT wallet_link_roles('{org}', '{org_owner}', ARRAY['editor'], 'org', '{org_id}')",
    ),
    ("link team", "SELECT wallet_link_scopes('{team}', 'team', '{team_id}', 'team', '{team_up}')"),
    (
        "link project",
        "SELECT wallet_link_scopes('{project}', 'project', '{project_id}', 'org', '{project_org}');
         SELECT wallet_link_scopes('{project}', 'project', '{project_id}', 'team', '{project_team}')",
    ),
    (
        "link member",
        "SELECT wallet_link_roles('{member}', '{member_who}', ARRAY['viewer', 'editor'], 'org', '{member_org}', '{member_role}')",
    ),
    (
        "link helper",
        "SELECT wallet_link_roles('{helper}', '{helper_user}', ARRAY['viewer', 'editor'], 'project', '{helper_project}', prefix => 'login:')",
    ),
    (
        "drop duplicates",
        "DELETE FROM {team} t USING {team} u WHERE t.{team_id} = u.{team_id} AND t.ctid {order} u.ctid;
         DELETE FROM {project} p USING {project} q WHERE p.{project_id} = q.{project_id}
             AND (p.{project_zone}, p.ctid) {order} (q.{project_zone}, q.ctid)",
    ),
    ("break circles", "UPDATE teams SET up = NULL WHERE id IN (TABLE circling_teams)"),
];

/// Each leaves the rows without a fault.
pub const TIDYING: &[&str] = &[
    "{drop duplicates}; {break circles};
     INSERT INTO projects (id, zone) SELECT project, {z} FROM helpers WHERE project > 0 EXCEPT SELECT id, {z} FROM projects;
     INSERT INTO teams (id) (SELECT up FROM teams WHERE up > 0 UNION SELECT team FROM projects WHERE team > 0) EXCEPT SELECT id FROM teams;
     INSERT INTO orgs (id) (SELECT org FROM members WHERE org > 0 UNION SELECT org FROM projects WHERE org > 0) EXCEPT SELECT id FROM orgs;
     SELECT wallet_user_create(who) FROM (SELECT who FROM row_roles EXCEPT TABLE users) missing",
    "{drop duplicates}; {break circles};
     UPDATE orgs SET owner = NULL WHERE owner NOT IN (TABLE users);
     DELETE FROM members WHERE who NOT IN (TABLE users) OR org NOT IN (SELECT id FROM orgs);
     UPDATE projects SET org = NULL WHERE org NOT IN (SELECT id FROM orgs);
     UPDATE teams SET up = NULL WHERE up NOT IN (SELECT id FROM teams);
     UPDATE projects SET team = NULL WHERE team NOT IN (SELECT id FROM teams);
     DELETE FROM helpers WHERE project NOT IN (SELECT id FROM projects WHERE id > 0)",
];

pub const KINDS: &[Kind] = &[
    dml("insert", 10, &[
        "INSERT INTO {org} VALUES ({key}, {user}), ({key}, NULL) ON CONFLICT DO NOTHING",
        "INSERT INTO {team} VALUES ({key}, {key?}), ({key}, {key?})",
        "INSERT INTO {project} VALUES ({key?}, {key?}, {key?}, {zone}), ({key}, {key?}, NULL, {zone})",
        "INSERT INTO {member} VALUES ({user}, {key}, {role}), ({user}, {key?}, {role}), ({user}, {key}, {role})",
        "INSERT INTO {member} SELECT * FROM {member} WHERE {member_org} = {key} LIMIT 2",
        "INSERT INTO {helper} VALUES ({number}, {key}, {zone}), ({number}, {key?}, {zone})",
        "INSERT INTO helper_0 VALUES ({number}, {key}, 0)",
    ]),
    dml("update", 6, &[
        "UPDATE {org} SET {org_owner} = {user} WHERE {org_id} {some}",
        "UPDATE {team} SET {team_up} = {key?} WHERE {team_id} {some}",
        "UPDATE {project} SET {project_org} = {key?}, {project_team} = {key?} WHERE {project_id} {some}",
        "UPDATE {member} SET {member_role} = {role} WHERE {member_org} {some}",
        "UPDATE {member} SET {member_who} = {user}, {member_org} = {key?} WHERE {member_org} {some}",
        "UPDATE {helper} SET {helper_user} = {number} WHERE {helper_project} {some}",
        "UPDATE {team} SET {team_note} = 'x'; UPDATE {project} SET {project_note} = 'x'",
    ]),
    dml("delete", 4, &[
        "DELETE FROM {team} WHERE {team_id} {some}",
        "DELETE FROM {project} WHERE {project_id} {some} OR {project_id} IS NULL",
        "DELETE FROM {member} WHERE {member_org} {some} OR {member_org} IS NULL",
        "DELETE FROM {member} WHERE ctid = (SELECT min(ctid) FROM {member})",
        "DELETE FROM {helper} WHERE {helper_project} {some} OR {helper_project} IS NULL",
    ]),
    dml("key update", 3, &[
        "UPDATE {team} SET {team_id} = {a} WHERE {team_id} = {b}",
        "UPDATE {project} SET {project_id} = {a} WHERE {project_id} = {b}",
        "UPDATE {project} SET {project_id} = NULL, {project_mark} = false WHERE {project_id} = {b}",
        "UPDATE {project} SET {project_id} = {a} WHERE {project_id} IS NULL",
    ]),
    dml("key swap", 3, &[
        "UPDATE {team} SET {team_id} = {a} + {b} - {team_id} WHERE {team_id} IN ({a}, {b})",
        "UPDATE {team} SET {team_id} = {team_id} % {keys} + 1, {team_up} = {team_up} % {keys} + 1",
        "UPDATE {project} SET {project_id} = {keys} + 1 - {project_id}, {project_zone} = {zone}",
        "UPDATE {org} SET {org_id} = 99 WHERE {org_id} = {a}; UPDATE {org} SET {org_id} = {a} WHERE {org_id} = {b};
         UPDATE {org} SET {org_id} = {b} WHERE {org_id} = 99",
        "UPDATE {team} SET {team_note} = ({team_id} = {a})::text; UPDATE {team} SET {team_id} = {b} WHERE {team_id} = {a};
         UPDATE {team} SET {team_note} = {team_note};
         UPDATE {team} SET {team_id} = {a} WHERE {team_id} = {b} AND {team_note} = 'false'",
    ]),
    dml("cascade", 3, &[
        "DELETE FROM {org} WHERE {org_id} {some}",
        "UPDATE {org} SET {org_id} = {a} WHERE {org_id} = {b}",
        "UPDATE {org} SET {org_id} = {org_id} + 100; UPDATE {org} SET {org_id} = {org_id} % 100 % {keys} + 1",
    ]),
    dml("upsert", 2, &[
        "INSERT INTO {org} VALUES ({a}, {user}), ({a} % {keys} + 1, {user})
         ON CONFLICT ({org_id}) DO UPDATE SET {org_owner} = excluded.{org_owner}",
        "INSERT INTO {org} VALUES ({a}, {user}) ON CONFLICT ({org_id}) DO UPDATE SET {org_id} = {b}",
    ]),
    dml("merge", 2, &[
        "MERGE INTO {project} USING generate_series({a}, least({a} + 3, {keys})) n ON {project_id} = n
         WHEN MATCHED AND n % 3 = 0 THEN DELETE
         WHEN MATCHED THEN UPDATE SET {project_team} = {key?}, {project_zone} = {zone}
         WHEN NOT MATCHED THEN INSERT VALUES (n, {key?}, {key?}, {zone})",
        "MERGE INTO {member} USING generate_series({a}, least({a} + 3, {keys})) n ON {member_org} = n
         WHEN MATCHED AND {member_role} = 'editor' THEN DELETE WHEN MATCHED THEN UPDATE SET {member_role} = 'editor'
         WHEN NOT MATCHED THEN INSERT VALUES ({user}, n, {role})",
    ]),
    dml("writable CTE", 2, &[
        "WITH gone AS (DELETE FROM teams WHERE id {some} RETURNING *) INSERT INTO teams SELECT id, up FROM gone",
        "WITH gone AS (DELETE FROM teams WHERE id = {a}) INSERT INTO teams VALUES ({a}, {key?})",
        "WITH o AS (INSERT INTO orgs VALUES ({a}, {user}) ON CONFLICT DO NOTHING),
              p AS (INSERT INTO projects VALUES ({b}, {a}, NULL, {zone}))
         INSERT INTO helpers VALUES ({number}, {b}, {zone})",
        "WITH gone AS (DELETE FROM members WHERE org {some} RETURNING *) INSERT INTO members SELECT who, {key}, role FROM gone",
    ]),
    dml("copy", 2, &[
        "COPY {team} ({team_id}, {team_up}) FROM STDIN\n{a}\t{b}\n{b}\t\\N\n",
        "COPY {member} ({member_who}, {member_org}, {member_role}) FROM STDIN\nann\t{key}\tviewer\nbea\t{key}\teditor\n",
        "COPY {helper} FROM STDIN\n{number}\t{key}\t{zone}\tx\n{number}\t{key}\t{zone}\tx\n",
    ]),
    dml("children first", 2, &[
        "INSERT INTO helpers VALUES ({number}, {a}, {zone}); INSERT INTO members VALUES ({user}, {b}, {role});
         INSERT INTO projects SELECT {a}, {b}, NULL, {zone} WHERE NOT EXISTS (SELECT FROM projects WHERE id = {a});
         INSERT INTO orgs VALUES ({b}) ON CONFLICT DO NOTHING",
    ]),
    dml("partition move", 3, &[
        "UPDATE {project} SET {project_zone} = ({project_zone} + 1) % 3 WHERE {project_id} {some}",
        "UPDATE {project} SET {project_zone} = {zone}, {project_org} = {key?} WHERE {project_id} {some}",
        "UPDATE {helper} SET {helper_zone} = ({helper_zone} + 1) % 3",
        "UPDATE helper_1 SET {helper_user} = {helper_user} % 3 + 1",
    ]),
    dml("meddling trigger", 2, &[
        "SET LOCAL app.meddle = asked; INSERT INTO members VALUES ({user}, {key}, {role}), ({user}, {key}, {role})",
        "SET LOCAL app.meddle = asked; UPDATE members SET who = {user} WHERE org {some}",
        "SET LOCAL app.meddle = asked; UPDATE projects SET team = {key?}, org = {key?} WHERE id {some}",
    ]),
    dml("role by hand", 4, &[
        "SELECT wallet_role_assign('keeper', 'viewer', split_part(scope, ':', 1), split_part(scope, ':', 2))
         FROM row_scopes WHERE split_part(scope, ':', 2) = '{a}' GROUP BY scope HAVING count(*) = 1 AND bool_and(mark IS NOT TRUE);
         UPDATE orgs SET mark = true WHERE id = {a};
         UPDATE teams SET mark = true WHERE id = {a} AND (SELECT count(*) FROM teams WHERE id = {a}) = 1;
         UPDATE projects SET mark = true WHERE id = {a} AND (SELECT count(*) FROM projects WHERE id = {a}) = 1",
    ]),
    dml("user", 2, &[
        "SELECT wallet_user_create('guest') WHERE 'guest' NOT IN (TABLE users)",
        "SELECT wallet_user_delete(who) FROM users WHERE who = 'guest';
         DELETE FROM members WHERE who = 'guest'; UPDATE orgs SET owner = NULL WHERE owner = 'guest'",
        "SELECT wallet_user_update('ann', 'anna'); UPDATE members SET who = 'anna' WHERE who = 'ann';
         UPDATE members SET who = 'ann' WHERE who = 'anna'; SELECT wallet_user_update('anna', 'ann')",
    ]),
    other("truncate", 1, &[
        "{check}; TRUNCATE {table} CASCADE",
        "{check}; TRUNCATE project_{z}, helper_{z}",
    ]),
    other("detach", 1, &[
        "{check}; DROP TABLE IF EXISTS loose; ALTER TABLE {helper} DETACH PARTITION helper_2;
         ALTER TABLE helper_2 RENAME TO loose; CREATE TABLE helper_2 PARTITION OF {helper} FOR VALUES IN (2);
         INSERT INTO loose VALUES (1, {key}, 2)",
        "{check}; ALTER TABLE {project} DETACH PARTITION project_2; DROP TABLE project_2;
         CREATE TABLE project_2 PARTITION OF {project} FOR VALUES IN (2)",
    ]),
    other("attach", 2, &[
        "{check}; ALTER TABLE {helper} DETACH PARTITION helper_{z}; INSERT INTO helper_{z} VALUES ({number}, {key}, {z});
         ALTER TABLE {helper} ATTACH PARTITION helper_{z} FOR VALUES IN ({z})",
        "{check}; ALTER TABLE {project} DETACH PARTITION project_{z}; UPDATE project_{z} SET {project_mark} = false;
         {check}; ALTER TABLE {project} ATTACH PARTITION project_{z} FOR VALUES IN ({z})",
        "{check}; DROP TABLE project_2; CREATE TABLE project_2 (LIKE {project});
         INSERT INTO project_2 VALUES ({key}, NULL, {key?}, 2); ALTER TABLE {project} ATTACH PARTITION project_2 FOR VALUES IN (2)",
    ]),
    other("trigger switch", 3, &[
        "{check}; ALTER TABLE {table} DISABLE TRIGGER USER",
        "{check}; ALTER TABLE project_{z} DISABLE TRIGGER USER",
        "{check}; ALTER TABLE {table} ENABLE TRIGGER USER",
        "{check}; ALTER TABLE {table} ENABLE TRIGGER USER",
        "{check}; ALTER TABLE {table} DISABLE TRIGGER wallet_follow_rows",
        "{check}; ALTER TABLE {table} ENABLE REPLICA TRIGGER wallet_follow_rows",
        "{check}; DROP TRIGGER wallet_follow_rows ON {table}",
    ]),
    other("replica", 3, &["SELECT replicate('replica')", "SELECT replicate('replica')", "SELECT replicate('origin')"]),
    other("column rename", 2, &[
        "ALTER {relation} {team} RENAME COLUMN {team_id} TO {new}",
        "ALTER {relation} {member} RENAME COLUMN {member_who} TO {new}",
        "ALTER {relation} {helper} RENAME COLUMN {helper_project} TO {new}",
        "ALTER {relation} {project} RENAME COLUMN {project_org} TO spare; ALTER TABLE {project} RENAME {project_team} TO {project_org};
         ALTER {relation} {project} RENAME COLUMN spare TO {project_team}",
        "ALTER TYPE {member} RENAME ATTRIBUTE {member_role} TO {new}",
        "ALTER TYPE org_row RENAME ATTRIBUTE {org_id} TO {new} CASCADE",
    ]),
    other("table rename", 1, &["ALTER TABLE {table} RENAME TO {new}", "ALTER INDEX {table} RENAME TO {new}"]),
    other("rewrite", 1, &[
        "{check}; ALTER TABLE {team} ALTER {team_note} TYPE text USING 'rewritten'",
        "{check}; ALTER TABLE {project} ALTER {project_note} TYPE text USING 'rewritten'",
        "{check}; ALTER TABLE {member} ADD spare float DEFAULT random(); ALTER TABLE {member} DROP spare",
        "{check}; CLUSTER {org} USING org_pkey",
    ]),
    other("link again", 2, &[
        "SELECT wallet_unlink('{org}'); {link org}",
        "{drop duplicates}; SELECT wallet_unlink('{team}'); UPDATE teams SET up = {key?} WHERE id = {a}; {link team}",
        "{drop duplicates}; SELECT wallet_unlink('{org}'), wallet_unlink('{project}'); {link project}; {link org}",
        "SELECT wallet_unlink('{member}'); DELETE FROM members WHERE org {some}; {link member}",
        "SELECT wallet_unlink('{helper}'); INSERT INTO helpers VALUES ({number}, {key}, {zone}); {link helper}",
    ]),
];
