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
