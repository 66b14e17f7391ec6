\echo Use "CREATE EXTENSION wallet_ext" to load this file. \quit

-- Nothing that a user put in the extension's schema may stand in for a built-in.
SET LOCAL search_path = pg_catalog, pg_temp;

DO $$
BEGIN
    IF getdatabaseencoding() <> 'UTF8' THEN
        RAISE EXCEPTION 'wallet_ext needs a UTF8 database, and this one is %', getdatabaseencoding()
            USING ERRCODE = 'feature_not_supported',
                  HINT = 'Create the database with ENCODING ''UTF8''.';
    END IF;
END
$$;

CREATE SCHEMA wallet;
COMMENT ON SCHEMA wallet IS 'Tables of wallet_ext. Row-level security decides what each caller sees.';

-- Names are collated in byte order, so that a new C library can never reorder their indexes.
-- Their length is checked by the triggers, which can say which name is at fault.

-- Takes back whatever ALTER DEFAULT PRIVILEGES handed out: TRIGGER on a table, or CREATE on
-- the schema, would be a way to run code as a superuser.
CREATE PROCEDURE wallet.revoke_all(kind text, object text, privileges aclitem[], owner oid)
LANGUAGE plpgsql AS $$
DECLARE
    role_name text;
BEGIN
    FOR role_name IN
        SELECT DISTINCT CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END
        FROM aclexplode(privileges) WHERE grantee <> owner
    LOOP
        EXECUTE format('REVOKE ALL ON %s %s FROM %s', kind, object, role_name);
    END LOOP;
END
$$;

-- Puts a table behind the one door.
--   readers: the condition under which a row is seen; NULL for nobody but superusers
--   writers: the condition under which clients may write, as far as row-level security goes
--            (the triggers decide the rest); 'superuser' for them alone; NULL for no client
--   signal:  the cache that a change empties
--   dumped:  the rows that pg_dump takes
CREATE PROCEDURE wallet.secure(
    tbl regclass, readers text, writers text, signal text DEFAULT NULL, dumped text DEFAULT '')
LANGUAGE plpgsql AS $$
DECLARE
    class pg_class := (SELECT c FROM pg_class c WHERE c.oid = tbl);
    guard text := format('wallet.guard_statement(%L, %L)',
                         CASE WHEN writers IS NULL THEN 'sealed' ELSE 'open' END,
                         coalesce(signal, ''));
BEGIN
    CALL wallet.revoke_all('TABLE', tbl::text, class.relacl, class.relowner);
    EXECUTE format('ALTER TABLE %s ENABLE ROW LEVEL SECURITY', tbl);
    IF readers IS NOT NULL THEN
        EXECUTE format('GRANT SELECT ON %s TO PUBLIC', tbl);
        EXECUTE format('CREATE POLICY see ON %s FOR SELECT USING (%s)', tbl, readers);
    END IF;
    IF writers <> 'superuser' THEN
        EXECUTE format('GRANT INSERT, UPDATE, DELETE ON %s TO PUBLIC', tbl);
        EXECUTE format('CREATE POLICY add ON %s FOR INSERT WITH CHECK (%s)', tbl, writers);
        EXECUTE format('CREATE POLICY change ON %s FOR UPDATE USING (%s) WITH CHECK (true)',
                       tbl, readers);
        EXECUTE format('CREATE POLICY remove ON %s FOR DELETE USING (%s)', tbl, readers);
    END IF;
    IF writers IS NOT NULL THEN
        EXECUTE format('CREATE TRIGGER check_row BEFORE INSERT OR UPDATE OR DELETE ON %s '
                       'FOR EACH ROW EXECUTE FUNCTION wallet.check_row()', tbl);
        EXECUTE format('CREATE TRIGGER record_row AFTER INSERT OR UPDATE OR DELETE ON %s '
                       'FOR EACH ROW EXECUTE FUNCTION wallet.record_row()', tbl);
    END IF;
    EXECUTE format('CREATE TRIGGER guard_before BEFORE INSERT OR UPDATE OR DELETE OR TRUNCATE '
                   'ON %s EXECUTE FUNCTION %s', tbl, guard);
    EXECUTE format('CREATE TRIGGER guard_after AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE '
                   'ON %s EXECUTE FUNCTION %s', tbl, guard);
    EXECUTE format('ALTER TABLE %s ENABLE ALWAYS TRIGGER guard_before, '
                   'ENABLE ALWAYS TRIGGER guard_after', tbl);
    IF dumped IS NOT NULL THEN
        PERFORM pg_extension_config_dump(tbl, dumped);
    END IF;
END
$$;

-- For a table that auditors read and administrators write.
CREATE PROCEDURE wallet.secure_for_admins(tbl regclass, signal text, dumped text DEFAULT '')
LANGUAGE sql AS $$
    CALL wallet.secure(tbl, '(SELECT wallet.caller_is_auditor())', '(SELECT wallet.caller_is_admin())',
                       signal, dumped)
$$;

-- Comments a relation, then its columns from a list of names and texts.
CREATE PROCEDURE wallet.describe(rel regclass, summary text, VARIADIC columns text[])
LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('COMMENT ON %s %s IS %L',
                   (SELECT CASE relkind WHEN 'v' THEN 'VIEW' ELSE 'TABLE' END
                    FROM pg_class WHERE oid = rel), rel, summary);
    FOR i IN 1 .. cardinality(columns) BY 2 LOOP
        EXECUTE format('COMMENT ON COLUMN %s.%I IS %L', rel, columns[i], columns[i + 1]);
    END LOOP;
END
$$;

-- The condition under which a row is seen, if its key is that of an object or of an object's ACL.
-- An index can serve both halves.
CREATE FUNCTION wallet.shown(key text, type text, source text) RETURNS text
RETURN format('wallet.any_key(%1$I, (SELECT wallet.caller_is_auditor()), ''auditor'', NULL, NULL) OR '
              'wallet.has_key(%1$I, (SELECT wallet.key_filter(NULL::%2$s, %3$L, NULL, NULL)), %3$L, NULL, NULL)',
              key, type, source);

-- What the tables' triggers and policies call. None of it is part of the API.

CREATE TYPE wallet.acl_signal AS ();
COMMENT ON TYPE wallet.acl_signal IS 'Internal. Invalidating it empties every connection''s ACL cache.';
CREATE TYPE wallet.entry_signal AS ();
COMMENT ON TYPE wallet.entry_signal IS 'Internal. Invalidating it empties every connection''s ACL cache.';
CREATE TYPE wallet.config_signal AS ();
COMMENT ON TYPE wallet.config_signal IS 'Internal. Invalidating it makes every connection reload policies, hooks, types and schemes.';
CREATE TYPE wallet.user_signal AS ();
COMMENT ON TYPE wallet.user_signal IS 'Internal. Invalidating it empties every connection''s cache of users, groups and rules.';
CREATE TYPE wallet.role_signal AS ();
COMMENT ON TYPE wallet.role_signal IS 'Internal. Invalidating it empties every connection''s cache of roles and privileges.';
CREATE TYPE wallet.scope_signal AS ();
COMMENT ON TYPE wallet.scope_signal IS 'Internal. Invalidating it empties every connection''s cache of scopes and assignments.';

CREATE FUNCTION wallet.guard_statement() RETURNS trigger
    LANGUAGE c AS 'MODULE_PATHNAME', 'guard_statement_wrapper';
COMMENT ON FUNCTION wallet.guard_statement IS 'Internal. Refuses statements that no row check could make safe, enters load mode, and empties caches.';

CREATE FUNCTION wallet.check_row() RETURNS trigger
    LANGUAGE c AS 'MODULE_PATHNAME', 'check_row_wrapper';
COMMENT ON FUNCTION wallet.check_row IS 'Internal. Authorizes and validates a change to a row, and fills in its trace columns.';

CREATE FUNCTION wallet.record_row() RETURNS trigger
    LANGUAGE c AS 'MODULE_PATHNAME', 'record_row_wrapper';
COMMENT ON FUNCTION wallet.record_row IS 'Internal. Writes the history of a change to a row.';

CREATE FUNCTION wallet.caller_is_admin() RETURNS boolean
    STABLE LANGUAGE c AS 'MODULE_PATHNAME', 'caller_is_admin_wrapper';
COMMENT ON FUNCTION wallet.caller_is_admin IS 'Internal. Whether the caller may do what ADMIN may.';

CREATE FUNCTION wallet.caller_is_auditor() RETURNS boolean
    STABLE LANGUAGE c AS 'MODULE_PATHNAME', 'caller_is_auditor_wrapper';
COMMENT ON FUNCTION wallet.caller_is_auditor IS 'Internal. Whether the caller may read all metadata and history.';

CREATE FUNCTION wallet.caller_sees_object(id bigint) RETURNS boolean
    STABLE COST 100 LANGUAGE c AS 'MODULE_PATHNAME', 'caller_sees_object_wrapper';
COMMENT ON FUNCTION wallet.caller_sees_object IS 'Internal. Whether an object''s ACLs let the caller show it.';

CREATE FUNCTION wallet.caller_sees_acl(id integer) RETURNS boolean
    STABLE COST 100 LANGUAGE c AS 'MODULE_PATHNAME', 'caller_sees_acl_wrapper';
COMMENT ON FUNCTION wallet.caller_sees_acl IS 'Internal. Whether an object that the caller may show uses this ACL.';

CREATE FUNCTION wallet.caller_itself() RETURNS text
    STABLE LANGUAGE c AS 'MODULE_PATHNAME', 'caller_itself_wrapper';
COMMENT ON FUNCTION wallet.caller_itself IS
    'Internal. The principal whose own rows the caller may see, or NULL.';

CREATE FUNCTION wallet.follow_link() RETURNS trigger
    LANGUAGE c AS 'MODULE_PATHNAME', 'follow_link_wrapper';
COMMENT ON FUNCTION wallet.follow_link IS
    'Internal. Keeps scopes and assignments in step with the rows of a linked table.';

CREATE FUNCTION wallet.follow_ddl() RETURNS event_trigger
    LANGUAGE c AS 'MODULE_PATHNAME', 'follow_ddl_wrapper';
COMMENT ON FUNCTION wallet.follow_ddl IS
    'Internal. Keeps links in step with tables and partitions that come and go.';

CREATE FUNCTION wallet.scope_keys(privilege text, type text, sample anyelement) RETURNS anyarray
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'scope_keys_wrapper';
COMMENT ON FUNCTION wallet.scope_keys IS
    'Internal. For policies: wallet_my_scopes, as values of the sample''s type.';

CREATE FUNCTION wallet.acl_keys() RETURNS integer[]
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_my_acls_wrapper';
COMMENT ON FUNCTION wallet.acl_keys IS 'Internal. For policies: wallet_my_acls.';

CREATE FUNCTION wallet.holds_globally(privilege text) RETURNS boolean
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'holds_globally_wrapper';
COMMENT ON FUNCTION wallet.holds_globally IS
    'Internal. For policies: whether the caller holds the privilege in the global scope.';

CREATE FUNCTION wallet.has_parent(
    type text, key text, parent_type text, parent_key text, privilege text) RETURNS boolean
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'has_parent_wrapper';
COMMENT ON FUNCTION wallet.has_parent IS
    'Internal. For policies: whether the caller holds the privilege in the scope, and that is its parent.';

CREATE FUNCTION wallet.in_set_support(internal) RETURNS internal
    LANGUAGE c AS 'MODULE_PATHNAME', 'in_set_support_wrapper';
COMMENT ON FUNCTION wallet.in_set_support IS
    'Internal. Lets the planner use an index for wallet.in_set.';

CREATE FUNCTION wallet.in_set(value anyelement, members anyarray) RETURNS boolean
    IMMUTABLE PARALLEL SAFE SUPPORT wallet.in_set_support LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_in_set';
COMMENT ON FUNCTION wallet.in_set IS
    'Internal. For policies: a quick = ANY, for an array that stays the same throughout a query.';

CREATE FUNCTION wallet.managed_prefixes() RETURNS text[]
    STABLE LANGUAGE c AS 'MODULE_PATHNAME', 'managed_prefixes_wrapper';
COMMENT ON FUNCTION wallet.managed_prefixes IS
    'Internal. The prefixes of the namespaces that the caller manages.';

CREATE FUNCTION wallet.caller_is_user() RETURNS boolean
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'caller_is_user_wrapper';
COMMENT ON FUNCTION wallet.caller_is_user IS
    'Internal. For policies: whether the caller is a user, or a principal in a namespace.';

CREATE DOMAIN wallet.fallback_text AS text;
COMMENT ON DOMAIN wallet.fallback_text IS
    'Text, in an overload that is chosen only when no other fits the call.';

-- What the planner makes of a policy. None of it is part of the API.

CREATE FUNCTION wallet.key_filter(sample anyelement, source text, privilege text, type text) RETURNS bytea
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'key_filter_wrapper';
COMMENT ON FUNCTION wallet.key_filter IS
    'Internal. For policies: a handle on the caller''s keys from one source, which lasts as long as the query.';

CREATE FUNCTION wallet.key_support(internal) RETURNS internal
    LANGUAGE c AS 'MODULE_PATHNAME', 'key_support_wrapper';
COMMENT ON FUNCTION wallet.key_support IS
    'Internal. Tells the planner how many keys the caller holds, and lets it search an index for them.';

CREATE FUNCTION wallet.has_key(key anyelement, filter bytea, source text, privilege text, type text) RETURNS boolean
    STABLE PARALLEL SAFE COST 2 SUPPORT wallet.key_support LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_has_key';
COMMENT ON FUNCTION wallet.has_key IS
    'Internal. For policies: whether the filter allows the key. The other arguments are for the planner.';

CREATE FUNCTION wallet.index_keys(sample anyelement, filter bytea) RETURNS anyarray
    STABLE PARALLEL SAFE LANGUAGE c AS 'MODULE_PATHNAME', 'index_keys_wrapper';
COMMENT ON FUNCTION wallet.index_keys IS 'Internal. For index scans: every key that the filter allows.';

CREATE FUNCTION wallet.any_key(
    key anyelement, allowed boolean, source text DEFAULT NULL, privilege text DEFAULT NULL, type text DEFAULT NULL) RETURNS boolean
    IMMUTABLE PARALLEL SAFE SUPPORT wallet.key_support LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_any_key';
COMMENT ON FUNCTION wallet.any_key IS
    'Internal. For policies: allowed, unless the key is NULL, in a form that an index can serve. The other arguments are for the planner.';

CREATE FUNCTION wallet.least_key(sample anyelement, allowed boolean) RETURNS anyelement
    IMMUTABLE PARALLEL SAFE LANGUAGE c AS 'MODULE_PATHNAME', 'least_key_wrapper';
COMMENT ON FUNCTION wallet.least_key IS
    'Internal. For index scans: the least value of the sample''s type if allowed, and otherwise NULL.';

CREATE TABLE wallet.types (
    ty_name           text COLLATE "C" PRIMARY KEY CHECK (ty_name ~ '^[a-z0-9-]{1,32}$'),
    ty_class          text NOT NULL DEFAULT 'registered' CHECK (ty_class IN ('built-in', 'registered', 'duo')),
    ty_function       text,
    ty_function_owner text,
    CHECK ((ty_function IS NULL) = (ty_function_owner IS NULL))
);
INSERT INTO wallet.types (ty_name, ty_class)
    SELECT unnest('{file,password,pg-password,keytab,duo,duo-pam,duo-ldap,duo-radius,duo-rdp}'::text[]), 'built-in';
CALL wallet.describe('wallet.types', 'The types of object. A superuser adds one with wallet_type_register.',
    'ty_name', 'The type''s name.',
    'ty_class', 'built-in, registered, or duo for a further type of Duo integration.',
    'ty_function', 'Signature of the function that generates data, or NULL if data is only stored.',
    'ty_function_owner', 'The role that owned the function when it was registered.');
CALL wallet.secure('wallet.types', readers => 'true', writers => 'superuser',
    signal => 'config_signal', dumped => $$WHERE ty_class <> 'built-in'$$);

CREATE TABLE wallet.acl_schemes (
    as_name           text COLLATE "C" PRIMARY KEY CHECK (as_name ~ '^[a-z0-9-]{1,32}$'),
    as_class          text NOT NULL DEFAULT 'registered' CHECK (as_class IN ('built-in', 'registered')),
    as_function       text,
    as_function_owner text,
    CHECK ((as_function IS NULL) = (as_function_owner IS NULL))
);
INSERT INTO wallet.acl_schemes (as_name, as_class)
    SELECT unnest('{krb5,krb5-regex,nested,pg-role,ldap-attr,ldap-attr-root,ldap-group,
                    netdb,netdb-root,external,pts,group,role,rule}'::text[]), 'built-in';
CALL wallet.describe('wallet.acl_schemes', 'The schemes of ACL entry. A superuser adds one with wallet_scheme_register.',
    'as_name', 'The scheme''s name.',
    'as_class', 'built-in or registered.',
    'as_function', 'Signature of a registered scheme''s verifier.',
    'as_function_owner', 'The role that owned the verifier when it was registered.');
CALL wallet.secure('wallet.acl_schemes', readers => 'true', writers => 'superuser',
    signal => 'config_signal', dumped => $$WHERE as_class <> 'built-in'$$);

CREATE TABLE wallet.policies (
    po_name  text COLLATE "C" PRIMARY KEY,
    po_value text COLLATE "C" NOT NULL
);
CALL wallet.describe('wallet.policies', 'Site-wide choices. A superuser changes one with wallet_policy_set.',
    'po_name', 'The policy''s name.',
    'po_value', 'Its value.');
CALL wallet.secure('wallet.policies', readers => 'true', writers => 'superuser',
    signal => 'config_signal');

CREATE TABLE wallet.hooks (
    ho_name           text COLLATE "C" PRIMARY KEY,
    ho_function       text NOT NULL,
    ho_function_owner text NOT NULL
);
CALL wallet.describe('wallet.hooks', 'The site''s own functions. A superuser sets one with wallet_hook_set.',
    'ho_name', 'The hook''s name.',
    'ho_function', 'The function''s qualified signature.',
    'ho_function_owner', 'The role that owned the function when it was set, and as which it runs.');
CALL wallet.secure('wallet.hooks', readers => '(SELECT wallet.caller_is_auditor())',
    writers => 'superuser', signal => 'config_signal');

CREATE TABLE wallet.users (
    us_id         integer PRIMARY KEY,
    us_name       text COLLATE "C" NOT NULL UNIQUE,
    us_db_role    text COLLATE "C" UNIQUE,
    us_attributes jsonb NOT NULL DEFAULT '{}' CHECK (jsonb_typeof(us_attributes) = 'object'),
    us_disabled   boolean NOT NULL DEFAULT false
);
CREATE INDEX ON wallet.users USING gin (us_attributes jsonb_path_ops);
CREATE INDEX users_disabled ON wallet.users (us_name) WHERE us_disabled;
CREATE SEQUENCE wallet.user_ids AS integer OWNED BY wallet.users.us_id;
COMMENT ON SEQUENCE wallet.user_ids IS 'Ids of users.';
CALL wallet.describe('wallet.users', 'Principals that have groups, rules, roles or a password. A caller sees their own row.',
    'us_id', 'Permanent id, assigned by the wallet.',
    'us_name', 'The username, which is the principal.',
    'us_db_role', 'The database role whose logins are this user. It is kept by name.',
    'us_attributes', 'The application''s own fields.',
    'us_disabled', 'A disabled user keeps their grants, and nothing grants to them.');
CALL wallet.secure('wallet.users',
    readers => '(SELECT wallet.caller_is_auditor()) OR us_name = (SELECT wallet.caller_itself())
                OR us_name ^@ ANY ((SELECT wallet.managed_prefixes())::text[])',
    writers => '(SELECT wallet.caller_is_admin() OR cardinality(wallet.managed_prefixes()) > 0)', signal => 'user_signal');

CREATE TABLE wallet.passwords (
    pw_user   integer PRIMARY KEY REFERENCES wallet.users ON DELETE CASCADE,
    pw_hash   text,
    pw_set_on timestamptz NOT NULL
);
ALTER TABLE wallet.passwords ALTER pw_hash SET STATISTICS 0;
CALL wallet.describe('wallet.passwords', 'Hashes of users'' passwords. Superusers only.',
    'pw_user', 'The user.',
    'pw_hash', 'An Argon2id hash, or another system''s until the next login. NULL once it is cleared.',
    'pw_set_on', 'When it was set or cleared.');
CALL wallet.secure('wallet.passwords', readers => NULL, writers => NULL, signal => 'user_signal');

CREATE TABLE wallet.groups (
    gr_id         integer PRIMARY KEY,
    gr_name       text COLLATE "C" NOT NULL UNIQUE,
    gr_attributes jsonb NOT NULL DEFAULT '{}' CHECK (jsonb_typeof(gr_attributes) = 'object'),
    gr_linked     boolean NOT NULL DEFAULT false,
    gr_link       integer
);
CREATE INDEX ON wallet.groups USING gin (gr_attributes jsonb_path_ops);
CREATE SEQUENCE wallet.group_ids AS integer OWNED BY wallet.groups.gr_id;
COMMENT ON SEQUENCE wallet.group_ids IS 'Ids of groups.';
CALL wallet.describe('wallet.groups', 'Groups of users.',
    'gr_id', 'Permanent id, assigned by the wallet.',
    'gr_name', 'The group''s name.',
    'gr_attributes', 'The application''s own fields.',
    'gr_linked', 'Whether a link made it. Such a group is deleted once nothing refers to it.',
    'gr_link', 'The link whose table may add members. It is kept after the link ends, so that no other table takes the group over.');
CALL wallet.secure('wallet.groups',
    readers => '(SELECT wallet.caller_is_auditor()) OR gr_name ^@ ANY ((SELECT wallet.managed_prefixes())::text[])',
    writers => '(SELECT wallet.caller_is_admin() OR cardinality(wallet.managed_prefixes()) > 0)', signal => 'user_signal');

CREATE TABLE wallet.group_members (
    gm_group integer NOT NULL REFERENCES wallet.groups ON DELETE CASCADE,
    gm_user  integer NOT NULL REFERENCES wallet.users ON DELETE CASCADE,
    PRIMARY KEY (gm_group, gm_user)
);
CREATE INDEX ON wallet.group_members (gm_user);
CALL wallet.describe('wallet.group_members', 'Who is in each group.',
    'gm_group', 'The group.',
    'gm_user', 'A member.');
CALL wallet.secure('wallet.group_members',
    readers => '(SELECT wallet.caller_is_auditor()) OR EXISTS (SELECT FROM wallet.groups WHERE gr_id = gm_group)',
    writers => '(SELECT wallet.caller_is_admin() OR cardinality(wallet.managed_prefixes()) > 0)', signal => 'user_signal');

CREATE TABLE wallet.group_groups (
    gg_group  integer NOT NULL REFERENCES wallet.groups ON DELETE CASCADE,
    gg_member integer NOT NULL REFERENCES wallet.groups ON DELETE CASCADE,
    PRIMARY KEY (gg_group, gg_member)
);
CREATE INDEX ON wallet.group_groups (gg_member);
CALL wallet.describe('wallet.group_groups', 'The groups that are nested in each group. Circles are allowed.',
    'gg_group', 'The outer group.',
    'gg_member', 'A group whose members are in the outer one too.');
CALL wallet.secure('wallet.group_groups',
    readers => '(SELECT wallet.caller_is_auditor()) OR EXISTS (SELECT FROM wallet.groups WHERE gr_id = gg_group)',
    writers => '(SELECT wallet.caller_is_admin() OR cardinality(wallet.managed_prefixes()) > 0)', signal => 'user_signal');

CREATE TABLE wallet.rules (
    ru_target    text COLLATE "C" NOT NULL,
    ru_privilege text COLLATE "C" NOT NULL,
    ru_user      integer REFERENCES wallet.users ON DELETE CASCADE,
    ru_group     integer REFERENCES wallet.groups ON DELETE CASCADE,
    ru_allows    boolean NOT NULL,
    UNIQUE NULLS NOT DISTINCT (ru_target, ru_privilege, ru_user, ru_group),
    CHECK (ru_user IS NULL OR ru_group IS NULL)
);
-- It has no primary key, and a publication of all tables would otherwise block revocations.
ALTER TABLE wallet.rules REPLICA IDENTITY FULL;
CREATE INDEX ON wallet.rules (ru_user) WHERE ru_user IS NOT NULL;
CREATE INDEX ON wallet.rules (ru_group) WHERE ru_group IS NOT NULL;
CALL wallet.describe('wallet.rules', 'Allow and deny rules, for a user, for a group, or with neither as the default.',
    'ru_target', 'What the rule is about, in the application''s own terms.',
    'ru_privilege', 'What may be done to it, in the application''s own terms.',
    'ru_user', 'The user that it is for.',
    'ru_group', 'The group that it is for.',
    'ru_allows', 'True to allow, false to deny.');
CALL wallet.secure_for_admins('wallet.rules', 'user_signal');

-- Here and in roles.sql, ids below 100 are built in: the install script makes them, so dumps leave them out.

CREATE TABLE wallet.scope_types (
    sy_id      integer PRIMARY KEY,
    sy_name    text COLLATE "C" NOT NULL UNIQUE,
    sy_comment text
);
CREATE SEQUENCE wallet.scope_type_ids AS integer START 100 OWNED BY wallet.scope_types.sy_id;
COMMENT ON SEQUENCE wallet.scope_type_ids IS 'Ids of scope types.';
INSERT INTO wallet.scope_types VALUES
    (1, 'global', 'The one scope that is above all others.'),
    (2, 'personal', 'A scope for each user, keyed by principal.');
CALL wallet.describe('wallet.scope_types', 'The kinds of thing in which a role can be held, such as organisation or project.',
    'sy_id', 'Permanent id, assigned by the wallet.',
    'sy_name', 'The type''s name, which cannot change.',
    'sy_comment', 'What it is for.');
CALL wallet.secure_for_admins('wallet.scope_types', 'role_signal', 'WHERE sy_id >= 100');

CREATE TABLE wallet.links (
    li_id            integer PRIMARY KEY,
    li_table         regclass NOT NULL,
    li_part          regclass NOT NULL,
    li_type          integer NOT NULL REFERENCES wallet.scope_types,
    li_key_column    text,
    li_parent_type   integer REFERENCES wallet.scope_types,
    li_parent_column text,
    li_user_column   text,
    li_roles         integer[],
    li_role_column   text,
    li_prefix        text NOT NULL DEFAULT '',
    li_group_column  text,
    li_expires_column text,
    li_creator_role  integer
);
CREATE INDEX ON wallet.links (li_part);
CREATE SEQUENCE wallet.link_ids AS integer OWNED BY wallet.links.li_id;
COMMENT ON SEQUENCE wallet.link_ids IS 'Ids of links.';
CALL wallet.describe('wallet.links', 'Application tables whose rows become scopes or role assignments. A partitioned table has a row for itself and one for each partition.',
    'li_id', 'Permanent id, assigned by the wallet.',
    'li_table', 'The table that was linked.',
    'li_part', 'That table, or one of its partitions.',
    'li_type', 'The type of the scopes that the rows are, or in which they assign.',
    'li_key_column', 'The column with the scope''s key.',
    'li_parent_type', 'For scopes: the type of their parents.',
    'li_parent_column', 'For scopes: the column with the parent''s key.',
    'li_user_column', 'For assignments: the column with the username.',
    'li_roles', 'For assignments: the only roles that the table can give.',
    'li_role_column', 'For assignments: the column that chooses among those roles.',
    'li_prefix', 'What goes before the text of the columns with usernames and groups.',
    'li_group_column', 'The column with the name of the group that holds the role or, if there are no roles, that the user is in.',
    'li_expires_column', 'For assignments: the column with the time at which each ends.',
    'li_creator_role', 'For scopes: the role that whoever inserts a row with no parent gets in it.');
CALL wallet.secure('wallet.links', readers => '(SELECT wallet.caller_is_auditor())', writers => NULL);
CREATE TRIGGER record_row AFTER INSERT OR UPDATE OR DELETE ON wallet.links
    FOR EACH ROW EXECUTE FUNCTION wallet.record_row();

CREATE TABLE wallet.scopes (
    sc_id   integer PRIMARY KEY,
    sc_type integer NOT NULL REFERENCES wallet.scope_types,
    sc_key  text COLLATE "C" NOT NULL,
    sc_user integer UNIQUE REFERENCES wallet.users ON DELETE CASCADE,
    sc_link integer REFERENCES wallet.links ON DELETE CASCADE,
    UNIQUE (sc_type, sc_key),
    CHECK ((sc_type = 1) = (sc_id = 1) AND (sc_type = 2) = (sc_user IS NOT NULL))
);
CREATE INDEX ON wallet.scopes (sc_link) WHERE sc_link IS NOT NULL;
CREATE SEQUENCE wallet.scope_ids AS integer START 100 OWNED BY wallet.scopes.sc_id;
COMMENT ON SEQUENCE wallet.scope_ids IS 'Ids of scopes.';
INSERT INTO wallet.scopes VALUES (1, 1, '');
CALL wallet.describe('wallet.scopes', 'The things in which a role can be held.',
    'sc_id', 'Permanent id, assigned by the wallet.',
    'sc_type', 'The scope''s type.',
    'sc_key', 'Its key within that type, as text. The global scope''s is empty.',
    'sc_user', 'The user whose personal scope this is.',
    'sc_link', 'The link that made it.');
CALL wallet.secure_for_admins('wallet.scopes', 'scope_signal', 'WHERE sc_id >= 100');

CREATE TABLE wallet.scope_parents (
    sp_scope  integer NOT NULL REFERENCES wallet.scopes ON DELETE CASCADE,
    sp_parent integer NOT NULL REFERENCES wallet.scopes ON DELETE CASCADE,
    sp_linked boolean NOT NULL DEFAULT false,
    PRIMARY KEY (sp_scope, sp_parent)
);
CREATE INDEX ON wallet.scope_parents (sp_parent, sp_scope);
CALL wallet.describe('wallet.scope_parents', 'Which scopes enclose which, with no circles. The global scope encloses all without a row.',
    'sp_scope', 'The inner scope.',
    'sp_parent', 'A scope directly above it.',
    'sp_linked', 'Whether the row of a linked table names this parent.');
CALL wallet.secure_for_admins('wallet.scope_parents', 'scope_signal');

CREATE TABLE wallet.privileges (
    pr_id         integer PRIMARY KEY,
    pr_name       text COLLATE "C" NOT NULL UNIQUE,
    pr_promote_to integer REFERENCES wallet.scope_types,
    pr_comment    text
);
CREATE SEQUENCE wallet.privilege_ids AS integer START 100 OWNED BY wallet.privileges.pr_id;
COMMENT ON SEQUENCE wallet.privilege_ids IS 'Ids of privileges.';
INSERT INTO wallet.privileges VALUES
    (1, 'connect', NULL, 'Open a session in this scope.'),
    (2, 'become user', NULL, 'Call wallet_become_user.');
CALL wallet.describe('wallet.privileges', 'The single things that a role can allow.',
    'pr_id', 'Permanent id, assigned by the wallet.',
    'pr_name', 'The name that policies use, which cannot change.',
    'pr_promote_to', 'Held in a lower scope, it also applies in the enclosing scope of this type.',
    'pr_comment', 'What it allows.');
CALL wallet.secure_for_admins('wallet.privileges', 'role_signal', 'WHERE pr_id >= 100');

CREATE TABLE wallet.role_types (
    rt_id      integer PRIMARY KEY,
    rt_name    text COLLATE "C" NOT NULL UNIQUE,
    rt_comment text
);
CREATE SEQUENCE wallet.role_type_ids AS integer START 100 OWNED BY wallet.role_types.rt_id;
COMMENT ON SEQUENCE wallet.role_type_ids IS 'Ids of role types.';
INSERT INTO wallet.role_types VALUES (1, 'default');
CALL wallet.describe('wallet.role_types', 'Labels for sorting roles. They decide nothing.',
    'rt_id', 'Permanent id, assigned by the wallet.',
    'rt_name', 'The type''s name.',
    'rt_comment', 'What it is for.');
CALL wallet.secure_for_admins('wallet.role_types', NULL, 'WHERE rt_id >= 100');

CREATE TABLE wallet.roles (
    ro_id        integer PRIMARY KEY,
    ro_name      text COLLATE "C" NOT NULL UNIQUE,
    ro_type      integer NOT NULL DEFAULT 1 REFERENCES wallet.role_types,
    ro_implicit  boolean NOT NULL DEFAULT false,
    ro_immutable boolean NOT NULL DEFAULT false,
    ro_comment   text
);
CREATE INDEX ON wallet.roles (ro_id) WHERE ro_implicit;
CREATE SEQUENCE wallet.role_ids AS integer START 100 OWNED BY wallet.roles.ro_id;
COMMENT ON SEQUENCE wallet.role_ids IS 'Ids of roles.';
INSERT INTO wallet.roles VALUES (1, 'superuser', 1, false, true, 'Holds every privilege.');
CALL wallet.describe('wallet.roles', 'Collections of privileges and of other roles.',
    'ro_id', 'Permanent id, assigned by the wallet.',
    'ro_name', 'The role''s name.',
    'ro_type', 'Its type.',
    'ro_implicit', 'Everyone holds it in their personal scope, and it cannot be assigned.',
    'ro_immutable', 'It takes no other roles.',
    'ro_comment', 'What it is for.');
CALL wallet.secure_for_admins('wallet.roles', 'role_signal', 'WHERE ro_id >= 100');

CREATE TABLE wallet.role_privileges (
    rp_role      integer NOT NULL REFERENCES wallet.roles ON DELETE CASCADE,
    rp_privilege integer NOT NULL REFERENCES wallet.privileges ON DELETE CASCADE,
    PRIMARY KEY (rp_role, rp_privilege)
);
CREATE INDEX ON wallet.role_privileges (rp_privilege);
CALL wallet.describe('wallet.role_privileges', 'The privileges of each role.',
    'rp_role', 'The role.',
    'rp_privilege', 'A privilege that it holds.');
CALL wallet.secure_for_admins('wallet.role_privileges', 'role_signal');

CREATE TABLE wallet.role_roles (
    rr_scope    integer NOT NULL DEFAULT 1 REFERENCES wallet.scopes ON DELETE CASCADE,
    rr_role     integer NOT NULL REFERENCES wallet.roles ON DELETE CASCADE,
    rr_included integer NOT NULL REFERENCES wallet.roles ON DELETE CASCADE,
    PRIMARY KEY (rr_scope, rr_role, rr_included)
);
CALL wallet.describe('wallet.role_roles', 'The roles that each role includes. Circles are allowed.',
    'rr_scope', 'The mapping context: global, or a scope of the type that the policy mapping_scope_type names.',
    'rr_role', 'The including role.',
    'rr_included', 'The included role.');
CALL wallet.secure_for_admins('wallet.role_roles', 'role_signal');

CREATE TABLE wallet.role_aliases (
    ra_scope integer NOT NULL REFERENCES wallet.scopes ON DELETE CASCADE,
    ra_role  integer NOT NULL REFERENCES wallet.roles ON DELETE CASCADE,
    ra_name  text COLLATE "C" NOT NULL,
    PRIMARY KEY (ra_scope, ra_role),
    UNIQUE (ra_name, ra_scope)
);
CALL wallet.describe('wallet.role_aliases', 'A tenant''s own names for roles.',
    'ra_scope', 'The scope in and below which the name works.',
    'ra_role', 'The role.',
    'ra_name', 'The name.');
CALL wallet.secure_for_admins('wallet.role_aliases', NULL);

CREATE TABLE wallet.assignments (
    ag_user   integer REFERENCES wallet.users ON DELETE CASCADE,
    ag_role   integer NOT NULL REFERENCES wallet.roles ON DELETE CASCADE,
    ag_scope  integer NOT NULL DEFAULT 1 REFERENCES wallet.scopes ON DELETE CASCADE,
    ag_link   integer REFERENCES wallet.links ON DELETE CASCADE,
    ag_source text COLLATE "C",
    ag_former_name text COLLATE "C",
    ag_group  integer REFERENCES wallet.groups ON DELETE CASCADE,
    ag_everyone boolean NOT NULL DEFAULT false,
    ag_expires timestamptz,
    CHECK (num_nonnulls(ag_user, ag_group) + ag_everyone::integer = 1)
);
ALTER TABLE wallet.assignments REPLICA IDENTITY FULL;
CREATE UNIQUE INDEX ON wallet.assignments (ag_user, ag_role, ag_scope) WHERE ag_link IS NULL;
CREATE INDEX ON wallet.assignments (ag_user);
CREATE INDEX ON wallet.assignments (ag_scope);
CREATE INDEX ON wallet.assignments (ag_role);
CREATE INDEX ON wallet.assignments (ag_link, ag_source) WHERE ag_link IS NOT NULL;
CREATE UNIQUE INDEX ON wallet.assignments (ag_group, ag_role, ag_scope) WHERE ag_link IS NULL AND ag_group IS NOT NULL;
CREATE UNIQUE INDEX ON wallet.assignments (ag_role, ag_scope) WHERE ag_everyone;
CREATE INDEX ON wallet.assignments (ag_group) WHERE ag_group IS NOT NULL;
CALL wallet.describe('wallet.assignments', 'Who holds which role, and where. Each row of a linked table gives a row of its own.',
    'ag_user', 'The user, unless it is for a group or for everyone.',
    'ag_role', 'The role.',
    'ag_scope', 'The scope in which it is held.',
    'ag_link', 'The link that gave it.',
    'ag_source', 'A digest of the linked row''s values, by which its deletion finds this row even after a rename.',
    'ag_former_name', 'The username that the linked row still has, if its user has been renamed.',
    'ag_group', 'The group whose members hold it, in place of a user.',
    'ag_everyone', 'Whether every user holds it.',
    'ag_expires', 'When it ends, or NULL for never.');
CALL wallet.secure_for_admins('wallet.assignments', 'scope_signal');

CREATE TABLE wallet.waiting_rows (
    wr_table     regclass NOT NULL,
    wr_link      integer REFERENCES wallet.links ON DELETE CASCADE,
    wr_state     text NOT NULL CHECK (wr_state IN ('required', 'new', 'waiting', 'held', 'orphaned', 'duplicate')),
    wr_type      integer NOT NULL,
    wr_key       text COLLATE "C" NOT NULL,
    wr_child     integer REFERENCES wallet.scopes ON DELETE CASCADE,
    wr_source    text COLLATE "C",
    wr_username  text COLLATE "C",
    wr_user      integer REFERENCES wallet.users ON DELETE CASCADE,
    wr_role      integer REFERENCES wallet.roles ON DELETE CASCADE,
    wr_role_name text COLLATE "C",
    wr_group     text COLLATE "C",
    wr_expires   timestamptz
);
ALTER TABLE wallet.waiting_rows REPLICA IDENTITY FULL;
-- A hash takes a key of any length.
CREATE INDEX ON wallet.waiting_rows USING hash (wr_key);
CREATE INDEX ON wallet.waiting_rows (wr_link, wr_source);
CREATE INDEX ON wallet.waiting_rows (wr_state);
CREATE INDEX ON wallet.waiting_rows (wr_child) WHERE wr_child IS NOT NULL;
CREATE INDEX ON wallet.waiting_rows (wr_username) WHERE wr_username IS NOT NULL;
CREATE INDEX ON wallet.waiting_rows (wr_user) WHERE wr_user IS NOT NULL;
CALL wallet.describe('wallet.waiting_rows', 'The roles, memberships and parents that linked rows name, and that the wallet has not given.',
    'wr_table', 'The linked table.',
    'wr_link', 'The link. NULL in what is remembered of an unlinked table.',
    'wr_state', 'waiting: given once what it names exists. held: given only by wallet_link_sync. orphaned: its user was deleted. The others end with their transaction.',
    'wr_type', 'The type of the scope or parent that the row names.',
    'wr_key', 'Its key.',
    'wr_child', 'For a parent: the row''s own scope.',
    'wr_source', 'For a role: a digest of the row''s values.',
    'wr_username', 'For a role: the username that the row has.',
    'wr_user', 'The user whom that name meant, if known.',
    'wr_role', 'The role, if known.',
    'wr_role_name', 'Otherwise, the role as the row spells it.',
    'wr_group', 'The group that is to hold the role or, if there is no role, that the user is to be in.',
    'wr_expires', 'When the role is to end.');
CALL wallet.secure('wallet.waiting_rows', readers => '(SELECT wallet.caller_is_auditor())', writers => NULL);

CREATE TABLE wallet.linked_members (
    lm_group       integer NOT NULL REFERENCES wallet.groups ON DELETE CASCADE,
    lm_user        integer NOT NULL REFERENCES wallet.users ON DELETE CASCADE,
    lm_link        integer NOT NULL REFERENCES wallet.links ON DELETE CASCADE,
    lm_source      text COLLATE "C" NOT NULL,
    lm_former_name text COLLATE "C"
);
CREATE INDEX ON wallet.linked_members (lm_group);
CREATE INDEX ON wallet.linked_members (lm_user);
CREATE INDEX ON wallet.linked_members (lm_link, lm_source);
CALL wallet.describe('wallet.linked_members', 'Who is in each group because of a linked table. Each of its rows gives a row of its own.',
    'lm_group', 'The group.',
    'lm_user', 'A member.',
    'lm_link', 'The link that gave it.',
    'lm_source', 'A digest of the linked row''s values, by which its deletion finds this row even after a rename.',
    'lm_former_name', 'The username that the linked row still has, if its user has been renamed.');
CALL wallet.secure('wallet.linked_members',
    readers => '(SELECT wallet.caller_is_auditor()) OR EXISTS (SELECT FROM wallet.groups WHERE gr_id = lm_group)',
    writers => NULL, signal => 'user_signal');
CREATE TRIGGER record_row AFTER INSERT OR UPDATE OR DELETE ON wallet.linked_members
    FOR EACH ROW EXECUTE FUNCTION wallet.record_row();

CREATE TABLE wallet.protections (
    pt_table           regclass NOT NULL,
    pt_number          integer NOT NULL,
    pt_by              text NOT NULL,
    pt_column          text,
    pt_write_column    text,
    pt_type            text,
    pt_read_privilege  text,
    pt_write_privilege text,
    pt_inherit         boolean,
    pt_writable        boolean,
    pt_prefix          text,
    PRIMARY KEY (pt_table, pt_number),
    CHECK (CASE pt_by
        WHEN 'acl' THEN num_nulls(pt_column, pt_write_column) = 0
        WHEN 'scope' THEN num_nulls(pt_type, pt_read_privilege, pt_inherit) = 0 AND (pt_type = 'global') = (pt_column IS NULL)
        WHEN 'user' THEN num_nulls(pt_column, pt_writable, pt_prefix) = 0
        WHEN 'parent' THEN pt_column IS NOT NULL
        ELSE false END)
);
CALL wallet.describe('wallet.protections', 'The protections of each protected table and partition, from which its policies are written.',
    'pt_table', 'The table or partition.',
    'pt_number', 'The order in which its ways were added.',
    'pt_by', 'acl, scope, user or parent.',
    'pt_column', 'The column with the readers'' ACL, the scope''s key, the username or the foreign key.',
    'pt_write_column', 'By ACL: the column with the writers'' ACL.',
    'pt_type', 'By scope: the type of the scopes.',
    'pt_read_privilege', 'By scope: the privilege that shows a row.',
    'pt_write_privilege', 'By scope: the privilege that changes a row, if any does.',
    'pt_inherit', 'By scope: whether a privilege that is held above the scope counts.',
    'pt_writable', 'By user: whether people may change their own rows.',
    'pt_prefix', 'By user: what goes before the column''s text to make a principal.');
CALL wallet.secure('wallet.protections', writers => NULL, readers => '(SELECT wallet.caller_is_auditor())
    OR EXISTS (SELECT FROM pg_class c WHERE c.oid = pt_table AND pg_has_role(relowner, ''USAGE''))');

CREATE TABLE wallet.acls (
    ac_id      integer PRIMARY KEY CHECK (ac_id > 0),
    ac_name    text COLLATE "C" NOT NULL UNIQUE CHECK (ac_name !~ '^[0-9]*$'),
    ac_comment text COLLATE "C",
    CHECK ((ac_id = 1) = (ac_name = 'ADMIN'))
);
CREATE SEQUENCE wallet.acl_ids AS integer START 2 OWNED BY wallet.acls.ac_id;
COMMENT ON SEQUENCE wallet.acl_ids IS 'Ids of ACLs. None is used twice, since applications store them.';
CALL wallet.describe('wallet.acls', 'Access control lists. ADMIN, with id 1, names the wallet''s administrators.',
    'ac_id', 'Permanent id, assigned by the wallet.',
    'ac_name', 'Unique name, which is not all digits.',
    'ac_comment', 'What the ACL is for.');
CALL wallet.secure('wallet.acls',
    readers => wallet.shown('ac_id', 'integer', 'object acl'),
    writers => '(SELECT wallet.caller_is_admin())', signal => 'acl_signal');

CREATE TABLE wallet.acl_entries (
    ae_id         integer NOT NULL REFERENCES wallet.acls ON DELETE CASCADE,
    ae_scheme     text COLLATE "C" NOT NULL REFERENCES wallet.acl_schemes,
    ae_identifier text COLLATE "C" NOT NULL,
    ae_expires    timestamptz,
    ae_nested     integer REFERENCES wallet.acls ON DELETE RESTRICT,
    ae_group      integer REFERENCES wallet.groups ON DELETE RESTRICT,
    ae_role       integer REFERENCES wallet.roles ON DELETE RESTRICT,
    -- A later scope with the same key must not inherit the entry.
    ae_scope      integer REFERENCES wallet.scopes ON DELETE CASCADE,
    PRIMARY KEY (ae_id, ae_scheme, ae_identifier),
    CHECK (ae_nested IS NULL OR ae_scheme = 'nested')
);
CREATE INDEX ON wallet.acl_entries (ae_nested) WHERE ae_nested IS NOT NULL;
CREATE INDEX ON wallet.acl_entries (ae_group) WHERE ae_group IS NOT NULL;
CREATE INDEX ON wallet.acl_entries (ae_role) WHERE ae_role IS NOT NULL;
CREATE INDEX ON wallet.acl_entries (ae_scope) WHERE ae_scope IS NOT NULL;
CREATE INDEX ON wallet.acl_entries (ae_scheme, ae_identifier);
-- The entries that only a verifier can match to a principal.
CREATE INDEX acl_entries_verified ON wallet.acl_entries (ae_scheme, ae_identifier)
    WHERE ae_scheme NOT IN ('krb5', 'nested') AND ae_group IS NULL AND ae_role IS NULL;
CALL wallet.describe('wallet.acl_entries', 'The entries of each ACL. One that grants is enough.',
    'ae_id', 'The ACL that holds the entry.',
    'ae_scheme', 'How the identifier is checked.',
    'ae_identifier', 'Whom the entry names, in the scheme''s own terms.',
    'ae_expires', 'When the entry stops granting, or NULL for never.',
    'ae_nested', 'Id of the ACL that a nested entry names, filled in by the wallet.',
    'ae_group', 'Id of the group that a group entry names, filled in by the wallet.',
    'ae_role', 'Id of the role that a role entry names, filled in by the wallet.',
    'ae_scope', 'Id of the scope that a role entry names, filled in by the wallet.');
CALL wallet.secure('wallet.acl_entries',
    readers => wallet.shown('ae_id', 'integer', 'object acl'),
    writers => '(SELECT wallet.caller_is_admin())', signal => 'entry_signal');

CREATE TABLE wallet.global_acls (
    ga_capability text COLLATE "C" PRIMARY KEY CHECK (ga_capability IN ('audit', 'delegate')),
    ga_acl        integer NOT NULL REFERENCES wallet.acls ON DELETE RESTRICT
);
CALL wallet.describe('wallet.global_acls', 'The ACL that holds each wallet-wide capability.',
    'ga_capability', 'audit reads all metadata and history. delegate may call wallet_act_as.',
    'ga_acl', 'The ACL whose members hold it.');
CALL wallet.secure_for_admins('wallet.global_acls', 'config_signal');

CREATE TABLE wallet.namespaces (
    ns_prefix   text COLLATE "C" PRIMARY KEY CHECK (ns_prefix LIKE '_%:'),
    ns_managers integer REFERENCES wallet.acls ON DELETE RESTRICT
);
CALL wallet.describe('wallet.namespaces', 'Prefixes of principals and groups that an application manages. None of those principals has any say over the wallet.',
    'ns_prefix', 'The prefix, which ends in a colon and cannot change.',
    'ns_managers', 'The ACL whose members manage the users and groups with that prefix.');
CALL wallet.secure('wallet.namespaces',
    readers => '(SELECT wallet.caller_is_auditor()) OR ns_prefix = ANY ((SELECT wallet.managed_prefixes())::text[])',
    writers => '(SELECT wallet.caller_is_admin())', signal => 'config_signal');

CREATE TABLE wallet.objects (
    ob_type         text COLLATE "C" NOT NULL REFERENCES wallet.types,
    ob_name         text COLLATE "C" NOT NULL CHECK (ob_name <> ''),
    ob_owner        integer REFERENCES wallet.acls ON DELETE RESTRICT,
    ob_acl_get      integer REFERENCES wallet.acls ON DELETE RESTRICT,
    ob_acl_store    integer REFERENCES wallet.acls ON DELETE RESTRICT,
    ob_acl_show     integer REFERENCES wallet.acls ON DELETE RESTRICT,
    ob_acl_destroy  integer REFERENCES wallet.acls ON DELETE RESTRICT,
    ob_acl_flags    integer REFERENCES wallet.acls ON DELETE RESTRICT,
    ob_expires      timestamptz,
    ob_created_by   text COLLATE "C" NOT NULL,
    ob_created_from text COLLATE "C" NOT NULL,
    ob_created_on   timestamptz NOT NULL,
    ob_stored_by    text COLLATE "C",
    ob_stored_from  text COLLATE "C",
    ob_stored_on    timestamptz,
    ob_comment      text COLLATE "C",
    ob_id           bigint NOT NULL UNIQUE,
    ob_version      integer NOT NULL DEFAULT 0 CHECK (ob_version >= 0),
    PRIMARY KEY (ob_name, ob_type)
);
CREATE INDEX ON wallet.objects (ob_owner) WHERE ob_owner IS NOT NULL;
CREATE INDEX ON wallet.objects (ob_acl_get) WHERE ob_acl_get IS NOT NULL;
CREATE INDEX ON wallet.objects (ob_acl_store) WHERE ob_acl_store IS NOT NULL;
CREATE INDEX ON wallet.objects (ob_acl_show) WHERE ob_acl_show IS NOT NULL;
CREATE INDEX ON wallet.objects (ob_acl_destroy) WHERE ob_acl_destroy IS NOT NULL;
CREATE INDEX ON wallet.objects (ob_acl_flags) WHERE ob_acl_flags IS NOT NULL;
CREATE INDEX ON wallet.objects (ob_expires) WHERE ob_expires IS NOT NULL;
CALL wallet.describe('wallet.objects', 'The objects, without their secrets. A caller sees those that they may show.',
    'ob_type', 'The object''s type.',
    'ob_name', 'Its name, unique within the type.',
    'ob_owner', 'The ACL that decides get, store and show where they have no ACL of their own.',
    'ob_acl_get', 'The ACL that alone decides get and update.',
    'ob_acl_store', 'The ACL that alone decides store and setting attributes.',
    'ob_acl_show', 'The ACL that alone decides reading metadata and history.',
    'ob_acl_destroy', 'The ACL that may destroy the object.',
    'ob_acl_flags', 'The ACL that may set and clear flags.',
    'ob_expires', 'When the object stops being served, or NULL for never.',
    'ob_created_by', 'Who created it.',
    'ob_created_from', 'From which host.',
    'ob_created_on', 'When.',
    'ob_stored_by', 'Who last stored data.',
    'ob_stored_from', 'From which host.',
    'ob_stored_on', 'When.',
    'ob_comment', 'What the object is for.',
    'ob_id', 'Permanent id, assigned by the wallet. It survives a rename and is never used twice.',
    'ob_version', 'The current version of its data, or 0 if it has none.');
CALL wallet.secure('wallet.objects',
    readers => wallet.shown('ob_id', 'bigint', 'object'),
    writers => '(SELECT wallet.caller_is_admin())');

CREATE TABLE wallet.flags (
    fl_type text COLLATE "C" NOT NULL,
    fl_name text COLLATE "C" NOT NULL,
    fl_flag text COLLATE "C" NOT NULL CHECK (fl_flag IN ('locked', 'unchanging')),
    PRIMARY KEY (fl_type, fl_name, fl_flag),
    FOREIGN KEY (fl_name, fl_type) REFERENCES wallet.objects ON UPDATE CASCADE ON DELETE CASCADE
);
CALL wallet.describe('wallet.flags', 'The flags that are set on each object.',
    'fl_type', 'The object''s type.',
    'fl_name', 'The object''s name.',
    'fl_flag', 'locked stops get and every change but flags. unchanging keeps a get from making new keys.');
CALL wallet.secure('wallet.flags',
    readers => 'EXISTS (SELECT FROM wallet.objects WHERE ob_type = fl_type AND ob_name = fl_name)',
    writers => 'true');

-- A folder's own ACLs or privileges decide for the objects below its prefix that have no owner.
CREATE TABLE wallet.folders (
    fo_prefix           text COLLATE "C" PRIMARY KEY CHECK (fo_prefix LIKE '%/'),
    fo_readers          integer REFERENCES wallet.acls ON DELETE RESTRICT,
    fo_writers          integer REFERENCES wallet.acls ON DELETE RESTRICT,
    fo_managers         integer REFERENCES wallet.acls ON DELETE RESTRICT,
    fo_scope_type       integer REFERENCES wallet.scope_types ON DELETE RESTRICT,
    fo_read_privilege   integer REFERENCES wallet.privileges ON DELETE RESTRICT,
    fo_write_privilege  integer REFERENCES wallet.privileges ON DELETE RESTRICT,
    fo_manage_privilege integer REFERENCES wallet.privileges ON DELETE RESTRICT,
    CHECK (CASE WHEN fo_scope_type IS NULL THEN num_nonnulls(fo_read_privilege, fo_write_privilege, fo_manage_privilege)
                ELSE num_nonnulls(fo_readers, fo_writers, fo_managers) END = 0)
);
CREATE INDEX ON wallet.folders (fo_readers) WHERE fo_readers IS NOT NULL;
CREATE INDEX ON wallet.folders (fo_writers) WHERE fo_writers IS NOT NULL;
CREATE INDEX ON wallet.folders (fo_managers) WHERE fo_managers IS NOT NULL;
CREATE INDEX ON wallet.folders (fo_scope_type) WHERE fo_scope_type IS NOT NULL;
CALL wallet.describe('wallet.folders', 'Prefixes of object names. The longest one decides for an object that has no owner.',
    'fo_prefix', 'The prefix, which ends in a slash and cannot change.',
    'fo_readers', 'The ACL that may get and show.',
    'fo_writers', 'The ACL that may also store and create.',
    'fo_managers', 'The ACL that may also rename within the folder, destroy, restore and purge.',
    'fo_scope_type', 'For a folder by scope: the type of the scope whose key follows the prefix.',
    'fo_read_privilege', 'The privilege that makes a reader in that scope.',
    'fo_write_privilege', 'The privilege that makes a writer.',
    'fo_manage_privilege', 'The privilege that makes a manager.');
CALL wallet.secure_for_admins('wallet.folders', 'config_signal');

-- No foreign keys: a row outlives its scope and its folder, and stays while a destroyed object is kept.
CREATE TABLE wallet.object_scopes (
    os_object bigint NOT NULL,
    os_path   text COLLATE "C" NOT NULL,
    os_type   integer NOT NULL,
    os_scope  integer NOT NULL,
    PRIMARY KEY (os_object, os_path, os_type)
);
CALL wallet.describe('wallet.object_scopes', 'The scope that each object in a folder by scope belongs to, so that a later scope with the same key does not get it.',
    'os_object', 'The object''s permanent id.',
    'os_path', 'The folder''s prefix, the scope''s key and a slash.',
    'os_type', 'The scope''s type.',
    'os_scope', 'The scope that had the key when the object came into the folder.');
CALL wallet.secure('wallet.object_scopes', readers => '(SELECT wallet.caller_is_auditor())', writers => NULL);

-- No foreign keys: what is kept must not stop an ACL from being destroyed.
CREATE TABLE wallet.destroyed_objects (
    do_id           bigint PRIMARY KEY,
    do_type         text COLLATE "C" NOT NULL,
    do_name         text COLLATE "C" NOT NULL,
    do_owner        integer,
    do_acl_get      integer,
    do_acl_store    integer,
    do_acl_show     integer,
    do_acl_destroy  integer,
    do_acl_flags    integer,
    do_expires      timestamptz,
    do_created_by   text COLLATE "C" NOT NULL,
    do_created_from text COLLATE "C" NOT NULL,
    do_created_on   timestamptz NOT NULL,
    do_stored_by    text COLLATE "C",
    do_stored_from  text COLLATE "C",
    do_stored_on    timestamptz,
    do_comment      text COLLATE "C",
    do_version      integer NOT NULL,
    do_flags        text[] NOT NULL,
    do_by           text COLLATE "C" NOT NULL,
    do_from         text COLLATE "C" NOT NULL,
    do_on           timestamptz NOT NULL,
    do_kept_until   timestamptz NOT NULL
);
CREATE INDEX ON wallet.destroyed_objects (do_name, do_type);
CREATE INDEX ON wallet.destroyed_objects (do_kept_until);
CALL wallet.describe('wallet.destroyed_objects', 'Destroyed objects as they last were, while they can be restored. Their versions stay in wallet.object_versions.',
    'do_id', 'The object''s permanent id.',
    'do_type', 'Its type.',
    'do_name', 'Its name.',
    'do_owner', 'Its owner ACL.',
    'do_acl_get', 'Its get ACL.',
    'do_acl_store', 'Its store ACL.',
    'do_acl_show', 'Its show ACL.',
    'do_acl_destroy', 'Its destroy ACL.',
    'do_acl_flags', 'Its flags ACL.',
    'do_expires', 'Its expiry.',
    'do_created_by', 'Who created it.',
    'do_created_from', 'From which host.',
    'do_created_on', 'When.',
    'do_stored_by', 'Who last stored data.',
    'do_stored_from', 'From which host.',
    'do_stored_on', 'When.',
    'do_comment', 'Its comment.',
    'do_version', 'Its current version, or 0 if it had no data.',
    'do_flags', 'Its flags.',
    'do_by', 'Who destroyed it.',
    'do_from', 'From which host.',
    'do_on', 'When.',
    'do_kept_until', 'When it can no longer be restored.');
CALL wallet.secure('wallet.destroyed_objects', readers => '(SELECT wallet.caller_is_auditor())', writers => NULL);

CREATE TABLE wallet.enctypes (en_name text COLLATE "C" PRIMARY KEY);
CALL wallet.describe('wallet.enctypes', 'The Kerberos encryption types that a keytab may be limited to.',
    'en_name', 'The name that the KDC knows it by.');
CALL wallet.secure('wallet.enctypes', readers => 'true', writers => '(SELECT wallet.caller_is_admin())');

CREATE TABLE wallet.sync_targets (st_name text COLLATE "C" PRIMARY KEY);
CALL wallet.describe('wallet.sync_targets', 'The external services that a keytab may be marked for.',
    'st_name', 'The system''s name.');
CALL wallet.secure('wallet.sync_targets', readers => 'true', writers => '(SELECT wallet.caller_is_admin())');

CREATE TABLE wallet.keytab_enctypes (
    ke_name    text COLLATE "C" NOT NULL,
    ke_enctype text COLLATE "C" NOT NULL REFERENCES wallet.enctypes,
    ke_type    text COLLATE "C" NOT NULL DEFAULT 'keytab' CHECK (ke_type = 'keytab'),
    PRIMARY KEY (ke_name, ke_enctype),
    FOREIGN KEY (ke_name, ke_type) REFERENCES wallet.objects ON DELETE CASCADE
);
CALL wallet.describe('wallet.keytab_enctypes', 'The enctypes attribute: the only encryption types that a keytab''s new keys get.',
    'ke_name', 'The keytab''s name.',
    'ke_enctype', 'An encryption type.',
    'ke_type', 'Always keytab, to complete the foreign key.');
CALL wallet.secure('wallet.keytab_enctypes',
    readers => 'EXISTS (SELECT FROM wallet.objects WHERE ob_type = ke_type AND ob_name = ke_name)',
    writers => 'true');

CREATE TABLE wallet.keytab_sync (
    ks_name   text COLLATE "C" NOT NULL,
    ks_target text COLLATE "C" NOT NULL REFERENCES wallet.sync_targets,
    ks_type   text COLLATE "C" NOT NULL DEFAULT 'keytab' CHECK (ks_type = 'keytab'),
    PRIMARY KEY (ks_name, ks_target),
    FOREIGN KEY (ks_name, ks_type) REFERENCES wallet.objects ON DELETE CASCADE
);
CALL wallet.describe('wallet.keytab_sync', 'The sync attribute: the external services that a keytab is marked for. The wallet only keeps the mark.',
    'ks_name', 'The keytab''s name.',
    'ks_target', 'An external service.',
    'ks_type', 'Always keytab, to complete the foreign key.');
CALL wallet.secure('wallet.keytab_sync',
    readers => 'EXISTS (SELECT FROM wallet.objects WHERE ob_type = ks_type AND ob_name = ks_name)',
    writers => 'true');

-- A row may outlive its transaction, so like a journal this has no index.
CREATE TABLE wallet.pending_deletions (
    pd_type        text COLLATE "C" NOT NULL,
    pd_handle      text COLLATE "C" NOT NULL,
    pd_transaction bigint NOT NULL,
    pd_on          timestamptz NOT NULL,
    pd_error       text
);
CALL wallet.describe('wallet.pending_deletions', 'Principals and integrations that no object stands for any more, until they have been deleted.',
    'pd_type', 'The type of the object that was destroyed, or whose creation rolled back.',
    'pd_handle', 'The principal, or the integration key.',
    'pd_transaction', 'The transaction that queued it. Nothing is deleted before that has ended.',
    'pd_on', 'When it was queued or last tried.',
    'pd_error', 'Why the last try failed.');
-- Not dumped: a restored copy must delete nothing that the original may have made again.
CALL wallet.secure('wallet.pending_deletions', readers => '(SELECT wallet.caller_is_auditor())',
    writers => NULL, dumped => NULL);

CREATE TABLE wallet.duo (
    du_name text COLLATE "C" NOT NULL,
    du_type text COLLATE "C" NOT NULL,
    du_key  text COLLATE "C" NOT NULL,
    PRIMARY KEY (du_name, du_type),
    FOREIGN KEY (du_name, du_type) REFERENCES wallet.objects ON DELETE CASCADE
);
CREATE INDEX ON wallet.duo (du_key);
CALL wallet.describe('wallet.duo', 'The Duo integration behind each Duo object. Only the wallet writes it, since a row decides whose secret a get fetches.',
    'du_name', 'The object''s name.',
    'du_type', 'The object''s type.',
    'du_key', 'Duo''s integration key, which is not secret.');
CALL wallet.secure('wallet.duo',
    readers => 'EXISTS (SELECT FROM wallet.objects WHERE ob_type = du_type AND ob_name = du_name)',
    writers => NULL);

CREATE TABLE wallet.role_verifiers (
    rv_object bigint PRIMARY KEY REFERENCES wallet.objects (ob_id) ON DELETE CASCADE,
    rv_digest bytea NOT NULL
);
ALTER TABLE wallet.role_verifiers ALTER rv_digest SET STATISTICS 0;
CALL wallet.describe('wallet.role_verifiers', 'How each pg-password knows its role from a later one of the same name. Superusers only.',
    'rv_object', 'The object''s permanent id.',
    'rv_digest', 'SHA-256 of the verifier that the role had when the wallet adopted it or last changed it.');
CALL wallet.secure('wallet.role_verifiers', readers => NULL, writers => NULL);

CREATE TABLE wallet.data_keys (
    dk_id         integer PRIMARY KEY,
    dk_wrapped    bytea NOT NULL,
    dk_created_on timestamptz NOT NULL,
    dk_label      bytea NOT NULL
);
ALTER TABLE wallet.data_keys ALTER dk_wrapped SET STATISTICS 0;
CALL wallet.describe('wallet.data_keys', 'The keys that encrypt secrets, each wrapped by the master key. Superusers only.',
    'dk_id', 'The key''s id. The highest encrypts new data.',
    'dk_wrapped', 'A format byte, a nonce, and the key encrypted with the master key.',
    'dk_created_on', 'When the key was made.',
    'dk_label', 'Random bytes by which a connection knows a key that it has unwrapped before.');
CALL wallet.secure('wallet.data_keys', readers => NULL, writers => NULL, signal => 'config_signal');

CREATE TABLE wallet.object_versions (
    -- No foreign key: it is the id of an object, or of a destroyed one that is kept.
    ov_object  bigint NOT NULL,
    ov_version integer NOT NULL CHECK (ov_version > 0),
    -- No foreign key: under REPEATABLE READ it would refuse a key newer than the snapshot, and
    -- no key is ever deleted.
    ov_key     integer NOT NULL,
    ov_by      text COLLATE "C" NOT NULL,
    ov_from    text COLLATE "C" NOT NULL,
    ov_on      timestamptz NOT NULL,
    ov_data    bytea NOT NULL,
    PRIMARY KEY (ov_object, ov_version)
);
CREATE INDEX ON wallet.object_versions (ov_key, ov_object, ov_version);
-- Ciphertext does not compress.
ALTER TABLE wallet.object_versions ALTER ov_data SET STORAGE EXTERNAL, ALTER ov_data SET STATISTICS 0;
CALL wallet.describe('wallet.object_versions', 'The encrypted data of each object. Superusers only.',
    'ov_object', 'The object''s permanent id.',
    'ov_version', 'Counts from 1 for each object.',
    'ov_key', 'The data key that encrypted it.',
    'ov_by', 'Who stored or generated it.',
    'ov_from', 'From which host.',
    'ov_on', 'When.',
    'ov_data', 'A format byte, a nonce, and the ciphertext, which is bound to the object and version.');
CALL wallet.secure('wallet.object_versions', readers => NULL, writers => NULL);

CREATE TABLE wallet.auth_methods (
    am_name               text COLLATE "C" PRIMARY KEY CHECK (am_name ~ '^[a-z0-9-]{1,32}$'),
    am_enabled            boolean NOT NULL DEFAULT true,
    am_function           text,
    am_function_owner     text,
    am_supplemental       text,
    am_supplemental_owner text
);
CALL wallet.describe('wallet.auth_methods', 'The ways to prove who a session''s user is. A superuser adds one with wallet_auth_register.',
    'am_name', 'The method''s name.',
    'am_enabled', 'While it is off, the sessions that used it are refused too.',
    'am_function', 'Signature of the function that checks a credential, or NULL if the method is built in.',
    'am_function_owner', 'The role that owned that function when it was registered.',
    'am_supplemental', 'Signature of the function that makes a challenge.',
    'am_supplemental_owner', 'The role that owned that function when it was registered.');
CALL wallet.secure('wallet.auth_methods', readers => 'true', writers => 'superuser', signal => 'config_signal');

-- Its rows are changed in place, outside any transaction, so the first four keep their size.
CREATE UNLOGGED TABLE wallet.sessions (
    se_expires      timestamptz NOT NULL,
    se_nonce        bigint NOT NULL,
    se_verified     boolean NOT NULL,
    se_spent        bytea NOT NULL,
    se_id           text COLLATE "C" NOT NULL,
    se_token        text NOT NULL,
    se_username     text NOT NULL,
    se_user         integer,
    se_password_on  timestamptz,
    se_method       text NOT NULL,
    se_supplemental text,
    se_login_type   text NOT NULL,
    se_login_key    text,
    se_session_type text NOT NULL,
    se_session_key  text,
    -- Not a primary key, so that REINDEX CONCURRENTLY and pg_repack pass the table over.
    EXCLUDE (se_id WITH =)
);
-- A row must be whole in its page: a part moved out to TOAST would go with a rollback.
DO $$
DECLARE
    name name;
BEGIN
    FOR name IN SELECT attname FROM pg_attribute WHERE attrelid = 'wallet.sessions'::regclass AND atttypid = 'text'::regtype
    LOOP
        EXECUTE format('ALTER TABLE wallet.sessions ALTER %I SET STORAGE PLAIN', name);
    END LOOP;
END
$$;
ALTER TABLE wallet.sessions ALTER se_spent SET STORAGE PLAIN, ALTER se_id SET STATISTICS 0,
    ALTER se_token SET STATISTICS 0, ALTER se_supplemental SET STATISTICS 0;
CALL wallet.describe('wallet.sessions', 'Sessions of applications'' users. Superusers only. A crash or a failover ends them all.',
    'se_expires', 'When it ends, unless it is used before.',
    'se_nonce', 'The highest nonce spent.',
    'se_verified', 'Whether a credential has verified.',
    'se_spent', 'A bit for each of the latest nonces.',
    'se_id', 'Random id.',
    'se_token', 'The key of its proofs.',
    'se_username', 'The name that was given, known or not.',
    'se_user', 'The user who had that name at the time.',
    'se_password_on', 'When their password had last been set. The session ends if either of these changes.',
    'se_method', 'The authentication method.',
    'se_supplemental', 'The method''s challenge.',
    'se_login_type', 'The type of the scope in which the user logs in.',
    'se_login_key', 'Its key.',
    'se_session_type', 'The type of the scope that limits which assignments count.',
    'se_session_key', 'Its key.');
CALL wallet.secure('wallet.sessions', readers => NULL, writers => NULL, dumped => NULL);

CREATE TABLE wallet.issuers (
    is_id            integer PRIMARY KEY,
    is_prefix        text COLLATE "C" NOT NULL UNIQUE REFERENCES wallet.namespaces ON DELETE RESTRICT,
    is_issuer        text COLLATE "C" NOT NULL,
    is_audience      text COLLATE "C" NOT NULL,
    is_keys          jsonb,
    is_keys_url      text,
    is_subject_claim text NOT NULL,
    UNIQUE (is_issuer, is_audience)
);
CREATE SEQUENCE wallet.issuer_ids AS integer OWNED BY wallet.issuers.is_id;
COMMENT ON SEQUENCE wallet.issuer_ids IS 'Ids of issuers.';
CALL wallet.describe('wallet.issuers', 'The providers whose JWTs prove principals. A superuser adds one with wallet_issuer_register.',
    'is_id', 'Each registration has a new id, so that the logins under the last one end.',
    'is_prefix', 'The namespace of its principals.',
    'is_issuer', 'What the claim iss must be.',
    'is_audience', 'What the claim aud must be, or hold.',
    'is_keys', 'Its public keys, as a JWK set.',
    'is_keys_url', 'Where it publishes its keys.',
    'is_subject_claim', 'The claim whose value follows the prefix in the principal.');
CALL wallet.secure('wallet.issuers', readers => '(SELECT wallet.caller_is_auditor())', writers => NULL, signal => 'config_signal');
CREATE TRIGGER record_row AFTER INSERT OR UPDATE OR DELETE ON wallet.issuers
    FOR EACH ROW EXECUTE FUNCTION wallet.record_row();

CREATE TABLE wallet.issuer_secrets (
    ik_issuer integer PRIMARY KEY REFERENCES wallet.issuers ON DELETE CASCADE,
    ik_key    integer NOT NULL,
    ik_data   bytea NOT NULL
);
ALTER TABLE wallet.issuer_secrets ALTER ik_data SET STATISTICS 0;
CALL wallet.describe('wallet.issuer_secrets', 'The HMAC keys that issuers share with the wallet, encrypted. Superusers only.',
    'ik_issuer', 'The issuer.',
    'ik_key', 'The data key that encrypted them.',
    'ik_data', 'A format byte, a nonce, and the ciphertext of a JWK set, which is bound to the issuer.');
CALL wallet.secure('wallet.issuer_secrets', readers => NULL, writers => NULL, signal => 'config_signal');

CREATE TABLE wallet.tokens (
    tk_id          bigint PRIMARY KEY,
    tk_principal   text COLLATE "C" NOT NULL,
    tk_hash        bytea NOT NULL UNIQUE,
    tk_expires     timestamptz NOT NULL,
    tk_revoked     boolean NOT NULL,
    tk_password_on timestamptz,
    -- No foreign keys: a token ends when either row goes, even if it was being made at that moment.
    tk_parent      bigint,
    tk_issuer      integer,
    tk_comment     text,
    tk_created_by  text COLLATE "C" NOT NULL,
    tk_created_on  timestamptz NOT NULL
);
CREATE INDEX ON wallet.tokens (tk_principal);
CREATE INDEX ON wallet.tokens (tk_expires);
ALTER TABLE wallet.tokens ALTER tk_hash SET STATISTICS 0;
CREATE SEQUENCE wallet.token_ids OWNED BY wallet.tokens.tk_id;
COMMENT ON SEQUENCE wallet.token_ids IS 'Ids of tokens.';
CALL wallet.describe('wallet.tokens', 'The wallet''s own tokens. Superusers only: wallet_token_list shows them to others.',
    'tk_id', 'Permanent id, assigned by the wallet.',
    'tk_principal', 'Whom it proves.',
    'tk_hash', 'The SHA-256 digest of the token.',
    'tk_expires', 'When it ends, or was revoked. The row stays for a day after that.',
    'tk_revoked', 'Whether it has been revoked.',
    'tk_password_on', 'When the user''s password had last been set. The token ends if that changes.',
    'tk_parent', 'The token with which its maker was logged in.',
    'tk_issuer', 'The issuer of the JWT with which its maker was logged in.',
    'tk_comment', 'What it is for.',
    'tk_created_by', 'Who made it.',
    'tk_created_on', 'When.');
CALL wallet.secure('wallet.tokens', readers => NULL, writers => NULL, signal => 'user_signal');

-- History has no foreign keys: it outlives what it describes.

CREATE TABLE wallet.object_history (
    oh_id         bigint PRIMARY KEY,
    oh_type       text COLLATE "C" NOT NULL,
    oh_name       text COLLATE "C" NOT NULL,
    oh_action     text NOT NULL CHECK (oh_action IN ('create', 'destroy', 'get', 'store', 'set', 'rename', 'restore', 'purge')),
    oh_field      text COLLATE "C",
    oh_type_field text COLLATE "C",
    oh_old        text COLLATE "C",
    oh_new        text COLLATE "C",
    oh_by         text COLLATE "C" NOT NULL,
    oh_from       text COLLATE "C" NOT NULL,
    oh_on         timestamptz NOT NULL,
    oh_via        text COLLATE "C",
    oh_object     bigint NOT NULL,
    oh_version    integer,
    oh_login      text COLLATE "C"
);
CREATE INDEX ON wallet.object_history (oh_object, oh_action, oh_id);
CREATE INDEX ON wallet.object_history (oh_name, oh_type);
CREATE SEQUENCE wallet.object_history_ids OWNED BY wallet.object_history.oh_id;
COMMENT ON SEQUENCE wallet.object_history_ids IS 'Ids of object history rows, and of objects.';
CALL wallet.describe('wallet.object_history', 'Every get of an object and every change to one. A get stays on record even if its transaction rolls back.',
    'oh_id', 'Rises with each row.',
    'oh_type', 'The object''s type.',
    'oh_name', 'The object''s name at the time.',
    'oh_action', 'create, destroy, get, store, set, rename, restore or purge.',
    'oh_field', 'What a set changed: owner, acl_get, acl_store, acl_show, acl_destroy, acl_flags, expires, comment, flags or type_data.',
    'oh_type_field', 'The attribute, when the field is type_data.',
    'oh_old', 'The value before. An ACL is given by id, and a time in UTC.',
    'oh_new', 'The value after.',
    'oh_by', 'The principal who acted.',
    'oh_from', 'From which host.',
    'oh_on', 'When.',
    'oh_via', 'Who acted on that principal''s behalf, if anyone did.',
    'oh_object', 'The object''s permanent id.',
    'oh_version', 'The version that was stored or fetched.',
    'oh_login', 'The database role that was logged in, whoever it acted as. NULL in a row from version 0.1.0 or an import.');
CALL wallet.secure('wallet.object_history',
    readers => wallet.shown('oh_object', 'bigint', 'object'),
    writers => NULL);

CREATE TABLE wallet.acl_history (
    ah_id         bigint PRIMARY KEY,
    ah_acl        integer NOT NULL,
    ah_name       text COLLATE "C",
    ah_action     text NOT NULL CHECK (ah_action IN ('create', 'destroy', 'add', 'remove', 'rename', 'comment')),
    ah_scheme     text COLLATE "C",
    ah_identifier text COLLATE "C",
    ah_by         text COLLATE "C" NOT NULL,
    ah_from       text COLLATE "C" NOT NULL,
    ah_on         timestamptz NOT NULL,
    ah_via        text COLLATE "C",
    ah_expires    timestamptz,
    ah_comment    text COLLATE "C",
    ah_login      text COLLATE "C"
);
CREATE INDEX ON wallet.acl_history (ah_acl);
CREATE SEQUENCE wallet.acl_history_ids OWNED BY wallet.acl_history.ah_id;
COMMENT ON SEQUENCE wallet.acl_history_ids IS 'Ids of ACL history rows.';
CALL wallet.describe('wallet.acl_history', 'Every change to an ACL.',
    'ah_id', 'Rises with each row.',
    'ah_acl', 'The ACL''s id.',
    'ah_name', 'Its name at the time; for a rename, the old name.',
    'ah_action', 'create, destroy, add, remove, rename or comment.',
    'ah_scheme', 'The scheme of the entry added or removed.',
    'ah_identifier', 'That entry''s identifier.',
    'ah_by', 'The principal who acted.',
    'ah_from', 'From which host.',
    'ah_on', 'When.',
    'ah_via', 'Who acted on that principal''s behalf, if anyone did.',
    'ah_expires', 'That entry''s expiry.',
    'ah_comment', 'The new comment.',
    'ah_login', 'The database role that was logged in, whoever it acted as. NULL in a row from version 0.1.0 or an import.');
CALL wallet.secure('wallet.acl_history', readers => '(SELECT wallet.caller_is_auditor())', writers => NULL);

CREATE TABLE wallet.admin_history (
    ad_id      bigint PRIMARY KEY,
    ad_subject text NOT NULL,
    ad_action  text NOT NULL,
    ad_old     jsonb,
    ad_new     jsonb,
    ad_by      text COLLATE "C" NOT NULL,
    ad_from    text COLLATE "C" NOT NULL,
    ad_on      timestamptz NOT NULL,
    ad_via     text COLLATE "C",
    ad_login   text COLLATE "C"
);
CREATE SEQUENCE wallet.admin_history_ids OWNED BY wallet.admin_history.ad_id;
COMMENT ON SEQUENCE wallet.admin_history_ids IS 'Ids of admin history rows.';
CALL wallet.describe('wallet.admin_history', 'Every change that is not to an object or an ACL.',
    'ad_id', 'Rises with each row.',
    'ad_subject', 'The table that changed, or history for a prune.',
    'ad_action', 'insert, update or delete, or the name of an operation such as init.',
    'ad_old', 'The row before, without anything secret.',
    'ad_new', 'The row after, without anything secret, or what an operation did.',
    'ad_by', 'The principal who acted.',
    'ad_from', 'From which host.',
    'ad_on', 'When.',
    'ad_via', 'Who acted on that principal''s behalf, if anyone did.',
    'ad_login', 'The database role that was logged in, whoever it acted as. NULL in a row from version 0.1.0 or an import.');
CALL wallet.secure('wallet.admin_history', readers => '(SELECT wallet.caller_is_auditor())', writers => NULL);

CREATE TABLE wallet.denials (
    dn_id      bigint PRIMARY KEY,
    dn_action  text COLLATE "C" NOT NULL,
    dn_type    text COLLATE "C",
    dn_name    text COLLATE "C",
    dn_message text NOT NULL,
    dn_by      text COLLATE "C" NOT NULL,
    dn_from    text COLLATE "C" NOT NULL,
    dn_on      timestamptz NOT NULL,
    dn_via     text COLLATE "C",
    dn_login   text COLLATE "C",
    dn_count   bigint NOT NULL DEFAULT 1
);
CREATE INDEX ON wallet.denials (dn_name, dn_on) WHERE dn_action = 'login';
CREATE SEQUENCE wallet.denials_ids OWNED BY wallet.denials.dn_id;
COMMENT ON SEQUENCE wallet.denials_ids IS 'Ids of denials.';
CALL wallet.describe('wallet.denials', 'Every refusal, though each raised an error and rolled back.',
    'dn_id', 'Rises with each row.',
    'dn_action', 'What was tried, such as get, store or acl add.',
    'dn_type', 'The object''s type, or NULL if the target was not an object.',
    'dn_name', 'The name of the object, ACL or other target.',
    'dn_message', 'Why it was refused.',
    'dn_by', 'The principal who was refused.',
    'dn_from', 'From which host.',
    'dn_on', 'When.',
    'dn_via', 'Who acted on that principal''s behalf, if anyone did.',
    'dn_login', 'The database role that was logged in, whoever it acted as. NULL in a row from version 0.1.0 or an import.',
    'dn_count', 'How many refusals the row stands for. Only a row whose action is over quota has more than 1.');
CALL wallet.secure('wallet.denials', readers => '(SELECT wallet.caller_is_auditor())', writers => NULL);

-- Gets and refusals must survive a rollback, so they are written to these outside any transaction.
-- Ordinary transactions then move them up. None of these tables may have an index or a trigger.

DO $$
DECLARE
    journal text;
    history regclass;
    source record;
BEGIN
    FOR journal, history IN VALUES ('wallet.object_journal', 'wallet.object_history'),
        ('wallet.admin_journal', 'wallet.admin_history'), ('wallet.denial_journal', 'wallet.denials')
    LOOP
        -- Shrinking takes a lock that stops gets, so the wallet does that itself, when none come.
        EXECUTE format('CREATE TABLE %s () INHERITS (%s) WITH (vacuum_truncate = false)', journal, history);
        -- A publication of all tables would otherwise refuse the move.
        EXECUTE format('ALTER TABLE %s REPLICA IDENTITY FULL', journal);
        EXECUTE format('COMMENT ON TABLE %s IS %L', journal,
                       format('Internal. The newest rows of %s, which a query of that table includes.', history));
        FOR source IN SELECT attname, col_description(attrelid, attnum) AS comment FROM pg_attribute
                      WHERE attrelid = history AND attnum > 0 AND NOT attisdropped
        LOOP
            EXECUTE format('COMMENT ON COLUMN %s.%I IS %L', journal, source.attname, source.comment);
        END LOOP;
    END LOOP;
END
$$;
CALL wallet.secure('wallet.object_journal',
    readers => wallet.shown('oh_object', 'bigint', 'object'),
    writers => NULL);
CALL wallet.secure('wallet.admin_journal', readers => NULL, writers => NULL);
CALL wallet.secure('wallet.denial_journal', readers => NULL, writers => NULL);

CREATE UNLOGGED TABLE wallet.login_attempts (
    la_id    integer NOT NULL,
    la_name  text NOT NULL,
    la_by    text NOT NULL,
    la_from  text NOT NULL,
    la_via   text,
    la_login text NOT NULL
);
CALL wallet.describe('wallet.login_attempts', 'Internal. Credentials that are being verified. An attempt that is interrupted becomes a failed login.',
    'la_id', 'Random id.',
    'la_name', 'The username that was given.',
    'la_by', 'The principal who is trying.',
    'la_from', 'From which host.',
    'la_via', 'Who is acting on that principal''s behalf, if anyone is.',
    'la_login', 'The database role that is logged in.');
CALL wallet.secure('wallet.login_attempts', readers => NULL, writers => NULL, dumped => NULL);

CREATE UNLOGGED TABLE wallet.login_quotas (
    lq_role     oid NOT NULL,
    lq_denials  timestamptz NOT NULL,
    lq_sessions timestamptz NOT NULL,
    lq_tally    bigint NOT NULL
);
CALL wallet.describe('wallet.login_quotas', 'Internal. How much of wallet.login_quota each database login has used.',
    'lq_role', 'The role.',
    'lq_denials', 'When its whole quota for refusals will be free again.',
    'lq_sessions', 'When its whole quota for unopened sessions will be free again.',
    'lq_tally', 'Where in wallet.denial_journal its further refusals are counted.');
CALL wallet.secure('wallet.login_quotas', readers => NULL, writers => NULL, dumped => NULL);

CREATE FUNCTION wallet.guard_journals() RETURNS event_trigger
    LANGUAGE c AS 'MODULE_PATHNAME', 'guard_journals_wrapper';
COMMENT ON FUNCTION wallet.guard_journals IS
    'Internal. Refuses indexes and triggers on the tables that are written outside any transaction.';

-- A dump's setval calls run even when its rows are refused. Each sequence therefore has a twin that
-- dumps leave out. A new twin has not been called, which makes the first draw look at the tables.
DO $$
DECLARE
    original record;
    twin text;
    role_name text;
BEGIN
    FOR original IN SELECT sequencename, last_value FROM pg_sequences WHERE schemaname = 'wallet' LOOP
        twin := format('wallet.%I', 'drawn_' || original.sequencename);
        EXECUTE format('CREATE SEQUENCE %s MINVALUE 0', twin);
        EXECUTE format('COMMENT ON SEQUENCE %s IS %L', twin,
                       format('Internal. How far this database has drawn from %s.', original.sequencename));
        PERFORM setval(twin, coalesce(original.last_value, 0) + 1, false);
        FOR role_name IN
            SELECT DISTINCT CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END
            FROM pg_class, aclexplode(relacl) WHERE oid = twin::regclass AND grantee <> relowner
        LOOP
            EXECUTE format('REVOKE ALL ON SEQUENCE %s FROM %s', twin, role_name);
        END LOOP;
    END LOOP;
END
$$;

-- What logical replication needs. A subscription's worker fires only row triggers marked REPLICA.

CREATE FUNCTION wallet.signal_replicated() RETURNS trigger
    LANGUAGE c AS 'MODULE_PATHNAME', 'signal_replicated_wrapper';
COMMENT ON FUNCTION wallet.signal_replicated IS 'Internal. Empties caches when a subscription changes a row.';

CREATE FUNCTION wallet.replace_twin() RETURNS trigger
    LANGUAGE c AS 'MODULE_PATHNAME', 'replace_twin_wrapper';
COMMENT ON FUNCTION wallet.replace_twin IS 'Internal. Lets a publisher''s row take the place of the one with its key.';

CREATE FUNCTION wallet.require_names() RETURNS trigger
    LANGUAGE c AS 'MODULE_PATHNAME', 'require_names_wrapper';
COMMENT ON FUNCTION wallet.require_names IS 'Internal. Refuses a subscription that sends tables'' ids in place of their names.';

CREATE FUNCTION wallet.skip_replicated() RETURNS trigger
    LANGUAGE c AS 'MODULE_PATHNAME', 'skip_replicated_wrapper';
COMMENT ON FUNCTION wallet.skip_replicated IS 'Internal. Keeps from a subscriber the rows that a dump leaves out.';

DO $$
DECLARE
    item record;
BEGIN
    FOR item IN
        WITH tables AS (
            SELECT oid::regclass AS tbl FROM pg_class
            WHERE relnamespace = 'wallet'::regnamespace AND relkind = 'r' AND relpersistence = 'p')
        SELECT tbl, 'signal_replicated' AS name, 'AFTER INSERT OR UPDATE OR DELETE' AS event,
               '' AS condition, quote_literal(signal) AS arguments
        FROM tables JOIN pg_trigger ON tgrelid = tbl AND tgname = 'guard_after',
             substring(encode(tgargs, 'escape') FROM '[a-z_]+_signal') signal
        WHERE signal IS NOT NULL
        UNION ALL
        SELECT tbl::regclass, 'replace_twin', 'BEFORE INSERT', format('WHEN (%s)', condition), format('%L, %L', key, type)
        FROM (VALUES
            -- Both sides have the rows that the install script makes.
            -- A site may also have registered pg-password before it was built in.
            ('wallet.types', 'ty_name', 'text', 'NEW.ty_class = ''built-in'' OR NEW.ty_name = ''pg-password'''),
            ('wallet.acl_schemes', 'as_name', 'text', 'NEW.as_class = ''built-in'''),
            ('wallet.scope_types', 'sy_id', 'integer', 'NEW.sy_id < 100'),
            ('wallet.scopes', 'sc_id', 'integer', 'NEW.sc_id < 100'),
            ('wallet.privileges', 'pr_id', 'integer', 'NEW.pr_id < 100'),
            ('wallet.role_types', 'rt_id', 'integer', 'NEW.rt_id < 100'),
            ('wallet.roles', 'ro_id', 'integer', 'NEW.ro_id < 100'),
            -- 0.1.0 shows these to the first copy before they commit, and sends them again when they do.
            ('wallet.object_history', 'oh_id', 'bigint', 'NEW.oh_action = ''get'''),
            ('wallet.denials', 'dn_id', 'bigint', 'true')) twins (tbl, key, type, condition)
        UNION ALL
        SELECT DISTINCT tbl, 'require_names', 'BEFORE INSERT OR UPDATE', '', ''
        FROM tables JOIN pg_attribute ON attrelid = tbl AND atttypid = 'regclass'::regtype
        UNION ALL
        SELECT tbl, 'skip_replicated', 'BEFORE INSERT', '', '' FROM tables, pg_extension
        WHERE extname = 'wallet_ext' AND tbl::oid <> ALL (extconfig)
    LOOP
        EXECUTE format('CREATE TRIGGER %I %s ON %s FOR EACH ROW %s EXECUTE FUNCTION wallet.%1$I(%5$s)',
                       item.name, item.event, item.tbl, item.condition, item.arguments);
        EXECUTE format('ALTER TABLE %s ENABLE REPLICA TRIGGER %I', item.tbl, item.name);
    END LOOP;

    -- PostgreSQL refuses to change a published table that has no replica identity.
    FOR item IN
        SELECT c.oid::regclass AS tbl FROM pg_class c
        WHERE relnamespace = 'wallet'::regnamespace AND relkind = 'r' AND relpersistence = 'p' AND relreplident = 'd'
          AND NOT EXISTS (SELECT FROM pg_index WHERE indrelid = c.oid AND indisprimary)
    LOOP
        EXECUTE format('ALTER TABLE %s REPLICA IDENTITY FULL', item.tbl);
    END LOOP;
END
$$;

CREATE VIEW wallet.object_details WITH (security_invoker) AS
SELECT o.*,
       (SELECT ac_name FROM wallet.acls WHERE ac_id = ob_owner) AS ob_owner_name,
       (SELECT ac_name FROM wallet.acls WHERE ac_id = ob_acl_get) AS ob_acl_get_name,
       (SELECT ac_name FROM wallet.acls WHERE ac_id = ob_acl_store) AS ob_acl_store_name,
       (SELECT ac_name FROM wallet.acls WHERE ac_id = ob_acl_show) AS ob_acl_show_name,
       (SELECT ac_name FROM wallet.acls WHERE ac_id = ob_acl_destroy) AS ob_acl_destroy_name,
       (SELECT ac_name FROM wallet.acls WHERE ac_id = ob_acl_flags) AS ob_acl_flags_name,
       ARRAY(SELECT fl_flag::text FROM wallet.flags
             WHERE fl_type = ob_type AND fl_name = ob_name ORDER BY fl_flag) AS ob_flags,
       CASE WHEN recent.oh_id > coalesce(moved.oh_id, 0) THEN recent.oh_by ELSE moved.oh_by END AS ob_downloaded_by,
       CASE WHEN recent.oh_id > coalesce(moved.oh_id, 0) THEN recent.oh_from ELSE moved.oh_from END AS ob_downloaded_from,
       CASE WHEN recent.oh_id > coalesce(moved.oh_id, 0) THEN recent.oh_on ELSE moved.oh_on END AS ob_downloaded_on
FROM wallet.objects o
LEFT JOIN LATERAL (
    -- Ordered like the index, and not by oh_id alone, so that no plan walks the whole history.
    SELECT oh_id, oh_by, oh_from, oh_on FROM ONLY wallet.object_history
    WHERE oh_object = ob_id AND oh_action >= 'get' AND oh_action <= 'get'
    ORDER BY oh_action DESC, oh_id DESC LIMIT 1
) moved ON true
LEFT JOIN (
    -- Read once, and not for each object, since it has no index.
    SELECT DISTINCT ON (oh_object) oh_object, oh_id, oh_by, oh_from, oh_on FROM wallet.object_journal
    WHERE oh_action = 'get' ORDER BY oh_object, oh_id DESC
) recent ON recent.oh_object = ob_id;

DO $$
DECLARE
    source record;
BEGIN
    FOR source IN
        SELECT attname, col_description(attrelid, attnum) AS comment FROM pg_attribute
        WHERE attrelid = 'wallet.objects'::regclass AND attnum > 0
    LOOP
        EXECUTE format('COMMENT ON COLUMN wallet.object_details.%I IS %L', source.attname, source.comment);
    END LOOP;
END
$$;
CALL wallet.describe('wallet.object_details', 'The objects that the caller may show, with ACL names, flags and the last get.',
    'ob_owner_name', 'Name of the owner ACL.',
    'ob_acl_get_name', 'Name of the get ACL.',
    'ob_acl_store_name', 'Name of the store ACL.',
    'ob_acl_show_name', 'Name of the show ACL.',
    'ob_acl_destroy_name', 'Name of the destroy ACL.',
    'ob_acl_flags_name', 'Name of the flags ACL.',
    'ob_flags', 'The flags that are set.',
    'ob_downloaded_by', 'Who last fetched the secret.',
    'ob_downloaded_from', 'From which host.',
    'ob_downloaded_on', 'When.');

CREATE FUNCTION @extschema@.wallet_init(admin text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_init_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_init IS
    'Superuser, once: makes the keys, and the ACL ADMIN with that principal (by default the caller).';

CREATE FUNCTION @extschema@.wallet_whoami() RETURNS text
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_whoami_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_whoami IS
    'The caller''s principal.';

CREATE FUNCTION @extschema@.wallet_act_as(principal text, host text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_act_as_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_act_as IS
    'For the delegate ACL: acts as that principal until the transaction ends. History names both.';

CREATE FUNCTION @extschema@.wallet_policy_set(name text, value text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_policy_set_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_policy_set IS
    'Superuser: changes a row of wallet.policies.';

CREATE FUNCTION @extschema@.wallet_hook_set(name text, fn regprocedure) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_hook_set_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_hook_set IS
    'Superuser: sets the hook default_owner, verify_name, verify_acl_name, is_for_host or ldap_map_principal. NULL clears it.';

CREATE FUNCTION @extschema@.wallet_scheme_register(name text, fn regprocedure) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_scheme_register_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_scheme_register IS
    'Superuser: adds an ACL scheme, or replaces its verifier fn(principal, identifier, type, name), which returns boolean.';

CREATE FUNCTION @extschema@.wallet_type_register(name text, generator regprocedure DEFAULT NULL)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_type_register_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_type_register IS
    'Superuser: adds an object type, stored like file or, given generator(type, name), generated like password.';

CREATE FUNCTION @extschema@.wallet_type_register_duo(name text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_type_register_duo_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_type_register_duo IS
    'Superuser: adds the object type duo-APPLICATION, whose objects are Duo integrations of that type.';

CREATE FUNCTION @extschema@.wallet_global_acl_set(capability text, acl text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_global_acl_set_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_global_acl_set IS
    'ADMIN: gives the capability audit or delegate to an ACL. NULL or an empty name takes it away.';

CREATE FUNCTION @extschema@.wallet_doctor()
    RETURNS TABLE ("check" text, status text, detail text, hint text)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_doctor_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_doctor IS
    'ADMIN or audit: tries the key, each configured external service and the risky settings. The status is ok, warning or error.';

CREATE FUNCTION @extschema@.wallet_verify()
    RETURNS TABLE ("check" text, status text, detail text, hint text)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_verify_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_verify IS
    'ADMIN or audit: checks that every reference resolves, every kept version decrypts and every link matches its table.';

CREATE FUNCTION @extschema@.wallet_cleanup() RETURNS integer
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_cleanup_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_cleanup IS
    'ADMIN: tries again the deletions in wallet.pending_deletions, and returns how many it carried out.';

CREATE FUNCTION @extschema@.wallet_key_rotate() RETURNS integer
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_key_rotate_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_key_rotate IS
    'ADMIN: makes a new data key, which encrypts all later stores, and returns its id.';

CREATE FUNCTION @extschema@.wallet_key_reencrypt(batch integer DEFAULT 1000) RETURNS integer
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_key_reencrypt_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_key_reencrypt IS
    'ADMIN: moves at most that many versions to the newest data key, and returns how many. Commit, and repeat until it returns 0.';

CREATE FUNCTION @extschema@.wallet_key_rewrap() RETURNS integer
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_key_rewrap_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_key_rewrap IS
    'Superuser: moves the data keys from the previous master key to the current one, and returns how many. It writes no key file.';

CREATE FUNCTION @extschema@.wallet_key_list()
    RETURNS TABLE (id integer, created timestamptz, versions bigint)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_key_list_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_key_list IS
    'ADMIN or audit: each data key, oldest first, and how many versions it encrypts.';

CREATE FUNCTION @extschema@.wallet_history_prune(before timestamptz) RETURNS bigint
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_history_prune_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_history_prune IS
    'Superuser: deletes older history and denials, on record, and returns how many rows. Each object''s last get stays.';

CREATE FUNCTION @extschema@.wallet_history_flush() RETURNS bigint
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_history_flush_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_history_flush IS
    'ADMIN: moves the rows of the journals up into the history now, and returns how many.';

CREATE FUNCTION @extschema@.wallet_acl_check(
    principal text, acl text, type text DEFAULT NULL, name text DEFAULT NULL) RETURNS boolean
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_acl_check_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_acl_check(text, text, text, text) IS
    'Whether the ACL, given by name or id, grants to the principal. Asking about someone else needs ADMIN or audit.';

CREATE FUNCTION @extschema@.wallet_acl_check(
    principal text, acl integer, type text DEFAULT NULL, name text DEFAULT NULL) RETURNS boolean
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_acl_check_id_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_acl_check(text, integer, text, text) IS
    'Whether the ACL with that id grants to the principal. Asking about someone else needs ADMIN or audit.';

CREATE FUNCTION @extschema@.wallet_acl_check_errors() RETURNS SETOF text
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_acl_check_errors_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_acl_check_errors IS
    'The verifier errors of this connection''s last check.';

CREATE FUNCTION @extschema@.wallet_acl_explain(
    principal text, acl text, type text DEFAULT NULL, name text DEFAULT NULL)
    RETURNS TABLE (path text, scheme text, identifier text, result boolean, error text)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_acl_explain_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_acl_explain IS
    'A row for each entry that a check tries. Without ADMIN or audit, entries that name other people are masked.';

CREATE FUNCTION @extschema@.wallet_acl_create(name text) RETURNS integer
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_acl_create_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_acl_create IS
    'ADMIN: makes an empty ACL and returns its id.';

CREATE FUNCTION @extschema@.wallet_acl_destroy(acl text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_acl_destroy_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_acl_destroy IS
    'ADMIN: destroys an ACL that nothing uses. Its history stays.';

CREATE FUNCTION @extschema@.wallet_acl_add(
    acl text, scheme text, identifier text, expires timestamptz DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_acl_add_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_acl_add IS
    'ADMIN: adds an entry, which stops granting at expires.';

CREATE FUNCTION @extschema@.wallet_acl_remove(acl text, scheme text, identifier text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_acl_remove_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_acl_remove IS
    'ADMIN: removes an entry.';

CREATE FUNCTION @extschema@.wallet_acl_rename(acl text, name text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_acl_rename_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_acl_rename IS
    'ADMIN: renames an ACL. Nested entries follow.';

CREATE FUNCTION @extschema@.wallet_acl_replace(
    acl text, replacement text, everywhere boolean DEFAULT false) RETURNS integer
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_acl_replace_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_acl_replace IS
    'ADMIN: moves the objects that an ACL owns to another, or with everywhere all six ACL fields. Returns the number of objects.';

CREATE FUNCTION @extschema@.wallet_acl_exists(acl text) RETURNS boolean
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_acl_exists_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_acl_exists IS
    'Whether there is an ACL with that name or id. Anyone may ask.';

CREATE FUNCTION @extschema@.wallet_acl_id(acl text) RETURNS integer
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_acl_id_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_acl_id IS
    'ADMIN or audit: the ACL''s id.';

CREATE FUNCTION @extschema@.wallet_acl_name(acl text) RETURNS text
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_acl_name_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_acl_name IS
    'ADMIN or audit: the ACL''s name.';

CREATE FUNCTION @extschema@.wallet_acl_set_comment(acl text, comment text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_acl_set_comment_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_acl_set_comment IS
    'ADMIN: sets the ACL''s comment. NULL or an empty text clears it.';

CREATE FUNCTION @extschema@.wallet_acl_list(acl text)
    RETURNS TABLE (scheme text, identifier text, expires timestamptz)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_acl_list_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_acl_list IS
    'ADMIN or audit: the ACL''s entries.';

CREATE FUNCTION @extschema@.wallet_acl_show(acl text) RETURNS text
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_acl_show_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_acl_show IS
    'ADMIN or audit: the ACL and its entries, laid out for people.';

CREATE FUNCTION @extschema@.wallet_acl_history(acl text) RETURNS text
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_acl_history_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_acl_history IS
    'ADMIN or audit: the ACL''s history, laid out for people, with times in UTC.';

CREATE FUNCTION @extschema@.wallet_object_get(type text, name text, version integer DEFAULT NULL)
    RETURNS bytea
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_get_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_get IS
    'The secret, by default its current version. The get is on record before it returns.';

CREATE FUNCTION @extschema@.wallet_object_get_text(
    type text, name text, version integer DEFAULT NULL) RETURNS text
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_get_text_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_get_text IS
    'Like wallet_object_get, for a secret that is UTF-8 text.';

CREATE FUNCTION @extschema@.wallet_object_store(
    type text, name text, data bytea, if_version integer DEFAULT NULL) RETURNS integer
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_store_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_store(text, text, bytea, integer) IS
    'Stores a new version and returns its number. With if_version, only if that is the current version (0 for none).';

CREATE FUNCTION @extschema@.wallet_object_store(
    type text, name text, data text, if_version integer DEFAULT NULL) RETURNS integer
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_store_text_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_store(text, text, text, integer) IS
    'Stores text as UTF-8 and returns the new version. With if_version, only if that is the current version (0 for none).';

CREATE FUNCTION @extschema@.wallet_object_update(type text, name text) RETURNS bytea
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_update_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_update IS
    'Generates new data and returns it, even if the object is unchanging. Needs get.';

CREATE FUNCTION @extschema@.wallet_object_create(type text, name text, owner text DEFAULT NULL)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_create_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_create IS
    'Makes an object. Needs ADMIN, or with no owner a writer of its folder.';

CREATE FUNCTION @extschema@.wallet_object_autocreate(type text, name text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_autocreate_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_autocreate IS
    'Makes an object for a caller on the ACL that the default_owner hook gives it, or else for a writer of its folder.';

CREATE FUNCTION @extschema@.wallet_object_rename(type text, name text, new_name text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_rename_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_rename IS
    'For ADMIN, or a manager within a folder: renames an object. Its data and history follow.';

CREATE FUNCTION @extschema@.wallet_object_destroy(type text, name text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_destroy_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_destroy IS
    'Destroys an object. Its history stays, and it can be restored for as long as the policy keep_destroyed says.';

CREATE FUNCTION @extschema@.wallet_object_exists(type text, name text) RETURNS boolean
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_exists_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_exists IS
    'Whether there is such an object. Anyone may ask.';

CREATE FUNCTION @extschema@.wallet_object_owner(type text, name text) RETURNS text
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_owner_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_owner IS
    'The name of the owner ACL, or NULL. Needs show.';

CREATE FUNCTION @extschema@.wallet_object_set_owner(type text, name text, acl text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_set_owner_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_set_owner IS
    'ADMIN: sets the owner ACL. NULL or an empty name clears it.';

CREATE FUNCTION @extschema@.wallet_object_acl(type text, name text, action text) RETURNS text
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_acl_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_acl IS
    'The name of the ACL for get, store, show, destroy or flags, or NULL. Needs show.';

CREATE FUNCTION @extschema@.wallet_object_set_acl(type text, name text, action text, acl text)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_set_acl_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_set_acl IS
    'ADMIN: sets the ACL that alone decides an action. NULL or an empty name clears it.';

CREATE FUNCTION @extschema@.wallet_object_expires(type text, name text) RETURNS timestamptz
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_expires_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_expires IS
    'When the object expires, or NULL. Needs show.';

CREATE FUNCTION @extschema@.wallet_object_set_expires(type text, name text, expires timestamptz)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_set_expires_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_set_expires(text, text, timestamptz) IS
    'ADMIN: sets when the object expires. NULL clears it.';

CREATE FUNCTION @extschema@.wallet_object_set_expires(type text, name text, expires text)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_set_expires_text_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_set_expires(text, text, text) IS
    'ADMIN: sets when the object expires, read in the session''s time zone. NULL or an empty text clears it.';

CREATE FUNCTION @extschema@.wallet_object_comment(type text, name text) RETURNS text
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_comment_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_comment IS
    'The object''s comment, or NULL. Needs show.';

CREATE FUNCTION @extschema@.wallet_object_set_comment(type text, name text, comment text)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_set_comment_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_set_comment IS
    'For the owner ACL: sets the comment. NULL or an empty text clears it.';

CREATE FUNCTION @extschema@.wallet_object_flags(type text, name text) RETURNS text[]
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_flags_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_flags IS
    'The flags that are set. Needs show.';

CREATE FUNCTION @extschema@.wallet_object_set_flag(type text, name text, flag text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_set_flag_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_set_flag IS
    'For the flags ACL: sets locked or unchanging.';

CREATE FUNCTION @extschema@.wallet_object_clear_flag(type text, name text, flag text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_clear_flag_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_clear_flag IS
    'For the flags ACL: clears locked or unchanging.';

CREATE FUNCTION @extschema@.wallet_object_attr(type text, name text, attr text) RETURNS text[]
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_attr_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_attr IS
    'The values of an attribute: enctypes or sync on a keytab. Needs show.';

CREATE FUNCTION @extschema@.wallet_object_set_attr(type text, name text, attr text, "values" text[])
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_set_attr_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_set_attr IS
    'Replaces the values of an attribute. NULL or an empty array clears it. Needs store.';

CREATE FUNCTION @extschema@.wallet_object_show(type text, name text) RETURNS text
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_show_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_show IS
    'The object''s metadata and ACLs, laid out for people, with times in UTC. Needs show.';

CREATE FUNCTION @extschema@.wallet_object_history(type text, name text) RETURNS text
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_history_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_history IS
    'The object''s history, laid out for people, with times in UTC. Needs show.';

CREATE FUNCTION @extschema@.wallet_object_versions(type text, name text)
    RETURNS TABLE (version integer, size integer, stored_by text, stored_from text, stored_on timestamptz)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_versions_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_versions IS
    'The versions that are kept, oldest first. Needs show.';

CREATE FUNCTION @extschema@.wallet_my_objects()
    RETURNS TABLE (type text, name text, actions text[])
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_my_objects_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_my_objects IS
    'Every object on which the caller may do something, with the actions that its ACLs allow.';

CREATE FUNCTION @extschema@.wallet_object_get_all(prefix text, type text DEFAULT 'file')
    RETURNS TABLE (name text, data bytea, version integer)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_get_all_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_get_all IS
    'Every stored object below the prefix that the caller may get, from one snapshot and each on record. It fails if one of them is locked or has expired.';

CREATE FUNCTION @extschema@.wallet_object_restore(type text, name text)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_restore_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_restore IS
    'Brings back the last destroyed object of that name, with its versions, ACLs and history. Needs destroy.';

CREATE FUNCTION @extschema@.wallet_object_purge(type text, name text)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_purge_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_purge IS
    'Deletes for good what is kept of the destroyed objects of that name. Needs destroy.';

CREATE FUNCTION @extschema@.wallet_destroyed_objects()
    RETURNS TABLE (type text, name text, version integer, destroyed_by text, destroyed_from text,
                   destroyed_on timestamptz, kept_until timestamptz)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_destroyed_objects_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_destroyed_objects IS
    'The destroyed objects that can still be restored, and that the caller may show or restore.';

CREATE FUNCTION @extschema@.wallet_folder_by_acl(
    prefix text, readers text, writers text DEFAULT NULL, managers text DEFAULT NULL)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_folder_by_acl_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_folder_by_acl IS
    'ADMIN: lets those ACLs decide for the objects below the prefix that have no owner. It replaces what the folder had.';

CREATE FUNCTION @extschema@.wallet_folder_by_scope(
    prefix text, type text, read_privilege text, write_privilege text DEFAULT NULL,
    manage_privilege text DEFAULT NULL)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_folder_by_scope_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_folder_by_scope IS
    'ADMIN: lets privileges in the scope type:KEY decide for the objects below the prefix and KEY/. It replaces what the folder had.';

CREATE FUNCTION @extschema@.wallet_folder_delete(prefix text)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_folder_delete_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_folder_delete IS
    'ADMIN: removes a folder. Its objects stay, and the next shorter prefix decides for them.';

CREATE FUNCTION @extschema@.wallet_user_create(
    username text, password text DEFAULT NULL, db_role regrole DEFAULT NULL,
    attributes jsonb DEFAULT '{}') RETURNS integer
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_user_create_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_user_create IS
    'ADMIN or manager: makes a user and returns its id. Logins of db_role are then that user.';

CREATE FUNCTION @extschema@.wallet_user_get(username text)
    RETURNS TABLE (id integer, username text, db_role text, attributes jsonb, groups text[], has_password boolean)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_user_get_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_user_get IS
    'A user, or no row. Asking about someone else needs ADMIN, audit or manager.';

CREATE FUNCTION @extschema@.wallet_user_search(
    pattern text DEFAULT '%', attributes jsonb DEFAULT '{}')
    RETURNS TABLE (id integer, username text, db_role text, attributes jsonb, groups text[], has_password boolean)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_user_search_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_user_search IS
    'ADMIN, audit or manager: the users whose name is LIKE the pattern and whose attributes contain those given.';

CREATE FUNCTION @extschema@.wallet_user_update(
    username text, new_username text DEFAULT NULL, db_role regrole DEFAULT NULL,
    attributes jsonb DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_user_update_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_user_update IS
    'ADMIN or manager: replaces what is given. A db_role of ''-'' unlinks the role.';

CREATE FUNCTION @extschema@.wallet_user_delete(username text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_user_delete_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_user_delete IS
    'ADMIN or manager: deletes a user with their memberships, rules and assignments.';

CREATE FUNCTION @extschema@.wallet_user_set_password(
    username text, password text, old_password text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_user_set_password_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_user_set_password IS
    'Sets a password: anyone''s for ADMIN or their manager, who may also clear it with NULL, or the caller''s own, given the old one.';

CREATE FUNCTION @extschema@.wallet_user_set_password_hash(username text, hash text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_user_set_password_hash_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_user_set_password_hash IS
    'ADMIN or manager: loads a hash that Django, PHP, node or the like has made.';

CREATE FUNCTION @extschema@.wallet_user_check_password(username text, password text)
    RETURNS boolean
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_user_check_password_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_user_check_password IS
    'Whether that is the user''s password. Asking about someone else needs ADMIN or manager.';

CREATE FUNCTION @extschema@.wallet_group_create(name text, attributes jsonb DEFAULT '{}')
    RETURNS integer
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_group_create_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_group_create IS
    'ADMIN or manager: makes a group and returns its id.';

CREATE FUNCTION @extschema@.wallet_group_get(name text)
    RETURNS TABLE (id integer, name text, attributes jsonb, members text[])
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_group_get_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_group_get IS
    'ADMIN, audit or manager: a group, or no row.';

CREATE FUNCTION @extschema@.wallet_group_search(
    pattern text DEFAULT '%', attributes jsonb DEFAULT '{}')
    RETURNS TABLE (id integer, name text, attributes jsonb, members text[])
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_group_search_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_group_search IS
    'ADMIN, audit or manager: the groups whose name is LIKE the pattern and whose attributes contain those given.';

CREATE FUNCTION @extschema@.wallet_group_update(
    name text, new_name text DEFAULT NULL, attributes jsonb DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_group_update_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_group_update IS
    'ADMIN or manager: replaces what is given. ACL entries follow a rename.';

CREATE FUNCTION @extschema@.wallet_group_delete(name text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_group_delete_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_group_delete IS
    'ADMIN or manager: deletes a group that no ACL names, with its memberships and rules.';

CREATE FUNCTION @extschema@.wallet_group_add_user("group" text, username text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_group_add_user_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_group_add_user IS
    'ADMIN or manager: adds a user to a group.';

CREATE FUNCTION @extschema@.wallet_group_remove_user("group" text, username text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_group_remove_user_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_group_remove_user IS
    'ADMIN or manager: removes a user from a group.';

CREATE FUNCTION @extschema@.wallet_grant(kind text, who text, target text, privilege text)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_grant_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_grant IS
    'ADMIN: sets an allow rule. The kind is user, group, or default with who NULL.';

CREATE FUNCTION @extschema@.wallet_deny(kind text, who text, target text, privilege text)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_deny_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_deny IS
    'ADMIN: sets a deny rule. The kind is user, group, or default with who NULL.';

CREATE FUNCTION @extschema@.wallet_revoke(kind text, who text, target text, privilege text)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_revoke_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_revoke IS
    'ADMIN: removes a rule, whether it allows or denies.';

CREATE FUNCTION @extschema@.wallet_allowed(username text, target text, privilege text)
    RETURNS boolean
    STABLE LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_allowed_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_allowed IS
    'The user''s rule; else their groups'' rules, if they agree; else the default; else false. Asking about someone else needs ADMIN or audit.';

CREATE FUNCTION @extschema@.wallet_user_disable(username text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_user_disable_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_user_disable IS
    'ADMIN or manager: the user keeps their grants, and nothing grants to them.';

CREATE FUNCTION @extschema@.wallet_user_enable(username text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_user_enable_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_user_enable IS
    'ADMIN or manager: undoes wallet_user_disable.';

CREATE FUNCTION @extschema@.wallet_group_add_group("group" text, member text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_group_add_group_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_group_add_group IS
    'ADMIN or manager: nests the group member in another group.';

CREATE FUNCTION @extschema@.wallet_group_remove_group("group" text, member text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_group_remove_group_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_group_remove_group IS
    'ADMIN or manager: undoes wallet_group_add_group.';

CREATE FUNCTION @extschema@.wallet_namespace_create(prefix text, managers text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_namespace_create_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_namespace_create IS
    'ADMIN: makes a namespace, whose users and groups the members of that ACL manage.';

CREATE FUNCTION @extschema@.wallet_namespace_set_managers(prefix text, managers text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_namespace_set_managers_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_namespace_set_managers IS
    'ADMIN: replaces the ACL of a namespace''s managers. NULL or an empty name leaves it with none.';

CREATE FUNCTION @extschema@.wallet_namespace_delete(prefix text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_namespace_delete_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_namespace_delete IS
    'ADMIN: deletes a namespace that has no users, groups, ACL entries or issuer.';

CREATE FUNCTION @extschema@.wallet_scope_type_create(name text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_scope_type_create_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_scope_type_create IS
    'ADMIN: makes a type of scope.';

CREATE FUNCTION @extschema@.wallet_scope_type_delete(name text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_scope_type_delete_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_scope_type_delete IS
    'ADMIN: deletes a type of scope that nothing uses.';

CREATE FUNCTION @extschema@.wallet_scope_create(
    type text, key text, parent_type text DEFAULT NULL, parent_key text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_scope_create_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_scope_create IS
    'ADMIN: makes a scope, below a parent if one is given.';

CREATE FUNCTION @extschema@.wallet_scope_delete(type text, key text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_scope_delete_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_scope_delete IS
    'ADMIN: deletes a scope that has none below it, with the assignments, mappings, aliases and ACL entries that name it.';

CREATE FUNCTION @extschema@.wallet_scope_add_parent(
    type text, key text, parent_type text, parent_key text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_scope_add_parent_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_scope_add_parent IS
    'ADMIN: puts a scope below another. A circle is refused.';

CREATE FUNCTION @extschema@.wallet_scope_remove_parent(
    type text, key text, parent_type text, parent_key text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_scope_remove_parent_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_scope_remove_parent IS
    'ADMIN: takes a scope out from below another.';

CREATE FUNCTION @extschema@.wallet_privilege_create(name text, promote_to text DEFAULT NULL)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_privilege_create_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_privilege_create IS
    'ADMIN: makes a privilege. Held in a lower scope, it also applies in the enclosing scope of the type promote_to.';

CREATE FUNCTION @extschema@.wallet_privilege_delete(name text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_privilege_delete_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_privilege_delete IS
    'ADMIN: deletes a privilege, and takes it from every role.';

CREATE FUNCTION @extschema@.wallet_role_type_create(name text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_role_type_create_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_role_type_create IS
    'ADMIN: makes a type of role.';

CREATE FUNCTION @extschema@.wallet_role_type_delete(name text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_role_type_delete_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_role_type_delete IS
    'ADMIN: deletes a type that no role has.';

CREATE FUNCTION @extschema@.wallet_role_create(
    name text, role_type text DEFAULT 'default', implicit boolean DEFAULT false,
    immutable boolean DEFAULT false) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_role_create_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_role_create IS
    'ADMIN: makes a role. Everyone holds an implicit role in their personal scope. An immutable role takes no other roles.';

CREATE FUNCTION @extschema@.wallet_role_delete(name text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_role_delete_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_role_delete IS
    'ADMIN: deletes a role that no ACL or link names, with its assignments.';

CREATE FUNCTION @extschema@.wallet_role_add_privilege(role text, privilege text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_role_add_privilege_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_role_add_privilege IS
    'ADMIN: gives a role a privilege.';

CREATE FUNCTION @extschema@.wallet_role_remove_privilege(role text, privilege text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_role_remove_privilege_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_role_remove_privilege IS
    'ADMIN: takes a privilege from a role.';

CREATE FUNCTION @extschema@.wallet_role_add_role(
    role text, included text, type text DEFAULT 'global', key text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_role_add_role_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_role_add_role IS
    'ADMIN: makes a role include another, in that mapping context.';

CREATE FUNCTION @extschema@.wallet_role_remove_role(
    role text, included text, type text DEFAULT 'global', key text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_role_remove_role_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_role_remove_role IS
    'ADMIN: undoes wallet_role_add_role.';

CREATE FUNCTION @extschema@.wallet_role_alias(role text, name text, type text, key text)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_role_alias_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_role_alias IS
    'ADMIN: gives a role another name, for assignments in and below that scope.';

CREATE FUNCTION @extschema@.wallet_role_unalias(role text, type text, key text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_role_unalias_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_role_unalias IS
    'ADMIN: undoes wallet_role_alias.';

CREATE FUNCTION @extschema@.wallet_role_assign(
    username text, role text, type text DEFAULT 'global', key text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_role_assign_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_role_assign(text, text, text, text) IS
    'ADMIN: gives a user a role in a scope.';

CREATE FUNCTION @extschema@.wallet_role_unassign(
    username text, role text, type text DEFAULT 'global', key text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_role_unassign_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_role_unassign IS
    'ADMIN: undoes wallet_role_assign.';

CREATE FUNCTION @extschema@.wallet_has_privilege(
    privilege text, type text DEFAULT 'global', key text DEFAULT NULL,
    inherit boolean DEFAULT true) RETURNS boolean
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_has_privilege_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_has_privilege IS
    'Whether the caller holds the privilege in that scope or, with inherit, in any above it.';

CREATE FUNCTION @extschema@.wallet_my_privileges()
    RETURNS TABLE (privilege text, type text, key text)
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_my_privileges_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_my_privileges IS
    'The caller''s privileges, each with the scopes in which it is assigned or promoted.';

CREATE FUNCTION @extschema@.wallet_privilege_explain(
    username text, privilege text, type text DEFAULT 'global', key text DEFAULT NULL)
    RETURNS TABLE (role text, assigned_type text, assigned_key text, through text, how text)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_privilege_explain_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_privilege_explain IS
    'A row for each assignment that gives the user the privilege there. Asking about someone else needs ADMIN or audit.';

-- The type of its username keeps a call without expires from being ambiguous.
CREATE FUNCTION @extschema@.wallet_role_assign(
    username wallet.fallback_text, role text, type text DEFAULT 'global', key text DEFAULT NULL,
    expires timestamptz DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_role_assign_until_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_role_assign(wallet.fallback_text, text, text, text, timestamptz) IS
    'ADMIN: gives a user a role in a scope until that time, or changes the time.';

CREATE FUNCTION @extschema@.wallet_role_assign_group(
    "group" text, role text, type text DEFAULT 'global', key text DEFAULT NULL,
    expires timestamptz DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_role_assign_group_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_role_assign_group IS
    'ADMIN: gives a role to the members of a group, and of the groups in it.';

CREATE FUNCTION @extschema@.wallet_role_unassign_group(
    "group" text, role text, type text DEFAULT 'global', key text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_role_unassign_group_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_role_unassign_group IS
    'ADMIN or manager: undoes wallet_role_assign_group.';

CREATE FUNCTION @extschema@.wallet_role_assign_everyone(
    role text, type text DEFAULT 'global', key text DEFAULT NULL, expires timestamptz DEFAULT NULL)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_role_assign_everyone_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_role_assign_everyone IS
    'ADMIN: gives a role to every user who is not disabled.';

CREATE FUNCTION @extschema@.wallet_role_unassign_everyone(
    role text, type text DEFAULT 'global', key text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_role_unassign_everyone_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_role_unassign_everyone IS
    'ADMIN: undoes wallet_role_assign_everyone.';

CREATE FUNCTION @extschema@.wallet_user_has_privilege(
    username text, privilege text, type text DEFAULT 'global', key text DEFAULT NULL) RETURNS boolean
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_user_has_privilege_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_user_has_privilege IS
    'Whether the user holds the privilege in that scope or above it. Asking about someone else needs ADMIN, audit or manager.';

CREATE FUNCTION @extschema@.wallet_user_scopes(username text, privilege text, type text) RETURNS text[]
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_user_scopes_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_user_scopes IS
    'The keys of the scopes of that type in which the user holds the privilege. Asking about someone else needs ADMIN, audit or manager.';

CREATE FUNCTION @extschema@.wallet_privilege_holders(
    privilege text, type text DEFAULT 'global', key text DEFAULT NULL) RETURNS SETOF text
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_privilege_holders_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_privilege_holders IS
    'ADMIN or audit: who holds the privilege in that scope or above it. A manager gets the namespace''s own users.';

CREATE FUNCTION @extschema@.wallet_protect_by_acl(
    "table" regclass, read_column text, write_column text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_protect_by_acl_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_protect_by_acl IS
    'For the table''s owner: shows and lets change each row only to the ACLs whose ids its columns hold. write_column defaults to read_column.';

CREATE FUNCTION @extschema@.wallet_protect_by_scope(
    "table" regclass, type text, "column" text, read_privilege text,
    write_privilege text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_protect_by_scope_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_protect_by_scope IS
    'For the table''s owner: shows and lets change each row only to holders of the privileges in the scope whose key the column holds. A NULL write_privilege means no writes.';

CREATE FUNCTION @extschema@.wallet_unprotect("table" regclass) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_unprotect_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_unprotect IS
    'For the table''s owner: drops the wallet''s policies, and turns row-level security off if no others are left.';

CREATE FUNCTION @extschema@.wallet_on_acl(acl text) RETURNS boolean
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_on_acl_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_on_acl(text) IS
    'For policies: whether the ACL grants to the caller.';

CREATE FUNCTION @extschema@.wallet_on_acl(acl integer) RETURNS boolean
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_on_acl_id_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_on_acl(integer) IS
    'For policies: whether the ACL with that id grants to the caller. An unknown id grants to nobody.';

CREATE FUNCTION @extschema@.wallet_my_acls() RETURNS integer[]
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_my_acls_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_my_acls IS
    'For policies: the ids of all ACLs that grant to the caller, in order.';

CREATE FUNCTION @extschema@.wallet_my_scopes(privilege text, type text) RETURNS text[]
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_my_scopes_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_my_scopes IS
    'For policies: the keys of all scopes of that type in which the caller holds the privilege, directly or from above.';

-- A column's name has the type name in the longer overloads, so that a call without their further
-- arguments prefers the shorter ones, and is not ambiguous.

CREATE FUNCTION @extschema@.wallet_protect_by_acl(
    "table" regclass, read_column name, write_column text DEFAULT NULL, also boolean DEFAULT false) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_protect_by_acl_also_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_protect_by_acl(regclass, name, text, boolean) IS
    'For the table''s owner: protects it by ACL. With also, that is a protection beside those that the table has.';

CREATE FUNCTION @extschema@.wallet_protect_by_scope(
    "table" regclass, type text, "column" name DEFAULT NULL, read_privilege text DEFAULT NULL,
    write_privilege text DEFAULT NULL, inherit boolean DEFAULT true, also boolean DEFAULT false) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_protect_by_scope_also_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_protect_by_scope(regclass, text, name, text, text, boolean, boolean) IS
    'For the table''s owner: protects it by scope, or with no column by the global one. Without inherit, privileges held above the scope do not count. With also, that is a protection beside those that the table has.';

CREATE FUNCTION @extschema@.wallet_protect_by_user(
    "table" regclass, "column" text, writable boolean DEFAULT true, prefix text DEFAULT '',
    also boolean DEFAULT false) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_protect_by_user_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_protect_by_user IS
    'For the table''s owner: shows each row only to the principal that is the prefix followed by the column''s text.';

CREATE FUNCTION @extschema@.wallet_protect_by_parent(
    "table" regclass, "column" text, also boolean DEFAULT false) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_protect_by_parent_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_protect_by_parent IS
    'For the table''s owner: each row is read and written like the protected row that the column''s foreign key names.';

CREATE FUNCTION wallet.direct_scope_keys(privilege text, type text, sample anyelement) RETURNS anyarray
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'direct_scope_keys_wrapper';
COMMENT ON FUNCTION wallet.direct_scope_keys IS
    'Internal. For policies: wallet.scope_keys, without what is held from above.';

CREATE FUNCTION wallet.own_keys(prefix text, sample anyelement) RETURNS anyarray
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'own_keys_wrapper';
COMMENT ON FUNCTION wallet.own_keys IS
    'Internal. For policies: the value of the sample''s type, if any, whose text after the prefix is the caller''s principal.';

CREATE FUNCTION wallet.keeps_parents(
    type text, key text, parent_types text[], parent_keys text[], privilege text) RETURNS boolean
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'keeps_parents_wrapper';
COMMENT ON FUNCTION wallet.keeps_parents IS
    'Internal. For policies: whether the caller holds the privilege in the scope, and those are its parents.';

CREATE FUNCTION wallet.follows_parent(child regclass, "column" text, parent regclass) RETURNS boolean
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'follows_parent_wrapper';
COMMENT ON FUNCTION wallet.follows_parent IS
    'Internal. For policies: whether the parent is protected, and the column has its foreign key to it.';

CREATE FUNCTION wallet.unlocked_support(internal) RETURNS internal
    LANGUAGE c AS 'MODULE_PATHNAME', 'unlocked_support_wrapper';
COMMENT ON FUNCTION wallet.unlocked_support IS
    'Internal. Has the planner take the locking clause off the subquery in wallet.unlocked.';

CREATE FUNCTION wallet.unlocked(found boolean) RETURNS boolean
    IMMUTABLE PARALLEL SAFE SUPPORT wallet.unlocked_support LANGUAGE c AS 'MODULE_PATHNAME', 'unlocked_wrapper';
COMMENT ON FUNCTION wallet.unlocked IS
    'Internal. For policies: an EXISTS with a locking clause, which finds only rows that the caller may update, and locks none.';

CREATE FUNCTION @extschema@.wallet_link_scopes(
    "table" regclass, type text, key_column text, parent_type text DEFAULT NULL,
    parent_column text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_link_scopes_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_link_scopes IS
    'For the table''s owner, who must be ADMIN: the table''s rows become scopes of that type.';

CREATE FUNCTION @extschema@.wallet_link_roles(
    "table" regclass, username_column text, roles text[], type text, key_column text,
    role_column text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_link_roles_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_link_roles(regclass, text, text[], text, text, text) IS
    'For the table''s owner, who must be ADMIN: each row assigns those roles, or the one of them that role_column names.';

CREATE FUNCTION @extschema@.wallet_unlink("table" regclass) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_unlink_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_unlink IS
    'For the table''s owner or ADMIN: ends the table''s links, and takes back what they gave.';

-- Typing a column's name as name keeps a call without prefix from being ambiguous.
CREATE FUNCTION @extschema@.wallet_link_roles(
    "table" regclass, username_column name, roles text[], type text, key_column text,
    role_column text DEFAULT NULL, prefix text DEFAULT '', group_column text DEFAULT NULL,
    expires_column text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_link_roles_prefixed_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_link_roles(regclass, name, text[], text, text, text, text, text, text) IS
    'The same, for a user or a group, until the time in expires_column. The prefix goes before both names.';

CREATE FUNCTION @extschema@.wallet_link_sync("table" regclass) RETURNS integer
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_link_sync_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_link_sync IS
    'For the table''s owner or ADMIN: makes the wallet match the table''s rows, and returns how many things it changed.';

CREATE FUNCTION wallet.adopt_links() RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'adopt_links_wrapper';
COMMENT ON FUNCTION wallet.adopt_links IS
    'Superuser: gives the tables that 0.1.0 linked their present triggers, and takes back what no row gives.';

CREATE FUNCTION @extschema@.wallet_link_scopes(
    "table" regclass, type text, key_column name, parent_type text DEFAULT NULL,
    parent_column text DEFAULT NULL, creator_role text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_link_scopes_for_creators_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_link_scopes(regclass, text, name, text, text, text) IS
    'The same. Any user may then insert a row that has no parent, and gets creator_role in it.';

CREATE FUNCTION @extschema@.wallet_link_groups(
    "table" regclass, group_column text, username_column text, prefix text DEFAULT '') RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_link_groups_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_link_groups IS
    'For the table''s owner, who must be ADMIN: the rows become groups and memberships. The prefix goes before both names.';

CREATE FUNCTION @extschema@.wallet_migration_begin(local boolean DEFAULT true) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_migration_begin_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_migration_begin IS
    'For tables'' owners: shows the current role every row of its own tables, and lets their columns change type. It lasts for the transaction, or for the connection if local is false.';

CREATE FUNCTION @extschema@.wallet_migration_end() RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_migration_end_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_migration_end IS
    'Ends the migration, puts policies and triggers back, and syncs the links whose columns changed type.';

CREATE FUNCTION wallet.is_migrating(owner regrole) RETURNS boolean
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'is_migrating_wrapper';
COMMENT ON FUNCTION wallet.is_migrating IS
    'Internal. Whether the running code is in a migration that covers the tables of that role.';

CREATE FUNCTION wallet.around_alter() RETURNS event_trigger
    LANGUAGE c AS 'MODULE_PATHNAME', 'around_alter_wrapper';
COMMENT ON FUNCTION wallet.around_alter IS
    'Internal. Makes way for a change of type, and keeps policies from hiding rows from a foreign key''s check.';

CREATE EVENT TRIGGER wallet_before_alter ON ddl_command_start
    WHEN tag IN ('ALTER TABLE', 'ALTER FOREIGN TABLE', 'ALTER TYPE') EXECUTE FUNCTION wallet.around_alter();
ALTER EVENT TRIGGER wallet_before_alter ENABLE ALWAYS;
COMMENT ON EVENT TRIGGER wallet_before_alter IS 'Makes way for a change of type, and guards the checks of foreign keys.';
CREATE EVENT TRIGGER wallet_after_alter ON ddl_command_end
    WHEN tag IN ('ALTER TABLE', 'ALTER FOREIGN TABLE', 'ALTER TYPE') EXECUTE FUNCTION wallet.around_alter();
ALTER EVENT TRIGGER wallet_after_alter ENABLE ALWAYS;
COMMENT ON EVENT TRIGGER wallet_after_alter IS 'Puts back the hand-written policies that made way for a change of type.';

CREATE FUNCTION @extschema@.wallet_session_create(
    username text, method text DEFAULT 'password', login_type text DEFAULT 'global',
    login_key text DEFAULT NULL, session_type text DEFAULT NULL, session_key text DEFAULT NULL)
    RETURNS TABLE (session_id text, token text, supplemental text)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_session_create_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_session_create IS
    'Begins a session, which is worth nothing until a credential opens it. Answers alike for known and unknown users.';

CREATE FUNCTION @extschema@.wallet_session_open(
    session_id text, nonce bigint, proof text, local boolean DEFAULT true)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_session_open_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_session_open IS
    'Makes the session''s user the caller. The first proof is the credential; later ones are the hex HMAC-SHA256 of the decimal nonce, keyed with the token.';

CREATE FUNCTION @extschema@.wallet_login(username text, password text, local boolean DEFAULT true)
    RETURNS TABLE (session_id text, token text)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_login_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_login IS
    'Creates a session and opens it with a password, spending nonce 0.';

CREATE FUNCTION @extschema@.wallet_session_close()
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_session_close_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_session_close IS
    'Detaches the connection from its session, and from anyone whom it has become or acts as.';

CREATE FUNCTION @extschema@.wallet_logout()
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_logout_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_logout IS
    'Ends the open session, for every connection.';

CREATE FUNCTION @extschema@.wallet_session_context()
    RETURNS TABLE (session_id text, username text, method text, login_type text, login_key text,
        session_type text, session_key text, mapping_type text, mapping_key text,
        expires timestamptz, became text)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_session_context_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_session_context IS
    'The open session, or no row.';

CREATE FUNCTION @extschema@.wallet_become_user(username text)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_become_user_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_become_user IS
    'With the privilege "become user": acts as that user, keeping only what both may do. Lasts as long as the open session is attached, or else the transaction.';

CREATE FUNCTION @extschema@.wallet_unbecome_user()
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_unbecome_user_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_unbecome_user IS
    'Undoes the latest wallet_become_user.';

CREATE FUNCTION @extschema@.wallet_auth_register(
    method text, authenticate regprocedure, supplemental regprocedure DEFAULT NULL)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_auth_register_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_auth_register IS
    'Superuser: a new authentication method, authenticate(username, credential, challenge) returning boolean, and supplemental(username) returning the challenge.';

CREATE FUNCTION @extschema@.wallet_auth_enable(method text, enabled boolean)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_auth_enable_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_auth_enable IS
    'Superuser: switches an authentication method on or off.';

CREATE FUNCTION @extschema@.wallet_token_login(token text, local boolean DEFAULT true) RETURNS text
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_token_login_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_token_login IS
    'Becomes the principal that a JWT or one of the wallet''s own tokens proves, and returns it.';

CREATE FUNCTION @extschema@.wallet_token_claims() RETURNS jsonb
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_token_claims_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_token_claims IS
    'The verified claims of the caller''s JWT, or NULL.';

CREATE FUNCTION @extschema@.wallet_token_create(
    username text DEFAULT NULL, expires timestamptz DEFAULT NULL, comment text DEFAULT NULL)
    RETURNS TABLE (id bigint, token text)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_token_create_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_token_create IS
    'Makes a token, which is shown only now and by default lasts 30 days. Making someone else''s needs ADMIN or manager.';

CREATE FUNCTION @extschema@.wallet_token_list(username text DEFAULT NULL)
    RETURNS TABLE (id bigint, username text, comment text, expires timestamptz, parent bigint,
        created_by text, created_on timestamptz)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_token_list_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_token_list IS
    'A principal''s tokens that have not ended. Listing someone else''s needs ADMIN, audit or manager.';

CREATE FUNCTION @extschema@.wallet_token_revoke(id bigint) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_token_revoke_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_token_revoke IS
    'Ends a token, and those that were made with it. Revoking someone else''s needs ADMIN or manager.';

CREATE FUNCTION @extschema@.wallet_issuer_register(
    prefix text, issuer text, audience text, keys jsonb DEFAULT NULL, keys_url text DEFAULT NULL,
    subject_claim text DEFAULT 'sub') RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_issuer_register_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_issuer_register IS
    'Superuser: a JWT of that issuer and audience proves the prefix followed by its subject. It replaces the namespace''s earlier issuer.';

CREATE FUNCTION @extschema@.wallet_issuer_unregister(prefix text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_issuer_unregister_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_issuer_unregister IS
    'Superuser: stops trusting a namespace''s issuer, and ends the logins that its JWTs made.';

-- The reports in SQL run with the caller's rights, under row-level security. Their bodies are parsed
-- here and now, so no caller's search_path can shape them. Each opens with its checks, in a statement
-- of their own, which runs even when there is no row to report.

CREATE FUNCTION wallet.require_reader() RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'require_reader_wrapper';
COMMENT ON FUNCTION wallet.require_reader IS
    'Internal. For reports: refuses a caller to whom every table would look empty.';

CREATE FUNCTION wallet.require_argument(kind text, value text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'require_argument_wrapper';
COMMENT ON FUNCTION wallet.require_argument IS
    'Internal. For reports: the same, and refuses a bad argument of that kind.';

CREATE FUNCTION wallet.visible_acl(acl text) RETURNS integer
    LANGUAGE c AS 'MODULE_PATHNAME', 'visible_acl_wrapper';
COMMENT ON FUNCTION wallet.visible_acl IS
    'Internal. For reports: the id of an ACL, or NULL if the caller may not see it.';

CREATE FUNCTION @extschema@.wallet_report_objects() RETURNS TABLE (type text, name text)
BEGIN ATOMIC
    SELECT wallet.require_reader();
    SELECT ob_type, ob_name FROM wallet.objects ORDER BY 1, 2;
END;
COMMENT ON FUNCTION @extschema@.wallet_report_objects IS
    'The objects that the caller may show.';

CREATE FUNCTION @extschema@.wallet_report_objects_type(type text) RETURNS TABLE (type text, name text)
BEGIN ATOMIC
    SELECT wallet.require_argument('type', $1);
    SELECT ob_type, ob_name FROM wallet.objects WHERE ob_type = $1 ORDER BY 1, 2;
END;
COMMENT ON FUNCTION @extschema@.wallet_report_objects_type IS
    'Of the objects that the caller may show, those of one type.';

CREATE FUNCTION @extschema@.wallet_report_objects_owner(acl text) RETURNS TABLE (type text, name text)
BEGIN ATOMIC
    SELECT wallet.require_argument('acl', acl);
    SELECT ob_type, ob_name FROM wallet.objects WHERE ob_owner = (SELECT wallet.visible_acl(acl))
    ORDER BY 1, 2;
END;
COMMENT ON FUNCTION @extschema@.wallet_report_objects_owner IS
    'Of the objects that the caller may show, those that the ACL owns.';

CREATE FUNCTION @extschema@.wallet_report_objects_unowned() RETURNS TABLE (type text, name text)
BEGIN ATOMIC
    SELECT wallet.require_reader();
    SELECT ob_type, ob_name FROM wallet.objects WHERE ob_owner IS NULL ORDER BY 1, 2;
END;
COMMENT ON FUNCTION @extschema@.wallet_report_objects_unowned IS
    'Of the objects that the caller may show, those with no owner.';

CREATE FUNCTION @extschema@.wallet_report_objects_acl(acl text) RETURNS TABLE (type text, name text)
BEGIN ATOMIC
    SELECT wallet.require_argument('acl', acl);
    SELECT ob_type, ob_name FROM wallet.objects, wallet.visible_acl(acl) AS id
    WHERE id IN (ob_owner, ob_acl_get, ob_acl_store, ob_acl_show, ob_acl_destroy, ob_acl_flags)
    ORDER BY 1, 2;
END;
COMMENT ON FUNCTION @extschema@.wallet_report_objects_acl IS
    'Of the objects that the caller may show, those that name the ACL as owner or for any action.';

CREATE FUNCTION @extschema@.wallet_report_objects_flag(flag text) RETURNS TABLE (type text, name text)
BEGIN ATOMIC
    SELECT wallet.require_argument('flag', flag);
    SELECT fl_type, fl_name FROM wallet.flags WHERE fl_flag = flag ORDER BY 1, 2;
END;
COMMENT ON FUNCTION @extschema@.wallet_report_objects_flag IS
    'Of the objects that the caller may show, those with the flag set.';

CREATE FUNCTION @extschema@.wallet_report_objects_host(host text) RETURNS TABLE (type text, name text)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_report_objects_host_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_report_objects_host IS
    'Of the objects that the caller may show, those that the is_for_host hook gives to the host.';

CREATE FUNCTION @extschema@.wallet_report_objects_unused() RETURNS TABLE (type text, name text)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_report_objects_unused_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_report_objects_unused IS
    'Of the objects that the caller may show, those that nobody has ever fetched.';

CREATE FUNCTION @extschema@.wallet_report_objects_unstored() RETURNS TABLE (type text, name text)
BEGIN ATOMIC
    SELECT wallet.require_reader();
    SELECT ob_type, ob_name FROM wallet.objects WHERE ob_type = 'file' AND ob_stored_on IS NULL
    ORDER BY 1, 2;
END;
COMMENT ON FUNCTION @extschema@.wallet_report_objects_unstored IS
    'Of the objects that the caller may show, the files in which nothing has ever been stored.';

CREATE FUNCTION @extschema@.wallet_report_objects_expiring(within interval DEFAULT '30 days')
    RETURNS TABLE (type text, name text, expires timestamptz, expired boolean)
BEGIN ATOMIC
    SELECT wallet.require_argument('interval', within::text);
    SELECT ob_type, ob_name, ob_expires, ob_expires <= statement_timestamp() FROM wallet.objects
    WHERE ob_expires <= statement_timestamp() + within ORDER BY 3, 1, 2;
END;
COMMENT ON FUNCTION @extschema@.wallet_report_objects_expiring IS
    'Of the objects that the caller may show, those that expire within that time or have expired, earliest first.';

CREATE FUNCTION @extschema@.wallet_report_objects_history()
    RETURNS TABLE (happened timestamptz, principal text, type text, name text, action text, host text)
BEGIN ATOMIC
    SELECT wallet.require_reader();
    SELECT oh_on, oh_by, oh_type, oh_name, oh_action, oh_from FROM wallet.object_history
    ORDER BY 1, 2, 3, 4, oh_action COLLATE "C", 6;
END;
COMMENT ON FUNCTION @extschema@.wallet_report_objects_history IS
    'The history of the objects that the caller may show, oldest first. ADMIN and audit see destroyed objects too.';

CREATE FUNCTION @extschema@.wallet_report_acls() RETURNS TABLE (id integer, name text)
BEGIN ATOMIC
    SELECT wallet.require_reader();
    SELECT ac_id, ac_name FROM wallet.acls ORDER BY 2;
END;
COMMENT ON FUNCTION @extschema@.wallet_report_acls IS
    'The ACLs that the caller may see, by name.';

CREATE FUNCTION @extschema@.wallet_report_acls_entry(scheme text, identifier text DEFAULT '')
    RETURNS TABLE (id integer, name text)
BEGIN ATOMIC
    SELECT wallet.require_argument('scheme', scheme), wallet.require_argument('pattern', identifier);
    -- The lateral subquery keeps this to one look-up for each ACL, whatever the planner guesses.
    SELECT ae_id, ac_name
    FROM (SELECT DISTINCT ae_id FROM wallet.acl_entries
          WHERE ae_scheme = scheme AND ae_identifier LIKE '%' || identifier || '%') matching,
         LATERAL (SELECT ac_name FROM wallet.acls WHERE ac_id = ae_id OFFSET 0) acl
    ORDER BY 2;
END;
COMMENT ON FUNCTION @extschema@.wallet_report_acls_entry IS
    'Of the ACLs that the caller may see, those with an entry of the scheme whose identifier contains the LIKE pattern.';

CREATE FUNCTION @extschema@.wallet_report_acls_nesting(acl text) RETURNS TABLE (id integer, name text)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_report_acls_nesting_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_report_acls_nesting IS
    'ADMIN or audit: the ACLs that have this one as a nested entry.';

CREATE FUNCTION @extschema@.wallet_report_acls_empty() RETURNS TABLE (id integer, name text)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_report_acls_empty_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_report_acls_empty IS
    'ADMIN or audit: the ACLs with no entries.';

CREATE FUNCTION @extschema@.wallet_report_acls_unused()
    RETURNS TABLE (id integer, name text, other_uses text[])
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_report_acls_unused_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_report_acls_unused IS
    'ADMIN or audit: the ACLs that no object names. other_uses holds any of ADMIN, audit, delegate, manager and nested.';

CREATE FUNCTION @extschema@.wallet_report_acls_duplicate() RETURNS TABLE (names text[])
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_report_acls_duplicate_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_report_acls_duplicate IS
    'ADMIN or audit: each set of ACLs that have the same entries.';

CREATE FUNCTION @extschema@.wallet_report_owners(type text, name text)
    RETURNS TABLE (scheme text, identifier text)
BEGIN ATOMIC
    SELECT wallet.require_argument('pattern', type), wallet.require_argument('pattern', name);
    SELECT DISTINCT ae_scheme, ae_identifier
    FROM (SELECT DISTINCT ob_owner FROM wallet.objects WHERE ob_type LIKE type AND ob_name LIKE name) owners,
         LATERAL (SELECT ae_scheme, ae_identifier FROM wallet.acl_entries WHERE ae_id = ob_owner OFFSET 0) entries
    ORDER BY 1, 2;
END;
COMMENT ON FUNCTION @extschema@.wallet_report_owners IS
    'The entries of the owner ACLs of the objects that match two LIKE patterns, and that the caller may show.';

CREATE FUNCTION @extschema@.wallet_report_audit_object_names()
    RETURNS TABLE (type text, name text, reason text)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_report_audit_object_names_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_report_audit_object_names IS
    'ADMIN or audit: the objects whose names the verify_name hook rejects.';

CREATE FUNCTION @extschema@.wallet_report_audit_acl_names()
    RETURNS TABLE (id integer, name text, reason text)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_report_audit_acl_names_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_report_audit_acl_names IS
    'ADMIN or audit: the ACLs whose names the verify_acl_name hook rejects, by id.';

CREATE FUNCTION @extschema@.wallet_report_schemes() RETURNS TABLE (name text, class text)
BEGIN ATOMIC
    SELECT wallet.require_reader();
    SELECT as_name, as_class FROM wallet.acl_schemes ORDER BY 1;
END;
COMMENT ON FUNCTION @extschema@.wallet_report_schemes IS
    'The schemes of ACL entry, each built-in or registered.';

CREATE FUNCTION @extschema@.wallet_report_types() RETURNS TABLE (name text, class text)
BEGIN ATOMIC
    SELECT wallet.require_reader();
    SELECT ty_name, ty_class FROM wallet.types ORDER BY 1;
END;
COMMENT ON FUNCTION @extschema@.wallet_report_types IS
    'The types of object, each built-in, registered or duo.';

CREATE FUNCTION @extschema@.wallet_report_access(type text, name text)
    RETURNS TABLE (action text, principal text, source text, acl text, entry_acl text, scheme text,
                   identifier text, expires timestamptz, blocked text)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_report_access_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_report_access IS
    'ADMIN or audit: who can reach the object, a row for each action, principal and entry. principal is NULL for an entry whose members cannot be listed.';

-- What `wallet import` calls, in this order and in one transaction. Only a superuser in load mode may.

CREATE FUNCTION wallet.import_begin() RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'import_begin_wrapper';
COMMENT ON FUNCTION wallet.import_begin IS
    'Internal. Starts an import, and makes the temporary tables that take the source''s rows.';

CREATE FUNCTION wallet.import_load(source text) RETURNS text
    LANGUAGE c AS 'MODULE_PATHNAME', 'import_load_wrapper';
COMMENT ON FUNCTION wallet.import_load IS
    'Internal. Carries those rows over and returns NULL, or returns when the same rows were imported before.';

CREATE FUNCTION wallet.import_flaw(kind text, value text, scheme text DEFAULT NULL) RETURNS text
    LANGUAGE c AS 'MODULE_PATHNAME', 'import_flaw_wrapper';
COMMENT ON FUNCTION wallet.import_flaw IS
    'Internal. Why the wallet would refuse this name, keyword or entry, or NULL if it would not.';

CREATE FUNCTION wallet.import_secret(object bigint, data bytea) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'import_secret_wrapper';
COMMENT ON FUNCTION wallet.import_secret IS
    'Internal. Encrypts the data of an object that this transaction imported.';

CREATE FUNCTION wallet.import_verify(object bigint, data bytea) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'import_verify_wrapper';
COMMENT ON FUNCTION wallet.import_verify IS
    'Internal. Fails unless what this transaction imported for the object decrypts to these bytes.';

CREATE FUNCTION wallet.import_finish() RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'import_finish_wrapper';
COMMENT ON FUNCTION wallet.import_finish IS
    'Internal. Ends an import, and fails unless every secret was verified.';

-- Overloads for the types that drivers bind. Each converts its arguments and calls the function
-- itself, with the caller's rights. The bodies are parsed here, so no search_path can shape them.

-- Scopes' keys: every function that has one also takes it as a bigint, which the smaller integers
-- find too, or as a uuid. An untyped key is still text, which PostgreSQL prefers.
DO $$
DECLARE
    overload record;
BEGIN
    FOR overload IN
        WITH RECURSIVE functions AS (
            SELECT p.* FROM pg_proc p
            JOIN pg_depend ON (classid, objid, deptype) = (p.tableoid, p.oid, 'e')
            JOIN pg_extension e ON (e.tableoid, e.oid) = (refclassid, refobjid)
            WHERE extname = 'wallet_ext' AND pronamespace = extnamespace
        ), choices AS (
            SELECT f.oid AS fn, n::integer, proargnames[n] AS name, declared::regtype, bound
            FROM functions f, unnest(proargtypes) WITH ORDINALITY a (declared, n), unnest(
                CASE WHEN proargnames[n] ~ '(^|_)key$' AND declared = 'text'::regtype
                     THEN '{text,bigint,uuid}' ELSE ARRAY[declared::regtype] END) bound
        ), signatures (fn, types, last_converted) AS (
            SELECT oid, '{}'::regtype[], 0 FROM functions
            UNION ALL
            SELECT s.fn, types || bound, CASE bound WHEN declared THEN last_converted ELSE n END
            FROM signatures s JOIN choices c ON (c.fn, n) = (s.fn, cardinality(types) + 1)
        )
        SELECT format('%s.%I', pronamespace::regnamespace, proname) AS name, a.*,
               array_to_string(types, ', ') AS types, pg_get_function_result(f.oid) AS result,
               CASE provolatile WHEN 'i' THEN 'IMMUTABLE' WHEN 's' THEN 'STABLE' ELSE 'VOLATILE' END AS volatility,
               CASE proparallel WHEN 's' THEN 'SAFE' WHEN 'r' THEN 'RESTRICTED' ELSE 'UNSAFE' END AS parallel,
               CASE WHEN proretset THEN '* FROM' END AS source, obj_description(f.oid, 'pg_proc') AS comment
        FROM signatures s JOIN functions f ON (f.oid, pronargs) = (s.fn, cardinality(types)), LATERAL (
            -- A call that could leave out a converted key would fit several overloads alike.
            SELECT string_agg(concat_ws(' ', quote_ident(name), bound, CASE WHEN n > last_converted
                       THEN 'DEFAULT ' || pg_get_function_arg_default(c.fn, n) END), ', ' ORDER BY n) AS parameters,
                   string_agg(format('$%s::%s', n, declared), ', ' ORDER BY n) AS arguments
            FROM choices c WHERE c.fn = s.fn AND bound = types[n]) a
        WHERE last_converted > 0
    LOOP
        EXECUTE format('CREATE FUNCTION %s(%s) RETURNS %s %s PARALLEL %s BEGIN ATOMIC SELECT %s %1$s(%7$s); END',
                       overload.name, overload.parameters, overload.result, overload.volatility,
                       overload.parallel, overload.source, overload.arguments);
        EXECUTE format('COMMENT ON FUNCTION %s(%s) IS %L', overload.name, overload.types,
                       overload.comment || ' A bigint or uuid key stands for its text.');
        EXECUTE format('GRANT EXECUTE ON FUNCTION %s(%s) TO PUBLIC', overload.name, overload.types);
    END LOOP;
END
$$;

-- Versions: a smallint, a NULL or an untyped version fits integer and bigint equally well. So the
-- bigint overloads take the object's type and name as wallet.fallback_text, which loses every tie to text.

CREATE FUNCTION wallet.narrow_version(version bigint) RETURNS integer
    IMMUTABLE PARALLEL SAFE SET search_path = pg_catalog, pg_temp LANGUAGE plpgsql AS $$
BEGIN
    IF version NOT BETWEEN -2147483648 AND 2147483647 THEN
        RAISE EXCEPTION 'version % is out of range', version
            USING ERRCODE = 'invalid_parameter_value', HINT = 'Versions count from 1 to 2147483647.';
    END IF;
    RETURN version;
END
$$;
COMMENT ON FUNCTION wallet.narrow_version IS 'Internal. A version as an integer, or an error.';

CREATE FUNCTION @extschema@.wallet_object_get(
    type wallet.fallback_text, name wallet.fallback_text, version bigint) RETURNS bytea
    RETURN @extschema@.wallet_object_get(type::text, name::text, wallet.narrow_version(version));
COMMENT ON FUNCTION @extschema@.wallet_object_get(wallet.fallback_text, wallet.fallback_text, bigint) IS
    'That version of the secret, for a driver that binds a bigint.';

CREATE FUNCTION @extschema@.wallet_object_get_text(
    type wallet.fallback_text, name wallet.fallback_text, version bigint) RETURNS text
    RETURN @extschema@.wallet_object_get_text(type::text, name::text, wallet.narrow_version(version));
COMMENT ON FUNCTION @extschema@.wallet_object_get_text(wallet.fallback_text, wallet.fallback_text, bigint) IS
    'That version of a secret that is UTF-8 text, for a driver that binds a bigint.';

CREATE FUNCTION @extschema@.wallet_object_store(
    type wallet.fallback_text, name wallet.fallback_text, data bytea, if_version bigint) RETURNS integer
    RETURN @extschema@.wallet_object_store(type::text, name::text, data, wallet.narrow_version(if_version));
COMMENT ON FUNCTION @extschema@.wallet_object_store(wallet.fallback_text, wallet.fallback_text, bytea, bigint) IS
    'Stores a new version if if_version is the current one, for a driver that binds a bigint.';

CREATE FUNCTION @extschema@.wallet_object_store(
    type wallet.fallback_text, name wallet.fallback_text, data text, if_version bigint) RETURNS integer
    RETURN @extschema@.wallet_object_store(type::text, name::text, data, wallet.narrow_version(if_version));
COMMENT ON FUNCTION @extschema@.wallet_object_store(wallet.fallback_text, wallet.fallback_text, text, bigint) IS
    'Stores text as UTF-8 if if_version is the current version, for a driver that binds a bigint.';

GRANT USAGE ON DOMAIN wallet.fallback_text TO PUBLIC;
GRANT EXECUTE ON FUNCTION wallet.narrow_version,
    @extschema@.wallet_object_get(wallet.fallback_text, wallet.fallback_text, bigint),
    @extschema@.wallet_object_get_text(wallet.fallback_text, wallet.fallback_text, bigint),
    @extschema@.wallet_object_store(wallet.fallback_text, wallet.fallback_text, bytea, bigint),
    @extschema@.wallet_object_store(wallet.fallback_text, wallet.fallback_text, text, bigint)
    TO PUBLIC;

CREATE FUNCTION wallet.watch_drops() RETURNS event_trigger
    LANGUAGE c AS 'MODULE_PATHNAME', 'watch_drops_wrapper';
COMMENT ON FUNCTION wallet.watch_drops IS
    'Internal. Loads the library, so that it can warn if the statement drops the wallet.';

CREATE EVENT TRIGGER wallet_watch_drops ON ddl_command_start
    WHEN tag IN ('DROP EXTENSION', 'DROP OWNED', 'DROP SCHEMA')
    EXECUTE FUNCTION wallet.watch_drops();
ALTER EVENT TRIGGER wallet_watch_drops ENABLE ALWAYS;
COMMENT ON EVENT TRIGGER wallet_watch_drops IS 'Warns when a drop takes secrets with it.';

DROP FUNCTION wallet.shown;

DO $$
DECLARE
    object record;
BEGIN
    SELECT nspacl, nspowner INTO object FROM pg_namespace WHERE nspname = 'wallet';
    CALL wallet.revoke_all('SCHEMA', 'wallet', object.nspacl, object.nspowner);
    GRANT USAGE ON SCHEMA wallet TO PUBLIC;

    FOR object IN
        SELECT oid::regclass AS name, relname, relkind, relacl, relowner FROM pg_class
        WHERE relnamespace = 'wallet'::regnamespace AND relkind IN ('S', 'v')
    LOOP
        CALL wallet.revoke_all('TABLE', object.name::text, object.relacl, object.relowner);
        IF object.relkind = 'v' THEN
            EXECUTE format('GRANT SELECT ON %s TO PUBLIC', object.name);
        ELSIF NOT starts_with(object.relname, 'drawn_') THEN
            PERFORM pg_extension_config_dump(object.name, '');
            -- pg_dump reads it even with --schema-only.
            EXECUTE format('GRANT SELECT ON SEQUENCE %s TO PUBLIC', object.name);
        END IF;
    END LOOP;

    -- Each function decides for itself who may call it, whatever the default privileges say.
    FOR object IN
        SELECT oid::regprocedure AS name, proname, prorettype, proowner,
               coalesce(proacl, acldefault('f', proowner)) AS privileges
        FROM pg_proc WHERE probin = 'MODULE_PATHNAME' OR prosqlbody IS NOT NULL AND oid IN (
            SELECT objid FROM pg_depend JOIN pg_extension e ON (e.tableoid, e.oid) = (refclassid, refobjid)
            WHERE classid = 'pg_proc'::regclass AND deptype = 'e' AND extname = 'wallet_ext')
    LOOP
        -- A table's owner attaches follow_link, which does nothing for a table that is not linked.
        IF object.prorettype = 'trigger'::regtype AND object.proname <> 'follow_link' THEN
            CALL wallet.revoke_all('FUNCTION', object.name::text, object.privileges, object.proowner);
        ELSE
            EXECUTE format('GRANT EXECUTE ON FUNCTION %s TO PUBLIC', object.name);
        END IF;
    END LOOP;
END
$$;

DROP PROCEDURE wallet.describe, wallet.secure, wallet.secure_for_admins, wallet.revoke_all;

-- Last, so that nothing above fires them.
CREATE EVENT TRIGGER wallet_follow_drops ON sql_drop EXECUTE FUNCTION wallet.follow_ddl();
COMMENT ON EVENT TRIGGER wallet_follow_drops IS 'Takes back what a dropped linked table gave.';
CREATE EVENT TRIGGER wallet_follow_partitions ON ddl_command_end EXECUTE FUNCTION wallet.follow_ddl();
COMMENT ON EVENT TRIGGER wallet_follow_partitions IS 'Follows the partitions, columns and triggers of linked and protected tables.';
ALTER EVENT TRIGGER wallet_follow_drops ENABLE ALWAYS;
ALTER EVENT TRIGGER wallet_follow_partitions ENABLE ALWAYS;
CREATE EVENT TRIGGER wallet_guard_journal_indexes ON ddl_command_start
    WHEN tag IN ('CREATE INDEX') EXECUTE FUNCTION wallet.guard_journals();
COMMENT ON EVENT TRIGGER wallet_guard_journal_indexes IS 'Refuses an index on a journal.';
CREATE EVENT TRIGGER wallet_guard_journals ON ddl_command_end
    WHEN tag IN ('ALTER TABLE', 'CREATE TRIGGER') EXECUTE FUNCTION wallet.guard_journals();
COMMENT ON EVENT TRIGGER wallet_guard_journals IS 'Refuses a key or a trigger on a journal.';

