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
    readers => '(SELECT wallet.caller_is_auditor()) OR wallet.caller_sees_object(oh_object)',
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

