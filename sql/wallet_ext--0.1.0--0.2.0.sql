\echo Use "ALTER EXTENSION wallet_ext UPDATE" to load this file. \quit

-- Nothing that a user put in the extension's schema may stand in for a built-in.
SET LOCAL search_path = pg_catalog, pg_temp;

-- A DBA may have revoked some of these, and that must stand.
SELECT set_config('wallet_upgrade.earlier_functions', array_agg(oid)::text, true)
FROM pg_proc WHERE probin = 'MODULE_PATHNAME';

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


-- Any type of Wallet's Duo class is a Duo type.

ALTER TABLE wallet.types DROP CONSTRAINT types_ty_class_check,
    ADD CONSTRAINT types_ty_class_check CHECK (ty_class IN ('built-in', 'registered', 'duo'));
COMMENT ON COLUMN wallet.types.ty_class IS 'built-in, registered, or duo for a further type of Duo integration.';
COMMENT ON FUNCTION @extschema@.wallet_report_types IS
    'The types of object, each built-in, registered or duo.';

-- 0.1.0 imported them like file, but kept their integration keys.
DO $$
DECLARE
    mode text := current_setting('session_replication_role');
    imported text[] := ARRAY(SELECT ty_name FROM wallet.types WHERE ty_class = 'registered' AND ty_function IS NULL
                                                                AND ty_name IN (SELECT du_type FROM wallet.duo));
BEGIN
    IF imported <> '{}' THEN
        SET LOCAL session_replication_role = replica;
        UPDATE wallet.types SET ty_class = 'duo' WHERE ty_name = ANY (imported);
        PERFORM set_config('session_replication_role', mode, true);
    END IF;
END
$$;

CREATE FUNCTION @extschema@.wallet_type_register_duo(name text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_type_register_duo_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_type_register_duo IS
    'Superuser: adds the object type duo-APPLICATION, whose objects are Duo integrations of that type.';


-- The history names the login, and rows that outlive their transaction go through journals.

ALTER TABLE wallet.object_history ADD oh_login text COLLATE "C";
COMMENT ON COLUMN wallet.object_history.oh_login IS
    'The database role that was logged in, whoever it acted as. NULL in a row from version 0.1.0 or an import.';
ALTER TABLE wallet.acl_history ADD ah_login text COLLATE "C";
COMMENT ON COLUMN wallet.acl_history.ah_login IS
    'The database role that was logged in, whoever it acted as. NULL in a row from version 0.1.0 or an import.';
ALTER TABLE wallet.admin_history ADD ad_login text COLLATE "C";
COMMENT ON COLUMN wallet.admin_history.ad_login IS
    'The database role that was logged in, whoever it acted as. NULL in a row from version 0.1.0 or an import.';
ALTER TABLE wallet.denials ADD dn_login text COLLATE "C";
COMMENT ON COLUMN wallet.denials.dn_login IS
    'The database role that was logged in, whoever it acted as. NULL in a row from version 0.1.0 or an import.';
ALTER TABLE wallet.denials ADD dn_count bigint NOT NULL DEFAULT 1;
COMMENT ON COLUMN wallet.denials.dn_count IS
    'How many refusals the row stands for. Only a row whose action is over quota has more than 1.';

DO $$
DECLARE
    col record;
BEGIN
    FOR col IN
        SELECT attrelid::regclass AS tbl, attname FROM pg_attribute WHERE atttypid = 'text'::regtype AND attrelid IN (
            'wallet.object_history'::regclass, 'wallet.denials'::regclass, 'wallet.pending_deletions'::regclass)
    LOOP
        EXECUTE format('ALTER TABLE %s ALTER %I SET STORAGE EXTENDED', col.tbl, col.attname);
    END LOOP;
END
$$;

-- A concurrent index build beside 0.1.0 may have damaged these.
REINDEX TABLE wallet.object_history;
REINDEX TABLE wallet.denials;

DROP INDEX wallet.pending_deletions_pd_type_pd_handle_idx;
ALTER TABLE wallet.sessions DROP CONSTRAINT sessions_pkey, ADD EXCLUDE (se_id WITH =);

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
    readers => 'false', -- until the history gets its condition, below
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

CREATE OR REPLACE VIEW wallet.object_details WITH (security_invoker) AS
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

CREATE FUNCTION @extschema@.wallet_history_flush() RETURNS bigint
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_history_flush_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_history_flush IS
    'ADMIN: moves the rows of the journals up into the history now, and returns how many.';

CREATE FUNCTION wallet.guard_journals() RETURNS event_trigger
    LANGUAGE c AS 'MODULE_PATHNAME', 'guard_journals_wrapper';
COMMENT ON FUNCTION wallet.guard_journals IS
    'Internal. Refuses indexes and triggers on the tables that are written outside any transaction.';


ALTER TABLE wallet.links ADD li_prefix text NOT NULL DEFAULT '';
COMMENT ON COLUMN wallet.links.li_prefix IS 'What goes before the text of the columns with usernames and groups.';
ALTER TABLE wallet.scope_parents ADD sp_linked boolean NOT NULL DEFAULT false;
COMMENT ON COLUMN wallet.scope_parents.sp_linked IS 'Whether the row of a linked table names this parent.';
ALTER TABLE wallet.assignments ADD ag_former_name text COLLATE "C";
COMMENT ON COLUMN wallet.assignments.ag_former_name IS 'The username that the linked row still has, if its user has been renamed.';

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

ALTER EXTENSION wallet_ext DROP EVENT TRIGGER wallet_follow_partitions;
DROP EVENT TRIGGER wallet_follow_partitions;
CREATE EVENT TRIGGER wallet_follow_partitions ON ddl_command_end EXECUTE FUNCTION wallet.follow_ddl();
COMMENT ON EVENT TRIGGER wallet_follow_partitions IS 'Follows the partitions, columns and triggers of linked and protected tables.';
ALTER EVENT TRIGGER wallet_follow_drops ENABLE ALWAYS;
ALTER EVENT TRIGGER wallet_follow_partitions ENABLE ALWAYS;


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

-- 0.1.0 keeps a table's one protection as a comment, which the owner can edit. No policy changes here, and
-- the rows are only ever acted on with the owner's rights. A comment that makes no sense stays a comment.
DO $$
DECLARE
    item record;
    way jsonb;
BEGIN
    FOR item IN
        SELECT polrelid::regclass AS tbl, obj_description(p.oid, 'pg_policy') AS comment
        FROM pg_policy p JOIN pg_class c ON c.oid = polrelid
        WHERE polname = 'wallet_select' AND relpersistence <> 't' ORDER BY polrelid
    LOOP
        BEGIN
            way := item.comment::jsonb;
            IF way ? 'type' THEN
                INSERT INTO wallet.protections
                    (pt_table, pt_number, pt_by, pt_column, pt_type, pt_read_privilege, pt_write_privilege, pt_inherit)
                VALUES (item.tbl, 1, 'scope', coalesce(way->>'column', ''), way->>'type',
                        way->>'read_privilege', way->>'write_privilege', true);
            ELSE
                INSERT INTO wallet.protections (pt_table, pt_number, pt_by, pt_column, pt_write_column)
                VALUES (item.tbl, 1, 'acl', way->>'read_column', way->>'write_column');
            END IF;
            EXECUTE format('COMMENT ON POLICY wallet_select ON %s IS NULL', item.tbl);
        EXCEPTION WHEN data_exception OR check_violation OR program_limit_exceeded THEN
            RAISE WARNING 'the wallet has no record of how % is protected, and its policies stay as they are', item.tbl
                USING HINT = 'Its owner should protect it again.';
        END;
    END LOOP;
END
$$;

CALL wallet.secure('wallet.protections', writers => NULL, readers => '(SELECT wallet.caller_is_auditor())
    OR EXISTS (SELECT FROM pg_class c WHERE c.oid = pt_table AND pg_has_role(relowner, ''USAGE''))');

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


CREATE FUNCTION @extschema@.wallet_verify()
    RETURNS TABLE ("check" text, status text, detail text, hint text)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_verify_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_verify IS
    'ADMIN or audit: checks that every reference resolves, every kept version decrypts and every link matches its table.';

CREATE FUNCTION wallet.watch_drops() RETURNS event_trigger
    LANGUAGE c AS 'MODULE_PATHNAME', 'watch_drops_wrapper';
COMMENT ON FUNCTION wallet.watch_drops IS
    'Internal. Loads the library, so that it can warn if the statement drops the wallet.';

CREATE EVENT TRIGGER wallet_watch_drops ON ddl_command_start
    WHEN tag IN ('DROP EXTENSION', 'DROP OWNED', 'DROP SCHEMA')
    EXECUTE FUNCTION wallet.watch_drops();
ALTER EVENT TRIGGER wallet_watch_drops ENABLE ALWAYS;
COMMENT ON EVENT TRIGGER wallet_watch_drops IS 'Warns when a drop takes secrets with it.';

-- Namespaces, nested and linked groups, expiring roles, and tokens.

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
COMMENT ON TYPE wallet.entry_signal IS 'Internal. Invalidating it empties every connection''s ACL cache.';

ALTER TABLE wallet.users ADD us_disabled boolean NOT NULL DEFAULT false;
COMMENT ON COLUMN wallet.users.us_disabled IS 'A disabled user keeps their grants, and nothing grants to them.';

ALTER TABLE wallet.groups ADD gr_linked boolean NOT NULL DEFAULT false, ADD gr_link integer;
COMMENT ON COLUMN wallet.groups.gr_link IS 'The link whose table may add members. It is kept after the link ends, so that no other table takes the group over.';
COMMENT ON COLUMN wallet.groups.gr_linked IS 'Whether a link made it. Such a group is deleted once nothing refers to it.';
CREATE INDEX users_disabled ON wallet.users (us_name) WHERE us_disabled;
ALTER POLICY see ON wallet.users
    USING ((SELECT wallet.caller_is_auditor()) OR us_name = (SELECT wallet.caller_itself())
     OR us_name ^@ ANY ((SELECT wallet.managed_prefixes())::text[]));
ALTER POLICY change ON wallet.users
    USING ((SELECT wallet.caller_is_auditor()) OR us_name = (SELECT wallet.caller_itself())
     OR us_name ^@ ANY ((SELECT wallet.managed_prefixes())::text[]));
ALTER POLICY remove ON wallet.users
    USING ((SELECT wallet.caller_is_auditor()) OR us_name = (SELECT wallet.caller_itself())
     OR us_name ^@ ANY ((SELECT wallet.managed_prefixes())::text[]));
ALTER POLICY add ON wallet.users WITH CHECK ((SELECT wallet.caller_is_admin() OR cardinality(wallet.managed_prefixes()) > 0));
ALTER POLICY see ON wallet.groups
    USING ((SELECT wallet.caller_is_auditor()) OR gr_name ^@ ANY ((SELECT wallet.managed_prefixes())::text[]));
ALTER POLICY change ON wallet.groups
    USING ((SELECT wallet.caller_is_auditor()) OR gr_name ^@ ANY ((SELECT wallet.managed_prefixes())::text[]));
ALTER POLICY remove ON wallet.groups
    USING ((SELECT wallet.caller_is_auditor()) OR gr_name ^@ ANY ((SELECT wallet.managed_prefixes())::text[]));
ALTER POLICY add ON wallet.groups WITH CHECK ((SELECT wallet.caller_is_admin() OR cardinality(wallet.managed_prefixes()) > 0));
ALTER POLICY see ON wallet.group_members
    USING ((SELECT wallet.caller_is_auditor()) OR EXISTS (SELECT FROM wallet.groups WHERE gr_id = gm_group));
ALTER POLICY change ON wallet.group_members
    USING ((SELECT wallet.caller_is_auditor()) OR EXISTS (SELECT FROM wallet.groups WHERE gr_id = gm_group));
ALTER POLICY remove ON wallet.group_members
    USING ((SELECT wallet.caller_is_auditor()) OR EXISTS (SELECT FROM wallet.groups WHERE gr_id = gm_group));
ALTER POLICY add ON wallet.group_members WITH CHECK ((SELECT wallet.caller_is_admin() OR cardinality(wallet.managed_prefixes()) > 0));
COMMENT ON FUNCTION @extschema@.wallet_report_acls_unused IS
    'ADMIN or audit: the ACLs that no object names. other_uses holds any of ADMIN, audit, delegate, manager and nested.';
COMMENT ON COLUMN wallet.passwords.pw_hash IS 'An Argon2id hash, or another system''s until the next login. NULL once it is cleared.';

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

ALTER TABLE wallet.assignments ADD ag_group integer REFERENCES wallet.groups ON DELETE CASCADE,
    ADD ag_everyone boolean NOT NULL DEFAULT false,
    ADD ag_expires timestamptz;
COMMENT ON COLUMN wallet.assignments.ag_group IS 'The group whose members hold it, in place of a user.';
COMMENT ON COLUMN wallet.assignments.ag_everyone IS 'Whether every user holds it.';
COMMENT ON COLUMN wallet.assignments.ag_expires IS 'When it ends, or NULL for never.';
ALTER TABLE wallet.assignments ALTER ag_user DROP NOT NULL,
    ADD CHECK (num_nonnulls(ag_user, ag_group) + ag_everyone::integer = 1);
COMMENT ON COLUMN wallet.assignments.ag_user IS 'The user, unless it is for a group or for everyone.';
CREATE UNIQUE INDEX ON wallet.assignments (ag_group, ag_role, ag_scope) WHERE ag_link IS NULL AND ag_group IS NOT NULL;
CREATE UNIQUE INDEX ON wallet.assignments (ag_role, ag_scope) WHERE ag_everyone;
CREATE INDEX ON wallet.assignments (ag_group) WHERE ag_group IS NOT NULL;

ALTER TABLE wallet.links ADD li_group_column text,
    ADD li_expires_column text,
    ADD li_creator_role integer;
COMMENT ON COLUMN wallet.links.li_group_column IS 'The column with the name of the group that holds the role or, if there are no roles, that the user is in.';
COMMENT ON COLUMN wallet.links.li_expires_column IS 'For assignments: the column with the time at which each ends.';
COMMENT ON COLUMN wallet.links.li_creator_role IS 'For scopes: the role that whoever inserts a row with no parent gets in it.';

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
COMMENT ON FUNCTION @extschema@.wallet_user_create IS
    'ADMIN or manager: makes a user and returns its id. Logins of db_role are then that user.';
COMMENT ON FUNCTION @extschema@.wallet_user_update IS
    'ADMIN or manager: replaces what is given. A db_role of ''-'' unlinks the role.';
COMMENT ON FUNCTION @extschema@.wallet_user_delete IS
    'ADMIN or manager: deletes a user with their memberships, rules and assignments.';
COMMENT ON FUNCTION @extschema@.wallet_user_set_password_hash IS
    'ADMIN or manager: loads a hash that Django, PHP, node or the like has made.';
COMMENT ON FUNCTION @extschema@.wallet_group_create IS
    'ADMIN or manager: makes a group and returns its id.';
COMMENT ON FUNCTION @extschema@.wallet_group_update IS
    'ADMIN or manager: replaces what is given. ACL entries follow a rename.';
COMMENT ON FUNCTION @extschema@.wallet_group_delete IS
    'ADMIN or manager: deletes a group that no ACL names, with its memberships and rules.';
COMMENT ON FUNCTION @extschema@.wallet_group_add_user IS
    'ADMIN or manager: adds a user to a group.';
COMMENT ON FUNCTION @extschema@.wallet_group_remove_user IS
    'ADMIN or manager: removes a user from a group.';
COMMENT ON FUNCTION @extschema@.wallet_user_search IS
    'ADMIN, audit or manager: the users whose name is LIKE the pattern and whose attributes contain those given.';
COMMENT ON FUNCTION @extschema@.wallet_group_get IS
    'ADMIN, audit or manager: a group, or no row.';
COMMENT ON FUNCTION @extschema@.wallet_group_search IS
    'ADMIN, audit or manager: the groups whose name is LIKE the pattern and whose attributes contain those given.';
COMMENT ON FUNCTION @extschema@.wallet_user_get IS
    'A user, or no row. Asking about someone else needs ADMIN, audit or manager.';
COMMENT ON FUNCTION @extschema@.wallet_user_set_password IS
    'Sets a password: anyone''s for ADMIN or their manager, who may also clear it with NULL, or the caller''s own, given the old one.';
COMMENT ON FUNCTION @extschema@.wallet_user_check_password IS
    'Whether that is the user''s password. Asking about someone else needs ADMIN or manager.';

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

DO $$
DECLARE
    item record;
BEGIN
    FOR item IN
        SELECT oid::regclass AS name, relacl, relowner FROM pg_class
        WHERE oid IN ('wallet.issuer_ids'::regclass, 'wallet.token_ids'::regclass)
    LOOP
        CALL wallet.revoke_all('TABLE', item.name::text, item.relacl, item.relowner);
        PERFORM pg_extension_config_dump(item.name, '');
    END LOOP;
END
$$;

-- Folders, destroyed objects that are kept, and roles' passwords.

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

CREATE TABLE wallet.role_verifiers (
    rv_object bigint PRIMARY KEY REFERENCES wallet.objects (ob_id) ON DELETE CASCADE,
    rv_digest bytea NOT NULL
);
ALTER TABLE wallet.role_verifiers ALTER rv_digest SET STATISTICS 0;
CALL wallet.describe('wallet.role_verifiers', 'How each pg-password knows its role from a later one of the same name. Superusers only.',
    'rv_object', 'The object''s permanent id.',
    'rv_digest', 'SHA-256 of the verifier that the role had when the wallet adopted it or last changed it.');
CALL wallet.secure('wallet.role_verifiers', readers => NULL, writers => NULL);

ALTER TABLE wallet.object_versions DROP CONSTRAINT object_versions_ov_object_fkey;
ALTER TABLE wallet.object_history DROP CONSTRAINT object_history_oh_action_check;
ALTER TABLE wallet.object_history ADD CONSTRAINT object_history_oh_action_check
    CHECK (oh_action IN ('create', 'destroy', 'get', 'store', 'set', 'rename', 'restore', 'purge'));
COMMENT ON COLUMN wallet.object_history.oh_action IS 'create, destroy, get, store, set, rename, restore or purge.';
COMMENT ON COLUMN wallet.object_journal.oh_action IS 'create, destroy, get, store, set, rename, restore or purge.';

-- A type that the site registered under this name stays the site's.
ALTER TABLE wallet.types DISABLE TRIGGER guard_before, DISABLE TRIGGER guard_after,
    DISABLE TRIGGER check_row, DISABLE TRIGGER record_row;
INSERT INTO wallet.types (ty_name, ty_class) VALUES ('pg-password', 'built-in') ON CONFLICT DO NOTHING;
ALTER TABLE wallet.types ENABLE ALWAYS TRIGGER guard_before, ENABLE ALWAYS TRIGGER guard_after,
    ENABLE TRIGGER check_row, ENABLE TRIGGER record_row;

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

COMMENT ON FUNCTION @extschema@.wallet_object_create IS
    'Makes an object. Needs ADMIN, or with no owner a writer of its folder.';
COMMENT ON FUNCTION @extschema@.wallet_object_rename IS
    'For ADMIN, or a manager within a folder: renames an object. Its data and history follow.';
COMMENT ON FUNCTION @extschema@.wallet_object_autocreate IS
    'Makes an object for a caller on the ACL that the default_owner hook gives it, or else for a writer of its folder.';
COMMENT ON FUNCTION @extschema@.wallet_object_destroy IS
    'Destroys an object. Its history stays, and it can be restored for as long as the policy keep_destroyed says.';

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

DO $$
DECLARE
    item record;
BEGIN
    FOR item IN
        SELECT DISTINCT oid::regprocedure AS name,
               CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END AS role_name
        FROM pg_proc, aclexplode(coalesce(proacl, acldefault('f', proowner)))
        WHERE pronamespace = 'wallet'::regnamespace AND grantee <> proowner
          AND proname IN ('signal_replicated', 'replace_twin', 'require_names', 'skip_replicated')
    LOOP
        EXECUTE format('REVOKE ALL ON FUNCTION %s FROM %s', item.name, item.role_name);
    END LOOP;
END
$$;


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

-- pg_dump reads each dumped sequence, even with --schema-only.
DO $$
DECLARE
    dumped regclass;
BEGIN
    FOR dumped IN
        SELECT c.oid FROM pg_extension JOIN pg_class c ON c.oid = ANY (extconfig)
        WHERE extname = 'wallet_ext' AND relkind = 'S'
    LOOP
        EXECUTE format('GRANT SELECT ON SEQUENCE %s TO PUBLIC', dumped);
    END LOOP;
END
$$;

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

-- The entries that only a verifier can match to a principal.
CREATE INDEX acl_entries_verified ON wallet.acl_entries (ae_scheme, ae_identifier)
    WHERE ae_scheme NOT IN ('krb5', 'nested') AND ae_group IS NULL AND ae_role IS NULL;

DO $$
DECLARE
    policy record;
BEGIN
    FOR policy IN
        SELECT polname, tbl, format(
            'wallet.any_key(%1$I, (SELECT wallet.caller_is_auditor()), ''auditor'', NULL, NULL) OR '
            'wallet.has_key(%1$I, (SELECT wallet.key_filter(NULL::%2$s, %3$L, NULL, NULL)), %3$L, NULL, NULL)',
            key, type, source) AS condition
        FROM (VALUES ('wallet.acls', 'ac_id', 'integer', 'object acl'),
                     ('wallet.acl_entries', 'ae_id', 'integer', 'object acl'),
                     ('wallet.objects', 'ob_id', 'bigint', 'object'),
                     ('wallet.object_history', 'oh_object', 'bigint', 'object'),
                     ('wallet.object_journal', 'oh_object', 'bigint', 'object')) shown (tbl, key, type, source)
        JOIN pg_policy ON polrelid = tbl::regclass AND polname IN ('see', 'change', 'remove')
    LOOP
        EXECUTE format('ALTER POLICY %I ON %s USING (%s)', policy.polname, policy.tbl, policy.condition);
    END LOOP;
END
$$;

DROP PROCEDURE wallet.describe, wallet.secure, wallet.secure_for_admins, wallet.revoke_all;

-- Each new function decides for itself who may call it, whatever the default privileges say. But one
-- that does the work of a function that a DBA has taken from PUBLIC goes only to those who have that.
DO $$
DECLARE
    earlier constant oid[] := current_setting('wallet_upgrade.earlier_functions');
    added record;
    withheld oid[];
    grantee text;
BEGIN
    FOR added IN
        SELECT p.oid::regprocedure AS name, replace(proname, '_get_all', '_get') AS namesake
        FROM pg_proc p JOIN pg_depend ON (classid, objid, deptype) = (p.tableoid, p.oid, 'e')
        JOIN pg_extension e ON (e.tableoid, e.oid) = (refclassid, refobjid)
        WHERE extname = 'wallet_ext' AND probin = 'MODULE_PATHNAME' AND prorettype <> 'trigger'::regtype
          AND p.oid <> ALL (earlier)
    LOOP
        withheld := ARRAY(SELECT oid FROM pg_proc WHERE oid = ANY (earlier) AND proname = added.namesake
                          AND NOT has_function_privilege('public', oid, 'EXECUTE'));
        IF withheld = '{}' THEN
            EXECUTE format('GRANT EXECUTE ON FUNCTION %s TO PUBLIC', added.name);
            CONTINUE;
        END IF;
        EXECUTE format('REVOKE EXECUTE ON FUNCTION %s FROM PUBLIC', added.name);
        FOR grantee IN
            SELECT a.grantee::regrole FROM pg_proc p, aclexplode(proacl) a WHERE p.oid = ANY (withheld)
            GROUP BY a.grantee HAVING count(DISTINCT p.oid) = cardinality(withheld)
        LOOP
            EXECUTE format('GRANT EXECUTE ON FUNCTION %s TO %s', added.name, grantee);
        END LOOP;
        -- These are the DBA's privileges and not the extension's, so pg_dump must carry them.
        DELETE FROM pg_init_privs WHERE (classoid, objoid) = ('pg_proc'::regclass, added.name::oid);
    END LOOP;
END
$$;

CREATE EVENT TRIGGER wallet_guard_journal_indexes ON ddl_command_start
    WHEN tag IN ('CREATE INDEX') EXECUTE FUNCTION wallet.guard_journals();
COMMENT ON EVENT TRIGGER wallet_guard_journal_indexes IS 'Refuses an index on a journal.';
CREATE EVENT TRIGGER wallet_guard_journals ON ddl_command_end
    WHEN tag IN ('ALTER TABLE', 'CREATE TRIGGER') EXECUTE FUNCTION wallet.guard_journals();
COMMENT ON EVENT TRIGGER wallet_guard_journals IS 'Refuses a key or a trigger on a journal.';

COMMENT ON FUNCTION @extschema@.wallet_doctor IS
    'ADMIN or audit: tries the key, each configured external service and the risky settings. The status is ok, warning or error.';
COMMENT ON TABLE wallet.sync_targets IS 'The external services that a keytab may be marked for.';
COMMENT ON TABLE wallet.keytab_sync IS 'The sync attribute: the external services that a keytab is marked for. The wallet only keeps the mark.';
COMMENT ON COLUMN wallet.keytab_sync.ks_target IS 'An external service.';

SELECT wallet.adopt_links();
